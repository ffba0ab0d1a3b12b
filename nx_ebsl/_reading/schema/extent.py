"""Which rows are data, and no title, header or row of totals."""

import math
from dataclasses import replace
from typing import Any

from ..._common.message import Option
from ..._common.text import plural
from ...evidence import _cells as cells
from .. import words
from ..table import Grid, Table, filled
from .first_row import warn_of_header_as_node, warn_of_header_as_rating
from .header import Heading, first_row_stands_out, known_heading


def table_of(grid: Grid) -> Table:
    """The table of a grid, filled with the rows below its titles and its header."""
    table = grid.table
    options = table.options
    first_line, first_row = grid.top[0]

    heading = known_heading(grid)
    has_unknown_header = False
    if heading.header is None and table.untyped:
        has_unknown_header = first_row_stands_out(grid)
        _refuse_short_first_row(grid, has_unknown_header)
    if has_unknown_header and options.header is None:
        heading = Heading(first_row, 1)
    _fill(grid, heading)

    if options.header is not None or table.ours:
        return table
    if has_unknown_header and not options.asked.keys() & {*words.VALUES, "outcome"}:
        raise _unknown_header_error(table, first_line)
    if table.header is not None and table.untyped:
        warn_of_header_as_node(table)
    elif table.header is None and not options.matrix:
        warn_of_header_as_rating(table)
    return table


def _refuse_short_first_row(grid: Grid, stands_out: bool) -> None:
    """A first row that is shorter than a rating, or than a header, may be a title."""
    line, row = grid.top[0]
    if len(grid.top) < 2 or cells.is_empty(row[0]):
        return
    _, next_row = grid.top[1]
    needed = filled(next_row)
    if not stands_out:
        needed = min(needed, 2)
    if filled(row) < needed:
        message = f"{row[:12]} is too short for a row"
        advice = "if it is a title, pass {}"
        raise grid.table.error(message, advice, {"skip": line}, at=line)


def _fill(grid: Grid, heading: Heading) -> None:
    """Give the table its header and the rows below, and note what stood above."""
    table = grid.table
    table.header = heading.header
    if heading.is_ours:
        table.exact = True
        table.ours = True
    if heading.row_count < len(grid.top):
        first_line, _ = grid.top[heading.row_count]
    else:  # there is nothing but a header
        last_line, _ = grid.top[-1]
        first_line = last_line + 1
    grid.fill(table, first_line)

    title_count = heading.row_count - 1
    if title_count > 0:
        table.notes.append(f"{plural(title_count, 'title line')} skipped")
    if table.header is None:
        table.notes.append("no header")
    else:
        table.notes.append("a header")
        table.roles = {}  # its names go before the format's usual order


def _unknown_header_error(table: Table, line: int) -> ValueError:
    """Ask what a first row is that stands out, but whose words we do not know."""
    header = table.header or []
    asked = table.ask(f"{header[:12]} is neither data nor a header that we know", {})
    advice = "if it is a header, " + asked.advice
    options: list[Option] = [table.naming({}) | {"header": True}]
    may_be_matrix = len(header) > 2 and (
        cells.is_empty(header[0]) or len(table) == len(header)
    )
    if may_be_matrix:
        advice += "; for a matrix, pass {}"
        options.append({"matrix": True})
    elif len(header) < 4:  # a wider table would be misread without its header
        advice += "; for a title above rater, rated and rating, pass {}"
        options.append({"skip": line})
    return table.error(asked.message, advice, *options, at=line)


def without_totals(table: Table) -> Table:
    """Leave out a last row that sums up the others."""
    if len(table) < 2 or not _ends_with_totals(table):
        return table
    line = table.numbers[-1]
    message = f"{table.unit} {line} was left out as a row of totals"
    table.warn(message, "delete it to confirm that")
    table.left_out["as a row of totals"] += 1
    cut_short = {width: at for width, at in table.cut_short.items() if at != line}
    return replace(table.keep(slice(-1)), cut_short=cut_short)


def _ends_with_totals(table: Table) -> bool:
    """Whether the last row is called a total, or has gaps, and is no rating."""
    last = table.row(-1)
    texts = [cell for cell in last if _is_text(cell)]
    is_called_total = any(
        isinstance(text, str) and words.TOTAL.fullmatch(text) for text in texts
    )
    gaps = [
        cell
        for cell, above in zip(last, table.row(-2), strict=True)
        if cells.is_empty(cell) and not cells.is_empty(above)
    ]
    is_bare_numbers = len(gaps) > 1 and not texts
    if not (is_called_total or is_bare_numbers):
        return False

    # A trader may be called Total. So the row must lack an end, or have the sum.
    lacks_an_end = any(map(cells.is_empty, last[:2]))
    if is_called_total and len(texts) == 1 and lacks_an_end:
        return True
    if texts and any(texts[0] in cells.listed(end[:-1]) for end in table.columns[:2]):
        return False
    return any(map(_ends_with_its_sum, table.columns))


def _is_text(cell: Any) -> bool:
    """Whether a cell holds something other than a number."""
    return not cells.is_empty(cell) and not cells.is_number(cell)


def _ends_with_its_sum(column: cells.Column) -> bool:
    """Whether the last cell of a column is the sum of two or more above it."""
    *above, total = cells.numbers(cells.listed(column), ".").tolist()
    terms = [value for value in above if value != 0]
    return len(terms) > 1 and math.isclose(sum(terms), total)
