"""A network, shaded by opinions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.options import Unpack
from .._common.types import Discount, Node, Seeds
from ..algebra._arrays import OpinionArray
from ..algebra.opinion import Opinion, require_opinions
from ..evidence._network import Network
from ..model._calls import Ratings
from ..model._settings import OtherSettings
from ..results._tables import verdict
from ..results.mappings import blocked_in
from . import _parts, _verdicts
from ._links import links_of
from ._options import NetworkOptions, draws_model, snapshot_and_picture
from ._scene import Scene, compose

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: How many raters are shown by default: of a `target`, and of each node of `around`.
_RATERS_OF_TARGET = 10
_RATERS_AROUND = 2


class TrustOptions(OtherSettings, NetworkOptions):
    """The keywords of `draw_trust_network` that its signature does not name."""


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
    and propositions square. A node that the observer distrusts has a minus sign, and
    a blocked one has a cross. If the axes show something already, such as an image,
    or share an axis with a panel that does, their limits are widened and never
    narrowed.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    pos : dict, optional
        From node to ``(x, y)``; or an array, if the nodes are 0, 1, 2 and so on. By
        default `trust_layout`.
    source : node, optional
        Mark this observer, and shade each node by the observer's final opinion of
        it: functional trust for a proposition, and else reputation. The shades
        always come from the whole network.
    target : node, optional
        Mark this node, and show only its raters, and the paths from `source` to them.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    k : int, optional
        Show only `source` and the `k` nodes that matter most to it; or, with a
        `target`, the `k` raters who add most to its verdict, by default 10.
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
        Show only these, the `k` raters who add most to each verdict, by default 2, and
        the paths from `source` to those raters. It suits the top of a ranking.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    **options
        Any other setting of `TrustModel`, and the keywords below.
    title : str, optional
        The title, or "" for none. By default a title that the axes already have is
        kept, and else the picture gets one that says whose view it is.
    highlight : path, nodes or edges, optional
        What is to stand out. A list of nodes is a path, such as ``why[0].path`` from
        `ebsl_explain`: its nodes stand out, and each edge from one to the next. A set
        of nodes marks no edges. A list may also hold edges ``(u, v)``, or paths. An
        `Explanation` stands for the paths of all its witnesses to its target.
    with_labels : bool, optional
        Write all the nodes' names, or none. By default all that fit, which is up to
        80. Of two names that would overlap, the one that matters less is left out.
    labels : dict, optional
        From node to the text that stands for it. In a network, other nodes get none.
    edge_labels : {"auto", "evidence", "opinion", None} or dict, default "auto"
        Write ``p, n`` or ``b, d, u`` on the edges, or the text under each ``(u, v)``.
        "auto" is evidence, for up to 20 edges, on those that have room for it.
    parse_math : bool, default False
        Typeset ``$...$`` in your labels and title. Names from the data stay text.
    key : bool, default True
        Explain the colours and lines that the picture has, in a strip at the bottom.
    font_size, font_family : optional
        By default as in ``rcParams``. Nodes, arrows and spacing grow with the size.
        Characters that the family lacks are taken from any installed font. In a
        network, a dict from node to value sets only the names.
    node_size, node_color, node_shape, linewidths, edgecolors : optional
        As in `networkx.draw_networkx`, like all that follow. Each is one value, a dict
        by node, or a list that follows `nodelist` or else the graph. `node_color`
        replaces the verdicts' colours, and may hold numbers or opinions. A node whose
        number is None or NaN has no fill.
    edgelist : list of edges, optional
        Draw only these edges. The verdicts still come from all. With ``arrows=True``,
        an undirected edge points the way that it is written here.
    width, edge_color, style, arrowsize, min_source_margin, min_target_margin : optional
        Each is one value, a dict by edge, or a list that follows `edgelist` or else
        ``G.edges``. A shorter list is repeated.
    cmap, vmin, vmax, edge_cmap, edge_vmin, edge_vmax : optional
        The colour map and its range, for numbers in `node_color` or `edge_color`.
        The collections in ``ax.collections`` carry them, for a colour bar.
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
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    See Also
    --------
    animate_trust_network : The steps as an animation.
    explore : A page to click through.

    Examples
    --------
    >>> ax = ebsl.draw_trust_network(ebsl.bridge_network(), source=1)
    """
    settings: Any = {"g": g, "c": c, "robust": robust, "seeds": seeds, **options}
    snapshot, picture = snapshot_and_picture(G, **settings)
    check.one_of("select", select, ("strongest", "nearest"))
    _check_pos(pos)
    if show_verdicts and source is None and verdicts is None:
        raise ValueError(
            "show_verdicts writes an observer's verdicts, so it needs source="
        )
    _check_choice_of_nodes(source, k, nodelist, around, target)
    network = snapshot.network
    marks = _verdicts.marks_of(snapshot, source)
    links = links_of(snapshot, picture)
    _verdicts.judged_as_thing(network, trust)  # which checks `trust`
    listed = None if nodelist is None else list(nodelist)
    count = None if k is None else check.count("k", k)

    # Choose the nodes.
    shown = np.arange(network.size)
    title = ""
    if listed is not None:
        shown = _parts.listed(network, listed)
    elif around is not None:
        rater_count = _RATERS_AROUND if count is None else count
        shown = _parts.around(snapshot, source, around, trust, rater_count)
    elif target is not None:
        marks["target"] = network.find(target, "target")
        rater_count = _RATERS_OF_TARGET if count is None else count
        raters = _parts.Raters.of(snapshot, source, target, trust, rater_count)
        links = raters.links_among(links)
        shown = raters.nodes()
        title = raters.summary(picture.name(target))
    elif count is not None:
        shown = _parts.closest_to(snapshot, source, count, select)
    scene = compose(network, links, shown, pos, picture, marks, c, listed)

    # Shade them.
    if verdicts is not None:
        scene = _with_given_verdicts(scene, network, verdicts)
    elif source is not None:
        all_verdicts = _verdicts.verdicts(snapshot, source, trust)
        is_blocked = snapshot.seeding.is_blocked
        scene = replace(scene, verdicts=all_verdicts[shown], blocked=is_blocked[shown])
        if target is not None:
            headline = _headline(scene, source, target)
            title = f"{headline}\n{title}\n"
        title += picture.whose_view(source, snapshot.settings)

    from ._painter import paint

    return paint(replace(scene, title=title, show_verdicts=show_verdicts), ax)


