"""Rows, graphs and DataFrames, into a log and out of one."""

import os
from typing import Any

import numpy as np

from .._common.errors import warn
from .._common.extras import import_pandas
from .._common.message import Message
from .._common.types import EvidenceSpec
from .._reading import plan_rows, ratings_of
from .._reading.options import ReadingOptions
from .._reading.spelling import Spellings, doubt_twins
from .._reading.table import Table
from ..evidence import _attributes as attributes
from ..evidence import _cells as cells
from ..evidence._edges import FUNCTIONAL, KINDS
from ..evidence._ratings import Rows
from ..evidence._times import Times
from ._state import LogState, Origin


def of_plans(*plans: Any, known: Spellings | None = None) -> LogState:
    """The ratings of some tables that share their names."""
    nodes, index, chunks = ratings_of(*plans, known=known)
    files = [os.path.basename(x.table.name) for x in plans]
    files = [x for x in files if x not in ("the file", "the ratings")]
    options = plans[-1].table.options
    origin = Origin(
        (f"from {' and '.join(files)}",) if files else (),
        read_with={x: getattr(options, x) for x in _meaning_of(options)},
        accounts=tuple(str(x) for x in plans if len(x.table) or x.table.header),
    )
    return LogState(nodes, chunks, origin, index)


def _meaning_of(options: ReadingOptions) -> list[str]:
    """The options without which the same rows would mean something else."""
    given = [x for x in ("scale", "values", "target_prefix") if getattr(options, x)]
    given += ["kind"] * (options.kind == FUNCTIONAL)
    return given + ["directed"] * (options.directed is False)


def of_data(
    data: Any, given: Any, known: Spellings | None = None, like: Origin | None = None
) -> LogState:
    """Rows, a graph or a log. The log that they are to join has the names `known`."""
    named = [name for name, value in given.items() if value is not None]
    if isinstance(data, LogState) and not named:
        log = data
    elif isinstance(data, LogState) or attributes.is_graph(data):
        kind = attributes.check_kind("kind", given.get("kind") or "kind")
        options = ReadingOptions(**given | {"kind": None})
        useless = " ".join(given.keys() - {"evidence", "kind", "time_format"})
        Table("the ratings", options).refuse(useless, "a graph")
        if isinstance(data, LogState):
            refuse_times(data, named[0])
            data = data.to_networkx()
        log = of_graph(data, options.evidence, kind, options.time_format)
    else:
        plan = plan_rows(data, ReadingOptions(**given))
        if like is not None and len(plan.table):
            _doubt_options(plan, given, like)
        return of_plans(plan, known=known)
    for doubt in doubt_twins(log.nodes, known, among_new=False) if known else ():
        warn(doubt)
    return log


def _doubt_options(plan: Any, given: Any, like: Origin) -> None:
    """Warn if further rows lack an option with which the first ones were read."""
    settled = set(given)
    if "p" in plan.roles or "n" in plan.roles:
        settled |= {"scale", "values"}
    if "kind" in plan.roles:
        settled.add("kind")
    if given.get("kind") == "referral":
        settled.add("target_prefix")
    if left_out := {k: x for k, x in like.read_with.items() if k not in settled}:
        said = "these rows are not read as the log's first ones were"
        advice = "repeat {}, or confirm that with {}"
        warn(Message(said, advice, left_out, dict.fromkeys(left_out)))


def refuse_times(log: LogState, option: str) -> None:
    """Refuse an option that applies to a log's totals, since those have no times."""
    if log.is_timed:
        raise ValueError(
            f"{option}= cannot be applied to a log and keep its times; "
            "change the rows of log.to_pandas() and make an EvidenceLog of those, or "
            "pass log.to_networkx() to do without times"
        )


def of_graph(
    G: Any,
    evidence: EvidenceSpec,
    kind: str | None,
    time_format: str | None = None,
    opinions: Any = None,
) -> LogState:
    edges, functional = attributes.read_edges(
        G, evidence, kind, loops=True, opinions=opinions
    )
    written, topics = attributes.read_columns(G, "time", "topic")
    times = None
    if written is not None:
        times = Times(written, np.arange(len(written)), "the graph, edge", time_format)
    topics = None if topics is None else cells.as_topics(topics)
    return LogState(list(G), [Rows(edges, functional, times, topics)], Origin())


def to_pandas(log: LogState) -> Any:
    pandas, edges = import_pandas(), log.edges
    names = pandas.Series(cells.of_objects(log.nodes))
    names = names.infer_objects() if len(set(map(type, log.nodes))) == 1 else names
    columns = {
        "source": names.array.take(edges.source),
        "target": names.array.take(edges.target),
        "p": edges.p,
        "n": edges.n,
        "kind": np.array(KINDS, dtype=object)[log.functional.astype(int)],
    }
    if log.is_timed:
        columns["time"] = _times_for(pandas, log)
    if log.topics is not None:
        columns["topic"] = [x or None for x in log.topics]
    listed = {name: x[log.origin.unlisted :] for name, x in columns.items()}
    return pandas.DataFrame(listed, copy=True)


def _times_for(pandas: Any, log: LogState) -> Any:
    try:
        ticks, dated = log.known_times
    except ValueError:  # times that cannot be read are given as they were written
        given: list[Any] = []
        for x in log.chunks:
            given += cells.listed(x.times.column) if x.times else [None] * len(x.edges)
        return given
    if not dated:
        return ticks.copy()
    dates = np.nan_to_num(ticks).astype(np.int64).astype("M8[us]")
    dates[np.isnan(ticks)] = np.datetime64("NaT", "us")
    return pandas.to_datetime(dates, utc=True)
