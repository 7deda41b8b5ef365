"""What each plugin adds. Arguments, if any, name the plugins to try.

A voter of the default profile is taken out and the rest are fitted again, on half of the gold
words, to be scored on the other half. Any other plugin is added to it, and scored on peter.
"""

import sys

from benchmarks.accuracy import learned
from benchmarks.generalisation import f1s, other_words
from benchmarks.tracks import LANGUAGES, header, row, score_row
from learner import registry
from learner.configuration import configure

ADDED_WEIGHT = 0.05


def wanted(name: str) -> bool:
    return name in sys.argv[1:] or len(sys.argv) == 1


def refitted(overrides: dict[str, object]) -> list[float]:
    return f1s(other_words(configure(overrides=overrides), folds=2, tested=1))


def main() -> None:
    default, paper = configure(), configure("paper")
    header("Boundary F1 on held-out words", *LANGUAGES, "mean")
    score_row("Every default voter", refitted({}))
    for seat in registry.Panel(default).voters:
        if wanted(seat.name):
            score_row(f"Without `{seat.name}`", refitted({f"voters.{seat.name}.enabled": False}))

    header("F1 on peter", "Added to `default`", "Taken from `paper`")
    row("No change", learned("peter")["f1"], learned("peter", "--profile", "paper")["f1"])
    for kind in registry.KINDS:
        for name in registry.entries(kind):
            if wanted(name) and name not in getattr(default, kind):
                on = f"weight={ADDED_WEIGHT}" if kind == "voters" else "enabled=true"
                off = ("--profile", "paper", "--set", f"{kind}.{name}.enabled=false")
                taken = learned("peter", *off)["f1"] if name in getattr(paper, kind) else ""
                row(f"`{name}`", learned("peter", "--set", f"{kind}.{name}.{on}")["f1"], taken)


if __name__ == "__main__":
    main()
