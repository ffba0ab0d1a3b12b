"""Rows, graphs and DataFrames, into a log and out of one."""

import os
from dataclasses import replace
from functools import reduce
from typing import Any

import networkx as nx
import numpy as np

from .._common.errors import warn
from .._common.extras import import_pandas
from .._common.message import Message
from .._common.types import EvidenceSpec
from .._reading import plan_rows, ratings_of
from .._reading.options import ReadingOptions
from .._reading.spelling import Spellings, twin_warnings
from .._reading.table import Table
from ..evidence import _attributes as attributes
from ..evidence import _cells as cells
from ..evidence import _outcomes
from ..evidence._edges import FUNCTIONAL, KINDS, REFERRAL
from ..evidence._network import Network
from ..evidence._ratings import Rows, numbers_of_both_ways
from ..evidence._times import Times
from ._origin import ASKS_FOR_OUTCOMES, Origin, look_like_stars
from ._outcomes import with_attributes_as_outcomes
from ._state import LogState
from ._topics import without_markers

#: What the reader calls a source that has no name of its own.
_NAMELESS = ("the file", "the ratings")
#: The reading options that have a meaning for a graph.
_GRAPH_OPTIONS = {"evidence", "kind", "time_format", "outcomes"}


def of_plans(*plans: Any, known: Spellings | None = None) -> LogState:
    """The ratings of some tables that share their names."""
    nodes, index, chunks = ratings_of(*plans, known=known)
    tables = [plan.table for plan in plans]
    chunks = list(map(without_markers, chunks, tables))

    names = [os.path.basename(table.name) for table in tables]
    files = [name for name in names if name not in _NAMELESS]
    words = (f"from {' and '.join(files)}",) if files else ()
    options = tables[-1].options
    read_with = {name: getattr(options, name) for name in _meaning_of(options)}
    summaries = [str(plan) for plan in plans if len(plan.table) or plan.table.header]
    has_stars = any(map(_are_stars, chunks, tables))
    origin = Origin(
        words,
        read_with=read_with,
        summaries=tuple(summaries),
        has_stars=has_stars,
        scales=reduce(_outcomes.joined_scales, [table.scales for table in tables], {}),
    )
    return LogState(nodes, chunks, origin, index)


def _are_stars(rows: Rows, table: Table) -> bool:
    """Whether a table's ratings were read on a scale, now or at some earlier time."""
    if table.options.scale is not None:
        return len(rows.edges) > 0
    return look_like_stars(rows.edges)


def _meaning_of(options: ReadingOptions) -> list[str]:
    """The options without which the same rows would mean something else."""
    names = ("scale", "values", "missing", "target_prefix", "outcomes")
    given = [name for name in names if getattr(options, name)]
    if options.kind == FUNCTIONAL:
        given.append("kind")
    if options.directed is False:
        given.append("directed")
    return given


def of_data(
    data: Any, given: Any, known: Spellings | None = None, like: Origin | None = None
) -> LogState:
    """Rows, a graph or a log, read with the `given` options.

    If they are to join a log, that has the names `known` and the origin `like`.
    """
    if isinstance(data, LogState) or attributes.is_graph(data):
        log = _of_log_or_graph(data, given)
        if ReadingOptions(outcomes=given.get("outcomes")).outcomes:
            log = with_attributes_as_outcomes(log)
            if log.outcomes is None and len(log):
                raise ValueError(
                    "outcomes=True reads the attribute 'outcome' of a graph's edges, "
                    "and no edge has it; stars in a table need scale=, and classes the "
                    "role 'outcome' in columns="
                )
        if known:
            for message in twin_warnings(log.nodes, known, among_new=False):
                warn(message)
        return log

    plan = plan_rows(data, ReadingOptions(**given))
    if like is not None and len(plan.table):
        _warn_of_other_options(plan, given, like)
    return of_plans(plan, known=known)


def _of_log_or_graph(data: Any, given: Any) -> LogState:
    """A graph's edges or a log's rows. With options, a log is read as its graph."""
    named = [name for name, value in given.items() if value is not None]
    if "outcomes" in named:  # which needs no graph
        named.remove("outcomes")
    if isinstance(data, LogState) and not named:
        return data

    # For a graph, `kind` names an attribute. So it is no reading option here.
    kind = "kind"
    if given.get("kind"):
        attributes.check_kind("kind", given["kind"])
        kind = given["kind"]
    options = ReadingOptions(**given | {"kind": None})
    useless = " ".join(given.keys() - _GRAPH_OPTIONS)
    Table("the ratings", options).refuse(useless, "a graph")
    if isinstance(data, LogState):
        refuse_times(data, named[0])
        data = data.to_networkx()
    return of_graph(data, options.evidence, kind, options.time_format)


