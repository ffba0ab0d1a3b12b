"""One opinion a node, for everybody."""

from typing import Any

from .._common import check
from .._common.errors import warn
from .._common.types import Discount, Seeds
from ..evidence._edges import FUNCTIONAL, KINDS, REFERRAL
from ..evidence.community import COMMUNITY
from ..model._advice import warn_of_distrusted_seeds
from ..model._calls import Ratings, snapshot_of, takes_model
from ..results import OpinionMap

__all__ = ["ebsl_community_reputation"]


@takes_model(asks_community=True)
def ebsl_community_reputation(
    G: Ratings,
    seeds: Seeds = None,
    *,
    trust: str = REFERRAL,
    robust: bool = True,
    count_once: bool = False,
    g: Discount = "belief",
    c: float = 2,
    count_raters: bool = False,
    **settings: Any,
) -> OpinionMap:
    """The opinion of each node, as seen by a newcomer who trusts only the `seeds`.

    This observer is called the community. Use this function where you would use
    `nx.pagerank`. It extends the paper's model.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    seeds : list of users, or dict from user to amount, optional
        Users who are known to be honest. By default every user is a seed, including
        every fake account. So name the seeds if accounts are easy to create. A negative
        amount marks a known cheat.
    trust : {"referral", "functional"}, default "referral"
        Judge the users, or the propositions.
    robust : bool, default True
        Use the robust rule, which limits the effect of fake accounts. If `G` is a
        `TrustModel`, the default is that model's setting.
    count_once : bool, default False
        Count each edge as at most one observation, so that large or repeated ratings
        weigh no more than a single rating of 1.

    Returns
    -------
    OpinionMap
        The opinion of each user, or of each proposition.

    Other Parameters
    ----------------
    g, c : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half.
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
        If a seed is distrusted from the point of view of the other seeds. If the result
        has no evidence for over half of the rated nodes. If `G` is a model in which
        `robust` was not set, so that the result is not robust.

    See Also
    --------
    ebsl_rings : Groups that praise themselves.
    ebsl_track_record : For logs in which nobody rates the raters.

    Examples
    --------
    >>> view = ebsl.ebsl_community_reputation(ebsl.market_network(), ["ada"])
    >>> [name for name, _ in view.ranked(1, worst=True)]
    ['gus']
    """
    functional = check.one_of("trust", trust, KINDS) == FUNCTIONAL
    snapshot = snapshot_of(
        G, count_once=count_once, g=g, c=c, robust=robust, seeds=seeds, **settings
    )
    warn_of_distrusted_seeds(snapshot)
    network = snapshot.network
    if len(network.edges(not functional)) and not len(network.edges(functional)):
        other = REFERRAL if functional else FUNCTIONAL
        warn(
            f"all edges are {other}, so there is nothing to judge; use trust={other!r}"
        )
    return snapshot.answer(COMMUNITY, None, functional, count_raters=count_raters)
