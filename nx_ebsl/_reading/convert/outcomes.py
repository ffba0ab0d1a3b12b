"""Each rating's outcome: its stars, or the class in a column of its own."""

import json
import math
import re
from typing import Any

import numpy as np

from ..._common.message import BLANK, Option
from ..._common.types import Floats
from ...algebra._outcomes import MOST_OUTCOMES, too_many
from ...evidence import _cells as cells
from ...evidence._edges import kind_name
from ...evidence._outcomes import Scale, has_some, outcome_or_none
from .. import not_rated, words
from .columns import Columns

#: A number as people write one. A code such as 007 or 1E5 stays text.
_PLAIN_NUMBER = re.compile(r"[+-]?(0|[1-9]\d{0,14})?([.,]\d{1,17})?")
_MEAN_HEADER = re.compile(r"^(mean|average|avg)|(mean|average|avg)$")
#: Nobody gives stars with more decimals than this.
_MOST_DECIMALS = 2
_HOW_TO_GET_THEM = (
    "{} needs single ratings in stars, with their {}; for classes, give a column the "
    "role 'outcome' in {}"
)
#: The options that fill that advice.
_WAYS: tuple[Option, ...] = ({"outcomes": True}, "scale", "columns")
_CONFIRM = "If all ratings of a row gave just those stars, say so with {}"


def outcomes_of(part: Columns, stars: Floats | None) -> cells.Column | None:
    """The outcome of each row, if the user asks for them or the file is ours.

    `stars` has the ratings, if they were read on a scale.
    """
    roles = part.roles
    if "outcome" not in roles:
        if not part.options.outcomes:
            return None
        if len(part.table) == 0 and part.options.scale:
            return None
        if stars is None:
            raise part.table.error("", _HOW_TO_GET_THEM, *_WAYS)
        _refuse_means(part)
        return _of_stars(part, stars)
    if stars is not None and roles["outcome"] == roles.get("rating"):
        return _of_stars(part, stars)
    return _of_column(part)


# Stars


def _of_stars(part: Columns, stars: Floats) -> cells.Column:
    """The stars as outcomes. The table remembers their scale."""
    scale = part.options.scale
    assert scale is not None
    codes, found = cells.distinct(stars + 0.0)  # which turns -0.0 into 0.0
    _check_count(part, len(found))
    if "outcome" not in part.roles:
        _warn_of_fractions(part, found, scale)
        part.table.notes.append("stars kept as outcomes")
    for functional in np.unique(part.functional[part.is_edge]):
        part.table.scales[kind_name(functional)] = scale
    return cells.of_objects([_whole_as_int(value) for value in found])[codes]


def _refuse_means(part: Columns) -> None:
    """A mean of 3 may come from 1 and 5, so it is no outcome."""
    title = part.title("rating")
    if _MEAN_HEADER.search(words.word(title)):
        said = f"the column {title!r} seems to hold means, which hide the single stars"
        row = None
    elif "count" in part.roles:
        is_several = part.each("count", _is_more_than_one) & part.is_edge
        if not is_several.any():
            return
        said = "a rating with a count is the mean of several, which hides their stars"
        row = part.table.numbers[is_several.argmax()]
    else:
        return
    advice = f"{_HOW_TO_GET_THEM}. {_CONFIRM}"
    raise part.table.error(said, advice, *_WAYS, _naming_the_stars(part), at=row)


def _is_more_than_one(count: Any) -> bool:
    """Whether a count is above 1, with either decimal mark."""
    return cells.number(count, ".") > 1 or cells.number(count, ",") > 1


def _naming_the_stars(part: Columns) -> Option:
    """The option that gives the column of ratings the role of the outcome too."""
    table = part.table
    more = {"count": part.roles["count"]} if "count" in part.roles else {}
    if "rating" not in part.roles:
        return {"columns": {"outcome": BLANK}}
    return table.naming(dict(part.roles), **more, outcome=part.roles["rating"])


def _warn_of_fractions(part: Columns, stars: list[float], scale: Scale) -> None:
    """Warn of stars such as 3.6667, which come from a mean, as in a pivot table."""
    worst, best = scale
    if abs(best - worst) <= 1:  # from 0 to 1, any fraction is usual
        return
    for value in stars:
        if abs(value - round(value, _MOST_DECIMALS)) > 1e-6:
            said = f"the rating {value:g} looks like a mean, but is kept as an outcome"
            part.table.warn(said, "{} needs the single ratings", {"outcomes": True})
            return


