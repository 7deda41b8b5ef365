"""CHAT transcripts of Robin, an invented child, whose speech gains one suffix after another."""

from learner.samples.chance import Chance

# A word as it is spelled, and its item on the %mor tier.
_Word = tuple[str, str]

_NOUNS = """dog cat ball book cup car bird duck block spoon hat sock truck door chair boat apple
flower kitten rabbit wagon bottle blanket pencil button basket window ladder pillow monkey"""
_VERBS = """play look want open jump walk push pull help kick wash climb clean cook paint pick lift
turn roll count pour call wait laugh"""
_IRREGULAR = [("fall", "fell"), ("throw", "threw"), ("hold", "held"), ("break", "broke")]
_AGES = ["1;09.00", "1;11.00", "2;01.00", "2;03.00", "2;05.00", "2;07.00"]
# The transcript in which Robin first uses each inflection.
_FIRST_USE = {"PRESP": 1, "PL": 2, "PAST": 3, "3S": 4}
_SPELLING = {"PRESP": "ing", "PL": "s", "PAST": "ed", "3S": "s"}
_SUBJECTS = {
    "PRESP": [("she", "pro:sub|she"), ("is", "aux|be&3S")],
    "PAST": [("you", "pro:per|you")],
    "3S": [("he", "pro:sub|he")],
    "": [("we", "pro:sub|we"), ("can", "mod|can")],
}


def files() -> dict[str, str]:
    chance = Chance(3)
    return {f"Robin/{n + 1:02}.cha": _transcript(chance, n) for n in range(len(_AGES))}


def _transcript(chance: Chance, visit: int) -> str:
    lines = [
        "@UTF8",
        "@Begin",
        "@Languages:\teng",
        "@Participants:\tCHI Robin Target_Child, MOT Mother",
        f"@ID:\teng|Invented|CHI|{_AGES[visit]}||||Target_Child|||",
        "@ID:\teng|Invented|MOT|||||Mother|||",
        "@Comment:\tThis child and this conversation are made up.",
    ]
    known = {inflection for inflection, first in _FIRST_USE.items() if first <= visit}
    for _ in range(150):
        lines += _tiers("MOT", _utterance(chance, set(_FIRST_USE), is_child=False))
        lines += _tiers("CHI", _utterance(chance, known, is_child=True))
    return "\n".join([*lines, "@End", ""])


def _utterance(chance: Chance, known: set[str], *, is_child: bool) -> list[_Word]:
    inflection = chance.one_of(["", "PRESP", "PAST", "3S"])
    inflection = inflection if inflection in known else ""
    verb = _inflected("v", chance.one_of(_VERBS.split()), inflection)
    if inflection in ("", "PAST") and chance.happens(0.2):
        lemma, past = chance.one_of(_IRREGULAR)
        said = f"{lemma}ed [: {past}]" if is_child and chance.happens(0.5) else past
        verb = (said, f"v|{lemma}&PAST") if inflection else (lemma, f"v|{lemma}")
    number = "PL" if "PL" in known and chance.happens(0.35) else ""
    noun = _inflected("n", chance.one_of(_NOUNS.split()), number)
    return (
        [verb, noun] if is_child else [*_SUBJECTS[inflection], verb, ("the", "det:art|the"), noun]
    )


def _inflected(category: str, lemma: str, inflection: str) -> _Word:
    if not inflection:
        return lemma, f"{category}|{lemma}"
    suffix = _SPELLING[inflection]
    suffix = "es" if suffix == "s" and lemma.endswith("sh") else suffix
    return lemma + suffix, f"{'part' if inflection == 'PRESP' else category}|{lemma}-{inflection}"


def _tiers(speaker: str, words: list[_Word]) -> list[str]:
    said, analysed = (" ".join(parts) for parts in zip(*words, strict=True))
    return [f"*{speaker}:\t{said} .", f"%mor:\t{analysed} ."]
