"""Data in memory: which kind it is, and so which reader it gets."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from networkx.classes.reportviews import (
    EdgeDataView,
    MultiEdgeDataView,
    OutEdgeDataView,
    OutEdgeView,
)
from scipy import sparse

from ...evidence import _cells as cells
from ...evidence._attributes import refuse_backend
from ...evidence._edges import FUNCTIONAL
from ..table import Grid, Table
from . import cursors, frames, matrices, rows
from .graph import ignore_direction_attributes

#: An array of at most two rows and this many columns has an edge in each column.
_TOO_WIDE = 1000


def is_table(data: Any) -> bool:
    """Whether the data is a DataFrame, a sparse matrix or a cursor, and no file."""
    refuse_backend(data)
    return frames.is_frame(data) or sparse.issparse(data) or cursors.is_cursor(data)


def read(table: Table, data: Any) -> Grid | Table:
    """The cells of a matrix, a DataFrame, an array, a cursor, or any other rows."""
    table.refuse("evidence", "a table")
    refuse_backend(data)
    if sparse.issparse(data):
        return matrices.of_sparse(table, data)
    if frames.is_frame(data):
        return frames.read(table, data)
    if isinstance(data, np.ndarray):
        if data.dtype.names:
            return _of_structured_array(table, data)
        if data.dtype.kind in "iuf" and data.ndim == 2:
            return _of_numbers(table, data)
    if cursors.is_cursor(data):
        return cursors.read(table, data)
    if isinstance(data, OutEdgeView):
        return _of_edge_view(table, data(data=True))
    if isinstance(data, OutEdgeDataView):  # the base of all views of edges with data
        return _of_edge_view(table, data)

    listed_rows = _listed_rows(data)
    column_names = cursors.names_of_fetched(listed_rows)
    if column_names is not None:
        return cursors.read_result(table, column_names, listed_rows)
    return rows.read(table, listed_rows)


def _of_structured_array(table: Table, array: Any) -> Table:
    """The fields of a NumPy array, with their names as the header."""
    names = list(array.dtype.names)
    return table.holding(names, [cells.of_array(array[name]) for name in names])


def _of_numbers(table: Table, array: np.ndarray) -> Table:
    """The columns of a NumPy array of numbers that has two axes."""
    height, width = array.shape
    if height <= 2 and width >= _TOO_WIDE:
        raise table.error("each edge seems to be a column", "pass the transpose")
    columns = np.asarray(array).T  # the columns of an np.matrix would have two axes
    return table.holding(None, [cells.of_array(column) for column in columns])


def _listed_rows(data: Any) -> list[Any]:
    """The rows as a list. It is an error if the data is no collection of rows."""
    is_graph = hasattr(data, "adj")
    is_single_thing = isinstance(data, str | bytes | Mapping)
    if is_graph or is_single_thing or not isinstance(data, Iterable):
        raise TypeError(
            f"expected rows or a DataFrame, got a {type(data).__name__}; for a file, "
            "use read_evidence, and for a graph, EvidenceLog"
        )
    if hasattr(data, "tolist"):
        return data.tolist()
    return list(data)


def _of_edge_view(table: Table, edges: Any) -> Grid | Table:
    """The edges of a graph. The class of their view says if they are directed."""
    content = rows.read(table, list(edges))
    table = content.table if isinstance(content, Grid) else content
    ignore_direction_attributes(table)
    if isinstance(edges, EdgeDataView | MultiEdgeDataView):
        _heed_undirected(table)
    return content


def _heed_undirected(table: Table) -> None:
    """Count the edges of an undirected graph both ways, since it lists only one."""
    if table.options.directed is not None:
        return
    table.both_ways = table.options.kind != FUNCTIONAL
    if not table.both_ways:
        message = (
            "these edges are undirected, and the first node of each was read as the "
            "rater"
        )
        table.warn(message, "confirm that with {}", {"directed": True})
