"""Step only the weights that still move.

On a real network nearly all weights settle within twenty steps, and the next hundred
move only a few rings. So those step on by themselves while the rest are held. The
result is used only if the held weights would have stayed put anyway.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ..equations import System
from ..steps import ReportStep, Variant, WeightStep
from ..stopping import Limits, is_arriving, relative_change
from .blocks import iterate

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
    reports: ReportStep
    weighting: WeightStep | Variant
    sensitivity: Floats
    #: 1 where a weight moves. Where it is held, this and the weight are 0...
    free: Floats
    #: ...and the evidence that it lets through is in here.
    held_p: Floats
    held_n: Floats

    @classmethod
    def of(cls, system: System, weights: Floats, is_moving: Bools) -> Part:
        """The part of the rows in which some observer's weight moves."""
        rows = np.flatnonzero(is_moving.any(axis=1))
        held_p, held_n = system.reports.select(rows).accepted(weights * ~is_moving)
        return cls(
            rows=rows,
            reports=system.reports.select(rows, rows),
            weighting=system.weighting.select(rows),
            sensitivity=system.sensitivity[rows],
            free=is_moving[rows].astype(float),
            held_p=held_p,
            held_n=held_n,
        )

    def step(self, weights: Floats) -> Floats:
        """One step, for the weights that move."""
        p, n = self.reports.accepted(weights)
        p += self.held_p
        n += self.held_n
        p *= self.free
        weights = self.weighting.weights(p, n)
        weights *= self.free
        return weights

    def keep(self, columns: Any) -> Part:
        """The same, for some of its observers."""
        return replace(
            self,
            free=self.free.compress(columns, axis=1),
            held_p=self.held_p.compress(columns, axis=1),
            held_n=self.held_n.compress(columns, axis=1),
        )


class _RangeRecorder:
    """Steps a part, and notes the lowest and highest weights on the way."""

    def __init__(self, part: Part, weights: Floats) -> None:
        self.sensitivity = part.sensitivity
        self._part = part
        #: The range of each weight. A column is filled in when it stops.
        self.low = weights.copy()
        self.high = weights.copy()
        # The columns that still go, and their range so far.
        self._going = np.arange(weights.shape[1])
        self._low_so_far = weights.copy()
        self._high_so_far = weights.copy()

    def step(self, weights: Floats) -> Floats:
        """One step of the part."""
        weights = self._part.step(weights)
        np.minimum(self._low_so_far, weights, out=self._low_so_far)
        np.maximum(self._high_so_far, weights, out=self._high_so_far)
        return weights

    def keep(self, columns: Any) -> _RangeRecorder:
        """Go on with these columns only."""
        self.low[:, self._going] = self._low_so_far
        self.high[:, self._going] = self._high_so_far
        self._low_so_far = self._low_so_far.compress(columns, axis=1)
        self._high_so_far = self._high_so_far.compress(columns, axis=1)
        self._going = self._going[columns]
        self._part = self._part.keep(columns)
        return self


class _FewMove:
    """Stops a column once few of its weights move, and notes which those are."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.is_moving = np.zeros(shape, dtype=bool)

    def __call__(self, change: Floats, columns: Ints) -> Bools:
        moves = change > QUIET
        has_few = moves.sum(axis=0, dtype=np.int32) <= _FEW * len(change)
        has_few &= ~is_arriving(change)
        self.is_moving[:, columns[has_few]] = moves[:, has_few]
        return has_few


def head_start(
    system: System, limits: Limits, every: int
) -> tuple[Floats, Ints, Bools]:
    """As `iterate`, but the weights are only far along their way, not yet settled."""
    # Step all weights, until few of them move.
    start = system.start()
    few_move = _FewMove(start.shape)
    weights, steps, is_overdue = iterate(system, start, limits, every, few_move)
    is_moving = few_move.is_moving
    if not is_moving.any():
        return weights, steps, is_overdue

    # Step those few to their end.
    part = Part.of(system, weights, is_moving)
    before = weights[part.rows]
    is_free = is_moving[part.rows]
    recorder = _RangeRecorder(part, before * is_free)
    ahead, _, crawls = iterate(recorder, before * is_free, limits, every)

    # Use that only for the observers whose held weights would not have responded.
    low = weights.copy()
    high = weights.copy()
    low[part.rows] = np.where(is_free, recorder.low, before)
    high[part.rows] = np.where(is_free, recorder.high, before)
    is_safe = ~(disturbed(system, low, high) & ~is_moving).any(axis=0)
    weights[part.rows] = np.where(is_free & is_safe, ahead, before)
    return weights, steps, is_overdue | crawls


def disturbed(system: System, low: Floats, high: Floats) -> Bools:
    """Which weights respond as the weights range from `low` to `high`."""
    p_low, n_low = system.reports.accepted(low)
    p_high, n_high = system.reports.accepted(high)
    worst = system.weigh(p_low, n_high)
    best = system.weigh(p_high, n_low)
    return relative_change(worst, best) > _UNDISTURBED
