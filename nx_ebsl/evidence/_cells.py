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
#: The ticks in a second that Unix time may have: it counts s, ms, µs or ns.
UNIX_UNITS = (1, 1e3, 1e6, 1e9)
#: Unix time in seconds, in about 1985 and 2100. Other numbers are not taken for dates.
UNIX_FIRST = 4.7e8
UNIX_LAST = 4.1e9

#: A sample has this many cells from the top of a column, and as many from the rest.
_SAMPLE = 100
#: A name with more digits than this stays text.
_MOST_DIGITS = 100
#: Item `i` is a mask that keeps the first `i` bytes of a 64-bit word.
_FIRST_BYTES = np.array([2 ** (8 * i) - 1 for i in range(9)], dtype="<u8")
#: What people and programs write in a cell that has no value.
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?"}
_NOT_IN_A_PLAIN_NUMBER = re.compile(r"[^0-9.eE+-]")
#: Accountants write -2 as (2) or as 2-.
_DEBIT = re.compile(r"\(([^-+()]+)\)|([^-+()]+)-")
#: Typographic minus signs, spaces and apostrophes, with their plain forms.
_TO_ASCII = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2019": "'"}
)
_START_OF_A_DATE = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d\d?(\b|[Tt]\d)"  # 2024-01-31, also with a clock
    r"|\d\d?[-/.]\d\d?[-/.]\d\d"  # 31.01.24
    r"|\d\d?:\d\d"  # 10:30
    r"|\d{8}T\d"  # 20240131T1030
    r"|\d\d? \d\d?, \d{4}$"  # 01 31, 2024
    r"|(\w+,? )?"  # perhaps a weekday, and then
    r"(\d\d?\.?[ -][A-Za-z]{3,9}\.?[ -]"  # 31 Jan 24
    r"|[A-Za-z]{3,9}\.? \d\d?,? )\d\d"  # or Jan 31, 24
)


# What a single cell means


def _number_pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    """What a number looks like with this decimal mark, and this one for thousands."""
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{grouping} ']\d{{3}})+"
    digits = rf"(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+-]?(?:{digits})(?:[eE][+-]?\d+)?")


#: For each decimal mark: what a number looks like, and how `float` wants it.
_STYLES = {
    ".": (_number_pattern(".", ","), str.maketrans("", "", ", '")),
    ",": (_number_pattern(",", "."), str.maketrans(",", ".", ". '")),
}


def number(cell: Any, decimal: str = ".") -> float:
    """The value of a cell, or NaN."""
    if not isinstance(cell, str):
        return as_number(cell)
    text = cell.strip()
    if not text.isascii():
        text = text.translate(_TO_ASCII)

    pattern, to_plain = _STYLES[decimal]
    if pattern.fullmatch(text):
        if not text.isdigit():
            text = text.translate(to_plain)
        return float(text)
    debit = _DEBIT.fullmatch(text)
    if debit:
        amount = "".join(debit.groups(default=""))
        return -number(amount, decimal)
    return math.nan


def is_number(cell: Any) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    return any(not math.isnan(number(cell, decimal)) for decimal in _STYLES)


def is_negative(cell: Any) -> bool:
    """Whether a cell is a number below 0, with either decimal mark."""
    return any(number(cell, decimal) < 0 for decimal in _STYLES)


def numbers(cells: Sequence[Any], decimal: str) -> Floats:
    """The `number` of each cell."""
    with suppress(TypeError, ValueError):  # `float` is faster, where it is enough
        if decimal == "." and not _NOT_IN_A_PLAIN_NUMBER.search("".join(cells)):
            return np.fromiter(map(float, cells), float, len(cells))
    return np.array([number(cell, decimal) for cell in cells], dtype=float)


def unix_unit(value: float) -> float | None:
    """The ticks in a second, if `value` is Unix time (s to ns) from 1985 to 2100."""
    for unit in UNIX_UNITS:
        if UNIX_FIRST < value / unit < UNIX_LAST:
            return unit
    return None


def is_date(cell: Any) -> bool:
    """Whether a cell is a date or a time of day, or text that starts like one."""
    if isinstance(cell, str):
        return bool(_START_OF_A_DATE.match(cell.strip()))
    return isinstance(cell, date | time | timedelta | np.datetime64)


def is_compact_date(cell: Any) -> bool:
    """Whether a cell is a date such as 20240131."""
    value = number(cell)
    if not (19_700_000 < value < 21_000_000 and value % 1 == 0):
        return False
    month = value // 100 % 100
    day = value % 100
    return 1 <= month <= 12 and 1 <= day <= 31


def is_time(cell: Any) -> bool:
    """Whether a cell is a date, or a number that may be Unix time."""
    if is_date(cell):
        return True
    return any(unix_unit(number(cell, decimal)) for decimal in _STYLES)


def is_empty(cell: Any) -> bool:
    """Whether a cell is blank text, None, NaN or the like."""
    if isinstance(cell, str):
        return not cell.strip()
    try:
        return cell is None or bool(cell != cell)  # NaN and NaT
    except TypeError:  # pandas.NA has no truth value
        return True
    except ValueError:  # nor has an array
        return False


def is_missing(cell: Any) -> bool:
    """Whether a cell is empty, or is a marker for that, such as NULL or n/a."""
    if isinstance(cell, str):
        return cell.strip().lower() in _MISSING
    return is_empty(cell)


