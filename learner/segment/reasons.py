"""Why a word is cut as it is, as facts about the stored words that a linguist can check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import nlargest

from learner.grammar.ends import PREFIXES, SUFFIXES, End
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, cuts_of
from learner.model import Model
from learner.store.words import Store

# A boundary that is not made is explained if it is at least this likely.
_CLOSE_CALL = 0.05
_LEAST_VOTE = 0.15
_EXAMPLES = 3
# A shorter string is too often a word by chance for that to say anything.
_SHORTEST_WORD = 3
# A share is told only of so many words, and only if it is high or low.
_ENOUGH_WORDS, _HIGH, _LOW = 5, 0.4, 0.1

# Whether it speaks for the boundary, and what it says.
Fact = tuple[bool, str]


def reasons(
    model: Model,
    word: str,
    role_codes: bytes,
    probabilities: Sequence[float],
    remarks: Mapping[int, list[tuple[float, str]]],
) -> list[str]:
    """A sentence for each boundary that is made, and for each that nearly is.

    By offset, `remarks` has the words and the vote of the lessons and of any voter that explains.
    """
    cuts, sentences = cuts_of(role_codes), []
    for offset, probability in enumerate(probabilities):
        if offset in cuts or probability >= _CLOSE_CALL:
            facts = list(_facts(model, word, role_codes, offset))
            facts += [(v > 0, text) for v, text in remarks.get(offset, ()) if abs(v) > _LEAST_VOTE]
            verdict = "has a boundary" if offset in cuts else "has no boundary"
            parts = [f"{word[:offset]}-{word[offset:]} {verdict} ({probability:.0%} likely)."]
            for side, is_for in (("For", True), ("Against", False)):
                if texts := [text for own, text in facts if own == is_for]:
                    parts.append(f"{side}: {'; '.join(texts)}.")
            sentences.append(" ".join(parts))
    return sentences or [f"{word} stays whole: no boundary is even {_CLOSE_CALL:.0%} likely."]


def _facts(model: Model, word: str, role_codes: bytes, offset: int) -> Iterator[Fact]:
    store, left, right = model.store, word[:offset], word[offset:]
    before, after = role_codes[:offset].rstrip(b"\0")[-1], role_codes[offset]
    if before == after == STEM:
        for part in (left, right):
            yield _as_word(store, part) or (False, f"{part} is not attested as a word")
        return
    is_suffix = after == SUFFIX or (
        before != PREFIX and (before == SUFFIX or len(right) <= len(left))
    )
    end, host, rest = (SUFFIXES, left, right) if is_suffix else (PREFIXES, right, left)
    yield from _of_host(model, end, word, host, rest)
    # The affix reaches as far as the next boundary outward.
    edges = (0, *cuts_of(role_codes), len(word))
    if is_suffix:
        affix = word[offset : min(edge for edge in edges if edge > offset)]
    else:
        affix = word[max(edge for edge in edges if edge < offset) : offset]
    yield _as_affix(store, end, word, affix)
    yield from _share(store, end, word, rest)


def _as_word(store: Store, part: str) -> Fact | None:
    if times := store.frequency(part):
        return True, f"{part} is a word, attested {_times(times)}"
    return None


def _of_host(model: Model, end: End, word: str, host: str, rest: str) -> Iterator[Fact]:
    store, facing = model.store, end.facing
    readings = model.lexicon.changes_at(end).undo(
        facing(host), facing(rest), lambda text: facing(text) in store.index
    )
    base = facing(readings[0][0]) if readings and readings[0][2] == 1 else host
    if base != host:
        yield True, f"{host} is the word {base} with a regular change at its edge"
    elif len(host) >= _SHORTEST_WORD and (fact := _as_word(store, host)):
        yield fact
    numbers, stems, _ = store.stems(end).splits()
    sisters = [n for n, stem in zip(numbers, stems, strict=True) if stem == base]
    if others := [number for number in sisters if store.words[number] != word]:
        yield True, f"{base} is the stem of {_examples(store, others)}"
    elif base not in store.index:
        yield False, f"{host} is not attested as a word, and no other word has it as its stem"


def _as_affix(store: Store, end: End, word: str, affix: str) -> Fact:
    numbers = [
        number
        for number, other in enumerate(store.words)
        if affix in other and other != word and _has_affix(store, number, affix, end)
    ]
    if not numbers:
        return False, f"no other word has the {end.name} {end.written(affix)}"
    words = "1 other word" if len(numbers) == 1 else f"{len(numbers):,} other words"
    return True, f"{end.written(affix)} is a {end.name} in {words} ({_examples(store, numbers)})"


def _has_affix(store: Store, number: int, affix: str, end: End) -> bool:
    roles = store.role_codes[number].replace(b"\0", b"")
    return (affix, end.role) in zip(store.morphs_of(number), roles, strict=True)


def _share(store: Store, end: End, word: str, rest: str) -> Iterator[Fact]:
    has, strip = (
        (str.endswith, str.removesuffix) if end is SUFFIXES else (str.startswith, str.removeprefix)
    )
    alike = [other for other in store.words if has(other, rest) and other not in (word, rest)]
    free = sum(strip(other, rest) in store.index for other in alike)
    if len(alike) >= _ENOUGH_WORDS and not _LOW < free / len(alike) < _HIGH:
        verb = "end in" if end is SUFFIXES else "start with"
        yield (
            free / len(alike) >= _HIGH,
            f"taking {rest} off leaves a word in {free:,} of the {len(alike):,} other words "
            f"that {verb} it ({free / len(alike):.0%})",
        )


def _examples(store: Store, numbers: Iterable[int]) -> str:
    best = nlargest(_EXAMPLES, numbers, key=store.merit.__getitem__)
    return ", ".join(store.words[number] for number in best)


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count:,} times")
