"""What the line-based formats share: numbers and indices, with errors that name the line."""

import math
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.convert import narrowed
from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.core.matrix import Matrix, require_size
from ferrers.core.values import present
from ferrers.files.cells import TEXT, meaning
from ferrers.files.options import Options


def content_lines(lines: Iterable[str], comments: str) -> Iterator[tuple[int, str]]:
    """The number and stripped text of each line that is neither empty nor a comment."""
    for number, line in enumerate(lines, 1):
        if (text := line.strip()) and text[0] not in comments:
            yield number, text


def words_of(text: str, separators: str = "") -> list[str]:
    """The words of a line; those in double quotes may hold blanks."""
    found = re.findall(rf'"([^"]*)"|([^\s{separators}]+)', text)
    return [(quoted or bare).strip() for quoted, bare in found]


def whole(word: str, line: int, what: str) -> int:
    if not word.isdecimal() or len(word) > 100:
        raise InputError(f"line {line}: {what} must be a whole number, not {shown(word)}")
    return int(word)


def index(word: str, size: int, line: int) -> int:
    """The 0-based index that a number from 1 to `size` stands for."""
    if not (word.isdecimal() and len(word) < 20 and 1 <= (number := int(word)) <= size):
        raise InputError(f"line {line}: {shown(word)} is not a number from 1 to {size}")
    return number - 1


def value(word: str, line: int) -> float:
    """A number, or NaN for a missing value."""
    try:
        number = float(word)
    except ValueError:
        # Fortran writes the exponent of a double with D.
        word = re.sub(r"^([-+]?[0-9.]+)[dD]([-+]?[0-9]+)$", r"\1e\2", word)
        kind, number = meaning(word)
        number = math.inf if kind == TEXT else number
    if math.isinf(number):
        raise InputError(f"line {line}: {shown(word)} is not a finite number")
    return number


def require_words(words: Sequence[str], least: int, line: int, form: str) -> None:
    if len(words) < least:
        raise InputError(f"line {line}: expected {form}")


class Entries:
    """The listed cells of a matrix or the links of a network, refused at once if too many.

    `undirected` and `backward` hold the places in the list of the links without a direction, and
    of the arcs from a column to a row.
    """

    two_mode: bool | None = None  # Whether rows and columns are two sets; None if not stated.
    weights_optional = False  # Whether a link is a 1 whatever it weighs, short of a threshold.
    mentioned: list[int] | None = None  # The rows of an edge list, in the order of the file.

    def __init__(self, rows: int, columns: int) -> None:
        require_size(rows, columns)
        self.shape = rows, columns
        self.rows, self.columns, self.numbers = array("q"), array("q"), array("d")
        self.undirected, self.backward = array("q"), array("q")
        self.labels: tuple[Sequence[str] | None, Sequence[str] | None] = (None, None)

    @classmethod
    def of_network(cls, size: int, first_mode: int = 0) -> "Entries":
        """For vertices 1 to `size`. With two modes, the first are the rows, the rest columns."""
        entries = cls(first_mode or size, size - first_mode)
        entries.two_mode = first_mode > 0
        entries.name([str(vertex + 1) for vertex in range(size)])
        return entries

    def name(self, vertices: list[str]) -> None:
        self.labels = vertices[: self.shape[0]], vertices[-self.shape[1] :]

    def add(self, row: int, column: int, number: float = 1.0, undirected: bool = False) -> None:
        if undirected:
            self.undirected.append(len(self.rows))
        self.rows.append(row)
        self.columns.append(column)
        self.numbers.append(number)

    def link(self, source: int, target: int, number: float, undirected: bool) -> None:
        """Add a link between two vertices of a network, which are of different modes if any."""
        if self.two_mode and source > target:
            self.backward.append(len(self.rows))
            source, target = target, source
        self.add(source, target - self.shape[0] * bool(self.two_mode), number, undirected)

    def extend(self, rows: Ints, columns: Ints, numbers: Floats) -> None:
        for held, more in ((self.rows, rows), (self.columns, columns), (self.numbers, numbers)):
            held.frombytes(np.asarray(more, held.typecode).tobytes())

    def weights(self, threshold: float | None, notes: list[str]) -> Floats:
        """Each link's weight, or with a threshold, 1. A link that does not count has 0."""
        numbers = np.asarray(self.numbers)
        if threshold is not None:
            notes.append(f"edges with a weight above {threshold:g} made 1")
            return (numbers > threshold).astype(np.float64)
        return np.where(abs(numbers) > 0, numbers, 1) if self.weights_optional else numbers

    def matrix(self, threshold: float | None, notes: list[str]) -> Matrix:
        """A cell that is listed twice is 1 if either entry is."""
        rows, columns, numbers = map(np.asarray, (self.rows, self.columns, self.numbers))
        if self.weights_optional:
            numbers, threshold = self.weights(threshold, notes) != 0, None
        cells = rows * self.shape[1] + columns
        if self.undirected and not self.two_mode:
            both = np.asarray(self.undirected)
            cells = np.concatenate([cells, columns[both] * self.shape[1] + rows[both]])
            numbers = np.concatenate([numbers, numbers[both]])
        values, missing = np.zeros(self.shape, bool), None
        if threshold is not None and threshold < 0:
            values[:] = True  # The cells that are not listed hold 0, which is above the threshold.
            values.flat[cells] = False
        values.flat[cells[present(numbers, threshold, notes)]] = True
        if (unknown := np.isnan(numbers)).any():
            missing = np.zeros(self.shape, bool)
            missing.flat[cells[unknown]] = True
            missing.flat[cells[~unknown]] = False
        return Matrix(values, *self.labels, missing)


def matrix_from(found: Matrix | Entries, options: Options, notes: list[str]) -> Matrix:
    """The matrix of what a table's reader found. In a list, `rows` picks among the matrix's."""
    if isinstance(found, Matrix):
        return found
    return narrowed(found.matrix(options.threshold, notes), (options.rows, None))
