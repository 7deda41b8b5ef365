"""A stream that finds the words first, if its settings say that the input has no spaces.

Its batches then hold phrases. The words found in them wait in `_found` until the stream below has
stored them, so the state is whole between any two events here too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Self

import numpy as np

from learner.arrays import State
from learner.corpus.batch import Batch
from learner.events import Event, Learned, Merged
from learner.model import Model
from learner.settings import Settings
from learner.store.analyses import Analyses
from learner.store.annotations import Lesson
from learner.store.recounting import count_whole, numbers_of, uncount
from learner.stream import Stream

if TYPE_CHECKING:
    from learner.wordfinder.finder import WordFinder

# New words are analysed much faster together, but signals and scrapes wait meanwhile.
_WORDS_AT_ONCE = 500


class UnspacedStream(Stream):
    def __init__(self, settings: Settings, model: Model | None = None) -> None:
        super().__init__(settings, model)
        self._finder: WordFinder | None = None
        self._found = Batch()
        self._found_is_count_only = False
        # The items and utterances that the finder took, less those that it gave.
        self._ahead = np.zeros(2, int)

    @classmethod
    def of(cls, settings: Settings, model: Model | None = None) -> Self:
        stream = cls.__new__(cls)
        UnspacedStream.__init__(stream, settings, model)
        return stream

    @property
    def word_finder(self) -> WordFinder:
        if self._finder is None:
            self._finder = _new_finder(self.settings, None)
        return self._finder

    @property
    def position(self) -> tuple[int, int]:
        """Moves on by the items and the utterances that are taken from each batch."""
        totals = self.model.store.totals
        return totals.items + int(self._ahead[0]), totals.utterances + int(self._ahead[1])

    @property
    def finished(self) -> bool:
        return super().finished and (self._finder is None or self._finder.is_settled)

    def feed(self, batch: Batch, *, count_only: bool = False) -> Iterator[Event]:
        yield from self.resume()
        if not self._has_phrases(batch):
            yield from super().feed(batch, count_only=count_only)
            return
        for _ in self._hear(batch):
            self._found_is_count_only = count_only
            yield from self.resume()

    def resume(self) -> Iterator[Event]:
        """Store the words that were found, and move the counts if a pass has ended."""
        if self._found:
            for event in super().feed(self._found, count_only=self._found_is_count_only):
                if isinstance(event, Learned):
                    words, ends = len(event.batch.words), len(event.batch.ends)
                    self._found = self._found.split(words, ends)[1]
                    self._ahead -= words, ends
                yield event
        if self._finder and self._finder.pass_is_over:
            for lane in self._lanes:
                # A revision names words by number, and moving the counts renumbers them.
                if lane.job and not lane.reads_context:
                    yield from self._complete(lane)
            self._move(self._finder.end_pass())
            yield Merged([])

    def finish(self) -> Iterator[Event]:
        yield from self.resume()
        if self._finder and not self._finder.is_settled:
            self.drop_jobs()
            self._move(self._finder.settle())
            self.reconsider()
        yield from super().finish()

    def take_lesson(self, lesson: Lesson, model: Model | None = None) -> dict[str, bytes]:
        changed = super().take_lesson(lesson, model)
        if lesson.utterances:
            self.word_finder.teach(lesson.utterances)
        return changed

    def count_without_analysis(self, batch: Batch) -> None:
        """For when no plugin may run: new words stay whole, and the finder's passes wait."""
        has_phrases = self._has_phrases(batch)
        for _ in self._hear(batch) if has_phrases else ():
            pass
        count_whole(self.model.store, self._found)
        self._ahead -= len(self._found.words), len(self._found.ends)
        self._found = Batch()
        if not has_phrases:
            count_whole(self.model.store, batch)

    def take_back(self, batch: Batch) -> None:
        """Undo the learning of the words and ends that closed a file which has since grown."""
        if self._has_phrases(batch):
            for phrase in batch.words:
                self.word_finder.take_back(phrase)
            batch = Batch([], [0] * len(batch.ends))
        self.drop_jobs()
        kept = uncount(self.model.store, batch)
        if len(kept) < len(self.model.store):
            self.model = self.model.keeping(kept)
        self.reconsider()

    def _has_phrases(self, batch: Batch) -> bool:
        """The entries of a word list are words, whatever the setting."""
        return self.settings.unspaced and batch.counts is None

    def _hear(self, batch: Batch) -> Iterator[None]:
        """Add to `_found`, and pause whenever it should be stored."""
        finder = self.word_finder
        for phrases, ends in batch.pieces():
            for phrase in phrases:
                # Not before the utterance's end is given out, which someone may be waiting for.
                if finder.pass_is_over or len(self._found.words) >= _WORDS_AT_ONCE:
                    yield
                self._found.words += finder.hear(phrase)
                self._ahead[0] += 1
            if ends:
                self._found.ends.append(len(self._found.words))
                self._ahead[1] += 1
        yield

    def _move(self, changes: Mapping[str, int]) -> None:
        store = self.model.store
        if new := [word for word, more in changes.items() if more > 0 and word not in store.index]:
            waits = self.needs_rescoring
            store.add(new, Analyses.whole(new) if waits else self.segmenter.elect(new))
            store.totals.arrivals += len(new)
        numbers, more = numbers_of(store, list(changes)), np.array([*changes.values()], np.int64)
        numbers, more = numbers[numbers >= 0], more[numbers >= 0]
        # A word that was forgotten and has come back has less than the finder gave it.
        more = np.maximum(more, -store.counts[numbers])
        store.add_counts(numbers, more)
        store.totals.tokens += sum(changes.values())
        store.totals.forgotten_tokens += sum(changes.values()) - int(more.sum())
        self.model = self.model.keeping(np.flatnonzero(store.counts)).within(
            self.settings.max_words
        )

    def to_state(self) -> State:
        if self._finder is None:
            return super().to_state()
        found = [list(self._found.words), list(self._found.ends), self._found_is_count_only]
        return super().to_state() | {"word_finder": self._finder.to_state(), "found": found}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        stream = super().from_state(state, settings)
        if "word_finder" in state:
            stream._finder = _new_finder(settings, state["word_finder"])
            words, ends, stream._found_is_count_only = state["found"]
            stream._found = Batch(list(map(str, words)), list(map(int, ends)))
        return stream


def _new_finder(settings: Settings, state: State | None) -> WordFinder:
    from learner.wordfinder.finder import WordFinder

    return WordFinder(settings.spelling, settings.unspaced_memory, state)
