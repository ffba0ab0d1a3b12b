"""Choose and check the observer and the target on which the page opens."""

from typing import NamedTuple

import networkx as nx

from ..._common import check
from ..._common.message import Message
from ..._common.types import Node
from ...evidence._edges import KINDS
from ...evidence._network import Network
from ...evidence.community import COMMUNITY


class Ends(NamedTuple):
    """The positions of the observer and the target; None where there is none."""

    observer: int | None
    target: int | None


def choose_ends(
    network: Network, source: Node | None, target: Node | None, trust: str | None
) -> Ends:
    """The ends that are given, and for those that are not, ones with much to show."""
    check.one_of("trust", trust, (*KINDS, None))
    if source is COMMUNITY:
        said = "the playground runs the paper's model, which has no community"
        raise ValueError(Message(said, "name a node as {}", "source"))
    edges, _ = network.both_kinds()
    links = nx.empty_graph(network.size, nx.DiGraph)
    links.add_edges_from((tail, head) for tail, head, _, _ in edges)

    subject = None
    if target is not None:
        subject = network.subject(target, network.asks_functional(target, trust))
    if source is None:
        observer = _widest_observer(network, links, subject)
    else:
        observer = network.observer(source)
    if observer is None:
        return Ends(None, subject)
    if observer == subject:
        raise ValueError(f"source and target are both {target!r}; choose two nodes")
    if subject is None:
        subject = _furthest_target(network, links, observer, trust)
    return Ends(observer, subject)


def _widest_observer(
    network: Network, links: nx.DiGraph, target: int | None
) -> int | None:
    """The user who reaches the most nodes, and the target if anybody does."""
    merits = {}
    for user in network.users.tolist():
        if user != target:
            reached = nx.descendants(links, user)
            merits[user] = (target in reached, len(reached))
    return max(merits, key=merits.__getitem__, default=None)


def _furthest_target(
    network: Network, links: nx.DiGraph, observer: int, trust: str | None
) -> int | None:
    """The furthest node that the observer reaches. Things come before users."""
    candidates = list(range(network.size))
    if trust is not None:
        candidates = network.subjects(functional=trust == "functional").tolist()
    steps = nx.shortest_path_length(links, observer)
    merits = {}
    for node in candidates:
        if node != observer:
            is_thing = bool(network.is_proposition[node])
            merits[node] = (node in steps, is_thing, steps.get(node, 0))
    return max(merits, key=merits.__getitem__, default=None)
