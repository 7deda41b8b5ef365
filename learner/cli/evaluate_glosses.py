"""`evaluate` with an interlinear file as its gold."""

from argparse import Namespace

from learner.arrays import State
from learner.cli.common import print_json, warn
from learner.cli.interlinear import tell_how_read
from learner.cli.lessons import counted
from learner.engine import Learner
from learner.errors import InputError
from learner.evaluation.glosses import evaluate_glosses
from learner.interlinear.document import Document

_ROWS = {"taught_words": "  Taught words", "new_words": "  New words", "look_up": "Look-up alone"}


def run(learner: Learner, document: Document, arguments: Namespace) -> None:
    tell_how_read(document)
    result = evaluate_glosses(learner, document.sentences, arguments.errors)
    if not result["words"]:
        raise InputError(f"{document.name} has no word that a person has analysed")
    if result["taught_sentences"] > result["sentences"] / 4:
        warn(
            f"{result['taught_sentences']:,} of these {result['sentences']:,} sentences were "
            "taught, so the scores are higher than on new text; keep a text back to measure that"
        )
    (print_json if arguments.json else _print_table)(result)


def _print_table(result: State) -> None:
    print(
        f"{counted(result['words'], 'analysed word')} in {counted(result['sentences'], 'sentence')}"
    )
    print(f"\n{'Per cent right':16}{'Words':>8}{'Glosses':>9}{'Morphemes':>11}")
    for title, row in (("All words", result), *((_ROWS[key], result[key]) for key in _ROWS)):
        print(f"{title:16}{row['words']:8,}{_cell(row['glosses']):>9}{_cell(row['morphemes']):>11}")
    if result["parts_of_speech"] is not None:
        print(f"\nParts of speech: {result['parts_of_speech']:.1f} per cent right")
    print(f"\n{'Probability':16}{'Words':>8}{'Right':>9}")
    for row in result["calibration"]:
        print(f"{row['from']:.1f} to {row['to']:<9.1f}{row['words']:8,}{_cell(row['right']):>9}")
    if result["errors"]:
        print("\nCommonest errors: count, word, guess, gold")
    for error in result["errors"]:
        print(f"{error['count']:8,}  {error['word']:16}  {error['guess']:32}  {error['gold']}")


def _cell(share: float | None) -> str:
    return "–" if share is None else f"{share:.1f}"
