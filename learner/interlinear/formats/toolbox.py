"""Toolbox and other files of standard format markers, in columns or with an item for each word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar

from learner.errors import InputError
from learner.interlinear import lines, notes
from learner.interlinear.options import Role
from learner.interlinear.records import Guess, Heading, Record, Source, Word, unspaced
from learner.interlinear.tiers import choose_tiers

# Toolbox has no mark for a guess, and a line that is added must hold its items and no more.
# So such a line ends in this white space, which no program and no typist leaves by chance.
GUESS_ENDING = " \t "

_FIELD = re.compile(r"(?<![^\r\n])[ \t]*\\([^\s\\]{1,40})(?:[ \t\xa0]|(?![^\r\n]))")
_ROWS: tuple[Role, ...] = ("morphemes", "glosses", "pos")
_NOTE_MARKER = "nt"


@dataclass(slots=True)
class _Field:
    """A marker and all that follows it, up to the next marker."""

    marker: str
    opening: str
    value: str
    # The white space after the value.
    ending: str
    line: int
    # What is added after it: whole lines, and then a field.
    added: list[str] = field(default_factory=list)
    below: _Field | None = None

    @property
    def name(self) -> str:
        """ELAN puts the speaker after the marker, as in `tx@Ann`."""
        return self.marker.partition("@")[0]

    @property
    def items(self) -> str:
        return re.sub(r"[\t\r\n]", " ", self.value)


# The fields that stand under one line of text. A long sentence is wrapped into several bundles.
_Bundle = dict[Role, _Field]


@dataclass(slots=True)
class _Sentence:
    bundles: list[_Bundle] = field(default_factory=list)
    others: list[_Field] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)

    def value(self, name: str | None) -> str:
        return " ".join(w for own in self.others if own.name == name for w in own.value.split())


class Toolbox(Source):
    own_tiers: ClassVar = {"text": "tx", "morphemes": "mb", "glosses": "ge"}

    def read(self, text: str) -> None:
        self._newline = found[0] if (found := re.search(r"\r\n?|\n", text)) else "\n"
        self._preface, self._fields = _fields(text)
        names = list(dict.fromkeys(own.name for own in self._fields))
        self.tiers = choose_tiers(self.name, names, _rows(self._fields), self.options.tiers)
        text_marker = self.tiers.get("text")
        if (words := self.tiers.pop("words", None)) and "text" not in self.options.tiers:
            self.tiers["text"] = words
        if not {"text", "morphemes"} & set(self.tiers):
            raise InputError(
                f"{self.name}: cannot tell which marker holds the text; name it, "
                f"as in --tiers text=tx. The markers are {', '.join(names[:30])}"
            )
        self._sentences = self._gather()
        self.records = [self._record(sentence) for sentence in self._sentences]
        if (
            words
            and words == self.tiers.get("text")
            and (more := sum(f.name == text_marker for f in self._fields) - len(self.records)) > 0
        ):
            self.remarks.append(
                f"It has {more:,} more with \\{text_marker} and no \\{words}; "
                f"to read those, give --tiers text={text_marker}."
            )
        self._is_short = self.tiers.get("text") == "t"
        forms = (item.form for r in self.records for word in r.words for item in word.items)
        self.style = lines.style_of(forms, "word" if self._is_short else "morpheme")
        self._measure = self._usual_measure()
        self.heading = Heading(next((f.items for f in self._fields[:5] if f.name == "id"), ""))

    def _gather(self) -> list[_Sentence]:
        roles = {name: role for role in (*_ROWS, "text") if (name := self.tiers.get(role))}
        reference, translation = self.tiers.get("reference"), self.tiers.get("translation")
        # A marker that is seldom there, such as the `\id` of a whole text, starts no sentence.
        names = [own.name for own in self._fields]
        can_wrap = 4 * names.count(reference or "") >= names.count(self.tiers.get("text", ""))
        order = [name for name in names if name in roles or name == translation]
        is_translation_first = order[:1] == [translation]
        sentences, is_closed = [_Sentence()], False
        for own in self._fields:
            current, role = sentences[-1], roles.get(own.name)
            last = current.bundles[-1] if current.bundles else None
            starts_bundle = role is not None and (last is None or role in last or role == "text")
            is_heading = own.name == reference or (own.name == translation and is_translation_first)
            if last and (is_heading or (starts_bundle and (is_closed or not can_wrap))):
                sentences.append(current := _Sentence())
                is_closed = False
            elif own.name == reference:
                current.others.clear()
            if role is None:
                current.others.append(own)
                is_closed |= own.name == translation and bool(current.bundles)
            elif starts_bundle:
                current.bundles.append({role: own})
            else:
                current.bundles[-1][role] = own
        return [sentence for sentence in sentences if sentence.bundles]

    def _record(self, sentence: _Sentence) -> Record:
        record = Record([], f"line {next(iter(sentence.bundles[0].values())).line}")
        for bundle in sentence.bundles:
            text, *rows = (bundle[r].items if r in bundle else "" for r in ("text", *_ROWS))
            if self._is_text_segmented and (rows[1] or lines.is_segmented(text)):
                rows[0] = text
            words, problem = lines.read_lines(text, *rows)
            marked = [role for role in bundle if bundle[role].ending.startswith(GUESS_ENDING)]
            guess: Guess = "all" if "morphemes" in marked else "glosses" if marked else ""
            record.words += [_marked(word, guess) for word in words]
            record.problem = record.problem or problem
            sentence.sizes.append(len(words))
        record.words = notes.as_noted(record.words, sentence.value(_NOTE_MARKER))
        record.translation = sentence.value(self.tiers.get("translation"))
        record.reference = sentence.value(self.tiers.get("reference"))
        record.speaker = sentence.value("ELANParticipant")
        start, stop = (_milliseconds(sentence.value(name)) for name in ("ELANBegin", "ELANEnd"))
        record.milliseconds = None if start is None or stop is None else (start, stop)
        return record

    @property
    def _is_text_segmented(self) -> bool:
        return self.tiers.get("morphemes") == self.tiers.get("text")

    def _usual_measure(self) -> lines.Measure:
        """Whichever way of counting makes the file's own columns line up."""
        pairs = [
            (bundle["morphemes"].items, bundle["glosses"].items)
            for sentence in self._sentences[:200]
            for bundle in sentence.bundles
            if "morphemes" in bundle and "glosses" in bundle
        ]
        return max(
            (len, lines.byte_width, lines.screen_width),
            key=lambda way: sum(
                lines.starts_of(a, way) == lines.starts_of(b, way) for a, b in pairs
            ),
        )

    def _marker(self, role: Role) -> str | None:
        usual = {"morphemes": "m", "glosses": "g"} if self._is_short else {}
        fallback = {"morphemes": "mb", "glosses": "ge"}.get(role)
        if lessons := self.options.usual_tiers.get(role):
            is_taken = any(own.name == lessons for own in self._fields[:500])
            fallback = fallback if is_taken or role == "pos" else lessons
        return self.tiers.get(role) or usual.get(role) or fallback

    def update(self, number: int, words: Sequence[Word]) -> None:
        sentence, record = self._sentences[number], self.records[number]
        if any(word.part_of_speech and not word.guess for word in words):
            self.tiers.setdefault("pos", "p" if self._is_short else "ps")
        noted = [own for own in sentence.others if notes.has_note(own.value)]
        bundles, start = [], 0
        for bundle, size in zip(sentence.bundles, sentence.sizes, strict=True):
            bundles.append(
                (bundle, record.words[start : start + size], words[start : start + size])
            )
            start += size
        is_mixed = any(len({w.guess for w in new if w.is_analysed}) > 1 for *_, new in bundles)
        is_mixed |= any(item.is_guess for word in words for item in word.items)
        needs_note = bool(noted) or is_mixed or self.options.note_guesses
        for bundle, old, new in bundles:
            if old != new:
                self._rewrite(bundle, old, new, keeps_glosses=bool(record.problem))
            guesses = {word.guess for word in new if not needs_note}
            for role, own in bundle.items():
                own.ending = own.ending.removeprefix(GUESS_ENDING)
                if role == ("morphemes" if "all" in guesses else "glosses") and any(guesses):
                    own.ending = GUESS_ENDING + own.ending.lstrip(" \t")
        if self._is_text_segmented and any(word.guess for word in words):
            needs_note = True
        if noted:
            noted[0].value = notes.with_note(noted[0].value, words)
            if not noted[0].value:
                _remove(noted[0])
        elif needs_note and (note := notes.guess_note(words)):
            _last(sentence.bundles[-1]).added.append(f"\\{_NOTE_MARKER} {note}")

    def _rewrite(
        self, bundle: _Bundle, old: Sequence[Word], new: Sequence[Word], *, keeps_glosses: bool
    ) -> None:
        in_columns = self.style == "morpheme"
        before, after = (
            [lines.cells(word, with_punctuation=not in_columns) for word in words]
            for words in (old, new)
        )
        rows = [
            row
            for row, role in enumerate(_ROWS)
            if self._marker(role)
            and not (role == "morphemes" and self._is_text_segmented)
            and (_row(before, row) != _row(after, row) or (role not in bundle and role != "pos"))
        ]
        laid = [" ".join(_row(after, row)) for row in range(len(_ROWS))]
        if in_columns:
            laid, rows = self._in_columns(bundle, new, after, rows)
        for row in rows:
            role = _ROWS[row]
            if role not in bundle:
                self._insert(bundle, role)
            elif keeps_glosses and role == "glosses":
                was = f"\\{_NOTE_MARKER} The glosses were: {bundle[role].items}"
                _last(bundle).added.append(was)
            bundle[role].value = laid[row]
            bundle[role].opening = bundle[role].opening.rstrip() + " "

    def _in_columns(
        self, bundle: _Bundle, words: Sequence[Word], cells: list[lines.Cells], rows: list[int]
    ) -> tuple[list[str], list[int]]:
        """The lines, and which of them to write. Only `realign` respaces a line that is there."""
        depth = 3 if "pos" in bundle or 2 in rows else 2
        cut = [[cell[:depth] for cell in word] for word in cells]
        heads = [word.text for word in words]
        text = bundle.get("text")
        if text and self.options.realign:
            text.value, *laid = lines.laid_out(cut, heads, measure=self._measure)
            return laid, [row for row in range(len(laid)) if row in rows or _ROWS[row] in bundle]
        above = bundle.get("morphemes") if 0 not in rows else None
        if above and len(starts := lines.starts_of(above.items, self._measure)) == len(
            _row(cut, 0)
        ):
            single = [[cell] for word in cut for cell in word]
            return lines.laid_out(single, (), starts, self._measure), rows
        starts = lines.starts_of(text.items, self._measure) if text else []
        is_usable = len(starts) == len(words)
        return lines.laid_out(cut, (), starts if is_usable else (), self._measure), rows

    def _insert(self, bundle: _Bundle, role: Role) -> None:
        """A new field goes under the last that belongs above it, and takes over its ending."""
        upper: list[Role] = ["text", *_ROWS[: _ROWS.index(role)]]
        above = [bundle[each] for each in upper if each in bundle][-1]
        marker = f"{self._marker(role)}{''.join(above.marker.partition('@')[1:])}"
        trailing = above.ending[: len(above.ending) - len(above.ending.lstrip(" \t"))]
        own = _Field(marker, f"\\{marker} ", "", above.ending[len(trailing) :], above.line)
        above.ending, own.below, above.below = trailing + self._newline, above.below, own
        bundle[role] = own

    def text(self) -> str:
        parts = [self._preface]
        for first in self._fields:
            own: _Field | None = first
            while own:
                rest = own.ending.lstrip(" \t")
                spaces = own.ending[: len(own.ending) - len(rest)]
                added = "".join(self._newline + line for line in own.added)
                parts.append(own.opening + own.value + spaces + added + rest)
                own = own.below
        return "".join(parts)

    @classmethod
    def skeleton(cls, records: Sequence[Record], heading: Heading) -> str:
        parts = [f"\\_sh v3.0  400  Text\n\n\\id {unspaced(heading.title, ' ')}\n"]
        for number, record in enumerate(records, 1):
            start, stop = (f"{time / 1000:.3f}" for time in record.milliseconds or (0, 0))
            has_tags = any(word.part_of_speech for word in record.words)
            fields = {
                "ref": record.reference or str(number),
                "ELANBegin": start if record.milliseconds else "",
                "ELANEnd": stop if record.milliseconds else "",
                "ELANParticipant": record.speaker,
                "tx": record.text,
                "ft": record.translation,
            }
            parts.append("\n")
            for marker, value in fields.items():
                parts.append(f"\\{marker} {unspaced(value, ' ')}\n" if value else "")
                parts.append("\\ps\n" if marker == "tx" and has_tags else "")
        return "".join(parts).replace("\n\\ps\n", "\n\\mb\n\\ge\n\\ps\n")


