"""What cannot be learned: words that are too long, and scripts that do not show their words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import accumulate, compress

from learner.corpus.batch import Batch
from learner.corpus.characters import SPACELESS, unicode_pattern
from learner.corpus.options import Notice, Report
from learner.corpus.speech import Speech
from learner.corpus.spelling import Spelling
from learner.corpus.words import MAX_WORD_LENGTH, rules_for

_WORDS_SAMPLED_FOR_SCRIPT = 100
_LONG_RUN = b"\1" * (MAX_WORD_LENGTH + 1)


class WordLimits:
    """Watches the batches of one file."""

    def __init__(self, name: str, report: Report, spelling: Spelling) -> None:
        self._word_bytes = rules_for(spelling).word_bytes
        self._name = name
        self._report = report
        self._script_reported = False
        self._inside_word = False

    def apply(self, batches: Iterable[Batch], text: str | None = None) -> Iterator[Batch]:
        """`text` is what the batches were split from, if it is prose: searching it is quicker."""
        for batch in batches:
            if not self._script_reported:
                self._check_script(" ".join(batch.words[:_WORDS_SAMPLED_FOR_SCRIPT]))
            suspect = text is None or _LONG_RUN in text.encode().translate(self._word_bytes)
            if suspect and max(map(len, batch.words), default=0) > MAX_WORD_LENGTH:
                self._drop_long_words(batch)
            if batch or isinstance(batch, Speech):
                yield batch
        self._inside_word = text is not None and text[-1].isalpha()

    def _check_script(self, words: str) -> None:
        if not words.isascii() and unicode_pattern(SPACELESS + "{4}").search(words):
            self._script_reported = True
            message = (
                f"{self._name} has text in a script that is written without spaces. Words are "
                "found by the spaces between them, so each phrase would count as one word and its "
                "morphology cannot be learned; run a word segmenter on the text first"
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
        batch.words = list(compress(batch.words, kept))
        batch.ends = [int(kept_before[end]) for end in batch.ends]
        if batch.counts is not None:
            batch.counts = list(compress(batch.counts, kept))
        if batch.tags is not None:
            batch.tags = list(compress(batch.tags, kept))
