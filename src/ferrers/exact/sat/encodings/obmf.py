"""The four OBMF problems: a Boolean product of two factor matrices whose rows are runs."""

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.core.instance import Instance
from ferrers.core.solution import Part, Solution, union_of_tiles
from ferrers.exact.sat.encodings.chains import NO_PAIRS, Pairs
from ferrers.exact.sat.encodings.cliques import large_clique
from ferrers.exact.sat.encodings.runs import order_of, runs, runs_size
from ferrers.exact.sat.formula import FALSE, TRUE, Formula, Literals, Names, Values

# The search for pins is quadratic in the number of cells that it considers.
_PIN_CANDIDATES = 600


def encode(formula: Formula, instance: Instance) -> Names:
    gain, k = instance.gain, instance.k
    rows, columns, pinned = pinned_tiles(formula, instance)
    # The tiles that are not pinned can trade places, so they are numbered by where they start.
    later = np.array((np.arange(pinned + 1, k), np.arange(pinned, k - 1)))
    names = {"tile_rows": rows, "tile_columns": columns}
    if instance.problem.symmetric:
        sides = np.vstack((rows, columns))
        folded = np.triu(gain) + np.tril(gain, -1).T
        product(formula, sides, np.vstack((columns, rows)), folded, instance.hard)
        # A tile can also trade places with its mirror image.
        mirrored = np.array((np.arange(k + pinned, 2 * k), np.arange(pinned, k)))
        order = _contiguous(formula, instance, sides, gain, np.hstack((later, mirrored)))
        return names | {"row_chain": order, "column_chain": order}
    product(formula, rows, columns, gain, instance.hard)
    return names | {
        "row_chain": _contiguous(formula, instance, rows, gain.T, NO_PAIRS),
        "column_chain": _contiguous(formula, instance, columns, gain, later),
    }


def product(formula: Formula, rows: Literals, columns: Literals, gain: Ints, hard: int) -> None:
    """Charge for each one that no tile covers, and for each zero that some tile covers."""
    i, j = np.nonzero(gain < 0)
    formula.add(-rows[:, i], -columns[:, j], formula.cells(gain[i, j], hard, i * gain.shape[1] + j))
    i, j = np.nonzero(gain > 0)
    covers = formula.fresh_where((rows[:, i] != FALSE) & (columns[:, j] != FALSE))
    formula.implies(covers, rows[:, i])
    formula.implies(covers, columns[:, j])
    formula.add_rows(np.vstack((-formula.cells(gain[i, j], hard, i * gain.shape[1] + j), covers)).T)


def pinned_tiles(formula: Formula, instance: Instance) -> tuple[Literals, Literals, int]:
    """The rows and the columns of each tile, and how many of the tiles are pinned to a cell."""
    barred = instance.gain <= -instance.hard
    i, j = pins(instance)
    if len(i) > instance.k:
        formula.add(FALSE)
        i, j = i[: instance.k], j[: instance.k]

    def side(inside: Ints, outside: Mask) -> Literals:
        known = np.zeros((instance.k, outside.shape[1]), np.int32)
        known[: len(inside)][outside] = FALSE
        known[np.arange(len(inside)), inside] = TRUE
        return formula.fresh_where(known == 0, known)

    return side(i, barred.T[j]), side(j, barred[i]), len(i)


def pins(instance: Instance) -> tuple[Ints, Ints]:
    """Cells that must be covered, no two of which fit in one tile without a barred cell."""
    barred = instance.gain <= -instance.hard
    i, j = np.nonzero(instance.gain >= instance.hard)
    hemmed_in = np.argsort(-barred.sum(1)[i] * barred.sum(0)[j], kind="stable")[:_PIN_CANDIDATES]
    i, j = i[hemmed_in], j[hemmed_in]
    corners = barred[i[:, None], j]
    conflicts = corners | corners.T
    if instance.problem.symmetric:
        conflicts &= barred[i[:, None], i] | barred[j[:, None], j]
    elif instance.fixed and not instance.problem.cyclic:
        conflicts = _barred_between(barred, i, j)
    clique = large_clique(conflicts, instance.k + 1)
    return i[clique], j[clique]


def _barred_between(barred: Mask, i: Ints, j: Ints) -> Mask:
    """For each two of the cells, whether the rectangle that they span holds a barred cell."""
    sums = np.pad(barred.cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    top, bottom = np.minimum.outer(i, i), np.maximum.outer(i, i) + 1
    left, right = np.minimum.outer(j, j), np.maximum.outer(j, j) + 1
    inside: Ints = sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
    return inside > 0


def _contiguous(
    formula: Formula, instance: Instance, sets: Literals, gain: Ints, later: Pairs
) -> Literals:
    """Make the sets contiguous. Any two sets are so in some order, and need no chain."""
    if len(sets) <= 2 and not instance.fixed:
        formula.implies(sets[later[0], 0], sets[later[1], 0])
        return sets[:0]
    cyclic = instance.problem.cyclic
    return runs(formula, sets, gain, fixed=instance.fixed, cyclic=cyclic, later=later)


def decode(instance: Instance, values: Values) -> Solution:
    rows, columns = values["tile_rows"], values["tile_columns"]
    tiles = [
        Part.of(np.flatnonzero(r), np.flatnonzero(c)) for r, c in zip(rows, columns, strict=True)
    ]
    if instance.problem.symmetric:
        rows = columns = np.vstack((rows, columns))
    return Solution.of(
        union_of_tiles(tiles, instance.shape, instance.problem.symmetric),
        _order(rows, values["row_chain"]),
        _order(columns, values["column_chain"]),
        tiles=tiles,
    )


def _order(sets: Mask, prefixes: Mask) -> Ints:
    """The order of a chain; without one: the first set alone, both, the second alone, neither."""
    if len(prefixes):
        return order_of(prefixes)
    return np.lexsort((sets[0] == sets[-1], ~sets[0]))


def clause_count(instance: Instance) -> int:
    rows, columns = instance.shape
    cells, sets, sides = rows * columns, instance.k, [rows, columns]
    if instance.problem.symmetric:
        cells, sets, sides = rows * (rows + 1) // 2, 2 * instance.k, [rows]
    orders = sum(runs_size(sets, side, instance.fixed, instance.problem.cyclic) for side in sides)
    ones = min(int(np.count_nonzero(instance.gain > 0)), cells)
    return sets * cells + (sets + 1) * ones + orders + 1
