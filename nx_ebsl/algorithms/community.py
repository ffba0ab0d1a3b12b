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
    """One opinion of each node: that of a newcomer who trusts only the `seeds`.

    Use it where you would use `nx.pagerank`. It extends the paper's model.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    seeds : list of users, or dict from user to amount, optional
        Users who are known to be honest. By default every user is one, and so is
        every fake account: name seeds wherever accounts are cheap. A negative amount
        marks a known cheat.
    trust : {"referral", "functional"}, default "referral"
        Judge the users, or the propositions.
    robust : bool, default True
        Use the robust rule. With a model, the default is the model's.
    count_once : bool, default False
        Let no edge count as more than one observation, so that a loud rater weighs no
        more than a quiet one.

    Returns
    -------
    OpinionMap
        The opinion of each user, or of each proposition.

    Other Parameters
    ----------------
    g, c : optional
        The discounting rule, and the evidence at which uncertainty is one half.
    count_raters : bool, default False
        For one observer's row: also count the raters behind each verdict, and those of
        them who are heard. Its ``to_pandas()`` and ``to_dict("raters")`` show them.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not settle.

    Warns
    -----
    UserWarning
        If the view of the other seeds distrusts a seed. If the view has no evidence
        for over half of the rated nodes. If `G` is a model for which nobody chose
        `robust`, so that the view is not robust.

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
