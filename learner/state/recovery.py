"""Reads a state folder: the newest sound snapshot, then the journal. Nothing is written."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from learner.arrays import State
from learner.corpus.spelling import casing, change_of_spelling
from learner.engine import Learner
from learner.errors import PluginError, SettingsError, StateError
from learner.events import Event
from learner.settings import Settings
from learner.state.codec import MALFORMED
from learner.state.folder import Listing, list_folder
from learner.state.journal import Record, read_records
from learner.state.journaled import JournaledState
from learner.state.ledger import Ledger
from learner.state.migrations import upgrade_record
from learner.state.shapes import check_content
from learner.state.snapshot import FORMAT_VERSION, read_snapshot
from learner.state.tables_file import with_saved_tables

Warn = Callable[[str], None]
# From a state's own settings to the ones to go on with.
Resettle = Callable[[Settings], Settings]

_ATTEMPTS = 10


@dataclass
class Recovered:
    """What a snapshot held, and what it has still to take in."""

    journaled: JournaledState
    backlog: Iterator[Record] = field(default_factory=lambda: iter(()))
    # The snapshot that was used, if any, and the files found to be damaged.
    number: int | None = None
    damaged: set[Path] = field(default_factory=set)
    # Whether the snapshot has the present format and the settings now in force.
    is_alike: bool = False
    # Whether it also holds all there is.
    is_current: bool = False

    def catch_up(self) -> Iterator[Event]:
        for record in self.backlog:
            yield from self.journaled.take_in(record)


def read_learner(folder: Path, warn: Warn) -> Learner:
    return read_folder(folder, warn).learner


def read_folder(folder: Path, warn: Warn) -> JournaledState:
    """Everything that a writer has learned or is about to, whether it is running or was killed."""
    recovered = recover(folder, warn)
    if recovered is None:
        raise no_grammar(folder)
    try:
        try:
            deque(chain(recovered.catch_up(), recovered.journaled.learner.settle()), maxlen=0)
        except (PluginError, SettingsError) as error:
            warn(f"the latest words in {folder} are counted, but not analysed yet: {error}")
            recovered.journaled.take_in_without_plugins(recovered.backlog)
    except MALFORMED as error:
        raise StateError(f"the journal in {folder} cannot be learned ({error!r:.100})") from error
    return recovered.journaled


def no_grammar(folder: Path) -> StateError:
    return StateError(f"{folder} holds no grammar; make one with: learn --state {folder}")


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
            content, version = read_snapshot(path)
        except MALFORMED as error:
            faults[path] = f"{path} cannot be used: {error}"
            continue
        journals = {p: p.read_bytes() for n, p in listing.journals.items() if n >= number}
        try:
            recovered, unlearned = _open(folder, content, warn, resettle)
        except MALFORMED as error:
            faults[path] = f"{path} cannot be used: its content is malformed ({error!r:.100})"
            continue
        for fault in faults.values():
            warn(f"{fault}; falling back to {path.name} and its journal")
        if faults and version == 1:
            warn("whatever the library's save() or --cluster had added since then is lost")
        recovered.number = number
        recovered.damaged.update(faults)
        recovered.is_alike &= version == FORMAT_VERSION
        recovered.is_current = recovered.is_alike and not (
            faults or unlearned.batch or any(journals.values()) or len(listing.snapshots) < 2
        )
        recovered.backlog = chain([unlearned], _records(journals, recovered, warn))
        return recovered
    raise StateError("; ".join(faults.values()) or f"{folder} has a journal but no snapshot")


def _open(
    folder: Path, content: State, warn: Warn, resettle: Resettle | None
) -> tuple[Recovered, Record]:
    check_content(content)
    stored = Settings.from_state(content["settings"])
    settings = resettle(stored) if resettle else stored
    if casing(settings.language) != casing(stored.language):
        learned = f"--language {stored.language}" if stored.language else "no --language"
        raise SettingsError(
            f"{folder} was learned with {learned}, and --language {settings.language} would "
            "change what a word is (the lower case of I); use another state folder"
        )
    learner = Learner.from_state(content["stream"], settings)
    learner.model = with_saved_tables(folder, learner.model)
    if replace(settings, snapshot_seconds=stored.snapshot_seconds) != stored:
        learner.reconsider()
        change = change_of_spelling(stored.spelling, settings.spelling)
        if change and learner.model.store.totals.items:
            warn(change)
        _warn_of_lower_caps(content["stream"]["grammar"], stored, settings, warn)
    journaled = JournaledState(learner, Ledger.from_state(content["ledger"]))
    return Recovered(journaled, is_alike=settings == stored), Record.from_state(
        content["unlearned"]
    )


def _warn_of_lower_caps(model: State, stored: Settings, settings: Settings, warn: Warn) -> None:
    words, recorded = len(model["store"]["counts"]), len(model["tape"])
    if settings.max_words < min(words, stored.max_words):
        warn(
            f"max_words={settings.max_words} is below the {words:,} words stored: the rarest, "
            f"{words - settings.max_words:,} or more, are forgotten as soon as more is learned"
        )
    if settings.tape_tokens < recorded:
        warn(
            f"tape_tokens={settings.tape_tokens} drops the oldest "
            f"{recorded - settings.tape_tokens:,} tokens of the history; no count changes"
        )


def _records(journals: dict[Path, bytes], recovered: Recovered, warn: Warn) -> Iterator[Record]:
    ledger, is_damaged = recovered.journaled.ledger, False
    files: dict[int, None] = {}
    for path in list(journals):

        def on_damage(path: Path = path) -> None:
            nonlocal is_damaged
            is_damaged = True
            recovered.damaged.add(path)
            warn(f"{path} is damaged; the utterances and annotations in the damaged part are lost")

        for record in read_records(journals.pop(path), on_damage):
            if record.progress:
                files[record.progress.number] = None
                if is_damaged and not record.progress.words:
                    # It says that a whole archive is learned, which may no longer be so.
                    continue
            yield record if is_damaged else upgrade_record(record, ledger)
    for file in filter(None, map(ledger.get, files if is_damaged else ())):
        if lost := sum(last - first for first, last in ledger.gaps.get(file.number, ())):
            warn(f"{lost:,} words of {file.place} are lost; learn it again to restore just those")
        if file.is_edit and (lineage := ledger.lineage_of(file)) and lineage.has_holes:
            warn(f"utterances of {file.place} are lost; learn it again to restore just those")
        if not file.digest:
            warn(f"the end of {file.place} is not learned; learn it again to go on")
