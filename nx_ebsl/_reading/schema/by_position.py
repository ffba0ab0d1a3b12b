"""The roles of the columns of a table without a header."""

from typing import Any

import numpy as np

from ...evidence import _cells as cells
from ...evidence._cells import share
from .. import words
from ..table import EITHER, Table
from .side import side_roles


def roles(table: Table, fixed: dict[str, int]) -> dict[str, int]:
    some = [cells.sample(column) for column in table.columns]
    # Unlike a file's trailing comma, None in a tuple is a missing value.
    width = max((i + 1 for i, x in enumerate(some) if x), default=0)
    width = max(width, min(len(some), 2 if table.untyped else 3))
    free = [i for i in table.free(fixed) if i < width]
    if len(free) < 2:
        message = "there is one column, and two are needed"
        raise table.error(message, "name the delimiter with {}", "delimiter")
    numeric = [share(x, cells.is_number) for x in some]
    if free == [0, 1, 2] and numeric[1] == 1 and _is_name(some[2]) and not numeric[0]:
        return {"source": 0, "rating": 1, "target": 2}  # as in Cytoscape's SIF
    if not table.untyped:
        _doubt_shape(table, some)

    worded = [
        i for i in free[2:] if some[i] and numeric[i] < 0.5 and not _is_truth(some[i])
    ]
    found = fixed | dict(zip(words.ENDS, free, strict=False))
    found |= side_roles(table, worded, fixed)
    rest = [i for i in free if i not in found.values()]
    if rest and "time" not in found and _is_time(table, rest, some):
        found["time"] = rest.pop()
    has_signs = any(cells.is_negative(x) for i in rest for x in some[i])
    if len(rest) > 2 or (len(rest) == 2 and (has_signs or rest[1] in worded)):
        message = f"there are {width} columns, no header that we know, and no p and n"
        raise ValueError(table.ask(message, fixed))
    if table.untyped and rest and (stray := _stray(table, [*free[:2], *rest], some)):
        asked = table.ask(f"{stray}, but all were read in the usual order", fixed)
        advice = f"{asked.advice}; or if that order is right, pass {{}}"
        table.doubt(
            asked.message, advice, *asked.options, {"columns": (*free[:2], *rest)}
        )
    return found | _values(rest)


def _values(columns: list[int]) -> dict[str, int]:
    return dict(zip(("p", "n") if columns[1:] else ["rating"], columns, strict=False))


def _is_truth(some: list[Any]) -> bool:
    return set(map(words.lookup_key, some)) <= {"true", "false"}


def _is_name(some: list[Any]) -> bool:
    known = {*words.SIGNS, *words.BOTH_WAYS, *words.TRUTH, "referral", "functional"}
    return bool(some) and not any(
        cells.is_number(x)
        or cells.is_date(x)
        or cells.is_missing(x)
        or words.lookup_key(x) in known
        for x in some
    )


def _doubt_shape(table: Table, some: list[list[Any]]) -> None:
    """Rows in memory may be a dict's items, or hold one edge in each column."""
    first, width = table.row(0), len(some)
    keyed = share(some[0], lambda x: isinstance(x, tuple) and len(x) == 2) == 1
    if keyed and width == 2 and share(some[1], cells.is_number) == 1:
        message = f"{first[0]!r} was read as one node, which rates {first[1]!r}"
        advice = "confirm that with {}, or pass [(*ends, x) for ends, x in rows]"
        table.doubt(message, advice, {"columns": (0, 1)})
    is_wide = len(table) == 2 < width and not table.of_tuples
    if is_wide and all(str(x).isdecimal() for column in some for x in column):
        message = f"these 2 × {width} integers may hold one edge in each column"
        advice = "if so, pass their transpose; else name the columns, as in {}"
        rows = {"columns": tuple(range(4 if width == 4 else 3))}
        if width > 4:
            raise table.error(message, advice, rows)
        table.doubt(f"{message}, but were read as two rows", advice, rows)


