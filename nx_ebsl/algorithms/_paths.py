"""The edges that can carry evidence from one node to another, with their opinions.

This is the input of classic Subjective Logic. `Routes.between` chooses the edges.
`Routes.costs` and `order_by_name` give what `_ear_search.py` needs to prune them.
`Routes.opinion`, `in_series` and `in_parallel` evaluate what is kept.
"""

from dataclasses import dataclass, field, replace
from typing import Any, get_args

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.types import Bools, Floats, Ints, Node
from ..algebra.discounting import DiscountBy, sl_discount
from ..algebra.opinion import Opinion, consensus
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..model._chains import belief_cost, certainty_cost
from ..model._snapshot import Snapshot

#: The base rate of an edge that holds plain evidence.
_BASE_RATE = 0.5
#: An opinion with no uncertainty is ranked as if it had this much.
_LEAST_UNCERTAINTY = 1e-100
#: Each cost is a whole multiple of this, and at least one such step.
_COST_STEP = 2**-32
#: The cost of an edge with no belief. It is finite, so that the edge can still join the
#: canonical form where it fits.
_HIGHEST_COST = 1024


@dataclass(frozen=True)
class Routes:
    """The edges that lie on some valid walk from `source` to `target`.

    A walk is valid if its last edge is of the kind that is asked for, and all others
    are referral edges. It may visit a node twice, but not the source or the target.
    No two of the edges have the same ends.
    """

    network: Network
    #: The two ends, as positions in the network's nodes.
    source: int
    target: int
    #: Whether the last edge of a walk is functional.
    functional: bool
    edges: Edges
    #: The amount of evidence at which uncertainty is one half.
    c: float
    #: What a witness's weight is: their belief, or their expectation.
    by: DiscountBy
    #: The opinion on each edge, if the graph has any `Opinion` objects; or else empty.
    given: list[Opinion] = field(default_factory=list)

    @classmethod
    def between(
        cls,
        snapshot: Snapshot,
        source: object,
        target: object,
        trust: str | None,
        by: DiscountBy = "belief",
    ) -> "Routes":
        """Find the routes between two nodes, which are given by name.

        The community becomes one more node, with an edge to each seed.
        """
        check.one_of("by", by, get_args(DiscountBy))
        network = snapshot.network
        if source is COMMUNITY:
            seeding = snapshot.seeding
            network = network.with_community(seeding.start(community=True), seeding.n)
        start = network.observer(source)
        functional = network.asks_functional(target, trust)
        end = network.subject(target, functional)

        edges = _edges_on_walks(network, start, end, functional)
        routes = cls(network, start, end, functional, edges, snapshot.settings.c, by)

        # Settings that choose among the ratings work on evidence, and lose the objects.
        is_as_read = snapshot.network is snapshot.data.whole
        if is_as_read and snapshot.data.opinions:
            return _with_given_opinions(routes, snapshot.data.opinions)
        return routes

    def costs(self) -> Floats:
        """Return a cost for each edge, such that the cheapest path is the most certain.

        The certainty ``1 - u`` of a path is the product of its witnesses' weights and
        its last edge's certainty. So an edge into the target costs ``-log(1 - u)``,
        and any other costs ``-log(weight)``.

        Each cost is then kept within ``2**-32`` and 1024, and rounded up to a multiple
        of ``2**-32``. Such numbers add up exactly, so equally certain paths tie in any
        order of adding.
        """
        is_last = self.edges.target == self.target
        costs = np.where(
            is_last, certainty_cost(self.edges, self.c), self._weight_costs()
        )
        costs = np.clip(costs, _COST_STEP, _HIGHEST_COST)
        return np.ceil(costs / _COST_STEP) * _COST_STEP

    def _weight_costs(self) -> Floats:
        """Return ``-log(weight)`` for each edge, as a referral to a witness."""
        edges = self.edges
        if self.by == "expectation":
            # The expectation is the belief that results if `a * c` moves from n to p.
            base_rates: Any = _BASE_RATE
            if self.given:
                base_rates = np.array([opinion.a for opinion in self.given])
            prior = self.c * base_rates
            edges = replace(edges, p=edges.p + prior, n=edges.n - prior)
        return belief_cost(edges, self.c)

    def opinion(self, position: int) -> Opinion:
        """Return the opinion on the edge at this position of `edges`."""
        if self.given:
            return self.given[position]
        p = self.edges.p[position]
        n = self.edges.n[position]
        return Opinion.from_evidence(p, n, self.c)

    def in_series(self, chain: list[Opinion]) -> Opinion:
        """Discount the last opinion by each one before it: ``x ⊗ (y ⊗ z)``.

        Discounting by expectation is not associative. From the far end, the weights of
        the witnesses multiply, so distrust in one of them stops the whole chain.
        """
        result = chain[-1]
        for witness in reversed(chain[:-1]):
            result = sl_discount(witness, result, by=self.by)
        return result

    def in_parallel(self, opinions: list[Opinion]) -> Opinion:
        """Return the consensus (⊕) of some opinions. Of none, it is fully uncertain."""
        if not opinions:
            return Opinion(0, 0, 1, c=self.c)
        return consensus(*opinions)


