"""Takes the fingerprint of each utterance of a file, however its batches are cut."""

from __future__ import annotations

from itertools import pairwise
from zlib import crc32

import numpy as np

from learner.arrays import join_words
from learner.corpus.batch import Batch
from learner.state.lineages import MAX_UTTERANCES, ROW

_MOST_WORDS = 0xFFFF


class Fingerprinter:
    def __init__(self) -> None:
        self.is_word_list = False
        # False if the file is too long, or has an utterance too long to wait for its end.
        self.can_be_compared = True
        self._rows = bytearray()
        # Of the utterance that has not ended: its checksum, bytes and words so far, and its count.
        self._open = 0, 0, 0, 1

    def rows(self, first: int = 0, last: int | None = None) -> bytes:
        """Utterances beyond the limit have rows of zeros."""
        start = first * ROW.itemsize
        end = len(self._rows) if last is None else last * ROW.itemsize
        return bytes(self._rows[start:end]).ljust(end - start, b"\0")

    def add(self, batch: Batch) -> None:
        if len(self._rows) > MAX_UTTERANCES * ROW.itemsize:
            return
        crc, size, words, times = self._open
        data = f"{join_words(batch.words)}\n".encode()
        word_starts = np.append(0, np.flatnonzero(np.frombuffer(data, np.uint8) == 10) + 1)
        bounds = np.array([0, *batch.ends, len(batch.words)])
        starts = word_starts[bounds]
        crcs = [crc32(data[start:end]) for start, end in pairwise(starts.tolist())]
        crcs[0] = crc32(data[: starts[1]], crc)
        sizes, lengths = np.diff(starts), np.diff(bounds)
        sizes[0] += size
        lengths[0] += words
        rows = np.ones(len(crcs), ROW)
        if batch.counts:
            self.is_word_list = True
            rows["times"] = np.where(lengths, np.append(batch.counts, 1)[bounds[:-1]], 1)
        if words:
            rows["times"][0] = times
        rows["crc"], rows["bytes"], rows["words"] = crcs, sizes, lengths
        self._open = crcs[-1], int(sizes[-1]), int(lengths[-1]), int(rows["times"][-1])
        self._rows += rows[:-1].tobytes()
        if lengths.max() > _MOST_WORDS or len(self._rows) > MAX_UTTERANCES * ROW.itemsize:
            self.can_be_compared = False
