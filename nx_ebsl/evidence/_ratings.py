"""Ratings as arrays, as a reader hands them to a log."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._common.types import Bools, Ints, Node
from ._edges import Edges
from ._times import Times


@dataclass(frozen=True)
class Rows:
    """Ratings with their kinds, and perhaps a time, a topic and an outcome."""

    edges: Edges
    #: Whether each row is about a thing, and not about somebody's word.
    functional: Bools
    times: Times | None = None
    #: Text for each row, which is empty if the row has no topic.
    topics: np.ndarray | None = None
    #: A number or a text for each row, or None if the row has no outcome.
    outcomes: np.ndarray | None = None
    #: The same from the edges of a graph that does not ask for outcomes. The attribute
    #: may have another use there, so only the functions for outcomes read these.
    attribute_outcomes: np.ndarray | None = None
    #: If some ratings are undirected: a number from 0 for each row, which only the two
    #: ways of one rating share.
    rating_numbers: Ints | None = None

    def __getitem__(self, where: Any) -> "Rows":
        """The rows that a mask, a slice or an array of positions picks."""
        return Rows(
            self.edges[where],
            self.functional[where],
            _picked(self.times, where),
            _picked(self.topics, where),
            _picked(self.outcomes, where),
            _picked(self.attribute_outcomes, where),
            _picked(self.rating_numbers, where),
        )


def _picked(column: Any, where: Any) -> Any:
    """Some cells of a column, if there is such a column."""
    return None if column is None else column[where]


def numbers_of_both_ways(edges: Edges) -> Ints:
    """`Rows.rating_numbers`, for edges that list each rating both ways.

    A pair with several ratings must have them in the same order both ways.
    """
    numbers = np.arange(len(edges), dtype=np.int32)
    forth = np.flatnonzero(edges.source < edges.target)
    back = np.flatnonzero(edges.source > edges.target)
    if len(forth) != len(back):  # as in a view of a graph that hides only one way
        return numbers
    forth = forth[np.lexsort((edges.target[forth], edges.source[forth]))]
    back = back[np.lexsort((edges.source[back], edges.target[back]))]
    numbers[back] = forth
    return numbers


class NamedRows(NamedTuple):
    """Rows, with the nodes that their ends stand for."""

    nodes: list[Node]
    #: The position of each node in `nodes`, which is what the rows' ends hold.
    positions: dict[Node, int]
    #: The rows of each table that was read.
    chunks: list[Rows]
