"""Turns the stem changes at one end into rules for the words as they are cut."""

from collections.abc import Iterator

import numpy as np

from learner.arrays import Flags, Floats, Ints, State, join_words, logit
from learner.grammar.ends import DOUBLED, SUFFIXES, End
from learner.grammar.spans import group
from learner.morphology.junctions import Change, Junctions

# The changes of a language show well enough in so many of its commonest words.
_MAX_WORDS = 300_000
# How far the spelling of like stems may outweigh the frequencies of two words, in log-odds.
_MAX_SPELLING_WEIGHT = 2.0


def find_rules(
    end: End,
    words: list[str],
    counts: Ints,
    affixed: list[int],
    stems: list[str],
    affixes: list[str],
) -> State:
    """The data of `StemChanges`, from the numbers, stems and affixes of the affixed words."""
    common = np.sort(np.argsort(-counts, kind="stable")[:_MAX_WORDS])
    numbers = np.array(affixed, np.intp)
    kept = np.isin(numbers, common)
    if not kept.any():
        return {}
    words = list(map(words.__getitem__, common.tolist()))
    words = words if end is SUFFIXES else [word[::-1] for word in words]
    cuts = np.fromiter(map(len, stems), np.intp)[kept]
    junctions = Junctions(words, np.searchsorted(common, numbers[kept]), cuts)
    if not (changes := junctions.changes()):
        return {}
    uses = {
        junctions.affix_at(site): int(junctions.uses[junctions.affix[site]])
        for site in np.flatnonzero(np.diff(junctions.affix, prepend=-1)).tolist()
    }
    rules: dict[tuple[str, ...], tuple[str, bool]] = {}
    for change in changes:
        for as_cut, listed, moves in _as_cut(change, junctions, uses):
            rules.setdefault(as_cut, (listed, moves))
    cut_off = sorted(map(end.facing, set(affixes)))
    for plain in dict.fromkeys(change.plain for change in changes if not change.changed):
        for affix in cut_off:
            if (listed := _without(plain, affix, uses)) != affix:
                rules.setdefault((plain, "", affix), (listed, False))
    lookalikes = _lookalikes(junctions, changes, counts[common])
    changes.sort(key=lambda c: (-c.stems, c.plain, c.changed, c.affix))
    return {
        "changes": [[c.plain, c.changed, c.affix, c.stems] for c in changes],
        "respelling": [[*as_cut, *reading] for as_cut, reading in rules.items()],
        "lookalikes": join_words(sorted({end.facing(words[number]) for number in lookalikes})),
    }


def _without(dropped: str, affix: str, uses: dict[str, int]) -> str:
    """`mov es` is `move` with `s`, though `mov ed` is not `move` with `d`."""
    rest = affix.removeprefix(dropped)
    return rest if not rest or uses.get(rest, 0) > uses.get(affix, 0) else affix


def _as_cut(
    change: Change, junctions: Junctions, uses: dict[str, int]
) -> Iterator[tuple[tuple[str, str, str], str, bool]]:
    """A rule for each place where the words of a change are cut: `stopp ed`, `stop ped`.

    A replaced letter or a doubled consonant is the stem's own, so there the boundary moves. A
    dropped or a doubled vowel may as well be the affix's, so the boundary model has the last word.
    """
    plain, changed, affix = change.plain, change.changed, change.affix
    listed = affix if changed else _without(plain, affix, uses)
    yield (plain, changed, affix), listed, changed == DOUBLED
    sites = junctions.site[change.readings]
    sites = sites[(junctions.shift[sites] != 0) & ~junctions.settled[junctions.word[sites]]]
    for site in sites[
        np.unique(junctions.last[sites] * junctions.shift[sites], return_index=True)[1]
    ].tolist():
        last = chr(junctions.last[site])
        letters = junctions.letters
        is_vowel = letters.vowelness[letters.numbers(junctions.last[site])] > 0
        moves = not is_vowel if changed == DOUBLED else bool(changed)
        if junctions.shift[site] < 0:
            # The affix's first letter was left with the stem.
            ending = last * 2 if changed == DOUBLED else changed
            yield (plain or last, ending + affix[0], affix[1:]), listed, moves
        elif changed == DOUBLED:
            yield (last, last, last + affix), listed, moves
        elif changed:
            yield (plain, "", changed + affix), listed, moves


def _lookalikes(junctions: Junctions, changes: list[Change], counts: Ints) -> Iterator[int]:
    """The words whose stem is a word, but more likely the changed form of another."""
    contexts = _contexts(junctions)
    whole = (junctions.stem >= 0) & (junctions.shift == 0)
    for letters in dict.fromkeys((change.plain, change.changed) for change in changes):
        alike = [change for change in changes if (change.plain, change.changed) == letters]
        readings = np.concatenate([change.readings for change in alike])
        sites, bases = junctions.site[readings], junctions.base[readings]
        doubtful = whole[sites]
        # With any other change, a stem that is a word is nearly always that word: `add ed`.
        odds: Floats = np.array(-_MAX_SPELLING_WEIGHT)
        if not letters[1]:
            unchanged = whole & np.isin(junctions.affix, junctions.affix[sites])
            unchanged[sites] = False
            share = _share_changed(contexts, sites[~doubtful], unchanged, sites[doubtful])
            odds = logit(share).clip(-_MAX_SPELLING_WEIGHT, _MAX_SPELLING_WEIGHT)
        sites, bases = sites[doubtful], bases[doubtful]
        ratio = (counts[bases] + 1.0) / (counts[junctions.stem[sites]] + 1.0)
        yield from junctions.word[sites[np.log(ratio) + odds > 0]].tolist()


def _contexts(junctions: Junctions) -> list[Ints]:
    """Ever finer classes of sites: by the vowels in the last three letters, then by spelling."""
    letters = junctions.letters
    last = [
        letters.numbers(junctions.spans.letter(junctions.word, junctions.offset - back))
        for back in (1, 2, 3)
    ]
    shape = np.array([1, 2, 4]) @ (letters.vowelness[np.array(last)] > 0)
    with_one = (junctions.affix * letters.size + last[0]) * 8 + shape
    return [shape, group(with_one), group(with_one * letters.size + last[1])]


def _share_changed(contexts: list[Ints], changed: Ints, unchanged: Flags, asked: Ints) -> Floats:
    """Among the clear cases that are spelled alike: `car ing` goes with `shar ing`."""
    share = np.full(len(asked), 0.5)
    for context in contexts:
        size = context.max() + 1
        yes, no = (np.bincount(context[s], minlength=size) for s in (changed, unchanged))
        own = context[asked]
        share = (yes[own] + 2 * share) / (yes[own] + no[own] + 2)
    return share
