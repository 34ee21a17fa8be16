"""Leave out the lines of a table that are certainly not data, and name the doubtful ones."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Floats, Indices, Ints
from ferrers.core.choices import SIDES, Choice, chosen, spelled
from ferrers.core.headings import announces_totals, shown
from ferrers.core.suspects import Lines, Suspect, identifiers, measurements, totals

# A large table is judged by evenly spaced positions of each line: at least this many, or as many
# as make up this many cells.
_POSITIONS, _CELLS = 64, 50_000
_MAX_ROUNDS, _MAX_NAMED = 8, 12
AS_OPTION = "--{} {}".format


class Side(NamedTuple):
    """The rows or the columns of a table, as its user knows them."""

    places: Ints  # Their numbers in a choice.
    names: Sequence[str] | None
    all_names: Collection[str] = ()  # With those of the lines that are not read.
    picked: bool = False  # The user chose these lines, so only declared totals are left out.
    first_is_data: bool = False  # As the user said.
    unnamed: Ints | None = None  # The places of the lines whose name is left blank.


@dataclass
class Screening:
    """The lines to keep, those among them that are not in doubt, and what to tell the user."""

    kept: list[Ints]
    clear: list[Ints]
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


class Table:
    """Cells with their two sides. With `numbers`, the cells are indices into those."""

    def __init__(
        self, cells: NDArray[Any], rows: Side, columns: Side, numbers: Floats | None = None
    ) -> None:
        self.cells, self.sides, self.numbers = cells, (rows, columns), numbers

    def take(self, axis: int, lines: Indices, **changes: Any) -> "Table":
        side, sides = self.sides[axis], list(self.sides)
        if not changes and len(lines) == len(side.places):
            return self
        names = side.names and [side.names[line] for line in lines]
        changes["first_is_data"] = side.first_is_data and lines[0] == 0
        sides[axis] = side._replace(places=side.places[lines], names=names, **changes)
        return Table(self.cells.take(lines, axis), sides[0], sides[1], self.numbers)

    def choose(self, axis: int, choice: Choice | None) -> "Table":
        if choice is None:
            return self
        side = self.sides[axis]
        lines = chosen(axis, choice, side.places.tolist(), side.names or ())
        return self.take(axis, lines, picked=True)

    def option(
        self, axis: int, lines: Indices, spell: Callable[[str, str], str] = AS_OPTION
    ) -> str:
        """What the user must say to read only these lines."""
        side = self.sides[axis]
        return spell(f"{SIDES[axis]}s", spelled(side.places[lines].tolist(), side.all_names))

    def _lines(self, axis: int, among: Sequence[Ints]) -> Lines:
        lines, across = among[axis], among[1 - axis]
        step = -(-len(across) // max(_POSITIONS, _CELLS // len(lines)))
        cells = (self.cells.T if axis else self.cells)[:, across[::step]]
        names = self.sides[axis].names
        if len(lines) < len(cells):
            cells, names = cells[lines], names and [names[line] for line in lines.tolist()]
        values = cells.astype(float) if self.numbers is None else self.numbers[cells]
        return Lines(np.clip(values, -1e100, 1e100), names, step)

    def first_column_names_rows(self) -> bool:
        """Whether the first column certainly holds identifiers."""
        lines = self._lines(1, [np.arange(size) for size in self.cells.shape])
        return any(each.line == 0 and each.certain for each in identifiers(lines, may_label=True))

    def _next_suspects(self, among: Sequence[Ints]) -> tuple[int, list[Suspect]]:
        """The finds of the first test that has any. Each line set aside sharpens the next test."""
        if not min(map(len, among)):
            return 0, []
        views = {axis: self._lines(axis, among) for axis in (1, 0)}
        may_label = self.sides[0].names is None and among[1][0] == 0
        tests: Iterable[tuple[int, Iterable[Suspect]]] = (
            *((axis, totals(lines)) for axis, lines in views.items()),
            (1, identifiers(views[1], may_label)),
            (0, identifiers(views[0])),
            *((axis, measurements(lines)) for axis, lines in views.items()),
        )
        for axis, test in tests:
            found = [each._replace(line=int(among[axis][each.line])) for each in test]
            if found := [each for each in found if each.line or not self.sides[axis].first_is_data]:
                return axis, sorted(found, key=lambda each: each.certain)
        return 0, []

    def screen(
        self,
        option: Callable[[str, str], str] = AS_OPTION,
        more: Iterable[tuple[int, Suspect]] = (),
    ) -> Screening:
        """Judge every line. `option` spells a choice for the user; `more` adds suspects by axis."""
        every = [np.arange(size) for size in self.cells.shape]
        suspects: tuple[dict[int, Suspect], ...] = ({}, {})
        for _ in range(_MAX_ROUNDS):
            among = [np.delete(every[axis], list(suspects[axis])) for axis in (0, 1)]
            axis, found = self._next_suspects(among)
            if not found:
                break
            suspects[axis].update((each.line, each) for each in found)
        for axis, each in more:
            suspects[axis].setdefault(each.line, each)
        result = Screening(every, list(every))
        for axis in (0, 1):
            if 0 < len(suspects[axis]) < len(every[axis]):
                self._report(axis, sorted(suspects[axis].values()), option, result)
        return result

    def _report(
        self, axis: int, found: list[Suspect], option: Callable[[str, str], str], result: Screening
    ) -> None:
        side = self.sides[axis]

        def listed(group: list[Suspect]) -> str:
            names = [
                shown(side.names[line]) if side.names and side.names[line] else side.places[line]
                for line, _, _ in group[:_MAX_NAMED]
            ]
            rest = f" and {len(group) - _MAX_NAMED} more" if group[_MAX_NAMED:] else ""
            return f"{SIDES[axis]}{'s' * (len(group) > 1)} {', '.join(map(str, names))}{rest}"

        left_out = [
            each
            for each in found
            if each.certain
            and (not side.picked or (side.names and announces_totals(side.names[each.line])))
        ]
        for holds in dict.fromkeys(each.holds for each in left_out):
            group = [each for each in left_out if each.holds == holds]
            result.notes.append(f"left out the {holds} in {listed(group)}")
        result.kept[axis] = np.delete(result.kept[axis], [each.line for each in left_out])
        result.clear[axis] = np.delete(result.clear[axis], [each.line for each in found])
        if doubtful := [each for each in found if each not in left_out]:
            choice = self.option(axis, result.clear[axis], option)
            holds = " or ".join(dict.fromkeys(each.holds for each in doubtful))
            result.doubts.append(
                f"{listed(doubtful)} may not be data: {holds} ({choice} "
                f"leaves {'them' if doubtful[1:] else 'it'} out)"
            )
