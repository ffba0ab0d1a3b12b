"""How readily raters give good ratings, and what that makes of an opinion."""

from dataclasses import replace

import numpy as np

from .._common.types import Floats, Ints
from ..algebra._arrays import OpinionArray
from ..evidence.community import COMMUNITY
from ..model._settings import USUAL_WEIGHTS
from ..model._snapshot import Snapshot

#: Each rater starts with this many ratings at the network's share of good ones.
_RATER_PRIOR = 4


class Leniency:
    """The share of good ratings of one kind: in the network, and by each rater.

    It is made from a snapshot in which each rating is counted once. The notes of
    `ebsl_sign_prediction` have the formulas.
    """

    def __init__(self, counted: Snapshot, functional: bool) -> None:
        edges = counted.unblocked.edges(functional)
        size = counted.network.size + 1  # the community comes after the nodes
        good_by_rater = np.bincount(edges.source, edges.p, size).astype(float)
        total_by_rater = np.bincount(edges.source, edges.p + edges.n, size).astype(
            float
        )
        weights = _community_weights(counted, functional)

        #: The share of good ratings in the network.
        self.base_rate = _base_rate(good_by_rater, total_by_rater, weights)
        #: Each rater's own share. The last is the community's.
        self.by_rater = (good_by_rater + _RATER_PRIOR * self.base_rate) / (
            total_by_rater + _RATER_PRIOR
        )

    def expectations(self, opinions: OpinionArray) -> Floats:
        """Return each opinion's chance of a good rating from an average rater."""
        # With half of c, since a little evidence says a lot about the next rating.
        bolder = replace(opinions, c=opinions.c / 2)
        return bolder.expectation(self.base_rate)

    def chances(self, raters: Ints, opinions: OpinionArray) -> Floats:
        """Return each opinion's chance of a good rating from the rater beside it.

        The odds of the expectation are multiplied by the rater's odds of a good
        rating, and divided by the network's.
        """
        expectations = self.expectations(opinions)
        own_rates = self.by_rater[raters]
        good = expectations * own_rates / self.base_rate
        bad = (1 - expectations) * (1 - own_rates) / (1 - self.base_rate)
        return good / (good + bad)


def _community_weights(counted: Snapshot, functional: bool) -> Floats:
    """Return the community's weight for each rater, always by the usual robust rule.

    With these weights, fake accounts cannot move the base rate.
    """
    robust_rule = USUAL_WEIGHTS | {"robust": True}
    usual = counted.replace(**robust_rule, c=2, tol=1e-6, max_iter=None)
    return usual.solution(COMMUNITY, functional).weights


def _base_rate(good: Floats, total: Floats, weights: Floats) -> float:
    """Return the weighted share of good ratings, from each rater's counts."""
    if not (weights * total).any():
        # The community hears no rater, so all count alike.
        weights = np.ones(len(total))

    # One more good and one more bad rating keep the share off 0 and 1. They weigh as
    # much as a rating by the weightiest rater.
    extra = 1.0
    has_rated = total > 0
    if has_rated.any():
        extra = weights[has_rated].max()
    return float(
        ((weights * good).sum() + extra) / ((weights * total).sum() + 2 * extra)
    )
