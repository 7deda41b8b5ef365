"""A prefix that takes the place of its stem's first sound: Indonesian `men-tulis` is `menulis`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from learner.morphology.processes.evidence import SHORTEST_BASE, Corpus, Tally
from learner.types import Span

_LONGEST_PREFIX = 4
_LEAST_RATE = 0.1
# A first letter that is cut off so often is itself a prefix, and the two are exchanged.
_SELDOM = 0.2


@dataclass(frozen=True, slots=True)
class Fusion:
    prefix: str
    lost: str

    def __str__(self) -> str:
        return f"{self.prefix}- replaces a stem's first {self.lost}"

    @property
    def sign(self) -> str:
        return re.escape(self.prefix)

    def apply(self, base: str) -> str | None:
        return self.prefix + base[len(self.lost) :] if base.startswith(self.lost) else None

    def undo(self, stem: str) -> tuple[str, Span] | None:
        """The base, and where the prefix stands in the stem."""
        size = len(self.prefix)
        return (self.lost + stem[size:], (0, size)) if stem.startswith(self.prefix) else None


def find_fusions(corpus: Corpus) -> Iterator[Fusion]:
    """Chance is how often the same consonant makes a word of what follows other beginnings."""
    vowels, index = corpus.vowels, corpus.index
    firsts: dict[str, str] = {}
    for word in corpus.words:
        if len(word) > SHORTEST_BASE and word[1] in vowels and word[0] not in vowels:
            firsts[word[1:]] = firsts.get(word[1:], "") + word[0]
    tries: Counter[str] = Counter()
    rests: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for word in corpus.sample:
        for size in range(1, min(_LONGEST_PREFIX, len(word) - SHORTEST_BASE) + 1):
            if word[size] in vowels and word[size - 1] not in vowels:
                prefix, rest = word[:size], word[size:]
                letters = firsts.get(rest, "")
                # A word that is a prefix and a word as it stands needs no explaining.
                if rest not in index and (size == 1 or prefix[-1] not in letters):
                    tries[prefix] += 1
                    for letter in letters:
                        if letter not in (prefix[0], prefix[-1]):
                            rests[prefix, letter].append(rest)
    # By the length of the prefix, too: `mating` rhymes with more words than `animating` does.
    all_tries, all_hits = Counter[bool](), Counter[tuple[bool, str]]()
    for prefix, times in tries.items():
        all_tries[len(prefix) > 1] += times
    for (prefix, letter), own in rests.items():
        all_hits[len(prefix) > 1, letter] += len(own)
    for (prefix, letter), own in sorted(rests.items()):
        is_long = len(prefix) > 1
        others = all_hits[is_long, letter] - len(own) + 1
        chance = others / (all_tries[is_long] - tries[prefix] + 50)
        tally = Tally(tries[prefix], chance * tries[prefix], Counter(rest[:2] for rest in own))
        if tally.is_strong(corpus, _LEAST_RATE):
            bases = [corpus.role_codes_of(letter + rest) for rest in own]
            is_prefixed = sum(any(codes[1:3]) for codes in bases) > _SELDOM * len(own)
            if not is_prefixed and _is_derived(corpus, prefix, letter, own):
                yield Fusion(prefix, letter)


def _is_derived(corpus: Corpus, prefix: str, letter: str, rests: list[str]) -> bool:
    """Of `m` and `p`, the stem's own sound is the one that also follows other prefixes."""
    if len(prefix) > 1:
        return True
    inside = "\n".join(word[2:] for word in corpus.words)
    own, fused = (sum(first + rest in inside for rest in rests) for first in (letter, prefix))
    return own >= 2 * fused + 2
