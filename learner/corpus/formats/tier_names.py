"""What the name of a tier, field or column says about whether it holds the language's own text."""

from __future__ import annotations

import re
from enum import IntEnum


class Kind(IntEnum):
    """The higher, the likelier to be the text."""

    OTHER = 0
    UNKNOWN = 1
    WORDS = 2
    TEXT = 3


_TEXT = """
    baseline body content line p para paragraph phrase phrases s seg sent sentence sentences speech
    t text texts texte texto transcrição transcripción transcript transcription transcriptions
    transkription trs tx txn txt utt utterance utterances vernacular verse
"""
_WORDS = """
    form forms headword lexeme lx mot mots palabras tok token tokens w wd word wordform words wort
    wrd
"""
# Of two spellings of one text, the practical one is learned.
_ORTHOGRAPHY = "or ort orth ortho orthographic orthography po"
_PHONETIC = "fonipa ipa kan pho phon phonemic phonetic phono sampa"
_OTHER = """
    annotator author category cf code comment comments count created date def definition
    description dt file filename fn free freq frequency ft fte ftn g ge gest gesture gestures gl
    gloss glosses glossing gls gn header hn id ids idx index key l label labels lang language lemma
    license link lit literal m mb meaning meta metadata mor morph morpheme morphemes morphs msa
    name no note notes nr nt number participant path ph phone phoneme phonemes phones pos ps punct
    ref reference role segnum source speaker syllable syllables tag tags time timestamp title tone
    tones tr transl translated translation translations type uri url version
    audio commentaire dn fe fg glosa glose mas mau notas tl tln trad traducción traduction tradução
    übersetzung vcm xds xe xn xv
"""
# The usual languages of glosses and translations.
_WIDER_LANGUAGES = """
    arabic chinese de deu en eng english es español fr fra français french german hindi ind
    anglais englisch inglés inglês indonesian por portuguese pt ru rus russian spa spanish
"""
_KINDS = {
    word: kind
    for kind, words in (
        (Kind.TEXT, f"{_TEXT} {_ORTHOGRAPHY}"),
        (Kind.WORDS, _WORDS),
        (Kind.OTHER, _OTHER),
    )
    for word in words.split()
}
_LANGUAGES = frozenset(_WIDER_LANGUAGES.split())
_PART = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])")
_INITIALS = re.compile(r"[A-Z]{1,4}[0-9]{0,3}|[0-9]{1,3}")
_NUMBERED_SPEAKER = re.compile(r"(?i:speaker|spk|sp|participant)[ _-]?(?:[0-9]{1,3}|[A-Z])\b")
_GAP = re.compile(r"[ _.-]+|(?<=[a-z])(?=[0-9])")


def _parts(name: str) -> list[str]:
    """A lone letter beside other parts is a speaker, as in `M_tx`; so is what follows an @."""
    name = name.partition("@")[0]
    parts = [part.lower() for part in _PART.findall(name[:200])]
    # WebMAUS signs the tiers that it aligns: ORT-MAU holds words, and MAU phones.
    parts = parts[:-1] if parts[1:] == ["mau"] else parts
    return [part for part in parts if len(part) > 1 or name == part]


def kind_of(name: str) -> Kind:
    """The humblest of its parts decides: `text_id` is no text, and `word-txt` has words."""
    return min((_KINDS[part] for part in _parts(name) if part in _KINDS), default=Kind.UNKNOWN)


def names_a_wider_language(name: str) -> bool:
    return not _LANGUAGES.isdisjoint(_parts(name))


def spelling_rank(name: str) -> int:
    """1 for a practical orthography, -1 for a phonetic one, and 0 if the name does not say."""
    parts = set(_parts(name))
    return bool(parts & set(_ORTHOGRAPHY.split())) - bool(parts & set(_PHONETIC.split()))


def role_and_speaker(name: str, speaker: str = "") -> tuple[str, str, bool]:
    """`tx` and `A` for `tx@A`, `A - tx`, `A_tx` and `tx-A`, and whether that is more than a guess.

    `speaker` is what the file says, if anything.
    """
    name = name[:200]
    if "@" in name:
        role, _, named = name.partition("@")
        return role, speaker or named, True
    own = re.search(rf"(?<![^\W_]){re.escape(speaker)}(?![^\W_])", name) if speaker else None
    if found := own or _NUMBERED_SPEAKER.search(name.replace("_", " ")):
        return (name[: found.start()] + name[found.end() :]).strip(" _.-"), found[0], True
    named, dash, role = name.rpartition(" - ")
    if dash and kind_of(named) == Kind.UNKNOWN != kind_of(role):
        return role, speaker or named, True
    if gaps := list(_GAP.finditer(name)):
        first = name[: gaps[0].start()], name[gaps[0].end() :]
        last = name[gaps[-1].end() :], name[: gaps[-1].start()]
        for named, role in (first, last):
            is_name = _INITIALS.fullmatch(named) or (
                kind_of(named) == Kind.UNKNOWN and named[:1].isupper()
            )
            is_label = names_a_wider_language(named) or spelling_rank(named) or named == "MAU"
            if is_name and not is_label and kind_of(role) != Kind.UNKNOWN:
                return role, speaker or named, bool(speaker)
    return name, speaker, bool(speaker)
