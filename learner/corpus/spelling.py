"""The rules for words that depend on the language. A state remembers them."""

import re
import unicodedata
from dataclasses import dataclass, replace

from learner.errors import SettingsError

MAX_GRAPHEMES = 5000
MAX_GRAPHEME_LENGTH = 20

_LANGUAGE_CODE = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{1,8})*")
_TURKIC = frozenset({"tr", "tur", "az", "aze", "crh", "gag"})


@dataclass(frozen=True, slots=True)
class Spelling:
    """The options `--language`, `--letters`, `--keep-case` and `--graphemes`."""

    language: str | None = None
    letters: str = ""
    keep_case: bool = False
    graphemes: tuple[str, ...] = ()

    def or_language(self, language: str | None) -> "Spelling":
        """With the language that a file declares, unless the user named one."""
        return self if self.language or not language else replace(self, language=language)

    def check(self) -> None:
        """Raise a SettingsError if words could not be read or stored by these rules."""
        if self.language and not _LANGUAGE_CODE.fullmatch(self.language):
            raise SettingsError(
                f"bad --language {self.language!r}; give an ISO 639 code such as en, tr or tur"
            )
        if unfit := next(filter(_is_unfit, self.letters), None):
            raise SettingsError(
                f"--letters cannot hold {unfit!a}; write the characters side by side, "
                'with no spaces, as in --letters "\'3:"'
            )
        if len(self.graphemes) > MAX_GRAPHEMES:
            raise SettingsError(f"--graphemes takes at most {MAX_GRAPHEMES:,} letter groups")
        for group in self.graphemes:
            if not 0 < len(group) <= MAX_GRAPHEME_LENGTH or any(map(_is_unfit, group)):
                raise SettingsError(
                    f"bad letter group {group[:40]!a} in --graphemes: a group has 1 to "
                    f"{MAX_GRAPHEME_LENGTH} characters and no spaces, as in ch,ng,tl'"
                )


def casing(language: Spelling | str | None) -> str:
    """The word rules that a language code selects: "turkic" (dotless i) or "standard"."""
    if isinstance(language, Spelling):
        language = language.language
    if language and language.lower().replace("_", "-").partition("-")[0] in _TURKIC:
        return "turkic"
    return "standard"


def change_of_spelling(stored: Spelling, new: Spelling) -> str | None:
    """What other `--letters`, `--keep-case` or `--graphemes` mean for a state that has words."""
    effects = []
    if set(new.letters) != set(stored.letters):
        effects.append(
            f"--letters changes from {stored.letters!r} to {new.letters!r}: the stored words stay "
            "as they were read, so one word may now be counted under two spellings"
        )
    if new.keep_case != stored.keep_case:
        effects.append(
            "--keep-case is now on: the stored words stay in lower case, and a word with a "
            "capital counts as a new one"
            if new.keep_case
            else "--keep-case is now off: the stored words keep their capitals, and text counts "
            "towards words in lower case"
        )
    if set(new.graphemes) != set(stored.graphemes):
        effects.append(
            "--graphemes changes: the stored words keep their spelling, and their boundaries "
            "follow the new letter groups from the next rescoring pass on"
        )
    if not effects:
        return None
    advice = "Files that were learned are not read again; to read them anew, use a new state folder"
    return ". ".join([*effects, advice])


def _is_unfit(character: str) -> bool:
    """No file that is exported could hold these inside a word."""
    is_control = unicodedata.category(character) in ("Cc", "Cs")
    return character.isspace() or is_control or character in "\ufffe\uffff"
