"""Looks at the start of a text for signs that its words are not being read as they are meant."""

from __future__ import annotations

import re
import shlex
from collections import Counter
from collections.abc import Iterator

from learner.corpus.addresses import without_addresses
from learner.corpus.characters import unicode_pattern
from learner.corpus.lookalikes import more_than_prose
from learner.corpus.options import Notice, ReadOptions, Report
from learner.corpus.phrases import split_phrases
from learner.corpus.words import rules_for, split_lines

_SAMPLE_LENGTH = 1 << 14
# A stream is judged early too, since it may never end.
_EARLY_LENGTH = 1 << 11
_MIN_SHARE = 0.02
# English has a hyphen in a token or two of a hundred, and names such as mp3 have a last digit.
_MIN_HYPHEN_SHARE = 0.1
_MIN_TONE_SHARE = 0.3
_LONGEST_QUOTATION = 400
_WRAPPED_LINE = 40

_MARKS = "0-9:+$@~^=?!`´°·་-"
_LETTER = r"[^\W\d_A-Z]"
_INNER_MARK = re.compile(rf"[{_MARKS}](?<={_LETTER}.)(?={_LETTER})")
_PRIVATE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010fffd]")
_TONE_NUMBER = re.compile(r"(?:[^\W\d_]++[0-9]{1,3}+)++\W*+")
_EDGE_APOSTROPHE = re.compile(r"['’‘](?:(?<!\w.)(\w++)|(?!\w))")
_WORD_BEFORE = re.compile(r"[^\W\d_]{1,40}\Z")
# What an apostrophe at a word's edge stands for in English, French and Italian.
_ELIDED_START = re.compile(r"\w|re|ve|ll|em|tis|twas|till?|cause|bout|round|\d.*", re.IGNORECASE)
_ELIDED_END = re.compile(r"\w\w?|.*(?:s|x|z|in|ll|qu)", re.IGNORECASE)
_PHONE_LETTER = r"(?<![\u0361\u035c])[[\p{Latin}\p{Greek}]--\p{Lm}]"


class Hints:
    """Watches one file. Each hint is given once for all the files that share the options."""

    def __init__(self, name: str, options: ReadOptions, report: Report, *, live: bool) -> None:
        self._name = name
        self._options = options
        self._report = report
        self._sample = ""
        self._lengths = [_EARLY_LENGTH] * live + [_SAMPLE_LENGTH]
        # The file's format, while nobody has named it and no doubt about it has been told.
        self.guessed_format = "text" if options.format == "auto" and not options.tier else None

    def watch(self, text: str) -> None:
        if self._lengths:
            self._sample += text[:_SAMPLE_LENGTH]
            while self._lengths and len(self._sample) >= self._lengths[0]:
                self._judge(self._sample[: self._lengths.pop(0)])

    def close(self) -> None:
        if self._lengths:
            self._judge(self._sample)

    def _judge(self, sample: str) -> None:
        said, spelling = self._options.said, self._options.spelling
        if self.guessed_format and (other := more_than_prose(sample, self.guessed_format)):
            what, line, advice = other
            message = (
                f"{self._name} seems to hold {what}, as in {line.strip()[:60]!r}, and all of it is "
                f"learned as text; {advice}"
            )
            self._report(Notice("guess", message))
            self.guessed_format = None
        if "letters" not in said and (found := _likely_letters(sample, rules_for(spelling).marks)):
            said.add("letters")
            letters = "".join(sorted({*found, *spelling.letters}))
            quoted = f'"{letters}"' if re.fullmatch(r"[\w':+-]+", letters) else shlex.quote(letters)
            examples = ", ".join(list(dict.fromkeys(found.values()))[:3])
            if _PRIVATE.search(letters + examples):
                # No terminal shows a private-use letter, but bash and zsh read its code.
                quoted = "$'" + _coded(re.sub(r"['\\]", r"\\\g<0>", letters)) + "'"
                examples = _coded(examples)
            message = (
                f"{self._name} has words such as {examples}, which are parted or lose a mark. If "
                f"these marks are letters, learn into a new state with "
                f"--letters{'=' if letters.startswith('-') else ' '}{quoted}"
            )
            self._report(Notice("letters", message))
        if self._options.unspaced:
            if "spaces" not in said and _has_spaced_words(sample):
                said.add("spaces")
                message = (
                    f"{self._name} seems to have spaces between its words, which --unspaced "
                    "ignores; `teach` learns word boundaries from such lines"
                )
                self._report(Notice("spaces", message))
        elif "phones" not in said and _has_spaced_phones(sample):
            said.add("phones")
            message = (
                f"{self._name} seems to have a space after each phone or letter, so each counts "
                "as a word; leave spaces only between words, or give --unspaced"
            )
            self._report(Notice("phones", message))