def order_by_name(nodes: list[Node]) -> Ints:
    """Return the positions of the nodes, sorted by name. Ties between paths go by it.

    Numbers come first, by value, so 9 is before 10. Texts follow, by their Unicode code
    points, so "10" is before "9" and "Z" before "a". Then come tuples, item by item
    under these same rules. So the order does not depend on how the graph was built.
    Any other objects come last, and stay in graph order.
    """
    keys = [_name_key(node) for node in nodes]
    order = sorted(range(len(nodes)), key=keys.__getitem__)
    return np.array(order, dtype=np.intp)


def _name_key(node: Any) -> tuple[Any, ...]:
    """Return what to sort a node by: the rank of its type, and then its value."""
    if isinstance(node, int | float | np.integer):
        return 0, node
    if isinstance(node, str):
        return 1, node
    if isinstance(node, tuple):
        return 2, tuple(map(_name_key, node))
    # Its text is of no use, since that may hold an address that differs in each run.
    return (3,)


def _edges_on_walks(network: Network, start: int, end: int, functional: bool) -> Edges:
    """Return the edges on valid walks, with those into `end` after all the others."""
    referrals = network.referral[network.referral.target != end]
    of_asked_kind = network.edges(functional)
    last_edges = of_asked_kind[of_asked_kind.target == end]
    edges = referrals + last_edges

    # A walk never returns to its start, and never goes on from its end.
    edges = edges[(edges.target != start) & (edges.source != end)]

    links = edges.matrix(network.size)
    is_after_start = _reachable(links, start)
    is_before_end = _reachable(links.T, end)
    return edges[is_after_start[edges.source] & is_before_end[edges.target]]


def _reachable(links: Any, start: int) -> Bools:
    """Mark `start`, and all nodes to which a sparse matrix of links leads from it."""
    from scipy.sparse import csgraph

    reached, _ = csgraph.breadth_first_order(links, start)
    is_reached = np.zeros(links.shape[0], dtype=bool)
    is_reached[reached] = True
    return is_reached


def _with_given_opinions(
    routes: Routes, stated: dict[tuple[Node, Node, bool], list[Opinion]]
) -> Routes:
    """Return the routes with the graph's own `Opinion` objects on their edges.

    `stated` lists those under both ends' names, and whether the edge is functional.
    Each keeps its base rate, and its `c` too if all edges share that.
    """
    names = routes.network.nodes
    groups = []
    for tail, head, p, n in routes.edges:
        is_functional = routes.functional and head == routes.target
        opinions = stated.get((names[tail], names[head], is_functional), [])
        groups.append(_with_plain_evidence(opinions, p, n, routes.c))

    c = _common_c(groups, routes.c)
    given = []
    for group in groups:
        given.append(consensus(*(replace(opinion, c=c) for opinion in group)))

    # Paths are ranked by evidence, so a dogmatic opinion gets a huge finite amount.
    b = np.array([opinion.b for opinion in given])
    d = np.array([opinion.d for opinion in given])
    u = np.maximum([opinion.u for opinion in given], _LEAST_UNCERTAINTY)
    edges = replace(routes.edges, p=c * b / u, n=c * d / u)
    return replace(routes, edges=edges, c=c, given=given)


def _with_plain_evidence(
    opinions: list[Opinion], total_p: float, total_n: float, c: float
) -> list[Opinion]:
    """Return a pair's opinions, and one more for its edges that hold plain evidence.

    That evidence is what the opinions leave of the pair's totals.
    """
    # A dogmatic opinion has infinite evidence, which is no part of the totals.
    finite = [opinion for opinion in opinions if opinion.u > 0]
    rest_p = total_p - sum(opinion.p for opinion in finite)
    rest_n = total_n - sum(opinion.n for opinion in finite)
    rest = Opinion.from_evidence(max(rest_p, 0), max(rest_n, 0), c)
    if rest.u < 1 or not opinions:
        return [*opinions, rest]
    return opinions


def _common_c(groups: list[list[Opinion]], default: float) -> float:
    """Return the `c` that all opinions share, or else warn and return `default`."""
    constants = {opinion.c for group in groups for opinion in group}
    if len(constants) == 1:
        return constants.pop()
    if len(constants) > 1:
        warn(
            f"the edges differ in c, {sorted(constants)}; each keeps its belief, "
            f"disbelief and uncertainty, and the result has c={default:g}"
        )
    return default
