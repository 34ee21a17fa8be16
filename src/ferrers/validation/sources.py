"""Where a campaign's cases come from. Each source makes them one at a time."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from pathlib import Path
from typing import Any

import numpy as np

from ferrers.core.arguments import whole_number
from ferrers.core.errors import InputError, unknown_name
from ferrers.core.instance import Question
from ferrers.core.problems import problem_named
from ferrers.files.reading import naming, read
from ferrers.generators.families import FAMILIES
from ferrers.generators.making import chance, generate
from ferrers.validation.cases import Case, Model

# Instance i of the campaign with seed s is generated from the seed s * SEED_STRIDE + i.
SEED_STRIDE = 10**9

_MOST_SIZES = 8
_MATRIX_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".xlsx", ".npy", ".cxt", ".ctx", ".cex", ".mtx", ".mm"),
    *(".fimi", ".net", ".gml", ".graphml", ".col", ".dl", ".edges", ".edgelist", ".el"),
    *(".rda", ".rdata", ".rds", ".cat", ".g6"),
)
_PROSE = ("readme", "license", "licence", "sources", ".")


@dataclass(frozen=True)
class Source:
    """`variety` is how many of the first cases it takes to meet every size and noise level."""

    title: str
    count: int
    cases: Callable[[], Iterator[Case]]
    variety: int


class Planter:
    """Generated cases, which go round every pair of a shape and a noise level."""

    def __init__(
        self,
        model: Model,
        family: str,
        shapes: Sequence[tuple[int, int]],
        noises: Sequence[float],
        seed: int,
        max_weight: int | None,
        options: Mapping[str, Any],
    ) -> None:
        if family not in FAMILIES:
            raise unknown_name("family", family, FAMILIES)
        self._problem, self._family = problem_named(model.problem), FAMILIES[family]
        self._model, self._seed = model, seed
        self._max_weight = None if max_weight is None else whole_number("max_weight", max_weight, 1)
        levels = dict.fromkeys(chance("noise", noise) for noise in noises)
        self._cells = list(product(dict.fromkeys(shapes), levels))
        self._options = {
            "k": model.k if self._family.k else None,
            "symmetric": self._problem.symmetric and "symmetric" in self._family.options,
            "shuffle": "rows" if self._problem.keeps_columns else True,
            **options,
        }
        for index in range(0, len(self._cells), len(levels)):
            self.case(index)  # So that a size that cannot work is refused before any solve.

    def source(self, count: int) -> Source:
        title = f"generated {self._family.name}"
        return Source(title, count, lambda: map(self.case, range(count)), len(self._cells))

    def case(self, index: int) -> Case:
        (rows, columns), noise = self._cells[index % len(self._cells)]
        seed, name = self._seed * SEED_STRIDE + index, self._family.name
        made = generate(name, rows=rows, columns=columns, noise=noise, seed=seed, **self._options)
        weights = None
        if self._max_weight:
            most = min(self._max_weight, 2**62)
            weights = np.random.default_rng([seed, 1]).integers(1, most + 1, (rows, columns))
            if self._problem.symmetric:
                weights = np.triu(weights) + np.triu(weights, 1).T
        # The order of a side counts only where both the family and the problem depend on it.
        ordered = not {self._problem.family, name} & {"knested", "k-nested", "ordinal2"}
        by_rows = ordered and self._problem.family != "c1p"
        by_columns = ordered and not self._problem.keeps_columns
        return Case(
            f"{name} {rows}x{columns} noise {noise:g} seed {seed}",
            self._model.question(made.matrix, weights),
            f"{rows}x{columns}",
            noise,
            (made.row_order if by_rows else None, made.column_order if by_columns else None),
            weights,
        )


def folder_source(model: Model, folder: str | os.PathLike[str], count: int | None) -> Source:
    """The matrix files in a folder, each with NAME.weights.csv if that lies beside it."""
    from ferrers.files.weights import read_weights

    try:
        paths = sorted(path for path in Path(folder).iterdir() if holds_matrix(path))[:count]
    except OSError as error:
        raise InputError(f"cannot read the folder {folder}: {error.strerror}") from None
    if not paths:
        raise InputError(f"there is no matrix file in {folder} ({' '.join(_MATRIX_SUFFIXES)})")

    def load(path: Path) -> Case:
        matrix, beside = read(path), path.with_suffix(".weights.csv")
        weights = read_weights(str(beside), matrix) if beside.exists() else None
        with naming(str(path)):
            return Case(path.name, model.question(matrix, weights))

    return given_source(f"folder {os.fspath(folder)}", paths, load)


def matrix_source(model: Model, matrices: Any, count: int | None) -> Source:
    """Matrices in a list, or in a dict by name."""
    if not isinstance(matrices, Iterable) or isinstance(matrices, str):
        raise InputError(f"matrices must be a list or dict, not {type(matrices).__name__}")
    named = matrices.items() if isinstance(matrices, Mapping) else enumerate(matrices)
    entries = list(islice(named, count))
    if not entries:
        raise InputError("matrices is empty")

    def load(entry: tuple[object, Any]) -> Case:
        name = f"matrix {entry[0]}"
        with naming(name):
            return Case(name, model.question(entry[1]))

    return given_source("given matrices", entries, load)


def reduction_source(
    problem: str, name: str, sizes: Sequence[int], count: int, seed: int
) -> Source:
    """A reduction's yes- and no-cases, which bring their own k and cost model."""
    from ferrers.generators.reduced import SOURCE_SIZE, reduced_cases

    sizes = sizes or [SOURCE_SIZE]

    def cases() -> Iterator[Case]:
        for place, size in enumerate(sizes[:count]):
            share = len(range(place, count, len(sizes)))
            for index, made in enumerate(reduced_cases(name, share, size, seed)):
                assert made.threshold is not None
                question = Question.of(
                    made.matrix, problem, made.k, made.weights, flips=made.allowed_flips
                )
                title = f"{name} size {size} seed {seed} case {index}"
                yield Case.decided(title, question, str(size), made.threshold, made.answer)

    for size in sizes:  # So that a size that cannot work is refused before any solve.
        if (made := next(reduced_cases(name, 1, size, seed)).problem) != problem:
            raise InputError(f"{name} makes {made} cases, not {problem}")
    return Source(f"reduction {name}", count, cases, count - count // len(sizes) + 1)


def holds_matrix(path: Path) -> bool:
    name = path.name.lower()
    other = name.startswith(_PROSE) or name.endswith(".weights.csv")
    return name.endswith(_MATRIX_SUFFIXES) and not other and path.is_file()


def given_source(title: str, entries: Sequence[Any], load: Callable[[Any], Case]) -> Source:
    """Check every entry once. If they have many shapes, they are grouped by their cells."""
    shapes = [load(entry).question.matrix.shape for entry in entries]
    few = len(set(shapes)) <= _MOST_SIZES
    sizes = [f"{m}x{n}" if few else f"under {10 ** len(str(m * n))} cells" for m, n in shapes]

    def cases() -> Iterator[Case]:
        return (replace(load(e), size=size) for e, size in zip(entries, sizes, strict=True))

    return Source(title, len(entries), cases, 1 + max(map(sizes.index, set(sizes))))
