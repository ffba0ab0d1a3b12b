"""The edges of a picture, and the names by which the caller refers to them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, pairwise
from typing import Any

import networkx as nx
import numpy as np

from .._common.types import Bools, Node
from ..evidence._attributes import read_edges
from ..evidence._edges import Edges
from ..evidence.community import COMMUNITY
from ..model._snapshot import Snapshot
from ..results.explanation import Contribution, Explanation
from ._looks import OF_EDGES
from ._options import PictureOptions

#: An edge as `G.edges` gives it: its two ends, and its key in a multigraph.
Key = tuple[Any, ...]


@dataclass(frozen=True)
class Links:
    """Edges to draw. They have `keys` only if some option refers to single edges."""

    edges: Edges
    functional: Bools
    directed: bool
    keys: list[Key] | None = None
    #: What the caller's lists follow: the `edgelist`, or else `G.edges`.
    order: Sequence[Key] = ()

    def __getitem__(self, where: Bools) -> "Links":
        keys = self.keys and [self.keys[i] for i in np.flatnonzero(where)]
        edges, functional = self.edges[where], self.functional[where]
        return replace(self, edges=edges, functional=functional, keys=keys)

    def names(self, key: Key) -> list[Key]:
        """Each way to name an edge, the most exact first."""
        u, v, *rest = key
        return [key, (u, v)] if self.directed else [key, (v, u, *rest), (u, v), (v, u)]

    def look_up(self, given: Mapping[Any, Any]) -> list[Any]:
        """The value for each edge, or None."""
        found = (map(given.get, self.names(key)) for key in self.keys or ())
        return [next((x for x in each if x is not None), None) for each in found]

    def among(self, names: Iterable[Key]) -> Bools:
        return np.array(self.look_up(dict.fromkeys(names, True)), dtype=bool)


def links_of(model: Snapshot, picture: PictureOptions) -> Links:
    """The edges as the user gave them: parallel ones apart, undirected ones once."""
    given = (
        getattr(picture, x) is not None for x in (*OF_EDGES, "edgelist", "highlight")
    )
    by_edge = isinstance(picture.edge_labels, Mapping) or any(given)
    if not (by_edge or isinstance(model.data.source, nx.Graph)):  # a log
        return Links(*model.network.both_kinds(), True)
    G, evidence, kind = model.graph
    edges, functional = read_edges(G, evidence, kind, opinions={})
    once = G.is_directed() | (edges.source < edges.target)
    links = Links(edges, functional, G.is_directed())[once]
    if not by_edge:
        return links
    order = list(G.edges) if picture.edgelist is None else _listed(G, picture.edgelist)
    return replace(links, keys=[x for x in G.edges if x[0] != x[1]], order=order)


def _listed(G: nx.Graph, edgelist: Iterable[Any]) -> list[Key]:
    """An `edgelist` as keys. A pair that comes again means its next parallel edge."""
    keys: list[Key] = []
    parallel: dict[Key, Any] = {}
    for edge in edgelist:
        parts = list(edge) if np.iterable(edge) else []
        if len(parts) < 2 or not G.has_edge(*parts[:2]):
            raise nx.NetworkXError(f"edgelist has {edge!r}, which is no edge")
        u, v, *rest = parts
        if G.is_multigraph() and not (rest and rest[0] in list(G[u][v])):
            rest = [next(parallel.setdefault((u, v), cycle(G[u][v])))]
        keys.append((u, v, *rest[: G.is_multigraph()]))
    return keys


def highlighted(given: Any, nodes: list[Node], links: Links) -> tuple[Bools, Bools]:
    """Which of the `nodes` and of the `links` the option `highlight` names."""
    shown, chosen, steps = set(nodes), set(), set()
    drawn = {name for key in links.keys or () for name in links.names(key)}

    def is_in(item: Any, items: set[Any]) -> bool:
        try:
            return not isinstance(item, set) and item in items
        except TypeError:  # such as a list
            return False

    def add(item: Any) -> None:
        if is_in(item, shown) or item is COMMUNITY:
            chosen.add(item)
        elif isinstance(item, Contribution):
            add(item.path)
        elif isinstance(item, Explanation):
            for path in (x.path for x in item if x.path):
                add([*path, item.target])
        elif is_in(item, drawn):
            chosen.update(item[:2])
            steps.add(item)
        elif isinstance(item, str | tuple) or not np.iterable(item):
            need = "which is no node or edge of the picture; give a path as a list"
            raise nx.NetworkXError(f"highlight has {item!r}, {need}")
        else:
            for part in (parts := list(item)):
                add(part)
            if isinstance(item, list | np.ndarray):
                steps.update(x for x in pairwise(parts) if is_in(x, drawn))

    add(given)
    return np.array([x in chosen for x in nodes], dtype=bool), links.among(steps)
