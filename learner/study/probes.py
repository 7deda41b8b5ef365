"""More columns for the learning curve: wug tests, and the words found in unspaced input."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from learner.corpus.reader import read_lines
from learner.corpus.speech import Transcript
from learner.corpus.spelling import Spelling
from learner.corpus.timeline import Timeline
from learner.corpus.words import MAX_WORD_LENGTH, split_words
from learner.engine import Learner
from learner.errors import InputError
from learner.evaluation.word_scores import Words, WordScores
from learner.sketch.affixes import affixes_in_use

# A nonce word with no model is given this many of the affixes that most words have.
_AFFIXES_TRIED = 4


class WugTest:
    """Each line of the file is a nonce word, and perhaps a word whose affixes it is to take."""

    def __init__(self, path: Path, spelling: Spelling, encoding: str | None) -> None:
        self._items: list[list[str]] = []
        for number, line in enumerate(read_lines(path, encoding), 1):
            words = [] if line.startswith("#") else split_words(line, spelling)
            if len(words) > 2 or any(len(word) > MAX_WORD_LENGTH for word in words):
                raise InputError(
                    f"{path}, line {number}: expected a nonce word and perhaps a model, as in "
                    f"'wug<TAB>walked', not {line[:60]!r}"
                )
            self._items += [words] if words else []
        if not self._items:
            raise InputError(f"{path} holds no nonce word")

    def __call__(self, learner: Learner, transcript: Transcript) -> dict[str, object]:
        usual = _best_models(learner) if any(len(item) == 1 for item in self._items) else []
        return {
            " like ".join([nonce, *models]) if models else f"{nonce} inflected": " ".join(
                inflected(learner, nonce, model) for model in models or usual
            )
            for nonce, *models in self._items
        }


def inflected(learner: Learner, nonce: str, model: str) -> str:
    """A learner that finds no affix in the model leaves the word bare, as a child does."""
    try:
        return str(learner.inflect(nonce, like=model))
    except InputError:
        return nonce


def _best_models(learner: Learner) -> list[str]:
    store = learner.model.store
    simple = (
        [word for word in affix.hosts if len(store.forms_of(store.index[word])) == 2]
        for affix in affixes_in_use(store)[:_AFFIXES_TRIED]
    )
    return [words[0] for words in simple if words]


class WordTest:
    """Scores a transcript's words once it is heard, against `gold` or else its own spaces."""

    def __init__(self, timeline: Timeline, gold: Iterable[Words] | None) -> None:
        self._timeline = timeline
        self._gold = None if gold is None else {"".join(words): words for words in gold}

    def __call__(self, learner: Learner, transcript: Transcript) -> dict[str, object]:
        return {
            f"{name}_{measure}": f"{getattr(score, measure):.2f}" if scores else ""
            for scores in [self.scores(learner, [transcript])]
            for name, score in zip(
                ("token", "boundary", "lexicon"), scores.scores.values(), strict=True
            )
            for measure in ("precision", "recall", "f1")
        }

    def scores(self, learner: Learner, transcripts: Sequence[Transcript]) -> WordScores:
        finder, scores = learner.word_finder, WordScores()
        phrases = [
            phrase
            for transcript in transcripts
            for batch in self._timeline.batches(self._timeline.recordings[transcript])
            for phrase in batch.words
        ]
        has_spaces = any(" " in p for p in phrases) and not finder.alphabet.has_spaced_phonemes
        for phrase in phrases:
            if self._gold is None and has_spaces:
                scores.add(phrase.split(), finder.find(phrase))
            elif self._gold and (words := self._gold.get(phrase.replace(" ", ""))):
                scores.add(words, finder.find(phrase))
        return scores
