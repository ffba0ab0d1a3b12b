"""The one place that reads, checks and sets edge attributes."""

import math
from array import array
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import chain, compress, repeat
from operator import methodcaller
from typing import Any

import networkx as nx
import numpy as np

from .._common.check import as_number
from .._common.errors import edge_error, warn
from .._common.message import Message
from .._common.types import Bools, EvidenceSpec, Floats, Ints, Node
from ..algebra.opinion import Opinion
from ._advice import EdgeOpinions, doubt_attributes, doubt_opinions, no_evidence
from ._cells import Column, distinct, of_objects
from ._edges import FUNCTIONAL, KINDS, REFERRAL, Edges

_FILL = "; if pandas put it in the place of a missing one, use fillna(0)"
_values = methodcaller("values")


def check_evidence(name: str, spec: Any) -> EvidenceSpec:
    is_pair = isinstance(spec, tuple | list) and len(spec) == 2
    if not (
        callable(spec)
        or (math.isfinite(as_number(spec)) and not isinstance(spec, bool))
        or all(isinstance(x, str) for x in (spec if is_pair else [spec]))
    ):
        raise ValueError(
            f"{name} must be an attribute name, two of them, a number, or a function "
            f"(u, v, data) -> (p, n), got {spec!r}"
        )
    return spec


def check_kind(name: str, kind: Any) -> str | None:
    if not isinstance(kind, str | None):
        raise ValueError(f"{name} must name an edge attribute, got {kind!r}")
    return kind


def is_graph(G: Any) -> bool:
    refuse_backend(G)
    return isinstance(G, nx.Graph)


def refuse_backend(G: Any) -> None:
    backend = getattr(type(G), "__networkx_backend__", "networkx")
    backend = getattr(G, "__dict__", {}).get("__networkx_backend__", backend)
    if backend != "networkx" and not isinstance(G, nx.Graph):
        raise TypeError(
            f"this graph belongs to the NetworkX backend {backend!r}; convert it to a "
            "plain NetworkX graph first, as with the backend's to_networkx(G) or "
            "convert_to_nx(G)"
        )


def read_columns(G: nx.Graph, *names: str) -> list[Column | None]:
    """Attributes of every edge, in the order of `read_edges` with its loops.

    One that no edge has is None.
    """
    data = _flatten(G, list(G))[2]
    columns = (_column(data, name, None) for name in names)
    return [of_objects(x) if any(y is not None for y in x) else None for x in columns]


def read_edges(
    G: nx.Graph,
    evidence: EvidenceSpec,
    kind: str | None,
    *,
    loops: bool = False,
    opinions: EdgeOpinions | None = None,
) -> tuple[Edges, Bools]:
    """Every edge of `G`, and which ones are functional.

    An undirected edge comes once in each direction. Self-loops are left out
    unread, unless `loops` is set. `read_attributes` describes `opinions`.
    """
    if not is_graph(G):
        raise TypeError(
            f"G must be a NetworkX graph, an EvidenceLog or a TrustModel, got "
            f"{type(G).__name__}"
        )
    nodes = list(G)
    source, target, data = _flatten(G, nodes)
    if not loops and (source == target).any():
        proper = source != target
        source, target = source[proper], target[proper]
        data = list(compress(data, proper.tolist()))

    def ends(i: Any) -> tuple[Node, Node]:
        return nodes[source[i]], nodes[target[i]]

    doubts: list[Message] = []
    p, n, functional = read_attributes(data, ends, evidence, doubts, kind, opinions)
    for doubt in doubts:
        warn(doubt)
    if functional.any() and not G.is_directed():
        said = "a functional edge needs a direction; use a DiGraph or MultiDiGraph"
        raise edge_error(ends(functional.argmax()), said)
    return Edges(source, target, p, n), functional


