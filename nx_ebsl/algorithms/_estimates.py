"""Guess which removals move a verdict most, for the price of a few solves.

The guesses only choose what to try. No figure of a result comes from here.

An edge can move a verdict in three ways, and its estimate is their sum:

- It is a report on the subject.
- It bears on the weight of a witness, on which the verdict depends.
- Under a relay limit, it uses up some of what its rater may pass on.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._common.types import Floats, Ints
from .._solver.derivative import Linearized
from ..evidence._edges import Edges
from ..evidence._witnesses import places_among
from ..model._solution import Solution

#: A witness with less flow is taken not to be heard. We divide by the flow.
_LEAST_FLOW = 1e-100
#: Even the most trusted witness is taken to respond to their flow by this share.
_LEAST_RESPONSE = 0.1


def greatest(sizes: Floats, count: int) -> Ints:
    """The places of the `count` greatest sizes, the greatest first. Ties keep order."""
    places = np.arange(len(sizes))
    if count < len(sizes):
        least = np.partition(sizes, -count)[-count]
        places = np.flatnonzero(sizes >= least)
    return places[np.argsort(-sizes[places], kind="stable")[:count]]


class _Level(NamedTuple):
    """Those who give one kind of rating, and how the verdict depends on them."""

    #: The step that leads from the weights of the referrers to theirs.
    step: Linearized
    #: For each node, its place among them, or -1.
    row: Ints
    #: The derivative of the expectation by each one's weight.
    derivative: Floats


class Estimates:
    """Roughly how the expectation of one verdict changes with each removal.

    Lists with an item for each kind of edge have the referrals first.
    """

    def __init__(self, solution: Solution, subject: int) -> None:
        self._solution = solution
        self._network = solution.equations.reporting(solution.observer)
        self._settings = solution.equations.settings
        self._verdict = solution.opinion_of(subject)
        #: The positions of the reports on the subject, among all of their kind.
        self._on_subject = np.flatnonzero(solution.reports.target == subject)
        #: What the observer accepts of them.
        self.accepted = solution.accepted[self._on_subject]

    def of_edges(self) -> Floats:
        """The change for each edge, in the order of `Network.both_kinds`."""
        losses = self._losses()
        return np.concatenate(losses) + np.concatenate(self._reliefs(losses))

    def of_nodes(self) -> Floats:
        """The change for each node, if it goes with all of its edges."""
        edges, _ = self._network.both_kinds()
        size = self._network.size
        losses = self._losses()
        as_rater = np.bincount(edges.source, np.concatenate(losses), size)
        as_rated = np.bincount(
            edges.target, np.concatenate(self._reliefs(losses)), size
        )
        return (as_rater + as_rated).astype(float)

    # The three ways in which an edge moves the verdict

    def without_reports(self) -> Floats:
        """For each report on the subject: the change if all else stayed as it is."""
        verdict = self._verdict
        p = np.maximum(verdict.p - self.accepted.p, 0)
        n = np.maximum(verdict.n - self.accepted.n, 0)
        return (p + verdict.c / 2) / (p + n + verdict.c) - verdict.expectation()

    def _losses(self) -> list[Floats]:
        """For each edge of each kind: the change if its evidence does not arrive."""
        referrals = self._network.referral
        arriving = referrals.scaled(self._solution.flow[referrals.source])
        of_referrals = np.zeros(len(referrals))
        for level in self._levels:
            rows = level.row[referrals.target]
            edges = np.flatnonzero(rows >= 0)
            rows = rows[edges]
            moved = level.step.change_without(
                rows, arriving.p[edges], arriving.n[edges]
            )
            of_referrals[edges] += level.derivative[rows] * moved

        of_ratings = np.zeros(len(self._network.functional))
        of_reports = of_ratings if self._solution.functional else of_referrals
        of_reports[self._on_subject] += self.without_reports()
        return [of_referrals, of_ratings]

    def _reliefs(self, losses: list[Floats]) -> list[Floats]:
        """For each edge of each kind: the change as its rater's other reports gain."""
        reliefs = [np.zeros(len(of_kind)) for of_kind in losses]
        if self._settings.relay_limit_in_use is not None:
            for kind, level in enumerate(self._levels):
                edges = self._network.edges(functional=bool(kind))
                reliefs[kind] = _relief(level, edges, losses[kind])
        return reliefs

    # The derivative by each weight

    @cached_property
    def _levels(self) -> list[_Level]:
        """The referrers; and for functional trust, then those who rate things."""
        solution = self._solution
        problem = solution.problem
        size = self._network.size
        flow = solution.fixed_point.weights
        observers = [solution.observer]
        recursion = Linearized(problem.recursion.keep(observers), flow)
        referrer_row = places_among(size, problem.referrers)
        if problem.to_raters is None:
            direct = self._direct_derivative(recursion, problem.referrers)
            return [_Level(recursion, referrer_row, recursion.total(direct))]

        to_raters = Linearized(problem.to_raters.keep(observers), flow)
        by_raters = self._direct_derivative(to_raters, problem.witnesses)
        by_referrers = recursion.total(to_raters.back(by_raters))
        return [
            _Level(recursion, referrer_row, by_referrers),
            _Level(to_raters, places_among(size, problem.witnesses), by_raters),
        ]

    def _direct_derivative(self, step: Linearized, witnesses: Ints) -> Floats:
        """The derivative by each witness's weight, through their own report alone."""
        if not self._settings.robust:
            reports = self._network.edges(self._solution.functional)[self._on_subject]
            return self._by_share(reports)[witnesses]

        # The robust rule has no true derivative. It raises each flow by one gain, up to
        # what `g` allows. So what is accepted of a report grows in step with a small
        # flow, and less with a flow that has reached that ceiling.
        is_heard = (step.weights > _LEAST_FLOW) & (witnesses != self._solution.observer)
        flow = step.weights[is_heard]
        weights = self._solution.weights[witnesses[is_heard]]
        gains = weights / flow
        has_full_gain = np.isclose(gains, gains.max(initial=1), rtol=1e-3)
        response = np.where(has_full_gain, 1, np.maximum(1 - weights, _LEAST_RESPONSE))
        by_share = self._by_share(self.accepted)[witnesses[is_heard]]
        derivative = np.zeros(len(witnesses))
        derivative[is_heard] = by_share * response / flow
        return derivative

    def _by_share(self, reports: Edges) -> Floats:
        """For each node: the derivative by the share that counts of its report."""
        verdict = self._verdict
        expectation = verdict.expectation()
        pull = (1 - expectation) * reports.p - expectation * reports.n
        derivative = np.zeros(self._network.size)
        derivative[reports.source] = pull / (verdict.p + verdict.n + verdict.c)
        return derivative


def _relief(level: _Level, edges: Edges, losses: Floats) -> Floats:
    """For each edge: the change as its rater, without it, has less to pass on.

    Under a relay limit, a witness's weight is inversely proportional to all that they
    report, up to the weight that `g` gives them.
    """
    amounts = edges.p + edges.n
    reported = np.bincount(edges.source, amounts)[edges.source]
    others = reported - amounts
    rows = level.row[edges.source]
    some = np.flatnonzero((rows >= 0) & (others > 0))
    some = some[level.step.weights[rows[some]] > _LEAST_FLOW]
    rows = rows[some]

    weights = level.step.weights[rows]
    allowed = weights * (reported[some] / others[some])
    growth = np.minimum(allowed, level.step.unlimited()[rows]) / weights - 1
    # What the rater does to the verdict, less what this very edge did.
    through_others = level.derivative[rows] * weights + losses[some]
    relief = np.zeros(len(edges))
    relief[some] = growth * through_others
    return relief
