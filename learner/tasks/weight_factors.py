"""Footnote 4 of Ćavar et al. (2004): a voter whose winners are later overturned loses weight."""

from learner.grammar.hypothesis import cuts_of
from learner.model import Model
from learner.registry import Panel
from learner.segment.choice import segmenter_for

_SAMPLE = 200
_RATE = 0.05


def revised_weight_factors(
    panel: Panel, model: Model, role_codes: list[bytes]
) -> dict[str, float] | None:
    """Each voter's factor once these replace the stored analyses; None if the option is off."""
    if not panel.settings.election.adapt_weights:
        return None
    # Voters answer for the votes that they cast on the earlier evidence.
    store, segmenter = model.store, segmenter_for(panel, model)
    pairs = zip(store.words, map(cuts_of, store.role_codes), map(cuts_of, role_codes), strict=True)
    overturned = [(word, old, new) for word, old, new in pairs if old != new][-_SAMPLE:]
    backed = dict.fromkeys((weighted.name for weighted in panel.voters), 0)
    for word, old, new in overturned:
        for name, scores in segmenter.tally(word, [old, new]).votes.items():
            if name in backed and scores is not None:
                backed[name] += scores[0] > scores[1] + 1e-9
    weight_factors = {
        name: model.weight_factors.get(name, 1.0) * (1 - _RATE * times / _SAMPLE)
        for name, times in backed.items()
    }
    # Only the balance moves: shrinking every weight would just switch the voters off.
    mean = sum(weight_factors.values()) / max(len(weight_factors), 1)
    return {name: factor / mean for name, factor in weight_factors.items()}
