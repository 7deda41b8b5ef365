"""Teaches a state folder that no daemon holds."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from learner.engine import Learner
from learner.errors import StateError
from learner.events import Merged
from learner.model import RESCORING
from learner.settings import Settings
from learner.state.folder import list_folder
from learner.state.journal import Record
from learner.state.journaled import JournaledState
from learner.state.lock import StateInUseError
from learner.state.recovery import Recovered, Resettle, Warn, no_grammar, recover
from learner.state.tables_file import save_tables
from learner.state.writer import Writer
from learner.store.annotations import Lesson

# So few words change little beyond their relatives, and are not worth a pass over a large lexicon.
_MOST_UNSPREAD = 5


class TeachingSession:
    """A lesson is on the disk when `teach` returns."""

    def __init__(self, recovered: Recovered, writer: Writer, warn: Warn) -> None:
        self._warn = warn
        self.learner = recovered.journaled.learner
        self._recovered = recovered
        self._journaled = recovered.journaled
        self._writer = writer
        self._has_news = False
        deque(recovered.catch_up(), maxlen=0)

    def prepare(self) -> None:
        """Run the round that is owed, so that guesses are good and changes are the lessons' own."""
        if not self._recovered.is_current:
            self._save(is_journaled=self._recovered.is_alike)
            self._recovered.is_current = True
        self._finish()

    def teach(self, lesson: Lesson) -> dict[str, bytes]:
        model = self.learner.after(lesson)
        self._append(Record(lesson=lesson))
        changed = self.learner.take_lesson(lesson, model)
        self._writer.sync()
        return changed

    def conclude(self) -> None:
        if self._has_news:
            self._finish()
            self._save(is_journaled=True)
            save_tables(self._writer.folder, self.learner.model)

    def _finish(self) -> None:
        may_wait = (
            0 < self.learner.model.unspread <= _MOST_UNSPREAD and not self.learner.has_new_words
        )
        if not (self.learner.finished or may_wait):
            record = Record(finished=True, keeps_command_open=True)
            for event in self._journaled.take_in(record):
                for result in event.results if isinstance(event, Merged) else ():
                    if result.notice and result.task == RESCORING:
                        self._warn(result.notice)
            self._append(record)

    def _append(self, record: Record) -> None:
        self._writer.append(record)
        self._has_news = True

    def _save(self, *, is_journaled: bool) -> None:
        self._writer.sync()
        self._writer.begin_snapshot(self._journaled.capture(), is_journaled=is_journaled)()


@contextmanager
def open_teaching(
    folder: Path, warn: Warn, resettle: Resettle, first: Settings | None = None
) -> Iterator[TeachingSession]:
    """With `first` settings, a folder that holds no state yet is given one."""
    if not (first or list_folder(folder).snapshots):
        raise no_grammar(folder)
    try:
        writer = Writer(folder)
    except StateInUseError as error:
        raise StateError(f"{folder} is in use by {error.holder}; {_way_in(error)}") from None
    with closing(writer):
        if (recovered := recover(folder, warn, resettle)) is None:
            if first is None:
                raise no_grammar(folder)
            recovered = Recovered(JournaledState(Learner.of(first)))
        writer.continue_from(recovered.number, recovered.damaged)
        teaching = TeachingSession(recovered, writer, warn)
        yield teaching
        teaching.conclude()


def _way_in(error: StateInUseError) -> str:
    if error.is_teachable:
        return f"teach it on its page, {error.url}/, or post to {error.url}/api/teach"
    serves = f"it serves {error.url}/ read-only: " if error.url else ""
    return (
        f"{serves}stop it and teach then, or start it again with --listen PORT --allow-teaching "
        "and teach on its page"
    )


def only_pinned(learner: Learner) -> str:
    """What to say where lessons do not carry over."""
    return (
        f"under the profile {learner.settings.profile!r} an annotation holds for its own word "
        "alone; with --profile default it would carry over to other words"
    )
