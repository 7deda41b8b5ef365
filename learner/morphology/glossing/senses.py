"""A log-linear model that chooses among a morpheme's glosses by its sentence.

A gloss's score is the sum of a weight for each pair of one of its labels and a feature of the
context. The pairs are hashed into one array, so the model has the same size for any language.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from zlib import crc32

import numpy as np

from learner.arrays import Floats, Ints
from learner.morphology.glossing.network import softmax
from learner.morphology.glossing.passage import Line, Occurrence, Passage
from learner.morphology.taught.entries import Entry, Piece, folded, pieces_of
from learner.morphology.taught.tables import TaughtMorphemes, Usage
from learner.morphology.taught.translations import Translation
from learner.morphology.taught.words import analysed
from learner.types import Sentence

_BITS = 19
_UNTRAINED = np.zeros(1 << _BITS, np.float32)
_MOST_RIVALS, _MOST_TRANSLATED, _NEAR, _REACH = 12, 40, 3, 6
_EPOCHS, _CHOICES_IN_BATCH, _RATE = 2, 64, 0.15

# The features of a context, and for each rival its labels. The first rival is the right one.
Choice = tuple[Ints, list[Ints]]


@lru_cache(maxsize=1 << 17)
def _hash(text: str) -> int:
    return crc32(text.encode(errors="replace")) | 1


def _hashed(texts: Iterable[str]) -> Ints:
    return np.array([_hash(text) for text in texts], np.uint32)


def _places(features: Ints, labels: Ints) -> Ints:
    places: Ints = (features * labels) >> np.uint32(32 - _BITS)
    return places


@lru_cache(maxsize=1 << 15)
def _labels(entry: Entry) -> Ints:
    """A root's grammatical glosses are a label apart, as other roots have them too."""
    own = [entry.meaning, f"slot {entry.slot}"] if entry.is_open else [entry.gloss]
    return _hashed(f"label {label}" for label in own)


@lru_cache(maxsize=1 << 16)
def _of_neighbour(
    pieces: tuple[Piece, ...], side: str, distance: int, in_clause: bool
) -> list[int]:
    entries = [piece.entry for piece in pieces]
    found = [f"{side} {entry.gloss}" for entry in entries if distance < _NEAR]
    if entries and distance < 2:
        found += [f"{side}{distance} {entries[0].form}", f"{side}{distance}{entries[-1].form}"]
    if entries and in_clause:
        found.append(f"{side} clause {entries[-1].slot}")
    return list(map(_hash, found))


@lru_cache(maxsize=4)
def _of_translation(translation: Translation) -> list[int]:
    return [_hash(f"translated {word}") for word in translation.distinct[:_MOST_TRANSLATED]]


def _sentence_features(line: Line, position: int) -> Ints:
    around, order, hashes = line.around[position], line.positions, _of_translation(line.translation)
    number = bisect_left(order, position)
    found = [f"{name} {value}" for name, value in around.items()]
    found += ["", f"word {line.words[position]}", f"to end {min(len(order) - number, 6)}"]
    before, after = order[max(number - _REACH, 0) : number], order[number + 1 : number + 1 + _REACH]
    for side, others, gap in (("<", before[::-1], "mark_after"), (">", after, "mark_before")):
        in_clause = True
        for distance, other in enumerate(others):
            if in_clause and (mark := line.around[other][gap]):
                found.append(f"{side} mark {mark} {min(distance, _NEAR)}")
                in_clause = False
            if in_clause or distance < _NEAR:
                pieces = line.pieces[other]
                hashes = hashes + _of_neighbour(pieces, side, min(distance, _NEAR), in_clause)
    roots = [piece.entry.meaning for piece in line.pieces[position] if piece.entry.meaning]
    for place in line.translation.match(roots[0])[1][:1] if roots else ():
        # How the word's own root is translated: `said`, `saying`, `when he said`.
        near, last, own, following = ["#", "#", *line.translation.words, "#"][place : place + 4]
        found += [f"as {own}", f"as ending {own[-2:]}", f"as before {last}", f"as near {near}"]
        found.append(f"as after {following}")
    return np.array(sorted({*hashes, *map(_hash, found)}), np.uint32)


@lru_cache(maxsize=1 << 15)
def _word_features(forms: tuple[str, ...], number: int) -> Ints:
    row = ["#", *forms, "#"]
    before, own, after = row[number : number + 3]
    found = [f"own {own}", f"before {before} {own}", f"after {own} {after}", f"after {after}"]
    return _hashed([*found, *(f"with {form}" for form in forms[:number] + forms[number + 1 :])])


def _forms(pieces: Sequence[Piece]) -> tuple[str, ...]:
    return tuple([folded(piece.entry.form) for piece in pieces])


