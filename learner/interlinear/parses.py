"""From the items that a file has for a word to its parse, and back."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from learner.interlinear.records import SIGNS, Item, Style, Word, has_letters, without_punctuation
from learner.morphology.leipzig import assemble, read_parse
from learner.types import UNKNOWN_GLOSS, Morpheme, Parse

_SIGN = re.compile(f"[{SIGNS}]+")
_SIGN_OF = {"clitic": "=", "reduplicant": "~"}


def parse_of(word: str, items: Sequence[Item]) -> Parse:
    """Raises InputError if the items and their glosses do not agree."""
    if len(items) == 1 and not items[0].kind and items[0].form.strip(SIGNS) == items[0].form:
        return read_parse(word, items[0].form, items[0].gloss or None)
    if all(item.kind or _size(item) == 1 for item in items):
        forms, kinds = [item.form for item in items], [item.kind for item in items]
        return assemble(word, forms, [item.gloss for item in items], kinds)
    glosses = [item.gloss or _SIGN.sub("-", _blanked(item.form)) for item in items]
    line = " ".join(glosses) if any(item.gloss for item in items) else None
    return read_parse(word, " ".join(item.form for item in items), line)


def part_of_speech(word: Word, parse: Parse | None) -> str | None:
    """Where each morpheme has a category, the word's is that of its root."""
    if word.part_of_speech or not parse:
        return word.part_of_speech or None
    tags = [
        tag
        for item in word.items
        for tag in (_SIGN.split(item.category.strip(SIGNS)) if _size(item) > 1 else [item.category])
    ]
    kinds = [morpheme.kind for morpheme in parse.morphemes]
    if len(tags) != len(kinds):
        kinds = [kind for kind in kinds if kind != "infix"]
    place = kinds.index("root") if len(tags) == len(kinds) and "root" in kinds else 0
    return tags[place].strip(SIGNS) or None if tags else None


def items_of(word: str, parse: Parse, style: Style) -> tuple[Item, ...]:
    """A morpheme that has no gloss gets `?`, unless none has one."""
    if style == "word":
        return (_whole(parse),)
    morphemes = parse.morphemes
    root = next((n for n, morpheme in enumerate(morphemes) if morpheme.kind == "root"), 0)
    groups: list[list[int]] = []
    for number, morpheme in enumerate(morphemes):
        if number and not _stands_apart(morphemes[number - 1], morpheme, number > root, style):
            groups[-1].append(number)
        else:
            groups.append([number])
    items: list[Item] = []
    for group in groups:
        first, inner = morphemes[group[0]], morphemes[group[-1]]
        left = _SIGN_OF.get(first.kind, "-") * (group[0] > root)
        right = _SIGN_OF.get(inner.kind, "-") * (group[-1] < root)
        if style == "entry" and first.kind in ("root", "infix"):
            left = right = "-" * (first.kind == "infix")
        whole = _whole(Parse(tuple(morphemes[number] for number in group)))
        gloss = whole.gloss or (parse.gloss and _blanked(whole.form))
        item = Item(left + whole.form + right, left + gloss + right if gloss else "")
        if style == "entry":
            spelled = "".join(word[start:stop] for start, stop in first.spans)
            spelled = without_punctuation(spelled, first.form)[1].lower()
            surface = (
                spelled if has_letters(spelled) and spelled != first.form.lower() else first.form
            )
            item = Item(item.form, first.gloss or "", "", first.kind, left + surface + right)
        # An infix is listed on the side of its host on which its gloss stands.
        is_early = first.kind == "infix" and items and f">{items[-1].gloss}" in (parse.gloss or "")
        items.insert(len(items) - bool(is_early and not str(parse.gloss).endswith(">")), item)
    return tuple(items)


def with_glosses(items: Sequence[Item], parse: Parse) -> tuple[Item, ...] | None:
    """The same items, glossed where they were not; None if the parse has other morphemes."""
    hosts: list[list[Morpheme]] = []
    is_apart = any(item.kind == "infix" for item in items)
    for morpheme in parse.morphemes:
        if morpheme.kind == "infix" and hosts and not is_apart:
            hosts[-1].append(morpheme)
        else:
            hosts.append([morpheme])
    if sum(map(_size, items)) != len(hosts):
        return None
    glosses = (Parse(tuple(host)).gloss or UNKNOWN_GLOSS for host in hosts)
    filled = []
    for item in items:
        if item.kind:
            gloss = next(glosses)
        else:
            gloss = re.sub(f"[^{SIGNS}]+", lambda _: _SIGN.sub(".", next(glosses)), item.form)
        filled.append(item if item.gloss else replace(item, gloss=gloss))
    return tuple(filled)


def unknown_glosses(items: Sequence[Item]) -> tuple[Item, ...]:
    return tuple(replace(item, gloss=item.gloss or _blanked(item.form)) for item in items)


def _size(item: Item) -> int:
    """How many morphemes an item holds, not counting infixes. A lone sign holds none."""
    return 1 if item.kind else sum(map(bool, _SIGN.split(item.form)))


def _blanked(form: str) -> str:
    return re.sub(f"[^{SIGNS}]+", UNKNOWN_GLOSS, form)


def _whole(parse: Parse) -> Item:
    """A sign inside one morpheme's gloss would read as a boundary, so a period takes its place."""
    form = str(parse)
    signs = {ord(sign): "." for sign in SIGNS if sign in form}
    if len(parse.morphemes) > 1:
        own = [replace(m, gloss=m.gloss and m.gloss.translate(signs)) for m in parse.morphemes]
        if tuple(own) != parse.morphemes:
            return Item(form, Parse(tuple(own)).gloss or "")
    return Item(form, parse.gloss or "")


def _stands_apart(before: Morpheme, morpheme: Morpheme, is_after_root: bool, style: Style) -> bool:
    if style == "clitic":
        return (morpheme if is_after_root else before).kind == "clitic"
    # With a sign in front of it, the second root of a compound would be read back as a suffix.
    is_inside = morpheme.kind == "infix" or (morpheme.kind == "root" and is_after_root)
    return style == "entry" or not is_inside
