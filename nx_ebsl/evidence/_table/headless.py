"""The roles of the columns of a table without a header."""

from typing import Any

import numpy as np

from . import cells
from .header import SETTLE, share, side_roles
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
        _doubt_matrix(table, some)
    if hints.header is None and table.delimiter:
        _doubt_first_row(table, width)

    worded = [
        i for i in range(2, width) if some[i] and share(some[i], cells.is_number) < 0.5
    ]
    found = {"source": 0, "target": 1} | side_roles(table, worded, {}, hints)
    rest = [i for i in range(2, width) if i not in found.values()]
    if rest and "time" not in found and _is_time(table, rest, some, hints):
        found["time"] = rest.pop()
    if len(rest) > 2:
        raise table.unclear(
            f"there are {width} columns and no header that we know; {SETTLE}"
        )
    if len(rest) == 2 and any(_is_negative(x) for i in rest for x in some[i]):
        raise table.unclear(
            f"the last columns are no time, and being negative no p and n; {SETTLE}"
        )
    return found | dict(
        zip(("p", "n") if len(rest) == 2 else ["rating"], rest, strict=False)
    )


def _is_negative(cell: Any) -> bool:
    return cells.number(cell, ".") < 0 or cells.number(cell, ",") < 0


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
    years = len(values) > 0 and bool(
        ((values == values.round()) & (abs(values - 2000) <= 50)).all()
    )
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


def _doubt_matrix(table: Table, some: list[list[Any]]) -> None:
    size = len(table)
    if (
        size != len(some)
        or size < 2
        or any(share(x, cells.is_number) < 1 for x in some)
    ):
        return
    square = np.array(
        [[cells.number(x) for x in table.row(i)] for i in range(min(size, 6))]
    )
    advice = (
        "read it as one with matrix=True, or as a list of ratings with matrix=False"
    )
    if size > 5 or (square[:, :2] % 1 > 0).any():
        raise table.unclear(f"this looks like a matrix of {size} × {size}; {advice}")
    if size > 2 and (not square.diagonal().any() or (abs(square) <= 1).all()):
        table.doubt(
            f"this may be a matrix, but was read as a list of ratings; {advice}"
        )


def _doubt_first_row(table: Table, width: int) -> None:
    """A first row that gives the sizes, or is a header in unknown words."""
    first, rows = table.row(0)[:width], len(table) - 1
    sizes = cells.as_integers(first)
    is_size = (
        sizes is not None
        and sizes[-1] == rows
        and (
            (width == 3 and rows > 1 and sizes[0] == sizes[1])
            or (width == 2 and rows > 4)
        )
    )
    is_numbering = (
        sizes == list(range(width)) and rows and not cells.is_number(table.row(1)[0])
    )
    if is_size or is_numbering or (width == 2 and rows >= 10 and _stands_alone(table)):
        table.doubt(
            f"the first row, {first}, was read as a rating, but may be a header; "
            "settle that with header=False, or pass over it with "
            f"skip={table.numbers[0]}"
        )


def _stands_alone(table: Table) -> bool:
    """Whether the first row is about the only one whose names do not recur."""
    if any(map(cells.is_number, table.row(0))):
        return False
    codes, _ = cells.distinct(np.concatenate(cells.alike(table.columns[:2])))
    alone = (np.bincount(codes)[codes] == 1).reshape(2, -1).all(axis=0)
    return bool(alone[0]) and alone[1:].mean() < 0.02
