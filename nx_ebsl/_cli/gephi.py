"""A network with verdicts on its nodes, as GEXF or GraphML."""

import re
from collections.abc import Mapping
from typing import IO

import networkx as nx

from .._common.types import Node
from ..algebra.opinion import Opinion

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_graph(
    stream: IO[str], form: str, G: nx.DiGraph, verdicts: Mapping[Node, Opinion]
) -> None:
    seen: dict[str, Node] = {}
    for node in G:
        if _NOT_IN_XML.search(str(node)):
            raise ValueError(
                f"{form} cannot hold the name {node!r}; write JSON instead"
            )
        if seen.setdefault(str(node), node) is not node:
            raise ValueError(
                f"{form} would make one node of {seen[str(node)]!r} and {node!r}; "
                "write JSON instead"
            )
    nx.set_node_attributes(G, {node: x.to_dict() for node, x in verdicts.items()})
    if G.is_multigraph():  # Gephi needs each edge's id to be its own
        edges = [(u, v, i, data) for i, (u, v, data) in enumerate(G.edges(data=True))]
        G.clear_edges()
        G.add_edges_from(edges)
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    lines = nx.generate_gexf(G) if form == "gexf" else nx.generate_graphml(G)
    stream.writelines(f"{line}\n" for line in lines)
