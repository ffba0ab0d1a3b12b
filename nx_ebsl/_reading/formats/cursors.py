"""Database cursors."""

from collections.abc import Mapping
from typing import Any

from ...evidence import _cells as cells
from .. import words
from ..table import Grid, Table
from . import rows as rows_in_memory

#: Where a table without a header has each role.
_USUAL_PLACES = {"source": 0, "target": 1, "rating": 2, "p": 2, "n": 3}


def is_cursor(data: Any) -> bool:
    """Whether the data is a cursor that has run a query."""
    return bool(getattr(data, "description", None)) and hasattr(data, "fetchall")


def read(table: Table, cursor: Any) -> Grid | Table:
    """Its names are the header, unless they say no more than the usual order."""
    names = [column[0] for column in cursor.description]
    rows = list(cursor.fetchall())
    roles = [words.any_role_of(name) for name in names]
    third_role = roles[2] if len(roles) > 2 else None

    is_header = _say_more_than_order(roles) or bool(table.options.names_asked)
    has_records = bool(rows) and isinstance(rows[0], Mapping)
    if is_header and not has_records:
        columns = [cells.of_objects(column) for column in zip(*rows, strict=True)]
        return table.holding(names, columns)

    is_settled = is_header or third_role or table.options.asked
    if len(names) > 2 and any(roles) and not is_settled:
        message = f"{names} were read by their order"
        table.doubt(message, "confirm that in {}", "columns")
    return rows_in_memory.read(table, rows)


def _say_more_than_order(roles: list[str | None]) -> bool:
    """Whether the roles of the names differ from the usual order, or are complete."""
    for place, role in enumerate(roles):
        if role in _USUAL_PLACES and _USUAL_PLACES[role] != place:
            return True
    if len(roles) < 3 or roles[2] is None:
        return False
    return roles[2] not in _USUAL_PLACES or tuple(roles[:2]) == words.ENDS
