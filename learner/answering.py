"""What the commands and the daemon ask of a learner, about words that are normalised already."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from learner.analysis import Analysis, describe, parse_of
from learner.arrays import State
from learner.corpus.words import MAX_WORD_LENGTH
from learner.grammar.hypothesis import Cuts, cuts_of, whole_word_codes
from learner.types import Parse
from learner.unspaced import UnspacedStream

if TYPE_CHECKING:
    from learner.forms.inflector import Inflector

# `ask` looks at the commonest words alone.
_MOST_CANDIDATES = 20_000

# A word's role codes, what its parse adds to them, and its confidence.
_Chosen = tuple[bytes, str, float]


class Answering(UnspacedStream):
    _inflector: Inflector | None = None

    @property
    def inflector(self) -> Inflector:
        """It is kept until something more is learned, and its trained networks until a lesson."""
        from learner.forms.by_features import Examples
        from learner.forms.inflector import Inflector

        model, kept = self.model, self._inflector
        if not (kept and kept.model is model and kept.words == len(model.store)):
            is_same = kept and kept.examples.annotations is model.annotations
            examples = kept.examples if kept and is_same else Examples(model.annotations)
            kept = self._inflector = Inflector(model, self.settings.spelling, examples, self.parses)
        return kept

    @property
    def lessons_carry_over(self) -> bool:
        """Whether a lesson bears on other words than its own, now or from the next pass on."""
        return bool(self.panel.boundary_voters) and not self.settings.names_classic_weights

    def boundaries(self, words: Sequence[str]) -> list[Cuts]:
        chosen = self._choose(words)
        return [cuts_of(chosen[word][0]) for word in words]

    def parses(self, words: Sequence[str]) -> list[Parse]:
        """Each word's parse, whose probability is the word's confidence."""
        chosen = self._choose(words)
        return [parse_of(self.model, word, *chosen[word]) for word in words]

    def brief_analyses(self, words: Sequence[str]) -> list[Analysis]:
        """For a listing of many words that shows no signatures."""
        chosen = self._choose(words)
        return [describe(self.model, word, *chosen[word], brief=True) for word in words]

    def likeliest(self, words: Sequence[str], n: int) -> list[list[tuple[Cuts, float]]]:
        """For each word, up to n ways to cut it with their probabilities, the chosen one first."""
        sure, doubtful = self._by_certainty(words)
        found = self.segmenter.likeliest(doubtful, n)
        return [found[word] if word in found else [(sure[word], 1.0)] for word in words]

    def boundary_probabilities(self, words: Sequence[str]) -> list[list[float]]:
        """For each word, the probability of a boundary at each offset, from 0 to its length."""
        sure, doubtful = self._by_certainty(words)
        found = self.segmenter.boundary_probabilities(doubtful)
        found |= {w: [float(cut in cuts) for cut in range(len(w) + 1)] for w, cuts in sure.items()}
        return [found[word] for word in words]

    def doubts(self, n: int, among: Iterable[str] | None = None) -> list[tuple[str, Cuts]]:
        """The words most worth teaching, each with the present guess."""
        store, taught = self.model.store, self.model.annotations.parses
        pool = store.words if among is None else dict.fromkeys(among)
        words = [word for word in pool if word not in taught and 0 < len(word) <= MAX_WORD_LENGTH]
        if len(words) > _MOST_CANDIDATES:
            words = sorted(words, key=store.frequency, reverse=True)[:_MOST_CANDIDATES]
        asked = self.segmenter.most_doubtful(words, n)
        return list(zip(asked, self.boundaries(asked), strict=True))

    def hypotheses(self, word: str) -> list[State]:
        """A fresh vote: each hypothesis with its proposers and votes, the winner first."""
        return self.segmenter.tally(word).to_json() if len(word) <= MAX_WORD_LENGTH else []

    def reasons(self, word: str) -> list[str]:
        """Why a word is cut as it is, in sentences."""
        if word in self.model.annotations.parses:
            return [f"{word} has the analysis that it was taught."]
        if len(word) > MAX_WORD_LENGTH:
            return [f"A word of over {MAX_WORD_LENGTH} letters stays whole."]
        return self.segmenter.reasons(word, self._choose([word])[word][0])

    def _by_certainty(self, words: Sequence[str]) -> tuple[dict[str, Cuts], dict[str, Cuts]]:
        """The chosen boundaries of the words that can have no others, and of the rest."""
        chosen, taught = (
            dict(zip(words, self.boundaries(words), strict=True)),
            self.model.annotations,
        )
        sure = [word for word in chosen if word in taught.parses or len(word) > MAX_WORD_LENGTH]
        return {word: chosen.pop(word) for word in sure}, chosen

    def _choose(self, words: Sequence[str]) -> dict[str, _Chosen]:
        store, unattested = self.model.store, []
        confidence = store.confidence
        chosen: dict[str, _Chosen] = {}
        for word in dict.fromkeys(words):
            if (n := store.index.get(word)) is not None:
                chosen[word] = store.role_codes[n], store.entries[n], float(confidence[n])
            elif len(word) > MAX_WORD_LENGTH:
                chosen[word] = whole_word_codes(len(word)), "", 0.0
            else:
                unattested.append(word)
        if unattested:
            new = self.segmenter.elect(unattested)
            columns = zip(new.role_codes, new.entries, new.confidence.tolist(), strict=True)
            chosen.update(zip(unattested, columns, strict=True))
        return chosen
