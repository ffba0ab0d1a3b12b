"""Evidence-Based Subjective Logic on trust networks."""

from collections.abc import Iterable, Iterator
from typing import Any, overload

from .._common.options import Unpack
from .._common.types import Discount, Node, Seeds
from ..algebra.opinion import Opinion
from ..model._advice import warn_of_empty_answer
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import AllSettings, OtherSettings
from ..model._snapshot import MAX_MEMORY
from ..results import OpinionMap, OpinionMatrix

__all__ = [
    "all_pairs_ebsl_functional_trust",
    "all_pairs_ebsl_reputation",
    "ebsl_functional_trust",
    "ebsl_iterations",
    "ebsl_reputation",
]


class _OtherOptions(OtherSettings, total=False):
    """The keywords of the two main functions, but for four of the settings."""

    n_jobs: int | None
    progress: bool
    max_memory: float
    count_raters: bool


class _AllOptions(_OtherOptions, AllSettings, total=False):
    """The first overload of a function spells out four of these, for Jedi to offer."""


@overload
def ebsl_reputation(
    G: Ratings,
    source: None = ...,
    target: None = ...,
    *,
    g: Discount = ...,
    c: float = ...,
    robust: bool = ...,
    seeds: Seeds = ...,
    **options: Unpack[_OtherOptions],
) -> OpinionMatrix: ...
@overload
def ebsl_reputation(
    G: Ratings, source: Node, target: None = ..., **options: Unpack[_AllOptions]
) -> OpinionMap: ...
@overload
def ebsl_reputation(
    G: Ratings, source: None = ..., target: Node = ..., **options: Unpack[_AllOptions]
) -> OpinionMap: ...
@overload
def ebsl_reputation(
    G: Ratings, source: Node, target: Node, **options: Unpack[_AllOptions]
) -> Opinion: ...
@takes_model()
def ebsl_reputation(
    G: Ratings,
    source: Node | None = None,
    target: Node | None = None,
    *,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    n_jobs: int | None = None,
    progress: bool = False,
    max_memory: float = MAX_MEMORY,
    count_raters: bool = False,
    **settings: Unpack[OtherSettings],
) -> Any:
    """How far each observer can trust what each user reports, and how sure that is.

    An observer is the user whose view you ask for, and every other user is a witness.
    Observer ``i`` adds its own evidence about ``j`` to the evidence that each witness
    ``k`` reports, weighted by its opinion of that witness. With ``A`` for the direct
    evidence and ``R`` for the result::

        R[i, j] = A[i, j] + sum(g(R[i, k]) * A[k, j] for k != i)

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        Edges hold evidence in the attributes ``p`` and ``n``. Their ``kind`` is
        "referral" (the default) or "functional". Parallel edges add up, an
        undirected edge counts both ways, and self-loops are ignored.
    source : node, optional
        The observer, or `COMMUNITY`. Every user by default.
    target : node, optional
        The user to judge. Every user by default.

    Returns
    -------
    Opinion, OpinionMap or OpinionMatrix
        With both `source` and `target`, an `Opinion`. With `source` alone, a mapping
        from target to opinion; with `target` alone, from observer to opinion. With
        neither, a mapping of mappings, ``R[source][target]``.

    Other Parameters
    ----------------
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    n_jobs : int, optional
        The number of joblib workers; -1 means one for each core. They are threads,
        unless `joblib.parallel_config` says otherwise. The result is always the same.
    progress : bool, default False
        Show a progress bar.
    max_memory : float, default 4 GiB
        The size limit, in bytes, of a result for all pairs. Each pair takes 16 bytes.
    count_raters : bool, default False
        For the opinions of one observer: also count the raters of each node, and how
        many of them are heard (have a weight above 0). The result's ``to_pandas()`` and
        ``to_dict("raters")`` show the counts.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind, or if `source` or `target`
        is not a user.
    NodeNotFound
        If `source` or `target` is not in `G`.
    ValueError
        If an option is out of range, or `g` gives a number outside [0, 1].
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.
    MemoryError
        If the result would exceed `max_memory`.

    Warns
    -----
    UserWarning
        If no rater is ever rated, so that no indirect evidence reaches `source`.

    See Also
    --------
    ebsl_functional_trust : Trust in things.
    ebsl_explain : Whose evidence makes up a verdict.
    all_pairs_ebsl_reputation : All observers, one row at a time.

    Notes
    -----
    With distrust, the equations can have several solutions. This function returns the
    limit of the synchronous iteration that starts from the direct evidence. If that
    oscillates, it returns the limit of the damped iteration. Each step costs O(edges)
    per observer.

    References
    ----------
    .. [1] B. Škorić, S. J. A. de Hoogh and N. Zannone, "Flow-based reputation
       with uncertainty: Evidence-Based Subjective Logic".

    Examples
    --------
    >>> G = nx.DiGraph()
    >>> G.add_edge("alice", "bob", p=6, n=0)
    >>> G.add_edge("bob", "carol", p=8, n=0)
    >>> ebsl.ebsl_reputation(G, "alice", "carol")
    Opinion(b=0.75, d=0, u=0.25)
    >>> ebsl.ebsl_reputation(G)["carol"]["alice"]
    Opinion(b=0, d=0, u=1)
    """
    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    warn_of_empty_answer(snapshot, source, target, functional=False)
    return snapshot.answer(
        source,
        target,
        functional=False,
        n_jobs=n_jobs,
        progress=progress,
        max_memory=max_memory,
        count_raters=count_raters,
    )