def _coded(text: str) -> str:
    return _PRIVATE.sub(lambda letter: ascii(letter[0])[1:-1], text)


def _likely_letters(sample: str, letters: str) -> dict[str, str]:
    """Each mark that is used as a letter is, with a word that shows it."""
    sample = without_addresses(sample)
    tokens = [token for token in sample.split() if not token.isdecimal()]
    marked = [token for token in tokens if not token.isalpha() and len(token) <= 40]
    uses: dict[str, list[str]] = {"'": list(_unpaired_apostrophes(sample))}
    for token in marked:
        bare = token if token.isascii() else unicode_pattern(r"\p{M}").sub("", token)
        if len(bare) > 3:
            for mark in set(_INNER_MARK.findall(bare)):
                uses.setdefault(mark, []).append(token)
    found = {
        mark: words[0]
        for mark, words in sorted(uses.items())
        if len(set(words)) >= (10 if mark == "-" else 2)
        and len(words) >= len(tokens) * (_MIN_HYPHEN_SHARE if mark == "-" else _MIN_SHARE)
    }
    toned = [token for token in marked if _TONE_NUMBER.fullmatch(token)]
    digits = Counter(sign for token in toned for sign in token if sign in "0123456789")
    if len(set(toned)) >= 4 and len(toned) >= _MIN_TONE_SHARE * len(tokens):
        found = dict.fromkeys(digits, toned[0]) | found
    for token in marked:
        # Fonts for an orthography put its own letters there. Word's bullets stand alone.
        if _PRIVATE.search(token[1:] if token[0] in "\uf0b7\uf0a7" else token) and any(
            map(str.isalpha, token)
        ):
            found = dict.fromkeys(_PRIVATE.findall(token), token) | found
    found = _further_marks(marked, "".join(found) + letters) | found
    return {
        mark: word.strip('.,;"“”()')
        for mark, word in found.items()
        if mark not in letters and _PRIVATE.sub("", word).isprintable()
    }


def _further_marks(tokens: list[str], letters: str) -> dict[str, str]:
    """The marks that would still part words, or be lost, if these were letters."""
    if not (letters := letters.replace("'", "").replace("-", "")):
        return {}
    # If one digit is a letter or a tone, so are the others that stand in words.
    has_digits = any(map(str.isdigit, letters))
    letter = rf"(?:[^\W\d_]|[{re.escape(letters)}{'0-9' * has_digits}])"
    inner = re.compile(rf"(?<={letter})[{_MARKS[:-1]}](?={letter})" + r"|(?<=\w)[0-9]" * has_digits)
    uses: dict[str, list[str]] = {}
    for token in tokens:
        if any(map(str.isalpha, token)):
            for mark in dict.fromkeys(inner.findall(token)):
                uses.setdefault(mark, []).append(token)
    least = max(2, _MIN_SHARE * len(tokens))
    return {mark: words[0] for mark, words in uses.items() if len(words) >= least}


def _unpaired_apostrophes(sample: str) -> Iterator[str]:
    """The words with an apostrophe at their edge that neither opens nor closes a quotation."""
    opened: list[re.Match[str]] = []
    for match in _EDGE_APOSTROPHE.finditer(sample):
        at = match.start()
        before = _WORD_BEFORE.search(sample, max(at - 40, 0), at)
        if match[1]:
            if not _ELIDED_START.fullmatch(match[1]):
                opened.append(match)
        elif opened and _may_close(sample, opened[-1].start(), at, before):
            opened.pop()
        elif before and not _ELIDED_END.fullmatch(before[0]):
            yield before[0] + match[0]
    # A quotation that runs on for long starts with a capital.
    yield from (match[0][:40] for match in opened if match[1].islower())


def _may_close(sample: str, start: int, end: int, word: re.Match[str] | None) -> bool:
    if end - start > _LONGEST_QUOTATION:
        return False
    line_end = sample.find("\n", start, end)
    # Only wrapped prose has a quotation that runs over a line end, and ends without punctuation.
    return line_end < 0 or not word or line_end - sample.rfind("\n", 0, start) > _WRAPPED_LINE


def _has_spaced_words(sample: str) -> bool:
    spaces = sum(phrase.count(" ") for phrase in split_phrases(sample, None).words)
    return spaces > max(sample.count("\n"), 8) and not _has_spaced_phones(sample)


def _has_spaced_phones(sample: str) -> bool:
    batch = split_lines(sample[:_EARLY_LENGTH] + "\n")
    words = batch.words
    if len(words) < max(8, 2 * len(set(batch.ends))) or sum(map(len, words)) > 3 * len(words):
        return False
    sizes = Counter(
        len(word if word.isascii() else unicode_pattern(_PHONE_LETTER).findall(word))
        for word in words
    )
    return sizes[1] >= 0.45 * len(words) and sizes[1] + sizes[2] >= 0.9 * len(words)
