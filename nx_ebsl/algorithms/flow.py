"""Flow-based reputation: one number a node, with no notion of uncertainty."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import ConvergenceError
from .._common.types import Floats, Node
from ..evidence._network import Network
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING
from ..model._snapshot import Snapshot

__all__ = ["flow_reputation"]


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
    x, one half for a pair without evidence, and 0 on the diagonal. In a sparse
    network the halves dominate, and all reputations come out near one half.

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
        The most steps; 10,000 by default.

    Returns
    -------
    dict
        From each node, propositions included, to its reputation.

    Other Parameters
    ----------------
    **settings
        Those of `TrustModel` that choose the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    PowerIterationFailedConvergence
        If an observer's opinions do not settle.

    See Also
    --------
    compare_methods : The paper's six methods side by side.

    Examples
    --------
    >>> round(ebsl.flow_reputation(ebsl.bridge_network(), alpha=1)["P"], 3)
    0.401
    """
    model = snapshot_of(G, tol=tol, max_iter=max_iter, **settings)
    return _flow(model, check.fraction("alpha", alpha), start)


def _flow(
    model: Snapshot, alpha: float, start: Mapping[Node, float] | None
) -> dict[Node, float]:
    network, options = model.network, model.settings
    edges = (network.referral + network.functional).merged(network.size)
    edges = edges[edges.p + edges.n > 0]
    # A is one half off the diagonal, plus these sparse departures from it.
    departures = edges.matrix(network.size, edges.p / (edges.p + edges.n) - 0.5).T
    direct = (1 - alpha) * _start_values(network, start)
    r = np.full(network.size, 0.5)
    max_iter = options.max_iter or 10_000
    for _ in range(max_iter):
        voice = r / r.sum()
        goal = direct + alpha * np.maximum((1 - voice) / 2 + departures @ voice, 0)
        if np.abs(goal - r).max(initial=0) < options.tol:
            return dict(zip(network.nodes, goal.tolist(), strict=True))
        # The solution is unique, and half steps reach it where whole ones oscillate.
        r = (r + goal) / 2
    raise ConvergenceError(
        f"flow-based reputation did not converge in {max_iter} steps; try a smaller "
        "alpha or a larger max_iter",
    )


def _start_values(network: Network, start: Mapping[Node, float] | None) -> Floats:
    if start is None:
        return np.full(network.size, 0.5)
    if not isinstance(start, Mapping):
        raise ValueError(f"start must be a dict from node to value, got {start!r}")
    values = np.zeros(network.size)
    for node, value in start.items():
        values[network.find(node, "start node")] = check.fraction(
            f"start[{node!r}]", value
        )
    if not values.any():
        raise ValueError("start must give some node a value above 0")
    return values
