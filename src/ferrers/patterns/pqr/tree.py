"""The public PQR tree, over any elements."""

import math
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from ferrers.core.arguments import whole_number
from ferrers.core.convert import as_matrix
from ferrers.core.errors import InputError
from ferrers.core.matrix import MAX_SIDE
from ferrers.patterns.pqr._tree import Tree
from ferrers.patterns.pqr.packing import pack_rows

_BRACKETS = {"P": ("(", ")"), "Q": ("[", "]"), "R": ("{", "}")}


class Node(NamedTuple):
    """A node as `PQRTree.nodes` lists it."""

    kind: str  # "P", "Q", "R" or "leaf".
    children: tuple[int, ...]  # Positions in the same list, from left to right.
    element: Hashable = None  # Of a leaf.


class PQRTree:
    """Every order of `elements` that keeps each of the `sets` consecutive.

    `elements` are distinct hashable values, or a number n for 0 .. n - 1. The children of a
    P-node, written (...), may stand in any order; those of a Q-node, [...], may only be reversed.
    An R-node, {...}, marks sets that conflict, and then no order is valid (Meidanis, Porto and
    Telles 1998). Building takes time O(n log n) plus the total size of the sets.

    >>> tree = PQRTree("abcdefg", ["ace", "bfg", "acd"])
    >>> print(tree, tree.count_orders())
    ([d (a c) e] (b f g)) 48
    >>> tree.add("de"), str(tree)
    (False, '({d (a c) e} (b f g))')
    """

    def __init__(
        self, elements: int | Iterable[Hashable], sets: Iterable[Iterable[Hashable]] = ()
    ) -> None:
        self._elements = _distinct(elements)
        self._index = {element: index for index, element in enumerate(self._elements)}
        self._tree = Tree(len(self._elements))
        if not isinstance(sets, Iterable):
            raise InputError(f"sets must be a collection of sets, not {sets!r}")
        for members in sets:
            self.add(members)

    @classmethod
    def from_matrix(cls, matrix: Any, *, labels: bool = False) -> "PQRTree":
        """The tree on a matrix's columns, by position or by label, with each row as a set."""
        data = as_matrix(matrix)
        tree = cls(data.column_labels if labels else data.shape[1])
        tree._tree.add_all(pack_rows(data.values))
        return tree

    @property
    def elements(self) -> tuple[Hashable, ...]:
        return self._elements

    @property
    def consecutive(self) -> bool:
        """Whether some order keeps every set consecutive, which is when there is no R-node."""
        return not self._tree.conflict

    def add(self, members: Iterable[Hashable]) -> bool:
        """Add a set, and return `consecutive`."""
        try:
            indices = sorted({self._index[member] for member in members})
        except KeyError as error:
            raise InputError(f"{error.args[0]!r} is not an element of the tree") from None
        except TypeError:
            raise InputError(f"a set must be a collection of elements, not {members!r}") from None
        self._tree.add(np.array(indices, np.int32))
        return self.consecutive

    def frontier(self) -> tuple[Hashable, ...]:
        """The leaves from left to right: a valid order if there is one."""
        return tuple(self._elements[index] for index in self._tree.frontier().tolist())

    def nodes(self) -> list[Node]:
        """The nodes in preorder: the root is first, and a parent comes before its children."""
        labels, parents = (array.tolist() for array in self._tree.outline())
        children: list[list[int]] = [[] for _ in labels]
        for position in range(1, len(labels)):
            children[parents[position]].append(position)
        return [
            Node("leaf", (), self._elements[label]) if label >= 0 else Node("PQR"[~label], (*own,))
            for label, own in zip(labels, children, strict=True)
        ]

    def count_orders(self) -> int:
        """The number of valid orders; 0 with an R-node."""
        return math.prod(map(_arrangements, self.nodes()))

    def orders(self) -> Iterator[tuple[Hashable, ...]]:
        """Every valid order, lazily, starting with the frontier."""
        nodes = self.nodes()
        for number in range(self.count_orders()):
            yield tuple(_numbered_order(nodes, number))

    def copy(self) -> "PQRTree":
        """A tree that can take further sets without changing this one."""
        twin = object.__new__(type(self))
        twin._elements, twin._index, twin._tree = self._elements, self._index, self._tree.copy()
        return twin

    def __copy__(self) -> "PQRTree":
        return self.copy()

    def __deepcopy__(self, memo: object) -> "PQRTree":
        return self.copy()

    def __str__(self) -> str:
        nodes = self.nodes()
        pieces = []
        waiting: list[int | str] = [0]
        while waiting:
            item = waiting.pop()
            if isinstance(item, str):
                pieces.append(item)
            elif nodes[item].kind == "leaf":
                pieces.append(_word(nodes[item].element))
            else:
                opening, closing = _BRACKETS[nodes[item].kind]
                waiting.append(closing)
                for child in reversed(nodes[item].children):
                    waiting += child, " "
                waiting[-1] = opening
        return "".join(pieces)

    def __repr__(self) -> str:
        text = str(self)
        return f"<PQRTree {text if len(text) <= 70 else text[:67] + '...'}>"


def _distinct(elements: int | Iterable[Hashable]) -> tuple[Hashable, ...]:
    if isinstance(elements, Integral) or not isinstance(elements, Iterable):
        size = whole_number("the number of elements", elements, 1)
        if size > MAX_SIDE:
            raise InputError(f"a tree holds at most {MAX_SIDE:,} elements, not {size:,}")
        return tuple(range(size))
    listed = tuple(elements)
    if not listed:
        raise InputError("a tree needs at least one element")
    seen = set()
    for element in listed:
        if not isinstance(element, Hashable):
            raise InputError(f"an element must be hashable, but {element!r} is not")
        if element in seen:
            raise InputError(f"the element {element!r} is listed twice")
        seen.add(element)
    return listed


def _arrangements(node: Node) -> int:
    if node.kind == "P":
        return math.factorial(len(node.children))
    return {"leaf": 1, "Q": 2, "R": 0}[node.kind]


def _numbered_order(nodes: Sequence[Node], number: int) -> Iterator[Hashable]:
    """The order whose choices are the digits of `number` in a mixed radix."""
    waiting = [0]
    while waiting:
        kind, children, element = nodes[waiting.pop()]
        arranged = list(children)
        if kind == "leaf":
            yield element
        elif kind == "Q":
            number, turned = divmod(number, 2)
            arranged = arranged[::-1] if turned else arranged
        else:
            for place in range(len(arranged)):
                number, offset = divmod(number, len(arranged) - place)
                other = place + offset
                arranged[place], arranged[other] = arranged[other], arranged[place]
        waiting += reversed(arranged)


def _word(element: Hashable) -> str:
    """An element as text, quoted if it could be taken for structure or drive a terminal."""
    text = str(element)
    return text if text.isprintable() and re.fullmatch(r"[^\s()\[\]{}'\"]+", text) else repr(text)
