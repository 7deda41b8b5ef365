"""Glossing, with weights that were fitted without the scored language.

python -m benchmarks glossing scores [SENTENCES] [TRACK ...]
python -m benchmarks glossing curve [TRACK ...]
python -m benchmarks glossing time
"""

import gc
import gzip
import runpy
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from statistics import fmean, median
from tempfile import TemporaryDirectory
from time import process_time

from benchmarks import tracks
from benchmarks.fit_glossing import TRACKS, left_out_weights, sentences_of
from benchmarks.tracks import COMMAND, DATA, header, row, source
from learner.engine import Learner
from learner.evaluation.glosses import is_right
from learner.interlinear.document import Document, read_document
from learner.morphology.taught.words import analysed
from learner.types import Parse

SCORER = runpy.run_path(str(DATA / "score_glosses.py"))
_SURE = 0.9
# The curve's ranges of sentences. The ranker is fitted again at each edge.
_EDGES = (0, 10, 25, 50, 100, 200)


def _learner(track: str) -> Learner:
    settings = {"glossing.weights_text": left_out_weights(track)}
    if track in tracks.TRACKS:
        # The boundary model's shipped weights have seen this language too.
        settings["weights"] = str(tracks.left_out_weights(track))
    return Learner(settings=settings)


def _blocks(track: str, part: str) -> list[dict[str, str]]:
    data = gzip.decompress((DATA / "glossed" / track / f"{part}.txt.gz").read_bytes())
    blocks: list[dict[str, str]] = SCORER["sentences"](data.decode())
    return blocks


def looked_up(track: str, size: int | None) -> float:
    """The share of the test words whose commonest earlier gloss is right."""

    def pairs(blocks: list[dict[str, str]]) -> list[tuple[str, str]]:
        lines = ((SCORER["items"](own, "\\t"), SCORER["items"](own, "\\g")) for own in blocks)
        return [pair for words, glosses in lines for pair in zip(words, glosses, strict=False)]

    usual = dict(
        pair for pair, _ in Counter(pairs(_blocks(track, "train")[:size])).most_common()[::-1]
    )
    return 100 * fmean(usual.get(word) == gloss for word, gloss in pairs(_blocks(track, "test")))


def scored(track: str, size: int | None) -> list[float]:
    """The steps of `teach` and `gloss`, and the measures of score_glosses.py, in one process."""
    learner, test = _learner(track), _blocks(track, "test")
    learner.teach_text(track, sentences_of(track)[:size])
    learner.consolidate()
    document = Document(SCORER["written"](test, ("\\t", "\\l")).encode(), "covered.txt")
    guesses = learner.gloss(document.sentences)
    answers = SCORER["sentences"](document.written(guesses).decode())
    pairs = [
        (gold.parse, guess.parse)
        for own, guessed in zip(sentences_of(track, "test"), guesses, strict=True)
        for gold, guess in zip(own.tokens, guessed.tokens, strict=True)
        if gold.parse and guess.parse
    ]
    sure = [is_right(gold, guess) for gold, guess in pairs if guess.probability >= _SURE]
    return [
        looked_up(track, size),
        *(SCORER["accuracy"](test, answers, marker) for marker in ("\\g", "\\m")),
        100 * len(sure) / len(pairs),
        100 * fmean(sure or [1]),
        100 * fmean(guess.probability for _, guess in pairs),
        100 * fmean(is_right(*pair) for pair in pairs),
    ]


def scores(arguments: Sequence[str]) -> None:
    size = next((int(own) for own in arguments if own.isdigit()), None)
    header(
        "Track",
        "Look-up",
        "Glosses",
        "Morphemes",
        "Given 0.9",
        "Right of those",
        "Mean given",
        "Right",
    )
    found = []
    for track in [own for own in arguments if not own.isdigit()] or TRACKS:
        found.append(scored(track, size))
        row(track, *found[-1])
    row("Mean", *map(fmean, zip(*found, strict=True)))


def corrections(track: str) -> list[float]:
    """For each range: the share of the words that need correcting, then the same for look-up."""
    learner, sentences, found = _learner(track), sentences_of(track), []
    earlier: defaultdict[str, Counter[Parse]] = defaultdict(Counter)
    for start, stop in pairwise(_EDGES):
        learner.consolidate()
        wrong = []
        for number in range(start, stop):
            guessed = learner.gloss(sentences[number].unanalysed(), alternatives=0)
            pairs = zip(sentences[number].tokens, guessed.tokens, strict=True)
            words = [(*analysed(t.word, t.parse), own.parse) for t, own in pairs if t.parse]
            for bare, gold, guess in words:
                usual = next((parse for parse, _ in earlier[bare.word].most_common(1)), None)
                wrong.append((not is_right(gold, guess), not is_right(gold, usual)))
            for bare, gold, _ in words:
                earlier[bare.word][gold] += 1
            learner.teach_text(track, sentences[: number + 1])
        found.append([100 * fmean(column) for column in zip(*wrong, strict=True)])
    return [share for column in zip(*found, strict=True) for share in column]


def curve(names: Sequence[str]) -> None:
    ranges = [f"{start + 1}–{stop}" for start, stop in pairwise(_EDGES)]
    header("Track", *ranges)

    def show(name: str, own: Sequence[float]) -> None:
        pairs = zip(own, own[len(ranges) :], strict=False)
        row(name, *(f"{ours:.0f} ({usual:.0f})" for ours, usual in pairs))

    found = []
    for track in names or TRACKS:
        found.append(corrections(track))
        show(track, found[-1])
    show("Mean", list(map(fmean, zip(*found, strict=True))))


def _seconds(*arguments: str | Path) -> float:
    """Of CPU time, for a command on a new state."""
    with TemporaryDirectory() as folder:
        before = sum(getrusage(RUSAGE_CHILDREN)[:2])
        command = [*COMMAND, *arguments, "--state", f"{folder}/state"]
        subprocess.run(command, check=True, capture_output=True)
        return float(sum(getrusage(RUSAGE_CHILDREN)[:2]) - before)


def times(_: Sequence[str]) -> None:
    path, blocks = DATA / "glossed" / "ddo" / "train.txt.gz", _blocks("ddo", "train")
    brown, whole = _seconds("learn", source("eng")), _seconds("teach", path)
    with TemporaryDirectory() as folder:
        tenth = Path(folder, "tenth.txt")
        tenth.write_text(SCORER["written"](blocks[: len(blocks) // 10], blocks[0]), "utf-8")
        part = _seconds("teach", tenth)
    print(f"Learning Brown: {brown:.1f} s. Teaching ddo: {whole:.1f} s, {whole / brown:.1f} times.")
    print(f"A tenth of ddo: {part:.1f} s, so ten times as much takes {whole / part:.1f} times.")
    learner, sentences = Learner(), read_document(path).sentences
    learner.teach_text("ddo", sentences[:-31])
    learner.gloss(sentences[-31].unanalysed())
    teaching, glossing = [], []
    for number in range(-30, 0):
        start = process_time()
        learner.teach_text("ddo", sentences[:number])
        teaching.append(process_time() - start)
        learner.gloss(sentences[number].unanalysed())
        glossing.append(process_time() - start - teaching[-1])
    for name, own in (("A correction", teaching), ("Glossing the next sentence", glossing)):
        print(f"{name}: median {1000 * median(own):.0f} ms, at most {1000 * max(own):.0f} ms.")


if __name__ == "__main__":
    gc.set_threshold(100_000)
    {"scores": scores, "curve": curve, "time": times}[(sys.argv[1:] or ["scores"])[0]](sys.argv[2:])
