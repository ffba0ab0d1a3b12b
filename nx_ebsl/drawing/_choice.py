"""Which nodes of a network matter to an observer."""

import numpy as np

from .._common.types import Floats, Ints
from ..algebra._arrays import OpinionArray
from ..evidence._network import Network
from ..model._chains import certainty_cost, strongest_chains


def notable(verdicts: OpinionArray | None, degree: Ints, count: int) -> Ints:
    """Pick in turn from the most trusted, the most distrusted and the best linked."""
    rankings = []
    if verdicts is not None:
        rankings.append(_ranked_if_positive(verdicts.p - verdicts.n))
        rankings.append(_ranked_if_positive(verdicts.n - verdicts.p))
    rankings.append(np.argsort(-degree, kind="stable"))

    # All the firsts, then all the seconds, and so on. Each node is taken once.
    ranks = np.concatenate([np.arange(len(ranking)) for ranking in rankings])
    in_turn = np.concatenate(rankings)[np.argsort(ranks, kind="stable")]
    _, first_mentions = np.unique(in_turn, return_index=True)
    return in_turn[np.sort(first_mentions)][:count]


def _ranked_if_positive(scores: Floats) -> Ints:
    """The nodes whose score is above 0, the highest first."""
    return np.argsort(-scores, kind="stable")[: np.count_nonzero(scores > 0)]


def closest(
    network: Network,
    observer: int,
    seeded: Floats | None,
    k: int,
    select: str,
    c: float,
) -> Ints:
    """The observer, and the `k` nodes that are closest to it.

    By "strongest", those are at the ends of the most certain chains. By "nearest",
    they are the fewest edges away, and certainty only breaks ties.
    """
    from scipy.sparse import csgraph

    # The community comes after the last node. It has an edge to each seed.
    community = network.size
    edges = network.referral + network.functional + network.seed_edges(seeded)
    chain_cost, _ = strongest_chains(network, observer, seeded, c)
    cost_by_edge = chain_cost[edges.source] + certainty_cost(edges, c)
    cost = np.full(network.size + 1, np.inf)
    np.minimum.at(cost, edges.target, cost_by_edge)
    cost[observer] = -1  # less than any chain costs, so that it comes first

    distance = cost
    if select == "nearest":
        starts = list({observer, community})
        distance = csgraph.dijkstra(
            edges.matrix(len(cost)), indices=starts, unweighted=True, min_only=True
        )
    count = k if observer == community else k + 1
    best = np.lexsort((cost[:community], distance[:community]))[:count]
    is_reached = np.isfinite(distance[best])
    return np.sort(best[is_reached])
