"""The tiers of a recording: the chosen ones' utterances, in the order in which they were spoken.

Files list annotations tier by tier, and ELAN's refer to each other in any order. They wait in a
temporary SQLite database, so that memory does not grow with the file.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import groupby, islice
from typing import NamedTuple

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source, one_line
from learner.corpus.formats.content import has_single_words
from learner.corpus.formats.non_speech import NonSpeech, is_in_brackets
from learner.corpus.formats.tier_choice import Tier
from learner.corpus.formats.tiers import Tiers
from learner.errors import InputError

_UTTERANCES_AT_ONCE = 200
_MAX_DEPTH = 20
_TABLES = """
    CREATE TABLE slots (id PRIMARY KEY, time) WITHOUT ROWID;
    CREATE TABLE annotations (tier, text, start, end, id, parent, previous, recording);
    CREATE TABLE pieces (recording, start, tier, whole, place, id, previous, text);
"""
_INDEXES = """
    CREATE INDEX by_id ON annotations (id);
    CREATE INDEX by_time ON annotations (tier, start);
"""


class Annotation(NamedTuple):
    """It has times of its own, or the id of its `parent` and of the `previous` one under that."""

    tier: str
    text: str
    start: float | None = None
    end: float | None = None
    id: str | None = None
    parent: str | None = None
    previous: str | None = None


class TimedTiers:
    """`subdividing` names the tiers whose annotations are parts of their parents'."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._tiers = Tiers(source)
        self._non_speech = NonSpeech(source)
        self._recording = 0
        self._last_start: dict[str, float] = {}
        self.subdividing: set[str] = set()
        self.tier, self.known = self._tiers.tier, self._tiers.known
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.executescript(_TABLES)

    def add_slot(self, name: str, time: float) -> None:
        self._write("INSERT OR REPLACE INTO slots VALUES (?, ?)", name, time)

    def time_of(self, slot: str | None) -> float | None:
        found = self._database.execute("SELECT time FROM slots WHERE id = ?", [slot]).fetchone()
        return float(found[0]) if found else None

    def add(self, annotation: Annotation) -> None:
        name, text, start, end, *links = annotation
        if start is None and annotation.parent is None:
            # A boundary that was never aligned lies somewhere after the last one that was.
            start = self._last_start.get(name, 0.0)
        if start is not None:
            self._last_start[name] = start
        tier = self.tier(name)
        if text := text and self._non_speech.watch(name, text):
            tier.note(text, start, end)
        if text or annotation.id:
            row = name, text, start, end, *links, self._recording
            self._write("INSERT INTO annotations VALUES (?, ?, ?, ?, ?, ?, ?, ?)", *row)

    def add_text(self, tier: str, text: str, start: float, end: float) -> None:
        self.add(Annotation(tier, text, start, end))

    def next_recording(self) -> None:
        """For files that are joined end to end."""
        self._recording += 1

    def close(self) -> Iterator[Batch]:
        with closing(self._database), self._room():
            yield from self._tiers.close()
            taken = [tier for tier in self.known.values() if self._tiers.takes(tier.name)]
            if any(tier.parent for tier in taken):
                self._database.executescript(_INDEXES)
            for number, tier in enumerate(taken):
                self._database.executemany(
                    "INSERT INTO pieces VALUES (?, ?, ?, ?, ?, ?, ?, ?)", self._pieces(tier, number)
                )
            utterances = self._utterances()
            if self._non_speech.has_chat_codes([tier.name for tier in taken]):
                utterances = map(self._non_speech.as_chat, utterances)
            while some := list(islice(utterances, _UTTERANCES_AT_ONCE)):
                yield self._source.split_fields(some)
            self._non_speech.close()

    def _pieces(self, tier: Tier, number: int) -> Iterator[tuple[object, ...]]:
        """Each text with its utterance's start and number, and its own place in that utterance."""
        is_joined = has_single_words(tier.sample)
        keeps_brackets = is_in_brackets(tier.sample)
        rows = "SELECT rowid, * FROM annotations WHERE tier = ? AND text != '' ORDER BY rowid"
        for row, *fields, recording in self._database.execute(rows, [tier.name]):
            own = Annotation(*fields)
            text = own.text if keeps_brackets else self._non_speech.without_labels(own.text)
            line = [(row, own)]
            while tier.parent and len(line) < _MAX_DEPTH and (above := self._above(line[-1][1])):
                line.append(above)
            parts = (n for n, (_, one) in enumerate(line[:-1]) if one.tier in self.subdividing)
            part = next(parts, None) if is_joined else None
            whole = 0 if part is None else part + 1
            start = next((one.start for _, one in line[whole:] if one.start is not None), 0.0)
            # The text of a label is kept as an empty piece, since the next word may refer to it.
            word = line[part or 0][1]
            yield recording, start, number, line[whole][0], word.start, word.id, word.previous, text

    def _above(self, annotation: Annotation) -> tuple[int, Annotation] | None:
        found = None
        if annotation.parent:
            query = "SELECT rowid, * FROM annotations WHERE id = ?"
            found = self._database.execute(query, [annotation.parent]).fetchone()
        elif parent := self.known[annotation.tier].parent:
            query = "SELECT rowid, * FROM annotations WHERE tier = ? AND start <= ?"
            query += " ORDER BY start DESC LIMIT 1"
            found = self._database.execute(query, [parent, annotation.start]).fetchone()
        return (found[0], Annotation(*found[1:-1])) if found else None

    def _utterances(self) -> Iterator[str]:
        rows = self._database.execute(
            "SELECT tier, whole, id, previous, text FROM pieces"
            " ORDER BY recording, start, tier, whole, place, rowid"
        )
        for _, group in groupby(rows, lambda row: row[:2]):
            texts = _in_order([row[2:] for row in group])
            if text := " ".join(filter(None, texts)):
                yield one_line(text, self._source.options.letters)

    def _write(self, statement: str, *values: object) -> None:
        try:
            self._database.execute(statement, values)
        except sqlite3.Error:
            with self._room():
                raise

    @contextmanager
    def _room(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            name = self._source.name
            raise InputError(f"{name}: no room in the temporary folder ({error})") from error


def _in_order(words: list[tuple[str | None, str | None, str]]) -> list[str]:
    """Each word names the one before it; the file need not list them in that order."""
    ids = {own for own, _, _ in words}
    following = {before: n for n, (_, before, _) in enumerate(words) if before and before in ids}
    order: dict[int, None] = {}
    heads = [n for n, (_, before, _) in enumerate(words) if before not in following]
    for head in [*heads, *range(len(words))]:
        at: int | None = head
        while at is not None and at not in order:
            order[at] = None
            at = following.get(words[at][0] or "")
    return [words[n][2] for n in order]
