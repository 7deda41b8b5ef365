"""An interlinear file: its sentences, a report on them, and its bytes with analyses filled in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from learner.interlinear import conversion, files
from learner.interlinear.detection import XML_FORMATS, detect, source_class
from learner.interlinear.filling import Filler
from learner.interlinear.formats.table import Table
from learner.interlinear.options import ROLES, InterlinearOptions, Role
from learner.interlinear.records import (
    Record,
    Source,
    Word,
    has_letters,
)
from learner.interlinear.tokens import TokenReader
from learner.types import Sentence

_PROBLEMS_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Problem:
    """A sentence whose lines do not agree. Its sound words are read all the same."""

    sentence: int
    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


def read_document(path: Path | str, options: InterlinearOptions | None = None) -> Document:
    return Document(files.read_bytes(Path(path)), str(path), options)


class Document:
    """It never changes. `format` is `text` for a file that is none of the interlinear formats."""

    def __init__(self, data: bytes, name: str, options: InterlinearOptions | None = None) -> None:
        self.name = name
        self._options = options = options or InterlinearOptions()
        unpacked, self._sheet = files.unpacked(data, name, options)
        self._workbook = b"" if self._sheet is None else data
        self._text, self._encoding = files.decoded(unpacked, name, options.encoding)
        named = "cldf" if options.format == "csv" else options.format
        self.format = detect(self._text, name, options.tiers) if named == "auto" else named
        self._source = self._parsed(options)
        self.heading = self._source.heading
        self._reader = TokenReader(self._source, has_stray_bytes=bool(self._encoding.damaged_line))

    def _parsed(self, options: InterlinearOptions) -> Source:
        return source_class(self.format)(self._text, self.name, options)

    @property
    def is_writable(self) -> bool:
        """Whether analyses can be written into it and read again."""
        is_xlsx = b"xl/workbook.xml" in self._workbook
        return self.format != "text" and (self._sheet is None or is_xlsx)

    @property
    def tiers(self) -> dict[Role, str]:
        """The tier, marker or column that was taken for each role."""
        return {role: self._source.tiers[role] for role in ROLES if role in self._source.tiers}

    @property
    def about(self) -> dict[str, str]:
        """What a state keeps beside the sentences."""
        about = {"title": self.heading.title, "language": self.heading.language}
        about.update(self.tiers.items() if self.format == "toolbox" else ())
        return about

    @cached_property
    def sentences(self) -> tuple[Sentence, ...]:
        """A token's word is as the text has it, with any punctuation that touches it."""
        return tuple(
            Sentence(
                tuple(map(self._reader.token, record.tokens)),
                files.legible(record.translation) or None,
                files.legible(record.reference) or None,
            )
            for record in self._source.records
        )

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        found = []
        for number, record in enumerate(self._source.records):
            own = (
                self._reader.parse(word)
                for word in record.words
                if word.is_analysed and not word.guess
            )
            if message := record.problem or next((p for p in own if isinstance(p, str)), ""):
                place = record.place + f" ({record.reference[:40]})" * bool(record.reference)
                found.append(Problem(number, place, message))
        return tuple(found)

    def report(self) -> list[str]:
        """What was read, and what was not, as sentences for the user."""
        words = [w for r in self._source.records for w in r.tokens if has_letters(w.text)]
        approved = sum(token.approved for each in self.sentences for token in each.tokens)
        tiers = ", ".join(f"{role}={tier}" for role, tier in self.tiers.items())
        said = [
            f"{self.name} is read as {self.format}: {_counted(len(self.sentences), 'sentence')} "
            f"and {_counted(len(words), 'word')}, {approved:,} of them analysed by a person."
        ]
        if tiers:
            said.append(f"The tiers are {tiers}; --tiers chooses others.")
        said += self._source.remarks
        if line := self._encoding.damaged_line:
            said.append(
                f"Line {line} has a byte that is not UTF-8. Such bytes stay in the file, "
                "and no word that has one is learned."
            )
        if not self._options.accept_guesses and (guesses := sum(bool(w.guess) for w in words)):
            said.append(
                f"The analysis of {_counted(guesses, 'word')} is marked as a guess, and is not "
                "learned from; once you have checked the guesses, add --accept-guesses."
            )
        if whole := sum(bool(word.gloss) and not word.items for word in words):
            said.append(
                f"No morphemes stand beside the gloss of {_counted(whole, 'word')}, "
                "so nothing is learned from it."
            )
        if problems := self.problems:
            more = f", of which these are the first {_PROBLEMS_SHOWN}"
            said.append(
                f"The lines do not agree in {_counted(len(problems), 'sentence')}"
                f"{more * (len(problems) > _PROBLEMS_SHOWN)}. The sound words are used."
            )
            said += [f"  {problem}" for problem in problems[:_PROBLEMS_SHOWN]]
        return list(map(files.legible, said))

    def added(self, sentences: Sequence[Sentence], *, to: str | None, refresh: bool) -> list[Word]:
        """The words to which `written` gives a guess."""
        records = self._filled(sentences, refresh, self._other_format(to))
        return [
            new
            for before, after in zip(self._source.records, records, strict=True)
            for old, new in zip(before.words, after.words, strict=True)
            if new.guess and new.items != old.items
        ]

    def _other_format(self, to: str | None) -> str | None:
        return None if to == self.format and self._sheet is None else to

    def _filled(self, sentences: Sequence[Sentence], refresh: bool, to: str | None) -> list[Record]:
        filler = Filler(self._source, self._reader)
        return [
            replace(record, words=filler.merged(record, old, new, refresh, to is not None))
            for record, old, new in zip(
                self._source.records, self.sentences, sentences, strict=True
            )
        ]

    def written(
        self,
        sentences: Sequence[Sentence],
        *,
        to: str | None = None,
        refresh: bool = False,
        markers: Mapping[Role, str] | None = None,
    ) -> bytes:
        """The file with these sentences' analyses, which are token for token those of `sentences`.

        A guess is added only where something is missing, or with `refresh` in place of a guess.
        An approved token replaces what the file has. `to` names another format.
        `markers` are used for the lines that a Toolbox file lacks.
        """
        if to == "json":
            return conversion.json_lines(sentences).encode(errors="replace")
        to = self._other_format(to)
        records = self._filled(sentences, refresh, to)
        if to:
            heading = replace(self.heading, title=self.heading.title or Path(self.name).stem)
            return files.legible(
                conversion.converted(records, heading, to, self._reader.restyled)
            ).encode()
        pairs = enumerate(zip(self._source.records, records, strict=True))
        changed = {number: new.words for number, (old, new) in pairs if old.words != new.words}
        if not changed and self.format != "text":
            return self._workbook or self._encoding.encode(self._text, self.name)
        # The edits are made in a copy, so its items have to stand in for ours.
        source = self._parsed(replace(self._options, usual_tiers=markers or {}))
        for number, words in changed.items():
            source.update(
                number, _moved(words, self._source.records[number], source.records[number])
            )
        if self._sheet is not None and isinstance(source, Table):
            from learner.interlinear.workbooks import with_cells

            return with_cells(self._workbook, self.name, self._sheet, source.changes)
        return self._encoding.encode(source.text(), self.name, is_xml=self.format in XML_FORMATS)


def _moved(words: list[Word], record: Record, copy: Record) -> list[Word]:
    old, new = (
        [item.origin for word in own.words for item in word.items] for own in (record, copy)
    )
    origins = dict(zip(old, new, strict=True))
    return [
        replace(word, items=tuple(replace(i, origin=origins.get(i.origin)) for i in word.items))
        for word in words
    ]


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
