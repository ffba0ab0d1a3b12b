"""From equations to verdicts, for any observers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._common.types import Floats, Ints
from ..evidence._witnesses import Witnesses, places_among
from . import paper, settling
from .equations import System, reports_of, system_of
from .settings import SeedEvidence, SolverSettings
from .steps import ReportStep
from .stopping import Limits, NotConverged, relative_change

#: The most observers that are solved side by side.
_LARGEST_BLOCK = 96


class FixedPoint(NamedTuple):
    """The solution of the recursion for R, with a column for each observer."""

    #: A row for each of a problem's `referrers`.
    weights: Floats
    #: The steps that each observer took.
    steps: Ints


@dataclass(frozen=True)
class Verdicts:
    """Final evidence: a row for each observer, a column for each subject."""

    p: Floats
    n: Floats
    steps: Ints

    def only(self, row: int) -> Verdicts:
        """One observer's, as copies, so that keeping a row does not keep its block."""
        return Verdicts(self.p[[row]], self.n[[row]], self.steps[[row]])


@dataclass(frozen=True)
class Problem:
    """All that a worker needs to find any observer's opinions of the `subjects`.

    An observer is the position of a node. The position after the last node stands for
    the community, which holds only the `start`.
    """

    #: The recursion among those who give referrals, and the nodes that those are.
    recursion: System
    referrers: Ints
    #: For functional trust: the step that leads on to those who rate things.
    to_raters: System | None
    #: The nodes whose reports make up the verdicts: the raters, or else the referrers.
    witnesses: Ints
    #: What those report about the subjects.
    reports: ReportStep
    subjects: Ints
    #: For each node and the community, its place among the subjects, or -1.
    subject_row: Ints
    start: SeedEvidence | None
    tol: float
    max_iter: int
    shortcuts: settling.Shortcuts
    #: How many observers to solve side by side.
    block_size: int

    def limits(self) -> Limits:
        """New limits, which one search may cancel."""
        return Limits(self.tol, self.max_iter)

    def about(self, subjects: Ints) -> Problem:
        """The same, for some of the subjects."""
        if np.array_equal(subjects, self.subjects):
            return self
        size = len(self.subject_row) - 1
        return replace(
            self,
            reports=self.reports.select(self.subject_row[subjects]),
            subjects=subjects,
            subject_row=places_among(size, subjects),
        )

    def solve(self, observers: Ints, limits: Limits) -> Verdicts:
        """The observers' evidence about each subject."""
        return self.verdicts(observers, self.fixed_point(observers, limits))

    def fixed_point(self, observers: Ints, limits: Limits) -> FixedPoint:
        """Solve the recursion for these observers."""
        system = self.recursion.keep(observers)
        try:
            return FixedPoint(*settling.settle(system, limits, self.shortcuts))
        except NotConverged as failure:
            # So far, the observer is known only as a column.
            observer = int(observers[failure.observer])
            raise NotConverged(observer, failure.steps, failure.oscillates) from None

    def verdicts(self, observers: Ints, solved: FixedPoint) -> Verdicts:
        """Add up the reports, under the weights of a fixed point."""
        if self.to_raters is None:
            own_rows = self.subject_row[observers]
            p, n = paper.reputation(self.reports, solved.weights, own_rows)
        else:
            raters = self.to_raters.keep(observers)
            p, n = paper.functional_trust(self.reports, raters, solved.weights)
        p = np.ascontiguousarray(p.T)
        n = np.ascontiguousarray(n.T)
        verdicts = Verdicts(p, n, solved.steps)
        if self.start is not None:
            self.add_start(observers, verdicts)
        return verdicts

    def add_start(self, observers: Ints, verdicts: Verdicts) -> None:
        """Add to each reputation the evidence that it has from the start."""
        if self.start is None or self.to_raters is not None:
            return
        own_columns, own_rows = paper.diagonal(self.subject_row[observers])
        for found, start in ((verdicts.p, self.start.p), (verdicts.n, self.start.n)):
            found += start[self.subjects]
            found[own_rows, own_columns] = 0  # nobody has an opinion of their own word

    def witness_weights(self, observer: int, solved: FixedPoint) -> Floats:
        """One observer's weight for each of the `witnesses`."""
        if self.to_raters is None:
            return solved.weights[:, 0]
        return self.to_raters.keep([observer]).step(solved.weights)[:, 0]

    def plain_steps(self, observer: int) -> Iterator[Verdicts]:
        """One observer's verdicts after each step, with no speed-up or damping."""
        observers = np.array([observer])
        system = self.recursion.keep(observers)
        limits = self.limits()
        weights = system.start()
        is_settled = False
        for step in range(1, limits.max_iter + 1):
            yield self.verdicts(observers, FixedPoint(weights, np.array([step])))
            if is_settled:
                return
            previous = weights
            weights = system.step(previous)
            change = relative_change(previous, weights)
            is_settled = limits.settled(change, system.sensitivity)[0]
        raise NotConverged(observer, limits.max_iter, oscillates=False)


def problem_of(
    referrers: Witnesses,
    raters: Witnesses | None,
    subjects: Ints,
    start: SeedEvidence | None,
    settings: SolverSettings,
) -> Problem:
    """The problem of functional trust if there are `raters`, and else of reputation.

    For the linear rule, the settings must have a theta.
    """
    witnesses = referrers
    to_raters = None
    if raters is not None:
        witnesses = raters
        to_raters = system_of(referrers, raters, start, settings)

    shortcuts = settling.SHORTCUTS
    if settings.relay_limit_in_use is not None:
        # All weights then settle at one pace. So it saves nothing to step only those
        # that still move.
        shortcuts = replace(shortcuts, hold=False)

    numbers_per_observer = max(referrers.size, 1)
    if settings.classic:  # ⊗ needs a share for each report
        numbers_per_observer += int(referrers.degree.sum())
    block_size = shortcuts.block // numbers_per_observer

    return Problem(
        recursion=system_of(referrers, referrers, start, settings),
        referrers=referrers.nodes,
        to_raters=to_raters,
        witnesses=witnesses.nodes,
        reports=reports_of(witnesses, subjects, settings),
        subjects=subjects,
        subject_row=places_among(referrers.size, subjects),
        start=start,
        tol=settings.tol,
        max_iter=settings.most_steps(len(referrers.nodes)),
        shortcuts=shortcuts,
        block_size=min(max(block_size, 1), _LARGEST_BLOCK),
    )
