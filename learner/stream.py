"""Takes the stream into the grammar, stopping at each point where background work is due.

The methods are generators of events. A caller that just exhausts them gets every job run in
its own process; the daemon starts a worker at `Started` and fills in `job.outcomes` at `Due`.
Between any two events the state is whole and may be saved.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING

import numpy as np

from learner.arrays import Floats, Ints, State
from learner.corpus.batch import Batch
from learner.errors import PluginError
from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.hypothesis import Cuts, uncut_marks
from learner.grammar.recounting import make_room
from learner.legacy import settings as legacy
from learner.settings import Settings
from learner.tasks.jobs import Job, run_job, switched_on
from learner.tasks.schedule import Lane, LexiconLane, StructureLane
from learner.voting.arrival import Arrival

if TYPE_CHECKING:
    from learner.voting.election import Election

# Words looked up at once.
_WINDOW = 16_384
_FINAL_ROUND = ("semantics", "rescoring", "cleanup", "collapse", "categories", "families")
_AFTER_LESSONS = ("collapse", "categories", "families")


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
        # Other profiles keep the schedule under which their journals were written.
        keeps_up = settings.rescoring.enabled and settings.weights not in (None, legacy.WEIGHTS)
        self._lanes = (LexiconLane(keeps_up), StructureLane())
        self._finished_at = 0
        self._taught_since = False

    @cached_property
    def election(self) -> Election:
        """Made on first use: looking up a stored word needs no plugin."""
        from learner.voting.election import Election

        return Election(self.settings, self.grammar)

    @property
    def pending(self) -> list[Job]:
        """Jobs that have started and are not merged, as after loading a snapshot."""
        return [lane.job for lane in self._lanes if lane.job]

    @property
    def finished(self) -> bool:
        """Whether no word or lesson has come since the last full round."""
        return self._no_words_since() and not self._taught_since

    def reconsider(self) -> None:
        """After a change of settings: a full round is owed, and tasks now off do not run."""
        self._finished_at = 0
        for job in self.pending:
            job.tasks = switched_on(tuple(job.tasks), self.settings)

    def drop_jobs(self) -> None:
        """Before words are stored or forgotten in bulk, which would outdate the pending jobs."""
        for lane in self._lanes:
            lane.job = None

    @property
    def may_skip_ahead(self) -> bool:
        """Whether the last round's result rests on the counts alone, and on no earlier analysis."""
        settings = self.settings
        remembers = settings.freeze_long_term or settings.cleanup.enabled
        remembers = (
            remembers or settings.election.adapt_weights or settings.weights == legacy.WEIGHTS
        )
        return settings.rescoring.enabled and not remembers and self.election.has_cut_voters

    @property
    def owes_round(self) -> bool:
        """Whether words were counted `unwatched`, and have no analysis until `settle`."""
        return self.grammar.owes_round

    def feed(self, batch: Batch, *, unwatched: bool = False) -> Iterator[Event]:
        """If `unwatched`, words are only counted, where that changes nothing in the last round."""
        if unwatched and self.may_skip_ahead:
            yield from self._skim(batch)
            return
        if batch.words:
            yield from self.settle()
        for window in _windows(batch, _WINDOW):
            if not window.words or (window.ends and window.ends[0] == 0):
                # A job starts just before a word, so it sees the same ends however input arrives.
                ends, window = window.split(0)
                yield self._absorb(ends, np.empty(0, np.int32), {})
            while window:
                yield from self._keep_schedule()
                numbers = self._numbers(window.words)
                size, firsts = self._next_run(window.words, numbers)
                run, window = window.split(size)
                yield from self._take_run(run, numbers[:size], firsts)

    def finish(self) -> Iterator[Event]:
        """A last full round, which replaces the pending jobs. Nothing changes until it ends."""
        if self.finished:
            return
        tasks = _AFTER_LESSONS if self._no_words_since() else _FINAL_ROUND
        merged = yield from self._round(tasks)
        self._finished_at, self._taught_since = self.grammar.totals.items, False
        yield merged

    def settle(self) -> Iterator[Event]:
        """The round that words counted `unwatched` are owed."""
        if self.owes_round:
            yield (yield from self._round(_FINAL_ROUND))

    def teach(self, lessons: Mapping[str, Cuts | None]) -> list[str]:
        """Take lessons, or forget those with None. Gives the stored words that are now cut anew."""
        from learner.voting.teaching import take_lessons

        changed = take_lessons(self.grammar, self.election, lessons)
        self._taught_since = True
        return changed

    def _no_words_since(self) -> bool:
        return self._finished_at == self.grammar.totals.items

    def _round(self, tasks: tuple[str, ...]) -> Generator[Event, None, Merged]:
        job = Job("lexicon", switched_on(tasks, self.settings), self.grammar.to_state())
        yield Started(job)
        yield Due(job)
        merged = self._merge(job)
        self.grammar.owes_round = False
        for lane in self._lanes:
            lane.job = None
            lane.plan(self.grammar.totals, len(self.grammar.store))
        return merged

    def _skim(self, batch: Batch) -> Iterator[Event]:
        grammar, store = self.grammar, self.grammar.store
        if batch.words:
            self.drop_jobs()
            grammar.owes_round = True
        for window in _windows(batch, _WINDOW):
            while window:
                if len(store) >= self.settings.max_words and window.words:
                    self._forget()
                numbers, room = self._numbers(window.words), self.settings.max_words - len(store)
                size, firsts = _first_sightings(window.words, numbers, room)
                run, window = window.split(size)
                new_words = list(firsts)
                whole = [uncut_marks(len(word)) for word in new_words]
                yield self._store(run, numbers[:size], new_words, whole, np.zeros(len(whole)))

    def _forget(self) -> None:
        make_room(self.grammar, self.settings.max_words, spare_long_term=not self.may_skip_ahead)

    def _numbers(self, words: list[str]) -> Ints:
        lookups = map(self.grammar.store.index.get, words, repeat(-1))
        return np.fromiter(lookups, np.int32, len(words))

    def _next_run(self, words: list[str], numbers: Ints) -> tuple[int, dict[str, int]]:
        """How many words can be taken before something is due, and the new ones among them."""
        totals = self.grammar.totals
        points = [lane.next_point for lane in self._lanes]
        size = min(len(words), *(point.items - totals.items for point in points))
        room = min(
            self.settings.max_words - len(self.grammar.store),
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
            numbers = self._numbers(half.words)
            yield from self._take_run(half, numbers, _first_sightings(half.words, numbers, -1)[1])

    def _absorb(self, run: Batch, numbers: Ints, firsts: dict[str, int]) -> Learned:
        new_words: list[str] = list(firsts)
        if not new_words:
            return self._store(run, numbers, [], [], np.empty(0))
        # The election comes first: if a plugin raises, nothing has changed.
        elected = self.election.elect(new_words, Arrival(run, firsts))
        return self._store(run, numbers, new_words, *elected)

    def _store(
        self, run: Batch, numbers: Ints, new_words: list[str], marks: list[bytes], sure: Floats
    ) -> Learned:
        if new_words:
            self.grammar.store.add(new_words, marks, sure)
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
            self._forget()
        for lane in self._lanes:
            if not lane.job and lane.start.reached(grammar.totals):
                yield from self._start(lane)

    def _start(self, lane: Lane) -> Iterator[Event]:
        lane.plan(self.grammar.totals, len(self.grammar.store))
        if tasks := switched_on(lane.tasks, self.settings):
            view = self.grammar.to_state(context=lane.reads_context) | {"is_interim": True}
            lane.job = Job(lane.name, tasks, view)
            yield Started(lane.job)

    def _merge(self, job: Job) -> Merged:
        outcomes = list(run_job(job, self.settings)) if job.outcomes is None else job.outcomes
        for outcome in outcomes:
            self.grammar.merge(outcome)
        taught_then = {word: tuple(cuts) for word, cuts in job.view.get("lessons", {}).items()}
        if taught_then != self.grammar.lessons and any(outcome.revision for outcome in outcomes):
            from learner.voting.teaching import apply_lessons

            apply_lessons(self.grammar, self.election, taught_then)
        return Merged(outcomes)

    def to_state(self) -> State:
        return {
            "grammar": self.grammar.to_state(),
            "lanes": {lane.name: lane.to_state() for lane in self._lanes},
            "finished_at": self._finished_at,
            "taught_since": self._taught_since,
        }

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Stream:
        stream = cls(settings, Grammar.from_state(state["grammar"], settings.tape_tokens))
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
