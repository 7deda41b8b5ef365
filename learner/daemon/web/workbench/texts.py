"""One open file: what it holds, with the corrections that have been made since it was saved."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from learner.arrays import State
from learner.daemon.web.revisions import digest
from learner.daemon.web.workbench.draft import Correction, Draft
from learner.errors import InputError
from learner.interlinear.document import Document
from learner.interlinear.files import text_name, write_atomically
from learner.interlinear.options import Role
from learner.interlinear.records import has_letters
from learner.types import Sentence, Token

# The numbers of a sentence and of a token in it.
Place = tuple[int, int]


class OpenText:
    """Its methods read and write files, so the daemon calls them in a thread, one at a time."""

    document: Document
    # With the approved analyses alone.
    sentences: list[Sentence]
    problems: dict[int, str]
    unchecked: set[int]
    _saved: list[Sentence]
    _keys: list[str]
    _unsaved: set[Place]

    def __init__(
        self,
        path: Path,
        first: Document,
        read: Callable[[], Document],
        folder: Path,
        markers: Mapping[Role, str],
    ) -> None:
        self.path, self.name = path, text_name(path)
        self._read = read
        self._markers = markers
        self._draft = Draft(folder, self.name)
        self._stamp = self._stamp_now()
        # What the page should say about the file.
        self.notices: dict[str, str] = {}
        self._open(first)

    def _open(self, document: Document) -> None:
        sentences = [
            replace(s, tokens=tuple(t if t.approved else _bare(t) for t in s.tokens))
            for s in document.sentences
        ]
        keys, saved = _keys(sentences), list(sentences)
        numbers = {key: number for number, key in enumerate(keys)}
        unsaved: dict[Place, Correction] = {}
        unplaced = []
        for own in self._draft.read():
            number = numbers.get(own.sentence, -1)
            tokens = saved[number].tokens[own.position :] if number >= 0 else ()
            if tokens and revision_of(own.token) == own.replaces:
                continue
            if tokens and _gist(tokens[0]) == _gist(own.token):
                continue
            if tokens and revision_of(tokens[0]) == own.replaces:
                unsaved[number, own.position] = own
                sentences[number] = _with(sentences[number], own.position, own.token)
            elif own.token.parse:
                unplaced.append(own)
        if unplaced:
            self._draft.set_aside(self.name, unplaced)
            self.notices["unplaced"] = (
                f"{len(unplaced):,} of your corrections did not fit the file as it is now. "
                f"They are listed in {self._draft.unplaced_path}."
            )
        self._draft.replace(list(unsaved.values()))
        problems = {problem.sentence: problem.message for problem in document.problems}
        unchecked = {number for number, own in enumerate(sentences) if is_unchecked(own)}
        # In one step, since the daemon reads these meanwhile.
        vars(self).update(
            document=document,
            sentences=sentences,
            problems=problems,
            unchecked=unchecked,
            _saved=saved,
            _keys=keys,
            _unsaved=set(unsaved),
        )

    @property
    def unsaved(self) -> int:
        return len(self._unsaved)

    @property
    def has_changed(self) -> bool:
        """Whether another program has written the file since it was read."""
        return self._stamp != self._stamp_now()

    def _stamp_now(self) -> tuple[int, int] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size

    def reopen(self) -> None:
        self._stamp = self._stamp_now()
        self.notices.pop("unreadable", None)
        try:
            self._open(self._read())
        except InputError as error:
            self.notices["unreadable"] = f"The file has changed, and cannot be read: {error}"

    def revision(self, place: Place, token: Token) -> str:
        return digest(self._keys[place[0]], revision_of(token))

    def saved_token(self, place: Place) -> Token:
        return self._saved[place[0]].tokens[place[1]]

    def correct(self, tokens: Mapping[Place, Token]) -> None:
        self._draft.add(
            [
                Correction(
                    self._keys[place[0]], place[1], revision_of(self.saved_token(place)), own
                )
                for place, own in tokens.items()
            ]
        )
        unsaved, unchecked = self._unsaved - tokens.keys(), set(self.unchecked)
        for (number, position), token in tokens.items():
            self.sentences[number] = _with(self.sentences[number], position, token)
            (unchecked.add if is_unchecked(self.sentences[number]) else unchecked.discard)(number)
            if revision_of(token) != revision_of(self.saved_token((number, position))):
                unsaved.add((number, position))
        self._unsaved, self.unchecked = unsaved, unchecked

    def written(self) -> bytes:
        """The file with the corrections and no guess. One that cannot hold them becomes Toolbox."""
        sentences = list(self.document.sentences)
        for number, position in self._unsaved:
            token = self.sentences[number].tokens[position]
            sentences[number] = _with(sentences[number], position, token)
        to = None if self.document.is_writable else "toolbox"
        return self.document.written(sentences, to=to, markers=self._markers)

    def save(self) -> None:
        if self.has_changed:
            self.reopen()
        if "unreadable" in self.notices:
            raise InputError(f"{self.notices['unreadable']}. Download has your corrections.")
        if not self.document.is_writable:
            raise InputError(f"{self.path.name} has no place for analyses; use Download")
        if self._unsaved:
            write_atomically(self.path, self.written())
            self.reopen()


def summary(text: OpenText) -> State:
    return {
        "name": Path(text.name).name,
        "sentences": len(text.sentences),
        "finished": len(text.sentences) - len(text.unchecked),
        "first_open": min(text.unchecked, default=None),
        "unsaved": text.unsaved,
        "is_writable": text.document.is_writable,
        "notices": list(text.notices.values()),
    }


def revision_of(token: Token) -> str:
    parse = token.parse
    return digest(token.word, parse and (str(parse), parse.gloss), token.part_of_speech)


def is_word(token: Token) -> bool:
    return bool(token.parse) or has_letters(token.word)


def is_unchecked(sentence: Sentence) -> bool:
    return any(is_word(token) and not token.approved for token in sentence.tokens)


def _bare(token: Token) -> Token:
    return Token(token.word, part_of_speech=None if token.parse else token.part_of_speech)


def _with(sentence: Sentence, position: int, token: Token) -> Sentence:
    tokens = sentence.tokens
    return replace(sentence, tokens=(*tokens[:position], token, *tokens[position + 1 :]))


def _keys(sentences: list[Sentence]) -> list[str]:
    seen: Counter[str] = Counter()
    keys = []
    for sentence in sentences:
        seen[text := " ".join(token.word for token in sentence.tokens)] += 1
        keys.append(f"{text} ({seen[text]})")
    return keys


def _gist(token: Token) -> list[str]:
    """What a format keeps of an analysis, which may not be its spaces or its kinds of signs."""
    parse = token.parse
    lines = (str(parse or ""), (parse and parse.gloss) or "", token.part_of_speech or "")
    return [re.sub(r"[\s._=~-]+", "-", line) for line in lines]
