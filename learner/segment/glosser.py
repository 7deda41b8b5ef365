"""Glosses a passage: the generators propose each token's parses, and a ranker weighs votes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from learner.arrays import Floats
from learner.corpus.words import MAX_WORD_LENGTH
from learner.grammar.hypothesis import Hypothesis, cuts_of, whole_word_codes
from learner.morphology.glossing import guesses
from learner.morphology.glossing.candidates import Reading
from learner.morphology.glossing.examples import Example, rightness
from learner.morphology.glossing.network import Network, shares
from learner.morphology.glossing.passage import LATEST, Line, Occurrence, Passage, new_root
from learner.morphology.glossing.ranker import GLOSSES, PARSES, Fit, networks
from learner.morphology.surface import role_codes_of, surface_parse
from learner.morphology.taught.entries import in_slot, pieces_of
from learner.morphology.taught.words import analysed, as_written
from learner.protocols import Context
from learner.registry import WeightedVoter, blame
from learner.segment.ballot import Ballot, as_voted, ask
from learner.segment.protocol import Segmenter
from learner.types import Parse, Sentence, Token

# Of a word's parses with a new root, so many get guesses at its gloss.
_GUESSED, _LEAST_SHARE = 2, 0.05
# A guess that is less likely than this is not shown.
_LEAST_GUESS = 0.06
# What a parse is worth whose morphemes are right, beside one whose glosses are right too.
_WORTH_OF_MORPHEMES = 0.25
_NO_BOUNDARY = -12.0
_FIRST = np.zeros(1, np.intp)


class Poll(NamedTuple):
    """A token's candidates, with a row of named features for each."""

    readings: list[Reading]
    names: tuple[str, ...]
    features: Floats


class _Option(NamedTuple):
    worth: float
    probability: float
    reading: Reading


