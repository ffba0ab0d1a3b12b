"""Columns of a matrix that are no nodes, but sum up the other columns."""

from typing import Any

import numpy as np

from ...evidence import _cells as cells
from .. import words
from ..table import Table

#: How many rows are looked at.
_TOP = 100
#: Entries are clipped to this size, so that their sums stay finite.
_HUGE = 1e300


def warn_of_margins(table: Table, names: list[Any], columns: list[Any]) -> None:
    """Warn of each column that sums up the others, by its name or by its figures."""
    top = [cells.numbers(cells.listed(column[:_TOP]), ".") for column in columns]
    figures = np.nan_to_num(top).clip(-_HUGE, _HUGE)
    # Where a row has few entries, one may equal the others' sum by chance.
    full_rows = np.count_nonzero(figures, axis=0) > 2
    is_telling = full_rows.sum() > 2
    # A column that is the sum of the others is half of the sum of all.
    adds_up = np.isclose(2 * figures, figures.sum(axis=0)).all(axis=1)

    for name, is_sum in zip(names, adds_up, strict=True):
        if (is_telling and is_sum) or words.TOTAL_OR_MEAN.fullmatch(str(name).strip()):
            message = f"the column {name!r} looks like a total, but was read as a node"
            column = name if table.header is None else str(name)
            skipped = [*(table.options.skip_columns or ()), column]
            table.warn(message, "leave it out with {}", {"skip_columns": skipped})
