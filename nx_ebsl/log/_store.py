"""The rows of a log, which grow by whole steps or not at all.

Ctrl-C can strike between any two lines. So a step first writes its nodes and rows past
the ends of the lists, where no reader looks. One assignment then moves the ends, and
the whole step shows. What an interrupted step has left is cleared by the next.
"""

import threading
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._common.types import Node
from .._reading.spelling import Spellings, remember
from ..algebra._outcomes import Outcome, check_count
from ..evidence._ratings import Rows
from ..evidence._times import Clock
from ._origin import Origin
from ._state import LogState

#: Chunks of fewer rows than this are joined, once more than so many are at the end.
_SMALL_CHUNK = 10_000
_MOST_SMALL_CHUNKS = 100


class _Contents(NamedTuple):
    """All that a step changes at once."""

    #: The store's nodes and chunks count only up to these.
    node_count: int
    chunk_count: int
    chunks: list[Rows]
    row_count: int
    #: The sum of all evidence.
    total: float
    #: The different outcomes.
    outcomes: frozenset[Outcome]
    origin: Origin
    #: The same as a `LogState`, once somebody has asked for one.
    state: LogState | None


class Store:
    """Nodes and rows, to which threads may add while others read."""

    def __init__(self, state: LogState) -> None:
        #: To be held by whoever checks new rows against the old, and then adds them.
        self.lock = threading.RLock()
        self._nodes = list(state.nodes)
        self._index = state.index.copy()
        self._cached_spellings: Spellings | None = None
        self._contents = _Contents(
            node_count=len(state.nodes),
            chunk_count=len(state.chunks),
            chunks=list(state.chunks),
            row_count=len(state),
            total=_total(state.chunks),
            outcomes=_with_outcomes_of(state.chunks, frozenset()),
            origin=state.origin,
            state=state,
        )
        if self._contents.total == np.inf:
            state.to_networkx()  # which names a pair whose total overflows

    @property
    def origin(self) -> Origin:
        """Where the rows came from."""
        return self._contents.origin

    @property
    def row_count(self) -> int:
        """The number of rows, with the unlisted ones."""
        return self._contents.row_count

    def has_node(self, node: Node) -> bool:
        """Whether some finished step has added this node."""
        position = self._index.get(node)
        return position is not None and position < self._contents.node_count

    def state(self) -> LogState:
        """The rows as they are now. It is the same object until the log grows."""
        with self.lock:
            state = self._contents.state
            if state is None:
                self._clear_unfinished_step()
                chunks = self._compacted_chunks()
                nodes = list(self._nodes)
                state = LogState(nodes, list(chunks), self.origin, self._index.copy())
                self._contents = self._contents._replace(
                    chunks=chunks, chunk_count=len(chunks), state=state
                )
            return state

    def spellings(self) -> Spellings:
        """The nodes by their spelling, to tell a new name that looks like one."""
        with self.lock:
            if self._cached_spellings is None:
                # A copy, since this grows. Other logs may start from the same state.
                self._cached_spellings = dict(self.state().spellings)
            return self._cached_spellings

    def some_times(self) -> Clock | None:
        """A few of the last times, by which to tell dates from counters."""
        contents = self._contents
        for position in reversed(range(contents.chunk_count)):
            times = contents.chunks[position].times
            if times is None:
                continue
            try:
                clock = times.sample
            except ValueError:  # what cannot be read is no plain number
                return Clock(np.array([np.inf]), True)
            if not clock.is_blank:
                return clock
        return None

    def append(self, nodes: list[Node], chunks: list[Rows], origin: Origin) -> None:
        """Add rows whose ends are positions in `nodes`. The caller holds the lock.

        `origin` is that of the whole log, once it has these rows.
        """
        self._clear_unfinished_step()
        before = self._contents
        outcomes = _with_outcomes_of(chunks, before.outcomes)
        new_nodes = [node for node in nodes if node not in self._index]
        # The spellings are set aside until they are up to date again.
        spellings = self._cached_spellings
        self._cached_spellings = None

        self._nodes += new_nodes
        for position, node in enumerate(new_nodes, start=before.node_count):
            self._index[node] = position
        places = np.array([self._index[node] for node in nodes], dtype=np.int32)
        new_chunks = [
            replace(chunk, edges=chunk.edges.renumbered(places))
            for chunk in chunks
            if len(chunk.edges)
        ]
        before.chunks.extend(new_chunks)
        total = before.total + _total(new_chunks)
        if total == np.inf:  # rare enough to try the whole network first
            _check_totals(LogState(self._nodes, before.chunks, origin))

        self._contents = _Contents(
            node_count=len(self._nodes),
            chunk_count=len(before.chunks),
            chunks=before.chunks,
            row_count=before.row_count + sum(len(chunk.edges) for chunk in new_chunks),
            total=total,
            outcomes=outcomes,
            origin=origin,
            state=None,
        )
        if spellings is not None:
            remember(spellings, new_nodes)
            self._cached_spellings = spellings

    def _clear_unfinished_step(self) -> None:
        """Remove what lies past the ends of the lists. This too may be interrupted."""
        contents = self._contents
        for node in self._nodes[contents.node_count :]:
            self._index.pop(node, None)
        del self._nodes[contents.node_count :]
        del contents.chunks[contents.chunk_count :]

    def _compacted_chunks(self) -> list[Rows]:
        """The chunks, with the many single rows that `add` leaves joined into one.

        That keeps queries fast.
        """
        chunks = self._contents.chunks
        first_small = len(chunks)
        while first_small > 0 and len(chunks[first_small - 1].edges) < _SMALL_CHUNK:
            first_small -= 1
        small_chunks = chunks[first_small:]
        if len(small_chunks) > _MOST_SMALL_CHUNKS:
            with suppress(ValueError):  # times that cannot be read stay as they are
                tail = LogState(self._nodes, small_chunks, self.origin, self._index)
                return [*chunks[:first_small], tail.joined()]
        return chunks


def _total(chunks: list[Rows]) -> float:
    """All the evidence; infinite if that overflows."""
    return sum(chunk.edges.total() for chunk in chunks)


def _with_outcomes_of(
    chunks: list[Rows], known: frozenset[Outcome]
) -> frozenset[Outcome]:
    """The `known` outcomes and those of more rows. It is an error if they are many."""
    for chunk in chunks:
        if chunk.outcomes is not None and not known.issuperset(chunk.outcomes):
            known = known.union(chunk.outcomes) - {None}
            check_count(len(known))
    return known


def _check_totals(state: LogState) -> None:
    """Raise an error that names a pair or a node whose total evidence overflows."""
    state.to_networkx()
    state.network.check_totals(c=2)
