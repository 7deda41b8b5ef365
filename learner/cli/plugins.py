"""`plugins`: every installed generator and voter, and whether the settings use it."""

from argparse import ArgumentParser, Namespace

from learner import registry
from learner.cli.common import add_settings, add_state, chosen_settings, open_state


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser, required=False)
    add_settings(parser)


def run(arguments: Namespace) -> None:
    stored = open_state(arguments.state).settings if arguments.state else None
    panel = registry.Panel(chosen_settings(arguments, stored))
    in_use = {("generators", name): "on" for name in panel.generators}
    in_use |= {("voters", weighted.name): f"{weighted.weight:g}" for weighted in panel.voters}
    rows = [("Kind", "Name", "Weight", "Origin")] + [
        (kind[:-1], name, in_use.get((kind, name), "off"), entry.origin)
        for kind in registry.KINDS
        for name, entry in registry.entries(kind).items()
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
