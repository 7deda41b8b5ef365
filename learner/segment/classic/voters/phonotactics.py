"""The letters around the cut. Vowels are found in the data, as the class that alternates.

attraction(a, b) = ln(count of ab ÷ its count by chance), with a word's edge as a letter.
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Phonotactics:
    """Weighs vowels near the cut, and how well its letters join, end a word or start one."""

    # These cues differ most between languages: in the first guess they mislead on a new one.
    turn = "second"
    cue_names = (
        *("vowel_2_before", "vowel_before", "vowel_after", "vowel_2_after"),
        *("left_no_vowel", "left_one_vowel", "right_no_vowel", "right_one_vowel"),
        *("joined", "ends_word", "starts_word", "apostrophe_before", "apostrophe_after"),
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        at, layout, alphabet = cuts.at, cuts.layout, cuts.statistics.letters
        letters = alphabet.numbers(layout.text)
        vowelness = alphabet.vowelness[letters]
        so_far = np.cumsum(vowelness > 0)
        left = so_far[at - 1] - so_far[layout.starts[layout.word_at[at]]]
        left += vowelness[layout.starts[layout.word_at[at]]] > 0
        right = so_far[at + layout.after[at]] - so_far[at - 1]
        before, after = letters[at - 1], letters[at]
        return [
            *(vowelness[at + step] for step in (-2, -1, 0, 1)),
            *(1.0 * (vowels == count) for vowels in (left, right) for count in (0, 1)),
            alphabet.attraction[before, after],
            alphabet.attraction[before, 0],
            alphabet.attraction[0, after],
            *(1.0 * (layout.text[letter] == ord("'")) for letter in (at - 1, at)),
        ]
