"""A sentence as a file has it, and what each format has to offer."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal

from learner.interlinear.options import InterlinearOptions, Role
from learner.types import Kind

# What one item on a line of morphemes holds: `wa-toto=ni`, `wa-toto` `=ni`, or `wa-` `toto` `=ni`.
# An infix stays in its host, as in `s<um>ulat`, unless each item is an entry of a lexicon.
Style = Literal["word", "clitic", "morpheme", "entry"]
# How much of a word's analysis is a machine's guess.
Guess = Literal["", "glosses", "all"]
SIGNS = "-‐‑=~"
PUNCTUATION = ',.;"“”„«»…¿¡،؛؟。、，।'
# Some spellings use these for a click and a glottal stop.
PUNCTUATION_OR_LETTER = "!?"


@dataclass(frozen=True, slots=True)
class Item:
    """One item on a line of morphemes, with its signs, and what stands under it."""

    form: str
    gloss: str = ""
    category: str = ""
    kind: Kind | None = None
    # How the word spells it, where a file gives that beside the lexical form.
    surface: str = ""
    # Set where a person glossed the other items of its word.
    is_guess: bool = False
    # The element of the file that it was read from.
    origin: Any = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Word:
    # Empty for items that stand under no word of the text, such as a mark for a zero argument.
    text: str
    items: tuple[Item, ...] = ()
    # A gloss of the word as a whole.
    gloss: str = ""
    part_of_speech: str = ""
    guess: Guess = ""

    @property
    def is_analysed(self) -> bool:
        """Punctuation is not, though it may be repeated on each line."""
        return bool(self.text) and any(
            has_letters(self.text) or has_letters(item.gloss) for item in self.items
        )

    def is_gloss_guessed(self, item: Item) -> bool:
        return bool(self.guess) and (item.is_guess or not any(i.is_guess for i in self.items))

    def without_guessed_glosses(self) -> Word:
        items = (
            replace(item, gloss="", is_guess=False) if self.is_gloss_guessed(item) else item
            for item in self.items
        )
        return replace(self, items=tuple(items))


@dataclass(slots=True)
class Record:
    words: list[Word]
    # Where to find it, as in "line 12".
    place: str = ""
    translation: str = ""
    reference: str = ""
    # How its lines disagree.
    problem: str = ""
    speaker: str = ""
    milliseconds: tuple[int, int] | None = None
    # The sentence with its own spacing, where a file has that beside its words.
    running_text: str = ""

    @property
    def tokens(self) -> list[Word]:
        return [word for word in self.words if word.text]

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.tokens)


@dataclass(frozen=True, slots=True)
class Heading:
    title: str = ""
    language: str = ""


class Source(ABC):
    """One file, parsed. `update` changes it, and `text` gives it back with all else as it was."""

    # Whether a word's analysis has a place of its own, whatever is wrong with its neighbours.
    has_word_elements = False
    # Whether each morpheme has, so that it can be glossed even where its word is in doubt.
    has_morpheme_elements = False
    # Whether a punctuation mark is a token even where it touches a word.
    parts_punctuation = False
    # The tiers of the file that `skeleton` makes.
    own_tiers: ClassVar[Mapping[Role, str]] = {}
    # Whether a gloss of a whole word takes the place of the glosses of its morphemes.
    has_one_gloss_line = True
    style: Style = "word"
    heading = Heading()

    def __init__(
        self, text: str, name: str, options: InterlinearOptions, *, is_skeleton: bool = False
    ) -> None:
        self.is_skeleton = is_skeleton
        self.name = name
        self.options = options
        self.tiers: dict[Role, str] = {}
        self.records: list[Record] = []
        # What a user should know about how the file was read.
        self.remarks: list[str] = []
        self.read(text)

    @abstractmethod
    def read(self, text: str) -> None: ...

    @abstractmethod
    def update(self, number: int, words: Sequence[Word]) -> None:
        """Give a record these words, one for each that it has. It is called once for a record."""

    @abstractmethod
    def text(self) -> str: ...

    @classmethod
    def skeleton(cls, records: Sequence[Record], heading: Heading) -> str:
        """A new file that has these sentences and no analyses."""
        raise NotImplementedError


def has_letters(text: str) -> bool:
    return any(map(str.isalnum, text))


def without_punctuation(token: str, letters: str = "") -> tuple[str, str, str]:
    """The marks before a word, the word, and the marks after it."""
    marks = "".join(set(PUNCTUATION + PUNCTUATION_OR_LETTER + "()") - set(letters))
    word = token.strip(marks)
    return token.partition(word) if has_letters(word) else ("", token, "")


def joined(parts: Iterable[str]) -> str:
    """A word's forms or glosses as one item, with a hyphen where they have no sign."""
    line = ""
    for part in filter(None, parts):
        signs = (line[-1] in SIGNS) + (part[0] in SIGNS) if line else 1
        line += ("-" + part, part, part[1:])[signs]
    return line


def unspaced(text: str, joint: str = ".") -> str:
    """The Leipzig rules join the words of one gloss with a period."""
    return joint.join(text.split())
