"""A two-terminal series-parallel graph, held as nested ears.

Such a graph leads from a source to a target, and is built of parts that are joined in
series or in parallel. It is what classic Subjective Logic can evaluate.

An *ear* is a path whose two ends, and nothing else of it, are already in the graph.
The first ear leads from the source to the target. The graph stays series-parallel
exactly if each later ear obeys two rules (Eppstein's nested ear decomposition):

1. Both of its ends lie on one earlier ear, its *parent*. The stretch of the parent
   between those ends is the ear's *span*.
2. Spans on one parent do not cross. Two of them may be equal, lie one within the
   other, or have at most an end in common.

For example, let the first ear be s → a → b → t. The ear s → x → b spans its positions
0 to 2. After that an ear from a may end at b. It may not end at t, because the span
from 1 to 3 would cross the one from 0 to 2.

Nodes are whole numbers here. A *position* is an index into the nodes of one ear.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeVar

T = TypeVar("T")


@dataclass
class _Ear:
    """A path, with the spans of the later ears whose parent it is."""

    nodes: list[int]
    #: `spans[start][end]` lists the ears that span those two positions, oldest first.
    #: Each is given by its number, which is its index in the graph's list of ears.
    spans: dict[int, dict[int, list[int]]] = field(default_factory=dict)
    #: For each position at which some span ends: the lowest start of those spans.
    earliest_start: dict[int, int] = field(default_factory=dict)

    def add_span(self, start: int, end: int, number: int) -> None:
        """Note that the ear with this `number` spans the positions `start` to `end`."""
        spans_by_end = self.spans.setdefault(start, {})
        spans_by_end.setdefault(end, []).append(number)
        self.earliest_start[end] = min(start, self.earliest_start.get(end, start))

    def allowed_ends(self, start: int) -> Iterator[int]:
        """Yield the positions at which a span from `start` can end, in rising order.

        The walk goes to the right. It jumps over each span that begins on the way,
        since to end inside that span would cross it. It stops where a span that began
        before `start` ends, since to go on would cross that one.
        """
        last = len(self.nodes) - 1
        position = start + 1
        while True:
            yield position
            ends_an_outer_span = self.earliest_start.get(position, start) < start
            if position == last or ends_an_outer_span:
                return
            if position in self.spans:
                position = max(self.spans[position])  # the end of the longest
            else:
                position += 1


class Place(NamedTuple):
    """Where a new ear would go: its parent, and the two positions of its span."""

    parent: _Ear
    start: int
    end: int


class SeriesParallel:
    """A series-parallel graph between two terminals, to which ears can be added."""

    def __init__(self, source: int, target: int) -> None:
        self._target = target
        #: The ears in the order in which they were added.
        self._ears: list[_Ear] = []
        # The first ear has no parent. It gets this one, which is no part of the graph.
        stand_in = _Ear([source, target])
        #: For each node: every ear that passes it or starts at it, oldest first, with
        #: the node's position there. The oldest is the node's *home*: the ear that
        #: brought it into the graph. The target has no entry.
        self._ears_from = {source: [(stand_in, 0)]}

    def edges(self) -> list[tuple[int, int]]:
        """Return all edges of the graph, ear by ear."""
        return [edge for ear in self._ears for edge in pairwise(ear.nodes)]

    def places_from(self, first: int) -> dict[int, Place]:
        """Map each node at which an ear from `first` may end to that ear's place.

        If several ears could be the parent, the oldest is chosen.
        """
        places = {}
        # From the newest to the oldest, so that an older parent replaces a newer one.
        for parent, start in reversed(self._ears_from[first]):
            for end in parent.allowed_ends(start):
                places[parent.nodes[end]] = Place(parent, start, end)
        return places

    def place(self, first: int, last: int) -> Place | None:
        """Return the place of an ear from `first` to `last`, or None if none fits.

        That is `places_from(first).get(last)`, without the cost of listing the others.
        """
        place = self._oldest_ear_with(first, last)
        if place is None:
            return None
        if place.end not in place.parent.allowed_ends(place.start):
            return None
        return place

    def _oldest_ear_with(self, first: int, last: int) -> Place | None:
        """Find the one ear that could be the parent, without a look at its spans."""
        home_of_first, start = self._ears_from[first][0]
        if home_of_first.nodes[-1] == last:
            return Place(home_of_first, start, len(home_of_first.nodes) - 1)
        if last == self._target:
            # The target has no home, and can only be the end of an ear.
            return None

        home_of_last, end = self._ears_from[last][0]
        if home_of_last is home_of_first:
            return Place(home_of_first, start, end)
        if home_of_last.nodes[0] == first:
            return Place(home_of_last, 0, end)
        return None

    def add(self, nodes: list[int], place: Place) -> None:
        """Add the ear through `nodes`, at a place that was found for its two ends."""
        number = len(self._ears)
        if number == 0:
            self._ears_from.clear()  # the stand-in has served
        place.parent.add_span(place.start, place.end, number)

        ear = _Ear(nodes)
        self._ears.append(ear)
        for position, node in enumerate(nodes[:-1]):
            self._ears_from.setdefault(node, []).append((ear, position))

    def fold(
        self,
        edge: Callable[[int, int], T],
        series: Callable[[list[T]], T],
        parallel: Callable[[list[T]], T],
    ) -> T:
        """Compute one value for the graph, such as its opinion or its expression.

        `edge` gives the value of an edge from its two nodes. `series` joins values
        that follow each other, from the source's side on, and may get only one.
        `parallel` joins branches between two nodes: first the parent's own stretch,
        and then the ears that span it, oldest first. It gets none if there is no path.
        """
        if not self._ears:
            return parallel([])
        # An ear is newer than its parent, so from the newest on, each finds the values
        # of its children ready. Recursion could run out of stack on a deep graph.
        values: dict[int, T] = {}
        for number in reversed(range(len(self._ears))):
            ear = self._ears[number]
            values[number] = _fold_ear(ear, values, edge, series, parallel)
        return values[0]


def _fold_ear(
    ear: _Ear,
    values: dict[int, T],
    edge: Callable[[int, int], T],
    series: Callable[[list[T]], T],
    parallel: Callable[[list[T]], T],
) -> T:
    """Compute the value of an ear with all that hangs on it.

    The values of its children are taken out of `values`. The walk goes from right to
    left, and the spans from one position go from the shortest to the longest. So each
    span is reached after all those that lie within it.
    """
    # The finished parts to the right, each with its first position. The leftmost is
    # on top of the stack.
    stack: list[tuple[int, T]] = []
    for start in reversed(range(len(ear.nodes) - 1)):
        stack.append((start, edge(ear.nodes[start], ear.nodes[start + 1])))
        spans_by_end = ear.spans.get(start, {})
        for end in sorted(spans_by_end):
            branches = [series(_pop_before(stack, end))]
            for child in spans_by_end[end]:
                branches.append(values.pop(child))
            stack.append((start, parallel(branches)))
    return series(_pop_before(stack, len(ear.nodes)))


def _pop_before(stack: list[tuple[int, T]], end: int) -> list[T]:
    """Take the parts that start before `end` off the stack, from left to right."""
    parts = []
    while stack and stack[-1][0] < end:
        _, value = stack.pop()
        parts.append(value)
    return parts
