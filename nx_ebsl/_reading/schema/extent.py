"""Which rows are data, and no title, header or row of totals."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...evidence import _cells as cells
from .. import words
from ..options import ReadingOptions
from ..table import EITHER, Grid, Row, Table, filled
from .matrix import labels_of

#: How far down the header may be.
_TOP = 20


def table_of(grid: Grid) -> Table:
    options = grid.table.options
    table, top = grid.table, grid.top
    table.header, start = _header(grid)
    unknown = table.header is None and table.untyped and _stands_out(top, options)
    widths = [filled(row) for _, row in top[:2]]
    needed = widths[-1] if unknown else min(widths[-1], 2)
    if table.header is None and widths[0] < needed:
        message = f"{top[0][1][:12]} is too short for a row"
        advice = "if it is a title, pass {}", {"skip": top[0][0]}
        if table.untyped and not cells.is_empty(top[0][1][0]):
            raise table.error(message, *advice, at=top[0][0])
    if unknown and options.header is None:
        table.header, start = top[0][1], 1
    grid.fill(table, top[start][0] if start < len(top) else top[-1][0] + 1)
    table.notes += [f"{start - 1} title line{'s' * (start > 2)} skipped"] * (start > 1)
    table.notes.append("no header" if table.header is None else "a header")
    if table.header is not None:
        table.roles = {}
    if options.header is not None or table.ours:
        return table
    if unknown and not set(options.asked) & set(words.VALUES):
        raise _unknown_header(table, top[0][0])
    if table.header is not None and table.untyped:
        _doubt_header(table)
    elif table.header is None and options.columns is None and not options.matrix:
        _doubt_first_row(table)
    return table


def _header(grid: Grid) -> tuple[list[Any] | None, int]:
    """A header that we can tell by its words, and how many rows are no data."""
    options = grid.table.options
    table, names = grid.table, options.names_asked
    rows = [row for _, row in grid.top]
    if not table.untyped:
        # Two words such as `buyer` and `shop` are as likely the names of two nodes.
        weak = len(rows[0]) == 2 and any(
            words.word(x) in words.WEAK or words.party_of(x) for x in rows[0]
        )
        known = _is_header(rows[0], rows, options) and (names or not weak)
        return (rows[0], 1) if known else (None, 0)
    if options.header is False:
        return None, 0
    if rows[0] in words.OUR_HEADERS and table.delimiter == ",":
        table.exact = table.ours = True
        return rows[0], 1
    if labels := labels_of(rows, options):
        return labels, 1
    for i, row in enumerate(rows[:_TOP]):
        # A title split at spaces may hold words like "from" and "to" as well.
        fits = table.delimiter != " " or len(row) == len(rows[: i + 2][-1])
        if fits and _is_header(row, rows, options):
            if any(_resembles(above, row) for above in rows[:i]):
                break
            return row, i + 1
    if options.header:
        return rows[0], 1
    for _, row in reversed(grid.comments):
        if len(row) == len(rows[0]) and words.is_header(row, names):
            return row, 0
    return None, 0


def _is_header(row: list[Any], rows: list[list[Any]], options: ReadingOptions) -> bool:
    """A word such as "trust" names a column of numbers, but is a rating among words."""
    if words.names_ends(row, options.names_asked):
        return True
    ratings = {*words.SIGNS, *(options.values or ())}
    is_rating = any(
        words.lookup_key(x) in ratings
        and not any(cells.is_number(y[i]) for y in rows if y[i:])
        for i, x in enumerate(row)
        if words.role_of(x) in words.VALUES
    )
    return words.is_header(row) and (bool(options.header) or not is_rating)


def _resembles(row: list[Any], header: list[Any]) -> bool:
    """Whether a row above a would-be header is data rather than a title."""
    values = [i for i, x in enumerate(header) if words.role_of(x) in words.VALUES]
    numeric = all(i < len(row) and cells.is_number(row[i]) for i in values)
    return numeric and filled(row) == filled(header)


def _stands_out(top: list[Row], options: ReadingOptions) -> bool:
    """Whether the first row, in no wording that we know, differs from the others."""
    first, *rest = (row for _, row in top)
    below = {str(x).strip() for row in rest for x in row}
    if any(map(cells.is_number, first)) or below & {str(x).strip() for x in first[:2]}:
        return False
    ratings = {*words.SIGNS, *(options.values or ()), *map(words.lookup_key, below)}
    is_rated = not first[2:] or words.lookup_key(first[2]) in ratings
    values: Any = range(2 if is_rated or cells.is_date(first[2]) else 0, len(first))
    if options.columns is not None:
        asked = (options.asked.get(role) for role in words.VALUES)
        values = [i for i in asked if isinstance(i, int) and i < len(first)]
    for i in values:
        column = [x for row in rest for x in row[i : i + 1]]
        is_word = not cells.is_missing(first[i]) and words.lookup_key(first[i]) != "inf"
        if is_word and any(map(cells.is_number, column)):
            return True
    ends = [str(x).strip() for row in rest for x in row[:2]]
    return not values and bool(cells.as_integers(ends))


def _unknown_header(table: Table, line: int) -> ValueError:
    header = table.header or []
    message = f"{header[:12]} is neither data nor a header that we know"
    asked = table.ask(message, {})
    advice = "if it is a header, " + asked.advice
    ways: list[Any] = [table.naming({}) | {"header": True}]
    if len(header) > 2 and (cells.is_empty(header[0]) or len(table) == len(header)):
        advice, ways = advice + "; for a matrix, pass {}", [*ways, {"matrix": True}]
    elif len(header) < 4:
        advice += "; for a title above rater, rated and rating, pass {}"
        ways.append({"skip": line})
    return table.error(asked.message, advice, *ways, at=line)


def _doubt_header(table: Table) -> None:
    """Words such as `user` and `shop` can be names too."""
    names = {str(x).strip() for x in table.header or ()}
    if len(table.columns) == 2 and table.options.columns is None:
        seen = {str(x).strip() for y in table.columns for x in cells.sample(y)}
        for name in sorted(seen & names)[:1]:
            message = f"the first row was read as a header, but {name!r} is also a node"
            ways = {"header": True}, {"header": False}
            table.doubt(message, EITHER, *ways)


def _doubt_first_row(table: Table) -> None:
    """A first row that gives the sizes, numbers the columns, or is in unknown words."""
    first, rows = table.row(0), len(table) - 1
    message = f"the first row, {first[:12]}, was read as a rating, but may be a header"
    if not table.untyped:
        if rows and words.is_header(first) and not _recurs(table):
            ends = sorted(first[:2], key=lambda x: words.any_role_of(x) == "target")
            orders = range(len(first)), ends + first[2:]
            ways: Any = ({"columns": tuple(x)} for x in orders)
            table.doubt(message, "confirm that with {}, or pass {}", *ways)
        return
    sizes, width = cells.as_integers(list(map(str, first))), len(first)
    if words.is_header(first):
        is_odd: Any = rows and not _recurs(table)
    elif sizes == list(range(width)):  # as pandas writes columns that have no names
        is_odd = rows and (width > 2 or (table.delimiter != " " and not _recurs(table)))
    elif sizes and sizes[-1] == rows and width == 3:
        largest = (np.max(cells.numbers(cells.listed(x), ".")) for x in table.columns)
        bounds = all(x <= size for x, size in zip(largest, sizes[:2], strict=False))
        is_odd = (rows > 1 and sizes[0] == sizes[1]) or (rows > 4 and bounds)
    elif sizes:
        is_odd = sizes[-1] == rows > 4 and width == 2
    else:
        is_odd = width == 2 and rows >= 10 and _stands_alone(table)
    if is_odd:
        ways = {"header": False}, {"skip": int(table.numbers[0])}
        table.doubt(message, "confirm that with {}, or pass over it with {}", *ways)


def _counts(table: Table) -> np.ndarray:
    """How often each row's two names occur in all."""
    codes, _ = cells.distinct(np.concatenate(cells.alike(table.columns[:2])))
    return np.bincount(codes)[codes].reshape(2, -1).max(axis=0)


