"""Tell the lines of a table that are not data: totals, identifiers and measurements.

Each test estimates how likely a line of data would be to look so by chance. The estimate is
then scaled by where the line stands and by whether its name is like the other names.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ferrers.core.arrays import Floats, Mask
from ferrers.core.headings import announces_labels, announces_quantity, announces_totals, series_of

CERTAIN, DOUBTFUL = 1e-6, 1e-3  # Below these chances a line is left out, or named in a note.
# What a chance is multiplied by, for a name in the series of the others, for no names at all, and
# for a name outside their series or with a telling word.
_IN_SERIES, _NAMELESS, _OUTSIDE_SERIES, _TELLING = 1e5, 300, 0.03, 1e-3
_LEAST_SHARE = 0.01  # No value counts as rarer, since sums are compared after rounding.
_ROUNDING = 0.005
_MAX_TRIED = 40  # Lines that get a closer look in one test.
_MAX_FOR_BLOCKS = 5000  # Among more lines, only totals of all the others are sought.

TOTALS, IDENTIFIERS = "totals", "identifiers"
_NOT_BINARY, _NO_ZEROS = "other numbers among zeros and ones", "no absences, unlike the others"


class Suspect(NamedTuple):
    line: int
    holds: str
    certain: bool = False


class Lines:
    """The rows or the columns of a table, each with its values at every `step`-th position."""

    def __init__(self, values: Floats, names: Sequence[str] | None, step: int = 1) -> None:
        self.names, self.step = names, step
        self.count, self.length = values.shape
        if self.count > self.length:  # Sums along short lines are quicker across all at once.
            values = np.asfortranarray(values)
        self.known: Mask = np.isfinite(values)
        self.values: Floats = np.where(self.known, values, 0)
        self.filled: Mask = self.values != 0
        self.unusual: Mask = self.filled & (self.values != 1)
        self.sizes, self.fills = self.known.sum(1), self.filled.sum(1)
        self.varied: Mask = self.unusual.any(1)
        nearly_full = (self.fills >= 0.9 * self.sizes) & (4 * self.sizes > self.length)
        self.dense: Mask = self.varied & nearly_full

    def name(self, line: int) -> str:
        return "?" if self.names is None else self.names[line]

    def tried(self, among: Mask) -> list[int]:
        """The lines in `among`, or if they are many, those nearest the edges."""
        lines = np.flatnonzero(among)
        return np.delete(lines, slice(_MAX_TRIED // 2, -_MAX_TRIED // 2)).tolist()

    def at_edge(self, line: int, with_it: Mask) -> bool:
        """Whether only lines of `with_it` lie between this one and an edge."""
        return bool(with_it[:line].all() or with_it[line + 1 :].all())

    @cached_property
    def _series(self) -> dict[int, str]:
        middle = range(self.count)[:: 1 + self.count // _MAX_TRIED]
        return {line: series_of(self.name(line)) for line in middle}

    def naming(self, line: int) -> float:
        """The factor for a line's name."""
        if self.names is None:
            return _NAMELESS
        own = series_of(self.name(line))
        others = [(series, at) for at, series in self._series.items() if at != line]
        if 2 * sum(series == own for series, _ in others) >= len(others) and not self.telling(line):
            return _IN_SERIES
        sparse = Counter(series for series, at in others if not self.dense[at])
        outside = own not in sparse and max(sparse.values(), default=0) > max(
            1, sparse.total() * 0.7
        )
        return _OUTSIDE_SERIES if outside else 1

    def telling(self, line: int) -> bool:
        """Whether a name has a word that speaks against data, which most of the names have not."""

        def tells(name: str) -> bool:
            return announces_quantity(name) or announces_labels(name) or announces_totals(name)

        if not tells(self.name(line)):
            return False
        alike = sum(series == series_of(self.name(line)) for series in self._series.values())
        if 2 * alike > len(self._series):
            return False
        return 3 * sum(tells(self.name(at)) for at in self._series) <= 2 * len(self._series)

    def prior(self, line: int, with_it: Mask) -> float:
        """The factor for a line's name and place."""
        place = 1 if self.at_edge(line, with_it) else self.count / 2
        return self.naming(line) * place * (_TELLING if self.telling(line) else 1)

    @cached_property
    def _sorted(self) -> Floats:
        return np.sort(self.values[self.known])

    def rarity(self, values: Floats) -> float:
        """The chance that cells drawn from the table have these values, which are among them."""
        times = self._sorted.searchsorted(values, "right") - self._sorted.searchsorted(values)
        return float(np.maximum((times - 0.5) / len(self._sorted), _LEAST_SHARE).prod())

    @cached_property
    def odd_kinds(self) -> dict[int, tuple[float, str]]:
        """The lines with a kind of number that the others lack, each with its chance and kind."""
        found: dict[int, tuple[float, str]] = {}
        for marked, kind in (
            (self.unusual, _NOT_BINARY),
            (self.values != np.floor(self.values), "fractions among whole numbers"),
            (self.values < 0, "negative numbers"),
        ):
            counts = marked.sum(1)
            mostly = (2 * counts >= self.sizes) & (counts > 1) & (4 * self.fills >= 3 * self.sizes)
            lines, inside = int(mostly.sum()), int(counts[mostly].sum())
            strays = int(counts.sum()) - inside
            if not 0 < lines <= min(0.7 * self.count, self.count - 2) or 10 * strays > inside:
                continue
            # All the marked cells fall into these lines, which could have been any others.
            cells = inside - 2 * strays
            chance = _log_choices(lines * self.length, cells) - _log_choices(marked.size, cells)
            if not all(self.at_edge(line, mostly) for line in self.tried(mostly)):
                chance += _log_choices(self.count - 1, lines - 1)
            for line in self.tried(mostly):
                found[line] = min(found.get(line, (1, kind)), (math.exp(min(chance, 0)), kind))
        return found