def _fields(text: str) -> tuple[str, list[_Field]]:
    matches = list(_FIELD.finditer(text))
    stops = [*(match.start() for match in matches), len(text)]
    newline = "\n" if "\n" in text else "\r"
    fields, line = [], 1 + text.count(newline, 0, stops[0])
    for match, stop in zip(matches, stops[1:], strict=True):
        body = text[match.end() : stop]
        value = body.rstrip(" \t\r\n\x1a")
        fields.append(_Field(match[1], match[0], value, body[len(value) :], line))
        line += body.count(newline)
    return text[: stops[0]], fields


def _milliseconds(time: str) -> int | None:
    """ELAN writes `62.5` or `00:01:02.500`."""
    if not re.fullmatch(r"([0-9]{1,2}:){0,2}[0-9]{1,7}(\.[0-9]{1,9})?", time):
        return None
    return round(sum(1000 * 60**n * float(part) for n, part in enumerate(time.split(":")[::-1])))


def _rows(fields: list[_Field]) -> list[dict[str, str]]:
    """Roughly the sentences: a row ends where one of its markers comes again."""
    rows: list[dict[str, str]] = [{}]
    for own in fields:
        if own.name in rows[-1]:
            rows.append({})
        rows[-1][own.name] = own.items
    return rows


def _row(words: Sequence[Sequence[Sequence[str]]], row: int) -> list[str]:
    return [cell[row] for word in words for cell in word]


def _marked(word: Word, guess: Guess) -> Word:
    """Toolbox puts a star before a root that it did not find."""
    if "*" not in word.text and any(item.form.startswith("*") for item in word.items):
        items = (replace(item, form=item.form.lstrip("*") or item.form) for item in word.items)
        return replace(word, items=tuple(items), guess="all")
    return replace(word, guess=guess) if guess and word.is_analysed else word


def _last(bundle: _Bundle) -> _Field:
    own = max(bundle.values(), key=lambda each: each.line)
    while own.below:
        own = own.below
    return own


def _remove(own: _Field) -> None:
    own.opening, own.ending = "", re.sub(r"\A[ \t]*(\r\n?|\n)?", "", own.ending)
