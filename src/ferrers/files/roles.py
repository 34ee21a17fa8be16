"""Whether a table is a list of pairs, and which of its columns hold the labels and the value."""

import re
from typing import NamedTuple

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.choices import spelled
from ferrers.core.errors import InputError
from ferrers.core.headings import announces_labels, series_of, shown
from ferrers.files.cells import ANSWER, CROSS, NUMBER, TEXT
from ferrers.files.grid import Codes, Grid

ENDS = (
    r"(source|src|from|head|tail|u|ego|sender|(node|vertex|v)[\W_]?[1a])\n"
    r"(target|dst|dest|to|head|tail|v|alter|receiver|(node|vertex|v)[\W_]?[2b])"
)
_HEADINGS = (
    ("source", "target"),
    ("from", "to"),
    ("tail", "head"),
    ("lower", "upper"),
    ("left", "right"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
)
_SIDES = (
    r"(col|column|attribute|variable|plant|pollinator|visitor|host|parasite|actor|event|user|"
    r"person|woman|women|type|feature|product|transaction|var[12])s?"
)
_TAXA = (
    r"(species|taxon|taxa|scientific|otu|plant|pollinator|visitor|host|parasite)s?"
    r"([\W_]?(id|name|code))?"
)
_VALUES = (
    r"(.*[\W_])?(weight|value|count|abundance|freq|frequency|cover|presence|present|n)s?|"
    r"number|individuals|visits|quantity"
)
_TIMES = r"(.*[\W_])?(year|month|day|date|time|season)s?"
_SAMPLE = 2000  # The lines by which the columns are judged.
# How well a column would do for a side of the matrix.
_UNFIT, _WEAK, _FIT, _NAMED, _TAXON = range(5)


def named_ends(names: list[str]) -> list[int]:
    """The columns that a header names as the two ends of each link, such as source and target."""
    lower = [name.lower() for name in names]
    for tail, head in _HEADINGS:
        if tail in lower and head in lower:
            return [lower.index(tail), lower.index(head)]
    return [0, 1] if re.fullmatch(ENDS, "\n".join(lower[:2])) else []


def names_side(name: str) -> bool:
    return announces_labels(name) or bool(re.fullmatch(f"{_SIDES}|{_TAXA}", name.lower()))


def names_value(name: str) -> bool:
    return bool(re.fullmatch(_VALUES, name.lower()))


def is_worded(grid: Grid, codes: Codes) -> bool:
    kinds = grid.kinds[codes[grid.written[codes]]]
    named = (kinds == TEXT).any() or {CROSS, ANSWER} <= set(kinds.tolist())  # As in x, y.
    return bool(named and 2 * (kinds >= CROSS).sum() > len(kinds))


def are_dates(grid: Grid, codes: Codes) -> bool:
    return all(re.match(r"\d+([-/.])\w+\1\d\d", word) for word in grid.texts(codes[:9]))


def pair_keys(grid: Grid, ends: Codes) -> Ints:
    return ends[:, 0].astype(np.int64) * len(grid.words) + ends[:, 1]


def without_index(grid: Grid) -> Grid:
    """The grid without the nameless column of line numbers that pandas and R put first."""
    if grid.shape[1] < 3 or grid.shape[0] < 2 or grid.written[grid.codes[0, 0]]:
        return grid
    index, names = grid.codes[1:, 0], grid.texts(grid.codes[0, 1:])
    worded = is_worded(grid, grid.codes[1:, 1]) or sum(map(names_side, names[:9])) > 1
    listed = (worded or re.fullmatch(ENDS, "\n".join(names[:2]))) and _are_whole(grid, index)
    return grid.columns(slice(1, None)) if listed else grid


class _Column(NamedTuple):
    rank: int
    distinct: int
    numeric: bool
    timely: bool
    sparse: bool


class Roles:
    """The likeliest columns of labels in a list, by their values and their `names`, if any."""

    def __init__(self, body: Grid, names: list[str] | None) -> None:
        self.body = body.rows(slice(None, None, 1 + body.shape[0] // _SAMPLE))
        self.names, self.headed = names or [""] * body.shape[1], names is not None
        self.columns = [self._judged(column) for column in range(body.shape[1])]
        lines = self.body.shape[0]
        repeating = [each.rank >= _FIT and each.distinct < lines for each in self.columns]
        if sum(repeating) > 1:  # Then a column that never repeats only tells the lines apart.
            self.columns = [
                each
                if repeats or each.rank == _TAXON
                else each._replace(rank=min(each.rank, _WEAK))
                for each, repeats in zip(self.columns, repeating, strict=True)
            ]
        ranks = [each.rank for each in self.columns]

        def merit(column: int) -> tuple[int, int]:
            return ranks[column], self.columns[column].distinct * (ranks[column] == _FIT)

        self.ends = sorted(sorted(range(len(ranks)), key=merit, reverse=True)[:2])
        numbered = not self.headed and self.columns[0].numeric and self.columns[1].numeric
        self.outranks_first = not numbered and sum(ranks[end] for end in self.ends) > sum(ranks[:2])
        self.repeating = all(self.columns[end].distinct < lines for end in self.ends)

    def _judged(self, column: int) -> _Column:
        grid, name = self.body, self.names[column]
        codes = grid.codes[:, column]
        given = codes[grid.written[codes]]
        numbers, worded = grid.numbers[given], is_worded(grid, codes)
        distinct, whole = len(set(given.tolist())), _are_whole(grid, given)
        dated = are_dates(grid, given)
        years = whole and ((numbers >= 1900) & (numbers <= 2100)).all() and not names_side(name)
        timely = bool(dated or years or re.fullmatch(_TIMES, name.lower()))
        if (
            len(given) < 0.8 * len(codes)
            or not (worded or whole)
            or names_value(name)
            or timely
            or (distinct < 2 and not (column < 2 and names_side(name)))
        ):
            rank = _UNFIT
        elif names_side(name):
            rank = _TAXON if re.fullmatch(_TAXA, name.lower()) else _NAMED
        else:
            rank = _FIT if worded or not column else _UNFIT
        numeric = len(given) > 0 and not worded
        sparse = numeric and 5 * int((grid.numbers[codes] == 0).sum()) >= len(codes)
        return _Column(max(rank, _WEAK * (column < 2)), distinct, numeric, timely, sparse)

    def values(self, ends: list[int]) -> list[int]:
        """The columns that could hold the value of a pair of `ends`."""
        others = [column for column in range(len(self.columns)) if column not in ends]
        # A column that is named for counts holds them even if most are mistyped.
        named = [
            column
            for column in others
            if names_value(self.names[column])
            and (
                self.columns[column].numeric
                or NUMBER in self.body.kinds[self.body.codes[:, column]]
            )
        ]
        numeric = [column for column in others if self.columns[column].numeric]
        if named or (numeric == [2] and ends == [0, 1]):
            return named or numeric
        return [j for j in numeric if self.columns[j].rank < _FIT and not self.columns[j].timely]

    def seem_listed(self) -> bool:
        """Whether two columns of labels repeat, and the others are not those of a matrix."""
        least = min(self.columns[end].rank for end in self.ends)
        others = [j for j, each in enumerate(self.columns) if each.numeric and j not in self.ends]
        series = {series_of(self.names[column]) for column in others}
        if sum(self.columns[column].sparse for column in others) > 1 or len(others) > 12:
            return False
        if self.headed and len(others) > 2 * len(series):
            return False
        # Many columns of words are categories, and a few words everywhere are a notation.
        categories = sum(each.rank == _FIT for each in self.columns) > 5
        notation = self.body.used(self.body.codes[:, self.ends]).sum() < 4
        return self.repeating and (least > _FIT or (least == _FIT and not (categories or notation)))

    def question(self, format: str | None) -> InputError:
        """The error that asks which columns are meant, and proposes the likeliest."""
        values = self.values(self.ends)
        columns = [*self.ends, *(values if len(values) == 1 else [])]
        places = self.body.places[columns].tolist()
        titles = [
            shown(self.names[j]) if self.names[j] else f"column {self.body.places[j]}"
            for j in columns
        ]
        choice = spelled(places, self.names, ranges=False)
        value = f", with the values in {titles[2]}" if titles[2:] else ""
        otherwise = "" if format else "; or, if it is a matrix, use --format table"
        return InputError(
            "this seems a list of pairs, but which columns hold the labels and the value? "
            f"--format {format or 'long'} --columns {choice} pairs {titles[0]} with {titles[1]}"
            f"{value}{otherwise}"
        )


def holds_pairs(grid: Grid) -> bool:
    """Whether a table lists pairs. One that leaves a doubt is refused."""
    if not grid.written[grid.codes[0, :2]].all():
        return False
    names = grid.texts(grid.codes[0])
    if grid.shape[1] == 2 or re.fullmatch(ENDS, "\n".join(names[:2]).lower()):
        return _starts_with_pairs(grid)
    headed = (grid.kinds[grid.codes[0]] != NUMBER).all() and not grid.used(grid.codes[1:9])[
        grid.codes[0]
    ].any()
    roles = Roles(grid.rows(slice(int(headed), None)), names if headed else None)
    if {"source", "target"} <= {name.lower() for name in names} and roles.seem_listed():
        return True
    if not (roles.ends != [0, 1] and roles.seem_listed()) and _starts_with_pairs(grid):
        return True
    if not roles.seem_listed():
        return False
    if roles.ends == [0, 1] and all(map(names_side, names[:2])) and any(map(names_value, names)):
        return True
    raise roles.question(None)


def _starts_with_pairs(grid: Grid) -> bool:
    """Whether the first two columns are the labels of pairs, with little else beside them."""
    body, width = grid.codes[1:], grid.shape[1]
    if grid.written[body[:, :2]].mean() < 0.8:
        return False
    names = [word.lower() for word in grid.texts(grid.codes[0, :3])]
    if re.fullmatch(ENDS, "\n".join(names[:2])):
        return True
    named = all(map(names_side, names[:2]))
    worded = [is_worded(grid, body[:, column]) for column in range(width)]
    repeats = int(grid.used(body[:, 0]).sum()) < len(body) or grid.codes[0, 0] in body[:, 0]
    if worded[1]:
        values = width - 2 - sum(worded[2:])
        # Several columns of varied words are categories, unless the header says otherwise.
        varied = any(
            worded[j]
            and (body[:, j] != body[0, j]).any()
            and not names_value(grid.words[grid.codes[0, j]])
            for j in range(2, width)
        )
        linked = bool(grid.used(grid.codes[:, 0])[grid.codes[:, 1]].any())
        evident = not varied and (repeats or (worded[0] and (width == 2 or linked)))
        return values <= 1 and (evident or (named and (repeats or width == 2)))
    if width > 3 or not _are_whole(grid, body[:, 1]):
        return False
    if named and repeats and (width == 2 or names_value(names[2])):
        return True
    distinct = len(np.unique(pair_keys(grid, grid.codes))) > 0.8 * len(grid.codes)
    if worded[0]:
        doubtful = repeats and distinct
        if doubtful and width == 2 and 2 * grid.used(body[:, 0]).sum() <= len(grid.codes):
            return True
    else:
        doubtful = distinct and _may_be_numbered_edges(grid, repeats)
    if doubtful:
        raise InputError(
            f"these {width} columns could be a matrix of counts or a list of pairs; say which "
            "with --format: table, long (rows and columns), graph or digraph (one set of nodes)"
        )
    return False


def _are_whole(grid: Grid, codes: Codes) -> bool:
    numbers = grid.numbers[codes]
    whole = (grid.kinds[codes] == NUMBER) & (numbers == np.floor(numbers)) & (numbers >= 0)
    return bool(whole.all())


def _may_be_numbered_edges(grid: Grid, repeats: bool) -> bool:
    headed = grid.kinds[grid.codes[0, 0]] != NUMBER
    body = grid.codes[int(headed) :]
    if not _are_whole(grid, body[:, 0]) or len(body) < 1 + grid.shape[1]:
        return False
    if (headed or grid.shape[1] == 3) and (not repeats or (grid.numbers[body[:, 2:]] == 0).any()):
        return False
    ends = grid.numbers[body[:, :2]]
    if ends.min() == 0 and (ends[:, 0] == ends[:, 1]).any() and (np.diff(ends[:, 0]) < 0).any():
        return False
    nodes = np.unique(ends)
    return len(body) >= 10 or bool(nodes[0] <= 1 and np.ptp(nodes) == len(nodes) - 1)
