"""Which lines of an `--annotations` file teach: those that are new or changed since it last did."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import blake2b

from learner.corpus.formats.base import listed
from learner.state.ledger import LessonLines
from learner.store.annotations import Parses

_DIGEST_BYTES = 8


@dataclass(frozen=True)
class AnnotationFile:
    place: str
    words: Mapping[str, Parses]

    def lines(self) -> LessonLines:
        return LessonLines(self.place, b"".join(map(self._digest, self.words)))

    def news(
        self, earlier: Mapping[str, bytes], taught: Mapping[str, Parses]
    ) -> tuple[dict[str, Parses], str]:
        """What to teach, and a warning or nothing. `earlier` has the lines of each file so far."""
        own = _lines_in(self.lines().digests)
        seen = _lines_in(earlier.get(self.place, b""))
        differing = {word: one for word, one in self.words.items() if taught.get(word) != one}
        if self.place not in earlier:
            # It may have been moved or copied.
            seen = max(
                (own & _lines_in(lines) for lines in earlier.values()), key=len, default=seen
            )
        new = {word: one for word, one in differing.items() if self._digest(word) not in seen}
        if seen or not (conflicts := [word for word in new if word in taught]):
            return new, ""
        # It was evidently taught once, by `teach` or by a release that kept no record of it.
        if 2 * len(differing) < len(self.words):
            return {word: one for word, one in new.items() if word not in taught}, (
                f"{listed(conflicts)} were taught otherwise than {self.place} says, and stay so; "
                "to put the file's analyses in their place, give it to `teach`"
            )
        return new, f"{self.place} replaces what was taught for {listed(conflicts)}"

    def _digest(self, word: str) -> bytes:
        line = ascii([word, *((str(parse), parse.gloss) for parse in self.words[word])])
        return blake2b(line.encode(), digest_size=_DIGEST_BYTES).digest()


def _lines_in(digests: bytes) -> set[bytes]:
    return {digests[at : at + _DIGEST_BYTES] for at in range(0, len(digests), _DIGEST_BYTES)}