def _log_choices(items: int, taken: int) -> float:
    return math.lgamma(items + 1) - math.lgamma(taken + 1) - math.lgamma(items - taken + 1)


def totals(lines: Lines) -> Iterator[Suspect]:
    """The lines that add up, or count the presences in, the others or a block of them."""
    if lines.count < 3:
        return
    values = np.maximum(lines.values, 0)
    slack = 0 if (values == np.floor(values)).all() else _ROUNDING
    counting = np.asarray((values > 1).any(1))
    for parts in (values, (values > 0).astype(np.float64)):
        for line, start, stop in _blocks(lines, values, parts, counting, slack):
            block = parts[[at for at in range(start, stop) if at != line]]
            agrees = abs(block.sum(0) - values[line]) <= slack * values[line]
            misses = int((lines.known[line] & ~agrees).sum())
            matched = values[line, agrees & lines.filled[line]]
            if block.any(1).sum() < 2 or not (matched > 1).any():
                continue
            if announces_totals(lines.name(line)) and 2 * misses < lines.length:
                yield Suspect(line, TOTALS, certain=True)
                continue
            if np.linalg.matrix_rank(block[:_MAX_TRIED]) < min(3, *block.shape):
                continue  # In a multiplication table, sums are no surprise.
            chance = lines.rarity(matched) * lines.prior(line, lines.dense) * lines.length**misses
            if len(block) < lines.count - 1:
                chance *= 6 * lines.count
            if lines.varied.sum() == 1 and (matched > 1).sum() > 1:
                chance *= _LEAST_SHARE
            if chance < DOUBTFUL:
                most = len(block) >= max(3, lines.count / 2) or lines.telling(line)
                yield Suspect(line, TOTALS, chance < CERTAIN and most)
    for edge in {0, lines.count - 1}:  # Totals that have not been kept up to date.
        if announces_totals(lines.name(edge)) and counting[edge] and counting.sum() == 1:
            yield Suspect(edge, TOTALS, certain=True)


def _blocks(
    lines: Lines, values: Floats, parts: Floats, counting: Mask, slack: float
) -> Iterator[tuple[int, int, int]]:
    """Lines that may be the sum of the `parts` from a start to a stop, other than their own."""
    differs = lines.known & (abs(parts.sum(0) - parts - values) > slack * values)
    allowed = 0 if lines.length < 4 else 1 + lines.length // 10
    for line in lines.tried(counting & (differs.sum(1) <= allowed)):
        yield line, 0, lines.count
    if lines.count > _MAX_FOR_BLOCKS:
        return
    # A block touches its total or an edge. With each line mixed down to one number, its other
    # end is found by bisection in the running sums.
    mix = 2 + np.sin(np.arange(1, lines.length + 1))
    running, own = np.concatenate([[0], np.cumsum(parts @ mix)]), values @ mix
    every, with_itself = np.arange(lines.count), own + np.diff(running)
    first, last = np.zeros_like(every), np.full_like(every, lines.count)
    for anchors, reach in (
        (every, -own),
        (every + 1, own),
        *((first, reach) for reach in (own, with_itself)),
        *((last, -reach) for reach in (own, with_itself)),
    ):
        targets, margin = running[anchors] + reach, 1e-11 * running[-1]
        ends = np.minimum(running.searchsorted(targets - margin), lines.count)
        hits = counting & (abs(running[ends] - targets) <= margin) & (abs(ends - anchors) > 1)
        for line in lines.tried(hits):
            yield line, min(anchors[line], ends[line]), max(anchors[line], ends[line])


