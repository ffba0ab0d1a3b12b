"""Graphs with their edges line by line: NetworkX's edge lists, and Cytoscape's SIF."""

import ast
import re

from ...evidence import _cells as cells
from ..source import Source
from ..table import Table
from ..words import EDGE_LINE
from .graph import Edge, numbered_lines, of_text_edges

#: NumPy's numbers print as np.float64(1.5). Without this part, they are Python's.
_NUMPY_TYPE = re.compile(r"\bnp\.\w+(?=\()")


def read_networkx(source: Source) -> Table:
    """Read lines of two names and a dict, as `nx.write_edgelist` writes them.

    Unlike `nx.parse_edgelist`, this names a bad line, and skips no short one.
    """
    edges = []
    for number, line in numbered_lines(source.text()):
        match = re.fullmatch(EDGE_LINE, line)
        if match is None:
            if line.lstrip().startswith("#"):
                continue
            raise _line_error(number, line)
        names, delimiter, attributes = match.groups()
        try:
            rater, rated = names.split(delimiter)
            data = dict(ast.literal_eval(_NUMPY_TYPE.sub("", attributes)))
        except (ValueError, SyntaxError, TypeError):
            raise _line_error(number, line) from None
        edges.append(Edge(rater, rated, data))
    return of_text_edges(source.table, [], edges)


def _line_error(number: int, line: str) -> ValueError:
    """The error for a line that is no edge of NetworkX's."""
    return ValueError(
        f"line {number}, {line[:60]!r}, is not two names and a dict; if names "
        "hold spaces, write the list with a tab as its delimiter"
    )


def read_sif(source: Source) -> Table:
    """Read lines of a source, a relation and any number of targets; or a lone node."""
    text = source.text()
    # Names may hold spaces if there is a tab anywhere in the file.
    delimiter = "\t" if "\t" in text else None
    nodes = []
    edges = []
    for number, line in numbered_lines(text):
        parts = [part.strip() for part in line.split(delimiter) if part.strip()]
        if len(parts) == 2:
            raise ValueError(f"line {number}, {line[:60]!r}, has no target")
        rater = parts[0]
        nodes.append(rater)
        for target in parts[2:]:
            nodes.append(target)
            edges.append(Edge(rater, target, {}, relation=parts[1]))

    if all(cells.is_number(edge.relation) for edge in edges):
        edges = [
            Edge(edge.source, edge.target, {"weight": edge.relation}) for edge in edges
        ]
    return of_text_edges(source.table, nodes, edges)
