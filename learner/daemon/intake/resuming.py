"""Reads a source from where its learning stopped.

Files are recognised by their words, so one that was renamed, has grown, or was mended after the
line that stopped it goes on from the right place.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import AsyncGenerator
from contextlib import aclosing
from dataclasses import replace
from zlib import crc32

from learner.arrays import join_words
from learner.corpus.batch import Batch
from learner.corpus.options import Notice, Report
from learner.daemon.intake.sources import Source
from learner.state.journal import Record
from learner.state.ledger import Ledger, Progress


class Reading:
    """One pass over one source. `again` is its place in an `--again` command."""

    def __init__(self, source: Source, ledger: Ledger, report: Report, again: int | None) -> None:
        self._source = source
        self._ledger = ledger
        self._report = report
        self._again = again
        self._progress: Progress | None = None
        self._is_skipping = False

    async def batches(self) -> AsyncGenerator[Batch]:
        """What is still to be learned. Pass each, whole or in parts, to `record`."""
        source = self._source
        candidates: list[Progress] = []
        if source.place is not None:
            if twin := await self._twin():
                self._tell_learned(twin)
                return
            start = Progress(
                self._ledger.next_number, source.place, source.opening(), again=self._again
            )
            candidates = self._relevant(self._ledger.resembling(start.place, start.opening))
            for earlier in candidates:
                async with aclosing(source.batches(self._report_unless_skipping)) as batches:
                    rest = await self._skip(batches, start, earlier)
                    if rest is None:
                        continue
                    self._tell_resumed(earlier, rest)
                    if rest:
                        yield rest
                    async for batch in batches:
                        yield batch
                    return
            self._progress = start
        if any(earlier.place == source.place for earlier in candidates):
            message = f"{source.name} has changed since it was learned, and is learned anew"
            self._report(Notice("changed_file", message))
        async with aclosing(source.batches(self._report)) as batches:
            async for batch in batches:
                yield batch

    def record(self, batch: Batch) -> Record:
        text = join_words(batch.words)
        if self._progress:
            self._progress = _advanced(self._progress, batch, text)
        return Record(batch, self._progress, text=text)

    def last_record(self) -> Record | None:
        """Says that the source was read to its end."""
        if self._progress is None:
            return None
        size, digest = self._source.fingerprint()
        return Record(progress=replace(self._progress, size=size, digest=digest or "ended"))

    def _relevant(self, entries: list[Progress]) -> list[Progress]:
        """With `--again`, only what this same command had done before it was stopped counts."""
        return [entry for entry in entries if self._again in (None, entry.again)]

    async def _twin(self) -> Progress | None:
        size = self._source.size()
        if size is None or not (entries := self._relevant(self._ledger.of_size(size))):
            return None
        digest = await self._source.digest()
        return next((entry for entry in entries if entry.digest == digest), None)

    async def _skip(
        self, batches: AsyncGenerator[Batch], seen: Progress, goal: Progress
    ) -> Batch | None:
        """Read past what was learned, and give the rest of that batch; None if it differs."""
        rest = Batch()
        self._is_skipping = True
        async for batch in batches:
            words, ends = goal.words - seen.words, len(batch.ends)
            if words <= len(batch.words):
                # Of the ends right after the last word, only those that were learned.
                ends = min(goal.ends - seen.ends, bisect_right(batch.ends, words))
                ends = max(ends, bisect_left(batch.ends, words))
            head, rest = batch.split(words, ends)
            seen = _advanced(seen, head, join_words(head.words))
            if rest:
                break
        self._is_skipping = False
        if _content(seen) != _content(goal):
            return None
        self._progress = replace(seen, number=goal.number) if goal.place == seen.place else seen
        return rest

    def _report_unless_skipping(self, notice: Notice) -> None:
        if not self._is_skipping:
            self._report(notice)

    def _tell_resumed(self, earlier: Progress, rest: Batch) -> None:
        if not rest:
            self._tell_learned(earlier)
            return
        how = "has grown" if earlier.digest else "was learned in part"
        message = f"{self._source.name} {how}; going on after utterance {earlier.ends:,}"
        self._report(Notice("resumed_file", message))

    def _tell_learned(self, earlier: Progress) -> None:
        alias = "" if earlier.place == self._source.place else f" as {earlier.place}"
        message = (
            f"{self._source.name} is already learned{alias}, and is skipped; "
            "--again learns it again"
        )
        self._report(Notice("already_learned", message, 1))


def _advanced(progress: Progress, batch: Batch, text: str) -> Progress:
    words_crc, counts_crc = progress.words_crc, progress.counts_crc
    if batch.words:
        words_crc = crc32(b"\n", crc32(text.encode(), words_crc))
    if batch.counts:
        counts_crc = crc32(array("q", batch.counts), counts_crc)
    return replace(
        progress,
        words=progress.words + len(batch.words),
        ends=progress.ends + len(batch.ends),
        words_crc=words_crc,
        counts_crc=counts_crc,
    )


def _content(progress: Progress) -> tuple[int, int, int]:
    return progress.words, progress.words_crc, progress.counts_crc
