"""Jump to a slow ring's limit, where bounds show that it has only one.

With its negative evidence frozen, a ring's step is rising and concave in the weights.
It then has one positive fixed point, and Newton's method reaches it from above.
Freezing too little negative evidence gives an upper bound, too much a lower bound,
and each bound sharpens the other. If they meet, plain steps end there too.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._common.types import Floats
from ..equations import System
from ..stopping import relative_change
from .hold import QUIET, Part, disturbed

#: Beyond this, factorising a part can cost more than stepping it.
_MAX_EDGES = 10_000
#: Until then, a part may have so many edges for each step that was taken. So a large
#: part is factorised only once the steps have cost about as much.
_EDGES_PER_STEP = 4
#: How often a part may take in the held weights that respond to it.
_MAX_WIDENINGS = 8
_MAX_NEWTON_STEPS = 400
#: The bounds have met when their logarithms are this close.
_MET = 1e-11
#: Each round must bring the gap between the bounds below this share of the last one.
_NARROWING = 0.9


class _Limit(NamedTuple):
    """Where a part's weights end, and a range that they stay in on the way."""

    weights: Floats
    low: Floats
    high: Floats


def jump(system: System, weights: Floats, change: Floats, steps: int) -> Floats:
    """One observer's weights with the moving ones at their limit, if that is safe."""
    if not system.weighting.is_concave:
        return weights
    is_moving = change > min(QUIET, 1e-3 * change.max())
    for _ in range(_MAX_WIDENINGS):
        part = Part.of(system, weights, is_moving)
        if part.reports.p.nnz > min(_EDGES_PER_STEP * steps, _MAX_EDGES):
            break
        limit = _limit_of(part, system.own_weight)
        if limit is None:
            break
        low = np.minimum(_with_part(weights, part, limit.low), weights)
        high = np.maximum(_with_part(weights, part, limit.high), weights)
        is_affected = disturbed(system, low, high) & ~is_moving
        if not is_affected.any():
            return _with_part(weights, part, limit.weights)
        is_moving |= is_affected
    return weights


def _with_part(weights: Floats, part: Part, values: Floats) -> Floats:
    """A copy of the weights, with other values in the rows of the part."""
    changed = weights.copy()
    changed[part.rows] = values
    return changed


def _limit_of(part: Part, full_weight: float) -> _Limit | None:
    """Where the bounds meet, with the first pair of them; None if they stay apart."""
    low = np.zeros_like(part.held_p)
    most_praise, _ = part.reports.accepted(low + full_weight)
    high, _ = part.weighting.tangent(part.held_p + most_praise, part.held_n)
    first_bounds = None
    gap = np.inf
    while True:
        try:
            high = _newton(part, start=high, critics=low)
            low = _newton(part, start=high, critics=high)
        except RuntimeError:  # a singular matrix, or no end to Newton's steps
            return None
        if first_bounds is None:
            first_bounds = low, high
        earlier_gap = gap
        gap = float(np.abs(np.log(high / low)).max())
        if gap < _MET:
            return _Limit(high, *first_bounds)
        if not gap < _NARROWING * earlier_gap:  # also if it is NaN
            return None


def _newton(part: Part, start: Floats, critics: Floats) -> Floats:
    """The fixed point below `start` when negative evidence is weighed by `critics`."""
    from scipy.sparse.linalg import splu  # slow to import, and seldom needed

    reports = part.reports
    _, blame = reports.accepted(critics)
    n = part.held_n + blame
    identity = sparse.dia_array((np.ones(len(start)), 0), shape=reports.p.shape)
    weights = start
    for _ in range(_MAX_NEWTON_STEPS):
        praise, _ = reports.accepted(weights)
        goal, slope = part.weighting.tangent(part.held_p + praise, n)
        if relative_change(weights, goal).max() < 1e-15:
            return weights
        # In relative terms, because weights differ by hundreds of orders of magnitude.
        jacobian = reports.slopes(weights).multiply(weights.T).multiply(slope / weights)
        matrix = sparse.csc_array(identity - jacobian)
        # SuperLU takes only 32-bit indices, which older SciPy leaves to us.
        matrix.indices = matrix.indices.astype(np.intc)
        matrix.indptr = matrix.indptr.astype(np.intc)
        step = splu(matrix).solve(goal / weights - 1)
        # Weights must stay positive.
        weights = weights * np.maximum(1 + step, 1e-3)
        if np.abs(step).max() < 1e-13:
            return weights
    raise RuntimeError("Newton's method did not converge")
