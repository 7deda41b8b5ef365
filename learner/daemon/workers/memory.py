"""Frees what a job has left behind."""

import gc

from learner.system import trim_heap


def release_memory() -> None:
    gc.collect()
    trim_heap()
