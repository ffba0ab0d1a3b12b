"""The reports that bear on one verdict, in an order in which to work through them."""

from dataclasses import dataclass

import networkx as nx
import numpy as np

from .._common.types import Bools, Floats, Ints
from ..evidence._edges import Edges
from ..model._snapshot import Snapshot

#: The most that a worked calculation takes. They are the playground's limits.
MOST_NODES = 15
MOST_EDGES = 40


@dataclass(frozen=True)
class RelevantReports:
    """What a verdict rests on. Nodes are given by their positions in the network."""

    #: The reports about the target.
    final: Edges
    #: The referrals that give those who report, and their own witnesses, a weight.
    referrals: Edges
    #: All who report but the observer. Outside loops, each comes after their witnesses.
    witnesses: list[int]
    #: Those of them whose weight depends on itself.
    on_loops: set[int]
    #: Those whose weight is 0 whatever the evidence, each with the reason.
    silenced: dict[int, str]
    #: Those whose referrals about witnesses are left out, since they have no weight.
    left_out: Ints


def check_size(edges: Edges, community: int | None = None) -> None:
    """Refuse a calculation with too many edges or nodes. The community is no node."""
    nodes = np.union1d(edges.source, edges.target)
    node_count = np.count_nonzero(nodes != community)
    edge_count = np.count_nonzero(edges.source != community)
    if node_count > MOST_NODES or edge_count > MOST_EDGES:
        raise ValueError(
            f"this verdict rests on {node_count:,} nodes and {edge_count:,} edges, and "
            f"worked_steps writes out at most {MOST_NODES} nodes and {MOST_EDGES} "
            "edges; to see whose evidence makes up a verdict in a larger network, use "
            "ebsl_explain"
        )


def relevant_reports(
    snapshot: Snapshot, observer: int, subject: int, functional: bool
) -> RelevantReports:
    """Find the reports that a verdict rests on, and check that they are few enough."""
    size = snapshot.network.size
    final = _with_evidence(snapshot.network.edges(functional))
    final = final[final.target == subject]

    # Only those whom praise reaches can have a weight, unless `g` hears strangers.
    is_silenced = _is_silenced(snapshot, observer)
    given = _with_evidence(snapshot.network.referral)
    given = given[~is_silenced[given.target] & (given.target != observer)]
    referrals = given[~is_silenced[given.source]]
    distances = _distances(referrals[referrals.p > 0], _roots(snapshot, observer))
    if not snapshot.settings.may_hear_strangers:
        referrals = referrals[np.isfinite(distances[referrals.source])]

    # Walk back from those who report on the target.
    is_final_witness = np.zeros(size, dtype=bool)
    is_final_witness[final.source] = True
    backwards = Edges(referrals.target, referrals.source, referrals.p, referrals.n)
    is_relevant = np.isfinite(_distances(backwards, is_final_witness))
    referrals = referrals[is_relevant[referrals.target]]
    if not functional and is_relevant[subject]:
        # The target is a witness too, so the final reports also give it its weight.
        referrals = referrals[referrals.target != subject] + final
        check_size(referrals)
    else:
        check_size(referrals + final)
    is_left_out = is_relevant[given.target] & ~np.isin(
        given.pairs(size), referrals.pairs(size)
    )

    graph = nx.DiGraph()
    graph.add_nodes_from(np.flatnonzero(is_relevant).tolist())
    graph.add_edges_from((source, target) for source, target, *_ in referrals)
    silenced = {
        node: _why_silenced(snapshot, observer, node)
        for node in graph
        if is_silenced[node]
    }
    graph.remove_nodes_from([observer])
    groups = _groups_in_order(graph, distances)
    return RelevantReports(
        final,
        referrals,
        witnesses=[node for group in groups for node in group],
        on_loops={node for group in groups if len(group) > 1 for node in group},
        silenced=silenced,
        left_out=np.unique(given.source[is_left_out]),
    )


def _with_evidence(edges: Edges) -> Edges:
    """Return the edges that hold some evidence."""
    return edges[(edges.p > 0) | (edges.n > 0)]


def _is_silenced(snapshot: Snapshot, observer: int) -> Bools:
    """Mark the nodes whose reports a setting keeps from the observer."""
    size = snapshot.network.size
    all_edges, _ = snapshot.network.both_kinds()
    remaining_edges, _ = snapshot.equations.reporting(observer).both_kinds()
    is_silenced = np.zeros(size, dtype=bool)
    is_silenced[_with_evidence(all_edges).source] = True
    is_silenced[_with_evidence(remaining_edges).source] = False
    # A known cheat still believes their own evidence.
    return is_silenced | (snapshot.seeding.is_cheat & (np.arange(size) != observer))


def _why_silenced(snapshot: Snapshot, observer: int, node: int) -> str:
    """Say which setting keeps a node's reports from the observer."""
    seeding = snapshot.seeding
    if seeding.is_blocked[node]:
        return "blocked"
    if seeding.is_cheat[node]:
        return "a known cheat"
    if observer == snapshot.network.size and seeding.none_left:
        return "no trusted seed is left"
    return "beyond the cutoff"


def _roots(snapshot: Snapshot, observer: int) -> Bools:
    """Mark the observer and the seeds, from whom all praise starts."""
    is_root = np.arange(snapshot.network.size) == observer
    start = snapshot.equations.start(observer)
    if start is not None:
        is_root |= start.p > 0
    return is_root


def _distances(edges: Edges, is_root: Bools) -> Floats:
    """Count the edges from the nearest root to each node; infinite if none leads."""
    from scipy.sparse import csgraph

    size = len(is_root)
    if not is_root.any():
        return np.full(size, np.inf)
    roots = np.flatnonzero(is_root)
    return csgraph.dijkstra(edges.matrix(size), indices=roots, min_only=True)


def _groups_in_order(graph: nx.DiGraph, distances: Floats) -> list[list[int]]:
    """Group the nodes that share loops, and put each group after those it depends on.

    Where that leaves a choice, those who are nearer to the observer come first.
    """
    nearness = {node: (distances[node], node) for node in graph}
    groups = nx.condensation(graph)
    members = {
        group: sorted(nodes, key=nearness.__getitem__)
        for group, nodes in groups.nodes(data="members")
    }
    order = nx.lexicographical_topological_sort(
        groups, key=lambda group: nearness[members[group][0]]
    )
    return [members[group] for group in order]
