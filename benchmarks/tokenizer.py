"""The exported tokenizer beside SentencePiece's BPE and Unigram, on words that none has seen.

A track's gold words are taken out of its input, and all three are made from the rest.
"""

import argparse
import io
import math
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

import sentencepiece
import tokenizers

from benchmarks.tracks import gold, header, row, run, word_counts
from learner import load
from learner.evaluation.measures import boundary_score
from learner.grammar.hypothesis import Cuts

_MOST_TOKENS = 2_000_000

# From a word to the length of each of its tokens, less any space.
Lengths = Callable[[str], list[int]]


def write_counts(counts: Mapping[str, int], path: Path) -> None:
    path.write_text("".join(f"{word}\t{count}\n" for word, count in counts.items()), "utf-8")


def ours(state: Path, *options: str) -> Lengths:
    tokenizer = tokenizers.Tokenizer.from_str(
        run("export", "--state", state, "--format", "tokenizer", *options)
    )
    compiled = tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer
    # Only a tokenizer of a given size gives the first word its space.
    space = "" if options else " "

    def lengths(word: str) -> list[int]:
        tokens = [compiled.id_to_token(int(n)) for n in compiled.encode(space + word).ids]
        # A byte counts for a letter unless it continues one.
        return [
            int(not "<0x80>" <= token < "<0xC0>") if token[:3] == "<0x" else len(token.strip())
            for token in tokens
        ]

    return lengths


def theirs(counts: Mapping[str, int], path: Path, kind: str, size: int) -> Lengths:
    """Unigram's memory grows with the sum of the counts, so they are scaled down."""
    scale = min(1, _MOST_TOKENS / sum(counts.values()))
    write_counts({word: math.ceil(count * scale) for word, count in counts.items()}, path)
    sentencepiece.SentencePieceTrainer.train(
        input=str(path),
        input_format="tsv",
        model_writer=(model := io.BytesIO()),
        vocab_size=size,
        model_type=kind,
        minloglevel=2,
        num_threads=1,
    )
    processor = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    return lambda word: [len(piece.strip("▁")) for piece in processor.encode(word, out_type=str)]


def measures(
    lengths: Lengths, answers: Mapping[str, Sequence[Cuts]], own: Mapping[str, Cuts]
) -> tuple[float, str, float]:
    found = {word: lengths(word) for word in answers}
    cuts = {w: tuple(sorted({*accumulate(each)} - {0, len(w)})) for w, each in found.items()}
    tokens = sum(map(len, found.values())) / len(found)
    agreement = 100 * sum(cuts[word] == own[word] for word in cuts) / len(cuts)
    return boundary_score(answers, cuts).f1, f"{tokens:.2f}", agreement


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tracks", nargs="*", default=["fin", "tur"])
    parser.add_argument("--size", type=int, default=8000)
    arguments = parser.parse_args()
    header("Track", "Tokenizer", "Boundary F1", "Tokens a word", "% as `segment` cuts them")
    for track in arguments.tracks:
        answers = gold(track)
        with TemporaryDirectory() as folder:
            counts, state = Path(folder, "counts.tsv"), Path(folder, "state")
            rest = {word: n for word, n in word_counts(track).items() if word not in answers}
            write_counts(rest, counts)
            run("learn", counts, "--format", "counts", "--state", state)
            own = dict(zip(answers, load(state).boundaries(list(answers)), strict=True))
            for name, lengths in {
                "BPE": theirs(rest, counts, "bpe", arguments.size),
                "Unigram": theirs(rest, counts, "unigram", arguments.size),
                f"`--vocab-size {arguments.size}`": ours(state, f"--vocab-size={arguments.size}"),
                "every morph": ours(state),
            }.items():
                row(track, name, *measures(lengths, answers, own))


if __name__ == "__main__":
    main()
