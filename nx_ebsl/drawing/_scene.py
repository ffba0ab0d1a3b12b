"""What a picture of a network shows, before any of it is measured or drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import networkx as nx
import numpy as np

from .._common import check
from .._common.types import Bools, Floats, Ints, Node
from ..algebra._arrays import OpinionArray
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion
from ..evidence._attributes import read_edges
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..model._snapshot import Snapshot
from ._options import PictureOptions
from .colors import opinion_color
from .layout import _positions

_MOST_EDGE_LABELS, _MOST_CROSSES = 20, 200


@dataclass(frozen=True)
class Links:
    """Edges to draw. Their `keys` are as `G.edges` gives them, if those are needed."""

    edges: Edges
    functional: Bools
    directed: bool
    keys: list[tuple[Any, ...]] | None = None
    #: The keys of all edges, for a list that follows `G.edges`.
    order: Sequence[tuple[Any, ...]] = ()

    def __getitem__(self, where: Bools) -> "Links":
        keys = self.keys and [self.keys[i] for i in np.flatnonzero(where)]
        return replace(
            self, edges=self.edges[where], functional=self.functional[where], keys=keys
        )

    def look_up(self, given: Mapping[Any, Any]) -> list[Any]:
        def value(key: tuple[Any, ...]) -> Any:
            u, v, *rest = key
            names = [key, (u, v), *([] if self.directed else [(v, u, *rest), (v, u)])]
            return next((given[name] for name in names if name in given), None)

        return list(map(value, self.keys or ()))


def links_of(model: Snapshot, picture: PictureOptions) -> Links:
    """The edges as the user gave them: parallel ones apart, undirected ones once."""
    by_edge = isinstance(picture.edge_labels, Mapping) or np.iterable(picture.width)
    if not (by_edge or isinstance(model.data.source, nx.Graph)):  # a log
        return Links(*model.network.both_kinds(), True)
    G, evidence, kind = model.graph
    edges, functional = read_edges(G, evidence, kind, opinions={})
    links = Links(edges, functional, G.is_directed())[
        G.is_directed() | (edges.source < edges.target)
    ]
    if not by_edge:
        return links
    order = list(G.edges)
    return replace(links, keys=[x for x in order if x[0] != x[1]], order=order)


@dataclass
class Scene:
    nodes: list[Node]
    xy: Floats
    #: Whether the positions are ours, and so have proportions worth keeping.
    laid_out: bool
    is_proposition: Bools
    links: Links
    picture: PictureOptions
    c: float
    edge_labels: list[str]
    #: The user's own sizes, colours and widths, with NaN or None where there is none.
    areas: Floats
    fills: list[Any]
    widths: Floats
    #: For each of "observer", "target" and "seed": the nodes that are marked so.
    marks: dict[str, Bools] = field(default_factory=dict)
    #: None leaves the nodes unshaded.
    verdicts: OpinionArray | None = None
    show_verdicts: bool = False
    #: What to write for the user's own verdicts, which have their own base rates.
    expectations: list[float | None] | None = None
    struck: Bools | None = None
    title: str = ""
    #: For a frame of an animation: the last one, whose key all frames share.
    key_of: "Scene | None" = None

    @property
    def edges(self) -> Edges:
        return self.links.edges

    def marked(self, role: str) -> Bools:
        return self.marks.get(role, np.zeros(len(self.nodes), dtype=bool))

    @property
    def crossed_out(self) -> bool:
        """Whether struck edges get a cross. Hundreds of those would hide all else."""
        return self.struck is not None and 0 < int(self.struck.sum()) <= _MOST_CROSSES

    @property
    def edge_colors(self) -> Floats:
        return colors_of(*OpinionArray(self.edges.p, self.edges.n, self.c))


def compose(
    network: Network,
    links: Links,
    shown: Ints,
    pos: Any,
    picture: PictureOptions,
    marks: dict[str, Any],
    c: float,
    listed: Sequence[Node] | None = None,
) -> Scene:
    """The scene of the nodes `shown`, and of the edges among them.

    `marks` has positions in the network. The user's lists follow the `listed` nodes.
    """
    place = np.full(network.size, -1)
    place[shown] = np.arange(len(shown))
    links = replace(links, edges=links.edges.renumbered(place))
    links = links[(links.edges.source >= 0) & (links.edges.target >= 0)]
    nodes, marked = (
        network.names(shown),
        {k: np.isin(shown, x) for k, x in marks.items()},
    )
    if pos is None:
        last = marked.get("target", ~network.is_user[shown])
        first = np.flatnonzero(marked.get("observer", [])).tolist()
        xy = _positions(
            links.edges,
            last,
            first[0] if first else None,
            links.directed,
            "target" in marks,
        )
    else:
        xy = _given_positions(pos, nodes)

    order = network.nodes if listed is None else listed
    areas = _by_item(
        "node_size", picture.node_size, order, np.iterable(picture.node_size)
    )
    widths = [picture.width] * len(links.edges)
    if np.iterable(picture.width):
        widths = links.look_up(_by_item("width", picture.width, links.order, True))
    return Scene(
        nodes,
        xy,
        pos is None,
        network.is_proposition[shown],
        links,
        picture,
        c,
        _edge_labels(links, picture, c),
        _amounts("node_size", map(areas.get, nodes)),
        list(map(_fills(picture.node_color, order).get, nodes)),
        _amounts("width", widths),
        marked,
    )


def _by_item(
    name: str, given: Any, items: Sequence[Any], is_list: bool
) -> Mapping[Any, Any]:
    """One value for all, a list or a dict, as a dict."""
    if isinstance(given, Mapping):
        return given
    values = list(given) if is_list else [given] * len(items)
    if len(values) != len(items):
        raise ValueError(
            f"{name} has {len(values)} entries, and must have {len(items)}"
        )
    return dict(zip(items, values, strict=True))


def _amounts(name: str, values: Any) -> Floats:
    return np.array(
        [np.nan if x is None else check.nonnegative(name, x) for x in values]
    )


def _fills(given: Any, order: Sequence[Node]) -> dict[Node, Any]:
    if given is None:
        return {}
    from matplotlib import cm, colors

    if isinstance(given, Mapping):
        given = {
            k: opinion_color(x) if isinstance(x, Opinion) else x
            for k, x in given.items()
        }
    # As in matplotlib, a list of numbers for the nodes is no single RGB colour.
    one = isinstance(given, str) or (
        colors.is_color_like(given)
        and not (isinstance(given, list | np.ndarray) and len(given) == len(order))
    )
    found = _by_item("node_color", given, order, not one)
    values = list(found.values())
    if all(
        np.isfinite(check.as_number(x)) for x in values if not np.ndim(x)
    ) and not any(map(np.ndim, values)):
        values = list(cm.ScalarMappable().to_rgba(np.array(values, dtype=float)))
    return dict(zip(found, map(colors.to_rgba, values), strict=True))


def _given_positions(pos: Any, nodes: list[Node]) -> Floats:
    xy = np.empty((len(nodes), 2))
    for i, node in enumerate(nodes):
        if node not in pos:
            raise nx.NetworkXError(f"node {node!r} has no position")
        if np.shape(pos[node]) != (2,):
            raise ValueError(
                f"the position of {node!r} must be (x, y), got {pos[node]!r}"
            )
        xy[i] = pos[node]
    for i in np.flatnonzero(~np.isfinite(xy).all(axis=1)).tolist():
        raise ValueError(
            f"the position of {nodes[i]!r} is not finite: {pos[nodes[i]]!r}"
        )
    return xy


def _edge_labels(links: Links, picture: PictureOptions, c: float) -> list[str]:
    edges, style = links.edges, picture.edge_labels
    if isinstance(style, Mapping):
        return ["" if x is None else str(x) for x in links.look_up(style)]
    if style == "opinion":
        opinions = zip(*OpinionArray(edges.p, edges.n, c), strict=True)
        return [
            "\n".join(
                f"{name} {_share(x)}" for name, x in zip("bdu", each, strict=True)
            )
            for each in opinions
        ]
    if style == "evidence" or (style == "auto" and len(edges) <= _MOST_EDGE_LABELS):
        return [f"{_short(p)}, {_short(n)}" for _, _, p, n in edges]
    return []


def _share(x: float) -> str:
    """Two digits; or more, where those would pass for exactly 0 or 1."""
    if 0 < x < 0.005:
        return f"{x:.1g}"
    return ">0.99" if 0.995 <= x < 1 else f"{x:g}" if x in (0, 1) else f"{x:.2f}"


def _short(amount: float) -> str:
    return f"{amount:.0f}" if 100 <= amount < 1e6 else f"{amount:.3g}"
