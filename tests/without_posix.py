"""Takes away what Windows lacks. Installed as `sitecustomize`, it does so in workers too."""

import asyncio
import os
import select
import signal
import stat
import subprocess
import sys

# Loaded first, because on this system the standard library itself needs some of it.
import concurrent.futures.thread  # isort: skip  # noqa: F401

for module in ("fcntl", "resource", "termios", "pty", "pwd", "grp"):
    sys.modules[module] = None
for owner, names in {
    os: "fork pread pwrite setpgid setsid killpg mkfifo getuid O_NONBLOCK O_DIRECTORY"
    " sched_getaffinity fdatasync",
    signal: "SIGHUP SIGKILL SIGPIPE SIGALRM alarm pthread_sigmask",
    select: "PIPE_BUF",
}.items():
    for name in names.split():
        if hasattr(owner, name):
            delattr(owner, name)


def refuse(owner, name, is_refused):
    original = getattr(owner, name)

    def checked(*arguments, **options):
        if is_refused(*arguments, **options):
            raise NotImplementedError(f"Windows has no such {name}")
        return original(*arguments, **options)

    setattr(owner, name, checked)


def is_no_socket(file):
    return not stat.S_ISSOCK(os.fstat(file if isinstance(file, int) else file.fileno()).st_mode)


refuse(os, "open", lambda path, *_, **options: not options and os.path.isdir(path))  # noqa: PTH112
refuse(select, "select", lambda read, write, *_: any(map(is_no_socket, [*read, *write])))
refuse(asyncio.SelectorEventLoop, "add_reader", lambda loop, file, *_: is_no_socket(file))
refuse(asyncio.SelectorEventLoop, "add_writer", lambda loop, file, *_: is_no_socket(file))
refuse(asyncio.SelectorEventLoop, "add_signal_handler", lambda *_: True)
refuse(
    subprocess.Popen,
    "__init__",
    lambda *_, **options: options.keys() & {"pass_fds", "process_group", "preexec_fn"},
)
