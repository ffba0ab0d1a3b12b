"""Grow a two-terminal series-parallel graph out of the cheapest paths.

An *ear* is a path whose ends, and nothing else of it, are already kept. The result
stays series-parallel exactly if both ends of each new ear lie on one earlier ear, and
the stretches that ears span there do not cross (Eppstein's nested ear decomposition).
So we start from the cheapest path, and add the cheapest such ear until none is left.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

T = TypeVar("T")


@dataclass
class _Ear:
    nodes: list[int]
    #: For a position here: the later ears that start there, by where they end.
    spans: dict[int, dict[int, list[int]]] = field(default_factory=dict)
    #: For a position here: the earliest start of a later ear that ends there.
    opened: dict[int, int] = field(default_factory=dict)

    def ends_for(self, start: int) -> Iterator[int]:
        """The positions where an ear from `start` can end without crossing a span."""
        at = start + 1
        while True:
            yield at
            if at == len(self.nodes) - 1 or self.opened.get(at, start) < start:
                return
            at = max(self.spans.get(at, ()), default=at + 1)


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


class SeriesParallel:
    """The kept part of `edges`, which are `(u, v, cost)`. Lower nodes win ties."""

    def __init__(
        self,
        edges: Iterable[tuple[int, int, float]],
        source: int,
        target: int,
        max_search: float,
    ) -> None:
        edges = sorted(edges)
        self._searched = 0
        #: False if `max_search` ended the search while ears might still be added.
        self.complete = True
        self._reset(edges, source, target)
        if not self._take_all(source, target):
            self._reset(edges, source, target)
            self.complete = self._grow(source, max_search)

    def _reset(
        self, edges: list[tuple[int, int, float]], source: int, target: int
    ) -> None:
        # Both hold only the edges that are not kept yet.
        self._out: dict[int, dict[int, float]] = defaultdict(dict)
        self._into: dict[int, dict[int, float]] = defaultdict(dict)
        for u, v, cost in edges:
            self._out[u][v] = self._into[v][u] = cost
        # For each kept node: its cost from the source and to the target...
        self._before = {source: 0.0, target: math.inf}
        self._after = {source: math.inf, target: 0.0}
        # ...and each place on an ear from which a new ear may start, the oldest first.
        # The first path hangs on a stand-in, which is no part of the result.
        self._places = {source: [(_Ear([source, target]), 0)]}
        self._ears: list[_Ear] = []

    def edges(self) -> list[tuple[int, int]]:
        return [edge for ear in self._ears for edge in pairwise(ear.nodes)]

    def _take_all(self, source: int, target: int) -> bool:
        """Keep every edge if all fit. Then any ear will do, without a search."""
        starts = [source]
        for start in starts:
            for node in list(self._out[start]):
                trail = {start: None}
                while node not in self._before and node not in trail:
                    trail[node], node = None, next(iter(self._out[node]))
                nodes = [*trail, node]
                place = None if node in trail else self._place(start, node, target)
                if place is None:
                    return False
                self._add(nodes, *place)
                starts += nodes[1:-1]
        return True

    def _place(self, u: int, v: int, target: int) -> tuple[_Ear, int, int] | None:
        """The ear and the positions on it that a new ear from `u` to `v` would span."""
        ear, at = self._places[u][0]
        if ear.nodes[-1] == v:
            end = len(ear.nodes) - 1
        elif v == target:
            return None
        else:
            home, end = self._places[v][0]
            if home is not ear:
                if home.nodes[0] != u:
                    return None
                ear, at = home, 0
        return (ear, at, end) if end in ear.ends_for(at) else None

    def _grow(self, source: int, max_search: float) -> bool:
        # The cheapest ear from a node only gets dearer as others are added. So the
        # queue holds lower bounds, and an ear is searched for when its turn comes.
        queue = [(0.0, source)]
        while queue:
            _, start = heapq.heappop(queue)
            if not self._out[start]:
                continue
            if self._searched > max_search:
                return False
            ends = {
                ear.nodes[end]: (ear, at, end)
                for ear, at in reversed(self._places[start])  # the oldest ear prevails
                for end in ear.ends_for(at)
                if self._into[ear.nodes[end]]
            }
            cost, nodes = self._cheapest_ear(start, ends)
            if not nodes:
                continue
            if not queue or (cost, start) <= queue[0]:
                self._add(nodes, *ends[nodes[-1]])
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
            side, other = (
                (ahead, behind) if ahead.work <= behind.work else (behind, ahead)
            )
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
                if neighbour not in self._before and total < side.cost.get(
                    neighbour, math.inf
                ):
                    side.cost[neighbour], side.via[neighbour] = total, node
                    heapq.heappush(side.heap, (total, neighbour))
        self._searched += ahead.work + behind.work
        return best, nodes

    def _add(self, nodes: list[int], parent: _Ear, at: int, end: int) -> None:
        if not self._ears:
            self._places.clear()
        ear = _Ear(nodes)
        parent.spans.setdefault(at, {}).setdefault(end, []).append(len(self._ears))
        parent.opened[end] = min(at, parent.opened.get(end, at))
        self._ears.append(ear)
        costs = []
        for at, (u, v) in enumerate(pairwise(nodes)):
            costs.append(self._out[u].pop(v))
            del self._into[v][u]
            self._places.setdefault(u, []).append((ear, at))
        for at in range(1, len(costs)):
            self._before[nodes[at]] = self._before[nodes[at - 1]] + costs[at - 1]
        for at in range(len(costs) - 1, 0, -1):
            self._after[nodes[at]] = self._after[nodes[at + 1]] + costs[at]

    def fold(
        self,
        edge: Callable[[int, int], T],
        series: Callable[[list[T]], T],
        parallel: Callable[[list[T]], T],
    ) -> T:
        """Evaluate the graph. `parallel` is given no parts if no path was found."""
        values: dict[int, T] = {}
        for number, ear in reversed(list(enumerate(self._ears))):
            # Right to left, with the first position of each term kept beside it.
            terms: list[tuple[int, T]] = []
            for at in range(len(ear.nodes) - 2, -1, -1):
                terms.append((at, edge(ear.nodes[at], ear.nodes[at + 1])))
                for end, children in sorted(ear.spans.get(at, {}).items()):
                    stretch = []
                    while terms and terms[-1][0] < end:
                        stretch.append(terms.pop()[1])
                    branches = [series(stretch), *map(values.pop, children)]
                    terms.append((at, parallel(branches)))
            values[number] = series([term for _, term in reversed(terms)])
        return values[0] if values else parallel([])
