"""Counts one file by itself, and adds such counts to a grammar. No word is analysed here."""

from __future__ import annotations

import asyncio
from collections import Counter, deque
from collections.abc import Iterable
from contextlib import aclosing
from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np

from learner.arrays import Ints, State, unjoin_words
from learner.corpus.options import Notice
from learner.daemon.intake.edits import has_gone
from learner.daemon.intake.resuming import Reading
from learner.daemon.intake.sources import Source
from learner.model import Model
from learner.settings import Settings
from learner.state.journal import Record
from learner.state.journaled import JournaledState
from learner.state.ledger import Ledger, Progress, Span
from learner.state.lineages import Lineage
from learner.store.history import BREAK, FORGOTTEN
from learner.store.recounting import count_whole, numbers_of, store_new
from learner.store.words import Store

_NOTICES_OF_A_KIND = 20


@dataclass(frozen=True)
class Shard:
    source: Source
    # Its place in an `--again` command.
    again: int | None
    # The ledger's entries for the files that it may repeat or continue, with their gaps.
    lookalikes: dict[Progress, list[Span]]
    # New entries are numbered from here, until they are merged.
    next_number: int
    lineages: dict[int, Lineage]

    @classmethod
    def of(
        cls, source: Source, again: int | None, ledger: Ledger, files: Iterable[Progress] = ()
    ) -> Shard:
        """`files` are those that an earlier count found in the source."""
        whole = Progress(0, source.place or "", source.opening(), size=source.size() or -1)
        found = {entry for file in (whole, *files) for entry in _resembling(file, ledger)}
        found.update(filter(has_gone, ledger.namesakes(whole)))
        # Shards often have one size, so no fingerprints are sent for those that have only that.
        lineages = _lineages_of(sorted(found, key=lambda entry: entry.number), ledger)
        entries = sorted(found.union(ledger.of_size(whole.size)), key=lambda entry: entry.number)
        lookalikes = {entry: ledger.gaps.get(entry.number, []) for entry in entries}
        return cls(source, again, lookalikes, ledger.next_number, lineages)


@dataclass(frozen=True)
class Counted:
    shard: Shard
    # Its words, counts, tags, totals and history, which is shifted to start from 0.
    model: State
    notices: list[Notice]
    # The entries that it has made or changed, with their gaps.
    entries: dict[Progress, list[Span]]
    taken_back: list[Record]
    lineages: dict[int, Lineage]

    def is_stale(self, ledger: Ledger) -> bool:
        """Whether a learned file that its worker was not told of may hold the same text."""
        told = self.shard.lookalikes
        return any(
            told.get(entry) != ledger.gaps.get(entry.number, [])
            or (ledger.lineage_of(entry) and entry.lineage not in self.shard.lineages)
            for file in self.entries
            for entry in _resembling(file, ledger)
        )


def count_shard(settings: Settings, shard: Shard) -> Counted:
    """Reads as the daemon does, so what was learned before is passed over."""
    ledger, model, notices = Ledger(), Model(Store(settings.tape_tokens)), _Notices()
    for entry, gaps in shard.lookalikes.items():
        ledger.put(entry, gaps)
    for number, lineage in shard.lineages.items():
        ledger.lineages.put(number, deepcopy(lineage))
    ledger.next_number = shard.next_number
    changed: dict[int, Progress] = {}
    taken_back = []

    async def count() -> None:
        nonlocal model
        reading = Reading(shard.source, ledger, notices.add, shard.again)
        async with aclosing(reading.records()) as records:
            async for record in records:
                if record.is_taken_back:
                    taken_back.append(record)
                    record = Record(progress=record.progress)
                if progress := record.progress:
                    ledger.note(progress, record.span, record.fingerprints)
                    changed[progress.number] = progress
                count_whole(model.store, record.batch)
                model = model.within(settings.max_words)

    asyncio.run(count())
    entries = {entry: ledger.gaps.get(number, []) for number, entry in changed.items()}
    lineages = _lineages_of(entries, ledger)
    state = model.to_state()
    # The history is most of what is sent back, and two bytes a token often hold it.
    state["tape"] = (state["tape"] - FORGOTTEN).astype(np.min_scalar_type(len(model.store) + 1))
    return Counted(shard, state, notices.kept, entries, taken_back, lineages)


def merge_counts(counted: Counted, journaled: JournaledState) -> None:
    """As if the shard had followed what the grammar has heard. Its new words are left uncut."""
    own, learner, ledger = counted.model, journaled.learner, journaled.ledger
    for record in counted.taken_back:
        deque(journaled.take_in(record), maxlen=0)
    model, words = learner.model, unjoin_words(own["store"]["words"])
    numbers = numbers_of(model.store, words)
    store_new(model.store, words, numbers)
    model.store.add_counts(numbers, own["store"]["counts"])
    model = replace(model, needs_rescoring=model.needs_rescoring or bool(words))
    tape: Ints = own["tape"]
    model.store.history.extend(np.insert(numbers, 0, (FORGOTTEN, BREAK)).take(tape))
    for word, tags in own["tags"].items():
        for tag, times in tags.items():
            model.store.count_tag(word, tag, times)
    # A word that is new to the shard arrives only if it is new to the grammar, or was forgotten.
    more = own["totals"] | {"arrivals": own["totals"]["forgotten_words"]}
    for name, count in more.items():
        setattr(model.store.totals, name, getattr(model.store.totals, name) + count)
    max_words = learner.settings.max_words
    learner.model = model.forgetting(max_words) if len(model.store) > max_words else model
    first_new, shift = counted.shard.next_number, ledger.next_number - counted.shard.next_number

    def renumbered(number: int) -> int:
        return number + shift if number >= first_new else number

    for entry, gaps in counted.entries.items():
        ledger.put(
            replace(entry, number=renumbered(entry.number), lineage=renumbered(entry.lineage)), gaps
        )
    for number, lineage in counted.lineages.items():
        ledger.lineages.put(renumbered(number), lineage)


def _lineages_of(entries: Iterable[Progress], ledger: Ledger) -> dict[int, Lineage]:
    return {entry.lineage: lineage for entry in entries if (lineage := ledger.lineage_of(entry))}


def _resembling(file: Progress, ledger: Ledger) -> list[Progress]:
    twins = [entry for entry in ledger.of_size(file.size) if entry.digest == file.digest]
    return [*ledger.resembling(file), *ledger.with_words_of(file), *twins]


class _Notices:
    """The first few of each kind. The last of them counts all that is passed over after it."""

    def __init__(self) -> None:
        self.kept: list[Notice] = []
        self._seen: Counter[str] = Counter()
        self._last: dict[str, int] = {}

    def add(self, notice: Notice) -> None:
        self._seen[notice.reason] += 1
        if self._seen[notice.reason] <= _NOTICES_OF_A_KIND:
            self._last[notice.reason] = len(self.kept)
            self.kept.append(notice)
        else:
            last = self.kept[place := self._last[notice.reason]]
            self.kept[place] = replace(last, passed_over=last.passed_over + notice.passed_over)
