"""From edges to equations, and from weights to verdicts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .._common.types import Discount, Floats, Ints
from ..algebra._arrays import OpinionArray
from ..algebra._rules import make_rule
from ..evidence._edges import Edges
from . import gain, settling
from .equations import CERTAIN_ODDS, ODDS, ClassicReports, Reports, System, Weighting
from .iteration import Limits, NotConverged, relative_change


@dataclass(frozen=True)
class Settings:
    g: Discount
    c: float
    theta: float | None
    relay_limit: float | None
    robust: bool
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

    def weighting(self, theta: float, seeded: Floats | None) -> Weighting:
        settings = self.settings
        seeded = None if seeded is None else seeded[self.nodes, None]
        if settings.classic:
            return Weighting(ODDS, settings.c, CERTAIN_ODDS, seeded=seeded)
        limit = settings.relay_limit or (gain.RELAY_LIMIT if settings.robust else None)
        needed = None if limit is None else self.reported[:, None] / limit
        rule = make_rule(settings.g, theta)
        return Weighting(rule, settings.c, 1, needed, settings.robust, seeded)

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


def _rows(size: int, nodes: Ints) -> Any:
    """For every node, its place among `nodes`, or -1."""
    rows = np.full(size, -1, dtype=np.int32)  # which makes products faster
    rows[nodes] = np.arange(len(nodes))
    return rows


class Problem:
    """All that a worker needs to find any observer's opinions of the `subjects`.

    Those are functional trust if `functional` edges are given, and else reputation.
    Every observer starts with the `seeded` evidence for each node. The observer
    `size`, one past the last node, is a newcomer who has nothing else.
    """

    def __init__(
        self,
        size: int,
        referral: Edges,
        functional: Edges | None,
        subjects: Ints,
        seeded: Floats | None,
        settings: Settings,
    ) -> None:
        # No opinion can hold more than the network has, so this theta is safe.
        most: Any = np.bincount(referral.target, referral.p, size)
        most = most if seeded is None else most + seeded
        self.theta = settings.theta or float(most.max(initial=0) or 1)
        self._settings, self._shortcuts = settings, settling.SHORTCUTS

        referrers = _Witnesses(size + 1, referral, settings)
        degree = np.bincount(referral.source, minlength=size)[referrers.nodes]
        self._loop = System(
            referrers.reports(referrers.nodes),
            referrers.weighting(self.theta, seeded),
            degree / 2,
            referrers.row,
        )
        # The last step leads from the referrers to those who report on the subjects.
        self._last, witnesses = self._loop, referrers
        if functional is not None:
            witnesses = _Witnesses(size + 1, functional, settings)
            about = referrers.reports(witnesses.nodes)
            weighting = witnesses.weighting(self.theta, seeded)
            self._last = System(about, weighting, np.empty(0), witnesses.row)
        self._functional = functional is not None
        self._reports, self._reported = witnesses.reports(subjects), witnesses.reported
        self._referred = np.append(referrers.reported, 0)[referrers.row]
        self._subject_row = _rows(size + 1, subjects)
        self._seeded = None if seeded is None else seeded[subjects]
        #: The nodes that the rows of `fixed_point` and of `final_weights` stand for.
        self.referrers, self.witnesses = referrers.nodes, witnesses.nodes

        # Evidence needs a step for each edge of a chain, and more when damped.
        self._max_iter = settings.max_iter or 100_000 + 4 * len(referrers.nodes)
        longest = max(len(referral) + size if settings.classic else size, 1)
        self.block_size = int(np.clip(self._shortcuts.block // longest, 1, 96))

        # A ring can drive up the gain of an observer who hears little else. But
        # everybody hears what a newcomer does, and so needs no greater gain.
        self._newcomer, self._most_gain = size, np.inf
        self._known: tuple[Floats, Ints] | None = None
        if settings.robust and seeded is not None:
            newcomer = np.array([size])
            self._known = self.fixed_point(newcomer, self.limits())
            weights = self._last.keep(newcomer).step(self._known[0])
            if weights.any():
                self._most_gain = self._gains(newcomer, weights)[0]

    def limits(self) -> Limits:
        return Limits(self._settings.tol, self._max_iter)

    def solve(self, observers: Ints, limits: Limits) -> Verdicts:
        weights, steps = self.fixed_point(observers, limits)
        return self._verdicts(observers, self.final_weights(observers, weights), steps)

    def fixed_point(self, observers: Ints, limits: Limits) -> tuple[Floats, Ints]:
        """The weight of each of the `referrers`, and the steps taken."""
        if self._known is not None and observers.tolist() == [self._newcomer]:
            return self._known
        try:
            return settling.settle(self._loop.keep(observers), limits, self._shortcuts)
        except NotConverged as failure:
            column, *details = failure.args
            raise NotConverged(int(observers[column]), *details) from None

    def final_weights(self, observers: Ints, weights: Floats) -> Floats:
        """The weight of each of the `witnesses`, from those of the `referrers`."""
        if not (self._functional or self._settings.robust):
            return weights
        last = self._last.keep(observers)
        p, n = last.reports.accepted(weights)
        weights = last.weigh(p.copy(), n) if self._functional else weights
        if not self._settings.robust:
            return weights

        p[last.own] = n[last.own] = 0
        p = last.weighting.held(p)
        gains = np.minimum(self._gains(observers, weights), self._most_gain)
        gains = gain.bounded(gains, p + n)
        p, n = gains * p, gains * n
        if self._settings.g == "linear":
            np.minimum(p, self.theta, out=p)
        believed = last.weighting.rule.weights(OpinionArray(p, n, self._settings.c))
        weights = np.minimum(gains * weights, believed)
        weights[last.own] = 1
        return weights

    def _gains(self, observers: Ints, weights: Floats) -> Floats:
        # An observer's own share is their referral evidence, for both kinds of trust.
        # It is what the flow starts from; their own ratings of things are no measure.
        others = weights.T.copy()
        others[self._last.keep(observers).own[::-1]] = 0
        pairs = zip(others, self._referred[observers].tolist(), strict=True)
        return np.array([gain.least_gain(x, self._reported, own) for x, own in pairs])

    def plain_steps(self, observer: int) -> Iterator[Verdicts]:
        """One observer's reputations after each step, with no shortcut or damping."""
        observers = np.array([observer])
        system, limits = self._loop.keep(observers), self.limits()
        weights, settled = system.start(), False
        for step in range(1, limits.max_iter + 1):
            final = self.final_weights(observers, weights)
            yield self._verdicts(observers, final, np.array([step]))
            if settled:
                return
            previous, weights = weights, system.step(weights)
            settled = limits.settled(
                relative_change(previous, weights), system.influence
            )[0]
        raise NotConverged(observer, limits.max_iter, False)

    def _verdicts(self, observers: Ints, weights: Floats, steps: Ints) -> Verdicts:
        p, n = (np.ascontiguousarray(x.T) for x in self._reports.accepted(weights))
        if not self._functional:
            if self._seeded is not None:
                p += self._seeded
            own = self._subject_row[observers]  # nobody has an opinion of their word
            rows = np.flatnonzero(own >= 0)
            p[rows, own[rows]] = n[rows, own[rows]] = 0
        return Verdicts(p, n, steps)
