"""The library's way to keep a learner, in the state folders that the command uses."""

import os
import warnings
from contextlib import closing, suppress
from pathlib import Path

from learner.engine import Learner
from learner.errors import StateError
from learner.settings import resumed
from learner.state.folder import list_folder
from learner.state.journaled import JournaledState
from learner.state.ledger import Ledger
from learner.state.recovery import read_folder, recover
from learner.state.tables_file import save_tables
from learner.state.writer import Writer

# A learner that is loaded, copied and saved again still knows which files it has learned.
_LEDGER = "_ledger"
# It also knows what each folder held when it was last loaded from there or saved to there.
_STAMPS = "_stamps"
_TAIL_BYTES = 16


def save(learner: Learner, folder: Path | str, *, overwrite: bool = False) -> None:
    """Make this learner the folder's state, in place of any that it held.

    If the folder has changed since this learner was loaded from it or saved to it, that is a
    StateError, unless `overwrite` is set.
    """
    stamps, place = vars(learner).get(_STAMPS, {}), os.path.realpath(folder)
    ledger = vars(learner).get(_LEDGER)
    content = JournaledState(learner, ledger and Ledger.from_state(ledger)).capture()
    with closing(Writer(Path(folder))) as writer:
        # Reading first refuses a foreign file or a newer format.
        if earlier := recover(writer.folder, lambda message: None):
            if not overwrite and place in stamps and stamps[place] != _stamp(writer.folder):
                raise StateError(
                    f"{folder} has changed since this learner was loaded or saved; saving would "
                    "erase what it has learned or been taught since. Load it again, save to "
                    "another folder, or pass overwrite=True"
                )
            writer.continue_from(earlier.number, earlier.damaged)
        try:
            writer.begin_snapshot(content, is_journaled=False)()
            save_tables(writer.folder, learner.model)
        finally:
            vars(learner)[_STAMPS] = stamps | {place: _stamp(writer.folder)}


def load(folder: Path | str) -> Learner:
    """Return all that a state folder has learned. It works while a daemon writes to the folder."""
    # Taken first, so that what a daemon adds meanwhile counts as a change.
    stamp = _stamp(Path(folder))
    journaled = read_folder(Path(folder), lambda message: warnings.warn(message, stacklevel=2))
    learner = journaled.learner
    if (settings := resumed(learner.settings)) != learner.settings:
        learner = Learner.from_state(learner.to_state(), settings)
        learner.reconsider()
    vars(learner)[_LEDGER] = journaled.ledger.to_state()
    vars(learner)[_STAMPS] = {os.path.realpath(folder): stamp}
    return learner


def _stamp(folder: Path) -> str:
    """Journals only grow, and a snapshot ends in its checksum."""
    listing, parts = list_folder(folder), []
    for path in [*listing.snapshots.values(), *listing.journals.values()]:
        with suppress(OSError), path.open("rb") as file:
            size = file.seek(0, os.SEEK_END)
            file.seek(max(0, size - _TAIL_BYTES))
            parts.append(f"{path.name} {size} {file.read(_TAIL_BYTES).hex()}")
    return " ".join(parts)
