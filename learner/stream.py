"""Takes the stream into the model, stopping at each point where background work is due.

The methods are generators of events. A caller that just exhausts them gets every job run in
its own process; the daemon starts a worker at `Started` and fills in `job.results` at `Due`.
Between any two events the state is whole and may be saved.
"""

from __future__ import annotations

from collections.abc import Container, Generator, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import compress
from operator import is_not
from typing import TYPE_CHECKING, Self

import numpy as np

from learner.arrays import Ints, State
from learner.corpus.batch import Batch
from learner.errors import PluginError
from learner.events import Due, Event, Learned, Merged, Started
from learner.grammar.hypothesis import cuts_of
from learner.model import Model
from learner.segment.arrival import Arrival
from learner.settings import Settings
from learner.store.analyses import Analyses
from learner.store.annotations import Annotations, Lesson
from learner.store.recounting import SHARE_KEPT, numbers_of, store_new
from learner.store.words import Store
from learner.tasks import AFTER_LESSONS, LEXICON, SWITCHES, in_lane, switched_on
from learner.tasks.jobs import Job, run_job
from learner.tasks.schedule import Lane, LexiconLane, StructureLane

if TYPE_CHECKING:
    from learner.registry import Panel
    from learner.segment.protocol import Segmenter

# Words looked up at once.
_WINDOW = 16_384
# A live stream that doubles the lexicon during a job may add so many more words before it waits.
_MOST_AHEAD = 3000


