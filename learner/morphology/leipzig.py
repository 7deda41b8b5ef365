"""Reads an analysis in the notation of the Leipzig Glossing Rules, or of Toolbox, as a parse.

walk-ed   ako=ng   ta~takbo   s<um>ulat   wa-toto-∅   wa- toto   eh -to -ko   walk ed
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from learner.errors import InputError
from learner.morphology.alignment import align
from learner.types import UNKNOWN_GLOSS, Kind, Morpheme, Parse, Span

ZEROS = ("∅", "Ø", "0")
# Aligning takes time in the product of the two lengths.
MAX_LENGTH = 400

_SIGNS = "-‐‑–−=~"
# Brackets that have no host, as in `su-<m>-lat`, are part of how that morpheme is written.
_HOSTLESS = re.compile("^<[^<>⟨⟩]+>$")
_INFIX = re.compile(f"(?!{_HOSTLESS.pattern})[<⟨]([^<>⟨⟩]+)[>⟩]")
_LOOSE_SIGN = re.compile(r"(?<=\s)[+|](?=\s)")
_SHORTEST_SECOND_ROOT = 3


@dataclass
class _Item:
    """A morpheme as it is written, with any infixes still inside it."""

    form: str
    # The signs that touch it on each side, where a space parts it from its neighbour.
    left: str = ""
    right: str = ""
    # The sign that joins it to the item before.
    joint: str = "-"
    gloss: str | None = None
    kind: Kind | None = None
    is_given: bool = False
    infix_glosses: list[str] = field(default_factory=list)


def read_parse(word: str, analysis: str, glosses: str | None = None) -> Parse:
    """The parse of a word from its line of morphemes, and its line of glosses if it has one."""
    _check_length(word, analysis)
    items = _items(_LOOSE_SIGN.sub(" ", analysis), _SIGNS + "+" * ("+" not in word))
    if not items:
        raise InputError(f"the analysis {analysis[:60]!r} of {word!r} has no morpheme")
    if glosses and glosses.strip():
        for item, gloss in zip(items, _glosses(glosses.strip(), analysis, len(items)), strict=True):
            item.gloss = gloss
    return _parse(word, items)


def assemble(
    word: str,
    forms: Sequence[str],
    glosses: Sequence[str | None] = (),
    kinds: Sequence[Kind | None] = (),
) -> Parse:
    """The parse of a word whose file lists its morphemes one by one, as `wa-`, `toto`, `=ng`."""
    _check_length(word, "".join(forms))
    items: list[_Item] = []
    for number, written in enumerate(map(str.strip, forms)):
        if not (form := written.strip(_SIGNS) or written):
            raise InputError(f"a morpheme of {word!r} is empty")
        left, _, right = written.partition(form)
        item = _Item(form, left[-1:], right[:1])
        item.joint = _joint(item.left + (items[-1].right if items else ""))
        if gloss := (glosses[number] or "").strip() if number < len(glosses) else None:
            item.gloss = gloss.removeprefix(left).removesuffix(right) or gloss
        if kind := kinds[number] if number < len(kinds) else None:
            item.kind, item.is_given = kind, True
        items.append(item)
    if not items:
        raise InputError(f"the analysis of {word!r} has no morpheme")
    return _parse(word, items)


def likeness(word: str, parse: Parse) -> float:
    """How much a word looks like its morphemes, from 0 to 1."""
    pieces = sorted(parse.morphemes, key=lambda morpheme: morpheme.spans[:1])
    return align(word, [piece.form for piece in pieces if not is_zero(piece.form, word)])[1]


def is_zero(form: str, word: str) -> bool:
    """`Ø` and `0` are also letters in some spellings."""
    return form in ZEROS and form.lower() not in word.lower()


def is_lexical(gloss: str) -> bool:
    """Grammatical glosses are in capitals or start with a person: `PST`, `3sg`, but `go.PST`."""
    parts = re.split(r"[.:_\s/\\]", gloss)
    return any(part[:1].isalpha() and not part.isupper() for part in parts)


def _check_length(word: str, analysis: str) -> None:
    if max(len(word), len(analysis)) > MAX_LENGTH:
        raise InputError(f"{word[:20]!r}… or its analysis has over {MAX_LENGTH} characters")


def _joint(signs: str) -> str:
    return next((sign for sign in "=~" if sign in signs), "-")


def _items(line: str, signs: str) -> list[_Item]:
    """The runs between signs and spaces. A sign that touches one side alone shows its direction."""
    pieces = re.split(rf"([\s{re.escape(signs)}]+)(?![^<>]*>)", line.strip())
    gaps = ["", *pieces[1::2], ""]
    items = []
    for number, form in enumerate(pieces[::2]):
        before, after = gaps[number], gaps[number + 1]
        if form:
            left = before[-1:].strip() if before != before.lstrip() else ""
            right = after[:1].strip() if after != after.rstrip() else ""
            items.append(_Item(form, left, right, _joint(before)))
    return items


def _glosses(line: str, analysis: str, count: int) -> list[str]:
    """A gloss may hold a space, or a sign that its analysis does not use."""
    if count == 1:
        return [line]
    used = "".join(sign for sign in _SIGNS + "+" if sign in analysis)
    for signs in filter(None, (used, _SIGNS)):
        by_sign = [part.strip() for part in re.split(f"[{re.escape(signs)}]", line)]
        for found in (by_sign, [item.form for item in _items(line, signs)], line.split()):
            if len(found) == count and all(found):
                return found
    raise InputError(
        f"{analysis[:60]!r} has {count} morphemes, but its glosses {line[:60]!r} do not"
    )


def _parse(word: str, items: list[_Item]) -> Parse:
    items = _with_infixes_inside(word, items)
    written = _line([item.form for item in items], items)
    glosses = [item.gloss or UNKNOWN_GLOSS for item in items]
    written_gloss = _line(glosses, items) if set(glosses) != {UNKNOWN_GLOSS} else None
    for item in items:
        if item.gloss and _INFIX.search(item.form):
            item.infix_glosses = _INFIX.findall(item.gloss)
            item.gloss = _INFIX.sub("", item.gloss)
    _choose_kinds(word, items)
    spans = iter(align(word, _pieces(word, items))[0])
    morphemes = []
    for item in items:
        pieces = _INFIX.split(item.form)
        own = [next(spans) for _ in pieces]
        form, kind = "".join(pieces[::2]), item.kind or "root"
        is_hostless = len(items) > 1 and _HOSTLESS.match(form)
        if not form or (set(form) & set("<>⟨⟩") - set(word) and not is_hostless):
            raise InputError(f"{written[:60]!r} has an infix that is not like that of s<um>ulat")
        gloss = _known(item.gloss)
        morphemes.append(Morpheme(form, kind, gloss, _filled(own[::2]), not item.is_given))
        infix_glosses = iter(item.infix_glosses)
        for infix, span in zip(pieces[1::2], own[1::2], strict=True):
            gloss = _known(next(infix_glosses, None))
            morphemes.append(Morpheme(infix, "infix", gloss, _filled([span]), False))
    return Parse(tuple(morphemes), 1.0, written, written_gloss)


def _line(parts: list[str], items: list[_Item]) -> str:
    return "".join(item.joint + part for item, part in zip(items, parts, strict=True))[1:]


def _known(gloss: str | None) -> str | None:
    return None if gloss == UNKNOWN_GLOSS else gloss or None


def _filled(spans: list[Span]) -> tuple[Span, ...]:
    return tuple((start, stop) for start, stop in spans if stop > start)


def _pieces(word: str, items: list[_Item]) -> list[str]:
    pieces = (piece for item in items for piece in _INFIX.split(item.form))
    return ["" if is_zero(piece, word) else piece for piece in pieces]


def _with_infixes_inside(word: str, items: list[_Item]) -> list[_Item]:
    """FieldWorks and Toolbox list an infix beside its host, as `-um- sulat`."""
    for number, item in enumerate(items):
        if item.kind == "infix" or (not item.kind and item.left == item.right == "-"):
            trials = [] if item.kind else [items]
            for place in (number + 1, number - 1):
                if 0 <= place < len(items):
                    trials += _infixed(word, items, number, place)
            best = max(
                trials, key=lambda trial: align(word, _pieces(word, trial))[1], default=items
            )
            if best is not items:
                return _with_infixes_inside(word, best)
    return items


def _infixed(word: str, items: list[_Item], number: int, place: int) -> list[list[_Item]]:
    """The items with one inside its neighbour, at each offset where the word shows it, or at 0."""
    infix, host = items[number], items[place]
    gloss = host.gloss or UNKNOWN_GLOSS
    own = f"<{infix.gloss or UNKNOWN_GLOSS}>"
    glosses = (own + gloss if place > number else gloss + own) if infix.gloss else host.gloss
    offsets = [
        offset
        for offset in range(1, len(host.form))
        if (host.form[offset - 1] + infix.form).lower() in word.lower()
    ]
    trials = []
    for offset in [*offsets[:3], *([0] if infix.kind else [])]:
        form = f"{host.form[:offset]}<{infix.form}>{host.form[offset:]}"
        joined = replace(host, form=form, gloss=glosses)
        trials.append([joined if n == place else it for n, it in enumerate(items) if n != number])
    return trials


def _choose_kinds(word: str, items: list[_Item]) -> None:
    """What the writer's signs say is given. Otherwise glosses and lengths suggest the root."""
    for item in items:
        if not item.kind and bool(item.left) != bool(item.right):
            affix: Kind = "suffix" if item.left else "prefix"
            marked: dict[str, Kind] = {"=": "clitic", "~": "reduplicant"}
            item.kind, item.is_given = marked.get(item.left + item.right, affix), True
    open_ = [n for n, item in enumerate(items) if not item.kind]
    roots = [n for n, item in enumerate(items) if item.kind == "root"]
    if not open_:
        return

    def merit(number: int) -> tuple[bool, bool, bool, int]:
        item = items[number]
        is_bare = not (item.left or item.right or is_zero(item.form, word))
        return is_lexical(item.gloss or ""), is_bare, "<" in item.form, len(item.form)

    root = roots[0] if roots else max(open_, key=merit)
    for number in open_:
        item = items[number]
        inward = item if number >= root else items[number + 1]
        if number != root and inward.joint != "-":
            item.kind = "clitic" if inward.joint == "=" else "reduplicant"
            item.is_given = item.kind == "reduplicant"
        elif number == root or (merit(number)[0] and len(item.form) >= _SHORTEST_SECOND_ROOT):
            item.kind = "root"
        else:
            item.kind = "prefix" if number < root else "suffix"
    if all(item.is_given for number, item in enumerate(items) if number != root):
        items[root].is_given = True
