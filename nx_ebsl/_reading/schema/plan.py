"""How a table is to be read. It is decided once, in this order:

1. Where its data starts, and whether there is a header.
2. Whether it is a matrix.
3. The role of each column: as the user gives it in `columns=`, or as the format fixes
   it, or as the header names it, or as the order and the cells suggest.

Whatever else could change the meaning of a row is a doubt or an error.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from types import MappingProxyType
from typing import Any

from ..._common.types import Bools
from ...evidence import _cells as cells
from .. import words
from ..table import Grid, Table
from . import by_name, by_position
from .extent import table_of, without_totals
from .matrix import entries_of, is_symmetric
from .side import side_roles, topic_role

_KNOWN = {"kind", "sign", "direction", "time", "topic", *words.ENDS, *words.VALUES}


@dataclass(frozen=True)
class Plan:
    table: Table
    #: The column of each role that is present.
    roles: Mapping[str, int]
    both_ways: bool | Bools

    def __str__(self) -> str:
        table = self.table
        roles = (
            f"{role} = {str(table.title(i)).strip()!r}"
            if table.header
            else f"{role} = column {i}"
            for role, i in sorted(self.roles.items(), key=lambda x: x[1])
        )
        shown = ["a matrix"] if table.is_matrix else roles
        return f"{table.name}: {', '.join([*table.notes, *shown])}"


def decide(found: Grid | Table) -> Plan:
    table = table_of(found) if isinstance(found, Grid) else found
    options = table.options
    table = table if table.exact else without_totals(table)
    if (entries := entries_of(table)) is not None:
        table, roles = entries, entries.roles | _words_role(entries)
    elif options.columns is not None and (len(table) or table.header):
        roles = _as_given(table)
    else:
        roles = table.roles | _words_role(table)
        if table.header is not None:
            roles = by_name.roles(table, roles)
        elif not table.roles:
            roles = by_position.roles(table, roles)

    for width, line in table.cut_short.items():
        needed = [i for role, i in roles.items() if role not in ("time", "topic")]
        if table.is_matrix or max(needed) >= width:
            message = f"the row has {width} cells, and the header has more"
            raise table.error(message, "fill in what is missing", at=line)
    for (line, i), content in table.unreadable.items():
        may_skip = options.skip_missing and i not in (roles["source"], roles["target"])
        is_read = table.is_matrix or i in roles.values()
        if is_read and not (may_skip and "#N/A" in content) and line in table.numbers:
            raise table.error(f"column {i} (from 0) holds {content}", at=line)

    both_ways = table.both_ways
    if options.directed is not None:
        roles.pop("direction", None)
        both_ways = not (options.directed or (table.is_matrix and is_symmetric(table)))
    if both_ways is True:
        table.notes.append("undirected, so each row counts both ways")
    return Plan(table, MappingProxyType(roles), both_ways)


def _as_given(table: Table) -> dict[str, int]:
    options = table.options
    columns, wanted = options.columns, _labels(table, options.columns) or options.asked
    present = {role for role, column in wanted.items() if column is not None}
    has_both = "rating" in present and not present.isdisjoint(("p", "n"))
    if has_both or not (set(words.ENDS) <= present and set(wanted) <= _KNOWN):
        raise ValueError(
            "columns must list source and target, then a rating or p and n; or map "
            f"some of {sorted(_KNOWN)} to columns. Got {columns!r}"
        )
    found = {role: _position(table, x) for role, x in wanted.items() if x is not None}
    if len(set(found.values())) < len(found):
        raise table.error("", "{} uses one column twice", {"columns": columns})
    if worded := _words_role(table, found):
        found = {k: i for k, i in found.items() if i != worded["word"]} | worded
    # Naming the ends and the rating says nothing against a column of kinds or signs.
    others = [i for i in range(len(table.columns)) if i not in found.values()]
    side = side_roles(table, others, found) | topic_role(table, found)
    return {role: i for role, i in side.items() if role not in wanted} | found


def _labels(table: Table, columns: Any) -> dict[str, int]:
    """A list of role names labels the columns of a table that lacks those names."""
    if not isinstance(columns, list | tuple):
        return {}
    labels = [isinstance(x, str | None) and words.role_of(x or "") for x in columns]
    header = table.header or []
    if not all(labels) or all(x and words.find(header, x) for x in columns):
        return {}
    found = {str(role): i for i, role in enumerate(labels) if role != "ignored"}
    if len(found) < len(labels) - labels.count("ignored"):
        raise ValueError(f"columns gives one role to two columns: {columns}")
    for label, cell in zip(labels, header, strict=False):
        known = words.word(cell) not in words.WEAK and words.role_of(cell)
        if label != "ignored" and known and known != label:
            message = f"the column {cell!r} is given as the {label}"
            raise table.error(message, "confirm that with {}", {"columns": found})
    return found


def _position(table: Table, column: Any) -> int:
    last = len(table.columns) - 1
    if isinstance(column, Integral) and int(column) > last:
        raise table.error(f"there is no column {column}; they run from 0 to {last}")
    if isinstance(column, Integral) and int(column) >= 0:
        return int(column)
    if not isinstance(column, str):
        raise ValueError(f"a column is a name or a number from 0, got {column!r}")
    if table.header is None:
        message = f"no header names a column {column!r}"
        raise table.error(message, "numbers from 0 work too")
    if len(found := words.find(table.header, column)) != 1:
        count = len(found) or "no"
        raise table.error(f"{count} columns are called {column!r} in {table.header}")
    return found[0]


def _words_role(table: Table, asked: dict[str, int] | None = None) -> dict[str, int]:
    """The column whose words the user's `values` explain."""
    if table.options.values is None or not len(table):
        return {}
    known, taken = table.options.values, asked or table.roles

    def fit(i: int) -> tuple[Any, ...]:
        some, role = cells.sample(table.columns[i]), words.role_of(table.title(i))
        listed = cells.share(some, lambda x: words.lookup_key(x) in known)
        named = i in (taken.get("sign"), table.relation), i == taken.get("rating")
        return listed > 0, named, role not in words.ENDS, listed, role == "rating"

    ends = [taken.get(x) for x in words.ENDS]
    fits = {i: fit(i) for i in range(len(table.columns)) if i not in ends}
    best = [i for i, x in fits.items() if x[0] and x == max(fits.values())]
    if not best:
        message = f"no column holds any of the words {list(known)[:12]}"
        raise table.error(message, "correct {}", "values")
    if len(best) > 1 and (table.header or best[-2] > 1):
        message = f"columns {best} (from 0) could each hold the words"
        raise table.error(
            message, "name one as the rating or the sign in {}", "columns"
        )
    return {"word": best[-1]}
