"""The places where a word parts from others that share its stem, and what speaks for each."""

import numpy as np

from learner.arrays import Flags, Floats, Ints
from learner.grammar.ends import DOUBLED, SUFFIXES
from learner.grammar.stems import Stems
from learner.morphology.stem_changes import StemChanges
from learner.tasks.families.lexicon import Lexicon

Cues = dict[str, Floats]

# A stem's length is its letters' surprisal, over that of one word among all.
_SHORTEST_STEM, LONG_STEM = 0.42, 1.4
# An ending that reaches well into the root must be short, and end this share of the words.
_LONGEST_UNCUT_ENDING, _RARE_ENDING = 6, 0.0004


def mean(values: Floats) -> float:
    return float(values.mean()) if len(values) else 0.0


def mean_of_others(keys: Ints, values: Floats, prior: float = 2.0) -> Floats:
    """Over those with the same key, drawn toward the mean of all as if `prior` more had that."""
    total = np.bincount(keys, values).astype(np.float32)[keys] - values
    others = np.bincount(keys).astype(np.float32)[keys] - 1
    shrunk: Floats = (total + np.float32(prior * mean(values))) / (others + np.float32(prior))
    return shrunk


class Partings:
    """Those at one end of the words; the arrays are by parting.

    An ending that repeats the letter before it is one for all letters: `stop ped`, `rub bed`.
    """

    def __init__(self, lexicon: Lexicon, numbers: Ints, plain: Stems, changes: StemChanges) -> None:
        size = len(numbers)
        self.lexicon, self._size = lexicon, size
        # By word, with changes undone: the stem and affix that it has, and the stem that it is.
        self.plain_stem, self.plain_affix = plain.stem_of[numbers], plain.affix_of[numbers]
        self.as_stem = plain.as_stem[numbers]
        text, stems, endings = lexicon.text, lexicon.stems, lexicon.endings
        letters = np.bincount(text)
        surprisal = np.log(len(text) / letters.clip(1)) / np.log(max(size, 1000))
        self._lengths = np.append(0, np.cumsum(surprisal[text]))
        sharing = stems.words[stems.at]
        onward = np.where(text > 0, np.roll(sharing, -1), 1)
        slots = np.flatnonzero((sharing > onward) & (lexicon.before > 0))
        self._branches = np.bincount(stems.at[slots], 1 / onward[slots], len(stems.words))
        recurs = endings.words[endings.at[slots]] > max(1, _RARE_ENDING * size)
        short = lexicon.after[slots] <= _LONGEST_UNCUT_ENDING
        slots = slots[((recurs & short) | (lexicon.root_left[slots] <= 2))]
        length = self._length(slots - lexicon.before[slots], slots)
        self.slot = slots = slots[length >= _SHORTEST_STEM]
        self.length = length[length >= _SHORTEST_STEM]
        self._onward = onward[slots]
        self.word, self.stem, self.letter = lexicon.word[slots], stems.at[slots], text[slots]
        self.letters = lexicon.after[slots]
        self.doubled = (self.letter == text[slots - 1]) & (self.letters > 1)
        self.ending = endings.at[slots + self.doubled] * 2 + self.doubled
        self.at_change = self._at_change(plain, changes.changing_letters)

    def _at_change(self, plain: Stems, letters: set[str]) -> Flags:
        """Where a stem changes, or may: `carr y`, `carr ied`, `stop ped`."""
        last = -1 if plain.end is SUFFIXES else 0
        lengths = np.array([*map(len, plain.stems), 0])
        changing = (lengths - 1) * np.array([stem[last] in letters for stem in plain.stems] + [0])
        before, stem = self.lexicon.before[self.slot], self.plain_stem[self.word]
        found: Flags = self.doubled & (before == lengths[stem])
        found |= (before == changing[stem]) | (before == changing[self.as_stem[self.word]])
        return found

    def __len__(self) -> int:
        return len(self.slot)

    def _length(self, start: Ints, stop: Ints) -> Floats:
        length: Floats = (self._lengths[stop] - self._lengths[start]).astype(np.float32)
        return length

    def spell(self, partings: Ints) -> list[str]:
        """Their endings, facing this end."""
        slots, doubled = self.slot[partings], self.doubled[partings]
        starts, stops = (slots + doubled).tolist(), (slots + self.letters[partings]).tolist()
        text = self.lexicon.text.astype("<i4").tobytes().decode("utf-32-le", "surrogatepass")
        spans = zip(doubled.tolist(), starts, stops, strict=True)
        return [DOUBLED * doubles + text[start:stop] for doubles, start, stop in spans]

    def cues(self, commonness: Floats) -> Cues:
        lexicon, slot, stem, ending = self.lexicon, self.slot, self.stem, self.ending
        stems, f = lexicon.stems, np.float32
        is_word = np.zeros(len(stems.words), f)
        is_word[stems.at[lexicon.after == 0]] = 1
        sharing, bare = stems.words[stem], (self.letters == 0).astype(f)
        ending_words = lexicon.endings.words[lexicon.endings.at[slot]]
        long = (self.length >= LONG_STEM).astype(f)
        cut, root_left = lexicon.is_cut[slot].astype(f), lexicon.root_left[slot]
        uses = np.bincount(ending).astype(f)[ending]
        # A word that others go on from is more often derived than inflected.
        continued = np.log(stems.words[stems.at[slot + self.letters]])
        return {
            "stem_shortness": 1 / self.length,
            "stem_words": np.log(sharing),
            "stem_branches": np.log(self._branches[stem].astype(f)),
            "stem_surprise": np.log(stems.words[stems.at[slot - 1]] / sharing),
            "stem_is_word": is_word[stem] - bare,
            "stem_cut": mean_of_others(stem, cut, 1),
            "onward_words": np.log(self._onward),
            "bare": bare,
            "at_change": self.at_change.astype(f),
            "doubled": self.doubled.astype(f),
            "ending_length": np.sqrt(self._length(slot, slot + self.letters)),
            "ending_rarity": 1 / np.sqrt(uses),
            "ending_share": np.log(uses / f(self._size) + f(3e-4)),
            "ending_parts": np.log(np.minimum(uses / (ending_words + 1), 1)),
            "ending_long_stems": mean_of_others(ending, long),
            "ending_after_words": mean_of_others(ending, is_word[stem] * long),
            "ending_cut": mean_of_others(ending, cut),
            "ending_continued": mean_of_others(ending, continued),
            "continued": continued,
            "cut": cut,
            "cut_next": lexicon.is_cut[slot + (self.letters > 0)].astype(f),
            "cut_before": lexicon.is_cut[slot - 1].astype(f),
            "at_root": (root_left == 0).astype(f),
            "root_unshared": root_left.clip(0, 4).astype(f),
            "affixes_shared": np.sqrt((-root_left).clip(0, 9).astype(f)),
            "root_shared": lexicon.root_passed[slot].clip(0, 3).astype(f),
            "commonness": commonness[self.word],
        }
