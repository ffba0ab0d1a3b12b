"""What an influence can remove from a network: pairs, or users. Each has a number."""

from typing import Any, TypeAlias

import numpy as np

from .._common.types import Floats, Ints, Node
from ..evidence._network import Network
from ..log._state import LogState
from ..model._data import Data
from ..model._solution import Solution
from ._blind_spots import BlindSpots
from ._estimates import Estimates, greatest

#: So many candidates are taken for their estimate. A large `k` gets twice itself.
_BY_ESTIMATE = 20


class Pairs:
    """The pairs of nodes that hold evidence, numbered as in `Edges.pairs`."""

    def __init__(self, network: Network) -> None:
        self._network = network
        edges, _ = network.both_kinds()
        #: For each edge of either kind: its pair, and whether it holds any evidence.
        self._of_edge = edges.pairs(network.size)
        self._has_evidence = edges.p + edges.n > 0
        self.all = _distinct(self._of_edge[self._has_evidence])

    def name(self, pair: int) -> tuple[Node, Node]:
        """The rater and the rated."""
        source, target = divmod(pair, self._network.size)
        return self._network.nodes[source], self._network.nodes[target]

    def without(self, pair: int) -> Network:
        """The network in which this pair holds no evidence."""
        return self._network.without_pair(*divmod(pair, self._network.size))

    def likeliest(self, solution: Solution, subject: int, k: int) -> Ints:
        """At least `k` pairs, which are likely to matter most for this verdict."""
        estimates = Estimates(solution, subject)
        size = self._network.size
        sizes = abs(estimates.of_edges())[self._has_evidence]
        # A pair may have an edge of each kind, so `2 * k` edges have `k` pairs or more.
        count = max(_BY_ESTIMATE, 2 * k)
        by_estimate = self._of_edge[self._has_evidence][greatest(sizes, count)]
        chosen = {divmod(pair, size) for pair in by_estimate.tolist()}
        steps = BlindSpots(solution, subject, estimates).edges_beside(chosen)
        further = [source * size + target for source, target in steps]
        return _distinct(np.array([*by_estimate, *further], dtype=np.int64))

    def in_order_of(self, data: Data, pairs: Ints) -> Ints:
        """Sort pairs by where each first appears in the data."""
        names = [self.name(pair) for pair in pairs.tolist()]
        if isinstance(data.source, LogState):
            return pairs[np.argsort(_first_rows(data.source, names), kind="stable")]
        places = _places_in_graph(data.source, data.whole.index, names)
        return pairs[sorted(range(len(pairs)), key=places.__getitem__)]


class Users:
    """The users other than the two ends of a verdict, numbered by their positions."""

    def __init__(self, network: Network, observer: int, subject: int) -> None:
        self._network = network
        users = network.users
        self.all = users[(users != observer) & (users != subject)]

    def name(self, user: int) -> Node:
        """The user at this position."""
        return self._network.nodes[user]

    def without(self, user: int) -> Network:
        """The network that lacks this user, and all ratings by them and about them."""
        return self._network.without_user(user)

    def likeliest(self, solution: Solution, subject: int, k: int) -> Ints:
        """At least `k` users, who are likely to matter most for this verdict."""
        estimates = Estimates(solution, subject)
        sizes: Floats = abs(estimates.of_nodes())[self.all]
        by_estimate = self.all[greatest(sizes, max(_BY_ESTIMATE, 2 * k))]
        chosen = {*by_estimate.tolist(), solution.observer, subject}
        further = BlindSpots(solution, subject, estimates).nodes_beside(chosen)
        return _distinct(np.array([*by_estimate, *further], dtype=np.int64))

    def in_order_of(self, data: Data, users: Ints) -> Ints:
        """Sort users by where each first appears in the data."""
        return np.sort(users)


Removals: TypeAlias = Pairs | Users


def _distinct(numbers: Ints) -> Ints:
    """Each number once, in order. It is faster than `np.unique` on sorted runs."""
    numbers = np.sort(numbers, kind="stable")
    is_first = np.ones(len(numbers), dtype=bool)
    is_first[1:] = numbers[1:] != numbers[:-1]
    return numbers[is_first]


def _first_rows(log: LogState, names: list[tuple[Node, Node]]) -> Ints:
    """For each pair of nodes, its first row in the log."""
    size = len(log.nodes)
    sources = np.array([log.index[source] for source, _ in names], dtype=np.int64)
    targets = np.array([log.index[target] for _, target in names], dtype=np.int64)
    is_wanted = np.zeros(size, dtype=bool)
    is_wanted[sources] = True
    edges = log.edges
    rows = np.flatnonzero(is_wanted[edges.source])
    pairs, first = np.unique(edges[rows].pairs(size), return_index=True)
    return rows[first[np.searchsorted(pairs, sources * size + targets)]]


def _places_in_graph(
    G: Any, index: dict[Node, int], names: list[tuple[Node, Node]]
) -> list[tuple[int, int, bool]]:
    """For each pair of nodes, a key that sorts it as `G.edges` lists it."""
    neighbours: dict[Node, dict[Node, int]] = {}
    places = []
    for source, target in names:
        # An undirected edge is listed once, from the node that comes first.
        is_return = not G.is_directed() and index[target] < index[source]
        if is_return:
            source, target = target, source
        if source not in neighbours:
            neighbours[source] = {node: i for i, node in enumerate(G.adj[source])}
        places.append((index[source], neighbours[source][target], is_return))
    return places