def identifiers(lines: Lines, may_label: bool = False) -> Iterator[Suspect]:
    """The lines that number the others. A first that `may_label` them needs less evidence."""
    if lines.length < 3 or lines.count < 2:
        return
    full = lines.varied & (lines.sizes == lines.length) & (lines.fills >= lines.length - 1)
    rising = full & (np.diff(lines.values) >= 0).all(1)
    # In real data one full line is as likely as the next fullest makes it seem.
    others = lines.fills if full.sum() > 2 else lines.fills[~full]
    fullest = (others.max(initial=0) + 1) / (lines.length + 1) if len(others) else 1
    for line in lines.tried(full):
        values, first = lines.values[line], may_label and line == 0
        repeats = Counter(values.tolist()).values()
        distinct, whole = max(repeats) == 1, (values == np.floor(values)).all()
        if values.min() < 0 or not (distinct or values.all()) or not (whole or first):
            continue
        ordered = rising[line] and rising.sum() <= 3 and len(repeats) > 2
        span = float(np.ptp(values)) / lines.step + 1
        run = distinct and whole and span == lines.length and (ordered or lines.length > 5)
        if announces_labels(lines.name(line)) and lines.telling(line):
            yield Suspect(line, IDENTIFIERS, first or bool(run or (distinct and ordered)))
            continue
        if not (ordered or run or (first and distinct and lines.length > 4)):
            continue
        chance = fullest ** lines.fills[line] * lines.prior(line, full)
        if ordered:
            chance *= math.exp(
                sum(math.lgamma(n + 1) for n in repeats) - math.lgamma(len(values) + 1)
            )
        if distinct and whole:
            chance *= float((1 - np.arange(lines.length) / (span * lines.step)).prod())
        odd = first and distinct and line in lines.odd_kinds
        chance *= lines.odd_kinds[line][0] if odd else 1
        if chance < DOUBTFUL:
            telltale = run or odd or (first and distinct and ordered)
            yield Suspect(line, IDENTIFIERS, bool(telltale and chance < CERTAIN))


def measurements(lines: Lines) -> Iterator[Suspect]:
    """The lines unlike all the others. Values alone never prove that such a line is not data."""
    odd = np.zeros(lines.count, bool)
    odd[list(lines.odd_kinds)] = True
    found = {}
    # A few common species beside some that were seen only once are no surprise.
    few, several = lines.count - odd.sum() < 4, odd.sum() > 1
    rare = 5 * lines.fills[~odd].sum() < lines.sizes[~odd].sum()
    for line, (chance, kind) in lines.odd_kinds.items():
        natural = (several and (few or rare)) or (few and lines.naming(line) > 1)
        if kind == _NOT_BINARY and natural and not lines.telling(line):
            continue
        if chance * lines.prior(line, odd) < DOUBTFUL:
            found[line] = kind
    dense = [line for line in lines.tried(lines.dense) if lines.naming(line) <= 1]
    for line in dense:
        if lines.telling(line) and announces_quantity(lines.name(line)):
            found.setdefault(line, "measurements, by the name and the values")
        elif _stands_out(lines, line):
            found.setdefault(line, _NO_ZEROS)
    for line in dense:  # Measurements come together, at the edge of a table.
        if any(lines.dense[: at + 1].all() and line < at for at in found) or any(
            lines.dense[at:].all() and line > at for at in found
        ):
            found.setdefault(line, _NO_ZEROS)
    yield from (Suspect(line, found[line]) for line in sorted(found))


def _stands_out(lines: Lines, line: int) -> bool:
    """Whether a line without zeros is too far from the sparse ones to be a common species."""
    sparse = ~lines.dense
    values, others = lines.values[line, lines.filled[line]], lines.values[sparse]
    if len(values) < 3 or len(others) < max(2, lines.count / 3):
        return False
    if 4 * lines.fills[sparse].sum() > 3 * lines.sizes[sparse].sum() or not others.any():
        return False
    edge = lines.at_edge(line, lines.dense)
    if edge and lines.naming(line) < 1:
        return True
    least, middle = values.min(), np.sort(values)[len(values) // 2]
    if len(values) < 5:
        return bool(edge and least > 5 * others.max())
    if least > max(others.max(), 5):
        return True
    usual = np.sort(others[others != 0])
    high = middle > usual[len(usual) * 9 // 10] and 8 * least >= middle
    narrow = 2 * least >= values.max() > least
    rare = (lines.fills[sparse].max() / lines.length) ** len(values) < 10 * DOUBTFUL
    return bool(edge and least > 1 and lines.dense.sum() <= 3 and (high or narrow) and rare)
