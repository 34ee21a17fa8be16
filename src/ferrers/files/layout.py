"""Decide whether a table's first row and first column are labels, or ask.

Words are labels. Numbers are labels when the file marks them so (a blank corner, quotes, a
heading such as "id") or when they could hardly be data (1, 2, 3, ... beside zeros and ones).
"""

import numpy as np

from ferrers.core.arrays import Floats, Mask
from ferrers.core.errors import InputError
from ferrers.core.headings import announces_labels, series_of, shown
from ferrers.files.cells import ANSWER, CROSS, NUMBER, TEXT, TRUTH
from ferrers.files.grid import Codes, Grid

_LONG_RUN = 10


class Evidence:
    """What the inner cells of a table, which are data under any reading, say about its edges."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        inner = grid.codes[min(1, grid.shape[0] - 1) :, min(1, grid.shape[1] - 1) :]
        self.used = grid.used(inner)
        numbers = grid.numbers[self.used & ~np.isnan(grid.numbers)]
        self.largest = float(numbers.max(initial=0))
        self.binary = len(numbers) > 0 and bool(((numbers == 0) | (numbers == 1)).all())
        self.has_zeros = bool((self.used & grid.written & (grid.numbers == 0)).any())
        kinds = set(grid.kinds[self.used & grid.written].tolist())
        self.words: Mask = grid.kinds == TEXT
        if not (grid.quoted & self.used).any():
            self.words |= _quoted_as_labels(grid)
        self.odd_marks = np.zeros(len(grid.words), bool)
        for kind in {CROSS, TRUTH, ANSWER} - kinds if kinds else ():
            self.odd_marks |= grid.kinds == kind

    def are_words(self, codes: Codes) -> bool:
        """Whether most of these cells cannot be values. One bad cell does not make a label line."""
        codes = codes[self.grid.written[codes]]
        words = self.words[codes]
        marks = self.grid.kinds[codes] >= CROSS
        if self.distinct(codes) and (words | self.odd_marks[codes]).any():
            words |= marks  # The x and y among names are names.
        elif words.any():
            words |= self.odd_marks[codes]
        return 2 * int(words.sum()) > len(codes)

    def distinct(self, codes: Codes) -> bool:
        return bool(self.grid.written[codes].all() and self.grid.used(codes).sum() == len(codes))

    def rising(self, codes: Codes) -> bool:
        return self.distinct(codes) and bool((np.diff(self.grid.numbers[codes]) > 0).all())

    def numbers_are_labels(self, codes: Codes, announced: bool = False) -> bool | None:
        """Whether a line of numbers labels the table; None if both readings are plausible.

        `announced` means that the corner cell is a usual heading of labels.
        """
        grid = self.grid
        values = grid.numbers[codes]
        unusual = int((((values != 0) & (values != 1)) & (grid.kinds[codes] == NUMBER)).sum())
        if announced:
            return unusual > 0 or self.distinct(codes)
        if not unusual or len(codes) < 2 or min(grid.shape) < 2:
            return False
        if self.binary:
            return self._beside_binary(codes, values, unusual)
        if not self.distinct(codes) or (values != np.floor(values)).any():
            return False
        if (np.diff(values) == 1).all() and len(codes) >= 3:
            return True if len(codes) >= 5 else None
        above = values.min() > self.largest and (len(codes) >= 5 or values.min() >= 100)
        never_zero = len(codes) >= 8 and values.min() > 0 and self.has_zeros
        shuffled_run = len(codes) >= 5 and np.ptp(values) == len(codes) - 1 and values.min() > 0
        sorted_up = len(codes) >= 5 and self.rising(codes)
        return None if above or never_zero or shuffled_run or sorted_up else False

    def _beside_binary(self, codes: Codes, values: Floats, unusual: int) -> bool | None:
        size = len(codes)
        if not self.distinct(codes):
            return None if unusual >= 4 and 4 * unusual >= 3 * size else False
        if (np.diff(values) == 1).all():
            return True if size >= 3 or values[0] >= 100 else None
        if unusual < 2:
            return False
        if (self.grid.kinds[codes] == TEXT).any():
            return True
        if (values != np.floor(values)).any() or (values[1:] <= 0).any():
            return None if size >= 5 else False
        return True if size >= 5 or (size >= 3 and values.min() >= 100) else None


def _quoted_as_labels(grid: Grid) -> Mask:
    """The words whose quotes mark them as labels.

    Data has quotes too: around a number with a comma, and around the 0 and 1 of an R factor.
    """
    if not grid.written[grid.codes[0, 0]]:
        return grid.quoted
    quoted = grid.quoted.copy()
    quoted[[code for code in np.flatnonzero(quoted) if "," in grid.words[code]]] = False
    edges = np.concatenate([grid.codes[0], grid.codes[:, 0]])
    return np.asarray(quoted & (quoted[edges] & (grid.numbers[edges] > 1)).any())


def find_layout(grid: Grid, header: bool | None, row_labels: bool | None) -> tuple[bool, bool]:
    """Whether there is a header and whether there are row labels; given answers stand."""
    if header is not None and row_labels is not None:
        return header, row_labels
    evidence = Evidence(grid)
    if header is None:
        header = _has_header(evidence, row_labels)
    if row_labels is None:
        row_labels = _has_row_labels(evidence, header)
    return header, row_labels


def _has_header(evidence: Evidence, row_labels: bool | None) -> bool:
    grid = evidence.grid
    top, side = grid.codes[0], grid.codes[:, 0]
    if grid.shape[0] == 1:
        numbered = len(top) > 3 and not grid.written[top[0]] and evidence.rising(top[1:])
        return numbered or bool((grid.kinds[top[grid.written[top]]] == TEXT).all())
    if grid.shape[1] == 1:
        return evidence.are_words(top)
    blank_corner, worded_corner = not grid.written[top[0]], evidence.are_words(top[:1])
    labelled = row_labels or (row_labels is None and evidence.are_words(side))
    names = top[1:] if labelled or blank_corner else top
    if evidence.are_words(names) and not _repeats_below(evidence):
        return True
    if blank_corner and evidence.distinct(names):
        if labelled or (evidence.rising(names) and evidence.rising(side[1:])):
            return True
        if evidence.distinct(side[1:]) and (grid.numbers[[*names, *side[1:]]] > 1).any():
            return _settled(evidence, evidence.has_zeros or evidence.binary or None, 0)
    # The corner may also be the first row's own label, as "island" beside "mainland".
    announced = (
        worded_corner
        and announces_labels(grid.words[top[0]])
        and evidence.distinct(top[1:])
        and (evidence.rising(top[1:]) or bool((grid.numbers[top[1:]] > 0).all()))
        and not (labelled and grid.shape[1] == 2 and grid.numbers[top[1]] == 1)
    )
    # Numbers between words, as in "species, layer, 701, 702, 703, total".
    numbered = top[grid.kinds[top] == NUMBER]
    mixed = worded_corner and (grid.kinds[top[1:]] == TEXT).any() and evidence.distinct(top)
    if mixed and len(numbered) > 2 and evidence.numbers_are_labels(numbered) is not False:
        return True
    verdict = evidence.numbers_are_labels(top[1:] if worded_corner else names, announced)
    return _settled(evidence, verdict, 0)


def _repeats_below(evidence: Evidence) -> bool:
    """Whether the first row's words are values, in a notation that is not known."""
    grid = evidence.grid
    names = grid.codes[0, 1:]
    return bool(evidence.used[names].all() and (grid.kinds[names] == TEXT).any())