def read_attributes(
    data: list[Any],
    ends: Callable[[Any], Any],
    evidence: EvidenceSpec,
    doubts: list[Message],
    kind: str | None = "kind",
    opinions: EdgeOpinions | None = None,
) -> tuple[Floats, Floats, Bools]:
    """The `p` and `n` in each edge's `data`, and which edges are functional.

    A caller who passes `opinions` gets the edges' `Opinion` objects added to it, and
    must call `doubt_opinions` before relying on the evidence alone.
    """
    p, n, unread = _plain_evidence(data, evidence)
    found: EdgeOpinions = {} if opinions is None else opinions
    functional = _are_functional(data, ends, kind)
    for i in np.flatnonzero(unread).tolist():
        x = _edge_evidence(ends(i), data[i], evidence)
        if isinstance(x, Opinion):
            u, v = ends(i)
            found.setdefault((u, v, bool(functional[i])), []).append(x)
            x = (x.p, x.n) if x.u else (0, 0)
        p[i], n[i] = x
    if opinions is None:
        doubts += doubt_opinions(found, c=2)
    doubts += doubt_attributes(data, evidence, kind, p, n)
    return p, n, functional


def _are_functional(
    data: list[Any], ends: Callable[[Any], Any], kind: str | None
) -> Bools:
    if kind in KINDS and not any(kind in each for each in data):
        raise ValueError(
            f"kind={kind!r} names an edge attribute, and no edge has it; to "
            f"make an edge {kind}, set its attribute 'kind'"
        )
    kinds = [] if kind is None else _column(data, kind, None)
    with suppress(TypeError):  # a value that cannot be hashed is reported below
        if set(kinds) <= {REFERRAL, None}:
            return np.zeros(len(data), dtype=bool)
        if set(kinds) <= {*KINDS, None}:
            return np.array(kinds, dtype=object) == FUNCTIONAL
    for i, x in enumerate(kinds):
        # pandas fills in NaN where an edge had no kind.
        missing = x is None or (isinstance(x, float) and math.isnan(x))
        if not (missing or (isinstance(x, str) and x in KINDS)):
            raise edge_error(
                ends(i),
                f"{kind} is {x!r}, not 'referral' or 'functional'; if it means "
                "something else, pass kind=None",
            )
    return np.array(kinds, dtype=object) == FUNCTIONAL


