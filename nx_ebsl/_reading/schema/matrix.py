"""Whether a table is a matrix of ratings, with a row for each source."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._common.types import Bools
from ...evidence import _cells as cells
from .. import not_rated, words
from ..options import ReadingOptions
from ..table import EITHER, NO_NETWORK, SAMPLE, Table, filled
from ..words import ENDS, role_of
from .margins import warn_of_margins

AS_MATRIX = "for a matrix, pass {}; and if its columns are things, also {}"
_MATRIX_OR_NOT = (EITHER, {"matrix": True}, {"matrix": False})
#: A list of ratings seldom has more columns of numbers than this.
_WIDEST_LIST = 5


def labels_of(rows: list[list[Any]], options: ReadingOptions) -> list[Any] | None:
    """The first of some rows, with a cell for its corner, if it labels a matrix."""
    first, *rest = rows
    if options.matrix is False or options.columns is not None or not rest:
        return None
    header = first
    if _lacks_corner(first, rest, options):
        header = ["", *first]
    header = header[: max(filled(header), 1)]

    if options.matrix:
        is_labels = not all(_is_entry(cell, options) for cell in header)
    else:
        has_numbers = any(cells.is_number(cell) for row in rest for cell in row[1:])
        is_labels = has_numbers and _labels_match(header, [row[0] for row in rest])
    return header if is_labels else None


def _lacks_corner(
    first: list[Any], rest: list[list[Any]], options: ReadingOptions
) -> bool:
    """Whether the first row is one cell short, as R writes a matrix's header."""
    if len(first) != len(rest[0]) - 1:
        return False
    # In a list of ratings, the second row may just end with a stray delimiter.
    may_be_square = len(rest) >= min(len(first), SAMPLE - 1)
    return bool(options.matrix) or may_be_square or not cells.is_empty(rest[0][-1])


def _is_entry(cell: Any, options: ReadingOptions) -> bool:
    """Whether a cell is a number or a code for "not rated", and so may be no label."""
    if cells.is_empty(cell):
        return False
    return cells.is_number(cell) or not_rated.is_code(cell, options)


def _labels_match(header: Sequence[Any], row_labels: Sequence[Any]) -> bool:
    """Whether the first column repeats the header's other cells."""
    corner = header[0]
    across = {str(label).strip() for label in header[1:]}
    down = {str(label).strip() for label in row_labels}
    # One row may match by chance, unless an empty corner shows a matrix too.
    fewest_rows = 1 if corner == "" else 2
    if len(down) != len(row_labels) or len(down) < fewest_rows:
        return False
    return down <= across and not cells.is_number(corner)


def entries_of(table: Table) -> Table | None:
    """A row for each entry, if the table is a matrix."""
    options = table.options
    whole = _whole_matrix(table)
    if table.is_matrix:  # its format has listed the entries already
        return _without_codes(table)
    if options.matrix:
        table.refuse("columns", "a matrix")
        return _unstacked(whole)
    if options.matrix is False or options.columns is not None or table.roles:
        return None
    if whole.header is None:
        _check_bare_square(whole)
        return None
    if _is_labelled_matrix(whole):
        return _unstacked(whole)
    return None


def _without_codes(entries: Table) -> Table:
    """The entries of a sparse matrix, less those that mean "not rated"."""
    if not entries.options.missing:
        return entries
    is_code = not_rated.holds_code(entries.columns[2], entries.options)
    entries.left_out[not_rated.REASON] += int(is_code.sum())
    return entries.keep(~is_code)


def _whole_matrix(table: Table) -> Table:
    """The table with a DataFrame's index, and less the columns that the user skips."""
    whole = table.labelled if table.labelled else table
    if not table.options.skip_columns:
        return whole
    index_width = len(whole.columns) - len(table.columns)
    skipped = set()
    for column in table.options.skip_columns:
        if isinstance(column, int):
            column += index_width
        skipped.add(whole.position(column))

    columns = [column for i, column in enumerate(whole.columns) if i not in skipped]
    header = whole.header
    if header is not None:
        header = [title for i, title in enumerate(header) if i not in skipped]
    return replace(whole, header=header, columns=columns)


