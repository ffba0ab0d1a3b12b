"""A limit on depth: each observer hears only the users who are near them.

With a cutoff of k, those are the users within k - 1 edges of praise. All others'
ratings hold no evidence. So each observer has a network of their own, which is often
small. We solve it alone, with its nodes numbered anew.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from .._common.types import Floats, Ints
from ..evidence._edges import Edges
from ..evidence._witnesses import Witnesses, places_among
from .problem import Problem, Verdicts, problem_of
from .robust.problem import with_robust_rule
from .settings import SeedEvidence, SolverSettings
from .stopping import Limits, NotConverged

#: A block of observers has at most this many verdicts, unless one observer has more.
_BLOCK_VERDICTS = 320_000
_LARGEST_BLOCK = 32


def within_reach(
    referrals: Edges, size: int, start: SeedEvidence | None, observer: int, cutoff: int
) -> Ints:
    """The users within `cutoff - 1` edges of praise from the observer, in order.

    A seed with positive evidence is one edge away. No chain passes a known cheat.
    """
    is_reached = np.zeros(size + 1, dtype=bool)
    is_reached[observer] = True
    frontier = np.array([observer])
    for distance in range(1, cutoff):
        rows = _rows_from(referrals, frontier)
        praised = referrals.target[rows[referrals.p[rows] > 0]]
        if distance == 1 and start is not None:
            praised = np.concatenate([praised, np.flatnonzero(start.p)])
        frontier = np.unique(praised[~is_reached[praised]])
        is_reached[frontier] = True
        if start is not None:
            frontier = frontier[~start.is_cheat[frontier]]
        if len(frontier) == 0:
            break
    return np.flatnonzero(is_reached[:size])  # the community is no user


def _rows_from(edges: Edges, sources: Ints) -> Ints:
    """The rows of the edges from these sources. The edges must go by source."""
    sources = sources.astype(edges.source.dtype)  # else NumPy would convert the edges
    first_rows = np.searchsorted(edges.source, sources, side="left")
    counts = np.searchsorted(edges.source, sources, side="right") - first_rows
    first_places = np.cumsum(counts) - counts
    return np.arange(counts.sum()) + np.repeat(first_rows - first_places, counts)


@dataclass(frozen=True)
class CutoffProblem:
    """All that a worker needs to find any observer's opinions under a cutoff."""

    size: int
    referrals: Edges
    #: The ratings of things, if functional trust is asked for.
    ratings: Edges | None
    subjects: Ints
    start: SeedEvidence | None
    settings: SolverSettings
    cutoff: int

    @property
    def block_size(self) -> int:
        """How many observers a worker gets at a time."""
        fitting = _BLOCK_VERDICTS // max(len(self.subjects), 1)
        return min(max(fitting, 1), _LARGEST_BLOCK)

    def limits(self) -> Limits:
        """New limits, which one search may cancel."""
        return Limits(self.settings.tol, self.settings.most_steps(self.size))

    def about(self, subjects: Ints) -> CutoffProblem:
        """The same, for some of the subjects."""
        return replace(self, subjects=subjects)

    def solve(self, observers: Ints, limits: Limits) -> Verdicts:
        """The observers' evidence about each subject."""
        p = np.zeros((len(observers), len(self.subjects)))
        n = np.zeros_like(p)
        steps = np.zeros(len(observers), dtype=np.intp)
        for row, observer in enumerate(observers.tolist()):
            columns, verdicts = self._solve_one(observer, limits)
            p[row, columns] = verdicts.p[0]
            n[row, columns] = verdicts.n[0]
            steps[row] = verdicts.steps[0]
        return Verdicts(p, n, steps)

    def witness_weights(self, observer: int, limits: Limits) -> Floats:
        """Each node's weight for the observer, before the robust rule cuts a report."""
        with self._around(observer) as (nodes, own, _, problem):
            solved = problem.fixed_point(own, limits)
            found = problem.witness_weights(int(own[0]), solved)
        weights = np.zeros(self.size)
        weights[nodes[problem.witnesses]] = found
        return weights

    def _solve_one(self, observer: int, limits: Limits) -> tuple[Ints, Verdicts]:
        """The columns of the subjects near the observer, and the verdicts on them."""
        with self._around(observer) as (_, own, columns, problem):
            return columns, problem.solve(own, limits)

    @contextmanager
    def _around(self, observer: int) -> Iterator[tuple[Ints, Ints, Ints, Problem]]:
        """The small network around an observer. A failure in it names that observer.

        It gives the nodes, the observer's place among them, the columns of the subjects
        that are there, and the problem.
        """
        near = within_reach(
            self.referrals, self.size, self.start, observer, self.cutoff
        )
        referrals = self.referrals[_rows_from(self.referrals, near)]
        ratings = None
        if self.ratings is not None:
            ratings = self.ratings[_rows_from(self.ratings, near)]

        nodes = self._nodes_involved(near, referrals, ratings)
        places = places_among(self.size, nodes)
        places[self.size] = len(nodes)  # the community still comes after the nodes
        columns = np.flatnonzero(places[self.subjects] >= 0)
        try:
            subjects = places[self.subjects[columns]]
            problem = self._small_problem(nodes, places, referrals, ratings, subjects)
            yield nodes, places[[observer]], columns, problem
        except NotConverged as failure:
            name = int(np.append(nodes, self.size)[failure.observer])
            raise NotConverged(name, failure.steps, failure.oscillates) from None

    def _nodes_involved(
        self, near: Ints, referrals: Edges, ratings: Edges | None
    ) -> Ints:
        """The users who are near, all that they rate, and the seeds."""
        is_involved = np.zeros(self.size, dtype=bool)
        is_involved[near] = True
        is_involved[referrals.target] = True
        if ratings is not None:
            is_involved[ratings.target] = True
        if self.start is not None:
            is_involved |= (self.start.p > 0) | (self.start.n > 0)
        return np.flatnonzero(is_involved)

    def _small_problem(
        self,
        nodes: Ints,
        places: Ints,
        referrals: Edges,
        ratings: Edges | None,
        subjects: Ints,
    ) -> Problem:
        """The problem of these nodes and edges, with each node at its new place."""
        referrers = Witnesses(len(nodes), referrals.renumbered(places))
        raters = None
        if ratings is not None:
            raters = Witnesses(len(nodes), ratings.renumbered(places))
        start = None if self.start is None else self.start.among(nodes)
        problem = problem_of(referrers, raters, subjects, start, self.settings)
        if self.settings.robust:
            return with_robust_rule(problem, referrers, raters, self.settings)
        return problem
