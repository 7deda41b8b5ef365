"""Shares array work among the cores. numpy and the kernels let go of the GIL while they work."""

import os
from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

# Beyond this, threads mostly wait for the GIL.
_MOST = 4


def cores() -> int:
    return (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    ) or 1


def in_threads(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    if len(items) < 4:
        return [work(item) for item in items]
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(min(cores(), _MOST))
    try:
        return list(pool.map(work, items))
    finally:
        pool.shutdown(cancel_futures=True)


def side_by_side(first: Callable[[], T], second: Callable[[], R]) -> tuple[T, R]:
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        later = pool.submit(second)
        return first(), later.result()
