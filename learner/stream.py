"""Takes the stream into the grammar, stopping at each point where background work is due.

The methods are generators of events. A caller that just exhausts them gets every job run in
its own process; the daemon starts a worker at `Started` and fills in `job.outcomes` at `Due`.
Between any two events the state is whole and may be saved.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING

import numpy as np

from learner.arrays import Ints, State
from learner.corpus.batch import Batch
from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.hypothesis import Cuts, checked_cuts, cuts_of
from learner.grammar.store import Revision
from learner.settings import Settings
from learner.tasks.jobs import Job, run_job, switched_on
from learner.tasks.schedule import Lane, LexiconLane, StructureLane

if TYPE_CHECKING:
    from learner.election import Election

# Forgetting renumbers every word, so it frees a good share of the lexicon at a time.
_SHARE_KEPT = 0.8
# Words looked up at once: many if new words are analysed together, few if one by one.
_WIDE_WINDOW, _NARROW_WINDOW = 16_384, 64
_FINAL_ROUND = ("semantics", "rescoring", "cleanup", "collapse", "categories", "families")


@dataclass(frozen=True)
class Learned:
    """These words are counted and stored; `new_words` were first heard among them."""

    batch: Batch
    new_words: list[str]


@dataclass(frozen=True)
class Started:
    """The job may run now. It replaces any job still running in its lane."""

    job: Job


@dataclass(frozen=True)
class Due:
    """The job's outcomes are needed before anything more is learned."""

    job: Job


@dataclass(frozen=True)
class Merged:
    outcomes: list[Outcome]


Event = Learned | Started | Due | Merged


