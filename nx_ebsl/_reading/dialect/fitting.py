"""Rows of unequal length, made to fit one table where there is only one way to."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...evidence import _cells as cells
from .. import words
from ..table import Row, Table, filled

#: A row that lacks this many cells is no row of the table.
_TOO_MANY_MISSING = 50


class Fitter:
    """Gives each row the `width` of a table.

    The `table` has its header, if any, and `top` are its first rows.
    """

    def __init__(self, table: Table, top: list[Row]) -> None:
        self.table = table
        self.first_row: list[Any] = []
        if top:
            _, self.first_row = top[0]

        if table.header:
            self.width = len(table.header)
        else:
            # Empty cells at the end of every row are no columns.
            widest = max((filled(row) for _, row in top), default=0)
            self.width = min(len(self.first_row), max(2, widest))

        #: A short row of totals is allowed only as the last row. This is the error
        #: to raise if another row follows it.
        self.error_after_totals: ValueError | None = None

    def fit(self, rows: Iterable[Row]) -> tuple[np.ndarray, list[list[Any]]]:
        """The numbers and the cells of the rows, less any repeated header."""
        numbers = []
        fitted = []
        for number, row in rows:
            if self.error_after_totals is not None:
                raise self.error_after_totals
            if row == self.table.header:
                self.table.left_out["as a repeated header"] += 1
                continue
            if len(row) != self.width:
                row = self._resized(number, row)
            numbers.append(number)
            fitted.append(row)
        return np.array(numbers, dtype=np.int32), fitted

    def _resized(self, number: int, row: list[Any]) -> list[Any]:
        """A row of another width, cut or filled up; or else an error."""
        table = self.table
        missing = self.width - len(row)
        if missing < 0:
            if filled(row) > self.width:
                raise self._width_error(number, row)
            return row[: self.width]

        is_sheet = table.delimiter is None
        if is_sheet:  # its cells never shift
            return row + [None] * missing

        if _is_totals(row):
            self.error_after_totals = self._width_error(number, row)
            return row[:1] + [""] * missing + row[1:]

        # Without a header or with spaces, a short row may have its cells shifted.
        may_be_shifted = table.header is None or table.delimiter == " "
        if may_be_shifted or missing >= _TOO_MANY_MISSING:
            raise self._width_error(number, row)
        table.cut_short.setdefault(len(row), number)
        return row + [""] * missing

    def _width_error(self, number: int, row: list[Any]) -> ValueError:
        """The error for a row that has too many cells, or too few."""
        top = "the first row" if self.table.header is None else "the header"
        return self.table.error(
            f"{row[:12]} has {len(row)} cells, and {top} has {self.width}",
            "fill in what is missing, quote a cell that holds the delimiter, or "
            "skip a title with {}",
            "skip",
            at=number,
        )


def _is_totals(row: list[Any]) -> bool:
    """Whether a row is a word such as "Total", followed by nothing but numbers."""
    has_label = words.TOTAL.fullmatch(str(row[0]).strip()) is not None
    return has_label and all(cells.is_number(cell) for cell in row[1:])
