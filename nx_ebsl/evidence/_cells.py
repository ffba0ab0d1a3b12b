"""Columns of raw cells, and what single cells mean.

A column is an array: of UTF-8 bytes for short text, of numbers or dates, or else of
objects. Cells are interpreted once for each distinct value.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from datetime import date, time, timedelta
from itertools import count
from typing import Any, TypeAlias

import numpy as np

from .._common.check import as_number
from .._common.types import Floats, Ints
from ._numbering import number_rows

Column: TypeAlias = np.ndarray
#: Longer cells are kept as objects, since in an array all take the room of the longest.
LONGEST = 64
_SAMPLE = 100
_FIRST_BYTES = np.array([2 ** (8 * i) - 1 for i in range(9)], dtype="<u8")
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?"}
_NOT_PLAIN = re.compile(r"[^0-9.eE+-]")
_BRACKETED = re.compile(r"\(([^-+()]+)\)|([^-+()]+)-")
_TIDY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2019": "'"})
_DATE = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d\d?\b|\d\d?[-/.]\d\d?[-/.]\d\d|\d\d?:\d\d|\d{8}T\d"
    r"|\d\d? \d\d?, \d{4}$"
    r"|(\w+,? )?(\d\d?\.?[ -][A-Za-z]{3,9}\.?[ -]|[A-Za-z]{3,9}\.? \d\d?,? )\d\d"
)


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
        debit = _BRACKETED.fullmatch(text)  # accountants write -2 as (2) or 2-
        return -number(debit[1] or debit[2], decimal) if debit else math.nan
    return float(text if text.isdigit() else text.translate(plain))


def is_number(cell: Any) -> bool:
    return any(not math.isnan(number(cell, decimal)) for decimal in _STYLES)


def is_negative(cell: Any) -> bool:
    return any(number(cell, decimal) < 0 for decimal in _STYLES)


def numbers(cells: Sequence[Any], decimal: str) -> Floats:
    with suppress(TypeError, ValueError):
        if decimal == "." and not _NOT_PLAIN.search("".join(cells)):
            return np.fromiter(map(float, cells), float, len(cells))
    return np.array([number(cell, decimal) for cell in cells], dtype=float)


def unix_unit(x: float) -> float | None:
    """The ticks in a second, if `x` is Unix time (s to ns) from 1985 to 2100."""
    return next((unit for unit in (1, 1e3, 1e6, 1e9) if 4.7e8 < x / unit < 4.1e9), None)


def is_date(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_DATE.match(cell.strip()))
    return isinstance(cell, date | time | timedelta | np.datetime64)


def is_compact_date(cell: Any) -> bool:
    """Whether a cell is a date such as 20240131."""
    x = number(cell)
    if not (19_700_000 < x < 21_000_000 and x % 1 == 0):
        return False
    return 1 <= x // 100 % 100 <= 12 and 1 <= x % 100 <= 31


def are_row_numbers(some: Sequence[Any]) -> bool:
    values = numbers(some, ".")
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def is_time(cell: Any) -> bool:
    return is_date(cell) or any(unix_unit(number(cell, mark)) for mark in ".,")


def is_empty(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    try:
        return cell is None or bool(cell != cell)  # NaN and NaT
    except TypeError:  # pandas.NA has no truth value
        return True
    except ValueError:  # nor has an array
        return False


def is_missing(cell: Any) -> bool:
    return cell.strip().lower() in _MISSING if isinstance(cell, str) else is_empty(cell)


def as_integers(names: Sequence[Any]) -> list[int] | None:
    """The names as numbers, if all are integers in their plainest spelling."""
    with suppress(TypeError, ValueError):
        text = "," + ",".join(names)
        is_plain = text.isascii() and not text.encode().translate(None, b"0123456789,-")
        if is_plain and not re.search(r",0\d", text) and "-0" not in text:
            return None if max(map(len, names), default=0) > 100 else [*map(int, names)]
    return None


def as_topic(cell: Any) -> str:
    """A topic is always text, so that 7 in memory and in a file are the same."""
    is_whole = isinstance(cell, float) and cell.is_integer()
    return "" if is_empty(cell) else str(int(cell) if is_whole else cell).strip()


def as_topics(column: Column, read: Callable[[Any], str] = as_topic) -> Column:
    codes, found = distinct(column)
    return of_objects(list(map(read, found)))[codes]


def tuples(value: Any) -> Any:
    """JSON has lists where nodes have tuples."""
    return tuple(map(tuples, value)) if isinstance(value, list) else value


def of_objects(values: Collection[Any]) -> Column:
    return np.fromiter(values, object, len(values))


def of_array(values: Any) -> Column:
    values = np.asarray(values)
    plain = values.dtype.kind in "biufM" and values.itemsize <= 8
    if values.dtype.kind == "m":  # in nanoseconds, these would be listed as numbers
        values = values.astype("m8[us]")
    return values if plain else of_values(values.tolist())


def of_values(values: list[Any]) -> Column:
    """Text is held as bytes, which are faster to number than objects."""
    is_text = set(map(type, values)) == {str}
    return of_text(values) if is_text else of_objects(values)


def of_text(texts: Sequence[str]) -> Column:
    data = ("\0".join(texts) + "\0").encode("utf-8", "surrogatepass")
    (ends,) = np.nonzero(np.frombuffer(data, np.uint8) == 0)
    starts = np.concatenate([[0], ends[:-1] + 1])
    if len(ends) != len(texts) or (ends - starts).max() > LONGEST:
        shared: dict[str, str] = {}  # a long text that many rows repeat is held once
        return of_objects(list(map(shared.setdefault, texts, texts)))
    return of_spans(data + bytes(LONGEST), starts, ends - starts)


def of_spans(padded: bytes, starts: Ints, lengths: Ints) -> Column:
    """Pieces of UTF-8 text, which has `LONGEST` spare bytes at its end."""
    size = max(-(-int(lengths.max()) // 8), 1)
    # Take whole 8-byte words from each start, and blank what lies past the end.
    words = np.empty((len(starts), size), dtype="<u8")
    for k in range(size):
        windows = np.ndarray(len(padded) - LONGEST + 1, "<u8", padded, 8 * k, (1,))
        words[:, k] = windows[starts] & _FIRST_BYTES.take(lengths - 8 * k, mode="clip")
    return words.view(f"S{8 * size}").ravel()


def listed(column: Column) -> list[Any]:
    if column.dtype.kind == "S":
        text = b"\0".join(column.tolist()).decode("utf-8", "surrogatepass")
        return text.split("\0") if len(column) else []
    return list(column) if column.dtype.kind == "M" else column.tolist()


def at(column: Column, row: Any) -> Any:
    (cell,) = listed(column[[row]])
    return cell.strip() if isinstance(cell, str) else cell


def alike(columns: Sequence[Column]) -> list[Column]:
    """The columns in types that can share an array with no cell changed."""
    if len({x.dtype.kind == "S" or x.dtype for x in columns}) > 1:
        return [x if x.dtype == object else of_objects(listed(x)) for x in columns]
    return list(columns)


def distinct(column: Column) -> tuple[Ints, list[Any]]:
    """The distinct cells in order of appearance, and which one each row has."""
    if column.dtype != object:
        codes, first = number_rows(column)
        return codes, listed(column[first])
    numbered: dict[Any, int] = defaultdict(count().__next__)
    try:
        codes = np.fromiter(map(numbered.__getitem__, column), np.intp, len(column))
    except TypeError:  # some cell is a list, or the like
        return np.arange(len(column)), column.tolist()
    return codes, list(numbered)


def sample(column: Column) -> list[Any]:
    """Cells that are not empty, from the top and from all the way down."""

    def some(column: Column) -> list[Any]:
        rest = column[_SAMPLE:]
        cells = listed(column[:_SAMPLE]) + listed(rest[:: -(len(rest) // _SAMPLE + 1)])
        return [cell for cell in cells if not is_empty(cell)]

    # A column that is filled in only a few rows must not be overlooked.
    return some(column) or [x for x in distinct(column)[1] if not is_empty(x)][:_SAMPLE]


def share(some: Sequence[Any], test: Callable[[Any], Any]) -> float:
    return sum(bool(test(cell)) for cell in some) / max(len(some), 1)
