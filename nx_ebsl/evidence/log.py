"""A table of ratings, held as arrays."""

from __future__ import annotations

import threading
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .._common import check
from .._common.extras import import_pandas
from .._common.options import Unpack
from .._common.types import Bools, EvidenceSpec, Node
from . import _attributes as attributes
from . import _times
from ._edges import FUNCTIONAL, KINDS, REFERRAL, Edges
from ._network import Network
from ._numbering import number_rows
from ._ratings import Ratings, Rows
from ._selection import present_nodes
from ._table import cells
from ._table.memory import as_table
from ._table.names import is_hashable
from ._table.ratings import read_tables
from ._table.table import Hints, LogOptions, RowOptions, reading_options
from ._times import Clock, Times
from .community import COMMUNITY

__all__ = ["EvidenceLog"]

#: Chunks of fewer rows than this are joined.
_SMALL = 10_000


class EvidenceLog:
    """Ratings as arrays: source, target, ``p``, ``n``, kind and, if known, time.

    Every function that takes a graph takes a log too, and gives what it would for
    `to_networkx`. A log is much faster to read and to query, keeps the rows and their
    times, and can grow. Threads may query it while another adds to it.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("ann", "bo", 4, 0)])
    >>> log.add("ann", "bo", p=2)
    >>> len(log), ebsl.ebsl_reputation(log, "ann", "bo")
    (2, Opinion(b=0.75, d=0, u=0.25))
    """

    @reading_options
    def __init__(self, data: Any = (), **options: Unpack[LogOptions]) -> None:
        """A log of `data`: what `from_ratings` takes, or a snapshot of a graph or log.

        A graph's times come from the edge attribute ``time``, and `kind` names an
        attribute of its edges, as in `ebsl_reputation`.
        """
        self._start(_ratings_of(data, options))

    @classmethod
    def _of(cls, ratings: Ratings) -> EvidenceLog:
        log = object.__new__(cls)
        log._start(ratings)
        return log

    def _start(self, ratings: Ratings) -> None:
        self._nodes, self._index, self._chunks = ratings
        self._lock = threading.RLock()
        self._network: Network | None = None
        self._clock: Clock | None = None
        self._size = sum(len(x.edges) for x in self._chunks)
        self._total = sum(x.edges.total() for x in self._chunks)
        if self._total == np.inf:
            self.to_networkx()  # which names a pair whose total overflows

    def __len__(self) -> int:
        """The number of rows."""
        return self._size

    def __repr__(self) -> str:
        timed = ", with times" if self._timed else ""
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
    ) -> None:
        """Add one rating to the evidence that is there. New nodes are welcome.

        A `time` is a `datetime`, a date, an ISO string or a Unix number, and UTC if it
        has no zone; or a plain number, where the log's times are.
        """
        for role, node in (("source", source), ("target", target)):
            absent = not isinstance(node, str) and cells.is_empty(node)
            if node is COMMUNITY or absent or not is_hashable(node):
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
                tick, dated = _times.moment("time", time, self._dated())
                times = Times.of(Clock(np.array([tick]), dated))
            self._append(nodes, [Rows(edges, functional, times)])

    @reading_options
    def extend(self, rows: Any, **options: Unpack[RowOptions]) -> None:
        """Add all of `rows`, which a log could be made of; or none, on a fault."""
        nodes, _, chunks = _ratings_of(rows, options)
        with self._lock:
            for i, chunk in enumerate(chunks):
                if (times := chunk.times) is not None:
                    dated = self._dated()
                    # Numbers go by the log's own clock.
                    if times.form is None and dated not in (None, times.clock.dated):
                        times = replace(times, form="s" if dated else "counter")
                    if (
                        dated not in (None, times.clock.dated)
                        and not np.isnan(times.clock.ticks).all()
                    ):
                        raise ValueError(
                            "one log cannot have both dates and plain numbers as times"
                        )
                    chunks[i] = replace(chunk, times=times)
            self._append(nodes, chunks)

    def _append(self, nodes: list[Node], chunks: list[Rows]) -> None:
        new = [node for node in nodes if node not in self._index]
        index = {node: i for i, node in enumerate(new, len(self._nodes))}
        place = np.array(
            [self._index.get(x, index.get(x)) for x in nodes], dtype=np.int32
        )
        chunks = [
            replace(
                x,
                edges=replace(
                    x.edges, source=place[x.edges.source], target=place[x.edges.target]
                ),
            )
            for x in chunks
            if len(x.edges)
        ]
        total = self._total + sum(x.edges.total() for x in chunks)
        if total == np.inf:  # rare enough to try the whole network first
            trial = Ratings(
                self._nodes + new, self._index | index, self._chunks + chunks
            )
            network_of(self._of(trial), None, "kind", 2)
        self._nodes += new
        self._index.update(index)
        self._chunks += chunks
        self._size += sum(len(x.edges) for x in chunks)
        self._total, self._network, self._clock = total, None, None

    def at(self, time: Any = None, *, half_life: Any = None) -> EvidenceLog:
        """A new log of the rows up to and including `time`, by default the last.

        Nodes that first appear later are not in it. A date means its midnight.

        Parameters
        ----------
        time : datetime, date, ISO string or number, optional
        half_life : timedelta, text such as "90d", or a number for counters, optional
            Scale each row by ``0.5 ** (age / half_life)``.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("ann", "bo", 8, "2024-01-01")])
        >>> ebsl.ebsl_reputation(log.at("2024-01-21", half_life="10d"), "ann", "bo").p
        2.0
        """
        with self._lock:
            (nodes, edges, functional), (ticks, dated) = self._arrays(), self._times()
        now = (
            ticks.max(initial=-np.inf)
            if time is None
            else _times.moment("time", time, dated)[0]
        )
        past = ticks <= now
        rows = Rows(edges, functional, Times.of(Clock(ticks, dated)))[past]
        edges, present = rows.edges, present_nodes(len(nodes), edges, rows.edges)
        if half_life is not None:
            edges = edges.scaled(
                _times.faded(
                    now - ticks[past], _times.span("half_life", half_life, dated)
                )
            )
        # The nodes go by their first row that is left, as if no other had been read.
        ends = np.concatenate(
            [
                np.column_stack([edges.source, edges.target]).ravel(),
                np.flatnonzero(present),
            ]
        )
        places, first = number_rows(ends)
        source, target = places[: 2 * len(edges)].reshape(-1, 2).T.copy()
        rows = replace(rows, edges=replace(edges, source=source, target=target))
        return self._of(_numbered([nodes[i] for i in ends[first].tolist()], [rows]))

    def to_networkx(self) -> Any:
        """A new graph with the evidence added up, as `read_evidence` gives it."""
        nodes, edges, functional = self._arrays()
        return attributes.graph_of(nodes, edges[~functional], edges[functional])

    def to_pandas(self) -> Any:
        """A DataFrame of ``source, target, p, n, kind`` and, if known, ``time``.

        Times that cannot be read are given as they were written.
        """
        pandas = import_pandas()
        with self._lock:
            nodes, edges, functional = self._arrays()
            times: Any = None
            try:
                if self._timed:
                    times, dated = self._times(whole=False)
                    times = (
                        pandas.to_datetime(_as_dates(times), utc=True)
                        if dated
                        else times.copy()
                    )
            except ValueError:
                times = [
                    cell
                    for x in self._chunks
                    for cell in (
                        cells.listed(x.times.column)
                        if x.times
                        else [None] * len(x.edges)
                    )
                ]
        names = pandas.Series(cells.of_objects(nodes))
        names = names.infer_objects() if len(set(map(type, nodes))) == 1 else names
        columns = {
            "source": names.array.take(edges.source),
            "target": names.array.take(edges.target),
            "p": edges.p,
            "n": edges.n,
            "kind": np.array(KINDS, dtype=object)[functional.astype(int)],
        }
        return pandas.DataFrame(
            columns if times is None else columns | {"time": times}, copy=True
        )

    def _arrays(self) -> tuple[list[Node], Edges, Bools]:
        """The nodes, the rows as edges, and which of those are functional."""
        with self._lock:
            chunks, nodes = list(self._chunks), list(self._nodes)
        functional = np.concatenate(
            [np.zeros(0, dtype=bool), *(x.functional for x in chunks)]
        )
        return nodes, Edges.joined([x.edges for x in chunks]), functional

    def _checked(self) -> Network:
        with self._lock:
            if self._network is None:
                nodes, edges, functional = self._arrays()
                if (loops := edges.source == edges.target).any():
                    edges, functional = edges[~loops], functional[~loops]
                self._network = Network(
                    nodes, edges, functional, self._index.copy(), repeats=True
                )
                self._compact()
            return self._network

    def _compact(self) -> None:
        """Join the many single rows that `add` leaves, so that queries stay fast."""
        first = len(self._chunks)
        while first and len(self._chunks[first - 1].edges) < _SMALL:
            first -= 1
        if len(tail := self._chunks[first:]) > 100:
            with suppress(ValueError):  # times that cannot be read stay as they are
                part = self._of(Ratings(self._nodes, self._index, tail))
                times = Times.of(part._times(whole=False)) if part._timed else None
                self._chunks[first:] = [Rows(*part._arrays()[1:], times)]

    @property
    def _timed(self) -> bool:
        return any(x.times is not None for x in self._chunks)

    def _dated(self) -> bool | None:
        """Whether the times are dates, judged from a few. None if there are none."""
        for chunk in reversed(self._chunks):
            if chunk.times is not None:
                try:
                    ticks, dated = chunk.times[:: len(chunk.edges) // 100 + 1].clock
                except ValueError:
                    return True  # what cannot be read is no plain number
                if not np.isnan(ticks).all():
                    return dated
        return None

    def _times(self, whole: bool = True) -> Clock:
        """The time of each row. If `whole`, every row must have one."""
        with self._lock:
            if not self._timed:
                raise ValueError(
                    "this log has no times; read a table with a column of times, which "
                    "columns= can name, or give a graph's edges the attribute 'time'"
                )
            if self._clock is None:
                clocks = [
                    x.times.clock
                    if x.times
                    else Clock(np.full(len(x.edges), np.nan), False)
                    for x in self._chunks
                ]
                kinds = {x.dated for x in clocks if not np.isnan(x.ticks).all()}
                if len(kinds) > 1:
                    raise ValueError(
                        "one log cannot have both dates and plain numbers as times"
                    )
                self._clock = Clock(
                    np.concatenate([x.ticks for x in clocks]), True in kinds
                )
            if whole and (missing := np.isnan(self._clock.ticks)).any():
                nodes, edges, _ = self._arrays()
                i = missing.argmax()
                raise ValueError(
                    f"{missing.sum():,} of {len(self):,} ratings have no time; the "
                    f"first is row {i}, from {nodes[edges.source[i]]!r} to "
                    f"{nodes[edges.target[i]]!r}"
                )
            return self._clock

    def __getstate__(self) -> dict[str, Any]:
        # Only arrays and built-in types, so that later releases can open it.
        def plain(x: Times | None) -> Any:
            return x and (
                x.column,
                x.numbers,
                x.where,
                x.form,
                x.called_date,
                x.problem,
            )

        with self._lock:
            chunks = [
                (*vars(x.edges).values(), x.functional, plain(x.times))
                for x in self._chunks
            ]
            return {"version": 1, "nodes": list(self._nodes), "chunks": chunks}

    def __setstate__(self, state: dict[str, Any]) -> None:
        chunks = [
            Rows(Edges(*columns), functional, times and Times(*times))
            for *columns, functional, times in state["chunks"]
        ]
        self._start(_numbered(state["nodes"], chunks))


def _as_dates(ticks: np.ndarray) -> np.ndarray:
    dates = np.nan_to_num(ticks).astype(np.int64).astype("M8[us]")
    dates[np.isnan(ticks)] = np.datetime64("NaT", "us")
    return dates


def _numbered(nodes: list[Node], chunks: list[Rows]) -> Ratings:
    return Ratings(nodes, {node: i for i, node in enumerate(nodes)}, chunks)


def _ratings_of(data: Any, options: Any) -> Ratings:
    given = [name for name, value in options.items() if value is not None]
    if isinstance(data, EvidenceLog) and not given:
        with data._lock:
            return Ratings(list(data._nodes), data._index.copy(), list(data._chunks))
    if isinstance(data, EvidenceLog) and data._timed:
        # Options would apply to the totals of its graph, which have no times.
        raise ValueError(
            f"{given[0]}= cannot be applied to a log and keep its times; "
            "change the rows of log.to_pandas() and make an EvidenceLog of those, or "
            "pass log.to_networkx() to do without times"
        )
    data = as_graph(data)
    if not attributes.is_graph(data):
        hints = Hints(**options)
        hints.refuse("evidence", "the ratings", "a table; use columns=")
        return read_tables([(as_table(data, hints), hints)])
    kind = attributes.check_kind("kind", options.pop("kind", None) or "kind")
    hints = Hints(**options)
    hints.refuse(
        " ".join(options.keys() - {"evidence", "time_format"}), "the ratings", "a graph"
    )
    edges, functional = attributes.read_edges(data, hints.evidence, kind, loops=True)
    found = attributes.read_column(data, "time")
    times = None
    if any(x is not None for x in found):
        times = Times(
            cells.of_objects(found),
            np.arange(len(found)),
            "the graph, edge",
            hints.time_format,
        )
    return _numbered(list(data), [Rows(edges, functional, times)])


def rows_of(G: Any, evidence: EvidenceSpec, kind: str) -> EvidenceLog:
    """A snapshot of a graph or log, which no other thread can add to."""
    if not (isinstance(G, EvidenceLog) or attributes.is_graph(G)):
        raise TypeError(
            f"expected an EvidenceLog or a NetworkX graph, got {type(G).__name__}"
        )
    if evidence is None and kind == "kind":
        return EvidenceLog(G)
    return EvidenceLog(G, evidence=evidence, kind=kind)


def as_graph(G: Any) -> Any:
    return G.to_networkx() if isinstance(G, EvidenceLog) else G


def network_of(G: Any, evidence: EvidenceSpec, kind: str, c: float) -> Network:
    """The checked network of a graph or a log."""
    if isinstance(G, EvidenceLog) and evidence is None and kind == "kind":
        network = G._checked()
    else:
        G = as_graph(G)
        edges, functional = attributes.read_edges(G, evidence, kind)
        network = Network(list(G), edges, functional, repeats=G.is_multigraph())
    network.check_totals(c)
    return network
