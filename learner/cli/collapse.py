"""`collapse`: the experiment of Hu et al. (2005) on a stored grammar."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from learner.arrays import State
from learner.cli.common import add_state, open_state, print_json, warn
from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.tasks.collapse.experiment import experiment
from learner.tasks.neighbours import has_context

_LINES = {
    "signatures": "Signatures",
    "stem_pointers": "DL(σ)",
    "affix_pointers": "DL(F)",
    "tag_pointers": "DL(P)",
    "spelling": "Spelling",
    "morphology": "DL(M)",
    "data": "DL(D)",
    "total": "Total",
}


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser)
    parser.add_argument("--json", action="store_true", help="Print the rows as a JSON list.")
    parser.add_argument(
        "--prefixes", action="store_true", help="Merge signatures of prefixes instead of suffixes."
    )


def run(arguments: Namespace) -> None:
    model = open_state(arguments.state).model
    if not has_context(model):
        warn("the state holds no running text, so no signatures can be found similar")
    rows = list(experiment(model, PREFIXES if arguments.prefixes else SUFFIXES))
    if arguments.json:
        print_json(rows)
    else:
        print(*tables(rows, tagged=bool(model.store.tags)), sep="\n")


def tables(rows: list[State], *, tagged: bool) -> Iterator[str]:
    equation = "equation 3, with tags" if tagged else "equation 1"
    yield f"Table 1. Collapse by context: description length in bits, by {equation}"
    yield from _table([row for row in rows if not row["random"]])
    yield "\nTable 2. As many collapses at random: the mean of seeded draws"
    yield from _table([row for row in rows if row["random"] or not row["iteration"]])


def _table(columns: list[State]) -> Iterator[str]:
    lines = {
        "θ": [str(column["theta"] or "baseline") for column in columns],
        "Round": [str(column["iteration"]) for column in columns],
        **{name: [f"{column[key]:,.0f}" for column in columns] for key, name in _LINES.items()},
        "Change": [f"{column['total'] - columns[0]['total']:+,.0f}" for column in columns],
    }
    width = 2 + max(len(cell) for cells in lines.values() for cell in cells)
    for name, cells in lines.items():
        yield f"{name:10}" + "".join(cell.rjust(width) for cell in cells)
