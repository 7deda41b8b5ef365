"""Holds the full vote on one word after another, for voters that count the stored morphs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, nullcontext
from math import log2

import numpy as np

from learner.grammar.hypothesis import Hypothesis, codes_around
from learner.model import Model
from learner.morphology.surface import gives_boundaries_alone, with_roles
from learner.protocols import Context
from learner.segment.ballot import Ballot
from learner.store.analyses import Analyses
from learner.store.packing import to_entry
from learner.store.words import Store

# A word's context, and each cut voter's own vote by offset.
Asked = tuple[Context, Mapping[str, Sequence[float]] | None]


def without_itself(store: Store, word: str) -> AbstractContextManager[None]:
    """While a stored word is voted on, its own morphs are not counted."""
    number = store.index.get(word)
    return nullcontext() if number is None else store.morphs.counting(store.morphs_of(number), -1)


def winners(
    ballot: Ballot, model: Model, asked: Iterable[Asked], *, are_arriving: bool
) -> Iterator[tuple[Context, Hypothesis, float]]:
    """Each word's winner, and its share of the vote."""
    store, taught = model.store, model.annotations.boundaries
    with ExitStack() as arrived:
        for context, by_offset in asked:
            word = context.word
            with without_itself(store, word):
                tally = ballot.count(context, ballot.generate(context), by_offset)
            winner, share = tally.hypotheses[tally.winner], max(tally.shares)
            if word in taught:
                winner, share = Hypothesis(word, taught[word]), 1.0
            yield context, winner, share
            if are_arriving:
                # The next word's voters count this one, though it is not stored yet.
                arrived.enter_context(store.morphs.counting(winner.morphs, 1))


def by_share(model: Model, elected: Iterable[tuple[Context, Hypothesis, float]]) -> Analyses:
    """With no boundary model to say more: the stem is the morph that is rarest for its length."""
    role_codes, entries, shares = [], [], []
    for context, winner, share in elected:
        word, count = winner.word, model.store.morphs.count
        rarity = [len(morph) - log2(1 + count(morph)) for morph in winner.morphs]
        codes, entry = codes_around(len(word), winner.cuts, rarity.index(max(rarity))), ""
        if word in model.annotations.parses:
            codes, entry = as_taught(context, codes)
        elif winner.parse:
            codes, entry = to_entry(word, winner.parse)
        role_codes.append(codes)
        entries.append(entry)
        shares.append(share)
    return Analyses(role_codes, entries, np.array(shares, np.float32))


def as_taught(context: Context, role_codes: bytes) -> tuple[bytes, str]:
    """What is stored for a taught word. The learner's guesses fill in what the lesson left open."""
    word, lexicon = context.word, context.lexicon
    parse = lexicon.annotations.parses[word][0]
    if not gives_boundaries_alone(word, parse):
        return to_entry(word, with_roles(parse, role_codes))
    drafts = lexicon.restorations(word, role_codes, context.frequency, keeps_boundaries=True)
    return to_entry(word, drafts[0].parse()) if drafts else (role_codes, "")
