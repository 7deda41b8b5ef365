"""Hands freed memory back to the system, which glibc does not do by itself for gaps in its heap."""

import ctypes
import gc

_trim = getattr(ctypes.CDLL(None), "malloc_trim", None)


def release_memory() -> None:
    gc.collect()
    if _trim:
        _trim(0)