def _has_row_labels(evidence: Evidence, header: bool) -> bool:
    grid = evidence.grid
    corner, side = grid.codes[0, 0], grid.codes[int(header) :, 0]
    if grid.shape[1] == 1:
        return False
    if (header and not grid.written[corner]) or evidence.are_words(side):
        return True
    announced = header and announces_labels(grid.words[corner])
    # Under one of a series of names, as sp1 among sp2 and sp3, a few numbers differ by chance.
    if header and len(side) < _LONG_RUN and _is_one_of_a_series(grid):
        return False
    return _settled(evidence, evidence.numbers_are_labels(side, announced), 1, header)


def _is_one_of_a_series(grid: Grid) -> bool:
    first, *others = map(series_of, grid.texts(grid.codes[0, :9]))
    return first != "*" and others.count(first) == len(others)


def _settled(evidence: Evidence, verdict: bool | None, axis: int, header: bool = False) -> bool:
    if verdict is not None:
        return verdict
    grid = evidence.grid
    if axis == 0:
        what, cells, option = f"line {grid.lines[0]}", grid.codes[0], "header"
    else:
        what = f"column {shown(grid.words[grid.codes[0, 0]])}" if header else "the first column"
        cells, option = grid.codes[int(header) :, 0], "row-labels"
    listed = ", ".join(word[:12] for word in grid.texts(cells[:4]))
    raise InputError(
        f"{what} ({listed}{', ...' if len(cells) > 4 else ''}) could be labels or data; "
        f"say which with --{option} or --no-{option}"
    )
