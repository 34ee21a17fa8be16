"""3SAT to covering a triangle-free graph by k = v + 2c daisies and stars.

A variable is the path x, middle, not-x, which takes one piece. A clause is a K(2,3) whose two hubs
carry 2k + 1 leaves each, and so take a piece each; its three ports are joined to its literals.
The hubs' stems reach two of those three edges, so a variable's piece must cover the third.
"""

import networkx as nx

from ferrers.core.errors import TooLargeError
from ferrers.reductions.problem import Bounded, Precondition
from ferrers.reductions.reduction import Reduction
from ferrers.reductions.sources.daisies import DAISY_COVER, Piece, partition
from ferrers.reductions.sources.formulas import Cnf
from ferrers.reductions.sources.graphs import Graph
from ferrers.reductions.sources.satisfiability import SATISFIABILITY

MAX_EDGES = 200_000


def build(formula: Cnf) -> Bounded:
    k = formula.variables + 2 * len(formula.clauses)
    leaves = 2 * k + 1
    if (edges := 2 * formula.variables + len(formula.clauses) * (9 + 2 * leaves)) > MAX_EDGES:
        raise TooLargeError(f"the gadget would have {edges:,} edges; the limit is {MAX_EDGES:,}")
    graph: Graph = nx.Graph()
    for variable in range(1, formula.variables + 1):
        nx.add_path(graph, [_literal(variable), _middle(variable), _literal(-variable)])
    for clause, literals in enumerate(formula.clauses):
        for slot, literal in enumerate(literals):
            port = _port(clause, slot)
            nx.add_star(graph, [port, _literal(literal), *_hubs(clause)])
        for hub in _hubs(clause):
            nx.add_star(graph, [hub, *(f"{hub}.{leaf}" for leaf in range(leaves))])
    return Bounded(graph, k)


def forward(formula: Cnf, true_literals: list[int]) -> list[Piece]:
    graph, true = build(formula).structure, set(true_literals)
    stems = {_literal(x): (_middle(abs(x)), _literal(-x)) for x in true_literals}
    for clause, literals in enumerate(formula.clauses):
        satisfied = next(slot for slot, literal in enumerate(literals) if literal in true)
        others = [slot for slot in range(3) if slot != satisfied]
        for hub, slot in zip(_hubs(clause), others, strict=True):
            stems[hub] = (_port(clause, slot), _literal(literals[slot]))
    return partition(graph, [[*graph.edges(centre), stem] for centre, stem in stems.items()])


def backward(formula: Cnf, cover: list[Piece]) -> list[int]:
    """A variable is true if its piece leaves the path at x. No piece can leave at both ends."""
    true = set()
    variable_of = {_middle(x): x for x in range(1, formula.variables + 1)}
    for piece in cover:
        touched = [end for edge in piece for end in edge]
        true |= {
            variable_of[end]
            for end in variable_of.keys() & touched
            if touched.count(_literal(variable_of[end])) > 1
        }
    return [x if x in true else -x for x in range(1, formula.variables + 1)]


def _literal(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"-x{-literal}"


def _middle(variable: int) -> str:
    return f"m{variable}"


def _port(clause: int, slot: int) -> str:
    return f"c{clause + 1}p{slot + 1}"


def _hubs(clause: int) -> tuple[str, str]:
    return f"c{clause + 1}a", f"c{clause + 1}b"


def _misfit(formula: Cnf) -> str:
    for number, clause in enumerate(formula.clauses, 1):
        if len(clause) != 3:
            hint = " (a literal may be repeated)" if 0 < len(clause) < 3 else ""
            return f"clause {number} has {len(clause)}{hint}"
    return ""


def _unused(formula: Cnf) -> str:
    used = {abs(literal) for clause in formula.clauses for literal in clause}
    unused = (x for x in range(1, formula.variables + 1) if x not in used)
    return next((f"variable {x} is in no clause" for x in unused), "")


REDUCTION = Reduction(
    name="3sat-daisy",
    source=SATISFIABILITY,
    target=DAISY_COVER,
    build=build,
    forward=forward,
    backward=backward,
    preconditions=(
        Precondition.against("three literals a clause", _misfit),
        Precondition.against("every variable occurs", _unused),
    ),
    statement="A formula is satisfiable iff v + 2c daisies and stars cover its gadget.",
    paper="Junttila 2011, Theorem 6.11",
)
