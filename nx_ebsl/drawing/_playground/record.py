"""A network as the record that the page opens on. `record.js` reads it."""

import unicodedata
from typing import Any

import numpy as np

from ..._common.errors import edge_error
from ..._common.message import Message, Term
from ..._common.types import Floats, Node
from ...evidence._edges import kind_name
from ...evidence._network import Network

#: A record, as docs/playground.md describes it.
Record = dict[str, Any]

MOST_NODES = 15
MOST_EDGES = 40
#: The most characters in a name, and in a title or a note.
LONGEST_NAME = 100
LONGEST_TEXT = 1000
#: Within these limits on evidence and on `c`, no figure of the page can overflow.
MOST_EVIDENCE = 1e20
LEAST_C = 1e-20

#: A position runs from 0 to this, from the left and from the top.
_SIDE = 100
#: A layout that is flatter than this share of its length is a line, but for rounding.
_FLAT = 1e-6
_RELABEL = "rename the nodes, as with nx.relabel_nodes"


def check_size(network: Network) -> None:
    """Refuse a network that is too large for the page."""
    edge_count = len(network.referral) + len(network.functional)
    if network.size > MOST_NODES or edge_count > MOST_EDGES:
        said = (
            f"the playground takes up to {MOST_NODES} nodes and {MOST_EDGES} edges, "
            f"but this network has {network.size:,} and {edge_count:,}"
        )
        larger = Term("explore", "--html")
        raise ValueError(Message(said, "for a larger network, use {}", larger))


def node_entries(nodes: list[Node], xy: Floats) -> list[list[Any]]:
    """Each node's name and position, and a mark if it is text that spells a number."""
    node_named: dict[str, Node] = {}
    entries = []
    for node, (x, y) in zip(nodes, _fitted(xy).tolist(), strict=True):
        name = _name_of(node)
        if name in node_named:
            raise ValueError(
                f"the nodes {node_named[name]!r} and {node!r} would have the same name "
                f"on the page; {_RELABEL}"
            )
        node_named[name] = node
        entry = [name, x, y]
        if isinstance(node, str) and name.removeprefix("-").isdecimal():
            entry.append("text")
        entries.append(entry)
    return entries


def _name_of(node: Node) -> str:
    """A node's name as text. Ties go by type too, so the page must know the type."""
    if isinstance(node, int | np.integer) and not isinstance(node, bool):
        name = str(int(node))
    elif isinstance(node, str):
        name = str.__str__(node)  # the text itself, also of an Enum
    else:
        raise ValueError(
            f"the playground takes text and whole numbers as names, but node {node!r} "
            f"is a {type(node).__name__}; use nx.relabel_nodes(G, str)"
        )
    has_controls = any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name)
    if has_controls or name != name.strip(" ") or not 0 < len(name) <= LONGEST_NAME:
        raise ValueError(
            f"a name on the playground has 1 to {LONGEST_NAME} characters, no control "
            f"characters and no spaces at its ends, unlike {node!r}; {_RELABEL}"
        )
    return name


def _fitted(xy: Floats) -> Floats:
    """Positions that fill the picture. As in a plot, a greater y is further up."""
    fitted = np.full(xy.shape, _SIDE / 2)
    if len(xy) == 0:
        return fitted
    flipped = xy * (1, -1)
    spans = np.ptp(flipped, axis=0)
    for axis in np.flatnonzero(spans > _FLAT * spans.max()):
        values = flipped[:, axis]
        fitted[:, axis] = _SIDE * ((values - values.min()) / spans[axis])
    return fitted.round(1)


def edge_entries(network: Network) -> list[list[Any]]:
    """Each edge's two ends, its evidence and its kind. Repeated ones are added up."""
    entries = []
    for functional in (False, True):
        for source, target, p, n in network.edges(functional):
            if max(p, n) > MOST_EVIDENCE:
                raise edge_error(
                    (network.nodes[source], network.nodes[target]),
                    f"the playground takes evidence up to {MOST_EVIDENCE:g}, but it "
                    f"has ({p:g}, {n:g}); scale it down",
                )
            entries.append([source, target, p, n, kind_name(functional)])
    return entries
