"""A stream and its ledger, which change only by the records of the journal.

The daemon, a restart and every reader take a record in by the same steps, and so agree.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from learner.arrays import State
from learner.corpus.batch import Batch
from learner.grammar.hypothesis import cuts_of, marks_around
from learner.grammar.recounting import count_uncut, take_back
from learner.state.journal import Lessons, Record
from learner.state.ledger import Ledger
from learner.stream import Event, Stream


class Memory:
    def __init__(self, stream: Stream, ledger: Ledger | None = None) -> None:
        self.stream = stream
        self.ledger = ledger or Ledger()
        # The last record, and the items and utterances learned before it.
        self._in_hand = Record(), 0, 0

    def take_in(self, record: Record) -> Iterator[Event]:
        """From this call on, a snapshot holds the record's words, learned yet or not."""
        self._take_in_hand(record)
        return self._learn(self._in_hand[0])

    def teach(self, lessons: Lessons) -> dict[str, bytes]:
        """For a settled stream. Gives each word that is cut anew, with its old marks."""
        store = self.stream.grammar.store
        before = list(store.marks)
        return {word: before[store.index[word]] for word in self.stream.teach(lessons)}

    def take_in_without_plugins(self, records: Iterable[Record]) -> None:
        """Count the rest of the last record, and these. New words stay whole until a round."""
        stream, grammar = self.stream, self.stream.grammar
        stream.drop_jobs()
        for record in chain([self._unlearned(), Record(lessons=self._in_hand[0].lessons)], records):
            self._take_in_hand(record)
            count_uncut(grammar, self._in_hand[0].batch, stream.settings.max_words)
            taught = grammar.lessons | dict(record.lessons)
            grammar.lessons = {word: cuts for word, cuts in taught.items() if cuts is not None}
        store = grammar.store
        for word, cuts in grammar.lessons.items():
            if word in store.index and cuts_of(store.marks[store.index[word]]) != cuts:
                store.marks[store.index[word]] = marks_around(len(word), cuts, 0)
        grammar.owes_round = True
        stream.reconsider()

    def capture(self) -> State:
        """A snapshot's content."""
        return {
            "settings": self.stream.settings.to_state(),
            "stream": self.stream.to_state(),
            "ledger": self.ledger.to_state(),
            "unlearned": self._unlearned().to_state(),
        }

    def _take_in_hand(self, record: Record) -> None:
        stream, ledger, progress = self.stream, self.ledger, record.progress
        if record.is_taken_back:
            if progress and ledger.has_end_of(progress):
                stream.drop_jobs()
                take_back(stream.grammar, record.batch, stream.settings.tape_tokens)
                stream.reconsider()
            record = replace(record, batch=Batch())
        if progress:
            ledger.note(progress, record.span)
        self._in_hand = record, stream.grammar.totals.items, stream.grammar.totals.utterances

    def _learn(self, record: Record) -> Iterator[Event]:
        if record.batch:
            yield from self.stream.feed(record.batch, unwatched=record.is_unwatched)
        if record.lessons:
            yield from self.stream.settle()
            self.stream.teach(record.lessons)
        if record.finished:
            yield from self.stream.finish()
            if not record.keeps_command_open:
                self.ledger.end_command()
        self._in_hand = Record(), 0, 0

    def _unlearned(self) -> Record:
        record, items, utterances = self._in_hand
        totals = self.stream.grammar.totals
        rest = record.batch.split(totals.items - items, totals.utterances - utterances)[1]
        return Record(rest, is_unwatched=record.is_unwatched)
