"""Columns of cells as numbers, with advice for a cell that is none."""

from typing import Any, TypeAlias

import numpy as np

from ..._common.message import Option
from ..._common.types import Bools, Floats, Ints
from ...evidence import _cells as cells
from .. import not_rated
from ..table import EITHER
from ..words import lookup_key
from .columns import TITLE_ADVICE, Columns

#: Which of a column's distinct cells each row has, and those cells.
_Distinct: TypeAlias = tuple[Ints, list[Any]]

SKIP_ADVICE = "to leave out and count such rows, pass {}"
_TRUTH_AS_AMOUNT = {"true": 1, "false": 0}


def numbers_of(part: Columns, roles: list[str]) -> dict[str, Floats]:
    """The columns of some roles as finite numbers. They share one decimal mark."""
    untyped = {
        role: cells.distinct(part[role])
        for role in roles
        if part[role].dtype.kind not in "biuf"
    }
    decimal = part.options.decimal
    if decimal is None:
        decimal = _decimal_mark(part, untyped)
    if decimal == ",":
        part.table.notes.append("decimal commas")

    columns = {}
    for role in roles:
        if role in untyped:
            which, found = untyped[role]
            values = _parsed(found, role, decimal)[which]
        else:
            values = part[role].astype(float)
        values[~part.is_edge] = 0
        is_finite = np.isfinite(values)
        if not is_finite.all():
            raise _no_number_error(part, role, is_finite)
        columns[role] = values
    return columns


def _parsed(found: list[Any], role: str, decimal: str) -> Floats:
    """Cells as numbers, or NaN. True and false are 1 and 0, but not as a rating."""
    values = cells.numbers(found, decimal)
    if role != "rating":  # as a rating, false may as well mean blame
        for i in np.flatnonzero(np.isnan(values)):
            values[i] = _TRUTH_AS_AMOUNT.get(lookup_key(found[i]), np.nan)
    return values


def _no_number_error(part: Columns, role: str, is_finite: Bools) -> ValueError:
    """The error for the first cell of a column that is no finite number."""
    table = part.table
    row = is_finite.argmin()
    problem = "is not a finite number"
    if not cells.is_missing(cells.at(part[role], row)):
        if role == "rating":
            return part.error(row, role, problem, *advice_on_word(part, role, row))
        return part.error(row, role, problem)

    if role in table.unsure:  # to skip the rows would hide that the column is wrong
        message = (
            f"{(~is_finite).sum():,} rows have no {part.title(role)!r}, so another "
            "column may be the rating"
        )
        return ValueError(table.ask(message, dict(part.roles)))
    advice = SKIP_ADVICE
    if role != "rating" and not table.untyped:
        advice += ", or use fillna(0)"
    return part.error(row, role, problem, advice, {"skip_missing": True})


def advice_on_word(part: Columns, role: str, row: Any) -> tuple[Option, ...]:
    """Advice with its options, for a cell that is no rating or no sign; or nothing."""
    table = part.table
    i = part.roles[role]
    cell = cells.at(part[role], row)
    if cells.share(table.rated_sample(i), cells.is_number) <= 0.5:
        values = table.asking_values(i)
        if not values or part.options.values:
            return ()
        return "say what each word stands for, as in {}", values

    # One odd cell among numbers may be a code, but a number that is too large is none.
    if role == "rating" and cells.is_number(cell):
        return ()
    code = not_rated.adding_code(cell, part.options)
    if table.untyped and table.numbers[row] == 1:
        return f"{TITLE_ADVICE}; {not_rated.ADVICE}", {"skip": 1}, code
    return not_rated.ADVICE, code


def _decimal_mark(part: Columns, untyped: dict[str, _Distinct]) -> str:
    """A cell such as 1,234 is settled by any other that has only one reading.

    So is 1.234, which is in question only where semicolons are usual.
    """
    texts = [
        cell for _, found in untyped.values() for cell in found if isinstance(cell, str)
    ]
    if part.table.delimiter != ";" and not any("," in text for text in texts):
        return "."
    mark = not_rated.evident_decimal_mark(texts)
    if mark is not None:
        return mark

    # No cell settles it, so any number with a mark in it has two readings.
    for role, (which, found) in untyped.items():
        for i, cell in enumerate(found):
            has_mark = isinstance(cell, str) and ("," in cell or "." in cell)
            if has_mark and cells.is_number(cell):
                problem = "has a decimal mark or a thousands mark"
                marks = ({"decimal": "."}, {"decimal": ","})
                raise part.error((which == i).argmax(), role, problem, EITHER, *marks)
    return "."
