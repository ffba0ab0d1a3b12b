"""The edges that can carry evidence from one node to another, with their opinions."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import get_args

import numpy as np

from .._common import check
from .._common.errors import warn
from ..algebra.discounting import DiscountBy, sl_discount
from ..algebra.opinion import Opinion, consensus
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
    c: float
    by: DiscountBy
    #: The opinion on each edge, if the graph has any `Opinion` objects; or else empty.
    given: list[Opinion]

    @classmethod
    def between(
        cls,
        model: Snapshot,
        source: object,
        target: object,
        trust: str | None,
        by: DiscountBy = "belief",
    ) -> "Routes":
        from scipy.sparse import csgraph

        check.one_of("by", by, get_args(DiscountBy))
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
        routes = cls(network, start, end, functional, edges, model.settings.c, by, [])
        as_read = model.network is model.data.whole
        return (
            routes._with_opinions(model) if as_read and model.data.opinions else routes
        )

    def _with_opinions(self, model: Snapshot) -> "Routes":
        """Keep each `Opinion` as it is, and its `c` too if all edges share that."""
        stated, names = model.data.opinions, self.network.nodes
        groups = []
        for u, v, p, n in self.edges:
            group = stated.get(
                (names[u], names[v], self.functional and v == self.target), []
            )
            # The rest of the total comes from parallel edges that hold plain evidence.
            p -= sum(x.p for x in group if x.u)
            n -= sum(x.n for x in group if x.u)
            rest = Opinion.from_evidence(max(p, 0), max(n, 0), self.c)
            groups.append([*group, rest] if rest.u < 1 or not group else group)
        constants = {x.c for group in groups for x in group}
        c = min(constants) if len(constants) == 1 else self.c
        if len(constants) > 1:
            warn(
                f"the edges differ in c, {sorted(constants)}; each keeps its belief, "
                f"disbelief and uncertainty, and the result has c={c:g}"
            )
        fused = [consensus(*(replace(x, c=c) for x in group)) for group in groups]
        # Paths are ranked by evidence, so a dogmatic opinion gets a huge finite amount.
        b, d, u = np.array(list(map(tuple, fused))).reshape(-1, 3).T
        p, n = c * np.array([b, d]) / np.maximum(u, 1e-100)
        edges = replace(self.edges, p=p, n=n)
        return replace(self, edges=edges, c=c, given=fused)

    def opinion(self, i: int) -> Opinion:
        """The opinion on the edge at position `i`."""
        if self.given:
            return self.given[i]
        return Opinion.from_evidence(self.edges.p[i], self.edges.n[i], self.c)

    def in_series(self, chain: list[Opinion]) -> Opinion:
        """The last opinion, discounted by each one before it.

        Discounting by expectation is not associative. From the far end, the weights of
        the witnesses multiply, so distrust in one of them stops the whole chain.
        """
        return reduce(lambda y, x: sl_discount(x, y, by=self.by), reversed(chain))

    def in_parallel(self, opinions: list[Opinion]) -> Opinion:
        return consensus(*opinions) if opinions else Opinion(0, 0, 1, c=self.c)
