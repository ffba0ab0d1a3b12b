"""Pictures of trust networks."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
from scipy.sparse import csgraph

from .. import _validation as check
from .._network import Network
from .._options import Options
from .._tables import printable, verdict
from .._types import Discount, EvidenceSpec, Floats, Ints, Node
from ..algorithms._paths import Routes, certainty_cost, strongest_chains
from ..algorithms._recursion import Recursion
from ..algorithms.canonical import _MAX_SEARCH, _prune_or_warn
from ._scene import compose, drawable_edges
from .colors import _colors

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_canonical_form", "draw_trust_network"]


def draw_trust_network(
    G: nx.Graph,
    pos: Mapping[Node, Any] | None = None,
    *,
    source: Node | None = None,
    ax: Axes | None = None,
    k: int | None = None,
    select: str = "strongest",
    with_labels: bool | None = None,
    edge_labels: str | None = "auto",
    key: bool = True,
    g: Discount = "belief",
    c: float = 2,
    theta: float | None = None,
    relay_limit: float | None = None,
    evidence: EvidenceSpec = None,
    kind: str = "kind",
    tol: float = 1e-10,
    max_iter: int | None = None,
) -> Axes:
    """Draw a network whose edges are shaded by their opinions.

    Referral edges are single arrows and functional ones double. Users are round,
    and propositions square.

    Parameters
    ----------
    G : NetworkX graph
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
    g, c, theta, relay_limit, evidence, kind, tol, max_iter
        As in `ebsl_reputation`.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> ax = ebsl.draw_trust_network(ebsl.bridge_network(), source=1)
    """
    options = Options.pick(locals())
    check.one_of("select", select, ("strongest", "nearest"))
    network = Network(G, options)
    observer = None if source is None else network.observer(source)
    shown = np.arange(network.size)
    if k is not None:
        if observer is None:
            raise ValueError(
                "k picks the nodes that matter to a source, so it needs source="
            )
        if check.count("k", k) < network.size - 1:
            shown = _closest(network, observer, k, select, options.c)
    scene = compose(
        network,
        *drawable_edges(G, options),
        shown,
        observer=observer,
        directed=G.is_directed(),
        c=options.c,
        pos=pos,
        with_labels=with_labels,
        edge_labels=edge_labels,
    )
    if source is not None:
        scene.node_colors = _verdict_colors(network, source, options)[shown]
    from ._painter import paint

    return paint(scene, ax, key)


def _closest(network: Network, observer: int, k: int, select: str, c: float) -> Ints:
    edges = network.referral + network.functional
    chain, _ = strongest_chains(network, observer, c)
    cost = np.full(network.size, np.inf)
    np.minimum.at(cost, edges.target, chain[edges.source] + certainty_cost(edges, c))
    cost[observer] = -1
    first = cost
    if select == "nearest":
        links = network.matrix(edges, np.ones(len(edges)))
        first = csgraph.dijkstra(links, indices=observer, unweighted=True)
    best = np.lexsort((cost, first))[: k + 1]
    return np.sort(best[np.isfinite(first[best])])


def _verdict_colors(network: Network, source: Node, options: Options) -> Floats:
    colors = np.empty((network.size, 3))
    for functional in (False, True):
        if len(subjects := network.subjects(functional)):
            row = Recursion(network, options, functional).answer(source, None)
            colors[subjects] = _colors(*row.to_numpy().T)
    return colors


def draw_canonical_form(
    G: nx.Graph,
    source: Node,
    target: Node,
    pos: Mapping[Node, Any] | None = None,
    *,
    ax: Axes | None = None,
    trust: str | None = None,
    with_labels: bool | None = None,
    edge_labels: str | None = "auto",
    key: bool = True,
    g: Discount = "belief",
    c: float = 2,
    theta: float | None = None,
    relay_limit: float | None = None,
    evidence: EvidenceSpec = None,
    kind: str = "kind",
    tol: float = 1e-10,
    max_iter: int | None = None,
    max_search: float = _MAX_SEARCH,
) -> Axes:
    """Draw what classic Subjective Logic keeps, and strike out what it drops.

    Only edges on a walk from `source` to `target` are shown. The title holds the
    verdicts of SL and of EBSL. Parameters are those of `sl_pruning` and
    `draw_trust_network`.

    Examples
    --------
    >>> ax = ebsl.draw_canonical_form(ebsl.bridge_network(), 1, "P")
    """
    options = Options.pick(locals())
    routes = Routes.between(Network(G, options), source, target, trust)
    network, edges = routes.network, routes.edges
    pruning = _prune_or_warn(G, routes, options, max_search)
    whole = Recursion(network, options, routes.functional).answer(source, target)
    shown = np.unique(np.concatenate([[routes.source, routes.target], edges.target]))
    scene = compose(
        network,
        edges,
        routes.functional & (edges.target == routes.target),
        shown,
        observer=routes.source,
        directed=True,
        c=options.c,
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
