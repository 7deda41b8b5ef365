"""The classes of characters that words are made of, as sets for the `regex` module.

They follow Unicode's word-break classes (UAX 29), less what also stands between words: the full
stop, the colon, the low line, digits and the narrow no-break space.
"""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import regex

COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,40}[mK]")
ZWNJ, ZWJ = "\u200c", "\u200d"
APOSTROPHES = "'’‘＇"
HEBREW = "[א-תׯ-ײ\ufb1d\ufb1f-\ufb28\ufb2a-\ufb4f]"
SPACELESS = (
    r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tai_Tham}"
    r"\p{New_Tai_Lue}\p{Javanese}\p{Balinese}\p{Yi}]"
)
# Written in a word, but no part of its spelling: invisible characters, the tatweels of Arabic and
# N'Ko, Armenian's stress, exclamation and question marks, and Syriac's abbreviation mark.
IGNORED = r"[\p{Default_Ignorable_Code_Point}\u0640\u07fa\u055b\u055c\u055e\u070f]"
# Tone letters, and the other modifiers that Unicode files under symbols.
MODIFIERS = (
    r"[\u02c2-\u02c5\u02d2-\u02d7\u02de\u02df\u02e5-\u02eb\u02ed\u02ef-\u02ff"
    r"\ua700-\ua716\ua720\ua721\ua789\ua78a\uab5b]"
)
# These follow a letter and belong to it: raised tone digits, the geresh, the kana voicing marks
# and the joiners of Egyptian hieroglyphs.
TRAILING = r"[⁰¹²³⁴-⁹\u05f3\u309b\u309c\U00013430-\U0001343f]"
# These count only between letters: the middle dot, gershayim, Armenian's apostrophe and
# abbreviation mark, the hyphenation point, and the ties.
MEDIAL = r"[\u00b7\u0387\u05f4\u055a\u055f\u2027\u203f\u2040\u2054]"


@cache
def unicode_pattern(source: str) -> regex.Pattern[str]:
    """Compile on first use, so that ASCII text never pays for importing `regex`."""
    import regex

    return regex.compile(source, regex.VERSION1)


def escaped(characters: str) -> str:
    """Characters as they can stand anywhere in a pattern, also inside a set."""
    return "".join(f"\\U{ord(character):08x}" for character in characters)
