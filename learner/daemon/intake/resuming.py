"""Turns a source into the journal's records, leaving out what has been learned."""

from __future__ import annotations

import hashlib
import sys
from collections.abc import AsyncGenerator
from contextlib import aclosing
from dataclasses import replace

from learner.arrays import join_words
from learner.corpus.batch import Batch
from learner.corpus.options import Notice, Report
from learner.daemon.intake.cursor import Cursor
from learner.daemon.intake.edits import Edit, edited_from, has_gone, versions
from learner.daemon.intake.pacing import Pacer
from learner.daemon.intake.recognition import FIRST_WORDS, Match, advanced, by_bytes, by_words
from learner.daemon.intake.sources import Source
from learner.state.journal import Record
from learner.state.ledger import Ledger, Progress
from learner.state.lineages import MAX_UTTERANCES, Fingerprints

_ENDED = "ended"
_TRIED_BY_BYTES = 4


class Reading:
    """One pass over one source. `again` is its place in an `--again` command.

    Each record must be noted in the ledger before the next is asked for.
    """

    def __init__(
        self,
        source: Source,
        ledger: Ledger,
        report: Report,
        again: int | None,
        pacer: Pacer | None = None,
    ) -> None:
        self._source = source
        self._ledger = ledger
        self._report = report
        self._again = again
        self._pacer = pacer or Pacer(None)
        # Not None while the reader's notices may be about words that were learned before.
        self._held_notices: list[Notice] | None = None

    async def records(self) -> AsyncGenerator[Record]:
        source = self._source
        if source.place is None:
            async with aclosing(source.batches(self._report)) as batches:
                async for batch in batches:
                    if isinstance(batch, Batch):
                        async for piece in self._pacer.pieces(batch):
                            yield Record(piece)
            return
        if twin := await self._twin():
            self._tell_learned(source.name, source.place, twin)
            if twin.place != source.place and twin.words and source.is_known_by_words:
                # So that it is still known when it has been edited under this name.
                number = self._ledger.next_number
                yield Record(
                    progress=replace(twin, number=number, place=source.place, inherited=twin.words)
                )
            return
        whole = Progress(0, source.place, source.opening(), again=self._again)
        # Format 1 had one entry for all the files of an archive.
        as_one = any(entry.words for entry in self._ledger.resembling(whole))
        cursor = Cursor(source.batches(self._report_or_hold), as_one=as_one)
        scout = Cursor(source.batches(lambda notice: None), as_one=as_one)
        async with aclosing(cursor), aclosing(scout):
            self._held_notices = []
            while await cursor.next_file():
                place = whole.place + ascii(cursor.name)[1:-1]
                start = replace(whole, place=place, opening="") if cursor.name else whole
                async for record in self._file_records(cursor, scout, start):
                    yield record
        if cursor.name:
            yield self._ending(replace(whole, number=self._ledger.next_number))

    async def _file_records(
        self, cursor: Cursor, scout: Cursor, start: Progress
    ) -> AsyncGenerator[Record]:
        first_words = join_words(await cursor.peek(FIRST_WORDS)).encode()
        digest = hashlib.sha256(first_words).hexdigest()[:16]
        seen = replace(start, number=self._ledger.next_number, first_words=digest)
        matches, earlier = await self._recognise(cursor, scout, seen)
        lineage = self._ledger.lineage_of(earlier) if earlier else None
        if earlier and lineage:
            records = self._edited(
                cursor, Edit(lineage, replace(seen, lineage=earlier.lineage, is_edit=True)), earlier
            )
        elif matches:
            records = self._resumed(cursor, seen, matches)
        else:
            self._release_notices()
            records = self._rest(
                cursor, replace(seen, lineage=seen.number), self._source.is_known_by_words
            )
        async with aclosing(records):
            async for record in records:
                yield record

    async def _recognise(
        self, cursor: Cursor, scout: Cursor, file: Progress
    ) -> tuple[list[Match], Progress | None]:
        """The learned files with which this one starts, and the one that it is an edit of."""
        ledger, name = self._ledger, self._source.name + cursor.name
        if self._source.is_known_by_words:
            similar = ledger.resembling(file) + list(filter(has_gone, ledger.namesakes(file)))
        else:
            similar = ledger.resembling(replace(file, first_words=""))
        candidates = [entry for entry in self._relevant(similar) if entry.words]
        if not candidates:
            return [], None
        matches, whole = await self._matches(cursor, scout, file, candidates)
        best, alike = matches[-1] if matches else None, []
        if scout.fingerprinter.can_be_compared:
            alike = versions(ledger, candidates, whole, scout.fingerprinter)
            if earlier := edited_from(ledger, alike, best, whole):
                return matches, earlier
        known = best.earlier.words if best else 0
        in_place = [entry for entry in candidates if entry.place == file.place]
        if whole.words > known and any(entry.words > known for entry in in_place):
            how = f"from utterance {best.earlier.ends + 1:,} on" if best else "as a whole"
            message = f"{name} has changed since it was learned, and is learned anew {how}"
            self._report(Notice("changed_file", message))
        elif alike and not best:
            message = (
                f"{name} repeats {alike[-1].shared_words:,} words of {alike[-1].earlier.place}, "
                "and they are learned again; a changed file adds only what is new if it takes "
                "the old one's place"
            )
            self._report(Notice("similar_file", message))
        return matches, None

    async def _edited(
        self, cursor: Cursor, edit: Edit, earlier: Progress
    ) -> AsyncGenerator[Record]:
        name = self._source.name + cursor.name
        self._release_notices()
        async for record in edit.records(cursor):
            yield record
        if edit.new_utterances:
            message = (
                f"{name} has changed; of its {edit.seen.ends:,} utterances, the "
                f"{edit.new_utterances:,} that are new or changed are learned"
            )
            self._report(Notice("edited_file", message))
        else:
            self._tell_learned(name, edit.seen.place, earlier)
        yield replace(self._ending(edit.seen, cursor), fingerprints=edit.fingerprints())

    async def _resumed(
        self, cursor: Cursor, seen: Progress, matches: list[Match]
    ) -> AsyncGenerator[Record]:
        best, self._held_notices = matches[-1], []
        had_gaps = False
        for first, last, owner in self._gaps(matches):
            seen = await _skip(cursor, seen, first) if first else seen
            while seen.words < last and (batch := await cursor.take(last - seen.words)):
                yield Record(batch, owner, position=seen.words)
                seen, had_gaps = advanced(seen, batch), True
        seen = await _skip(cursor, seen, best.words, best.earlier.ends)
        self._held_notices = None
        has_more = bool(await cursor.peek(1))
        self._tell_resumed(self._source.name + cursor.name, seen, best.earlier, has_more, had_gaps)
        if undone := _taken_back(best, seen, has_more):
            yield undone
        lineage = self._ledger.lineage_of(best.earlier)
        seen = replace(
            seen, inherited=seen.words, lineage=best.earlier.lineage if lineage else seen.number
        )
        is_same = best.earlier.place == seen.place and best.earlier.content == seen.content
        if is_same and not (best.earlier.digest and has_more):
            seen = replace(seen, number=best.earlier.number)
        # A shorter copy must leave the longer version's fingerprints alone.
        is_longest = not lineage or (lineage.words <= best.earlier.words and not lineage.is_edited)
        is_recorded = is_longest and self._source.is_known_by_words
        rows = cursor.fingerprinter.rows(0, min(seen.ends, MAX_UTTERANCES + 1))
        async for record in self._rest(cursor, seen, is_recorded):
            if record.fingerprints and rows and not (lineage and lineage.rows.startswith(rows)):
                record.fingerprints = Fingerprints(0, rows + record.fingerprints.rows)
            rows = b""
            yield record

    async def _rest(
        self, cursor: Cursor, seen: Progress, is_recorded: bool
    ) -> AsyncGenerator[Record]:
        def since(first: int) -> Fingerprints | None:
            if is_recorded and first <= MAX_UTTERANCES:
                return Fingerprints(first, cursor.fingerprinter.rows(first, seen.ends))
            return None

        while batch := await cursor.take():
            async for piece in self._pacer.pieces(batch):
                text, first = join_words(piece.words), seen.ends
                seen = advanced(seen, piece, text)
                yield Record(piece, seen, text=text, fingerprints=since(first))
        yield replace(self._ending(seen, cursor), fingerprints=since(seen.ends))

    def _ending(self, progress: Progress, cursor: Cursor | None = None) -> Record:
        """Only a whole source has a size and a digest; a file of an archive has none."""
        size, digest = (-1, "") if cursor and cursor.name else self._source.fingerprint()
        return Record(progress=replace(progress, size=size, digest=digest or _ENDED))

    async def _matches(
        self, cursor: Cursor, scout: Cursor, start: Progress, candidates: list[Progress]
    ) -> tuple[list[Match], Progress]:
        """The learned files with which this one starts, the best last, and its whole content."""
        while scout.files < cursor.files and await scout.next_file():
            pass
        near = [entry for entry in candidates if _is_near(entry, start)]
        alike = {*near, *(entry for entry in candidates if entry.first_words == start.first_words)}
        # Those of format 1 have no first words to go by.
        long = [entry for entry in candidates if entry.words >= FIRST_WORDS]
        matches, whole = await by_words(scout, start, {*alike, *long})
        if self._source.is_known_by_words:
            copies = self._relevant(self._ledger.with_words_of(whole))
            matches += [Match(copy, copy.words) for copy in copies]
        # A file that grows gets a later entry each time.
        latest = max((match.earlier.number for match in matches), default=-1)
        later = [entry for entry in alike if entry.number > latest and not cursor.name]
        later.sort(key=lambda entry: (entry.place == start.place, entry.number), reverse=True)
        for earlier in later[:_TRIED_BY_BYTES]:
            if match := await by_bytes(self._source, earlier):
                matches.append(match)
                break
        return sorted(matches, key=lambda match: (match.words, match.earlier.number)), whole

    def _gaps(self, matches: list[Match]) -> list[tuple[int, int, Progress]]:
        gaps = {
            (first, min(last, match.words)): match.earlier
            for match in matches
            for first, last in self._ledger.gaps.get(match.earlier.number, ())
        }
        return [(*span, gaps[span]) for span in sorted(gaps)]

    def _relevant(self, entries: list[Progress]) -> list[Progress]:
        """With `--again`, only what this same command had done before it was stopped counts."""
        return [entry for entry in entries if self._again in (None, entry.again)]

    async def _twin(self) -> Progress | None:
        """A file with the same bytes, which spares parsing this one."""
        size = self._source.size()
        entries = [] if size is None else self._relevant(self._ledger.of_size(size))
        if self._ledger.gaps or not entries:
            return None
        digest = await self._source.digest()
        twins = [entry for entry in entries if entry.digest == digest]
        twin = min(twins, key=lambda entry: entry.place != self._source.place, default=None)
        lineage = twin and self._ledger.lineage_of(twin)
        return None if lineage and lineage.has_holes else twin

    def _release_notices(self) -> None:
        held, self._held_notices = self._held_notices, None
        for notice in held or ():
            self._report(notice)

    def _report_or_hold(self, notice: Notice) -> None:
        if self._held_notices is None:
            self._report(notice)
        else:
            self._held_notices.append(notice)

    def _tell_resumed(
        self, name: str, seen: Progress, earlier: Progress, has_more: bool, had_gaps: bool
    ) -> None:
        if had_gaps:
            self._report(Notice("resumed_file", f"the lost words of {name} are learned again"))
        if has_more:
            how = "has grown" if earlier.digest else "was learned in part"
            message = f"{name} {how}; going on after utterance {seen.ends:,}"
            self._report(Notice("resumed_file", message))
        elif not had_gaps:
            self._tell_learned(name, seen.place, earlier)

    def _tell_learned(self, name: str, place: str, earlier: Progress) -> None:
        alias = "" if earlier.place == place else f" as {earlier.place}"
        message = f"{name} is already learned{alias}, and is skipped; --again learns it again"
        self._report(Notice("already_learned", message, 1))


def _is_near(earlier: Progress, file: Progress) -> bool:
    return earlier.place == file.place or earlier.opening == file.opening != ""


async def _skip(cursor: Cursor, seen: Progress, words: int, ends: int = sys.maxsize) -> Progress:
    """Read past so many words of the file. Of the ends right after them, only so many in all."""
    while seen.words < words and (batch := await cursor.take(words - seen.words)):
        is_last = seen.words + len(batch.words) == words
        seen = advanced(seen, cursor.keep_ends(batch, ends - seen.ends) if is_last else batch)
    while seen.ends < ends and (batch := await cursor.take(0)):
        seen = advanced(seen, cursor.keep_ends(batch, ends - seen.ends))
    return seen


def _taken_back(match: Match, seen: Progress, has_more: bool) -> Record | None:
    """What the earlier file gave only because it ended: part of a word, and an utterance's end."""
    earlier, batch = match.earlier, match.cut_short
    ends = earlier.ends - seen.ends
    if earlier.is_outgrown or not (batch or (earlier.digest and has_more and ends == 1)):
        return None
    batch = replace(batch, ends=[len(batch.words)] * ends)
    return Record(batch, replace(earlier, is_outgrown=True), is_taken_back=True)
