"""The words that a CHAT main tier says were spoken.

pylangacq resolves the scoped notation (retracings, replacements, comments). It leaves the marks
inside words as they are, and those are removed here.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from learner.corpus.characters import MODIFIERS, unicode_pattern

# pylangacq takes quadratic time over unclosed brackets.
MAX_TIER_LENGTH = 10_000

# Old transcripts write `xxx` for part of a word too; what is left of it is no word.
_UNTRANSCRIBED = re.compile(r".*xxx.*|(?:yyy|www|xx|yy)\W*", re.IGNORECASE)
_TIME_MARK = re.compile("\x15[^\x15]*\x15?")
_FILLED_PAUSE = re.compile(r"(?<![^\s<])[^\s<@]++@fp\b")
_REPLACEMENT = re.compile(r"\[::? [^\[\]]*+\]")
# Comments, the scope of older transcripts such as <1w>, and marks of syllables, stress and parts.
_NOT_SOUNDS = re.compile(r"\[[^\[\]]*+\]|<[^<>\s]*+>|\([.\d]++\)|\b(?:xxx|yyy)\b|[.^+ˈˌ()]")
_REPEATED_SEGMENT = re.compile("↫[^↫]*↫")
_SUFFIXED_CODE = re.compile(r"[@$].*")
# Lengthening, pauses, compounds, stress and the signs of conversation analysis. Three of those
# signs are Greek letters, so they count as signs only in a word that is not Greek.
_MARK = (
    rf"[[\p{{S}}--[<>{MODIFIERS}]]\p{{Cc}}:ː#()ˈˌ⁎⁇§‡⌈⌉⌊⌋]"
    r"|(?<=\p{Latin})[ἩΫξ]|[ἩΫξ](?=\p{Latin})"
)


def _prepare(tier: str) -> str:
    """A main tier as pylangacq can take it."""
    if "\x15" in tier:
        tier = _TIME_MARK.sub(" ", tier)
    if "@fp" in tier:
        # Rewritten, not removed: a retracing mark may follow.
        tier = _FILLED_PAUSE.sub("&-filler", tier)
    return " ".join(tier.split())


def spoken_tokens(tiers: Sequence[str], *, as_spoken: bool = False) -> list[list[str]]:
    """The tokens of each main tier, punctuation included, as its %mor tier counts them.

    With `as_spoken`, a word is not replaced by the one that the transcriber says was meant.
    """
    if not tiers:
        return []
    from pylangacq import CHAT

    if as_spoken:
        tiers = [_REPLACEMENT.sub(" ", tier) for tier in tiers]
    text = "".join(f"*X:\t{_prepare(tier)}\n" for tier in tiers)
    chat = CHAT.from_strs([text], parallel=False, strict=False, mor_tier=None, gra_tier=None)
    return chat.words(by_utterance=True)


def dependent_text(tier: str, letters: str = "") -> str:
    """The words of a tier such as %pho or %ort. A mark that is among `letters` stays."""
    return _NOT_SOUNDS.sub(lambda mark: mark[0] * (mark[0] in letters), _TIME_MARK.sub(" ", tier))


def plain_text(tokens: Iterable[str], letters: str = "") -> str:
    """A mark of CHAT's that is among `letters` stays."""
    return " ".join([_plain_word(token, letters) for token in tokens])


@lru_cache(maxsize=1 << 16)
def _plain_word(token: str, letters: str) -> str:
    """`no::` is `no`, `ice+cream` is `icecream`, and `xxx` is nothing."""
    if not token.isalpha() or not token.isascii():
        token = _SUFFIXED_CODE.sub("", _REPEATED_SEGMENT.sub("", token))
        token = unicode_pattern(_MARK).sub(lambda mark: mark[0] * (mark[0] in letters), token)
        if token.startswith(("&", "0")):
            return ""
    return "" if _UNTRANSCRIBED.fullmatch(token) else token
