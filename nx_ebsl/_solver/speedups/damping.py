"""Settle one observer whose plain steps crawl or oscillate."""

from typing import NamedTuple

import numpy as np

from ..._common.types import Floats
from ..equations import System
from ..stopping import Limits, NotConverged, relative_change
from .jump import jump

#: The share of each step that is taken. The next is tried if one oscillates.
_STRIDES = (1, 1 / 2, 1 / 4, 1 / 16)
#: Progress is reviewed after this many steps, and whenever they have doubled.
_FIRST_REVIEW = 64
#: Before this many steps, a swing may be no more than a rough start.
_ROUGH_START = 512
#: A weight swings if it turns round this often between two reviews.
_TURNS = 4
#: Any other weight is under way if it changes by more than this in a step.
_UNDER_WAY = 1e-6


class _Swings:
    """Tells weights that go to and fro from weights that are getting somewhere."""

    def __init__(self, weights: Floats) -> None:
        self._direction = np.zeros(weights.shape)
        # Since the last review: the steps, and each weight's turns and total change.
        self._steps = 0
        self._turns = np.zeros(weights.shape)
        self._travel = np.zeros(weights.shape)
        #: The largest change per step of a swinging weight, at the last review.
        self.size = 0.0

    def record(self, difference: Floats, change: Floats) -> None:
        """Take note of one step."""
        direction = np.sign(difference)
        self._turns += direction * self._direction < 0
        np.copyto(self._direction, direction, where=direction != 0)
        self._travel += change
        self._steps += 1

    def persist(self) -> bool:
        """Review them. Are the swings no smaller, and is nothing else under way?"""
        pace = self._travel / self._steps
        is_swinging = self._turns >= _TURNS
        earlier_size = self.size
        self.size = float(pace.max(where=is_swinging, initial=0))
        is_under_way = pace.max(where=~is_swinging, initial=0) > _UNDER_WAY
        self._steps = 0
        self._turns[:] = 0
        self._travel[:] = 0
        are_no_smaller = earlier_size > 0 and self.size >= 0.99 * earlier_size
        return are_no_smaller and not is_under_way


class _Attempt(NamedTuple):
    """How the steps of one stride ended."""

    #: The fixed point, or None if it was not reached.
    weights: Floats | None
    steps: int
    oscillates: bool


def settle_alone(
    system: System, column: int, limits: Limits, may_jump: bool
) -> tuple[Floats, int]:
    """Start over for one column. Return its weights and the steps taken."""
    system = system.keep([column])
    steps = 0
    for stride in _STRIDES:
        attempt = _follow(system, stride, limits, may_jump)
        steps += attempt.steps
        if attempt.weights is not None:
            return attempt.weights, steps
        if not attempt.oscillates:  # shorter steps would only be slower
            break
    raise NotConverged(column, steps, attempt.oscillates)


def _follow(system: System, stride: float, limits: Limits, may_jump: bool) -> _Attempt:
    """Iterate from the direct evidence, and take this share of each step."""
    weights = system.step(system.start())
    earlier = weights
    swings = _Swings(weights)
    next_review = _FIRST_REVIEW
    for step in range(2, limits.max_iter + 1):
        limits.check_cancelled()
        goal = system.step(weights)
        change = relative_change(weights, goal)
        if limits.settled(change, system.sensitivity)[0]:
            return _Attempt(goal, step, oscillates=False)
        swings.record(goal - weights, change)
        weights = goal if stride == 1 else weights + stride * (goal - weights)

        # Single steps can hide a ring's motion, since its members take turns to move.
        # So a review also looks back over the last quarter of the steps.
        if step == next_review - next_review // 4:
            earlier = weights
        if step == next_review:
            next_review *= 2
            if swings.persist() and step >= _ROUGH_START:
                return _Attempt(None, step, oscillates=True)
            if may_jump:
                change = np.maximum(change, relative_change(earlier, weights))
                weights = jump(system, weights, change, step)
    oscillates = swings.size > 0 and limits.max_iter >= _ROUGH_START
    return _Attempt(None, limits.max_iter, oscillates)
