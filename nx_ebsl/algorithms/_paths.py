"""The edges that can carry evidence from one node to another."""

from dataclasses import dataclass

import numpy as np

from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..model._snapshot import Snapshot


@dataclass(frozen=True)
class Routes:
    """The edges on some walk from `source` to `target` that ends in the right kind."""

    network: Network
    source: int
    target: int
    functional: bool
    edges: Edges

    @classmethod
    def between(
        cls, model: Snapshot, source: object, target: object, trust: str | None
    ) -> "Routes":
        from scipy.sparse import csgraph

        network, seeding = model.network, model.seeding
        if source is COMMUNITY:
            network = network.with_community(seeding.start(community=True), seeding.n)
        start = network.observer(source)
        functional = network.asks_functional(target, trust)
        end = network.subject(target, functional)
        referral, last = network.referral, network.edges(functional)
        edges = referral[referral.target != end] + last[last.target == end]
        edges = edges[(edges.target != start) & (edges.source != end)]

        links = edges.matrix(network.size)
        after, before = np.zeros((2, network.size), dtype=bool)
        after[csgraph.breadth_first_order(links, start)[0]] = True
        before[csgraph.breadth_first_order(links.T, end)[0]] = True
        edges = edges[after[edges.source] & before[edges.target]]
        return cls(network, start, end, functional, edges)