def _recurs(table: Table) -> bool:
    return bool(_counts(table)[0] > 1)


def _stands_alone(table: Table) -> bool:
    """Whether the first row is about the only one whose names do not recur."""
    if any(map(cells.is_number, table.row(0))):
        return False
    alone = _counts(table) == 1
    return bool(alone[0]) and alone[1:].mean() < 0.02


def without_totals(table: Table) -> Table:
    """Leave out a last row that sums up the others."""
    if len(table) < 2:
        return table
    last = table.row(-1)
    texts = [x for x in last if not cells.is_empty(x) and not cells.is_number(x)]
    labelled = any(isinstance(x, str) and words.TOTAL.fullmatch(x) for x in texts)
    pairs = zip(last, table.row(-2), strict=True)
    gaps = sum(cells.is_empty(x) and not cells.is_empty(y) for x, y in pairs)
    if not (labelled or (gaps > 1 and not texts)):
        return table

    def adds_up(column: cells.Column) -> bool:
        *above, total = cells.numbers(cells.listed(column), ".").tolist()
        return sum(map(bool, above)) > 1 and math.isclose(sum(above), total)

    # A trader may be called Total. So the row must lack an end, or have the sum.
    lacks_end = labelled and len(texts) == 1 and any(map(cells.is_empty, last[:2]))
    recurs = texts and any(texts[0] in cells.listed(x[:-1]) for x in table.columns[:2])
    if not (lacks_end or (not recurs and any(map(adds_up, table.columns)))):
        return table
    line = table.numbers[-1]
    message = f"{table.unit} {line} was left out as a row of totals"
    table.doubt(message, "delete it to confirm that")
    table.left_out["as a row of totals"] += 1
    cut_short = {k: x for k, x in table.cut_short.items() if x != line}
    return replace(table.keep(slice(-1)), cut_short=cut_short)
