"""A file as a graph or a formula rather than a matrix, through the same detector and readers."""

import math
import re
from typing import Any

import networkx
import numpy as np

from ferrers.core.convert import narrowed, own_labels
from ferrers.core.errors import InputError, TooLargeError
from ferrers.core.matrix import Matrix
from ferrers.files.cells import counted
from ferrers.files.detect import FORMATS, TABULAR, detect
from ferrers.files.dimacs import read_clauses
from ferrers.files.options import Options
from ferrers.files.reading import content_of, naming, options_of
from ferrers.files.records import Entries
from ferrers.files.source import Document

MAX_VERTICES, MAX_LINKS = 20_000, 1_000_000


def read_formula(path: str, **how: Any) -> tuple[int, list[list[int]], list[str]]:
    """The number of variables, the clauses, and notes. `how` holds keywords of `read`."""
    options = options_of(**how)
    if options._replace(encoding=None) not in (Options(), Options("dimacs")):
        raise InputError("a formula is read from DIMACS CNF, and takes no option but --encoding")
    with naming(path):
        document = Document.open(path, options.encoding)
        variables, clauses = read_clauses(document)
        _require_few(variables, MAX_VERTICES, "variables")
    size = f"{counted(variables, 'variable')}, {counted(len(clauses), 'clause')}"
    return variables, clauses, [*document.notes, f"DIMACS CNF, {size}"]


def read_graph(path: str, kind: str, **how: Any) -> tuple[Any, list[str]]:
    """A NetworkX graph of the `kind` "graph" or "digraph", and notes. `how` is as for `read`."""
    options = options_of(**how)._replace(wanted=kind)
    with naming(path):
        document = Document.open(path, options.encoding)
        name = detect(document, options.format, graph=True)
        found = content_of(document, name, options)
        if isinstance(found, Matrix):
            if FORMATS[name][0] not in (*TABULAR, "npy"):
                found = narrowed(found, options.choices)
            entries, options = _entries(found, name, options), options._replace(threshold=None)
        else:
            entries = found
            options.refuse(["rows"] + ["columns"] * (entries.mentioned is None), "a list of links")
        if kind == "digraph" and entries.undirected and name != "dimacs":
            raise InputError("its edges have no directions; list the arcs, or save it as directed")
        graph = _graph(entries, options, document.notes)
    links = counted(graph.number_of_edges(), "arc" if kind == "digraph" else "edge")
    title = "edge list" if entries.mentioned is not None else FORMATS[name][1]
    return graph, [f"{title}, {len(graph)} vertices, {links}", *document.notes]


def _require_few(count: int, most: int, what: str) -> None:
    if count > most:
        raise TooLargeError(f"{count:,} {what} are past a source's limit of {most:,}")


def _entries(matrix: Matrix, name: str, options: Options) -> Entries:
    square = matrix.shape[0] == matrix.shape[1] and not matrix.values.diagonal().any()
    if FORMATS[name][0] in TABULAR and not (options.format or square or all(matrix.labelled)):
        raise InputError(
            "this is neither an edge list nor an adjacency matrix; say what it is with "
            "--format edges, or --format table if its rows are joined to its columns"
        )
    _require_few(matrix.ones, MAX_LINKS, "links")
    entries = Entries(*matrix.shape)
    rows, columns = np.nonzero(matrix.values | matrix.missing)
    entries.extend(rows, columns, np.where(matrix.missing[rows, columns], np.nan, 1))
    down, across = own_labels(matrix)
    entries.labels = down, across
    return entries


def _vertices(entries: Entries) -> tuple[list[Any], list[Any], bool]:
    """The vertices of the rows and of the columns, and whether these are two sets."""
    (height, width), (rows, columns) = entries.shape, entries.labels
    two_mode = entries.two_mode
    if two_mode is None:
        two_mode = height != width or bool(rows and columns and set(rows) != set(columns))
    _require_few(height + width * two_mode, MAX_VERTICES, "vertices")
    numbers = [str(number + 1) for number in range(max(height, width))]
    if not two_mode:
        rows, columns = rows or columns, columns or rows
    names: list[Any] = [*(rows or numbers[:height]), *(columns or numbers[:width])]
    if len(set(names)) < height + width * two_mode:  # Vertices are told apart by name.
        sides = ("row ", "column ") if two_mode else ("", "")
        names = [
            s + n for s, size in zip(sides, entries.shape, strict=True) for n in numbers[:size]
        ]
    if all(re.fullmatch(r"0|-?[1-9][0-9]{0,17}", name) for name in names):
        names = list(map(int, names))
    return names[:height], names[height:], two_mode


def _graph(entries: Entries, options: Options, notes: list[str]) -> Any:
    _require_few(len(entries.rows), MAX_LINKS, "links")
    rows, columns, two_mode = _vertices(entries)
    graph: Any = networkx.DiGraph() if options.wanted == "digraph" else networkx.Graph()
    graph.add_nodes_from(rows[row] for row in entries.mentioned or ())
    graph.add_nodes_from(rows, **({"bipartite": 0} if two_mode else {}))
    graph.add_nodes_from(columns * two_mode, bipartite=1)
    backward, arcs = set(entries.backward), set()
    for at, weight in enumerate(entries.weights(options.threshold, notes).tolist()):
        ends = (rows[entries.rows[at]], columns[entries.columns[at]])[
            :: -1 if at in backward else 1
        ]
        if math.isnan(weight):
            raise InputError("it is not known whether {!r} and {!r} are joined".format(*ends))
        if weight:
            graph.add_edge(*ends, **({} if weight == 1 else {"weight": weight}))
            arcs.add(ends)
    one_way = any(arc[::-1] not in arcs for arc in arcs)
    if one_way and not (two_mode or entries.undirected or graph.is_directed()):
        notes.append("arcs read as edges, without their directions")
    return graph
