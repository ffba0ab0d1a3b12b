"""Columns and rows of a matrix that are no nodes, such as totals and counts."""

import re
from collections import defaultdict
from typing import Any

import numpy as np

from ..._common.types import Bools, Floats
from ...evidence import _cells as cells
from .. import not_rated, words
from ..table import NO_NETWORK, Table

#: How many rows are looked at.
_TOP = 100
#: How many rows at the top and at the bottom may sum up the others.
_MARGIN = 3
#: Entries are clipped to this size, so that their sums stay finite.
_HUGE = 1e300
#: In fewer rows than this, a column of stars may count the others by chance.
_ENOUGH_ROWS = 5
#: A label with a number in it, such as "7" or "Q12".
_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")
#: The last words of labels that describe the rater of a row.
_ABOUT_THE_RATER = {"id", "age", "gender", "sex", "group", "timestamp", "duration"}


def warn_of_margins(
    table: Table,
    row_labels: list[Any],
    column_labels: list[Any],
    columns: list[cells.Column],
) -> None:
    """Warn of the columns and rows of a matrix that seem to hold no ratings."""
    if table.options.skip_columns == []:  # the user says that there are none
        return
    if words.names_totals(column_labels) or words.role_of(table.across) == "rating":
        message = "the columns look like totals, but were read as rated nodes"
        table.warn(message, NO_NETWORK)
        return
    _warn_of_columns(table, row_labels, column_labels, columns)
    _warn_of_rows(table, row_labels, column_labels)


def _warn_of_columns(
    table: Table, row_labels: list[Any], labels: list[Any], columns: list[cells.Column]
) -> None:
    """Warn of each such column. The advice leaves out all of them at once."""
    figures = np.array([_top_figures(table, column) for column in columns])
    is_sum = _are_sums(figures)
    is_count = _are_counts(figures)
    is_outside_series = _are_outside_series(labels)
    raters = set(map(_text, row_labels))

    looks_of = {}
    for i, label in enumerate(labels):
        if is_sum[i] or words.TOTAL_OR_MEAN.fullmatch(_text(label)):
            looks_of[i] = "looks like a total"
        elif table.header is not None and _text(label) in raters:
            continue  # it has a row too, so it is a node
        elif is_count[i] or words.names_count(label):
            looks_of[i] = "looks like a count"
        elif is_outside_series[i] or _describes_the_rater(label):
            looks_of[i] = "may describe the rater"

    skipped = list(table.options.skip_columns or ())
    for i in looks_of:
        skipped.append(_to_skip(table, labels[i]))
    for i, looks in looks_of.items():
        message = f"the column {labels[i]!r} {looks}, but was read as a node"
        table.warn(message, "leave it out with {}", {"skip_columns": skipped})


def _warn_of_rows(table: Table, labels: list[Any], column_labels: list[Any]) -> None:
    """Warn of a row near the top or the bottom that is called a total or a count."""
    rated = set(map(_text, column_labels))
    for label in dict.fromkeys(map(_text, labels[:_MARGIN] + labels[-_MARGIN:])):
        sums_up = words.TOTAL_OR_MEAN.fullmatch(label) or words.names_count(label)
        if sums_up and label not in rated:
            message = f"the row {label!r} may sum up the others, but was read as a node"
            table.warn(message, "if it does, delete it")


def _text(label: Any) -> str:
    """A label as text, so that 7 and "7" are the same."""
    return str(label).strip()


def _to_skip(table: Table, label: Any) -> Any:
    """How `skip_columns` names the column with this label."""
    if table.header is None:
        return label
    return str(label)


def _describes_the_rater(label: Any) -> bool:
    """Whether a label is one such as `age` or `group-id`."""
    _, last_word = words.outer_parts(label)
    return last_word in _ABOUT_THE_RATER and len(words.parts(label)) <= 2


def _top_figures(table: Table, column: cells.Column) -> Floats:
    """The first entries of a column as numbers; NaN where there is no rating."""
    top = cells.listed(column[:_TOP])
    figures = cells.numbers(top, ".").clip(-_HUGE, _HUGE)
    figures[not_rated.are_codes(top, table.options)] = np.nan
    return figures


def _are_sums(figures: Floats) -> Bools:
    """For each column of the matrix, whether it adds up the others in every row."""
    figures = np.nan_to_num(figures)
    # Where a row has few entries, one may equal the others' sum by chance.
    full_rows = np.count_nonzero(figures, axis=0) > 2
    if full_rows.sum() <= 2:
        return np.zeros(len(figures), dtype=bool)
    # A column that is the sum of the others is half of the sum of all.
    return np.isclose(2 * figures, figures.sum(axis=0)).all(axis=1)


def _are_counts(figures: Floats) -> Bools:
    """For each column of the matrix, whether it counts the ratings in every row."""
    are_counts = np.zeros(len(figures), dtype=bool)
    if len(figures) < 3 or figures.shape[1] < _ENOUGH_ROWS:
        return are_counts
    is_filled = ~np.isnan(figures)
    for is_counted in (is_filled, is_filled & (figures != 0)):
        others = is_counted.sum(axis=0) - is_counted.astype(int)
        # A column of only 0 and 1, or of one number, tells too little.
        is_telling = (others.max(axis=1) > 1) & (np.ptp(others, axis=1) > 0)
        are_counts |= is_telling & (figures == others).all(axis=1)
    return are_counts


def _are_outside_series(labels: list[Any]) -> Bools:
    """Which labels have no number, where most are a series such as Q1, Q2 and Q3."""
    matches = [_NUMBERED.fullmatch(_text(label)) for label in labels]
    numbers_by_stem = defaultdict(list)
    for match in filter(None, matches):
        before, number, after = match.groups()
        numbers_by_stem[before, after].append(int(number))
    numbers = max(numbers_by_stem.values(), key=len, default=[])

    is_most = len(numbers) >= 2 and 2 * len(numbers) >= len(labels)
    if not (is_most and cells.are_row_numbers(numbers)):
        return np.zeros(len(labels), dtype=bool)
    return np.array([not re.search(r"\d", _text(label)) for label in labels])
