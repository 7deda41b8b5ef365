"""A form that a merged signature predicts (Hu et al. 2005): `jump` may take what `walk` takes."""

from collections.abc import Iterator, Sequence

from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, whole_word_codes
from learner.morphology.lexicon import MorphemeLexicon
from learner.morphology.surface import surface_parse
from learner.protocols import Context, Parse


class PredictedForm:
    """Cuts off an affix that the stem's merged signature has, where the word has none yet."""

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Iterator[int]:
        suffixes = lexicon.merges.licensed_affixes
        prefixes = tuple(map(PREFIXES.facing, lexicon.merges.prefixes.licensed_affixes))
        for place, word in enumerate(words if suffixes or prefixes else ()):
            codes = role_codes[place]
            may_lack = SUFFIX not in codes and word.endswith(suffixes)
            if (may_lack or word.startswith(prefixes)) and any(_with_affix(word, codes, lexicon)):
                yield place

    def propose(self, context: Context) -> Iterator[Parse]:
        word, lexicon = context.word, context.lexicon
        for codes in _with_affix(word, context.role_codes or whole_word_codes(len(word)), lexicon):
            drafts = lexicon.restorations(word, codes, context.frequency)
            yield (
                drafts[0].parse() if drafts and drafts[0].odds == 1 else surface_parse(word, codes)
            )


def _with_affix(word: str, codes: bytes, lexicon: MorphemeLexicon) -> Iterator[bytes]:
    if SUFFIX not in codes:
        for offset in lexicon.predicted_boundaries(word, SUFFIXES):
            if not any(codes[offset:]):
                yield codes[:offset] + bytes([SUFFIX]) + codes[offset + 1 :]
    if codes[0] != PREFIX:
        for offset in lexicon.predicted_boundaries(word, PREFIXES):
            if not any(codes[1 : offset + 1]):
                yield bytes([PREFIX]) + codes[1:offset] + bytes([STEM]) + codes[offset + 1 :]
