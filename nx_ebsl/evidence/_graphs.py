"""From arrays to a NetworkX graph."""

import networkx as nx
import numpy as np

from .._common.errors import edge_error
from .._common.types import Bools, Node
from ._cells import Column, distinct
from ._edges import Edges, kind_name


def graph_of(
    nodes: list[Node], edges: Edges, functional: Bools, topics: Column | None = None
) -> nx.DiGraph:
    """A graph with one edge for each pair, kind and topic; a multigraph if need be.

    The referral edges of a pair come first, with their topics in the order in which
    those first appear in `topics`.
    """
    groups = _totals_by_group(len(nodes), edges, functional, topics)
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


def _totals_by_group(
    size: int, edges: Edges, functional: Bools, topics: Column | None
) -> list[tuple[dict[str, str], Edges]]:
    """For each kind and topic: those as attributes, and the total of each pair."""
    if not len(edges):
        return []
    group_of_row = functional.astype(np.intp)
    topic_names = [""]
    if topics is not None:
        topic_of_row, topic_names = distinct(topics)
        group_of_row = group_of_row * len(topic_names) + topic_of_row

    order = np.argsort(group_of_row, kind="stable")
    starts = np.flatnonzero(np.diff(group_of_row[order])) + 1
    groups = []
    for rows in np.split(order, starts):
        is_functional, topic = divmod(int(group_of_row[rows[0]]), len(topic_names))
        shared = {"kind": kind_name(is_functional)}
        if topic_names[topic]:
            shared["topic"] = topic_names[topic]
        groups.append((shared, edges[rows].merged(size)))
    return groups


def _check_finite(nodes: list[Node], totals: Edges) -> None:
    """Raise an error that names the first edge whose evidence is infinite."""
    overflows = np.isinf(totals.p) | np.isinf(totals.n)
    if overflows.any():
        first = overflows.argmax()
        ends = (nodes[totals.source[first]], nodes[totals.target[first]])
        raise edge_error(ends, "the total of its evidence overflows")
