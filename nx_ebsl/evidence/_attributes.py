"""From a NetworkX graph to arrays: the one place that reads and checks attributes.

In this file, `data` is a list with the attributes of each edge.
"""

import math
from array import array
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from itertools import chain, compress, repeat
from operator import methodcaller
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from .._common.check import as_number
from .._common.errors import edge_error, warn
from .._common.message import Message
from .._common.types import Bools, EvidenceSpec, Floats, Ints, Node
from ..algebra.opinion import Opinion
from ._advice import EdgeOpinions, attribute_warnings, no_evidence, opinion_warnings
from ._cells import Column, of_objects
from ._edges import FUNCTIONAL, KINDS, REFERRAL, Edges

#: The source and the target of an edge.
Ends: TypeAlias = tuple[Node, Node]

_values = methodcaller("values")


def check_evidence(name: str, spec: Any) -> EvidenceSpec:
    """Return the option that says where edges keep their evidence, if it is valid."""
    is_name = isinstance(spec, str)
    is_two_names = _is_pair(spec) and all(isinstance(part, str) for part in spec)
    is_number = math.isfinite(as_number(spec)) and not isinstance(spec, bool)
    if not (is_name or is_two_names or is_number or callable(spec)):
        raise ValueError(
            f"{name} must be an attribute name, two of them, a number, or a function "
            f"(u, v, data) -> (p, n), got {spec!r}"
        )
    return spec


def check_kind(name: str, kind: Any) -> str | None:
    """Return the option that says where edges keep their kind, if it is valid."""
    if not isinstance(kind, str | None):
        raise ValueError(f"{name} must name an edge attribute, got {kind!r}")
    return kind


def is_graph(G: Any) -> bool:
    """Whether `G` is a NetworkX graph. The graph of a backend is an error."""
    refuse_backend(G)
    return isinstance(G, nx.Graph)


def refuse_backend(G: Any) -> None:
    """Raise an error with advice, if `G` belongs to a NetworkX backend."""
    # `getattr(G, ...)` would run the `__getattr__` of whatever the user has passed.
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
    _, _, data = _flatten(G, list(G))
    columns: list[Column | None] = []
    for name in names:
        values = _column(data, name, None)
        is_used = any(value is not None for value in values)
        columns.append(of_objects(values) if is_used else None)
    return columns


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
        is_proper = source != target
        source = source[is_proper]
        target = target[is_proper]
        data = list(compress(data, is_proper.tolist()))

    ends = partial(_ends_of, nodes, source, target)
    warnings: list[Message] = []
    p, n, functional = read_attributes(data, ends, evidence, warnings, kind, opinions)
    for message in warnings:
        warn(message)
    if functional.any() and not G.is_directed():
        said = "a functional edge needs a direction; use a DiGraph or MultiDiGraph"
        raise edge_error(ends(functional.argmax()), said)
    return Edges(source, target, p, n), functional


def _ends_of(nodes: list[Node], source: Ints, target: Ints, edge: Any) -> Ends:
    """The two nodes of the edge at a position."""
    return nodes[source[edge]], nodes[target[edge]]


def read_attributes(
    data: list[Any],
    ends: Callable[[Any], Any],
    evidence: EvidenceSpec,
    warnings: list[Message],
    kind: str | None = "kind",
    opinions: EdgeOpinions | None = None,
) -> tuple[Floats, Floats, Bools]:
    """The `p` and `n` in each edge's `data`, and which edges are functional.

    `ends` gives the nodes of the edge at a position. What the user should be told is
    added to `warnings`. A caller who passes `opinions` gets the edges' `Opinion`
    objects added to it, and must call `opinion_warnings` before relying on the evidence
    alone.
    """
    p, n, is_unread = _plain_evidence(data, evidence)
    functional = _are_functional(data, ends, kind)
    found: EdgeOpinions = {} if opinions is None else opinions
    for edge in np.flatnonzero(is_unread).tolist():
        value = _edge_evidence(ends(edge), data[edge], evidence)
        if isinstance(value, Opinion):
            source, target = ends(edge)
            found.setdefault((source, target, bool(functional[edge])), []).append(value)
            is_dogmatic = value.u == 0
            value = (0, 0) if is_dogmatic else (value.p, value.n)
        p[edge], n[edge] = value

    if opinions is None:
        warnings += opinion_warnings(found, c=2)
    warnings += attribute_warnings(data, evidence, kind, p, n)
    return p, n, functional


def _are_functional(
    data: list[Any], ends: Callable[[Any], Any], kind: str | None
) -> Bools:
    """Which edges are functional, by their attribute of the name `kind`."""
    if kind is None:
        return np.zeros(len(data), dtype=bool)
    if kind in KINDS and not any(kind in attributes for attributes in data):
        raise ValueError(
            f"kind={kind!r} names an edge attribute, and no edge has it; to "
            f"make an edge {kind}, set its attribute 'kind'"
        )

    kinds = _column(data, kind, None)
    with suppress(TypeError):  # a value that cannot be hashed is reported below
        found = set(kinds)
        if found <= {REFERRAL, None}:
            return np.zeros(len(data), dtype=bool)
        if found <= {REFERRAL, FUNCTIONAL, None}:
            return np.array(kinds, dtype=object) == FUNCTIONAL

    for edge, value in enumerate(kinds):
        # pandas fills in NaN where an edge had no kind.
        is_missing = value is None or _is_nan(value)
        is_known = isinstance(value, str) and value in KINDS
        if not (is_missing or is_known):
            raise edge_error(
                ends(edge),
                f"{kind} is {value!r}, not 'referral' or 'functional'; if it means "
                "something else, pass kind=None",
            )
    return np.array(kinds, dtype=object) == FUNCTIONAL


