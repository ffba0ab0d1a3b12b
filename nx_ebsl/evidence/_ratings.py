"""Ratings as arrays, as a reader hands them to a log."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._common.types import Bools, Node
from ._edges import Edges
from ._times import Times


@dataclass(frozen=True)
class Rows:
    """Single ratings, each with its kind, and perhaps a time and a topic."""

    edges: Edges
    #: Whether each row is about a thing, and not about somebody's word.
    functional: Bools
    times: Times | None = None
    #: Text for each row, which is empty if the row has no topic.
    topics: np.ndarray | None = None

    def __getitem__(self, where: Any) -> "Rows":
        """The rows that a mask, a slice or an array of positions picks."""
        times = None if self.times is None else self.times[where]
        topics = None if self.topics is None else self.topics[where]
        return Rows(self.edges[where], self.functional[where], times, topics)


class NamedRows(NamedTuple):
    """Rows, with the nodes that their ends stand for."""

    nodes: list[Node]
    #: The position of each node in `nodes`, which is what the rows' ends hold.
    positions: dict[Node, int]
    #: The rows of each table that was read.
    chunks: list[Rows]