def _whole_as_int(value: float) -> int | float:
    """5 for 5.0, and any other number as it is."""
    return int(value) if value.is_integer() else value


# A column of outcomes


def _of_column(part: Columns) -> cells.Column | None:
    """The outcomes in the column that has that role."""
    column = part["outcome"]
    if column.dtype.kind == "f" and column.itemsize < 8:
        with np.errstate(invalid="ignore"):  # NumPy 1.24 warns of each NaN
            column = column.astype(str).astype(float)  # 0.1, and not 0.10000000149
    codes, found = cells.distinct(column)
    if column.dtype.kind == "f":
        found = _without_false_floats(found)
    is_ours = part.title("outcome") == words.OUR_OUTCOME
    if is_ours:
        _read_our_scales(part)
    else:
        is_code = not_rated.are_codes(found, part.options)
        found = [None if is_code[i] else cell for i, cell in enumerate(found)]
        if part.table.untyped:
            found = _typed(found, part.options.decimal)

    outcomes = []
    for i, cell in enumerate(found):
        try:
            outcomes.append(outcome_or_none(_decoded(cell) if is_ours else cell))
        except ValueError:
            row = (codes == i).argmax()
            raise part.error(row, "outcome", "is no finite number or text") from None
    _check_count(part, len(set(outcomes) - {None}))
    column = cells.of_objects(outcomes)
    return column[codes] if has_some(column) else None


def _without_false_floats(found: list[float]) -> list[Any]:
    """Integers again, where pandas has made floats of them to hold an empty cell."""
    numbers = [number for number in found if not math.isnan(number)]
    has_empty_cells = len(numbers) < len(found)
    if has_empty_cells and all(number.is_integer() for number in numbers):
        return [_whole_as_int(number) for number in found]
    return found


def _typed(found: list[Any], decimal: str | None) -> list[Any]:
    """The cells of a text file as numbers if all are numbers, and else as texts.

    Among numbers, a marker such as n/a is no outcome. Among texts it stays, since
    "none" may well be one of the classes.
    """
    found = [cell.strip() if isinstance(cell, str) else cell for cell in found]
    texts = [x for x in found if isinstance(x, str) and not cells.is_missing(x)]
    if not all(map(_PLAIN_NUMBER.fullmatch, texts)):
        return found
    if decimal is None:
        decimal = not_rated.evident_decimal_mark(texts) or "."
    numbers = {text: cells.number(text, decimal) for text in texts}
    has_numbers = any(not cells.is_missing(cell) for cell in found)
    # 1,234 has two readings, unless the decimal mark is known to be the comma.
    is_unclear = decimal == "." and any("," in text for text in texts)
    if is_unclear or not has_numbers or np.isnan(list(numbers.values())).any():
        return found

    typed: list[Any] = []
    for cell in found:
        if cells.is_missing(cell):
            typed.append(None)
        elif cell in numbers:
            typed.append(_whole_as_int(numbers[cell]))
        else:
            typed.append(cell)
    return typed


def _check_count(part: Columns, count: int) -> None:
    """Refuse more different outcomes than can be stars or classes."""
    if count > MOST_OUTCOMES:
        raise part.table.error(too_many(count))


# The files of `write_evidence`


def _decoded(cell: Any) -> Any:
    """An outcome that we wrote: as JSON, or as it is if it is a plain text."""
    if isinstance(cell, str) and words.JSON_OUTCOME.fullmatch(cell):
        return json.loads(cell)
    return cell


def _read_our_scales(part: Columns) -> None:
    """Note the scale of each kind of rating, which stands in each of its rows."""
    if "worst" not in part.roles or "best" not in part.roles:
        return
    worst = part.each("worst", cells.number, float)
    best = part.each("best", cells.number, float)
    has_scale = ~(
        part.each("worst", cells.is_empty) & part.each("best", cells.is_empty)
    )
    is_valid = np.isfinite(worst) & np.isfinite(best) & (worst != best)
    part.require(
        is_valid | ~has_scale,
        "best",
        "must differ from the worst rating, and both must be finite",
    )
    for functional in (False, True):
        is_of_kind = has_scale & part.is_edge & (part.functional == functional)
        if is_of_kind.any():
            first = is_of_kind.argmax()
            agrees = (worst == worst[first]) & (best == best[first])
            part.require(agrees | ~is_of_kind, "best", "is of a second scale")
            scale = float(worst[first]), float(best[first])
            part.table.scales[kind_name(functional)] = scale
