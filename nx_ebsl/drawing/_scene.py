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
from ._highlight import highlighted
from ._links import Links
from ._looks import (
    OF_EDGES,
    OF_NODES,
    ColorScale,
    is_set,
    looks_by_key,
    looks_of,
    scale_key,
)
from ._options import PictureOptions
from ._positions import default_positions

#: Up to this many edges are labelled by default.
_MOST_EDGE_LABELS = 20
#: Up to this many struck edges get a cross.
_MOST_CROSSES = 200
#: A node is distrusted if disbelief exceeds belief by more than this.
_CLEAR_DISTRUST = 0.1


@dataclass
class Scene:
    """The nodes and edges of a picture, and all that is to be said about them.

    A pickled `Page` holds one, so its fields keep their names.
    """

    nodes: list[Node]
    xy: Floats
    #: Whether the positions are ours, and so have proportions worth keeping.
    laid_out: bool
    is_proposition: Bools
    links: Links
    picture: PictureOptions
    c: float
    #: A text for each edge, or an empty list.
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
    #: The edges that are struck out, if any are.
    struck: Bools | None = None
    #: The nodes that are blocked, if that is known. Their verdicts are stand-ins.
    blocked: Bools | None = None
    title: str = ""
    #: For a frame of an animation: the last one, whose key all frames share.
    key_of: "Scene | None" = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        # In the pages that an older release pickled, `c` was an option of the picture.
        vars(self).update(state)
        if "c" not in state:
            self.c = vars(state["picture"]).get("c")

    @property
    def edges(self) -> Edges:
        """The edges, with their ends numbered as in `nodes`."""
        return self.links.edges

    @property
    def is_in_columns(self) -> bool:
        """Whether our layout put the nodes in columns, which are at whole numbers."""
        return self.laid_out and not (self.xy[:, 0] % 1).any()

    def marked(self, role: str) -> Bools:
        """Which nodes have a role, such as "observer"."""
        return self.marks.get(role, np.zeros(len(self.nodes), dtype=bool))

    def look(self, name: str, usual: Any) -> Any:
        """The caller's values of a keyword, and the `usual` ones where it has none."""
        given = self._given(name)
        if given is None:
            return usual
        return np.where(is_set(given), given, usual)

    def is_given(self, name: str) -> Bools:
        """Which nodes or edges have a value of this keyword. If none can, one False."""
        given = self._given(name)
        if given is None:
            return np.array([False])
        if given.ndim == 2:  # a colour has a row
            return is_set(given).all(axis=1)
        return is_set(given)

    def value(self, name: str, item: int) -> Any:
        """The caller's value for one node or edge, or None."""
        given = self._given(name)
        if given is None or not np.all(is_set(given[item])):
            return None
        return given[item]

    def color_scale(self, name: str) -> ColorScale | None:
        """The scale of "node_color" or "edge_color", if that holds numbers."""
        return self._given(scale_key(name))

    def _given(self, name: str) -> Any:
        """The caller's values of a keyword, or None."""
        return None if self.looks is None else self.looks.get(name)

    @property
    def shapes(self) -> Any:
        """The marker of each node."""
        return self.look("node_shape", np.where(self.is_proposition, "s", "o"))

    @property
    def is_square(self) -> Bools:
        """Which nodes have a square marker."""
        return self.shapes == "s"

    @property
    def heads(self) -> Any:
        """The `arrowstyle` of each edge."""
        # An undirected edge has a direction only where the `edgelist` gives it one.
        is_listed = self.picture.edgelist is not None
        has_heads = self.links.directed or (is_listed and self.picture.arrows)
        usual = np.full(len(self.edges), "-|>" if has_heads else "-")
        if self.picture.arrows in (None, True):
            return self.look("arrowstyle", usual)
        return np.full(len(usual), "-")

    @property
    def is_blocked(self) -> Bools:
        """Which nodes are blocked."""
        if self.blocked is None:
            return np.zeros(len(self.nodes), dtype=bool)
        return self.blocked

    @property
    def is_distrusted(self) -> Bools:
        """Which nodes get a minus sign."""
        if self.verdicts is None:
            return np.zeros(len(self.nodes), dtype=bool)
        has_clear_distrust = self.verdicts.d - self.verdicts.b > _CLEAR_DISTRUST
        return has_clear_distrust & ~self.is_blocked

    @property
    def is_struck(self) -> Bools:
        """Which edges are struck out."""
        if self.struck is None:
            return np.zeros(len(self.edges), dtype=bool)
        return self.struck

    @property
    def crossed_out(self) -> bool:
        """Whether struck edges get a cross. Hundreds of those would hide all else."""
        return 0 < int(self.is_struck.sum()) <= _MOST_CROSSES

    @property
    def edge_colors(self) -> Floats:
        """The RGB of each edge's opinion."""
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
    nodes = network.names(shown)
    links = _links_among(links, shown, network.size)
    marked = {role: np.isin(shown, places) for role, places in marks.items()}
    if pos is None:
        xy = _lay_out(links, marked, network.is_user[shown])
    else:
        xy = _given_positions(pos, nodes)
    if picture.edgelist is not None:  # after the layout, so that the nodes stay put
        links = links.as_listed(nodes)
    edge_labels = _edge_labels(links, picture, c)

    node_order = network.nodes if listed is None else listed
    looks = looks_by_key(picture, OF_NODES, node_order, nodes)
    looks |= looks_of(picture, OF_EDGES, links.order, links.look_up)
    if picture.highlight is not None:
        chosen_nodes, chosen_edges = highlighted(picture.highlight, nodes, links)
        marked["highlight"] = chosen_nodes
        looks["highlight"] = chosen_edges

    scene = Scene(
        nodes=nodes,
        xy=xy,
        laid_out=pos is None,
        is_proposition=network.is_proposition[shown],
        links=links,
        picture=picture,
        c=c,
        edge_labels=edge_labels,
        marks=marked,
        looks=looks,
    )
    if (scene.heads == "-").all():
        _warn_of_unused_arrow_keywords(looks)
    return scene


