"""What all graph formats share: their edges as a table, in the order of the file."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..._common.message import Message
from ..._common.types import Node
from ...evidence import _cells as cells
from ...evidence._attributes import read_attributes
from ...evidence._edges import KINDS
from ..table import Table
from . import memory

_OURS = {"p", "n", "evidence"}
_BOOKKEEPING = ("id", "key", "networkx_key", "viz", "graphics", "source", "target")


class Edge(NamedTuple):
    source: Node
    target: Node
    data: dict[str, Any]
    both_ways: bool = False
    #: Where a format can hold several networks on the same nodes: which one.
    relation: Any = None


def of_edges(table: Table, nodes: Iterable[Node], edges: list[Edge]) -> Table:
    table.refuse("matrix", "a graph")
    evidence, doubts = table.options.evidence, list[Message]()
    ours = table.options.columns is None and any(x.data.keys() & _OURS for x in edges)
    if ours or evidence is not None:  # as the algorithms would read them
        # Those leave a self-loop unread, so it need not have evidence.
        edges = [
            x for x in edges if x[0] != x[1] or (x.data.keys() & _OURS and not evidence)
        ]
        data = [x.data for x in edges]
        p, n, kinds = read_attributes(data, lambda i: edges[i][:2], evidence, doubts)
        found = {"p": p, "n": n}
        if any("kind" in x for x in data):
            found["kind"] = np.array(KINDS, dtype="S")[kinds.astype(int)]
        for name in ("time", "topic"):
            if any(name in x for x in data):
                found[name] = cells.of_objects([x.get(name) for x in data])
    else:  # the attributes are columns, as in a log
        pairs = zip(*memory.of_records(table, [x.data for x in edges]), strict=True)
        found = {key: column for key, column in pairs if key not in _BOOKKEEPING}
    ends = [cells.of_objects([x[i] for x in edges]) for i in (0, 1)]
    table.exact, table.unit, table.nodes = True, "edge", list(nodes)
    table = table.holding(["source", "target", *found], [*ends, *found.values()])
    table.roles = {"source": 0, "target": 1}
    table.both_ways = np.array([x.both_ways for x in edges], dtype=bool)
    table.doubts += [x.within(table.name) for x in doubts]
    if any(x.relation is not None for x in edges):
        table.relation = len(table.columns)
        table.columns.append(cells.of_objects([x.relation for x in edges]))
        table.header = [*(table.header or ()), "relation"]
    return table


def of_text_edges(table: Table, nodes: Iterable[str], edges: list[Edge]) -> Table:
    """For formats whose names have no type: they are integers, if all can be."""
    texts = list(dict.fromkeys([*nodes, *(x for edge in edges for x in edge[:2])]))
    numbers = None if table.options.nodetype else cells.as_integers(texts)
    node: Any = dict(zip(texts, numbers or texts, strict=True))
    edges = [Edge(node[x.source], node[x.target], *x[2:]) for x in edges]
    return of_edges(table, node.values(), edges)
