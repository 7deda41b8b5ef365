"""Feeds the daemon one transcript after another, and adds a point to the curve after each."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import PurePath
from time import monotonic

from learner.corpus.formats.chat_header import format_age
from learner.corpus.timeline import Recording, Timeline
from learner.daemon.daemon import Daemon
from learner.daemon.intake.recordings import RecordingSource
from learner.daemon.intake.sources import Source
from learner.daemon.kept_curve import read_points, write_points
from learner.evaluation.curve import LearningCurve, Point
from learner.evaluation.curve_file import CurveFile
from learner.events import Learned, Merged

_SECONDS_BETWEEN_WRITES = 1.0


class Replay:
    """Keeps the curve, its file and the log in step with the daemon.

    `on_finish` is called when all is learned, which `--keep-alive` makes long before the exit.
    """

    def __init__(
        self,
        daemon: Daemon,
        curve: LearningCurve,
        file: CurveFile | None,
        on_finish: Callable[[LearningCurve], None],
    ) -> None:
        self._daemon = daemon
        self._curve = curve
        self._file = file
        self._on_finish = on_finish
        self._next_write = 0.0
        self._last: Recording | None = None
        self._has_learned = self._has_ended = self._is_finished = False
        self._was_empty = not daemon.learner.model.store.totals.utterances
        self._folder = daemon.checkpointer.writer.folder if daemon.checkpointer else None
        if self._folder:
            daemon.earlier_points += read_points(self._folder)
        daemon.driver.observers += [curve, self._observe]

    def sources(self, timeline: Timeline, recordings: list[Recording]) -> list[Source]:
        self._last = recordings[-1] if recordings else None
        return [RecordingSource(timeline, each, self._end_transcript) for each in recordings]

    def finish(self) -> None:
        """Write the curve as far as it has come, unless that is done."""
        if self._is_finished:
            return
        self._is_finished = True
        if not self._curve.points:
            if self._file:
                self._daemon.logs.warning("no transcript was learned, so --curve is not written")
            return
        if self._file:
            self._file.write(self._curve.points)
        self._on_finish(self._curve)

    def _observe(self, event: Learned | Merged) -> None:
        if isinstance(event, Learned):
            if not self._has_learned:
                self._start(
                    self._daemon.learner.model.store.totals.utterances - len(event.batch.ends)
                )
            self._has_ended = False
        elif self._has_ended and self._curve.points:
            self._note("after the last rescoring pass", self._curve.revise_last_point())
            self.finish()

    def _start(self, utterances_before: int) -> None:
        self._has_learned = True
        earlier = self._daemon.earlier_points
        earlier[:] = [point for point in earlier if point.utterances <= utterances_before]
        if utterances_before:
            if self._file:
                self._file.keep_rows_up_to(utterances_before)
            self._daemon.logs.warning(
                "the state had learned before: what it knew counts as acquired by the first "
                "transcript of this run"
            )

    def _end_transcript(self, recording: Recording) -> None:
        self._has_ended = recording is self._last
        is_silent = not recording.utterances and (self._has_learned or self._was_empty)
        # One that an earlier run had learned is read through, and brings no news.
        if self._curve.has_news or is_silent:
            self._note("replayed", self._curve.add_point(recording.transcript))
            if self._file and not self._file.is_plot and monotonic() >= self._next_write:
                self._file.write(self._curve.points)
                self._next_write = monotonic() + _SECONDS_BETWEEN_WRITES

    def _note(self, event: str, point: Point) -> None:
        if self._folder:
            write_points(self._folder, [*self._daemon.earlier_points, *self._curve.points])
        scores = {"precision": point.precision, "recall": point.recall, "f1": point.f1}
        self._daemon.logs.info(
            event,
            age=None if point.months is None else format_age(point.months),
            tokens=point.tokens,
            words=point.words,
            **{name: round(score, 1) for name, score in scores.items() if score is not None},
            transcript=PurePath(point.transcript).name,
        )
