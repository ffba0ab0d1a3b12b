"""Settle one observer whose plain steps crawl or oscillate."""

import numpy as np

from .._common.types import Floats
from .equations import System
from .iteration import Limits, NotConverged, relative_change
from .jump import jump

#: The share of each step that is taken. The next is tried if one oscillates.
_STRIDES = (1, 1 / 2, 1 / 4, 1 / 16)
#: Progress is reviewed after this many steps, and whenever they have doubled.
_FIRST_REVIEW = 64
#: Before this many steps, a swing may be no more than a rough start.
_ROUGH_START = 512


class _Swings:
    """Tells weights that go to and fro from weights that are getting somewhere."""

    def __init__(self, weights: Floats) -> None:
        self.direction, self.turns, self.travel = np.zeros((3, *weights.shape))
        self.steps = 0
        self.size = 0.0

    def record(self, difference: Floats, change: Floats) -> None:
        direction = np.sign(difference)
        self.turns += direction * self.direction < 0
        np.copyto(self.direction, direction, where=direction != 0)
        self.travel += change
        self.steps += 1

    def persist(self) -> bool:
        """Since the last review: no smaller swings, and nothing else under way?"""
        pace = self.travel / self.steps
        swinging = self.turns >= 4
        earlier, self.size = self.size, float(pace.max(where=swinging, initial=0))
        drifting = pace.max(where=~swinging, initial=0) > 1e-6
        self.turns[:] = self.travel[:] = self.steps = 0
        return self.size >= 0.99 * earlier > 0 and not drifting


def settle_alone(
    system: System, column: int, limits: Limits, jumps: bool
) -> tuple[Floats, int]:
    """Start over for one column. Return its weights and the steps taken."""
    system = system.keep([column])
    steps = 0
    for stride in _STRIDES:
        weights, taken, oscillates = _follow(system, stride, limits, jumps)
        steps += taken
        if weights is not None:
            return weights, steps
        if not oscillates:
            break
    raise NotConverged(column, steps, oscillates)


def _follow(
    system: System, stride: float, limits: Limits, jumps: bool
) -> tuple[Floats | None, int, bool]:
    """The fixed point or None, the steps taken, and whether they oscillate."""
    earlier = weights = system.step(system.start())
    swings = _Swings(weights)
    review = _FIRST_REVIEW
    for step in range(2, limits.max_iter + 1):
        limits.check_cancelled()
        goal = system.step(weights)
        change = relative_change(weights, goal)
        if limits.settled(change, system.influence)[0]:
            return goal, step, False
        swings.record(goal - weights, change)
        weights = goal if stride == 1 else weights + stride * (goal - weights)
        # Single steps can hide a ring's motion: its members take turns to move.
        if step == review - review // 4:
            earlier = weights
        if step == review:
            review *= 2
            if swings.persist() and step >= _ROUGH_START:
                return None, step, True
            if jumps:
                change = np.maximum(change, relative_change(earlier, weights))
                weights = jump(system, weights, change)
    return None, limits.max_iter, swings.size > 0 and limits.max_iter >= _ROUGH_START
