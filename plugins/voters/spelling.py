"""The shape of the two sides. Lengths are in information, so a syllable sign is a long letter."""

import numpy as np

from learner.protocols import Cues, CutView

from ._shared import size


class Spelling:
    """Weighs short sides, rare letters, doubled letters, and marks such as an apostrophe."""

    def cues(self, cuts: CutView) -> Cues:
        letter, information = cuts.letter(1), cuts.information
        surprisal = information - cuts.shorter(information)
        signs = [ord(sign) for sign in set("".join(cuts.words)) if not sign.isalpha()]
        return {
            "size": np.log(cuts.once(size) + 0.1),
            "information": np.log(information / 8 + 0.1),
            "one_letter": cuts.length == 1,
            "two_letters": cuts.length == 2,
            "rare_letter": surprisal / 3 - 1,
            "mark": np.isin(letter, signs) if signs else np.zeros(letter.shape),
            "doubled": letter == cuts.letter(2),
            "double": letter[0] == letter[1],
        }
