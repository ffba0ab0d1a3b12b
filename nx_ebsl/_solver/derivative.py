"""How a figure responds to each weight at a fixed point: one backward iteration.

Say that a figure depends on the weights `w` with the derivative `direct`, and that
`w = f(w)`. If one weight is pushed, the others follow. The whole response is then

    total = direct + total · f'(w)

That is the paper's step, transposed. Its iteration starts at the figure and runs back
to the observer, and so gives the derivative by all weights for the price of one solve.
"""

from functools import cached_property
from typing import Any

import numpy as np

from .._common.types import Floats, Ints
from .equations import System

#: Slopes are measured by lowering the evidence by this share. That works for any `g`
#: and any variant, and never passes the theta of the linear rule.
_NUDGE = 1e-6
#: The derivative only puts things in order, so it may be rough: the iteration ends once
#: a step adds less than this share. Where it does not settle, it ends after some steps.
_ROUGHLY = 1e-3
_MOST_STEPS = 60
#: A slope or a derivative is held below this, so that none overflows.
_STEEPEST = 1e100


class Linearized:
    """One step of one observer's `system`, near the weights `flow` of the referrers.

    Its own arrays have an entry for each witness to whom the step leads.
    """

    def __init__(self, system: System, flow: Floats) -> None:
        self._system = system
        p, n = system.reports.accepted(flow)
        p[system.own] = 0
        n[system.own] = 0
        self._p = p
        self._n = n
        self.weights = self._weigh(p, n)

    def _weigh(self, p: Floats, n: Floats) -> Floats:
        """The weights for this evidence, which is left as it is."""
        return self._system.weigh(p.copy(), n.copy())[:, 0]

    @cached_property
    def _slopes(self) -> tuple[Floats, Floats]:
        """The derivative of each weight by its own `p`, and by its own `n`."""
        with_less_p = self._weigh(self._p * (1 - _NUDGE), self._n)
        with_less_n = self._weigh(self._p, self._n * (1 - _NUDGE))
        by_p = _ratio(self.weights - with_less_p, _NUDGE * self._p[:, 0])
        by_n = _ratio(self.weights - with_less_n, _NUDGE * self._n[:, 0])
        return by_p, by_n

    def back(self, by_weights: Floats) -> Floats:
        """From a derivative by the weights after the step, to one by those before."""
        by_p, by_n = self._slopes
        reports: Any = self._system.reports
        through_praise = reports.p.T @ (by_weights * by_p)
        through_blame = reports.n.matrix.T @ (by_weights * by_n)
        return np.clip(through_praise + through_blame, -_STEEPEST, _STEEPEST)

    def total(self, direct: Floats) -> Floats:
        """The derivative by each weight, if all others follow it to a fixed point."""
        total = direct.copy()
        further = direct
        for _ in range(_MOST_STEPS):
            further = self.back(further)
            total += further
            if abs(further) @ self.weights <= _ROUGHLY * (abs(total) @ self.weights):
                break
        return total

    def change_without(self, rows: Ints, p: Floats, n: Floats) -> Floats:
        """How the weight in each of the `rows` changes, if `p` and `n` do not arrive.

        This is no derivative. So it also sees what the loss of a sole voucher does.
        """
        left_p = np.maximum(self._p[rows] - p[:, None], 0)
        left_n = np.maximum(self._n[rows] - n[:, None], 0)
        weights = self._system.weighting.select(rows).weights(left_p, left_n)[:, 0]
        change = weights - self.weights[rows]
        change[rows == self._system.observers[0]] = 0  # their own weight is always 1
        return change

    def unlimited(self) -> Floats:
        """The weights that `g` alone gives, which a relay limit may have lowered."""
        weighting = self._system.weighting
        p, n = weighting.evidence(self._p, self._n)
        return np.maximum(weighting.unwrapped.weights(p, n)[:, 0], self.weights)


def _ratio(rise: Floats, run: Floats) -> Floats:
    """`rise / run`, and 0 where the run is too short to measure a slope."""
    slopes = np.zeros(len(rise))
    return np.divide(rise, run, out=slopes, where=run > 1 / _STEEPEST)
