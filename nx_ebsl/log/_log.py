"""A table of ratings that can grow."""

from __future__ import annotations

import threading
from collections.abc import KeysView
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Node
from .._reading.options import LogOptions, RowOptions, reading_options
from .._reading.spelling import Spellings, doubt_digits, doubt_twins, is_name, remember
from ..evidence import _cells as cells
from ..evidence import _times
from ..evidence._edges import FUNCTIONAL, KINDS, REFERRAL, Edges
from ..evidence._ratings import Rows
from ..evidence._times import Clock, Times
from . import _convert
from ._selection import Choice, Selection
from ._state import LogState, Origin

__all__ = ["EvidenceLog"]

#: Chunks of fewer rows than this are joined.
_SMALL = 10_000


class EvidenceLog:
    @reading_options(LogOptions)
    def __init__(self, data: Any = (), **options: Unpack[LogOptions]) -> None:
        """Ratings as arrays: source, target, ``p``, ``n``, kind, time and topic.

        Every function that takes a graph takes a log too, and gives what it would for
        `to_networkx`. A log is much faster to read and to query, keeps the rows and
        their times, and can grow. Threads may query it while another adds to it.

        Parameters
        ----------
        data : rows, array, sparse matrix, DataFrame, graph or EvidenceLog, optional
            The first ratings. A graph's edges may have a ``time`` and a ``topic``,
            and `kind` then names an attribute, as in `ebsl_reputation`.

        Other Parameters
        ----------------
        **options
            How to read them, such as ``columns`` or ``scale``. See `read_log`.

        Raises
        ------
        ValueError
            For a bad cell, with its place and value, or for a layout that is unclear.

        See Also
        --------
        read_log : Read a file into a log.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("ann", "bo", 4, 0)])
        >>> log.add("ann", "bo", p=2)
        >>> len(log), ebsl.ebsl_reputation(log, "ann", "bo")
        (2, Opinion(b=0.75, d=0, u=0.25))
        """
        self._start(_convert.of_data(_unwrapped(data), options))

    def _start(self, state: LogState) -> None:
        self._nodes, self._index = list(state.nodes), state.index.copy()
        self._chunks, self._origin = list(state.chunks), state.origin
        self._lock = threading.RLock()
        self._frozen: LogState | None = state
        self._spellings: Spellings | None = None
        self._size = len(state)
        self._total = sum(x.edges.total() for x in self._chunks)
        if self._total == np.inf:
            self.to_networkx()  # which names a pair whose total overflows

    def _state(self) -> LogState:
        """The rows as they are now. It is the same object until the log grows."""
        with self._lock:
            if self._frozen is None:
                self._compact()
                self._frozen = LogState(
                    list(self._nodes),
                    list(self._chunks),
                    self._origin,
                    self._index.copy(),
                )
            return self._frozen

    @property
    def nodes(self) -> KeysView[Node]:
        """The nodes so far, in order of appearance. ``node in log`` works too.

        See Also
        --------
        EvidenceLog.to_networkx : The totals as a graph.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, 2)])
        >>> list(log.nodes), "b" in log
        (['a', 'b'], True)
        """
        return self._state().index.keys()

    @property
    def notes(self) -> list[str]:
        """An account of each read: its rows, those left out and why, and its columns.

        The last 100 are kept. ``print(log)`` shows them too.

        See Also
        --------
        read_log : Read a file into a log.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([{"from": "a", "to": "b", "rating": -1, "id": 7}])
        >>> log.notes[0].split("; ")[-1]
        "not used: 'id'"
        """
        return list(self._origin.accounts)

    def __str__(self) -> str:
        return "\n".join([repr(self), *self.notes])

    def __contains__(self, node: object) -> bool:
        return is_name(node) and node in self._index

    def __len__(self) -> int:
        """The number of rows."""
        return self._size - self._origin.unlisted

    def __repr__(self) -> str:
        timed = ", with times" if self._state().is_timed else ""
        return (
            f"<EvidenceLog of {len(self):,} ratings among {len(self._nodes):,} "
            f"nodes{timed}>"
        )

    def add(
        self,
        source: Node,
        target: Node,
        p: float = 0,
        n: float = 0,
        *,
        kind: str = REFERRAL,
        time: Any = None,
        topic: str | None = None,
    ) -> None:
        """Add one rating to the evidence that is there. New nodes are welcome.

        A `time` is a `datetime`, a date, an ISO string or a Unix number, and UTC if it
        has no zone; or a plain number, where the log's times are.

        Parameters
        ----------
        source : node
            The rater.
        target : node
            The node that is rated.
        p : float, default 0
            The amount of positive evidence.
        n : float, default 0
            The amount of negative evidence.
        kind : {"referral", "functional"}, default "referral"
            Trust in someone's word, or in a thing.
        time : datetime, date, str or number, optional
            When it was given.
        topic : str, optional
            What it is about. A rating without one counts under every topic.

        Raises
        ------
        ValueError
            For a bad name, amount or time. The log is then not changed.

        See Also
        --------
        EvidenceLog.extend : Add many ratings.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, 2)])
        >>> log.add("b", "shop", n=1, kind="functional")
        >>> len(log)
        2
        """
        for role, node in (("source", source), ("target", target)):
            if not (isinstance(node, str) or is_name(node)):
                raise ValueError(f"the {role} {node!r} cannot be the name of a node")
        amounts = np.array([[check.nonnegative("p", p)], [check.nonnegative("n", n)]])
        functional = np.array([check.one_of("kind", kind, KINDS) == FUNCTIONAL])
        nodes = list(dict.fromkeys([source, target]))
        edges = Edges(
            np.zeros(1, np.int32), np.full(1, len(nodes) - 1, np.int32), *amounts
        )
        with self._lock:
            times = None
            if time is not None:
                own = self._some_times()
                tick, dated = _times.moment("time", time, own and own.dated)
                if dated and cells.is_number(time):
                    Times(cells.of_objects([time]), np.zeros(1), "").on_clock(own)
                times = Times.of(Clock(np.array([tick]), dated))
            if new := [node for node in nodes if node not in self._index]:
                for doubt in doubt_digits(new) + doubt_twins(new, self._known()):
                    warn(doubt)
            topics = (
                None if topic is None else cells.as_topics(cells.of_objects([topic]))
            )
            self._append(nodes, [Rows(edges, functional, times, topics)])

    @reading_options(RowOptions)
    def extend(self, rows: Any, **options: Unpack[RowOptions]) -> None:
        """Add all of `rows`, which a log could be made of; or none, on a fault.

        Parameters
        ----------
        rows : rows, array, sparse matrix or DataFrame
            The ratings, in any shape that `read_evidence` knows. Rows may be tuples or
            dicts.

        Other Parameters
        ----------------
        **options
            How to read them, such as ``columns`` or ``scale``. See `read_log`.

        Raises
        ------
        ValueError
            For a bad cell, with its place and value, or for a layout that is unclear.

        Warns
        -----
        UserWarning
            If the log's first rows were read with an option such as `scale`, and these
            are not. Repeat it, or pass None for it.

        See Also
        --------
        EvidenceLog.add : Add one rating.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, 2)])
        >>> log.extend([("b", "c", 4), ("b", "d", -1)])
        >>> len(log)
        3
        """
        new = _convert.of_data(_unwrapped(rows), options, self._known(), self._origin)
        with self._lock:
            own, old = self._some_times(), self._origin
            chunks = [
                x if x.times is None else replace(x, times=x.times.on_clock(own))
                for x in new.chunks
            ]
            read_with = old.read_with if self._size else new.origin.read_with
            self._append(new.nodes, chunks)
            self._origin = old.then(
                forgot=old.forgot or new.origin.forgot,
                faded=old.faded or new.origin.faded,
                read_with=read_with or old.read_with,
                accounts=(old.accounts + new.origin.accounts)[-100:],
            )

    def _known(self) -> Spellings:
        """The nodes by their spelling, to tell a new name that looks like one."""
        with self._lock:
            if self._spellings is None:
                self._spellings = {}
                remember(self._spellings, self._nodes)
            return self._spellings

    def _append(self, nodes: list[Node], chunks: list[Rows]) -> None:
        new = [node for node in nodes if node not in self._index]
        index = {node: i for i, node in enumerate(new, len(self._nodes))}
        place = np.array(
            [self._index.get(x, index.get(x)) for x in nodes], dtype=np.int32
        )
        chunks = [
            replace(x, edges=x.edges.renumbered(place)) for x in chunks if len(x.edges)
        ]
        total = self._total + sum(x.edges.total() for x in chunks)
        if total == np.inf:  # rare enough to try the whole network first
            trial = LogState(self._nodes + new, self._chunks + chunks, self._origin)
            log_of(trial)._state().network.check_totals(2)  # noqa: SLF001
        self._nodes += new
        self._index.update(index)
        if self._spellings is not None:
            remember(self._spellings, new)
        self._chunks += chunks
        self._size += sum(len(x.edges) for x in chunks)
        self._total, self._frozen = total, None

    def at(self, time: Any = None, *, half_life: Any = None) -> EvidenceLog:
        """A new log of the rows up to and including `time`, by default the last.

        Nodes that first appear later are not in it. A date means its midnight.

        Parameters
        ----------
        time : datetime, date, str or number, optional
            The last moment to keep. Text is in ISO form.
        half_life : timedelta, text such as "90d", number or pair of those, optional
            Scale each row by ``0.5 ** (age / half_life)``, as in `TrustModel`.

        Returns
        -------
        EvidenceLog
            A new log. This one is not changed.

        Raises
        ------
        ValueError
            If a row has no time, or a time cannot be read.

        Warns
        -----
        UserWarning
            If the log is faded already.

        See Also
        --------
        ebsl_history : A verdict over time.
        EvidenceLog.latest : Only the last rating of each pair.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("ann", "bo", 8, "2024-01-01")])
        >>> ebsl.ebsl_reputation(log.at("2024-01-21", half_life="10d"), "ann", "bo").p
        2.0
        """
        state = self._state()
        dated = state.clock.dated  # which checks that every row has a time
        if time is not None and len(state):
            _times.moment("time", time, dated)
        choice = Choice(until=time, half_life=half_life)
        return log_of(Selection(state, choice).log(renumber=True))

    def latest(self) -> EvidenceLog:
        """A new log with only the last row of each source, target and kind.

        Use it where a new rating replaces the old one. The last is by time, or else
        by order, and a last rating of 0 withdraws the others. All nodes stay, and keep
        their roles. Ages still count from the last row, even if that is a withdrawal.

        Returns
        -------
        EvidenceLog
            A new log. This one is not changed.

        Raises
        ------
        ValueError
            If only some rows have a time.

        See Also
        --------
        EvidenceLog.at : The log as it was at some time.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("ann", "bo", 8), ("ann", "bo", -2)])
        >>> log.latest().to_networkx().edges["ann", "bo"]
        {'p': 0.0, 'n': 2.0, 'kind': 'referral'}
        """
        return log_of(Selection(self._state(), Choice(latest=True)).log(renumber=False))

    def to_networkx(self) -> Any:
        """A new graph with the evidence added up, as `read_evidence` gives it.

        Returns
        -------
        DiGraph or MultiDiGraph
            A multigraph only if some pair has both kinds of edge, or several topics.

        See Also
        --------
        EvidenceLog.to_pandas : The rows as a table.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, 2)])
        >>> list(log.to_networkx().edges)
        [('a', 'b')]
        """
        return self._state().to_networkx()

    def to_pandas(self) -> Any:
        """A table of ``source, target, p, n, kind``, and any ``time`` and ``topic``.

        Times that cannot be read are given as they were written.

        Returns
        -------
        DataFrame
            A row for each rating.

        See Also
        --------
        EvidenceLog.to_networkx : The totals as a graph.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, 2)])
        >>> log.to_pandas().p.tolist()
        [6.0]
        """
        return _convert.to_pandas(self._state())

    def _compact(self) -> None:
        """Join the many single rows that `add` leaves, so that queries stay fast."""
        first = len(self._chunks)
        while first and len(self._chunks[first - 1].edges) < _SMALL:
            first -= 1
        if len(tail := self._chunks[first:]) > 100:
            with suppress(ValueError):  # times that cannot be read stay as they are
                part = LogState(self._nodes, tail, self._origin, self._index)
                self._chunks[first:] = [part.joined()]

    def _some_times(self) -> Clock | None:
        """A few of the last times, by which to tell dates from counters."""
        for chunk in reversed(self._chunks):
            if (times := chunk.times) is not None:
                try:
                    clock = times.sample
                except ValueError:  # what cannot be read is no plain number
                    return Clock(np.array([np.inf]), True)
                if not np.isnan(clock.ticks).all():
                    return clock
        return None

    def __getstate__(self) -> dict[str, Any]:
        # Only arrays and built-in types, so that later releases can open it.
        def plain(x: Times | None) -> Any:
            return x and (
                x.column,
                x.numbers,
                x.where,
                x.form,
                x.called_date,
                str(x.problem),
            )

        state = self._state()
        origin = state.origin
        return {
            "version": 1,
            "nodes": list(state.nodes),
            "chunks": [
                (*vars(x.edges).values(), x.functional, plain(x.times))
                for x in state.chunks
            ],
            "topics": [x.topics for x in state.chunks],
            "origin": origin.words,
            "forgot": origin.forgot,
            "faded": origin.faded,
            "last": origin.last,
            "unlisted": origin.unlisted,
            "read_with": dict(origin.read_with),
            "accounts": origin.accounts,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        all_topics = state.get("topics", [None] * len(state["chunks"]))
        chunks = [
            Rows(Edges(*columns), functional, times and Times(*times), topics)
            for (*columns, functional, times), topics in zip(
                state["chunks"], all_topics, strict=True
            )
        ]
        words = state.get("origin", ())
        origin = Origin(
            words,
            state.get("forgot", False),
            # Older pickles say it only in words.
            state.get("faded", any(x.startswith("with a half-life") for x in words)),
            state.get("last", -np.inf),
            state.get("unlisted", 0),
            state.get("read_with", {}),
            state.get("accounts", ()),
        )
        self._start(LogState(state["nodes"], chunks, origin))


# The constructor's docstring belongs on the class's page.
EvidenceLog.__doc__ = EvidenceLog.__init__.__doc__


def log_of(state: LogState) -> EvidenceLog:
    log = object.__new__(EvidenceLog)
    log._start(state)
    return log


def state_of(log: EvidenceLog) -> LogState:
    """The rows of a log as they are now, for the layers above this one."""
    return log._state()  # noqa: SLF001


def _unwrapped(data: Any) -> Any:
    return state_of(data) if isinstance(data, EvidenceLog) else data
