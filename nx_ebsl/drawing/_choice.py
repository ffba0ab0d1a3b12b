"""Which nodes of a network matter to an observer."""

import numpy as np

from .._common.types import Floats, Ints
from ..algebra._arrays import OpinionArray
from ..evidence._network import Network
from ..model._chains import certainty_cost, strongest_chains


def notable(x: OpinionArray | None, degree: Ints, count: int) -> Ints:
    """Pick in turn from the most trusted, the most distrusted and the best linked."""
    orders = [np.argsort(-degree, kind="stable")]
    if x is not None:
        for lead in (x.n - x.p, x.p - x.n):
            orders.insert(
                0, np.argsort(-lead, kind="stable")[: np.count_nonzero(lead > 0)]
            )
    turn = np.concatenate([np.arange(len(order)) for order in orders])
    mixed = np.concatenate(orders)[np.argsort(turn, kind="stable")]
    return mixed[np.sort(np.unique(mixed, return_index=True)[1])][:count]


def closest(
    network: Network,
    observer: int,
    seeded: Floats | None,
    k: int,
    select: str,
    c: float,
) -> Ints:
    from scipy.sparse import csgraph

    edges = network.referral + network.functional + network.seed_edges(seeded)
    chain, _ = strongest_chains(network, observer, seeded, c)
    cost = np.full(network.size + 1, np.inf)
    np.minimum.at(cost, edges.target, chain[edges.source] + certainty_cost(edges, c))
    cost[observer] = -1
    first = cost
    if select == "nearest":
        starts = list({observer, network.size})
        first = csgraph.dijkstra(
            edges.matrix(len(cost)), indices=starts, unweighted=True, min_only=True
        )
    best = np.lexsort((cost[:-1], first[:-1]))[: k + (observer < network.size)]
    return np.sort(best[np.isfinite(first[best])])
