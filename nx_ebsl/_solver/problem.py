"""From edges to equations, and from weights to verdicts."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .._common import check
from .._common.options import option
from .._common.types import Bools, Discount, Floats, Ints
from ..algebra._rules import make_rule
from . import settling
from .equations import CERTAIN_ODDS, ODDS, System, Weighting
from .iteration import Limits, NotConverged, relative_change
from .robust import Accepted, RobustRule
from .witnesses import Witnesses, places_among

#: The relay limit of the robust rule, unless the user gives another.
RELAY_LIMIT = 0.85


@dataclass(frozen=True)
class Settings:
    """Those of a model's settings that the solver needs."""

    g: Discount = "belief"
    c: float = option(2, check.positive)
    theta: float | None = option(None, check.positive)
    relay_limit: float | None = option(None, check.proper_fraction)
    robust: bool = option(False, check.flag)
    tol: float = option(1e-10, check.positive)
    max_iter: int | None = option(None, partial(check.count, least=1))
    #: Discount with ⊗ in place of ⊠, as flow-SL does. No public function takes it.
    classic: bool = False


@dataclass(frozen=True)
class Verdicts:
    """Final evidence: a row for each observer, a column for each subject."""

    p: Floats
    n: Floats
    steps: Ints

    def only(self, i: int) -> "Verdicts":
        """One observer's, as copies, so that keeping a row does not keep its block."""
        return Verdicts(self.p[[i]], self.n[[i]], self.steps[[i]])


