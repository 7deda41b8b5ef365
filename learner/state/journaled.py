"""A stream and its ledger, which change only by the records of the journal.

The daemon, a restart and every reader take a record in by the same steps, and so agree.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from learner.arrays import State
from learner.corpus.batch import Batch
from learner.engine import Learner
from learner.events import Event
from learner.state.journal import Record
from learner.state.ledger import Ledger


class JournaledState:
    def __init__(self, learner: Learner, ledger: Ledger | None = None) -> None:
        self.learner = learner
        self.ledger = ledger or Ledger()
        # The last record, and the items and utterances learned before it.
        self._in_hand = Record(), 0, 0

    def take_in(self, record: Record) -> Iterator[Event]:
        """From this call on, a snapshot holds the record's words, learned yet or not."""
        self._take_in_hand(record)
        return self._learn(self._in_hand[0])

    def take_in_without_plugins(self, records: Iterable[Record]) -> None:
        """Count the rest of the last record, and these. New words stay whole until a round."""
        from learner.segment.teaching import as_given

        learner = self.learner
        learner.drop_jobs()
        for record in chain([self._unlearned(), Record(lesson=self._in_hand[0].lesson)], records):
            self._take_in_hand(record)
            learner.count_without_analysis(self._in_hand[0].batch)
            learner.model = learner.model.within(learner.settings.max_words)
            if record.lesson:
                annotations = learner.model.annotations.after(record.lesson)
                learner.model = replace(learner.model, annotations=annotations)
            if record.lesson.utterances:
                learner.word_finder.teach(record.lesson.utterances)
        store, taught = learner.model.store, learner.model.annotations.parses
        words = [word for word in taught if word in store.index]
        given = as_given(words, taught)
        analyses = store.analyses.replacing([store.index[word] for word in words], given)
        learner.model = replace(learner.model.revised(analyses), needs_rescoring=True)
        learner.reconsider()

    def capture(self) -> State:
        """A snapshot's content."""
        return {
            "settings": self.learner.settings.to_state(),
            "stream": self.learner.to_state(),
            "ledger": self.ledger.to_state(),
            "unlearned": self._unlearned().to_state(),
        }

    def _take_in_hand(self, record: Record) -> None:
        learner, ledger, progress = self.learner, self.ledger, record.progress
        if record.is_taken_back:
            if progress and ledger.has_end_of(progress):
                learner.take_back(record.batch)
            record = replace(record, batch=Batch())
        if progress:
            ledger.note(progress, record.span, record.fingerprints)
        if record.lesson_lines:
            ledger.note_lessons(record.lesson_lines)
        if record.postponed:
            learner.postpone(record.postponed, len(record.batch.words))
        self._in_hand = record, *learner.position

    def _learn(self, record: Record) -> Iterator[Event]:
        yield from self.learner.resume()
        if record.batch:
            yield from self.learner.feed(record.batch, count_only=record.is_count_only)
        if record.lesson:
            yield from self.learner.settle()
            self.learner.take_lesson(record.lesson)
        if record.finished:
            yield from self.learner.finish()
            if not record.keeps_command_open:
                self.ledger.end_command()
        self._in_hand = Record(), 0, 0

    def _unlearned(self) -> Record:
        record, items, utterances = self._in_hand
        now = self.learner.position
        rest = record.batch.split(now[0] - items, now[1] - utterances)[1]
        return Record(rest, is_count_only=record.is_count_only)
