"""Glosses that a new root may have, from its sentence's translation, and the evidence for each."""

from __future__ import annotations

from math import log, log1p

import numpy as np
from rapidfuzz.distance import Indel

from learner.arrays import Floats
from learner.morphology.glossing.passage import Occurrence, stem_of
from learner.morphology.taught.entries import Piece, folded
from learner.morphology.taught.translations import hints, parts_of, word_class
from learner.morphology.taught.variants import skeleton

# Of the translation's words, so many are considered.
_MOST_WORDS = 12
_HINTS = ("class_word_before", "class_word_after", "class_ending", "class_last_letter", "place")


def glosses_for(
    at: Occurrence, pieces: tuple[Piece, ...], root: int
) -> tuple[list[str], tuple[str, ...], Floats]:
    """Words of the translation as they would be glossed, taught glosses that match it, and the
    root itself, as for a name. With them come the names of the features, and a row for each."""
    guess = _Guess(at, pieces, root)
    line, translations = at.line, at.passage.usage.translations
    merits = {
        place: rate * (1.2 - line.claimed(place, at.position))
        for place, rate in enumerate(line.gloss_rates)
    }
    best: dict[str, int] = {}
    for place in sorted(merits, key=lambda place: -merits[place]):
        if len(best) < _MOST_WORDS and merits[place] > 0.02:
            best.setdefault(line.translation.words[place], place)
    found: dict[str, dict[str, float]] = {}
    for place in best.values():
        about_word = guess.about_word(place)
        for gloss, about_spelling in guess.spellings(place).items():
            if gloss not in found:
                found[gloss] = about_word | about_spelling | guess.about_gloss(gloss)
    form = pieces[root].entry.form
    own = form.capitalize() if at.is_name else form
    for gloss in (own, *translations.open_glosses):
        if gloss not in found:
            found[gloss] = guess.about_word(None) | _spelling() | guess.about_gloss(gloss)
    features = np.array([list(row.values()) for row in found.values()], np.float32)
    return list(found), tuple(found[own]), features


def _spelling(
    share: float = 0.0, case: float = 1.0, is_same: bool = False, is_rival: bool = False
) -> dict[str, float]:
    return {
        "spelling": share,
        "spelling_odds": log(share + 0.01) / 2,
        "case_odds": log(case + 0.01) / 2,
        "is_as_translated": float(is_same),
        "other_form_is_gloss": float(is_rival),
    }


