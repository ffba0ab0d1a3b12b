"""Hand the chosen ratings and the settings to the solver."""

from collections.abc import Callable, Container, Iterator
from contextlib import closing, contextmanager
from functools import cached_property

import numpy as np

from .._common.errors import ConvergenceError
from .._common.message import Message, Option, Term
from .._common.types import Ints, Node
from .._solver.equations import safe_theta
from .._solver.problem import FixedPoint, Problem, Verdicts, problem_of
from .._solver.robust.problem import RobustProblem, with_robust_rule
from .._solver.settings import SeedEvidence
from .._solver.speedups.parallel import Solvable, Solved, solve_blocks
from .._solver.stopping import NotConverged
from ..evidence._network import Network
from ._seeding import Seeding
from ._settings import Settings

#: Stands for an observer, where all but the community are treated alike.
_ANY_USER = -1


class Equations:
    """What all observers have in common: a network's edges, under some settings.

    Seeds and blocked nodes are looked up in the `whole` data, unless they have been
    `removed` from it. If the network is a changed one, `least_theta` gives the theta
    from before the change: for the community if it is passed True, and else for users.
    """

    def __init__(
        self,
        whole: Network,
        network: Network,
        settings: Settings,
        least_theta: Callable[[bool], float] | None = None,
        removed: Container[Node] = (),
    ) -> None:
        self._removed = removed
        self.network = network
        self.settings = settings
        self._whole = whole
        self._least_theta = least_theta
        self._problems: dict[tuple[bool, bool], Problem] = {}
        #: Whether the settings name any seed or blocked node.
        self.has_seeding = settings.seeds is not None or settings.blocked is not None
        #: Whether some seed has positive evidence.
        self.has_seeds = False
        #: The same edges, in which blocked nodes say nothing.
        self.unblocked = network
        if self.has_seeding:
            self.has_seeds = bool(self.seeding.p.any())
            if self.seeding.blocked:
                self.unblocked = network.silenced(self.seeding.is_blocked)

    @cached_property
    def seeding(self) -> Seeding:
        """The seeds and the blocked nodes."""
        return Seeding(self._whole, self.network, self.settings, self._removed)

    def start(self, observer: int) -> SeedEvidence | None:
        """What the observer holds before any report, if anything."""
        if self.has_seeding or self._has_own_problem(observer):
            return self.seeding.for_solver(self._has_own_problem(observer))
        return None

    def _has_own_problem(self, observer: int) -> bool:
        """With no trusted seeds, the community starts otherwise than the users do."""
        return observer == self.network.size and not self.has_seeds

    def theta(self, observer: int) -> float | None:
        """The theta in use: the user's, or else a safe one. None for other rules."""
        if self.settings.g != "linear" or self.settings.theta is not None:
            return self.settings.theta
        return self.default_theta(is_community=observer == self.network.size)

    def default_theta(self, is_community: bool) -> float:
        """The theta of the linear rule, if the user gives none."""
        observer = self.network.size if is_community else _ANY_USER
        referrers = self._not_silent(observer).referrers
        theta = safe_theta(referrers, self.start(observer))
        if self._least_theta is None:
            return theta
        return max(theta, self._least_theta(is_community))

    def _not_silent(self, observer: int) -> Network:
        """The edges that count. With no seed left, none does for the community."""
        if self._has_own_problem(observer) and self.seeding.none_left:
            return self.network.silenced(np.ones(self.network.size, bool))
        return self.unblocked

    def reporting(self, observer: int) -> Network:
        """The network in which only those say something whom the observer may hear."""
        return self._not_silent(observer)

    def problem(self, observer: int, functional: bool) -> Problem:
        """The problem that this observer shares with others. It is built only once."""
        key = functional, self._has_own_problem(observer)
        if key not in self._problems:
            self._problems[key] = self._build_problem(observer, functional)
        return self._problems[key]

    def _build_problem(self, observer: int, functional: bool) -> Problem:
        network = self.reporting(observer)
        referrers = network.referrers
        raters = network.raters if functional else None
        settings = self.settings.for_solver(self.theta(observer))
        subjects = network.subjects(functional)
        problem = problem_of(
            referrers, raters, subjects, self.start(observer), settings
        )
        if not settings.robust:
            return problem

        # Both kinds of trust rest on the same fixed point for the community.
        other = self._problems.get((not functional, self._has_own_problem(observer)))
        community = other.community if isinstance(other, RobustProblem) else None
        with self._naming_failures():
            return with_robust_rule(problem, referrers, raters, settings, community)

    def problem_of_many(
        self, observer: int, functional: bool, subjects: Ints
    ) -> Solvable:
        """What gives the verdicts of this observer, and of all who start alike."""
        return self.problem(observer, functional).about(subjects)

    def fixed_point(self, problem: Problem, observer: int) -> FixedPoint:
        """Solve the recursion for one observer."""
        with self._naming_failures():
            return problem.fixed_point(np.array([observer]), problem.limits())

    def block(self, verdicts: Verdicts, subjects: Ints) -> Verdicts:
        """Overwrite the verdicts on blocked nodes, and return all."""
        if self.has_seeding:
            self.seeding.block(verdicts.p, verdicts.n, subjects)
        return verdicts

    def solve_many(
        self,
        observers: Ints,
        subjects: Ints,
        functional: bool,
        n_jobs: int | None,
        progress: bool,
    ) -> Solved:
        """The verdicts of many observers, in blocks. Each is solved when asked for."""
        # The community may have its own problem, so it never shares a block.
        is_community = observers == self.network.size
        runs = np.split(observers, np.flatnonzero(np.diff(is_community)) + 1)
        parts = []
        for run in runs:
            if len(run):
                problem = self.problem_of_many(int(run[0]), functional, subjects)
                parts.append(solve_blocks(problem, run, n_jobs, progress))
        return self._in_turn(parts, subjects)

    def _in_turn(self, parts: list[Solved], subjects: Ints) -> Solved:
        """The blocks of all parts."""
        for blocks in parts:
            with self._naming_failures(), closing(blocks):
                for observers, verdicts in blocks:
                    yield observers, self.block(verdicts, subjects)

    def plain_steps(self, observer: int, functional: bool) -> Iterator[Verdicts]:
        """One observer's verdicts after each step of the paper's iteration."""
        problem = self.problem(observer, functional)
        with self._naming_failures():
            for verdicts in problem.plain_steps(observer):
                yield self.block(verdicts, problem.subjects)

    @contextmanager
    def _naming_failures(self) -> Iterator[None]:
        """Turn the solver's failure into an error that names the observer."""
        try:
            yield
        except NotConverged as failure:
            raise ConvergenceError(self._why_failed(failure)) from None

    def _why_failed(self, failure: NotConverged) -> Message:
        """Who did not converge, and what to try."""
        name = self.network.name(failure.observer)
        said = (
            f"the opinions of observer {name!r} did not converge in {failure.steps} "
            "steps"
        )
        ways: dict[str, Option] = {}
        if failure.oscillates:
            said += ", and oscillate even when damped"
        else:
            ways["a larger {}"] = Term("max_iter or tol", "--max-iter or --tol")
        if not self.settings.classic and self.settings.g != "sqrt_belief":
            ways["{}, which has only one solution"] = {"g": "sqrt_belief"}
        if not ways:
            return Message(said, "try ebsl_reputation")
        return Message(said, f"try {', or '.join(ways)}", *ways.values())
