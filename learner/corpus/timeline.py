"""Transcripts in order of the target child's age.

The order is known only when every header has been read, and neither a zip nor a pipe can be read
out of order. So the speech is read once, and waits in a temporary file.
"""

from __future__ import annotations

import hashlib
import math
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath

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
        self.recordings: dict[Transcript, Recording] = {}
        self._spool = tempfile.SpooledTemporaryFile(_MAX_SPOOL_IN_MEMORY)  # noqa: SIM115
        self._current_file = Transcript("")

    def read(self, paths: Sequence[Path], beside: Timeline | None = None) -> list[Recording]:
        """Youngest first; those of one age, and those with none at the end, keep their order.

        The timeline `beside` takes its own speakers from the same bytes, as a pipe is read once.
        """
        for path in paths:
            readers = {each: each._reader(path) for each in (self, beside) if each}
            for timeline, batch in pump(path, _Readers(readers)):
                if timeline is self or isinstance(batch, Speech):
                    timeline._keep(batch, is_live(path))
        self._selection.require_match()
        recordings = self.in_order()
        self._report_doubts(recordings)
        return recordings

    def in_order(self) -> list[Recording]:
        return sorted(self.recordings.values(), key=_age)

    def batches(self, recording: Recording) -> Iterator[Batch]:
        for start, length in recording.extents:
            self._spool.seek(start)
            yield Batch(*msgpack.unpackb(self._spool.read(length)))

    def close(self) -> None:
        self._spool.close()

    def _reader(self, path: Path) -> Reader:
        def on_file(name: str) -> None:
            self._current_file = Transcript(name)

        return Reader(
            source_name(path),
            self._options,
            self._report,
            live=is_live(path),
            selection=self._selection,
            on_file=on_file,
            choose=lambda names: _only_transcripts(names, self._report),
        )

    def _keep(self, batch: Batch, live: bool) -> None:
        if isinstance(batch, Speech) and self._on_speech:
            self._on_speech(batch)
        transcript = batch.transcript if isinstance(batch, Speech) else self._current_file
        if transcript not in self.recordings:
            self.recordings[transcript] = Recording(transcript, live)
        if not batch:
            return
        recording = self.recordings[transcript]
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


@dataclass
class _Readers:
    readers: dict[Timeline, Reader]

    def feed(self, data: bytes) -> Iterator[tuple[Timeline, Batch]]:
        return ((own, batch) for own, reader in self.readers.items() for batch in reader.feed(data))

    def close(self) -> Iterator[tuple[Timeline, Batch]]:
        return ((own, batch) for own, reader in self.readers.items() for batch in reader.close())


def by_child(recordings: Sequence[Recording]) -> dict[str, list[Recording]]:
    """A transcript that names no child belongs to the only one who is named, or to its folder."""
    transcripts = [each.transcript for each in recordings]
    ids: defaultdict[str, set[str]] = defaultdict(set)
    for transcript in transcripts:
        if transcript.child:
            ids[transcript.child].update(filter(None, [transcript.child_id]))
    children: dict[str, list[Recording]] = {}
    for recording, transcript in zip(recordings, transcripts, strict=True):
        name, own_id = transcript.child, transcript.child_id
        if not name and len(ids) == 1:
            name = next(iter(ids))
        elif not name and transcript.age is not None:
            name = own_id if own_id.isdecimal() else PurePath(transcript.name).parent.name
        if own_id and len(ids.get(name, ())) > 1:
            name = f"{name} ({own_id})"
        children.setdefault(name, []).append(recording)
    if not ids and len(children) == 2 and "" in children:
        return {max(children): list(recordings)}
    return dict(sorted(children.items()))


def _age(recording: Recording) -> float:
    age = recording.transcript.age
    return math.inf if age is None else age


def _some(names: list[str]) -> str:
    return names[0] + (f" and {len(names) - 1:,} more" if len(names) > 1 else "")
