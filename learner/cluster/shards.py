"""Counts one file by itself, and adds such counts to a grammar. No word is analysed here."""

from __future__ import annotations

import asyncio
from collections import Counter
from contextlib import aclosing
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from learner.arrays import Ints, State, unjoin_words
from learner.corpus.options import Notice
from learner.daemon.intake.resuming import Reading
from learner.daemon.intake.sources import Source
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import marks_around
from learner.settings import Settings
from learner.state.ledger import Ledger, Progress

# Forgetting renumbers every word, so it frees a good share of the lexicon at a time.
_SHARE_KEPT = 0.8
_NOTICES_OF_A_KIND = 20


@dataclass(frozen=True)
class Shard:
    source: Source
    # Its place in an `--again` command.
    again: int | None
    # The records of learned files that it may repeat or continue.
    lookalikes: list[Progress]

    @classmethod
    def of(cls, source: Source, again: int | None, ledger: Ledger) -> Shard:
        found = {*_resembling(source, ledger), *ledger.of_size(source.size() or 0)}
        return cls(source, again, sorted(found, key=lambda entry: entry.number))


@dataclass(frozen=True)
class Counted:
    shard: Shard
    # Its words, counts, tags, tape and totals, as a grammar's state.
    grammar: State
    notices: list[Notice]
    progress: Progress | None

    def is_stale(self, ledger: Ledger) -> bool:
        """Whether a file merged since this one was sent out may hold the same text."""
        found = _resembling(self.shard.source, ledger)
        if own := self.progress:
            found += [entry for entry in ledger.of_size(own.size) if entry.digest == own.digest]
        return not set(found) <= set(self.shard.lookalikes)


def count_shard(settings: Settings, shard: Shard) -> Counted:
    """Reads as the daemon does, so what was learned before is passed over."""
    ledger, grammar, notices = Ledger(), Grammar(settings.tape_tokens), _Notices()
    for entry in shard.lookalikes:
        ledger.note(entry)
    reading = Reading(shard.source, ledger, notices.add, shard.again)

    async def count() -> None:
        async with aclosing(reading.batches()) as batches:
            async for batch in batches:
                reading.record(batch)
                grammar.count(batch, _numbers(grammar, batch.words))
                if len(grammar.store) > settings.max_words:
                    grammar.forget(int(settings.max_words * _SHARE_KEPT))

    asyncio.run(count())
    last = reading.last_record()
    return Counted(shard, grammar.to_state(), notices.kept, last.progress if last else None)


def merge_counts(counted: Counted, grammar: Grammar, ledger: Ledger, max_words: int) -> None:
    """As if the shard had followed what the grammar has heard. Its new words are left uncut."""
    own = counted.grammar
    numbers = _numbers(grammar, unjoin_words(own["store"]["words"]))
    grammar.store.counts[numbers] += own["store"]["counts"]
    tape = own["tape"].copy()
    is_word = tape >= 0
    tape[is_word] = numbers[tape[is_word]]
    grammar.tape.extend(tape)
    for word, tags in own["tags"].items():
        for tag, times in tags.items():
            grammar.count_tag(word, tag, times)
    # A word that is new to the shard arrives only if it is new to the grammar, or was forgotten.
    more = own["totals"] | {"arrivals": own["totals"]["forgotten_words"]}
    for name, count in more.items():
        setattr(grammar.totals, name, getattr(grammar.totals, name) + count)
    if len(grammar.store) > max_words:
        grammar.forget(max_words)
    if progress := counted.progress:
        if all(entry.number != progress.number for entry in counted.shard.lookalikes):
            progress = replace(progress, number=ledger.next_number)
        ledger.note(progress)


def _resembling(source: Source, ledger: Ledger) -> list[Progress]:
    return ledger.resembling(source.place or "", source.opening())


def _numbers(grammar: Grammar, words: list[str]) -> Ints:
    """The number of each word, once the new ones are stored."""
    store = grammar.store
    numbers = np.fromiter(map(store.index.get, words, repeat(-1)), np.int32, len(words))
    unknown = np.flatnonzero(numbers < 0)
    heard = [words[position] for position in unknown.tolist()]
    if new := list(dict.fromkeys(heard)):
        store.add(new, [marks_around(len(word), (), 0) for word in new], np.zeros(len(new)))
        grammar.totals.arrivals += len(new)
        numbers[unknown] = [store.index[word] for word in heard]
    return numbers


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
