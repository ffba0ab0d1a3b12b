"""Grow a series-parallel graph: the cheapest path first, then the cheapest ears."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from ._series_parallel import Place, SeriesParallel


def cheapest_form(
    edges: Iterable[tuple[int, int, float]], source: int, target: int, max_search: float
) -> tuple[SeriesParallel, bool]:
    """The graph that is kept of the edges `(u, v, cost)`, and whether the search ended.

    Of equally cheap paths, the one with the lower nodes is taken.
    """
    edges = sorted(edges)
    search = _Search(edges, source, target)
    if search.take_all():
        return search.form, True
    search = _Search(edges, source, target)
    return search.form, search.grow(max_search)


class _Frontier:
    """One side of a Dijkstra search from both ends."""

    def __init__(self, links: dict[int, dict[int, float]], seeds: dict[int, float]):
        self.links = links
        self.cost = seeds
        self.via: dict[int, int] = {}
        self.heap = sorted((cost, node) for node, cost in seeds.items())
        self.work = 0

    def trail(self, node: int) -> list[int]:
        nodes = [node]
        while nodes[-1] in self.via:
            nodes.append(self.via[nodes[-1]])
        return nodes


class _Search:
    def __init__(
        self, edges: list[tuple[int, int, float]], source: int, target: int
    ) -> None:
        self.form = SeriesParallel(source, target)
        self._source, self._searched = source, 0
        # Both hold only the edges that are not kept yet.
        self._out: dict[int, dict[int, float]] = defaultdict(dict)
        self._into: dict[int, dict[int, float]] = defaultdict(dict)
        for u, v, cost in edges:
            self._out[u][v] = self._into[v][u] = cost
        # For each kept node: its cost from the source, and to the target.
        self._before = {source: 0.0, target: math.inf}
        self._after = {source: math.inf, target: 0.0}

    def take_all(self) -> bool:
        """Keep every edge if all fit. Then any ear will do, without a search."""
        starts = [self._source]
        for start in starts:
            for node in list(self._out[start]):
                trail = {start: None}
                while node not in self._before and node not in trail:
                    trail[node], node = None, next(iter(self._out[node]))
                place = None if node in trail else self.form.place(start, node)
                if place is None:
                    return False
                self._add([*trail, node], place)
                starts += list(trail)[1:]
        return True

    def grow(self, max_search: float) -> bool:
        """Add the cheapest ears. False if `max_search` came before the last."""
        # The cheapest ear from a node only gets dearer as others are added. So the
        # queue holds lower bounds, and an ear is searched for when its turn comes.
        queue = [(0.0, self._source)]
        while queue:
            _, start = heapq.heappop(queue)
            if not self._out[start]:
                continue
            if self._searched > max_search:
                return False
            places = self.form.places_from(start)
            ends = [end for end in places if self._into[end]]
            cost, nodes = self._cheapest_ear(start, ends)
            if not nodes:
                continue
            if not queue or (cost, start) <= queue[0]:
                self._add(nodes, places[nodes[-1]])
                for node in nodes[1:-1]:
                    heapq.heappush(queue, (cost, node))
            heapq.heappush(queue, (cost, start))
        return True

    def _cheapest_ear(self, start: int, ends: Iterable[int]) -> tuple[float, list[int]]:
        """The ear on the cheapest source-to-target path, with that path's cost."""
        ahead = _Frontier(self._out, {start: self._before[start]})
        behind = _Frontier(self._into, {end: self._after[end] for end in ends})
        best, nodes = math.inf, []
        while ahead.heap and behind.heap:
            if ahead.heap[0][0] + behind.heap[0][0] >= best:
                break
            side = ahead if ahead.work <= behind.work else behind
            other = behind if side is ahead else ahead
            cost, node = heapq.heappop(side.heap)
            if cost > side.cost[node]:
                continue
            side.work += len(side.links[node])
            for neighbour, step in side.links[node].items():
                total = cost + step
                if total + other.cost.get(neighbour, math.inf) < best:
                    best = total + other.cost[neighbour]
                    nodes = side.trail(node)[::-1] + other.trail(neighbour)
                    nodes = nodes if side is ahead else nodes[::-1]
                is_cheaper = total < side.cost.get(neighbour, math.inf)
                if is_cheaper and neighbour not in self._before:
                    side.cost[neighbour], side.via[neighbour] = total, node
                    heapq.heappush(side.heap, (total, neighbour))
        self._searched += ahead.work + behind.work
        return best, nodes

    def _add(self, nodes: list[int], place: Place) -> None:
        self.form.add(nodes, place)
        costs = []
        for u, v in pairwise(nodes):
            costs.append(self._out[u].pop(v))
            del self._into[v][u]
        for at in range(1, len(costs)):
            self._before[nodes[at]] = self._before[nodes[at - 1]] + costs[at - 1]
        for at in range(len(costs) - 1, 0, -1):
            self._after[nodes[at]] = self._after[nodes[at + 1]] + costs[at]
