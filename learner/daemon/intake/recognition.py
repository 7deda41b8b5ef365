"""Finds out how much of a file has been learned, by reading ahead of the daemon.

Files are known by their words, so one that was renamed, packed, has grown, or was mended after the
line that stopped it goes on from the right place.
"""

from __future__ import annotations

from array import array
from collections.abc import AsyncIterator, Iterable
from contextlib import aclosing, suppress
from dataclasses import dataclass, field, replace
from zlib import crc32

from learner.arrays import join_words
from learner.corpus.batch import Batch
from learner.daemon.intake.cursor import Cursor
from learner.daemon.intake.sources import Source
from learner.errors import InputError
from learner.state.ledger import Progress

# Two files that start with so many words in common are unlikely to do so by chance.
FIRST_WORDS = 16


@dataclass
class Match:
    """A file that was learned, and with whose first `words` this one starts."""

    earlier: Progress
    words: int
    # What that file gave after them, because its end fell inside a word.
    cut_short: Batch = field(default_factory=Batch)


async def by_words(
    scout: Cursor, start: Progress, candidates: Iterable[Progress]
) -> tuple[list[Match], Progress]:
    """All matches and the file's whole content, in one pass of the scout."""
    matches, seen = [], start
    # The daemon meets the same error when it gets there.
    with suppress(InputError):
        for earlier in sorted(candidates, key=lambda entry: entry.words):
            while seen.words < earlier.words - 1:
                if not (batch := await scout.take(earlier.words - 1 - seen.words)):
                    break
                seen = advanced(seen, batch)
            while (last := await scout.take(1)) and not last.words:
                pass
            scout.put_back(last)
            if advanced(seen, last).content == earlier.content:
                matches.append(Match(earlier, earlier.words))
            elif last and (earlier.words > FIRST_WORDS or not earlier.digest):
                (word,) = last.words
                for size in range(1, len(word)):
                    part = Batch([word[:size]], [], last.counts)
                    if advanced(seen, part).content == earlier.content:
                        matches.append(Match(earlier, seen.words, part))
        while batch := await scout.take():
            seen = advanced(seen, batch)
    return matches, seen


async def by_bytes(source: Source, earlier: Progress) -> Match | None:
    """For a file that has only had bytes added, though its words no longer start the same."""
    head = source.head(earlier.size) if 0 < earlier.size <= (source.size() or 0) else None
    if head is None or await head.digest() != earlier.digest:
        return None
    then, now = (Cursor(each.batches(lambda notice: None), as_one=True) for each in (head, source))
    seen, common, rest = Progress(0, ""), 0, Batch()
    async with aclosing(then), aclosing(now):
        with suppress(InputError):
            async for old, new in _side_by_side(then, now):
                seen = advanced(seen, old)
                same = 0 if rest else _common_start(old, new)
                common += same
                rest.extend(replace(old.split(same)[1], ends=[]))
    if seen.content == earlier.content:
        return Match(earlier, common, rest)
    # It was read by other rules for words, so what it gave then cannot be told now.
    return Match(earlier, seen.words - bool(rest))


async def _side_by_side(then: Cursor, now: Cursor) -> AsyncIterator[tuple[Batch, Batch]]:
    """Stretches of equal length, until `then` ends."""
    while old := await then.take():
        new = Batch()
        with suppress(InputError):
            while old.words and (new := await now.take(len(old.words))) and not new.words:
                pass
        if new.words:
            old, more = old.split(len(new.words))
            then.put_back(more)
        yield old, new


def _common_start(old: Batch, new: Batch) -> int:
    if (old.words, old.counts) == (new.words, new.counts):
        return len(old.words)
    entries = (zip(b.words, b.counts or [0] * len(b.words), strict=True) for b in (old, new))
    return next((n for n, (a, b) in enumerate(zip(*entries, strict=False)) if a != b), 0)


def advanced(progress: Progress, batch: Batch, text: str | None = None) -> Progress:
    """`text` is the batch's words, if they have been joined already."""
    words_crc, counts_crc = progress.words_crc, progress.counts_crc
    if batch.words:
        words_crc = crc32(b"\n", crc32((text or join_words(batch.words)).encode(), words_crc))
    if batch.counts:
        counts_crc = crc32(array("q", batch.counts), counts_crc)
    return replace(
        progress,
        words=progress.words + len(batch.words),
        ends=progress.ends + len(batch.ends),
        words_crc=words_crc,
        counts_crc=counts_crc,
    )
