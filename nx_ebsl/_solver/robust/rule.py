"""The robust rule: from an observer's flow to what is accepted of each report.

The flow under the relay limit gives each witness a standing. Four stages follow:

- The gain raises all weights (`gain`).
- No echo: praise counts only as far as its witness's standing did not come by way of
  the one who is praised (`sponsors`).
- No fan: no account lets through more about a node than is held in its favour (`caps`).
- The bound: no group passes on more than three times the praise that it was given
  (`bound`). That is proved there, whatever the stages before it do.

A ring of fake accounts can be much of what its victim hears, but it is next to nothing
to the community. So if there are seeds, the community's view limits every observer's:

- Everybody hears what the community does, and so needs no greater gain than it has.
- Loops raise an account's caps by no more than the community holds in its favour.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from ..settings import SolverSettings
from .bound import Bound, BoundCuts
from .caps import Caps, Cuts
from .gain import Standing
from .kind import TrustKind
from .matrices import Matrix, by_entry, keep_entries
from .sponsors import Sponsors, SponsorSearch
from .weighing import WeightedReports, weigh_reports


@dataclass(frozen=True)
class Accepted:
    """What an observer accepts of each report, in the order of the network's edges."""

    edges: Edges
    #: The share of the witness's standing that came by way of the report's subject.
    echo: Floats
    cuts: Cuts
    bound: BoundCuts


@dataclass(frozen=True)
class _Capped:
    """What is left of each report before the last step."""

    edges: Edges
    echo: Floats
    cuts: Cuts
    #: For each node: whether it has any weight as a referrer.
    is_heard: Bools


@dataclass(frozen=True)
class _CommunityView:
    """What the community makes of each node, as far as other observers need it."""

    #: For each kind of trust: the gain for the verdict on each node.
    gains_by_subject: dict[TrustKind, Floats]
    #: The praise that the community holds about each node.
    held: Floats
    #: For each node: whether it has any weight as a referrer.
    is_heard: Bools


