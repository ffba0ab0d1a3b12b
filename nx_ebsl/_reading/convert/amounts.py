"""Ratings, stars, signs and words as positive and negative evidence."""

from typing import Any, NamedTuple

import numpy as np

from ..._common.message import BLANK
from ..._common.types import Floats
from ...evidence import _cells as cells
from .. import not_rated, words
from ..words import VALUES, lookup_key
from .columns import Columns
from .numbers import SKIP_ADVICE, advice_on_word, numbers_of


class Amounts(NamedTuple):
    """The positive and the negative evidence of each row."""

    p: Floats
    n: Floats
    #: The ratings themselves, if they were read on a scale and may become outcomes.
    stars: Floats | None = None


def amounts_of(part: Columns) -> Amounts:
    """The evidence of each row, which may stand for a `count` of ratings."""
    amounts = _of_one_rating(part)
    if "count" not in part.roles:
        return amounts
    count = numbers_of(part, ["count"])["count"]
    part.require(count >= 0, "count", "is negative")
    with np.errstate(over="ignore"):  # the log refuses a total that overflows
        return Amounts(amounts.p * count, amounts.n * count, amounts.stars)


def _of_one_rating(part: Columns) -> Amounts:
    """The evidence of each row, as if it stood for one rating."""
    numbers = numbers_of(part, [role for role in VALUES if role in part.roles])
    if "word" not in part.roles:
        return _of_numbers(part, numbers)

    good, bad = _of_words(part)
    if part.options.scale and not numbers:  # the words stand for stars
        ratings = (part.options.values or {}).values()
        if any(isinstance(rating, tuple) for rating in ratings):
            advice = "{} cannot hold pairs with {}"
            raise part.table.error("", advice, "values", "scale")
        return _of_stars(part, good - bad, "word")
    p, n, stars = _of_numbers(part, numbers)
    with np.errstate(over="ignore"):
        # Bad news stays bad, by any word.
        return Amounts(good * p, bad * p + (good + bad) * n, stars)


def _of_numbers(part: Columns, numbers: dict[str, Floats]) -> Amounts:
    """The evidence by the columns of numbers. With none, a row is one good rating."""
    table = part.table
    has_no_cells = len(table) == 0 and not numbers  # as an empty batch of rows
    if part.options.scale and not has_no_cells:
        if list(numbers) != ["rating"] or "sign" in part.roles:
            advice = "{} needs a column of ratings, with no signs beside it"
            raise table.error("", advice, "scale")
        return _of_stars(part, numbers["rating"], "rating")
    if "p" in numbers or "n" in numbers:
        return _of_p_and_n(part, numbers)

    ratings = numbers["rating"] if numbers else np.ones(len(table))
    if "sign" in part.roles:
        ratings = _signed(part, ratings)
    elif "word" not in part.roles and not table.exact:
        _warn_of_stars(part, ratings[part.is_edge])
    # To add 0.0 turns -0.0 into 0.0.
    return Amounts(np.maximum(ratings, 0) + 0.0, np.maximum(-ratings, 0) + 0.0)


def _of_p_and_n(part: Columns, numbers: dict[str, Floats]) -> Amounts:
    """The columns p and n as they are. One that is not there is 0."""
    if "sign" in part.roles:
        raise part.table.error("a sign goes with a rating, not with p and n")
    for role, values in numbers.items():
        part.require(
            values >= 0,
            role,
            "is negative; if the column holds signed ratings, give it the role "
            "'rating'",
        )
    size = len(part.table)
    return Amounts(numbers.get("p", np.zeros(size)), numbers.get("n", np.zeros(size)))


