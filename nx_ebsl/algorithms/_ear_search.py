"""Grow a series-parallel graph: the cheapest path first, then the cheapest ears.

`_series_parallel.py` says what an ear is, and where one fits. The *form* is the graph
that is kept so far. An edge or a node is *free* if it is not in the form yet.

The *cost of an ear* is that of a whole path from the source to the target: through the
form to the ear's first node, along the ear, and through the form from its last node.
The two outer parts follow the ears that brought those nodes into the form.

Ties are settled by these rules, so that the same edges always give the same form.
Nodes are whole numbers, and the caller numbers them in the order of their names.

1. The edges are sorted by their two nodes. So the neighbours of a node are always
   looked at in rising order, in both directions.
2. A queue holds pairs ``(cost, node)``. It gives the lowest cost first, and of equal
   costs the lowest node.
3. An ear is added only if its pair ``(cost, first node)`` would be next in the queue of
   nodes. So of equally cheap ears, the one from the lowest node is added first.
4. In the search for one ear, the side that has looked at fewer edges goes next. If both
   have looked at as many, the forward side goes.
5. Only a strictly cheaper way replaces a known one, be it to a node or a whole ear. So
   of equally cheap ways, the one that is found first stays.

Costs are compared exactly. `Routes.costs` rounds them so that their sums are exact.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ._series_parallel import Place, SeriesParallel

#: An edge's first node, its second node, and its cost.
CostedEdge: TypeAlias = tuple[int, int, float]
#: `links[node][neighbour]` is the cost of the edge between the two.
_Links: TypeAlias = dict[int, dict[int, float]]


def cheapest_form(
    edges: Iterable[CostedEdge], source: int, target: int, max_search: float
) -> tuple[SeriesParallel, bool]:
    """Return the form that is kept of the edges, and whether the search was complete.

    Each edge must have a cost above 0, and lie on a walk from `source` to `target`.
    None may enter the source or leave the target, and no two may have the same ends.
    The search stops early once it has looked at more than `max_search` edges.
    """
    edges = sorted(edges)

    # If the edges are series-parallel as they are, there is nothing to choose.
    builder = _FormBuilder(edges, source, target)
    if builder.add_all_edges():
        return builder.form, True

    # That attempt added ears without regard to their costs, so start afresh.
    builder = _FormBuilder(edges, source, target)
    is_complete = builder.add_cheapest_ears(max_search)
    return builder.form, is_complete


class _CostedEar(NamedTuple):
    """An ear that a search found: its cost, and its nodes from first to last."""

    cost: float
    nodes: list[int]


class _Frontier:
    """One side of a search from both ends. It starts at nodes with known costs."""

    def __init__(self, links: _Links, start_costs: dict[int, float]) -> None:
        #: The free edges, in the direction in which this side walks.
        self.links = links
        #: For each node that was reached: the cheapest known way, as its cost and the
        #: node before. A node at which this side started has no node before.
        self.costs = start_costs
        self.reached_from: dict[int, int] = {}
        #: The nodes whose edges are still to be looked at. A sorted list is a heap.
        self.queue = sorted((cost, node) for node, cost in start_costs.items())
        self.edges_seen = 0

    def way_back(self, node: int) -> list[int]:
        """Return the nodes from `node` back to one at which this side started."""
        nodes = [node]
        while node in self.reached_from:
            node = self.reached_from[node]
            nodes.append(node)
        return nodes


def _joined(forward: _Frontier, tail: int, head: int, backward: _Frontier) -> list[int]:
    """Return the nodes of the ear in which the edge `tail` → `head` joins the sides."""
    first_part = forward.way_back(tail)
    first_part.reverse()
    return first_part + backward.way_back(head)


class _FormBuilder:
    """The form so far, and the edges that are still free."""

    def __init__(self, edges: list[CostedEdge], source: int, target: int) -> None:
        self.form = SeriesParallel(source, target)
        self._source = source
        #: How many edges all searches together have looked at.
        self._edges_seen = 0

        #: The free edges, under the node that they leave and the node that they enter.
        self._free_out: _Links = defaultdict(dict)
        self._free_in: _Links = defaultdict(dict)
        for tail, head, cost in edges:
            self._free_out[tail][head] = cost
            self._free_in[head][tail] = cost

        #: For each node of the form: its cost from the source, and to the target. These
        #: are set when the node joins, and never change. No ear starts at the target or
        #: ends at the source, so the two infinite costs are never used.
        self._cost_from_source = {source: 0.0, target: math.inf}
        self._cost_to_target = {source: math.inf, target: 0.0}

    def add_all_edges(self) -> bool:
        """Add every edge, with no search. Return False as soon as one does not fit.

        If the whole graph is series-parallel, ears fit in any order. Nodes are visited
        in the order in which they join the form, and each one's edges in rising order.
        """
        to_visit = [self._source]
        for first in to_visit:  # the list grows as the loop runs
            for second in list(self._free_out[first]):
                nodes = self._any_ear(first, second)
                if nodes is None:
                    return False
                place = self.form.place(first, nodes[-1])
                if place is None:
                    return False
                self._add_ear(nodes, place)
                to_visit.extend(nodes[1:-1])
        return True

    def _any_ear(self, first: int, second: int) -> list[int] | None:
        """Follow an edge, and then always the lowest neighbour, back into the form.

        Return the nodes of that walk, or None if it runs in a circle.
        """
        nodes = [first]
        visited = {first}
        node = second
        while node not in visited:
            nodes.append(node)
            if node in self._cost_from_source:  # it is in the form
                return nodes
            visited.add(node)
            node = next(iter(self._free_out[node]))
        return None

    def add_cheapest_ears(self, max_search: float) -> bool:
        """Add the cheapest ear until none fits. Return False if `max_search` ended it.

        The queue holds each node of the form from which an ear may still start, with a
        lower bound on that ear's cost. An old cost is such a bound, since the cheapest
        ear from a node only gets dearer as others are added. So the ear from a node is
        searched for only when that node's turn comes.
        """
        queue = [(0.0, self._source)]
        while queue:
            _, first = heapq.heappop(queue)
            if not self._free_out[first]:
                continue
            if self._edges_seen > max_search:
                return False

            places = self.form.places_from(first)
            ear = self._cheapest_ear(first, places)
            if ear is None:
                continue  # and none will fit later, so the node leaves the queue

            # If another node's bound comes first, its ear may be cheaper. Then this
            # ear is dropped, and is searched for again on the node's next turn.
            is_cheapest = not queue or (ear.cost, first) <= queue[0]
            if is_cheapest:
                self._add_ear(ear.nodes, places[ear.nodes[-1]])
                for node in ear.nodes[1:-1]:
                    heapq.heappush(queue, (ear.cost, node))
            heapq.heappush(queue, (ear.cost, first))
        return True

    def _cheapest_ear(self, first: int, ends: Iterable[int]) -> _CostedEar | None:
        """Find the cheapest ear from `first` to any of the `ends`, if there is one.

        This is Dijkstra's search from both sides: forward from `first`, and backward
        from all the `ends` at once. Both sides pass only through free nodes.
        """
        start_costs = {first: self._cost_from_source[first]}
        end_costs = {
            end: self._cost_to_target[end] for end in ends if self._free_in[end]
        }
        forward = _Frontier(self._free_out, start_costs)
        backward = _Frontier(self._free_in, end_costs)

        best_cost = math.inf
        best_nodes: list[int] = []
        while forward.queue and backward.queue:
            # No ear that is still to be found can cost less than this.
            least_possible = forward.queue[0][0] + backward.queue[0][0]
            if least_possible >= best_cost:
                break
            if forward.edges_seen <= backward.edges_seen:
                meeting = self._advance(forward, backward, best_cost)
                if meeting is not None:
                    best_cost, tail, head = meeting
                    best_nodes = _joined(forward, tail, head, backward)
            else:
                meeting = self._advance(backward, forward, best_cost)
                if meeting is not None:
                    best_cost, head, tail = meeting
                    best_nodes = _joined(forward, tail, head, backward)

        self._edges_seen += forward.edges_seen + backward.edges_seen
        if not best_nodes:
            return None
        return _CostedEar(best_cost, best_nodes)

    def _advance(
        self, side: _Frontier, other: _Frontier, best_cost: float
    ) -> tuple[float, int, int] | None:
        """Take the next node off the queue of one `side`, and look at its edges.

        An edge to a node that the `other` side has reached completes an ear. Of those
        that cost less than `best_cost`, return the cheapest, and of equal ones the
        first: its cost, this side's node, and the other side's node.
        """
        cost, node = heapq.heappop(side.queue)
        if cost > side.costs[node]:
            return None  # an old entry; a cheaper way to the node was found since

        meeting = None
        links = side.links[node]
        side.edges_seen += len(links)
        for neighbour, edge_cost in links.items():
            new_cost = cost + edge_cost
            if neighbour in other.costs:
                ear_cost = new_cost + other.costs[neighbour]
                if ear_cost < best_cost:
                    best_cost = ear_cost
                    meeting = ear_cost, node, neighbour

            is_in_form = neighbour in self._cost_from_source
            if not is_in_form and new_cost < side.costs.get(neighbour, math.inf):
                side.costs[neighbour] = new_cost
                side.reached_from[neighbour] = node
                heapq.heappush(side.queue, (new_cost, neighbour))
        return meeting

    def _add_ear(self, nodes: list[int], place: Place) -> None:
        """Move an ear's edges into the form, and give its inner nodes their costs."""
        self.form.add(nodes, place)

        edge_costs = []  # the edge at index i leaves nodes[i]
        for tail, head in pairwise(nodes):
            edge_costs.append(self._free_out[tail].pop(head))
            del self._free_in[head][tail]

        inner_positions = range(1, len(nodes) - 1)
        cost = self._cost_from_source[nodes[0]]
        for position in inner_positions:
            cost += edge_costs[position - 1]
            self._cost_from_source[nodes[position]] = cost
        cost = self._cost_to_target[nodes[-1]]
        for position in reversed(inner_positions):
            cost += edge_costs[position]
            self._cost_to_target[nodes[position]] = cost
