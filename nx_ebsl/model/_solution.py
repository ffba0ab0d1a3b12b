"""One observer's solution, as arrays over the network's nodes and edges."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._common.lazy import lazy
from .._common.types import Bools, Floats, Ints
from .._solver.problem import FixedPoint, Problem, Verdicts
from .._solver.robust.problem import RobustProblem
from .._solver.robust.rule import Accepted
from ..algebra.opinion import Opinion
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..results.explanation import is_negligible
from ._chains import Chains
from ._equations import Equations


class Arrivals(NamedTuple):
    """What is said about each node's word, as one observer gets it."""

    #: All referral evidence about the node, whether it is heard or not.
    reported: Floats
    #: The positive evidence that arrives, with that from the start.
    praise: Floats
    #: The witness from whom most negative evidence arrives; -1 if none does.
    critic: Ints


class Solution:
    """One observer's solution for one kind of trust.

    Everything follows from the fixed point, and is worked out when first asked for.
    It shares the fixed point with the solution for the `other_kind` of trust, if given.
    """

    def __init__(
        self,
        equations: Equations,
        observer: int,
        functional: bool,
        other_kind: Solution | None = None,
    ) -> None:
        self.equations = equations
        self.observer = observer
        self.functional = functional
        self._other_kind = other_kind

    @property
    def network(self) -> Network:
        """The ratings that the settings choose."""
        return self.equations.network

    @property
    def reports(self) -> Edges:
        """The network's edges of the kind that is asked about."""
        return self.network.edges(self.functional)

    @property
    def problem(self) -> Problem:
        """The problem that this solves."""
        return self.equations.problem(self.observer, self.functional)

    @lazy
    def fixed_point(self) -> FixedPoint:
        """The solution of the recursion for reputation."""
        if self._other_kind is not None:
            return self._other_kind.fixed_point
        return self.equations.fixed_point(self.problem, self.observer)

    @lazy
    def verdicts(self) -> Verdicts:
        """The final evidence about each subject, as one row."""
        return self._find_verdicts()

    def _find_verdicts(self) -> Verdicts:
        problem = self.problem
        observers = np.array([self.observer])
        if isinstance(problem, RobustProblem):
            verdicts = problem.add_up(observers, [self.robust], self.fixed_point.steps)
        else:
            verdicts = problem.verdicts(observers, self.fixed_point)
        return self.equations.block(verdicts, problem.subjects)

    def opinion_of(self, subject: int) -> Opinion:
        """The verdict on the node at this position."""
        column = self.network.index_of(self.functional)[self.network.nodes[subject]]
        p = self.verdicts.p[0, column]
        n = self.verdicts.n[0, column]
        return Opinion.from_evidence(p, n, self.equations.settings.c)

    @lazy
    def robust(self) -> Accepted:
        """Under the robust rule: what it makes of each of the `reports`."""
        problem = self.problem
        assert isinstance(problem, RobustProblem)
        observers = np.array([self.observer])
        return next(problem.rule.accepted(observers, self.fixed_point.weights))

    @lazy
    def flow(self) -> Floats:
        """Each node's weight for referrals in the fixed point."""
        flow = np.zeros(self.network.size + 1)
        flow[self.problem.referrers] = self.fixed_point.weights[:, 0]
        return flow

    @lazy
    def weights(self) -> Floats:
        """Each node's weight before any report is cut. The last is the community's."""
        problem = self.problem
        weights = np.zeros(self.network.size + 1)
        found = problem.witness_weights(self.observer, self.fixed_point)
        weights[problem.witnesses] = found
        weights[-1] = 1
        return weights

    @lazy
    def accepted(self) -> Edges:
        """What the observer accepts of each of the `reports`."""
        if self.equations.settings.robust:
            return self.robust.edges.scaled(self._is_about_unblocked())
        return self.reports.scaled(self.report_weights)

    @lazy
    def report_weights(self) -> Floats:
        """The share of each of the `reports` that is accepted."""
        if not self.equations.settings.robust:
            return self.weights[self.reports.source] * self._is_about_unblocked()
        accepted = self.accepted.p + self.accepted.n
        reported = self.reports.p + self.reports.n
        return accepted / np.where(reported > 0, reported, 1)

    def _is_about_unblocked(self) -> np.ndarray:
        """For each of the `reports`: whether its subject is not blocked."""
        return ~self.equations.seeding.is_blocked[self.reports.target]

    @lazy
    def start(self) -> tuple[Floats, Floats]:
        """The good and the bad evidence about each node that comes from no report."""
        p = np.zeros(self.network.size)
        n = np.zeros(self.network.size)
        start = self.equations.start(self.observer)
        if start is not None and not self.functional:
            p[:] = start.p
            n[:] = start.n
        self.equations.seeding.block(p, n)
        return p, n

    @property
    def seeded(self) -> Floats | None:
        """The good evidence about each node's word that comes from no report."""
        start = self.equations.start(self.observer)
        return None if start is None else start.p

    @lazy
    def rater_counts(self) -> dict[str, Ints]:
        """For each subject: the number of its raters, and of those who are heard."""
        reports = self.reports
        problem = self.problem
        totals = self.verdicts.p[0] + self.verdicts.n[0]
        whole = totals[problem.subject_row[reports.target]]
        accepted = self.accepted.p + self.accepted.n
        is_heard = (accepted > 0) & ~is_negligible(self.report_weights, accepted, whole)
        if not self.functional:  # nobody has an opinion of their own word
            is_heard &= reports.target != self.observer
        has_evidence = reports.p + reports.n > 0

        size = self.network.size
        raters = np.bincount(reports.target[has_evidence], minlength=size)
        heard = np.bincount(reports.target[is_heard], minlength=size)
        return {"raters": raters[problem.subjects], "heard": heard[problem.subjects]}

    @lazy
    def arrivals(self) -> Arrivals:
        """What is said about each node's word."""
        edges = self.network.referral
        size = self.network.size
        weights = self.flow[edges.source]
        reported = np.bincount(edges.target, edges.p + edges.n, size).astype(float)
        praise = np.bincount(edges.target, weights * edges.p, size).astype(float)
        if self.seeded is not None:
            praise = praise + self.seeded

        blame = weights * edges.n
        blaming = np.flatnonzero(blame)
        # The greatest blame comes last, and so overwrites the others.
        blaming = blaming[np.argsort(blame[blaming], kind="stable")]
        critic = np.full(size, -1)
        critic[edges.target[blaming]] = edges.source[blaming]
        return Arrivals(reported, praise, critic)

    @lazy
    def is_too_far(self) -> Bools:
        """Which users are not heard only because of a cutoff."""
        return np.zeros(self.network.size, dtype=bool)

    @lazy
    def chains(self) -> Chains:
        """The strongest chain of referrals to each node."""
        return self._chains_in(self.equations.reporting(self.observer))

    def _chains_in(self, network: Network) -> Chains:
        return Chains(network, self.observer, self.seeded, self.equations.settings.c)

    def ways(self, witnesses: list[int], subject: int) -> list[list[int]]:
        """A path to each witness, for a picture.

        It avoids the subject if it can. If no path of praise leads to the witness, it
        goes through the one who blames them most.
        """
        reporting = self.equations.reporting(self.observer)
        around = self._chains_in(reporting.without_word_of(subject))
        ways = []
        for witness in witnesses:
            way = around.to(witness)
            if not way:
                way = self.chains.to(witness)
            critic = int(self.arrivals.critic[witness])
            if not way and critic >= 0:
                way = [*self.chains.to(critic), witness]
            ways.append(way)
        return ways
