"""Stands in for the `cython` module where the kernels run as plain Python."""

from contextlib import nullcontext

compiled = False
nogil = nullcontext()
