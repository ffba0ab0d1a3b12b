"""Pictures of trust networks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from .._common import check
from .._common.options import Unpack
from .._common.types import Discount, Ints, Node, Seeds
from ..algebra._arrays import OpinionArray
from ..algebra.opinion import Opinion, _require_opinions
from ..algorithms._paths import Routes
from ..algorithms.canonical import MAX_SEARCH, _prune_or_warn
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..model._model import Ratings
from ..model._settings import OtherSettings
from ..model._snapshot import Snapshot
from ..results._tables import verdict
from ..results.rings import Ring
from . import _choice, _verdicts
from ._links import Links, links_of
from ._options import NetworkOptions, PictureOptions, draws_model, model_and_picture
from ._scene import Scene, compose

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_canonical_form", "draw_ring", "draw_trust_network"]

_RATERS = 10


class TrustOptions(OtherSettings, NetworkOptions):
    pass


@draws_model(NetworkOptions)
def draw_trust_network(
    G: Ratings,
    pos: Mapping[Node, Any] | None = None,
    *,
    source: Node | None = None,
    target: Node | None = None,
    ax: Axes | None = None,
    k: int | None = None,
    select: str = "strongest",
    nodelist: Iterable[Node] | None = None,
    verdicts: Mapping[Node, Opinion] | None = None,
    show_verdicts: bool = False,
    around: Iterable[Node] | None = None,
    trust: str | None = None,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **options: Unpack[TrustOptions],
) -> Axes:
    """Draw a network whose edges are shaded by their opinions.

    Referral edges are single arrows and functional ones double. Users are round,
    and propositions square. A node that the observer distrusts has a minus sign.
    A title that the axes already have is kept.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    pos : dict, optional
        From node to ``(x, y)``. By default `trust_layout`.
    source : node, optional
        Mark this observer, and shade each node by the observer's final opinion of
        it: functional trust for a proposition, and else reputation. The shades
        always come from the whole network.
    target : node, optional
        Mark this node, and show only who rates it and by which ways `source` hears
        of them.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    k : int, optional
        Show only `source` and the `k` nodes that matter most to it; or, with a
        `target`, its `k` weightiest raters, by default 10.
    select : {"strongest", "nearest"}
        What matters to a source: the nodes at the end of the most certain chains of
        referrals, or those the fewest edges away.
    nodelist : list of nodes, optional
        Show only these, and the edges among them.
    verdicts : mapping from node to Opinion, optional
        Shade the nodes by these, such as a row that you have already, and solve
        nothing. Other nodes stay unshaded. `source` then only marks the observer.
    show_verdicts : bool, default False
        Write the observer's expectation beside each named node.
    around : list of nodes, optional
        Show only these, the `k` weightiest raters of each, by default 2, and the ways
        by which `source` hears of them. It suits the top of a ranking.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    g, c, robust, seeds : optional
        The discounting rule, the evidence at which uncertainty is one half, the defence
        against fake accounts, and the users whom everybody trusts. See `TrustModel`.
    **options
        Any other setting of `TrustModel`, and the keywords below.
    highlight : path, nodes or edges, optional
        What is to stand out. A list of nodes is a path, such as ``why[0].path`` from
        `ebsl_explain`: its nodes stand out, and each edge from one to the next. A set
        of nodes marks no edges. A list may also hold edges ``(u, v)``, or paths. An
        `Explanation` stands for the paths of all its witnesses to its target.
    with_labels : bool, optional
        Write all the nodes' names, or none. By default all that fit, which is about
        80, and else those that matter most.
    labels : dict, optional
        From node to the text that stands for it. In a network, other nodes get none.
    edge_labels : {"auto", "evidence", "opinion", None} or dict, default "auto"
        Write ``p, n`` or ``b, d, u`` on the edges, or the text under each ``(u, v)``.
        "auto" is evidence, for up to 20 edges.
    parse_math : bool, default False
        Typeset ``$...$`` in the labels that you give. Names from the data stay text.
    key : bool, default True
        Explain the colours and lines that the picture has, in a strip at the bottom.
    font_size, font_family : optional
        By default as in ``rcParams``. Nodes, arrows and spacing grow with the size.
        Characters that the family lacks are taken from any installed font. In a
        network, a dict from node to value sets only the names.
    node_size, node_color, node_shape, linewidths, edgecolors : optional
        As in `networkx.draw_networkx`, like all that follow. Each is one value, a dict
        by node, or a list that follows `nodelist` or else the graph. `node_color`
        replaces the verdicts' colours, and may hold numbers or opinions.
    edgelist : list of edges, optional
        Draw only these edges. The verdicts still come from all.
    width, edge_color, style, arrowsize, min_source_margin, min_target_margin : optional
        Each is one value, a dict by edge, or a list that follows `edgelist` or else
        ``G.edges``. A shorter list is repeated.
    cmap, vmin, vmax, edge_cmap, edge_vmin, edge_vmax : optional
        The colour map and its range, for numbers in `node_color` or `edge_color`.
    alpha : float, list or dict, optional
        The opacity of nodes, edges and names. A list or dict is for the nodes.
    arrows, arrowstyle, connectionstyle : optional
        ``arrows=False`` leaves out the heads. The styles are ``"-|>"``, "->" and
        "-", and edges curve as in "arc3,rad=0.2". Other styles are an error.
    font_color, font_weight, bbox, clip_on : optional
        For the nodes' names. The first two may be dicts by node.
    horizontalalignment, verticalalignment : str, optional
        Align each name with its node's centre. By default it goes where it fits.
    label, margins, hide_ticks : optional
        The users' entry in a legend that you make, the free share of the axes around
        the network, and whether to hide the axes.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not settle.

    See Also
    --------
    animate_trust_network : The steps as an animation.
    explore : A page to click through.

    Examples
    --------
    >>> ax = ebsl.draw_trust_network(ebsl.bridge_network(), source=1)
    """
    settings: Any = {"g": g, "c": c, "robust": robust, "seeds": seeds, **options}
    model, picture = model_and_picture(G, **settings)
    check.one_of("select", select, ("strongest", "nearest"))
    if pos is not None and not (hasattr(pos, "keys") or isinstance(pos, np.ndarray)):
        raise TypeError(
            f"pos must be a dict from node to (x, y), got {pos!r}; for an observer, "
            f"call draw_trust_network(G, source={pos!r})"
        )
    if source is None and show_verdicts and verdicts is None:
        raise ValueError(
            "show_verdicts writes an observer's verdicts, so it needs source="
        )
    if source is None and k is not None and target is None and around is None:
        raise ValueError(
            "k picks the nodes that matter to an observer, so it needs source="
        )
    pickers = {"nodelist": nodelist, "around": around, "target": target}
    picks = [name for name, x in pickers.items() if x is not None]
    if picks[1:] or (nodelist is not None and k is not None):
        other = "k and target" if nodelist is not None and around is None else picks[1]
        raise ValueError(f"{picks[0]} picks the nodes itself, so leave out {other}")
    network, marks = model.network, _verdicts.marks_of(model, source)
    links, shown, title = links_of(model, picture), np.arange(network.size), ""
    _verdicts.judged_as_thing(network, trust)  # which checks it

    listed = None if nodelist is None else list(nodelist)
    most = (_RATERS if around is None else 2) if k is None else check.count("k", k)
    if listed is not None:
        places = dict.fromkeys(network.find(x, "nodelist's") for x in listed)
        shown = np.array(list(places), dtype=int)
    elif around is not None:
        shown = _near(model, source, around, trust, most)
    elif target is not None:
        marks["target"] = network.find(target, "target")
        links, shown, title = _between(
            model, links, source, target, trust, most, picture
        )
    elif k is not None and k < network.size - (source is not COMMUNITY):
        seeded = model.seeding.start(source is COMMUNITY)
        shown = _choice.closest(
            model.unblocked, marks["observer"], seeded, k, select, c
        )

    scene = compose(network, links, shown, pos, picture, marks, c, listed)
    scene.show_verdicts = show_verdicts
    if verdicts is not None:
        _shade(scene, network, verdicts)
    elif source is not None:
        found = _verdicts.verdicts(model, source, trust)
        scene.verdicts = found[shown]
        if target is not None:
            x = found[[marks["target"]]]
            said = verdict(Opinion.from_evidence(x.p[0], x.n[0], x.c))
            ends = f"{picture.name(source)} in {picture.name(target)}"
            title = f"Trust of {ends}: {said}\n{title}\n"
        title += picture.whose_view(source, model.settings.rule_for(source))
    scene.title = title
    from ._painter import paint

    return paint(scene, ax)


def _shade(scene: Scene, network: Network, verdicts: Any) -> None:
    """Give a scene the user's own verdicts."""
    if not isinstance(verdicts, Mapping):
        raise TypeError(f"verdicts must map nodes to opinions, got {verdicts!r}")
    for node, x in verdicts.items():
        network.find(node, "the verdicts' node")
        _require_opinions(x)
    found = [verdicts.get(node, Opinion(0, 0, 1)) for node in scene.nodes]
    # These amounts give the same shares, whatever each opinion's own `c`.
    b, d, u = np.array(list(map(tuple, found))).reshape(-1, 3).T
    scene.verdicts = OpinionArray(b / u.clip(1e-12), d / u.clip(1e-12), 1)
    expectations = np.array([x.expectation() for x in found])
    scene.expectations = np.where(
        [x in verdicts for x in scene.nodes], expectations, np.nan
    )


