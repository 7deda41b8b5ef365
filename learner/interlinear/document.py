"""An interlinear file: its sentences, a report on them, and its bytes with analyses filled in."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from learner.errors import InputError
from learner.interlinear import files, parses
from learner.interlinear.detection import XML_FORMATS, detect, source_class
from learner.interlinear.options import ROLES, InterlinearOptions, Role
from learner.interlinear.records import SIGNS, Item, Record, Source, Word, has_letters
from learner.types import Parse, Sentence, Token

_PROBLEMS_SHOWN = 5
_PUNCTUATION = ',.;"“”„«»…'
# Some spellings use these for a click and a glottal stop.
_PUNCTUATION_OR_LETTER = "!?"
_BOUNDARY = re.compile(f"(?<=.)[{SIGNS}](?=.)|[<>∅]")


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
        self._text, self._encoding = files.decoded(
            files.unpacked(data, name), name, options.encoding
        )
        named = "cldf" if options.format == "csv" else options.format
        self.format = detect(self._text, name) if named == "auto" else named
        self._source = self._parsed()
        self.heading = self._source.heading
        self._parses: dict[tuple[str, tuple[Item, ...]], Parse | str] = {}

    def _parsed(self) -> Source:
        return source_class(self.format)(self._text, self.name, self._options)

    @property
    def tiers(self) -> dict[Role, str]:
        """The tier, marker or column that was taken for each role."""
        return {role: self._source.tiers[role] for role in ROLES if role in self._source.tiers}

    @cached_property
    def sentences(self) -> tuple[Sentence, ...]:
        """A token's word is as the text has it, with any punctuation that touches it."""
        return tuple(
            Sentence(
                tuple(map(self._token, record.tokens)),
                record.translation or None,
                record.reference or None,
            )
            for record in self._source.records
        )

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        found = []
        for number, record in enumerate(self._source.records):
            own = (
                self._parse(word) for word in record.words if word.is_analysed and not word.guess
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
        return said

    def written(
        self, sentences: Sequence[Sentence], *, to: str | None = None, refresh: bool = False
    ) -> bytes:
        """The file with these sentences' analyses, which are token for token those of `sentences`.

        A guess is added only where something is missing, or with `refresh` in place of a guess.
        An approved token replaces what the file has. `to` names another format.
        """
        records = [
            replace(record, words=self._merged(record, old, new, refresh, to is not None))
            for record, old, new in zip(
                self._source.records, self.sentences, sentences, strict=True
            )
        ]
        source = self._parsed()
        for number, (old_record, record) in enumerate(zip(source.records, records, strict=True)):
            if record.words != old_record.words:
                source.update(number, record.words)
        return self._encoding.encode(source.text(), self.name, is_xml=self.format in XML_FORMATS)

    def _merged(
        self, record: Record, old: Sentence, new: Sentence, refresh: bool, is_copy: bool
    ) -> list[Word]:
        # Lines that disagree cannot be laid out again without a guess at what their writer meant.
        may_fill = is_copy or self._source.has_word_elements or not record.problem
        pairs = zip(old.tokens, new.tokens, strict=True)
        words = []
        for word in record.words:
            if not word.text:
                words.append(self._with_usual_glosses(word) if may_fill else word)
                continue
            was, token = next(pairs)
            if self._options.accept_guesses:
                word = replace(word, guess="")
            if token.parse and token.approved and not _is_same(was, token):
                word = replace(self._analysed(word, token), guess="")
            elif token.parse and may_fill and not (token.approved and _is_same(was, token)):
                word = self._filled(word, token, refresh)
            words.append(word)
        return words

    def _filled(self, word: Word, token: Token, refresh: bool) -> Word:
        if not word.items or (refresh and word.guess == "all"):
            analysed = self._analysed(word, token)
            return replace(analysed, items=parses.unknown_glosses(analysed.items), guess="all")
        if refresh and word.guess:
            word = replace(word, items=tuple(replace(item, gloss="") for item in word.items))
        if all(item.gloss or not has_letters(item.form) for item in word.items):
            return word
        own = self._parse(replace(word, items=tuple(replace(i, gloss="") for i in word.items)))
        for parse in (token.parse, *token.alternatives):
            is_alike = parse and isinstance(own, Parse) and _forms(parse) == _forms(own)
            if parse and is_alike and (items := parses.with_glosses(word.items, parse)):
                break
        else:
            items = parses.unknown_glosses(self._with_usual_glosses(word).items)
        return replace(word, items=items, guess=word.guess or "glosses")

    def _analysed(self, word: Word, token: Token) -> Word:
        assert token.parse
        tag = (word.part_of_speech if not token.approved else "") or token.part_of_speech or ""
        own = parses.items_of(token.word, token.parse, self._source.style)
        if word.gloss and self._source.has_one_gloss_line and not token.approved:
            own = tuple(replace(i, gloss="" if n else word.gloss) for n, i in enumerate(own))
        items = tuple(
            replace(item, category=self._usual.get(item.form, item).category or "?")
            if item.form.strip(SIGNS) != item.form and tag
            else item
            for item in own
        )
        return replace(word, items=items, part_of_speech=tag or word.part_of_speech)

    def _with_usual_glosses(self, word: Word) -> Word:
        items = (
            replace(item, gloss=item.gloss or self._usual.get(item.form, item).gloss)
            for item in word.items
        )
        return replace(word, items=tuple(items))

    @cached_property
    def _usual(self) -> dict[str, Item]:
        """Each item with the gloss and the category that a person gave it most often."""
        words = (word for record in self._source.records for word in record.words)
        counts = Counter(item for w in words if not w.guess for item in w.items if item.gloss)
        return {item.form: item for item, _ in reversed(counts.most_common())}

    def _token(self, word: Word) -> Token:
        guess = "" if self._options.accept_guesses else word.guess
        parse = self._parse(word) if word.is_analysed else None
        if isinstance(parse, str) or (parse and guess == "glosses"):
            parse = self._parse(
                replace(word, items=tuple(replace(i, gloss="") for i in word.items))
            )
        if not isinstance(parse, Parse):
            return Token(self._spelled(word), part_of_speech=word.part_of_speech or None)
        return Token(self._spelled(word), parse, guess != "all", parses.part_of_speech(word, parse))

    def _parse(self, word: Word) -> Parse | str:
        """Or else what is wrong with the analysis."""
        key = word.text, word.items
        if key not in self._parses:
            items = list(word.items)
            for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
                if has_letters(form := strip(items[end].form, self._punctuation)):
                    items[end] = replace(items[end], form=form)
            try:
                self._parses[key] = parses.parse_of(self._spelled(word), items)
            except InputError as error:
                self._parses[key] = str(error)
        return self._parses[key]

    @cached_property
    def _punctuation(self) -> str:
        """The marks that are no part of a morpheme at the edge of a word."""
        forms = " ".join(
            {item.form for r in self._source.records for w in r.words for item in w.items}
        )
        marks = [m for m in _PUNCTUATION_OR_LETTER if not re.search(rf"[{m}][{SIGNS}\w]", forms)]
        return _PUNCTUATION + "".join(marks)

    def _spelled(self, word: Word) -> str:
        is_cut = self._is_text_segmented and has_letters(word.text)
        return _BOUNDARY.sub("", word.text) if is_cut else word.text

    @cached_property
    def _is_text_segmented(self) -> bool:
        """Whether the line of text has the signs of the analysis, as examples in grammars do."""
        repeats = [
            word.text == line
            for record in self._source.records
            for word in record.tokens
            if word.is_analysed and _BOUNDARY.search(line := "".join(i.form for i in word.items))
        ]
        return sum(repeats) > 0.8 * len(repeats)


def _is_same(old: Token, new: Token) -> bool:
    def said(token: Token) -> tuple[object, ...]:
        return token.approved, str(token.parse), token.parse and token.parse.gloss

    return said(old) == said(new) and new.part_of_speech in (None, old.part_of_speech)


def _forms(parse: Parse) -> list[str]:
    return [morpheme.form.casefold() for morpheme in parse.morphemes]


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
