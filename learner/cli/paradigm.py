"""`paradigm`: one word's forms, those that are attested and those that are only predicted."""

from argparse import ArgumentParser, Namespace

from learner.cli.analyze import checked_words
from learner.cli.common import add_state, open_state, print_json
from learner.forms.answers import Form

_PREDICTED = "°"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("word", metavar="WORD", help="A lemma, or any of its forms.")
    add(
        "features",
        nargs="?",
        default="",
        metavar="FEATURES",
        help="Show only the cells that have these features, such as PST.",
    )
    add_state(parser)
    add("--json", action="store_true", help="Print the paradigm as one JSON object.")


def run(arguments: Namespace) -> None:
    learner = open_state(arguments.state)
    paradigm = learner.paradigm(*checked_words([arguments.word, arguments.features]))
    if arguments.json:
        print_json(paradigm.to_json())
        return
    rows = [("Cell", "Form", "Evidence"), *map(_row, paradigm.forms)]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    print(f"Paradigm of {paradigm.lemma}\n")
    for cell, form, evidence in rows:
        print(f"{cell:{widths[0]}}  {form:{widths[1]}}  {evidence}")
    if paradigm.gaps:
        gaps = ", ".join(paradigm.gaps)
        print(f"\nNo regular form with {gaps}, though the word is common: it may be irregular.")
    if any(form.status == "predicted" for form in paradigm.forms):
        print(f"\n{_PREDICTED} marks a form that is not attested: check it with a speaker.")


def _row(form: Form) -> tuple[str, str, str]:
    if form.status == "predicted":
        return form.features, _PREDICTED + form.word, f"predicted, {form.probability:.0%}"
    evidence = ["taught"] * form.taught + [f"attested {form.count:,}×"] * bool(form.count)
    return form.features, form.word, ", ".join(evidence)
