"""The rules for words that depend on the language. A state remembers them."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Spelling:
    """The options `--language`, `--letters`, `--keep-case` and `--graphemes`."""

    language: str | None = None
    letters: str = ""
    keep_case: bool = False
    graphemes: tuple[str, ...] = ()
