"""The test that a process must pass in raw text: undoing it leaves a word, far more often than
chance would, in long words too, and whatever their first letter is.
"""

from collections import Counter
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field
from math import log

from learner.morphology.processes.sounds import vowels_of

# Shorter strings are words by chance too often: `back` and `black`.
SHORTEST_BASE = 4
_SAMPLE = 6000
_LEAST_HITS, _LEAST_SHARE_OF_WORDS = 5, 0.001
_LEAST_RATE, _LEAST_LIFT = 0.15, 3.0
# Nats by which the process must shorten the description of the words that it explains.
_LEAST_SAVING = 14.0
_LEAST_LETTERS, _MOST_OF_ONE_LETTER = 4, 0.5


class Corpus:
    """The attested words. `sample` is a part of them that bounds the time of a search."""

    def __init__(
        self, words: Sequence[str], index: Container[str], role_codes_of: Callable[[str], bytes]
    ) -> None:
        self.words, self.index, self.role_codes_of = words, index, role_codes_of
        self.sample = sorted(words)[:: 1 + len(words) // _SAMPLE]
        self.vowels = vowels_of(self.sample)


@dataclass
class Tally:
    """For one supposed process: the words that have its shape, and those that it explains."""

    tries: int = 0
    by_chance: float = 0.0
    # By the letter next to which it happens.
    hits: Counter[str] = field(default_factory=Counter)

    def add(self, letter: str, is_hit: bool, chance: float) -> None:
        self.tries += 1
        self.by_chance += chance
        if is_hit:
            self.hits[letter] += 1

    def is_strong(self, corpus: Corpus, least_rate: float = _LEAST_RATE) -> bool:
        hits, expected = self.hits.total(), self.by_chance + 0.2
        least = max(_LEAST_HITS, _LEAST_SHARE_OF_WORDS * len(corpus.sample))
        return (
            hits >= max(least, least_rate * self.tries, _LEAST_LIFT * expected)
            and hits * log(hits / expected) - hits + expected >= _LEAST_SAVING
            and len(self.hits) >= _LEAST_LETTERS
            and max(self.hits.values()) <= _MOST_OF_ONE_LETTER * hits
        )
