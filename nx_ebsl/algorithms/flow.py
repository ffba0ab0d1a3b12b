"""Flow-based reputation: one number a node, with no notion of uncertainty."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import ConvergenceError
from .._common.types import Floats, Node
from ..evidence._network import Network
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING
from ..model._snapshot import Snapshot

__all__ = ["flow_reputation"]

#: The most steps, unless the user gives `max_iter`.
_MAX_ITER = 10_000
#: The rating of a pair without evidence, and each node's value at the start.
_NEUTRAL = 0.5


@takes_model(refuses=(*DISCOUNTING, "seeds", "blocked"), ignores=["c"])
def flow_reputation(
    G: Ratings,
    *,
    alpha: float = 0.85,
    start: Mapping[Node, float] | None = None,
    tol: float = 1e-10,
    max_iter: int | None = None,
    **settings: Any,
) -> dict[Node, float]:
    """The flow-based reputation of each node: one number, with no uncertainty.

    It is the ``r`` that solves the paper's equation (1)::

        r[x] = (1 - alpha) * start[x] + alpha * sum(r[y] * A[y, x]) / sum(r)

    The rating ``A[y, x]`` is ``p / (p + n)`` over the edges of both kinds from y to
    x, one half for a pair without evidence, and 0 on the diagonal. In a sparse network
    most pairs have no evidence, and all reputations come out near one half.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    alpha : float, default 0.85
        The weight of the ratings against `start`, from 0 to 1.
    start : dict, optional
        Values from 0 to 1, not all 0; a node that is left out has 0. By default
        every node has one half.
    tol : float, default 1e-10
        Stop when no reputation is further than this from its equation.
    max_iter : int, optional
        The maximum number of steps; 10,000 by default.

    Returns
    -------
    dict
        From each node, propositions included, to its reputation.

    Other Parameters
    ----------------
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    See Also
    --------
    compare_methods : The paper's six methods side by side.

    Examples
    --------
    >>> round(ebsl.flow_reputation(ebsl.bridge_network(), alpha=1)["P"], 3)
    0.401
    """
    snapshot = snapshot_of(G, tol=tol, max_iter=max_iter, **settings)
    return _flow(snapshot, check.fraction("alpha", alpha), start)


def _flow(
    snapshot: Snapshot, alpha: float, start: Mapping[Node, float] | None
) -> dict[Node, float]:
    """Solve the paper's equation (1) by iteration."""
    network = snapshot.network
    max_iter = snapshot.settings.max_iter
    if max_iter is None:
        max_iter = _MAX_ITER

    departures = _departures_from_neutral(network)
    from_start = (1 - alpha) * _start_values(network, start)
    reputation = np.full(network.size, _NEUTRAL)
    for _ in range(max_iter):
        weights = reputation / reputation.sum()
        # As if all others gave the neutral rating, and then corrected for what they
        # really gave. The others' weights add up to 1 less the node's own.
        mean_rating = (1 - weights) * _NEUTRAL + departures @ weights
        mean_rating = np.maximum(mean_rating, 0)  # rounding can take it below
        goal = from_start + alpha * mean_rating
        if np.abs(goal - reputation).max(initial=0) < snapshot.settings.tol:
            return dict(zip(network.nodes, goal.tolist(), strict=True))
        # The solution is unique, and half steps reach it where whole ones oscillate.
        reputation = (reputation + goal) / 2
    raise ConvergenceError(
        f"flow-based reputation did not converge in {max_iter} steps; try a smaller "
        "alpha or a larger max_iter",
    )


def _departures_from_neutral(network: Network) -> Any:
    """Return how far each rating is from one half, at ``[rated, rater]``.

    The matrix of ratings is dense, since a pair without evidence has one half. This
    one is sparse.
    """
    edges = (network.referral + network.functional).merged(network.size)
    edges = edges[edges.p + edges.n > 0]
    ratings = edges.p / (edges.p + edges.n)
    return edges.matrix(network.size, ratings - _NEUTRAL).T


def _start_values(network: Network, start: Mapping[Node, float] | None) -> Floats:
    """Check the user's `start`, and return it as an array over the nodes."""
    if start is None:
        return np.full(network.size, _NEUTRAL)
    if not isinstance(start, Mapping):
        raise ValueError(f"start must be a dict from node to value, got {start!r}")
    values = np.zeros(network.size)
    for node, value in start.items():
        value = check.fraction(f"start[{node!r}]", value)
        values[network.find(node, "start node")] = value
    if not values.any():
        raise ValueError("start must give some node a value above 0")
    return values
