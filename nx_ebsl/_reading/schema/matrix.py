"""Whether a table is a matrix of ratings, with a row for each source."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...evidence import _cells as cells
from .. import not_rated, words
from ..options import ReadingOptions
from ..table import EITHER, Table, filled
from ..words import ENDS, role_of

AS_MATRIX = "for a matrix, pass {}; and if its columns are things, also {}"
_EITHER = EITHER, {"matrix": True}, {"matrix": False}


def labels_of(rows: list[list[Any]], options: ReadingOptions) -> list[Any] | None:
    """The first of some rows, with a cell for its corner, if it labels a matrix."""
    first, *rest = rows
    if options.matrix is False or options.columns is not None or not rest:
        return None
    header = ["", *first] if len(first) == len(rest[0]) - 1 else first  # as R writes
    header = header[: max(filled(header), 1)]
    if options.matrix:
        return None if all(map(cells.is_number, header)) else header
    numeric = any(cells.is_number(x) for row in rest for x in row[1:])
    return header if numeric and _match(header, [row[0] for row in rest]) else None


def _match(header: Sequence[Any], labels: Sequence[Any]) -> bool:
    """Whether the first column repeats the header's other cells."""
    names, rows = ({str(x).strip() for x in y} for y in (header[1:], labels))
    many = len(rows) == len(labels) > (header[0] != "")
    return many and rows <= names and not cells.is_number(header[0])


def entries_of(table: Table) -> Table | None:
    """A row for each entry, if the table is a matrix."""
    options = table.options
    whole = table.labelled or table
    if options.skip_columns:
        shift = len(whole.columns) - len(table.columns)  # a DataFrame's index
        gone = [x + shift if isinstance(x, int) else x for x in options.skip_columns]
        whole = _without(whole, set(map(whole.position, gone)))
    if table.is_matrix:
        return table
    if options.matrix:
        table.refuse("columns", "a matrix")
    elif (
        options.matrix is False
        or options.columns is not None
        or table.roles
        or not (_is_bare(whole) if whole.header is None else _is_labelled(whole))
    ):
        return None
    return _unstacked(whole)


def _without(table: Table, gone: set[int]) -> Table:
    def kept(row: list[Any]) -> list[Any]:
        return [x for i, x in enumerate(row) if i not in gone]

    header = table.header and kept(table.header)
    return replace(table, header=header, columns=kept(table.columns))


def _is_bare(table: Table) -> bool:
    """Without labels, a square of numbers is never taken for a matrix unasked."""
    size, some = len(table), map(cells.sample, table.columns)
    if table.of_tuples or not 1 < size == len(table.columns):
        return False
    if any(cells.share(x, cells.is_number) < 1 for x in some):
        return False
    square = np.array([cells.numbers(table.row(i), ".") for i in range(min(size, 6))])
    if size > 5 or (square[:, :2] % 1 > 0).any():
        raise table.error(f"this looks like a matrix of {size} × {size}", *_EITHER)
    if size > 2 and (not square.diagonal().any() or (abs(square) <= 1).all()):
        table.doubt("this may be a matrix, but was read as a list of ratings", *_EITHER)
    return False


def _is_labelled(table: Table) -> bool:
    corner, *labels = header = table.header or [""]
    size, axes = len(labels), [corner, table.across]
    is_square = len(table) == size and _match(header, cells.listed(table.columns[0]))
    # pandas' `pivot` and `crosstab` name both axes, and their labels are no roles.
    roles = {*map(role_of, labels), *words.series_roles(labels)}
    if corner != "" and table.across is not None and not roles & {*ENDS, *words.VALUES}:
        if is_square and words.THINGS.isdisjoint(map(words.word, axes)):
            return True
        message = f"this is a table of {corner!r} by {table.across!r}"
        ways = {"matrix": True}, table.options.for_things
        raise table.error(message, AS_MATRIX, *ways)
    entries = (x for column in table.columns[1:] for x in cells.sample(column))
    if not (is_square and any(map(cells.is_number, entries))):
        return False
    numbered = {str(x).strip() for x in labels} == set(map(str, range(size)))
    diagonal = (cells.number(table.row(i)[i + 1]) for i in range(size))
    if numbered and size <= 5 and any(abs(x) > 0 for x in diagonal):
        message = "this may be a matrix or a list of ratings"
        if not table.untyped:
            raise table.error(message, *_EITHER)
        as_list = {"columns": tuple(range(1, size + 1)), "header": True}
        table.doubt(f"{message}, and was read as a matrix", *_EITHER[:2], as_list)
    if table.untyped and role_of(corner) == "target":
        message = f"each row was read as a source, though the corner says {corner!r}"
        table.doubt(message, "transpose it, or confirm that with {}", {"matrix": True})
    return True


