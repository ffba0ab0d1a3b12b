"""When an observer's weights have settled, and when the work has to stop."""

from dataclasses import dataclass

import numpy as np

from .._types import Bools, Floats
from .equations import System

#: A relative change this small is rounding noise.
_NOISE = 1e-14
#: A weight that changes by less than this in a step may be held for a while...
QUIET = 1e-7
#: ...provided that, meanwhile, it would not have moved by more than this.
UNDISTURBED = 1e-5


class NotConverged(Exception):
    """Raised with an observer's position, the steps taken, and if they oscillated."""


class Cancelled(Exception):
    """Ends a worker thread whose result nobody is waiting for."""


@dataclass
class Limits:
    tol: float
    max_iter: int
    cancelled: bool = False

    def check_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled

    def settled(self, change: Floats, influence: Floats) -> Bools:
        """For each column: does this change move its opinions by less than `tol`?"""
        moved = np.einsum("i,ij->j", influence, change)
        settled = moved <= self.tol
        # On a large network, rounding alone can add up to more than `tol`.
        for column in np.flatnonzero(~settled & (moved <= _NOISE * influence.sum())):
            settled[column] = change[:, column].max() <= _NOISE
        return settled


def relative_change(old: Floats, new: Floats) -> Floats:
    """From 0 to 1. Relative, so that a tiny weight that still grows is seen."""
    change = new - old
    np.abs(change, out=change)
    scale = np.maximum(old, new)
    scale += 1e-300
    change /= scale
    return change


def disturbed(system: System, low: Floats, high: Floats) -> Bools:
    """Which weights respond as the weights range from `low` to `high`."""
    p_low, n_low = system.accepted(low)
    p_high, n_high = system.accepted(high)
    worst, best = system.weigh(p_low, n_high), system.weigh(p_high, n_low)
    return relative_change(worst, best) > UNDISTURBED
