"""Whose evidence makes up a verdict."""

from .._common.options import Unpack
from .._common.types import Discount, Node, Seeds
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._explain import explain
from ..model._settings import OtherSettings
from ..results.explanation import Contribution, Explanation

__all__ = ["Contribution", "Explanation", "ebsl_explain"]


@takes_model()
def ebsl_explain(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    trust: str | None = None,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **settings: Unpack[OtherSettings],
) -> Explanation:
    """Show what each rater contributes to the opinion of `source` about `target`.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.

    Returns
    -------
    Explanation
        A sequence with a `Contribution` for each witness (rater of the target) whose
        evidence counts, including the observer. The contributions add up to the
        verdict, which is the final opinion. The result says whose evidence was limited
        or got no weight, and why. It also gives the verdict that would result if the
        target had given no referral ratings.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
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
    draw_explanation : An explanation as bars.

    Examples
    --------
    >>> G = ebsl.from_ratings([("me", "ann", 6, 0), ("ann", "bo", 8, 4)])
    >>> ebsl.ebsl_explain(G, "me", "bo")  # doctest: +NORMALIZE_WHITESPACE
    Trust of me in bo: belief 0.545, disbelief 0.273, uncertainty 0.182,
    by the paper's rule
    witness  reported p  reported n  weight      p      n  path
    ann           8.000       4.000  0.7500  6.000  3.000  me → ann
    total         8.000       4.000          6.000  3.000
    """
    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    return explain(snapshot, source, target, trust)