@overload
def ebsl_functional_trust(
    G: Ratings,
    source: None = ...,
    target: None = ...,
    *,
    g: Discount = ...,
    c: float = ...,
    robust: bool = ...,
    seeds: Seeds = ...,
    **options: Unpack[_OtherOptions],
) -> OpinionMatrix: ...
@overload
def ebsl_functional_trust(
    G: Ratings, source: Node, target: None = ..., **options: Unpack[_AllOptions]
) -> OpinionMap: ...
@overload
def ebsl_functional_trust(
    G: Ratings, source: None = ..., target: Node = ..., **options: Unpack[_AllOptions]
) -> OpinionMap: ...
@overload
def ebsl_functional_trust(
    G: Ratings, source: Node, target: Node, **options: Unpack[_AllOptions]
) -> Opinion: ...
@takes_model()
def ebsl_functional_trust(
    G: Ratings,
    source: Node | None = None,
    target: Node | None = None,
    *,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    n_jobs: int | None = None,
    progress: bool = False,
    max_memory: float = MAX_MEMORY,
    count_raters: bool = False,
    **settings: Unpack[OtherSettings],
) -> Any:
    """How far each observer can trust each proposition, and how sure that is.

    A proposition is a rated thing: a node with an incoming edge of the kind
    "functional". Functional evidence ``T`` is weighted by the reputation ``R`` of
    whoever reports it::

        F[i, P] = T[i, P] + sum(g(R[i, k]) * T[k, P] for k != i)

    It works as `ebsl_reputation` does, with propositions as the targets.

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
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    n_jobs : int, optional
        The number of joblib workers; -1 means one for each core. They are threads,
        unless `joblib.parallel_config` says otherwise. The result is always the same.
    progress : bool, default False
        Show a progress bar.
    max_memory : float, default 4 GiB
        The size limit, in bytes, of a result for all pairs. Each pair takes 16 bytes.
    count_raters : bool, default False
        For the opinions of one observer: also count the raters of each node, and how
        many of them are heard (have a weight above 0). The result's ``to_pandas()`` and
        ``to_dict("raters")`` show the counts.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    Warns
    -----
    UserWarning
        If no edge is functional, so that there is nothing to judge.

    See Also
    --------
    ebsl_reputation : Trust in what users report.
    all_pairs_ebsl_functional_trust : All observers, one row at a time.

    Examples
    --------
    >>> F = ebsl.ebsl_functional_trust(ebsl.bridge_network(), 1, "P")
    >>> round(F.p, 3), round(F.n, 3)
    (4.165, 37.487)
    """
    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    warn_of_empty_answer(snapshot, source, target, functional=True)
    return snapshot.answer(
        source,
        target,
        functional=True,
        n_jobs=n_jobs,
        progress=progress,
        max_memory=max_memory,
        count_raters=count_raters,
    )


