"""Rows in memory: any sequences, records with named fields, and a graph's edges."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ...evidence import _cells as cells
from ..table import SAMPLE, Grid, Table

#: Records are no table if they would make over this many cells for each of their
#: values, once a spare number of cells is used up.
_CELLS_PER_VALUE = 20
_SPARE_CELLS = 10_000_000


def read(table: Table, rows: list[Any]) -> Grid | Table:
    """The cells of some rows. If the rows name their fields, those are the header."""
    if all(_is_edge_with_data(row) for row in rows):
        rows = [{**data, "source": u, "target": v} for u, v, data in rows]
    if all(hasattr(row, "keys") for row in rows):
        records = [row if isinstance(row, Mapping) else dict(row) for row in rows]
        return _of_records(table, records)

    names = field_names(rows[0])
    if names is not None and _differ_in_fields(rows):
        return _of_records(table, [_as_record(row) for row in rows])

    table.of_tuples = isinstance(rows[0], tuple)
    rows = [row if isinstance(row, (tuple, list)) else _as_list(row) for row in rows]
    _check_rows(table, rows)
    if names is not None:
        table.header = list(names)
        _fill(table, 0, rows=rows)
        return table
    top = [(number, list(row)) for number, row in enumerate(rows[:SAMPLE])]
    return Grid(table, top, partial(_fill, rows=rows))


def field_names(row: Any) -> tuple[Any, ...] | None:
    """The names that a row gives its own cells. None if it gives none."""
    if hasattr(row, "keys"):  # sqlite3
        return tuple(row.keys())
    if hasattr(row, "_fields"):  # a named tuple, and SQLAlchemy
        return tuple(row._fields)
    if hasattr(row, "cursor_description"):  # pyodbc
        return tuple(column[0] for column in row.cursor_description)
    if isinstance(row, np.void):  # a row of a structured array
        return row.dtype.names
    return None


def columns_of_records(
    table: Table, records: Sequence[Mapping[Any, Any]]
) -> dict[Any, cells.Column]:
    """A column for each key of any record. It has None where a record lacks the key."""
    keys = dict.fromkeys(key for record in records for key in record)
    value_count = sum(map(len, records))
    if len(keys) * len(records) > _CELLS_PER_VALUE * value_count + _SPARE_CELLS:
        raise table.error(f"records with {len(keys):,} fields are no table")
    return {
        key: cells.of_objects([record.get(key) for record in records]) for key in keys
    }


def _of_records(table: Table, records: Sequence[Mapping[Any, Any]]) -> Table:
    """The table of some records, with their keys as its header."""
    columns = columns_of_records(table, records)
    return table.holding(list(columns), list(columns.values()))


def _differ_in_fields(rows: list[Any]) -> bool:
    """Whether all rows name their cells, but not alike, as after two queries."""
    if isinstance(rows[0], tuple):  # a named tuple has the fields of its class
        rows = list({type(row): row for row in rows}.values())
    all_names = {field_names(row) for row in rows}
    return len(all_names) > 1 and None not in all_names


def _as_record(row: Any) -> Mapping[Any, Any]:
    """A row that names its cells, as a dict."""
    if hasattr(row, "keys"):
        return dict(row)
    return dict(zip(field_names(row) or (), _as_list(row), strict=True))


def _as_list(row: Any) -> Any:
    """The cells of any sequence, as a list. Anything else stays, to be refused."""
    is_sequence = hasattr(row, "__len__") and hasattr(row, "__getitem__")
    is_text = isinstance(row, str | bytes | bytearray)
    is_keyed = isinstance(row, Mapping) or hasattr(row, "adj")  # a dict or a graph
    if not is_sequence or is_text or is_keyed:
        return row
    if hasattr(row, "tolist"):  # so that an array gives Python's own numbers
        return row.tolist()
    return list(row)


def _is_edge_with_data(row: Any) -> bool:
    """Whether a row is two nodes and a dict, as in ``G.edges(data=True)``."""
    return isinstance(row, tuple) and len(row) == 3 and isinstance(row[2], Mapping)


def _check_rows(table: Table, rows: list[Any]) -> None:
    """Refuse what is no row, and a row that is not as long as the first."""
    for number, row in enumerate(rows):
        if not isinstance(row, (tuple, list)) or len(row) < 2:
            raise table.error(f"{row!r} is no tuple of two or more cells", at=number)
        if len(row) != len(rows[0]):
            message = f"{row!r} has {len(row)} cells, not {len(rows[0])}"
            raise table.error(message, at=number)


def _fill(table: Table, first_row: int, *, rows: list[Any]) -> None:
    """Give a table, whose header is settled, its cells from `first_row` on."""
    body = rows[first_row:]
    width = len(rows[0])
    table.columns = [cells.of_objects([row[i] for row in body]) for i in range(width)]
    table.numbers = np.arange(first_row, len(rows), dtype=np.int32)