@draws_model(NetworkOptions, ignores=["robust"])
def draw_ring(
    G: Ratings, ring: Ring, *, ax: Axes | None = None, **options: Any
) -> Axes:
    """Draw a ring and its main vouchers, in the community's robust view.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network in which the ring was found.
    ring : Ring
        One of those that `ebsl_rings` gave. Up to 60 members are drawn, and 8 vouchers.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        Any setting of `TrustModel`, and the options of `draw_trust_network` for how it
        looks.

    See Also
    --------
    ebsl_rings : Groups that praise themselves.

    Examples
    --------
    >>> G = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
    >>> ax = ebsl.draw_ring(G, ebsl.ebsl_rings(G, ["me"])[0], seeds=["me"])
    """
    if not isinstance(ring, Ring):
        raise TypeError(f"expected one Ring, got {type(ring).__name__}")
    members = ring.members[:60]
    vouchers = list(ring.vouchers)[:8]
    # The ring lies on a circle, and its vouchers stand in a column on the left.
    pos = nx.circular_layout(members, scale=-1)  # with its first member facing them
    heights = np.linspace(1, -1, len(vouchers) + 2)[1:-1] * (1 + len(vouchers) / 20)
    pos |= {x: (-2, y) for x, y in zip(vouchers, heights, strict=True)}
    ax = draw_trust_network(
        G, pos, source=COMMUNITY, nodelist=list(pos), ax=ax, robust=True, **options
    )
    hidden = len(ring.vouchers) - len(vouchers)
    more = f", and there are {hidden} more" if hidden else ""
    title = (
        f"A ring of {len(ring.members)} claims {ring.inner:.4g} among itself, and "
        f"{ring.outer:.3g} is accepted from outside.\nOutsiders who praise it are "
        f"on the left{more}. This is no proof of cheating.\n"
    )
    from ._canvas import default_title

    default_title(ax, title + ax.get_title(), font=ax.title.get_fontproperties())
    return ax


