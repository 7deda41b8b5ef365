"""What an analysis is made of: morphemes, the parse of a word, and a word in its sentence."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

Kind = Literal["root", "prefix", "suffix", "infix", "reduplicant", "clitic"]
# The offsets at which a run of a word's letters starts and stops.
Span = tuple[int, int]

UNKNOWN_GLOSS = "?"
_IN_A_ROW = frozenset(("prefix", "root", "suffix"))
_SIGNS = {"clitic": "=", "reduplicant": "~"}


@dataclass(frozen=True, slots=True)
class Morpheme:
    """One meaningful part of a word."""

    # The form that a dictionary would list, without a hyphen: `stop` and `ed` in `stopped`.
    form: str
    # One of `root`, `prefix`, `suffix`, `infix`, `reduplicant` and `clitic`.
    kind: Kind
    # Its gloss, if that is known.
    gloss: str | None = None
    # The start and end of each run of letters that it covers: one run, two around an infix, or none
    # for a zero morpheme.
    spans: tuple[Span, ...] = ()
    # Whether the learner chose the kind. A person who writes `walk-ed` does not say which part is
    # the root.
    kind_is_guess: bool = field(default=True, compare=False)
    # Whether the gloss was taken from a translation, and nobody has given it to this morpheme.
    gloss_is_guess: bool = field(default=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        spans = [list(span) for span in self.spans]
        return {"form": self.form, "kind": self.kind, "gloss": self.gloss, "spans": spans}


@dataclass(frozen=True, slots=True)
class Parse:
    """A word's morphemes in order. An infix follows the morpheme that it interrupts.

    `str(parse)` follows the Leipzig Glossing Rules: `stop-ed`, `s<um>ulat`, `ta~takbo`, `ako=ng`.
    """

    # The morphemes, from the start of the word.
    morphemes: tuple[Morpheme, ...]
    # The probability that the parse is right.
    probability: float = field(default=1.0, compare=False)
    # The two lines as a person wrote them, where the morphemes alone would be written otherwise.
    written: str | None = field(default=None, compare=False)
    written_gloss: str | None = field(default=None, compare=False)

    def __str__(self) -> str:
        if not self.written and _IN_A_ROW.issuperset([m.kind for m in self.morphemes]):
            return "-".join([morpheme.form for morpheme in self.morphemes])
        return self.written or self._line(lambda morpheme: morpheme.form, is_gloss=False)

    @property
    def gloss(self) -> str | None:
        """The line of glosses, with `?` for each that is unknown; None if all are."""
        if self.written_gloss or not any(morpheme.gloss for morpheme in self.morphemes):
            return self.written_gloss
        return self._line(lambda morpheme: morpheme.gloss or UNKNOWN_GLOSS, is_gloss=True)

    def _line(self, text_of: Callable[[Morpheme], str], *, is_gloss: bool) -> str:
        parts: list[str] = []
        host: Morpheme | None = None
        has_root = False
        for morpheme in self.morphemes:
            text = text_of(morpheme)
            if morpheme.kind == "infix" and host:
                parts[-1] = _with_infix(parts[-1], host, morpheme, text, is_gloss)
                continue
            if host:
                # The sign belongs to whichever of the two is further from the root.
                parts.append(_SIGNS.get((morpheme if has_root else host).kind, "-"))
            parts.append(text)
            host, has_root = morpheme, has_root or morpheme.kind == "root"
        return "".join(parts)


def _with_infix(text: str, host: Morpheme, infix: Morpheme, own: str, is_gloss: bool) -> str:
    start = infix.spans[0][0] if infix.spans else 0
    before = sum(stop - first for first, stop in host.spans if stop <= start)
    after = sum(stop - first for first, stop in host.spans) - before
    if is_gloss:
        # Rule 9: the gloss of an infix stands at the edge of its host that it is nearer to.
        return f"<{own}>{text}" if before <= after else f"{text}<{own}>"
    place = max(len(text) - len(host.form) + before, 0)
    return f"{text[:place]}<{own}>{text[place:]}"


@dataclass(frozen=True, slots=True)
class Token:
    """A word as it stands in a sentence. Punctuation is a token too, with no parse."""

    # The word as the text spells it.
    word: str
    # Its analysis, if it has one.
    parse: Parse | None = None
    # Whether a person gave or accepted the parse.
    approved: bool = False
    # Its part of speech, if that is known.
    part_of_speech: str | None = None
    # The next likeliest parses, if the parse is a guess.
    alternatives: tuple[Parse, ...] = ()


@dataclass(frozen=True, slots=True)
class Sentence:
    """A sentence of a text, with or without analyses."""

    # Its words and punctuation, in order.
    tokens: tuple[Token, ...]
    # Its free translation, if it has one.
    translation: str | None = None
    # What its file calls it, such as a Toolbox `\ref`.
    reference: str | None = None

    def unanalysed(self) -> Sentence:
        """With its words and its translation alone."""
        tokens = tuple([Token(token.word) for token in self.tokens])
        return Sentence(tokens, self.translation, self.reference)
