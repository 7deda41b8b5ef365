"""Runs the command in a process that is forked from one which has imported its modules already.

Importing takes most of the time of a short command, and the tests run about a thousand. A test
that needs a process of its own from the start uses the fixture `command`, or passes `env`.
"""

import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["tests.preloaded"])
_STREAMS = ("r", -1, "strict"), ("w", -1, "strict"), ("w", 1, "backslashreplace")


def _main(arguments, folder, environment, pipes):
    from learner.cli import main

    for descriptor, pipe in enumerate(pipes):
        os.dup2(pipe.fileno(), descriptor)
        pipe.close()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.stdin, sys.stdout, sys.stderr = (
        open(descriptor, mode, buffering, "utf-8", errors, closefd=False)  # noqa: SIM115
        for descriptor, (mode, buffering, errors) in enumerate(_STREAMS)
    )
    main(arguments)


def _write(pipe, data):
    with suppress(BrokenPipeError), pipe, open(pipe.fileno(), "wb", 0, closefd=False) as file:
        while data:
            data = data[file.write(data) :]


def _read(pipe):
    with pipe, open(pipe.fileno(), "rb", closefd=False) as file:
        return file.read()


def run(arguments, given, timeout):
    """As `subprocess.run`: text in gives text out, and bytes in give bytes out."""
    (stdin, feed), (out, stdout), (err, stderr) = (_CONTEXT.Pipe(False) for _ in range(3))
    theirs = stdin, stdout, stderr
    process = _CONTEXT.Process(target=_main, args=(arguments, Path.cwd(), dict(os.environ), theirs))
    process.start()
    for pipe in theirs:
        pipe.close()
    is_text = isinstance(given, str)
    with ThreadPoolExecutor(3) as pool:
        pool.submit(_write, feed, memoryview(given.encode() if is_text else given))
        outputs = [pool.submit(_read, pipe) for pipe in (out, err)]
        process.join(timeout)
        if process.exitcode is None:
            process.kill()
            raise subprocess.TimeoutExpired(arguments, timeout)
    found = [own.result() for own in outputs]
    if is_text:
        found = [own.decode().replace("\r\n", "\n").replace("\r", "\n") for own in found]
    return subprocess.CompletedProcess(arguments, process.exitcode, *found)
