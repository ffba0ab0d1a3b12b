"""A table of ratings that can grow."""

from __future__ import annotations

from collections.abc import KeysView
from dataclasses import replace
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Node
from .._reading.options import LogOptions, RowOptions, reading_options
from .._reading.spelling import digit_warnings, is_name, twin_warnings
from ..evidence import _cells as cells
from ..evidence import _times
from ..evidence._edges import FUNCTIONAL, KINDS, REFERRAL, Edges
from ..evidence._outcomes import outcome_or_none
from ..evidence._ratings import Rows
from ..evidence._times import Clock, Times
from . import _convert, _pickling
from ._origin import is_split_unit
from ._selection import Choice, Selection
from ._state import LogState
from ._store import Store

__all__ = ["EvidenceLog"]


class _DefaultZero(int):
    """A 0 that can be told from one that the caller has passed."""


_NOT_GIVEN = _DefaultZero()


class EvidenceLog:
    @reading_options(LogOptions)
    def __init__(self, data: Any = (), **options: Unpack[LogOptions]) -> None:
        """Ratings as arrays: source, target, ``p``, ``n``, kind, time, topic, outcome.

        Every function that takes a graph also takes a log, and gives the same result as
        for the graph from `to_networkx`. A log is much faster to read and to query,
        keeps the rows and their times, and can grow. Threads may query it while another
        adds to it.

        Parameters
        ----------
        data : rows, array, sparse matrix, DataFrame, graph or EvidenceLog, optional
            The first ratings. A graph's edges may have a ``time`` and a ``topic``,
            and `kind` then names an attribute, as in `ebsl_reputation`. With
            ``outcomes=True``, their attribute ``outcome`` becomes a column.

        Other Parameters
        ----------------
        **options
            How to read them, such as ``columns`` or ``scale``. See `read_log`.

        Raises
        ------
        ValueError
            If a cell is invalid, or the layout is unclear. The message gives the
            position and the value of an invalid cell.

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
        self._store = Store(_convert.of_data(_unwrapped(data), options))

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
        return self._store.state().index.keys()

    @property
    def notes(self) -> list[str]:
        """A summary of each read: its rows, those left out and why, and its columns.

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
        return list(self._store.origin.summaries)

    def __str__(self) -> str:
        return "\n".join([repr(self), *self.notes])

    def __contains__(self, node: object) -> bool:
        return is_name(node) and self._store.has_node(node)

    def __len__(self) -> int:
        """The number of rows."""
        return self._store.row_count - self._store.origin.unlisted

    def __repr__(self) -> str:
        state = self._store.state()
        size = f"{len(self):,} ratings among {len(state.nodes):,} nodes"
        if state.is_timed:
            return f"<EvidenceLog of {size}, with times>"
        return f"<EvidenceLog of {size}>"

    def add(
        self,
        source: Node,
        target: Node,
        p: float = _NOT_GIVEN,
        n: float = _NOT_GIVEN,
        *,
        kind: str = REFERRAL,
        time: Any = None,
        topic: str | None = None,
        outcome: float | str | None = None,
    ) -> None:
        """Add one rating to the existing evidence. Its nodes may be new.

        A `time` is a `datetime`, a date, an ISO string or a Unix timestamp. Without a
        time zone it is read as UTC. If the log's times are plain numbers, give a plain
        number. If the call is interrupted, as by Ctrl-C, the log has the whole rating
        or nothing of it.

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
            "referral" is trust in what a user reports, and "functional" is trust in a
            thing.
        time : datetime, date, str or number, optional
            When it was given.
        topic : str, optional
            What it is about. A rating without one counts under every topic.
        outcome : number or str, optional
            Its stars, or the class that it votes for. `ebsl_outcomes` adds ``p + n``
            to that outcome. If neither `p` nor `n` is given, it counts as ``p=1``.

        Raises
        ------
        ValueError
            For an invalid name, amount, time or outcome. The log is then not changed.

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
        outcomes = _one_outcome(outcome)
        if outcomes is not None and p is _NOT_GIVEN and n is _NOT_GIVEN:
            p = 1  # as for a row of a table that has no rating
        p = check.nonnegative("p", p)
        n = check.nonnegative("n", n)
        functional = np.array([check.one_of("kind", kind, KINDS) == FUNCTIONAL])
        nodes = list(dict.fromkeys([source, target]))  # only one, for a self-loop
        edges = Edges(
            source=np.array([0], dtype=np.int32),
            target=np.array([len(nodes) - 1], dtype=np.int32),
            p=np.array([p]),
            n=np.array([n]),
        )
        topics = None
        if topic is not None:
            topics = cells.of_objects([cells.as_topic(topic)])

        store = self._store
        with store.lock:
            times = None
            if time is not None:
                times = _one_time(time, store.some_times())
            _warn_of_new_names(nodes, store)
            origin = store.origin
            if not origin.has_stars and is_split_unit(p, n):
                origin = replace(origin, has_stars=True)
            row = Rows(edges, functional, times, topics, outcomes)
            store.append(nodes, [row], origin)

    @reading_options(RowOptions)
    def extend(self, rows: Any, **options: Unpack[RowOptions]) -> None:
        """Add all the ratings in `rows`. If there is an error, none is added.

        If the call is interrupted, as by Ctrl-C, the log has all of them or none.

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
            If a cell is invalid, or the layout is unclear. The message gives the
            position and the value of an invalid cell.

        Warns
        -----
        UserWarning
            If the log's first rows were read with an option such as `scale`, and these
            are not. Pass the same option again, or pass None for it.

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
        store = self._store
        new = _convert.of_data(
            _unwrapped(rows), options, known=store.spellings(), like=store.origin
        )
        with store.lock:
            own_times = store.some_times()
            chunks = [_on_clock(chunk, own_times) for chunk in new.chunks]
            origin = store.origin.joined_by(new.origin, is_empty=store.row_count == 0)
            store.append(new.nodes, chunks, origin)

    def at(self, time: Any = None, *, half_life: Any = None) -> EvidenceLog:
        """A new log of the rows up to and including `time`, by default the last.

        Nodes that first appear later are not in it. A date means 00:00 on that day.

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
            If a half-life was already applied to the log, or an earlier step has
            dropped or summed ratings that `time` needs; or if two half-lives are
            applied to stars.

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
        state = self._store.state()
        dated = state.clock.dated  # which checks that every row has a time
        if time is not None and len(state):
            _times.moment("time", time, dated)
        choice = Choice(until=time, half_life=half_life)
        return log_of(Selection(state, choice).log(renumber=True))

    def latest(self) -> EvidenceLog:
        """A new log with only the last row of each source, target and kind.

        Use it where a new rating replaces the old one. The last row is found by time,
        or else by the order of the rows. A last rating of 0 withdraws the earlier ones.
        All nodes stay, and keep their roles as users or things. Ages are still measured
        from the last row, even if that is a withdrawal.

        Returns
        -------
        EvidenceLog
            A new log. This one is not changed.

        Raises
        ------
        ValueError
            If only some rows have a time.

        Warns
        -----
        UserWarning
            If the log was made from a graph that has summed repeated ratings.

        See Also
        --------
        EvidenceLog.at : The log as it was at some time.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("ann", "bo", 8), ("ann", "bo", -2)])
        >>> log.latest().to_networkx().edges["ann", "bo"]
        {'p': 0.0, 'n': 2.0, 'kind': 'referral'}
        """
        selection = Selection(self._store.state(), Choice(latest=True))
        return log_of(selection.log(renumber=False))

    def to_networkx(self) -> Any:
        """A new graph with the evidence added up, as `read_evidence` gives it.

        It has no times. If it sums repeated ratings, it notes that in ``G.graph``, and
        using ``latest=True`` with that graph gives a warning.

        Returns
        -------
        DiGraph or MultiDiGraph
            A multigraph only if some pair has both kinds of edge, or several topics
            or outcomes.

        See Also
        --------
        EvidenceLog.to_pandas : The rows as a table.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, 2)])
        >>> list(log.to_networkx().edges)
        [('a', 'b')]
        """
        return self._store.state().to_networkx()

    def to_pandas(self) -> Any:
        """A table of ``source, target, p, n, kind``, with a row for each rating.

        It has ``time``, ``topic`` and ``outcome`` too, if some rating has one.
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
        return _convert.to_pandas(self._store.state())

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.packed(self._store.state())

    def __setstate__(self, stored: dict[str, Any]) -> None:
        self._store = Store(_pickling.unpacked(stored))


