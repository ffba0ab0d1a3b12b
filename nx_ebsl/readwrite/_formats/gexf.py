"""GEXF, as Gephi writes it."""

import io
import re

import networkx as nx

from ...evidence._table.table import Hints, Table
from .._source import Source
from . import graph


def read(source: Source, hints: Hints) -> Table:
    # Every version has the same edges, but NetworkX knows only a few namespaces.
    text = re.sub(
        r"""(xmlns(?::\w+)?=["'])https?://(?:www\.)?gexf\.net/1\.\d(?:draft)?""",
        r"\1http://www.gexf.net/1.2draft",
        graph.xml_of(source),
    )
    if re.search(r"""defaultedgetype=["']directed""", text):
        # NetworkX refuses an undirected edge among directed ones, but not a mutual one.
        text = re.sub(r"""(<edge\s[^<>]*?\btype=["'])undirected""", r"\1mutual", text)
    G = nx.read_gexf(io.BytesIO(text.encode()))
    return graph.of_graph(G, source, hints, weight=1)  # Gephi leaves out a weight of 1