def as_topic(cell: Any) -> str:
    """A topic is always text, so that 7 in memory and in a file are the same."""
    if is_empty(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return str(cell).strip()


def tuples(value: Any) -> Any:
    """The value with every list in it as a tuple. JSON has lists for such nodes."""
    if isinstance(value, list):
        return tuple(map(tuples, value))
    return value


# What several cells mean together


def are_row_numbers(some: Sequence[Any]) -> bool:
    """Whether the cells count up in steps of one, from 0 or from 1."""
    values = numbers(some, ".")
    if len(values) == 0:
        return False
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def as_integers(names: Sequence[Any]) -> list[int] | None:
    """The names as numbers, if all are integers in their plainest spelling."""
    # One test of the joined text is much faster than a test of each name.
    with suppress(TypeError, ValueError):
        text = "," + ",".join(names)
        if not text.isascii():
            return None
        other_characters = text.encode().translate(None, delete=b"0123456789,-")
        if other_characters:
            return None
        has_leading_zero = re.search(r",0\d", text) or "-0" in text
        if has_leading_zero or max(map(len, names), default=0) > _MOST_DIGITS:
            return None
        return list(map(int, names))
    return None


def as_topics(column: Column, read: Callable[[Any], str] = as_topic) -> Column:
    """The topic of each cell of a column."""
    codes, found = distinct(column)
    topics = [read(cell) for cell in found]
    return of_objects(topics)[codes]


def share(some: Sequence[Any], test: Callable[[Any], Any]) -> float:
    """The share of the cells that pass a test; 0 if there are none."""
    passed = sum(1 for cell in some if test(cell))
    return passed / max(len(some), 1)


# Making columns


def of_objects(values: Collection[Any]) -> Column:
    """A column of the values as they are. A tuple stays one cell."""
    return np.fromiter(values, object, len(values))


def of_array(values: Any) -> Column:
    """A column from an array of any type."""
    values = np.asarray(values)
    is_number_or_date = values.dtype.kind in "biufM"
    if is_number_or_date and values.itemsize <= 8:
        return values
    if values.dtype.kind == "m":  # in nanoseconds, these would be listed as numbers
        values = values.astype("m8[us]")
    return of_values(values.tolist())


def of_values(values: list[Any]) -> Column:
    """A column from a list. Text is held as bytes, which are faster to number."""
    if set(map(type, values)) == {str}:
        return of_text(values)
    return of_objects(values)


def of_text(texts: Sequence[str]) -> Column:
    """A column of text: as bytes, unless some cell is long or holds a zero byte."""
    joined = ("\0".join(texts) + "\0").encode("utf-8", "surrogatepass")
    ends = np.flatnonzero(np.frombuffer(joined, np.uint8) == 0)
    starts = np.concatenate([[0], ends[:-1] + 1])
    if len(ends) != len(texts) or (ends - starts).max() > LONGEST:
        shared: dict[str, str] = {}  # a long text that many rows repeat is held once
        return of_objects(list(map(shared.setdefault, texts, texts)))
    return of_spans(joined + bytes(LONGEST), starts, ends - starts)


def of_spans(padded: bytes, starts: Ints, lengths: Ints) -> Column:
    """A column of pieces of UTF-8 text, which has `LONGEST` spare bytes at its end."""
    # Take whole 8-byte words from each start, and blank what lies past the end.
    word_count = max(math.ceil(int(lengths.max()) / 8), 1)
    words = np.empty((len(starts), word_count), dtype="<u8")
    for word in range(word_count):
        offset = 8 * word
        # A view in which item `i` is the 8 bytes from byte `i + offset` on.
        windows = np.ndarray(
            shape=len(padded) - LONGEST + 1,
            dtype="<u8",
            buffer=padded,
            offset=offset,
            strides=(1,),
        )
        masks = _FIRST_BYTES.take(lengths - offset, mode="clip")
        np.bitwise_and(windows[starts], masks, out=words[:, word])
    return words.view(f"S{8 * word_count}").ravel()


# Looking into columns


def listed(column: Column) -> list[Any]:
    """The cells of a column, with its text as `str`."""
    if not len(column):
        return []
    if column.dtype.kind == "S":
        text = b"\0".join(column.tolist()).decode("utf-8", "surrogatepass")
        return text.split("\0")
    if column.dtype.kind == "M":  # `tolist` would turn nanoseconds into numbers
        return list(column)
    return column.tolist()


def at(column: Column, row: Any) -> Any:
    """One cell, without the spaces around it."""
    (cell,) = listed(column[[row]])
    return cell.strip() if isinstance(cell, str) else cell


def alike(columns: Sequence[Column]) -> list[Column]:
    """The columns in types that can share an array with no cell changed."""
    all_are_text = all(column.dtype.kind == "S" for column in columns)
    if all_are_text or len({column.dtype for column in columns}) == 1:
        return list(columns)
    return [
        column if column.dtype == object else of_objects(listed(column))
        for column in columns
    ]


def distinct(column: Column) -> tuple[Ints, list[Any]]:
    """Which of the distinct cells each row has, and those in order of appearance."""
    if column.dtype != object:
        codes, first_rows = number_rows(column)
        return codes, listed(column[first_rows])
    # A cell that is looked up for the first time gets the next number.
    code_of: dict[Any, int] = defaultdict(count().__next__)
    try:
        codes = np.fromiter(map(code_of.__getitem__, column), np.intp, len(column))
    except TypeError:  # some cell is a list, or the like
        return np.arange(len(column)), column.tolist()
    return codes, list(code_of)


def sample(column: Column) -> list[Any]:
    """Cells that are not empty, from the top and from all the way down."""
    rest = column[_SAMPLE:]
    step = len(rest) // _SAMPLE + 1
    some = _not_empty(listed(column[:_SAMPLE]) + listed(rest[::-step]))
    if some:
        return some
    # A column that is filled in only a few rows must not be overlooked.
    _, found = distinct(column)
    return _not_empty(found)[:_SAMPLE]


def _not_empty(cells: list[Any]) -> list[Any]:
    return [cell for cell in cells if not is_empty(cell)]
