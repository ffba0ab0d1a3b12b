"""What all graph formats share: their edges as a table."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import networkx as nx
import numpy as np

from ..._common.types import Node
from ...evidence._attributes import read_column, read_edges
from ...evidence._edges import KINDS
from ...evidence._table import cells, words
from ...evidence._table.memory import of_records
from ...evidence._table.table import Hints, Table
from .._source import Source

Edge = tuple[Node, Node, dict[str, Any]]
_OURS = ("p", "n", "evidence")
_BOOKKEEPING = ("id", "key", "networkx_key", "viz", "graphics")


def of_graph(
    G: nx.Graph, source: Source, hints: Hints, weight: float | None = None
) -> Table:
    """`weight` is that of an edge without one, where others have it."""
    # NetworkX leaves the defaults that the file declares to us.
    defaults = G.graph.get("edge_default", {})
    edges = [(u, v, defaults | data) for u, v, data in G.edges(data=True)]
    if weight is not None and any("weight" in data for *_, data in edges):
        edges = [(u, v, {"weight": weight} | data) for u, v, data in edges]
    return of_edges(list(G), edges, G.is_directed(), source, hints)


def of_edges(
    nodes: Sequence[Node],
    edges: Iterable[Edge],
    directed: bool,
    source: Source,
    hints: Hints,
) -> Table:
    hints.refuse("matrix", source.name, "a graph")
    edges = list(edges)
    ours = hints.columns is None and any(x in data for *_, data in edges for x in _OURS)
    if ours or hints.evidence is not None:
        header, columns = _by_attributes(edges, hints)
    else:  # the attributes are columns, as in a log
        names, found = of_records([data for *_, data in edges], source.name)
        kept = [
            (name, column)
            for name, column in zip(names, found, strict=True)
            if name not in _BOOKKEEPING and words.role_of(name) not in words.ENDS
        ]
        header = ["source", "target", *(name for name, _ in kept)]
        columns = [cells.of_objects([edge[i] for edge in edges]) for i in (0, 1)]
        columns += [column for _, column in kept]
    numbers = np.arange(len(columns[0]))
    return Table(
        source.name,
        header,
        columns,
        numbers,
        "edge",
        exact=True,
        both_ways=not directed,
        nodes=nodes,
    )


def _by_attributes(
    edges: list[Edge], hints: Hints
) -> tuple[list[str], list[cells.Column]]:
    """The edges as the algorithms would read them."""
    G = nx.MultiDiGraph()
    G.add_edges_from(edges)
    # The algorithms leave a self-loop unread, so it need not have evidence.
    loops = nx.selfloop_edges(G, keys=True, data=True)
    G.remove_edges_from(
        [
            (u, v, key)
            for u, v, key, data in loops
            if hints.evidence or not data.keys() & _OURS
        ]
    )
    found, functional = read_edges(G, hints.evidence, "kind", loops=True)
    nodes = cells.of_objects(list(G))
    table = {
        "source": nodes[found.source],
        "target": nodes[found.target],
        "p": found.p,
        "n": found.n,
    }
    if any("kind" in data for *_, data in edges):
        table["kind"] = np.array(KINDS, dtype="S")[functional.astype(int)]
    if any("time" in data for *_, data in edges):
        table["time"] = cells.of_objects(read_column(G, "time"))
    return list(table), list(table.values())


def xml_of(source: Source) -> str:
    """The text of an XML file, in the encoding that it declares."""
    declared = re.match(r"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", source.start)
    if declared and source.encoding == "utf-8" and not source.is_text:
        source.encoding = declared[1]
    text = source.text().lstrip()
    if "<!ENTITY" in text:
        raise ValueError("it defines entities, which could exhaust the memory")
    return re.sub(r"^<\?xml.*?\?>", "", text)


def check_size(source: Source, what: str, declared: int, size: int) -> None:
    """Refuse a number of things that a file of this size has no use for."""
    if declared > size + 100_000:
        raise ValueError(
            f"{source.name} declares {declared:,} {what} in {size:,} bytes, which "
            "could exhaust the memory; correct that number"
        )