class Glosser:
    def __init__(self, segmenter: Segmenter, sentences: Sequence[Sentence]) -> None:
        model, self._panel = segmenter.model, segmenter.panel
        self._lessons, self._fit = model.annotations.words, model.read(Fit) or Fit({})
        self.passage = Passage(
            model.lexicon.taught,
            model.annotations.usage,
            sentences,
            model.annotations.latest(LATEST),
            self._fit.senses,
        )
        words = [word for word in self.passage.places if len(word) <= MAX_WORD_LENGTH]
        self._contexts = dict(zip(words, map(self._opened, segmenter.contexts(words)), strict=True))
        self._ballot = Ballot(self._panel, {})
        self._generators = [n for n in self._panel.generators if n not in self._panel.lattices]
        self._networks: dict[tuple[str, tuple[str, ...]], Network] = {}

    def _opened(self, context: Context) -> Context:
        """A person may put a boundary where the boundary model would not look for one."""
        if self._panel.settings.graphemes or -inf not in context.log_odds[1:-1]:
            return context
        return replace(context, log_odds=[max(odds, _NO_BOUNDARY) for odds in context.log_odds])

    def gloss(self, number: int, alternatives: int) -> Sentence:
        line = Line(self.passage, number)
        tokens = (self._token(Occurrence(line, n), alternatives) for n in range(len(line.words)))
        return replace(line.sentence, tokens=tuple(tokens))

    def _token(self, at: Occurrence, alternatives: int) -> Token:
        token, taught = at.line.sentence.tokens[at.position], self.passage.taught
        given = list(self._lessons.get(at.word, ()))
        if token.parse and token.approved:
            if token.parse.gloss or not taught.has_glosses or at.word not in self._contexts:
                return token
            given = [analysed(token.word, token.parse)[1]]
        if at.word in self._contexts:
            options = self._options(at, given)[: alternatives + 1]
        elif parses := self.passage.candidates.earlier(at.word)[:1] or _whole(at):
            options = [_Option(0.0, 0.5, at.readings(parses)[0])]
        else:
            return token
        # An alternative with known morphemes alone may be the likelier to be right in full.
        ceiling = options[0].probability
        best, *others = (
            self._written(at, own.reading, min(own.probability, ceiling)) for own in options
        )
        tag = self.passage.usage.part_of_speech(options[0].reading.pieces)
        others.sort(key=lambda parse: -parse.probability)
        return Token(
            token.word, best, False, (token.approved and token.part_of_speech) or tag, tuple(others)
        )

    def _written(self, at: Occurrence, reading: Reading, probability: float) -> Parse:
        order, line, parse = self.passage.taught.order, at.line, reading.parse
        new = [not (parse.written or order.is_known(piece.entry)) for piece in reading.pieces]
        token = line.sentence.tokens[at.position].word
        parse = as_written(parse, line.tokens[at.position], token, new, at.is_name)
        return replace(parse, probability=max(round(probability, 4), 0.0001))

    def _options(self, at: Occurrence, given: list[Parse]) -> list[_Option]:
        """The best first."""
        readings, names, features = self.poll(at, given)
        scores = self.network(PARSES, names).scores(features)
        own = shares(scores, _FIRST)
        if given and all(parse.gloss or not self.passage.taught.has_glosses for parse in given):
            own = own / own.sum()
        options: list[_Option] = []
        guessed = 0
        for share, reading in sorted(zip(own.tolist(), readings, strict=True), key=lambda p: -p[0]):
            completions = [(1.0, reading)]
            if self.passage.taught.has_glosses and not all(p.entry.gloss for p in reading.pieces):
                may_guess = guessed < _GUESSED and (share > _LEAST_SHARE or not options)
                completions = list(self._guessed(at, reading)) if may_guess else []
                completions.append((_LEAST_GUESS, reading))
                guessed += may_guess
            options += [
                _Option(share * (odds + _WORTH_OF_MORPHEMES), share * odds, completed)
                for odds, completed in completions
            ]
        best = {own.reading.key: own for own in sorted(options, key=lambda own: own.worth)}
        return sorted(best.values(), key=lambda own: -own.worth)

    def _guessed(self, at: Occurrence, reading: Reading) -> Iterator[tuple[float, Reading]]:
        """The likeliest glosses for a new root, each with its probability."""
        if (root := new_root(reading.pieces)) is None:
            return
        glosses, names, features = guesses.glosses_for(at, reading.pieces, root)
        own = shares(self.network(GLOSSES, names).scores(features), _FIRST).tolist()
        # Another morpheme may have no gloss either.
        rest = _LEAST_GUESS if sum(not p.entry.gloss for p in reading.pieces) > 1 else 1.0
        for share, gloss in sorted(zip(own, glosses, strict=True), reverse=True)[:2]:
            if share > _LEAST_GUESS:
                completed = self.passage.candidates.guessed(at.word, reading, root, gloss)
                yield max(share * rest, 1.01 * _LEAST_GUESS), completed

    def poll(self, at: Occurrence, given: Sequence[Parse] = ()) -> Poll:
        """Where parses are `given`, only their glosses are left to choose."""
        word, candidates = at.word, self.passage.candidates
        context = self._contexts[word]
        context = replace(context, sentence=at.line.sentence, position=at.position, occurrence=at)
        found: dict[object, tuple[Hypothesis, Reading]] = {}
        for proposed in [_as_given(word, p) for p in given] or self._proposed(context):
            parse = proposed.parse or candidates.surface(word, proposed.cuts, context.role_codes)
            for own in candidates.glossed(word, parse):
                reading = candidates.read(word, own)
                if reading.key not in found:
                    hypothesis = proposed if own is proposed.parse else replace(proposed, parse=own)
                    found[reading.key] = hypothesis, reading
        hypotheses = tuple(hypothesis for hypothesis, _ in found.values())
        names, columns = (
            ["boundaries.odds", "boundaries.agree"],
            [self._boundaries(hypotheses, context)],
        )
        for each in self._panel.feature_voters:
            own_names, values = _features(each, hypotheses, context)
            names += [f"{each.name}.{name}" for name in own_names]
            columns.append(values)
        for each in self._panel.analysis_voters:
            if each not in self._panel.feature_voters:
                votes = np.array(ask(each, hypotheses, context) or [0.0] * len(hypotheses))
                names.append(each.name)
                columns.append((votes - votes.max())[:, None])
        readings = [reading for _, reading in found.values()]
        return Poll(readings, tuple(names), np.hstack(columns, dtype=np.float32))

    def _proposed(self, context: Context) -> list[Hypothesis]:
        path, *others = self._ballot.generate(context, self._generators)
        is_outdone = others and path.is_boundary_path and self.passage.taught.analyses[context.word]
        return others if is_outdone else [*others, path]

    def _boundaries(self, hypotheses: Sequence[Hypothesis], context: Context) -> Floats:
        """The boundary model's vote. Of a taught word it knows nothing that the others do not."""
        odds, best = context.log_odds, cuts_of(context.role_codes)
        if not context.role_codes or self.passage.taught.analyses[context.word]:
            return np.zeros((len(hypotheses), 2))
        voted = [as_voted(hypothesis, context) for hypothesis in hypotheses]
        totals = [sum([max(odds[cut], _NO_BOUNDARY) for cut in cuts]) for cuts in voted]
        behind = np.maximum(np.array(totals) - max(totals), -15) / 3
        return np.column_stack([behind, [cuts == best for cuts in voted]])

    def network(self, name: str, features: tuple[str, ...]) -> Network:
        """A vote that the weights do not name counts in full, as it does outside glossing."""
        if (name, features) not in self._networks:
            weights = {each.name: each.weight for each in self._panel.voters if name == PARSES}
            shipped = networks(self._panel.settings.glossing.weights_text)[name]
            network = self._fit.applied(name, shipped.reading(features, weights))
            self._networks[name, features] = network
        return self._networks[name, features]

    def examples(self, number: int, analysed_sentence: Sentence) -> Iterator[tuple[str, Example]]:
        """For fitting: the choices in a sentence, with those marked that a person made."""
        line = Line(self.passage, number)
        for position, token in enumerate(analysed_sentence.tokens):
            at = Occurrence(line, position)
            if not (token.parse and token.approved and at.word in self._contexts):
                continue
            bare, parse = analysed(token.word, token.parse)
            gold, (readings, names, features) = pieces_of(bare.word, parse), self.poll(at)
            right = rightness(readings, gold)
            yield PARSES, Example(names, features, right)
            pieces = readings[right.index(True)].pieces if any(right) else ()
            if (root := new_root(pieces)) is not None and gold[root].entry.gloss:
                glosses, names, features = guesses.glosses_for(at, pieces, root)
                slot, wanted = pieces[root].entry.slot, gold[root].entry.gloss
                right = [in_slot("", gloss, slot).gloss == wanted for gloss in glosses]
                yield GLOSSES, Example(names, features, right)


def _whole(at: Occurrence) -> list[Parse]:
    """A word that is too long to analyse."""
    is_word = at.position in at.line.around
    return [surface_parse(at.word, whole_word_codes(len(at.word)))] if is_word else []


def _as_given(word: str, parse: Parse) -> Hypothesis:
    return Hypothesis(word, cuts_of(role_codes_of(word, parse)), (), parse)


def _features(
    weighted: WeightedVoter, hypotheses: Sequence[Hypothesis], context: Context
) -> tuple[list[str], Floats]:
    with blame("voter", weighted.name, context.word):
        rows = weighted.voter.features(hypotheses, context)
        names = list(rows[0]) if rows else []
        values = np.array([list(row.values()) for row in rows], np.float32)
        is_even = len(rows) == len(hypotheses) and all(list(row) == names for row in rows)
        if not (is_even and np.isfinite(values).all()):
            raise ValueError("expected the same finite features for each hypothesis")
        return names, values
