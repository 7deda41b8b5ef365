"""Gold cuts from CHAT's %mor tier.

The tier gives a word's lemma and names its suffixes (`n|baby-PL`), but does not spell them. Their
spellings are gathered from words that are just a lemma and a suffix, so no language is built in.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from learner.corpus.formats.chat_words import plain_text, spoken_tokens
from learner.corpus.words import MAX_WORD_LENGTH, AnySpelling, normalise, rules_for, split_words
from learner.grammar.hypothesis import Cuts

_MIN_WORDS_WITH_SPELLING = 2
_MAX_SUFFIXES = 4
_UD_FEATURE = re.compile(r"[A-Z][a-z]+|[SP][0-9]?")

Spellings = dict[str, list[str]]


@dataclass(frozen=True)
class _Entry:
    """A word without its clitics, and what the tier says it is made of."""

    host: str
    # The prefixes and the stems, of which only the last may change its spelling.
    spelled: tuple[str, ...]
    suffixes: tuple[str, ...]
    # The newer tier lists features, which a suffix may or may not express.
    optional: bool

    @property
    def lemma(self) -> str:
        return "".join(self.spelled)


class MorGold:
    """Gathers words with their %mor items, then works out the cuts."""

    def __init__(self, items: Iterable[tuple[str, str, AnySpelling]] = ()) -> None:
        self._items = set(items)

    def add(self, tiers: Sequence[tuple[str, str]], language: AnySpelling) -> None:
        """Pairs of a main tier and its %mor tier; a pair that does not line up gives nothing."""
        spoken = spoken_tokens([main for main, _ in tiers])
        for tokens, (_, mor) in zip(spoken, tiers, strict=True):
            if len(items := mor.split()) == len(tokens):
                self._items.update((*pair, language) for pair in zip(tokens, items, strict=True))

    def cuts(self) -> dict[str, list[Cuts]]:
        """The accepted analyses of each word whose items could be matched with its letters."""
        entries: set[tuple[str, _Entry]] = set()
        for token, item, language in self._items:
            words = split_words(plain_text([token], rules_for(language).letters), language)
            if len(words) == 1 and len(words[0]) <= MAX_WORD_LENGTH and "|" in item:
                entries.update((words[0], entry) for entry in _parse(words[0], item, language))
        spellings = _spellings({entry for word, entry in entries if entry.host == word})
        gold: defaultdict[str, set[Cuts]] = defaultdict(set)
        for word, entry in entries:
            clitic = (len(entry.host),) if entry.host != word else ()
            for cuts in _analyses(entry, spellings):
                gold[word].add(cuts + clitic)
        return {word: sorted(gold[word]) for word in sorted(gold)}


def _parse(word: str, item: str, language: AnySpelling) -> Iterator[_Entry]:
    """One entry for each place where the word's clitic may start."""
    host_item, *clitics = (part.partition("=")[0] for part in item.split("^")[0].split("~"))
    if len(clitics) > 1 or re.search(r"\$.*\|", host_item):
        return
    head, _, body = host_item.partition("|")
    *prefixes, category = head.split("#")
    *stems, last = (part.rpartition("|")[2] for part in body.strip("+").split("+"))
    stem, *suffixes = (part.partition("&")[0] for part in last.split("-"))
    parts = [*prefixes, *(re.split("[-&]", part)[0] for part in stems), stem]
    spelled = tuple(normalise(part, language) for part in parts)
    if not all(spelled) or len(suffixes) > 2 * _MAX_SUFFIXES:
        return
    optional = any(map(_UD_FEATURE.fullmatch, suffixes))
    labels = (category,) if optional else tuple(suffixes[:_MAX_SUFFIXES])
    for end in _host_ends(word, "".join(spelled), clitics):
        yield _Entry(word[:end], spelled, labels, optional)


def _host_ends(word: str, lemma: str, clitics: list[str]) -> set[int]:
    if not clitics:
        return {len(word)}
    if "'" in word:
        # The clitic may have a letter before its apostrophe: `do n't`, `don 't`.
        apostrophe = word.rindex("'")
        return {apostrophe, apostrophe - 1} - {0} if lemma != word[:apostrophe] else {apostrophe}
    clitic = re.split("[-&]", clitics[0].rpartition("|")[2])[0]
    return {len(word) - len(clitic)} - {0} if clitic and word.endswith(clitic) else set()


def _spellings(entries: set[_Entry]) -> Spellings:
    """How each suffix is spelled after an unchanged lemma, commonest first."""
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for entry in entries:
        if len(entry.suffixes) == 1 and entry.host.startswith(entry.lemma):
            rest = entry.host.removeprefix(entry.lemma)
            if rest and rest[0] != entry.lemma[-1]:
                seen[entry.suffixes[0]][rest] += 1
    return {
        label: [
            rest
            for rest in sorted(counts, key=lambda rest: (-counts[rest], rest))
            if counts[rest] >= _MIN_WORDS_WITH_SPELLING
        ]
        for label, counts in seen.items()
    }


def _analyses(entry: _Entry, spellings: Spellings) -> set[Cuts]:
    host, start = entry.host, 0
    inner: Cuts = ()
    for part in entry.spelled[:-1]:
        if not host.startswith(part, start) or start + len(part) >= len(host):
            return set()
        start += len(part)
        inner += (start,)
    if not entry.suffixes or host == entry.lemma:
        return {inner}
    found = {
        inner + cuts
        for cuts in _suffix_cuts(host, entry.suffixes, spellings)
        if cuts[0] > start and _is_stem(entry, cuts[0], spellings)
    }
    is_plain = host.startswith(entry.lemma) and len(entry.suffixes) == 1
    if is_plain and (found or not entry.optional):
        found.add((*inner, len(entry.lemma)))
    return found or ({inner} if entry.optional else set())


def _suffix_cuts(host: str, labels: Sequence[str], spellings: Spellings) -> Iterator[Cuts]:
    """Every way to take the named suffixes off the end."""
    if not labels:
        yield ()
        return
    for suffix in spellings.get(labels[-1], []):
        if host.endswith(suffix):
            rest = host.removesuffix(suffix)
            yield from ((*cuts, len(rest)) for cuts in _suffix_cuts(rest, labels[:-1], spellings))


def _is_stem(entry: _Entry, end: int, spellings: Spellings) -> bool:
    """Whether the word up to here is the lemma, with its last letter doubled, lost or changed."""
    lemma, stem = entry.lemma, entry.host[:end]
    if stem in (lemma, lemma + lemma[-1]):
        return True
    if entry.host.startswith(lemma):
        # `siz ed` beside `size d`, but not `cak es`: the suffix must be in its usual spelling.
        return stem == lemma[:-1] and entry.host.startswith(spellings[entry.suffixes[0]][0], end)
    return stem.startswith(lemma[:-1]) and len(stem) <= len(lemma) + 1
