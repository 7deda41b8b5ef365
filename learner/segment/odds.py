"""What the segmenters share that give each possible boundary its odds.

If every vote is a sum over boundaries, the best path always wins, and whole arrays of words are
decided at once. So a word is voted on by itself only if a plugin says that it is concerned.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import islice
from typing import Protocol

import numpy as np

from learner.arrays import Floats, Ints, State, logit, sigmoid
from learner.grammar.hypothesis import Cuts, Hypothesis, cuts_of
from learner.grammar.layout import Layout, parts
from learner.model import RESCORING, Model
from learner.one_thread import one_thread
from learner.protocols import Context
from learner.registry import Panel, blame
from learner.segment.alternatives import agreeing, best_first
from learner.segment.arrival import Arrival, uncounted
from learner.segment.ballot import DIGITS, Ballot, Tally, as_voted
from learner.segment.in_turn import Asked, as_taught, by_share, winners, without_itself
from learner.segment.protocol import Paths, Weighed
from learner.store.analyses import Analyses
from learner.store.packing import to_entry
from learner.threads import in_threads

# Whether a string was attested before word number n of those that are voted on.
Attested = Callable[[str, int], bool]
# By a word's place: the generators to ask, or None for all.
_Concerned = dict[int, list[str] | None]


class Votes(Protocol):
    """The cut voters' verdict on some words: one value for each slot that `at` lists."""

    layout: Layout
    at: Ints
    threshold: float
    confidence_curve: tuple[float, float]

    @property
    def log_odds(self) -> Floats: ...
    @property
    def by_voter(self) -> dict[str, Floats]: ...
    def roles(self, chosen: Ints) -> Ints: ...
    def remarks(self, cut: int) -> list[tuple[float, str]]: ...


