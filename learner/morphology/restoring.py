"""Undoes the stem changes at every joint of a word: `activ iti es` is `active-ity-es`."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from learner.grammar.ends import SUFFIXES
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, cuts_of
from learner.grammar.signatures import NULL_AFFIX
from learner.morphology.stem_changes import IsWord, StemChanges
from learner.morphology.surface import KINDS
from learner.types import Morpheme, Parse

_MOST_DRAFTS = 4


class Draft(NamedTuple):
    """For each morph its form, the number of letters that it covers, and its role."""

    forms: tuple[str, ...]
    widths: tuple[int, ...]
    roles: bytes
    odds: float = 1.0

    def mirrored(self) -> "Draft":
        forms = tuple([form[::-1] for form in reversed(self.forms)])
        return Draft(forms, self.widths[::-1], self.roles[::-1], self.odds)

    def with_morphs(
        self, first: int, count: int, forms: tuple[str, str], widths: tuple[int, int]
    ) -> "Draft":
        """With two morphs in place of so many. The first is a stem if it takes one in."""
        stop = first + count
        role = STEM if STEM in self.roles[first : stop - 1] else self.roles[first]
        return Draft(
            self.forms[:first] + forms + self.forms[stop:],
            self.widths[:first] + widths + self.widths[stop:],
            self.roles[:first] + bytes([role]) + self.roles[stop - 1 :],
            self.odds,
        )

    @property
    def role_codes(self) -> bytes:
        return _role_codes(self.widths, self.roles)

    def parse(self) -> Parse:
        spans = pairwise(accumulate(self.widths, initial=0))
        morphemes = [
            Morpheme(form, KINDS[role], None, (span,))
            for form, role, span in zip(self.forms, self.roles, spans, strict=True)
        ]
        return Parse(tuple(morphemes), self.odds)


@lru_cache(maxsize=1 << 14)
def shape(role_codes: bytes) -> tuple[tuple[slice, ...], tuple[int, ...], bytes]:
    """The morphs' places, widths and roles. A language has few such shapes, and many words."""
    spans = list(pairwise((0, *cuts_of(role_codes), len(role_codes))))
    widths = tuple([stop - start for start, stop in spans])
    return tuple([slice(*span) for span in spans]), widths, role_codes.replace(b"\0", b"")


@lru_cache(maxsize=1 << 14)
def _role_codes(widths: tuple[int, ...], roles: bytes) -> bytes:
    return b"".join(bytes([role]).ljust(n, b"\0") for role, n in zip(roles, widths, strict=True))


def restorations(
    word: str,
    role_codes: bytes,
    by_end: Sequence[StemChanges],
    is_word: IsWord,
    keeps_boundaries: bool = False,
) -> list[Draft]:
    """The readings that differ from the word as it is cut. A sure one, of odds 1, comes first."""
    places, widths, roles = shape(role_codes)
    drafts = [as_cut := Draft(tuple(map(word.__getitem__, places)), widths, roles)]
    for changes in by_end:
        if not changes.rules:
            continue
        if changes.end is SUFFIXES:
            if roles[-1] == SUFFIX:
                drafts = _at_end(drafts, changes, is_word, keeps_boundaries)
        elif roles[0] == PREFIX:
            turned = [draft.mirrored() for draft in drafts]
            turned = _at_end(turned, changes, lambda text: is_word(text[::-1]), keeps_boundaries)
            drafts = [draft.mirrored() for draft in turned]
    return [draft for draft in drafts if draft.forms != as_cut.forms]


def may_restore(word: str, role_codes: bytes, changes: StemChanges, is_word: IsWord) -> bool:
    """A quick test at one end, which never misses a word that has a restoration there."""
    places, _, roles = shape(role_codes)
    facing, role, rules = changes.end.facing, changes.end.role, changes.rules
    if roles == b"\2\3":
        return role == SUFFIX and changes.may_undo(word[places[0]], word[places[1]], is_word)
    for own, place in zip(roles, places, strict=True):
        if own == role and facing(word[place]) in rules:
            return True
    return False


def _at_end(
    drafts: list[Draft], changes: StemChanges, is_word: IsWord, keeps_boundaries: bool
) -> list[Draft]:
    """From the outermost affix inward, since an affix may be changed by the next one."""
    roles = drafts[0].roles
    for from_end in range(1, len(roles) - roles.rindex(STEM)):
        drafts = [
            reading
            for draft in drafts
            for reading in _at_joint(draft, from_end, changes, is_word, keeps_boundaries)
        ][:_MOST_DRAFTS]
    return drafts


def _at_joint(
    draft: Draft, from_end: int, changes: StemChanges, is_word: IsWord, keeps_boundaries: bool
) -> list[Draft]:
    """The readings of the joint before the affix that is so many morphs from the end."""
    forms, widths, roles, odds = draft
    place = len(forms) - from_end
    distance = place - roles.rindex(STEM)
    if distance < 1 or (affix := forms[place]) not in changes.rules:
        return [draft]
    host, root = forms[place - 1], roles.index(STEM)
    guesses = distance == 1 and changes.end is SUFFIXES and not keeps_boundaries
    inner = "".join(forms[: place - 1])
    readings = changes.undo(inner + host, affix, is_word, guesses)
    if root and not (readings and readings[0][2] == 1) and not is_word(inner + host):
        # The word that the change leads back to may lack the other end's affixes.
        inner = "".join(forms[root : place - 1])
        readings = changes.undo(inner + host, affix, is_word, guesses)
    drafts = [] if readings and readings[0][2] == 1 else [draft]
    for base, listed, own_odds, moves in readings:
        if keeps_boundaries and own_odds < 1:
            continue
        reading = draft if own_odds == 1 else Draft(forms, widths, roles, odds * own_odds)
        # In `mov e` the suffix is the stem's own last letter, which the change has dropped.
        restored, listed = base[len(inner) :], listed or affix
        shift = (len(affix) - len(listed)) * (moves and not keeps_boundaries)
        left, right = widths[place - 1 : place + 1]
        covered = (left + shift, right - shift) if -left < shift < right else (left, right)
        if restored or keeps_boundaries:
            drafts.append(
                reading.with_morphs(place - 1, 2, (restored or NULL_AFFIX, listed), covered)
            )
        elif moves and place > 1:
            # The doubled letter of `hop p ing` was taken for a morph.
            covered = widths[place - 2] + covered[0], covered[1]
            drafts.append(reading.with_morphs(place - 2, 3, (forms[place - 2], listed), covered))
    return drafts or [draft]
