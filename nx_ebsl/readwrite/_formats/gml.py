"""GML."""

import re

import networkx as nx

from ...evidence._table.table import Hints, Table
from .._source import Source
from . import graph


def read(source: Source, hints: Hints) -> Table:
    text = source.text()
    if not re.search(r"\bmultigraph\s+1", text):  # or a repeated rating is an error
        text = re.sub(r"\bmultigraph\s+0", "", text)
        text = re.sub(r"(?m)^(\s*graph\s*\[)", r"\1 multigraph 1 ", text, count=1)
    G = nx.parse_gml(text, label=None)
    labels = dict(G.nodes(data="label"))
    # Labels are the names, if they tell all nodes apart.
    if None not in labels.values() and len(set(labels.values())) == len(G):
        G = nx.relabel_nodes(G, labels)
    return graph.of_graph(G, source, hints)