class OddsSegmenter(ABC):
    carries_lessons_over = False
    # Whether several threads may ask for votes, once the first call has built the tables.
    _shares_tables = False

    def __init__(self, panel: Panel, model: Model) -> None:
        self.panel, self.model = panel, model
        self._ballot = Ballot(panel, model.weight_factors)

    @abstractmethod
    def _votes(self, words: Sequence[str], attested: Attested) -> Votes: ...

    def votes(self, words: Sequence[str], arrival: Arrival | None = None) -> Votes:
        index, firsts = self.model.store.index, arrival.firsts if arrival else {}

        def attested(string: str, number: int) -> bool:
            return string in index or (string in firsts and firsts[string] < firsts[words[number]])

        return (self._votes_on_arrival if arrival else self._votes)(words, attested)

    def _votes_on_arrival(self, words: Sequence[str], attested: Attested) -> Votes:
        return self._votes(words, attested)

    def elect(self, words: Sequence[str], arrival: Arrival | None = None) -> Analyses:
        return self.choose_parses(self.paths(words, arrival), arrival)

    def paths(self, words: Sequence[str], arrival: Arrival | None = None) -> Paths:
        def decide(part: slice) -> Paths:
            return self.best_paths(self.votes(words[part], arrival))

        runs = parts(words)
        alone = 1 if self._shares_tables else len(runs)
        with one_thread():
            return Paths.joined([*map(decide, runs[:alone]), *in_threads(decide, runs[alone:])])

    def best_paths(self, votes: Votes) -> Paths:
        layout, taught = votes.layout, self.model.annotations.boundaries
        chosen = votes.at[votes.log_odds.round(DIGITS) > 0]
        places = [n for n, word in enumerate(layout.words) if word in taught] if taught else []
        if places:
            given = [layout.starts[n] + cut for n in places for cut in taught[layout.words[n]]]
            kept = chosen[~np.isin(layout.word_at[chosen], places)]
            chosen = np.union1d(kept, np.array(given, np.intp))
        analyses = _with_roles(votes, chosen)
        analyses.confidence[places] = 1
        return Paths(
            layout.words, analyses, _by_slot(votes, votes.log_odds, -np.inf), layout.starts
        )

    def choose_parses(self, paths: Paths, arrival: Arrival | None = None) -> Analyses:
        if not self.panel.votes_on_every_word:
            concerned = self._concerned(paths)
            paths = paths if arrival else self._with_foregone(paths, concerned)
            return self._settled(paths, self._among(concerned, paths, arrival), arrival)
        asked = self._asked(paths, arrival)
        elected = winners(self._ballot, self.model, asked, are_arriving=arrival is not None)
        if RESCORING not in self.model.found:
            return by_share(self.model, elected)
        numbered = ((n, context, winner) for n, (context, winner, _) in enumerate(elected))
        return self._settled(paths, numbered, arrival)

    def _asked(self, paths: Paths, arrival: Arrival | None) -> Iterator[Asked]:
        for part in parts(paths.words):
            by_voter: Iterator[dict[str, list[float]]] = iter(())
            if self._ballot.by_rank:
                by_voter = _by_voter(self.votes(paths.words[part], arrival))
            for place in range(part.start, part.stop):
                yield self._context(paths, place, arrival), next(by_voter, None)

    def _with_foregone(self, paths: Paths, concerned: _Concerned) -> Paths:
        """Takes out of `concerned` the words whose one generator says that no vote is needed."""
        words, lexicon, taught = paths.words, self.model.lexicon, self.model.annotations.parses
        role_codes, entries = list(paths.analyses.role_codes), list(paths.analyses.entries)
        for name, generator in self.panel.generators.items():
            if foregone := getattr(generator, "foregone", None):
                alone = [name]
                for place in [n for n, own in concerned.items() if own == alone]:
                    word = words[place]
                    if word not in taught and (
                        stored := foregone(word, role_codes[place], lexicon)
                    ):
                        role_codes[place], entries[place] = stored
                        del concerned[place]
        return replace(paths, analyses=Analyses(role_codes, entries, paths.analyses.confidence))

    def _among(
        self, concerned: _Concerned, paths: Paths, arrival: Arrival | None
    ) -> Iterator[tuple[int, Context, Hypothesis]]:
        ballot, taught = self._ballot, self.model.annotations.boundaries
        for place, word in enumerate(paths.words if taught else ()):
            if word in taught:
                concerned.pop(place, None)
                yield place, self._context(paths, place, arrival), Hypothesis(word, taught[word])
        for place, generators in concerned.items():
            context = self._context(paths, place, arrival)
            if len(hypotheses := ballot.generate(context, generators)) > 1:
                yield place, context, hypotheses[ballot.count(context, hypotheses).winner]

    def _concerned(self, paths: Paths) -> _Concerned:
        panel, asked = self.panel, (paths.words, paths.analyses.role_codes, self.model.lexicon)
        generators: defaultdict[int, list[str]] = defaultdict(list)
        for name, generator in panel.generators.items():
            if name not in panel.lattices:
                with blame("generator", name):
                    for place in _places(generator, *asked):
                        generators[place].append(name)
        concerned: _Concerned = dict(generators)
        for each in panel.analysis_voters:
            with blame("voter", each.name):
                concerned.update(dict.fromkeys(_places(each.voter, *asked)))
        return concerned

    def _settled(
        self,
        paths: Paths,
        elected: Iterator[tuple[int, Context, Hypothesis]],
        arrival: Arrival | None,
    ) -> Analyses:
        """The best paths, with the winners in place of those that lost."""
        role_codes, entries = list(paths.analyses.role_codes), list(paths.analyses.entries)
        confidence, taught = paths.analyses.confidence.copy(), self.model.annotations.parses
        upsets: dict[int, Hypothesis] = {}
        for place, context, winner in elected:
            if winner.word in taught:
                role_codes[place], entries[place] = as_taught(context, context.role_codes)
                continue
            if winner.parse:
                role_codes[place], entries[place] = to_entry(winner.word, winner.parse)
            if as_voted(winner, context) != cuts_of(context.role_codes):
                upsets[place] = winner
        places, words = list(upsets), [winner.word for winner in upsets.values()]
        for part in parts(words):
            with one_thread():
                votes = self.votes(words[part], arrival)
                starts = zip(votes.layout.starts.tolist(), places[part], strict=True)
                slots = [start + cut for start, place in starts for cut in upsets[place].cuts]
                again = _with_roles(votes, np.array(slots, np.intp))
            confidence[places[part]] = again.confidence
            for place, codes in zip(places[part], again.role_codes, strict=True):
                role_codes[place] = role_codes[place] if upsets[place].parse else codes
        return Analyses(role_codes, entries, confidence)

    def _context(self, paths: Paths, place: int, arrival: Arrival | None = None) -> Context:
        word, codes = paths.words[place], paths.analyses.role_codes[place]
        return Context(word, paths.log_odds_of(place), self.model, uncounted(arrival, word), codes)

    def contexts(self, words: Sequence[str]) -> Iterator[Context]:
        paths = self.paths(words)
        return (self._context(paths, place) for place in range(len(words)))

    def tally(self, word: str, among: Sequence[Cuts] | None = None) -> Tally:
        votes = self.votes([word])
        context, counts_morphs = (
            self._context(self.best_paths(votes), 0),
            self.panel.votes_on_every_word,
        )
        with without_itself(self.model.store, word) if counts_morphs else nullcontext():
            hypotheses = [Hypothesis(word, cuts) for cuts in among or ()]
            hypotheses = hypotheses or self._ballot.generate(context)
            return self._ballot.count(context, hypotheses, next(_by_voter(votes)))

    def likeliest(self, chosen: Mapping[str, Cuts], n: int) -> dict[str, Weighed]:
        return {word: list(islice(best_first(odds), n)) for word, odds in self._odds(chosen)}

    def boundary_probabilities(self, chosen: Mapping[str, Cuts]) -> dict[str, list[float]]:
        return {word: sigmoid(np.array(odds)).tolist() for word, odds in self._odds(chosen)}

    def _odds(self, chosen: Mapping[str, Cuts]) -> Iterator[tuple[str, list[float]]]:
        for context in self.contexts(list(chosen)):
            yield context.word, agreeing(context.log_odds, chosen[context.word])

    def most_doubtful(self, words: Sequence[str], n: int) -> list[str]:
        from learner.segment.asking import most_worth_teaching

        layout = Layout(sorted(words), self.panel.settings.spelling.graphemes)
        return most_worth_teaching(layout, self.paths(layout.words).log_odds, n)

    def reasons(self, word: str, role_codes: bytes) -> list[str]:
        from learner.segment.reasons import reasons

        votes = self.votes([word])
        log_odds = agreeing(_by_slot(votes, votes.log_odds, -np.inf).tolist(), cuts_of(role_codes))
        probabilities = sigmoid(np.array(log_odds) + votes.threshold).tolist()
        remarks = {offset: votes.remarks(n) for n, offset in enumerate(votes.at.tolist())}
        return reasons(self.model, word, role_codes, probabilities, remarks)

    def correction(self) -> State | None:
        return None


