"""Keeps BLAS to one thread: on matrices this small more are slower, and they reorder sums."""

import os
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

# The command sets this before numpy loads, and so saves the search for loaded libraries.
_ALREADY = os.environ.get("OPENBLAS_NUM_THREADS") == "1"


def one_thread() -> AbstractContextManager[Any]:
    return nullcontext() if _ALREADY else _controller().limit(limits=1)


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
