"""A problem whose verdicts come from the robust rule."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..._common.types import Floats, Ints
from ...evidence._witnesses import Witnesses
from ..problem import FixedPoint, Problem, Verdicts
from ..settings import SolverSettings
from ..stopping import Limits
from .kind import TrustKind
from .rule import Accepted, RobustRule


@dataclass(frozen=True)
class RobustProblem(Problem):
    """It finds the fixed point as any problem does, and then weighs each report."""

    rule: RobustRule
    #: The community's fixed point, on which the rule rests if there are seeds.
    community: FixedPoint | None

    def fixed_point(self, observers: Ints, limits: Limits) -> FixedPoint:
        """Solve the recursion for these observers, unless that is done already."""
        is_community = observers.tolist() == [len(self.subject_row) - 1]
        if is_community and self.community is not None:
            return self.community
        return super().fixed_point(observers, limits)

    def solve(self, observers: Ints, limits: Limits) -> Verdicts:
        """The observers' evidence about each subject."""
        solved = self.fixed_point(observers, limits)
        accepted = limits.until_cancelled(self.rule.accepted(observers, solved.weights))
        return self.add_up(observers, accepted, solved.steps)

    def verdicts(self, observers: Ints, solved: FixedPoint) -> Verdicts:
        """Add up what the rule accepts, from the weights of a fixed point."""
        accepted = self.rule.accepted(observers, solved.weights)
        return self.add_up(observers, accepted, solved.steps)

    def add_up(
        self, observers: Ints, accepted: Iterable[Accepted], steps: Ints
    ) -> Verdicts:
        """The verdicts, from what each observer accepts of each report."""
        size = len(self.subject_row) - 1
        p = np.empty((len(observers), len(self.subjects)))
        n = np.empty_like(p)
        for row, of_observer in enumerate(accepted):
            p[row], n[row] = of_observer.edges.received(size)[:, self.subjects]
        verdicts = Verdicts(p, n, steps)
        self.add_start(observers, verdicts)
        return verdicts

    def witness_weights(self, observer: int, solved: FixedPoint) -> Floats:
        """One observer's weight for each witness, before any one report is cut."""
        return self.rule.witness_weights(observer, solved.weights)


def with_robust_rule(
    problem: Problem,
    referrers: Witnesses,
    raters: Witnesses | None,
    settings: SolverSettings,
    community: FixedPoint | None = None,
) -> RobustProblem:
    """Put a problem under the rule. With seeds, this solves it for the community.

    Pass `community` if that is known from another problem on the same referrers.
    """
    size = referrers.size
    seeded = np.zeros(size)
    is_root = np.zeros(size, dtype=bool)
    if problem.start is not None and problem.start.p.any():
        seeded = problem.start.p
        is_root = problem.start.is_trusted
        if community is None:
            community = problem.fixed_point(np.array([size]), problem.limits())
    community_flow = None
    if community is not None:
        community_flow = community.weights

    ratings = None
    if raters is not None and problem.to_raters is not None:
        ratings = TrustKind(raters, problem.to_raters, is_functional=True)
    rule = RobustRule(
        TrustKind(referrers, problem.recursion, is_functional=False),
        ratings,
        seeded=seeded,
        is_root=is_root,
        community_flow=community_flow,
        settings=settings,
    )
    return RobustProblem(**vars(problem), rule=rule, community=community)
