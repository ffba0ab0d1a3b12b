"""The networks on the page's menu, each with a sentence on what to try."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from ..._common.types import Node
from ...generators import bridge_network, loop_network
from ...model._calls import snapshot_of
from ...readwrite.examples import market_network
from .record import Record, edge_entries, node_entries

# Long chains go up and down, which leaves room for the labels on a narrow screen.
_BRIDGE_POSITIONS = {
    1: (0, 1),
    2: (0.8, -0.7),
    3: (2, 0.2),
    4: (3.4, 1),
    5: (3.4, -1),
    6: (4.8, 0.2),
    7: (5.7, -0.9),
    "P": (6.8, 0.9),
}
_LOOP_POSITIONS = {1: (0, 1), 2: (1, 0), 3: (2.4, 1), "P": (3.4, 0)}
_MARKET_POSITIONS = {
    "ada": (0, 0),
    "ben": (1, 1),
    "cleo": (1, 0),
    "dev": (1, -1),
    "eli": (2, 1.5),
    "fay": (2, 0.5),
    "gus": (2, -0.5),
    "hal": (2, -1.5),
    "Oak Garage": (3, 1.4),
    "Hill Motors": (3, 0.2),
    "Quick Fix": (3, -1.1),
}
_RING_POSITIONS = {
    "you": (0, 0),
    "ann": (1.6, 1),
    "fake 1": (1, -0.5),
    "fake 2": (2.1, 0.1),
    "fake 3": (2.1, -1.1),
    "Shop": (3.3, 0),
}


@dataclass(frozen=True)
class Example:
    """A network, the question to ask of it, and the edge that its note is about."""

    title: str
    note: str
    graph: nx.DiGraph
    pos: Mapping[Any, tuple[float, float]]
    source: Node
    target: Node
    edge: tuple[Node, Node]

    def record(self) -> Record:
        """The record that opens this example, with its edge in the editor."""
        network = snapshot_of(self.graph).network
        xy = np.array([self.pos[node] for node in network.nodes], dtype=float)
        edges = edge_entries(network)
        ends = [network.index[node] for node in self.edge]
        return {
            "title": self.title,
            "note": self.note,
            "nodes": node_entries(network.nodes, xy),
            "edges": edges,
            "observer": network.index[self.source],
            "target": network.index[self.target],
            "selected": ["edge", [edge[:2] for edge in edges].index(ends)],
        }


def first_example() -> Example:
    """The paper's first case, on which the page opens if it is given no network."""
    note = (
        "1 has never dealt with P, but hears through others that 7 had 10 good and 90 "
        "bad experiences with it. Slide n up to 900: EBSL grows surer, while the two "
        "older methods hardly notice."
    )
    return _bridge_example("C1", note, edge=(7, "P"))


def example_records() -> list[Record]:
    """The records of all examples, in the order of the menu. The last is empty."""
    second_note = (
        "7 now had 900 bad experiences with P, yet the older methods stay uncertain. "
        "Lower p of the edge from 6 to 7, step by step: how little trust in 7 does "
        "EBSL need to be sure of P?"
    )
    third_note = (
        "Everybody had 10,000 good experiences. EBSL passes nearly all of them on, "
        "while ⊗ loses most: compare p. Now delete the edge from 4 to 5, and classic "
        "SL does not change at all."
    )
    examples = [
        first_example(),
        _bridge_example("C2", second_note, edge=(6, 7)),
        _bridge_example("C3", third_note, edge=(4, 5)),
        _loop_example(),
        _market_example(),
        _ring_example(),
    ]
    empty = {
        "title": "An empty sheet",
        "note": "Add a few nodes with + Node, and join them with + Edge.",
        "nodes": [],
        "edges": [],
    }
    return [*(example.record() for example in examples), empty]


def _bridge_example(case: str, note: str, edge: tuple[Node, Node]) -> Example:
    """One of the paper's three cases."""
    title = f"The paper's case {case}"
    return Example(title, note, bridge_network(case), _BRIDGE_POSITIONS, 1, "P", edge)


def _loop_example() -> Example:
    """The paper's loop."""
    note = (
        "2 and 3 vouch for each other. Press Watch it spread, to see their weights "
        "settle. Then raise p of the edge from 3 to 2: classic SL has dropped it, and "
        "does not move."
    )
    title = "The paper's loop"
    return Example(title, note, loop_network(), _LOOP_POSITIONS, 1, "P", (3, 2))


def _market_example() -> Example:
    """The market that ships with the package."""
    note = (
        "Quick Fix has 101 good ratings and 19 bad ones, but ada has no reason to "
        "believe those who praise it. Let cleo trust gus: raise p of that edge, and "
        "watch the verdict turn."
    )
    graph = market_network()
    edge = ("cleo", "gus")
    return Example("A market", note, graph, _MARKET_POSITIONS, "ada", "Quick Fix", edge)


def _ring_example() -> Example:
    """Three fake accounts that praise each other and a shop."""
    graph = nx.DiGraph()
    graph.add_edge("you", "ann", p=10, n=0)
    graph.add_edge("you", "fake 1", p=1, n=0)
    nx.add_cycle(graph, ["fake 1", "fake 2", "fake 3"], p=1000, n=0)
    graph.add_edge("ann", "Shop", p=1, n=9, kind="functional")
    graph.add_edge("fake 2", "Shop", p=50, n=0, kind="functional")
    graph.add_edge("fake 3", "Shop", p=50, n=0, kind="functional")
    note = (
        "One good deal lets in a ring that praises itself, and it outvotes your friend "
        "ann. Slide p down to 0.1, and then to 0: only 0 stops it. The robust rule "
        "withstands such rings, but it is in Python only."
    )
    title = "A ring of fake accounts"
    edge = ("you", "fake 1")
    return Example(title, note, graph, _RING_POSITIONS, "you", "Shop", edge)
