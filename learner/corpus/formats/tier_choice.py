"""Which tiers hold the language's own text, and what could be wrong with that choice.

A name that says "translation" or "notes" rules a tier out. Among the rest, what a tier holds and
where it hangs count for more than what it is called.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from learner.corpus.formats.base import excerpt
from learner.corpus.formats.content import is_wider_language, other_than_text, words_of
from learner.corpus.formats.tier_names import (
    Kind,
    kind_of,
    names_a_wider_language,
    role_and_speaker,
    spelling_rank,
)

_SAMPLED_TEXTS = 100
# A tier that is left out gets a warning, whatever it is called, if it is this many times larger.
_MUCH_LARGER = 10
_SMALL_SIZE = 100


@dataclass(slots=True)
class Tier:
    """What is known of a tier. `is_minor` marks one that the format itself says is no text."""

    name: str
    parent: str | None = None
    speaker: str = ""
    # What the file says that it is, such as ELAN's linguistic type.
    sort: str = ""
    is_minor: bool = False
    sample: list[str] = field(default_factory=list)
    # When the sampled texts start and end, where the file tells.
    times: list[tuple[float, float]] = field(default_factory=list)
    size: int = 0

    def note(self, text: str, start: float | None = None, end: float | None = None) -> None:
        self.size += len(text)
        if len(self.sample) < _SAMPLED_TEXTS and any(map(str.isalpha, text)):
            self.sample.append(text.strip()[:200])
            if start is not None and end is not None:
                self.times.append((start, end))


class _Profile:
    """A tier's evidence, worked out once."""

    def __init__(self, tier: Tier) -> None:
        self.tier = tier
        self.role, self.speaker, self.is_speaker_sure = role_and_speaker(tier.name, tier.speaker)
        named = kind_of(self.role)
        self.kind = kind_of(tier.sort) if named == Kind.UNKNOWN else named
        self.is_foreign = names_a_wider_language(self.role)
        self.holds = other_than_text(tier.sample)
        self.words = set(words_of(tier.sample))
        self.is_prose = not (self.holds or tier.is_minor)
        self.may_be_text = self.is_prose and self.kind > Kind.OTHER and not self.is_foreign
        self.ancestors: list[_Profile] = []

    def rank(self) -> tuple[int, ...]:
        return (
            self.kind > Kind.OTHER,
            not self.tier.is_minor,
            not self.holds,
            not self.is_foreign,
            not any(self._annotates(above) for above in self.ancestors),
            not self._is_overruled(),
            self.kind,
            spelling_rank(self.role),
        )

    def shares_words(self, other: _Profile) -> bool:
        return 2 * len(self.words & other.words) > min(len(self.words), len(other.words))

    def takes_turns_with(self, other: _Profile) -> bool:
        """Speakers seldom talk at once, while a translation runs beside its text."""
        own, theirs = self.tier.times, other.tier.times
        return bool(own and theirs) and all(
            2 * sum(any(a <= (start + end) / 2 <= b for a, b in second) for start, end in first)
            < len(first)
            for first, second in ((own, theirs), (theirs, own))
        )

    def _annotates(self, above: _Profile) -> bool:
        is_better_spelled = spelling_rank(self.role) > spelling_rank(above.role)
        is_own_text = self.kind == Kind.TEXT and (is_better_spelled or above._translates(self))
        return above.may_be_text and not is_own_text

    def _translates(self, other: _Profile) -> bool:
        return (
            self.kind < other.kind
            and is_wider_language(self.tier.sample)
            and not is_wider_language(other.tier.sample)
        )

    def _is_overruled(self) -> bool:
        """Its name says text, but its linguistic type says translation."""
        return self.tier.sort.lower().startswith(("transl", "free", "trad"))


def choose_tiers(tiers: Sequence[Tier]) -> list[Tier]:
    """One tier, or one for each speaker; none if it is a toss-up."""
    profiles = _profiles(tiers)
    best = max(profiles, key=_Profile.rank, default=None)
    if best is None or best.kind == Kind.OTHER:
        return []
    chosen = [best]
    for other in sorted(profiles, key=_Profile.rank, reverse=True):
        if other is not best and _is_another_speaker(other, chosen):
            chosen.append(other)
    for other in profiles:
        is_tied = other not in chosen and other.rank() == best.rank()
        if is_tied and not any(map(other.shares_words, chosen)):
            return []
    return [profile.tier for profile in profiles if profile in chosen]