def _near(
    model: Snapshot,
    source: Node | None,
    nodes: Iterable[Node],
    trust: str | None,
    most: int,
) -> Ints:
    """The nodes, some raters of each, and those on the way from `source` to them."""
    network = model.network
    shown = {network.observer(source)} if source not in (None, COMMUNITY) else set()
    for node in nodes:
        functional = network.asks_functional(node, trust)
        subject = network.subject(node, functional)
        ways, raters = _verdicts.ways_to(model, functional, source, subject, most)
        shown.update([subject], raters, *ways)
    return np.array(sorted(shown), dtype=int)


def _between(
    model: Snapshot,
    links: Links,
    source: Node | None,
    target: Node,
    trust: str | None,
    most: int,
    picture: PictureOptions,
) -> tuple[Links, Ints, str]:
    """The edges and nodes between a source and a target, and a line on the raters."""
    network = model.network
    functional = network.asks_functional(target, trust)
    subject = network.subject(target, functional)
    ways, raters = _verdicts.ways_to(model, functional, source, subject, most)
    edges, size = links.edges, network.size
    if not links.directed:  # each edge is there once, so turn it the way it is used
        wanted = [u * size + v for u, v in (*ways, *((x, subject) for x in raters))]
        ends = np.array([edges.source, edges.target])
        ends = np.where(np.isin(edges.pairs(size), wanted), ends, ends[::-1])
        edges = replace(edges, source=ends[0], target=ends[1])
        links = replace(links, edges=edges)
    rates = (edges.target == subject) & (links.functional == functional)
    leads = np.isin(edges.pairs(size), [u * size + v for u, v in ways])
    shown = _near(model, source, [target], trust, most)
    reports = network.edges(functional)[network.edges(functional).target == subject]
    drawn = np.isin(reports.source, shown).sum()
    title = (
        f"{drawn:,} of {len(reports):,} raters of {picture.name(target)}, who in all "
        f"report {reports.p.sum():.6g} good and {reports.n.sum():.6g} bad"
    )
    return links[rates | (leads & ~links.functional)], shown, title


