"""Words in unspaced speech: `accuracy` with each language left out of the fit, and `speed`."""

import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from statistics import fmean
from unittest.mock import patch

from benchmarks.tracks import KEPT, header, row, run, source
from benchmarks.word_data import FOLDS, SPEECH, Words, in_syllables, speech
from learner.corpus.spelling import Spelling
from learner.evaluation.word_scores import WordScores
from learner.settings import Settings
from learner.wordfinder import weights
from learner.wordfinder.finder import WordFinder

_TAUGHT = 100


def left_out_finder(language: str) -> WordFinder:
    fold = next(fold for fold in FOLDS if language in fold)
    path = KEPT / f"words-without-{'-'.join(fold)}{weights.SUFFIX}"
    if not path.exists():
        sys.exit("no left-out weights yet; run: make bench ARGS='fit_words left-out'")
    with patch.object(weights, "load", return_value=weights.from_text(path.read_text("utf-8"))):
        return WordFinder(Spelling(), Settings().unspaced_memory)


def heard(finder: WordFinder, gold: Sequence[Words]) -> float:
    """Token F of the answers to the second half, as they were given."""
    scores = WordScores()
    for number, words in enumerate(gold):
        found = finder.hear("".join(words))
        if number >= len(gold) // 2:
            scores.add(words, found)
        if finder.pass_is_over:
            finder.end_pass()
    return scores.scores["tokens"].f1


def final(finder: WordFinder, gold: Sequence[Words]) -> list[float]:
    finder.settle()
    scores = WordScores()
    for words in gold:
        scores.add(words, finder.find("".join(words)))
    return [score.f1 for score in scores.scores.values()]


def accuracy(languages: Sequence[str]) -> None:
    header(
        "F1", "Heard", "Final", "Boundaries", "Lexicon", f"{_TAUGHT} lines taught", "In syllables"
    )
    rows = []
    for language in languages:
        gold, finder = speech(language), left_out_finder(language)
        scores = [heard(finder, gold), *final(finder, gold)]
        finder.teach(taught := gold[:: len(gold) // _TAUGHT][:_TAUGHT])
        scores.append(final(finder, [words for words in gold if words not in taught])[0])
        signs, finder = in_syllables(gold, closed=False), left_out_finder(language)
        heard(finder, signs)
        rows.append([*scores, final(finder, signs)[0]])
        row(language, *rows[-1])
    row("**mean**", *map(fmean, zip(*rows, strict=True)))


def speed() -> None:
    def seconds(*arguments: object) -> float:
        before = getrusage(RUSAGE_CHILDREN)
        with tempfile.TemporaryDirectory() as state:
            run("learn", *arguments, "--state", state)
        return sum(getrusage(RUSAGE_CHILDREN)[:2]) - sum(before[:2])

    def unspaced(*languages: str) -> float:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "speech.txt"
            lines = ("".join(words) + "\n" for each in languages for words in speech(each))
            path.write_text("".join(lines), "utf-8")
            return seconds("--unspaced", path)

    brown, times = seconds(source("eng")), {each: unspaced(each) for each in SPEECH}
    mean, slowest, everything = fmean(times.values()), max(times, key=times.get), unspaced(*SPEECH)
    header("Processor time", "Seconds", "Beside", "Ratio")
    for name, own in (("Brent", times["brent"]), (f"The slowest, {slowest}", times[slowest])):
        row(name, own, f"Brown with its spaces, {brown:.1f} s", own / brown)
    row("All ten corpora as one", everything, f"Their mean, {mean:.1f} s", everything / mean)


if __name__ == "__main__":
    if sys.argv[1:] != ["speed"]:
        accuracy(sys.argv[2:] or SPEECH)
    if sys.argv[1:2] != ["accuracy"]:
        speed()
