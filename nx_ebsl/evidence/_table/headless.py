"""The roles of the columns of a table without a header."""

from typing import Any

import numpy as np

from . import cells, doubts
from .cells import share
from .doubts import SETTLE
from .header import side_roles
from .table import Hints, Table


def roles(table: Table, hints: Hints) -> dict[str, int]:
    some = [cells.sample(column) for column in table.columns]
    # Unlike a file's trailing comma, None in a tuple is a missing value.
    width = max((i + 1 for i, x in enumerate(some) if x), default=0)
    width = max(width, min(len(some), 2 if table.delimiter else 3))
    if width < 2:
        raise table.unclear(
            "there is one column, and two are needed; name the delimiter with "
            "delimiter="
        )
    if hints.matrix is None and not table.of_tuples:
        doubts.doubt_matrix(table, some)
    if hints.header is None and table.delimiter:
        doubts.doubt_first_row(table, width)
    if width == 2 and not table.delimiter:
        doubts.doubt_pairs(table, some)

    worded = [
        i for i in range(2, width) if some[i] and share(some[i], cells.is_number) < 0.5
    ]
    found = {"source": 0, "target": 1} | side_roles(table, worded, {}, hints)
    rest = [i for i in range(2, width) if i not in found.values()]
    if rest and "time" not in found and _is_time(table, rest, some, hints):
        found["time"] = rest.pop()
    stray = _stray(table, [0, 1, *rest], some) if table.delimiter and rest else None
    settle = f"{SETTLE}, as in {stray[1]}" if stray else SETTLE
    if len(rest) > 2:
        raise table.unclear(
            f"there are {width} columns and no header that we know; {settle}"
        )
    if len(rest) == 2 and any(cells.is_negative(x) for i in rest for x in some[i]):
        raise table.unclear(
            f"the last columns are no time, and being negative no p and n; {settle}"
        )
    if stray:
        table.doubt(
            f"{stray[0]}, but the columns were read in the usual order; say which is "
            f"right, with {stray[1]} or columns={(0, 1, *rest)}"
        )
    return found | dict(
        zip(("p", "n") if len(rest) == 2 else ["rating"], rest, strict=False)
    )


def _stray(
    table: Table, used: list[int], some: list[list[Any]]
) -> tuple[str, str] | None:
    """A column that seems out of its place among the `used`, and the other reading."""

    def reading(without: int, **more: int) -> str:
        source, target, *values = (i for i in used if i != without)
        names = ("p", "n") if len(values) > 1 else ("rating",)
        roles = {"source": source, "target": target}
        return f"columns={roles | dict(zip(names, values, strict=False)) | more}"

    # Where both ends are such numbers, they are long ids.
    for i in used[2:] if _like_times(some[1]) else [0, *used[2:]]:
        if _like_times(some[i]) or (i and len(used) > 3 and _like_years(some[i], 2)):
            return f"column {i} (from 0) looks like times", reading(i, time=i)
    if _numbers_the_rows(table, *(some[i] for i in used[:3])):
        return "column 0 (from 0) looks like row numbers", reading(0)
    if len(used) == 3 and {cells.number(x) for x in some[1]} == {1, -1}:
        return "column 1 (from 0) looks like signs", reading(1, rating=1)
    return None


def _like_times(some: list[Any]) -> bool:
    is_round = share(some, lambda x: cells.number(x) % 1e6 == 0) == 1
    return not is_round and 1 in (
        share(some, cells.is_time),
        share(some, cells.is_compact_date),
    )


def _like_years(some: list[Any], at_least: int = 1) -> bool:
    values = cells.numbers(some, ".")
    years = (values == values.round()) & (abs(values - 2000) <= 50)
    return len(values) >= at_least and bool(years.all())


def _numbers_the_rows(table: Table, *some: list[Any]) -> bool:
    """Whether the first column counts the rows, and the next two share their names.

    A path or a ring counts too, but has no target twice.
    """
    first, second, third = some
    start = cells.number(cells.at(table.columns[0], 0))
    if len(table) < 5 or start not in (0, 1) or len(set(first)) < len(first):
        return False
    return (
        len(set(second)) < len(second)
        and len(set(third)) > 2
        and share(third, set(cells.distinct(table.columns[1])[1]).__contains__) > 0.5
        and np.array_equal(
            cells.numbers(cells.listed(table.columns[0]), "."),
            start + np.arange(len(table)),
        )
    )


def _is_time(
    table: Table, rest: list[int], some: list[list[Any]], hints: Hints
) -> bool:
    """Whether the last of the `rest` is a time, and no amount of evidence."""
    last, in_file = rest[-1], table.delimiter is not None
    values = cells.numbers(some[last], ".")
    before = cells.numbers(some[rest[-2]], ".") if len(rest) > 1 else np.zeros(0)
    # With a signed rating or stars before it, or with p and n, it cannot be an amount.
    forced = len(rest) > 2 or (
        len(rest) == 2 and (hints.scale is not None or (before < 0).any())
    )
    column = f"column {last} (from 0)"
    as_time = "columns=" + str(
        {"source": 0, "target": 1, "rating": rest[0], "time": last}
    )
    as_amount = f"columns={(0, 1, *rest)}"

    unix = share(some[last], cells.is_time)
    compact = share(some[last], cells.is_compact_date) == 1 and (in_file or forced)
    if 0.5 < unix < 1:
        raise table.unclear(f"{column} looks like a time in most rows only; {SETTLE}")
    if unix == 1 or compact:
        looks = f"{column} looks like {'dates' if compact else 'Unix time'}"
        few = len(set(values.tolist())) < 3
        large = before.max(initial=0) > (10 if few else 10_000)
        if len(rest) == 1:
            table.doubt(
                f"{looks}, so each row counts as one positive observation; if it is "
                f"a rating, say so with {as_amount}"
            )
        elif not (forced or compact) and (large or not (values % 1e6).any()):
            if not in_file:
                return False
            table.doubt(
                f"{looks}, but may be n; say which, with {as_time} or {as_amount}"
            )
        return True
    years = _like_years(some[last])
    if years and len(rest) == 2 and in_file:
        table.doubt(
            f"{column} looks like years, and was read as "
            f"{'the time' if forced else 'n'}; "
            f"say which, with {as_time} or {as_amount}"
        )
        return bool(forced)
    if years and len(rest) == 1 and in_file and len(values) > 1:
        table.doubt(
            f"{column} looks like years, but was read as the rating; say which, with "
            f"columns={ {'source': 0, 'target': 1, 'time': last} } or {as_amount}"
        )
    # Other times, such as 202401 or a spreadsheet's 45322, are all about equally large.
    low, high = values.min(initial=np.inf), values.max(initial=0)
    if (
        len(rest) == 2
        and in_file
        and max(10_000, 100 * before.max(initial=0)) < low <= high < 1.2 * low
    ):
        table.doubt(
            f"{column} may be a time, and was read as {'one' if forced else 'n'}; say "
            f"which, with {as_time} or {as_amount}"
        )
        return bool(forced)
    return False
