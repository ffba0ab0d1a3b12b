"""Trust as classic Subjective Logic computes it."""

from .._common import check
from .._common.options import Unpack
from .._common.types import Node
from ..algebra.discounting import DiscountBy
from ..algebra.opinion import Opinion
from ..model._calls import Ratings, snapshot_of
from ..model._settings import RatingSettings
from ._edge_splitting import split_edges
from ._paths import Routes
from .canonical import MAX_SEARCH, classic, prune_or_warn

__all__ = ["sl_trust"]


@classic
def sl_trust(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    method: str = "canonical",
    max_paths: int = 10_000,
    trust: str | None = None,
    by: DiscountBy = "belief",
    c: float = 2,
    max_search: float = MAX_SEARCH,
    **settings: Unpack[RatingSettings],
) -> Opinion:
    """The opinion of `source` about `target` in classic Subjective Logic (⊗ and ⊕).

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    method : {"canonical", "edge_splitting"}
        "canonical" evaluates the `sl_canonical_form`. "edge_splitting" keeps every
        path, and shares each edge's evidence equally among the paths that use it.
    max_paths : int, default 10,000
        The maximum number of paths that edge splitting may follow.

    Returns
    -------
    Opinion
        Fully uncertain if there is no valid path.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    by : {"belief", "expectation"}, default "belief"
        The weight of a witness, as in `sl_discount`. Along a chain, the weights
        multiply.
    c : float, default 2
        The amount of evidence at which uncertainty is one half. An `Opinion` on an
        edge keeps its own.
    max_search : int, default 5,000,000
        The search for the paths of the canonical form stops with a warning after it has
        examined this many edges. The form is then still canonical, but may lack its
        least certain paths.
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    HasACycle
        For edge splitting, if a loop lies between `source` and `target`.
    NetworkXUnfeasible
        For edge splitting, if there are more than `max_paths` paths.

    See Also
    --------
    sl_pruning : What classic Subjective Logic drops.
    compare_methods : The paper's six methods side by side.

    Notes
    -----
    An edge may hold an `Opinion`, even one with no uncertainty. Its base rate and its
    `c` are kept. But if a setting selects among the ratings, only the opinion's
    evidence is used, with a warning.

    Examples
    --------
    >>> G = ebsl.bridge_network()
    >>> round(ebsl.sl_trust(G, 1, "P").u, 3)
    0.864
    >>> G = ebsl.from_ratings([("me", "ann", 2, 0), ("ann", "bo", 1, 1)])
    >>> ebsl.sl_trust(G, "me", "bo", method="edge_splitting")
    Opinion(b=0.125, d=0.125, u=0.75)
    """
    snapshot = snapshot_of(G, c=c, keeps_opinions=True, **settings)
    check.count("max_paths", max_paths, 1)
    check.one_of("method", method, ("canonical", "edge_splitting"))
    routes = Routes.between(snapshot, source, target, trust, by)
    if method == "canonical":
        return prune_or_warn(snapshot, routes, max_search).opinion
    return split_edges(routes, max_paths)
