"""The naive mix of flow-based reputation and classic Subjective Logic."""

from typing import Any

from .._common.types import Node
from ..model._advice import warn_of_empty_answer
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING
from ..model._snapshot import MAX_MEMORY

__all__ = ["flow_sl_functional_trust", "flow_sl_reputation"]


@takes_model(refuses=DISCOUNTING)
def flow_sl_reputation(
    G: Ratings,
    source: Node | None = None,
    target: Node | None = None,
    *,
    n_jobs: int | None = None,
    progress: bool = False,
    max_memory: float = MAX_MEMORY,
    **settings: Any,
) -> Any:
    """The recursion of `ebsl_reputation`, with classic discounting (⊗).

    It double-counts the evidence of an edge that lies on several paths or before
    a loop, and is here for comparison only. Parameters, results and errors are
    those of `ebsl_reputation`.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node, optional
        The observer. Every user by default.
    target : node, optional
        The node to judge. By default every node that has this kind of trust.

    Returns
    -------
    Opinion, OpinionMap or OpinionMatrix
        The type depends on whether you give `source` and `target`, as in
        `ebsl_reputation`.

    Other Parameters
    ----------------
    n_jobs : int, optional
        The number of joblib workers; -1 means one for each core. They are threads,
        unless `joblib.parallel_config` says otherwise. The result is always the same.
    progress : bool, default False
        Show a progress bar.
    max_memory : float, default 4 GiB
        The size limit, in bytes, of a result for all pairs. Each pair takes 16 bytes.
    **settings
        Any setting of `TrustModel` except ``g``, ``theta``, ``relay_limit`` and
        ``robust``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    See Also
    --------
    ebsl_reputation : Trust in what users report.

    Notes
    -----
    With ⊕ for consensus and ⊗ for classic discounting, it solves ``R[i, j] = A[i, j] ⊕
    Σ R[i, k] ⊗ A[k, j]``.

    Examples
    --------
    >>> round(ebsl.flow_sl_reputation(ebsl.bridge_network(), 1, 3).b, 4)
    0.3352
    """
    snapshot = snapshot_of(G, classic=True, **settings)
    return snapshot.answer(
        source,
        target,
        functional=False,
        n_jobs=n_jobs,
        progress=progress,
        max_memory=max_memory,
    )


@takes_model(refuses=DISCOUNTING)
def flow_sl_functional_trust(
    G: Ratings,
    source: Node | None = None,
    target: Node | None = None,
    *,
    n_jobs: int | None = None,
    progress: bool = False,
    max_memory: float = MAX_MEMORY,
    **settings: Any,
) -> Any:
    """The recursion of `ebsl_functional_trust`, with classic discounting (⊗).

    Like `flow_sl_reputation`, it double-counts and is here for comparison only.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node, optional
        The observer. Every user by default.
    target : node, optional
        The node to judge. By default every node that has this kind of trust.

    Returns
    -------
    Opinion, OpinionMap or OpinionMatrix
        The type depends on whether you give `source` and `target`, as in
        `ebsl_reputation`.

    Other Parameters
    ----------------
    n_jobs : int, optional
        The number of joblib workers; -1 means one for each core. They are threads,
        unless `joblib.parallel_config` says otherwise. The result is always the same.
    progress : bool, default False
        Show a progress bar.
    max_memory : float, default 4 GiB
        The size limit, in bytes, of a result for all pairs. Each pair takes 16 bytes.
    **settings
        Any setting of `TrustModel` except ``g``, ``theta``, ``relay_limit`` and
        ``robust``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    See Also
    --------
    ebsl_functional_trust : Trust in things.

    Notes
    -----
    With ⊕ for consensus and ⊗ for classic discounting, it is ``F[i, P] = T[i, P] ⊕ Σ
    R[i, k] ⊗ T[k, P]``.

    Examples
    --------
    >>> F = ebsl.flow_sl_functional_trust(ebsl.bridge_network(), 1, "P")
    >>> round(F.p, 3), round(F.n, 3)
    (0.065, 0.582)
    """
    snapshot = snapshot_of(G, classic=True, **settings)
    warn_of_empty_answer(snapshot, None, target, functional=True)
    return snapshot.answer(
        source,
        target,
        functional=True,
        n_jobs=n_jobs,
        progress=progress,
        max_memory=max_memory,
    )