class Stream:
    def __init__(self, settings: Settings, grammar: Grammar) -> None:
        self.settings = settings
        self.grammar = grammar
        self._lanes = (LexiconLane(), StructureLane())
        self._finished_at = 0

    @cached_property
    def election(self) -> Election:
        """Made on first use: looking up a stored word needs no plugin."""
        from learner.election import Election

        return Election(self.settings, self.grammar)

    @property
    def pending(self) -> list[Job]:
        """Jobs that have started and are not merged, as after loading a snapshot."""
        return [lane.job for lane in self._lanes if lane.job]

    @property
    def finished(self) -> bool:
        """Whether no word has come since the last full round."""
        return self._finished_at == self.grammar.totals.items

    def reconsider(self) -> None:
        """After a change of settings: a full round is owed, and tasks now off do not run."""
        self._finished_at = 0
        for job in self.pending:
            job.tasks = switched_on(tuple(job.tasks), self.settings)

    def drop_jobs(self) -> None:
        """Before words are stored or forgotten in bulk, which would outdate the pending jobs."""
        for lane in self._lanes:
            lane.job = None

    def feed(self, batch: Batch) -> Iterator[Event]:
        width = _WIDE_WINDOW if self.election.by_cuts_alone else _NARROW_WINDOW
        for window in _windows(batch, width):
            if not window.words or (window.ends and window.ends[0] == 0):
                # A job starts just before a word, so it sees the same ends however input arrives.
                ends, window = window.split(0)
                yield self._absorb(ends, np.empty(0, np.int32), [])
            while window:
                yield from self._keep_schedule()
                numbers = self._numbers(window.words)
                size, new_words = self._next_run(window.words, numbers)
                run, window = window.split(size)
                yield self._absorb(run, numbers[:size], new_words)

    def finish(self) -> Iterator[Event]:
        """A last full round, which replaces the pending jobs. Nothing changes until it ends."""
        if self.finished:
            return
        job = Job("lexicon", switched_on(_FINAL_ROUND, self.settings), self.grammar.to_state())
        yield Started(job)
        yield Due(job)
        merged = self._merge(job)
        self._finished_at = self.grammar.totals.items
        for lane in self._lanes:
            lane.job = None
            lane.plan(self.grammar.totals, len(self.grammar.store))
        yield merged

    def teach(self, lessons: Mapping[str, Cuts | None]) -> list[str]:
        """Take lessons, or forget those with None. Gives the stored words that are now cut anew."""
        grammar, store = self.grammar, self.grammar.store
        for word, cuts in lessons.items():
            if cuts is None:
                grammar.lessons.pop(word, None)
            else:
                grammar.lessons[word] = checked_cuts(word, cuts)
        before = list(store.marks)
        store.revise(Revision(*self.election.elect(store.words), store.long_term.copy()))
        return [
            word
            for word, old, new in zip(store.words, before, store.marks, strict=True)
            if old != new and cuts_of(old) != cuts_of(new)
        ]

    def _numbers(self, words: list[str]) -> Ints:
        lookups = map(self.grammar.store.index.get, words, repeat(-1))
        return np.fromiter(lookups, np.int32, len(words))

    def _next_run(self, words: list[str], numbers: Ints) -> tuple[int, list[str]]:
        """How many words can be taken before something is due, and the new ones among them."""
        totals = self.grammar.totals
        points = [lane.next_point for lane in self._lanes]
        size = min(len(words), *(point.items - totals.items for point in points))
        room = min(
            self.settings.max_words - len(self.grammar.store),
            *(point.arrivals - totals.arrivals for point in points),
        )
        new_words: dict[str, None] = {}
        for position in np.flatnonzero(numbers[:size] < 0).tolist():
            if words[position] in new_words:
                continue
            if position and not self.election.by_cuts_alone:
                # Its voters read live counts, which must include every word before it.
                return position, list(new_words)
            new_words[words[position]] = None
            if len(new_words) == room:
                return position + 1, list(new_words)
        return size, list(new_words)

    def _absorb(self, run: Batch, numbers: Ints, new_words: list[str]) -> Learned:
        if new_words:
            # The election comes first: if a plugin raises, nothing has changed.
            marks, confidence = self.election.elect(new_words, arriving=True)
            self.grammar.store.add(new_words, marks, confidence)
            self.grammar.totals.arrivals += len(new_words)
            unknown = np.flatnonzero(numbers < 0)
            numbers[unknown] = self._numbers([run.words[position] for position in unknown.tolist()])
        self.grammar.count(run, numbers)
        return Learned(run, new_words)

    def _keep_schedule(self) -> Iterator[Event]:
        # Every merge comes before every start, so a resumed run repeats these steps exactly.
        grammar = self.grammar
        full = len(grammar.store) >= self.settings.max_words
        for lane in self._lanes:
            # A revision names words by number, so it must be merged before they are renumbered.
            urgent = full and not lane.reads_context
            if lane.job and (urgent or lane.due.reached(grammar.totals)):
                yield Due(lane.job)
                merged = self._merge(lane.job)
                lane.job = None
                yield merged
        if full:
            grammar.forget(int(self.settings.max_words * _SHARE_KEPT))
        for lane in self._lanes:
            if not lane.job and lane.start.reached(grammar.totals):
                yield from self._start(lane)

    def _start(self, lane: Lane) -> Iterator[Event]:
        lane.plan(self.grammar.totals, len(self.grammar.store))
        if tasks := switched_on(lane.tasks, self.settings):
            lane.job = Job(lane.name, tasks, self.grammar.to_state(context=lane.reads_context))
            yield Started(lane.job)

    def _merge(self, job: Job) -> Merged:
        outcomes = list(run_job(job, self.settings)) if job.outcomes is None else job.outcomes
        for outcome in outcomes:
            self.grammar.merge(outcome)
        return Merged(outcomes)

    def to_state(self) -> State:
        return {
            "grammar": self.grammar.to_state(),
            "lanes": {lane.name: lane.to_state() for lane in self._lanes},
            "finished_at": self._finished_at,
        }

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Stream:
        stream = cls(settings, Grammar.from_state(state["grammar"], settings.tape_tokens))
        for lane in stream._lanes:
            lane.restore(state["lanes"][lane.name])
        stream._finished_at = state["finished_at"]
        return stream


def _windows(batch: Batch, width: int) -> Iterator[Batch]:
    """Halving copies each word a few times; slicing off one window at a time is quadratic."""
    if len(batch.words) > width:
        for half in batch.split(len(batch.words) // 2):
            yield from _windows(half, width)
    elif batch:
        yield batch
