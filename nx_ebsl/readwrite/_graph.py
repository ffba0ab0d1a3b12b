"""The graph that some logs make."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from .._edges import FUNCTIONAL, Edges, graph_of
from .._types import Node
from ._cells import all_plain_integers
from ._log import Log


def build_graph(
    logs: Sequence[Log], nodetype: Callable[[Any], Node] | None
) -> nx.DiGraph:
    """One graph of all the logs. Warns of whatever had to be guessed."""
    if nodetype is not None and not callable(nodetype):
        raise ValueError(
            f"nodetype must be a type such as int or str, got {nodetype!r}"
        )
    sources: list[Any] = []
    targets: list[Any] = []
    parts = []
    for log in logs:
        is_edge, functional = log.kinds()
        p, n = log.evidence(is_edge)
        source = log.names("source", np.ones_like(is_edge))
        target = log.names("target", is_edge)
        for i in np.flatnonzero(~is_edge).tolist():
            target[i] = source[i]
        if prefix := log.meaning.target_prefix:
            if not functional.any() and is_edge.any():
                raise ValueError(
                    f"{log.name}: target_prefix= is for functional edges, and there are "
                    "none; add kind='functional'"
                )
            target = [
                _Prefixed(f"{prefix}{x}") if marked else x
                for x, marked in zip(target, functional.tolist(), strict=True)
            ]
        sources += source
        targets += target
        parts.append((is_edge, functional, p, n, np.full(len(p), log.both_ways)))
    is_edge, functional, p, n, both_ways = map(np.concatenate, zip(*parts, strict=True))

    names = list(dict.fromkeys(chain.from_iterable(zip(sources, targets, strict=True))))
    nodes = _nodes(names, logs, nodetype)
    index = {node: i for i, node in enumerate(dict.fromkeys(nodes))}
    position = dict(zip(names, map(index.__getitem__, nodes), strict=True))
    u, v = (
        np.fromiter(map(position.__getitem__, x), np.intp) for x in (sources, targets)
    )
    nodes = list(index)

    edges = Edges(u, v, p, n)
    referral = edges[is_edge & ~functional]
    referral += Edges(v, u, p, n)[is_edge & ~functional & both_ways & (u != v)]
    shared = np.intersect1d(v[functional], np.concatenate([u, referral.target]))
    numbered = [nodes[i] for i in shared if isinstance(nodes[i], int)]
    if numbered and any(
        log.meaning.kind == FUNCTIONAL and not log.meaning.target_prefix for log in logs
    ):
        logs[-1].doubts.append(
            f"{logs[-1].name}: {numbered[0]} is both a user and a rated thing, and was "
            "read as one node; if they are two, keep them apart with target_prefix="
        )
    G = graph_of(nodes, referral, edges[functional])
    for doubt in chain.from_iterable(log.doubts for log in logs):
        warnings.warn(doubt, UserWarning, stacklevel=3)
    return G


@dataclass(frozen=True)
class _Prefixed:
    """The name of a proposition that is kept apart from the users."""

    text: str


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
            problem = f"does not fit nodetype=: {error}"
            for log in logs:
                for role in ("source", "target"):
                    for i, cell in enumerate(log.cells[role]):
                        if str(cell).strip() == str(name):
                            raise log.error(i, role, problem) from None
            raise
    return nodes
