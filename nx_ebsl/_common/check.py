"""Checks of single arguments. Each returns the value or raises ValueError."""

import math
from collections.abc import Callable, Collection
from numbers import Integral
from typing import Any

import numpy as np


def as_number(value: Any) -> float:
    """Return `value` as a float; NaN if it is no real number, as text is not."""
    if not hasattr(value, "__float__") or isinstance(value, str | bytes | complex):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
    except (TypeError, ValueError):
        return math.nan


def _number(name: str, value: Any, holds: Callable[[float], bool], need: str) -> float:
    number = as_number(value)
    if not holds(number):
        raise ValueError(f"{name} must be {need}, got {value!r}")
    return number + 0.0  # turns -0.0 into 0.0


def positive(name: str, value: Any) -> float:
    return _number(name, value, lambda x: 0 < x < math.inf, "a finite number above 0")


def nonnegative(name: str, value: Any) -> float:
    return _number(name, value, lambda x: 0 <= x < math.inf, "a finite number >= 0")


def limit(name: str, value: Any) -> float:
    return _number(name, value, lambda x: x > 0, "a number above 0")


def fraction(name: str, value: Any) -> float:
    return _number(name, value, lambda x: 0 <= x <= 1, "a number from 0 to 1")


def proper_fraction(name: str, value: Any) -> float:
    return _number(name, value, lambda x: 0 < x < 1, "above 0 and below 1")


def count(name: str, value: Any, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number >= {least}, got {value!r}")
    return int(value)


def one_of(name: str, value: Any, choices: Collection[str | None]) -> Any:
    if not isinstance(value, str | None) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} must be one of {listed}, got {value!r}")
    return value


def flag(name: str, value: Any) -> bool:
    if not (np.isscalar(value) and value in (True, False)):
        raise ValueError(f"{name} must be True or False, got {value!r}")
    return bool(value)
