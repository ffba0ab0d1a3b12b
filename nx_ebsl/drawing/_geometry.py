"""The curves of edges, and their arrowheads. All lengths are in points."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common.types import Bools, Floats, Ints

#: Stands in for a length of zero, so that one can divide by it.
_TINY = 1e-9
#: Beyond this many curves, they are nearly straight, and a rough search is enough.
_MANY_CURVES = 2000
#: The most that the bends of two neighbouring edges differ.
_WIDEST_FAN = 0.3
#: What may be added to a bend to pass a node, the mildest first.
_DETOURS = np.array(
    [0, 0.06, -0.06, 0.12, -0.12, 0.18, -0.18, 0.25, -0.25, 0.33, -0.33]
)
#: The cost of a detour of 1. Running through the centre of a node costs 1.
_DETOUR_COST = 0.5


def length_of(vectors: Floats) -> Floats:
    """The length of each vector. It is never quite zero."""
    return np.maximum(np.hypot(vectors[..., 0], vectors[..., 1]), _TINY)


def left_of(vectors: Floats) -> Floats:
    """Each vector, turned left by a right angle."""
    return vectors[..., ::-1] * (-1, 1)


def chord_lengths(start: Floats, end: Floats) -> Floats:
    """The straight distance between the ends of each edge, safe to divide by."""
    return length_of(end - start).clip(min=1e-3)


@dataclass(frozen=True)
class Curves:
    """Parabolas, each of whose middle lies `bend` times its chord to the left.

    A place on a curve is a number `t`, from 0 at its start to 1 at its end.
    """

    start: Floats
    end: Floats
    bend: Floats

    def at(self, t: Any) -> Floats:
        """The points at `t`, whose last axis runs over the curves."""
        t = np.asarray(t)[..., None]
        chord = self.end - self.start
        aside = 4 * t * (1 - t) * self.bend[:, None] * left_of(chord)
        return self.start + t * chord + aside

    def sample(self, count: int) -> Floats:
        """`count` points along each curve, from end to end."""
        return self.at(np.linspace(0, 1, count)[:, None])

    def heading(self, t: Any) -> Floats:
        """The direction of each curve at `t`, as a vector of length 1."""
        step = self.at(t + 1e-3) - self.at(t - 1e-3)
        return step / length_of(step)[..., None]

    def reversed(self) -> "Curves":
        """The same curves, run from their ends to their starts."""
        return Curves(self.end, self.start, -self.bend)

    def leaves(self, radius: Floats, is_square: Bools, beyond: Any = 0) -> Floats:
        """The `t` at which each curve is `beyond` the rim of its first marker."""
        t = np.full(len(self.bend), 0.25)
        if len(t) > _MANY_CURVES:
            # On a straight line, the distance from the start is in proportion to `t`.
            for _ in range(4):
                progress = self._progress(t, radius, is_square, beyond)
                t = np.minimum(t / progress, 0.5)
            return t

        # Bisect the first half of each curve.
        step = 0.125
        for _ in range(14):
            is_inside = self._progress(t, radius, is_square, beyond) < 1
            t += np.where(is_inside, step, -step)
            step /= 2
        return t

    def _progress(
        self, t: Floats, radius: Floats, is_square: Bools, beyond: Any
    ) -> Floats:
        """The distance from the start at `t`, over the distance that is wanted."""
        offset = self.at(t) - self.start
        distance = length_of(offset)
        # The rim of a square is further away towards its corners.
        stretch = distance / np.maximum(np.abs(offset).max(axis=1), _TINY)
        wanted = radius * np.where(is_square, stretch, 1) + beyond
        return distance / np.maximum(wanted, _TINY)

    def lines(
        self, first: Floats, last: Floats, samples: int, shift: Any = 0
    ) -> Floats:
        """A polyline for each curve from `first` to `last`, moved `shift` leftwards."""
        t = np.linspace(first, last, samples)
        points = self.at(t)
        if np.any(shift):
            points += np.asarray(shift)[..., None] * left_of(self.heading(t))
        return points.swapaxes(0, 1)


def arrowheads(base: Floats, tip: Floats, width: Floats, is_open: Bools) -> Floats:
    """Four corners for each head. An open one folds back to its tip."""
    along = tip - base
    wing = left_of(along) * (width / 2 / length_of(along))[:, None]
    back = np.where(is_open[:, None], tip, base)
    return np.stack([tip, base + wing, back, base - wing], axis=1)


def _direction(source: Ints, target: Ints) -> Ints:
    """1 or -1 for each edge, so that opposite edges agree on which side is left."""
    return np.where(source < target, 1, -1)


def fan_out(xy: Floats, source: Ints, target: Ints, gap: float) -> tuple[Floats, Ints]:
    """Bends that set the edges between one pair of nodes `gap` apart.

    Also returns, for each edge, a number that stands for its pair.
    """
    pair_code = np.minimum(source, target) * len(xy) + np.maximum(source, target)
    _, pair, edge_count = np.unique(pair_code, return_inverse=True, return_counts=True)

    # Number the edges of each pair from its middle: three get the lanes -1, 0 and 1.
    order = np.lexsort((source < target, pair))
    first_of_pair = np.cumsum(edge_count) - edge_count
    lane = np.empty(len(pair))
    lane[order] = np.arange(len(pair)) - first_of_pair[pair[order]]
    lane -= (edge_count[pair] - 1) / 2

    spacing = np.minimum(gap / length_of(xy[target] - xy[source]), _WIDEST_FAN)
    return lane * spacing * _direction(source, target), pair


def steer_clear(
    xy: Floats,
    source: Ints,
    target: Ints,
    bend: Floats,
    pair: Ints,
    room: float,
    reach: float,
) -> Floats:
    """Bend the edges of each pair, as little as will do, around other nodes.

    An edge tries to keep `room` from each node. Its middle moves by `reach` at most.
    """
    from scipy.spatial.distance import cdist  # slow to import

    widest_detour = _DETOURS.max() * chord_lengths(xy[source], xy[target])
    # A detour is a share of the edge's length, so long edges take only a part of it.
    direction = _direction(source, target) * np.minimum(reach / widest_detour, 1)
    each_edge = np.arange(len(bend))
    is_obstacle = np.ones((len(bend), len(xy)), dtype=bool)
    is_obstacle[each_edge, source] = False
    is_obstacle[each_edge, target] = False

    costs = []
    for detour in _DETOURS:
        points = Curves(xy[source], xy[target], bend + detour * direction).sample(41)
        squared = cdist(points.reshape(-1, 2), xy, "sqeuclidean")
        clearance = np.sqrt(squared.reshape(len(points), len(bend), -1).min(axis=0))
        intrusion = np.where(is_obstacle, np.maximum(1 - clearance / room, 0), 0)
        cost_of_pair = np.bincount(pair, intrusion.sum(axis=1))
        costs.append(cost_of_pair + _DETOUR_COST * abs(detour))
    best_detour = _DETOURS[np.argmin(costs, axis=0)]
    return bend + best_detour[pair] * direction


def largest_scale(values: Floats, below: Floats, above: Floats, room: float) -> float:
    """The largest scale at which the values, with their margins, fit in `room`.

    If the margins leave too little, the values still get a tenth of the room.
    """
    span = float(np.ptp(values))
    if span == 0:
        span = 1
    low = 0.0
    high = room / span
    for _ in range(30):
        scale = (low + high) / 2
        needed = (scale * values + above).max() - (scale * values - below).min()
        if needed <= room:
            low = scale
        else:
            high = scale
    return max(low, 0.1 * room / span)
