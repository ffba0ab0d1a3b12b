"""From an opinion to the chance of a good rating."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._common.types import Discount, Node, Seeds
from ..model._calls import Ratings, snapshot_of, takes_model
from ._leniency import Leniency

__all__ = ["ebsl_sign_prediction"]


@takes_model()
def ebsl_sign_prediction(
    G: Ratings,
    ebunch: Iterable[tuple[Node, Node]],
    *,
    robust: bool = True,
    seeds: Seeds = None,
    count_once: bool = True,
    trust: str | None = None,
    g: Discount = "belief",
    c: float = 2,
    n_jobs: int | None = None,
    progress: bool = False,
    **settings: Any,
) -> Iterator[tuple[Node, Node, float]]:
    """The probability that `u` would give `v` a good rating, for each pair.

    The prediction starts from `u`'s opinion of `v`, with the network's share of good
    ratings as the base rate. Its odds are then corrected for the leniency of `u`, which
    is the tendency to give good ratings. It needs no training, and does not look at
    what `v` says of `u`. It extends the paper's model.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    ebunch : iterable of (u, v)
        `u` may be `COMMUNITY`, who is an average rater.
    robust : bool, default True
        Use the robust rule, which limits the effect of fake accounts. If `G` is a
        `TrustModel`, its settings are the defaults for this and `count_once`.
    seeds : list of users, or dict from user to amount, optional
        As in `TrustModel`.
    count_once : bool, default True
        Count each edge as at most one observation. That suits ratings, because a
        rating's size says little about whether the next one is good or bad. Turn it off
        if the edges count transactions.

    Returns
    -------
    iterator of (u, v, chance)
        In the order asked, as NetworkX's link predictors give them.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    g, c : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half.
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
    backtest : How well each method predicts hidden ratings.

    Notes
    -----
    Let ``a`` be the share of good ratings. Each rating is weighted by the community's
    weight for its rater, so that fake accounts cannot change ``a``. With ``(p, n)`` the
    evidence of ``u``'s opinion of ``v``::

        a[u]          = (good ratings by u + 4 * a) / (ratings by u + 4)
        expectation   = (p + a * c / 2) / (p + n + c / 2)
        logit(chance) = logit(expectation) + logit(a[u]) - logit(a)

    Examples
    --------
    >>> pairs = [("ada", "Oak Garage"), ("ada", "Quick Fix")]
    >>> G = ebsl.market_network()
    >>> chances = ebsl.ebsl_sign_prediction(G, pairs, count_once=False)
    >>> [chance > 0.5 for _, _, chance in chances]
    [True, False]
    """
    snapshot = snapshot_of(
        G, count_once=count_once, g=g, c=c, robust=robust, seeds=seeds, **settings
    )
    network = snapshot.network
    pairs = _checked_pairs(ebunch)
    sources = [source for source, _ in pairs]
    targets = [target for _, target in pairs]
    observers = np.array([network.observer(node) for node in sources], dtype=int)
    kinds = [network.asks_functional(node, trust) for node in targets]
    is_functional = np.array(kinds, dtype=bool)
    subjects = np.array(list(map(network.subject, targets, kinds)), dtype=int)

    # Each kind of trust has its own equations, and its own share of good ratings.
    chances = np.empty(len(pairs))
    for functional in (False, True):
        is_asked = is_functional == functional
        if not is_asked.any():
            continue
        raters = observers[is_asked]
        rated = subjects[is_asked]
        opinions = snapshot.pairs(raters, rated, functional, n_jobs, progress)
        leniency = Leniency(snapshot.replace(count_once=True), functional)
        chances[is_asked] = leniency.chances(raters, opinions)
    # A generator, as NetworkX's link predictors return.
    return (triple for triple in zip(sources, targets, chances.tolist(), strict=True))


def _checked_pairs(ebunch: Iterable[Any]) -> list[tuple[Node, Node]]:
    """Return `ebunch` as a list, or raise an error if it holds anything but pairs."""
    pairs = list(ebunch)
    for pair in pairs:
        has_two_items = hasattr(pair, "__len__") and len(pair) == 2
        if isinstance(pair, str) or not has_two_items:
            raise ValueError(f"ebunch must hold pairs (u, v), got {pair!r}")
    return pairs
