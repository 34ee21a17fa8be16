"""A result as text for people: what `print(result)` and the commands show."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ferrers.core.arrays import Mask, ranks
from ferrers.core.changes import Changes
from ferrers.core.drawing import draw_matrix
from ferrers.core.pieces import piece_breaks, pieces_of
from ferrers.core.solution import Part
from ferrers.core.summary import PLAIN_COSTS, Summary, problem_words
from ferrers.core.text import listing, paragraph, rough_time, table

_MAX_NAMED_ROWS, _MAX_PIECES, _MAX_PARTS = 40, 12, 100


def describe(
    summary: Summary, changes: Changes, details: Mapping[str, Any], curve: Sequence[Summary]
) -> str:
    """The figures, the drawing, the parts by name, and what the result leaves open."""
    solution = changes.solution
    pieces = pieces_of(changes.question.problem, solution)
    picture = draw_matrix(
        changes.question.matrix,
        solution.row_order,
        solution.column_order,
        solution.fitted,
        ignored=changes.ignored,
        ties=changes.ties,
        breaks=piece_breaks([piece.columns for piece in pieces], solution.column_order),
    )
    sections = [
        _curve(curve),
        table(_figures(summary, changes, details)),
        _code_lengths(summary, details),
        picture,
        table(_parts(changes)),
        *_certain_flips(changes),
        _pieces(changes, pieces),
        "\n".join(map(paragraph, _advice(summary, changes))),
    ]
    return "\n\n".join(filter(None, sections))


def _figures(
    summary: Summary, changes: Changes, details: Mapping[str, Any]
) -> Iterator[tuple[str, object]]:
    yield "problem", problem_words(summary.problem, summary.k)
    if summary.cost_model != PLAIN_COSTS:
        yield "cost model", summary.cost_model
    yield "cost", f"{summary.cost} ({summary.added} added, {summary.deleted} deleted)"
    yield "lower bound", summary.lower_bound
    proved = summary.status == "optimal"
    yield "status", "optimal (proved)" if proved else "feasible (a cheaper one may exist)"
    if isinstance(needed := details.get("seconds_needed"), int | float) and 0 < needed < math.inf:
        yield "a proof needs", f"{rough_time(needed)} more (a rough estimate)"
    if (bound := details.get("order_bound")) is not None:
        best = "no fit is cheaper (proved)" if bound == summary.cost else f"lower bound {bound}"
        yield "your orders", best
    if changes.ties:
        counts = f"{summary.always} cells flip in every optimum, {summary.sometimes} in some"
        yield "ties", f"{counts}, {summary.undecided} are undecided"
    yield "method", f"{summary.method}, {summary.seconds:.2f} s"
    if summary.interrupted:
        yield "stopped", "interrupted by Ctrl-C; this is the best result so far"


def _curve(curve: Sequence[Summary]) -> str:
    rows = [(point.k, point.cost, point.lower_bound, point.status) for point in curve]
    return table([("k", "cost", "lower bound", "status"), *rows]) if rows else ""


def _code_lengths(summary: Summary, details: Mapping[str, Any]) -> str:
    lines = [
        f"k = {entry['k']}: {entry['bits']:.1f} bits, cost {entry['cost']}"
        + (" (chosen)" if entry["k"] == summary.k else "")
        for entry in details.get("code_lengths", ())
    ]
    if "uniform_bits" in details:
        lines.insert(0, f"no pattern: {details['uniform_bits']:.1f} bits")
    return "\n".join(lines)


def _parts(changes: Changes) -> Iterator[tuple[str, str]]:
    matrix, solution = changes.question.matrix, changes.solution
    rows, columns = matrix.row_labels, matrix.column_labels
    row_at, column_at = ranks(solution.row_order), ranks(solution.column_order)
    for number, tile in enumerate(solution.tiles[:_MAX_PARTS], 1):
        down = listing(rows, sorted(tile.rows, key=row_at.__getitem__))
        across = listing(columns, sorted(tile.columns, key=column_at.__getitem__))
        yield f"tile {number}:", f"{down}  x  {across}"
    if len(solution.tiles) > _MAX_PARTS:
        yield "", f"and {len(solution.tiles) - _MAX_PARTS:,} more tiles"
    for number, block in enumerate(solution.blocks, 1):
        yield f"block {number}:", listing(columns, block.columns)
    for number, factor in enumerate(solution.factors, 1):
        yield f"factor {number}:", "each step's attributes, then the objects that end there"
        places = np.array(factor.places)
        for place, step in enumerate(factor.chain, 1):
            ending = listing(rows, np.flatnonzero(places == place).tolist())
            yield f"  {place}.", f"{listing(columns, step)}  |  {ending}"


def _certain_flips(changes: Changes) -> Iterator[str]:
    if changes.ties is None:
        return
    matrix, always = changes.question.matrix, changes.ties.always
    kinds: dict[str, Mask] = {
        "Added": changes.added,
        "Deleted": changes.deleted,
        "Filled in": matrix.missing,
    }
    for word, cells in kinds.items():
        certain = always & cells
        lines = np.flatnonzero(certain.any(1)).tolist()
        rows = [
            (
                f"  {matrix.row_labels[i]}:",
                listing(matrix.column_labels, np.flatnonzero(certain[i])),
            )
            for i in lines[:_MAX_NAMED_ROWS]
        ]
        if len(lines) > _MAX_NAMED_ROWS:
            rows.append(("", f"and in {len(lines) - _MAX_NAMED_ROWS:,} more rows"))
        if rows:
            yield f"{word} in every optimum:\n{table(rows)}"


def _pieces(changes: Changes, pieces: Sequence[Part]) -> str:
    if len(pieces) < 2:
        return ""
    warning = paragraph(
        f"The fit falls into {len(pieces)} pieces that share no row or column. It fixes neither "
        "their order nor the direction of each."
    )
    if changes.solution.tiles or len(pieces) > _MAX_PIECES:
        return warning
    labels = changes.question.matrix.column_labels
    rows = [(f"piece {n}:", listing(labels, piece.columns)) for n, piece in enumerate(pieces, 1)]
    return f"{warning}\n{table(rows)}"


def _advice(summary: Summary, changes: Changes) -> Iterator[str]:
    problem, chosen = changes.question.problem, summary.method != "score"
    if problem.family == "c1p" and chosen:
        yield f"{problem.name} orders the columns; the rows only follow. --transpose swaps them."
    seriation = problem.family in ("c1p", "sc1p", "banded")
    if seriation and chosen and summary.deleted and summary.cost_model == PLAIN_COSTS:
        yield "If ones are surer than zeros, as finds are, use --one-weight 4 or --flips add."
    if not problem.ordered:
        yield "The tiles respect no order, so a tile's lines need not stand together."
    if changes.ties is None and changes.flipped.any():
        option = "; --ties shows which are certain" if chosen else ""
        yield f"Other flips may be as cheap{option}."
