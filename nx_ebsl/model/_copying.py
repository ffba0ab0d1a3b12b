"""A model's own copy of a graph, in which later edits to the original do not show."""

import copy
from typing import Any

import networkx as nx

#: Values of these types cannot be changed, so they need no copy.
_IMMUTABLE = frozenset([int, float, str, bool, bytes, type(None)])


def copy_of_graph(G: nx.Graph) -> nx.Graph:
    """A plain copy, also of a view or of a subclass, with its own edge attributes."""
    H = _class_of(G)()
    H.graph.update(G.graph)
    H.add_nodes_from(G.nodes.items())
    if G.is_multigraph():
        H.add_edges_from(G.edges(keys=True, data=True))
    else:
        H.add_edges_from(G.edges(data=True))

    # An attribute may refer to a node, which must stay the very same object.
    copies = {id(node): node for node in G}
    for _, _, attributes in H.edges(data=True):
        for name, value in attributes.items():
            if type(value) not in _IMMUTABLE:
                attributes[name] = _copy_of_value(value, copies)
    return H


def _class_of(G: nx.Graph) -> Any:
    """NetworkX's own class for this kind of graph."""
    if G.is_multigraph():
        return nx.MultiDiGraph if G.is_directed() else nx.MultiGraph
    return nx.DiGraph if G.is_directed() else nx.Graph


def _copy_of_value(value: Any, copies: dict[int, Any]) -> Any:
    """A deep copy of a value such as a list; the value itself if it allows none."""
    try:
        return copy.deepcopy(value, copies)
    except Exception:  # such as an open file, which holds no evidence
        return value
