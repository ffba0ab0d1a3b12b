"""What a picture of a network shows, before any of it is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import networkx as nx
import numpy as np

from .._common import check
from .._common.types import Bools, Floats, Ints, Node
from ..algebra._arrays import OpinionArray
from ..algorithms._options import Options
from ..evidence._attributes import read_edges
from ..evidence._edges import Edges
from ..evidence._network import Network
from .colors import _colors
from .layout import _positions

_MOST_NAMES, _MOST_EDGE_LABELS, _MOST_CROSSES = 80, 20, 200


@dataclass
class Scene:
    nodes: list[Node]
    xy: Floats
    #: Whether the positions are ours, and so have proportions worth keeping.
    laid_out: bool
    is_proposition: Bools
    observer: int | None
    edges: Edges
    functional: Bools
    directed: bool
    c: float
    named: bool
    edge_labels: list[str]
    label_meaning: str
    #: None leaves the nodes unshaded.
    node_colors: Floats | None = None
    seeds: Bools | None = None
    struck: Bools | None = None
    title: str = ""

    @property
    def crossed_out(self) -> bool:
        """Whether struck edges get a cross. Hundreds of those would hide all else."""
        return self.struck is not None and 0 < int(self.struck.sum()) <= _MOST_CROSSES

    @property
    def edge_colors(self) -> Floats:
        return _colors(*OpinionArray(self.edges.p, self.edges.n, self.c))


def drawable_edges(G: Any, network: Network, options: Options) -> tuple[Edges, Bools]:
    """The edges as the user gave them: parallel ones apart, undirected ones once."""
    if not isinstance(G, nx.Graph):  # a log
        edges = network.referral + network.functional
        return edges, np.arange(len(edges)) >= len(network.referral)
    edges, functional = read_edges(G, options.evidence, options.kind)
    once = G.is_directed() | (edges.source < edges.target)
    return edges[once], functional[once]


def compose(
    network: Network,
    edges: Edges,
    functional: Bools,
    shown: Ints,
    *,
    observer: int | None,
    directed: bool,
    c: float,
    pos: Mapping[Node, Any] | None,
    with_labels: bool | None,
    edge_labels: str | bool | None,
) -> Scene:
    """The scene of the nodes `shown`, in graph order, and of the edges among them."""
    place = np.full(network.size, -1)
    place[shown] = np.arange(len(shown))
    edges = replace(edges, source=place[edges.source], target=place[edges.target])
    among = (edges.source >= 0) & (edges.target >= 0)
    edges, functional, nodes = edges[among], functional[among], network.names(shown)
    observer = None if observer is None else int(place[observer])
    if pos is None:
        xy = _positions(edges, ~network.is_user[shown], observer, directed)
    else:
        xy = _given_positions(pos, nodes)
    named = len(nodes) <= _MOST_NAMES if with_labels is None else with_labels
    labels = _edge_labels(edges, c, edge_labels)
    return Scene(
        nodes,
        xy,
        pos is None,
        network.is_proposition[shown],
        observer,
        edges,
        functional,
        directed,
        c,
        named,
        labels,
        "b d u" if edge_labels == "opinion" else "p, n",
    )


def _given_positions(pos: Mapping[Node, Any], nodes: list[Node]) -> Floats:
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


def _edge_labels(edges: Edges, c: float, style: str | bool | None) -> list[str]:
    if isinstance(style, bool):
        style = "evidence" if style else None
    check.one_of("edge_labels", style, ("auto", "evidence", "opinion", "none", None))
    if style == "opinion":
        opinions = zip(*OpinionArray(edges.p, edges.n, c), strict=True)
        return [
            " ".join(f"{x:.2f}".removeprefix("0") for x in each) for each in opinions
        ]
    if style == "evidence" or (style == "auto" and len(edges) <= _MOST_EDGE_LABELS):
        return [f"{_short(p)}, {_short(n)}" for _, _, p, n in edges]
    return []


def _short(amount: float) -> str:
    return f"{amount:.0f}" if 100 <= amount < 1e6 else f"{amount:.3g}"
