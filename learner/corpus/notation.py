"""Analyses as linguists write them: `walk ed`, `walk-ed`, `walk + ed`, `walk=ed`, `walk @@ed`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

from learner.corpus.characters import ZWJ, ZWNJ
from learner.corpus.graphemes import cut_positions
from learner.corpus.words import MAX_WORD_LENGTH, AnySpelling, Rules, rules_for, split_words
from learner.errors import InputError

# Hyphens and dashes, and the signs for a clitic, a reduplicant and an infix.
BOUNDARY_SIGNS = "-‐‑–−+=~<>|"

_MAX_ANALYSIS_LENGTH = 100 * MAX_WORD_LENGTH
_LABEL = re.compile(r"(?<!\\):.*")
_ZERO_MORPHS = ("~", "∅", "Ø")
_ZERO_MORPHEME = re.compile(r"(?<=[-=~])[Ø0](?![^-=~\s])|(?<![^-=~\s])[Ø0](?=[-=~])")
_ALIKE = str.maketrans("’‘＇ς", "'''σ")


def analyses_of(word: str, text: str, spelling: AnySpelling) -> list[tuple[int, ...]]:
    """The cuts of each analysis in `text` that spells the normalised word. Commas part analyses."""
    rules = rules_for(spelling)
    if len(text) > _MAX_ANALYSIS_LENGTH:
        return []
    found = []
    for analysis in re.split(", " if "," in word else ",", text):
        # By far the commonest case, and several times quicker.
        if "".join(parts := analysis.split()) == word:
            found.append(tuple(accumulate(map(len, parts[:-1]))))
            continue
        fitting = (_cuts(word, morphs, rules) for morphs in _readings(analysis, word))
        if (cuts := next((cuts for cuts in fitting if cuts is not None), None)) is not None:
            found.append(cuts)
    return found


def spelled_by(text: str, spelling: AnySpelling) -> str:
    """The word that an analysis stands for. A sign that is a letter marks a cut only if spaced."""
    signs = set(BOUNDARY_SIGNS) - set(rules_for(spelling).letters)
    text = _ZERO_MORPHEME.sub("", text)
    parts = [part.strip("@") if "@@" in part else part for part in text.split()]
    joined = "".join(part for part in parts if len(part) > 1 or part not in BOUNDARY_SIGNS)
    return "".join(letter for letter in joined if letter not in signs and letter != "∅")


def one_word(word: str, spelling: AnySpelling) -> str:
    """The normalised word of a lesson."""
    normal = rules_for(spelling).normalise(word.strip())
    if len(normal) > MAX_WORD_LENGTH:
        raise InputError(f"{normal[:20]!r}… has over {MAX_WORD_LENGTH} letters")
    if split_words(normal, spelling) != [normal]:
        raise InputError(f"{word[:60]!r} is not one word; --letters makes more characters letters")
    return normal


def lesson(
    word: str, morphs: str | Sequence[str], spelling: AnySpelling
) -> tuple[str, tuple[int, ...]]:
    """The normalised word and its cuts. `morphs` is an analysis as it is typed, or a list."""
    rules, normal = rules_for(spelling), one_word(word, spelling)
    if isinstance(morphs, str):
        written, found = morphs, analyses_of(normal, morphs, spelling)
    else:
        if not all(isinstance(morph, str) for morph in morphs):
            raise InputError(f"the morphs of {word!r} are not all strings")
        written, cuts = " ".join(morphs), _cuts(normal, morphs, rules)
        found = [] if cuts is None else [cuts]
    if not found:
        raise InputError(f"{written[:120]!r} does not spell {word!r}")
    allowed = set(cut_positions(normal, rules.graphemes))
    for cuts in found:
        if allowed.issuperset(cuts):
            return normal, cuts
    raise InputError(
        f"{written[:120]!r} has a boundary inside a letter, or inside a group of --graphemes"
    )


def _readings(analysis: str, word: str) -> Iterator[list[str]]:
    """The morphs that may be meant, the most literal first: a sign may be a letter of the word."""
    parts = analysis.split()
    yield parts
    if analysis.isalpha():
        return
    parts = [part.removeprefix("@@").removesuffix("@@") for part in parts]
    yield parts
    for sign in "+-=":
        yield " ".join(parts).split(f" {sign} ")
    # Morpho Challenge follows each morph with a label.
    yield [
        morph
        for part in parts
        if (morph := _LABEL.sub("", part).replace("\\:", ":")) not in _ZERO_MORPHS
    ]
    signs = BOUNDARY_SIGNS + "."
    for marks in ("".join(sign for sign in signs if sign not in word), signs):
        morphs = re.split(f"[ {re.escape(marks)}]", " ".join(parts))
        yield morphs
        yield [morph for morph in morphs if morph not in _ZERO_MORPHS]
    # In `mag-aral-an` for `mag-aralan`, one hyphen is a letter and the other a cut.
    morphs, done = [""], 0
    for letter in " ".join(parts):
        if letter in f"{signs} " and word[done : done + 1] != letter:
            morphs.append("")
        else:
            morphs[-1] += letter
            done += 1
    yield morphs


def _cuts(word: str, morphs: Sequence[str], rules: Rules) -> tuple[int, ...] | None:
    word, ends, done = word.translate(_ALIKE), [], 0
    for morph in morphs:
        if morph := rules.fold(morph).translate(_ALIKE).strip(ZWNJ + ZWJ):
            if not word.startswith(morph, done):
                return None
            # A joiner stays with the morph before it, whether or not the analysis has it.
            done = len(word) - len(word[done + len(morph) :].lstrip(ZWNJ + ZWJ))
            ends.append(done)
    return tuple(ends[:-1]) if ends and done == len(word) else None
