"""The cells of a text table or a worksheet, before it is known which of them are labels."""

import copy
from array import array
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Mask
from ferrers.core.errors import InputError
from ferrers.core.matrix import MAX_CELLS, MAX_SIDE, require_size
from ferrers.files._coder import Coder
from ferrers.files.cells import BLANK, TEXT, counted, meaning

Codes: TypeAlias = NDArray[np.intc]
Selection: TypeAlias = slice | list[int] | NDArray[Any]

_MARGIN = 64  # Rows and columns allowed past the size limit, for titles and labels.
_CHECKED_EVERY = 256  # Short rows are held against the limit only this often.


class _Vocabulary(dict[Any, int]):
    def __missing__(self, token: Any) -> int:
        code = self[token] = len(self)
        return code


class GridBuilder:
    """Collects rows of tokens as codes, so that each distinct token is interpreted only once."""

    def __init__(self) -> None:
        self.vocabulary = _Vocabulary({"": 0})
        self.coder = Coder(self.vocabulary)
        self.codes = array("i")
        self.lengths = array("i")
        self.lines = array("i")

    def add(
        self, line: int, tokens: Iterable[Any], rest: str | None = None, separator: str = "\n"
    ) -> None:
        """Add a row: `tokens`, then the pieces of `rest` between its ASCII separators."""
        before = len(self.codes)
        self.codes.extend(map(self.vocabulary.__getitem__, tokens))
        if rest is not None:
            self.codes.frombytes(self.coder.split(rest.encode(errors="replace"), ord(separator)))
        self.lines.append(line)
        self.lengths.append(length := len(self.codes) - before)
        if length > _CHECKED_EVERY or not len(self.lines) % _CHECKED_EVERY:
            _require_room(len(self.lines), length)

    def finish(self, clean: Callable[[Any], tuple[str, bool]], separator: str | None) -> "Grid":
        """The grid. `clean` gives a token's text, and whether the file marks it as text.

        `separator` is None for a worksheet, whose rows have no length of their own.
        """
        lengths, lines = np.array(self.lengths), np.array(self.lines)
        if not lengths.any():
            raise InputError("there is no table: the input is empty")
        flat, width = np.frombuffer(self.codes, np.intc), int(lengths.max())
        if separator is not None and len(lengths) * width > 8 * len(flat) + 2**20:
            raise ragged(lengths, lines)
        if len(lengths) * width > 2 * MAX_CELLS:
            require_size(len(lengths), width)
        if len(flat) == len(lengths) * width:
            codes = flat.reshape(-1, width)
        else:
            codes = np.zeros((len(lengths), width), np.intc)
            codes[np.arange(width) < lengths[:, None]] = flat
        if separator is None:
            lengths[:] = width
        return Grid(codes, lines, lengths, map(clean, self.vocabulary), separator)


class Grid:
    """A padded table of `codes` into `words`, and what each word means.

    `lines` and `places` give each row's line and each column's number in the file, from 1.
    `lengths` counts the cells that each row had before padding.
    """

    def __init__(
        self,
        codes: Codes,
        lines: NDArray[Any],
        lengths: NDArray[Any],
        words: Iterable[tuple[str, bool]],
        separator: str | None,
    ) -> None:
        self.codes, self.lines, self.lengths, self.separator = codes, lines, lengths, separator
        self.places = np.arange(1, codes.shape[1] + 1)
        self.words: list[str] = []
        quoted, kinds, numbers = array("b"), array("b"), array("d")
        for word, is_quoted in words:
            kind, number = meaning(word)
            self.words.append(word)
            quoted.append(is_quoted)
            kinds.append(TEXT if is_quoted and kind == BLANK else kind)
            numbers.append(number)
        self.quoted: Mask = np.array(quoted, bool)
        self.kinds = np.array(kinds)
        self.numbers = np.array(numbers)
        self.written: Mask = self.kinds != BLANK

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.lines), len(self.places)

    def rows(self, selection: Selection) -> "Grid":
        part = copy.copy(self)
        part.codes, part.lines = self.codes[selection], self.lines[selection]
        part.lengths = self.lengths[selection]
        return part

    def columns(self, selection: Selection) -> "Grid":
        part = copy.copy(self)
        part.codes, part.places = self.codes[:, selection], self.places[selection]
        return part

    def without_blank_lines(self) -> "Grid":
        """The rows and columns that hold anything."""
        filled = self.written[self.codes]
        rows, columns = np.asarray(filled.any(1)), np.asarray(filled.any(0))
        if not rows.any():
            raise InputError("there is no table: every cell is blank")
        part = self if rows.all() else self.rows(rows)
        return part if columns.all() else part.columns(columns)

    def used(self, codes: Codes) -> Mask:
        """For each word, whether it occurs among `codes`."""
        used = np.zeros(len(self.words), bool)
        used[codes] = True
        return used

    def texts(self, codes: Codes) -> list[str]:
        return [self.words[code] for code in codes.tolist()]

    def where(self, row: int, column: int) -> str:
        line = "row" if self.separator is None else "line"
        return f"{line} {self.lines[row]}, column {self.places[column]}"


def ragged(lengths: NDArray[Any], lines: NDArray[Any]) -> InputError:
    """The error for rows of unequal length, which names the first that differs from most."""
    usual = int(np.bincount(lengths)[lengths].argmax())
    odd = int((lengths != lengths[usual]).argmax())
    return InputError(
        f"ragged rows: line {lines[odd]} has {counted(int(lengths[odd]), 'cell')}, "
        f"but line {lines[usual]} has {lengths[usual]}"
    )


def _require_room(rows: int, columns: int) -> None:
    if (rows - _MARGIN) * max(columns - _MARGIN, 0) > MAX_CELLS or max(
        rows, columns
    ) > MAX_SIDE + _MARGIN:
        require_size(rows, columns)
