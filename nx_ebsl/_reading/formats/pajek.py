"""Pajek's .net files.

We do not use NetworkX's reader, which needs a line for each vertex, and reads only one
section. A file looks like this. Arcs are directed, and edges are not::

    *Vertices 3
    1 "ann"
    2 "bo"
    *Arcs :1 "likes"
    1 2 4
    *Edges
    2 3 -1
"""

import re
from typing import Any

from ...evidence import _cells as cells
from ..limits import check_size
from ..source import Source
from ..table import Table
from .graph import Edge, numbered_lines, of_text_edges

#: A quoted word, as group 1; or a bare word or something in brackets, as group 2.
_WORD = re.compile(r'"([^"]*)"|(\[[^]]*]|\S+)')
_SECTION = re.compile(r"\*(network|vertices|matrix|(arcs|edges)(list)?)(?::(\d+))?")
#: The number of a section's relation, and its name if it has one.
_RELATION = re.compile(r':\s*(\d+)\s*"?([^"]*)')
#: The times at which something holds, such as [3-5].
_TIMES = re.compile(r"(?<!\S)\[[-\d*, ]+](?!\S)")
#: The keys that only say how to draw a line.
_DRAWING = re.compile(r"[wcsa]|ap|l[prac]|lphi|fos|font|[hak][12]", re.IGNORECASE)


def read(source: Source) -> Table:
    """The arcs and edges of a Pajek file, from all its sections."""
    text = source.text()
    network = _PajekNetwork(source.name, len(text))
    for number, line in numbered_lines(text):
        try:
            network.add_line(line)
        except (ValueError, IndexError) as error:
            raise ValueError(f"line {number}, {line.strip()[:60]!r}: {error}") from None

    names = network.vertex_names()
    table = of_text_edges(source.table, names.values(), network.named_edges(names))
    times = _TIMES.search(text)
    if times:
        message = f"its times, such as {times[0]}, were left out"
        table.warn(message, "save the time that you mean as a network of its own")

    has_only_weights = len(table.columns) == 3
    if network.section == "matrix" and has_only_weights and not table.options.columns:
        return table.as_entries(table.nodes)
    return table


class _PajekNetwork:
    """A network that is built up from the lines of a file, in their order."""

    def __init__(self, file_name: str, file_size: int) -> None:
        self._file_name = file_name
        self._file_size = file_size
        self._vertex_count = 0
        #: In a network of two modes, such as users and things: how many are the first.
        self._first_mode_count = 0
        self._labels: dict[int, str] = {}
        self._relation_names: dict[str, str] = {}
        #: These have numbers for their ends and relations.
        self._edges: list[Edge] = []

        #: The section under way, its relation, and how many rows it has if a matrix.
        self.section = ""
        self._relation: str | None = None
        self._row_count = 0

    def add_line(self, line: str) -> None:
        """Read the next line."""
        # Of the two groups, the one that did not match is empty.
        parts = [quoted + bare for quoted, bare in _WORD.findall(line)]
        if not parts or parts[0].startswith(("%", "#")):
            return
        if parts[0].startswith("*"):
            self._start_section(line, parts)
        elif self.section == "vertices":
            self._add_vertex(parts)
        elif self.section == "matrix":
            self._add_matrix_row(parts)
        else:
            self._add_edges(parts)

    def vertex_names(self) -> dict[Any, str]:
        """For each number, the vertex's label, if the labels tell all apart."""
        first = 0 if 0 in self._labels else 1
        numbers = range(first, first + self._vertex_count)
        names = {number: self._labels.get(number, str(number)) for number in numbers}
        if len(set(names.values())) < self._vertex_count:
            return {number: str(number) for number in numbers}
        return names

    def named_edges(self, names: dict[Any, str]) -> list[Edge]:
        """The edges, with names for their ends and their relations."""
        edges = self._edges
        # In place, so that a large network is not held twice.
        for i, (source, target, data, both_ways, relation) in enumerate(edges):
            if source not in names or target not in names:
                raise ValueError(
                    f"the line from {source} to {target} is not among the "
                    f"{self._vertex_count} vertices"
                )
            if self._relation_names.get(relation):
                relation = self._relation_names[relation]
            edges[i] = Edge(names[source], names[target], data, both_ways, relation)
        return edges

    def _start_section(self, line: str, parts: list[str]) -> None:
        """Read a line such as ``*Vertices 3`` or ``*Arcs :1 "likes"``."""
        section = _SECTION.fullmatch(parts[0].lower())
        if not section or (section[1] == "vertices" and self._vertex_count):
            raise ValueError("only one network is read; save it as a .net file")
        self.section = section[1]
        self._row_count = 0

        self._relation = None
        relation = _RELATION.search(line)
        if relation:
            number, name = relation.groups()
            self._relation = number
            if name:
                self._relation_names[number] = name.strip()

        if self.section == "vertices":
            if len(parts) < 2:
                raise ValueError("the number of vertices is missing")
            self._vertex_count = int(parts[1])
            self._first_mode_count = int(parts[2]) if len(parts) > 2 else 0
            check_size(self._file_name, "vertices", self._vertex_count, self._file_size)

    def _add_vertex(self, parts: list[str]) -> None:
        """Read a vertex's number and its label. The rest says how to draw it."""
        label = parts[0]
        if len(parts) > 1 and parts[1]:
            label = parts[1]
        self._labels[int(parts[0])] = label

    def _add_matrix_row(self, parts: list[str]) -> None:
        """Read a row of weights. With two modes, its columns are the second mode."""
        self._row_count += 1
        width = self._vertex_count - self._first_mode_count
        if len(parts) != width:
            raise ValueError(f"a row must have {width} numbers")
        for target, entry in enumerate(parts, self._first_mode_count + 1):
            weight = float(entry)
            if weight != 0:
                data = {"weight": weight}
                edge = Edge(self._row_count, target, data, relation=self._relation)
                self._edges.append(edge)

    def _add_edges(self, parts: list[str]) -> None:
        """Read a source with one target and its attributes, or with a list of them."""
        relation = self._relation
        if parts[0].endswith(":"):  # the line has a relation of its own
            relation = parts[0].removesuffix(":")
            parts = parts[1:]
        both_ways = self.section.startswith("edges")
        source, *rest = (part for part in parts if not _TIMES.fullmatch(part))

        if self.section.endswith("list"):
            for target in rest:
                ends = abs(int(source)), abs(int(target))
                self._edges.append(Edge(*ends, {"weight": 1.0}, both_ways, relation))
            return
        if not rest:
            raise ValueError("it has no target")
        data = _attributes(rest[1:])
        self._edges.append(Edge(int(source), int(rest[0]), data, both_ways, relation))


def _attributes(parts: list[str]) -> dict[str, Any]:
    """What follows the two ends: perhaps a weight, and then keys with their values."""
    data: dict[str, Any] = {"weight": 1.0}
    starts_with_key = len(parts) > 1 and parts[0].isalpha()
    if parts and not starts_with_key:
        data["weight"] = float(parts[0])
        parts = parts[1:]

    for key, value in zip(parts[::2], parts[1::2], strict=False):
        # With a word, as in "p Dots", p is the line's pattern and no evidence.
        is_pattern = key == "p" and value.isalpha()
        if is_pattern or _DRAWING.fullmatch(key):
            continue
        name = "label" if key == "l" else key
        data[name] = cells.number(value) if cells.is_number(value) else value
    return data
