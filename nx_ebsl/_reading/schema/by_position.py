"""The roles of the columns of a table without a header.

The usual order is the source, the target, a rating or p and n, and then a time.
"""

from typing import Any, TypeAlias

import numpy as np

from ..._common.types import Floats
from ...evidence import _cells as cells
from ...evidence._cells import share
from ...evidence._edges import KINDS
from .. import not_rated, words
from ..table import EITHER, Roles, Table
from .side import side_roles

#: For each column: some of its cells that are not empty.
_Samples: TypeAlias = list[list[Any]]

#: Stars and votes are at most this large.
_LARGEST_STARS = 10
#: Numbers from here on may be ids, where the column beside them holds stars.
_SMALLEST_ID = 100
#: Amounts of evidence are seldom larger, and times such as 45322 or 202401 all are.
_LARGE_AMOUNT = 10_000


def roles(table: Table, fixed: Roles) -> Roles:
    """The roles by the order and the cells of the columns. Some are `fixed` already."""
    samples = [table.sample(i) for i in range(len(table.columns))]
    width = _width(table, samples)
    # A code such as -99 or "skipped" must not decide what a column of ratings is.
    samples[2:] = [
        not_rated.without_codes(sample, table.options) for sample in samples[2:]
    ]
    free = [i for i in table.free(fixed) if i < width]
    if len(free) < 2:
        message = "there is one column, and two are needed"
        raise table.error(message, "name the delimiter with {}", "delimiter")
    if free == [0, 1, 2] and _has_rating_between_names(table):
        return {"source": 0, "rating": 1, "target": 2}
    if not table.untyped:
        _check_shape(table, samples)

    source, target, *others = free
    found = fixed | {"source": source, "target": target}
    worded = [i for i in others if _holds_words(samples[i])]
    found |= side_roles(table, worded, fixed)
    amounts = [i for i in free if i not in found.values()]
    warning_count = len(table.warnings)
    if amounts and "time" not in found and _ends_with_time(table, amounts, samples):
        found["time"] = amounts.pop()

    if len(amounts) > 1 and not _may_be_p_and_n(amounts, samples):
        message = f"there are {width} columns, no header that we know, and no p and n"
        raise ValueError(table.ask(message, fixed))
    if len(amounts) == 1 and "word" not in fixed:
        _check_words_as_rating(table, [source, target, *amounts], samples)
    if table.untyped and amounts:
        _warn_of_order(table, [source, target, *amounts], samples, fixed)
    has_asked_for_columns = len(table.warnings) > warning_count
    if len(amounts) == 2 and not table.in_memory and not has_asked_for_columns:
        _warn_of_p_and_n(table, found, amounts)
    return found | _evidence_roles(amounts)


def _width(table: Table, samples: _Samples) -> int:
    """The number of columns, less empty ones at the end."""
    width = max((i + 1 for i, sample in enumerate(samples) if sample), default=0)
    # Unlike a file's trailing comma, None in a tuple is a missing value.
    fewest = 2 if table.untyped else 3
    return max(width, min(len(samples), fewest))


def _evidence_roles(amounts: list[int]) -> Roles:
    """One column of amounts is the rating, and two are p and n."""
    if not amounts:
        return {}
    if len(amounts) == 1:
        return {"rating": amounts[0]}
    return {"p": amounts[0], "n": amounts[1]}


def _may_be_p_and_n(amounts: list[int], samples: _Samples) -> bool:
    """Whether there are just two columns of amounts, with no words and no signs."""
    if len(amounts) != 2 or any(_holds_words(samples[i]) for i in amounts):
        return False
    return not any(cells.is_negative(cell) for i in amounts for cell in samples[i])


def _holds_words(sample: list[Any]) -> bool:
    """Whether a column is mostly text, other than true and false."""
    if not sample or share(sample, cells.is_number) >= 0.5:
        return False
    return not set(map(words.lookup_key, sample)) <= {"true", "false"}


def _has_rating_between_names(table: Table) -> bool:
    """Whether the columns are a name, a number and a name, as in Cytoscape's SIF."""
    return (
        share(table.rated_sample(1), cells.is_number) == 1
        and _holds_names(table.rated_sample(2))
        and not any(map(cells.is_number, table.sample(0)))
    )


def _holds_names(sample: list[Any]) -> bool:
    """Whether a column holds only words that mean nothing to us."""
    known = {*words.SIGNS, *words.BOTH_WAYS, *words.TRUTH, *KINDS}
    return bool(sample) and not any(
        cells.is_number(cell)
        or cells.is_date(cell)
        or cells.is_missing(cell)
        or words.lookup_key(cell) in known
        for cell in sample
    )


