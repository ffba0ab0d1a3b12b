"""What a table may mean besides the layout that was chosen, and how to settle that."""

from typing import Any

import numpy as np

from . import cells, words
from .cells import share
from .table import Hints, Table
from .words import ENDS, VALUES, role_of, word

SETTLE = "say which columns to read with columns="
AS_MATRIX = (
    "read it as a matrix with matrix=True; if its columns are things, add "
    "kind='functional' and target_prefix='item '"
)


def advice(names: list[Any], found: dict[str, int], **more: int) -> str:
    shown = {role: i for role, i in found.items() if role in (*ENDS, *VALUES)} | more
    return f"columns={ {role: str(names[i]).strip() for role, i in shown.items()} }"


def doubt_dropped(
    table: Table, i: int, found: dict[str, int], hints: Hints, idle: bool
) -> None:
    """Say so if a column that has no role might have mattered.

    An `idle` one is named as notes or row numbers are, or holds dates.
    """
    names, some = table.header or [], cells.sample(table.columns[i])
    name, numeric = names[i], share(some, cells.is_number) > 0.5
    confirm = f"confirm that with {advice(names, found)}"
    valued = any(role in found for role in (*VALUES, "sign"))
    whole = some if idle or numeric else cells.distinct(table.columns[i])[1]
    said = set(map(words.said, whole)) - {""}
    as_sign = ""
    if said <= set(words.SIGNS) and "p" not in found:
        as_sign = f"read it as the sign with {advice(names, found, sign=i)}, or "
    may_turn = (
        f"the column {name!r} may give a sign or a direction, and is ignored; "
        f"{as_sign}{confirm}"
    )
    end = role_of(name)
    is_id = words.parts(name)[-1:] == ["id"] or end in ENDS

    if idle:
        if as_sign and said & words.TELLING_CELLS and _unsigned(table, found, hints):
            table.doubt(may_turn)
    elif end in ENDS and _is_rival(name, names[found[end]]):
        table.doubt(
            f"{names[found[end]]!r} was read as the {end}, and {name!r} is ignored; "
            f"{confirm}, or change it with {advice(names, found, **{end: i})}"
        )
    elif not valued and numeric and not is_id and share(some, cells.is_time) < 1:
        raise table.unclear(
            f"the column {name!r} may or may not be a rating; {SETTLE}, as in "
            f"{advice(names, found, rating=i)}"
        )
    elif not valued and not is_id:
        table.doubt(
            f"the column {name!r} is ignored, and each row counts as one positive "
            f"observation; {as_sign}{confirm}"
        )
    elif numeric and not is_id:
        table.doubt(f"the column {name!r} holds numbers, and is ignored; {confirm}")
    elif _may_turn(table, name, said, found, hints):
        table.doubt(may_turn)


def _is_rival(dropped: Any, chosen: Any) -> bool:
    """Whether the dropped name fits as well, as `seller` does beside `product`."""
    vague = word(chosen) in words.THINGS or word(chosen) == "user"
    return vague and word(dropped) not in words.THINGS


def _may_turn(
    table: Table, name: Any, said: set[str], found: dict[str, int], hints: Hints
) -> bool:
    """Whether a column that says these words may give a sign or a direction."""
    if hints.scale and said <= set(words.SIGNS):  # stars have their sign
        return False
    ends = {word((table.header or [])[found[role]]) for role in ENDS}
    if words.TELLING_HEADER.search(word(name)) or (
        len(said) < 20 and (said & words.TELLING_CELLS or set(map(word, said)) == ends)
    ):
        return True
    is_verdict = (
        said == {"t", "f"}
        or (len(said) in (2, 3) and words.VERDICT_HEADER.search(word(name)))
        or (len(said) < 6 and any(map(words.VERDICT_CELL.match, said)))
    )
    return bool(is_verdict) and _unsigned(table, found, hints)


def _unsigned(table: Table, found: dict[str, int], hints: Hints) -> bool:
    """Whether every row reads as good news."""
    if hints.scale is not None or "sign" in found or "p" in found:
        return False
    ratings = (
        cells.distinct(table.columns[found["rating"]])[1] if "rating" in found else []
    )
    return not any(map(cells.is_negative, ratings))


def doubt_header(table: Table) -> None:
    """Words such as `user` and `shop` can be names too."""
    names = [str(x).strip() for x in table.header or []]
    if len(names) == 2:
        seen = {
            str(x).strip() for column in table.columns for x in cells.sample(column)
        }
        for name in sorted(seen.intersection(names))[:1]:
            table.doubt(
                f"the first row was read as a header, but {name!r} is also a node; "
                "settle that with header=True or header=False"
            )


def doubt_matrix(table: Table, some: list[list[Any]]) -> None:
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
    settle = (
        "read it as one with matrix=True, or as a list of ratings with matrix=False"
    )
    if size > 5 or (square[:, :2] % 1 > 0).any():
        raise table.unclear(f"this looks like a matrix of {size} × {size}; {settle}")
    if size > 2 and (not square.diagonal().any() or (abs(square) <= 1).all()):
        table.doubt(
            f"this may be a matrix, but was read as a list of ratings; {settle}"
        )


def doubt_corner(table: Table, hints: Hints) -> None:
    """pandas puts the name of a matrix's rows in its corner, but others do not."""
    if hints.matrix is None and table.header and role_of(table.header[0]) == "target":
        table.doubt(
            f"each row was read as a source, though the corner says {table.header[0]!r}"
            "; confirm that with matrix=True, or transpose the matrix"
        )


def doubt_first_row(table: Table, width: int) -> None:
    """A first row that gives the sizes, or is a header in unknown words."""
    first, rows = table.row(0)[:width], len(table) - 1
    sizes = cells.as_integers(first)
    is_size = (
        sizes is not None
        and sizes[-1] == rows
        and (
            (width == 3 and rows > 1 and sizes[0] == sizes[1])
            or (rows > 4 and (width == 2 or (width == 3 and _bounds(table, sizes))))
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


def _bounds(table: Table, sizes: list[int]) -> bool:
    """Whether no source and no target is beyond the first two `sizes`."""
    return all(
        (cells.numbers(cells.distinct(column)[1], ".") <= size).all()
        for column, size in zip(table.columns[:2], sizes, strict=False)
    )


def _stands_alone(table: Table) -> bool:
    """Whether the first row is about the only one whose names do not recur."""
    if any(map(cells.is_number, table.row(0))):
        return False
    codes, _ = cells.distinct(np.concatenate(cells.alike(table.columns[:2])))
    alone = (np.bincount(codes)[codes] == 1).reshape(2, -1).all(axis=0)
    return bool(alone[0]) and alone[1:].mean() < 0.02


def doubt_pairs(table: Table, some: list[list[Any]]) -> None:
    """Pairs in memory may be a dict's items, or start with a header."""
    first, are_pairs = table.row(0), "confirm that with columns=(0, 1)"
    keyed = share(some[0], lambda x: isinstance(x, tuple) and len(x) == 2) == 1
    if keyed and share(some[1], cells.is_number) == 1:
        table.doubt(
            f"{first[0]!r} was read as one node, which rates the node {first[1]!r}; "
            f"{are_pairs}, or pass [(*ends, rating) for ends, rating in rows]"
        )
    elif len(table) > 1 and words.is_header(first):
        below = [x for column in some for x in column[1:] if isinstance(x, str)]
        if not any(x in below for x in first):
            ends = tuple(sorted(first, key=lambda x: role_of(x) == "target"))
            table.doubt(
                f"the first row, {first}, was read as a rating; {are_pairs}, or read "
                f"it as a header with columns={ends}"
            )
