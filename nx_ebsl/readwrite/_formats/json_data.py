"""JSON: a node-link graph, or a list of rows or records, or one of those a line."""

import inspect
import json
from typing import Any

import networkx as nx

from ...evidence._table.memory import as_table
from ...evidence._table.table import Hints, Table
from .._source import Source
from . import graph


def read(source: Source, hints: Hints) -> Table:
    text = source.text()
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        if not error.msg.startswith("Extra data"):
            raise
        data = [_line(x, i) for i, x in enumerate(text.split("\n"), 1) if x.strip()]
    if isinstance(data, dict):
        key = "edges" if "edges" in data else "links"
        if isinstance(data.get("nodes"), list) and key in data:
            return _node_link(data, key, source, hints)
        data = _rows_in(data)
    hints.refuse("evidence", source.name, "a table; see columns=")
    return as_table(data, hints, source.name)


def _line(text: str, number: int) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {number}: {error.msg}") from None


def _rows_in(data: dict[str, Any]) -> list[Any]:
    lists = {key: x for key, x in data.items() if isinstance(x, list)}
    if not any(isinstance(x, list | dict) for x in data.values()):
        return [data]  # a single line
    if {"columns", "data"} <= set(lists):  # as pandas writes with orient="split"
        return [dict(zip(data["columns"], row, strict=True)) for row in data["data"]]
    if len(lists) == 1 and data.get("directed", True):
        return next(iter(lists.values()))
    raise ValueError(
        f"with the keys {list(data)[:8]}, it is neither records nor node-link data; "
        "write it with nx.node_link_data, or with pandas' to_json(orient='records')"
    )


def _node_link(data: dict[str, Any], key: str, source: Source, hints: Hints) -> Table:
    # Both the key in the file and the keyword for it changed in NetworkX 3.4.
    keyword = (
        "edges"
        if "edges" in inspect.signature(nx.node_link_graph).parameters
        else "link"
    )
    # In a simple graph, or under one key, a repeated rating would replace the first.
    links = [{k: v for k, v in link.items() if k != "key"} for link in data[key]]
    nodes = [x if isinstance(x, dict) else {"id": x} for x in data["nodes"]]
    whole = data | {"multigraph": True, "nodes": nodes, key: links}
    G = nx.node_link_graph(whole, directed=True, **{keyword: key})
    table = graph.of_graph(G, source, hints)
    if len(G) > len(nodes) > 0:
        table.doubt(
            f"a link names {list(G)[-1]!r}, which is not among the nodes' ids, and was "
            "read as one more node; if links count the nodes from 0, take the ids out"
        )
    return table
