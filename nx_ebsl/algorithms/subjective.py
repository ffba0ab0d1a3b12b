"""Trust as classic Subjective Logic computes it."""

from collections import Counter

import networkx as nx

from .._common import check
from .._common.options import Unpack
from .._common.types import Node
from ..algebra.discounting import sl_discount
from ..algebra.opinion import Opinion
from ..model._model import Ratings, snapshot_of
from ..model._settings import RatingSettings
from ._paths import Routes
from .canonical import MAX_SEARCH, _prune_or_warn, classic

__all__ = ["sl_trust"]


@classic
def sl_trust(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    method: str = "canonical",
    max_paths: int = 10_000,
    trust: str | None = None,
    c: float = 2,
    max_search: float = MAX_SEARCH,
    **settings: Unpack[RatingSettings],
) -> Opinion:
    """The opinion of `source` about `target` in classic Subjective Logic (⊗ and ⊕).

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    method : {"canonical", "edge_splitting"}
        Evaluate the `sl_canonical_form`; or keep every path, and share each edge's
        evidence equally among the paths that use it.
    max_paths : int, default 10,000
        The most paths that edge splitting may follow.

    Returns
    -------
    Opinion
        Fully uncertain if there is no valid path.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    c : float, default 2
        The amount of evidence at which uncertainty is one half.
    max_search : int, default 5,000,000
        Stop adding paths to a canonical form after looking at this many edges, and
        warn. The form is still canonical, but may lack its least certain paths.
    **settings
        Those of `TrustModel` that choose the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    HasACycle
        For edge splitting, if a loop lies between `source` and `target`.
    NetworkXUnfeasible
        For edge splitting, if there are more than `max_paths` paths.

    See Also
    --------
    sl_pruning : What classic Subjective Logic drops.
    compare_methods : The paper's six methods side by side.

    Examples
    --------
    >>> G = ebsl.bridge_network()
    >>> round(ebsl.sl_trust(G, 1, "P").u, 3)
    0.864
    >>> G = ebsl.from_ratings([("me", "ann", 2, 0), ("ann", "bo", 1, 1)])
    >>> ebsl.sl_trust(G, "me", "bo", method="edge_splitting")
    Opinion(b=0.125, d=0.125, u=0.75)
    """
    model = snapshot_of(G, c=c, **settings)
    check.count("max_paths", max_paths, 1)
    check.one_of("method", method, ("canonical", "edge_splitting"))
    routes = Routes.between(model, source, target, trust)
    if method == "canonical":
        return _prune_or_warn(model, routes, max_search).opinion
    return _split_edges(routes, model.settings.c, max_paths)


def _split_edges(routes: Routes, c: float, max_paths: int) -> Opinion:
    edges = routes.edges
    D = nx.DiGraph()
    D.add_node(routes.source)
    pairs = list(zip(edges.source.tolist(), edges.target.tolist(), strict=True))
    D.add_edges_from(pairs)
    try:
        order = list(nx.topological_sort(D))
    except nx.NetworkXUnfeasible:
        loop = next(x for x in nx.strongly_connected_components(D) if len(x) > 1)
        raise nx.HasACycle(
            "edge splitting needs an acyclic network, but there is a loop through "
            f"{routes.network.nodes[min(loop)]!r}; use method='canonical'"
        ) from None

    paths_to, paths_from = Counter([routes.source]), Counter([routes.target])
    for node in order[1:]:
        paths_to[node] = sum(paths_to[u] for u in D.predecessors(node))
        if paths_to[node] > max_paths:
            raise nx.NetworkXUnfeasible(
                f"edge splitting would follow more than max_paths={max_paths} paths; "
                "raise that, or use method='canonical'"
            )
    for node in order[-2::-1]:
        paths_from[node] = sum(paths_from[v] for v in D.successors(node))

    shares = {}
    for (u, v), p, n in zip(pairs, edges.p, edges.n, strict=True):
        uses = paths_to[u] * paths_from[v]
        shares[u, v] = Opinion.from_evidence(p / uses, n / uses, c)
    total = Opinion(0, 0, 1, c=c)
    stack = [(v, shares[routes.source, v]) for v in D[routes.source]]
    while stack:
        node, opinion = stack.pop()
        if node == routes.target:
            total += opinion
        stack.extend((v, sl_discount(opinion, shares[node, v])) for v in D[node])
    return total
