"""Words made of taught morphemes: after `baby-s`, `baby-PL`, the word `ladies` is `lady-s`."""

from collections.abc import Iterator, Sequence

from learner.morphology.lexicon import MorphemeLexicon
from learner.protocols import Context, Parse
from learner.store.packing import is_parse_of


class KnownMorphemes:
    """Proposes a word's taught analyses, and the likeliest rows of morphemes that spell it."""

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Iterator[int]:
        for place, word in enumerate(words if lexicon.annotations.teaches_morphemes else ()):
            is_taught = word in lexicon.annotations.parses
            if not is_taught and lexicon.carrier.may_apply(word, role_codes[place]):
                yield place

    def propose(self, context: Context) -> Iterator[Parse]:
        word, lexicon = context.word, context.lexicon
        if context.occurrence:
            candidates = context.occurrence.passage.candidates
            parses = [*candidates.earlier(word), *candidates.built(word)]
        elif lexicon.annotations.teaches_morphemes:
            drafts = lexicon.restorations(word, context.role_codes, context.frequency)
            own = drafts[0].parse() if drafts else None
            parses = lexicon.carrier.parses(word, context.role_codes, own, context.frequency)
        else:
            return
        yield from (parse for parse in parses if is_parse_of(word, parse))
