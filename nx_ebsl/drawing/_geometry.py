"""Curves, arrowheads and free places for labels. All lengths are in points."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common.types import Bools, Floats, Ints


def _length(vectors: Floats) -> Floats:
    return np.maximum(np.hypot(vectors[..., 0], vectors[..., 1]), 1e-9)


def _left_of(vectors: Floats) -> Floats:
    return vectors[..., ::-1] * (-1, 1)


@dataclass(frozen=True)
class Curves:
    """Parabolas, each of whose middle lies `bend` times its chord to the left."""

    start: Floats
    end: Floats
    bend: Floats

    def at(self, t: Any) -> Floats:
        """The points at `t`, whose last axis runs over the curves."""
        t = np.asarray(t)[..., None]
        chord = self.end - self.start
        aside = 4 * t * (1 - t) * self.bend[:, None] * _left_of(chord)
        return self.start + t * chord + aside

    def heading(self, t: Any) -> Floats:
        step = self.at(t + 1e-3) - self.at(t - 1e-3)
        return step / _length(step)[..., None]

    def reversed(self) -> "Curves":
        return Curves(self.end, self.start, -self.bend)

    def leaves(self, radius: Floats, square: Bools, beyond: Any = 0) -> Floats:
        """The `t` at which each curve is `beyond` the rim of its first marker."""

        def share_of_way(t: Floats) -> Floats:
            """The distance from the start at `t`, over the distance that is wanted."""
            offset = self.at(t) - self.start
            length = _length(offset)
            to_corner = length / np.maximum(np.abs(offset).max(axis=1), 1e-9)
            wanted = radius * np.where(square, to_corner, 1) + beyond
            return length / np.maximum(wanted, 1e-9)

        t = np.full(len(self.bend), 0.25)
        if len(t) > 2000:  # so many curves are nearly straight, and need few steps
            for _ in range(4):
                t = np.minimum(t / share_of_way(t), 0.5)
        else:
            for step in 0.125 / 2.0 ** np.arange(14):
                t += np.where(share_of_way(t) < 1, step, -step)
        return t

    def lines(
        self, first: Floats, last: Floats, samples: int, shift: Any = 0
    ) -> Floats:
        """A polyline for each curve, moved `shift` to the left."""
        t = np.linspace(first, last, samples)
        points = self.at(t)
        if np.any(shift):
            points += np.asarray(shift)[..., None] * _left_of(self.heading(t))
        return points.swapaxes(0, 1)


def arrowheads(base: Floats, tip: Floats, width: Floats, is_open: Bools) -> Floats:
    """Four corners for each head. An open one folds back to its tip."""
    along = tip - base
    wing = _left_of(along) * (width / 2 / _length(along))[:, None]
    back = np.where(is_open[:, None], tip, base)
    return np.stack([tip, base + wing, back, base - wing], axis=1)


def fan_out(xy: Floats, source: Ints, target: Ints, gap: float) -> tuple[Floats, Ints]:
    """Bends that set edges between one pair `gap` apart, and each edge's pair."""
    low, high = np.minimum(source, target), np.maximum(source, target)
    _, pair, copies = np.unique(
        low * len(xy) + high, return_inverse=True, return_counts=True
    )
    order = np.lexsort((source < target, pair))
    place = np.empty(len(pair))
    place[order] = np.arange(len(pair)) - (np.cumsum(copies) - copies)[pair[order]]
    place -= (copies[pair] - 1) / 2
    spacing = np.minimum(gap / _length(xy[target] - xy[source]), 0.3)
    return place * spacing * np.where(source < target, 1, -1), pair


def steer_clear(
    xy: Floats, source: Ints, target: Ints, bend: Floats, pair: Ints, room: float
) -> Floats:
    """Bend the edges of each pair, as little as will do, around other nodes."""
    side = np.where(source < target, 1, -1)
    others = np.ones((len(bend), len(xy)), dtype=bool)
    others[np.arange(len(bend)), source] = others[np.arange(len(bend)), target] = False
    extras = np.array([0, *np.outer((0.06, 0.12, 0.18, 0.25, 0.33), (1, -1)).flat])
    costs, t = [], np.linspace(0, 1, 41)[:, None]
    for extra in extras:
        points = Curves(xy[source], xy[target], bend + extra * side).at(t)
        nearest = _length(points[:, :, None] - xy).min(axis=0)
        overlap = (np.maximum(1 - nearest / room, 0) * others).sum(axis=1)
        costs.append(np.bincount(pair, overlap) + 0.5 * abs(extra))
    return bend + extras[np.argmin(costs, axis=0)][pair] * side


class Space:
    """Remembers what is taken, and finds the freest of some places for a label."""

    def __init__(self) -> None:
        self._boxes = np.empty((0, 5))
        #: How much the labels so far overlap other things, in square points.
        self.overlap = 0.0

    def take(self, centres: Floats, half_size: Any, weight: float = 1) -> None:
        centres = centres.reshape(-1, 2)
        boxes = centres - half_size, centres + half_size, np.full(len(centres), weight)
        self._boxes = np.concatenate([self._boxes, np.column_stack(boxes)])

    def claim(self, centres: Floats, half_size: Floats, cost: Any = 0) -> int:
        """Take the freest of the `centres`; the first, of equally free ones."""
        low = np.maximum((centres - half_size)[:, None], self._boxes[:, :2])
        high = np.minimum((centres + half_size)[:, None], self._boxes[:, 2:4])
        overlap = np.maximum(high - low, 0).prod(axis=2) @ self._boxes[:, 4]
        best = int(np.argmin(overlap + cost))
        self.overlap += overlap[best]
        # Text over text is worse than text over anything else.
        self.take(centres[best], half_size, 10)
        return best


def around(half_size: Floats, distance: float) -> Floats:
    """Offsets that put a label `distance` from a point: below, above, then aside."""
    sides = np.array([(0, 0, 1, -1, 1, 1, -1, -1), (-1, 1, 0, 0, -1, 1, -1, 1)]).T
    return sides * half_size + sides / _length(sides)[:, None] * distance


def fit(values: Floats, below: Floats, above: Floats, room: float) -> float:
    """The largest scale at which the values, with their margins, fit in `room`."""
    low, high = 0.0, room / (float(np.ptp(values)) or 1)
    for _ in range(30):
        scale = (low + high) / 2
        if (scale * values + above).max() - (scale * values - below).min() <= room:
            low = scale
        else:
            high = scale
    return max(low, 0.1 * room / (float(np.ptp(values)) or 1))


def folded(text: str, width: int = 18) -> str:
    """A name on a few lines of about `width` characters. Maths is not broken."""
    if len(text) <= width or "\n" in text or text.count("$") > 1:
        return text
    width = max(width, len(text) // 4 + 4)
    return textwrap.fill(text, width, break_long_words=len(text) > 30)
