"""Stem changes undone: `stopped` is `stop-ed`, `babies` is `baby-es`, `moving` is `move-ing`."""

from collections.abc import Iterator, Sequence

from learner.grammar.hypothesis import codes_around
from learner.morphology.lexicon import MorphemeLexicon
from learner.morphology.restoring import may_restore
from learner.protocols import Context, Parse


class ChangedStem:
    """Proposes the parses in which a dropped, doubled or replaced letter is put right."""

    def __init__(self, keeps_boundaries: bool = False) -> None:
        """Unless it `keeps_boundaries`, `stop ped` is cut as `stopp ed`, at the affix itself."""
        self.keeps_boundaries = keeps_boundaries

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Iterator[int]:
        is_word = lexicon.words.__contains__
        for changes in lexicon.morphemes.changes:
            role = changes.end.role
            for place, codes in enumerate(role_codes if changes.rules else ()):
                if role in codes and may_restore(words[place], codes, changes, is_word):
                    yield place

    def propose(self, context: Context) -> Iterator[Parse]:
        word, lexicon = context.word, context.lexicon
        for codes in [context.role_codes] if context.role_codes else self._at_any_affix(context):
            for draft in lexicon.restorations(
                word, codes, context.frequency, self.keeps_boundaries
            ):
                yield draft.parse()

    def _at_any_affix(self, context: Context) -> Iterator[bytes]:
        """With no boundary model, a suffix is cut off wherever a change leads back to a word."""
        word = context.word
        for change in context.stem_changes:
            stem = word.removesuffix(change.affix)
            if stem and stem != word and (base := change.undo(stem)) and context.frequency(base):
                yield codes_around(len(word), (len(stem),), 0)