class _Guess:
    def __init__(self, at: Occurrence, pieces: tuple[Piece, ...], root: int) -> None:
        self.at, self.line, self.passage = at, at.line, at.passage
        self.table = at.passage.usage.translations
        self.letters, self.kind = pieces[root].letters, word_class(pieces, root)
        positions = self.line.positions
        self.share = (positions.index(at.position) + 0.5) / len(positions)
        self.sentences, self.stems = self.passage.companions(self.letters, at.word)
        # This sentence is no evidence for itself.
        self.own = self.sentences.get(self.line.number, 0.0)
        self.others = sum(self.sentences.values()) - self.own
        self.shared = {
            "root_letters": min(len(self.letters), 12) / 3,
            "root_is_word": float(len(pieces) == 1),
            "other_meanings": sum(bool(piece.entry.meaning) for piece in pieces),
            "is_name": float(at.is_name),
            "unknown_words": log1p(len(self.line.unknown) - (at.position in self.line.unknown)),
            "translation_words": log1p(len(self.line.translation.words)),
            "other_sentences": log1p(self.others),
            "sentences_taught": log1p(self.table.labels.total("")) / 2,
            "single_glosses": self.table.single_share,
        }
        self.own_places = {
            place for e, _, _ in pieces for place in self.line.translation.match(e.meaning)[1]
        }

    def about_word(self, place: int | None) -> dict[str, float]:
        if place is None:
            return self.shared | dict.fromkeys(_ABOUT_WORD, 0.0)
        line, table, position = self.line, self.table, self.at.position
        translation, passage = line.translation, self.passage
        word = translation.words[place]
        stem, before = stem_of(word), translation.words[place - 1] if place else "#"
        together = max(self.stems.get(stem, 0.0) - self.own, 0.0)
        elsewhere = passage.stems[stem] - 1
        seen = table.labels.total(word) + passage.vocabulary[word] - 1
        rate = (seen + 0.5) / (table.labels.total("") + len(passage.sentences))
        rivals = [self._recurrence(other, stem) for other in line.unknown[:12] if other != position]
        fits = {}
        for name, own, other in hints(translation, place, self.share, self.kind):
            overall = table.hints.smoothed((name, None), other, 0.01)
            fits[name] = log(table.hints.smoothed((name, own), other, overall, 2) / overall)
        values = (
            1.0,
            line.claimed(place, position),
            float(place in self.own_places),
            line.gloss_rates[place],
            log(line.gloss_rates[place]),
            table.used_after.smoothed(before, True, 0.3),
            log1p(table.used.total(word)),
            log(rate) / 2,
            min(len(word), 12) / 3,
            float(translation.is_name(place)),
            float(translation.is_aside(place)),
            abs((place + 0.5) / len(translation.words) - self.share),
            log1p(together),
            together / (self.others + 0.5),
            together / (elsewhere + 0.5),
            log((together + 0.1) / (self.others * rate + 0.1)),
            log1p(max(elsewhere - together, 0.0)),
            max(rivals, default=0.0),
            self._anchor(place),
            *fits.values(),
        )
        return self.shared | dict(zip(_ABOUT_WORD, values, strict=True))

    def _recurrence(self, position: int, stem: str) -> float:
        """How much of a stem's use in other sentences goes with another unknown word here."""
        pieces = self.line.pieces[position]
        letters = next(p.letters for p in pieces if p.entry.is_open and not p.entry.gloss)
        sentences, stems = self.passage.companions(letters, self.line.words[position])
        own = sentences.get(self.line.number, 0.0)
        total = sum(sentences.values()) - own + self.passage.stems[stem]
        return 2 * max(stems.get(stem, 0.0) - own, 0.0) / total

    def _anchor(self, place: int) -> float:
        """Whether the word is near one that glosses a neighbour of the root."""
        claims, position = self.line.claims, self.at.position
        return max(
            (
                share / abs(near - place) ** 0.5 / abs(other - position)
                for near in range(max(place - 3, 0), min(place + 4, len(claims)))
                for other, share in claims[near].items()
                if near != place and other != position
            ),
            default=0.0,
        )

    def spellings(self, place: int) -> dict[str, dict[str, float]]:
        translation, table = self.line.translation, self.table
        word = translation.words[place]
        shares, taught = self.passage.spellings(word)
        look = translation.written[place][0].isupper(), translation.is_name(place)
        capital = table.capitals.smoothed(look, True, 0.8 if look[1] else 0.05)
        found = {}
        for gloss, share in shares.items():
            is_rival = any(other != gloss and len(parts_of(other)) == 1 for other in taught)
            for written, case in ((gloss, 1 - capital), (gloss.capitalize(), capital)):
                if case > 0.15 and written not in found:
                    found[written] = _spelling(share, case, gloss == word, is_rival)
        matching = sorted(taught, key=lambda gloss: -translation.match(gloss)[0])
        return {gloss: _spelling() for gloss in matching[:4]} | found

    def about_gloss(self, gloss: str) -> dict[str, float]:
        table, lower, bare = self.table, folded(gloss), skeleton(self.letters)
        forms = table.forms[gloss]
        likeness = [Indel.normalized_similarity(bare, skeleton(form)) for form in forms]
        is_copy = lower == self.letters
        return {
            "is_taught_gloss": float(bool(forms)),
            "gloss_forms": log1p(len(forms)),
            "gloss_uses": log1p(table.labels.count("", gloss)),
            "gloss_parts": min(len(parts_of(gloss)), 4),
            "gloss_matched": self.line.translation.match(gloss)[0],
            "gloss_dice": self.line.witness(gloss)[0] if forms else 0.0,
            "gloss_is_word": log1p(table.labels.total(lower) + self.passage.vocabulary[lower]),
            "like_its_forms": max(likeness, default=0.0),
            "like_root": Indel.normalized_similarity(bare, skeleton(lower)),
            "is_copy": float(is_copy),
            "copy_rate": is_copy * log1p(100 * table.copied.smoothed(None, True, 0.02)),
        }


_ABOUT_WORD = (
    "is_translated",
    "claimed",
    "claimed_here",
    "gloss_rate",
    "gloss_odds",
    "gloss_rate_after",
    "seen",
    "frequency",
    "letters",
    "word_is_name",
    "is_aside",
    "distance",
    "together",
    "share_of_root",
    "share_of_word",
    "together_odds",
    "apart",
    "rival",
    "anchor",
    *_HINTS,
)