def _of_words(part: Columns) -> tuple[Floats, Floats]:
    """The evidence that the option `values` gives each row's word."""
    pairs = {}
    for word, value in (part.options.values or {}).items():
        if isinstance(value, tuple):
            pairs[word] = value
        else:
            pairs[word] = (max(0.0, value), max(0.0, -value))

    which, found = cells.distinct(part["word"])
    said = [lookup_key(cell) for cell in found]
    is_listed = np.array([word in pairs for word in said], dtype=bool)[which]
    is_listed |= ~part.is_edge
    if not is_listed.all():
        row = is_listed.argmin()
        problem = f"is not among {list(pairs)[:12]}"
        if cells.is_missing(cells.at(part["word"], row)):
            raise part.error(row, "word", problem, SKIP_ADVICE, {"skip_missing": True})
        advice = "add it to {}, or if it means 'not rated', to {}"
        raise part.error(row, "word", problem, advice, "values", "missing")

    evidence = np.array([pairs.get(word, (0, 0)) for word in said], dtype=float)
    good, bad = evidence.reshape(-1, 2).T
    return good[which], bad[which]


def _signed(part: Columns, ratings: Floats) -> Floats:
    """The size of each rating, with the sign from the column of signs."""
    signs = np.where(part.is_edge, part.each("sign", words.sign_of, float), 1)
    is_sign = ~np.isnan(signs)
    if not is_sign.all():
        problem = "is neither positive nor negative"
        row = is_sign.argmin()
        raise part.error(row, "sign", problem, *advice_on_word(part, "sign", row))
    agrees = (ratings >= 0) | (signs < 0)
    part.require(agrees, "sign", "contradicts the negative rating")
    return signs * abs(ratings)


def _of_stars(part: Columns, stars: Floats, role: str) -> Amounts:
    """One unit of evidence for each row, shared by where it lies on the scale."""
    assert part.options.scale is not None
    worst, best = part.options.scale
    is_inside = part.options.is_on_scale(stars) | ~part.is_edge
    if not is_inside.all():
        row = is_inside.argmin()
        code = not_rated.adding_code(cells.at(part[role], row), part.options)
        problem = f"is outside the scale {worst:g} to {best:g}"
        raise part.error(row, role, problem, not_rated.ADVICE, code)
    part.table.notes.append(f"ratings on a scale of {worst:g} to {best:g}")
    length = abs(best - worst)
    p = abs(stars - worst) / length
    n = abs(best - stars) / length
    if part.options.outcomes or "outcome" in part.roles:
        return Amounts(p, n, stars)
    return Amounts(p, n)  # which frees the memory of the stars


def _warn_of_stars(part: Columns, ratings: Floats) -> None:
    """Warn of ratings that were read as amounts, but are whole or half stars."""
    lowest = ratings.min(initial=np.inf)
    highest = ratings.max(initial=0)
    if not (0 <= lowest < highest and 1 <= highest <= 10):
        return
    if words.word(part.title("rating")) == "weight" or (ratings % 0.5).any():
        return
    message = (
        f"the ratings, {lowest:g} to {highest:g}, look like stars, but were read as "
        "amounts of positive evidence, so even the lowest does not count as a bad "
        "rating"
    )
    as_amounts = {
        "p" if role == "rating" else role: i for role, i in part.roles.items()
    }
    advice = "give their scale, as in {}, or confirm that with {}"
    scale = {"scale": _usual_scale(lowest, highest)}
    options = [scale, part.table.naming(as_amounts)]
    if lowest == 0 and highest > 1:  # on its scale, each 0 would be full blame
        others = _usual_scale(ratings[ratings > 0].min(), highest)
        advice += "; if 0 means 'not rated', pass {}"
        options.append({"scale": others} | not_rated.adding_code(0, part.options))
    part.table.warn(message, advice, *options)


def _usual_scale(lowest: float, highest: float) -> tuple[Any, Any]:
    """The scale with just these ends, if it is a usual one; else blanks to fill in."""
    if lowest not in (0, 0.5, 1) or highest not in (1, 5, 10):
        return BLANK, BLANK
    if lowest == 0.5:
        return 0.5, int(highest)
    return int(lowest), int(highest)
