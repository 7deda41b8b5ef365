"""`show`: the grammar for people."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from learner.arrays import State
from learner.cli.common import add_state, open_state, print_json
from learner.cli.show_affixes import affix_lines, process_lines
from learner.cli.show_glosses import gloss_lines, slip_lines
from learner.cli.show_structure import structure_lines
from learner.cli.signature_table import most_robust, signature_table
from learner.grammar.ends import ENDS
from learner.sketch.inventory import Inventory
from learner.sketch.structure import structure
from learner.state.exports import overview, totals_and_signatures

_SIGNATURES_SHOWN = 20


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser)
    parser.add_argument(
        "--json",
        action="store_true",
        help="Print everything as one JSON object, with no list shortened.",
    )


def run(arguments: Namespace) -> None:
    learner = open_state(arguments.state)
    if arguments.json:
        print_json(overview(learner))
        return
    model, inventory, figures = (
        learner.model,
        Inventory(learner.model),
        totals_and_signatures(learner),
    )
    figures |= structure(model, figures["signatures"])
    by_end = [model.store.stems(end).table for end in ENDS]
    print(
        *_totals(figures),
        *gloss_lines(model.annotations),
        *affix_lines(inventory),
        *process_lines(inventory),
        "",
        *signature_table(model.store, most_robust(by_end, _SIGNATURES_SHOWN)),
        *structure_lines(figures),
        *slip_lines(model.annotations),
        sep="\n",
    )


def _totals(figures: State) -> Iterator[str]:
    language = f", language {figures['language']}" if figures["language"] else ""
    yield f"Profile     {figures['profile']}{language}"
    yield f"Input       {figures['utterances']:,} utterances, {figures['tokens']:,} tokens"
    yield (
        f"Words       {figures['words']:,}: {figures['long_term']:,} long-term, "
        f"{figures['short_term']:,} short-term; {figures['forgotten_words']:,} forgotten"
    )
    suffixes, prefixes = len(figures["signatures"]), len(figures["prefix_signatures"])
    yield f"Signatures  {suffixes:,} of suffixes, {prefixes:,} of prefixes"
    yield f"Description {figures['description_length']:,.0f} bits"
