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
    baseline body content line or orth ortho orthographic orthography p para paragraph phrase
    phrases po s seg sent sentence sentences speech t text texts transcript transcription
    transcriptions trs tx txt utt utterance utterances vernacular verse
"""
_WORDS = "form forms headword lexeme lx tok token tokens w wd word wordform words wrd"
_OTHER = """
    annotator author category cf code comment comments count created date def definition
    description dt file filename fn free freq frequency ft fte ftn g ge gest gesture gestures gl
    gloss glosses glossing gls gn header hn id ids idx index key l label labels lang language lemma
    license link lit literal m mb meaning meta metadata mor morph morpheme morphemes morphs msa
    name no note notes nr nt number participant path ph phone phoneme phonemes phones pos ps punct
    ref reference role segnum source speaker syllable syllables tag tags time timestamp title tone
    tones tr transl translated translation translations type uri url version
"""
# The usual languages of glosses and translations.
_WIDER_LANGUAGES = """
    arabic chinese de deu en eng english es español fr fra français french german hindi ind
    indonesian por portuguese pt ru rus russian spa spanish
"""
_KINDS = {
    word: kind
    for kind, words in ((Kind.TEXT, _TEXT), (Kind.WORDS, _WORDS), (Kind.OTHER, _OTHER))
    for word in words.split()
}
_LANGUAGES = frozenset(_WIDER_LANGUAGES.split())
_PART = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])")


def _parts(name: str) -> list[str]:
    """A lone letter beside other parts is a speaker, as in `M_tx`; so is what follows an @."""
    parts = [part.lower() for part in _PART.findall(name.partition("@")[0][:200])]
    return [part for part in parts if len(part) > 1 or name.partition("@")[0] == part]


def kind_of(name: str) -> Kind:
    """The humblest of its parts decides: `text_id` is no text, and `word-txt` has words."""
    return min((_KINDS[part] for part in _parts(name) if part in _KINDS), default=Kind.UNKNOWN)


def names_a_wider_language(name: str) -> bool:
    return not _LANGUAGES.isdisjoint(_parts(name))


def without_speaker(name: str) -> str:
    """`tx` for `tx@Ann`, `A_tx` and `Ann - tx`."""
    if "@" in name:
        return name.partition("@")[0]
    rest = re.split(r"_| - |-| ", name, maxsplit=1)[-1]
    is_speaker = kind_of(name[: -len(rest)]) == Kind.UNKNOWN and kind_of(rest) >= Kind.WORDS
    return rest if is_speaker else name
