"""The library's way to keep a learner, in the state folders that the command uses."""

import warnings
from contextlib import closing
from pathlib import Path

from learner.engine import Learner
from learner.settings import resumed
from learner.state.journaled import JournaledState
from learner.state.ledger import Ledger
from learner.state.recovery import read_folder, recover
from learner.state.writer import Writer

# A learner that is loaded, copied and saved again still knows which files it has learned.
_LEDGER = "_ledger"


def save(learner: Learner, folder: Path | str) -> None:
    """Make this learner the folder's state, in place of any that it held."""
    ledger = vars(learner).get(_LEDGER)
    content = JournaledState(learner, ledger and Ledger.from_state(ledger)).capture()
    with closing(Writer(Path(folder))) as writer:
        # Reading first refuses a foreign file or a newer format.
        if earlier := recover(writer.folder, lambda message: None):
            writer.continue_from(earlier.number, earlier.damaged)
        writer.begin_snapshot(content, is_journaled=False)()


def load(folder: Path | str) -> Learner:
    """All that a state folder has learned, even while a daemon writes to it."""
    journaled = read_folder(Path(folder), lambda message: warnings.warn(message, stacklevel=2))
    learner = journaled.learner
    if (settings := resumed(learner.settings)) != learner.settings:
        learner = Learner.from_state(learner.to_state(), settings)
        learner.reconsider()
    vars(learner)[_LEDGER] = journaled.ledger.to_state()
    return learner
