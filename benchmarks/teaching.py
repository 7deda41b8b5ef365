"""How far lessons carry. One half of each track's gold teaches, and the other half is scored.

Sections: `curve`, with weights fitted without the track's group; `harm` and `cost`, with the
shipped ones; and `crf` and `morfessor`, given the lessons of `curve`. The last takes half an hour.
"""

import json
import random
import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import fmean
from timeit import timeit
from zlib import crc32

from benchmarks import peers
from benchmarks.processes import medians
from benchmarks.tracks import KEPT, TRACKS, gold, header, heard, left_out_weights, row
from learner.configuration import configure
from learner.engine import Learner
from learner.evaluation.measures import boundary_score
from learner.grammar.hypothesis import Cuts, cuts_of
from learner.model import Model
from learner.segment.choice import segmenter_for
from learner.store.annotations import Annotations, Lesson
from learner.tasks import STRUCTURE, in_lane, rescoring

SIZES = (20, 100, 300)
# `ask` is run again after each of these, as a user would.
ASKED_AT = (20, 60, 100, 200, 300)
WAYS = ("at random", "asked for")
DRAWS, DRAWS_FOR_HARM = 3, 40
LESSONS = KEPT / "lessons.json"

Gold = dict[str, list[Cuts]]
Teach = Callable[[str, dict[str, Cuts]], peers.Segmenter]


def halves(track: str) -> tuple[Gold, Gold]:
    """By the second bit of the CRC-32: in three tracks the first is the same for every word."""
    found: tuple[Gold, Gold] = {}, {}
    for word, analyses in gold(track).items():
        found[crc32(word.encode()) >> 1 & 1][word] = analyses
    return found[1], found[0]


class Course:
    def __init__(self, track: str, overrides: dict[str, object]) -> None:
        tasks = {f"{task}.enabled": False for task in in_lane(STRUCTURE)}
        self.learner = Learner.of(
            configure(overrides=tasks | overrides), Model.from_state(heard(track), 1)
        )
        deque(self.learner.finish(), maxlen=0)
        self.pool, self.scored = halves(track)

    def lesson(self, words: list[str]) -> Lesson:
        return Lesson.of_boundaries({word: self.pool[word][0] for word in words})

    def taught(self, words: list[str]) -> Learner:
        """As after `teach`, which would elect every stored word again too."""
        model = replace(self.learner.model, annotations=Annotations().after(self.lesson(words)))
        model = replace(model, correction=segmenter_for(self.learner.panel, model).correction())
        return Learner.of(self.learner.settings, model)

    def f1(self, words: list[str]) -> float:
        role_codes = self.taught(words).segmenter.elect(list(self.scored)).role_codes
        return boundary_score(
            self.scored, dict(zip(self.scored, map(cuts_of, role_codes), strict=True))
        ).f1

    def drawn(self, size: int, seed: int) -> list[str]:
        return random.Random(seed).sample(sorted(self.pool), min(size, len(self.pool)))

    def asked(self) -> Iterator[tuple[int, list[str]]]:
        words: list[str] = []
        for size in ASKED_AT:
            doubts = self.taught(words).doubts(size - len(words), self.pool)
            words = words + [word for word, _ in doubts]
            yield size, words


def curve() -> None:
    scores: dict[str, list[list[float]]] = {way: [] for way in WAYS}
    lessons = {}
    for track in TRACKS:
        teaching = Course(track, {"weights": str(left_out_weights(track))})
        untaught, asked = teaching.f1([]), dict(teaching.asked())
        drawn = [
            fmean(teaching.f1(teaching.drawn(n, seed)) for seed in range(DRAWS)) for n in SIZES
        ]
        scores["at random"].append([untaught, *drawn])
        scores["asked for"].append([untaught, *(teaching.f1(asked[n]) for n in SIZES)])
        lessons[track] = {
            "at random": [teaching.drawn(n, 0) for n in SIZES],
            "asked for": [asked[n] for n in SIZES],
        }
    LESSONS.write_text(json.dumps(lessons))
    header("Words taught", "0", *map(str, SIZES))
    for way, by_track in scores.items():
        row(f"morph-learner, {way}", *map(fmean, zip(*by_track, strict=True)))


def peer_scores(teach: Teach, way: str, track: str) -> list[float]:
    (pool, scored), lessons = halves(track), json.loads(LESSONS.read_text())[track][way]
    given = [{word: pool[word][0] for word in words} for words in lessons]
    return [peers.f1(scored, teach(track, own)) for own in given]


def taught_peer(title: str, teach: Teach) -> None:
    header("Words taught", *map(str, SIZES))
    with ProcessPoolExecutor() as pool:
        for way in WAYS:
            by_track = pool.map(partial(peer_scores, teach, way), TRACKS)
            row(f"{title}, {way}", *map(fmean, zip(*by_track, strict=True)))


def harm() -> None:
    changes = {}
    for track in TRACKS:
        teaching = Course(track, {})
        untaught = teaching.f1([])
        changes[track] = [
            teaching.f1(teaching.drawn(20, seed)) - untaught for seed in range(DRAWS_FOR_HARM)
        ]
    header("20 random lessons", "Mean change", "Worst track")
    for seed in range(DRAWS):
        worst, track = min((own[seed], track) for track, own in changes.items())
        row(
            f"Draw {seed + 1}",
            fmean(own[seed] for own in changes.values()),
            f"{worst:.1f} ({track})",
        )
    worst, track = min((fmean(own), track) for track, own in changes.items())
    every = [change for own in changes.values() for change in own]
    row(f"Mean of {DRAWS_FOR_HARM} draws", fmean(every), f"{worst:.1f} ({track})")
    costly = sum(change < -1 for change in every)
    print(f"\n{costly} of {len(every)} trials cost over a point; the worst, {-min(every):.1f}.")


def seconds_on_copy(step: Callable[[Learner], object], learner: Learner) -> float:
    return timeit(partial(step, Learner.from_state(learner.to_state(), learner.settings)), number=1)


def cost() -> None:
    header("Seconds", "Teaching 100 words", "A round of rescoring", "Ratio")
    for track in ("tau", "peter", "eng"):
        teaching = Course(track, {})
        learner, lesson = teaching.learner, teaching.lesson(teaching.drawn(100, 0))
        # Loads the optimiser, as the round has loaded all that it needs.
        teaching.f1(list(lesson.words))
        teaching.f1([])
        steps: list[Callable[[Learner], object]] = [
            partial(Learner.take_lesson, lesson=lesson),
            lambda copy: rescoring.run(copy.model, copy.settings),
        ]
        teaching, pass_ = medians([partial(seconds_on_copy, step, learner) for step in steps], 5)
        row(track, *(f"{value:.2f}" for value in (teaching, pass_, teaching / pass_)))


SECTIONS: dict[str, Callable[[], None]] = {
    "curve": curve,
    "harm": harm,
    "cost": cost,
    "crf": partial(taught_peer, "CRF", peers.taught_crf),
    "morfessor": partial(taught_peer, "Morfessor 2", peers.taught_morfessor),
}

if __name__ == "__main__":
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
