"""The canonical form: the part of a network that classic SL can evaluate."""

from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import networkx as nx
import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Floats, Ints, Node
from ..algebra.discounting import sl_discount
from ..algebra.opinion import Opinion, consensus
from ..evidence._attributes import edge_kind
from ..evidence._edges import FUNCTIONAL, REFERRAL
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
        The form as text, in which ``[u,v]`` is the opinion on an edge.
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
    model = snapshot_of(G, c=c, **settings)
    return _prune_or_warn(
        model, Routes.between(model, source, target, trust), max_search
    )


@classic
def sl_canonical_form(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    trust: str | None = None,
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
        G, source, target, trust=trust, c=c, max_search=max_search, **settings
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
    network, edges, c = routes.network, routes.edges, model.settings.c
    order = _by_name(network.nodes)
    names, rank = network.names(order), np.argsort(order)
    tails, heads = rank[edges.source].tolist(), rank[edges.target].tolist()
    form, complete = cheapest_form(
        zip(tails, heads, _uncertainty_cost(routes, c).tolist(), strict=True),
        int(rank[routes.source]),
        int(rank[routes.target]),
        check.limit("max_search", max_search),
    )

    position = {pair: i for i, pair in enumerate(zip(tails, heads, strict=True))}
    lost = np.ones(len(edges), dtype=bool)
    lost[[position[pair] for pair in form.edges()]] = False
    amount = edges.p + edges.n
    amount /= amount.max(initial=0) or 1  # so that the sum cannot overflow

    def direct(u: int, v: int) -> Opinion:
        return Opinion.from_evidence(
            edges.p[position[u, v]], edges.n[position[u, v]], c
        )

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
            direct,
            lambda terms: reduce(sl_discount, terms),
            lambda terms: consensus(Opinion(0, 0, 1, c=c), *terms),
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


def _uncertainty_cost(routes: Routes, c: float) -> Floats:
    """Costs whose sum along a path is `-log(1 - u)` of that path's opinion."""
    edges = routes.edges
    last = certainty_cost(edges, c)
    cost = np.where(edges.target == routes.target, last, belief_cost(edges, c))
    # An edge that lets nothing through still belongs to the form, where it fits. On
    # a binary grid, sums are exact, and so equal paths tie in any order of adding.
    return np.ceil(np.minimum(cost, 1024) * 2**32) / 2**32


def _join(operator: str, terms: list[tuple[str, str]]) -> tuple[str, str]:
    """Join terms, each of which is its outermost operator and its text."""
    if len(terms) < 2:
        return terms[0] if terms else ("", "U")
    texts = (text if op in ("", operator) else f"({text})" for op, text in terms)
    return operator, f" {operator} ".join(texts)


def _subgraph(
    model: Snapshot, routes: Routes, kept: list[tuple[Node, Node]]
) -> nx.DiGraph:
    G, _, kind = model.graph
    source, target = (routes.network.nodes[i] for i in (routes.source, routes.target))
    nodes = {source, target, *(v for _, v in kept)}
    H = nx.MultiDiGraph() if G.is_multigraph() else nx.DiGraph()
    H.graph.update(G.graph)
    H.add_nodes_from((node, data) for node, data in G.nodes.items() if node in nodes)
    if source is COMMUNITY:  # which is no node of G
        H.add_node(source)
        edges = routes.edges[routes.edges.source == routes.source]
        amounts = dict(
            zip(routes.network.names(edges.target), edges.p.tolist(), strict=True)
        )
        H.add_edges_from(
            (u, v, {"p": amounts[v], "n": 0}) for u, v in kept if u is source
        )
        kept = [(u, v) for u, v in kept if u is not source]
    if not G.is_multigraph():
        H.add_edges_from((u, v, G[u][v]) for u, v in kept)
        return H
    for u, v in kept:
        wanted = FUNCTIONAL if routes.functional and v == target else REFERRAL
        H.add_edges_from(
            (u, v, key, data)
            for key, data in G[u][v].items()
            if edge_kind(data, kind) == wanted
        )
    return H
