"""A model's ratings with some taken out and some added."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from .._common.errors import NetworkXError, warn
from .._common.message import Message, Term
from .._common.types import Bools, Ints, Node
from ..evidence import _times
from ..evidence._advice import EdgeOpinions
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence._ratings import Rows
from ..evidence._times import Clock, Times
from ..log._log import log_of, state_of
from ..log._state import LogState
from ._edited import EditedData, network_of, stand_in_for
from ._snapshot import Snapshot

Pair = tuple[Node, Node]


def edited(
    snapshot: Snapshot,
    add_edges: Any,
    remove_edges: Any,
    remove_nodes: Any,
    options: dict[str, Any],
) -> EditedData:
    """The snapshot's ratings after the removals, and then the additions."""
    if add_edges is None and options:
        name = next(iter(options))
        raise ValueError(f"{name}= says how to read add_edges, which is not given")
    data = snapshot.data
    pairs = [_as_pair(x) for x in _listed("remove_edges", remove_edges, "pairs")]
    nodes = _listed("remove_nodes", remove_nodes, "nodes")
    for node in nodes:
        data.whole.find(node, "the node to remove")
    for source, target in pairs:
        data.whole.find(source, "the rater")
        data.whole.find(target, "the rated node")

    # The totals get the same edits as the rows. Adding those up again would take
    # longer than a solve.
    log, totals = data.editable()
    referral = totals.referral
    functional = totals.functional
    if pairs:
        _require_ratings(log, pairs)
        referral = referral.scaled(~_is_of_pairs(referral, log.index, pairs))
        functional = functional.scaled(~_is_of_pairs(functional, log.index, pairs))
        log = _without_pairs(log, pairs)
    if nodes:
        log = _with_stand_ins(log, nodes)
    if add_edges is not None:
        old_rows = len(log)
        log = _with_ratings(log, add_edges, options, snapshot.settings.until)
        added = log.edges[old_rows:]
        is_functional = log.functional[old_rows:]
        _warn_of_referrals_to_things(log, added[~is_functional], data.whole)
        referral = _with_rows(referral, added[~is_functional], len(log.nodes))
        functional = _with_rows(functional, added[is_functional], len(log.nodes))
    if nodes or add_edges is not None:
        totals = network_of(log.nodes, referral, functional, log.index)
    else:
        totals = totals.with_edges(referral, functional)

    equations = snapshot.equations
    return EditedData(
        log,
        totals,
        snapshot.settings,
        removed=frozenset([*data.removed, *nodes]),
        opinions=_remaining_opinions(data.opinions, set(pairs), set(nodes)),
        least_thetas=(equations.default_theta(False), equations.default_theta(True)),
    )


def _listed(name: str, items: Any, what: str) -> list[Any]:
    """The items of an argument, which may be left out."""
    if items is None:
        return []
    if hasattr(items, "columns"):  # a DataFrame, which would give its column names
        raise ValueError(
            f"{name} must be a list of {what}, and not a table; pass its column as a "
            "list, or its rows as tuples"
        )
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise ValueError(f"{name} must be a list of {what}, such as [{items!r}]")
    return list(items)


def _as_pair(item: Any) -> Pair:
    """An item of `remove_edges` as its two ends."""
    if isinstance(item, tuple | list | np.ndarray) and len(item) == 2:
        return item[0], item[1]
    raise ValueError(
        f"remove_edges must be a list of pairs, such as [(rater, rated)], but it holds "
        f"{item!r}"
    )


def _is_of_pairs(edges: Edges, index: dict[Node, int], pairs: list[Pair]) -> Bools:
    """For each edge: whether its ends are one of the pairs."""
    size = len(index)
    sources = np.array([index[source] for source, _ in pairs], dtype=np.int64)
    targets = np.array([index[target] for _, target in pairs], dtype=np.int64)
    is_of_pairs = _is_from(edges, sources, size)
    candidates = edges[np.flatnonzero(is_of_pairs)].pairs(size)
    is_of_pairs[is_of_pairs] = np.isin(candidates, sources * size + targets)
    return is_of_pairs


def _is_from(edges: Edges, sources: Ints, size: int) -> Bools:
    """For each edge: whether it starts at one of the sources."""
    is_source = np.zeros(size, dtype=bool)
    is_source[sources] = True
    return is_source.take(edges.source)


def _require_ratings(log: LogState, pairs: list[Pair]) -> None:
    """Raise an error if the log has no row for one of the pairs."""
    edges = log.edges
    rows = np.flatnonzero(_is_of_pairs(edges, log.index, pairs))
    found = {(source, target) for source, target, _, _ in edges[rows]}
    for source, target in pairs:
        if (log.index[source], log.index[target]) not in found:
            raise NetworkXError(f"there is no rating from {source!r} to {target!r}")


