"""The gain of the robust rule, which raises the relay-limited weights.

The flow decides how much each witness may say, and EBSL how much of it to believe.
"""

from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from ..._common.types import Floats
from ...evidence._witnesses import Witnesses
from ..equations import System

#: The mean weight, over all that the observer hears, that the gain must reach.
_TARGET = 0.75
#: Evidence times the gain must stay a float.
_LARGEST = 1e290
#: What comes by way of a node may raise the gain for its own verdict by this factor...
_SLACK = 1.02
#: ...or by any, if it is under this share of all that is heard.
_SLIGHT = 0.002


class Standing:
    """What one observer's `flow` leaves with the `witnesses` of one kind.

    `own` is the observer's own evidence, and `theta` the most `p` that `g` can take.
    """

    def __init__(
        self,
        witnesses: Witnesses,
        system: System,
        flow: Floats,
        *,
        functional: bool,
        own: float,
        theta: float,
    ) -> None:
        p, n = system.reports.accepted(flow)
        limited = system.weigh(p.copy(), n) if functional else flow.copy()
        p[system.own] = n[system.own] = limited[system.own] = 0
        p, n = system.weighting.evidence(p, n)
        self._p, self._n = p[:, 0], n[:, 0]
        self._limited, self._heard = limited[:, 0], limited[:, 0] * witnesses.reported
        self._witnesses, self._weighting = witnesses, system.weighting
        self._observer, self._own, self._theta = system.observers[0], own, theta
        #: The witnesses who are heard, the greatest weight first.
        (order,) = np.nonzero(self._heard > 0)
        self._order = order = order[np.argsort(-self._limited[order])]
        weights, heard = self._limited[order], self._heard[order]
        #: Infinite for an observer who hears nothing at all.
        self.gain = _least_gain(weights, heard, own, len(order))

    def weights(self, gain: Any, rows: Any = None) -> Floats:
        """`min(K · w, g(K · R))` for all witnesses, or for the `rows` with a K each."""
        rows = np.arange(len(self._p)) if rows is None else rows
        largest = (self._p + self._n).max(initial=1)
        gain = np.clip(gain, 1, max(_LARGEST / largest, 1))
        p, n = np.minimum(gain * self._p[rows], self._theta), gain * self._n[rows]
        believed = self._weighting.unwrapped.weights(p, n)
        weights = np.minimum(gain * self._limited[rows], believed)
        weights[rows == self._observer] = 1
        return weights

    def gains(self, shares: sparse.csr_array) -> Floats:
        """The gain for the verdict on each node, which its puppets cannot drive up.

        Puppets with huge claims have tiny weights, and so call for a large gain. That
        would also raise the weight of those who vouch for their owner.
        """
        gains = np.full(self._witnesses.size, self.gain)
        if not _SLACK < self.gain < np.inf:
            return gains
        weights, heard = self._limited[self._order], self._heard[self._order]
        by_way_of = shares[self._witnesses.nodes[self._order]].T
        # A node needs its own gain if, without it, a lower one reaches the target.
        total = self._own + heard.sum()
        surplus = heard * (np.minimum(self.gain / _SLACK * weights, 1) - _TARGET)
        left = (1 - _TARGET) * self._own + surplus.sum() - by_way_of @ surplus
        is_large = by_way_of @ heard >= _SLIGHT * total
        (nodes,) = np.nonzero((left > 1e-12 * total) & is_large)
        by_way_of = by_way_of[nodes].tocsr()
        # A lower gain fills no more of the weights than the general one does.
        full = int((self.gain * weights >= 1).sum())
        for node, row in zip(nodes, pairwise(by_way_of.indptr), strict=True):
            others, via = heard.copy(), slice(*row)
            others[by_way_of.indices[via]] *= 1 - by_way_of.data[via]
            gains[node] = _SLACK * _least_gain(weights, others, self._own, full + 1)
        return np.minimum(gains, self.gain)


def _least_gain(weights: Floats, heard: Floats, own: float, lines: int) -> float:
    """The least `K ≥ 1` at which the mean of `min(1, K · weight)` reaches the target.

    The `weights` come greatest first, and each counts by how much of it is `heard`. The
    observer's `own` evidence counts too, at weight 1. Only the first `lines` are tried.
    """
    total = own + heard.sum()
    if not total:
        return np.inf
    # Line i takes the first i weights as full, and the rest as growing with K. The mean
    # is the lowest of these lines, so it reaches the target when the last one does.
    share = heard / total
    pull, share = share * weights, share[:lines]
    missing = _TARGET - own / total - (share.cumsum() - share)
    slopes = pull[lines:].sum() + pull[:lines][::-1].cumsum()[::-1]
    return float((missing / np.maximum(slopes, 1 / _LARGEST)).max(initial=1))
