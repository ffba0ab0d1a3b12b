"""From an opinion to the chance of a good rating."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .._common.types import Discount, Floats, Ints, Node, Seeds
from ..algebra._arrays import OpinionArray
from ..evidence.community import COMMUNITY
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._snapshot import Snapshot

__all__ = ["ebsl_sign_prediction"]

#: Each rater starts with this many ratings at the network's share of good ones.
_RATER_PRIOR = 4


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
    """The chance that `u` would rate `v` well, for each pair in `ebunch`.

    It is `u`'s opinion of `v`, with the network's share of good ratings as the base
    rate, and with its odds shifted by how lenient a rater `u` is. It needs no
    training, and does not look at what `v` says of `u`. It extends the paper's model.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    ebunch : iterable of (u, v)
        `u` may be `COMMUNITY`, who is an average rater.
    robust : bool, default True
        Use the robust rule. With a model, this and `count_once` are the model's.
    seeds : list of users, or dict from user to amount, optional
        As in `TrustModel`.
    count_once : bool, default True
        Let no edge count as more than one observation. That suits ratings, whose
        size says little about the next sign. Turn it off if edges count dealings.

    Returns
    -------
    iterator of (u, v, chance)
        In the order asked, as NetworkX's link predictors give them.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    g, c : optional
        The discounting rule, and the evidence at which uncertainty is one half.
    n_jobs : int, optional
        Workers for joblib, which are threads unless `joblib.parallel_config` says
        otherwise; -1 is one for each core. It never changes the result.
    progress : bool, default False
        Show a progress bar.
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

    See Also
    --------
    backtest : How well each method predicts hidden ratings.

    Notes
    -----
    Let ``a`` be the share of good ratings. Each is weighted by the community's weight
    for its rater, so that fake accounts cannot move it. With ``(p, n)`` the evidence of
    ``u``'s opinion of ``v``::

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
    model = snapshot_of(
        G, count_once=count_once, g=g, c=c, robust=robust, seeds=seeds, **settings
    )
    network, pairs = model.network, list(ebunch)
    for pair in pairs:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise ValueError(f"ebunch must hold pairs (u, v), got {pair!r}")
    observers = np.array([network.observer(u) for u, _ in pairs], dtype=int)
    kinds = np.array([network.asks_functional(v, trust) for _, v in pairs], dtype=bool)
    targets = [v for _, v in pairs]
    subjects = np.array(list(map(network.subject, targets, kinds)), dtype=int)

    chances = np.empty(len(pairs))
    for functional in set(kinds.tolist()):
        asked = kinds == functional
        raters = observers[asked]
        opinions = model.pairs(raters, subjects[asked], functional, n_jobs, progress)
        leniency = Leniency(model.replace(count_once=True), functional)
        chances[asked] = leniency.chances(raters, opinions)
    return ((u, v, x) for (u, v), x in zip(pairs, chances.tolist(), strict=True))


class Leniency:
    """The share of good ratings: in the network, and by each rater."""

    def __init__(self, counted: Snapshot, functional: bool) -> None:
        """From a model in which each rating is counted once."""
        edges, size = counted.unblocked.edges(functional), counted.network.size + 1
        good = np.bincount(edges.source, edges.p, size)
        total = np.bincount(edges.source, edges.p + edges.n, size)
        # By the community's weights, so that fake accounts cannot move the base rate.
        usual = counted.replace(
            g="belief", c=2, robust=True, relay_limit=None, tol=1e-6, max_iter=None
        )
        weights = usual.observer(COMMUNITY, functional).weights
        weights = weights if (weights * total).any() else np.ones(size)
        # One more good and one more bad rating keep it off 0 and 1.
        one = weights[total > 0].max(initial=0) or 1
        rate = ((weights * good).sum() + one) / ((weights * total).sum() + 2 * one)
        self.base_rate = float(rate)
        #: The last is the community's.
        self.by_rater = (good + _RATER_PRIOR * rate) / (total + _RATER_PRIOR)

    def expectations(self, x: OpinionArray) -> Floats:
        # With half of c, since a little evidence says a lot about the next rating.
        return replace(x, c=x.c / 2).expectation(self.base_rate)

    def chances(self, raters: Ints, x: OpinionArray) -> Floats:
        own, rate, chance = self.by_rater[raters], self.base_rate, self.expectations(x)
        good, bad = chance * own / rate, (1 - chance) * (1 - own) / (1 - rate)
        return good / (good + bad)
