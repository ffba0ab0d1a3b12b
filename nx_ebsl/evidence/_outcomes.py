"""Columns of outcomes, and the scales of stars.

A column of outcomes is an array of objects: a number or a text for each row, or None.
"""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from .._common.types import Ints
from ..algebra._outcomes import Outcome, as_outcome
from . import _cells as cells

#: The worst and the best rating.
Scale: TypeAlias = tuple[float, float]
#: For each kind of rating whose outcomes are stars: their scale.
Scales: TypeAlias = Mapping[str, Scale]


def outcome_or_none(cell: Any) -> Outcome | None:
    """The outcome in a cell, or None if the cell is empty."""
    if np.ndim(cell) == 0 and cells.is_empty(cell):
        return None
    return as_outcome(cell)


def of_attributes(column: cells.Column) -> cells.Column:
    """The edge attribute `outcome` as a column, which never raises an error.

    The attribute may have another use, in a program that never asks for outcomes. So a
    value that can be no outcome is only noted, as a tuple that holds its type's name.
    """
    codes, found = cells.distinct(column)
    outcomes: list[Any] = []
    for cell in found:
        try:
            outcomes.append(outcome_or_none(cell))
        except ValueError:
            outcomes.append((type(cell).__name__,))
    return cells.of_objects(outcomes)[codes]


def has_some(column: cells.Column | None) -> bool:
    """Whether any row has an outcome."""
    return column is not None and any(cell is not None for cell in column)


def numbered(column: cells.Column) -> tuple[Ints, list[Any]]:
    """The different outcomes, and each row's place among them. Place 0 holds None."""
    codes, found = cells.distinct(np.concatenate([[None], column]))
    return codes[1:], found


def joined_scales(first: Scales, second: Scales) -> Scales:
    """The scales of two sets of ratings. Those of one kind must have the same."""
    for kind in first.keys() & second.keys():
        if first[kind] != second[kind]:
            raise ValueError(
                f"the outcomes of some {kind} ratings are on a scale of "
                f"{_in_words(first[kind])}, and others on one of "
                f"{_in_words(second[kind])}, so equal stars would not mean the same; "
                "convert them to one scale, or keep them in separate logs"
            )
    return {**first, **second}


def _in_words(scale: Scale) -> str:
    """A scale for a message."""
    worst, best = scale
    return f"{worst:g} to {best:g}"


def whole_stars(scale: Scale) -> range:
    """Every star of a scale from one whole number to another; none for other scales."""
    if not all(float(end).is_integer() for end in scale):
        return range(0)
    return range(int(min(scale)), int(max(scale)) + 1)