def doubt_about(taken: Sequence[Tier], tiers: Sequence[Tier], *, is_usual: bool = False) -> str:
    """Why the choice may be wrong, or nothing. `is_usual` if the format's conventions made it."""
    profiles, names = _profiles(tiers), {tier.name for tier in taken}
    chosen = [profile for profile in profiles if profile.tier.name in names]
    others = [profile for profile in profiles if profile.tier.name not in names]
    return next(_doubts(chosen, others, is_usual), "")


def _doubts(chosen: list[_Profile], others: list[_Profile], is_usual: bool) -> Iterator[str]:
    best = max(chosen, key=_Profile.rank)
    size = sum(profile.tier.size for profile in chosen)
    if best.holds in ("glosses", "morphemes") or (best.holds and best.kind == Kind.UNKNOWN):
        yield f"{excerpt(best.tier.name)} seems to hold {best.holds}"
    speakers = {profile.speaker for profile in chosen}
    for other in others:
        left_out = f"{excerpt(other.tier.name)} ({excerpt(other.tier.sample[0])}) is left out"
        is_apart = not any(above in chosen for above in other.ancestors)
        is_absent = best.speaker and other.speaker and other.speaker not in speakers
        is_larger = other.tier.size > size
        if is_usual:
            has_claim = (other.kind == Kind.TEXT and is_larger) or _seems_translated(best, other)
            is_rival = other.may_be_text and has_claim
        elif other.kind > best.kind:
            is_rival = is_apart or not other.is_foreign
        else:
            has_claim = other.kind == best.kind or is_larger or _seems_translated(best, other)
            is_rival = other.may_be_text and is_apart and has_claim
        if other.is_prose and other.tier.size > _MUCH_LARGER * max(size, _SMALL_SIZE):
            yield f"{left_out}, though it has most of the file's text"
        elif other.may_be_text and is_apart and (is_absent or other.takes_turns_with(best)):
            yield f"{left_out}, and may be another speaker"
        elif (
            is_rival and spelling_rank(other.role) >= 0 and not any(map(other.shares_words, chosen))
        ):
            yield f"{left_out}, and may be the text"
    if is_usual:
        return
    for one in chosen:
        is_sure = one.is_speaker_sure or kind_of(one.tier.sort) == Kind.TEXT
        if one is not best and not is_sure and not (one.speaker and one.takes_turns_with(best)):
            yield f"{excerpt(one.tier.name)} is taken for another speaker of the same language"
        elif one.is_prose and _seems_translated(one, best):
            yield f"{excerpt(one.tier.name)} may be in another language than the rest"


def _seems_translated(one: _Profile, other: _Profile) -> bool:
    """Whether only the first is in a usual language of translation."""
    return is_wider_language(one.tier.sample) and not (
        is_wider_language(other.tier.sample) or one.shares_words(other)
    )


def _is_another_speaker(one: _Profile, chosen: list[_Profile]) -> bool:
    best = chosen[0]
    if any(one in other.ancestors or other in one.ancestors for other in chosen):
        return False
    if one.speaker and one.speaker in (other.speaker for other in chosen):
        return False
    if one.speaker and one.role.lower() == best.role.lower():
        return True
    if one.tier.sort != best.tier.sort or one.tier.is_minor != best.tier.is_minor:
        return False
    if one.is_speaker_sure and best.is_speaker_sure:
        return one.kind == best.kind and not one.is_foreign
    if one.tier.parent or best.tier.parent:
        return False
    if one.kind == kind_of(one.tier.sort) == Kind.TEXT and not one.is_foreign:
        is_named = any(kind_of(profile.role) != Kind.UNKNOWN for profile in (one, best))
        if not is_named:
            return True
    # Initials such as MB or EN can pass for the name of a tier or of a language.
    has_initials = one.tier.name[:2].isupper()
    is_alike = has_initials or (one.kind == best.kind and not one.is_foreign)
    return is_alike and one.is_prose and all(map(one.takes_turns_with, chosen[:20]))


def _profiles(tiers: Sequence[Tier]) -> list[_Profile]:
    """Those of the tiers that hold any letters."""
    parents = {tier.name: tier.parent for tier in tiers}
    profiles = {tier.name: _Profile(tier) for tier in tiers if tier.sample}
    for name, profile in profiles.items():
        line = [name]
        while (parent := parents.get(line[-1])) and parent not in line and len(line) < 20:
            line.append(parent)
        profile.ancestors = [profiles[above] for above in line[1:] if above in profiles]
    return list(profiles.values())
