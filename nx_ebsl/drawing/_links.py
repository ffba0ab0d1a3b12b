"""The edges of a picture, and the names by which the caller refers to them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any

import networkx as nx
import numpy as np

from .._common.types import Bools, Node
from ..evidence._attributes import read_edges
from ..evidence._edges import Edges
from ..model._snapshot import Snapshot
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
        """The edges for which `where` is true."""
        keys = self.keys
        if keys:
            keys = [keys[edge] for edge in np.flatnonzero(where)]
        return replace(
            self, edges=self.edges[where], functional=self.functional[where], keys=keys
        )

    def names(self, key: Key) -> list[Key]:
        """Each way to name an edge, the most exact first."""
        u, v = key[:2]
        if self.directed:
            return [key, (u, v)]
        reversed_key = (v, u, *key[2:])
        return [key, reversed_key, (u, v), (v, u)]

    def all_names(self) -> set[Key]:
        """Every name of every edge."""
        if self.keys is None:
            return set()
        return {name for key in self.keys for name in self.names(key)}

    def look_up(self, given: Mapping[Any, Any]) -> list[Any]:
        """The value that is `given` for each edge, or None."""
        if self.keys is None:
            return []
        return [self._value_of(key, given) for key in self.keys]

    def _value_of(self, key: Key, given: Mapping[Any, Any]) -> Any:
        """The value under the most exact name of an edge that has one, or None."""
        for name in self.names(key):
            value = given.get(name)
            if value is not None:
                return value
        return None

    def among(self, names: Iterable[Key]) -> Bools:
        """Which edges have one of these names."""
        return np.array(self.look_up(dict.fromkeys(names, True)), dtype=bool)

    def as_listed(self, nodes: Sequence[Node]) -> "Links":
        """The edges of the `edgelist`. An undirected one runs as it is written there.

        The ends of the edges are numbered as in `nodes`.
        """
        if self.directed or not self.keys:
            return self[self.among(self.order)]

        # Each way along each edge, if the list has it. It may have both.
        listed = set(self.order)
        rows = []
        keys = []
        sources = []
        targets = []
        for row, (source, target, _, _) in enumerate(self.edges):
            for start, end in ((source, target), (target, source)):
                key = (nodes[start], nodes[end], *self.keys[row][2:])
                if key in listed or key[:2] in listed:
                    rows.append(row)
                    keys.append(key)
                    sources.append(start)
                    targets.append(end)
        chosen = np.array(rows, dtype=int)
        edges = replace(
            self.edges[chosen],
            source=np.array(sources, dtype=int),
            target=np.array(targets, dtype=int),
        )
        return replace(self, edges=edges, functional=self.functional[chosen], keys=keys)


def links_of(snapshot: Snapshot, picture: PictureOptions) -> Links:
    """The edges as the user gave them: parallel ones apart, undirected ones once."""
    needs_keys = _refers_to_single_edges(picture)
    is_graph = isinstance(snapshot.data.source, nx.Graph)
    if not is_graph and not needs_keys:  # then a log need not be made into a graph
        edges, functional = snapshot.network.both_kinds()
        return Links(edges, functional, directed=True)

    G, evidence, kind = snapshot.graph
    edges, functional = read_edges(G, evidence, kind, opinions={})
    links = Links(edges, functional, G.is_directed())
    if not G.is_directed():  # each edge was read in both directions
        links = links[edges.source < edges.target]
    if not needs_keys:
        return links

    keys = [key for key in G.edges if key[0] != key[1]]  # loops are not drawn
    order = list(G.edges) if picture.edgelist is None else _keys_of(G, picture.edgelist)
    return replace(links, keys=keys, order=order)


def _refers_to_single_edges(picture: PictureOptions) -> bool:
    """Whether an option was given that may name edges, or follow their order."""
    if isinstance(picture.edge_labels, Mapping):
        return True
    keywords = (*OF_EDGES, "edgelist", "highlight")
    return any(getattr(picture, keyword) is not None for keyword in keywords)


def _keys_of(G: nx.Graph, edgelist: Iterable[Any]) -> list[Key]:
    """An `edgelist` as keys. A pair that comes again means its next parallel edge."""
    keys: list[Key] = []
    parallel_keys: dict[Key, Iterator[Any]] = {}
    for edge in edgelist:
        parts = list(edge) if np.iterable(edge) else []
        if len(parts) < 2 or not G.has_edge(parts[0], parts[1]):
            raise nx.NetworkXError(f"edgelist has {edge!r}, which is no edge")
        u, v = parts[:2]
        if not G.is_multigraph():
            keys.append((u, v))
        # The third part may be the edge's data, which cannot be hashed.
        elif len(parts) > 2 and parts[2] in list(G[u][v]):
            keys.append((u, v, parts[2]))
        else:
            in_turn = parallel_keys.setdefault((u, v), cycle(G[u][v]))
            keys.append((u, v, next(in_turn)))
    return keys
