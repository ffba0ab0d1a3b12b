"""A network with verdicts on its nodes, as GEXF or GraphML."""

import re
from collections.abc import Mapping
from typing import IO

import networkx as nx

from .._common.types import Node
from ..algebra.opinion import Opinion

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
#: NetworkX gives the graph a name, which the schema of GEXF 1.2 does not allow.
_GRAPH_NAME = re.compile(r'(<graph [^>]*) name=""')


def write_graph(
    stream: IO[str], form: str, G: nx.DiGraph, verdicts: Mapping[Node, Opinion]
) -> None:
    seen: dict[str, Node] = {}
    advice = "write JSON instead"
    for node in G:
        if _NOT_IN_XML.search(str(node)):
            raise ValueError(f"{form} cannot hold the name {node!r}; {advice}")
        if (twin := seen.setdefault(str(node), node)) is not node:
            said = f"{form} would make one node of {twin!r} and {node!r}"
            raise ValueError(f"{said}; {advice}")
    nx.set_node_attributes(G, {node: x.to_dict() for node, x in verdicts.items()})
    if G.is_multigraph():  # Gephi needs each edge's id to be its own
        edges = [(u, v, i, data) for i, (u, v, data) in enumerate(G.edges(data=True))]
        G.clear_edges()
        G.add_edges_from(edges)
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    lines = nx.generate_gexf(G) if form == "gexf" else nx.generate_graphml(G)
    stream.writelines(_GRAPH_NAME.sub(r"\1", line) + "\n" for line in lines)