def _warn_of_other_options(plan: Any, given: Any, like: Origin) -> None:
    """Warn if further rows lack an option with which the first ones were read."""
    settled = set(given)
    if "p" in plan.roles or "n" in plan.roles:
        settled |= {"scale", "values"}
    is_other_kind = given.get("kind") not in (
        None,
        like.read_with.get("kind", REFERRAL),
    )
    has_no_stars = "scale" in settled and given.get("scale") is None
    if "outcome" in plan.roles or is_other_kind or has_no_stars:
        settled.add("outcomes")
    if "kind" in plan.roles:
        settled.add("kind")
    if given.get("kind") == REFERRAL:
        settled.add("target_prefix")
    left_out = {
        name: value for name, value in like.read_with.items() if name not in settled
    }
    if left_out:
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
    """A row for each edge of a graph, with its `time`, `topic` and `outcome`."""
    edges, functional = attributes.read_edges(
        G, evidence, kind, loops=True, opinions=opinions
    )
    time_cells, topic_cells, outcome_cells = attributes.read_columns(
        G, "time", "topic", "outcome"
    )
    times = None
    if time_cells is not None:
        numbers = np.arange(len(time_cells))
        times = Times(time_cells, numbers, "the graph, edge", time_format)
    topics = None if topic_cells is None else cells.as_topics(topic_cells)
    rows = Rows(edges, functional, times, topics)
    if outcome_cells is not None:
        rows = replace(rows, attribute_outcomes=_outcomes.of_attributes(outcome_cells))
    if not G.is_directed():
        rows = replace(rows, rating_numbers=numbers_of_both_ways(edges))

    origin = Origin.of_graph(G)
    if look_like_stars(edges):
        origin = replace(origin, has_stars=True)
    log = LogState(list(G), [rows], origin)
    if G.graph.get(ASKS_FOR_OUTCOMES) and log.attribute_outcomes is not None:
        return with_attributes_as_outcomes(log)
    return log


def of_totals(totals: Network, ratings: LogState | nx.Graph) -> LogState:
    """A row for each edge of `totals`, which has added up the `ratings` by pair.

    Its origin says whether anything was summed, and so does a graph made of it.
    """
    rows = Rows(*totals.both_kinds())
    if isinstance(ratings, LogState):
        before = ratings.origin
        has_repeats = ratings.has_repeats()
    else:
        before = Origin.of_graph(ratings)
        count = ratings.number_of_edges() - nx.number_of_selfloops(ratings)
        if not ratings.is_directed():
            count *= 2
        has_repeats = count > len(rows.edges)
    origin = Origin(summed=before.summed or has_repeats, has_stars=before.has_stars)
    return LogState(totals.nodes, [rows], origin)


def counted_once_by_outcome(log: LogState) -> LogState:
    """The rows with no times or topics, scaled as `count_once` scales their totals.

    Unlike those totals, they keep their outcomes.
    """
    rows = Rows(log.edges, log.functional, outcomes=log.outcomes)
    chunks = []
    for functional in (False, True):
        of_kind = rows[rows.functional == functional]
        edges = of_kind.edges.each_pair_counted_once(len(log.nodes))
        chunks.append(replace(of_kind, edges=edges))
    return LogState(log.nodes, chunks, replace(log.origin, unlisted=0), log.index)


def to_pandas(log: LogState) -> Any:
    """A DataFrame of the listed rows."""
    pandas = import_pandas()
    names = pandas.Series(cells.of_objects(log.nodes))
    if len(set(map(type, log.nodes))) == 1:  # else 1 beside 2.5 would become 1.0
        names = names.infer_objects()
    edges = log.edges
    columns = {
        "source": names.array.take(edges.source),
        "target": names.array.take(edges.target),
        "p": edges.p,
        "n": edges.n,
        "kind": np.array(KINDS, dtype=object)[log.functional.astype(int)],
    }
    if log.is_timed:
        columns["time"] = _time_column(pandas, log)
    if log.topics is not None:
        columns["topic"] = [topic if topic else None for topic in log.topics]
    if log.outcomes is not None:
        columns["outcome"] = _outcome_column(pandas, log.outcomes)
    first = log.origin.unlisted
    listed = {name: column[first:] for name, column in columns.items()}
    return pandas.DataFrame(listed, copy=True)


def _outcome_column(pandas: Any, outcomes: np.ndarray) -> Any:
    """The outcomes as a column of numbers if that changes none, and else as objects."""
    found = set(outcomes)
    types = set(map(type, found))
    fits_a_float = types <= {int, float, type(None)} and all(
        outcome is None or abs(outcome) < 2**53 for outcome in found
    )
    if fits_a_float:
        return outcomes.astype(int if types == {int} else float)
    return pandas.Series(outcomes, dtype=object).array


def _time_column(pandas: Any, log: LogState) -> Any:
    """The times as dates in UTC or as numbers; or as written, if they are faulty."""
    try:
        ticks, dated = log.known_times
    except ValueError:
        return _times_as_written(log)
    if not dated:
        return ticks.copy()
    dates = np.nan_to_num(ticks).astype(np.int64).astype("M8[us]")
    dates[np.isnan(ticks)] = np.datetime64("NaT", "us")
    return pandas.to_datetime(dates, utc=True)


def _times_as_written(log: LogState) -> list[Any]:
    """The raw cell that holds each row's time, or None."""
    written: list[Any] = []
    for chunk in log.chunks:
        if chunk.times is None:
            written += [None] * len(chunk.edges)
        else:
            written += cells.listed(chunk.times.column)
    return written
