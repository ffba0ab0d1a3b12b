"""The canonical form: the part of a network that classic SL can evaluate."""

from dataclasses import dataclass, field, replace
from typing import Any

import networkx as nx
import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Floats, Ints, Node
from ..algebra.discounting import DiscountBy
from ..algebra.opinion import Opinion
from ..evidence._edges import FUNCTIONAL
from ..evidence.community import COMMUNITY
from ..model._chains import belief_cost, certainty_cost
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING, STOPPING, RatingSettings
from ..model._snapshot import Snapshot
from ..results._plain import plain
from ._ear_search import cheapest_form
from ._paths import Routes

__all__ = ["Pruning", "sl_canonical_form", "sl_pruning"]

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
        Their share of the evidence, ``p + n``, on all such edges.
    expression : str
        The form as text, in which ``[u,v]`` is the opinion on an edge. A chain of ⊗ is
        evaluated from the right.
    opinion : Opinion
        The value of that expression.
    complete : bool
        False if `max_search` cut the search short.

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
            `json.dumps` takes it.

        See Also
        --------
        sl_pruning : What classic Subjective Logic drops.

        Examples
        --------
        >>> ebsl.sl_pruning(ebsl.bridge_network(), 1, "P").to_dict()["dropped"]
        [[4, 5]]
        """
        rest = {name: x for name, x in vars(self).items() if name != "graph"}
        return plain({"kept": list(dict.fromkeys(self.graph.edges())), **rest})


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
    """Prune `G` to its canonical form, and report what that costs.

    Classic Subjective Logic needs an expression in which each edge appears once,
    that is, a two-terminal series-parallel graph. Paths from `source` to `target`
    are added, the most certain first, as long as the graph stays one. A path is as
    certain as the opinion that ⊗ gives along it. A path's last edge is of the kind
    `trust`, and all others are referral edges. Ties go by node name.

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
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    by : {"belief", "expectation"}, default "belief"
        The weight of a witness, as in `sl_discount`. Along a chain, the weights
        multiply.
    c : float, default 2
        The amount of evidence at which uncertainty is one half. An `Opinion` on an
        edge keeps its own.
    max_search : int, default 5,000,000
        Stop adding paths to a canonical form after looking at this many edges, and
        warn. The form is still canonical, but may lack its least certain paths.
    **settings
        Those of `TrustModel` that choose the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.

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
    model = snapshot_of(G, c=c, keeps_opinions=True, **settings)
    routes = Routes.between(model, source, target, trust, by)
    return _prune_or_warn(model, routes, max_search)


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
    one kind count as one, and stay or go together. Without a valid path, it holds
    only `source` and `target`. `sl_pruning` describes the method and parameters,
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
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    by : {"belief", "expectation"}, default "belief"
        The weight of a witness, as in `sl_discount`. Along a chain, the weights
        multiply.
    c : float, default 2
        The amount of evidence at which uncertainty is one half. An `Opinion` on an
        edge keeps its own.
    max_search : int, default 5,000,000
        Stop adding paths to a canonical form after looking at this many edges, and
        warn. The form is still canonical, but may lack its least certain paths.
    **settings
        Those of `TrustModel` that choose the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.

    See Also
    --------
    sl_pruning : What classic Subjective Logic drops.
    draw_canonical_form : The same as a picture.

    Examples
    --------
    >>> list(ebsl.sl_canonical_form(ebsl.loop_network(), 1, "P").edges)
    [(1, 2), (2, 3), (3, 'P')]
    """
    return sl_pruning(
        G, source, target, trust=trust, by=by, c=c, max_search=max_search, **settings
    ).graph


def _prune_or_warn(model: Snapshot, routes: Routes, max_search: float) -> Pruning:
    pruning = _prune(model, routes, max_search)
    if not pruning.complete:
        warn(_cut_short(max_search), RuntimeWarning)
    return pruning


def _cut_short(max_search: float) -> str:
    return (
        f"max_search={max_search:.0f} cut the search for paths short; "
        "raise it to keep more"
    )


def _prune(model: Snapshot, routes: Routes, max_search: float) -> Pruning:
    network, edges = routes.network, routes.edges
    order = _by_name(network.nodes)
    names, rank = network.names(order), np.argsort(order)
    tails, heads = rank[edges.source].tolist(), rank[edges.target].tolist()
    form, complete = cheapest_form(
        zip(tails, heads, _uncertainty_cost(routes).tolist(), strict=True),
        int(rank[routes.source]),
        int(rank[routes.target]),
        check.limit("max_search", max_search),
    )

    position = {pair: i for i, pair in enumerate(zip(tails, heads, strict=True))}
    lost = np.ones(len(edges), dtype=bool)
    lost[[position[pair] for pair in form.edges()]] = False
    amount = edges.p + edges.n
    amount /= amount.max(initial=0) or 1  # so that the sum cannot overflow

    def named(which: Any) -> list[tuple[Node, Node]]:
        ends = (network.names(x[which]) for x in (edges.source, edges.target))
        return list(zip(*ends, strict=True))

    return Pruning(
        graph=_subgraph(model, routes, named(~lost)),
        dropped=named(lost),
        evidence_lost=float(amount[lost].sum() / (amount.sum() or 1)),
        expression=form.fold(
            lambda u, v: ("", f"[{names[u]},{names[v]}]"),
            lambda terms: _join("⊗", terms),
            lambda terms: _join("⊕", terms),
        )[1],
        opinion=form.fold(
            lambda *ends: routes.opinion(position[ends]),
            routes.in_series,
            routes.in_parallel,
        ),
        complete=complete,
    )


def _by_name(nodes: list[Node]) -> Ints:
    """An order that is the same in every run, however the graph was built."""

    def key(node: Any) -> tuple[Any, ...]:
        if isinstance(node, tuple):
            return 2, tuple(map(key, node))
        if isinstance(node, str):
            return 1, node
        # Other objects may print their address, so they stay in graph order.
        return (0, node) if isinstance(node, int | float | np.integer) else (3,)

    return np.array(
        sorted(range(len(nodes)), key=lambda i: key(nodes[i])), dtype=np.intp
    )


def _uncertainty_cost(routes: Routes) -> Floats:
    """Costs whose sum along a path is `-log(1 - u)` of that path's opinion."""
    edges, c = routes.edges, routes.c
    last = certainty_cost(edges, c)
    if routes.by == "expectation":  # it is the belief after `a * c` moves to `p`
        prior = c * np.array([x.a for x in routes.given] or 0.5)
        edges = replace(edges, p=edges.p + prior, n=edges.n - prior)
    cost = np.where(edges.target == routes.target, last, belief_cost(edges, c))
    # The upper limit lets an edge with no belief join the form where it fits. Multiples
    # of 2**-32 add up exactly, so equally certain paths tie in any order of adding.
    return np.ceil(np.clip(cost, 1e-100, 1024) * 2**32) / 2**32


