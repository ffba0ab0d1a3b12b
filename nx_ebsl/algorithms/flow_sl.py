"""The naive mix of flow-based reputation and classic Subjective Logic."""

from typing import Any

import networkx as nx

from .._options import MAX_MEMORY, Options
from .._types import EvidenceSpec, Node
from ._recursion import Recursion

__all__ = ["flow_sl_functional_trust", "flow_sl_reputation"]


def flow_sl_reputation(
    G: nx.Graph,
    source: Node | None = None,
    target: Node | None = None,
    *,
    c: float = 2,
    evidence: EvidenceSpec = None,
    kind: str = "kind",
    tol: float = 1e-10,
    max_iter: int | None = None,
    n_jobs: int | None = None,
    progress: bool = False,
    max_memory: float = MAX_MEMORY,
) -> Any:
    """The recursion of `ebsl_reputation`, with classic discounting (⊗).

    It double-counts the evidence of an edge that lies on several paths or before
    a loop, and is here for comparison only. Parameters, results and errors are
    those of `ebsl_reputation`.

    Examples
    --------
    >>> round(ebsl.flow_sl_reputation(ebsl.bridge_network(), 1, 3).b, 4)
    0.3352
    """
    options = Options.pick(locals(), classic=True)
    return Recursion.on(G, options, functional=False).answer(source, target)


def flow_sl_functional_trust(
    G: nx.Graph,
    source: Node | None = None,
    target: Node | None = None,
    *,
    c: float = 2,
    evidence: EvidenceSpec = None,
    kind: str = "kind",
    tol: float = 1e-10,
    max_iter: int | None = None,
    n_jobs: int | None = None,
    progress: bool = False,
    max_memory: float = MAX_MEMORY,
) -> Any:
    """The recursion of `ebsl_functional_trust`, with classic discounting (⊗).

    Like `flow_sl_reputation`, it double-counts and is here for comparison only.

    Examples
    --------
    >>> F = ebsl.flow_sl_functional_trust(ebsl.bridge_network(), 1, "P")
    >>> round(F.p, 3), round(F.n, 3)
    (0.065, 0.582)
    """
    options = Options.pick(locals(), classic=True)
    return Recursion.on(G, options, functional=True).answer(source, target)
