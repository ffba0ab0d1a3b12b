"""Pajek.

`nx.parse_pajek` will not do. It needs a line for each vertex, and it reads only the
first section of lines, so that it loses `*Edges` that follow `*Arcs`.
"""

import re

from ...evidence._table import cells
from ...evidence._table.table import Hints, Table
from .._source import Source
from . import graph

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = (
    "*network",
    "*vertices",
    "*arcs",
    "*edges",
    "*arcslist",
    "*edgeslist",
    "*matrix",
)


def read(source: Source, hints: Hints) -> Table:
    text = source.text()
    labels: dict[int, str] = {}
    edges: list[tuple[int, int, float]] = []
    section, size, row = "", 0, 0
    for number, line in enumerate(text.splitlines(), 1):
        parts = [a or b for a, b in _WORD.findall(line)]
        try:
            if not parts or parts[0].startswith(("%", "#")):
                continue
            if parts[0].startswith("*"):
                section, row = parts[0].lower(), 0
                if section not in _SECTIONS or (section == "*vertices" and size):
                    raise ValueError("only one network is read; save it as a .net file")
                size = int(parts[1]) if section == "*vertices" else size
                graph.check_size(source, "vertices", size, len(text))
            elif section == "*vertices":
                labels[int(parts[0])] = parts[1] if len(parts) > 1 else parts[0]
            else:
                row += 1
                edges += _edges(section, parts, row, size)
        except (ValueError, IndexError) as error:
            raise ValueError(f"line {number}, {line.strip()[:60]!r}: {error}") from None

    first = 0 if 0 in labels else 1
    ids = range(first, first + size)
    names = [labels.get(i, str(i)) for i in ids]
    if len(set(names)) < size:  # labels that do not tell the vertices apart
        names = list(map(str, ids))
    name = dict(zip(ids, cells.as_integers(names) or names, strict=True))
    for u, v, _ in edges:
        if u not in name or v not in name:
            raise ValueError(
                f"the line from {u} to {v} is not among the {size} vertices"
            )
    named = ((name[u], name[v], {"weight": weight}) for u, v, weight in edges)
    return graph.of_edges(list(name.values()), named, True, source, hints)


def _edges(
    section: str, parts: list[str], row: int, size: int
) -> list[tuple[int, int, float]]:
    if section == "*matrix":
        if len(parts) != size:
            raise ValueError(f"a row of the matrix must have {size} numbers")
        return [(row, i, float(x)) for i, x in enumerate(parts, 1) if float(x)]
    if section.endswith("list"):
        edges = [(int(parts[0]), int(x), 1.0) for x in parts[1:]]
    else:  # a word in the third place starts the drawing options
        has_weight = len(parts) > 2 and not (parts[2].isalpha() and len(parts) > 3)
        edges = [(int(parts[0]), int(parts[1]), float(parts[2]) if has_weight else 1.0)]
    back = [(v, u, x) for u, v, x in edges if u != v and section.startswith("*edges")]
    return edges + back
