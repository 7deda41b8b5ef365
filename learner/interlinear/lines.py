"""Matches a line of text with its lines of morphemes and glosses, and lays such lines out."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from learner.interlinear.records import SIGNS, Item, Style, Word, has_letters, unspaced

# What Toolbox writes where it has no answer.
MISSING = "***"
# Matching takes time in the product of the two numbers of words.
MAX_MATCHED_WORDS = 300

Measure = Callable[[str], int]
# A word's form, gloss and category in each of its columns.
Cells = list[tuple[str, str, str]]

_INNER_SIGN = re.compile(rf"(?<=[^{SIGNS}\s])[{SIGNS}](?=[^{SIGNS}\s])")
_LEAST_LIKENESS = 0.4
_LIKENESS_AGAINST_SIGNS = 0.7


def read_lines(
    text: str, morphemes: str, glosses: str = "", categories: str = ""
) -> tuple[list[Word], str]:
    """The words of one sentence, and how its lines disagree, if they do."""
    tokens, forms = text.split(), _split(morphemes)
    if not any(forms):
        found, problem = _beneath(text, tokens, glosses)
        return [Word(token, (), gloss) for token, gloss in zip(tokens, found, strict=True)], problem
    found, problem = _beneath(morphemes, forms, glosses)
    if problem and len(whole := _joined(forms)) == len(glossed := _joined(_split(glosses))):
        forms, found, problem = whole, glossed, ""
    tags, tags_differ = _beneath(morphemes, forms, categories)
    items = [
        Item(_given(form), gloss, "" if tags_differ else tag)
        for form, gloss, tag in zip(forms, found, tags, strict=True)
    ]
    columns = _columns(text, morphemes) if len(forms) == len(morphemes.split()) else None
    words, mismatch = into_words(tokens, items, columns)
    if tags_differ and len(tags := _split(categories)) == len(words):
        words = [replace(w, part_of_speech=_given(t)) for w, t in zip(words, tags, strict=True)]
    return words, mismatch or problem


def into_words(
    tokens: list[str], items: list[Item], columns: list[list[int]] | None = None
) -> tuple[list[Word], str]:
    """Gives each token its items. With no tokens, the items themselves spell the text."""
    by_sign = _groups([item.form for item in items], set(tokens))
    if len(by_sign) < len(items) and len(tokens) <= MAX_MATCHED_WORDS:
        by_sign = _with_clitics_apart(by_sign, items, tokens)
    tokens = tokens or ["".join(items[n].form for n in group) or MISSING for group in by_sign]
    ways = [by_sign, columns or [], [[number] for number in range(len(items))]]
    ways = [way for n, way in enumerate(ways) if len(way) == len(tokens) and way not in ways[:n]]

    def spelled(groups: list[list[int]]) -> list[str]:
        return [_letters("".join(items[number].form for number in group)) for group in groups]

    def word(token: str, group: list[int]) -> Word:
        own = tuple(items[number] for number in group if items[number].form)
        return Word(token, own, "" if own or not group else items[group[0]].gloss)

    plain = [_letters(token) for token in tokens]
    if ways and len(by_sign) != len(tokens) and ways[0] != columns:
        # To part what the signs join takes more than equal numbers.
        likeness = sum(map(_likeness, plain, spelled(ways[0]))) / len(tokens)
        ways = ways if likeness >= _LIKENESS_AGAINST_SIGNS else []
    if len(ways) > 1:
        ways.sort(key=lambda way: -sum(map(_likeness, plain, spelled(way))))
    # Equal numbers may be chance, if one line has punctuation where the other has a word.
    if ways and all(
        bool(letters) == bool(own) or not any(items[number].form for number in group)
        for letters, own, group in zip(plain, spelled(ways[0]), ways[0], strict=True)
    ):
        return list(map(word, tokens, ways[0])), ""
    pairs = _matched(plain, spelled(by_sign))
    words = [
        word("" if left is None else tokens[left], [] if right is None else by_sign[right])
        for left, right in pairs
    ]
    odd = [w.text for w in words if has_letters(w.text) and not w.items]
    stray = [w.items[0].form for w in words if not w.text and any(map(_is_morpheme, w.items))]
    if ways and (odd or stray):
        return list(map(word, tokens, ways[0])), ""
    if odd:
        return words, f"the line of morphemes has nothing for {odd[0][:40]!r}"
    return words, f"the text has no word for {stray[0][:40]!r}" if stray else ""


def style_of(forms: Iterable[str], otherwise: Style) -> Style:
    """The style of a file that has these items."""
    inner = affixes = clitics = 0
    for form in filter(has_letters, forms):
        inner += bool(_INNER_SIGN.search(form))
        affixes += "-" in (form[0], form[-1])
        clitics += "=" in (form[0], form[-1])
    if affixes > inner:
        return "morpheme"
    return "clitic" if clitics > inner / 10 else "word" if inner else otherwise


def has_signs(word: str) -> bool:
    return bool(_INNER_SIGN.search(word)) or (has_letters(word) and word.strip(SIGNS) != word)


def is_segmented(text: str) -> bool:
    return bool(re.search(r"\w[-=]\w", text))


def row_of(words: Sequence[Word], row: int) -> list[str]:
    """The forms (0), the glosses (1) or the categories (2) of a sentence."""
    return [cell[row] for word in words for cell in cells(word)]


def cells(word: Word, *, with_punctuation: bool = True) -> Cells:
    """No cell is empty or has a space."""
    if not word.items:
        if has_letters(word.text):
            return [(MISSING, unspaced(word.gloss) or MISSING, word.part_of_speech or MISSING)]
        return [(word.text,) * 3] if with_punctuation and word.text else []
    if word.gloss and not any(item.gloss for item in word.items):
        word = replace(word, items=(replace(word.items[0], gloss=word.gloss), *word.items[1:]))
    return [
        (
            unspaced(item.form, "_"),
            unspaced(item.gloss) or blank,
            unspaced(item.category or word.part_of_speech) or blank,
        )
        for item in word.items
        for blank in [MISSING if has_letters(item.form) else item.form]
    ]


def laid_out(
    columns: Sequence[Sequence[Sequence[str]]],
    heads: Sequence[str] = (),
    starts: Sequence[int] = (),
    measure: Measure = len,
) -> list[str]:
    """Lines in which each word's cells stand under one another.

    `heads` are words for a first line. A word begins at its place in `starts` if there is room.
    """
    depth = max((len(cell) for word in columns for cell in word), default=0)
    lines, widths, place = [""] * (depth + 1), [0] * (depth + 1), 0

    def put(row: int, text: str) -> None:
        lines[row] += " " * (place - widths[row]) + text
        widths[row] = place + measure(text)

    for number, word in enumerate(columns):
        place = max(place, starts[number] if starts else 0)
        if heads and heads[number]:
            put(0, heads[number])
        for cell in word:
            for row, text in enumerate(cell, 1):
                put(row, text)
            place = max(widths[1:]) + 1
        place = max(widths) + 1 if any(widths) else 0
    return lines if heads else lines[1:]


def byte_width(text: str) -> int:
    """Toolbox lines columns up by the bytes of UTF-8."""
    return len(text.encode(errors="replace"))


def screen_width(text: str) -> int:
    return sum(
        0
        if unicodedata.category(c) in ("Mn", "Cf")
        else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


def starts_of(line: str, measure: Measure = len) -> list[int]:
    places = [0, *accumulate(map(measure, re.split(r"(\S+)", line)))]
    return places[1:-1:2]


def _split(line: str) -> list[str]:
    """Tabs, as in CLDF, part items that may be empty or hold spaces."""
    return [item.strip() for item in line.split("\t")] if "\t" in line else line.split()


def _given(item: str) -> str:
    return "" if item.strip(SIGNS) == MISSING else item


def _beneath(upper: str, items: list[str], line: str) -> tuple[list[str], str]:
    """What a line has under each of the items of the line above it."""
    own = _split(line)
    if not any(own) or len(own) == len(items):
        return [_given(item) for item in own] if any(own) else [""] * len(items), ""
    if len(items) == len(upper.split()) and (columns := _columns(upper, line)):
        return [_given(" ".join(own[number] for number in group)) for group in columns], ""
    words = [number for number, item in enumerate(items) if has_letters(item)]
    spoken = [item for item in own if has_letters(item) or item == MISSING]
    if len(words) == len(spoken):
        found = dict(zip(words, spoken, strict=True))
        return [_given(found.get(number, "")) for number in range(len(items))], ""
    # One line lacks something. Items are sound that lie outside every place where that could be.
    shapes, own_shapes = [_shape(item) for item in items], [_shape(item) for item in own]
    shorter = min(len(items), len(own))
    left = next((n for n in range(shorter) if shapes[n] != own_shapes[n]), shorter)
    right = next((n for n in range(shorter) if shapes[~n] != own_shapes[~n]), shorter)
    sound = [""] * len(items)
    for number in range(min(left, shorter - right)):
        sound[number] = _given(own[number])
    for number in range(min(right, shorter - left)):
        sound[~number] = _given(own[~number])
    return sound, f"it has {len(own)} glosses for {len(items)} items"


def _shape(item: str) -> tuple[int, bool]:
    return sum(map(item.count, SIGNS)), has_letters(item)


def _columns(upper: str, lower: str) -> list[list[int]] | None:
    """The lower line's items under each of the upper one's, if the two are laid out in columns."""
    if "\t" in upper + lower or "  " not in f"{upper.rstrip()}|{lower.rstrip()}":
        return None
    for measure in (len, byte_width, screen_width):
        heads, places = starts_of(upper, measure), starts_of(lower, measure)
        if not heads or not places or places[0] < heads[0]:
            return None
        groups: list[list[int]] = [[] for _ in heads]
        is_straddled = False
        for number, (place, item) in enumerate(zip(places, lower.split(), strict=True)):
            column = bisect_right(heads, place) - 1
            groups[column].append(number)
            is_straddled |= bisect_right(heads, place + measure(item)) - 1 != column
        if not is_straddled and all(
            places[group[0]] == head for head, group in zip(heads, groups, strict=True) if group
        ):
            return groups
    return None


def _groups(forms: Sequence[str], tokens: set[str]) -> list[list[int]]:
    """The items that their signs join. A dash that the text has too is punctuation."""
    groups: list[list[int]] = []
    is_open = False
    for number, form in enumerate(forms):
        binds = bool(form) and (has_letters(form) or form not in tokens)
        if groups and (is_open or (binds and form[0] in SIGNS)):
            groups[-1].append(number)
        else:
            groups.append([number])
        is_open = binds and form[-1] in SIGNS
    return groups


def _with_clitics_apart(
    groups: list[list[int]], items: list[Item], tokens: list[str]
) -> list[list[int]]:
    """The text may write a clitic as a word of its own."""
    words = list(map(_letters, tokens))
    neighbours = set(pairwise(words))
    parted = []
    for group in groups:
        letters = [_letters(items[number].form) for number in group]
        places = range(1, len(group)) if "".join(letters) not in words else ()
        apart = (n for n in places if ("".join(letters[:n]), "".join(letters[n:])) in neighbours)
        place = next(apart, 0) if len(group) < 20 else 0
        parted += [group[:place], group[place:]] if place else [group]
    return parted


def _joined(forms: list[str]) -> list[str]:
    return ["".join(forms[number] for number in group) for group in _groups(forms, set())]


def _is_morpheme(item: Item) -> bool:
    """Not a mark such as `#` or `ZERO`, which some corpora put on both lines."""
    return has_letters(item.form) and not (item.form.isupper() or item.form in (item.gloss, "0"))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", text[:100].casefold())))


def _likeness(word: str, other: str) -> float:
    from rapidfuzz.distance import Indel

    return float(Indel.normalized_similarity(word, other))


def _matched(words: list[str], others: list[str]) -> list[tuple[int | None, int | None]]:
    """Pairs, in order, that are most alike in sum. None stands opposite what has no partner."""
    if max(len(words), len(others)) > MAX_MATCHED_WORDS:
        return [*((n, None) for n in range(len(words))), *((None, n) for n in range(len(others)))]
    best = [[0.0] * (len(others) + 1) for _ in range(len(words) + 1)]
    for i in reversed(range(len(words))):
        for j in reversed(range(len(others))):
            likeness = _likeness(words[i], others[j]) if words[i] or others[j] else _LEAST_LIKENESS
            paired = best[i + 1][j + 1] + likeness if likeness >= _LEAST_LIKENESS else 0
            best[i][j] = max(paired, best[i + 1][j], best[i][j + 1])
    pairs: list[tuple[int | None, int | None]] = []
    i = j = 0
    while i < len(words) or j < len(others):
        if j < len(others) and best[i][j] == best[i][j + 1]:
            pairs.append((None, j))
            j += 1
        elif best[i][j] == best[i + 1][j]:
            pairs.append((i, None))
            i += 1
        else:
            pairs.append((i, j))
            i, j = i + 1, j + 1
    return pairs
