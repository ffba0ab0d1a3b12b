"""Pictures of trust networks."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
from scipy.sparse import csgraph

from .._common import check
from .._common.types import Floats, Ints, Node
from ..algorithms._options import (
    ModelOptions,
    Options,
    PruningOptions,
    Unpack,
    shared_options,
)
from ..algorithms._paths import Routes, certainty_cost, strongest_chains
from ..algorithms._recursion import Recursion
from ..algorithms.canonical import _prune_or_warn
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..evidence.log import EvidenceLog
from ..results._tables import printable, verdict
from ._scene import compose, drawable_edges
from .colors import _colors

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_canonical_form", "draw_trust_network"]


class CanonicalOptions(ModelOptions, PruningOptions):
    pass


@shared_options
def draw_trust_network(
    G: nx.Graph | EvidenceLog,
    pos: Mapping[Node, Any] | None = None,
    *,
    source: Node | None = None,
    ax: Axes | None = None,
    k: int | None = None,
    select: str = "strongest",
    with_labels: bool | None = None,
    edge_labels: str | None = "auto",
    key: bool = True,
    **options: Unpack[ModelOptions],
) -> Axes:
    """Draw a network whose edges are shaded by their opinions.

    Referral edges are single arrows and functional ones double. Users are round,
    and propositions square.

    Parameters
    ----------
    G : NetworkX graph or EvidenceLog
    pos : dict, optional
        From node to ``(x, y)``. By default `trust_layout`.
    source : node, optional
        Mark this observer, and shade each node by the observer's final opinion of
        it: functional trust for a proposition, and else reputation.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    k : int, optional
        Show only `source` and the `k` nodes that matter most to it. Their shades
        still come from the whole network.
    select : {"strongest", "nearest"}
        Those at the end of the most certain chains of referrals, or the fewest
        edges away.
    with_labels : bool, optional
        Write the nodes' names. By default, for up to 80 nodes.
    edge_labels : {"auto", "evidence", "opinion", None}
        Write ``p, n`` or ``b d u`` on the edges; "auto" is evidence, for up to 20.
    key : bool, default True
        Explain colours and lines in a strip along the bottom.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> ax = ebsl.draw_trust_network(ebsl.bridge_network(), source=1)
    """
    checked = Options(**options)
    check.one_of("select", select, ("strongest", "nearest"))
    network = checked.network(G)
    observer = None if source is None else network.observer(source)
    seeded = network.seeded(checked.seeds, source)
    shown = np.arange(network.size)
    if k is not None:
        if observer is None:
            raise ValueError(
                "k picks the nodes that matter to a source, so it needs source="
            )
        if check.count("k", k) < network.size - (source is not COMMUNITY):
            shown = _closest(network, observer, seeded, k, select, checked.c)
    scene = compose(
        network,
        *drawable_edges(G, network, checked),
        shown,
        observer=None if source is COMMUNITY else observer,
        directed=not isinstance(G, nx.Graph) or G.is_directed(),
        c=checked.c,
        pos=pos,
        with_labels=with_labels,
        edge_labels=edge_labels,
    )
    if checked.seeds and seeded is not None:
        scene.seeds = seeded[shown] > 0
    if source is not None:
        scene.node_colors = _verdict_colors(network, source, checked)[shown]
    from ._painter import paint

    return paint(scene, ax, key)


def _closest(
    network: Network,
    observer: int,
    seeded: Floats | None,
    k: int,
    select: str,
    c: float,
) -> Ints:
    edges = network.referral + network.functional + network.seed_edges(seeded)
    chain, _ = strongest_chains(network, observer, seeded, c)
    cost = np.full(network.size + 1, np.inf)
    np.minimum.at(cost, edges.target, chain[edges.source] + certainty_cost(edges, c))
    cost[observer] = -1
    first = cost
    if select == "nearest":
        starts = list({observer, network.size})
        first = csgraph.dijkstra(
            edges.matrix(len(cost)), indices=starts, unweighted=True, min_only=True
        )
    best = np.lexsort((cost[:-1], first[:-1]))[: k + (observer < network.size)]
    return np.sort(best[np.isfinite(first[best])])


def _verdict_colors(network: Network, source: Node, options: Options) -> Floats:
    colors = np.empty((network.size, 3))
    for functional in (False, True):
        if len(subjects := network.subjects(functional)):
            row = Recursion(network, options, functional).answer(source, None)
            colors[subjects] = _colors(*row.to_numpy().T)
    return colors


@shared_options
def draw_canonical_form(
    G: nx.Graph | EvidenceLog,
    source: Node,
    target: Node,
    pos: Mapping[Node, Any] | None = None,
    *,
    ax: Axes | None = None,
    with_labels: bool | None = None,
    edge_labels: str | None = "auto",
    key: bool = True,
    **options: Unpack[CanonicalOptions],
) -> Axes:
    """Draw what classic Subjective Logic keeps, and strike out what it drops.

    Only edges on a walk from `source` to `target` are shown. The title holds the
    verdicts of SL and of EBSL. Parameters are those of `sl_pruning` and
    `draw_trust_network`.

    Examples
    --------
    >>> ax = ebsl.draw_canonical_form(ebsl.bridge_network(), 1, "P")
    """
    checked = Options(**options)
    original = checked.network(G)
    routes = Routes.between(original, source, target, checked)
    network, edges = routes.network, routes.edges
    pruning = _prune_or_warn(G, routes, checked)
    whole = Recursion(original, checked, routes.functional).answer(source, target)
    shown = np.unique(np.concatenate([[routes.source, routes.target], edges.target]))
    scene = compose(
        network,
        edges,
        routes.functional & (edges.target == routes.target),
        shown,
        observer=routes.source,
        directed=True,
        c=checked.c,
        pos=pos,
        with_labels=with_labels,
        edge_labels=edge_labels,
    )
    dropped, names = set(pruning.dropped), scene.nodes
    scene.struck = np.array(
        [(names[u], names[v]) in dropped for u, v, *_ in scene.edges], dtype=bool
    )
    scene.title = (
        f"Trust of {printable(source)} in {printable(target)}\n"
        f"SL, with {pruning.evidence_lost:.0%} of the evidence dropped: "
        f"{verdict(pruning.opinion)}\n"
        f"EBSL, with all of it: {verdict(whole)}"
    )
    from ._painter import paint

    return paint(scene, ax, key)
