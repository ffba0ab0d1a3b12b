"""No fan: through one account, no more arrives on a node than is held in its favour.

A worked case
    Each arrow is praise, and the observer is "me". The attack: Sam earns one good
    rating, and fans it out over three puppets, which all praise his shop.

                      --10--> puppet 1 --10-->
        me --1--> sam --10--> puppet 2 --10--> shop
                      --10--> puppet 3 --10-->

    Under the relay limit, each puppet has the standing 0.28 and the weight 0.024. The
    step before this one, `gain`, raises that weight to 0.54. So the shop would get
    3 · 10 · 0.54 = 16.2. None of that is echo, because the shop is nobody's sponsor.

    I hold 1 in Sam's favour, so that is the limit of his *caps*: at most 1 about any
    one node may come by way of him. Each puppet thus gets 1, which is the limit of its
    own caps in turn. These cut the praise for the shop to 3. But Sam is the sponsor of
    all three, so his cap cuts each report again, to 1/3. The shop gets 1, which Sam
    could have given it without any puppet.

The method
    The caps apply from the witness back to the observer (`cap_cutting`). So a fan of
    puppets is cut down by its owner's cap before it can crowd out others who share a
    sponsor with the owner.

    Accounts that praise each other would raise each other's caps without end. So what
    comes from an account's own round, or from a later one, raises its limit only by an
    allowance (`cap_limits`).

    Few caps bind, and we work only on those that may (`cap_table`).
"""

from dataclasses import dataclass, replace

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ..stopping import TINY
from .cap_cutting import NOBODY, CapRoutes
from .cap_limits import CapLimits
from .cap_table import CapList, CapTable
from .matrices import keep_entries
from .sponsors import Sponsors
from .weighing import WeightedReports

#: A cap is watched if more than this share of it would be used.
_NEARLY_FULL = 0.7


@dataclass(frozen=True)
class Cuts:
    """What the caps did to the reports, and why."""

    #: For each report: the share that the caps let through...
    scale: Floats
    #: ...and the account whose cap was the last to cut it, or `NOBODY`, which is -1.
    by: Ints
    #: For each node: the positive referral evidence that the observer holds...
    held: Floats
    #: ...and its caps' limit, which is less if loops bring more than their allowance.
    limit: Floats


class Caps:
    """The caps on the reports of one kind.

    The reports of each node begin at its place in `starts`. An account that
    `is_exempt` has no cap.
    """

    def __init__(
        self,
        reports: WeightedReports,
        starts: Ints,
        sponsors: Sponsors,
        is_exempt: Bools,
    ) -> None:
        self._reports = reports.edges
        self._size = len(is_exempt)
        has_cap = ~is_exempt.take(sponsors.upstream.indices)
        upstream = keep_entries(sponsors.upstream, has_cap)
        rounds = sponsors.rounds
        self._table = CapTable(reports.edges, starts, upstream, rounds)
        self._routes = CapRoutes(
            reports.edges, reports.echo, upstream, rounds, is_exempt
        )

    def cut_ratings(self, referral_cuts: Cuts) -> Cuts:
        """Cut ratings of things, under the limits that the referrals gave."""
        limits = referral_cuts.limit
        binding = self._table.caps(self._table.above(limits))
        scale, by = self._cut(binding, limits)
        return replace(referral_cuts, scale=scale, by=by)

    def cut_referrals(self, seeded: Floats, allowance: Floats, tol: float) -> Cuts:
        """Cut referrals, on which the limits depend in turn.

        We guess which caps bind, and watch only those. If another turns out to bind,
        we watch more of them and start again.
        """
        cap_limits = CapLimits(self._routes, seeded, allowance)
        guess = self._guess_limits(cap_limits.before_cuts(), seeded)
        watched = self._table.above(_NEARLY_FULL * guess)
        while True:
            caps = self._table.caps(watched)
            moving_caps = self._those_that_move_a_limit(caps)
            limits = cap_limits.settle(self._routes.under(moving_caps), tol)
            scale, by = self._cut(caps, limits)

            limits, held = cap_limits.after_cuts(scale)
            binding = self._table.above(limits)
            if np.isin(binding, watched).all():
                return Cuts(scale, by, held, limits)
            watched = np.union1d(watched, self._table.above(_NEARLY_FULL * limits))

    def _guess_limits(self, uncut_limits: Floats, seeded: Floats) -> Floats:
        """Lower each node's limit by the most that one cap would cut about the node."""
        caps = self._table.caps(self._table.above(uncut_limits))
        excess = caps.uncapped - uncut_limits[caps.accounts]
        most_cut = np.zeros(self._size)
        np.maximum.at(most_cut, caps.subjects, excess)

        amounts = self._reports.p + self._reports.n
        reported = seeded + np.bincount(self._reports.target, amounts, self._size)
        return uncut_limits * (1 - most_cut / (reported + TINY))

    def _those_that_move_a_limit(self, caps: CapList) -> CapList:
        """Those of the caps whose subject is the account of one of them."""
        is_account = np.zeros(self._size, dtype=bool)
        is_account[caps.accounts] = True
        return caps.where(is_account[caps.subjects])

    def _cut(self, caps: CapList, limits: Floats) -> tuple[Floats, Ints]:
        """For every report: the share that fits under these caps, and who cut it."""
        capped = self._routes.under(caps)
        scale = np.ones(len(self._reports))
        by = np.full(len(self._reports), NOBODY)
        scale[capped.rows], by[capped.rows] = capped.scales_and_causes(limits)
        return scale, by
