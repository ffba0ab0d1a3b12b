"""Stars and votes, as given by those whom an observer trusts."""

from collections.abc import Iterable
from typing import Any

from .._common.options import Unpack
from .._common.types import Discount, Node, Seeds
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._outcomes import OutcomeView
from ..model._settings import OtherSettings

__all__ = ["ebsl_outcomes"]


@takes_model()
def ebsl_outcomes(
    G: Ratings,
    source: Node,
    target: Node | None = None,
    *,
    outcomes: Iterable[Any] | None = None,
    trust: str | None = None,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **settings: Unpack[OtherSettings],
) -> Any:
    """The stars or the votes that `target` got, weighted by the trust of `source`.

    An outcome is what a rating says, such as a number of stars. Each rating adds
    ``p + n`` times its rater's weight to its outcome. The weight is the share of the
    rating that the observer accepts, and is the same as for the good-or-bad verdict.
    This is our extension of the paper, which has only two outcomes.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network. A log has outcomes if it was read with ``outcomes=True``, or with
        a column in the role "outcome". A graph's edges have the attribute ``outcome``.
    source : node
        The observer, or `COMMUNITY`.
    target : node, optional
        The node to judge. By default all.

    Returns
    -------
    MultinomialOpinion or OutcomeMap
        One opinion if there is a `target`, and else a mapping from node to opinion.

    Other Parameters
    ----------------
    outcomes : list, optional
        All outcomes that are possible, in the order that you want. By default they are
        the outcomes that occur in the selected ratings of this kind. On a scale of
        whole stars, every whole number of stars is included too.
    trust : {"functional", "referral"}, optional
        "functional" uses the ratings of things, and "referral" the ratings of users. By
        default functional if the target is a proposition. With no target, functional if
        there is any proposition.
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    ValueError
        If no rating of this kind has an outcome; if a rating of a target has one that
        `outcomes` does not list; or if there are more than 1,000 different ones.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    Warns
    -----
    UserWarning
        If some ratings have no outcome, and so are left out. Without `outcomes`, also
        if two look alike, such as "Cat" and "cat", or if only one occurs.

    See Also
    --------
    draw_outcomes : Such opinions as bars.
    ebsl_functional_trust : The good-or-bad verdict on things.

    Notes
    -----
    A seed's starting evidence has no outcome, and so does not show here. A blocked
    node has no evidence for any outcome, and ranks last.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("me", "ann", 6), ("me", "bo", 2), ("me", "troll", -6)])
    >>> reviews = [("ann", "cafe", 5), ("bo", "cafe", 1), ("troll", "cafe", 1)]
    >>> log.extend(reviews, scale=(1, 5), kind="functional", outcomes=True)
    >>> stars = ebsl.ebsl_outcomes(log, "me", "cafe")
    >>> stars.evidence
    {1: 0.5, 2: 0.0, 3: 0.0, 4: 0.0, 5: 0.75}
    >>> round(stars.mean(), 2), round(stars.std(), 2)
    (3.15, 1.66)
    """
    snapshot = snapshot_of(
        G, needs_rows=True, g=g, c=c, robust=robust, seeds=seeds, **settings
    )
    if target is None:
        return OutcomeView(snapshot, source, None, outcomes, trust).accepted()
    return OutcomeView(snapshot, source, [target], outcomes, trust).accepted()[target]
