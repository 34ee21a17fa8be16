"""What GML, GraphML and graph6 share: NetworkX parses them, and the graph becomes entries."""

import warnings
from collections.abc import Callable
from typing import Any

from ferrers.core.errors import InputError
from ferrers.files.records import Entries


def parsed(parse: Callable[[], Any], threshold: float | None, notes: list[str]) -> Entries:
    """The links of the graph that `parse` returns."""
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = parse()
    except MemoryError:
        raise
    except Exception as error:  # On damaged input the parsers raise nearly every built-in error.
        raise InputError(f"the graph is damaged: {str(error)[:200]}") from None
    # GraphML declares the values of the nodes and edges that give none.
    for_nodes, for_edges = (graph.graph.get(f"{kind}_default") for kind in ("node", "edge"))
    nodes = {node: _filled(data, for_nodes) for node, data in graph.nodes(data=True)}
    modes = {node: _mode(data) for node, data in nodes.items()}
    two_mode = set(modes.values()) == {0, 1} and all(modes[u] != modes[v] for u, v in graph.edges())
    order = sorted(nodes, key=lambda node: two_mode and modes[node] == 1)
    place = {node: index for index, node in enumerate(order)}
    entries = Entries.of_network(len(order), list(modes.values()).count(0) * two_mode)
    entries.name([str(nodes[node].get("label", nodes[node].get("name", node))) for node in order])
    entries.weights_optional = True
    for source, target, data in graph.edges(data=True):
        weight = _weight(_filled(data, for_edges), needed=threshold is not None)
        entries.link(place[source], place[target], weight, not graph.is_directed())
    notes.append("two-mode" if two_mode else "directed" if graph.is_directed() else "undirected")
    return entries


def _filled(data: dict[str, Any], defaults: object) -> dict[str, Any]:
    return defaults | data if isinstance(defaults, dict) else data


def _mode(data: dict[str, Any]) -> int | None:
    """A node's side, as NetworkX or igraph marks it."""
    mode = data.get("bipartite", data.get("type"))
    return {"0": 0, "0.0": 0, "false": 0, "1": 1, "1.0": 1, "true": 1}.get(str(mode).lower())


def _weight(data: dict[str, Any], needed: bool) -> float:
    weight = data.get("weight", data.get("value", 1))
    if isinstance(weight, int | float) and abs(weight) < 1e300:
        return float(weight)
    if needed:
        raise InputError(f"an edge has the weight {weight!r}, which is not a finite number")
    return 1.0
