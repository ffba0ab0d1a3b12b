"""What all graph formats share: their edges as a table, in the order of the file."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..._common.message import Message
from ..._common.types import EvidenceSpec, Node
from ...evidence import _cells as cells
from ...evidence._attributes import read_attributes
from ...evidence._edges import KINDS
from .. import words
from ..table import Table
from .rows import columns_of_records

#: The attributes in which our algorithms look for evidence.
_EVIDENCE_NAMES = {"p", "n", "evidence"}
#: The attributes that a format keeps for itself, which say nothing about trust.
_BOOKKEEPING = ("id", "key", "networkx_key", "viz", "graphics", "source", "target")


class Edge(NamedTuple):
    """An edge of a graph file, with its attributes as `data`."""

    source: Node
    target: Node
    data: dict[str, Any]
    both_ways: bool = False
    #: Where a format can hold several networks on the same nodes: which one.
    relation: Any = None

    def between(self, source: Node, target: Node) -> "Edge":
        """The same edge, with other names for its ends."""
        return Edge(source, target, self.data, self.both_ways, self.relation)


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers from 1."""
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        if line.strip():
            yield number, line


def of_edges(
    table: Table,
    nodes: Iterable[Node],
    edges: list[Edge],
    *,
    knows_direction: bool = True,
) -> Table:
    """A table with a row for each edge.

    Edges that have evidence are read as the algorithms would read them. Otherwise
    their attributes are columns, whose roles are found as in any other table. But no
    attribute gives the direction, if the file itself `knows_direction`.
    """
    table.refuse("matrix", "a graph")
    evidence = table.options.evidence
    has_evidence = table.options.columns is None and any(map(_has_evidence, edges))
    warnings: list[Message] = []
    if has_evidence or evidence is not None:
        edges = [edge for edge in edges if not _is_unread_loop(edge, evidence)]
        columns = _evidence_columns(edges, evidence, warnings)
    else:
        columns = _attribute_columns(table, edges)

    header = ["source", "target", *columns]
    sources = cells.of_objects([edge.source for edge in edges])
    targets = cells.of_objects([edge.target for edge in edges])
    table.exact = True
    table.unit = "edge"
    table.nodes = list(nodes)
    table = table.holding(header, [sources, targets, *columns.values()])
    table.roles = {"source": 0, "target": 1}
    table.both_ways = np.array([edge.both_ways for edge in edges], dtype=bool)
    table.warnings += [warning.within(table.name) for warning in warnings]
    if knows_direction:
        ignore_direction_attributes(table)

    if any(edge.relation is not None for edge in edges):
        table.relation = len(table.columns)
        table.columns.append(cells.of_objects([edge.relation for edge in edges]))
        table.header = [*header, "relation"]
    return table


def of_text_edges(table: Table, nodes: Iterable[str], edges: list[Edge]) -> Table:
    """`of_edges`, for formats whose names have no type: integers, if all can be."""
    ends = (end for edge in edges for end in (edge.source, edge.target))
    names = list(dict.fromkeys([*nodes, *ends]))
    integers = None
    if table.options.nodetype is None:
        integers = cells.as_integers(names)
    if integers is None:
        return of_edges(table, names, edges)

    node_of = dict(zip(names, integers, strict=True))
    edges = [edge.between(node_of[edge.source], node_of[edge.target]) for edge in edges]
    return of_edges(table, integers, edges)


def ignore_direction_attributes(table: Table) -> None:
    """Blank each column of a graph's edges that would be taken for their direction.

    The graph says which way an edge runs. An attribute such as ``directed=0`` is only
    the user's data, as it is in NetworkX. It still counts if an option asks for it.
    """
    options = table.options
    asked = [column for column in options.asked.values() if column is not None]
    for i, name in enumerate(table.header or ()):
        if name in words.ENDS or i in asked:
            continue
        if any(words.find([name], column) for column in options.names_asked):
            continue
        seen = {words.lookup_key(cell) for cell in cells.sample(table.columns[i])}
        has_values = not seen.isdisjoint(options.values or ())
        if _are_directions(name, seen) and not has_values:
            table.columns[i] = np.zeros(len(table), "S1")


def _are_directions(name: Any, seen: set[str]) -> bool:
    """Whether an attribute of this name, with these words, seems to be a direction."""
    if words.word(name) in ("directed", "undirected"):
        return seen <= {*words.BOTH_WAYS, *words.TRUTH}
    if words.word(name) != "direction" and "both" in seen:
        return False
    return seen <= set(words.BOTH_WAYS)


def _has_evidence(edge: Edge) -> bool:
    """Whether an edge has evidence under one of the usual names."""
    return not _EVIDENCE_NAMES.isdisjoint(edge.data)


def _is_unread_loop(edge: Edge, evidence: EvidenceSpec) -> bool:
    """Whether an edge is a self-loop that may lack evidence.

    The algorithms do not read self-loops, so they allow that.
    """
    if edge.source != edge.target:
        return False
    return bool(evidence) or not _has_evidence(edge)


def _evidence_columns(
    edges: list[Edge], evidence: EvidenceSpec, warnings: list[Message]
) -> dict[str, cells.Column]:
    """The columns p and n, and those of kind, time and topic that any edge has."""
    records = [edge.data for edge in edges]
    p, n, is_functional = read_attributes(
        records, lambda i: (edges[i].source, edges[i].target), evidence, warnings
    )
    columns: dict[str, cells.Column] = {"p": p, "n": n}
    if any("kind" in record for record in records):
        columns["kind"] = np.array(KINDS, dtype="S")[is_functional.astype(int)]
    for name in ("time", "topic"):
        if any(name in record for record in records):
            columns[name] = cells.of_objects([record.get(name) for record in records])
    return columns


def _attribute_columns(table: Table, edges: list[Edge]) -> dict[str, cells.Column]:
    """A column for each attribute, less the bookkeeping of the format."""
    columns = columns_of_records(table, [edge.data for edge in edges])
    return {name: columns[name] for name in columns if name not in _BOOKKEEPING}
