"""Stem changes undone: `stopped` is `stop-ed`, `babies` is `baby-es`, `moving` is `move-ing`."""

from collections.abc import Iterator, Sequence

from learner.grammar.ends import SUFFIXES
from learner.grammar.hypothesis import SUFFIX, codes_around
from learner.morphology.lexicon import MorphemeLexicon
from learner.morphology.restoring import Draft, may_restore
from learner.morphology.surface import surface_parse
from learner.protocols import Context, Parse


class ChangedStem:
    """Proposes the parses in which a dropped, doubled or replaced letter is put right."""

    def __init__(self, keeps_boundaries: bool = False) -> None:
        """Unless it `keeps_boundaries`, `stop ped` becomes `stopp ed`, parted at the affix."""
        self.keeps_boundaries = keeps_boundaries

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Iterator[int]:
        is_word, traces = lexicon.words.__contains__, lexicon.changes_at(SUFFIXES).traces
        for changes in lexicon.morphemes.changes:
            role = changes.end.role
            for place, codes in enumerate(role_codes if changes.rules else ()):
                if role in codes:
                    if may_restore(words[place], codes, changes, is_word):
                        yield place
                elif role == SUFFIX and traces(words[place]):
                    yield place

    def foregone(
        self, word: str, role_codes: bytes, lexicon: MorphemeLexicon
    ) -> tuple[bytes, str] | None:
        """What to store, if there is no reading, or one beyond doubt. Most words need no vote."""
        if SUFFIX not in role_codes and lexicon.changes_at(SUFFIXES).traces(word):
            return None
        is_word = lexicon.words.__contains__
        match lexicon.restorations(word, role_codes, is_word, self.keeps_boundaries):
            case []:
                return role_codes, ""
            case [draft] if draft.odds == 1 and not _ends_its_stem(word, draft):
                return draft.role_codes, "\t".join(draft.forms)
        return None

    def propose(self, context: Context) -> Iterator[Parse]:
        word, lexicon, keeps = context.word, context.lexicon, self.keeps_boundaries
        for codes in self._ways_to_cut(context):
            for draft in lexicon.restorations(word, codes, context.frequency, keeps):
                yield draft.parse()
                if not keeps and _ends_its_stem(word, draft):
                    yield surface_parse(word, codes.rstrip(b"\0")[:-1].ljust(len(word), b"\0"))

    def _ways_to_cut(self, context: Context) -> Iterator[bytes]:
        if not (codes := context.role_codes):
            yield from self._at_any_affix(context)
            return
        yield codes
        if SUFFIX not in codes and not self.keeps_boundaries:
            for offset in context.lexicon.changes_at(SUFFIXES).traces(context.word):
                if not any(codes[offset:]):
                    yield codes[:offset] + bytes([SUFFIX]) + codes[offset + 1 :]

    def _at_any_affix(self, context: Context) -> Iterator[bytes]:
        """With no boundary model, a suffix is cut off wherever a change leads back to a word."""
        word = context.word
        for change in context.stem_changes:
            stem = word.removesuffix(change.affix)
            if stem and stem != word and (base := change.undo(stem)) and context.frequency(base):
                yield codes_around(len(word), (len(stem),), 0)


def _ends_its_stem(word: str, draft: Draft) -> bool:
    """`defin e` may be `define`, with no suffix at all."""
    return draft.roles[-1] == SUFFIX and "".join(draft.forms[:-1]) == word