def _links_among(links: Links, shown: Ints, node_count: int) -> Links:
    """The edges among the nodes `shown`, with their ends numbered in that order."""
    is_shown = np.zeros(node_count, dtype=bool)
    is_shown[shown] = True
    links = links[is_shown[links.edges.source] & is_shown[links.edges.target]]
    new_number = np.zeros(node_count, dtype=int)
    new_number[shown] = np.arange(len(shown))
    return replace(links, edges=links.edges.renumbered(new_number))


def _lay_out(links: Links, marked: dict[str, Bools], is_user: Bools) -> Floats:
    """Our own positions: the observer first, and the target or the things last."""
    observer = None
    if "observer" in marked and marked["observer"].any():
        observer = int(np.argmax(marked["observer"]))
    is_last = marked.get("target", ~is_user)
    return default_positions(
        links.edges, is_last, observer, links.directed, in_columns="target" in marked
    )


def _given_positions(pos: Any, nodes: list[Node]) -> Floats:
    """The caller's position of each node, checked."""
    if isinstance(pos, np.ndarray | list):  # for nodes that are 0, 1, 2 and so on
        pos = dict(enumerate(pos))
    xy = np.empty((len(nodes), 2))
    for row, node in enumerate(nodes):
        if node not in pos:
            raise nx.NetworkXError(f"node {node!r} has no position")
        if np.shape(pos[node]) != (2,):
            raise ValueError(
                f"the position of {node!r} must be (x, y), got {pos[node]!r}"
            )
        xy[row] = pos[node]
    not_finite = np.flatnonzero(~np.isfinite(xy).all(axis=1))
    if len(not_finite):
        node = nodes[not_finite[0]]
        raise ValueError(f"the position of {node!r} is not finite: {pos[node]!r}")
    return xy


def _warn_of_unused_arrow_keywords(looks: dict[str, Any]) -> None:
    """For a picture without arrowheads: warn of keywords that would shape them."""
    for name in ("arrowsize", "arrowstyle"):
        if any(value != "-" for value in looks.get(name, ())):
            warn(Message(f"{name} has no effect, as the edges have no arrowheads"))


def _edge_labels(links: Links, picture: PictureOptions, c: float) -> list[str]:
    """The text on each edge, or an empty list if the edges get none."""
    edges = links.edges
    kind = picture.edge_labels
    if isinstance(kind, Mapping):
        return ["" if text is None else str(text) for text in links.look_up(kind)]
    if isinstance(kind, bool):
        kind = "evidence" if kind else None
    kinds = ("auto", "evidence", "opinion", "none", None)
    check.one_of("edge_labels, if no dict,", kind, kinds)

    if kind == "opinion":
        opinions = OpinionArray(edges.p, edges.n, c)
        return [
            f"b {_share_text(b)}\nd {_share_text(d)}\nu {_share_text(u)}"
            for b, d, u in zip(opinions.b, opinions.d, opinions.u, strict=True)
        ]
    if kind == "evidence" or (kind == "auto" and len(edges) <= _MOST_EDGE_LABELS):
        return [f"{_amount_text(p)}, {_amount_text(n)}" for _, _, p, n in edges]
    return []


def _share_text(share: float) -> str:
    """Two digits; or more, where those would pass for exactly 0 or 1."""
    if share in (0, 1):
        return f"{share:g}"
    if 0 < share < 0.005:
        return f"{share:.1g}"
    if 0.995 <= share < 1:
        return ">0.99"
    return f"{share:.2f}"


def _amount_text(amount: float) -> str:
    """Three digits; but a whole number of up to six is easier than an exponent."""
    if 100 <= amount < 1e6:
        return f"{amount:.0f}"
    return f"{amount:.3g}"
