"""Boundary F1 of Morfessor, Linguistica and SentencePiece, on the words that we read."""

import io
import random
import sys
from collections.abc import Callable
from itertools import accumulate
from typing import Any

from benchmarks.tracks import LANGUAGES, gold, header, score_row, tokens, word_counts
from learner.evaluation.measures import boundary_score
from learner.grammar.hypothesis import cut_word

Segmenter = Callable[[str], list[str]]


def train_morfessor(track: str, online: bool = False) -> Any:
    """Morfessor Baseline on word types, as its manual advises for finding morphs."""
    import morfessor

    morfessor.utils.show_progress_bar = False
    random.seed(0)
    model = morfessor.BaselineModel()
    if online:
        model.train_online(((1, word) for word, _ in tokens(track)), count_modifier=lambda _: 1)
    else:
        model.load_data((1, word) for word in word_counts(track))
        model.train_batch()
    return model


def morfessor_batch(track: str) -> Segmenter:
    model = train_morfessor(track)
    return lambda word: list(model.viterbi_segment(word)[0])


def morfessor_online(track: str) -> Segmenter:
    model = train_morfessor(track, online=True)
    return lambda word: list(model.viterbi_segment(word)[0])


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
    "Morfessor 2, online": morfessor_online,
}


def f1(track: str, segment: Segmenter) -> float:
    truth = gold(track)
    guesses = {word: tuple(accumulate(map(len, segment(word))))[:-1] for word in truth}
    return boundary_score(truth, guesses).f1


def print_rows(titles: list[str]) -> None:
    for title in titles:
        score_row(title, (f1(track, PEERS[title](track)) for track in LANGUAGES))


if __name__ == "__main__":
    header("Boundary F1", *LANGUAGES, "mean")
    print_rows([title for title in PEERS if title.lower().startswith(tuple(sys.argv[1:]) or "")])