def _unstacked(table: Table) -> Table:
    """An empty cell is no rating, and nor is a 0 that the user gives no value."""
    options = table.options
    columns, header = table.columns, table.header
    if header is None:
        sources, targets = np.arange(len(table)), np.arange(len(columns))
    elif header[0] != "" and table.across is None and _is_numeric_square(table):
        sources = targets = cells.of_objects(header)  # only the columns have labels
    else:
        sources, *columns = columns
        targets = cells.of_objects(header[1:])
    _doubt_totals(table, cells.listed(targets), columns)
    entries = np.column_stack(cells.alike(columns)).ravel()
    codes, found = cells.distinct(entries)
    zero = np.array([0 in (cells.number(x), cells.number(x, ",")) for x in found], bool)
    if options.values:
        zero &= ~np.isin(list(map(words.lookup_key, found)), list(options.values))
    zero &= ~not_rated.are_codes(found, options)
    rated = ~(zero | np.array(list(map(cells.is_missing, found)), bool))[codes]
    table.left_out["as cells of 0, which is no rating"] += int(zero[codes].sum())
    (at,) = np.nonzero(rated)
    row, column = np.divmod(at, len(columns))
    if options.is_on_scale(0) and zero.any():
        message = "a 0 in a matrix is no rating, though it is on the scale"
        table.doubt(message, "if it is one, list the ratings in rows")
    ends, labels = [sources[row], targets[column]], [sources, targets]
    down, across = role_of(table.title(0)), role_of(table.across)
    if (
        not table.untyped
        and down != across
        and (down == "target" or across == "source")
    ):
        ends, labels = ends[::-1], labels[::-1]  # the names of the axes say so
    table = replace(table, columns=[*ends, entries[at]], numbers=table.numbers[row])
    return table.as_entries([x for y in labels for x in cells.listed(y)])


def _doubt_totals(table: Table, names: list[Any], columns: list[cells.Column]) -> None:
    """A column that sums up the others, by its name or by its figures."""
    top = np.nan_to_num([cells.numbers(cells.listed(x[:100]), ".") for x in columns])
    top = top.clip(-1e300, 1e300)
    # Where a row has few entries, one may equal the others' sum by chance.
    telling = (np.count_nonzero(top, axis=0) > 2).sum() > 2
    adds_up = telling & np.isclose(2 * top, top.sum(axis=0)).all(axis=1)
    for name, is_sum in zip(names, adds_up, strict=True):
        if is_sum or words.SUMMARY.fullmatch(str(name).strip()):
            message = f"the column {name!r} looks like a total, but was read as a node"
            skipped = [*(table.options.skip_columns or ()), name]
            skipped[-1] = name if table.header is None else str(name)
            table.doubt(message, "leave it out with {}", {"skip_columns": skipped})


def _is_numeric_square(table: Table) -> bool:
    return len(table.columns) == len(table) and cells.is_number(table.row(0)[0])


def is_symmetric(entries: Table) -> bool:
    """Whether a matrix has each of its ratings both ways already."""
    rows = zip(*map(cells.listed, entries.columns), strict=True)
    found = {(str(u).strip(), str(v).strip(), words.lookup_key(x)) for u, v, x in rows}
    return all((v, u, x) in found for u, v, x in found)
