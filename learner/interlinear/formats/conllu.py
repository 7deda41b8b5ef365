"""CoNLL-U, with a word's morphemes in `MSeg` and their glosses in `MGloss` or `Gloss`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from learner.errors import InputError
from learner.interlinear.records import (
    SIGNS,
    Guess,
    Heading,
    Item,
    Record,
    Source,
    Word,
    has_letters,
    joined,
    unspaced,
)

_COLUMNS = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC"
_UNIVERSAL_TAGS = re.compile(
    "ADJ|ADP|ADV|AUX|[CS]CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SYM|VERB|X"
)
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_TRANSLATION = re.compile(
    r"text[_\[]eng?\]?|translation|english|(text[_\[](?!ortho|phon)\w{2,3}\]?)"
)
_SIGN = re.compile(f"(?<=.)[{SIGNS}](?=.)")
_GUESS_KEY = "Guessed"
_GUESSES: dict[str, Guess] = {"Morphemes": "all", "Glosses": "glosses"}


@dataclass(slots=True)
class _Row:
    index: int
    cells: dict[str, str]
    misc: dict[str, str]


class Conllu(Source):
    has_word_elements = True
    has_one_gloss_line = False
    parts_punctuation = True

    def read(self, text: str) -> None:
        self._lines = re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)
        declared = re.match(r"\s*#\s*global\.columns\s*=(.*)", text)
        self._columns = (declared[1] if declared else _COLUMNS).split()
        if not {"FORM", "MISC"} <= set(self._columns):
            raise InputError(f"{self.name} needs the columns FORM and MISC")
        blocks = self._blocks()
        self._sentences = [rows for _, rows in blocks]
        self._choose_keys([row.misc for rows in self._sentences for row in rows])
        for comments, rows in blocks:
            named = [(m, key) for key in comments if (m := _TRANSLATION.fullmatch(key))]
            key = self.options.tiers.get("translation")
            if key is None and named:
                key = min(named, key=lambda pair: bool(pair[0][1]))[1]
            if key in comments:
                self.tiers.setdefault("translation", key or "")
            record = Record(list(map(self._word, rows)), f"line {rows[0].index + 1}")
            record.translation = comments.get(key or "", "")
            record.reference = comments.get("sent_id", "")
            record.speaker = comments.get("speaker", comments.get("speaker_id", ""))
            record.running_text = comments.get("text", "")
            self.records.append(record)

    def _blocks(self) -> list[tuple[dict[str, str], list[_Row]]]:
        """A token of several words is one token if it has the analysis, and else its words are."""
        blocks: list[tuple[dict[str, str], list[_Row]]] = [({}, [])]
        covered = 0
        for index, line in enumerate(self._lines):
            line = line.rstrip("\r\n\x1a")
            if not line.strip() or line.startswith("#"):
                if blocks[-1][1]:
                    blocks.append(({}, []))
                key, _, comment = line[1:].partition("=")
                blocks[-1][0][key.strip()], covered = unspaced(comment, " "), 0
                continue
            row = self._row(index, line)
            if not (number := _ID.fullmatch(row.cells.get("ID", "1").strip())):
                raise InputError(f"{self.name}, line {index + 1} does not start with a word's ID")
            if number[2] == "-" and {"MSeg", "MGloss"} & set(row.misc):
                covered = int(number[3])
            elif number[2] or int(number[1]) <= covered:
                continue
            blocks[-1][1].append(row)
        return [block for block in blocks if block[1]]

    def _row(self, index: int, line: str) -> _Row:
        cells = line.rstrip("\t ").split("\t")
        if len(cells) != len(self._columns):
            raise InputError(
                f"{self.name}, line {index + 1} has {len(cells)} columns, "
                f"and CoNLL-U has {len(self._columns)}, with tabs between them"
            )
        named = dict(zip(self._columns, cells, strict=True))
        pairs = (part.partition("=") for part in named["MISC"].split("|"))
        return _Row(index, named, {key: text.replace("\\p", "|") for key, _, text in pairs})

    def _choose_keys(self, miscs: list[dict[str, str]]) -> None:
        self._morphemes = self.options.tiers.get("morphemes") or "MSeg"
        parsed = [misc for misc in miscs if self._morphemes in misc]
        cut = [misc for misc in parsed if _SIGN.search(misc[self._morphemes])]
        in_gloss = sum("MGloss" not in m and bool(_SIGN.search(m.get("Gloss", ""))) for m in cut)
        usual = "Gloss" if in_gloss > sum("MGloss" in misc for misc in cut) else "MGloss"
        self._glosses = self.options.tiers.get("glosses") or usual
        # Many treebanks leave MSeg out where a word has one morpheme.
        self._omits_single = len(cut) > 0.9 * len(parsed)
        self.tiers = {"words": "FORM", "morphemes": self._morphemes, "glosses": self._glosses}
        self.tiers["pos"] = self.options.tiers.get("pos", "UPOS")

    def _word(self, row: _Row) -> Word:
        text, whole = row.cells["FORM"], row.misc.get("Gloss", "")
        form, gloss = row.misc.get(self._morphemes, ""), row.misc.get(self._glosses, "")
        if not form and self._omits_single and (gloss or whole):
            form = text if has_letters(text) and not _SIGN.search(gloss or whole) else ""
        if form and not _SIGN.search(form):
            gloss = gloss or whole
        elif gloss == whole and not _SIGN.search(gloss):
            gloss = ""
        tags = (row.cells.get(column, "_") for column in (self.tiers["pos"], "XPOS"))
        tag = next((tag for tag in tags if tag != "_"), "")
        items = (Item(form, gloss),) if form else ()
        guess = _GUESSES.get(row.misc.get(_GUESS_KEY, ""), "") if form else ""
        return Word(text, items, "" if form else gloss or whole, tag, guess)

    def update(self, number: int, words: Sequence[Word]) -> None:
        old = self.records[number].words
        for row, was, word in zip(self._sentences[number], old, words, strict=True):
            if word != was:
                self._write(row, was, word)

    def _write(self, row: _Row, was: Word, word: Word) -> None:
        changes = {_GUESS_KEY: next((k for k, v in _GUESSES.items() if v == word.guess), "")}
        if word.items != was.items:
            # A gloss of the whole word stays where it is.
            is_taken = self._glosses in row.misc and not any(item.gloss for item in was.items)
            glosses = "MGloss" if is_taken or "MGloss" in row.misc else self._glosses
            changes[self._morphemes] = joined(item.form for item in word.items)
            changes[glosses] = joined(item.gloss for item in word.items)
        parts = [part for part in row.cells["MISC"].split("|") if part != "_"]
        for key, text in sorted(changes.items()):
            own = [n for n, part in enumerate(parts) if part.partition("=")[0] == key]
            pair = key + "=" + unspaced(text).replace("|", "\\p")
            place = own[0] if own else len(parts)
            parts[place : place + 1] = [pair] * bool(text)
        row.cells["MISC"] = "|".join(parts) or "_"
        column = "UPOS" if _UNIVERSAL_TAGS.fullmatch(word.part_of_speech) else "XPOS"
        if word.part_of_speech != was.part_of_speech and column in row.cells:
            row.cells[column] = unspaced(word.part_of_speech, "_") or "_"
        line = self._lines[row.index]
        ending = line[len(line.rstrip("\r\n\x1a\t ")) :]
        self._lines[row.index] = "\t".join(row.cells.values()) + ending

    def text(self) -> str:
        return "".join(self._lines)

    @classmethod
    def skeleton(cls, records: Sequence[Record], heading: Heading) -> str:
        lines = []
        for number, record in enumerate(records, 1):
            text = record.running_text or record.text
            comments = {
                "sent_id": unspaced(record.reference, "_") or str(number),
                "speaker": record.speaker,
                "text": text,
                "text_en": record.translation,
            }
            lines += [f"# {key} = {unspaced(own, ' ')}" for key, own in comments.items() if own]
            end = 0
            for position, word in enumerate(record.words, 1):
                end = text.find(word.text, end) + len(word.text)
                misc = "SpaceAfter=No" if text[end : end + 1].strip() else "_"
                lines.append("\t".join([str(position), word.text, *"_" * 7, misc]))
            lines.append("")
        return "".join(line + "\n" for line in lines)
