"""All that differs between operating systems. No other module makes a POSIX-only call."""

import errno
import os
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

try:
    _fcntl: Any = import_module("fcntl")
except ImportError:
    _fcntl = None

# Elsewhere only sockets can be waited for (the asyncio manual, "Platform Support").
CAN_WAIT_ON_PIPES = _fcntl is not None
# The least that POSIX lets a pipe take at once, and Linux's own figure.
PIPE_WRITE_BYTES = 4096 if sys.platform == "linux" else 512

_WIDE_PIPE_BYTES = 1 << 20
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_LARGEST_IN_HEAP = 32 << 20
_CREATE_NEW_PROCESS_GROUP = 0x200


def try_lock(path: Path) -> Callable[[], None] | None:
    """A function that releases the lock, or None if it is taken. It ends with its process."""
    if _fcntl is None:
        return _try_portable_lock(path.with_name(f".{path.name}"))
    # filelock would do here too, but takes 50 ms to import.
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        _fcntl.flock(descriptor, _fcntl.LOCK_EX | _fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        return None
    return lambda: os.close(descriptor)


def try_lock_folder(folder: Path) -> Callable[[], None] | None:
    """As `try_lock`, but no removal of a file undoes it. Windows lets no locked file be removed."""
    if _fcntl is None:
        return lambda: None
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        _fcntl.flock(descriptor, _fcntl.LOCK_EX | _fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        return None
    except OSError:
        # NFS locks only what is open for writing, which a folder cannot be.
        pass
    return lambda: os.close(descriptor)


def open_file_limit() -> int | None:
    if _fcntl is None:
        return None
    resource = import_module("resource")
    limit = int(resource.getrlimit(resource.RLIMIT_NOFILE)[0])
    return limit if limit > 0 else None


def _try_portable_lock(path: Path) -> Callable[[], None] | None:
    """On a file of its own, since Windows lets nobody read what is locked."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import filelock

    lock = filelock.FileLock(path, thread_local=False)
    # Where the system has no locks at all, the first try only clears that of a dead process.
    for _ in range(2):
        with suppress(filelock.Timeout):
            lock.acquire(blocking=False)
            return lock.release
    return None


def sync_file(descriptor: int) -> None:
    """On macOS, fsync stops at the drive's cache; its manual, fsync(2), points to F_FULLFSYNC."""
    if hasattr(_fcntl, "F_FULLFSYNC"):
        try:
            _fcntl.fcntl(descriptor, _fcntl.F_FULLFSYNC)
            return
        except OSError as error:
            # Not every file system has it.
            if error.errno not in (errno.ENOTSUP, errno.EINVAL, errno.ENOTTY):
                raise
    os.fsync(descriptor)


def sync_folder(folder: Path) -> None:
    """Make new names in the folder outlast a power cut. Windows cannot open a folder."""
    if _fcntl is not None:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            sync_file(descriptor)
        finally:
            os.close(descriptor)


def new_event_loop() -> Any:
    """On macOS, kqueue and poll miss the end of a named pipe, and select sees it.

    See github.com/oven-sh/bun/pull/37823, which traces this in the kernel.
    """
    import asyncio
    import selectors

    if sys.platform == "darwin":
        return asyncio.SelectorEventLoop(selectors.SelectSelector())
    return asyncio.new_event_loop()


def stop_signals() -> list[signal.Signals]:
    """Those that ask a program to end. SIGHUP is left alone under `nohup`."""
    names = ["SIGINT", "SIGTERM", "SIGBREAK"]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        names.append("SIGHUP")
    return [getattr(signal, name) for name in names if hasattr(signal, name)]


def own_process_group() -> dict[str, Any]:
    """Options for `Popen` that put a child out of reach of Ctrl-C, even while it starts."""
    if sys.platform == "win32":
        return {"creationflags": _CREATE_NEW_PROCESS_GROUP}
    return {"process_group": 0} if hasattr(os, "setpgid") else {}


def leave_process_group() -> None:
    """The same, for a process that someone else has started."""
    if hasattr(os, "setpgid"):
        os.setpgid(0, 0)


def give_way() -> None:
    """Let other processes have the cores first: someone may be waiting for the daemon's answer."""
    if hasattr(os, "nice"):
        with suppress(OSError):
            os.nice(10)


def kill(process: Any) -> None:
    """End a `Popen` at once. Windows has only one way to end a process."""
    (process.kill if hasattr(signal, "SIGKILL") else process.terminate)()


def widen_pipe(descriptor: int) -> None:
    if hasattr(_fcntl, "F_SETPIPE_SZ"):
        with suppress(OSError):
            _fcntl.fcntl(descriptor, _fcntl.F_SETPIPE_SZ, _WIDE_PIPE_BYTES)


def trim_heap() -> None:
    """Hand freed memory back to the system, which glibc does not do for gaps in its heap."""
    if libc := _glibc():
        libc.malloc_trim(0)


def share_one_heap() -> None:
    """glibc gives each thread a heap of its own, where what it frees is of no use to the others.

    It also maps each large array afresh, and the system must then clear every page again.
    """
    if libc := _glibc():
        libc.mallopt(_M_ARENA_MAX, 1)
        libc.mallopt(_M_MMAP_THRESHOLD, _LARGEST_IN_HEAP)
        libc.mallopt(_M_TRIM_THRESHOLD, 2 * _LARGEST_IN_HEAP)


@cache
def _glibc() -> Any:
    if sys.platform != "linux" or _fcntl is None:
        return None
    import ctypes

    libc = ctypes.CDLL(None)
    return libc if hasattr(libc, "malloc_trim") else None
