"""A model's ratings with some taken out and some added."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from .._common.errors import NetworkXError, warn
from .._common.message import Message, Term
from .._common.types import Bools, Node
from ..evidence import _times
from ..evidence._advice import EdgeOpinions
from ..evidence._ratings import Rows
from ..evidence._times import Clock, Times
from ..log._log import log_of, state_of
from ..log._state import LogState
from ._edited import EditedData, stand_in_for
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

    log = data.editable_log()
    if pairs:
        log = _without_pairs(log, pairs)
    if nodes:
        log = _without_nodes(log, nodes)
    if add_edges is not None:
        log = _with_ratings(log, add_edges, options, snapshot)

    equations = snapshot.equations
    return EditedData(
        log,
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


def _without_pairs(log: LogState, pairs: list[Pair]) -> LogState:
    """The same rows, in which those of the pairs hold no evidence."""
    size = len(log.nodes)
    sources = np.array([log.index[source] for source, _ in pairs], dtype=np.int64)
    targets = np.array([log.index[target] for _, target in pairs], dtype=np.int64)
    wanted = sources * size + targets
    is_source = np.zeros(size, dtype=bool)
    is_source[sources] = True

    is_found = np.zeros(len(pairs), dtype=bool)
    chunks = []
    for chunk in log.chunks:
        is_removed = is_source[chunk.edges.source]
        candidates = chunk.edges[is_removed].pairs(size)
        is_removed[is_removed] = np.isin(candidates, wanted)
        is_found |= np.isin(wanted, candidates)
        chunks.append(_emptied(chunk, is_removed))
    if not is_found.all():
        source, target = pairs[is_found.argmin()]
        raise NetworkXError(f"there is no rating from {source!r} to {target!r}")
    return LogState(log.nodes, chunks, log.origin, log.index)


def _without_nodes(log: LogState, nodes: list[Node]) -> LogState:
    """The same rows, in which these nodes have stand-ins and no evidence.

    The rows stay so that the nodes at their other ends keep their roles.
    """
    names = list(log.nodes)
    is_removed = np.zeros(len(names), dtype=bool)
    for position in {log.index[node] for node in nodes}:
        is_removed[position] = True
        names[position] = stand_in_for(position)
    chunks = [
        _emptied(chunk, is_removed[chunk.edges.source] | is_removed[chunk.edges.target])
        for chunk in log.chunks
    ]
    return LogState(names, chunks, log.origin)


def _emptied(chunk: Rows, is_removed: Bools) -> Rows:
    """The same rows, of which some hold no evidence."""
    if not is_removed.any():
        return chunk
    return replace(chunk, edges=chunk.edges.scaled(~is_removed))


def _with_ratings(
    log: LogState, ratings: Any, options: dict[str, Any], snapshot: Snapshot
) -> LogState:
    """The log with further ratings, which are read as `EvidenceLog.extend` does."""
    growing = log_of(log)
    growing.extend(ratings, **options)
    longer = state_of(growing)
    _warn_of_referrals_to_things(longer, len(log), snapshot)
    now = _now_of(log, snapshot.settings.until)
    if now is None:
        return longer

    chunks = []
    rows_before = 0
    for chunk in longer.chunks:
        old_rows = max(len(log) - rows_before, 0)
        rows_before += len(chunk.edges)
        if old_rows < len(chunk.edges):
            chunk = _given_at(chunk, old_rows, now, snapshot.settings.until)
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
    log: LogState, old_rows: int, snapshot: Snapshot
) -> None:
    """Warn if a new row is a referral to a node that was only a proposition."""
    whole = snapshot.data.whole
    if whole.is_user.all():
        return
    is_referral = ~log.functional[old_rows:]
    for target in np.unique(log.edges.target[old_rows:][is_referral]).tolist():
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
