"""A known word plus an affix, with a learned stem change: `move` + `ing` → `mov ing`."""

from collections.abc import Iterator

from learner.protocols import Context, Cuts


class ChangedStem:
    """Cuts off an affix where undoing a dropped, doubled or replaced letter leaves a word."""

    def propose(self, context: Context) -> Iterator[Cuts]:
        word = context.word
        for change in context.stem_changes:
            stem = word.removesuffix(change.affix)
            if stem and stem != word and (base := change.undo(stem)) and context.frequency(base):
                yield (len(stem),)
