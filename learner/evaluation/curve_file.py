"""Writes a learning curve as a table or as a plot."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING

from learner.corpus.formats.chat_header import format_age
from learner.errors import SettingsError
from learner.evaluation.curve import Point

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BEFORE_RULES = (
    *("age", "months", "utterances", "tokens", "words", "affixes"),
    *("precision", "recall", "f1", "online_score", "transcript"),
)
COLUMNS = (*_BEFORE_RULES, "rules", "rule_precision", "rule_recall")

PLOT_SUFFIXES = (".png", ".svg")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
# Told apart by line style too, for print and for colour-blind readers.
_SCORE_LINES = (
    ("precision", "precision", "#0072b2", "--"),
    ("recall", "recall", "#d55e00", ":"),
    ("f1", "F1", "#222222", "-"),
)
_RULE_LINES = (
    ("rule_precision", "precision", "#0072b2", "--"),
    ("rule_recall", "recall", "#d55e00", ":"),
)


def check_output(option: str, path: Path, suffixes: Sequence[str]) -> None:
    """At once, so that a long run cannot end with nowhere to write."""
    if path.suffix.lower() not in suffixes:
        endings = " or ".join(filter(None, (", ".join(suffixes[:-1]), suffixes[-1])))
        raise SettingsError(f"{option} {path}: the name must end in {endings}")
    if not path.parent.is_dir():
        raise SettingsError(f"{option} {path}: there is no folder {path.parent}")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise SettingsError(f"{option} {path} cannot be written")


def as_text(cell: str) -> str:
    """A spreadsheet would take a cell that starts so for a formula."""
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell


class CurveFile:
    def __init__(self, path: Path) -> None:
        check_output("--curve", path, (".csv", *PLOT_SUFFIXES))
        self._path = path
        self.is_plot = path.suffix.lower() in PLOT_SUFFIXES
        self._earlier_rows: list[dict[str, object]] = []

    def keep_rows_up_to(self, utterances: int) -> None:
        """A resumed run carries on the table of the run before it."""
        if utterances and not self.is_plot and self._path.is_file():
            lines = self._path.read_text("utf-8", "replace").splitlines(keepends=True)
            header, *rows = list(csv.reader(lines)) or [[]]
            if tuple(header[: len(_BEFORE_RULES)]) == _BEFORE_RULES:
                column = COLUMNS.index("utterances")
                self._earlier_rows = [
                    dict(zip(header, row, strict=True))
                    for row in rows
                    if len(row) == len(header)
                    and row[column].isdecimal()
                    and int(row[column]) <= utterances
                ]

    def write(self, points: Sequence[Point]) -> None:
        if self.is_plot:
            _plot(points, self._path)
            return
        rows = self._earlier_rows + [
            {**dict(zip(COLUMNS, _row(point), strict=True)), "child": as_text(point.child)}
            | dict(point.probed)
            for point in points
        ]
        columns = dict.fromkeys([*COLUMNS, *(column for row in rows for column in row)])
        table = io.StringIO()
        writer = csv.DictWriter(table, list(columns), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        self._path.write_text(table.getvalue(), "utf-8", "backslashreplace")


def _row(point: Point) -> list[object]:
    name = point.transcript
    return [
        "" if point.months is None else format_age(point.months),
        _rounded(point.months, 2),
        *(point.utterances, point.tokens, point.words, point.affixes),
        *(_rounded(score, 2) for score in (point.precision, point.recall, point.f1)),
        _rounded(point.online_score, 4),
        # A spreadsheet would run such a name as a formula.
        f"./{name}" if name.startswith(_FORMULA_STARTS) else name,
        *(_rounded(point.rules, 0), _rounded(point.rule_precision, 2)),
        _rounded(point.rule_recall, 2),
    ]


def _rounded(value: float | None, digits: int) -> str:
    return "" if value is None else f"{value:.{digits}f}"


def _plot(points: Sequence[Point], path: Path) -> None:
    from matplotlib.figure import Figure

    by_age = all(point.months is not None for point in points)
    children: dict[str, list[Point]] = {}
    for point in points:
        children.setdefault(point.child, []).append(point)
    panels = [
        ("Word types", [("words", "", "#222222", "-")]),
        ("Affixes in use", [("affixes", "", "#222222", "-")]),
    ]
    if any(point.f1 is not None for point in points):
        panels.append(("Rules among the gold words", [("rules", "", "#222222", "-")]))
        panels[:0] = [
            ("Boundary scores over the words so far (%)", list(_SCORE_LINES)),
            ("Rule scores over the words so far (%)", list(_RULE_LINES)),
            (
                "Online score (penalty per token; lower is better)",
                [("online_score", "", "#222222", "-")],
            ),
        ]
    figure = Figure(figsize=(10, 1.6 * len(panels) + 0.4), layout="constrained")
    grid = figure.subplots(len(panels) // 2, 2, squeeze=False)
    for axes, (title, lines) in zip(grid.flat, panels, strict=True):
        for (key, label, colour, style), (number, (child, own)) in product(
            lines, enumerate(children.items())
        ):
            positions = [(point.months or 0.0) if by_age else point.tokens for point in own]
            values = [getattr(point, key) for point in own]
            marker, label = "." if len(own) <= 100 else "", "" if number else label
            axes.plot(positions, values, label=label, color=colour, linestyle=style, marker=marker)
            if len(children) > 1 and key == lines[-1][0] and values[-1] is not None:
                axes.text(positions[-1], values[-1], f" {child}", size=7, parse_math=False)
        axes.set_title(title, loc="left", fontsize=11)
        axes.set_xlabel("Age of the child (months)" if by_age else "Tokens heard")
        axes.set_ylim(0, 100 if len(lines) > 1 else 1.1 * axes.get_ylim()[1])
        axes.grid(color="#e5e5e5")
        axes.spines[["top", "right"]].set_visible(False)
        if len(lines) > 1:
            axes.legend(frameon=False, loc="lower right")
    save_figure(figure, path)


def save_figure(figure: Figure, path: Path) -> None:
    import matplotlib

    image_format = path.suffix[1:].lower()
    # Without a date and with fixed ids, the same curve gives the same file.
    with matplotlib.rc_context({"svg.hashsalt": "curve", "svg.fonttype": "none"}):
        metadata = {"Date": None} if image_format == "svg" else {}
        figure.savefig(path, format=image_format, dpi=110, metadata=metadata)
