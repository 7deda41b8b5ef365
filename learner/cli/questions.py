"""`teach` on a terminal: one word at a time, each chosen in the light of the answers so far."""

from __future__ import annotations

from contextlib import suppress

from learner.cli.lessons import changes, counted
from learner.errors import InputError
from learner.grammar.hypothesis import Cuts, cut_word
from learner.morphology.lessons import doubt_about, read_lesson
from learner.morphology.surface import boundaries_alone
from learner.state.lessons import TeachingSession
from learner.store.annotations import Lesson, Parses

_SKIP, _UNDO, _STOP = "?", "<", "."
_HELP = f"""\
Enter accepts the guess. Or type the word with a space or a hyphen at each boundary.
{_SKIP} skips the word, {_UNDO} undoes the last answer, and {_STOP} or Ctrl-D ends. \
Each answer is saved at once."""


def question(teaching: TeachingSession) -> None:
    # Where there is one, it lets an answer be edited.
    with suppress(ImportError):
        import readline  # noqa: F401
    teaching.prepare()
    print(_HELP)
    session = _Session(teaching)
    try:
        while session.ask():
            pass
    except (EOFError, KeyboardInterrupt) as stop:
        print()
        # It may have come in the middle of a change, which a snapshot must not hold.
        if isinstance(stop, KeyboardInterrupt) and not session.is_waiting:
            raise
    print(f"Taught {counted(len(session.taught))}.")


class _Session:
    def __init__(self, teaching: TeachingSession) -> None:
        self.taught: list[tuple[str, Cuts]] = []
        self.is_waiting = False
        self._teaching = teaching
        self._learner = teaching.learner
        self._skipped: set[str] = set()
        self._next: tuple[str, Cuts] | None = None

    def ask(self) -> bool:
        """Whether to go on."""
        asked = self._next = self._next or self._choose()
        if asked is None:
            print("No word is left to ask about.")
            return False
        word, guess = asked
        self.is_waiting = True
        answer = input(f"{word} [{' '.join(cut_word(word, guess))}]: ").strip()
        self.is_waiting = False
        if answer == _SKIP:
            self._skipped.add(word)
            self._next = None
        elif answer == _UNDO:
            self._undo()
        elif answer != _STOP:
            self._take(word, guess, answer)
        return answer != _STOP

    def _choose(self) -> tuple[str, Cuts] | None:
        among = None
        if self._skipped:
            among = [word for word in self._learner.model.store.words if word not in self._skipped]
        return next(iter(self._learner.doubts(1, among)), None)

    def _take(self, word: str, guess: Cuts, answer: str) -> None:
        try:
            parses: Parses = (boundaries_alone(word, guess),)
            if answer:
                analysis, _, glosses = answer.partition("\t")
                parses = read_lesson(word, analysis, glosses, self._learner.settings.spelling)[1]
        except InputError as error:
            print(f"  {error}")
            return
        changed = self._teaching.teach(Lesson({word: parses}))
        if doubt := doubt_about(word, parses):
            print(f"  {doubt}")
        self.taught.append((word, guess))
        self._next = None
        if changed.keys() - {word}:
            print(f"  {changes(self._learner.model.store, changed, [word])}")

    def _undo(self) -> None:
        if not self.taught:
            print("  Nothing to undo.")
            return
        self._next = self.taught.pop()
        self._teaching.teach(Lesson({self._next[0]: None}))
