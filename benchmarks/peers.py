"""Boundary F1 of Morfessor, Linguistica and SentencePiece, on the words that we read."""

import io
import pickle
import random
import sys
from collections.abc import Callable, Mapping
from itertools import accumulate
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.tracks import KEPT, TRACKS, gold, table, word_counts
from learner.evaluation.measures import boundary_score
from learner.grammar.hypothesis import Cuts, cut_word

Segmenter = Callable[[str], list[str]]


def train_morfessor(track: str) -> Any:
    """Morfessor Baseline on word types, as its manual advises for finding morphs."""
    import morfessor

    morfessor.utils.show_progress_bar = False
    random.seed(0)
    model = morfessor.BaselineModel()
    model.load_data((1, word) for word in word_counts(track))
    model.train_batch()
    return model


def trained_morfessor(track: str) -> Any:
    """A fresh copy of the batch model, which is trained once and kept."""
    path = KEPT / f"morfessor-{track}.pickle"
    if not path.exists():
        KEPT.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(train_morfessor(track)))
    return pickle.loads(path.read_bytes())


def morfessor_batch(track: str) -> Segmenter:
    model = trained_morfessor(track)
    return lambda word: list(model.viterbi_segment(word)[0])


def taught_morfessor(track: str, lessons: Mapping[str, Cuts]) -> Segmenter:
    """Semi-supervised: the trained model takes the annotations, and one more epoch."""
    import morfessor

    morfessor.utils.show_progress_bar = False
    random.seed(0)
    model = trained_morfessor(track)
    model.set_annotations({word: [cut_word(word, cuts)] for word, cuts in lessons.items()})
    model.train_batch(max_epochs=1)
    return lambda word: list(model.viterbi_segment(word)[0])


def taught_crf(track: str, lessons: Mapping[str, Cuts]) -> Segmenter:
    """Labels each letter by its place in a morph, from up to four letters on each side."""
    import pycrfsuite

    def windows(word: str) -> list[list[str]]:
        text = f"<{word}>"
        return [
            ["bias"]
            + [f"before={text[max(at - n, 0) : at]}" for n in range(1, 5)]
            + [f"after={text[at : at + n]}" for n in range(1, 5)]
            for at in range(1, len(word) + 1)
        ]

    trainer, tagger = pycrfsuite.Trainer(verbose=False), pycrfsuite.Tagger()
    trainer.set_params({"c2": 0.1})
    for word, cuts in lessons.items():
        places = ("S" if len(m) == 1 else f"B{'M' * (len(m) - 2)}E" for m in cut_word(word, cuts))
        trainer.append(windows(word), list("".join(places)))
    with TemporaryDirectory() as folder:
        trainer.train(f"{folder}/model")
        tagger.open(f"{folder}/model")

    def segment(word: str) -> list[str]:
        places = tagger.tag(windows(word))
        return list(cut_word(word, [at for at in range(1, len(word)) if places[at] in "BS"]))

    return segment


def linguistica(track: str) -> Segmenter:
    """A cut after each stem that it finds, which scores higher than its signatures alone."""
    import linguistica as lxa

    words_of = lxa.from_wordlist(list(word_counts(track))).stems_to_words()
    return lambda word: list(
        cut_word(word, [cut for cut in range(1, len(word)) if word in words_of.get(word[:cut], ())])
    )


def sentencepiece(track: str) -> Segmenter:
    """The unigram model on word types, with up to 8,000 pieces and one for every three words."""
    import sentencepiece as spm

    words, model = list(word_counts(track)), io.BytesIO()
    spm.SentencePieceTrainer.train(
        sentence_iterator=iter(words),
        model_writer=model,
        vocab_size=min(8000, len(words) // 3),
        character_coverage=1.0,
        normalization_rule_name="identity",
        minloglevel=2,
    )
    pieces = spm.SentencePieceProcessor(model_proto=model.getvalue())
    return lambda word: [m for p in pieces.encode(word, out_type=str) if (m := p.lstrip("▁"))]


PEERS = {
    "SentencePiece unigram": sentencepiece,
    "Linguistica 5": linguistica,
    "Morfessor 2, batch": morfessor_batch,
}


def f1(truth: Mapping[str, list[Cuts]], segment: Segmenter) -> float:
    guesses = {word: tuple(accumulate(map(len, segment(word))))[:-1] for word in truth}
    return boundary_score(truth, guesses).f1


if __name__ == "__main__":
    titles = [title for title in PEERS if title.lower().startswith(tuple(sys.argv[1:]) or "")]
    table(titles, {t: [f1(gold(t), PEERS[title](t)) for title in titles] for t in TRACKS})
