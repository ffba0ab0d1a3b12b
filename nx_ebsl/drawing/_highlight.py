"""The option `highlight`: which nodes and edges are to stand out."""

from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

from .._common.types import Bools, Node
from ..evidence.community import COMMUNITY
from ..results.explanation import Contribution, Explanation
from ._links import Key, Links


def highlighted(given: Any, nodes: list[Node], links: Links) -> tuple[Bools, Bools]:
    """Which of the `nodes` and of the `links` the option `highlight` names."""
    selection = _Highlighted(nodes, links)
    selection.add(given)
    is_chosen = np.array([node in selection.nodes for node in nodes], dtype=bool)
    return is_chosen, links.among(selection.edges)


class _Highlighted:
    """The nodes and edges of a picture that have been named so far."""

    def __init__(self, nodes: list[Node], links: Links) -> None:
        self._drawn_nodes = set(nodes)
        self._drawn_edges = links.all_names()
        self.nodes: set[Node] = set()
        self.edges: set[Key] = set()

    def add(self, item: Any) -> None:
        """Add a node, an edge, an explanation or a part of one, or several of these."""
        if _is_in(item, self._drawn_nodes) or item is COMMUNITY:
            self.nodes.add(item)
        elif isinstance(item, Contribution):
            self.add(item.path)
        elif isinstance(item, Explanation):
            for contribution in item:
                if contribution.path:
                    self.add([*contribution.path, item.target])
        elif _is_in(item, self._drawn_edges):
            self.nodes.update(item[:2])
            self.edges.add(item)
        elif np.iterable(item) and not isinstance(item, str | tuple):
            self._add_each(item)
        else:
            raise nx.NetworkXError(
                f"highlight has {item!r}, which is no node or edge of the picture; "
                "give a path as a list"
            )

    def _add_each(self, collection: Any) -> None:
        """Add all that a collection holds. A list is also a path, with its edges."""
        items = list(collection)
        for item in items:
            self.add(item)
        if isinstance(collection, list | np.ndarray):
            for step in pairwise(items):
                if _is_in(step, self._drawn_edges):
                    self.edges.add(step)


def _is_in(item: Any, items: set[Any]) -> bool:
    """Whether `item` is one of the `items`, even if it cannot be hashed."""
    if isinstance(item, set):  # Python would look for an equal frozenset
        return False
    try:
        return item in items
    except TypeError:  # such as a list
        return False
