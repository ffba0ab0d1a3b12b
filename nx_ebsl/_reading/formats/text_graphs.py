"""Graphs in plain text: NetworkX's edge lists, Cytoscape's SIF, GML and Pajek.

NetworkX's readers will not do. The one for GML takes 1e-05 for 1, and the one for
Pajek needs a line for each vertex, and reads only one section.
"""

import ast
import html
import re
from collections.abc import Iterator
from typing import Any

from ...evidence import _cells as cells
from ..source import Source, check_size
from ..table import Table
from ..words import EDGE_LINE
from .graph import Edge, of_edges, of_text_edges

_TOKEN = re.compile(r'#.*|("[^"]*"|[][]|[^\s"\[\]]+|")')
_WORD = re.compile(r'"([^"]*)"|(\[[^]]*]|\S+)')
_SECTION = re.compile(r"\*(network|vertices|matrix|(arcs|edges)(list)?)(?::(\d+))?")
_TIMES = re.compile(r"(?<!\S)\[[-\d*, ]+](?!\S)")
#: The keys that only say how to draw a line.
_DRAWING = re.compile(r"[wcsa]|ap|l[prac]|lphi|fos|font|[hak][12]", re.IGNORECASE)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return (x for x in enumerate(re.split(r"\r\n?|\n", text), 1) if x[1].strip())


def read_networkx(source: Source) -> Table:
    # Unlike `nx.parse_edgelist`, this names a bad line, and skips no short one.
    edges = []
    for number, line in _lines(source.text()):
        parts = re.fullmatch(EDGE_LINE, line)
        if parts is None and line.lstrip().startswith("#"):
            continue
        try:
            if parts is None:
                raise ValueError
            u, v = parts[1].split(parts[2])
            # NumPy's numbers print as np.float64(1.5).
            data = ast.literal_eval(re.sub(r"\bnp\.\w+(?=\()", "", parts[3]))
            edges.append(Edge(u, v, dict(data)))
        except (ValueError, SyntaxError, TypeError):
            raise ValueError(
                f"line {number}, {line[:60]!r}, is not two names and a dict; if names "
                "hold spaces, write the list with a tab as its delimiter"
            ) from None
    return of_text_edges(source.table, [], edges)


def read_sif(source: Source) -> Table:
    """A line is a source, a relation and any number of targets; or a lone node."""
    text, nodes, edges = source.text(), [], []
    for number, line in _lines(text):
        parts = line.split("\t" if "\t" in text else None)
        u, *rest = filter(None, map(str.strip, parts))
        if len(rest) == 1:
            raise ValueError(f"line {number}, {line[:60]!r}, has no target")
        nodes += [u, *rest[1:]]
        edges += [Edge(u, v, {}, False, rest[0]) for v in rest[1:]]
    if all(cells.is_number(x.relation) for x in edges):
        edges = [Edge(x.source, x.target, {"weight": x.relation}) for x in edges]
    return of_text_edges(source.table, nodes, edges)


def read_gml(source: Source) -> Table:
    tokens = filter(None, (x[1] for x in _TOKEN.finditer(source.text() + "\n]")))
    graph, *others = _parsed(tokens)["graph"]
    if others or any(tokens):
        raise ValueError("it holds more than one graph, or a stray bracket")
    nodes = {x["id"][0]: x.get("label", [None])[0] for x in graph.get("node", ())}
    if len(nodes) < len(graph.get("node", ())):
        raise ValueError("two nodes have the same id")
    # Labels are the names, if they tell all nodes apart.
    if len(set(nodes.values()) - {None}) < len(nodes):
        nodes = {x: x for x in nodes}
    edges = []
    for edge in graph.get("edge", ()):
        data = {key: x if x[1:] else x[0] for key, x in edge.items()}
        ends = data["source"], data["target"]
        data = {key: _unquoted(x) for key, x in data.items()}
        if not set(ends) <= nodes.keys():
            raise ValueError(f"the edge {ends} has an end that is no node's id")
        is_own = data.get("directed") in (0, 1)
        directed = data.pop("directed") if is_own else graph.get("directed", [0])[0]
        edges.append(Edge(nodes[ends[0]], nodes[ends[1]], data, not directed))
    return of_edges(source.table, nodes.values(), edges)


def _unquoted(value: Any) -> Any:
    """NetworkX puts an integer in quotes if it needs more than 32 bits."""
    if isinstance(value, list):
        return list(map(_unquoted, value))
    is_long = isinstance(value, str) and re.fullmatch(r"-?[1-9]\d{9,99}", value)
    return int(value) if is_long else value


