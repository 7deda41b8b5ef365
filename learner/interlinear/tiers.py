"""Finds which tier, marker or column holds what: by its name, and else by what it holds."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from learner.errors import InputError
from learner.interlinear.options import Role
from learner.interlinear.records import SIGNS

# One sentence: what each tier has for it.
Row = Mapping[str, str]

_SAMPLE = 200
# For each role, the likeliest name comes first. `word-gls-en` is how ELAN names FieldWorks' tiers.
_NAMES: dict[Role, str] = {
    "reference": r"ref id reference utterance.?id phrase.segnum.* segnum sentence.?(id|no|number)"
    r" no nr number",
    "glosses": r"morph.gls.en.* morph.gls.* ge g gl gls mgl gloss(es|ing)? glo?s+(e|a)?[sn]? gn gr"
    r" (morph\w*|eng\w*).?gloss\w* gloss\w*\W.* gloss_.* глосс\w* g(?!w)[a-z]",
    "morphemes": r"morph.cf.* morph.txt.* mb m analy[sz]ed.?words? morph(eme)?s? mph mor mo mr"
    r" morph(eme)?.?breaks? segment(ed|ation|s) parse analysis"
    r" morph[èe]mes? morfemas? морфем\w*",
    "pos": r"word.pos.* ps p pos part.?of.?speech morph.msa.* words?.pos categor(y|ies)",
    "translation": r"phrase.gls.en.* phrase.gls.* ft l translated.?text fte? (free.?)?translation"
    r" .*translation.* f e fe ftn? fn free english eng en trans?l tln"
    r" traduc\w+ tradução übersetzung перевод terjemahan",
    "words": r"word.txt.* words? wd w wrd gw tokens?",
    "text": r"tx t primary.?text phrase.txt.* text txt transcription transcript utterance sentence"
    r" orth\w* trs vernacular phrase original example texte texto satz frase oración текст",
}
_NEVER = re.compile(
    r"_.*|n[tq]\w?|(.*\W|.*_)?(notes?|comments?|id)|cmt?|dt|date|so(urce)?|sp(eaker)?|elan.*|"
    r"participant|guesses|lx|ph|ipa|phon.*|lit.*|word.gls.*|gest.*|title|language",
    re.I,
)
_GRAMMATICAL = re.compile(r"(?<![^\W\d_])(?:[A-Z]{2,}|[123][A-Za-z]{1,2})(?![^\W\d_])")


def named_tiers(
    names: Sequence[str],
    taken: Mapping[Role, str] = {},
    aliases: Mapping[str, str] = {},
    fits: Callable[[Role, str], bool] = lambda role, name: True,
) -> dict[Role, str]:
    """The tiers whose names say their role, or else whose aliases do."""
    tiers = dict(taken)
    for known_as in ({}, aliases):
        for role, patterns in _NAMES.items():
            free = {known_as.get(n, n): n for n in reversed(names) if n not in tiers.values()}
            named = (
                free[name]
                for pattern in patterns.split()
                for name in reversed(free)
                if re.fullmatch(pattern, name.strip()[:100], re.I) and fits(role, free[name])
            )
            if role not in tiers and (best := next(named, None)):
                tiers[role] = best
    return tiers


def choose_tiers(
    name: str,
    names: Sequence[str],
    rows: Sequence[Row],
    asked: Mapping[Role, str],
    aliases: Mapping[str, str] = {},
) -> dict[Role, str]:
    """A tier that is asked for may be absent if it is one that gets written."""
    tiers: dict[Role, str] = {}
    for role, wanted in asked.items():
        found = [n for n in names if n == wanted] or [n for n in names if _same(n, wanted)]
        if wanted and not found and role not in ("morphemes", "glosses", "pos"):
            listed = ", ".join(names[:30])
            raise InputError(f"{name} has no tier {wanted!r} for the {role}; it has {listed}")
        tiers[role] = found[0] if found else wanted
    fullest = sorted(rows, key=lambda row: -sum(map(bool, row.values())))[:_SAMPLE]
    aliases = {name: own for name, own in aliases.items() if not _NEVER.fullmatch(name)}
    tiers = named_tiers(names, tiers, aliases, partial(_fits, fullest))
    _choose_by_content(tiers, [n for n in names if not _NEVER.fullmatch(n)], fullest)
    return {role: tier for role, tier in tiers.items() if tier}


def _fits(rows: Sequence[Row], role: Role, name: str) -> bool:
    """A column called "Gloss" may hold a translation, and one called "Analysis" a remark."""
    own = [row for row in rows if " " in row.get(name, "")]
    if role not in ("glosses", "morphemes") or not own:
        return True

    def is_prose(row: Row) -> bool:
        line, others = row[name], [text for key, text in row.items() if key != name]
        if role == "morphemes" and any(spelled_alike(line[:200], o[:200]) > 0.6 for o in others):
            return False
        is_aligned = any(len(other.split()) == len(line.split()) for other in others)
        return not (is_aligned or _has_grams(line) or 4 * _signs(line) >= len(line.split()))

    return 2 * sum(map(is_prose, own)) <= len(own)


def _same(name: str, wanted: str) -> bool:
    return name.strip().casefold() == wanted.partition("@")[0].casefold()


def _choose_by_content(tiers: dict[Role, str], names: list[str], rows: Sequence[Row]) -> None:
    def mean(test: Callable[..., float], *own: str) -> float:
        lines = [[row[n][:1000] for n in own] for row in rows if all(map(row.get, own))]
        return sum(test(*line) for line in lines) / len(lines) if lines else 0.0

    def choose(role: Role, merit: Callable[[str], float], least: float) -> None:
        free = [name for name in names if name not in tiers.values()]
        if role not in tiers and free and merit(best := max(free, key=merit)) >= least:
            tiers[role] = best

    def partner(name: str) -> float:
        others = [other for other in names[:30] if other != name]
        return max((mean(_glossed_by, other, name) for other in others), default=0)

    def above(name: str) -> list[str]:
        return names[: names.index(name)][:30]

    def under(name: str, other: str) -> float:
        return mean(_glossed_by, other, name) * (mean(spelled_alike, other, name) < 0.5)

    choose("glosses", lambda name: min(mean(_has_grams, name), partner(name)), 0.5)
    # Not everyone writes categories in capitals.
    choose("glosses", lambda name: max(map(partial(under, name), above(name)), default=0), 0.65)
    text = tiers.get("text") or tiers.get("words")
    if glosses := tiers.get("glosses"):
        choose(
            "morphemes",
            lambda n: mean(_glossed_by, n, glosses) * (mean(spelled_alike, n, text) if text else 1),
            0.4,
        )
    elif text:
        choose("morphemes", lambda name: mean(_parts, name, text), 0.5)
    if morphemes := tiers.get("morphemes"):
        choose("text", lambda name: mean(spelled_alike, name, morphemes), 0.6)
    elif not text:
        choose("text", lambda name: float(name == names[0]), 1)
    own = tiers.get("text") or tiers.get("words") or morphemes or ""
    choose("translation", lambda name: mean(_could_translate, name, own), 0.6)
    # Glosses may stand right under a text that is itself cut into morphemes.
    if glosses and "morphemes" not in tiers and mean(_glossed_by, own, glosses) >= 0.5:
        tiers["morphemes"] = own


def _has_grams(line: str) -> bool:
    return bool(_GRAMMATICAL.search(line))


def _signs(line: str) -> int:
    return sum(map(line.count, SIGNS))


def _glossed_by(line: str, glosses: str) -> float:
    """A sentence of bare roots shows little either way."""
    if len(line.split()) != len(glosses.split()):
        return 0.0
    if _signs(line) != _signs(glosses):
        # Under affixes that stand apart, glosses may go without signs.
        return 0.7 * bool(re.search(f"[{SIGNS}] | [{SIGNS}]", line))
    return 1.0 if _signs(line) else 0.45


def spelled_alike(line: str, other: str) -> float:
    from rapidfuzz.distance import Indel

    letters = ["".join(filter(str.isalpha, each.casefold())) for each in (line, other)]
    return float(Indel.normalized_similarity(*letters))


def _parts(line: str, text: str) -> bool:
    return _signs(line) > _signs(text) and spelled_alike(line, text) > 0.7


def _could_translate(line: str, text: str) -> bool:
    words = [word for word in line.split() if word[0].isalpha()]
    is_prose = 2 * len(words) > len(line.split()) > 1 and 2 * len(words) >= len(text.split())
    return is_prose and spelled_alike(line, text) < 0.6 and _signs(line) * 4 < len(words)
