"""Choices of rows or columns, as in "3-9,12" or "beaker:brooch": reading and writing them."""

from collections.abc import Collection, Iterable, Sequence
from itertools import count
from typing import TypeAlias

from ferrers.core.errors import InputError

Choice: TypeAlias = str | Sequence[str | int]
Choices: TypeAlias = tuple[Choice | None, Choice | None]  # Of rows and of columns.
SIDES = ("row", "column")


def chosen(axis: int, choice: Choice, places: Sequence[int], names: Iterable[str]) -> list[int]:
    """The indices of the lines that a choice picks: by name, by place, or by ranges of either.

    `places` are the lines' numbers, which rise. A name wins over a number that is spelled the same.
    """
    option, last = f"--{SIDES[axis]}s", places[-1]
    known: dict[str, int] = {}
    for number, name in zip(places, names, strict=False):
        known.setdefault(name, number)

    def place(word: str) -> int | None:
        word = word.strip()
        if word in known:
            return known[word]
        return int(word) if word.isdecimal() and len(word) < 30 and 1 <= int(word) <= last else None

    def span(item: str) -> range:
        if (number := place(item)) is not None:
            return range(number, number + 1)
        for cut in (i for i, letter in enumerate(item) if letter in ":-"):
            start = place(item[:cut]) if item[:cut] else None
            stop = place(item[cut + 1 :]) if item[cut + 1 :] else last
            if start is not None and stop is not None and start <= stop:
                return range(start, stop + 1)
        raise InputError(
            f"{option}: {item!r} is neither a {SIDES[axis]}'s name, a number from 1 to {last} "
            "nor a range such as 3-9 or first:last"
        )

    if isinstance(choice, str):
        choice = [choice] if choice in known else choice.split(",")
    numbers = [number for item in choice for number in span(str(item))]
    if not numbers or len(set(numbers)) < len(numbers):
        raise InputError(f"{option} must name at least one {SIDES[axis]}, and none twice")
    index_of = {number: index for index, number in enumerate(places)}
    if not (indices := [index_of[number] for number in numbers if number in index_of]):
        raise InputError(f"{option} picks only {SIDES[axis]}s without data")
    return indices


def spelled(places: Iterable[int], names: Collection[str], ranges: bool = True) -> str:
    """The choice of these places. Leading zeros set a number apart from a name spelled the same."""
    runs: list[list[int]] = []
    for place in places:
        if ranges and runs and runs[-1][-1] == place - 1:
            runs[-1][1:] = [place]
        else:
            runs.append([place])
    taken = set(names)
    for zeros in ("0" * length for length in count()):
        ends = [[f"{zeros}{place}" for place in run] for run in runs]
        items = ["-".join(run) for run in ends]
        if taken.isdisjoint([",".join(items), *items, *(end for run in ends for end in run)]):
            break
    return ",".join(items)
