"""A two-terminal series-parallel graph, held as nested ears.

An *ear* is a path whose ends, and nothing else of it, are already kept. The result
stays series-parallel exactly if both ends of each new ear lie on one earlier ear, and
the stretches that ears span there do not cross (Eppstein's nested ear decomposition).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeVar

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


class Place(NamedTuple):
    """The stretch of an earlier ear that a new one would span."""

    ear: _Ear
    start: int
    end: int


class SeriesParallel:
    """A series-parallel graph between two terminals, to which ears can be added."""

    def __init__(self, source: int, target: int) -> None:
        self._target = target
        # For each node: the places from which a new ear may start, the oldest first.
        # The first path hangs on a stand-in, which is no part of the result.
        self._starts = {source: [(_Ear([source, target]), 0)]}
        self._ears: list[_Ear] = []

    def edges(self) -> list[tuple[int, int]]:
        return [edge for ear in self._ears for edge in pairwise(ear.nodes)]

    def places_from(self, u: int) -> dict[int, Place]:
        """Each node at which an ear from `u` may end, with its place."""
        return {
            ear.nodes[end]: Place(ear, at, end)
            for ear, at in reversed(self._starts[u])  # the oldest ear prevails
            for end in ear.ends_for(at)
        }

    def place(self, u: int, v: int) -> Place | None:
        """As `places_from(u).get(v)`, without listing the others."""
        ear, at = self._starts[u][0]
        if ear.nodes[-1] == v:
            end = len(ear.nodes) - 1
        elif v == self._target:
            return None
        else:
            home, end = self._starts[v][0]
            if home is not ear:
                if home.nodes[0] != u:
                    return None
                ear, at = home, 0
        return Place(ear, at, end) if end in ear.ends_for(at) else None

    def add(self, nodes: list[int], place: Place) -> None:
        if not self._ears:
            self._starts.clear()
        parent, start, end = place
        parent.spans.setdefault(start, {}).setdefault(end, []).append(len(self._ears))
        parent.opened[end] = min(start, parent.opened.get(end, start))
        self._ears.append(_Ear(nodes))
        for at, node in enumerate(nodes[:-1]):
            self._starts.setdefault(node, []).append((self._ears[-1], at))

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
