"""Results as the plain values that JSON has."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..algebra.opinion import Opinion


def plain(value: Any) -> Any:
    """Tuples become lists, and what JSON has no type for becomes text."""
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    if isinstance(value, Opinion):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {name: plain(x) for name, x in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    return value if isinstance(value, str | int | float | None) else str(value)
