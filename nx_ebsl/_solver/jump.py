"""A shortcut: jump to a slow ring's limit, where bounds show that it has only one.

With its negative evidence frozen, a ring's step is rising and concave in the weights.
It then has one positive fixed point, and Newton's method reaches it from above.
Freezing too little negative evidence gives an upper bound, too much a lower bound,
and each bound sharpens the other. If they meet, plain steps end there too.
"""

import numpy as np
from scipy import sparse

from .._common.types import Floats
from .equations import System
from .hold import QUIET, Part, disturbed
from .iteration import relative_change

#: Beyond this, factorising a part can cost more than stepping it.
_MAX_EDGES = 10_000
_MAX_WIDENINGS = 8
_MAX_NEWTON_STEPS = 400


def jump(system: System, weights: Floats, change: Floats) -> Floats:
    """One observer's weights with the moving ones at their limit, if that is safe."""
    if not system.weighting.concave:
        return weights
    moving = change > min(QUIET, 1e-3 * change.max())
    for _ in range(_MAX_WIDENINGS):
        part = Part.of(system, weights, moving)
        found = _limit(part) if part.reports.p.nnz <= _MAX_EDGES else None
        if found is None:
            break
        limit, low, high = (weights.copy() for _ in found)
        limit[part.rows], low[part.rows], high[part.rows] = found
        low, high = np.minimum(low, weights), np.maximum(high, weights)
        affected = disturbed(system, low, high) & ~moving
        if not affected.any():
            return limit
        moving |= affected
    return weights


def _limit(part: Part) -> tuple[Floats, Floats, Floats] | None:
    """Where the bounds meet, and the first pair of them; None if they stay apart."""
    low = np.zeros_like(part.p)
    most, _ = part.reports.accepted(low + part.weighting.full)
    high, _ = part.weighting.tangent(part.p + most, part.n)
    first, gap = None, np.inf
    try:
        while True:
            high = _solve(part, start=high, critics=low)
            low = _solve(part, start=high, critics=high)
            first = first or (low, high)
            earlier, gap = gap, float(np.abs(np.log(high / low)).max())
            if gap < 1e-11:
                return high, *first
            if not gap < 0.9 * earlier:
                return None
    except RuntimeError:  # a singular matrix, or no end to Newton's steps
        return None


def _solve(part: Part, start: Floats, critics: Floats) -> Floats:
    """The fixed point below `start` when negative evidence is weighed by `critics`."""
    from scipy.sparse.linalg import splu  # slow to import, and seldom needed

    reports, weighting = part.reports, part.weighting
    n = part.n + reports.accepted(critics)[1]
    identity = sparse.dia_array((np.ones(len(start)), 0), shape=reports.p.shape)
    weights = start
    for _ in range(_MAX_NEWTON_STEPS):
        goal, slope = weighting.tangent(part.p + reports.accepted(weights)[0], n)
        if relative_change(weights, goal).max() < 1e-15:
            return weights
        # In relative terms, because weights differ by hundreds of orders of magnitude.
        jacobian = reports.slopes(weights).multiply(weights.T).multiply(slope / weights)
        system = sparse.csc_array(identity - jacobian)
        # SuperLU takes only 32-bit indices, which older SciPy leaves to us.
        system.indices = system.indices.astype(np.intc)
        system.indptr = system.indptr.astype(np.intc)
        step = splu(system).solve(goal / weights - 1)
        weights = weights * np.maximum(1 + step, 1e-3)
        if np.abs(step).max() < 1e-13:
            return weights
    raise RuntimeError("Newton's method did not converge")
