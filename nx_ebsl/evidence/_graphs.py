"""From arrays to a NetworkX graph."""

from typing import Any

import networkx as nx
import numpy as np

from .._common.errors import edge_error
from .._common.types import Bools, Ints, Node
from ._cells import Column, distinct
from ._edges import Edges, kind_name
from ._outcomes import numbered


def graph_of(
    nodes: list[Node],
    edges: Edges,
    functional: Bools,
    topics: Column | None = None,
    outcomes: Column | None = None,
) -> nx.DiGraph:
    """A graph with one edge for each pair, kind, topic and outcome.

    It is a multigraph if need be. The referral edges of a pair come first, in the order
    of `groups_of`.
    """
    groups = _totals_by_group(len(nodes), edges, functional, topics, outcomes)
    all_totals = Edges.joined([totals for _, totals in groups])
    pairs = np.sort(all_totals.pairs(len(nodes)))
    has_parallel_edges = (pairs[1:] == pairs[:-1]).any()

    G = nx.MultiDiGraph() if has_parallel_edges else nx.DiGraph()
    G.add_nodes_from(nodes)
    for shared, totals in groups:
        _check_finite(nodes, totals)
        G.add_edges_from(
            (nodes[source], nodes[target], {"p": p, "n": n, **shared})
            for source, target, p, n in totals
        )
    return G


def groups_of(count: int, topics: Column | None, outcomes: Column | None) -> Ints:
    """For each of `count` rows, a number for its topic and its outcome together.

    Topics go in the order in which they first appear, and within each so do outcomes.
    """
    groups = np.zeros(count, dtype=np.intp)
    if topics is not None:
        groups += distinct(topics)[0]
    if outcomes is not None:
        outcome_of_row, found = numbered(outcomes)
        groups = groups * len(found) + outcome_of_row
    return groups


def _totals_by_group(
    size: int,
    edges: Edges,
    functional: Bools,
    topics: Column | None,
    outcomes: Column | None,
) -> list[tuple[dict[str, Any], Edges]]:
    """For each kind, topic and outcome: those as attributes, and each pair's total."""
    if not len(edges):
        return []
    group_of_row = groups_of(len(edges), topics, outcomes)
    group_of_row[functional] += group_of_row.max() + 1

    order = np.argsort(group_of_row, kind="stable")
    starts = np.flatnonzero(np.diff(group_of_row[order])) + 1
    groups = []
    for rows in np.split(order, starts):
        first = rows[0]
        shared = {"kind": kind_name(functional[first])}
        if topics is not None and topics[first]:
            shared["topic"] = topics[first]
        if outcomes is not None and outcomes[first] is not None:
            shared["outcome"] = outcomes[first]
        groups.append((shared, edges[rows].merged(size)))
    return groups


def _check_finite(nodes: list[Node], totals: Edges) -> None:
    """Raise an error that names the first edge whose evidence is infinite."""
    overflows = np.isinf(totals.p) | np.isinf(totals.n)
    if overflows.any():
        first = overflows.argmax()
        ends = (nodes[totals.source[first]], nodes[totals.target[first]])
        raise edge_error(ends, "the total of its evidence overflows")
