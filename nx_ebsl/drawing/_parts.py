"""The parts of a network that `draw_trust_network` can show in place of the whole."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from .._common.types import Bools, Ints, Node
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..model._snapshot import Snapshot
from ._choice import closest
from ._links import Links
from ._verdicts import ways_to


def listed(network: Network, nodelist: list[Node]) -> Ints:
    """The nodes of a `nodelist`, in its order, and each once."""
    places = dict.fromkeys(network.find(node, "nodelist's") for node in nodelist)
    return np.array(list(places), dtype=int)


def closest_to(snapshot: Snapshot, source: Node, count: int, select: str) -> Ints:
    """The observer, and the `count` nodes that matter most to it."""
    network = snapshot.network
    is_community = source is COMMUNITY
    other_count = network.size if is_community else network.size - 1
    if count >= other_count:
        return np.arange(network.size)
    seeded = snapshot.seeding.start(is_community)
    observer = network.observer(source)
    c = snapshot.settings.c
    return closest(snapshot.unblocked, observer, seeded, count, select, c)


def around(
    snapshot: Snapshot,
    source: Node | None,
    targets: Iterable[Node],
    trust: str | None,
    rater_count: int,
) -> Ints:
    """The targets, some raters of each, and the nodes on the ways from `source`."""
    shown = _observer_if_a_node(snapshot.network, source)
    for target in targets:
        shown.update(Raters.of(snapshot, source, target, trust, rater_count).nodes())
    return np.array(sorted(shown), dtype=int)


@dataclass(frozen=True)
class Raters:
    """The weightiest raters of a target, and the ways from a source to them."""

    network: Network
    source: Node | None
    #: The target's position in the network.
    subject: int
    #: Whether the ratings are functional ones.
    functional: bool
    raters: list[int]
    #: The referral edges that lead from the source to the raters.
    steps: set[tuple[int, int]]

    @classmethod
    def of(
        cls,
        snapshot: Snapshot,
        source: Node | None,
        target: Node,
        trust: str | None,
        count: int,
    ) -> "Raters":
        """Find up to `count` raters of `target`."""
        network = snapshot.network
        functional = network.asks_functional(target, trust)
        subject = network.subject(target, functional)
        steps, raters = ways_to(snapshot, functional, source, subject, count)
        return cls(network, source, subject, functional, raters, steps)

    def nodes(self) -> Ints:
        """The source, the target, its raters, and the nodes on the ways to them."""
        shown = _observer_if_a_node(self.network, self.source)
        shown.add(self.subject)
        shown.update(self.raters)
        for step in self.steps:
            shown.update(step)
        return np.array(sorted(shown), dtype=int)

    def links_among(self, links: Links) -> Links:
        """Of all the `links`, the ratings of the target and the steps to its raters."""
        if not links.directed:
            links = replace(links, edges=self._turned_as_used(links.edges))
        is_of_kind = links.functional == self.functional
        is_rating = (links.edges.target == self.subject) & is_of_kind
        is_step = self._is_among(links.edges, self.steps) & ~links.functional
        return links[is_rating | is_step]

    def summary(self, name: str) -> str:
        """A line on how many raters are drawn, and what all of them report."""
        edges = self.network.edges(self.functional)
        reports = edges[edges.target == self.subject]
        drawn_count = np.isin(reports.source, self.nodes()).sum()
        return (
            f"{drawn_count:,} of {len(reports):,} raters of {name}, who in all "
            f"report {reports.p.sum():.6g} good and {reports.n.sum():.6g} bad"
        )

    def _turned_as_used(self, edges: Edges) -> Edges:
        """Undirected edges, which are there once, turned towards the target."""
        ratings = {(rater, self.subject) for rater in self.raters}
        is_forward = self._is_among(edges, self.steps | ratings)
        return replace(
            edges,
            source=np.where(is_forward, edges.source, edges.target),
            target=np.where(is_forward, edges.target, edges.source),
        )

    def _is_among(self, edges: Edges, pairs: set[tuple[int, int]]) -> Bools:
        """Which of the `edges` have one of these `pairs` as their ends."""
        size = self.network.size
        codes = [source * size + target for source, target in pairs]
        return np.isin(edges.pairs(size), codes)


def _observer_if_a_node(network: Network, source: Node | None) -> set[int]:
    """A set with the observer's position, or an empty one if it has no marker."""
    if source is None or source is COMMUNITY:
        return set()
    return {network.observer(source)}
