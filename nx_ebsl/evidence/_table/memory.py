"""Rows, arrays and DataFrames as tables. Their own field names are their header."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from networkx.classes.reportviews import EdgeDataView, MultiEdgeDataView

from .._edges import FUNCTIONAL
from . import cells, words
from .frames import is_frame, of_frame
from .layout import names_asked
from .table import Hints, Table

#: What `G.edges(data=...)` gives for an undirected graph, with each edge one way only.
_UNDIRECTED = (EdgeDataView, MultiEdgeDataView)


def as_table(data: Any, hints: Hints, name: str = "the ratings") -> Table:
    of_tuples = False
    if is_frame(data):
        header, columns = of_frame(data, hints)
    elif isinstance(data, np.ndarray) and data.dtype.names:
        header, columns = (
            list(data.dtype.names),
            [cells.of_array(data[x]) for x in data.dtype.names],
        )
    elif (
        isinstance(data, np.ndarray)
        and data.ndim == 2
        and data.dtype.kind in "iuf"
        and data.shape[1] > 1
    ):
        header, columns = None, list(map(cells.of_array, np.asarray(data).T))
    elif (
        isinstance(data, str | bytes | Mapping)
        or not isinstance(data, Iterable)
        or hasattr(data, "adj")
        or hasattr(data, "tocoo")
    ):
        raise TypeError(
            f"expected rows or a DataFrame, got a {type(data).__name__}; for a file, "
            "use read_evidence, and for a graph, EvidenceLog"
        )
    else:
        rows = data.tolist() if hasattr(data, "tolist") else list(data)
        header, columns = _of_rows(rows, hints, name)
        of_tuples = bool(rows) and isinstance(rows[0], tuple)
    size = len(columns[0]) if columns else 0
    if not size:
        empty = [np.zeros(0, dtype=int)] * 2
        return Table(name, None, empty, empty[0], roles={"source": 0, "target": 1})
    table = Table(
        name, header, columns, np.arange(size, dtype=np.int32), of_tuples=of_tuples
    )
    if isinstance(data, _UNDIRECTED) and hints.directed is None:
        if hints.kind == FUNCTIONAL:
            table.doubt(
                "these edges are undirected, and the first node of each was taken to "
                "rate the second; confirm that with directed=True"
            )
        else:
            table.both_ways = True
    return table


def _of_rows(
    rows: list[Any], hints: Hints, name: str
) -> tuple[list[Any] | None, list[cells.Column]]:
    if rows and all(
        isinstance(x, tuple) and len(x) == 3 and isinstance(x[2], Mapping) for x in rows
    ):
        # As `G.edges(data=True)` gives them.
        rows = [{**data, "source": u, "target": v} for u, v, data in rows]
    if rows and all(hasattr(row, "keys") for row in rows):
        return of_records(
            [x if isinstance(x, Mapping) else dict(x) for x in rows], name
        )
    header: Sequence[Any] | None = getattr(rows[0], "_fields", None) if rows else None
    for i, row in enumerate(rows):
        if not isinstance(row, tuple | list) or len(row) < 2:
            raise ValueError(
                f"{name}, row {i}: {row!r} is no tuple of two or more cells"
            )
        if len(row) != len(rows[0]):
            raise ValueError(
                f"{name}, row {i}: {row!r} has {len(row)} cells, not {len(rows[0])}"
            )
    if header is None and rows and _is_header(rows[0], hints):
        header, *rows = rows
    columns = [
        cells.of_objects([row[i] for row in rows])
        for i in range(len(rows[0]) if rows else 0)
    ]
    return (None if header is None else list(header)), columns


def _is_header(row: Sequence[Any], hints: Hints) -> bool:
    names = names_asked(hints.columns)
    # Two words such as `buyer` and `shop` are as likely the names of two nodes.
    weak = len(row) == 2 and not words.WEAK.isdisjoint(map(words.word, row))
    return words.is_header(row, names) and bool(names or not weak)


def of_records(
    records: Sequence[Mapping[Any, Any]], name: str
) -> tuple[list[Any], list[cells.Column]]:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > 20 * sum(map(len, records)) + 10_000_000:
        raise ValueError(
            f"{name}: the records have {len(keys):,} different fields, and are no table"
        )
    return keys, [cells.of_objects([x.get(key) for x in records]) for key in keys]
