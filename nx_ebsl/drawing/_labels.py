"""Labels, and free places for them. All lengths are in points."""

import textwrap
from typing import Any, NamedTuple

import numpy as np

from .._common.types import Bools, Floats
from ._geometry import length_of

#: The weight of text in a `Space`. Text over text is worse than over anything else.
TEXT_WEIGHT = 10
#: The sides of a point, the best first: below, above, right, left, and the corners.
SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (1, 1), (-1, -1), (-1, 1)])
#: In a text that is longer than this, a line may end within a word.
_LONGEST_UNBROKEN = 30


class Label(NamedTuple):
    """Some text that has found its place in a picture of a network."""

    #: The node or edge that it belongs to.
    item: int
    text: str
    size: float
    #: From the node's centre, or from the place `along` the edge.
    offset: Floats
    along: float = 0.5


class Space:
    """Remembers which boxes are taken, and finds the freest place for a label."""

    def __init__(self) -> None:
        self._lower_left = np.empty((0, 2))
        self._upper_right = np.empty((0, 2))
        self._weights = np.empty(0)
        #: How much the labels so far overlap other things, in square points.
        self.overlap = 0.0

    def take(self, centres: Floats, half_size: Any, weight: float = 1) -> None:
        """Take a box around each centre. The `weight` is how bad it is to cover it."""
        centres = centres.reshape(-1, 2)
        self._lower_left = np.concatenate([self._lower_left, centres - half_size])
        self._upper_right = np.concatenate([self._upper_right, centres + half_size])
        self._weights = np.concatenate([self._weights, np.full(len(centres), weight)])

    def covered_by(self, centres: Floats, half_size: Floats) -> Floats:
        """The weighted area of what a box at each of the `centres` would cover."""
        low = np.maximum((centres - half_size)[:, None], self._lower_left)
        high = np.minimum((centres + half_size)[:, None], self._upper_right)
        shared_areas = np.maximum(high - low, 0).prod(axis=2)
        return shared_areas @ self._weights

    def claim(self, centres: Floats, half_size: Floats, cost: Any = 0) -> int:
        """Take the freest of the `centres` for a label, and return its index.

        Each has a `cost` besides what it covers. Of equal ones, the first is taken.
        """
        overlap = self.covered_by(centres, half_size)
        best = int(np.argmin(overlap + cost))
        self.overlap += overlap[best]
        self.take(centres[best], half_size, TEXT_WEIGHT)
        return best


def clear_of_each_other(centres: Floats, half_sizes: Floats) -> Bools:
    """Which boxes to keep, so that none overlaps another. An earlier one wins."""
    is_kept = np.zeros(len(centres), dtype=bool)
    for box in range(len(centres)):
        is_kept[box] = not overlaps(
            centres[box], half_sizes[box], centres[is_kept], half_sizes[is_kept]
        )
    return is_kept


def overlaps(
    centre: Floats, half_size: Floats, centres: Floats, half_sizes: Any
) -> bool:
    """Whether one box overlaps any of some others."""
    is_near = abs(centres - centre) < half_sizes + half_size
    return bool(is_near.all(axis=1).any())


def gaps_between(centres: Floats, half_size: Floats, points: Floats) -> Floats:
    """The distance from a box at each of the `centres` (rows) to each point."""
    beyond_box = abs(centres[:, None] - points) - half_size
    return length_of(beyond_box.clip(min=0))


def offsets_around(half_size: Floats, distance: float) -> Floats:
    """Offsets that put a label `distance` from a point, on each of the `SIDES`."""
    return SIDES * half_size + SIDES / length_of(SIDES)[:, None] * distance


def folded(text: str, width: int = 18) -> str:
    """A name on a few lines of about `width` characters. Maths is not broken."""
    may_be_maths = text.count("$") > 1
    if len(text) <= width or "\n" in text or may_be_maths:
        return text
    # A long text gets longer lines, so that it has about four.
    width = max(width, len(text) // 4 + 4)
    return textwrap.fill(text, width, break_long_words=len(text) > _LONGEST_UNBROKEN)
