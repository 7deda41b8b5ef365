"""What the learner says about one word."""

from dataclasses import dataclass

from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import cut_word, cuts_of, split_last_suffix
from learner.grammar.signatures import label, transform


@dataclass(frozen=True, slots=True)
class Analysis:
    word: str
    morphs: tuple[str, ...]
    known: bool
    # The word without its last suffix, and the affixes that this stem takes.
    stem: str
    family: str
    signature: str
    transform: str
    category: str | None
    # The probability that every cut is right and none is missing.
    confidence: float


def describe(grammar: Grammar, word: str, marks: bytes, confidence: float) -> Analysis:
    stem, affix = split_last_suffix(word, marks)
    affixes = sorted({*grammar.store.affixes_of(stem), affix})
    return Analysis(
        word=word,
        morphs=cut_word(word, cuts_of(marks)),
        known=word in grammar.store.index,
        stem=stem,
        family=stem,
        signature=label(affixes),
        transform=transform(affixes, affix),
        category=None,
        confidence=round(confidence, 4),
    )