def _check_bare_square(table: Table) -> None:
    """Without labels, a square of numbers is never taken for a matrix unasked."""
    size = len(table)
    if table.of_tuples or size < 2 or size != len(table.columns):
        return
    if any(cells.share(table.sample(i), cells.is_number) < 1 for i in range(size)):
        return
    top_rows = range(min(size, _WIDEST_LIST + 1))
    top = np.array([cells.numbers(table.row(i), ".") for i in top_rows])
    has_fractions_as_names = (top[:, :2] % 1 > 0).any()
    if size > _WIDEST_LIST or has_fractions_as_names:
        message = f"this looks like a matrix of {size} × {size}"
        raise table.error(message, *_MATRIX_OR_NOT)
    has_zero_diagonal = not top.diagonal().any()
    if size > 2 and (has_zero_diagonal or (abs(top) <= 1).all()):
        message = "this may be a matrix, but was read as a list of ratings"
        table.warn(message, *_MATRIX_OR_NOT)


def _is_labelled_matrix(table: Table) -> bool:
    """Whether the rows and the columns of a table have the same labels."""
    header = table.header or [""]
    corner, *labels = header
    is_square = len(table) == len(labels) and _labels_match(
        header, cells.listed(table.columns[0])
    )
    if _is_pivot(table, corner, labels):
        axes = {words.word(corner), words.word(table.across)}
        if is_square and not axes & words.THINGS:
            return True
        message = f"this is a table of {corner!r} by {table.across!r}"
        advice = AS_MATRIX
        if role_of(table.across) == "rating":
            advice += f"; {NO_NETWORK}"
        raise table.error(message, advice, {"matrix": True}, table.options.for_things)
    if not is_square:
        return False

    entries = (cell for i in range(1, len(table.columns)) for cell in table.sample(i))
    if not any(map(cells.is_number, entries)):
        return False
    _check_numbered_square(table, labels)
    if table.untyped and role_of(corner) == "target":
        message = (
            f"each row was read as a source, though the top left cell says {corner!r}"
        )
        table.warn(message, "transpose it, or confirm that with {}", {"matrix": True})
    return True


def _is_pivot(table: Table, corner: Any, labels: list[Any]) -> bool:
    """pandas' `pivot` and `crosstab` name both axes, and their labels are no roles."""
    if corner == "" or table.across is None:
        return False
    roles = {*map(role_of, labels), *words.series_roles(labels)}
    return not roles & {*ENDS, *words.VALUES}


def _check_numbered_square(table: Table, labels: list[Any]) -> None:
    """pandas numbers the rows and columns of a short list as it does a matrix's."""
    size = len(labels)
    is_numbered = {str(label).strip() for label in labels} == set(map(str, range(size)))
    if not is_numbered or size > _WIDEST_LIST:
        return
    diagonal = [cells.number(table.row(i)[i + 1]) for i in range(size)]
    if not any(abs(entry) > 0 for entry in diagonal):
        return
    message = "this may be a matrix or a list of ratings"
    if not table.untyped:
        raise table.error(message, *_MATRIX_OR_NOT)
    as_list = {"columns": tuple(range(1, size + 1)), "header": True}
    message += ", and was read as a matrix"
    table.warn(message, EITHER, {"matrix": True}, as_list)


def _unstacked(table: Table) -> Table:
    """A table with a row for each cell of a matrix that holds a rating."""
    row_labels, column_labels, columns = _split_off_labels(table)
    if not columns:
        raise table.error("the matrix has no column of ratings")
    down = cells.listed(row_labels)
    across = cells.listed(column_labels)
    warn_of_margins(table, down, across, columns)

    entries = np.column_stack(cells.alike(columns)).ravel()
    (rated,) = np.nonzero(_holds_rating(table, entries))
    row, column = np.divmod(rated, len(columns))
    if _has_a_row_for_each_target(table):
        ends = [column_labels[column], row_labels[row]]
        nodes = across + down
    else:
        ends = [row_labels[row], column_labels[column]]
        nodes = down + across
    table = replace(table, columns=[*ends, entries[rated]], numbers=table.numbers[row])
    return table.as_entries(nodes)


