"""The result of a database query: a cursor, a result of SQLAlchemy's, or their rows.

A query is read like a DataFrame with the same columns. But the order of its columns
is the user's own choice, so it stands in for the names that we do not know:

- Unknown names in the first two places are the source and the target.
- If no name says which column is the evidence, where a DataFrame would be refused, all
  columns are read by their order, with a warning.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...evidence import _cells as cells
from .. import words
from ..options import ReadingOptions
from ..table import SAMPLE, Grid, Table
from . import rows as plain_rows

#: Where a table without a header has each role.
_USUAL_PLACES = {"source": 0, "target": 1, "rating": 2, "p": 2, "n": 3}
#: A name that says nothing: one letter, no letter, or one that a database makes up.
_PLACEHOLDER = re.compile(r"[a-z]|[\W\d_]*|[?_]?(column|col|c|f)_?\d*[?_]?", re.I)


def is_cursor(data: Any) -> bool:
    """Whether the data is a cursor of PEP 249, or a result of SQLAlchemy's."""
    has_names = hasattr(data, "description") or hasattr(data, "keys")
    return has_names and hasattr(data, "fetchall")


def names_of_fetched(rows: list[Any]) -> list[str] | None:
    """The column names, if these are the rows of one query and know their columns."""
    if not rows or isinstance(rows[0], tuple) or not isinstance(rows[0], Sequence):
        return None
    names = plain_rows.field_names(rows[0])
    if names is None or any(plain_rows.field_names(row) != names for row in rows):
        return None
    return list(names)


def read(table: Table, cursor: Any) -> Grid | Table:
    """Fetch and read all rows of a cursor."""
    if not getattr(cursor, "returns_rows", True):  # SQLAlchemy
        raise _no_query_error(table)

    # A cursor on the server's side may learn its names only when rows are fetched,
    # and others forget them after the last row.
    names = _column_names(cursor)
    rows = list(cursor.fetchall())
    if not names:
        names = _column_names(cursor)

    if not names and not rows:
        raise _no_query_error(table)
    if not names or (rows and isinstance(rows[0], Mapping)):
        return plain_rows.read(table, rows)
    return read_result(table, names, rows)


def _column_names(cursor: Any) -> list[str]:
    """The names of a cursor's columns. It has none if it has run no query."""
    if not hasattr(cursor, "description"):
        return list(cursor.keys())
    if cursor.description is None:
        return []
    return [column[0] for column in cursor.description]


def _no_query_error(table: Table) -> ValueError:
    """The error for a cursor that was never executed, or ran an UPDATE or the like."""
    return table.error(
        "the cursor holds no result of a query", "execute a SELECT on it first"
    )


def read_result(table: Table, names: list[str], rows: list[Any]) -> Grid | Table:
    """Read the rows of a query by their names, by their order, or by both."""
    roles = [words.any_role_of(name) for name in names]
    if _options_need_names(table.options) or _say_more_than_order(roles):
        return _by_names(table, names, rows)

    # An id or a time in the first two places may well be no end.
    ends_fit = all(role in (None, *words.ENDS) for role in roles[:2])
    # A program that asks for rows with names counts on those names.
    has_named_rows = bool(rows) and plain_rows.field_names(rows[0]) is not None
    if has_named_rows and not ends_fit:
        return _by_names(table, names, rows)

    if _name_the_evidence(roles):
        if not ends_fit:
            _warn_of_order(table, names[:2])
        table = _by_names(table, names, rows)
        table.roles = {"source": 0, "target": 1}
        return table

    names_both_ends = tuple(roles[:2]) == words.ENDS
    counts_on_names = names_both_ends or (has_named_rows and len(names) > 2)
    if counts_on_names and not _may_have_unnamed_evidence(names, rows):
        return _by_names(table, names, rows)

    if _order_is_a_guess(names, roles, table.options):
        _warn_of_order(table, names)
    return plain_rows.read(table, [tuple(row) for row in rows])


def _by_names(table: Table, names: list[str], rows: list[Any]) -> Table:
    """The table with the names as its header, as a DataFrame would give it."""
    columns = [cells.of_objects(column) for column in zip(*rows, strict=True)]
    return table.holding(names, columns)


def _warn_of_order(table: Table, names: list[str]) -> None:
    """Warn that the columns with these names got their roles from their order."""
    table.warn(f"{names} were read by their order", "confirm that in {}", "columns")


def _options_need_names(options: ReadingOptions) -> bool:
    """Whether the user says what the columns are, so that their order is not needed."""
    skips_by_name = any(isinstance(name, str) for name in options.skip_columns or ())
    return options.columns is not None or bool(options.matrix) or skips_by_name


def _say_more_than_order(roles: list[str | None]) -> bool:
    """Whether the roles of the names differ from the usual order, or are complete."""
    for place, role in enumerate(roles):
        if role in _USUAL_PLACES and _USUAL_PLACES[role] != place:
            return True
    if len(roles) < 3 or roles[2] is None:
        return False
    return roles[2] not in _USUAL_PLACES or tuple(roles[:2]) == words.ENDS


def _name_the_evidence(roles: list[str | None]) -> bool:
    """Whether the names give a rating, or both p and n."""
    values = [role for role in roles if role in words.VALUES]
    return values in (["rating"], ["p", "n"])


def _may_have_unnamed_evidence(names: list[str], rows: list[Any]) -> bool:
    """Whether any column after the first two holds numbers that may be evidence."""
    for place, name in enumerate(names[2:], 2):
        is_id = words.parts(name)[-1:] == ["id"]
        if is_id or words.role_of(name) not in (None, *words.VALUES):
            continue
        some = [row[place] for row in rows[:SAMPLE]]
        if any(cells.is_number(cell) and not cells.is_time(cell) for cell in some):
            return True
    return False


def _order_is_a_guess(
    names: list[str], roles: list[str | None], options: ReadingOptions
) -> bool:
    """Whether to read by order may pass over what a name says, as `price` does."""
    if len(names) != 3:
        return len(names) > 3
    if roles[2] == "p":  # alone, it is as good as a rating
        return False
    if any(roles):
        return True
    # Each of these options says that there is a rating, and only one column can be it.
    expects_rating = options.scale is not None or options.values is not None
    return not expects_rating and not _PLACEHOLDER.fullmatch(str(names[2]))
