"""The graph that some logs make."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import networkx as nx
import numpy as np

from .._common.errors import warn
from .._common.types import Bools, Node
from ..evidence._attributes import graph_of
from ..evidence._edges import FUNCTIONAL, Edges
from ._cells import all_plain_integers
from ._log import Log


@dataclass(frozen=True)
class _Prefixed:
    """The name of a proposition that is kept apart from the users."""

    text: str


def build_graph(
    logs: Sequence[Log], nodetype: Callable[[Any], Node] | None
) -> nx.DiGraph:
    """One graph of all the logs. Warns of whatever had to be guessed."""
    if nodetype is not None and not callable(nodetype):
        raise ValueError(
            f"nodetype must be a type such as int or str, got {nodetype!r}"
        )
    numbered: dict[Any, int] = defaultdict(count().__next__)
    parts = []
    for log in logs:
        is_edge, functional = log.kinds()
        p, n = log.evidence(is_edge)
        names = chain.from_iterable(zip(*_ends(log, is_edge, functional), strict=True))
        ends = np.fromiter(map(numbered.__getitem__, names), np.intp).reshape(-1, 2)
        parts.append((ends, p, n, is_edge, functional, np.full(len(p), log.both_ways)))
    ends, p, n, is_edge, functional, both_ways = map(
        np.concatenate, zip(*parts, strict=True)
    )

    # Two names can turn out to be one node, as 7 and 07 do under nodetype=int.
    index: dict[Node, int] = defaultdict(count().__next__)
    positions = [index[node] for node in _nodes(list(numbered), logs, nodetype)]
    u, v = np.array(positions, dtype=np.intp)[ends].T
    nodes = list(index)

    edges, is_referral = Edges(u, v, p, n), is_edge & ~functional
    referral = (
        edges[is_referral] + Edges(v, u, p, n)[is_referral & both_ways & (u != v)]
    )
    G = graph_of(nodes, referral, edges[functional])

    doubts = [doubt for log in logs for doubt in log.doubts]
    last = logs[-1]
    if last.meaning.kind == FUNCTIONAL and not last.meaning.target_prefix:
        is_user = np.zeros(len(nodes), dtype=bool)
        is_user[u] = is_user[referral.target] = True
        both = (nodes[i] for i in v[functional & is_user[v]])
        if (clash := next((x for x in both if isinstance(x, int)), None)) is not None:
            doubts.append(
                f"{last.name}: {clash} is both a user and a rated thing, and was read "
                "as one node; if they are two, keep them apart with target_prefix="
            )
    typed_by_hand = nodetype is None and last.from_text and not last.exact_names
    if typed_by_hand and (twins := _lookalikes(nodes)):
        doubts.append(
            f"{last.name}: the names {twins[0]!a} and {twins[1]!a} look alike, but "
            "were read as two nodes; join them, or confirm that, with nodetype="
        )
    for doubt in doubts:
        warn(doubt)
    return G


def _lookalikes(nodes: list[Node]) -> tuple[str, str] | None:
    """Two names that differ only in case, in Unicode form, or as 7 and 7.0 do."""
    seen: dict[str, str] = {}
    for name in nodes:
        if isinstance(name, str):
            key = unicodedata.normalize("NFKC", name).removesuffix(".0")
            if len(key) > 2:  # short codes such as a and A differ on purpose
                key = key.casefold()
            if seen.setdefault(key, name) != name:
                return seen[key], name
    return None


def _ends(log: Log, is_edge: Bools, functional: Bools) -> tuple[list[Any], list[Any]]:
    sources = log.names("source", np.ones_like(is_edge))
    targets = log.names("target", is_edge)
    for i in np.flatnonzero(~is_edge).tolist():
        targets[i] = sources[i]
    if prefix := log.meaning.target_prefix:
        if is_edge.any() and not functional.any():
            raise ValueError(
                f"{log.name}: target_prefix= is for functional edges, and there are "
                "none; add kind='functional'"
            )
        targets = [
            _Prefixed(f"{prefix}{name}") if marked else name
            for name, marked in zip(targets, functional.tolist(), strict=True)
        ]
    return sources, targets


def _nodes(
    names: list[Any], logs: Sequence[Log], nodetype: Callable[[Any], Node] | None
) -> list[Node]:
    if nodetype is None:
        guess = all(log.from_text and not log.typed for log in logs)
        plain = (x for x in names if not isinstance(x, _Prefixed))
        nodetype = int if guess and all_plain_integers(plain) else lambda x: x
    nodes: list[Node] = []
    for name in names:
        try:
            nodes.append(name.text if isinstance(name, _Prefixed) else nodetype(name))
        except (TypeError, ValueError) as error:
            raise _misfit(name, logs, error) from None
    return nodes


def _misfit(name: Any, logs: Sequence[Log], error: Exception) -> Exception:
    found = (
        log.error(i, role, f"does not fit the nodetype ({error})")
        for log in logs
        for role in ("source", "target")
        for i, cell in enumerate(log.cells[role])
        if str(cell).strip() == str(name)
    )
    return next(found, error)