class RobustRule:
    """The rule on one network, for any observers.

    Answers are about the `ratings` of things if those are given, and else about the
    `referrals`. An observer is the position of a node, or the position after the last
    node for the community.

    `seeded` is the praise that each node has from the start, and `is_root` marks the
    seeds with more good evidence than bad. `community_flow` is the flow from the seeds
    alone, or None if there are no seeds.
    """

    def __init__(
        self,
        referrals: TrustKind,
        ratings: TrustKind | None,
        *,
        seeded: Floats,
        is_root: Bools,
        community_flow: Floats | None,
        settings: SolverSettings,
    ) -> None:
        self._referrals = referrals
        self._ratings = ratings
        self._seeded = seeded
        self._is_root = is_root
        self._community_flow = community_flow
        self._size = referrals.witnesses.size
        self._community = self._size
        self._tol = settings.tol
        self._theta = np.inf
        if settings.theta is not None:
            self._theta = settings.theta

        is_witness = np.zeros(self._size, dtype=bool)
        is_witness[referrals.witnesses.nodes] = True
        if ratings is not None:
            is_witness[ratings.witnesses.nodes] = True
        relay_limit = settings.relay_limit_in_use
        assert relay_limit is not None
        self._search = SponsorSearch(
            referrals.witnesses, seeded, is_witness, relay_limit
        )

    def accepted(self, observers: Ints, flow: Floats) -> Iterator[Accepted]:
        """What each observer accepts. Each has a column in the `flow`."""
        for column, sponsors in enumerate(self._search.sponsors(observers, flow)):
            observer = int(observers[column])
            capped = self._capped(observer, flow[:, [column]], sponsors, self._ratings)
            bound = self._bound_cuts(observer, capped)
            edges = capped.edges.scaled(bound.share)
            yield Accepted(edges, capped.echo, capped.cuts, bound)

    def witness_weights(self, observer: int, flow: Floats) -> Floats:
        """The weight of each witness, before any one report is cut."""
        kind = self._referrals
        if self._ratings is not None:
            kind = self._ratings
        standing = self._standing(kind, observer, flow)
        return standing.weights(self._general_gain(kind, standing))

    # The gain and the echo.

    def _standing(self, kind: TrustKind, observer: int, flow: Floats) -> Standing:
        """What the observer's flow leaves with the witnesses of one kind."""
        # An observer's own amount is their referral evidence, for both kinds of trust.
        # It is what the flow starts from; their own ratings of things are no measure.
        referrers = self._referrals.witnesses
        row = referrers.row[observer]
        own_amount = 0.0
        if row >= 0:
            own_amount = float(referrers.reported[row])
        return Standing(kind, observer, flow, own_amount=own_amount, theta=self._theta)

    def _general_gain(self, kind: TrustKind, standing: Standing) -> float:
        """An observer's gain, which with seeds is at most the community's."""
        if self._community_flow is None:
            return standing.gain
        return min(standing.gain, self._community_standings[kind].gain)

    def _weighted(
        self, kind: TrustKind, observer: int, flow: Floats, sponsors: Sponsors
    ) -> WeightedReports:
        """The reports of one kind under the gain, and the echo in each."""
        standing = self._standing(kind, observer, flow)
        gains = standing.gains_by_subject(sponsors.shares)
        if self._is_limited_by_community(observer):
            gains = np.minimum(gains, self._community_view.gains_by_subject[kind])
        gain = self._general_gain(kind, standing)
        return weigh_reports(
            kind, observer, standing, sponsors, gain=gain, gains_by_subject=gains
        )

    # The caps.

    def _capped(
        self,
        observer: int,
        flow: Floats,
        sponsors: Sponsors,
        ratings: TrustKind | None,
    ) -> _Capped:
        """All steps before the bound, for the `ratings` or else for the referrals."""
        is_exempt = self._with_observer(self._seeded > 0, observer)
        if self._is_limited_by_community(observer):
            allowance = self._community_view.held
        else:
            allowance = np.full(self._size, np.inf)

        # The referrals set the limits of the caps, for both kinds of trust.
        reports = self._weighted(self._referrals, observer, flow, sponsors)
        caps = Caps(reports, self._referrals.witnesses.starts, sponsors, is_exempt)
        cuts = caps.cut_referrals(self._seeded, allowance, self._tol)
        is_heard = reports.is_heard

        if ratings is not None:
            reports = self._weighted(ratings, observer, flow, sponsors)
            caps = Caps(reports, ratings.witnesses.starts, sponsors, is_exempt)
            cuts = caps.cut_ratings(cuts)

        edges = reports.without_echo().scaled(cuts.scale)
        return _Capped(edges, reports.echo, cuts, is_heard)

    def _with_observer(self, is_marked: Bools, observer: int) -> Bools:
        """A copy of a mask of nodes, in which the observer is marked too."""
        is_marked = is_marked.copy()
        if observer != self._community:
            is_marked[observer] = True
        return is_marked

    # The bound.

    def _bound_cuts(self, observer: int, capped: _Capped) -> BoundCuts:
        """The last step."""
        if self._is_limited_by_community(observer):
            # With seeds the bound seldom cuts, and one for all observers can show that.
            # It must rest on no praise that this observer does not hear.
            is_unheard = self._community_view.is_heard & ~capped.is_heard
            if not is_unheard.any():
                cuts = self._stricter_bound.cut(capped.edges, observer)
                if (cuts.share == 1).all():
                    return cuts

        is_root = self._with_observer(self._is_root, observer)
        praise = self._praise_from(capped.is_heard)
        return Bound(praise, is_root, one_circle=False).cut(capped.edges)

    @cached_property
    def _stricter_bound(self) -> Bound:
        """One bound for all observers. Where it cuts nothing, neither does theirs."""
        praise = self._praise_from(self._community_view.is_heard)
        return Bound(praise, self._is_root, one_circle=True)

    def _praise_from(self, is_voucher: Bools) -> Matrix:
        """The praise that the marked nodes gave, with a row for each node."""
        praise = self._referrals.witnesses.praise_given
        return keep_entries(praise, by_entry(praise, is_voucher))

    # The community, which exists only if there are seeds.

    def _is_limited_by_community(self, observer: int) -> bool:
        """Whether there are seeds, and the observer is not the community itself."""
        return self._community_flow is not None and observer != self._community

    @cached_property
    def _community_standings(self) -> dict[TrustKind, Standing]:
        """What the community's flow leaves with the witnesses of each kind."""
        flow = self._community_flow
        assert flow is not None
        # A standing for ratings takes one step from the flow. We take one here too.
        next_flow = self._referrals.system.keep([self._community]).step(flow)
        standings = {
            self._referrals: self._standing(self._referrals, self._community, next_flow)
        }
        if self._ratings is not None:
            standings[self._ratings] = self._standing(
                self._ratings, self._community, flow
            )
        return standings

    @cached_property
    def _community_view(self) -> _CommunityView:
        """Take the community through the steps before the bound."""
        flow = self._community_flow
        assert flow is not None
        (sponsors,) = self._search.sponsors(np.array([self._community]), flow)
        capped = self._capped(self._community, flow, sponsors, ratings=None)
        gains_by_subject = {
            kind: standing.gains_by_subject(sponsors.shares)
            for kind, standing in self._community_standings.items()
        }
        return _CommunityView(gains_by_subject, capped.cuts.held, capped.is_heard)
