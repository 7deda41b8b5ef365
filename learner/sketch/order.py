"""The order in which affixes stack, as slots that are counted from the stem outwards."""

from collections import Counter
from collections.abc import Sequence

from learner.sketch.affixes import Affix

_MORPHS_ORDERED = 30
_MIN_WORDS = 2
# Of the words with the rarer of the two.
_MIN_SHARE = 0.08

# One affix, or all the variants of one.
Morph = tuple[Affix, ...]


def slots(morphs: Sequence[Morph]) -> list[list[Morph]]:
    """Of one end. A morph's slot is the first one beyond those of all that it usually follows.

    One that follows others and that nothing follows is in the last slot. Where two orders are both
    heard, or would make a circle, the commoner counts.
    """
    sizes = {morph: sum(len(affix.hosts) for affix in morph) for morph in morphs}
    common = sorted(morphs, key=lambda morph: -sizes[morph])[:_MORPHS_ORDERED]
    common = [morph for morph in common if sizes[morph] >= _MIN_WORDS]
    morph_of = {affix: morph for morph in common for affix in morph}
    stacked: Counter[tuple[Morph, Morph]] = Counter()
    for affix, inner in morph_of.items():
        for outer, times in affix.outside.items():
            if outer in morph_of:
                stacked[inner, morph_of[outer]] += times
    # Each morph, with all that lie between it and the stem.
    inside = {morph: {morph} for morph in common}
    for (inner, outer_morph), times in stacked.most_common():
        usual = times >= max(_MIN_WORDS, _MIN_SHARE * min(sizes[inner], sizes[outer_morph]))
        if usual and outer_morph not in inside[inner]:
            for own in inside.values():
                if outer_morph in own:
                    own |= inside[inner]
    depth: dict[Morph, int] = {}
    for morph in sorted(common, key=lambda morph: len(inside[morph])):
        depth[morph] = 1 + max((depth[other] for other in inside[morph] - {morph}), default=-1)
    last = max(depth.values(), default=0)
    followed = {other for morph, own in inside.items() for other in own - {morph}}
    depth |= {morph: last for morph in common if depth[morph] and morph not in followed}
    return [[m for m in common if depth[m] == slot] for slot in sorted(set(depth.values()))]
