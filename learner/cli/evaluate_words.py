"""`evaluate` for a learner of unspaced input, against utterances with their spaces."""

from argparse import Namespace

from learner.cli.common import print_json, warn
from learner.engine import Learner
from learner.errors import InputError, SettingsError
from learner.evaluation.word_scores import evaluate_words, holds_utterances, read_spaced


def is_asked(arguments: Namespace, learner: Learner) -> bool:
    if arguments.kind or not learner.settings.unspaced:
        return bool(arguments.kind == "words")
    # A pipe can be read only once.
    return not arguments.gold.is_file() or holds_utterances(arguments.gold, arguments.encoding)


def run(arguments: Namespace, learner: Learner) -> None:
    if not learner.settings.unspaced:
        raise SettingsError("--kind words is for a state that was learned with --unspaced")
    gold = list(read_spaced(arguments.gold, learner.settings.spelling, arguments.encoding))
    if not any(len(words) > 1 for words in gold):
        raise InputError(f"{arguments.gold} has no line with a space between two words")
    result = evaluate_words(learner, gold, arguments.errors)
    if result["taught"]:
        warn(f"{result['taught']:,} of the gold utterances were taught, which flatters the scores")
    if arguments.json:
        print_json(result)
        return
    print(f"{result['utterances']:,} gold utterances\n\n{'':16}Precision  Recall      F1")
    for title in ("Word tokens", "Word boundaries", "Word lexicon"):
        scores = result[title.lower().replace(" ", "_")]
        print("{:16}{:9.1f}{:8.1f}{:8.1f}".format(title, *scores.values()))
    if result["errors"]:
        print("\nWorst errors: count, learned, gold")
    for error in result["errors"]:
        print(f"{error['count']:8,}  {' '.join(error['learned']):24}  {' '.join(error['gold'])}")
