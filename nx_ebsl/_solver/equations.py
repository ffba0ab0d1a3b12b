"""One step of the recursion, for a block of observers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from .._common.types import Bools, Floats, Ints
from ..algebra._arrays import OpinionArray
from ..algebra._rules import Rule

#: No positive weight is let fall below this. Rounded to 0 along a long weak chain, it
#: would never wake the ring at the chain's end, as the true weight does.
FLOOR = 1e-200
#: Added to what may be 0 before dividing by it.
TINY = float(np.finfo(float).tiny)


@dataclass(frozen=True)
class Reports:
    """Direct evidence: a row for each subject, a column for each witness."""

    p: sparse.csr_array
    n: sparse.csr_array

    def accepted(self, weights: Floats) -> tuple[Floats, Floats]:
        """The positive and negative evidence that arrives under `weights`."""
        if weights.shape[1] == 1:
            return self.p @ weights, self._few_n @ weights
        return self.p @ weights, self.n @ weights

    @cached_property
    def _few_n(self) -> sparse.coo_array:
        """Most rows of `n` are empty, and this form does not visit those."""
        return self.n.tocoo(copy=False)

    def slopes(self, weights: Floats) -> sparse.csr_array:
        """The derivative of the accepted `p` in one observer's weights."""
        return self.p

    def select(self, subjects: Ints, witnesses: Ints | None = None) -> Reports:
        p, n = self.p[subjects], self.n[subjects]
        if witnesses is not None:
            p, n = p[:, witnesses], n[:, witnesses]
        return replace(self, p=p, n=n)


@dataclass(frozen=True)
class ClassicReports(Reports):
    """Reports discounted by ⊗. `p` and `n` must have the same stored entries.

    A weight is here the odds `b / (1 - b)` of the witness, which stay accurate when
    `b` rounds to 1. Of a report with total `e`, ⊗ keeps `odds / (odds + 1 + e / c)`.
    """

    c: float

    @cached_property
    def _half_odds(self) -> Floats:
        return 1 + (self.p.data + self.n.data) / self.c

    def accepted(self, weights: Floats) -> tuple[Floats, Floats]:
        return self._discounted(self.p, weights), self._discounted(self.n, weights)

    def _discounted(self, amounts: sparse.csr_array, weights: Floats) -> Floats:
        odds = weights[amounts.indices]
        by_edge = sparse.csr_array(
            (amounts.data, np.arange(amounts.nnz), amounts.indptr),
            shape=(amounts.shape[0], amounts.nnz),
        )
        return by_edge @ (odds / (odds + self._half_odds[:, None]))

    def slopes(self, weights: Floats) -> sparse.csr_array:
        total = weights[self.p.indices, 0] + self._half_odds
        slopes = self.p.copy()
        slopes.data *= self._half_odds / total / total
        return slopes


def _odds(x: OpinionArray) -> Floats:
    return x.p / (x.n + x.c)


def _odds_tangent(x: OpinionArray) -> tuple[Floats, Floats]:
    return _odds(x), 1 / (x.n + x.c)


#: The rule that goes with `ClassicReports`, and the odds that stand for certainty.
ODDS = Rule(_odds, _odds_tangent)
CERTAIN_ODDS = 1e300


@dataclass(frozen=True)
class Weighting:
    """Turns the evidence about each witness into that witness's weight."""

    rule: Rule
    c: float
    #: The weight that observers give themselves.
    full: float = 1.0
    #: Under a relay limit: what each witness reports in all, over the limit.
    standing_needed: Floats | None = None
    #: Whether bad news that outweighs the good lowers that limit in proportion.
    lowered_by_blame: bool = False
    #: The positive evidence that each witness has from the start, as a seed.
    seeded: Floats | None = None
    #: The negative evidence that each has from the start, and 0 for a known cheat.
    blamed: Floats | None = None
    heard: Floats | None = None
    #: If given, any other seed's amount counts only once some praise reaches them.
    is_root: Bools | None = None

    def held(self, p: Floats) -> Floats:
        if self.seeded is None:
            return p
        counts = True if self.is_root is None else self.is_root | (p > 0)
        return p + self.seeded * counts

    def against(self, n: Floats) -> Floats:
        return n if self.blamed is None else n + self.blamed

    def __call__(self, p: Floats, n: Floats) -> Floats:
        """The weights. `p` is overwritten."""
        if self.is_root is not None:
            p = self.held(p)
        elif self.seeded is not None:
            p += self.seeded
        n = self.against(n)
        weights = self.rule.weights(OpinionArray(p, n, self.c))
        if self.heard is not None:
            weights *= self.heard
        if self.standing_needed is None:
            faint = weights < FLOOR
            faint &= weights > 0
            if faint.any():
                weights[faint] = FLOOR
            return weights
        # No floor here: it would let a large enough claim past the limit.
        if self.lowered_by_blame:
            doubted = np.flatnonzero(n > p)
            p.put(doubted, p.take(doubted) * (p.take(doubted) / n.take(doubted)))
        np.minimum(p, self.standing_needed, out=p)
        p /= self.standing_needed
        return np.minimum(weights, p, out=weights)

    @property
    def concave(self) -> bool:
        """Whether `tangent` may be used."""
        return self.rule.tangent is not None and not self.lowered_by_blame

    def tangent(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        assert self.rule.tangent is not None
        p = self.held(p)
        weights, slopes = self.rule.tangent(OpinionArray(p, self.against(n), self.c))
        if self.heard is not None:
            weights, slopes = weights * self.heard, slopes * self.heard
        if self.standing_needed is not None:
            allowed = p / self.standing_needed
            slopes = np.where(allowed < weights, 1 / self.standing_needed, slopes)
            return np.maximum(np.minimum(weights, allowed), TINY), slopes
        return np.maximum(weights, FLOOR), slopes

    def select(self, witnesses: Ints) -> Weighting:
        by_witness = ("standing_needed", "seeded", "blamed", "heard", "is_root")
        given = [x for x in by_witness if getattr(self, x) is not None]
        return replace(self, **{x: getattr(self, x)[witnesses] for x in given})


@dataclass(frozen=True)
class System:
    """What witnesses report about each other, as some observers see it.

    Each observer has a column, and columns never interact.
    """

    reports: Reports
    weighting: Weighting
    #: By how much a row of opinions can move, per relative change in each weight.
    influence: Floats
    #: The row of each observer among the witnesses; -1 for one who is none.
    observers: Ints

    def start(self) -> Floats:
        """Weights under which only the observers' own evidence counts."""
        weights = np.zeros((len(self.influence), len(self.observers)))
        weights[self.own] = self.weighting.full
        return weights

    def step(self, weights: Floats) -> Floats:
        """`R[j] = Σ w[k] · A[k, j]`, and then `w[j] = g(R[j])`."""
        p, n = self.reports.accepted(weights)
        return self.weigh(p, n)

    def weigh(self, p: Floats, n: Floats) -> Floats:
        p[self.own] = n[self.own] = 0  # nobody has an opinion of their own word...
        weights = self.weighting(p, n)
        weights[self.own] = self.weighting.full  # ...but takes it in full
        return weights

    def keep(self, columns: Any) -> System:
        return replace(self, observers=self.observers[columns])

    @cached_property
    def own(self) -> tuple[Ints, Ints]:
        """Where the observers' weights for themselves are."""
        columns = np.flatnonzero(self.observers >= 0)
        return self.observers[columns], columns