def _check_shape(table: Table, samples: _Samples) -> None:
    """Rows in memory may be a dict's items, or hold one edge in each column."""
    width = len(samples)
    starts_with_pairs = share(samples[0], _is_pair) == 1
    if width == 2 and starts_with_pairs and share(samples[1], cells.is_number) == 1:
        pair, amount = table.row(0)
        message = f"{pair!r} was read as one node, which rates {amount!r}"
        advice = "confirm that with {}, or pass [(*ends, x) for ends, x in rows]"
        table.warn(message, advice, {"columns": (0, 1)})

    is_two_long_rows = len(table) == 2 and width > 2 and not table.of_tuples
    all_cells = (cell for sample in samples for cell in sample)
    if is_two_long_rows and all(str(cell).isdecimal() for cell in all_cells):
        message = f"these 2 × {width} integers may hold one edge in each column"
        advice = "if so, pass their transpose; else name the columns, as in {}"
        if width > 4:
            raise table.error(message, advice, {"columns": (0, 1, 2)})
        as_rows = {"columns": tuple(range(width))}
        table.warn(f"{message}, but were read as two rows", advice, as_rows)


def _is_pair(cell: Any) -> bool:
    """Whether a cell is a tuple of two."""
    return isinstance(cell, tuple) and len(cell) == 2


# Whether the columns are in the usual order


def _warn_of_p_and_n(table: Table, found: Roles, amounts: list[int]) -> None:
    """A file's fourth column may as well be a survey's wave, or a count."""
    p, n = amounts
    message = (
        f"there is no header, and columns {p} and {n} (from 0) were read as p and n"
    )
    time = {}
    if "time" in found:
        time["time"] = found["time"]
    as_p_and_n = table.naming(found | {"p": p, "n": n}, **time)
    as_rating = table.naming(found | {"rating": p}, **time)
    advice = "confirm that with {}, or name the rating, as in {}"
    table.warn(message, advice, as_p_and_n, as_rating)


def _check_words_as_rating(table: Table, used: list[int], samples: _Samples) -> None:
    """Ask for the order of three columns of words, as in ``ana, likes, bob``.

    Only if the last plainly holds words for ratings is the user just asked for those.
    """
    source, target, rating = (samples[i] for i in used)
    if not _holds_words(rating) or any(map(cells.is_number, rating)):
        return
    if all(map(cells.is_missing, rating)):
        return
    names = set(map(words.lookup_key, source + target))
    repeats_names = any(words.lookup_key(cell) in names for cell in rating)
    verdicts_in_ends = max(share(end, words.is_verdict) for end in (source, target))
    verdicts_in_rating = share(rating, words.is_verdict)
    if verdicts_in_rating > verdicts_in_ends:
        return

    asked = table.ask(
        "there is no header, and no column of numbers to be the rating", {}
    )
    values = table.asking_values(used[2])
    if repeats_names or verdicts_in_ends > 0 or not values:
        raise ValueError(asked)
    advice = asked.advice + "; or if the last words are the ratings, pass {}"
    raise table.error(asked.message, advice, *asked.options, values)


def _warn_of_order(
    table: Table, used: list[int], samples: _Samples, fixed: Roles
) -> None:
    """Warn if one of the `used` columns, the ends and the amounts, seems misplaced."""
    problem = _misplaced(table, used, samples)
    if problem is None:
        return
    asked = table.ask(f"{problem}, but all were read in the usual order", fixed)
    advice = asked.advice + "; or if that order is right, pass {}"
    table.warn(asked.message, advice, *asked.options, {"columns": tuple(used)})


def _misplaced(table: Table, used: list[int], samples: _Samples) -> str | None:
    """Which of the `used` columns seems out of its place, and why; or None."""
    source, target, *amounts = used
    # Where both ends look like times, they are long ids.
    suspects = amounts if _are_like_times(samples[target]) else [source, *amounts]
    for i in suspects:
        may_be_years = i > 0 and len(amounts) > 1 and _are_like_years(samples[i], 2)
        if _are_like_times(samples[i]) or may_be_years:
            return f"column {i} (from 0) looks like times"
    if _starts_with_row_numbers(table, used, samples):
        return "column 0 (from 0) looks like row numbers"
    if used == [0, 1, 2] and set(map(cells.number, samples[1])) == {1, -1}:
        return "column 1 (from 0) looks like signs"
    if _has_ids_beside_stars([cells.numbers(samples[i], ".") for i in amounts]):
        return f"one of the columns {amounts} (from 0) may hold ids"
    return None


def _starts_with_row_numbers(table: Table, used: list[int], samples: _Samples) -> bool:
    """Whether the first column counts the rows, and the next two share their names."""
    first, second, third = (samples[i] for i in used[:3])
    # Only the start of a sample is from rows that follow each other.
    if len(table) <= 4 or not cells.are_row_numbers(first[:99]):
        return False
    # A path or a ring counts the rows too, but has no target twice.
    if len(set(second)) == len(second):
        return False
    names = set(cells.distinct(table.columns[used[1]])[1])
    return len(set(third)) > 2 and share(third, lambda cell: cell in names) > 0.5


