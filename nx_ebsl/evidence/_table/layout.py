"""How a table is to be read. It is decided once, in this order:

1. A matrix, if the user says so or if its rows and columns have the same labels.
2. The roles that the user gives in `columns=`.
3. Those that the format fixes.
4. Those that the header names.
5. Those that the order and the cells of the columns suggest.

Whatever else could change the meaning of a row is a doubt or an error.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from . import cells, doubts, header, headless, words
from .table import Columns, Hints, Table

_SHAPES: dict[int, tuple[str, ...]] = {
    2: ("source", "target"),
    3: ("source", "target", "rating"),
    4: ("source", "target", "p", "n"),
    5: ("source", "target", "p", "n", "kind"),
}
_KNOWN = {"source", "target", "kind", "sign", "direction", "time", *words.VALUES}


@dataclass(frozen=True)
class Layout:
    delimiter: str | None
    header: list[Any] | None
    #: The column of each role that is present. A matrix has none.
    roles: dict[str, int]
    both_ways: bool

    def __str__(self) -> str:
        named = (
            f"{role} = "
            + (
                f"column {i}"
                if self.header is None
                else repr(str(self.header[i]).strip())
            )
            for role, i in sorted(self.roles.items(), key=lambda x: x[1])
        )
        return ", ".join(named) or "a matrix"


def decide(table: Table, hints: Hints) -> Layout:
    if hints.matrix or (
        hints.matrix is None and hints.columns is None and _is_matrix(table)
    ):
        hints.refuse("columns", table.name, "a matrix")
        roles = {}
        doubts.doubt_corner(table, hints)
    elif hints.columns is not None:
        roles = _as_given(table, hints)
    elif table.roles is not None:
        roles = dict(table.roles)
    elif table.header is not None:
        roles = header.roles(table, hints)
    else:
        roles = headless.roles(table, hints)
    both_ways = table.both_ways if hints.directed is None else not hints.directed
    if hints.directed is not None:
        roles.pop("direction", None)
    for width, line in table.cut_short.items():
        if any(i >= width for role, i in roles.items() if role != "time") or not roles:
            raise ValueError(
                f"{table.name}, line {line}: the row has {width} cells, and the header "
                f"has {len(table.columns)}. Fill in what is missing"
            )
    return Layout(table.delimiter, table.header, roles, both_ways)


def labels_match(header: Sequence[Any], labels: Sequence[Any]) -> bool:
    """Whether the first column repeats the header's other cells, as in a matrix."""
    names = {str(x).strip() for x in header[1:]}
    rows = {str(x).strip() for x in labels}
    return (
        len(rows) == len(labels) > 1
        and rows <= names
        and not cells.is_number(header[0])
    )


def _is_matrix(table: Table) -> bool:
    return (
        table.header is not None
        and len(table) == len(table.header) - 1
        and labels_match(table.header, cells.listed(table.columns[0]))
        and any(
            cells.is_number(x)
            for column in table.columns[1:]
            for x in cells.sample(column)
        )
    )


def asked(columns: Columns) -> dict[str, Any]:
    """The column that the user gives for each role."""
    if isinstance(columns, Mapping):
        return dict(columns)
    if columns is None or isinstance(columns, str) or len(columns) not in _SHAPES:
        return {}
    return dict(zip(_SHAPES[len(columns)], columns, strict=True))


def names_asked(columns: Columns) -> list[str]:
    return [x for x in asked(columns).values() if isinstance(x, str)]


def _as_given(table: Table, hints: Hints) -> dict[str, int]:
    columns, wanted = hints.columns, asked(hints.columns)
    if isinstance(columns, list | tuple):
        # A list of role names labels the columns of a table that lacks those names.
        labels = [
            words.role_of(x or "") if isinstance(x, str | None) else None
            for x in columns
        ]
        if all(labels) and not (
            table.header
            and all(x and words.find(table.header, str(x)) for x in columns)
        ):
            _check_labels(table, labels)
            wanted = {
                str(role): i for i, role in enumerate(labels) if role != "ignored"
            }
    present = {role for role, column in wanted.items() if column is not None}
    if not ({"source", "target"} <= present and set(wanted) <= _KNOWN) or (
        "rating" in present and ("p" in present or "n" in present)
    ):
        raise ValueError(
            "columns must list source and target, then a rating or p and n; or map "
            f"some of {sorted(_KNOWN)} to columns. Got {columns!r}"
        )
    roles = {role: _position(table, x) for role, x in wanted.items() if x is not None}
    if len(set(roles.values())) < len(roles):
        raise ValueError(f"columns={columns!r} uses one column twice")
    # Naming the ends and the rating says nothing against a column of kinds or signs.
    others = [i for i in range(len(table.columns)) if i not in roles.values()]
    found = header.side_roles(table, others, roles, hints)
    return {role: i for role, i in found.items() if role not in wanted} | roles


def _check_labels(table: Table, labels: list[str | None]) -> None:
    used = [label for label in labels if label != "ignored"]
    if len(set(used)) < len(used):
        raise ValueError(f"columns gives one role to two columns: {used}")
    for label, cell in zip(labels, table.header or (), strict=False):
        known = words.word(cell) not in words.WEAK and words.role_of(cell)
        if label != "ignored" and known and known != label:
            raise table.unclear(
                f"columns= calls the column {cell!r} the {label}; to confirm that, "
                "give the header's own names or the columns' numbers"
            )


def _position(table: Table, column: Any) -> int:
    if isinstance(column, Integral) and int(column) >= 0:
        if int(column) >= len(table.columns):
            raise table.unclear(
                f"columns= asks for column {column}, but they run from 0 to "
                f"{len(table.columns) - 1}"
            )
        return int(column)
    if not isinstance(column, str):
        raise ValueError(f"a column is a name or a number from 0, got {column!r}")
    if table.header is None:
        raise table.unclear(
            f"no header names a column {column!r}; numbers from 0 work too"
        )
    found = words.find(table.header, column)
    if len(found) != 1:
        raise table.unclear(
            f"{len(found) or 'no'} columns are called {column!r} in {table.header}"
        )
    return found[0]