def graph_of(
    nodes: list[Node], edges: Edges, functional: Bools, topics: Column | None = None
) -> nx.DiGraph:
    """A graph with one edge for each pair, kind and topic; a multigraph if need be."""
    codes, names = (0, [""]) if topics is None else distinct(topics)
    groups = np.asarray(functional * len(names) + codes)
    order = np.argsort(groups, kind="stable")
    parts = {
        int(groups[rows[0]]): edges[rows].merged(len(nodes))
        for rows in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)
        if len(rows)
    }
    pairs = np.sort(Edges.joined(list(parts.values())).pairs(len(nodes)))
    G = nx.DiGraph() if np.diff(pairs).all() else nx.MultiDiGraph()
    G.add_nodes_from(nodes)
    for group, part in parts.items():
        for i in np.flatnonzero(np.isinf(part.p) | np.isinf(part.n)):
            ends = nodes[part.source[i]], nodes[part.target[i]]
            raise edge_error(ends, "the total of its evidence overflows")
        kind, topic = KINDS[group // len(names)], names[group % len(names)]
        more = {"kind": kind} | ({"topic": topic} if topic else {})
        G.add_edges_from(
            (nodes[u], nodes[v], {"p": p, "n": n, **more}) for u, v, p, n in part
        )
    return G


def _flatten(G: nx.Graph, nodes: list[Node]) -> tuple[Ints, Ints, list[Any]]:
    # Reading the graph is most of the cost for one observer, so the loops over
    # edges in this module run inside `map` and `chain`.
    index = {node: i for i, node in enumerate(nodes)}
    adjacency = dict(G.adjacency())
    neighbours = _as_dicts(map(adjacency.__getitem__, nodes))
    source = np.repeat(np.arange(len(nodes)), list(map(len, neighbours)))
    positions = map(index.__getitem__, chain.from_iterable(neighbours))
    target = np.fromiter(positions, np.intp, len(source))
    data = list(chain.from_iterable(map(_values, neighbours)))
    if G.is_multigraph():
        data = _as_dicts(data)
        copies = list(map(len, data))
        source, target = np.repeat(source, copies), np.repeat(target, copies)
        data = list(chain.from_iterable(map(_values, data)))
    return source, target, data


def _as_dicts(mappings: Iterable[Any]) -> list[Any]:
    # The filtered view of a multigraph can have a `len` other than it iterates over.
    return [x if type(x) is dict else dict(iter(x.items())) for x in mappings]


def _column(data: list[Any], name: str, default: Any) -> list[Any]:
    try:
        return list(map(dict.get, data, repeat(name), repeat(default)))
    except TypeError:  # a graph class with its own kind of attribute mapping
        return [attributes.get(name, default) for attributes in data]


def _plain_evidence(
    data: list[Any], spec: EvidenceSpec
) -> tuple[Floats, Floats, Bools]:
    """Read in bulk what is plainly valid, and mark the rest for `_edge_evidence`."""

    def numbers(name: str) -> Floats:
        return np.array(array("d", _column(data, name, 0.0)))

    p, n = np.zeros((2, len(data)))
    with suppress(TypeError, ValueError, OverflowError):
        if isinstance(spec, str):
            signed = numbers(spec)
            p, n = np.maximum(signed, 0), np.maximum(-signed, 0)
        elif spec is None or isinstance(spec, tuple | list):
            p, n = map(numbers, spec or ("p", "n"))
        elif not callable(spec):
            p, n = p + max(as_number(spec), 0), n + max(-as_number(spec), 0)
    valid = (p >= 0) & (n >= 0) & (p < math.inf) & (n < math.inf)
    return p, n, ~(valid & ((p > 0) | (n > 0)))


def _edge_evidence(
    ends: tuple[Node, Node], data: Mapping[str, Any], spec: EvidenceSpec
) -> tuple[float, float] | Opinion:
    if callable(spec):
        return _unpack(ends, "the result of evidence=", spec(*ends, data))
    if not (spec is None or isinstance(spec, str | tuple | list)):
        return _unpack(ends, "evidence=", spec)
    names = [spec] if isinstance(spec, str) else list(spec or ("p", "n"))
    if any(name in data for name in names):
        if isinstance(spec, str):
            return _unpack(ends, spec, data[spec])
        p, n = (_amount(ends, name, data.get(name, 0)) for name in names)
        return p, n
    if spec is None and "evidence" in data:
        return _unpack(ends, "evidence", data["evidence"])
    doubt = no_evidence(names, data)
    said = f"edge {ends!r}: {doubt.message}"
    raise nx.NetworkXError(Message(said, doubt.advice, *doubt.options))


def _unpack(ends: tuple[Node, Node], name: str, value: Any) -> Any:
    """An opinion as it is, or the evidence in a pair or a signed number."""
    if isinstance(value, Opinion):
        return value
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, tuple | list) and len(value) == 2:
        p, n = value
        return _amount(ends, f"p in {name}", p), _amount(ends, f"n in {name}", n)
    signed = as_number(value)
    if not math.isfinite(signed):
        raise edge_error(
            ends, f"{name} is {value!r}, not a pair, an Opinion or a finite number"
        )
    return max(0.0, signed), max(0.0, -signed)


def _amount(ends: tuple[Node, Node], name: str, value: Any) -> float:
    amount = as_number(value)
    if not 0 <= amount < math.inf:
        said = f"{name} is {value!r}, but evidence is a finite number >= 0"
        is_nan = isinstance(value, float) and math.isnan(value)
        raise edge_error(ends, said + _FILL * is_nan)
    return amount
