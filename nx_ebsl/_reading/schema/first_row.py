"""Warnings about a first row that could be either a header or a rating."""

import re
from typing import Any

import numpy as np

from ...evidence import _cells as cells
from ...evidence._edges import KINDS
from .. import not_rated, words
from ..table import EITHER, SAMPLE, Table

#: With fewer rows below it, a first row may hold their number by chance.
_ENOUGH_TO_COUNT = 5
#: Two titles such as `mentor` and `mentee` start with at least this many like letters.
_SHORTEST_STEM = 4
_DIGITS = re.compile(r"\d+")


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
    if len(table) < 2 or len(table.columns) < 2:
        return
    first = table.row(0)
    message = f"the first row, {first[:12]}, was read as a rating, but may be a header"
    if table.untyped:
        if _is_odd_in_text(table, first):
            advice = "confirm that with {}, or skip it with {}"
            line = int(table.numbers[0])
            table.warn(message, advice, {"header": False}, {"skip": line})
    elif table.options.columns is None and _is_odd_in_rows(table, first):
        as_rating = {"columns": tuple(range(len(first)))}
        as_header = {"columns": _source_first(first)}
        table.warn(message, "confirm that with {}, or pass {}", as_rating, as_header)


def _source_first(titles: list[Any]) -> tuple[Any, ...]:
    """Some titles in the order that `columns` takes: the source before the target."""
    first, second, *rest = titles
    if words.any_role_of(first) == "target" and words.any_role_of(second) != "target":
        return (second, first, *rest)
    return tuple(titles)


def _is_odd_in_text(table: Table, first: list[Any]) -> bool:
    """Whether a file's first row may be titles, number the columns, or give sizes."""
    if table.options.columns is not None:  # which says nothing about a header
        return _may_be_titles(table, first)
    if words.is_header(first):
        return not _first_names_recur(table)
    integers = cells.as_integers([str(cell) for cell in first])
    if integers == list(range(len(first))):  # as pandas writes unnamed columns
        if len(first) > 2:
            return True
        return table.delimiter != " " and not _first_names_recur(table)
    if integers:
        return _are_sizes(table, integers)
    return _may_be_titles(table, first)


def _is_odd_in_rows(table: Table, first: list[Any]) -> bool:
    """Whether the first of some typed rows, as of JSON or in memory, may be titles."""
    if words.is_header(first):
        return not _first_names_recur(table)
    # A program seldom passes a header, and often a few pairs that share no names.
    if table.in_memory and not _sound_like_titles(table, first[0], first[1]):
        return False
    return _may_be_titles(table, first)


def _may_be_titles(table: Table, first: list[Any]) -> bool:
    """Whether the first row is all words, and neither of its names occurs again."""
    ends = _end_columns(table)
    if not all(isinstance(first[i], str) and first[i] for i in ends):
        return False
    if any(cells.is_number(cell) or cells.is_date(cell) for cell in first):
        return False
    others = [cell for i, cell in enumerate(first) if i not in ends]
    if any(_is_word_of_a_rating(table, cell) for cell in others):
        return False
    if any(_is_spelled_like_a_name(table, i) for i in ends):
        return False
    return not _first_names_recur(table)


def _end_columns(table: Table) -> list[int]:
    """The columns of the two ends: those that the user numbers, or the first two."""
    asked = [table.options.asked.get(end) for end in words.ENDS]
    ends = [i for i in asked if isinstance(i, int) and 0 <= i < len(table.columns)]
    if len(ends) == 2:
        return ends
    return [0, 1]


def _is_word_of_a_rating(table: Table, cell: Any) -> bool:
    """Whether a cell is a sign, a kind, a direction, or a word that the user lists."""
    said = words.lookup_key(cell)
    known = {*words.SIGNS, *words.BOTH_WAYS, *words.TRUTH, *KINDS}
    known.update(table.options.values or ())
    return said != "" and (said in known or not_rated.is_code(cell, table.options))


def _is_spelled_like_a_name(table: Table, i: int) -> bool:
    """Whether a column starts with an address, or with an id like those below it."""
    first, *below = _top_texts(table, i)
    if "@" in first or "://" in first:
        return True
    if not _DIGITS.search(first):
        return False
    # Ids such as u17 and u4 differ only in their digits, and hashes are equally long.
    stem = _DIGITS.sub("0", first)
    if any(_DIGITS.sub("0", name) == stem for name in below):
        return True
    return all(len(name) == len(first) and _DIGITS.search(name) for name in below)


def _sound_like_titles(table: Table, first: Any, second: Any) -> bool:
    """Whether two cells are a pair such as `voucher, vouchee` or `a_id, b_id`."""
    if not (isinstance(first, str) and isinstance(second, str)):
        return False
    if all(words.outer_parts(cell)[1] in ("id", "name") for cell in (first, second)):
        return True
    stem = first[:_SHORTEST_STEM]
    if len(stem) < _SHORTEST_STEM or not second.startswith(stem):
        return False
    below = _top_texts(table, 0)[1:] + _top_texts(table, 1)[1:]
    return not any(name.startswith(stem) for name in below)


def _top_texts(table: Table, i: int) -> list[str]:
    """The first cells of a column, as text."""
    return [str(cell).strip() for cell in cells.listed(table.columns[i][:SAMPLE])]


def _first_names_recur(table: Table) -> bool:
    """Whether a name of the first row occurs again, as either end of a rating."""
    ends = _end_columns(table)
    tops = [_top_texts(table, i) for i in ends]
    names = {top[0] for top in tops}
    # Most do so near the top, which spares a look at all rows.
    if len(names) == 1 or any(names.intersection(top[1:]) for top in tops):
        return True
    for i in ends:
        _, rest = cells.distinct(table.columns[i][SAMPLE:])
        if any(str(cell).strip() in names for cell in rest):
            return True
    return False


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
