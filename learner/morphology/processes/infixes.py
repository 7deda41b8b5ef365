"""Infixes, as in Tagalog `s<um>ulat`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from learner.morphology.processes.evidence import SHORTEST_BASE, Corpus, Tally
from learner.morphology.processes.sounds import first_runs
from learner.types import Span

# Where an infix stands, counted from one end of its stem.
ANCHORS = ("onset", "letter", "vowel")
_LONGEST, _CONTROLS = 3, 20
_PLACES = {
    ("onset", False): "before the first vowel",
    ("letter", False): "after the first letter",
    ("vowel", False): "after the first vowel",
    ("onset", True): "after the last vowel",
    ("letter", True): "before the last letter",
    ("vowel", True): "before the last vowel",
}


@dataclass(frozen=True, slots=True)
class Infix:
    form: str
    anchor: str
    at_end: bool
    vowels: str

    def __str__(self) -> str:
        return f"<{self.form}> {_PLACES[self.anchor, self.at_end]}"

    @property
    def sign(self) -> str:
        """A pattern that is found in every word that has it."""
        return re.escape(self.form)

    def _place(self, base: str) -> int | None:
        onset, nucleus, _, _ = first_runs(base[::-1] if self.at_end else base, self.vowels)
        if self.anchor != "letter" and not nucleus:
            return None
        place = {"onset": len(onset), "letter": 1, "vowel": len(onset) + 1}[self.anchor]
        return len(base) - place if self.at_end else place

    def apply(self, base: str) -> str | None:
        place = self._place(base)
        return None if place is None else base[:place] + self.form + base[place:]

    def undo(self, stem: str) -> tuple[str, Span] | None:
        """The base, and where the infix stands in the stem."""
        place = stem.find(self.form)
        while place >= 0:
            stop = place + len(self.form)
            if self._place(base := stem[:place] + stem[stop:]) == place:
                return base, (place, stop)
            place = stem.find(self.form, place + 1)
        return None


def find_infixes(corpus: Corpus) -> Iterator[Infix]:
    """Only after a word's first consonants. Further in, raw text cannot tell an infix from one
    affix of a row: `walk-er-s` beside `walk-s`.

    Chance is how often what follows the infix makes a word with another word's consonants.
    """
    vowels, index = corpus.vowels, corpus.index
    trials = defaultdict(list)
    for word in corpus.sample:
        if len(word) <= SHORTEST_BASE or word[0] in vowels:
            continue
        place = len(first_runs(word, vowels)[0])
        for start, anchor in ((place, "onset"), (1, "letter"))[: 1 + (place > 1)]:
            for stop in range(start + 1, min(start + _LONGEST, len(word) - 2) + 1):
                # With a copy taken out, a word is left too: `su~sulat` has no infix `us`.
                is_long = len(word) - stop + start >= SHORTEST_BASE
                if is_long and word[stop] in vowels and word[stop - 1] != word[0]:
                    trials[word[start:stop], anchor].append((word[:start], word[stop:]))
    for (form, anchor), own in trials.items():
        hits = Counter(onset[0] for onset, rest in own if onset + rest in index)
        if form.isalpha() and Tally(len(own), 0, hits).is_strong(corpus):
            others = [onset for onset, _ in own[:: 1 + len(own) // _CONTROLS]]
            lucky = [
                other + rest in index for onset, rest in own for other in others if other != onset
            ]
            if Tally(len(own), len(own) * sum(lucky) / max(len(lucky), 1), hits).is_strong(corpus):
                yield Infix(form, anchor, False, vowels)