def _join(operator: str, terms: list[tuple[str, str]]) -> tuple[str, str]:
    """Join terms, each of which is its outermost operator and its text."""
    if len(terms) < 2:
        return terms[0] if terms else ("", "U")
    texts = (text if op in ("", operator) else f"({text})" for op, text in terms)
    return operator, f" {operator} ".join(texts)


def _subgraph(
    model: Snapshot, routes: Routes, kept: list[tuple[Node, Node]]
) -> nx.DiGraph:
    (G, _, kind), names = model.graph, routes.network.nodes
    source, target = names[routes.source], names[routes.target]
    nodes = {source, target, *(v for _, v in kept)}
    H = nx.MultiDiGraph() if G.is_multigraph() else nx.DiGraph()
    H.graph.update(G.graph)
    H.add_nodes_from((node, data) for node, data in G.nodes.items() if node in nodes)
    if source is COMMUNITY:  # which is no node of G
        H.add_node(source)
        amounts = {names[v]: p for u, v, p, _ in routes.edges if u == routes.source}
        H.add_edges_from(
            (u, v, {"p": amounts[v], "n": 0}) for u, v in kept if u is source
        )
        kept = [(u, v) for u, v in kept if u is not source]
    if not G.is_multigraph():
        H.add_edges_from((u, v, G[u][v]) for u, v in kept)
        return H
    for u, v in kept:
        functional = routes.functional and v == target
        H.add_edges_from(
            (u, v, key, data)
            for key, data in G[u][v].items()
            if (data.get(kind) == FUNCTIONAL) == functional
        )
    return H
