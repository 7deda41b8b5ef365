"""Overregularisation: the child's own errors, and those that the learner would make."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from learner.corpus.formats.chat_words import plain_text
from learner.corpus.speech import Speech, Transcript
from learner.corpus.spelling import Spelling
from learner.corpus.words import split_words
from learner.engine import Learner
from learner.study.irregulars import Inflections, Irregular, Readings
from learner.study.mor_labels import MorLabels
from learner.study.probes import inflected

_REPLACED = re.compile(r"([^\s<>\[\]]+) \[::? ([^\[\]\s]+)\]")
_TIME_MARK = re.compile("\x15[^\x15]*\x15?")
# The tier's categories for what is no word of the adult language.
_NO_WORDS = ("neo", "chi", "unk", "?", "x")
# A form is the adults' own if they use it this often, relative to the irregular one.
_ADULT_SHARE = 0.2


@dataclass(frozen=True)
class Said:
    """One of the child's utterances. `replaced` pairs what was said with what was meant."""

    transcript: Transcript
    line: str
    words: tuple[str, ...]
    replaced: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Error:
    transcript: Transcript
    form: str
    target: str
    lemma: str = ""
    gloss: str = ""
    utterance: str = ""


def utterances_of(speech: Speech, spelling: Spelling) -> Iterator[Said]:
    def word(token: str) -> str:
        return " ".join(split_words(plain_text([token], spelling.letters), spelling))

    for number, (words, _) in enumerate(speech.pieces()):
        line = speech.tiers[number] if speech.tiers else " ".join(words)
        line = " ".join(_TIME_MARK.sub(" ", line).split())
        replaced = tuple((word(said), word(meant)) for said, meant in _REPLACED.findall(line))
        yield Said(speech.transcript, line, tuple(" ".join(words).split()), replaced)


def child_errors(
    speech: Sequence[Said], inflections: Inflections, heard: Readings, own: Readings
) -> Iterator[Error]:
    """An irregular lemma, or its irregular form, with the regular suffix: `falled`, `feets`."""
    in_input: Counter[str] = Counter()
    for (word, _), count in heard.items():
        in_input[word] += count
    # `seed` is a word of its own, whoever says it.
    real = {w for w, r in heard + own if w == r.lemma and r.category not in _NO_WORDS}
    forms: dict[str, Irregular] = {}
    for irregular in [*inflections.irregulars, *_unchanged(speech, inflections, heard + own)]:
        for base in (irregular.lemma, irregular.form):
            for form in inflections.regularised(base, irregular.gloss) - real - {irregular.form}:
                if in_input[form] <= max(1, _ADULT_SHARE * in_input[irregular.form]):
                    forms.setdefault(form, irregular)
    for said in speech:
        meant = dict(said.replaced)
        for word in [*said.words, *(word for word in meant if word not in said.words)]:
            if found := forms.get(word):
                target = meant.get(word, found.form)
                yield Error(said.transcript, word, target, found.lemma, found.gloss, said.line)


def marked_errors(
    speech: Sequence[Said], learner: Learner, suffixes: Sequence[str]
) -> Iterator[Error]:
    """Without a %mor tier: a replaced word is a known word and a suffix that its target lacks."""
    known = learner.model.store.index
    for said in speech:
        for word, target in said.replaced:
            for suffix in suffixes:
                stem = word.removesuffix(suffix)
                bases = {stem, stem + suffix[0], stem[:-1] if stem[-2:] == 2 * stem[-1:] else stem}
                lemma = min((base for base in bases - {word} if base in known), default=None)
                if stem != word and lemma and not target.endswith(suffix):
                    yield Error(said.transcript, word, target, lemma, utterance=said.line)
                    break


def _unchanged(
    speech: Sequence[Said], inflections: Inflections, readings: Readings
) -> Iterator[Irregular]:
    """The tier has no label for a form that is its own lemma, but `sheeps [: sheep]` shows one."""
    pairs = {(word, meant) for said in speech for word, meant in said.replaced if meant}
    for word, meant in sorted(pairs):
        categories = Counter({r.category: n for (w, r), n in readings.items() if w == meant})
        for category, _ in categories.most_common(1):
            for gloss in inflections.glosses_for(category):
                if word in inflections.regularised(meant, gloss):
                    yield Irregular(gloss, meant, meant)


class LearnerErrors:
    """A probe: what `inflect` makes of each irregular lemma that has been heard.

    The learner has no meanings, so it cannot know that `went` blocks `goed`. The counts let a
    reader apply a theory of blocking.
    """

    def __init__(self, inflections: Inflections, labels: MorLabels) -> None:
        self._inflections, self._readings = inflections, labels.readings()
        # By transcript: each error, with how often its lemma and its target have been heard.
        self.found: dict[Transcript, list[tuple[Error, tuple[int, int]]]] = {}

    def __call__(self, learner: Learner, transcript: Transcript) -> dict[str, object]:
        count, errors = learner.model.store.frequency, []
        heard = [each for each in self._inflections.irregulars if count(each.lemma)]
        for gloss in dict.fromkeys(each.gloss for each in heard):
            if not (model := self._model(learner, gloss)):
                continue
            for _, lemma, target in (each for each in heard if each.gloss == gloss):
                if (form := inflected(learner, lemma, model)) not in (target, lemma):
                    error = Error(transcript, form, target, lemma, gloss)
                    errors.append((error, (count(lemma), count(target))))
        self.found[transcript] = errors
        return {}

    def _model(self, learner: Learner, gloss: str) -> str | None:
        """The commonest regular word that the learner has heard, and has cut from its lemma."""
        store = learner.model.store
        for word, lemma in self._inflections.regular_words(self._readings, gloss):
            if word in store.index and store.forms_of(store.index[word]) == [
                lemma,
                word[len(lemma) :],
            ]:
                return word
        return None
