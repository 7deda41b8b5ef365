"""`evaluate`: precision, recall and F1 against gold, and the worst errors."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from learner.arrays import State
from learner.cli import evaluate_glosses, evaluate_words
from learner.cli.common import add_encoding, add_state, open_state, print_json, warn
from learner.cli.interlinear import add_interlinear_format, add_interlinear_options
from learner.cli.texts import interlinear
from learner.errors import SettingsError
from learner.evaluation.gold import Gold, read_gold
from learner.evaluation.measures import ONLINE_WINDOW
from learner.evaluation.report import evaluate

_ROWS = {"types": "Boundaries by type", "tokens": "Boundaries by token", "families": "Families"}


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser)
    parser.add_argument(
        "--gold",
        type=Path,
        required=True,
        metavar="FILE",
        help="The right answers: segmented words, lemmas, glossed text or, for a state "
        "learned with --unspaced, utterances with their spaces.",
    )
    parser.add_argument(
        "--kind",
        choices=("segments", "lemmas", "words"),
        help="Say what the gold file holds. By default, it is recognised from the content.",
    )
    parser.add_argument(
        "--errors",
        type=int,
        default=10,
        metavar="N",
        help="List this many of the worst errors (default: 10).",
    )
    parser.add_argument("--json", action="store_true", help="Print the scores as one JSON object.")
    add_interlinear_format(parser)
    add_encoding(parser)
    add_interlinear_options(parser)


def run(arguments: Namespace) -> None:
    if arguments.errors < 0:
        raise SettingsError(f"bad value {arguments.errors} for --errors: it should be 0 or more")
    learner = open_state(arguments.state)
    if not arguments.kind and (document := interlinear(arguments.gold, arguments)):
        evaluate_glosses.run(learner, document, arguments)
        return
    if evaluate_words.is_asked(arguments, learner):
        evaluate_words.run(arguments, learner)
        return
    lemmas = arguments.kind and arguments.kind == "lemmas"
    language = learner.settings.spelling
    gold = read_gold(arguments.gold, language, lemmas=lemmas, encoding=arguments.encoding)
    warn_of_unusable(arguments.gold, gold)
    result = evaluate(learner, gold, arguments.errors)
    (print_json if arguments.json else _print_table)(result)


def warn_of_unusable(path: Path, gold: Gold) -> None:
    if gold.unusable:
        count, first = len(gold.unusable), gold.unusable[0][:80]
        warn(f"{path}: {count:,} entries cannot be used, such as {first!r}")


def _print_table(result: State) -> None:
    print("{words:,} gold words ({unseen:,} unseen), {unusable:,} unusable".format_map(result))
    print(f"\n{'':20}Precision  Recall      F1")
    for key, title in _ROWS.items():
        if key in result:
            print("{:20}{:9.1f}{:8.1f}{:8.1f}".format(title, *result[key].values()))
    if "rules" in result:
        rules, whole = result["rules"], result["rules_if_whole"]
        print(f"{'Rules':20}{rules['precision']:9.1f}{rules['recall']:8.1f}")
        print(
            f"\nA rule is one of {rules['count']:,} stems with its words. Leaving every word whole "
            f"scores {whole['precision']:.0f} and {whole['recall']:.1f}.\n"
            "Ćavar et al. had people judge their rules; these are scored against the gold."
        )
    if online := result.get("online"):
        print(
            f"\nOnline score (0 is best): {online['mean']:.3f} a word, "
            f"{online['last_window']:.3f} over the last {ONLINE_WINDOW}"
        )
    if result["errors"]:
        print("\nWorst errors: count, learned, gold")
    for error in result["errors"]:
        print(f"{error['count']:8,}  {' '.join(error['learned']):24}  {' '.join(error['gold'])}")
