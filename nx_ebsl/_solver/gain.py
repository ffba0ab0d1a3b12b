"""The robust rule's second half: raise the relay-limited weights by one gain.

The flow decides how much each witness may say, and EBSL how much of it to believe.
"""

import numpy as np

from .._common.types import Floats

#: The relay limit of the robust rule, unless the user gives another.
RELAY_LIMIT = 0.85
#: The mean weight, over all that the observer hears, that the gain must reach.
_TARGET = 0.75
#: Evidence times the gain must stay a float.
_LARGEST = 1e290


def least_gain(weights: Floats, reported: Floats, own: float) -> float:
    """The least `K ≥ 1` for which `Σ share · min(1, K · weight)` reaches the target.

    A witness's share is their part of all that is heard, `weight · reported`. The
    observer's `own` evidence has its share too, at weight 1.
    """
    heard = weights * reported
    total = own + heard.sum()
    if not total:
        return 1.0
    share = heard / total
    pull, need = share * weights, _TARGET - own / total
    gain = 1.0
    # The sum is concave and piecewise linear, so Newton's steps end exactly.
    while True:
        full = gain * weights >= 1
        slope = float((pull * ~full).sum())
        if not slope:
            return gain
        better = min((float(need) - float((share * full).sum())) / slope, _LARGEST)
        if better <= gain:
            return gain
        gain = better


def bounded(gains: Floats, evidence: Floats) -> Floats:
    """The gains, lowered where the evidence would overflow."""
    return np.clip(gains, 1, np.maximum(_LARGEST / evidence.max(axis=0, initial=1), 1))
