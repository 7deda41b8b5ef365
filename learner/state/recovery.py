"""Reads a state folder: the newest sound snapshot, then the journal. Nothing is written."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from learner.arrays import State
from learner.corpus.batch import Batch
from learner.corpus.words import casing
from learner.errors import PluginError, SettingsError, StateError
from learner.settings import Settings
from learner.state.codec import MALFORMED
from learner.state.folder import Listing, list_folder
from learner.state.journal import Record, read_records
from learner.state.ledger import Ledger
from learner.state.shapes import check_content
from learner.state.snapshot import read_snapshot
from learner.stream import Event, Stream

Warn = Callable[[str], None]
# From a state's own settings to the ones to go on with.
Resettle = Callable[[Settings], Settings]

_ATTEMPTS = 10


@dataclass
class Recovered:
    """A stream as a snapshot held it, and what it has still to take in."""

    stream: Stream
    ledger: Ledger = field(default_factory=Ledger)
    backlog: Iterator[Record] = field(default_factory=lambda: iter(()))
    # The snapshot that was used, if any, and the files found to be damaged.
    number: int | None = None
    damaged: set[Path] = field(default_factory=set)
    # Whether the snapshot holds all there is, under the settings now in force.
    is_current: bool = False

    def catch_up(self) -> Iterator[Event]:
        for record in self.backlog:
            if record.progress:
                self.ledger.note(record.progress)
            if record.batch:
                yield from self.stream.feed(record.batch)
            if record.finished:
                yield from self.stream.finish()
                self.ledger.end_command()


def capture(stream: Stream, ledger: Ledger, unlearned: Batch) -> State:
    """A snapshot's content. `unlearned` is the part of the last record that is not yet taken in."""
    return {
        "settings": stream.settings.to_state(),
        "stream": stream.to_state(),
        "ledger": ledger.to_state(),
        "unlearned": Record(unlearned).to_state(),
    }


def read_stream(folder: Path, warn: Warn) -> Stream:
    return read_folder(folder, warn).stream


def read_folder(folder: Path, warn: Warn) -> Recovered:
    """Everything that a writer has learned or is about to, whether it is running or was killed."""
    recovered = recover(folder, warn)
    if recovered is None:
        raise StateError(f"{folder} holds no grammar; make one with: learn --state {folder}")
    try:
        deque(recovered.catch_up(), maxlen=0)
    except PluginError as error:
        warn(f"the end of the journal in {folder} is not learned yet: {error}")
    except MALFORMED as error:
        raise StateError(f"the journal in {folder} cannot be learned ({error!r:.100})") from error
    return recovered


def recover(folder: Path, warn: Warn, resettle: Resettle | None = None) -> Recovered | None:
    """None if the folder is missing or new."""
    for _ in range(_ATTEMPTS):
        listing = list_folder(folder)
        if not (listing.snapshots or listing.journals):
            return None
        try:
            return _recover(folder, listing, warn, resettle)
        except FileNotFoundError as error:
            # A running writer has replaced the file since the folder was listed.
            failure: OSError = error
        except OSError as error:
            failure = error
            break
    raise StateError(f"cannot read {failure.filename or folder}: {failure.strerror}")


def _recover(folder: Path, listing: Listing, warn: Warn, resettle: Resettle | None) -> Recovered:
    faults: dict[Path, str] = {}
    for number, path in reversed(listing.snapshots.items()):
        try:
            content = read_snapshot(path)
        except MALFORMED as error:
            faults[path] = f"{path} cannot be used: {error}"
            continue
        journals = {p: p.read_bytes() for n, p in listing.journals.items() if n >= number}
        try:
            recovered, unlearned = _open(folder, content, resettle)
        except MALFORMED as error:
            faults[path] = f"{path} cannot be used: its content is malformed ({error!r:.100})"
            continue
        for fault in faults.values():
            warn(f"{fault}; falling back to {path.name} and its journal")
        recovered.number = number
        recovered.damaged.update(faults)
        recovered.is_current &= not (faults or unlearned.batch or any(journals.values()))
        recovered.backlog = _backlog(unlearned, journals, recovered.damaged, warn)
        return recovered
    raise StateError("; ".join(faults.values()) or f"{folder} has a journal but no snapshot")


def _open(folder: Path, content: State, resettle: Resettle | None) -> tuple[Recovered, Record]:
    check_content(content)
    stored = Settings.from_state(content["settings"])
    settings = resettle(stored) if resettle else stored
    if casing(settings.language) != casing(stored.language):
        learned = f"--language {stored.language}" if stored.language else "no --language"
        raise SettingsError(
            f"{folder} was learned with {learned}, and --language {settings.language} would "
            "change what a word is (the lower case of I); use another state folder"
        )
    stream = Stream.from_state(content["stream"], settings)
    if replace(settings, snapshot_seconds=stored.snapshot_seconds) != stored:
        stream.reconsider()
    ledger = Ledger.from_state(content["ledger"])
    unlearned = Record.from_state(content["unlearned"])
    return Recovered(stream, ledger, is_current=settings == stored), unlearned


def _backlog(
    unlearned: Record, journals: dict[Path, bytes], damaged: set[Path], warn: Warn
) -> Iterator[Record]:
    yield unlearned
    for path in list(journals):

        def on_damage(path: Path = path) -> None:
            damaged.add(path)
            warn(f"{path} is damaged; the utterances in the damaged part are lost")

        yield from read_records(journals.pop(path), on_damage)
