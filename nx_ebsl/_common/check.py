"""Checks of single arguments. Each returns the value or raises ValueError.

Text and other things that are no numbers become NaN, which fails every comparison.
"""

import math
from collections.abc import Collection
from numbers import Integral
from typing import Any

import numpy as np


def as_number(value: Any) -> float:
    """Return `value` as a float; NaN if it is no real number, as text is not."""
    if not hasattr(value, "__float__") or isinstance(value, str | bytes | complex):
        return math.nan
    try:
        return float(value)
    except OverflowError:  # an integer or a fraction beyond the range of floats
        return math.inf if value > 0 else -math.inf
    except (TypeError, ValueError):
        return math.nan


def _refusal(name: str, value: Any, need: str) -> ValueError:
    """The error for an argument that is not what it needs to be."""
    return ValueError(f"{name} must be {need}, got {value!r}")


def positive(name: str, value: Any) -> float:
    """A finite number above 0."""
    number = as_number(value)
    if not 0 < number < math.inf:
        raise _refusal(name, value, "a finite number above 0")
    return number


def nonnegative(name: str, value: Any) -> float:
    """A finite number that is 0 or more."""
    number = as_number(value)
    if not 0 <= number < math.inf:
        raise _refusal(name, value, "a finite number >= 0")
    return number + 0.0  # turns -0.0 into 0.0


def limit(name: str, value: Any) -> float:
    """A number above 0, which is infinite if there is no limit."""
    number = as_number(value)
    if not number > 0:
        raise _refusal(name, value, "a number above 0")
    return number


def fraction(name: str, value: Any) -> float:
    """A number from 0 to 1, both included."""
    number = as_number(value)
    if not 0 <= number <= 1:
        raise _refusal(name, value, "a number from 0 to 1")
    return number + 0.0  # turns -0.0 into 0.0


def proper_fraction(name: str, value: Any) -> float:
    """A number between 0 and 1, and neither of those."""
    number = as_number(value)
    if not 0 < number < 1:
        raise _refusal(name, value, "above 0 and below 1")
    return number


def count(name: str, value: Any, least: int = 0) -> int:
    """A whole number that is `least` or more. True and False are no counts."""
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_whole or int(value) < least:
        raise _refusal(name, value, f"a whole number >= {least}")
    return int(value)


def one_of(name: str, value: Any, choices: Collection[str | None]) -> Any:
    """One of the `choices`."""
    if not isinstance(value, str | None) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise _refusal(name, value, f"one of {listed}")
    return value


def flag(name: str, value: Any) -> bool:
    """True or False, also as NumPy has them, or as 1 or 0."""
    if not (np.isscalar(value) and value in (True, False)):
        raise _refusal(name, value, "True or False")
    return bool(value)
