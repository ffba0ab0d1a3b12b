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
    # A cost of 0 would be no edge to SciPy, and an infinite one would never be taken.
    costs = np.clip(belief_cost(edges, c), 1e-300, 1e3)
    starts = list({observer, network.size})
    total_costs, before, _ = csgraph.dijkstra(
        edges.matrix(network.size + 1, costs),
        indices=starts,
        return_predecessors=True,
        min_only=True,
    )
    return total_costs, before


class Chains:
    """The strongest chain from one observer to each node."""

    def __init__(
        self, network: Network, observer: int, seeded: Floats | None, c: float
    ) -> None:
        self._starts = observer, network.size
        #: For each node, the one before it on its chain; negative if there is none.
        self.before = strongest_chains(network, observer, seeded, c)[1]

    def to(self, node: int) -> list[int]:
        """The nodes of the chain, from its start; empty if no chain leads there."""
        before = self.before.data  # which gives Python's own integers, and quickly
        chain = [node]
        while before[chain[-1]] >= 0:
            chain.append(before[chain[-1]])
        if chain[-1] not in self._starts:
            return []
        return chain[::-1]

    def is_longer(self, node: int, length: int) -> bool:
        """Whether the chain has more than `length` edges. It takes no more steps."""
        before = self.before.data
        for _ in range(length + 1):
            node = before[node]
            if node < 0:
                return False
        return True
