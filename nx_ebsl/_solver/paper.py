"""The method of the paper, and nothing else.

Škorić, de Hoogh and Zannone, "Flow-based reputation with uncertainty: Evidence-Based
Subjective Logic". Section 6.1 has two recursions for an observer i. One gives the
reputation R of each user j, and the other the functional trust F in each proposition P:

    R[i,j] = A[i,j] ⊕ ⨁ R[i,k] ⊠ A[k,j]      over all k ≠ i, for j ≠ i
    F[i,P] = T[i,P] ⊕ ⨁ R[i,k] ⊠ T[k,P]      over all k ≠ i

A is the direct referral trust, and T the direct functional trust. We hold an opinion as
its evidence (p, n). Then ⊕ adds evidence, and x ⊠ y is the evidence of y times the
number g(x), as in section 5.4. Call g(R[i,k]) the weight w[k] of the witness k, and
give the observer the weight 1. Each recursion is now a matrix times a vector:

    R[i,j] = Σ w[k] · A[k,j]
    F[i,P] = Σ w[k] · T[k,P]                  over all k

Observers do not affect each other, so every array has a column for each observer.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._common.types import Floats, Ints
from ..algebra._arrays import OpinionArray


@dataclass(frozen=True)
class Reports:
    """Direct evidence: the paper's A or T, transposed.

    There is a row for each subject j, and a column for each witness k. Users who report
    nothing need no column.
    """

    #: Sparse matrices of the positive and the negative evidence.
    p: Any
    n: Any

    def accepted(self, weights: Floats) -> tuple[Floats, Floats]:
        """Evidence from weights: the sum of w[k] · A[k,j], for each subject j."""
        return self.p @ weights, self.n @ weights


@dataclass(frozen=True)
class Weighting:
    """The function g of the discounting rule ⊠."""

    g: Callable[[OpinionArray], Floats]
    #: The amount of evidence at which uncertainty is one half.
    c: float

    def weights(self, p: Floats, n: Floats) -> Floats:
        """Weights from evidence: w[k] = g(R[i,k]), for each witness k."""
        return self.g(OpinionArray(p, n, self.c))


@dataclass(frozen=True)
class Recursion:
    """The recursion for R: the function f of section 6.2, written for weights."""

    #: What is reported about the witnesses.
    reports: Reports
    weighting: Weighting
    #: The row of each observer among the witnesses; -1 for one who reports nothing.
    observers: Ints
    own_weight: float = 1.0

    @cached_property
    def own(self) -> tuple[Ints, Ints]:
        """The paper's diagonal: the entries in which observers meet themselves."""
        return diagonal(self.observers)

    def start(self) -> Floats:
        """Weights under which only the observers' own evidence counts."""
        witnesses = self.reports.p.shape[1]
        weights = np.zeros((witnesses, len(self.observers)))
        weights[self.own] = self.own_weight
        return weights

    def step(self, weights: Floats) -> Floats:
        """Apply f once: evidence from the weights, then new weights from that."""
        p, n = self.reports.accepted(weights)
        return self.weigh(p, n)

    def weigh(self, p: Floats, n: Floats) -> Floats:
        """The weights that follow from this evidence, which is overwritten."""
        # Nobody has an opinion of their own word. This is the paper's "offdiag".
        p[self.own] = 0
        n[self.own] = 0
        weights = self.weighting.weights(p, n)
        # But everybody takes their own evidence in full.
        weights[self.own] = self.own_weight
        return weights


def fixed_point(
    step: Callable[[Floats], Floats],
    weights: Floats,
    is_done: Callable[[Floats, Floats], bool],
) -> Floats:
    """Section 6.2: repeat the step until the weights no longer change."""
    while True:
        previous = weights
        weights = step(previous)
        if is_done(previous, weights):
            return weights


def reputation(
    referrals: Reports, weights: Floats, observers: Ints
) -> tuple[Floats, Floats]:
    """The evidence of R, from the weights at the fixed point.

    `observers` has the row of each observer among the users that R is about.
    """
    p, n = referrals.accepted(weights)
    own = diagonal(observers)
    p[own] = 0
    n[own] = 0
    return p, n


def functional_trust(
    ratings: Reports, raters: Recursion, weights: Floats
) -> tuple[Floats, Floats]:
    """The evidence of F, from the weights at the fixed point.

    F does not feed back into R, so it needs no iteration. One more step gives the
    weight g(R[i,k]) of each user k who rates a proposition.
    """
    weights_of_raters = raters.step(weights)
    return ratings.accepted(weights_of_raters)


def diagonal(observers: Ints) -> tuple[Ints, Ints]:
    """The row and the column of each observer who has a row."""
    columns = np.flatnonzero(observers >= 0)
    return observers[columns], columns
