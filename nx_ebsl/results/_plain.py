"""Results as the plain values that JSON has."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..algebra.opinion import Opinion


def plain(value: Any) -> Any:
    """Return `value` in the types that JSON has.

    Tuples become lists, and what JSON has no type for becomes text.
    """
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    if isinstance(value, Opinion):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, str | int | float | None):
        return value
    return str(value)