def _has_ids_beside_stars(columns: list[Floats]) -> bool:
    """Whether one column is always large, and the other as small as stars or votes."""
    if len(columns) < 2:
        return False
    small, large = sorted(columns, key=lambda values: values.max(initial=0))
    are_stars = 0 < small.max(initial=0) <= _LARGEST_STARS
    are_ids = len(large) > 1 and large.min() >= _SMALLEST_ID and not (large % 1).any()
    return bool(are_stars and are_ids)


def _are_like_times(sample: list[Any]) -> bool:
    """Whether all cells are dates or Unix times, and not all are whole millions."""
    if share(sample, lambda cell: cells.number(cell) % 1e6 == 0) == 1:
        return False
    return share(sample, cells.is_time) == 1 or _are_compact_dates(sample)


def _are_compact_dates(sample: list[Any]) -> bool:
    """Whether all cells are dates such as 20240131."""
    return share(sample, cells.is_compact_date) == 1


def _are_like_years(sample: list[Any], at_least: int) -> bool:
    """Whether there are enough cells, and all are whole numbers from 1950 to 2050."""
    values = cells.numbers(sample, ".")
    are_years = (values == values.round()) & (values >= 1950) & (values <= 2050)
    return len(values) >= at_least and bool(are_years.all())


# Whether the last column is a time


def _ends_with_time(table: Table, amounts: list[int], samples: _Samples) -> bool:
    """Whether the last of some columns of numbers is a time, and no evidence."""
    *earlier, last = amounts
    sample = samples[last]
    values = cells.numbers(sample, ".")
    before = cells.numbers(samples[earlier[-1]] if earlier else [], ".")
    # With p and n before it, or with stars or a signed rating, it cannot be an amount.
    is_signed = table.options.scale is not None or bool((before < 0).any())
    is_no_amount = len(earlier) > 1 or (len(earlier) == 1 and is_signed)

    share_of_times = share(sample, cells.is_time)
    if 0.5 < share_of_times < 1:
        message = f"column {last} (from 0) looks like a time in most rows only"
        raise table.error(message, EITHER, *_as_time_or_amount(table, amounts))

    are_dates = _are_compact_dates(sample) and (table.untyped or is_no_amount)
    if share_of_times == 1 or are_dates:
        if earlier and (is_no_amount or are_dates or not _may_be_n(values, before)):
            return True
        if earlier and not table.untyped:  # four numbers in memory are p and n
            return False
        looks = "looks like dates" if are_dates else "looks like Unix time"
        _warn_of_last_column(table, amounts, looks, is_time=True)
        return True

    if not table.untyped or len(earlier) > 1:
        return False
    if _are_like_years(sample, 1 if earlier else 2):
        looks = "looks like years"
    elif earlier and _are_large_and_alike(values, before):
        looks = "may be a time"
    else:
        return False
    _warn_of_last_column(table, amounts, looks, is_time=is_no_amount)
    return is_no_amount


def _may_be_n(values: Floats, before: Floats) -> bool:
    """Whether numbers as large as Unix times may be an n, with a p `before` them."""
    are_whole_millions = not (values % 1e6).any()
    # With hardly any different values, there is little to show that they are times.
    largest_rating = _LARGEST_STARS if len(set(values)) < 3 else _LARGE_AMOUNT
    return are_whole_millions or before.max(initial=0) > largest_rating


def _are_large_and_alike(values: Floats, before: Floats) -> bool:
    """Times such as 202401 or a spreadsheet's 45322 are all about equally large."""
    lowest = values.min(initial=np.inf)
    highest = values.max(initial=0)
    are_large = lowest > max(_LARGE_AMOUNT, 100 * before.max(initial=0))
    return bool(are_large and lowest <= highest < 1.2 * lowest)


def _warn_of_last_column(
    table: Table, amounts: list[int], looks: str, is_time: bool
) -> None:
    """Say how the last of the `amounts` was read, and offer both readings."""
    if is_time:
        role = "the time"
    elif len(amounts) > 1:
        role = "n"
    else:
        role = "the rating"
    message = f"column {amounts[-1]} (from 0) {looks}, and was read as {role}"
    table.warn(message, EITHER, *_as_time_or_amount(table, amounts))


def _as_time_or_amount(table: Table, amounts: list[int]) -> list[dict[str, Any]]:
    """The options that read the last of the `amounts` as a time, and as evidence."""
    *earlier, last = amounts
    others = {"source": 0, "target": 1} | _evidence_roles(earlier)
    return [table.naming(others, time=last), {"columns": (0, 1, *amounts)}]
