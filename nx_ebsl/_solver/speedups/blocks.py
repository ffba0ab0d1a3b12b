"""The paper's iteration for a block of observers, of whom each stops by itself.

So an observer's answer does not depend on who else is in the block.
"""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from ..._common.types import Bools, Floats, Ints
from .. import paper
from ..stopping import PATIENCE, Limits, is_arriving, relative_change

#: Given the last change and the columns that it is of: which of those may stop early?
EarlyStop = Callable[[Floats, Ints], Bools]


class Steppable(Protocol):
    """A `System`, or a part of one."""

    @property
    def sensitivity(self) -> Floats: ...
    def step(self, weights: Floats) -> Floats: ...
    def keep(self, columns: Any) -> "Steppable": ...


class _Progress:
    """How far each column of a block has come."""

    def __init__(
        self,
        columns: int,
        sensitivity: Floats,
        limits: Limits,
        every: int,
        early_stop: EarlyStop | None,
    ) -> None:
        self._sensitivity = sensitivity
        self._limits = limits
        self._every = every
        self._early_stop = early_stop
        #: The steps so far.
        self.steps = 0
        #: The columns that are still being stepped, and which of those are done now.
        self.going = np.arange(columns)
        self.is_done = np.zeros(columns, dtype=bool)
        #: For all columns: whether they were stopped before they had settled.
        self.is_overdue = np.zeros(columns, dtype=bool)

    def is_any_done(self, previous: Floats, weights: Floats) -> bool:
        """Count a step, and say whether some column should stop after it."""
        self.steps += 1
        if self.steps % self._every:
            return False
        self._limits.check_cancelled()
        change = relative_change(previous, weights)
        self.is_done = self._limits.settled(change, self._sensitivity)
        if self._early_stop is not None:
            self.is_done |= self._early_stop(change, self.going)
        if self.steps >= min(PATIENCE, self._limits.max_iter):
            self._give_up(change)
        return bool(self.is_done.any())

    def _give_up(self, change: Floats) -> None:
        """Stop all columns, but those in which evidence is still on its way."""
        # Evidence needs a step for each edge of a chain.
        most_steps = min(PATIENCE + len(change), self._limits.max_iter)
        may_go_on = is_arriving(change) & (self.steps < most_steps)
        self.is_overdue[self.going] = ~self.is_done & ~may_go_on
        self.is_done |= ~may_go_on


def iterate(
    system: Steppable,
    weights: Floats,
    limits: Limits,
    every: int = 1,
    early_stop: EarlyStop | None = None,
) -> tuple[Floats, Ints, Bools]:
    """Step each column until it has settled. Look at the change after `every` steps.

    Return the last weights, the steps taken, and which columns ran out of patience.
    """
    columns = weights.shape[1]
    last_weights = np.empty_like(weights)
    steps = np.zeros(columns, dtype=np.intp)
    progress = _Progress(columns, system.sensitivity, limits, every, early_stop)
    while len(progress.going):
        weights = paper.fixed_point(system.step, weights, progress.is_any_done)

        is_done = progress.is_done
        finished = progress.going[is_done]
        last_weights[:, finished] = weights[:, is_done]
        steps[finished] = progress.steps

        progress.going = progress.going[~is_done]
        weights = weights.compress(~is_done, axis=1)
        system = system.keep(~is_done)
    return last_weights, steps, progress.is_overdue
