"""How a table is to be read. It is decided once, in this order:

1. Where its data starts, and whether there is a header.
2. Whether it is a matrix.
3. The role of each column: as the user gives it in `columns=`, or as the format fixes
   it, or as the header names it, or as the order and the cells suggest.

Whatever else could change the meaning of a row is a doubt or an error.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from ...evidence import _cells as cells
from .. import words
from ..table import Grid, Table
from . import by_name, by_position
from .extent import table_of, without_totals
from .matrix import entries_of, is_symmetric
from .side import side_roles, topic_role
from .unused import doubt_void

_KNOWN = {"kind", "sign", "direction", "time", "topic", "count"}
_KNOWN |= {*words.ENDS, *words.VALUES}


@dataclass(frozen=True)
class Plan:
    table: Table
    #: The column of each role that is present.
    roles: Mapping[str, int]

    def __str__(self) -> str:
        """The account of a read: how it was understood, and what was not used."""
        table = self.table
        names = [repr(str(x).strip()) for x in table.header or ()]
        names = names or [f"column {i}" for i in range(len(table.columns))]
        used = {i: role for role, i in self.roles.items() if role != "rival time"}
        roles = [f"{role} = {names[i]}" for i, role in sorted(used.items())]
        unused = [x for i, x in enumerate(names) if i not in used]
        if table.is_matrix:
            roles, unused = ["a matrix"], [*map(repr, table.options.skip_columns or ())]
        parts = [", ".join([*table.notes, *roles])]
        parts += (f"{x:,} left out {why}" for why, x in table.left_out.items() if x)
        parts += [f"not used: {', '.join(unused)}"] * bool(unused)
        return f"{table.name}: {'; '.join(parts)}"


def decide(found: Grid | Table) -> Plan:
    table = table_of(found) if isinstance(found, Grid) else found
    options, unit = table.options, "edge" if table.unit == "edge" else "row"
    table.notes.insert(1, f"{len(table):,} {unit}{'s' * (len(table) != 1)}")
    table = table if table.exact else without_totals(table)
    if (entries := entries_of(table)) is not None:
        table, roles = entries, _with_words(entries, entries.roles)
    else:
        table.skipped = set(map(table.position, options.skip_columns or ()))
        if options.columns is not None and (len(table) or table.header):
            roles = _as_given(table)
        else:
            roles = _with_words(table, table.roles)
            if table.header is not None:
                roles = by_name.roles(table, roles)
            elif not table.roles:
                roles = by_position.roles(table, roles)
        for i in table.free(roles):
            doubt_void(table, i)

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

    if options.directed is not None:
        roles.pop("direction", None)
        is_whole = options.directed or (table.is_matrix and is_symmetric(table))
        table.both_ways = not is_whole
    if table.both_ways is True:
        table.notes.append("undirected, so each row counts both ways")
    return Plan(table, MappingProxyType(roles))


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
    found = {role: table.position(x) for role, x in wanted.items() if x is not None}
    if len(set(found.values())) < len(found):
        raise table.error("", "{} uses one column twice", {"columns": columns})
    found = _with_words(table, found)
    # Naming the ends and the rating says nothing against a column of kinds or signs.
    side = side_roles(table, table.free(found), found) | topic_role(table, found)
    if "time" in wanted:
        side.pop("rival time", None)
    return {role: i for role, i in side.items() if role not in wanted} | found


def _labels(table: Table, columns: Any) -> dict[str, int]:
    """A list of role names labels the columns of a table that lacks those names."""
    if not isinstance(columns, list | tuple):
        return {}
    labels = [
        isinstance(x, str | None) and (x if x in _KNOWN else words.role_of(x or ""))
        for x in columns
    ]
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


def _with_words(table: Table, taken: dict[str, int]) -> dict[str, int]:
    """The roles, with that of the column whose words the user's `values` explain."""
    if (known := table.options.values) is None or not len(table):
        return dict(taken)

    def fit(i: int) -> tuple[Any, ...]:
        some, role = cells.sample(table.columns[i]), words.role_of(table.title(i))
        listed = cells.share(some, lambda x: words.lookup_key(x) in known)
        named = i in (taken.get("sign"), table.relation), i == taken.get("rating")
        return listed > 0, named, role not in words.ENDS, listed, role == "rating"

    fixed = {x: taken[x] for x in (*words.ENDS, "count") if x in taken}
    fits = {i: fit(i) for i in table.free(fixed)}
    best = [i for i, x in fits.items() if x[0] and x == max(fits.values())]
    if not best:
        message = f"no column holds any of the words {list(known)[:12]}"
        raise table.error(message, "correct {}", "values")
    if len(best) > 1 and (table.header or best[-2] > 1):
        message = f"columns {best} (from 0) could each hold the words"
        raise table.error(message, "name one as the rating in {}", "columns")
    return {role: i for role, i in taken.items() if i != best[-1]} | {"word": best[-1]}
