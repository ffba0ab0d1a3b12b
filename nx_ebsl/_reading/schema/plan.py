"""How a table is to be read. It is decided once, in this order:

1. Where its data starts, and whether there is a header.
2. Whether it is a matrix.
3. The role of each column: as the user gives it in `columns=`, or as the format fixes
   it, or as the header names it, or as the order and the cells suggest.

Whatever else could change the meaning of a row gives a warning or an error.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from ..._common.text import plural
from .. import not_rated
from ..table import Grid, Roles, Table
from . import as_given, by_name, by_position
from .extent import table_of, without_totals
from .matrix import entries_of, is_symmetric
from .unused import warn_of_void_rows


@dataclass(frozen=True)
class Plan:
    """A table, and what each of its columns means."""

    table: Table
    #: The column of each role that is present.
    roles: Mapping[str, int]

    def __str__(self) -> str:
        """The summary of a read: how it was understood, and what was not used."""
        used, unused = self._used_and_unused()
        parts = [", ".join(self.table.notes + used)]
        for reason, count in self.table.left_out.items():
            if count:
                parts.append(f"{count:,} left out {reason}")
        if unused:
            parts.append(f"not used: {', '.join(unused)}")
        return f"{self.table.name}: {'; '.join(parts)}"

    def _used_and_unused(self) -> tuple[list[str], list[str]]:
        """Texts for the columns that have a role, and for those that have none."""
        table = self.table
        if table.is_matrix:
            skipped = table.options.skip_columns or ()
            return ["a matrix"], [repr(column) for column in skipped]

        if table.header:
            names = [repr(str(title).strip()) for title in table.header]
        else:
            names = [f"column {i}" for i in range(len(table.columns))]
        roles = [(i, role) for role, i in self.roles.items() if role != "rival time"]
        used = [f"{role} = {names[i]}" for i, role in sorted(roles)]
        taken = {i for i, _ in roles}
        unused = [name for i, name in enumerate(names) if i not in taken]
        return used, unused


def decide(found: Grid | Table) -> Plan:
    """The plan for the cells that a format has found."""
    table = table_of(found) if isinstance(found, Grid) else found
    noun = "edge" if table.unit == "edge" else "row"
    table.notes.insert(1, plural(len(table), noun))
    if not table.exact:
        table = without_totals(table)

    entries = entries_of(table)
    if entries is None:
        roles = _roles_of_columns(table)
    else:
        table = entries
        roles = as_given.with_word_role(table, table.roles)

    _check_short_rows(table, roles)
    _check_unreadable_cells(table, roles)
    _settle_direction(table, roles)
    return Plan(table, MappingProxyType(roles))


def _roles_of_columns(table: Table) -> Roles:
    """The roles in a table that has a rating in each row."""
    options = table.options
    table.skipped = {table.position(column) for column in options.skip_columns or ()}
    if options.columns is not None and (len(table) or table.header):
        roles = as_given.roles(table)
    else:
        roles = as_given.with_word_role(table, table.roles)
        if table.header is not None:
            roles |= as_given.our_outcome_roles(table, roles)
            roles = by_name.roles(table, roles)
        elif not table.roles:
            roles = by_position.roles(table, roles)
    for i in table.free(roles):
        warn_of_void_rows(table, i)
    return roles


def _check_short_rows(table: Table, roles: Roles) -> None:
    """Refuse a row that ends before a cell that it cannot do without."""
    optional = ("time", "topic", "outcome", "worst", "best")
    needed = [i for role, i in roles.items() if role not in optional]
    for width, line in table.cut_short.items():
        if table.is_matrix or max(needed) >= width:
            message = f"the row has {width} cells, and the header has more"
            raise table.error(message, "fill in what is missing", at=line)


def _check_unreadable_cells(table: Table, roles: Roles) -> None:
    """Refuse a spreadsheet's errors and bare formulas, where they would be read."""
    options = table.options
    skips_not_available = options.skip_missing or not_rated.is_code("#N/A", options)
    for (line, i), content in table.unreadable.items():
        is_read = table.is_matrix or i in roles.values()
        is_end = i in (roles["source"], roles["target"])
        is_skipped = skips_not_available and "#N/A" in content and not is_end
        if is_read and not is_skipped and line in table.numbers:
            raise table.error(f"column {i} (from 0) holds {content}", at=line)


def _settle_direction(table: Table, roles: Roles) -> None:
    """Let the option `directed` overrule what the file says."""
    directed = table.options.directed
    if directed is not None:
        roles.pop("direction", None)
        # A symmetric matrix lists each rating both ways already.
        is_complete = directed or (table.is_matrix and is_symmetric(table))
        table.both_ways = not is_complete
    if table.both_ways is True:
        table.notes.append("undirected, so each row counts both ways")
