"""Equations and solutions under a cutoff, where each observer has their own network.

Verdicts come from the small network around the observer. An explanation or a picture
needs every edge. So for those, the whole network is solved, with the far users silent.
"""

import numpy as np

from .._common.lazy import lazy
from .._common.types import Bools, Floats, Ints
from .._solver.cutoff import CutoffProblem, within_reach
from .._solver.problem import Problem, Verdicts
from ..evidence._network import Network
from ._equations import Equations
from ._solution import Solution


class CutoffEquations(Equations):
    """Equations whose settings have a cutoff."""

    def is_near(self, observer: int, cutoff: int | None = None) -> Bools:
        """Which users the observer may hear, under the cutoff or under another."""
        if cutoff is None:
            cutoff = self.settings.cutoff
        assert cutoff is not None
        size = self.network.size
        referrals = self._not_silent(observer).referral
        near = within_reach(referrals, size, self.start(observer), observer, cutoff)
        is_near = np.zeros(size, dtype=bool)
        is_near[near] = True
        return is_near

    def reporting(self, observer: int) -> Network:
        """The network in which only those who are near the observer say something."""
        return self._not_silent(observer).silenced(~self.is_near(observer))

    def problem(self, observer: int, functional: bool) -> Problem:
        """The observer's own problem, over all nodes. It is built at each call."""
        return self._build_problem(observer, functional)

    def problem_of_many(
        self, observer: int, functional: bool, subjects: Ints
    ) -> CutoffProblem:
        """What gives the verdicts of this observer, and of all who start alike."""
        assert self.settings.cutoff is not None
        network = self._not_silent(observer)
        return CutoffProblem(
            size=network.size,
            referrals=network.referral,
            ratings=network.functional if functional else None,
            subjects=subjects,
            start=self.start(observer),
            settings=self.settings.for_solver(self.theta(observer)),
            cutoff=self.settings.cutoff,
        )

    def witness_weights(self, observer: int, functional: bool) -> Floats:
        """Each node's weight, from the small network around the observer."""
        no_subjects = np.zeros(0, dtype=np.intp)
        problem = self.problem_of_many(observer, functional, no_subjects)
        with self._naming_failures():
            return problem.witness_weights(observer, problem.limits())


class CutoffSolution(Solution):
    """One observer's solution under a cutoff."""

    equations: CutoffEquations

    @lazy
    def _own_problem(self) -> Problem:
        return self.equations.problem(self.observer, self.functional)

    @property
    def problem(self) -> Problem:
        """The problem that this solves."""
        return self._own_problem

    @lazy
    def weights(self) -> Floats:
        """Each node's weight before any report is cut. The last is the community's."""
        found = self.equations.witness_weights(self.observer, self.functional)
        return np.append(found, 1)

    def _find_verdicts(self) -> Verdicts:
        subjects = self.network.subjects(self.functional)
        observers = np.array([self.observer])
        blocks = self.equations.solve_many(
            observers, subjects, self.functional, n_jobs=1, progress=False
        )
        ((_, verdicts),) = blocks
        return verdicts

    @lazy
    def is_too_far(self) -> Bools:
        """Which users are beyond the cutoff, and might be heard without it."""
        is_far = ~self.equations.is_near(self.observer)
        if self.equations.settings.may_hear_strangers:
            return is_far
        no_cutoff = self.network.size + 1
        return is_far & self.equations.is_near(self.observer, no_cutoff)
