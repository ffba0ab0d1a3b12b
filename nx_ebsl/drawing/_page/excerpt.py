"""Which nodes and edges the page holds. Of a large network, it holds only a part."""

import numpy as np

from ..._common.types import Bools, Ints
from ...evidence._edges import Edges
from ...evidence._network import Network
from .._choice import notable
from .._verdicts import View, judged_as_thing

#: The page has room for this many edges for each node that it may hold.
_EDGES_PER_NODE = 6
#: It has room for this many edges, however few nodes it may hold.
_LEAST_EDGE_LIMIT = 1000
#: In `Excerpt.page_position`, for a node that the page does not hold.
NOT_ON_PAGE = -1


class Excerpt:
    """The part of a network that is on the page.

    It has up to `max_nodes` nodes: first the `needed` ones, and then those that stand
    out in the `view`. The page numbers its nodes and its edges from 0, in the order
    that they have in the network.
    """

    def __init__(
        self,
        network: Network,
        trust: str | None,
        view: View,
        needed: list[int],
        max_nodes: int,
    ) -> None:
        self.network = network
        #: All of the network's edges, and which of them are functional.
        self.all_edges, self.is_functional = network.both_kinds()
        #: For each of the network's nodes: whether its verdict is functional trust.
        self.is_thing = judged_as_thing(network, trust)
        #: The nodes on the page, by their positions in the network.
        self.nodes = _choose_nodes(
            self.all_edges, network.size, view, needed, max_nodes
        )
        #: For each of `all_edges`: whether the page holds it.
        self.has_edge = _choose_edges(self.all_edges, self.nodes, view, max_nodes)
        #: For each of the network's nodes, and then the community: where it is.
        self.page_position = np.full(network.size + 1, NOT_ON_PAGE)
        self.page_position[self.nodes] = np.arange(len(self.nodes))

    def find(self, node: int | None) -> int | None:
        """Where a node of the network is on the page, or None if it is not there."""
        if node is None or self.page_position[node] == NOT_ON_PAGE:
            return None
        return int(self.page_position[node])

    def bears_on_verdict(self) -> Bools:
        """For each of `all_edges`: whether it is evidence for its target's verdict."""
        edges = self.all_edges
        is_of_judged_kind = self.is_functional == self.is_thing[edges.target]
        return is_of_judged_kind & (edges.p + edges.n > 0)


def degrees(edges: Edges, node_count: int) -> Ints:
    """For each node, the number of edges that start or end there."""
    ends = np.concatenate([edges.source, edges.target])
    return np.bincount(ends, minlength=node_count)


def _choose_nodes(
    edges: Edges, node_count: int, view: View, needed: list[int], max_nodes: int
) -> Ints:
    """The `needed` nodes, and then the best, the worst and the best connected."""
    # The community may be needed as an observer, but it is no node.
    candidates = [node for node in needed if node < node_count]
    candidates += notable(view.verdicts, degrees(edges, node_count), max_nodes).tolist()
    distinct = list(dict.fromkeys(candidates))
    return np.sort(distinct[:max_nodes])


def _choose_edges(edges: Edges, nodes: Ints, view: View, max_nodes: int) -> Bools:
    """Of the edges among the `nodes`, those of which the `view` accepts most."""
    is_among_nodes = np.isin(edges.source, nodes) & np.isin(edges.target, nodes)
    candidates = np.flatnonzero(is_among_nodes)
    reported = (edges.p + edges.n)[candidates]
    accepted = reported * view.weights[candidates]
    # `lexsort` sorts by its last key first.
    largest_first = candidates[np.lexsort((-reported, -accepted))]

    max_edges = max(_EDGES_PER_NODE * max_nodes, _LEAST_EDGE_LIMIT)
    is_chosen = np.zeros(len(edges), dtype=bool)
    is_chosen[largest_first[:max_edges]] = True
    return is_chosen
