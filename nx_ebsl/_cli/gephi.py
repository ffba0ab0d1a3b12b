"""A network with verdicts on its nodes, as GEXF or GraphML."""

import re
from collections.abc import Mapping

import networkx as nx

from .._common.types import Node
from ..algebra.opinion import Opinion
from .streams import Stream

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
#: NetworkX gives the graph a name, which the schema of GEXF 1.2 does not allow.
_GRAPH_NAME = re.compile(r'(<graph [^>]*) name=""')
_GENERATORS = {"gexf": nx.generate_gexf, "graphml": nx.generate_graphml}


def write_graph(
    stream: Stream, form: str, G: nx.DiGraph, verdicts: Mapping[Node, Opinion]
) -> None:
    """Put the verdicts on the nodes of `G`, which this changes, and write it."""
    _check_names(G, form)
    figures = {node: opinion.to_dict() for node, opinion in verdicts.items()}
    nx.set_node_attributes(G, figures)
    if G.is_multigraph():
        _number_edges(G)
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    for line in _GENERATORS[form](G):
        stream.write(_GRAPH_NAME.sub(r"\1", line) + "\n")


def _check_names(G: nx.DiGraph, form: str) -> None:
    """Refuse a name that XML cannot hold, and two that are the same as text."""
    advice = "write JSON instead"
    node_of: dict[str, Node] = {}
    for node in G:
        name = str(node)
        if _NOT_IN_XML.search(name):
            raise ValueError(f"{form} cannot hold the name {node!r}; {advice}")
        if name in node_of:
            twins = f"{node_of[name]!r} and {node!r}"
            raise ValueError(f"{form} would make one node of {twins}; {advice}")
        node_of[name] = node


def _number_edges(G: nx.MultiDiGraph) -> None:
    """Give each edge a key of its own, since Gephi takes the key for the edge's id."""
    edges = list(G.edges(data=True))
    G.clear_edges()
    G.add_edges_from((u, v, key, data) for key, (u, v, data) in enumerate(edges))
