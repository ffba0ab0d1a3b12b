"""Our variants of the paper's method. Each changes one of its steps, from outside.

To add one, write a subclass of `Variant` here. Then let `weighting_of` in
`equations.py` wrap the step in it. docs/architecture.md has a whole example.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from .._common.types import Bools, Floats
from ..algebra._arrays import OpinionArray
from .steps import ReportStep, Variant
from .stopping import TINY


@dataclass(frozen=True)
class Seeds(Variant):
    """Witnesses have some evidence from the start, beside what is reported."""

    #: The positive and the negative amounts; None where all are 0.
    start_p: Floats | None
    start_n: Floats | None
    #: If given, only these witnesses' positive amounts count at once. Another's counts
    #: when some praise reaches them.
    counts_at_once: Bools | None = None

    def _with_start(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        """The evidence that arrives, plus that from the start."""
        if self.start_p is not None:
            start = self.start_p
            if self.counts_at_once is not None:
                start = start * (self.counts_at_once | (p > 0))
            p = p + start
        if self.start_n is not None:
            n = n + self.start_n
        return p, n

    def weights(self, p: Floats, n: Floats) -> Floats:
        return self.inner.weights(*self._with_start(p, n))

    @property
    def is_concave(self) -> bool:
        return self.inner.is_concave

    def tangent(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        return self.inner.tangent(*self._with_start(p, n))

    def evidence(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        return self.inner.evidence(*self._with_start(p, n))


@dataclass(frozen=True)
class KnownCheats(Variant):
    """A known cheat has no weight, whatever the evidence."""

    #: 0 for a known cheat, and 1 for every other witness.
    factors: Floats

    def weights(self, p: Floats, n: Floats) -> Floats:
        weights = self.inner.weights(p, n)
        weights *= self.factors
        return weights

    @property
    def is_concave(self) -> bool:
        return self.inner.is_concave

    def tangent(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        weights, slopes = self.inner.tangent(p, n)
        return weights * self.factors, slopes * self.factors


@dataclass(frozen=True)
class RelayLimit(Variant):
    """No witness passes on more than the limit times the evidence in their favour.

    Say that the limit is 0.5, and a witness reports 40 in all. They need 80 to be heard
    in full. With 8 in their favour, their weight is at most 0.1.
    """

    #: For each witness: all that they report, divided by the limit.
    needed: Floats
    #: Whether evidence in a witness's favour counts less if there is more against them.
    lowered_by_blame: bool = False

    def weights(self, p: Floats, n: Floats) -> Floats:
        weights = self.inner.weights(p, n)
        if self.lowered_by_blame:
            blamed = np.flatnonzero(n > p)
            praise = p.take(blamed)
            p.put(blamed, praise * (praise / n.take(blamed)))
        allowed = np.minimum(p, self.needed, out=p)
        allowed /= self.needed
        return np.minimum(weights, allowed, out=weights)

    @property
    def is_concave(self) -> bool:
        return self.inner.is_concave and not self.lowered_by_blame

    def tangent(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        weights, slopes = self.inner.tangent(p, n)
        allowed = p / self.needed
        slopes = np.where(allowed < weights, 1 / self.needed, slopes)
        return np.maximum(np.minimum(weights, allowed), TINY), slopes


#: The least weight that is not 0.
FLOOR = 1e-200


@dataclass(frozen=True)
class Floor(Variant):
    """No positive weight falls below `FLOOR`. This guards against rounding only.

    Along a long weak chain, a weight would be rounded to 0. But users at its end who
    praise each other turn any weight above 0 into a large one, so it must not be lost.
    """

    def weights(self, p: Floats, n: Floats) -> Floats:
        weights = self.inner.weights(p, n)
        is_faint = weights < FLOOR
        is_faint &= weights > 0
        if is_faint.any():
            weights[is_faint] = FLOOR
        return weights

    @property
    def is_concave(self) -> bool:
        return self.inner.is_concave

    def tangent(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        weights, slopes = self.inner.tangent(p, n)
        return np.maximum(weights, FLOOR), slopes


@dataclass(frozen=True)
class FlowSLReports(ReportStep):
    """Flow-SL, from section 4 of the paper: reports are discounted by ⊗, and not by ⊠.

    A weight is here the odds `b / (1 - b)` of the witness, which stay accurate when
    `b` rounds to 1. Of a report with the total `e`, ⊗ keeps the share
    `odds / (odds + 1 + e / c)`. `p` and `n` must have the same stored entries.
    """

    c: float

    @cached_property
    def _half_odds(self) -> Floats:
        """For each report, the odds at which half of it is kept."""
        return 1 + (self.p.data + self.n.data) / self.c

    def accepted(self, weights: Floats) -> tuple[Floats, Floats]:
        return self._discounted(self.p, weights), self._discounted(self.n, weights)

    def _discounted(self, amounts: sparse.csr_array, weights: Floats) -> Floats:
        """For each subject, the sum of what ⊗ keeps of these amounts."""
        odds = weights[amounts.indices]
        shares = odds / (odds + self._half_odds[:, None])
        # The same amounts, with a column for each report.
        by_report = sparse.csr_array(
            (amounts.data, np.arange(amounts.nnz), amounts.indptr),
            shape=(amounts.shape[0], amounts.nnz),
        )
        return by_report @ shares

    def slopes(self, weights: Floats) -> sparse.csr_array:
        total = weights[self.p.indices, 0] + self._half_odds
        slopes = self.p.copy()
        slopes.data *= self._half_odds / total / total
        return slopes


#: The odds that stand for certainty, which observers have in their own word.
CERTAIN_ODDS = 1e300


def odds(opinions: OpinionArray) -> Floats:
    """`b / (1 - b)`, which takes the place of `g` in Flow-SL."""
    return opinions.p / (opinions.n + opinions.c)


def odds_tangent(opinions: OpinionArray) -> tuple[Floats, Floats]:
    """The odds, and their derivative by `p`."""
    return odds(opinions), 1 / (opinions.n + opinions.c)
