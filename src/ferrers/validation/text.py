"""A report as plain text."""

from collections.abc import Iterator

from ferrers.validation import tables
from ferrers.validation.counterexamples import Counterexample
from ferrers.validation.results import Results
from ferrers.validation.tables import Table
from ferrers.validation.tallies import Standing

_FEW_HEURISTICS = 3
_MOST_CELLS = 1600


def as_text(report: Results) -> str:
    few = len(report.heuristics) <= _FEW_HEURISTICS
    shown = [tables.overall(report)]
    if len(report.heuristics[0].groups) > 1:
        shown.append(tables.breakdown(report) if few else tables.brief_breakdown(report))
    shown.append(tables.comparisons(report.comparisons if few else tables.against_first(report)))
    shown.append(tables.invalid_answers(report))
    sections = [tables.heading(report), *(_aligned(table) for table in shown if table.rows)]
    failures = ("\n".join(failure_lines(standing, few)) for standing in tables.ranked(report))
    sections.append(("\n\n" if few else "\n").join(filter(None, failures)))
    return "\n\n".join(filter(None, sections))


def failure_lines(standing: Standing, drawn: bool = True) -> Iterator[str]:
    """A heuristic's examples, as blocks if `drawn` and else with a slash between rows."""
    for caption, example in tables.examples(standing):
        yield _one_line(f"{standing.name}, {caption}")
        if example.question.matrix.values.size > _MOST_CELLS:
            yield "  (too large to show; see the JSON form)"
        else:
            yield from (f"  {row}" for row in (_rows(example) if drawn else [_inline(example)]))
    if standing.hunt_tries is not None and not standing.hunted:
        yield _one_line(f"{standing.name}, hunted: no miss in {standing.hunt_tries} tries")


def _rows(example: Counterexample) -> list[str]:
    if example.weights is None:
        return example.matrix
    pairs = zip(example.matrix, example.weights, strict=True)
    return [f"{row}   weights {' '.join(map(str, weights))}" for row, weights in pairs]


def _inline(example: Counterexample) -> str:
    return "/".join(example.matrix) + ("" if example.weights is None else " (weighted)")


def _aligned(table: Table) -> str:
    rows = [[_one_line(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = "<" * table.labels + ">" * (len(widths) - table.labels)
    forms = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return "\n".join([table.title, *("  ".join(map(format, row, forms)).rstrip() for row in rows)])


def _one_line(text: str) -> str:
    """Names and reasons come from the user's code, and must not drive the terminal."""
    return text if text.isprintable() else repr(text)[1:-1]
