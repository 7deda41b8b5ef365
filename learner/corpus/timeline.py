"""Transcripts in order of the target child's age.

The order is known only when every header has been read, and neither a zip nor a pipe can be read
out of order. So the speech is read once, and waits in a temporary file.
"""

from __future__ import annotations

import hashlib
import math
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import msgpack

from learner.corpus.batch import Batch
from learner.corpus.detection import format_by_name
from learner.corpus.options import Notice, ReadOptions, Report
from learner.corpus.reader import Reader
from learner.corpus.sources import find_sources, is_live, pump, source_name
from learner.corpus.speech import TARGET_CHILD, Selection, Speech, Transcript
from learner.corpus.unpacking import skipped_file

_MAX_SPOOL_IN_MEMORY = 1 << 24


@dataclass
class Recording:
    """A transcript, and where its batches wait. Any other file is a recording with no age."""

    transcript: Transcript
    from_stream: bool
    utterances: int = 0
    extents: list[tuple[int, int]] = field(default_factory=list)
    # Of the words alone, so that it does not depend on how the input was chunked.
    digest: hashlib._Hash = field(default_factory=hashlib.sha256)


def find_transcripts(paths: Sequence[str], report: Report, state: Path | None = None) -> list[Path]:
    """As `find_sources`, but a folder that holds .cha files gives only transcripts."""
    find_sources(paths, None, state)
    found: list[Path] = []
    for path in paths or ["-"]:
        names = [str(file) for file in find_sources([path], report, state)]
        found += map(Path, _only_transcripts(names, report))
    return found


def _only_transcripts(names: list[str], report: Report) -> list[str]:
    if not any(format_by_name(name) == "chat" for name in names):
        return names
    chosen = []
    for name in names:
        if format_by_name(name) == "chat" or name.lower().endswith(".zip"):
            chosen.append(name)
        else:
            report(skipped_file(name, "not a .cha file"))
    return chosen


class Timeline:
    """`on_speech` sees each batch of a transcript as it is read, %mor tiers and all."""

    def __init__(
        self,
        options: ReadOptions,
        report: Report,
        on_speech: Callable[[Speech], None] | None = None,
    ) -> None:
        self._options = options
        self._report = report
        self._on_speech = on_speech
        self._selection = Selection(options.speakers)
        self._recordings: dict[Transcript, Recording] = {}
        self._spool = tempfile.SpooledTemporaryFile(_MAX_SPOOL_IN_MEMORY)  # noqa: SIM115
        self._current_file = Transcript("")

    def read(self, paths: Sequence[Path]) -> list[Recording]:
        """Youngest first; those of one age, and those with none at the end, keep their order."""
        for path in paths:
            self._read_file(path)
        self._selection.require_match()
        recordings = sorted(self._recordings.values(), key=_age)
        self._report_doubts(recordings)
        return recordings

    def batches(self, recording: Recording) -> Iterator[Batch]:
        for start, length in recording.extents:
            self._spool.seek(start)
            yield Batch(*msgpack.unpackb(self._spool.read(length)))

    def close(self) -> None:
        self._spool.close()

    def _read_file(self, path: Path) -> None:
        live, report = is_live(path), self._report

        def on_file(name: str) -> None:
            self._current_file = Transcript(name)

        reader = Reader(
            source_name(path),
            self._options,
            report,
            live=live,
            selection=self._selection,
            on_file=on_file,
            choose=lambda names: _only_transcripts(names, report),
        )
        for batch in pump(path, reader):
            if isinstance(batch, Speech) and self._on_speech:
                self._on_speech(batch)
            self._keep(batch, live)

    def _keep(self, batch: Batch, live: bool) -> None:
        transcript = batch.transcript if isinstance(batch, Speech) else self._current_file
        if transcript not in self._recordings:
            self._recordings[transcript] = Recording(transcript, live)
        if not batch:
            return
        recording = self._recordings[transcript]
        data = msgpack.packb((batch.words, batch.ends, batch.counts, batch.tags))
        recording.extents.append((self._spool.tell(), self._spool.write(data)))
        recording.utterances += len(batch.ends)
        recording.digest.update("\n".join([*batch.words, ""]).encode())

    def _report_doubts(self, recordings: list[Recording]) -> None:
        for speaker in self._selection.unmatched():
            message = f"{speaker} never speaks; the speakers found are: {self._selection.found()}"
            self._report(Notice("speakers", message))
        if ageless := [r.transcript.name for r in recordings if r.transcript.age is None]:
            message = f"no age is given for {_some(ageless)}: replayed last, in the order read"
            self._report(Notice("no_age", message))
        childless = [r.transcript.name for r in recordings if r.transcript.lacks_target_child]
        if childless and f"-{TARGET_CHILD}" in (self._options.speakers or ()):
            message = (
                f"nobody has the role {TARGET_CHILD} in {_some(childless)}, so nobody there is "
                "left out; choose with --speakers"
            )
            self._report(Notice("speakers", message))


def _age(recording: Recording) -> float:
    age = recording.transcript.age
    return math.inf if age is None else age


def _some(names: list[str]) -> str:
    return names[0] + (f" and {len(names) - 1:,} more" if len(names) > 1 else "")