def _flatten(G: nx.Graph, nodes: list[Node]) -> tuple[Ints, Ints, list[Any]]:
    """The source, the target and the attributes of every edge, ordered by source."""
    # Reading the graph is most of the cost for one observer, so the loops over
    # edges in this module run inside `map` and `chain`.
    index = {node: position for position, node in enumerate(nodes)}
    adjacency = dict(G.adjacency())
    neighbours = _as_dicts(map(adjacency.__getitem__, nodes))
    degrees = list(map(len, neighbours))
    source = np.repeat(np.arange(len(nodes)), degrees)
    positions = map(index.__getitem__, chain.from_iterable(neighbours))
    target = np.fromiter(positions, np.intp, len(source))
    data = list(chain.from_iterable(map(_values, neighbours)))

    if G.is_multigraph():  # each pair has a dict of parallel edges
        parallel_edges = _as_dicts(data)
        counts = list(map(len, parallel_edges))
        source = np.repeat(source, counts)
        target = np.repeat(target, counts)
        data = list(chain.from_iterable(map(_values, parallel_edges)))
    return source, target, data


def _as_dicts(mappings: Iterable[Any]) -> list[Any]:
    """Each mapping as a plain dict.

    The filtered view of a multigraph can have a `len` other than it iterates over.
    """
    return [
        mapping if type(mapping) is dict else dict(iter(mapping.items()))
        for mapping in mappings
    ]


def _column(data: list[Any], name: str, default: Any) -> list[Any]:
    """One attribute of every edge."""
    try:
        return list(map(dict.get, data, repeat(name), repeat(default)))
    except TypeError:  # a graph class with its own kind of attribute mapping
        return [attributes.get(name, default) for attributes in data]


def _numbers(data: list[Any], name: str) -> Floats:
    """One attribute of every edge, or 0. Unlike NumPy, `array` refuses text."""
    return np.array(array("d", _column(data, name, 0.0)))


def _plain_evidence(
    data: list[Any], spec: EvidenceSpec
) -> tuple[Floats, Floats, Bools]:
    """Read in bulk what is plainly valid, and mark the rest for `_edge_evidence`."""
    try:
        p, n = _evidence_in_bulk(data, spec)
    except (TypeError, ValueError, OverflowError):
        p, n = np.zeros((2, len(data)))
    is_valid = (p >= 0) & (n >= 0) & (p < math.inf) & (n < math.inf)
    # An edge with no evidence may lack the attribute, which is an error.
    has_evidence = (p > 0) | (n > 0)
    return p, n, ~(is_valid & has_evidence)


def _evidence_in_bulk(data: list[Any], spec: EvidenceSpec) -> tuple[Floats, Floats]:
    """The `p` and `n` of every edge, unchecked; zeros if a function gives them."""
    if isinstance(spec, str):
        signed = _numbers(data, spec)
        return np.maximum(signed, 0), np.maximum(-signed, 0)
    if spec is None or isinstance(spec, tuple | list):
        p_name, n_name = _attribute_names(spec)
        return _numbers(data, p_name), _numbers(data, n_name)
    p, n = np.zeros((2, len(data)))
    if not callable(spec):  # one rating for all edges
        p += max(as_number(spec), 0)
        n += max(-as_number(spec), 0)
    return p, n


def _attribute_names(spec: Any) -> list[str]:
    """The one or two attributes that hold the evidence."""
    if spec is None:
        return ["p", "n"]
    if isinstance(spec, str):
        return [spec]
    return list(spec)


def _edge_evidence(
    ends: Ends, attributes: Mapping[str, Any], spec: EvidenceSpec
) -> tuple[float, float] | Opinion:
    """The evidence or the opinion on one edge, or an error that says what is wrong."""
    if callable(spec):
        source, target = ends
        value = spec(source, target, attributes)
        return _unpack(ends, "the result of evidence=", value)
    if not isinstance(spec, str | tuple | list | None):
        return _unpack(ends, "evidence=", spec)

    names = _attribute_names(spec)
    if any(name in attributes for name in names):
        if isinstance(spec, str):
            return _unpack(ends, spec, attributes[spec])
        p_name, n_name = names
        p = _amount(ends, p_name, attributes.get(p_name, 0))
        n = _amount(ends, n_name, attributes.get(n_name, 0))
        return p, n
    if spec is None and "evidence" in attributes:
        return _unpack(ends, "evidence", attributes["evidence"])

    problem = no_evidence(names, attributes)
    said = f"edge {ends!r}: {problem.message}"
    raise nx.NetworkXError(Message(said, problem.advice, *problem.options))


def _unpack(ends: Ends, name: str, value: Any) -> tuple[float, float] | Opinion:
    """An opinion as it is, or the evidence in a pair or a signed number."""
    if isinstance(value, Opinion):
        return value
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if _is_pair(value):
        p, n = value
        return _amount(ends, f"p in {name}", p), _amount(ends, f"n in {name}", n)
    signed = as_number(value)
    if not math.isfinite(signed):
        raise edge_error(
            ends, f"{name} is {value!r}, not a pair, an Opinion or a finite number"
        )
    return max(0.0, signed), max(0.0, -signed)


def _amount(ends: Ends, name: str, value: Any) -> float:
    """An amount of evidence as a float, if it is valid."""
    amount = as_number(value)
    if 0 <= amount < math.inf:
        return amount
    said = f"{name} is {value!r}, but evidence is a finite number >= 0"
    if _is_nan(value):
        said += "; if pandas put it in the place of a missing one, use fillna(0)"
    raise edge_error(ends, said)


def _is_pair(value: Any) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def _is_nan(value: Any) -> bool:
    return isinstance(value, float) and math.isnan(value)
