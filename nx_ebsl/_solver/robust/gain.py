"""The gain of the robust rule, which raises the relay-limited weights.

A worked case
    Each arrow is praise, and the observer is "me".

        me --2--> ann --3--> sam
                      --7--> cat

    Ann reports 10 in all, and has 2 in her favour. So the relay limit gives her the
    weight 0.85 · 2 / 10 = 0.17, and only 0.51 of her praise for Sam arrives. That is
    too timid, so we multiply all weights by one number, the *gain*. To choose it, we
    take the mean weight of all that I hear: 2 from myself at the weight 1, and 1.7 from
    Ann. Our target for that mean is 0.75. The gain 2.68 reaches it, since Ann's weight
    is then 0.456, and (2 · 1 + 1.7 · 0.456) / 3.7 = 0.75. Sam gets 3 · 0.456 = 1.37.

    The attack: Sam opens an account, and gives this puppet the praise 1000.

        me --2--> ann --3--> sam --1000--> puppet
                      --7--> cat

    Sam is now a witness with a tiny weight, which pulls the mean down. The gain rises
    to 3.80, and Ann's weight to 0.647. So Sam would get 1.94, by his own doing.

    The answer: the verdict on Sam has its own gain, which leaves out all that comes by
    way of Sam. That is 2.68 again. We allow 2% more, so that most verdicts need no gain
    of their own. Sam gets 1.40.

The method
    Let w be a witness's weight under the relay limit, and R the evidence about them.
    The gain is the least K ≥ 1 at which the mean of min(1, K · w) reaches the target.
    The new weight is min(K · w, g(K · R)). So the flow decides how much each witness
    may say, and EBSL how much of it to believe.
"""

import numpy as np

from ..._common.types import Floats, Ints
from .kind import TrustKind
from .matrices import Matrix

#: The mean weight, over all that the observer hears, that the gain must reach.
_TARGET = 0.75
#: Evidence times the gain must stay a float.
_LARGEST = 1e290
#: What comes by way of a node may raise the gain for its own verdict by this factor...
_SLACK = 1.02
#: ...or by any, if it is under this share of all that is heard.
_SLIGHT = 0.002
#: A share of all that is heard which is only an error of rounding.
_ROUNDING = 1e-12


