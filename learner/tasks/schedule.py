"""When background jobs start and when they are merged. The stream is the only clock."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from learner.arrays import State
from learner.store.words import Totals
from learner.tasks import LEXICON, STRUCTURE, in_lane
from learner.tasks.jobs import Job

_NEVER = 1 << 62
_FEW, _YOUNG_LEXICON = 60, 10_000


@dataclass(frozen=True)
class Point:
    """A place in the stream: after so many items or new words, whichever comes first."""

    items: int
    arrivals: int = _NEVER

    def reached(self, totals: Totals) -> bool:
        return totals.items >= self.items or totals.arrivals >= self.arrivals


class Lane:
    """A series of jobs. `due` is where the running one is merged, `start` where the next begins."""

    name: str
    reads_context: bool

    def __init__(self) -> None:
        self.job: Job | None = None
        self.plan(Totals(), 0)

    def plan(self, totals: Totals, words: int) -> None:
        self.due, self.start = self._points(totals, words)

    def _points(self, totals: Totals, words: int) -> tuple[Point, Point]:
        raise NotImplementedError

    @property
    def next_point(self) -> Point:
        return self.due if self.job else self.start

    def due_after(self, totals: Totals, words: int) -> Point:
        """Where the job is merged if so many more words, new or not, are not to wait for it."""
        due, more = self.due, words + 1
        return Point(max(due.items, totals.items + more), max(due.arrivals, totals.arrivals + more))

    def to_state(self) -> State:
        job = self.job and {"tasks": self.job.tasks, "view": self.job.view}
        return {"due": asdict(self.due), "start": asdict(self.start), "job": job}

    def restore(self, state: State) -> None:
        self.due, self.start = Point(**state["due"]), Point(**state["start"])
        if job := state["job"]:
            if not set(job["tasks"]) <= set(in_lane(self.name)):
                raise ValueError("a pending job names an unknown task")
            self.job = Job(self.name, job["tasks"], job["view"])


class LexiconLane(Lane):
    """Spaced geometrically in the size of the lexicon, closely while a round is cheap."""

    name = LEXICON
    reads_context = False

    def __init__(self, keeps_up: bool) -> None:
        """If it `keeps_up`, the stream waits rather than let new words outrun the rounds."""
        self._keeps_up = keeps_up
        super().__init__()

    def _points(self, totals: Totals, words: int) -> tuple[Point, Point]:
        new_words = max(8, int(words * min(max(words / 12_000, 0.12), 1.0)))
        # A stream of known words still gets a round, as counts are evidence too.
        items = max(1000, min(3 * totals.items, 1000 * words))
        arrivals = totals.arrivals + new_words
        due = Point(totals.items + items // 3, min(arrivals, totals.arrivals + 8 + words // 4))
        if words < _YOUNG_LEXICON:
            # New words come so fast at first that a live stream would have to wait for each round.
            due = Point(totals.items + 300 + 4 * words)
        if self._keeps_up and words >= _FEW and totals.items < 1.1 * totals.arrivals:
            # A word list: nearly every item is new, and nobody speaks it in real time.
            growth = words // 6 if words < _YOUNG_LEXICON else 2 * words // 5
            due, arrivals = (
                Point(due.items, totals.arrivals + growth // 3),
                totals.arrivals + growth,
            )
        elif self._keeps_up and words < _YOUNG_LEXICON:
            due = Point(due.items, totals.arrivals + max(_FEW + words // 2, _least_slack(totals)))
        return due, Point(totals.items + items, arrivals)


def _least_slack(totals: Totals) -> int:
    """New words that a fast live stream brings while a small round runs: more, in long lines."""
    return min(max(32 * totals.items // max(totals.utterances, 1), 150), 700)


class StructureLane(Lane):
    """Spaced geometrically in the length of the stream, as these tasks read the history."""

    name = STRUCTURE
    reads_context = True

    def _points(self, totals: Totals, words: int) -> tuple[Point, Point]:
        items = min(max(10_000, 3 * totals.items), 30_000_000)
        return Point(totals.items + items // 2), Point(totals.items + items)
