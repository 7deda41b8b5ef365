"""The transcripts of a replay, as sources."""

import hashlib
import os
from collections.abc import AsyncGenerator, Callable
from pathlib import PurePath

from learner.corpus.batch import Batch
from learner.corpus.options import Report
from learner.corpus.timeline import Recording, Timeline
from learner.daemon.intake.sources import Source


class RecordingSource(Source):
    """Each transcript is resumed or skipped by itself, so a corpus may be replayed as it grows."""

    # A child may hear the same words on two days.
    is_known_by_words = False

    def __init__(
        self, timeline: Timeline, recording: Recording, on_end: Callable[[Recording], None]
    ) -> None:
        self.name = recording.transcript.name
        self._timeline = timeline
        self._recording = recording
        self._on_end = on_end
        label = "" if recording.from_stream else PurePath(self.name).name
        identity = ascii((label, recording.transcript.age, recording.digest.hexdigest()))
        self._identity = hashlib.sha256(identity.encode()).hexdigest()[:16]
        where = (
            f"{self.name} {self._identity}"
            if recording.from_stream
            else os.path.realpath(self.name)
        )
        self.place = ascii(where)[1:-1]

    async def batches(self, report: Report) -> AsyncGenerator[Batch]:
        for batch in self._timeline.batches(self._recording):
            yield batch

    def on_learned(self) -> None:
        self._on_end(self._recording)

    def size(self) -> int:
        return sum(length for _, length in self._recording.extents)

    def opening(self) -> str:
        return self._identity
