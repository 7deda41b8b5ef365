"""A learner for each child's input, and one for the child's own speech; and what they report."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from zlib import crc32

from learner.corpus.options import ReadOptions, Report
from learner.corpus.speech import Speech
from learner.corpus.timeline import Recording, Timeline
from learner.evaluation.curve import LearningCurve, Probe
from learner.grammar.hypothesis import Cuts
from learner.study import errors, tables
from learner.study.irregulars import Inflections, Readings
from learner.study.mor_labels import MorLabels
from learner.study.naming import MorphemeNames
from learner.study.order import Order
from learner.study.runs import Beginning, resampled, run

CHILD = "child"

_ENGLISH = ("en", "eng")
_SUFFIXES_TRIED = 6


class Speakers:
    """What some of the speakers say in all the transcripts."""

    def __init__(self, name: str, options: ReadOptions, report: Report) -> None:
        self.name, self.options = name, options
        self.timeline = Timeline(options, report, self._note)
        self.labels = MorLabels()
        # Kept only for the child, whose errors are listed.
        self.said: list[errors.Said] = []

    def is_english(self, recordings: Sequence[Recording]) -> bool:
        codes = (self.options.language or each.transcript.language or "" for each in recordings)
        return all(code.lower().partition("-")[0] in _ENGLISH for code in codes)

    def _note(self, speech: Speech) -> None:
        spelling = self.options.spelling.or_language(speech.transcript.language)
        self.labels.add(speech.transcript.name, speech.mor, spelling)
        if self.name == CHILD:
            self.said += errors.utterances_of(speech, spelling)


@dataclass
class Hearing:
    """One learner, and the recordings that it hears."""

    child: str
    speakers: Speakers
    recordings: Sequence[Recording]
    curve: LearningCurve
    own_errors: errors.LearnerErrors | None = None

    @property
    def names(self) -> list[str]:
        return [each.transcript.name for each in self.recordings]


@dataclass
class Study:
    """`child` is the children's own speech, if it was read. `probes` measure only the input's."""

    heard: Speakers
    child: Speakers | None
    beginning: Beginning
    criterion: int
    gold: Mapping[str, Sequence[Cuts]] | None = None
    probes: Sequence[Probe] = ()
    hearings: list[Hearing] = field(default_factory=list)

    @cached_property
    def _readings(self) -> Readings:
        return self.heard.labels.readings() + (
            self.child.labels.readings() if self.child else Counter()
        )

    @cached_property
    def _inflections(self) -> Inflections:
        return Inflections(self._readings)

    def hear_input(self, child: str, recordings: Sequence[Recording], *, errs: bool) -> Hearing:
        """If it `errs`, the learner is asked for the irregular lemmas' forms at each age."""
        own = errors.LearnerErrors(self._inflections, self.heard.labels) if errs else None
        probes: Sequence[Probe] = [*self.probes, own] if own else self.probes
        curve = LearningCurve(self.beginning.learner(), self.gold, self.criterion, probes, child)
        return self._hear(Hearing(child, self.heard, recordings, curve, own))

    def hear_child(self, child: str, heard: Sequence[Recording]) -> None:
        """In the same transcripts, unless the child says nothing in them."""
        if self.child:
            own = {each.name: found for each, found in self.child.timeline.recordings.items()}
            recordings = [own[name] for name in (r.transcript.name for r in heard) if name in own]
            if any(each.utterances for each in recordings):
                curve = LearningCurve(self.beginning.learner(), None, self.criterion)
                self._hear(Hearing(child, self.child, recordings, curve))

    def orders(
        self, times: int = 0, seed: int = 0, on_run: Callable[[int, int], None] | None = None
    ) -> list[Order]:
        """With intervals from so many resampled runs of each learner."""
        largest = max(
            (h.curve.learner for h in self.hearings), key=lambda one: len(one.model.store)
        )
        uses = {use: None for each in self.hearings for use in each.curve.affixes.uses.values()}
        names, orders, done = MorphemeNames(largest, list(uses), self._readings), [], 0
        for hearing in self.hearings:
            speakers, others = hearing.speakers, []
            batches = [list(speakers.timeline.batches(r)) for r in hearing.recordings if times]
            # A child's intervals do not depend on who else is in the study.
            seeds = [seed, crc32(ascii((hearing.child, speakers.name)).encode())]
            for history in resampled(self.beginning, batches, times, seeds):
                others.append(history)
                if on_run:
                    on_run(done := done + 1, times * len(self.hearings))
            is_english = speakers.is_english(hearing.recordings)
            whose = hearing.child, speakers.name
            orders.append(Order.of(*whose, hearing.curve, names, others, is_english=is_english))
            self._count_exceptions(orders[-1], hearing)
        return orders

    def error_rows(self) -> Iterator[tables.Row]:
        for hearing in self.hearings:
            if hearing.own_errors:
                for error in self._child_errors(hearing):
                    yield tables.error_row(hearing.child, CHILD, error)
                for found in hearing.own_errors.found.values():
                    for error, counts in found:
                        yield tables.error_row(hearing.child, "learner", error, counts)

    @property
    def has_tier(self) -> bool:
        return bool(self._readings)

    def _hear(self, hearing: Hearing) -> Hearing:
        timeline = hearing.speakers.timeline
        run(hearing.curve, ((r.transcript, timeline.batches(r)) for r in hearing.recordings))
        self.hearings.append(hearing)
        return hearing

    def _count_exceptions(self, order: Order, hearing: Hearing) -> None:
        so_far: Readings = Counter()
        for name in hearing.names[-len(hearing.curve.points) :] if self.has_tier else ():
            so_far.update(hearing.speakers.labels.readings([name]))
            by_gloss = self._inflections.tolerance(so_far)
            for morpheme in order.morphemes:
                morpheme.tolerance.append(by_gloss.get(morpheme.gloss))

    def _child_errors(self, hearing: Hearing) -> Iterator[errors.Error]:
        if not self.child:
            return iter(())
        by_name = defaultdict(list)
        for said in self.child.said:
            by_name[said.transcript.name].append(said)
        speech = [said for name in hearing.names for said in by_name[name]]
        if self.has_tier:
            heard, own = (each.labels.readings() for each in (self.heard, self.child))
            return errors.child_errors(speech, self._inflections, heard, own)
        courses = hearing.curve.affixes.courses(1, self.criterion)
        courses.sort(key=lambda course: -course.stems[-1])
        suffixes = [c.affix[1:] for c in courses if c.since and c.affix.startswith("-")]
        return errors.marked_errors(speech, hearing.curve.learner, suffixes[:_SUFFIXES_TRIED])
