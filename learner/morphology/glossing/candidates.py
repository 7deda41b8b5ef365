"""The parses that the taught morphemes offer for a word, whatever its sentence."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from learner.grammar.hypothesis import Cuts, cuts_of
from learner.morphology.surface import boundaries_alone, surface_parse
from learner.morphology.taught.entries import (
    ROOT,
    Entry,
    Piece,
    folded,
    in_slot,
    morphemes_of,
    pieces_of,
)
from learner.morphology.taught.neighbours import Outline, outline
from learner.morphology.taught.paths import Path
from learner.morphology.taught.tables import TaughtMorphemes
from learner.morphology.taught.words import is_word
from learner.types import Parse

# How far behind the best path another may be, in nats, for a new word and for a taught one.
_MARGIN, _MARGIN_IF_TAUGHT = 12.0, 6.0
_COMMON = 10
_MOST_RIVALS, _MOST_GLOSSINGS = 10, 4


@dataclass(slots=True)
class Reading:
    """A parse in the terms of the table."""

    parse: Parse
    pieces: tuple[Piece, ...]
    outline: Outline
    # Parses that agree in this are one to a reader.
    key: tuple[tuple[str, str], ...]
    # The evidence that does not depend on the sentence, once it is worked out.
    evidence: dict[str, float] = field(default_factory=dict)


def key_of(pieces: tuple[Piece, ...]) -> tuple[tuple[str, str], ...]:
    return tuple(
        [(folded(e.form), e.gloss or (e.slot if e.is_open else ROOT)) for e, _, _ in pieces]
    )


class Candidates:
    """Words are in lower case. Each is searched once, as a text repeats them."""

    def __init__(self, taught: TaughtMorphemes) -> None:
        self.taught = taught
        self._paths: dict[str, list[Path]] = {}
        self._parses: dict[str, list[Parse]] = {}
        # The parses whose roots lack a gloss because they are meant to be new.
        self._built: set[int] = set()
        self._earlier: dict[str, list[Parse]] = {}
        self._surfaces: dict[tuple[str, Cuts], Parse] = {}
        self._glossed: dict[tuple[str, Parse], list[Parse]] = {}
        self._rivals: dict[Entry, list[Entry]] = {}
        # By identity, as hashing a parse costs more than all else that is done with it.
        self._readings: dict[tuple[str, int], Reading] = {}

    def earlier(self, word: str) -> list[Parse]:
        """The analyses that the word has been given, commonest first."""
        if word not in self._earlier:
            self._earlier[word] = self.taught.attestations.of(word)
        return self._earlier[word]

    def paths(self, word: str) -> list[Path]:
        """Best first. A taught word has no new root, and a common one no new analysis."""
        if self.taught.analyses.total(word) >= _COMMON:
            return []
        if word not in self._paths:
            found, margin = self.taught.paths.known(word), _MARGIN_IF_TAUGHT
            if not self.taught.analyses[word]:
                found = sorted(found + self.taught.paths.with_new_root(word), reverse=True)
                margin = _MARGIN
            self._paths[word] = [path for path in found if path[0] > found[0][0] - margin]
        return self._paths[word]

    def built(self, word: str) -> list[Parse]:
        """The parses of the best paths."""
        if word not in self._parses:
            self._parses[word] = [self.parse(word, pieces) for _, pieces in self.paths(word)]
        return self._parses[word]

    def surface(self, word: str, cuts: Cuts, role_codes: bytes) -> Parse:
        """The parse of boundaries that came without one. `role_codes` are the boundary model's."""
        if (word, cuts) not in self._surfaces:
            is_its_own = role_codes and cuts == cuts_of(role_codes)
            parse = surface_parse(word, role_codes) if is_its_own else boundaries_alone(word, cuts)
            self._surfaces[word, cuts] = parse
        return self._surfaces[word, cuts]

    def glossed(self, word: str, parse: Parse) -> list[Parse]:
        """A parse that lacks glosses, with the likeliest that its morphemes have been given."""
        pieces, taught = self.read(word, parse).pieces, self.taught
        if id(parse) in self._built or not any(
            not entry.gloss and taught.variants.glossed(entry) for entry, _, _ in pieces
        ):
            return [parse]
        if (word, parse) not in self._glossed:
            paths = taught.paths.glossed(pieces)[:_MOST_GLOSSINGS]
            self._glossed[word, parse] = [self._with_glosses(word, parse, own) for _, own in paths]
        return self._glossed[word, parse]

    def guessed(self, word: str, reading: Reading, root: int, meaning: str) -> Reading:
        """With a guess at the gloss of a new root."""
        pieces = list(reading.pieces)
        entry = pieces[root].entry
        pieces[root] = pieces[root]._replace(entry=in_slot(entry.form, meaning, entry.slot))
        return self.read(word, self._with_glosses(word, reading.parse, tuple(pieces), root))

    def _with_glosses(
        self, word: str, parse: Parse, pieces: tuple[Piece, ...], guessed: int | None = None
    ) -> Parse:
        morphemes = (
            replace(morpheme, gloss=piece.entry.gloss or None, gloss_is_guess=number == guessed)
            for number, (morpheme, piece) in enumerate(zip(parse.morphemes, pieces, strict=True))
        )
        return self._finished(word, Parse(tuple(morphemes), written=parse.written), pieces)

    def rivals(self, entry: Entry) -> list[Entry]:
        """The commonest glosses of an entry's form, its own among them."""
        if entry not in self._rivals:
            members, found = self.taught.order.members, self.taught.variants.glossed(entry)
            found.sort(key=lambda other: -members.count(other.slot, other))
            by_gloss = {other.gloss: other for other in found[:_MOST_RIVALS] if entry.gloss}
            self._rivals[entry] = list((by_gloss | {entry.gloss: entry}).values())
        return self._rivals[entry]

    def first_guess(self, word: str) -> Parse | None:
        return next(iter(self.earlier(word) or self.built(word)), None) if is_word(word) else None

    def parse(self, word: str, pieces: tuple[Piece, ...]) -> Parse:
        parse = self._finished(word, Parse(morphemes_of(pieces)), pieces)
        if all(entry.gloss or not self.taught.order.is_known(entry) for entry, _, _ in pieces):
            self._built.add(id(parse))
        return parse

    def _finished(self, word: str, parse: Parse, pieces: tuple[Piece, ...]) -> Parse:
        for number, (entry, _, _) in enumerate(pieces):
            if entry.kind == "infix" and number and entry.gloss:
                parse = self._with_infix_gloss(parse, pieces[number - 1].entry.gloss, entry.gloss)
        self._remember(word, parse, pieces)
        return parse

    def _with_infix_gloss(self, parse: Parse, host: str, infix: str) -> Parse:
        """On the side on which the person writes it."""
        first, last = f"<{infix}>{host or '?'}", f"{host or '?'}<{infix}>"
        sides = self.taught.infix_first[None]
        wrong, right = (last, first) if sides.get(True, 0) >= sides.get(False, 0) else (first, last)
        return replace(parse, written_gloss=(parse.gloss or "").replace(wrong, right))

    def read(self, word: str, parse: Parse) -> Reading:
        reading = self._readings.get((word, id(parse)))
        return reading or self._remember(word, parse, pieces_of(word, parse))

    def _remember(self, word: str, parse: Parse, pieces: tuple[Piece, ...]) -> Reading:
        reading = self._readings[word, id(parse)] = Reading(
            parse, pieces, outline(pieces), key_of(pieces)
        )
        return reading
