"""Clustering: one node for each group."""

from collections.abc import Iterable, Mapping

import networkx as nx
import numpy as np

from .._common.options import Unpack
from .._common.types import Node
from ..evidence._network import Network
from ..evidence._ratings import Rows
from ..log._state import LogState
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import OF_THE_RULE, RatingSettings

__all__ = ["merge_nodes"]


@takes_model(ignores=OF_THE_RULE)
def merge_nodes(
    G: Ratings,
    groups: Mapping[Node, Node] | Iterable[Iterable[Node]],
    **settings: Unpack[RatingSettings],
) -> nx.DiGraph:
    """Merge each group of nodes into one, and add up the evidence between groups.

    Evidence within a group would be a self-loop, and is dropped.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    groups : dict, or iterable of sets
        Either a dict from node to the name of its group, or sets of members, as the
        community functions of NetworkX return them. Sets get the names 0, 1, and so on.
        A node in no group stays as it is.

    Returns
    -------
    DiGraph, or MultiDiGraph if some pair has both kinds of edge
        The groups come first, in the order given.
        Its edges have the attributes ``p``, ``n`` and ``kind``.

    Other Parameters
    ----------------
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    ValueError
        If a node is in two groups, or a node in no group has a group's name.

    See Also
    --------
    draw_evidence_matrix : All pairs as a picture.

    Examples
    --------
    >>> H = ebsl.merge_nodes(ebsl.bridge_network(), {4: "middle", 5: "middle"})
    >>> H.edges[3, "middle"]
    {'p': 1000.0, 'n': 0.0, 'kind': 'referral'}
    """
    snapshot = snapshot_of(G, **settings)
    totals = snapshot.data.totals(snapshot.settings)
    network = totals.network
    group_of = _group_of(network, groups)
    _check_group_names(network, group_of)

    # A node in no group keeps its name. In the new graph, the groups come first.
    new_names = [group_of.get(node, node) for node in network.nodes]
    new_nodes = list(dict.fromkeys([*group_of.values(), *new_names]))
    position_of = {name: position for position, name in enumerate(new_nodes)}
    new_positions = np.array([position_of[name] for name in new_names], dtype=np.intp)

    edges, is_functional = network.both_kinds()
    edges = edges.renumbered(new_positions)
    is_between_groups = edges.source != edges.target
    rows = Rows(edges[is_between_groups], is_functional[is_between_groups])
    # By way of a log, so that the graph notes whether ratings were summed.
    return LogState(new_nodes, [rows], totals.origin).to_networkx()


def _group_of(
    network: Network, groups: Mapping[Node, Node] | Iterable[Iterable[Node]]
) -> dict[Node, Node]:
    """Check the user's groups, and map each member to the name of its group."""
    group_of: dict[Node, Node] = {}
    for node, group in _memberships(groups):
        if isinstance(group, list | set):
            raise ValueError(
                f"groups maps {node!r} to a {type(group).__name__}; a dict must map "
                "each node to the name of its group"
            )
        network.find(node, "group member")  # which raises if there is no such node
        first_group = group_of.setdefault(node, group)
        if first_group != group:
            raise ValueError(f"node {node!r} is in groups {first_group} and {group}")
    return group_of


def _memberships(
    groups: Mapping[Node, Node] | Iterable[Iterable[Node]],
) -> list[tuple[Node, Node]]:
    """Turn either way of giving groups into pairs of a node and its group's name."""
    if isinstance(groups, Mapping):
        return list(groups.items())
    pairs: list[tuple[Node, Node]] = []
    for number, members in enumerate(groups):
        if isinstance(members, str) or not isinstance(members, Iterable):
            raise ValueError(f"a group must be a set of nodes, got {members!r}")
        pairs += [(node, number) for node in members]
    return pairs


def _check_group_names(network: Network, group_of: dict[Node, Node]) -> None:
    """Refuse a node that would join a group only because it has the group's name."""
    group_names = set(group_of.values())
    for node in network.nodes:
        if node in group_names and node not in group_of:
            raise ValueError(
                f"node {node!r} is in no group, but a group has that name; put it in "
                "a group, or name the groups with a dict from node to group"
            )
