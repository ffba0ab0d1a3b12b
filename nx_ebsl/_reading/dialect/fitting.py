"""Rows of unequal length, made to fit one table where that leaves no doubt."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...evidence import _cells as cells
from .. import words
from ..table import Row, Table, filled


class Fitter:
    def __init__(self, table: Table, top: list[Row]) -> None:
        """The `table` has its header, if any, and `top` are its first rows."""
        self.table, self.first = table, top[0][1] if top else []
        widest = max((filled(row) for _, row in top), default=0)
        self.width = len(table.header or self.first[: max(2, widest)])
        #: A short row of totals, which is a fault unless it stays the last.
        self.totals: ValueError | None = None

    def fit(self, rows: Iterable[Row]) -> tuple[np.ndarray, list[list[Any]]]:
        """The numbers and the cells of the rows, less any repeated header."""
        numbers, found = [], []
        for number, row in rows:
            if self.totals:
                raise self.totals
            if row == self.table.header:
                self.table.left_out["as a repeated header"] += 1
            else:
                numbers.append(number)
                found.append(row if len(row) == self.width else self._fit(number, row))
        return np.array(numbers, dtype=np.int32), found

    def _fit(self, number: int, row: list[Any]) -> list[Any]:
        table, missing = self.table, self.width - len(row)
        if filled(row) <= self.width and (missing < 0 or table.delimiter is None):
            return row[: self.width] + [None] * missing  # a sheet's cells never shift
        top = "the first row" if table.header is None else "the header"
        message = f"{row[:12]} has {len(row)} cells, and {top} has {self.width}"
        advice = "fill in what is missing, quote a cell that holds the delimiter, or "
        fault = table.error(message, advice + "skip a title with {}", "skip", at=number)
        is_total = words.TOTAL.fullmatch(str(row[0]).strip())
        if missing > 0 and is_total and all(map(cells.is_number, row[1:])):
            self.totals = fault
            return [row[0], *[""] * missing, *row[1:]]
        # Without a header or with spaces, a short row may have its cells shifted.
        if not 0 < missing < 50 or table.header is None or table.delimiter == " ":
            raise fault
        table.cut_short.setdefault(len(row), number)
        return row + [""] * missing
