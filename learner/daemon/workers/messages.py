"""What a daemon and its own workers say to each other: pickles, with large arrays sent as they lie.

A message is the number of its parts, the size of each, and the parts. The first is the pickle.
"""

import io
from collections.abc import Sequence

import numpy as np

from learner.pickling import SIZE, Part

READY = b"ready for calls\n"


def send(pipe: io.FileIO, parts: Sequence[Part]) -> None:
    for part in parts:
        unsent = memoryview(part)
        while unsent:
            unsent = unsent[pipe.write(unsent) :]


def receive(pipe: io.FileIO) -> list[memoryview]:
    """The parts of the next message, or EOFError."""
    (parts,) = SIZE.unpack(_read(pipe, SIZE.size))
    return [_read(pipe, size) for (size,) in SIZE.iter_unpack(_read(pipe, parts * SIZE.size))]


def _read(pipe: io.FileIO, size: int) -> memoryview:
    # Unlike a bytearray, this takes no time until it is filled.
    data = missing = np.empty(size, np.uint8).data
    while missing:
        if not (received := pipe.readinto(missing)):
            raise EOFError
        missing = missing[received:]
    return data