class Problem:
    """All that a worker needs to find any observer's opinions of the `subjects`.

    Those are functional trust if there are `raters`, and else reputation.
    Every observer starts with the `seeded` evidence for each node; and, if some are
    `distrusted`, with negative evidence and a mask of the known cheats. The observer
    `size`, one past the last node, is a newcomer who has nothing else.
    """

    def __init__(
        self,
        referrers: Witnesses,
        raters: Witnesses | None,
        subjects: Ints,
        seeded: Floats | None,
        distrusted: tuple[Floats, Bools] | None,
        settings: Settings,
        newcomer: tuple[Floats, Ints] | None = None,
    ) -> None:
        """`newcomer` is that of another problem on the same referrers, if known."""
        size = referrers.size
        self._settings, self._shortcuts = settings, settling.SHORTCUTS
        #: The good and the bad evidence that each node has from the start.
        self.start = np.zeros((2, size))
        self.start[0] = 0 if seeded is None else seeded
        self.start[1] = 0 if distrusted is None else distrusted[0]
        is_root = self.start[0] > self.start[1]

        self.theta = settings.theta or 1
        if settings.g == "linear" and not settings.theta:
            # No opinion can hold more than the network has, so this theta is safe.
            most = referrers.received() + self.start[0]
            self.theta = float(most.max(initial=0) or 1)

        classic_c = settings.c if settings.classic else None
        witnesses = raters or referrers

        def system(x: Witnesses) -> System:
            reports = referrers.reports(x.nodes, classic_c)
            weighting = self._weighting(x, seeded)
            if settings.robust and seeded is not None and seeded[~is_root].any():
                weighting = replace(weighting, is_root=is_root[x.nodes, None])
            if distrusted is not None:
                blamed = distrusted[0][x.nodes, None]
                heard = np.where(distrusted[1][x.nodes, None], 0.0, 1.0)
                weighting = replace(weighting, blamed=blamed, heard=heard)
            return System(reports, weighting, x.degree / 2, x.row)

        # The fixed point is among the referrers. A last step leads to the raters.
        self._loop = system(referrers)
        self._last = self._loop if raters is None else system(raters)
        self._functional = raters is not None
        self._size, self._reports = size, witnesses.reports(subjects, classic_c)
        self.subjects, self.subject_row = subjects, places_among(size, subjects)
        #: The nodes that the rows of `fixed_point` and of `final_weights` stand for.
        self.referrers, self.witnesses = referrers.nodes, witnesses.nodes

        # Evidence needs a step for each edge of a chain, and more when damped.
        self._max_iter = settings.max_iter or 100_000 + 4 * len(referrers.nodes)
        length = size + int(referrers.degree.sum()) if settings.classic else size
        self.block_size = int(np.clip(self._shortcuts.block // max(length, 1), 1, 96))

        #: The fixed point of the newcomer, on which the robust rule rests with seeds.
        self.newcomer = newcomer
        self._robust: RobustRule | None = None
        if settings.robust:
            if seeded is not None:
                self.newcomer = self.fixed_point(np.array([size]), self.limits())
            self._robust = RobustRule(
                [(referrers, self._loop), *([(raters, self._last)] if raters else [])],
                seeded,
                is_root,
                None if self.newcomer is None else self.newcomer[0],
                settings.relay_limit or RELAY_LIMIT,
                self.theta if settings.g == "linear" else np.inf,
                settings.tol,
            )

    def _weighting(self, witnesses: Witnesses, seeded: Floats | None) -> Weighting:
        settings = self._settings
        seeded = None if seeded is None else seeded[witnesses.nodes, None]
        if settings.classic:
            return Weighting(ODDS, settings.c, CERTAIN_ODDS, seeded=seeded)
        limit = settings.relay_limit or (RELAY_LIMIT if settings.robust else None)
        standing_needed = None if limit is None else witnesses.reported[:, None] / limit
        rule = make_rule(settings.g, self.theta)
        return Weighting(rule, settings.c, 1, standing_needed, settings.robust, seeded)

    def limits(self) -> Limits:
        return Limits(self._settings.tol, self._max_iter)

    def about(self, subjects: Ints) -> "Problem":
        """The same, for some of the subjects."""
        if np.array_equal(subjects, self.subjects):
            return self
        other = copy.copy(self)
        other._reports = self._reports.select(self.subject_row[subjects])  # noqa: SLF001
        other.subjects, other.subject_row = subjects, places_among(self._size, subjects)
        return other

    def solve(self, observers: Ints, limits: Limits) -> Verdicts:
        weights, steps = self.fixed_point(observers, limits)
        accepted = limits.until_cancelled(self.accepted(observers, weights))
        return self.verdicts(observers, weights, steps, accepted)

    def fixed_point(self, observers: Ints, limits: Limits) -> tuple[Floats, Ints]:
        """The weight of each of the `referrers`, and the steps taken."""
        if self.newcomer is not None and observers.tolist() == [self._size]:
            return self.newcomer
        try:
            return settling.settle(self._loop.keep(observers), limits, self._shortcuts)
        except NotConverged as failure:
            column, *details = failure.args
            raise NotConverged(int(observers[column]), *details) from None

    def final_weights(self, observers: Ints, weights: Floats) -> Floats:
        """The weight of each of the `witnesses`, from those of the `referrers`."""
        if self._robust is not None:
            (observer,) = observers.tolist()
            return self._robust.witness_weights(observer, weights)[:, None]
        return self._last.keep(observers).step(weights) if self._functional else weights

    def accepted(self, observers: Ints, weights: Floats) -> Iterator[Accepted]:
        """Under the robust rule, what each observer accepts of each report."""
        return self._robust.accepted(observers, weights) if self._robust else iter(())

    def plain_steps(self, observer: int) -> Iterator[Verdicts]:
        """One observer's reputations after each step, with no shortcut or damping."""
        observers = np.array([observer])
        system, limits = self._loop.keep(observers), self.limits()
        weights, settled = system.start(), False
        for step in range(1, limits.max_iter + 1):
            accepted = self.accepted(observers, weights)
            yield self.verdicts(observers, weights, np.array([step]), accepted)
            if settled:
                return
            previous, weights = weights, system.step(weights)
            change = relative_change(previous, weights)
            settled = limits.settled(change, system.influence)[0]
        raise NotConverged(observer, limits.max_iter, False)

    def verdicts(
        self,
        observers: Ints,
        weights: Floats,
        steps: Ints,
        accepted: Iterable[Accepted],
    ) -> Verdicts:
        """Add up the reports. The robust rule has `accepted` a share of each."""
        if self._robust is None:
            found = self._reports.accepted(self.final_weights(observers, weights))
            p, n = (np.ascontiguousarray(x.T) for x in found)
        else:
            p, n = np.empty((2, len(observers), len(self.subjects)))
            for i, each in enumerate(accepted):
                p[i], n[i] = each.edges.received(self._size)[:, self.subjects]
        if not self._functional:
            if self.start.any():
                p += self.start[0, self.subjects]
                n += self.start[1, self.subjects]
            own = self.subject_row[observers]  # nobody has an opinion of their word
            rows = np.flatnonzero(own >= 0)
            p[rows, own[rows]] = n[rows, own[rows]] = 0
        return Verdicts(p, n, steps)
