"""The rows of a log at one moment."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from .._common.message import Message
from .._common.types import Bools, Ints, Node
from .._reading.spelling import Spellings, remember
from ..evidence import _times
from ..evidence._edges import Edges
from ..evidence._graphs import graph_of, groups_of
from ..evidence._network import Network
from ..evidence._outcomes import has_some
from ..evidence._ratings import Rows
from ..evidence._times import Clock, Times
from ._origin import ASKS_FOR_OUTCOMES, Origin


class LogState:
    """The rows of a log at one moment, in chunks as they were added.

    It never changes, so threads can share it and all that is worked out from it.
    """

    def __init__(
        self,
        nodes: list[Node],
        chunks: list[Rows],
        origin: Origin,
        index: dict[Node, int] | None = None,
    ) -> None:
        if not index:
            index = {node: position for position, node in enumerate(nodes)}
        self.nodes = nodes
        #: The position of each node in `nodes`.
        self.index = index
        self.chunks = chunks
        self.origin = origin
        #: Whether any row has a time.
        self.is_timed = any(chunk.times is not None for chunk in chunks)

    def __len__(self) -> int:
        """The number of rows, with the unlisted ones."""
        return sum(len(chunk.edges) for chunk in self.chunks)

    @property
    def edges(self) -> Edges:
        """The ends and the evidence of each row."""
        return Edges.joined([chunk.edges for chunk in self.chunks])

    @property
    def functional(self) -> Bools:
        """Whether each row is about a thing."""
        if not self.chunks:
            return np.zeros(0, dtype=bool)
        return np.concatenate([chunk.functional for chunk in self.chunks])

    @cached_property
    def topics(self) -> np.ndarray | None:
        """Each row's topic, or the empty string. None if no row has one."""
        given = (chunk.topics for chunk in self.chunks if chunk.topics is not None)
        if not any(map(any, given)):
            return None
        return np.concatenate([_topics_of(chunk) for chunk in self.chunks])

    @cached_property
    def topic_names(self) -> list[str]:
        """The topics that some row has, sorted."""
        if self.topics is None:
            return []
        return sorted(set(self.topics) - {""})

    @cached_property
    def outcomes(self) -> np.ndarray | None:
        """Each row's outcome, or None. None if no row has one."""
        return self._joined_outcomes([chunk.outcomes for chunk in self.chunks])

    @property
    def attribute_outcomes(self) -> np.ndarray | None:
        """The same, for those that only the functions for outcomes read."""
        columns = [chunk.attribute_outcomes for chunk in self.chunks]
        return self._joined_outcomes(columns)

    def _joined_outcomes(self, columns: list[Any]) -> np.ndarray | None:
        """One column of outcomes from that of each chunk, if any row has one."""
        if not any(map(has_some, columns)):
            return None
        if len(columns) == 1:
            return columns[0]
        filled = [
            np.full(len(chunk.edges), None) if column is None else column
            for chunk, column in zip(self.chunks, columns, strict=True)
        ]
        return np.concatenate(filled)

    @cached_property
    def spellings(self) -> Spellings:
        """The nodes by their spelling, to tell a new name that looks like one."""
        spellings: Spellings = {}
        remember(spellings, self.nodes)
        return spellings

    def rating_numbers(self) -> Ints:
        """A number for each row, which only the two ways of an undirected rating share.

        The numbers are 0 or more, and may have gaps.
        """
        parts: list[Ints] = [np.zeros(0, dtype=np.int64)]
        first_free = 0
        for chunk in self.chunks:
            numbers = chunk.rating_numbers
            if numbers is None:
                numbers = np.arange(len(chunk.edges))
            parts.append(numbers.astype(np.int64) + first_free)
            first_free += int(numbers.max(initial=-1)) + 1
        return np.concatenate(parts)

    @cached_property
    def known_times(self) -> Clock:
        """The time of each row, or NaN. It is an error if no row has one."""
        if self.is_timed:
            return _times.joined([_clock_of(chunk) for chunk in self.chunks])
        advice = (
            "read a table with a column of times, which {} can name, or give "
            "a graph's edges the attribute 'time'"
        )
        if self.origin.is_graph:
            advice += (
                ". A graph from read_evidence, from_ratings or to_networkx has dropped "
                "its times; read_log and EvidenceLog keep them"
            )
        raise ValueError(Message("this log has no times", advice, "columns"))

    @cached_property
    def clock(self) -> Clock:
        """The time of each row. It is an error if some row has none."""
        is_missing = np.isnan(self.known_times.ticks)
        if is_missing.any():
            row = is_missing.argmax()
            source = self.nodes[self.edges.source[row]]
            target = self.nodes[self.edges.target[row]]
            raise ValueError(
                f"{is_missing.sum():,} of {len(self):,} ratings have no time; the "
                f"first is row {row}, from {source!r} to {target!r}"
            )
        return self.known_times

    @property
    def now(self) -> float:
        """The time from which ages count, unless another is given."""
        return float(self.clock.ticks.max(initial=self.origin.last))

    @cached_property
    def by_pair(self) -> tuple[Ints, Ints]:
        """The rows by their ends and kind, then by time; and a number for each pair."""
        pairs = self._pairs()
        if self.is_timed:
            order = np.lexsort((self.clock.ticks, pairs))
        else:
            order = np.argsort(pairs, kind="stable")
        return order, pairs[order]

    @cached_property
    def network(self) -> Network:
        """The total evidence of each pair."""
        return Network(self.nodes, self.edges, self.functional, self.index)

    def joined(self) -> Rows:
        """All rows as one chunk, with their times read."""
        times = Times.of(self.known_times) if self.is_timed else None
        rating_numbers = None
        if any(chunk.rating_numbers is not None for chunk in self.chunks):
            rating_numbers = self.rating_numbers()
        return Rows(
            self.edges,
            self.functional,
            times,
            self.topics,
            self.outcomes,
            self.attribute_outcomes,
            rating_numbers,
        )

    def to_networkx(self) -> Any:
        """A graph of the totals, with a note of anything that a setting will miss."""
        G = graph_of(
            self.nodes, self.edges, self.functional, self.topics, self.outcomes
        )
        G.graph.update(self._origin_as_graph().graph_attributes())
        if self.outcomes is not None:
            G.graph[ASKS_FOR_OUTCOMES] = True
        return G

    def has_repeats(self) -> bool:
        """Whether some pair has several ratings of one kind, on whatever topics."""
        pairs = np.sort(self._pairs()[self._is_rating()])
        return bool((pairs[1:] == pairs[:-1]).any())

    def _pairs(self) -> Ints:
        """One number for each row's source, target and kind."""
        return 2 * self.edges.pairs(len(self.nodes)) + self.functional

    def _is_rating(self) -> Bools:
        """Which rows can count: those that are listed, and are no self-loops."""
        edges = self.edges
        is_rating = edges.source != edges.target
        is_rating[: self.origin.unlisted] = False
        return is_rating

    def _origin_as_graph(self) -> Origin:
        """The origin of a graph with an edge for each pair, kind, topic and outcome."""
        origin = self.origin
        if self.topics is None:
            # With no topics and no times, nothing can miss what `latest` has dropped.
            origin = replace(origin, forgot=False)
            if self.outcomes is None:
                return replace(origin, summed=origin.summed or self.has_repeats())

        # A graph has a pair's edges in the order of their groups.
        is_rating = self._is_rating()
        pairs = self._pairs()[is_rating]
        groups = groups_of(len(self), self.topics, self.outcomes)[is_rating]
        order = np.lexsort((groups, pairs))
        same_pair = np.diff(pairs[order]) == 0
        same_group = np.diff(groups[order]) == 0
        # The times are not read for this, so they may give any order.
        may_be_swapped = self.is_timed | (np.diff(order) < 0)
        if (same_pair & same_group).any():
            origin = replace(origin, summed=True)
        if (same_pair & ~same_group & may_be_swapped).any():
            origin = replace(origin, reordered=True)
        return origin


def _topics_of(chunk: Rows) -> np.ndarray:
    """Each row's topic, or the empty string."""
    if chunk.topics is None:
        return np.full(len(chunk.edges), "", dtype=object)
    return chunk.topics


def _clock_of(chunk: Rows) -> Clock:
    """Each row's time, or NaN."""
    if chunk.times is None:
        return Clock(np.full(len(chunk.edges), np.nan), False)
    return chunk.times.clock
