"""Finds the learned file of which another is an edited version, and the utterances that are new."""

from __future__ import annotations

import struct
from collections import Counter
from collections.abc import AsyncGenerator, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from learner.corpus.batch import Batch
from learner.daemon.intake.cursor import Cursor
from learner.daemon.intake.fingerprints import Fingerprinter
from learner.daemon.intake.recognition import Match, advanced
from learner.state.journal import Record
from learner.state.ledger import Ledger, Progress
from learner.state.lineages import Fingerprints, Lineage

# A row as its key and its count. The key's top bits are the utterance's number of words.
_ROW = struct.Struct("<Qq")
_WORDS_SHIFT = 48
# The share of the shorter one's words that two versions have in the same utterances. Unrelated
# texts share their greetings, and unrelated word lists share many of their low counts.
_SHARE_IN_PLACE, _SHARE_OTHERWISE = 0.25, 0.5


@dataclass(frozen=True)
class Version:
    """A learned file, its lineage, and how many words this one shares with that."""

    earlier: Progress
    lineage: Lineage
    shared_words: int


def versions(
    ledger: Ledger, candidates: Iterable[Progress], file: Progress, own: Fingerprinter
) -> list[Version]:
    """Those that have much in common with the whole `file`; the closest comes last."""
    found = []
    in_order = sorted(candidates, key=lambda entry: (entry.place == file.place, entry.number))
    for earlier in {entry.lineage: entry for entry in in_order}.values():
        if lineage := ledger.lineage_of(earlier):
            shared = _shared_words(lineage, own)
            is_in_place = earlier.place == file.place and not own.is_word_list
            share = _SHARE_IN_PLACE if is_in_place else _SHARE_OTHERWISE
            if shared > share * min(earlier.words, file.words):
                found.append(Version(earlier, lineage, shared))
    return sorted(found, key=lambda version: (version.shared_words, version.earlier.number))


def edited_from(
    ledger: Ledger, similar: list[Version], match: Match | None, file: Progress
) -> Progress | None:
    """The earlier version, unless the file is new or only repeats or continues `match`."""
    own = [v for v in similar if v.earlier.place == file.place or has_gone(v.earlier)]
    if own and own[-1].shared_words > (match.earlier.words if match else 0):
        return own[-1].earlier
    if match and (lineage := ledger.lineage_of(match.earlier)):
        has_branched = lineage.words > match.earlier.words and file.words > match.words
        if lineage.is_edited or has_branched:
            return match.earlier
    return None


def has_gone(entry: Progress) -> bool:
    """Whether the file was renamed, moved or deleted. One inside an archive goes with that."""
    try:
        Path(entry.place.encode().decode("unicode_escape")).lstat()
    except (OSError, ValueError) as error:
        return isinstance(error, FileNotFoundError)
    return False


class Edit:
    """One pass over an edited file. Each record holds whole utterances."""

    def __init__(self, lineage: Lineage, seen: Progress) -> None:
        self.seen = seen
        self.new_utterances = 0
        self._unused = _counted(lineage.rows)
        self._next_row = lineage.utterances

    async def records(self, cursor: Cursor) -> AsyncGenerator[Record]:
        waiting = Batch()
        while batch := await cursor.take():
            waiting.extend(batch)
            if waiting.ends:
                whole, waiting = waiting.split(waiting.ends[-1])
                first, self.seen = self.seen.ends, advanced(self.seen, whole)
                new, rows = self._sift(whole, cursor.fingerprinter.rows(first, self.seen.ends))
                if new:
                    yield Record(new, self.seen, fingerprints=self.fingerprints(rows))
                    self._next_row += len(new.ends)
                    self.new_utterances += len(new.ends)
        if waiting:
            self.seen = advanced(self.seen, waiting)
            yield Record(waiting, self.seen)

    def fingerprints(self, rows: bytes = b"") -> Fingerprints:
        return Fingerprints(self._next_row, rows)

    def _sift(self, batch: Batch, rows: bytes) -> tuple[Batch, bytes]:
        """The utterances that are not yet learned. Of a count that has risen, the difference."""
        new, new_rows, start = Batch(), [], 0
        for end, (key, times) in zip(batch.ends, _ROW.iter_unpack(rows), strict=True):
            known = min(times, self._unused[key])
            self._unused[key] -= known
            if known < times or not times:
                one = Batch(batch.words[start:end], [end - start])
                counts = batch.counts and [count - known for count in batch.counts[start:end]]
                new.extend(replace(one, counts=counts, tags=batch.tags and batch.tags[start:end]))
                new_rows.append(_ROW.pack(key, times - known))
            start = end
        return new, b"".join(new_rows)


def _counted(rows: bytes | bytearray) -> Counter[int]:
    counts: Counter[int] = Counter()
    for key, times in _ROW.iter_unpack(rows):
        counts[key] += times
    return counts


def _shared_words(lineage: Lineage, own: Fingerprinter) -> int:
    old, new = _counted(lineage.rows), _counted(own.rows())
    if own.is_word_list:
        return sum(key >> _WORDS_SHIFT for key, times in new.items() if old[key] == times)
    return sum((key >> _WORDS_SHIFT) * times for key, times in (old & new).items())
