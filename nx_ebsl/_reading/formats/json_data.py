"""JSON: a node-link graph, or a list of rows or records, or one of those a line."""

import json
from typing import Any

from ...evidence._cells import tuples
from ..source import Source
from ..table import Grid, Table
from . import memory
from .graph import Edge, of_edges


def read(source: Source) -> Grid | Table:
    text = source.text(b",{[")
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        if not error.msg.startswith("Extra data"):
            raise
        data = [_line(x, i) for i, x in enumerate(text.split("\n"), 1) if x.strip()]
    if isinstance(data, dict):
        links = data.get("edges", data.get("links"))
        if isinstance(data.get("nodes"), list) and links is not None:
            return _node_link(source.table, data, links)
        data = _rows_in(data)
    return memory.read(source.table, data)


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
    if isinstance(data.get("elements"), dict):
        raise ValueError("it is Cytoscape's; read it with nx.cytoscape_graph")
    nested = any(isinstance(x, dict) and x for x in data.values())
    rows, *others = lists.values() or [[]]
    if not others and (rows or (lists and not nested)) and data.get("directed", True):
        return rows
    raise ValueError(
        f"with the keys {list(data)[:8]}, it is neither records nor node-link data; "
        "write it with nx.node_link_data, or with pandas' to_json(orient='records')"
    )


def _node_link(table: Table, data: Any, links: Any) -> Table:
    ids = (
        x.get("id", i) if isinstance(x, dict) else x
        for i, x in enumerate(data["nodes"])
    )
    nodes, both = dict.fromkeys(map(tuples, ids)), not data.get("directed", True)
    edges = [Edge(tuples(x["source"]), tuples(x["target"]), x, both) for x in links]
    table = of_edges(table, nodes, edges)
    for x in [x for edge in edges for x in edge[:2] if nodes and x not in nodes][:1]:
        message = (
            f"a link names {x!r}, which is no node's id, and was read as a new node"
        )
        table.doubt(message, "if links count the nodes from 0, take the ids out")
    return table
