"""Text without spaces is read in phrases: the stretches of letters between punctuation marks.

A space ends a phrase only beside a letter of a script that has no spaces between its words.
Elsewhere it stays inside the phrase, where it may part phonemes, or words that must be found again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

from learner.corpus.addresses import without_addresses
from learner.corpus.batch import Batch
from learner.corpus.characters import COLOUR_CODE, SPACELESS, unicode_pattern
from learner.corpus.words import MAX_WORD_LENGTH, AnySpelling, Rules, rules_for
from learner.errors import InputError

if TYPE_CHECKING:
    from learner.corpus.protection import Term

Span = tuple[int, int]

_FIRST_SPACELESS = "\u0e00"


def split_phrases(text: str, spelling: AnySpelling) -> Batch:
    """The normalised phrases of a text, less its addresses; each line feed ends an utterance."""
    rules, batch = rules_for(spelling), Batch()
    for line in without_addresses(text).split("\n"):
        for spans in _phrases(line, rules.spans(line), _is_idle):
            items = (rules.normalise(line[start:end]) for start, end in spans)
            batch.words.append(" ".join(items))
        batch.ends.append(len(batch.words))
    batch.ends.pop()
    return batch


def spaced_phrases(line: str, spelling: AnySpelling) -> tuple[tuple[str, ...], ...]:
    """The normalised words of each phrase of a line whose spaces are its word boundaries."""
    rules = rules_for(spelling)
    line = without_addresses(COLOUR_CODE.sub("", line).replace("@@ ", ""))
    phrases = tuple(
        tuple(rules.normalise(line[start:end]) for start, end in spans)
        for spans in _phrases(line, rules.spans(line), _is_blank)
    )
    if long := next((w for words in phrases for w in words if len(w) > MAX_WORD_LENGTH), None):
        raise InputError(f"{long[:20]!r}… has over {MAX_WORD_LENGTH} letters, too many for a word")
    return phrases


def join_utterances(batch: Batch) -> None:
    """Make one phrase of each utterance, for formats whose words or pauses would give it away."""
    pieces = list(batch.pieces())
    batch.words = [" ".join(words) for words, _ in pieces if words]
    batch.ends = list(accumulate(int(bool(words)) for words, _ in pieces))[: len(batch.ends)]
    batch.tags = None


def with_spaces(
    text: str, find: Callable[[str], list[str]], spelling: AnySpelling, whole: Sequence[Term] = ()
) -> str:
    """The text in its own spelling, with a space between the words that `find` gives a phrase."""
    from learner.corpus.protection import open_word_spans

    rules, done = rules_for(spelling), 0
    parts: list[str] = []
    for spans in _phrases(text, open_word_spans(text, spelling, whole), _is_idle):
        items = [_aligned(text[start:end], rules) for start, end in spans]
        written = [piece for _, pieces in items for piece in pieces]
        ends = list(accumulate(map(len, find(" ".join(normal for normal, _ in items)))))
        for end in ends[:-1]:
            written[end] = " " + written[end]
        parts += text[done : spans[0][0]], *written
        done = spans[-1][1]
    return "".join([*parts, text[done:]])


def _aligned(written: str, rules: Rules) -> tuple[str, list[str]]:
    """The normal form, and for each of its characters what was written for it."""
    normal = rules.normalise(written)
    if normal in (written, written.lower()) and len(normal) == len(written):
        return normal, list(written)
    normal, pieces, unseen = "", [], ""
    for cluster in unicode_pattern(r"\X").findall(written):
        if own := rules.normalise(cluster):
            normal += own
            pieces += [unseen + cluster] + [""] * (len(own) - 1)
        unseen = "" if own else unseen + cluster
    pieces[-1] += unseen
    return normal, pieces


def _phrases(
    text: str, spans: Iterable[Span], joins: Callable[[str, int, int], bool]
) -> Iterator[list[Span]]:
    phrase: list[Span] = []
    for start, end in spans:
        if phrase and not joins(text, phrase[-1][1], start):
            yield phrase
            phrase = []
        phrase.append((start, end))
    if phrase:
        yield phrase


def _is_blank(text: str, start: int, end: int) -> bool:
    return not text[start:end].strip(" \t\u00a0\u3000")


def _is_idle(text: str, start: int, end: int) -> bool:
    beside = text[start - 1] + text[end]
    return _is_blank(text, start, end) and not (
        max(beside) >= _FIRST_SPACELESS and unicode_pattern(SPACELESS).search(beside)
    )