def _check_pos(pos: Any) -> None:
    """Refuse what cannot be positions. Most likely, it was meant as the observer."""
    if pos is None or hasattr(pos, "keys") or isinstance(pos, np.ndarray):
        return
    if isinstance(pos, list) and all(map(np.iterable, pos)):
        return
    raise TypeError(
        f"pos must be a dict from node to (x, y), got {pos!r}; for an observer, "
        f"call draw_trust_network(G, source={pos!r})"
    )


def _check_choice_of_nodes(
    source: Node | None,
    k: int | None,
    nodelist: Iterable[Node] | None,
    around: Iterable[Node] | None,
    target: Node | None,
) -> None:
    """Refuse options that pick the nodes in two ways, or that lack an observer."""
    if k is not None and source is None and target is None and around is None:
        raise ValueError(
            "k picks the nodes that matter to an observer, so it needs source="
        )
    if nodelist is not None and around is not None:
        raise ValueError("nodelist picks the nodes itself, so leave out around")
    if nodelist is not None and (k is not None or target is not None):
        raise ValueError("nodelist picks the nodes itself, so leave out k and target")
    if around is not None and target is not None:
        raise ValueError("around picks the nodes itself, so leave out target")


def _headline(scene: Scene, source: Node, target: Node) -> str:
    """The line of the title that has the verdict on the target."""
    picture = scene.picture
    question = f"Trust of {picture.observer_name(source)} in {picture.name(target)}"
    place = int(np.argmax(scene.marked("target")))
    if scene.is_blocked[place]:
        return f"{question}: blocked"
    verdicts: Any = scene.verdicts
    opinion = Opinion.from_evidence(verdicts.p[place], verdicts.n[place], verdicts.c)
    return f"{question}: {verdict(opinion)}"


def _with_given_verdicts(scene: Scene, network: Network, verdicts: Any) -> Scene:
    """The scene, shaded by the caller's own verdicts."""
    if not isinstance(verdicts, Mapping):
        raise TypeError(f"verdicts must map nodes to opinions, got {verdicts!r}")
    for node, opinion in verdicts.items():
        network.find(node, "the verdicts' node")
        require_opinions(opinion)

    ignorance = Opinion(0, 0, 1)
    opinions = [verdicts.get(node, ignorance) for node in scene.nodes]
    b, d, u = np.reshape([tuple(opinion) for opinion in opinions], (-1, 3)).T
    # These amounts give the same shares, whatever each opinion's own `c`.
    u = u.clip(min=1e-12)
    shades = OpinionArray(b / u, d / u, 1)

    has_verdict = [node in verdicts for node in scene.nodes]
    expectations = np.array([opinion.expectation() for opinion in opinions])
    expectations = np.where(has_verdict, expectations, np.nan)
    blocked = set(blocked_in(verdicts))
    is_blocked = np.array([node in blocked for node in scene.nodes], dtype=bool)
    return replace(
        scene, verdicts=shades, expectations=expectations, blocked=is_blocked
    )