def _without_pairs(log: LogState, pairs: list[Pair]) -> LogState:
    """The same rows, in which those of the pairs hold no evidence."""
    chunks = []
    for chunk in log.chunks:
        is_removed = _is_of_pairs(chunk.edges, log.index, pairs)
        if is_removed.any():
            chunk = replace(chunk, edges=chunk.edges.scaled(~is_removed))
        chunks.append(chunk)
    return LogState(log.nodes, chunks, log.origin, log.index)


def _with_stand_ins(log: LogState, nodes: list[Node]) -> LogState:
    """The same rows, in which these nodes have the names that `EditedData` hides."""
    names = list(log.nodes)
    for node in nodes:
        position = log.index[node]
        names[position] = stand_in_for(position)
    return LogState(names, log.chunks, log.origin)


def _with_rows(totals: Edges, rows: Edges, size: int) -> Edges:
    """Totals that go by source, with the evidence of some rows added."""
    rows = rows[rows.source != rows.target]
    if len(rows) == 0:
        return totals
    # Only the edges of the rows' sources are sorted anew.
    is_touched = _is_from(totals, rows.source, size)
    others = totals[~is_touched]
    new = (totals[np.flatnonzero(is_touched)] + rows).merged(size)
    places = np.searchsorted(others.source, new.source.astype(others.source.dtype))
    return Edges(
        np.insert(others.source, places, new.source),
        np.insert(others.target, places, new.target),
        np.insert(others.p, places, new.p),
        np.insert(others.n, places, new.n),
    )


def _with_ratings(
    log: LogState, ratings: Any, options: dict[str, Any], until: Any
) -> LogState:
    """The log with further ratings, which are read as `EvidenceLog.extend` does."""
    growing = log_of(log)
    growing.extend(ratings, **options)
    longer = state_of(growing)
    now = _now_of(log, until)
    if now is None:
        return longer

    chunks = []
    rows_before = 0
    for chunk in longer.chunks:
        old_rows = max(len(log) - rows_before, 0)
        rows_before += len(chunk.edges)
        if old_rows < len(chunk.edges):
            chunk = _given_at(chunk, old_rows, now, until)
        chunks.append(chunk)
    return LogState(longer.nodes, chunks, longer.origin, longer.index)


def _now_of(log: LogState, until: Any) -> Clock | None:
    """The model's time, as a clock with one tick. None if its ratings have no times."""
    if len(log) == 0 or not log.is_timed:
        return None
    try:
        dated = log.clock.dated
    except ValueError:  # some time is missing or faulty, so the model uses none
        return None
    if until is None:
        return Clock(np.array([log.now]), dated)
    tick, _ = _times.moment("until", until, dated)
    return Clock(np.array([tick]), dated)


def _given_at(chunk: Rows, old_rows: int, now: Clock, until: Any) -> Rows:
    """The rows, with the time `now` where they have none.

    All but the first `old_rows` are new, and none of those may come after `until`.
    """
    ticks = np.full(len(chunk.edges), np.nan)
    if chunk.times is not None:
        ticks = _times.joined([now, chunk.times.clock]).ticks[1:]
    ticks = np.where(np.isnan(ticks), now.ticks[0], ticks)
    latest = ticks[old_rows:].max()
    if until is not None and latest > now.ticks[0]:
        said = (
            f"an added rating has the time {_times.shown(latest, now.dated)}, so it "
            "would not count"
        )
        advice = "give it an earlier time or none, or choose a later {}"
        raise ValueError(Message(said, advice, "until"))
    return replace(chunk, times=Times.of(Clock(ticks, now.dated)))


def _warn_of_referrals_to_things(
    log: LogState, referrals: Edges, whole: Network
) -> None:
    """Warn if a new referral is to a node that was only a proposition."""
    for target in np.unique(referrals.target).tolist():
        name = log.nodes[target]
        if name in whole.index and not whole.is_user[whole.index[name]]:
            said = (
                f"an added rating is a referral to {name!r}, which is only a thing, so "
                "it does not change the trust in that thing"
            )
            way = Term('kind="functional"', "a column kind that says functional")
            warn(Message(said, "to rate the thing, use {}", way))
            return


def _remaining_opinions(
    opinions: EdgeOpinions, pairs: set[Pair], nodes: set[Node]
) -> EdgeOpinions:
    """The opinions on a graph's edges, but for those that were removed."""
    return {
        (source, target, functional): given
        for (source, target, functional), given in opinions.items()
        if (source, target) not in pairs and not nodes & {source, target}
    }
