"""From edges to equations, and from weights to verdicts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._common.types import Discount, Floats, Ints
from ..algebra._rules import make_rule
from ..evidence._edges import Edges
from . import settling
from .equations import CERTAIN_ODDS, ODDS, ClassicReports, Reports, System, Weighting
from .iteration import Limits, NotConverged, relative_change


@dataclass(frozen=True)
class Settings:
    g: Discount
    c: float
    theta: float | None
    relay_limit: float | None
    classic: bool
    tol: float
    max_iter: int | None


@dataclass(frozen=True)
class Verdicts:
    """Final evidence: a row for each observer, a column for each subject."""

    p: Floats
    n: Floats
    steps: Ints


class _Witnesses:
    """The nodes that report some evidence of one kind. Only their weights matter."""

    def __init__(self, size: int, edges: Edges, settings: Settings) -> None:
        reported = np.bincount(edges.source, edges.p + edges.n, size)
        self.nodes = np.flatnonzero(reported)
        self.reported = reported[self.nodes].astype(float)
        self.row = _rows(size, self.nodes)
        self.edges = edges
        self.settings = settings

    def weighting(self, theta: float) -> Weighting:
        settings = self.settings
        if settings.classic:
            return Weighting(ODDS, settings.c, CERTAIN_ODDS)
        rule = make_rule(settings.g, theta)
        if settings.relay_limit is None:
            return Weighting(rule, settings.c)
        needed = self.reported[:, None] / settings.relay_limit
        return Weighting(rule, settings.c, needed=needed)

    def reports(self, subjects: Ints) -> Reports:
        edges = self.edges
        row = _rows(len(self.row), subjects)[edges.target]
        column = self.row[edges.source]
        wanted = row >= 0

        def matrix(amounts: Floats, stored: Floats) -> sparse.csr_array:
            keep = np.flatnonzero(wanted & (stored > 0))
            return sparse.csr_array(
                (amounts[keep], (row[keep], column[keep])),
                shape=(len(subjects), len(self.nodes)),
            )

        if self.settings.classic:
            total = edges.p + edges.n
            p, n = matrix(edges.p, total), matrix(edges.n, total)
            return ClassicReports(p, n, self.settings.c)
        return Reports(matrix(edges.p, edges.p), matrix(edges.n, edges.n))


def _rows(size: int, nodes: Ints) -> Ints:
    """For every node, its place among `nodes`, or -1."""
    rows = np.full(size, -1)
    rows[nodes] = np.arange(len(nodes))
    return rows


class Problem:
    """All that a worker needs to find any observer's opinions of the `subjects`.

    Those are functional trust if `functional` edges are given, and else reputation.
    """

    def __init__(
        self,
        size: int,
        referral: Edges,
        functional: Edges | None,
        subjects: Ints,
        settings: Settings,
    ) -> None:
        # No opinion can hold more than the network has, so this theta is safe.
        theta = settings.theta or float(
            np.bincount(referral.target, referral.p, size).max(initial=0) or 1
        )
        referrers = _Witnesses(size, referral, settings)
        degree = np.bincount(referral.source, minlength=size)[referrers.nodes]
        self._equations = (
            referrers.reports(referrers.nodes),
            referrers.weighting(theta),
            degree / 2,
        )
        self._referrer_row = referrers.row
        self._subject_row = _rows(size, subjects)

        self._raters: tuple[Reports, Weighting, Ints] | None = None
        witnesses = referrers
        if functional is not None:
            witnesses = _Witnesses(size, functional, settings)
            about = referrers.reports(witnesses.nodes)
            self._raters = about, witnesses.weighting(theta), witnesses.row
        self._reports = witnesses.reports(subjects)
        #: The nodes that the rows of `witness_weights` stand for.
        self.witnesses = witnesses.nodes

        self._shortcuts = settling.SHORTCUTS
        self.tol = settings.tol
        # Evidence needs a step for each edge of a chain, and more when damped.
        self.max_iter = settings.max_iter or 100_000 + 4 * len(referrers.nodes)
        longest = max(len(referral) + size if settings.classic else size, 1)
        self.block_size = int(np.clip(self._shortcuts.block // longest, 1, 96))

    def limits(self) -> Limits:
        return Limits(self.tol, self.max_iter)

    def solve(self, observers: Ints, limits: Limits) -> Verdicts:
        weights, steps = self.witness_weights(observers, limits)
        return self._verdicts(observers, weights, steps)

    def witness_weights(self, observers: Ints, limits: Limits) -> tuple[Floats, Ints]:
        """The final weight of each of the `witnesses`, and the steps taken."""
        try:
            weights, steps = settling.settle(
                self._block(observers), limits, self._shortcuts
            )
        except NotConverged as failure:
            column, *details = failure.args
            raise NotConverged(int(observers[column]), *details) from None
        if self._raters is not None:
            about, weighting, row = self._raters
            raters = System(about, weighting, np.empty(0), row[observers])
            weights = raters.step(weights)
        return weights, steps

    def plain_steps(self, observer: int) -> Iterator[Verdicts]:
        """One observer's reputations after each step, with no saving or damping."""
        observers = np.array([observer])
        block, limits = self._block(observers), self.limits()
        weights, settled = block.start(), False
        for step in range(1, limits.max_iter + 1):
            yield self._verdicts(observers, weights, np.array([step]))
            if settled:
                return
            previous, weights = weights, block.step(weights)
            change = relative_change(previous, weights)
            settled = limits.settled(change, block.influence)[0]
        raise NotConverged(observer, limits.max_iter, False)

    def _block(self, observers: Ints) -> System:
        return System(*self._equations, self._referrer_row[observers])

    def _verdicts(self, observers: Ints, weights: Floats, steps: Ints) -> Verdicts:
        p, n = (np.ascontiguousarray(x.T) for x in self._reports.accepted(weights))
        if self._raters is None:  # nobody has an opinion of their own word
            own = self._subject_row[observers]
            rows = np.flatnonzero(own >= 0)
            p[rows, own[rows]] = n[rows, own[rows]] = 0
        return Verdicts(p, n, steps)
