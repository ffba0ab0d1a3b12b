"""What a picture of a network shows, before any of it is measured or drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import networkx as nx
import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.message import Message
from .._common.types import Bools, Floats, Ints, Node
from ..algebra._arrays import OpinionArray
from ..algebra.colors import colors_of
from ..evidence._edges import Edges
from ..evidence._network import Network
from ._links import Links, highlighted
from ._looks import OF_EDGES, OF_NODES, looks_of
from ._options import PictureOptions
from .layout import _positions

_MOST_EDGE_LABELS, _MOST_CROSSES = 20, 200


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
    #: For each of "observer", "target", "seed" and "highlight": which nodes are so.
    marks: dict[str, Bools] = field(default_factory=dict)
    #: The caller's keywords, with a value or NaN for each node or edge.
    looks: dict[str, Any] | None = None
    #: None leaves the nodes unshaded.
    verdicts: OpinionArray | None = None
    show_verdicts: bool = False
    #: Of the caller's own verdicts, which have their own base rates; NaN for none.
    expectations: Floats | None = None
    struck: Bools | None = None
    title: str = ""
    #: For a frame of an animation: the last one, whose key all frames share.
    key_of: "Scene | None" = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        # In the pages that an older release pickled, `c` was an option of the picture.
        vars(self).update({"c": vars(state["picture"]).get("c")} | state)

    @property
    def edges(self) -> Edges:
        return self.links.edges

    def marked(self, role: str) -> Bools:
        return self.marks.get(role, np.zeros(len(self.nodes), dtype=bool))

    def look(self, name: str, usual: Any) -> Any:
        """The caller's values of a keyword, and the `usual` ones where it has none."""
        own = (self.looks or {}).get(name)
        return usual if own is None else np.where(own == own, own, usual)

    def is_given(self, name: str) -> Bools:
        """Which nodes or edges have a value of this keyword."""
        own = self.look(name, np.full(1, np.nan))
        return (own == own).all(axis=tuple(range(1, own.ndim)))

    def value(self, name: str, item: int) -> Any:
        """The caller's value for one node or edge, or None."""
        own = self.looks[name][item] if self.looks and name in self.looks else np.nan
        return own if np.all(own == own) else None

    @property
    def shapes(self) -> Any:
        return self.look("node_shape", np.where(self.is_proposition, "s", "o"))

    @property
    def is_square(self) -> Bools:
        return self.shapes == "s"

    @property
    def heads(self) -> Any:
        """The `arrowstyle` of each edge."""
        usual = np.full(len(self.edges), "-|>" if self.links.directed else "-")
        if self.picture.arrows in (None, True):
            return self.look("arrowstyle", usual)
        return np.full(len(usual), "-")

    @property
    def is_distrusted(self) -> Bools:
        x = self.verdicts
        return np.zeros(len(self.nodes), dtype=bool) if x is None else x.d - x.b > 0.1

    @property
    def is_struck(self) -> Bools:
        return np.zeros(len(self.edges), bool) if self.struck is None else self.struck

    @property
    def crossed_out(self) -> bool:
        """Whether struck edges get a cross. Hundreds of those would hide all else."""
        return 0 < int(self.is_struck.sum()) <= _MOST_CROSSES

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
    nodes, things = network.names(shown), network.is_proposition[shown]
    marked = {role: np.isin(shown, x) for role, x in marks.items()}
    if pos is None:
        last = marked.get("target", ~network.is_user[shown])
        first = next(iter(np.flatnonzero(marked.get("observer", [])).tolist()), None)
        xy = _positions(links.edges, last, first, links.directed, "target" in marks)
    else:
        xy = _given_positions(pos, nodes)
    if picture.edgelist is not None:  # after the layout, so that the nodes stay put
        links = links[links.among(links.order)]

    texts = _edge_labels(links, picture, c)
    scene = Scene(nodes, xy, pos is None, things, links, picture, c, texts, marked)
    order = network.nodes if listed is None else listed
    scene.looks = looks_of(picture, OF_NODES, order, lambda x: list(map(x.get, nodes)))
    scene.looks |= looks_of(picture, OF_EDGES, links.order, links.look_up)
    if picture.highlight is not None:
        found = highlighted(picture.highlight, nodes, links)
        marked["highlight"], scene.looks["highlight"] = found
    for name in ("arrowsize", "arrowstyle"):
        is_wanted = any(x != "-" for x in scene.looks.get(name, ()))
        if is_wanted and (scene.heads == "-").all():
            warn(Message(f"{name} has no effect, as the edges have no arrowheads"))
    return scene


def _given_positions(pos: Any, nodes: list[Node]) -> Floats:
    xy = np.empty((len(nodes), 2))
    for i, node in enumerate(nodes):
        if node not in pos:
            raise nx.NetworkXError(f"node {node!r} has no position")
        if np.shape(pos[node]) != (2,):
            need = f"the position of {node!r} must be (x, y)"
            raise ValueError(f"{need}, got {pos[node]!r}")
        xy[i] = pos[node]
    for node in (nodes[i] for i in np.flatnonzero(~np.isfinite(xy).all(axis=1))):
        raise ValueError(f"the position of {node!r} is not finite: {pos[node]!r}")
    return xy


def _edge_labels(links: Links, picture: PictureOptions, c: float) -> list[str]:
    edges, style = links.edges, picture.edge_labels
    if isinstance(style, Mapping):
        return ["" if x is None else str(x) for x in links.look_up(style)]
    if isinstance(style, bool):
        style = "evidence" if style else None
    kinds = "auto", "evidence", "opinion", "none", None
    if check.one_of("edge_labels, if no dict,", style, kinds) == "opinion":
        shares = (map(_share, x) for x in OpinionArray(edges.p, edges.n, c))
        return [f"b {b}\nd {d}\nu {u}" for b, d, u in zip(*shares, strict=True)]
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
