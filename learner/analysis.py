"""What the learner says about one word."""

from dataclasses import dataclass

from learner.grammar.categories import Categories
from learner.grammar.ends import PREFIXES
from learner.grammar.families import Families
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import cut_word, cuts_of, split_last_suffix
from learner.grammar.merges import Merges
from learner.grammar.roots import around_root, roles_of
from learner.grammar.signatures import NULL_AFFIX, label, transform

_NO_MERGES = Merges.none()


@dataclass(frozen=True, slots=True)
class Analysis:
    word: str
    morphs: tuple[str, ...]
    known: bool
    # The word without its last suffix.
    stem: str
    # The name that the word shares with its other forms.
    family: str
    # The affixes that the stem takes, and these with the word's own.
    signature: str
    transform: str
    category: str | None
    # The probability that every cut is right and none is missing.
    confidence: float
    # `prefix`, `stem` or `suffix` for each morph.
    roles: tuple[str, ...] = ()
    # The stem without any affix, and with its changes undone.
    root: str = ""
    taught: bool = False
    # As `signature`, for the word without its first prefix: `∅.re-.un-`.
    prefix_signature: str = NULL_AFFIX


def describe(grammar: Grammar, word: str, marks: bytes, confidence: float) -> Analysis:
    stem, affix = split_last_suffix(word, marks)
    merges = grammar.finding(Merges) or _NO_MERGES
    base, affix = merges.respelling.plain(stem, affix, grammar.store.index)
    affixes = merges.signature(grammar.store, base, affix)
    own_transform = transform(affixes, affix)
    prefixed = merges.prefixes.respelling.plain(*PREFIXES.split(word, marks), grammar.store.index)
    categories, families = grammar.finding(Categories), grammar.finding(Families)
    return Analysis(
        word=word,
        morphs=cut_word(word, cuts_of(marks)),
        known=word in grammar.store.index,
        stem=stem,
        family=families.of(word, base) if families else base,
        signature=label(affixes),
        transform=own_transform,
        category=categories.of(word, own_transform, affix) if categories else None,
        confidence=round(confidence, 4),
        roles=roles_of(marks),
        root=around_root(word, marks, merges, grammar.store.index)[1],
        taught=word in grammar.lessons,
        prefix_signature=label(merges.prefixes.signature(grammar.store, *prefixed), PREFIXES),
    )
