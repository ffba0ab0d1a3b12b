"""Excel workbooks, through openpyxl."""

import io
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, repeat
from typing import Any

from ..._common.extras import require
from ...evidence import _cells as cells
from .. import words
from ..dialect.fitting import Fitter
from ..limits import check_cost
from ..options import ReadingOptions
from ..table import SAMPLE, Grid, Row, Table, filled

_NOT_CALCULATED = "a formula that was never calculated; open the file and save it"
#: openpyxl's codes for what a cell holds.
_ERROR = "e"
_FORMULA = "f"
_TEXT_RESULT = "str"
#: About the bytes that a row and a cell cost as openpyxl gives them.
_RAW_ROW_COST = 200
_RAW_CELL_COST = 16
#: About the bytes that a cell costs in the table.
_CELL_COST = 24
#: A sheet with more rows than this is no cover.
_LONGEST_COVER = 20


def read(table: Table, content: bytes, *, has_formulas: bool, is_stale: bool) -> Grid:
    """Read one sheet of a workbook.

    It `is_stale` if it asks that all its formulas be calculated on opening.
    """
    book = _Book(content, has_formulas, is_stale)
    table.untyped = True
    if table.options.sheet is None:
        title = _choose_sheet(table, book)
    else:
        title = _named_sheet(table, book.titles, table.options.sheet)

    rows = []
    comments = []
    for number, row in book.rows(title, table):
        if not _is_comment(row, table.options):
            rows.append((number, row))
        elif not rows:  # a comment above the first row may be the header
            comments.append((number, row))
    if not rows:
        raise table.error("there are no rows")

    width = max(len(row) for _, row in rows[:SAMPLE])
    top = [(number, row + [None] * (width - len(row))) for number, row in rows[:SAMPLE]]
    fill = partial(_fill, rows=rows, top=top, title=title, packed_size=len(content))
    return Grid(table, top, fill, comments)


def _fill(
    table: Table,
    first_row: int,
    *,
    rows: list[Row],
    top: list[Row],
    title: str,
    packed_size: int,
) -> None:
    """Give a table, whose header is settled, its cells from `first_row` on."""
    if table.header:
        header = table.header[: filled(table.header)]
        table.header = ["" if cell is None else cell for cell in header]

    fitter = Fitter(table, list(_from_row(first_row, top)))
    table.numbers, fitted = fitter.fit(_from_row(first_row, rows))
    check_cost(table.name, packed_size, _CELL_COST * len(fitted) * fitter.width)
    table.columns = [
        cells.of_values([row[i] for row in fitted]) for i in range(fitter.width)
    ]
    table.notes.insert(0, f"the sheet {title!r}")


def _from_row(first_row: int, rows: list[Row]) -> Iterator[Row]:
    """The rows from a number on."""
    return ((number, row) for number, row in rows if number >= first_row)


class _Book:
    """An open workbook.

    openpyxl gives either the formulas or their results, so one with formulas is
    opened twice.
    """

    def __init__(self, content: bytes, has_formulas: bool, is_stale: bool) -> None:
        openpyxl = require("openpyxl", "tables", "A workbook")
        load = partial(openpyxl.load_workbook, read_only=True)
        self._results = load(io.BytesIO(content), data_only=True)
        self._formulas = None
        if has_formulas:
            self._formulas = load(io.BytesIO(content), data_only=False)
        self._is_stale = is_stale
        self._packed_size = len(content)
        self.titles: list[str] = [sheet.title for sheet in self._results.worksheets]

    def rows(self, title: str, table: Table) -> Iterator[Row]:
        """The rows of a sheet that are neither empty nor skipped.

        The `table` is told of each cell that holds no plain value.
        """
        results = _raw_rows(self._results[title])
        formulas: Iterator[Any] = repeat(())
        if self._formulas is not None:
            formulas = _raw_rows(self._formulas[title])

        cost = 0
        for number, (row, written) in enumerate(
            zip(results, formulas, strict=False), 1
        ):
            # A sheet with one distant cell compresses well, but expands to a huge grid.
            cost += _RAW_ROW_COST + _RAW_CELL_COST * len(row)
            check_cost(table.name, self._packed_size, cost)

            values = [cell.value for cell in row]
            for i, cell in enumerate(row):
                is_formula = bool(written) and written[i].data_type == _FORMULA
                if cell.data_type == _ERROR:
                    table.unreadable[number, i] = f"the error {cell.value}"
                elif is_formula and self._lacks_result(cell):
                    table.unreadable[number, i] = _NOT_CALCULATED
                    values[i] = "=…"
            width = filled(values)
            if width and number > table.options.skip:
                yield number, values[:width]

    def _lacks_result(self, cell: Any) -> bool:
        """Whether the formula in a cell was never calculated."""
        if cell.data_type == _TEXT_RESULT:
            return False
        # Some programs store 0, and ask that all be calculated on opening.
        return cell.value is None or (cell.value == 0 and self._is_stale)


def _raw_rows(sheet: Any) -> Iterator[Any]:
    """All rows of one of openpyxl's sheets."""
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    return sheet.iter_rows()


def _named_sheet(table: Table, titles: list[str], sheet: str | int) -> str:
    """The title of the sheet that the user names, or gives by its number."""
    if isinstance(sheet, str) and sheet in titles:
        return sheet
    if str(sheet).isdecimal() and int(sheet) < len(titles):
        return titles[int(sheet)]
    raise table.error(f"the sheet {sheet!r} is not among {titles}")


def _choose_sheet(table: Table, book: _Book) -> str:
    """The title of the first sheet that holds a table, with a warning if others do."""
    tops = {}
    for title in book.titles:
        # The bad cells of a sheet that is only looked at are no fault.
        scratch = replace(table, unreadable={})
        tops[title] = [row for _, row in islice(book.rows(title, scratch), SAMPLE)]

    candidates = [title for title in tops if _is_table(tops[title], table.options)]
    if not candidates:
        candidates = [title for title in tops if tops[title]]
    if not candidates:
        candidates = book.titles

    chosen = candidates[0]
    if len(candidates) > 1:
        message = f"of the sheets {candidates}, the first was read"
        table.warn(message, "choose one, as with {}", {"sheet": chosen})
    return chosen


def _is_table(top: list[list[Any]], options: ReadingOptions) -> bool:
    """Whether a sheet is more than a cover, which has words beside their labels."""
    rows = [row for row in top if len(row) > 1]
    if len(rows) > _LONGEST_COVER:
        return True
    names = [str(cell) for row in rows for cell in row[:2] if cell is not None]
    has_header = any(words.is_header(row, options.names_asked) for row in rows)
    has_ratings = cells.share(rows, _is_rating) >= 0.5
    has_ids = cells.share(names, cells.is_number) > 0.5
    names_recur = len(set(names)) < len(names) * 0.9
    return has_header or has_ratings or has_ids or names_recur


def _is_rating(row: list[Any]) -> bool:
    """Whether a row starts with a name, and has a number after its two ends."""
    return bool(row[0]) and any(cells.is_number(cell) for cell in row[2:])


def _is_comment(row: list[Any], options: ReadingOptions) -> bool:
    """Whether a row is a comment. Beside other cells, #42 is a name."""
    if not isinstance(row[0], str):
        return False
    text = row[0].lstrip()
    if options.comments is not None:
        return text.startswith(tuple(options.comments))
    if len(row) == 1:
        return text.startswith(("#", "%"))
    return text.startswith(("# ", "% "))