def _stray(table: Table, used: list[int], some: list[list[Any]]) -> str:
    """Which of the `used` columns seems out of its place, if any."""
    first, second, third = (some[i] for i in used[:3])
    # Where both ends are such numbers, they are long ids.
    for i in used[2:] if _like_times(second) else [used[0], *used[2:]]:
        if _like_times(some[i]) or (i and len(used) > 3 and _like_years(some[i], 2)):
            return f"column {i} (from 0) looks like times"
    # A path or a ring counts the rows too, but has no target twice.
    if len(table) > 4 and cells.are_row_numbers(first[:99]):
        names = set(cells.distinct(table.columns[used[1]])[1])
        shared = len(set(third)) > 2 and share(third, names.__contains__) > 0.5
        if shared and len(set(second)) < len(second):
            return "column 0 (from 0) looks like row numbers"
    if used == [0, 1, 2] and {cells.number(x) for x in second} == {1, -1}:
        return "column 1 (from 0) looks like signs"
    # One is always large, and the other as small as stars or votes.
    values = (cells.numbers(some[i], ".") for i in used[2:])
    small, *large = sorted(values, key=lambda x: x.max(initial=0))
    is_id = any(len(x) > 1 and x.min() >= 100 and not (x % 1).any() for x in large)
    is_id &= bool(0 < small.max(initial=0) <= 10)
    return f"one of the columns {used[2:]} (from 0) may hold ids" if is_id else ""


def _like_times(some: list[Any]) -> bool:
    is_round = share(some, lambda x: cells.number(x) % 1e6 == 0) == 1
    is_date = 1 in (share(some, cells.is_time), share(some, cells.is_compact_date))
    return is_date and not is_round


def _like_years(some: list[Any], at_least: int = 1) -> bool:
    values = cells.numbers(some, ".")
    years = (values == values.round()) & (abs(values - 2000) <= 50)
    return len(values) >= at_least and bool(years.all())


def _is_time(table: Table, rest: list[int], some: list[list[Any]]) -> bool:
    """Whether the last of the `rest` is a time, and no amount of evidence."""
    *others, last = rest
    values = cells.numbers(some[last], ".")
    before = cells.numbers(some[others[-1]] if others else [], ".")
    # With a signed rating or stars before it, or with p and n, it cannot be an amount.
    forced = bool(others and (others[1:] or table.options.scale or (before < 0).any()))
    ends = {"source": 0, "target": 1}
    as_time = table.naming(ends | _values(others), time=last)

    def guess(looks: str, is_time: bool) -> bool:
        read = "the time" if is_time else "n" if others else "the rating"
        message = f"column {last} (from 0) {looks}, and was read as {read}"
        table.doubt(message, EITHER, as_time, {"columns": (0, 1, *rest)})
        return is_time

    unix = share(some[last], cells.is_time)
    compact = share(some[last], cells.is_compact_date) == 1
    compact &= table.untyped or forced
    if 0.5 < unix < 1:
        message = f"column {last} (from 0) looks like a time in most rows only"
        raise table.error(message, EITHER, as_time, {"columns": (0, 1, *rest)})
    if unix == 1 or compact:
        looks = f"looks like {'dates' if compact else 'Unix time'}"
        large = before.max(initial=0) > (10 if len(set(values)) < 3 else 10_000)
        if others and (forced or compact or not (large or not (values % 1e6).any())):
            return True
        return (table.untyped or not others) and guess(looks, True)
    if not table.untyped or others[1:]:
        return False
    if _like_years(some[last], 1 if others else 2):
        return guess("looks like years", forced)
    # Other times, such as 202401 or a spreadsheet's 45322, are all about equally large.
    low, high = values.min(initial=np.inf), values.max(initial=0)
    alike = max(10_000, 100 * before.max(initial=0)) < low <= high < 1.2 * low
    return bool(others and alike) and guess("may be a time", forced)
