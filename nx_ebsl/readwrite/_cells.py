"""What single cells mean: numbers, times and kinds."""

import math
import re
from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

import numpy as np

from .._common.check import as_number
from .._common.types import Floats
from ..evidence._edges import KINDS

_TIDY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2019": "'"})
_PLAIN_INTEGER = re.compile("0|-?[1-9][0-9]{0,99}")
_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?\b|\d\d?[-/.]\d\d?[-/.]\d\d|\d\d?:\d\d")


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{grouping} ']\d{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    )


#: For each decimal mark: what a number looks like, and how `float` wants it.
_STYLES = {
    ".": (_pattern(".", ","), str.maketrans("", "", ", '")),
    ",": (_pattern(",", "."), str.maketrans(",", ".", ". '")),
}


def number(cell: Any, decimal: str = ".") -> float:
    """The value of a cell, or NaN."""
    if not isinstance(cell, str):
        return as_number(cell)
    text = cell.strip() if cell.isascii() else cell.strip().translate(_TIDY)
    pattern, plain = _STYLES[decimal]
    if not pattern.fullmatch(text):
        return math.nan
    return float(text if text.isdigit() else text.translate(plain))


def is_number(cell: Any) -> bool:
    return any(not math.isnan(number(cell, decimal)) for decimal in _STYLES)


def numbers(cells: Sequence[Any], decimal: str) -> Floats:
    try:
        known = {cell: number(cell, decimal) for cell in set(cells)}
    except TypeError:  # some cell is a list, or the like
        return np.array([number(cell, decimal) for cell in cells])
    return np.fromiter(map(known.__getitem__, cells), float, len(cells))


def decimal_mark(
    cells: Collection[str], suspect_points: bool
) -> tuple[str, str | None]:
    """The decimal mark of some cells, and a cell that can be read in two ways.

    A cell such as 1,234 is settled by any other that has only one reading. So is
    1.234, which is in doubt only with `suspect_points`.
    """
    if not suspect_points and not any("," in cell for cell in cells):
        return ".", None
    doubtful = None
    for cell in cells:
        if "," in cell or "." in cell:
            point, comma = number(cell, "."), number(cell, ",")
            if math.isnan(point) != math.isnan(comma):
                return ("," if math.isnan(point) else "."), None
            if not math.isnan(point):
                doubtful = doubtful or cell
    return ".", doubtful


def is_time(cell: Any) -> bool:
    """Whether a cell is a date, or Unix time from 1985 to 2100 in s, ms, µs or ns."""
    if isinstance(cell, date) or (isinstance(cell, str) and _DATE.match(cell.strip())):
        return True
    values = number(cell, "."), number(cell, ",")
    return any(4.7e8 < x / unit < 4.1e9 for x in values for unit in (1, 1e3, 1e6, 1e9))


def kind_of(cell: Any) -> str | None:
    text = cell.strip().lower() if isinstance(cell, str) else None
    return text if text in KINDS else None


def is_empty(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    try:
        return cell is None or bool(cell != cell)  # NaN and NaT
    except (TypeError, ValueError):  # pandas.NA has no truth value
        return True


def all_plain_integers(names: Any) -> bool:
    return all(isinstance(x, str) and _PLAIN_INTEGER.fullmatch(x) for x in names)
