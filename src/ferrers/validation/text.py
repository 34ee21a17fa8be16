"""A report as plain text."""

from collections.abc import Iterator
from itertools import zip_longest

from ferrers.core.text import printable
from ferrers.validation import drawing, tables
from ferrers.validation.counterexamples import Counterexample
from ferrers.validation.results import Results
from ferrers.validation.tables import Table
from ferrers.validation.tallies import Standing

_FEW_HEURISTICS = 3
_MOST_CELLS = 1600


def as_text(report: Results) -> str:
    few = len(report.heuristics) <= _FEW_HEURISTICS
    shown = [tables.overall(report)]
    if len(report.longest.groups) > 1:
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
        yield printable(f"{standing.name}, {caption}")
        if example.question.matrix.values.size > _MOST_CELLS:
            yield "  (too large to show; see the JSON form)"
        else:
            lines = [*_rows(example), *_side_by_side(example)] if drawn else [_inline(example)]
            yield from (f"  {line}".rstrip() for line in lines)
    if standing.hunt_tries is not None and not standing.hunted:
        yield printable(f"{standing.name}, hunted: no miss in {standing.hunt_tries} tries")


def _rows(example: Counterexample) -> list[str]:
    if example.weights is None:
        return example.matrix
    pairs = zip(example.matrix, example.weights, strict=True)
    return [f"{row}   weights {' '.join(map(str, weights))}" for row, weights in pairs]


def _side_by_side(example: Counterexample) -> Iterator[str]:
    if blocks := [_numbered(panel) for panel in drawing.panels(example)]:
        widths = [max(map(len, block)) for block in blocks]
        yield ""
        for lines in zip_longest(*blocks, fillvalue=""):
            yield "    ".join(map(str.ljust, lines, widths))
        yield f"(lines keep their numbers; {drawing.KEY})"


def _numbered(panel: drawing.Panel) -> list[str]:
    solution = panel.solution
    rows, columns = solution.row_order, solution.column_order
    side, width = len(str(max(rows))), len(str(max(columns)))
    lines = [
        f"{label:>{side}} | {' '.join(f'{cell:>{width}}' for cell in cells)}"
        for label, cells in (("", columns), *zip(rows, panel.rows, strict=True))
    ]
    parts = [f"block of columns {list(block.columns)}" for block in solution.blocks]
    parts += [f"tile {list(tile.rows)} x {list(tile.columns)}" for tile in solution.tiles]
    return [panel.title, lines[0], f"{'-' * side}-+".ljust(len(lines[0]), "-"), *lines[1:], *parts]


def _inline(example: Counterexample) -> str:
    matrix = "/".join(example.matrix) + ("" if example.weights is None else " (weighted)")
    answers = (f"{panel.title}: {'/'.join(panel.rows)}" for panel in drawing.panels(example))
    return "; ".join([matrix, *answers])


def _aligned(table: Table) -> str:
    rows = [[printable(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = "<" * table.labels + ">" * (len(widths) - table.labels)
    forms = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return "\n".join([table.title, *("  ".join(map(format, row, forms)).rstrip() for row in rows)])
