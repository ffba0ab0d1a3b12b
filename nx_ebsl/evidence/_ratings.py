"""Ratings as arrays, as a reader hands them to a log."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._common.types import Bools, Node
from ._edges import Edges
from ._times import Times


@dataclass(frozen=True)
class Rows:
    edges: Edges
    functional: Bools
    times: Times | None = None
    #: Text for each row, which is empty if the row has no topic.
    topics: np.ndarray | None = None

    def __getitem__(self, where: Any) -> "Rows":
        times = None if self.times is None else self.times[where]
        topics = None if self.topics is None else self.topics[where]
        return Rows(self.edges[where], self.functional[where], times, topics)


class NamedRows(NamedTuple):
    """Rows, with the nodes that their ends stand for."""

    nodes: list[Node]
    #: The position of each node in `nodes`, which is what the rows' ends hold.
    positions: dict[Node, int]
    chunks: list[Rows]