class Senses:
    def __init__(self, weights: Floats | None = None) -> None:
        self.weights = _UNTRAINED if weights is None else weights

    def evidence(self, rows: Sequence[Sequence[Piece]], at: Occurrence) -> list[dict[str, float]]:
        """The log probability of each row's glosses given its forms, and its score as a whole."""
        context = _sentence_features(*at)
        rivals = at.passage.candidates.rivals
        entries = list({e: 0 for row in rows for piece in row for e in rivals(piece.entry)})
        in_sentence = dict(zip(entries, self._scores(context, entries).tolist(), strict=True))
        found, wholes = [], []
        shares: dict[tuple[tuple[str, ...], int, Entry], float] = {}
        for row in rows:
            forms, odds = _forms(row), [0.0]
            for number, (entry, _, _) in enumerate(row):
                if len(own := rivals(entry)) > 1:
                    if (forms, number, entry) not in shares:
                        scores = self._scores(_word_features(forms, number), own)
                        scores += [in_sentence[other] for other in own]
                        scores -= np.logaddexp.reduce(scores)
                        for other, score in zip(own, scores.tolist(), strict=True):
                            shares.setdefault((forms, number, other), score)
                    odds.append(shares[forms, number, entry])
            wholes.append(sum(in_sentence[piece.entry] for piece in row))
            found.append({"sense_odds": max(sum(odds), -10), "least_sense": np.exp(min(odds))})
        for evidence, whole in zip(found, wholes, strict=True):
            evidence["sense_score"] = max(whole - max(wholes), -10)
        return found

    def _scores(self, features: Ints, entries: Sequence[Entry]) -> Floats:
        labels = [_labels(entry) for entry in entries]
        sums = self.weights[_places(features, np.concatenate(labels)[:, None])].sum(1)
        scores: Floats = np.add.reduceat(sums, _starts([len(own) for own in labels]))
        return scores

    def trained(
        self, taught: TaughtMorphemes, usage: Usage, sentences: Sequence[Sentence]
    ) -> Senses:
        """By AdaGrad, from these weights. The neighbours are first guesses, as they will be."""
        passage = Passage(taught, usage, [sentence.unanalysed() for sentence in sentences])
        choices = [c for n, own in enumerate(sentences) for c in _choices(Line(passage, n), own)]
        weights, squares = self.weights.copy(), np.full(1 << _BITS, 0.5, np.float32)
        random = np.random.default_rng(0)
        order = random.permutation(len(choices)).tolist()
        batches = [
            _batch([choices[n] for n in order[start : start + _CHOICES_IN_BATCH]])
            for start in range(0, len(order), _CHOICES_IN_BATCH)
        ]
        for places, sizes, rivals, firsts in batches * _EPOCHS:
            error = softmax(np.add.reduceat(weights[places], rivals), firsts)
            error[firsts] -= 1
            gradient = np.repeat(error, sizes)
            np.add.at(squares, places, gradient**2)
            np.subtract.at(weights, places, _RATE * gradient / np.sqrt(squares[places]))
        return Senses(weights)


def _starts(sizes: Sequence[int] | Ints) -> Ints:
    starts: Ints = np.cumsum(sizes) - sizes
    return starts


def _batch(choices: Sequence[Choice]) -> tuple[Ints, Ints, Ints, Ints]:
    """The places of each rival's weights, how many it has, where they start, and the same for
    each choice's rivals."""
    places = [_places(own, np.concatenate(rivals)[:, None]).ravel() for own, rivals in choices]
    sizes = np.array([len(own) * len(labels) for own, rivals in choices for labels in rivals])
    firsts = _starts([len(rivals) for _, rivals in choices])
    return np.concatenate(places), sizes, _starts(sizes), firsts


def _choices(line: Line, sentence: Sentence) -> Iterator[Choice]:
    """What a person chose in a sentence. `line` is that sentence without its analyses."""
    candidates = line.passage.candidates
    for position in line.around:
        token = sentence.tokens[position]
        if not (token.parse and token.approved):
            continue
        bare, parse = analysed(token.word, token.parse)
        pieces, context = pieces_of(bare.word, parse), None
        forms = _forms(pieces)
        for number, (entry, _, _) in enumerate(pieces):
            if entry.gloss and len(own := candidates.rivals(entry)) > 1:
                context = _sentence_features(line, position) if context is None else context
                features = np.concatenate([context, _word_features(forms, number)])
                yield features, [_labels(entry), *(_labels(e) for e in own if e != entry)]
        rows = [candidates.read(bare.word, other).pieces for other in candidates.earlier(bare.word)]
        if others := [row for row in rows[:_MOST_RIVALS] if _forms(row) != forms]:
            labels = [np.concatenate([_labels(p.entry) for p in row]) for row in (pieces, *others)]
            yield _sentence_features(line, position) if context is None else context, labels
