"""A form as the edits that make it from its lemma: a string with one character for each edit.

An ordinary character is written out. The others are noncharacters, which no text holds.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from learner.morphology.processes.harmony import Harmony, find_harmony
from learner.morphology.processes.sounds import first_runs

COPY, DROP, STOP, DOUBLE = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3"
# One for each set of vowels in harmony.
HARMONIC = "\ufdd4\ufdd5\ufdd6\ufdd7\ufdd8\ufdd9"
# In a copy: the lemma's first letter, its first vowel, and all of it.
INITIAL, FIRST_VOWEL, LEMMA = "\ufdda", "\ufddb", "\ufddc"
# A language reduplicates if this share of its forms, with so many first letters, show a copy.
_OFTEN_COPIED, _INITIALS_COPIED = 0.05, 3
# A shared letter is worth 1. A break costs this, and this for each letter that it shifts the rest.
_BREAK, _SHIFT = 0.45, 0.2
# An ending of so many lemmas, which so few of their forms keep, is the citation form's own.
_COMMON_ENDING, _RARELY_KEPT = 0.06, 0.7

# The places of the letters that a lemma and its form share.
Links = list[tuple[int, int]]


def align(pairs: Sequence[tuple[str, str]]) -> list[Links]:
    """Shared letters, in long runs. The `m` of Turkish `-mek` is not the `m` of `-miyor`."""
    first = [_shared(lemma, form) for lemma, form in pairs]
    endings = Counter(lemma[place:] for lemma, _ in pairs for place in range(1, len(lemma)))
    kept = Counter(
        lemma[place:] for (lemma, _), links in zip(pairs, first, strict=True) for place, _ in links
    )
    least = max(_COMMON_ENDING * len(pairs), 5)
    lost: set[str] = set()
    for end in sorted(endings, key=len, reverse=True):
        if endings[end] >= least and kept[end] < _RARELY_KEPT * endings[end]:
            lost.add(end)
            # Its lemmas say nothing of shorter endings: the `-ek` of a noun stays.
            for place in range(1, len(end)):
                endings[end[place:]] -= endings[end]
    found = []
    for (lemma, form), links in zip(pairs, first, strict=True):
        stop = next((place for place in range(2, len(lemma)) if lemma[place:] in lost), len(lemma))
        is_whole = len(links) == len(lemma)
        found.append(links if stop == len(lemma) or is_whole else _shared(lemma[:stop], form))
    return found


def _shared(lemma: str, form: str) -> Links:
    """Edit distance would link stray letters of an affix, so a break in a run has a price."""
    chains: list[tuple[float, int, int, int]] = []
    for i, letter in enumerate(lemma):
        earlier, j = len(chains), form.find(letter)
        while j >= 0:
            best, source = -0.01 * j - 0.02 * i, -1
            for number in range(earlier):
                score, last_i, last_j, _ = chains[number]
                if last_j < j and score > best:
                    if i + j - last_i - last_j > 2:
                        score -= _BREAK + _SHIFT * min(abs(i - last_i - j + last_j), 4)
                        score -= 0.03 * (i + j - last_i - last_j)
                    if score > best:
                        best, source = score, number
            chains.append((best + 1, i, j, source))
            j = form.find(letter, j + 1)
    links = []
    number = max(range(len(chains)), key=lambda n: chains[n][0], default=-1)
    while number >= 0:
        _, i, j, number = chains[number]
        links.append((i, j))
    return links[::-1]


def _with_copy(prefix: str, lemma: str, vowels: str) -> str:
    """`nagsu` before `sulat` is `nag` and a copy. So is `sumu`, which has an infix in it."""
    onset, nucleus, _, _ = first_runs(lemma, vowels)
    if not (nucleus and prefix.endswith(nucleus[0]) and onset[:1] in prefix):
        return prefix
    before, _, after = prefix[:-1].rpartition(lemma[0]) if onset else (prefix[:-1], "", "")
    return before + INITIAL * bool(onset) + after + FIRST_VOWEL


def _is_varied(initials: list[str]) -> bool:
    """A prefix `ku` is no copy, though it comes before `kuna`."""
    counts = Counter(initials)
    return len(counts) >= _INITIALS_COPIED and 2 * max(counts.values()) <= len(initials)


def turned(script: str) -> str:
    """The same edits for a reading from the other end."""
    parts = script.removesuffix(STOP)[::-1].split(COPY)
    return COPY.join(DROP * part.count(DROP) + part.replace(DROP, "") for part in parts) + STOP


@dataclass(frozen=True)
class Notation:
    """Writes edits so that they hold for other lemmas: `stopped` doubles whatever is last."""

    harmony: tuple[Harmony, ...]
    # Beginnings of suffixes that are more often themselves than a doubled letter: `start-ta`.
    undoubled: frozenset[str]
    # The vowels, if forms have a copy of their lemma's first syllable.
    copied_vowels: str

    @classmethod
    def of(cls, forms: Sequence[str], alignments: Sequence[Links], vowels: str) -> "Notation":
        suffixed = [
            (form[: links[-1][1] + 1], form[links[-1][1] + 1 :])
            for form, links in zip(forms, alignments, strict=True)
            if links
        ]
        doubled = Counter(suffix[1:3] for host, suffix in suffixed if suffix[:1] == host[-1])
        plain = Counter(suffix[:3] for host, suffix in suffixed if suffix[:1] != host[-1])
        copying = [
            form[start]
            for form, links in zip(forms, alignments, strict=True)
            if links and (start := links[0][1]) > 1 and form[start] not in vowels
            if _with_copy(form[:start], form[start:], vowels) != form[:start]
        ]
        copies = len(copying) >= _OFTEN_COPIED * len(forms) and _is_varied(copying)
        return cls(
            tuple(find_harmony(suffixed, vowels)[: len(HARMONIC)]),
            frozenset(start for start, times in plain.items() if times >= doubled[start[1:]] / 2),
            vowels if copies else "",
        )

    def edits(self, lemma: str, form: str, links: Links) -> str:
        """Between two shared letters, the dropping comes first."""
        parts, last_i, last_j = [], -1, -1
        for i, j in [*links, (len(lemma), len(form))]:
            written = form[last_j + 1 : j]
            if last_j >= 0 and i == len(lemma):
                written = "".join(self._suffix(form, last_j + 1))
            doubles = last_j >= 0 and i == last_i + 1 and form[last_j + 1 : j][:1] == form[last_j]
            if doubles and form[last_j + 1 : last_j + 4] not in self.undoubled:
                written = DOUBLE + written[1:]
            if last_j < 0 == i:
                written = _with_copy(written, lemma, self.copied_vowels)
            if len(lemma) > 3 and i == len(lemma) and lemma in form[last_j + 1 :]:
                written = form[last_j + 1 :].replace(lemma, LEMMA)
            parts.append(DROP * (i - last_i - 1) + written)
            last_i, last_j = i, j
        return COPY.join(parts) + STOP

    def _suffix(self, form: str, start: int) -> Iterator[str]:
        for place in range(start, len(form)):
            signs = (
                sign
                for sign, harmony in zip(HARMONIC, self.harmony, strict=False)
                if form[place] in harmony.vowels
                and harmony.vowel_after(form[:place]) == form[place]
            )
            yield next(signs, form[place])

    def spell(self, lemma: str, edits: str) -> str:
        form, letters = "", iter(lemma)
        for edit in edits.removesuffix(STOP):
            if edit in (COPY, DROP):
                form += next(letters) * (edit == COPY)
            elif edit in (INITIAL, FIRST_VOWEL, LEMMA):
                vowel = first_runs(lemma, self.copied_vowels)[1][:1]
                form += {INITIAL: lemma[0], FIRST_VOWEL: vowel, LEMMA: lemma}[edit]
            elif edit in HARMONIC:
                form += self.harmony[HARMONIC.index(edit)].vowel_after(form)
            else:
                form += form[-1:] if edit == DOUBLE else edit
        return form
