"""JSON: a node-link graph, or a list of rows or records, or one of those a line."""

import json
from typing import Any

from ..._common.types import Node
from ...evidence._cells import tuples
from ..source import Source
from ..table import Grid, Table
from . import memory
from .graph import Edge, numbered_lines, of_edges


def read(source: Source) -> Grid | Table:
    """The edges, rows or records in a JSON file."""
    data = _parse(source.text(marks=b",{["))
    if isinstance(data, dict):
        links = data.get("edges", data.get("links"))
        if isinstance(data.get("nodes"), list) and links is not None:
            return _of_node_link(source.table, data, links)
        data = _rows_in(data)
    return memory.read(source.table, data)


def _parse(text: str) -> Any:
    """The value of a JSON text. If several follow each other, a list of its lines."""
    start = len(text) - len(text.lstrip(" \t\n\r"))
    value, end = json.JSONDecoder().raw_decode(text, start)
    if not text[end:].strip(" \t\n\r"):
        return value

    values = []
    for number, line in numbered_lines(text):
        try:
            values.append(json.loads(line))
        except json.JSONDecodeError as error:
            raise ValueError(f"line {number}: {error.msg}") from None
    return values


def _rows_in(data: dict[str, Any]) -> list[Any]:
    """The rows or records in an object that is no node-link graph."""
    lists = {key: value for key, value in data.items() if isinstance(value, list)}
    objects = [value for value in data.values() if isinstance(value, dict)]
    if not lists and not objects:  # the file has one line, which is one record
        return [data]
    if "columns" in lists and "data" in lists:  # as pandas writes with orient="split"
        return [dict(zip(data["columns"], row, strict=True)) for row in data["data"]]
    if isinstance(data.get("elements"), dict):
        raise ValueError("it is Cytoscape's; read it with nx.cytoscape_graph")

    if len(lists) == 1 and data.get("directed", True):
        (rows,) = lists.values()
        # Beside an empty list, it may be one of the objects that holds the ratings.
        if rows or not any(objects):
            return rows
    raise ValueError(
        f"with the keys {list(data)[:8]}, it is neither records nor node-link data; "
        "write it with nx.node_link_data, or with pandas' to_json(orient='records')"
    )


def _of_node_link(table: Table, graph: dict[str, Any], links: Any) -> Table:
    """The edges of a graph as `nx.node_link_data` and D3 write it."""
    nodes = dict.fromkeys(_node_id(node, i) for i, node in enumerate(graph["nodes"]))
    both_ways = not graph.get("directed", True)
    edges = [
        Edge(tuples(link["source"]), tuples(link["target"]), link, both_ways)
        for link in links
    ]
    table = of_edges(table, nodes, edges, knows_direction="directed" in graph)
    if nodes:
        _warn_of_unknown_end(table, nodes, edges)
    return table


def _node_id(node: Any, position: int) -> Node:
    """The name by which links know a node: its id, or else its place in the list."""
    if isinstance(node, dict):
        return tuples(node.get("id", position))
    return tuples(node)


def _warn_of_unknown_end(
    table: Table, nodes: dict[Node, None], edges: list[Edge]
) -> None:
    """Warn of the first end of an edge that is not among the nodes."""
    for edge in edges:
        for end in (edge.source, edge.target):
            if end not in nodes:
                table.warn(
                    f"a link names {end!r}, which is no node's id, and was read as a "
                    "new node",
                    "if links count the nodes from 0, take the ids out",
                )
                return
