"""A shortcut: step only the weights that still move.

On a real network nearly all weights settle within twenty steps, and the next hundred
move only a few rings. So those step on by themselves while the rest are held. That is
kept only if the held weights would have stayed put anyway.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._common.types import Bools, Floats, Ints
from .equations import Reports, System, Weighting
from .iteration import Limits, arriving, iterate, relative_change

#: A weight that changes by less than this in a step may be held for a while...
QUIET = 1e-7
#: ...provided that, meanwhile, it would not have moved by more than this.
_UNDISTURBED = 1e-5
#: The rest are held once at most this share of the weights move.
_FEW = 0.05


@dataclass(frozen=True)
class Part:
    """The equations of some `rows` of a system, whose other weights are held."""

    rows: Ints
    reports: Reports
    weighting: Weighting
    influence: Floats
    #: 1 where a weight moves. Where it is held, this and the weight are 0...
    free: Floats
    #: ...and the evidence that it lets through is in here.
    p: Floats
    n: Floats

    @classmethod
    def of(cls, system: System, weights: Floats, moving: Bools) -> Part:
        rows = np.flatnonzero(moving.any(axis=1))
        about = system.reports.select(rows)
        return cls(
            rows,
            system.reports.select(rows, rows),
            system.weighting.select(rows),
            system.influence[rows],
            moving[rows].astype(float),
            *about.accepted(weights * ~moving),
        )

    def step(self, weights: Floats) -> Floats:
        p, n = self.reports.accepted(weights)
        p += self.p
        n += self.n
        p *= self.free
        weights = self.weighting(p, n)
        weights *= self.free
        return weights

    def keep(self, columns: Any) -> Part:
        free, p, n = (x.compress(columns, axis=1) for x in (self.free, self.p, self.n))
        return replace(self, free=free, p=p, n=n)


class _Watched:
    """Steps a part, and notes the lowest and highest weights on the way."""

    def __init__(self, part: Part, weights: Floats) -> None:
        self.part, self.influence = part, part.influence
        self.low, self.high = weights.copy(), weights.copy()
        self._range = self.low.copy(), self.high.copy()
        self._columns = np.arange(weights.shape[1])

    def step(self, weights: Floats) -> Floats:
        weights = self.part.step(weights)
        np.minimum(self._range[0], weights, out=self._range[0])
        np.maximum(self._range[1], weights, out=self._range[1])
        return weights

    def keep(self, columns: Any) -> _Watched:
        low, high = self._range
        self.low[:, self._columns], self.high[:, self._columns] = low, high
        self._range = low.compress(columns, axis=1), high.compress(columns, axis=1)
        self.part, self._columns = self.part.keep(columns), self._columns[columns]
        return self


def head_start(
    system: System, limits: Limits, every: int
) -> tuple[Floats, Ints, Bools]:
    """As `iterate`, but the weights are only far along their way, not yet settled."""
    start = system.start()
    moving = np.zeros(start.shape, dtype=bool)

    def few_move(change: Floats, columns: Ints) -> Bools:
        loud = change > QUIET
        few = loud.sum(axis=0, dtype=np.int32) <= _FEW * len(change)
        few &= ~arriving(change)
        moving[:, columns[few]] = loud[:, few]
        return few

    weights, steps, overdue = iterate(system, start, limits, every, few_move)
    if not moving.any():
        return weights, steps, overdue

    part = Part.of(system, weights, moving)
    held, free = weights[part.rows], moving[part.rows]
    watched = _Watched(part, held * free)
    ahead, _, crawls = iterate(watched, held * free, limits, every)

    low, high = weights.copy(), weights.copy()
    low[part.rows] = np.where(free, watched.low, held)
    high[part.rows] = np.where(free, watched.high, held)
    safe = ~(disturbed(system, low, high) & ~moving).any(axis=0)
    weights[part.rows] = np.where(free & safe, ahead, held)
    return weights, steps, overdue | crawls


def disturbed(system: System, low: Floats, high: Floats) -> Bools:
    """Which weights respond as the weights range from `low` to `high`."""
    p_low, n_low = system.reports.accepted(low)
    p_high, n_high = system.reports.accepted(high)
    worst, best = system.weigh(p_low, n_high), system.weigh(p_high, n_low)
    return relative_change(worst, best) > _UNDISTURBED
