"""The canonical form: the part of a network that classic SL can evaluate."""

from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Bools, Node
from ..algebra.discounting import DiscountBy
from ..algebra.opinion import Opinion
from ..evidence._edges import FUNCTIONAL, Edges
from ..evidence.community import COMMUNITY
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING, STOPPING, RatingSettings
from ..model._snapshot import Snapshot
from ..results._plain import plain
from ._ear_search import cheapest_form
from ._expression import expression_of
from ._paths import Routes, order_by_name

__all__ = ["Pruning", "sl_canonical_form", "sl_pruning"]

#: By default, the search for paths stops after it has looked at this many edges.
MAX_SEARCH = 5_000_000
#: The decorator for the functions of classic Subjective Logic, which has no defences.
classic = takes_model(refuses=(*DISCOUNTING, "seeds", "blocked"), ignores=STOPPING)


@dataclass(frozen=True)
class Pruning:
    """What `sl_pruning` kept and what it dropped.

    Attributes
    ----------
    graph : DiGraph or MultiDiGraph
        The canonical form.
    dropped : list of (u, v)
        The edges that lie on a walk from source to target and were not kept,
        in graph order.
    evidence_lost : float
        The evidence, ``p + n``, on the dropped edges, as a share of the evidence on all
        edges that lie on such a walk.
    expression : str
        The form as text, in which ``[u,v]`` is the opinion on an edge. A chain of ⊗ is
        evaluated from the right.
    opinion : Opinion
        The value of that expression.
    complete : bool
        False if `max_search` stopped the search early.

    See Also
    --------
    sl_pruning : What classic Subjective Logic drops.

    Examples
    --------
    >>> pruning = ebsl.sl_pruning(ebsl.bridge_network(), 1, "P")
    >>> len(pruning.dropped), pruning.complete
    (1, True)
    """

    graph: nx.DiGraph = field(repr=False)
    dropped: list[tuple[Node, Node]] = field(repr=False)
    evidence_lost: float
    expression: str = field(repr=False)
    opinion: Opinion
    complete: bool

    def to_dict(self) -> dict[str, Any]:
        """The attributes as plain values, with ``kept`` edges in place of the graph.

        Returns
        -------
        dict
            It can be passed to `json.dumps`.

        See Also
        --------
        sl_pruning : What classic Subjective Logic drops.

        Examples
        --------
        >>> ebsl.sl_pruning(ebsl.bridge_network(), 1, "P").to_dict()["dropped"]
        [[4, 5]]
        """
        kept = list(dict.fromkeys(self.graph.edges()))  # parallel edges only once
        attributes = dict(vars(self))
        del attributes["graph"]
        return plain({"kept": kept, **attributes})


@classic
def sl_pruning(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    trust: str | None = None,
    by: DiscountBy = "belief",
    c: float = 2,
    max_search: float = MAX_SEARCH,
    **settings: Unpack[RatingSettings],
) -> Pruning:
    """Prune `G` to its canonical form, and report which evidence is lost.

    Classic Subjective Logic needs an expression in which each edge appears once,
    that is, a two-terminal series-parallel graph. Paths from `source` to `target`
    are added, the most certain first, as long as the graph stays series-parallel. The
    result is called the canonical form. A path's certainty is that of the opinion that
    classic discounting (⊗) gives along it. A path's last edge is of the kind `trust`,
    and all others are referral edges. Ties are broken by node name.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.

    Returns
    -------
    Pruning
        What is kept, what is dropped, and the opinion that remains.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    by : {"belief", "expectation"}, default "belief"
        The weight of a witness, as in `sl_discount`. Along a chain, the weights
        multiply.
    c : float, default 2
        The amount of evidence at which uncertainty is one half. An `Opinion` on an
        edge keeps its own.
    max_search : int, default 5,000,000
        The search for the paths of the canonical form stops with a warning after it has
        examined this many edges. The form is then still canonical, but may lack its
        least certain paths.
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

    Warns
    -----
    RuntimeWarning
        If `max_search` was reached.

    See Also
    --------
    sl_trust : The verdict of classic Subjective Logic.
    draw_canonical_form : The same as a picture.

    Examples
    --------
    >>> pruning = ebsl.sl_pruning(ebsl.bridge_network(), 3, 6)
    >>> pruning.dropped, pruning.evidence_lost
    ([(4, 5)], 0.2)
    >>> pruning.expression
    '([3,4] ⊗ [4,6]) ⊕ ([3,5] ⊗ [5,6])'
    """
    snapshot = snapshot_of(G, c=c, keeps_opinions=True, **settings)
    routes = Routes.between(snapshot, source, target, trust, by)
    return prune_or_warn(snapshot, routes, max_search)