def _split_off_labels(
    table: Table,
) -> tuple[cells.Column, cells.Column, list[cells.Column]]:
    """The labels of the rows, those of the columns, and the columns of entries."""
    header = table.header
    if header is None:
        return np.arange(len(table)), np.arange(len(table.columns)), table.columns
    if _lacks_row_labels(table, header):
        labels = cells.of_objects(header)
        return labels, labels, table.columns
    return table.columns[0], cells.of_objects(header[1:]), table.columns[1:]


def _lacks_row_labels(table: Table, header: list[Any]) -> bool:
    """Whether a matrix is a square of entries, whose header labels its rows too.

    Numbered raters look the same, if by chance there are as many as there are columns.
    """
    corner, *others = header
    size = len(table)
    if corner == "" or table.across is not None or len(table.columns) != size:
        return False
    if not _is_entry(table.row(0)[0], table.options):
        return False

    first_column = cells.numbers(cells.listed(table.columns[0]), ".")
    may_be_ids = (first_column == first_column.round()).all()
    may_be_ids &= len(set(first_column)) == size
    diagonal = [cells.at(column, i) for i, column in enumerate(table.columns)]
    diagonal = not_rated.without_codes(diagonal, table.options)
    rates_itself = any(abs(cells.number(cell)) > 0 for cell in diagonal)
    if not (may_be_ids and rates_itself):
        return True

    are_numbered = all(map(cells.is_number, others))
    if words.any_role_of(corner) or (are_numbered and not cells.is_number(corner)):
        return False
    message = f"the column {corner!r} was read as ratings, but may label the rows"
    table.warn(message, "if it does, call it 'source'")
    return True


def _has_a_row_for_each_target(table: Table) -> bool:
    """Whether the names of a DataFrame's axes say that its columns are who rates."""
    down = role_of(table.title(0))
    across = role_of(table.across)
    if table.untyped or down == across:
        return False
    return down == "target" or across == "source"


def _holds_rating(table: Table, entries: cells.Column) -> Bools:
    """Which entries are ratings, and not empty, a code for "not rated" or a plain 0."""
    options = table.options
    which, found = cells.distinct(entries)
    has_value = np.isin(list(map(words.lookup_key, found)), list(options.values or ()))
    is_empty = np.array(list(map(cells.is_missing, found)), dtype=bool) & ~has_value
    is_code = not_rated.are_codes(found, options)
    is_zero = np.array(list(map(_is_zero, found)), dtype=bool) & ~has_value & ~is_code

    if options.is_on_scale(0) and is_zero.any():
        if options.missing is None:
            message = "a 0 in a matrix is no rating, though it is on the scale"
            advice = (
                "confirm that with {}; if it is one, list the ratings in rows, or name "
                "only other codes in {}"
            )
            table.warn(message, advice, {"missing": [0]}, "missing")
        else:  # the user has said which codes mean "not rated", and 0 is not among them
            is_zero[:] = False
    table.left_out["as cells of 0, which is no rating"] += int(is_zero[which].sum())
    if is_code.any():
        table.left_out[not_rated.REASON] += int(is_code[which].sum())
    return ~(is_zero | is_empty | is_code)[which]


def _is_zero(cell: Any) -> bool:
    """Whether a cell is 0, under either decimal mark."""
    return cells.number(cell, ".") == 0 or cells.number(cell, ",") == 0


def is_symmetric(entries: Table) -> bool:
    """Whether a matrix has each of its ratings both ways already."""
    rows = zip(*map(cells.listed, entries.columns), strict=True)
    ratings = {
        (str(source).strip(), str(target).strip(), words.lookup_key(entry))
        for source, target, entry in rows
    }
    return all((target, source, entry) in ratings for source, target, entry in ratings)
