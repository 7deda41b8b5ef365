"""Footnote 4 of Ćavar et al. (2004): a voter whose winners are later overturned loses weight."""

from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import cuts_of
from learner.settings import Settings
from learner.voting.election import Election

_SAMPLE = 200
_RATE = 0.05


def revised_trust(
    grammar: Grammar, election: Election, settings: Settings, marks: list[bytes]
) -> dict[str, float] | None:
    """Each voter's factor once `marks` replace the stored analyses; None if the option is off."""
    if not settings.election.adapt_weights:
        return None
    store = grammar.store
    pairs = zip(store.words, map(cuts_of, store.marks), map(cuts_of, marks), strict=True)
    overturned = [(word, old, new) for word, old, new in pairs if old != new][-_SAMPLE:]
    backed = dict.fromkeys((seat.name for seat in election.panel.voters), 0)
    for word, old, new in overturned:
        for name, scores in election.tally(word, [old, new]).votes.items():
            backed[name] += scores is not None and scores[0] > scores[1] + 1e-9
    trust = {
        name: grammar.trust.get(name, 1.0) * (1 - _RATE * times / _SAMPLE)
        for name, times in backed.items()
    }
    # Only the balance moves: shrinking every weight would just switch the voters off.
    mean = sum(trust.values()) / max(len(trust), 1)
    return {name: factor / mean for name, factor in trust.items()}
