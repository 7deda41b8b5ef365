"""Draws the order of acquisition with its intervals, above each morpheme's curve."""

from __future__ import annotations

from collections.abc import Sequence
from math import isinf
from pathlib import Path
from typing import TYPE_CHECKING

from learner.evaluation.curve_file import save_figure
from learner.study.order import Morpheme, Order

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MORPHEMES, _COLUMNS = 12, 4
# Told apart by marker and line too, for print and for colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222")
_MARKERS, _LINES = "osD^v", ("-", "--", ":")


def draw(path: Path, orders: Sequence[Order]) -> None:
    from matplotlib.figure import Figure

    labels = _chosen(orders)
    rows = -(-len(labels) // _COLUMNS)
    height = 1.3 + len(labels) * (0.16 + 0.07 * min(len(orders), 6))
    figure = Figure(figsize=(10, height + 1.8 * rows), layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=[height, 1.8 * rows or 0.01])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    times = above.subplots()
    panels = {name: below.add_subplot(rows, _COLUMNS, n + 1) for n, name in enumerate(labels)}
    by_age = all(p.months is not None for order in orders for p in order.curve.points)
    for number, order in enumerate(orders):
        colour, marker = _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
        name = ", ".join(filter(None, (order.child, order.speaker))).replace("$", r"\$")
        times.plot([], [], color=colour, marker=marker, linestyle=_LINES[number % 3], label=name)
        shift = 0.6 * ((number + 0.5) / len(orders) - 0.5)
        for each in order.morphemes:
            if (affix := each.course.affix) in labels:
                _time(times, list(labels).index(affix) + shift, order, each, colour, marker)
                _curve(panels[affix], order, each, by_age, colour, _LINES[number % 3])
    has_intervals = any(each.others for order in orders for each in order.morphemes)
    title = (
        f"Tokens until {orders[0].curve.criterion} stems" + ", with 95% intervals" * has_intervals
    )
    times.set_title(title, loc="left", fontsize=11)
    times.set_yticks(range(len(labels)), list(labels.values()))
    times.set(xscale="log" if labels else "linear", ylim=(max(len(labels), 1) - 0.5, -0.5))
    times.xaxis.set_major_formatter("{x:,.0f}")
    times.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize=9)
    for name, axes in panels.items():
        axes.set_title(labels[name], loc="left", fontsize=10)
        axes.set_ylim(0)
        axes.locator_params(axis="y", integer=True)
    for axes in (times, *panels.values()):
        axes.grid(color="#e5e5e5")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
    below.supxlabel("Age of the child (months)" if by_age else "Tokens", fontsize=10)
    below.supylabel("Stems", fontsize=10)
    save_figure(figure, path)


def _chosen(orders: Sequence[Order]) -> dict[str, str]:
    """Brown's morphemes and then those with most stems, in the first learner's order."""
    found = [each for order in orders for each in order.morphemes]
    ranked = sorted(found, key=lambda each: (not each.brown_rank, -each.course.stems[-1]))
    names = list(dict.fromkeys(each.course.affix for each in ranked))[:_MOST_MORPHEMES]
    return {
        name: (name if "(" in name or not gloss else f"{name} ({gloss})").replace("$", r"\$")
        for name, gloss in ((each.course.affix, each.gloss) for each in found)
        if name in names
    }


def _time(axes: Axes, row: float, order: Order, each: Morpheme, colour: str, marker: str) -> None:
    axes.plot(each.times("tokens")[0], row, color=colour, marker=marker, markersize=5)
    if ends := each.interval("tokens"):
        # An arrow at the end of the input says that some runs never got there.
        last = order.curve.points[-1].tokens
        axes.hlines(row, ends[0], last if isinf(ends[1]) else ends[1], color=colour)
        if isinf(ends[1]):
            axes.plot(last, row, color=colour, marker=">", markersize=4)


def _curve(axes: Axes, order: Order, each: Morpheme, by_age: bool, colour: str, line: str) -> None:
    points = order.curve.points
    places = [(point.months or 0.0) if by_age else point.tokens for point in points]
    marker = "." if len(points) < 5 else ""
    axes.plot(places, each.course.stems, color=colour, linestyle=line, marker=marker)
    if bands := list(filter(None, map(each.stem_interval, range(len(points))))):
        lows, highs = zip(*bands, strict=True)
        axes.fill_between(places, lows, highs, color=colour, alpha=0.2, linewidth=0)
