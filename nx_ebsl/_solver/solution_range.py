"""Bounds that hold for every solution of the paper's equations.

A named `g` rises with `p`, and does not rise with `n`. So a witness weighs least if
those who praise them weigh least, and those who blame them weigh most. We keep a low
and a high weight for each witness, and repeat

    low'  = g(low · Aₚ, high · Aₙ)
    high' = g(high · Aₚ, low · Aₙ)

The low weights start at 0. The high ones start at 1 for all whom praise can reach.

Take any solution that gives no weight to the others. It lies between the two at the
start. A step leaves a solution as it is, so by the rule above it lies between them
after that step too. It is therefore safe to stop at any time.

This is the usual step for two copies of one observer, who swap their negative evidence.
"""

from typing import NamedTuple

import numpy as np

from .._common.types import Bools, Floats
from .equations import System
from .problem import FixedPoint, Problem, Verdicts
from .stopping import relative_change

#: The columns of the two copies of the observer.
_LOW = 0
_HIGH = 1


class WeightRange(NamedTuple):
    """The low and the high weights, which are the same for both kinds of trust."""

    #: A row for each referrer, and the two columns.
    weights: Floats
    steps: int
    #: False if the steps ran out while the bounds were still moving.
    is_settled: bool


def weight_range(
    problem: Problem, observer: int, theta: float | None, max_steps: int
) -> WeightRange:
    """Narrow one observer's range until it settles, or for `max_steps` steps.

    The problem must have a named `g`, and no relay limit. `theta` is that of the linear
    rule, and None for the others.
    """
    recursion = problem.recursion.keep([observer, observer])
    most_praise = _most_praise(problem, theta)[problem.referrers]
    limits = problem.limits()

    weights = recursion.start()
    weights[_is_reached(problem, observer), _HIGH] = 1
    steps = 0
    is_settled = False
    while steps < max_steps and not is_settled:
        previous = weights
        weights = _step(recursion, previous, most_praise)
        steps += 1
        change = relative_change(previous, weights)
        is_settled = bool(limits.settled(change, recursion.sensitivity).all())
    return WeightRange(weights, steps, is_settled)


def verdict_range(
    problem: Problem, observer: int, theta: float | None, found: WeightRange
) -> Verdicts:
    """The evidence about each subject: a row for the lowest, then the highest."""
    solved = FixedPoint(found.weights, np.array([found.steps, found.steps]))
    verdicts = _verdicts(problem, observer, solved, theta)
    return Verdicts(verdicts.p, verdicts.n[[_HIGH, _LOW]], verdicts.steps)


def _step(system: System, weights: Floats, most_praise: Floats) -> Floats:
    """New low and high weights, each from its own praise and the other's blame."""
    p, n = system.reports.accepted(weights)
    p[:, _HIGH] = np.minimum(p[:, _HIGH], most_praise)
    return system.weigh(p, n[:, [_HIGH, _LOW]])


def _most_praise(problem: Problem, theta: float | None) -> Floats:
    """For each node, the reported praise beyond which `g` must not be asked.

    The linear rule refuses a `p` above `theta`. The high weights are no solution, and
    may give such a `p` where no solution does. We then hold their weight at 1.
    """
    node_count = len(problem.subject_row) - 1
    if theta is None:
        return np.full(node_count, np.inf)
    if problem.start is None:
        return np.full(node_count, theta)
    return np.maximum(theta - problem.start.p, 0)


def _is_reached(problem: Problem, observer: int) -> Bools:
    """For each referrer: can praise reach them from one who needs no praise?"""
    from scipy.sparse import csgraph  # slow to import, and seldom needed

    # Those have a weight before any report: the observer, the seeds, and everybody if
    # g(U) > 0.
    recursion = problem.recursion.keep([observer])
    no_evidence = np.zeros((len(problem.referrers), 1))
    is_root = recursion.weigh(no_evidence, no_evidence.copy())[:, 0] > 0
    if not is_root.any():
        return is_root

    # A known cheat has no weight, so praise for them leads nowhere. A blocked node
    # reports nothing, and is no referrer.
    praise = recursion.reports.p.T.tocsr(copy=True)
    if problem.start is not None:
        is_cheat = problem.start.is_cheat[problem.referrers]
        praise.data[is_cheat[praise.indices]] = 0
        praise.eliminate_zeros()
    distances = csgraph.dijkstra(
        praise, indices=np.flatnonzero(is_root), unweighted=True, min_only=True
    )
    return np.asarray(np.isfinite(distances))


def _verdicts(
    problem: Problem, observer: int, solved: FixedPoint, theta: float | None
) -> Verdicts:
    """The evidence about the subjects under the low weights, and under the high."""
    observers = np.array([observer, observer])
    if problem.to_raters is None:
        return problem.verdicts(observers, solved)
    most_praise = _most_praise(problem, theta)[problem.witnesses]
    weights = _step(problem.to_raters.keep(observers), solved.weights, most_praise)
    p, n = problem.reports.accepted(weights)
    return Verdicts(p.T, n.T, solved.steps)
