"""The study's tidy tables, and its report for the terminal."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Sequence
from math import isinf
from pathlib import Path

from learner.corpus.formats.chat_header import format_age
from learner.evaluation.curve_file import as_text
from learner.study.errors import Error
from learner.study.irregulars import Tolerance
from learner.study.order import Interval, Morpheme, Order

_TOLERANCE = ("lemmas", "exceptions", "threshold", "productive")
ACQUISITION = (
    *("child", "speaker", "affix", "gloss", "age", "months", "tokens", "low", "high"),
    *("words", "words_low", "words_high", "months_low", "months_high", "stems", "brown_rank"),
    *(*_TOLERANCE, "productive_age", "examples"),
)
CURVES = (
    *("child", "speaker", "affix", "gloss", "age", "months", "tokens", "words"),
    *("stems", "low", "high", *_TOLERANCE),
)
ERRORS = (
    *("child", "speaker", "age", "months", "form", "target", "lemma", "gloss", "utterance"),
    *("lemma_count", "target_count", "transcript"),
)

Row = list[object]


def write_table(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([columns, *rows])


def acquisition_rows(orders: Iterable[Order]) -> Iterator[Row]:
    for order in orders:
        for each in order.morphemes:
            tokens, words, samples = map(each.times, ("tokens", "words", "sample"))
            ages = [order.months_after(end) for end in each.interval("tokens") or ()]
            yield [
                *_names(order, each),
                *_age(order.months(samples[0])),
                *(tokens[0], *_ends(each.interval("tokens"))),
                *(words[0], *_ends(each.interval("words"))),
                *([_number(age, 2) for age in ages] or ["", ""]),
                *(each.course.stems[-1], each.brown_rank or ""),
                *_tolerance(each.tolerance[-1] if each.tolerance else None),
                _productive_since(order, each),
                as_text(", ".join(each.examples)),
            ]


def curve_rows(orders: Iterable[Order]) -> Iterator[Row]:
    for order in orders:
        for each in order.morphemes:
            for sample, point in enumerate(order.curve.points):
                yield [
                    *(*_names(order, each), *_age(point.months), point.tokens, point.words),
                    *(each.course.stems[sample], *_ends(each.stem_interval(sample))),
                    *_tolerance(each.tolerance[sample] if each.tolerance else None),
                ]


def error_row(child: str, speaker: str, error: Error, counts: Sequence[object] = ("", "")) -> Row:
    texts = error.form, error.target, error.lemma, error.gloss, error.utterance
    age, name = error.transcript.age, error.transcript.name
    return [as_text(child), speaker, *_age(age), *map(as_text, texts), *counts, as_text(name)]


def report(order: Order, *, is_alone: bool) -> Iterator[str]:
    whose = "" if is_alone else f"{order.child or 'The child'}, {order.speaker}: "
    criterion = order.curve.criterion
    yield (
        f"{whose}{'Affixes' if is_alone else 'affixes'} in order of acquisition (found on "
        f"{criterion} stem{'s' * (criterion != 1)} or more from then on):"
    )
    rows = [
        (
            "affix",
            "age",
            "words",
            "stems",
            "tokens",
            "95% interval",
            "gloss",
            "tolerance",
            "examples",
        )
    ]
    for each in order.morphemes:
        ends, last = each.interval("tokens"), each.tolerance[-1] if each.tolerance else None
        rows.append(
            (
                *(each.course.affix, age_in_report(order, each), f"{each.times('words')[0]:,}"),
                *(f"{each.course.stems[-1]:,}", f"{each.times('tokens')[0]:,}"),
                " to ".join("never" if isinf(end) else f"{end:,}" for end in ends or ()),
                each.gloss,
                f"{last.exceptions} {'≤' if last.is_productive else '>'} {last.threshold:.1f}"
                if last
                else "",
                ", ".join(each.examples),
            )
        )
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    for row in zip(*columns, strict=True):
        cells = (
            (cell.rjust if column[0] in ("words", "stems", "tokens") else cell.ljust)(
                max(map(len, column))
            )
            for cell, column in zip(row, columns, strict=True)
        )
        yield "  ".join(cells).rstrip()
    if not columns:
        yield "none yet"
    if correlation := order.brown_correlation():
        rho, morphemes, ends = correlation
        spread = " (95% interval {:.2f} to {:.2f})".format(*ends) if ends else ""
        yield f"Rank correlation with Brown's order, {morphemes} morphemes: {rho:.2f}{spread}"


def age_in_report(order: Order, morpheme: Morpheme) -> str:
    sample = morpheme.times("sample")[0]
    return "end" if sample >= len(order.curve.points) else _age(order.months(sample))[0] or "?"


def _names(order: Order, each: Morpheme) -> Row:
    """An affix keeps its hyphen, by which programs look it up. It holds letters and no formula."""
    return [as_text(order.child), as_text(order.speaker), each.course.affix, as_text(each.gloss)]


def _age(months: float | None) -> tuple[str, str]:
    return "" if months is None else format_age(months), _number(months, 2)


def _ends(ends: Interval | None) -> Row:
    return [_number(end, 0) for end in ends or (None, None)]


def _number(value: float | None, digits: int) -> str:
    return "" if value is None else "Inf" if isinf(value) else f"{value:.{digits}f}"


def _tolerance(counted: Tolerance | None) -> Row:
    if counted is None:
        return [""] * len(_TOLERANCE)
    return [*counted, f"{counted.threshold:.2f}", str(counted.is_productive).upper()]


def _productive_since(order: Order, morpheme: Morpheme) -> str:
    """The age from which on the exceptions stay within the threshold."""
    sample = len(morpheme.tolerance)
    while sample and (counted := morpheme.tolerance[sample - 1]) and counted.is_productive:
        sample -= 1
    return _age(order.months(sample))[0] if sample < len(morpheme.tolerance) else ""
