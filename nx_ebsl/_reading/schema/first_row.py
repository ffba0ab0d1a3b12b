"""Warnings about a first row that could be either a header or a rating."""

from typing import Any

import numpy as np

from ..._common.types import Ints
from ...evidence import _cells as cells
from .. import words
from ..table import EITHER, Table

#: With fewer rows below it, a first row may hold their number by chance.
_ENOUGH_TO_COUNT = 5


def warn_of_header_as_node(table: Table) -> None:
    """Warn of a header such as `user, shop`, if its words are names below it too."""
    if len(table.columns) != 2 or table.options.columns is not None:
        return
    titles = {str(title).strip() for title in table.header or ()}
    names = {str(cell).strip() for i in (0, 1) for cell in table.sample(i)}
    both = titles & names
    if both:
        name = min(both)
        message = f"the first row was read as a header, but {name!r} is also a node"
        table.warn(message, EITHER, {"header": True}, {"header": False})


def warn_of_header_as_rating(table: Table) -> None:
    """Warn of a first row that was read as a rating, but may be something else."""
    first = table.row(0)
    if len(table) < 2:
        return
    message = f"the first row, {first[:12]}, was read as a rating, but may be a header"
    if not table.untyped:
        if words.is_header(first) and not _first_names_recur(table):
            as_rating = {"columns": tuple(range(len(first)))}
            as_header = {"columns": _source_first(first)}
            advice = "confirm that with {}, or pass {}"
            table.warn(message, advice, as_rating, as_header)
    elif _is_odd(table, first):
        advice = "confirm that with {}, or pass over it with {}"
        table.warn(message, advice, {"header": False}, {"skip": int(table.numbers[0])})


def _source_first(titles: list[Any]) -> tuple[Any, ...]:
    """Some titles in the order that `columns` takes: the source before the target."""
    first, second, *rest = titles
    if words.any_role_of(first) == "target" and words.any_role_of(second) != "target":
        return (second, first, *rest)
    return tuple(titles)


def _is_odd(table: Table, first: list[Any]) -> bool:
    """Whether a file's first row numbers the columns, gives sizes, or may be titles."""
    if words.is_header(first):
        return not _first_names_recur(table)
    integers = cells.as_integers([str(cell) for cell in first])
    if integers == list(range(len(first))):  # as pandas writes unnamed columns
        if len(first) > 2:
            return True
        return table.delimiter != " " and not _first_names_recur(table)
    if integers:
        return _are_sizes(table, integers)
    return len(first) == 2 and len(table) > 10 and _stands_alone(table)


def _are_sizes(table: Table, integers: list[int]) -> bool:
    """Whether the first row counts the nodes and the edges, as in Matrix Market."""
    rows_below = len(table) - 1
    if integers[-1] != rows_below:
        return False
    if len(integers) == 2:
        return rows_below >= _ENOUGH_TO_COUNT
    if len(integers) != 3:
        return False
    source_count, target_count, _ = integers
    if source_count == target_count and rows_below > 1:
        return True
    return (
        rows_below >= _ENOUGH_TO_COUNT
        and _largest(table.columns[0]) <= source_count
        and _largest(table.columns[1]) <= target_count
    )


def _largest(column: cells.Column) -> float:
    """The largest number in a column; NaN if it holds anything else."""
    return np.max(cells.numbers(cells.listed(column), "."))


def _occurrences(table: Table) -> Ints:
    """For each row, how often the more frequent of its two names occurs in all."""
    which, _ = cells.distinct(np.concatenate(cells.alike(table.columns[:2])))
    return np.bincount(which)[which].reshape(2, -1).max(axis=0)


def _first_names_recur(table: Table) -> bool:
    """Whether a name of the first row occurs again."""
    return bool(_occurrences(table)[0] > 1)


def _stands_alone(table: Table) -> bool:
    """Whether the first row is about the only one whose names do not recur."""
    if any(map(cells.is_number, table.row(0))):
        return False
    is_alone = _occurrences(table) == 1
    return bool(is_alone[0]) and is_alone[1:].mean() < 0.02
