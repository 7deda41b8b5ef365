"""Texts in Tavelu, an invented language with the verb last, and a Toolbox file of glosses."""

from learner.samples.chance import Chance

# Each morpheme of a word, as its form and its gloss.
_Word = list[tuple[str, str]]


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(form, gloss) for form, gloss in (item.split("=") for item in text.split())]


_ACTORS = _pairs(
    "miru=girl tanek=hunter solo=boy kepal=dog wenda=mother bural=farmer hiko=bird dorum=uncle "
    "pelu=goat yamas=singer lorin=teacher fenu=cousin gavit=stranger nuba=aunt rasko=trader"
)
_THINGS = _pairs(
    "kuval=basket sepo=boat timur=drum halo=net mardu=pot velik=rope bisa=blanket nokem=bowl "
    "jalu=spear dorsi=ladder wimo=hat pagun=stone zeli=bead fusat=mat"
)
_PLACES = _pairs(
    "lumo=river garan=village tesu=garden obel=forest kidu=market huran=field vasko=cave"
)
_TRANSITIVE = _pairs(
    "pok=lift dam=want sur=clean tiv=paint gul=pull hes=mend bor=borrow vek=need lon=count "
    "zap=kick mur=cover fid=collect"
)
_INTRANSITIVE = _pairs("nal=walk rem=work kos=play yub=wait wit=shout jor=rest bem=laugh hud=jump")
_PLURAL, _OBJECT, _PLACE = ("ni", "PL"), ("ta", "ACC"), ("se", "LOC")
_PAST, _PRESENT, _FUTURE = ("ika", "PST"), ("o", "PRS"), ("esh", "FUT")
# The subject's plural on a verb sounds like a noun's, so a glosser has to tell them apart.
_NEGATIVE, _THEY = ("ma", "NEG"), ("ni", "3PL")


def files() -> dict[str, str]:
    chance = Chance(7)
    story = [_record(number, *_sentence(chance), number <= 40) for number in range(1, 61)]
    texts = [_text(_sentence(chance)[0]) + "\n" for _ in range(2000)]
    return {"story.txt": "\n".join(story), "tavelu.txt": "".join(texts)}


def _sentence(chance: Chance) -> tuple[list[_Word], str]:
    subject, english = _noun(chance, _ACTORS)
    words, after_verb = [subject], []
    is_transitive = chance.happens(0.65)
    if chance.happens(0.4 if is_transitive else 0.9):
        place, name = _noun(chance, _PLACES)
        words.append([*place, _PLACE])
        after_verb.append(f"at the {name}")
    if is_transitive:
        thing, name = _noun(chance, _THINGS)
        words.append([*thing, _OBJECT])
        after_verb.insert(0, f"the {name}")
    root = chance.one_of(_TRANSITIVE if is_transitive else _INTRANSITIVE)
    tense = chance.one_of([_PAST, _PRESENT, _FUTURE])
    is_plural, is_negative = _PLURAL in subject, chance.happens(0.2)
    words.append([_NEGATIVE] * is_negative + [root, tense] + [_THEY] * is_plural)
    verb = _english_verb(root[1], tense, is_plural, is_negative)
    return words, f"The {english} {verb} {' '.join(after_verb)}".strip() + "."


def _noun(chance: Chance, nouns: list[tuple[str, str]]) -> tuple[_Word, str]:
    noun = chance.one_of(nouns)
    return ([noun, _PLURAL], f"{noun[1]}s") if chance.happens(0.35) else ([noun], noun[1])


def _english_verb(verb: str, tense: tuple[str, str], is_plural: bool, is_negative: bool) -> str:
    if tense == _FUTURE:
        return f"will not {verb}" if is_negative else f"will {verb}"
    if tense == _PAST:
        return f"did not {verb}" if is_negative else f"{verb}ed"
    if is_plural:
        return f"do not {verb}" if is_negative else verb
    return f"does not {verb}" if is_negative else f"{verb}s"


def _text(words: list[_Word]) -> str:
    return " ".join("".join(form for form, _ in word) for word in words)


def _record(number: int, words: list[_Word], translation: str, is_glossed: bool) -> str:
    lines = [f"\\ref story.{number:03}", f"\\t {_text(words)}"]
    if is_glossed:
        for marker, part in (("m", 0), ("g", 1)):
            items = ("-".join(morpheme[part] for morpheme in word) for word in words)
            lines.append(f"\\{marker} {' '.join(items)}")
    return "\n".join([*lines, f"\\l {translation}", ""])