def _parsed(tokens: Iterator[str]) -> dict[str, list[Any]]:
    """The values of each key, up to the closing bracket."""
    found: dict[str, list[Any]] = {}
    for key in tokens:
        if key == "]":
            return found
        text = next(tokens, "]")
        if not key.isidentifier() or text in ("]", '"'):
            raise ValueError(f"{key[:40]} {text[:40]} is not a key and a value")
        value = _parsed(tokens) if text == "[" else _value(text)
        found.setdefault(key, []).append(value)
    raise ValueError("a bracket is never closed")


def _value(text: str) -> Any:
    if text.startswith('"'):
        return re.sub(r"&#?\w+;", _unescaped, text[1:-1])
    if re.fullmatch(r"[+-]?\d+", text):
        return int(text)
    return text if text.isidentifier() and text not in ("INF", "NAN") else float(text)


def _unescaped(entity: re.Match[str]) -> str:
    number = entity[0][2:-1]
    return chr(int(number)) if number.isdecimal() else html.unescape(entity[0])


def read_pajek(source: Source) -> Table:
    text = source.text()
    labels: dict[int, str] = {}
    relations: dict[Any, str] = {}
    edges: list[Edge] = []
    section, relation, size, first_mode, row = "", None, 0, 0, 0
    for number, line in _lines(text):
        parts = [a or b for a, b in _WORD.findall(line)]
        try:
            if not parts or parts[0].startswith(("%", "#")):
                continue
            if parts[0].startswith("*"):
                found = _SECTION.fullmatch(parts[0].lower())
                if not found or (found[1] == "vertices" and size):
                    raise ValueError("only one network is read; save it as a .net file")
                section, row = found[1], 0
                named = re.search(r':\s*(\d+)\s*"?([^"]*)', line)
                relation = named[1] if named else None
                relations |= {named[1]: named[2].strip()} if named and named[2] else {}
                if section == "vertices":
                    size, first_mode = map(int, [*parts[1:3], "0"][:2])
                    check_size(source.name, "vertices", size, len(text))
            elif section == "vertices":
                labels[int(parts[0])] = parts[:2][-1] or parts[0]
            elif section == "matrix":
                row += 1
                if len(parts) != size - first_mode:
                    raise ValueError(f"a row must have {size - first_mode} numbers")
                entries = enumerate(map(float, parts), first_mode + 1)
                edges += [
                    Edge(row, i, {"weight": x}, False, relation)
                    for i, x in entries
                    if x
                ]
            else:
                own = parts.pop(0)[:-1] if parts[0].endswith(":") else relation
                both = section.startswith("edges")
                edges += [Edge(*x, both, own) for x in _pajek_lines(section, parts)]
        except (ValueError, IndexError) as error:
            raise ValueError(f"line {number}, {line.strip()[:60]!r}: {error}") from None

    ids = range(size) if 0 in labels else range(1, size + 1)
    name: dict[Any, str] = {i: labels.get(i, str(i)) for i in ids}
    if len(set(name.values())) < size:  # labels that do not tell the vertices apart
        name = {i: str(i) for i in ids}
    for i, (u, v, data, both, relation) in enumerate(edges):
        if u not in name or v not in name:
            raise ValueError(
                f"the line from {u} to {v} is not among the {size} vertices"
            )
        edges[i] = Edge(
            name[u], name[v], data, both, relations.get(relation) or relation
        )
    table = of_text_edges(source.table, name.values(), edges)
    if times := _TIMES.search(text):
        message = f"its times, such as {times[0]}, were left out"
        table.doubt(message, "save the time that you mean as a network of its own")
    is_matrix = (
        section == "matrix"
        and len(table.columns) == 3
        and not source.table.options.columns
    )
    return table.as_entries(table.nodes) if is_matrix else table


def _pajek_lines(
    section: str, parts: list[str]
) -> list[tuple[int, int, dict[str, Any]]]:
    source, *rest = (x for x in parts if not _TIMES.fullmatch(x))
    data: dict[str, Any] = {"weight": 1.0}
    if section.endswith("list"):
        return [(abs(int(source)), abs(int(x)), dict(data)) for x in rest]
    target = rest.pop(0)
    if rest and not (rest[0].isalpha() and rest[1:]):  # or else the keys start here
        data["weight"] = float(rest.pop(0))
    for key, x in zip(rest[::2], rest[1::2], strict=False):
        if not (_DRAWING.fullmatch(key) or (key == "p" and x.isalpha())):
            data["label" if key == "l" else key] = (
                cells.number(x) if cells.is_number(x) else x
            )
    return [(int(source), int(target), data)]
