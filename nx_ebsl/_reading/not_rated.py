"""Cells that hold a code for "not rated", such as the 9 of a survey.

The user lists the codes in the option `missing`. A code matches a cell that is spelled
like it, in any case, or that has the same value: 9 matches "9", "9.0" and 9.0.
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._common.types import Bools
from ..evidence import _cells as cells
from .options import ReadingOptions
from .words import lookup_key

#: Why the summary of a read says that such rows or cells were left out.
REASON = "as not rated"
#: Advice for a cell that is no rating. Its option comes from `adding_code`.
ADVICE = "if it means 'not rated', pass {}"


def holds_code(column: cells.Column, options: ReadingOptions) -> Bools:
    """For each row of a column, whether it holds one of the codes."""
    if not options.missing:
        return np.zeros(len(column), dtype=bool)
    if column.dtype.kind == "f":
        return _floats_hold_code(column, options)
    which, distinct = cells.distinct(column)
    return are_codes(distinct, options)[which]


def are_codes(found: list[Any], options: ReadingOptions) -> Bools:
    """For each of some cells of one column, whether it is one of the codes."""
    if not options.missing:
        return np.zeros(len(found), dtype=bool)
    spellings = set(map(lookup_key, options.missing))
    decimal = options.decimal or evident_decimal_mark(found) or "."
    has_value = np.isin(cells.numbers(found, decimal), _values_of_codes(options))
    if any(map(cells.is_missing, options.missing)):
        spellings.add("")  # pandas has turned "NA" and its like into empty cells
    has_spelling = np.array([lookup_key(cell) in spellings for cell in found], bool)
    return has_value | has_spelling


def is_code(cell: Any, options: ReadingOptions) -> bool:
    """Whether one cell is one of the codes."""
    return bool(are_codes([cell], options)[0])


def without_codes(found: list[Any], options: ReadingOptions) -> list[Any]:
    """Those of some cells that are no codes."""
    if not options.missing:
        return found
    is_coded = are_codes(found, options)
    return [cell for cell, drop in zip(found, is_coded, strict=True) if not drop]


def adding_code(cell: Any, options: ReadingOptions) -> dict[str, Any]:
    """The option `missing`, with this cell as one more code. It is for advice."""
    value = cells.number(cell)
    code: Any = str(cell).strip()
    if value.is_integer():
        code = int(value)
    elif math.isfinite(value):
        code = value
    return {"missing": [*(options.missing or ()), code]}


def evident_decimal_mark(found: Iterable[Any]) -> str | None:
    """The decimal mark of the first cell that is a number under only one of the two."""
    for cell in found:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            fits_point = not math.isnan(cells.number(cell, "."))
            fits_comma = not math.isnan(cells.number(cell, ","))
            if fits_point and not fits_comma:
                return "."
            if fits_comma and not fits_point:
                return ","
    return None


def _values_of_codes(options: ReadingOptions) -> list[float]:
    """The codes that are numbers, or are text that spells a number."""
    values = (cells.number(code) for code in options.missing or ())
    return [value for value in values if not math.isnan(value)]


def _floats_hold_code(column: cells.Column, options: ReadingOptions) -> Bools:
    """Compare at the column's own precision, since -9.9 differs as a 32-bit float."""
    with np.errstate(over="ignore"):
        values = np.array(_values_of_codes(options), dtype=column.dtype)
    is_coded = np.isin(column, values)
    if any(map(cells.is_missing, options.missing or ())):
        is_coded |= np.isnan(column)
    return is_coded
