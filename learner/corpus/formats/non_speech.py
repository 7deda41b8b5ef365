"""The labels in a transcript of a recording that stand for pauses and noises, and CHAT's codes."""

from __future__ import annotations

import re

from learner.corpus.formats.base import Source, listed
from learner.corpus.formats.chat_words import MAX_TIER_LENGTH, plain_text, spoken_tokens
from learner.corpus.options import Notice

_NOISES = (
    r"p:?|sil|silence|sp|spn|unk|eps|usb|nib|oov|bracketed|ns|br|lg|cg|ls|noise|pause|music"
    r"|breath\w*|laugh\w*|cough\w*|unintelligible|inaudible|unclear"
)
# In brackets, these are no words in any language; nor are DoReCo's <<labels>> or ((comments)).
_KNOWN = re.compile(
    rf"(?<!\w)(?:[<{{\[(](?:{_NOISES})[>}}\])](?!\w)|xxx+\b)|<<\w++>[^<>]*+>|\(\([^()]*+\)\)",
    re.IGNORECASE,
)
# These are labels as a rule, but a word may be spelled so.
_LIKELY = re.compile(
    r"^(?:sil|sp|spn|pau|SIL|SP|SPN|h#|\[[^\s\[\]]++\])$|(?<!\S)(?:<[^\s<>]++>|\{[^\s{}]++\})(?!\S)"
)
_CHAT_CODE = re.compile(r"&[=+-]\w|\[(?:::? |=!? |- |/{1,2}\]|\*\])|\w@[a-z]\b|^0 ?\.$")
_LABELS_SHOWN = 10


class NonSpeech:
    """Watches the annotations of one file, and then cleans those that are taken."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._with_chat_codes: set[str] = set()
        self._dropped: dict[str, None] = {}

    def watch(self, tier: str, text: str) -> str:
        """The text less what is surely no speech."""
        if tier not in self._with_chat_codes and _CHAT_CODE.search(text):
            self._with_chat_codes.add(tier)
        return _KNOWN.sub(" ", text).strip()

    def has_chat_codes(self, tiers: list[str]) -> bool:
        return not self._with_chat_codes.isdisjoint(tiers)

    def without_labels(self, text: str) -> str:
        if found := _LIKELY.findall(text):
            if len(self._dropped) < _LABELS_SHOWN:
                self._dropped |= dict.fromkeys(found)
            return _LIKELY.sub(" ", text).strip()
        return text

    def as_chat(self, text: str) -> str:
        options = self._source.options
        if len(text) > MAX_TIER_LENGTH:
            return text
        tokens = spoken_tokens([text], as_spoken=options.as_spoken)[0]
        return plain_text(tokens, options.letters)

    def close(self) -> None:
        if self._dropped:
            message = (
                f"{self._source.name}: {listed(list(self._dropped))} are taken for labels of "
                "pauses and noises, and are not learned"
            )
            self._source.report(Notice("labels", message))


def is_in_brackets(sample: list[str]) -> bool:
    """Whether a tier writes its words in brackets, as phoneticians do."""
    distinct = set(sample)
    return 2 * sum(text[0] in "<[{" for text in distinct) > len(distinct)
