"""What every reader hands to the learner."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field


@dataclass(slots=True)
class Batch:
    """A stretch of the stream: normalised words, and where utterances end among them.

    `ends` holds, in order, the number of words before each end of an utterance. An empty
    utterance repeats a number; words after the last end belong to an utterance that a later
    batch finishes. `counts` is set for word lists, which have no context; `tags` for tagged text.
    """

    words: list[str] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    counts: list[int] | None = None
    tags: list[str] | None = None
    # Words that are too long to learn, each after the numbers of words and of ends before it.
    long_words: Sequence[tuple[int, int, str]] = field(default=(), compare=False, kw_only=True)

    @classmethod
    def of(cls, utterances: Iterable[Sequence[str]]) -> Batch:
        batch = cls()
        for utterance in utterances:
            batch.words += utterance
            batch.ends.append(len(batch.words))
        return batch

    def __bool__(self) -> bool:
        return bool(self.words or self.ends)

    def extend(self, more: Batch) -> None:
        self.ends += [len(self.words) + end for end in more.ends]
        self.words += more.words
        if more.counts:
            self.counts = self.counts or []
            self.counts += more.counts
        if more.tags:
            self.tags = self.tags or []
            self.tags += more.tags

    def split(self, words: int, ends: int | None = None) -> tuple[Batch, Batch]:
        """Part after `words` words and `ends` ends (by default, every end up to that word)."""
        if ends is None:
            ends = bisect_right(self.ends, words)
        if words >= len(self.words) and ends >= len(self.ends):
            return self, Batch()
        head = Batch(self.words[:words], self.ends[:ends])
        tail = Batch(self.words[words:], [end - words for end in self.ends[ends:]])
        if self.counts is not None:
            head.counts, tail.counts = self.counts[:words], self.counts[words:]
        if self.tags is not None:
            head.tags, tail.tags = self.tags[:words], self.tags[words:]
        if self.long_words:
            at = bisect_right(self.long_words, (words, ends), key=lambda long: long[:2])
            head.long_words = self.long_words[:at]
            tail.long_words = [(w - words, e - ends, word) for w, e, word in self.long_words[at:]]
        return head, tail

    def with_long_words(self) -> Batch:
        """Its words and ends as they were read."""
        words, ends_before = list(self.words), [ends for _, ends, _ in self.long_words]
        for position, _, word in reversed(self.long_words):
            words.insert(position, word)
        return Batch(words, [end + bisect_right(ends_before, n) for n, end in enumerate(self.ends)])

    def pieces(self) -> Iterator[tuple[list[str], bool]]:
        """Each utterance's words here, and whether the utterance ends here."""
        start = 0
        for end in self.ends:
            yield self.words[start:end], True
            start = end
        if start < len(self.words):
            yield self.words[start:], False