# The constructor's docstring belongs on the class's page.
EvidenceLog.__doc__ = EvidenceLog.__init__.__doc__


def log_of(state: LogState) -> EvidenceLog:
    """A new log that starts with these rows."""
    return EvidenceLog(state)


def state_of(log: EvidenceLog) -> LogState:
    """The rows of a log as they are now, for the layers above this one."""
    return log._store.state()  # noqa: SLF001 - a method for this would be public


def _unwrapped(data: Any) -> Any:
    """The rows of a log; or any other data as it is."""
    return state_of(data) if isinstance(data, EvidenceLog) else data


def _one_time(time: Any, own: Clock | None) -> Times:
    """The time of one rating, to join a log that has the times `own`."""
    tick, dated = _times.moment("time", time, None if own is None else own.dated)
    if dated and cells.is_number(time):
        Times.of_one(time).on_clock(own)  # which refuses a counter among dates
    return Times.of(Clock(np.array([tick]), dated))


def _one_outcome(outcome: Any) -> np.ndarray | None:
    """The outcome of one rating as a column, if it has one."""
    if outcome is None:
        return None
    checked = outcome_or_none(outcome)
    if checked is None:
        return None
    return cells.of_objects([checked])


def _on_clock(chunk: Rows, own: Clock | None) -> Rows:
    """The rows, to join a log that has the times `own`."""
    if chunk.times is None:
        return chunk
    return replace(chunk, times=chunk.times.on_clock(own))


def _warn_of_new_names(nodes: list[Node], store: Store) -> None:
    """Warn of a new node that may have lost digits, or looks like another."""
    new_nodes = [node for node in nodes if not store.has_node(node)]
    if not new_nodes:
        return
    messages = digit_warnings(new_nodes) + twin_warnings(new_nodes, store.spellings())
    for message in messages:
        warn(message)
