"""Utterances with their word boundaries, for fitting and measuring the word finder."""

import gzip
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, islice

import numpy as np

from benchmarks.tracks import DATA
from learner.corpus.words import split_words
from learner.wordfinder.evidence import LONGEST_UTTERANCE, Utterance, vowels_of

SPEECH = ("brent", "cmn", "deu", "eus", "gle", "hun", "ind", "jpn", "spa", "tur")
# Left out of a fit together.
FOLDS = (("brent", "jpn"), ("gle", "tur"), ("deu", "eus"), ("hun", "spa"), ("cmn", "ind"))
# Running text in languages that SPEECH lacks.
TEXTS = (
    *(f"tracks/{name}" for name in ("arp", "ddo", "est-ud", "kor", "lat", "lit-ud", "pol-ud")),
    *(f"tracks/{name}" for name in ("hch", "kgv", "cop", "heb-ud")),
    *(f"families/{name}" for name in ("ctn", "fas-bible", "mlt-bible", "por-bible", "tgl")),
)
# Running text in languages of SPEECH, which is left out with them.
WRITTEN = {
    "brent": "tracks/childes",
    **{
        language: f"tracks/{language}-ud" for language in ("deu", "eus", "gle", "hun", "spa", "tur")
    },
}
_LETTERS_OF_A_TEXT = 80_000

Words = list[str]


@dataclass(frozen=True)
class Corpus:
    """`weight` is its share of the training examples."""

    language: str
    name: str
    utterances: list[Words]
    weight: float


def speech(language: str) -> list[Words]:
    text = gzip.decompress((DATA / "speech" / language / "gold.txt.gz").read_bytes()).decode()
    return [line.split() for line in text.splitlines()]


def text(folder: str) -> list[Words]:
    """The first phrases: the stretches between punctuation marks."""
    found, letters = [], 0
    with gzip.open(DATA / folder / "input.txt.gz", "rt", encoding="utf-8") as lines:
        for line in lines:
            for words in map(split_words, re.split(r"[.,;:!?،؛؟«»()\d]+", line)):
                if 0 < (size := sum(map(len, words))) <= LONGEST_UTTERANCE:
                    found.append(words)
                    letters += size
            if letters > _LETTERS_OF_A_TEXT:
                break
    return found


def in_syllables(utterances: list[Words], closed: bool) -> list[Words]:
    """Respelled with a sign for each syllable: if not `closed`, codas get signs of their own."""
    spelled = (np.array([*map(ord, "".join(words))], np.int32) for words in utterances)
    vowelness = vowels_of(Utterance.unread(letters, 1) for letters in spelled)
    vowels = re.escape("".join(chr(letter) for letter, value in vowelness.items() if value > 0))
    coda = f"(?:[^{vowels}](?![{vowels}]))*" if closed else ""
    onset = "*" if closed else "?"
    syllable = re.compile(f"[^{vowels}]{onset}[{vowels}]{coda}|.")
    signs: dict[str, str] = {}

    def respell(word: str) -> str:
        parts = syllable.findall(word)
        return "".join(signs.setdefault(part, chr(0x4E00 + len(signs))) for part in parts)

    return [[respell(word) for word in words] for words in utterances]


def corpora() -> Iterator[Corpus]:
    """Each language's speech, whole, in short stretches and in syllable signs; and the texts."""
    for number, language in enumerate(SPEECH):
        heard = speech(language)
        yield Corpus(language, language, heard, 1.0)
        yield Corpus(language, f"{language} 1,000", heard[4000:5000], 0.2)
        yield Corpus(language, f"{language} 150", heard[7000:7150], 0.05)
        signs = in_syllables(heard[:4000], closed=number % 2 == 1 and language != "jpn")
        yield Corpus(language, f"{language} signs", signs, 0.15)
    for language, folder in WRITTEN.items():
        yield Corpus(language, folder, text(folder), 0.45)
    for number, folder in enumerate(TEXTS):
        yield Corpus(folder, folder, text(folder), 0.45)
        if number % 4 == 2:
            signs = in_syllables(text(folder), closed=number % 8 == 2)
            yield Corpus(folder, f"{folder} signs", signs, 0.15)


def boundaries(words: Words) -> list[int]:
    return list(islice(accumulate(map(len, words)), len(words) - 1))
