"""The three stages of evidence. Each is weighed by a network, whose verdict the next one reads."""

import numpy as np

from learner.arrays import Floats, sigmoid
from learner.grammar.ends import ENDS
from learner.model import Model
from learner.tasks.families import feedback
from learner.tasks.families.lexicon import Lexicon
from learner.tasks.families.network import Inputs, Picked
from learner.tasks.families.pairs import Pairs, candidates
from learner.tasks.families.partings import Cues, Partings, mean_of_others
from learner.tasks.families.usage import Usage

# These bound the time and the memory. The rarest words join a family as later words do.
_MAX_WORDS = 150_000
_MAX_PAIRS = 500_000
# The least product of two partings' promises that makes a pair. It rises with the lexicon.
_FLOOR, _MAX_FLOOR, _SMALL_LEXICON = 0.03, 0.1, 12_000


class Evidence:
    """Words are named by their place in `words`. Of the two ends, that of suffixes is first."""

    def __init__(self, model: Model) -> None:
        store = model.store
        self.numbers = np.sort(np.argsort(-store.counts, kind="stable")[:_MAX_WORDS])
        kept = self.numbers.tolist()
        self.words = list(map(store.words.__getitem__, kept))
        self._usage = Usage(model, self.numbers, self.words)
        lexicon = Lexicon.of(self.words, list(map(store.role_codes.__getitem__, kept)))
        self.ends = [
            Partings(each, self.numbers, store.stems(end).table, model.lexicon.changes_at(end))
            for each, end in zip((lexicon, lexicon.mirrored()), ENDS, strict=True)
        ]
        self.pairs: list[Pairs] = []
        self._pair_cues: list[Cues] = []

    def of_partings(self) -> list[Cues]:
        """For each end: is this where a word parts from another form of it?"""
        return [partings.cues(self._usage.commonness) for partings in self.ends]

    def of_pairs(self, parting_cues: list[Cues], verdicts: list[Floats]) -> list[Inputs]:
        """Chooses the pairs at each end, and says what speaks for each."""
        by_end = zip(self.ends, verdicts, strict=True)
        # Few languages of the fit have stem changes, so where one is known, it gets a hearing.
        self._choose_pairs([np.maximum(sigmoid(own), 0.5 * end.at_change) for end, own in by_end])
        self._pair_cues = [
            pairs.cues(len(self.words))
            | self._usage.cues(*pairs.words, pairs.rule)
            | {"first_promise": verdict[pairs.first], "second_promise": verdict[pairs.second]}
            for pairs, verdict in zip(self.pairs, verdicts, strict=True)
        ]
        return [
            {
                **own,
                **{f"first_{name}": Picked(cue, pairs.first) for name, cue in cues.items()},
                **{
                    f"second_{name}": Picked(cue, pairs.second)
                    for name, cue in cues.items()
                    if not name.startswith("stem_")
                },
            }
            for pairs, own, cues in zip(self.pairs, self._pair_cues, parting_cues, strict=True)
        ]

    def _choose_pairs(self, promises: list[Floats]) -> None:
        floor = _FLOOR * np.clip(len(self.words) / _SMALL_LEXICON, 1, _MAX_FLOOR / _FLOOR)
        found = [candidates(*each, floor) for each in zip(self.ends, promises, strict=True)]
        products = [p[one] * p[other] for p, (one, other) in zip(promises, found, strict=True)]
        ranked = np.sort(np.concatenate(products))
        least = ranked[-_MAX_PAIRS - 1] if len(ranked) > _MAX_PAIRS else -1
        self.pairs = [
            Pairs(partings, one[product > least], other[product > least])
            for partings, (one, other), product in zip(self.ends, found, products, strict=True)
        ]
        self.one, self.other = (np.concatenate([p.words[n] for p in self.pairs]) for n in (0, 1))
        self.at_start = np.arange(len(self.one)) >= len(self.pairs[0])

    def of_beliefs(self, verdicts: list[Floats]) -> list[Inputs]:
        """The pairs again, in the light of the verdicts on all of them."""
        belief, size = sigmoid(np.concatenate(verdicts)), len(self.words)
        shared = feedback.at_both_ends(self.one, self.other, belief, size)
        self.meaning = shared["meaning"] = self._usage.meaning(self.one, self.other, belief)
        found: list[Inputs] = []
        for end, (pairs, verdict) in enumerate(zip(self.pairs, verdicts, strict=True)):
            cues = {name: self.by_end(cue)[end] for name, cue in shared.items()}
            cues |= feedback.at_one_end(pairs, sigmoid(verdict), size, float(belief.sum()) + 1e-6)
            cues |= {
                "verdict": verdict,
                "rule_meaning": mean_of_others(pairs.rule, cues.pop("meaning")),
            }
            found.append(self._pair_cues[end] | cues)
        return found

    def by_end(self, values: Floats) -> list[Floats]:
        return np.split(values, [len(self.pairs[0])])
