"""`ferrers.generate`: draw a pattern, add noise, shuffle."""

import re
from collections.abc import Mapping, Sequence
from numbers import Real

import numpy as np

from ferrers.core.arguments import whole_number
from ferrers.core.arrays import Ints, Mask, as_order, permuted, ranks
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix, require_size
from ferrers.core.problems import PROBLEMS
from ferrers.core.solution import Factor, Part, Solution
from ferrers.generators.families import FAMILIES, MatrixKind
from ferrers.generators.generated import Generated
from ferrers.generators.papers import scattered
from ferrers.generators.patterns import Recipe


def generate(
    family: str,
    *,
    rows: int | None = None,
    columns: int | None = None,
    k: int | None = None,
    noise: float = 0.0,
    add_noise: float | None = None,
    delete_noise: float | None = None,
    shuffle: bool | str = True,
    seed: int = 0,
    symmetric: bool = False,
    density: float | None = None,
    width: int | None = None,
    block_sizes: Sequence[int] | None = None,
    size: int | None = None,
    answer: bool | None = None,
) -> Generated:
    """A seeded matrix of `family`, with its planted truth.

    `family` is a problem, one of the papers' families, "uniform", or a reduction, which takes the
    `size` of its source and the `answer` wanted. One of `rows` and `columns` alone makes a square.
    `noise` is the chance that a cell flips; `add_noise` (0 to 1) and `delete_noise` (1 to 0)
    override it for one direction. For ordinal2, which can only delete ones, `noise` only adds them.
    `shuffle` is True, False or "rows". The same `seed` gives the same matrix.

    Some families take more: `k` tiles, blocks or bits; `symmetric`, to mirror the matrix; the
    `density` of uniform; the `width` of walk-band; and the `block_sizes` of k-nested.
    `ferrers.generators.FAMILIES` and docs/generators.md list the families.

    >>> made = generate("nested", rows=4, columns=5, shuffle=False)
    >>> made.to_dict()["matrix"]
    ['11111', '11100', '11100', '10000']
    """
    seed = whole_number("seed", seed, 0)
    given = {
        "rows": rows,
        "columns": columns,
        "k": k,
        "noise": noise or None,
        "add_noise": add_noise,
        "delete_noise": delete_noise,
        "symmetric": symmetric or None,
        "density": density,
        "width": width,
        "block_sizes": block_sizes,
        "size": size,
        "answer": answer,
    }
    if shuffle not in (True, False, "rows"):
        raise InputError(f"shuffle must be True, False or 'rows', not {shuffle!r}")
    if not isinstance(family, str) or family not in FAMILIES:
        from ferrers.generators.reduced import reduced_cases, require_reduction

        require_reduction(family)
        _refuse_others(family, given, ("size", "answer"))
        if answer not in (None, True, False) or shuffle == "rows":
            raise InputError("for a reduction, answer and shuffle are True or False")
        cases = reduced_cases(family, 2, size, seed, bool(shuffle))
        return next(case for case in cases if answer in (None, case.answer))
    entry = FAMILIES[family]
    common = ("rows", "columns", "noise", "add_noise", "delete_noise")
    _refuse_others(family, given, (*common, *(["k"] if entry.k else []), *entry.options))
    if block_sizes is not None:
        block_sizes = [whole_number("a block size", number, 1) for number in block_sizes]
        k = len(block_sizes) if k is None else k
        columns = sum(block_sizes) if columns is None else columns
    problem = PROBLEMS.get(
        "obmf-sym" if symmetric and entry.problem == "obmf" else entry.problem or ""
    )
    recipe = Recipe(
        np.random.default_rng(seed),
        *_shape(entry, rows, columns),
        k=(entry.k or 0) if k is None else whole_number("k", k, 1),
        symmetric=bool(symmetric or (problem and problem.symmetric)),
        density=0.5 if density is None else chance("density", density),
        width=None if width is None else whole_number("width", width, 1),
        block_sizes=block_sizes,
    )
    if recipe.symmetric and recipe.rows != recipe.columns:
        raise InputError(f"a symmetric matrix is square, not {recipe.rows} x {recipe.columns}")
    adding = chance("noise", noise)
    deleting = 0.0 if problem and problem.delete_only else adding
    adding = adding if add_noise is None else chance("add_noise", add_noise)
    deleting = deleting if delete_noise is None else chance("delete_noise", delete_noise)

    planted = entry.draw(recipe)
    moves = _moves(recipe, "rows" if shuffle and problem and problem.keeps_columns else shuffle)
    noisy = _noisy(recipe, planted.fitted, adding, deleting)
    return Generated(
        family,
        seed,
        Matrix(permuted(noisy, *moves)),
        problem.name if problem else None,
        recipe.k or None,
        _moved(planted, *moves) if entry.ordered else None,
    )


def chance(name: str, value: object) -> float:
    """`value` as a probability."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{name} must be a number from 0 to 1, not {value!r}")
    return float(value)


def shape_of(size: object) -> tuple[int, int]:
    """A size given as 8, "8x10" or (8, 10)."""
    sides = size
    if isinstance(size, str) and re.fullmatch(r"\d{1,9}([xX]\d{1,9})?", size.strip()):
        sides = [int(side) for side in size.lower().split("x")]
    sides = list(sides) if isinstance(sides, tuple | list) else [sides]
    if len(sides) not in (1, 2) or isinstance(sides[0], str):
        raise InputError(f"a size is a number or ROWSxCOLUMNS, as in 8 or 8x10, not {size!r}")
    rows, columns = (whole_number("a size", side, 1) for side in (sides[0], sides[-1]))
    require_size(rows, columns)
    return rows, columns


def _refuse_others(family: str, given: Mapping[str, object], known: Sequence[str]) -> None:
    for name, value in given.items():
        if value is not None and name not in known:
            raise InputError(f"{family} takes no {name}; it takes: {', '.join(known)}")


def _shape(family: MatrixKind, rows: int | None, columns: int | None) -> tuple[int, int]:
    if rows is None and columns is None:
        return family.shape
    height = None if rows is None else whole_number("rows", rows, 1)
    length = whole_number("columns", height if columns is None else columns, 1)
    require_size(height or length, length)
    return height or length, length


def _noisy(recipe: Recipe, clean: Mask, adding: float, deleting: float) -> Mask:
    if not adding and not deleting:
        return clean
    if adding == deleting:
        return clean ^ scattered(recipe, adding)
    return np.where(clean, ~scattered(recipe, deleting), scattered(recipe, adding))


def _moves(recipe: Recipe, shuffle: bool | str) -> tuple[Ints, Ints]:
    """For each row and each column of the output, its place in the planted matrix."""
    rows = recipe.rng.permutation(recipe.rows) if shuffle else np.arange(recipe.rows)
    if recipe.symmetric:
        return rows, rows
    keep = not shuffle or shuffle == "rows"
    return rows, np.arange(recipe.columns) if keep else recipe.rng.permutation(recipe.columns)


def _moved(planted: Solution, rows: Ints, columns: Ints) -> Solution:
    new_row, new_column = ranks(rows), ranks(columns)

    def part(old: Part) -> Part:
        return Part.of(new_row[list(old.rows)], new_column[list(old.columns)])

    def factor(old: Factor) -> Factor:
        chain = tuple(as_order(new_column[list(step)]) for step in old.chain)
        return Factor(chain, as_order(np.array(old.places)[rows]))

    return Solution.of(
        permuted(planted.fitted, rows, columns),
        new_row,
        new_column,
        tiles=map(part, planted.tiles),
        blocks=map(part, planted.blocks),
        factors=map(factor, planted.factors),
    )
