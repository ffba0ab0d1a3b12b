"""Guess which removals move a verdict most, for the price of a few solves.

The guesses only choose what to try. No figure of a result comes from here.

An edge can move a verdict in three ways, and its estimate is their sum:

- It is a report on the subject.
- It bears on the weight of a witness, on which the verdict depends.
- Under a relay limit, it uses up some of what its rater may pass on.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._common.types import Floats, Ints
from .._solver.derivative import Linearized
from ..evidence._edges import Edges
from ..evidence._witnesses import places_among
from ..model._chains import Chains
from ..model._solution import Solution

#: Chains are followed to so many of the witnesses who report on the subject.
_WEIGHTIEST = 10
#: Under the robust rule, so many of the observer's ratings are tried, of the subject's,
#: and of the seeds.
_OF_OBSERVER = 8
_OF_SUBJECT = 3
_SEEDS = 8
#: A witness with less flow is taken not to be heard. We divide by the flow.
_LEAST_FLOW = 1e-100
#: Even the most trusted witness is taken to respond to their flow by this share.
_LEAST_RESPONSE = 0.1

#: The two ends of an edge. The source may be the community, and the target a seed.
Step = tuple[int, int]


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
        self._subject = subject
        self._network = solution.equations.reporting(solution.observer)
        self._settings = solution.equations.settings
        self._verdict = solution.opinion_of(subject)
        #: The positions of the reports on the subject, among all of their kind.
        self._on_subject = np.flatnonzero(solution.reports.target == subject)
        self._accepted = solution.accepted[self._on_subject]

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
        return as_rater + as_rated

    # What a derivative misses

    def further_edges(self) -> list[Step]:
        """Edges that may matter whatever their estimate is, the likeliest first."""
        steps = []
        if self._settings.robust:
            # The observer's own ratings bear on the gain, and so on every verdict. The
            # subject's own ratings decide how much of the praise for it is an echo.
            steps += self._largest_of(self._solution.observer, _OF_OBSERVER)
            steps += self._largest_of(self._subject, _OF_SUBJECT)
        community = self._network.size
        return [step for step in self._chains() + steps if step[0] != community]

    def further_nodes(self) -> list[int]:
        """The same for nodes."""
        nodes = [target for _, target in self._chains()]
        equations = self._solution.equations
        if self._settings.robust:
            own_ratings = self._largest_of(self._solution.observer, _OF_OBSERVER)
            nodes += [target for _, target in own_ratings]
        if self._settings.robust and equations.has_seeds:
            # The rule rests on all seeds, even on one who rates nobody.
            amounts = equations.seeding.p
            seeds = greatest(amounts, _SEEDS)
            nodes += seeds[amounts[seeds] > 0].tolist()
        return nodes

    def _chains(self) -> list[Step]:
        """The steps of the strongest chain to each of the weightiest witnesses.

        A bottleneck lies on every chain, and so on the strongest. Under a cutoff, the
        shortest chain matters too. The steps that serve the most weight come first.
        """
        all_chains = [self._solution.chains]
        if self._settings.cutoff is not None:
            all_chains.append(self._shortest_chains())
        weights = abs(self._without_reports())
        served: dict[Step, float] = {}
        for report in greatest(weights, _WEIGHTIEST).tolist():
            witness = int(self._accepted.source[report])
            for chains in all_chains:
                for step in pairwise(chains.to(witness)):
                    served[step] = served.get(step, 0) + weights[report]
        return sorted(served, key=served.__getitem__, reverse=True)

    def _shortest_chains(self) -> Chains:
        """The chains with the fewest edges: the strongest, if all praise is alike."""
        praise = self._network.referral[self._network.referral.p > 0]
        alike = replace(praise, p=np.ones(len(praise)), n=np.zeros(len(praise)))
        network = self._network.with_edges(alike, self._network.functional)
        seeded = self._solution.seeded
        if seeded is not None:
            seeded = np.sign(seeded)
        return Chains(network, self._solution.observer, seeded, self._settings.c)

    def _largest_of(self, rater: int, count: int) -> list[Step]:
        """The referrals with the most evidence, of those that a node gives."""
        referrals = self._network.referral
        given = referrals[referrals.source == rater]
        largest = given[greatest(given.p + given.n, count)]
        return [(source, target) for source, target, p, n in largest if p + n > 0]

    # The three ways in which an edge moves the verdict

    def _without_reports(self) -> Floats:
        """For each report on the subject: the change if all else stayed as it is."""
        verdict = self._verdict
        p = np.maximum(verdict.p - self._accepted.p, 0)
        n = np.maximum(verdict.n - self._accepted.n, 0)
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
        of_reports[self._on_subject] += self._without_reports()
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
        by_share = self._by_share(self._accepted)[witnesses[is_heard]]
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