@classic
def sl_canonical_form(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    trust: str | None = None,
    by: DiscountBy = "belief",
    c: float = 2,
    max_search: float = MAX_SEARCH,
    **settings: Unpack[RatingSettings],
) -> nx.DiGraph:
    """The series-parallel part of `G` that classic Subjective Logic can evaluate.

    The result is a new directed graph, with the attributes kept. Parallel edges of
    one kind count as one, and are kept or dropped together. Without a valid path, it
    holds only `source` and `target`. `sl_pruning` describes the method and parameters,
    and also gives the dropped edges, the evidence lost and the expression.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.

    Returns
    -------
    graph
        A new graph with the edges that are kept.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    by : {"belief", "expectation"}, default "belief"
        The weight of a witness, as in `sl_discount`. Along a chain, the weights
        multiply.
    c : float, default 2
        The amount of evidence at which uncertainty is one half. An `Opinion` on an
        edge keeps its own.
    max_search : int, default 5,000,000
        The search for the paths of the canonical form stops with a warning after it has
        examined this many edges. The form is then still canonical, but may lack its
        least certain paths.
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

    See Also
    --------
    sl_pruning : What classic Subjective Logic drops.
    draw_canonical_form : The same as a picture.

    Examples
    --------
    >>> list(ebsl.sl_canonical_form(ebsl.loop_network(), 1, "P").edges)
    [(1, 2), (2, 3), (3, 'P')]
    """
    pruning = sl_pruning(
        G, source, target, trust=trust, by=by, c=c, max_search=max_search, **settings
    )
    return pruning.graph


def prune_or_warn(snapshot: Snapshot, routes: Routes, max_search: float) -> Pruning:
    """Prune the routes, and warn if the search was cut short."""
    pruning = _prune(snapshot, routes, max_search)
    if not pruning.complete:
        warn(_cut_short(max_search), RuntimeWarning)
    return pruning


def _cut_short(max_search: float) -> str:
    """Say that the search was cut short, and what to do about it."""
    return (
        f"max_search={max_search:.0f} cut the search for paths short; "
        "raise it to keep more"
    )


def _prune(snapshot: Snapshot, routes: Routes, max_search: float) -> Pruning:
    """Find the canonical form of the routes, and evaluate it."""
    network = routes.network
    edges = routes.edges

    # The search settles ties by the nodes' numbers, so number them by their names.
    order = order_by_name(network.nodes)
    number_of = np.argsort(order)
    tails = number_of[edges.source].tolist()
    heads = number_of[edges.target].tolist()
    form, is_complete = cheapest_form(
        edges=zip(tails, heads, routes.costs().tolist(), strict=True),
        source=int(number_of[routes.source]),
        target=int(number_of[routes.target]),
        max_search=check.limit("max_search", max_search),
    )

    # From the numbers of an edge's ends back to its position in `edges`.
    position_of = {ends: i for i, ends in enumerate(zip(tails, heads, strict=True))}
    is_kept = np.zeros(len(edges), dtype=bool)
    is_kept[[position_of[ends] for ends in form.edges()]] = True

    return Pruning(
        graph=_subgraph(snapshot, routes, _named_pairs(routes, is_kept)),
        dropped=_named_pairs(routes, ~is_kept),
        evidence_lost=_share_of_evidence(edges, ~is_kept),
        expression=expression_of(form, network.names(order)),
        opinion=form.fold(
            edge=lambda tail, head: routes.opinion(position_of[tail, head]),
            series=routes.in_series,
            parallel=routes.in_parallel,
        ),
        complete=is_complete,
    )


def _named_pairs(routes: Routes, is_chosen: Bools) -> list[tuple[Node, Node]]:
    """Return the chosen edges of the routes, each as the names of its two ends."""
    tails = routes.network.names(routes.edges.source[is_chosen])
    heads = routes.network.names(routes.edges.target[is_chosen])
    return list(zip(tails, heads, strict=True))


def _share_of_evidence(edges: Edges, is_chosen: Bools) -> float:
    """Return the chosen edges' share of all the evidence; 0 if there is none."""
    amounts = edges.p + edges.n
    largest = amounts.max(initial=0)
    if largest == 0:
        return 0.0
    amounts /= largest  # so that the sum cannot overflow
    return float(amounts[is_chosen].sum() / amounts.sum())


def _subgraph(
    snapshot: Snapshot, routes: Routes, kept: list[tuple[Node, Node]]
) -> nx.DiGraph:
    """Return a new graph of the kept edges, with the attributes of the user's graph."""
    G, _, kind_attribute = snapshot.graph
    source = routes.network.nodes[routes.source]
    target = routes.network.nodes[routes.target]
    kept_nodes = {source, target} | {head for _, head in kept}

    H = nx.MultiDiGraph() if G.is_multigraph() else nx.DiGraph()
    H.graph.update(G.graph)
    H.add_nodes_from(
        (node, data) for node, data in G.nodes.items() if node in kept_nodes
    )
    if source is COMMUNITY:
        _add_community(H, routes, kept)
        kept = [(tail, head) for tail, head in kept if tail is not COMMUNITY]

    if not G.is_multigraph():
        H.add_edges_from((tail, head, G[tail][head]) for tail, head in kept)
        return H
    for tail, head in kept:
        # A pair may have edges of both kinds, and only one kind lies on the routes.
        needs_functional = routes.functional and head == target
        for key, data in G[tail][head].items():
            is_functional = data.get(kind_attribute) == FUNCTIONAL
            if is_functional == needs_functional:
                H.add_edges_from([(tail, head, key, data)])
    return H


def _add_community(
    H: nx.DiGraph, routes: Routes, kept: list[tuple[Node, Node]]
) -> None:
    """Add the community and its kept edges, which the user's graph does not have."""
    names = routes.network.nodes
    seed_edges = routes.edges[routes.edges.source == routes.source]
    amounts = {names[seed]: p for _, seed, p, _ in seed_edges}
    H.add_node(COMMUNITY)
    for tail, head in kept:
        if tail is COMMUNITY:
            H.add_edge(COMMUNITY, head, p=amounts[head], n=0)
