"""What cannot be learned: words that are too long, and scripts that do not show their words."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, compress

from learner.corpus.batch import Batch
from learner.corpus.characters import SPACELESS, unicode_pattern
from learner.corpus.options import Notice, Report
from learner.corpus.speech import Speech
from learner.corpus.spelling import Spelling
from learner.corpus.words import MAX_WORD_LENGTH, rules_for

_WORDS_SAMPLED_FOR_SCRIPT = 100
_ENOUGH_FOR_SCRIPT = 40
# The mean length of a run above which it is a phrase. A Han character counts twice.
_PHRASE_LENGTH = 8
# Three bytes of a ligature may become four letters.
_LONG_RUN = b"\1" * (MAX_WORD_LENGTH * 3 // 4)


class WordLimits:
    """Watches the batches of one file."""

    def __init__(self, name: str, report: Report, spelling: Spelling, unspaced: bool) -> None:
        self._unspaced = unspaced
        self._name = name
        self._report = report
        self._word_bytes = rules_for(spelling).word_bytes
        self._spaceless: list[str] | None = None if unspaced else []
        self._inside_word = False
        self.any_word = False

    def apply(
        self, batches: Iterable[Batch], text: str | None = None, longest: int | None = None
    ) -> Iterator[Batch]:
        """`text` is what the batches were split from, if it is prose: searching it is quicker.

        No word is longer than `longest`, if that is known.
        """
        for batch in batches:
            if self._spaceless is not None and batch.counts is None:
                self._watch_script(self._spaceless, batch.words[:_WORDS_SAMPLED_FOR_SCRIPT])
            if self._unspaced and batch.counts is None:
                suspect = False
            elif longest is not None:
                suspect = longest > MAX_WORD_LENGTH
            else:
                suspect = text is None or _LONG_RUN in text.encode().translate(self._word_bytes)
            if suspect and max(map(len, batch.words), default=0) > MAX_WORD_LENGTH:
                self._drop_long_words(batch)
            if batch or isinstance(batch, Speech):
                self.any_word = self.any_word or bool(batch.words)
                yield batch
        self._inside_word = text is not None and text[-1:].isalpha()

    def close(self) -> None:
        if self._spaceless:
            self._judge_script(self._spaceless)

    def _watch_script(self, found: list[str], words: list[str]) -> None:
        text = " ".join(words)
        if not text.isascii() and max(text) >= "\u0e00":
            found += unicode_pattern(rf"{SPACELESS}[{SPACELESS}ー]*+").findall(text)
            if len(found) >= _ENOUGH_FOR_SCRIPT:
                self._judge_script(found)
                found.clear()

    def _judge_script(self, runs: list[str]) -> None:
        text = "".join(runs)
        length = len(text) + len(unicode_pattern(r"\p{Han}").findall(text))
        if length >= _PHRASE_LENGTH * len(runs):
            self._spaceless = None
            message = (
                f"{self._name} has text in a script that is written without spaces. Words are "
                "found by the spaces between them, so each phrase would count as one word and its "
                "morphology cannot be learned; give --unspaced to have the words found"
            )
            self._report(Notice("no_spaces", message))

    def _drop_long_words(self, batch: Batch) -> None:
        kept = [len(word) <= MAX_WORD_LENGTH for word in batch.words]
        for index, word in enumerate(batch.words):
            # A word longer than a whole block is reported with its first piece.
            if not kept[index] and not (index == 0 and self._inside_word):
                message = (
                    f"{self._name}: a word of over {MAX_WORD_LENGTH} letters is passed over "
                    f"({word[:20]}…)"
                )
                self._report(Notice("long_word", message, 1))
        kept_before = [0, *accumulate(kept)]
        batch.long_words = [
            (kept_before[index], bisect_right(batch.ends, index), word)
            for index, word in enumerate(batch.words)
            if not kept[index]
        ]
        batch.words = list(compress(batch.words, kept))
        batch.ends = [int(kept_before[end]) for end in batch.ends]
        if batch.counts is not None:
            batch.counts = list(compress(batch.counts, kept))
        if batch.tags is not None:
            batch.tags = list(compress(batch.tags, kept))
