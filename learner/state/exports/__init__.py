"""The grammar in formats for other programs, and what the formats share.

The format NAME is the function `NAME_file` of the module NAME, from a learner to pieces of text.
"""

from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module

from learner.arrays import State
from learner.engine import Learner
from learner.errors import SettingsError
from learner.grammar.description_length import description_length
from learner.grammar.ends import PREFIXES, SUFFIXES, End
from learner.grammar.hypothesis import cut_word
from learner.store.words import Store

FORMATS = (
    "counts",
    "segments",
    "morfessor",
    "json",
    "csv",
    "tokenizer",
    "flextext",
    "lift",
    "html",
)


def export(
    learner: Learner, form: str, vocab_size: int | None = None, special_tokens: Sequence[str] = ()
) -> Iterable[str]:
    options = (vocab_size, special_tokens) if form == "tokenizer" else ()
    if not options and (vocab_size is not None or special_tokens):
        raise SettingsError("--vocab-size and --special-tokens are for --format tokenizer")
    write = getattr(import_module(f"{__name__}.{form}"), f"{form}_file")
    pieces: Iterable[str] = write(learner, *options)
    return pieces


def overview(learner: Learner) -> State:
    """The grammar without its words: what `show --json` prints."""
    from learner.sketch.inventory import Inventory
    from learner.sketch.slips import slips
    from learner.sketch.structure import structure

    figures = totals_and_signatures(learner)
    figures |= Inventory(learner.model).to_json() | structure(learner.model, figures["signatures"])
    return figures | {"slips": [slip.to_json() for slip in slips(learner.model.annotations)]}


def totals_and_signatures(learner: Learner) -> State:
    store, totals = learner.model.store, learner.model.store.totals
    long_term = int(store.long_term.sum())
    return {
        "profile": learner.settings.profile,
        "language": learner.settings.language,
        "utterances": totals.utterances,
        "tokens": totals.tokens,
        "words": len(store),
        "short_term": len(store) - long_term,
        "long_term": long_term,
        "forgotten_words": totals.forgotten_words,
        "description_length": round(description_length(store.words, store.role_codes), 1),
        "signatures": _signatures(store, SUFFIXES),
        "prefix_signatures": _signatures(store, PREFIXES),
    }


def _signatures(store: Store, end: End) -> list[State]:
    found = store.stems(end).table.signatures()
    return [{"affixes": list(each.affixes), "stems": list(each.stems)} for each in found]


def all_words(learner: Learner) -> dict[str, int]:
    """What every export lists: the attested words, then the other taught ones, with count 0."""
    counts = learner.words()
    return counts | dict.fromkeys(
        sorted(learner.model.annotations.parses.keys() - counts.keys()), 0
    )


def all_morphs(learner: Learner) -> Iterator[tuple[str, int, tuple[str, ...]]]:
    """Each word with its count and its morphs."""
    store, taught = learner.model.store, learner.model.annotations.boundaries
    for word, count in all_words(learner).items():
        number = store.index.get(word)
        yield (
            word,
            count,
            cut_word(word, taught[word]) if number is None else store.morphs_of(number),
        )


def lexicon(learner: Learner) -> Iterator[State]:
    """Each word's analysis, with its count and its storage."""
    store, counts = learner.model.store, all_words(learner)
    long_term = {store.words[number] for number in store.long_term.nonzero()[0].tolist()}
    for analysis, count in zip(learner.analyze_many(list(counts)), counts.values(), strict=True):
        row = analysis.to_json() | {"count": count, "long_term": analysis.word in long_term}
        del row["known"]
        yield row
