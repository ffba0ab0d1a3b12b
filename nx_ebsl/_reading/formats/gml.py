"""GML. We do not use NetworkX's reader, which takes 1e-05 for 1."""

import html
import re
from collections.abc import Iterator
from typing import Any, TypeAlias

from ..._common.types import Node
from ..source import Source
from ..table import Table
from .graph import Edge, of_edges

#: What stands between two brackets. A key may repeat, so each has a list of values.
_Record: TypeAlias = dict[str, list[Any]]

#: A comment; or, as group 1, a quoted text, a bracket, a bare word or a stray quote.
_TOKEN = re.compile(r'#.*|("[^"]*"|[][]|[^\s"\[\]]+|")')
_INTEGER = re.compile(r"[+-]?\d+")
_LONG_INTEGER = re.compile(r"-?[1-9]\d{9,99}")
_ENTITY = re.compile(r"&#?\w+;")


def read(source: Source) -> Table:
    """The edges of a GML file."""
    # With one more bracket, the whole file is a record too.
    tokens = _tokens(source.text() + "\n]")
    document = _parse_record(tokens)
    graphs = document["graph"]
    if len(graphs) > 1 or next(tokens, None) is not None:
        raise ValueError("it holds more than one graph, or a stray bracket")

    graph = graphs[0]
    names = _node_names(graph.get("node", []))
    is_directed = bool(_first(graph, "directed"))
    edges = [_edge(record, names, is_directed) for record in graph.get("edge", [])]
    if not _is_by_networkx(document):
        edges = [_with_own_direction(edge) for edge in edges]
    return of_edges(source.table, names.values(), edges)


def _is_by_networkx(document: _Record) -> bool:
    """Whether a file is as NetworkX writes it.

    That names no creator, labels every node, and numbers the nodes in order from 0.
    """
    graph = document["graph"][0]
    if "Creator" in document or "Creator" in graph:
        return False
    return all(
        node["id"] == [number] and "label" in node
        for number, node in enumerate(graph.get("node", []))
    )


def _with_own_direction(edge: Edge) -> Edge:
    """The edge with the direction in its key `directed`, if it has that key.

    Other programs use it to mix both kinds of edge in one graph. NetworkX cannot mix
    them, so in its files the key is only an attribute that a user has set.
    """
    if edge.data.get("directed") not in (0, 1):
        return edge
    is_directed = edge.data.pop("directed")
    return Edge(edge.source, edge.target, edge.data, both_ways=not is_directed)


def _first(record: _Record, key: str) -> Any:
    """The first value of a key, or None."""
    if key not in record:
        return None
    return record[key][0]


def _node_names(nodes: list[_Record]) -> dict[Any, Node]:
    """For each id, the node's name: its label, if the labels tell all nodes apart."""
    labels = {node["id"][0]: _first(node, "label") for node in nodes}
    if len(labels) < len(nodes):
        raise ValueError("two nodes have the same id")
    if len(set(labels.values()) - {None}) < len(nodes):
        return {node_id: node_id for node_id in labels}
    return labels


def _edge(record: _Record, names: dict[Any, Node], is_directed: bool) -> Edge:
    """The edge in a record. `is_directed` is said of the whole graph."""
    data: dict[str, Any] = {}
    for key, values in record.items():
        data[key] = values if len(values) > 1 else values[0]

    source = data["source"]
    target = data["target"]
    if source not in names or target not in names:
        raise ValueError(f"the edge {(source, target)} has an end that is no node's id")

    data = {key: _unquoted(value) for key, value in data.items()}
    return Edge(names[source], names[target], data, both_ways=not is_directed)


def _unquoted(value: Any) -> Any:
    """Undo the quotes that NetworkX puts round an integer of more than 32 bits."""
    if isinstance(value, list):
        return [_unquoted(item) for item in value]
    if isinstance(value, str) and _LONG_INTEGER.fullmatch(value):
        return int(value)
    return value


def _tokens(text: str) -> Iterator[str]:
    """The keys, values and brackets of a text, without its comments."""
    for match in _TOKEN.finditer(text):
        if match[1] is not None:
            yield match[1]


def _parse_record(tokens: Iterator[str]) -> _Record:
    """Take keys and their values, up to the closing bracket."""
    record: _Record = {}
    for key in tokens:
        if key == "]":
            return record
        token = next(tokens, "]")
        if not key.isidentifier() or token in ("]", '"'):
            raise ValueError(f"{key[:40]} {token[:40]} is not a key and a value")
        value = _parse_record(tokens) if token == "[" else _parse_value(token)
        record.setdefault(key, []).append(value)
    raise ValueError("a bracket is never closed")


def _parse_value(token: str) -> str | int | float:
    """The text or the number that a token stands for."""
    if token.startswith('"'):
        return _ENTITY.sub(_character_of, token[1:-1])
    if _INTEGER.fullmatch(token):
        return int(token)
    if token.isidentifier() and token not in ("INF", "NAN"):
        return token
    return float(token)


def _character_of(entity: re.Match[str]) -> str:
    """The character that an entity such as &#233; or &amp; stands for."""
    code = entity[0][2:-1]
    if code.isdecimal():  # `html` would take some of these for Windows-1252
        return chr(int(code))
    return html.unescape(entity[0])
