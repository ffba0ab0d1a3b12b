"""The strongest chain of referrals to each node."""

import numpy as np

from .._common.types import Floats, Ints
from ..evidence._edges import Edges
from ..evidence._network import Network


def belief_cost(edges: Edges, c: float) -> Floats:
    """`-log(belief)` for each edge, so that the shortest path is the strongest."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.log1p((edges.n + c) / edges.p)


def certainty_cost(edges: Edges, c: float) -> Floats:
    """`-log(1 - uncertainty)` for each edge: the cost of the last one on a path."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.log1p(c / (edges.p + edges.n))


def strongest_chains(
    network: Network, observer: int, seeded: Floats | None, c: float
) -> tuple[Floats, Ints]:
    """For each node: the cost of its strongest chain, and the node before it there.

    A chain starts at the observer or at the community, which comes after the nodes.
    """
    from scipy.sparse import csgraph

    edges = network.referral[network.referral.p > 0] + network.seed_edges(seeded)
    costs = edges.matrix(network.size + 1, np.clip(belief_cost(edges, c), 1e-300, 1e3))
    starts = list({observer, network.size})
    return csgraph.dijkstra(
        costs, indices=starts, return_predecessors=True, min_only=True
    )[:2]
