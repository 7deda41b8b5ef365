"""What the %mor tier says that each word is. It names what is reported; no learner sees it."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from learner.corpus.formats.chat_words import plain_text, spoken_tokens
from learner.corpus.words import AnySpelling, normalise, rules_for, split_words

_UD_FEATURE = re.compile(r"[A-Z][a-z]+|[SP][0-9]?")
# The newer tier's features for the older tier's labels. The first that fits is taken.
_UD_LABELS = (
    ({"noun", "Plur"}, "PL"),
    ({"Ger"}, "PRESP"),
    ({"Part", "Pres"}, "PRESP"),
    ({"Part", "Past"}, "PASTP"),
    ({"Past"}, "PAST"),
    ({"verb", "Pres", "S3"}, "3S"),
    ({"aux", "Pres", "S3"}, "3S"),
    ({"Cmp"}, "CP"),
    ({"Sup"}, "SP"),
)
_POSSESSIVES = ("part.s", "poss.s")
_DERIVED = re.compile(r"d(?:n|v|adj|adv)")


class Reading(NamedTuple):
    """`suffixes` and `clitics` are labels in order, and `fused` those that no affix spells."""

    lemma: str
    category: str
    suffixes: tuple[str, ...] = ()
    fused: tuple[str, ...] = ()
    clitics: tuple[str, ...] = ()
    is_derived: bool = False
    # The newer tier does not say which forms are regular, so their letters must.
    is_by_letters: bool = False


class MorLabels:
    def __init__(self) -> None:
        # By the name of the transcript.
        self._items: defaultdict[str, Counter[tuple[str, str, AnySpelling]]] = defaultdict(Counter)
        self._read: dict[tuple[str, str, AnySpelling], tuple[str, Reading] | None] = {}

    def add(self, name: str, tiers: Sequence[tuple[str, str]], spelling: AnySpelling) -> None:
        """Pairs of a main tier and its %mor tier; a pair that does not line up gives nothing."""
        for tokens, (_, mor) in zip(spoken_tokens([m for m, _ in tiers]), tiers, strict=True):
            if len(items := mor.split()) == len(tokens):
                self._items[name].update(
                    (*pair, spelling) for pair in zip(tokens, items, strict=True)
                )

    def items(self) -> Iterable[tuple[str, str, AnySpelling]]:
        """Each token of a main tier with its item and spelling."""
        return (item for counts in self._items.values() for item in counts)

    def readings(self, names: Iterable[str] | None = None) -> Counter[tuple[str, Reading]]:
        """How often each word has each reading in these transcripts, or in all."""
        found: Counter[tuple[str, Reading]] = Counter()
        for name in list(self._items) if names is None else names:
            for item, count in self._items.get(name, {}).items():
                if item not in self._read:
                    self._read[item] = _read(*item)
                if pair := self._read[item]:
                    found[pair] += count
        return found


def _read(token: str, item: str, spelling: AnySpelling) -> tuple[str, Reading] | None:
    words = split_words(plain_text([token], rules_for(spelling).letters), spelling)
    if len(words) != 1 or "|" not in item:
        return None
    host, *clitics = (part.partition("=")[0] for part in item.split("^")[0].split("~"))
    head, _, body = host.rpartition("$")[2].partition("|")
    *prefixes, category = head.split("#")
    *stems, last = (part.rpartition("|")[2] for part in body.strip("+").split("+"))
    root, *suffixes = last.split("-")
    root, *fused = root.split("&")
    lemma = normalise("".join([*prefixes, *stems, root]), spelling)
    if not lemma:
        return None
    if is_newer := any(map(_UD_FEATURE.fullmatch, suffixes)):
        features = {category, *suffixes}
        labels = [label for needed, label in _UD_LABELS if needed <= features][:1]
        is_affixed = len(words[0]) > len(lemma) > 1 and words[0].startswith(lemma[:-1])
        suffixes, fused = (labels, []) if is_affixed else ([], labels)
    is_derived = any(map(_DERIVED.fullmatch, fused))
    fused = [label for label in fused if not _DERIVED.fullmatch(label)]
    named = tuple(map(_clitic_label, clitics))
    parts = tuple(suffixes), tuple(fused), named
    return words[0], Reading(lemma, category, *parts, is_derived, is_newer)


def _clitic_label(item: str) -> str:
    category, _, body = item.partition("|")
    label = f"{category.partition(':')[0]}.{re.split('[-&]', body)[0]}"
    return "POSS" if label in _POSSESSIVES else label