@draws_model(NetworkOptions, refuses=["blocked"])
def draw_canonical_form(
    G: Ratings,
    source: Node,
    target: Node,
    pos: Mapping[Node, Any] | None = None,
    *,
    ax: Axes | None = None,
    trust: str | None = None,
    max_search: float = MAX_SEARCH,
    **options: Any,
) -> Axes:
    """Draw what classic Subjective Logic keeps, and strike out what it drops.

    Only edges on a walk from `source` to `target` are shown. The title holds the
    verdicts of SL and of EBSL. Parameters are those of `sl_pruning` and
    `draw_trust_network`.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    pos : dict, optional
        From node to ``(x, y)``. By default `trust_layout`.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    max_search : int, default 5,000,000
        Stop adding paths to a canonical form after looking at this many edges, and
        warn. The form is still canonical, but may lack its least certain paths.
    **options
        Any setting of `TrustModel`, and the options of `draw_trust_network` for how it
        looks.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not settle.

    See Also
    --------
    sl_pruning : What classic Subjective Logic drops.

    Examples
    --------
    >>> ax = ebsl.draw_canonical_form(ebsl.bridge_network(), 1, "P")
    """
    model, picture = model_and_picture(G, **options)
    routes = Routes.between(model, source, target, trust)
    network, edges = routes.network, routes.edges
    pruning = _prune_or_warn(model, routes, max_search)
    whole = model.answer(source, target, routes.functional)
    shown = np.unique(np.concatenate([[routes.source, routes.target], edges.target]))
    keys = [(network.name(u), network.name(v)) for u, v, _, _ in edges]
    order = [x[:2] for x in links_of(model, picture).order]
    functional = routes.functional & (edges.target == routes.target)
    links = Links(edges, functional, True, keys, order)
    marks, c = {"observer": routes.source}, model.settings.c
    scene = compose(network, links, shown, pos, picture, marks, c, model.network.nodes)
    scene.struck = scene.links.among(pruning.dropped)
    scene.title = (
        f"Trust of {picture.name(source)} in {picture.name(target)}\n"
        f"SL, with {pruning.evidence_lost:.0%} of the evidence dropped: "
        f"{verdict(pruning.opinion)}\n"
        f"EBSL, with all of it: {verdict(whole)}\n"
        + picture.whose_view(source, model.settings.rule_for(source))
    )
    from ._painter import paint

    return paint(scene, ax)