@takes_model()
def all_pairs_ebsl_reputation(
    G: Ratings,
    sources: Iterable[Node] | None = None,
    *,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    n_jobs: int | None = None,
    progress: bool = False,
    **settings: Unpack[OtherSettings],
) -> Iterator[tuple[Node, OpinionMap]]:
    """Iterate over ``(source, row)`` for the `sources`, by default every user.

    A row holds all the opinions of one observer. The graph is read when you call the
    function. Rows are solved on demand, in order and in bounded memory. Discarding the
    iterator stops the work.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    sources : list of nodes, optional
        The observers. Every user by default.

    Returns
    -------
    iterator of (node, OpinionMap)
        Each observer with their row, in order.

    Other Parameters
    ----------------
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    n_jobs : int, optional
        The number of joblib workers; -1 means one for each core. They are threads,
        unless `joblib.parallel_config` says otherwise. The result is always the same.
    progress : bool, default False
        Show a progress bar.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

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

    Examples
    --------
    >>> rows = ebsl.all_pairs_ebsl_reputation(ebsl.bridge_network(), [5, 6])
    >>> [(source, round(row[7].p, 2)) for source, row in rows]
    [(5, 4.98), (6, 5.0)]
    """
    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    return snapshot.rows(sources, functional=False, n_jobs=n_jobs, progress=progress)


@takes_model()
def all_pairs_ebsl_functional_trust(
    G: Ratings,
    sources: Iterable[Node] | None = None,
    *,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    n_jobs: int | None = None,
    progress: bool = False,
    **settings: Unpack[OtherSettings],
) -> Iterator[tuple[Node, OpinionMap]]:
    """Iterate over ``(source, row)``, where a row holds opinions of propositions.

    It works like `all_pairs_ebsl_reputation`, but gives the opinions of
    `ebsl_functional_trust`.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    sources : list of nodes, optional
        The observers. Every user by default.

    Returns
    -------
    iterator of (node, OpinionMap)
        Each observer with their row, in order.

    Other Parameters
    ----------------
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    n_jobs : int, optional
        The number of joblib workers; -1 means one for each core. They are threads,
        unless `joblib.parallel_config` says otherwise. The result is always the same.
    progress : bool, default False
        Show a progress bar.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    Warns
    -----
    UserWarning
        If no edge is functional, so that there is nothing to judge.

    See Also
    --------
    ebsl_functional_trust : Trust in things.

    Examples
    --------
    >>> rows = ebsl.all_pairs_ebsl_functional_trust(ebsl.bridge_network(), [7])
    >>> dict(rows)[7]["P"].n
    90.0
    """
    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    warn_of_empty_answer(snapshot, None, None, functional=True)
    return snapshot.rows(sources, functional=True, n_jobs=n_jobs, progress=progress)


@takes_model()
def ebsl_iterations(
    G: Ratings,
    source: Node,
    *,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **settings: Unpack[OtherSettings],
) -> Iterator[OpinionMap]:
    """Iterate over the observer's reputations after each step of the iteration.

    The first row is the direct evidence, and the last is the answer. No step is damped
    or skipped. So if the iteration oscillates, the rows oscillate too, and
    `PowerIterationFailedConvergence` is raised after `max_iter` steps. Use
    `itertools.islice` to take only the first rows.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.

    Returns
    -------
    iterator of OpinionMap
        The observer's row after each step.

    Other Parameters
    ----------------
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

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
    draw_convergence : The change in each step, as a picture.
    animate_trust_network : The steps as an animation.

    Examples
    --------
    >>> rows = ebsl.ebsl_iterations(ebsl.bridge_network(), 1)
    >>> [round(row[4].p, 1) for row in rows][:4]
    [0.0, 0.0, 270.1, 270.1]
    """
    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    return snapshot.plain_steps(source, functional=False)