class Standing:
    """What one observer's `flow` leaves with the witnesses of one `kind`.

    `own_amount` is all the evidence that the observer has at first hand. `theta` is the
    most positive evidence that `g` can take.
    """

    def __init__(
        self,
        kind: TrustKind,
        observer: int,
        flow: Floats,
        *,
        own_amount: float,
        theta: float,
    ) -> None:
        system = kind.system.keep([observer])
        self._witnesses = kind.witnesses
        self._observers_row = system.observers[0]
        self._own_amount = own_amount
        self._theta = theta
        #: The function g alone, without the relay limit.
        self._g = system.weighting.unwrapped

        p, n = system.reports.accepted(flow)
        limited = flow.copy()
        if kind.is_functional:
            # The flow has only the referrers' weights. The raters' are one step on.
            limited = system.weigh(p.copy(), n)
        # The observer is no witness here. Their own evidence is counted apart.
        p[system.own] = 0
        n[system.own] = 0
        limited[system.own] = 0
        p, n = system.weighting.evidence(p, n)

        #: For each witness: the evidence about them, and their relay-limited weight.
        self._p = p[:, 0]
        self._n = n[:, 0]
        self._limited = limited[:, 0]

        amounts = self._limited * kind.witnesses.reported
        heard = np.flatnonzero(amounts > 0)
        #: The witnesses who are heard, the greatest weight first...
        self._heard = heard[np.argsort(-self._limited[heard])]
        #: ...and how much is heard of each.
        self._amounts = amounts[self._heard]

        #: The general gain. It is infinite for an observer who hears nothing at all.
        self.gain = _least_gain(
            self._limited[self._heard], self._amounts, own_amount, lines=len(heard)
        )

    def weights(self, gain: float) -> Floats:
        """The weight of each witness under this gain."""
        return self.weights_of(np.arange(len(self._limited)), gain)

    def weights_of(self, rows: Ints, gains: Floats | float) -> Floats:
        """`min(K · w, g(K · R))` for the witnesses in these rows, each with its K."""
        most_evidence = (self._p + self._n).max(initial=1)
        largest_gain = max(_LARGEST / most_evidence, 1)
        gains = np.clip(gains, 1, largest_gain)

        p = np.minimum(gains * self._p[rows], self._theta)
        n = gains * self._n[rows]
        believed = self._g.weights(p, n)
        weights = np.minimum(gains * self._limited[rows], believed)
        weights[rows == self._observers_row] = 1
        return weights

    def gains_by_subject(self, shares: Matrix) -> Floats:
        """The gain for the verdict on each node, which its puppets cannot drive up.

        `shares` says how much of each node's standing came by way of each sponsor.
        """
        gains = np.full(self._witnesses.size, self.gain)
        can_be_lower = _SLACK < self.gain < np.inf
        if not can_be_lower:
            return gains

        weights = self._limited[self._heard]
        # A row for each sponsor, and a column for each witness who is heard.
        by_way_of = shares[self._witnesses.nodes[self._heard]].T
        nodes = self._nodes_that_raise_the_gain(by_way_of, weights)
        if len(nodes) == 0:
            return gains

        by_way_of = by_way_of[nodes].tocsr()
        # A lower gain fills no more of the weights than the general one does.
        full_count = int(np.count_nonzero(self.gain * weights >= 1))
        for row, node in enumerate(nodes):
            entries = slice(by_way_of.indptr[row], by_way_of.indptr[row + 1])
            followers = by_way_of.indices[entries]
            amounts = self._amounts.copy()
            amounts[followers] *= 1 - by_way_of.data[entries]
            gain = _least_gain(weights, amounts, self._own_amount, lines=full_count + 1)
            gains[node] = _SLACK * gain
        return np.minimum(gains, self.gain)

    def _nodes_that_raise_the_gain(self, by_way_of: Matrix, weights: Floats) -> Ints:
        """The nodes without which a gain that is lower by the slack reaches the target.

        This tests all nodes at once, so that few need a search of their own.
        """
        lower_gain = self.gain / _SLACK
        # The mean reaches the target if the surpluses add up to 0 or more.
        surplus = self._amounts * (np.minimum(lower_gain * weights, 1) - _TARGET)
        own_surplus = (1 - _TARGET) * self._own_amount
        surplus_without = own_surplus + surplus.sum() - by_way_of @ surplus

        total = self._own_amount + self._amounts.sum()
        reaches_target = surplus_without > _ROUNDING * total
        is_large = by_way_of @ self._amounts >= _SLIGHT * total
        return np.flatnonzero(reaches_target & is_large)


def _least_gain(
    weights: Floats, amounts: Floats, own_amount: float, *, lines: int
) -> float:
    """The least `K ≥ 1` at which the mean of `min(1, K · weight)` reaches the target.

    The `weights` come greatest first, and each counts by the amount that is heard of
    its witness. The observer's `own_amount` counts too, at the weight 1.

    As a function of K, the mean is made of straight lines. Line i takes the first i
    weights as full, and the rest as growing with K. The mean is the lowest of these
    lines, so it reaches the target when the last of them does. Only the first `lines`
    are tried.
    """
    total = own_amount + amounts.sum()
    if total == 0:
        return np.inf
    shares = amounts / total

    # What each line lacks of the target at K = 0.
    first_shares = shares[:lines]
    share_of_full = first_shares.cumsum() - first_shares
    missing = _TARGET - own_amount / total - share_of_full

    # The slope of line i is the growth of all witnesses from i on.
    growth = shares * weights
    growth_from_each = growth[:lines][::-1].cumsum()[::-1]
    slopes = growth[lines:].sum() + growth_from_each

    gains = missing / np.maximum(slopes, 1 / _LARGEST)
    return float(gains.max(initial=1))