def _places(plugin: object, words: Sequence[str], *more: object) -> set[int]:
    places = set(map(int, plugin.concerns(words, *more)))  # type: ignore[attr-defined]
    if places and not 0 <= min(places) <= max(places) < len(words):
        raise ValueError("`concerns` must give places in the list of words")
    return places


def _with_roles(votes: Votes, chosen: Ints) -> Analyses:
    """Roles for the chosen boundaries, and the probability that each word's are all right."""
    layout, role_codes = votes.layout, votes.roles(chosen)
    probability = sigmoid(votes.log_odds + votes.threshold)
    right = np.where(role_codes[votes.at] > 0, probability, 1 - probability)
    logs = np.bincount(layout.word_at[votes.at], np.log(right + 1e-12), len(layout.words))
    slope, shift = votes.confidence_curve
    confidence = sigmoid(slope * logit(np.exp(logs)) + shift).round(4)
    return Analyses.of_surfaces(layout.split_codes(role_codes), confidence)


def _by_slot(votes: Votes, by_cut: Floats, elsewhere: float) -> Floats:
    by_slot = np.full(len(votes.layout.text), elsewhere)
    by_slot[votes.at] = by_cut
    return by_slot


def _by_voter(votes: Votes) -> Iterator[dict[str, list[float]]]:
    """For each word, each cut voter's own vote by offset."""
    flat = {name: _by_slot(votes, own, 0.0).tolist() for name, own in votes.by_voter.items()}
    for start, end in zip(votes.layout.starts.tolist(), votes.layout.ends.tolist(), strict=True):
        yield {name: own[start : end + 1] for name, own in flat.items()}