class Stream:
    def __init__(self, settings: Settings, model: Model | None = None) -> None:
        self.settings = settings
        self._model = model or Model(Store(settings.tape_tokens))
        self._segmenter: Segmenter | None = None
        # Other profiles keep the schedule under which their journals were written.
        is_fitted = settings.weights is not None and not settings.names_classic_weights
        self._lanes = (LexiconLane(settings.rescoring.enabled and is_fitted), StructureLane())
        self._finished_at = 0
        self._taught_since = False

    @classmethod
    def of(cls, settings: Settings, model: Model | None = None) -> Self:
        """With settings that are checked already."""
        stream = cls.__new__(cls)
        Stream.__init__(stream, settings, model)
        return stream

    @property
    def model(self) -> Model:
        """Any merge, lesson or forgetting replaces it, so it must not be held on to."""
        return self._model

    @model.setter
    def model(self, model: Model) -> None:
        self._model, self._segmenter = model, None

    @cached_property
    def panel(self) -> Panel:
        """Made on first use: looking up a stored word needs no plugin."""
        from learner.registry import Panel

        return Panel(self.settings)

    @property
    def segmenter(self) -> Segmenter:
        if self._segmenter is None:
            from learner.segment.choice import segmenter_for

            self._segmenter = segmenter_for(self.panel, self._model)
        return self._segmenter

    @property
    def pending(self) -> list[Job]:
        """Jobs that have started and are not merged, as after loading a snapshot."""
        return [lane.job for lane in self._lanes if lane.job]

    @property
    def finished(self) -> bool:
        """Whether no word or lesson has come since the last full round."""
        return not (self.has_new_words or self._taught_since)

    def reconsider(self) -> None:
        """After a change of settings: a full round is owed, and tasks now off do not run."""
        self._finished_at = 0
        for job in self.pending:
            job.tasks = switched_on(job.tasks, self.settings)

    def drop_jobs(self) -> None:
        """Before words are stored or forgotten in bulk, which would outdate the pending jobs."""
        for lane in self._lanes:
            lane.job = None

    def lanes_due_within(self, words: int) -> list[str]:
        """Those whose jobs the next so many words might wait for, and that can still be put off."""
        store = self.model.store
        return [
            lane.name
            for lane in self._lanes
            if lane.job and lane.due_after(store.totals, words) != lane.due
            # The last pass must not depend on where a merge fell.
            if self.may_count_only and len(store) <= 2 * lane.job.words + _MOST_AHEAD
        ]

    def postpone(self, lanes: Container[str], words: int) -> None:
        """Merge the jobs of these lanes only after so many more words."""
        for lane in self._lanes:
            if lane.name in lanes:
                lane.due = lane.due_after(self.model.store.totals, words)

    @property
    def may_count_only(self) -> bool:
        """Whether analysing words as they come would change nothing in the last pass.

        Once the store is full it would: the long-term words outlive forgetting.
        """
        settings = self.settings
        has_forgotten = settings.protect_long_term and self.model.store.totals.forgotten_words
        is_afresh = settings.rescoring_starts_afresh and not has_forgotten
        return is_afresh and bool(self.panel.boundary_voters)

    @property
    def needs_rescoring(self) -> bool:
        """Whether words were counted `count_only`, and have no analysis until `settle`."""
        return self.model.needs_rescoring

    def feed(self, batch: Batch, *, count_only: bool = False) -> Iterator[Event]:
        """If `count_only`, words are only counted, where that changes nothing in the last round."""
        if count_only and self.may_count_only:
            batch = yield from self._count(batch)
        if batch.words and not self._is_first_full:
            yield from self.settle()
        for window in _windows(batch, _WINDOW):
            if not window.words or (window.ends and window.ends[0] == 0):
                # A job starts just before a word, so it sees the same ends however input arrives.
                ends, window = window.split(0)
                yield self._absorb(ends, np.empty(0, np.int32), {})
            while window:
                yield from self._keep_schedule()
                numbers = numbers_of(self.model.store, window.words)
                size, firsts = self._next_run(window.words, numbers)
                run, window = window.split(size)
                yield from self._take_run(run, numbers[:size], firsts)

    def finish(self) -> Iterator[Event]:
        """A last full round, which replaces the pending jobs. Nothing changes until it ends."""
        if self.finished:
            return
        tasks = SWITCHES if self.has_new_words or self.model.unspread else AFTER_LESSONS
        merged = yield from self._round(tasks)
        self._finished_at, self._taught_since = self.model.store.totals.items, False
        yield merged

    def settle(self) -> Iterator[Event]:
        """The round that words counted `count_only` are owed."""
        if self.needs_rescoring:
            yield (yield from self._round(SWITCHES))

    def after(self, lesson: Lesson) -> Model:
        """The model that a lesson would give. Nothing changes, so a thread may work it out."""
        from learner.segment.teaching import after_lesson

        return after_lesson(self.panel, self.model, lesson)

    def take_lesson(self, lesson: Lesson, model: Model | None = None) -> dict[str, bytes]:
        """Gives each stored word that now has other boundaries, with its old role codes.

        With the `model` that `after` gave, nothing can fail, so the lesson is journaled between.
        """
        from learner.segment.teaching import is_slight

        before, model = self.model.store, model or self.after(lesson)
        if is_slight(lesson, self.model.annotations):
            # No number of items is this, so a full round is owed.
            self._finished_at = -1
        self.model, self._taught_since = model, True
        old, new = before.role_codes, model.store.role_codes
        changed = compress(range(len(old)), map(is_not, old, new))
        return {before.words[n]: old[n] for n in changed if cuts_of(old[n]) != cuts_of(new[n])}

    @property
    def _is_first_full(self) -> bool:
        is_full = len(self.model.store) >= self.settings.max_words
        return is_full and self.settings.protect_long_term and self.may_count_only

    @property
    def has_new_words(self) -> bool:
        """Since the last full round."""
        return self._finished_at != self.model.store.totals.items

    def _round(self, tasks: Iterable[str]) -> Generator[Event, None, Merged]:
        job = Job(LEXICON, switched_on(tasks, self.settings), self.model.to_state())
        yield Started(job)
        yield Due(job)
        merged = self._merge(job)
        self.model = replace(self.model, needs_rescoring=False)
        for lane in self._lanes:
            lane.job = None
            lane.plan(self.model.store.totals, len(self.model.store))
        return merged

    def _count(self, batch: Batch) -> Generator[Event, None, Batch]:
        """Store new words whole, for the last pass. Gives the rest that must be analysed."""
        if batch.words and not self.needs_rescoring:
            self.drop_jobs()
            self.model = replace(self.model, needs_rescoring=True)
        words = utterances = 0
        for window in _windows(batch, _WINDOW):
            while window:
                if len(self.model.store) >= self.settings.max_words and window.words:
                    if self.settings.protect_long_term:
                        return batch.split(words, utterances)[1]
                    self._forget()
                store = self.model.store
                numbers, room = (
                    numbers_of(store, window.words),
                    self.settings.max_words - len(store),
                )
                size = _first_sightings(window.words, numbers, room)[0]
                run, window = window.split(size)
                words, utterances = words + size, utterances + len(run.ends)
                yield self._store(run, numbers[:size], None)
        return Batch()

    def _forget(self) -> None:
        keep, spares = int(self.settings.max_words * SHARE_KEPT), self.settings.protect_long_term
        self.model = self.model.forgetting(keep, spare_long_term=spares)

    def _next_run(self, words: list[str], numbers: Ints) -> tuple[int, dict[str, int]]:
        """How many words can be taken before something is due, and the new ones among them."""
        totals = self.model.store.totals
        points = [lane.next_point for lane in self._lanes]
        size = min(len(words), *(point.items - totals.items for point in points))
        room = min(
            self.settings.max_words - len(self.model.store),
            *(point.arrivals - totals.arrivals for point in points),
        )
        return _first_sightings(words, numbers[:size], room)

    def _take_run(self, run: Batch, numbers: Ints, firsts: dict[str, int]) -> Iterator[Learned]:
        try:
            learned = self._absorb(run, numbers, firsts)
        except PluginError:
            if not any(firsts.values()):
                raise
        else:
            yield learned
            return
        # All that stands before the word at fault is still learned.
        for half in run.split(list(firsts.values())[len(firsts) // 2]):
            numbers = numbers_of(self.model.store, half.words)
            yield from self._take_run(half, numbers, _first_sightings(half.words, numbers, -1)[1])

    def _absorb(self, run: Batch, numbers: Ints, firsts: dict[str, int]) -> Learned:
        # The election comes first: if a plugin raises, nothing has changed.
        analyses = self.segmenter.elect(list(firsts), Arrival(run, firsts)) if firsts else None
        return self._store(run, numbers, analyses)

    def _store(self, run: Batch, numbers: Ints, analyses: Analyses | None) -> Learned:
        new_words = store_new(self.model.store, run.words, numbers, analyses)
        self.model.store.count(run, numbers)
        return Learned(run, new_words)

    def _keep_schedule(self) -> Iterator[Event]:
        # Every merge comes before every start, so a resumed run repeats these steps exactly.
        full = len(self.model.store) >= self.settings.max_words
        if self._is_first_full:
            # What is long-term must not depend on whether the words so far were only counted.
            merged = yield from self._round(SWITCHES)
            self._forget()
            full = False
            yield merged
        for lane in self._lanes:
            # A revision names words by number, so it must be merged before they are renumbered.
            urgent = full and not lane.reads_context
            if lane.job and (urgent or lane.due.reached(self.model.store.totals)):
                yield from self._complete(lane)
        if full:
            self._forget()
        for lane in self._lanes:
            if not lane.job and lane.start.reached(self.model.store.totals):
                yield from self._start(lane)

    def _complete(self, lane: Lane) -> Iterator[Event]:
        if job := lane.job:
            yield Due(job)
            merged = self._merge(job)
            lane.job = None
            yield merged

    def _start(self, lane: Lane) -> Iterator[Event]:
        lane.plan(self.model.store.totals, len(self.model.store))
        if tasks := switched_on(in_lane(lane.name), self.settings):
            view = self.model.to_state(context=lane.reads_context) | {"is_interim": True}
            lane.job = Job(lane.name, tasks, view)
            yield Started(lane.job)

    def _merge(self, job: Job) -> Merged:
        results = list(run_job(job, self.settings)) if job.results is None else job.results
        for result in results:
            self.model = self.model.merged(result)
        taught_since = job.view.get("annotations") is not self.model.annotations.state
        if taught_since and any(result.revision for result in results):
            from learner.segment.teaching import under_annotations

            earlier = Annotations.in_model_state(job.view)
            if not earlier.agrees_with(self.model.annotations):
                self.model = under_annotations(self.panel, self.model, earlier)
        return Merged(results)

    def to_state(self) -> State:
        return {
            "grammar": self.model.to_state(),
            "lanes": {lane.name: lane.to_state() for lane in self._lanes},
            "finished_at": self._finished_at,
            "taught_since": self._taught_since,
        }

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        stream = cls.of(settings, Model.from_state(state["grammar"], settings.tape_tokens))
        for lane in stream._lanes:
            lane.restore(state["lanes"][lane.name])
        stream._finished_at = state["finished_at"]
        stream._taught_since = bool(state.get("taught_since"))
        return stream


def _first_sightings(words: list[str], numbers: Ints, room: int) -> tuple[int, dict[str, int]]:
    """How many words hold no more new ones than there is room for; and where each of those is."""
    firsts: dict[str, int] = {}
    for position in np.flatnonzero(numbers < 0).tolist():
        firsts.setdefault(words[position], position)
        if len(firsts) == room:
            return position + 1, firsts
    return len(numbers), firsts


def _windows(batch: Batch, width: int) -> Iterator[Batch]:
    """Halving copies each word a few times; slicing off one window at a time is quadratic."""
    if len(batch.words) > width:
        for half in batch.split(len(batch.words) // 2):
            yield from _windows(half, width)
    elif batch:
        yield batch
