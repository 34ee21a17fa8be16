"""Partition of a triangle-free graph into k daisies and stars, to the distance from k-nestedness.

A block of s edges is at least s - 1 flips from nested, and exactly that if it is a daisy or a star.
"""

from ferrers.core.solution import Part, Solution
from ferrers.patterns.fits.shapes import longest_first
from ferrers.reductions.problem import Bounded, Precondition
from ferrers.reductions.reduction import Reduction
from ferrers.reductions.sources.daisies import DAISY_COVER, Piece, partition
from ferrers.reductions.sources.graphs import incidence
from ferrers.reductions.target import Target


def build(instance: Bounded) -> Target:
    graph, k = instance
    return Target(incidence(graph), "k-nested", graph.number_of_edges() - k, k=k)


def forward(instance: Bounded, cover: list[Piece]) -> Solution:
    graph, k = instance
    pieces = partition(graph, cover)
    # Each further block saves a flip, so all k must be used.
    for piece in list(pieces):
        while len(piece) > 1 and len(pieces) < k:
            pieces.append([piece.pop()])
    row = {vertex: index for index, vertex in enumerate(graph)}
    column = {frozenset(edge): index for index, edge in enumerate(graph.edges)}
    fitted, blocks = incidence(graph), []
    for piece in pieces:
        centre = piece[0][0]
        columns = [column[frozenset(edge)] for edge in piece]
        # The first edge stays whole; the others at the centre shrink, and the stem grows, to it.
        for (start, end), edge in zip(piece[1:], columns[1:], strict=True):
            fitted[row[end if start == centre else centre], edge] ^= True
        block = fitted[:, columns]
        widest = [columns[index] for index in longest_first(block.sum(0))]
        blocks.append(Part.of(longest_first(block.sum(1)), widest))
    order = [edge for block in blocks for edge in block.columns]
    return Solution.of(fitted, range(len(graph)), order, blocks=blocks)


def backward(instance: Bounded, witness: Solution) -> list[Piece]:
    edges = list(instance.structure.edges)
    return [[edges[column] for column in block.columns] for block in witness.blocks]


def _misfit(instance: Bounded) -> str:
    edges = instance.structure.number_of_edges()
    return "" if 1 <= instance.bound <= edges else f"k is {instance.bound} for {edges} edges"


REDUCTION = Reduction(
    name="daisy-knested",
    source=DAISY_COVER,
    build=build,
    forward=forward,
    backward=backward,
    preconditions=(Precondition.against("k from 1 to the number of edges", _misfit),),
    statement="A triangle-free graph splits into k daisies and stars iff m - k flips make its "
    "incidence matrix k-nested.",
    paper="Junttila 2011, Theorem 6.12",
)
