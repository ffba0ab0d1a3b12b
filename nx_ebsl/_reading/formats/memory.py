"""Rows, arrays and DataFrames as tables. Their own field names are their header."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from networkx.classes.reportviews import EdgeDataView, MultiEdgeDataView, OutEdgeView
from scipy import sparse

from ...evidence import _cells as cells
from ...evidence._attributes import refuse_backend
from ...evidence._edges import FUNCTIONAL
from .. import words
from ..table import SAMPLE, Grid, Table
from . import frames, matrices


def is_table(data: Any) -> bool:
    refuse_backend(data)
    return frames.is_frame(data) or sparse.issparse(data)


def read(table: Table, data: Any) -> Grid | Table:
    table.refuse("evidence", "a table")
    refuse_backend(data)
    if sparse.issparse(data):
        return matrices.of_sparse(table, data)
    if frames.is_frame(data):
        return frames.read(table, data)
    if isinstance(data, np.ndarray) and (fields := data.dtype.names):
        return table.holding(list(fields), [cells.of_array(data[x]) for x in fields])
    if isinstance(data, np.ndarray) and data.dtype.kind in "iuf" and data.ndim == 2:
        if len(data) > 2 or data.shape[1] < 1000:
            return table.holding(None, list(map(cells.of_array, np.asarray(data).T)))
        raise table.error("each edge seems to be a column", "pass the transpose")
    if getattr(data, "description", None) and hasattr(data, "fetchall"):
        return _of_cursor(table, data)
    if isinstance(data, OutEdgeView):
        data = data(data=True)
    is_rows = isinstance(data, Iterable) and not isinstance(data, str | bytes | Mapping)
    if not is_rows or hasattr(data, "adj"):
        raise TypeError(
            f"expected rows or a DataFrame, got a {type(data).__name__}; for a file, "
            "use read_evidence, and for a graph, EvidenceLog"
        )
    found = _of_rows(table, data.tolist() if hasattr(data, "tolist") else list(data))
    # An undirected graph lists each of its edges one way only.
    is_undirected = isinstance(data, EdgeDataView | MultiEdgeDataView)
    if is_undirected and table.options.directed is None:
        table = found.table if isinstance(found, Grid) else found
        table.both_ways = table.options.kind != FUNCTIONAL
        if not table.both_ways:
            message = "these edges are undirected, and the first node was taken to rate"
            table.doubt(message, "confirm that with {}", {"directed": True})
    return found


def _of_cursor(table: Table, cursor: Any) -> Grid | Table:
    """Its names are the header, unless they say no more than the usual order."""
    names, rows = [x[0] for x in cursor.description], list(cursor.fetchall())
    roles = [*map(words.any_role_of, names), None]
    usual = {"source": 0, "target": 1, "rating": 2, "p": 2, "n": 3}
    differs = any(usual.get(x or "", i) != i for i, x in enumerate(roles))
    is_named = roles[2] and (roles[2] not in usual or roles[:2] == list(words.ENDS))
    is_header = differs or is_named or table.options.names_asked
    if is_header and not any(isinstance(x, Mapping) for x in rows[:1]):
        return table.holding(names, [*map(cells.of_objects, zip(*rows, strict=True))])
    if names[2:] and any(roles) and not (is_header or roles[2] or table.options.asked):
        message = f"{names} were read by their order"
        table.doubt(message, "confirm that in {}", "columns")
    return _of_rows(table, rows)


def _of_rows(table: Table, rows: list[Any]) -> Grid | Table:
    thirds = (x[2] if isinstance(x, tuple) and len(x) == 3 else None for x in rows)
    if all(isinstance(x, Mapping) for x in thirds):
        rows = [{**data, "source": u, "target": v} for u, v, data in rows]  # of a graph
    if all(hasattr(row, "keys") for row in rows):
        records = [x if isinstance(x, Mapping) else dict(x) for x in rows]
        return table.holding(*of_records(table, records))
    table.of_tuples = isinstance(rows[0], tuple)
    for i, row in enumerate(rows):
        if not isinstance(row, tuple | list) or len(row) < 2:
            raise table.error(f"{row!r} is no tuple of two or more cells", at=i)
        if len(row) != len(rows[0]):
            raise table.error(f"{row!r} has {len(row)} cells, not {len(rows[0])}", at=i)

    def fill(table: Table, first: int) -> None:
        body, width = rows[first:], len(rows[0])
        table.columns = [cells.of_objects([x[i] for x in body]) for i in range(width)]
        table.numbers = np.arange(first, len(rows), dtype=np.int32)

    if not hasattr(rows[0], "_fields"):
        return Grid(table, list(enumerate(map(list, rows[:SAMPLE]))), fill)
    table.header = list(rows[0]._fields)
    fill(table, 0)
    return table


def of_records(
    table: Table, records: Sequence[Mapping[Any, Any]]
) -> tuple[list[Any], list[cells.Column]]:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > 20 * sum(map(len, records)) + 10_000_000:
        raise table.error(f"records with {len(keys):,} fields are no table")
    return keys, [cells.of_objects([x.get(key) for x in records]) for key in keys]
