"""Which nodes and edges the page holds. Of a large network, it holds only a part."""

import numpy as np

from ..._common.types import Bools, Ints
from ...algebra._arrays import OpinionArray
from ...evidence._edges import Edges
from ...evidence._network import Network
from .._choice import notable
from .._verdicts import View, judged_as_thing, subjects_of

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

    A *subject* is what a verdict is about. Each node has one, with the node's own
    number. A node that is both a user and a thing has a second, after all of those.
    """

    def __init__(
        self,
        network: Network,
        trust: str | None,
        view: View,
        needed: list[int],
        max_nodes: int,
        hides_empty_edges: bool,
    ) -> None:
        self.network = network
        #: All of the network's edges, and which of them are functional.
        self.all_edges, self.is_functional = network.both_kinds()
        #: For each of `all_edges`: whether it holds evidence, and whether it counts as
        #: an edge at all.
        self.has_evidence = self.all_edges.p + self.all_edges.n > 0
        self.is_edge = np.ones(len(self.all_edges), dtype=bool)
        if hides_empty_edges:
            self.is_edge = self.has_evidence

        is_thing = judged_as_thing(network, trust)
        first_subjects = subjects_of(network, np.arange(network.size), is_thing)
        verdicts = view.verdicts[first_subjects]
        #: The nodes on the page, by their positions in the network.
        self.nodes = _choose_nodes(self.all_edges, verdicts, needed, max_nodes)
        #: For each of `all_edges`: whether the page holds it.
        self.has_edge = _choose_edges(
            self.all_edges, self.is_edge, self.nodes, view, max_nodes
        )
        #: For each of the network's nodes, and then the community: where it is.
        self.page_position = np.full(network.size + 1, NOT_ON_PAGE)
        self.page_position[self.nodes] = np.arange(len(self.nodes))

        is_both = network.is_user & network.is_proposition
        #: The nodes on the page that have a second subject.
        self.with_two_roles = self.nodes[is_both[self.nodes]]
        #: For each subject on the page: whether its verdict is functional trust.
        self.is_thing = np.concatenate(
            [is_thing[self.nodes], ~is_thing[self.with_two_roles]]
        )
        subject_nodes = np.concatenate([self.nodes, self.with_two_roles])
        #: The subjects on the page, by their positions in a `View`.
        self.subjects = subjects_of(network, subject_nodes, self.is_thing)
        #: For each subject of a `View`: where it is on the page.
        self.subject_position = np.full(2 * network.size, NOT_ON_PAGE)
        self.subject_position[self.subjects] = np.arange(len(self.subjects))
        #: For each of `all_edges`: the subject of a `View` that it reports on.
        self.reported_on = subjects_of(
            network, self.all_edges.target, self.is_functional
        )

    def find(self, node: int | None) -> int | None:
        """Where a node of the network is on the page, or None if it is not there."""
        if node is None or self.page_position[node] == NOT_ON_PAGE:
            return None
        return int(self.page_position[node])

    def find_word_of(self, node: int | None) -> int | None:
        """Where a user's word is among the page's subjects, or None."""
        if node is None or self.find(node) is None:
            return None
        return int(self.subject_position[node])


def degrees(edges: Edges, node_count: int) -> Ints:
    """For each node, the number of edges that start or end there."""
    ends = np.concatenate([edges.source, edges.target])
    return np.bincount(ends, minlength=node_count)


def _choose_nodes(
    edges: Edges, verdicts: OpinionArray, needed: list[int], max_nodes: int
) -> Ints:
    """The `needed` nodes, and then the best, the worst and the best connected."""
    node_count = len(verdicts.p)
    # The community may be needed as an observer, but it is no node.
    candidates = [node for node in needed if node < node_count]
    candidates += notable(verdicts, degrees(edges, node_count), max_nodes).tolist()
    distinct = list(dict.fromkeys(candidates))
    return np.sort(distinct[:max_nodes])


def _choose_edges(
    edges: Edges, is_edge: Bools, nodes: Ints, view: View, max_nodes: int
) -> Bools:
    """Of the edges among the `nodes`, those of which the `view` accepts most."""
    is_among_nodes = np.isin(edges.source, nodes) & np.isin(edges.target, nodes)
    candidates = np.flatnonzero(is_among_nodes & is_edge)
    reported = (edges.p + edges.n)[candidates]
    accepted = reported * view.weights[candidates]
    # `lexsort` sorts by its last key first.
    largest_first = candidates[np.lexsort((-reported, -accepted))]

    max_edges = max(_EDGES_PER_NODE * max_nodes, _LEAST_EDGE_LIMIT)
    is_chosen = np.zeros(len(edges), dtype=bool)
    is_chosen[largest_first[:max_edges]] = True
    return is_chosen
