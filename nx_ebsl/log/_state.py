"""The rows of a log at one moment."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._common.errors import warn
from .._common.message import Message
from .._common.types import Bools, Ints, Node
from ..evidence import _attributes, _times
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence._ratings import Rows
from ..evidence._times import Clock, Times


@dataclass(frozen=True)
class Origin:
    """Where a log's rows came from, and what has been done to them."""

    #: Its file, its cut-off and the like, in words for a page.
    words: tuple[str, ...] = ()
    #: Whether `latest` has dropped rows, which an earlier time would need.
    forgot: bool = False
    faded: bool = False
    #: The time of the last row, even if `latest` has dropped that row.
    last: float = -np.inf
    #: So many rows at the start are withdrawals that keep their nodes' roles. They are
    #: no ratings, so users do not see them.
    unlisted: int = 0
    #: The options that gave the first rows their meaning.
    read_with: Mapping[str, Any] = field(default_factory=dict)
    #: The account of each of the last reads.
    accounts: tuple[str, ...] = ()

    def then(self, *words: str, **changes: Any) -> Origin:
        return replace(self, words=(*dict.fromkeys(self.words + words),), **changes)

    def doubt_past(self) -> None:
        """Warn if the log cannot show an earlier time as it was."""
        if self.forgot:
            warn(
                "latest() has dropped the ratings that were replaced later, so this "
                "log's past depends on its future; pass the whole log, with "
                "latest=True, or use log.at(time).latest() on it"
            )
        self.doubt_fading()

    def doubt_fading(self) -> None:
        if self.faded:
            warn(
                "this log is faded already, so its amounts are not those that were "
                "given at their times; pass the whole log, with half_life="
            )


class LogState:
    """It never changes, so threads can share it and all that is worked out from it."""

    def __init__(
        self,
        nodes: list[Node],
        chunks: list[Rows],
        origin: Origin,
        index: dict[Node, int] | None = None,
    ) -> None:
        self.nodes, self.chunks, self.origin = nodes, chunks, origin
        self.index = index or {node: i for i, node in enumerate(nodes)}
        self.is_timed = any(x.times is not None for x in chunks)

    def __len__(self) -> int:
        return sum(len(x.edges) for x in self.chunks)

    @property
    def edges(self) -> Edges:
        return Edges.joined([x.edges for x in self.chunks])

    @property
    def functional(self) -> Bools:
        return np.concatenate([np.zeros(0, bool), *(x.functional for x in self.chunks)])

    @cached_property
    def topics(self) -> np.ndarray | None:
        """Each row's topic, or the empty string. None if no row has one."""
        if not any(x.topics is not None and any(x.topics) for x in self.chunks):
            return None
        return np.concatenate(
            [
                np.full(len(x.edges), "", object) if x.topics is None else x.topics
                for x in self.chunks
            ]
        )

    @cached_property
    def known_times(self) -> Clock:
        """The time of each row, or NaN."""
        if not self.is_timed:
            advice = (
                "read a table with a column of times, which {} can name, or give "
                "a graph's edges the attribute 'time'"
            )
            raise ValueError(Message("this log has no times", advice, "columns"))
        return _times.joined(
            [
                x.times.clock
                if x.times
                else Clock(np.full(len(x.edges), np.nan), False)
                for x in self.chunks
            ]
        )

    @cached_property
    def clock(self) -> Clock:
        """The same, where every row must have one."""
        if (missing := np.isnan(self.known_times.ticks)).any():
            i, edges = missing.argmax(), self.edges
            raise ValueError(
                f"{missing.sum():,} of {len(self):,} ratings have no time; the "
                f"first is row {i}, from {self.nodes[edges.source[i]]!r} to "
                f"{self.nodes[edges.target[i]]!r}"
            )
        return self.known_times

    @property
    def now(self) -> float:
        """The time from which ages count, unless another is given."""
        return float(self.clock.ticks.max(initial=self.origin.last))

    @cached_property
    def by_pair(self) -> tuple[Ints, Ints]:
        """The rows by their ends and kind, then by time; and a number for each pair."""
        pairs = 2 * self.edges.pairs(len(self.nodes)) + self.functional
        order = np.lexsort((self.clock.ticks, pairs) if self.is_timed else (pairs,))
        return order, pairs[order]

    @cached_property
    def network(self) -> Network:
        return Network(self.nodes, self.edges, self.functional, self.index)

    def joined(self) -> Rows:
        """All rows as one chunk, with their times read."""
        times = Times.of(self.known_times) if self.is_timed else None
        return Rows(self.edges, self.functional, times, self.topics)

    def to_networkx(self) -> Any:
        return _attributes.graph_of(
            self.nodes, self.edges, self.functional, self.topics
        )
