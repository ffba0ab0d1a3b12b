"""The last stage of the robust rule, on which its promise rests. It only ever cuts.

A worked case
    Each arrow is praise, and the observer is "me". The attack: a cheat earns one good
    rating on each of three accounts, and joins them up in one puppet.

           --1--> kim --10-->
        me --1--> lee --10--> puppet --10--> shop
           --1--> sam --10-->

    The caps let 1 pass by way of each account, so the shop would get 3, and 1 more for
    each further account. But a sponsor needs a share of 7%, which none of 15 or more
    accounts has. Their caps then miss the puppet's reports, and each further puppet
    adds as much again.

    The bound needs no sponsors. It puts each part of a report down to one of those who
    praised its witness, and says that they *pay* for it. Kim, Lee and Sam each have the
    *backing* 1, and each pays for 1 of the puppet's report. But their praise for the
    puppet joins them in one *circle*, which may say only twice its backing about one
    node. So the shop gets 2, however many such accounts and puppets there are.

The promise
    The *roots* are the observer, and the seeds that start with more good evidence than
    bad. Take any group of users that holds no root, and let E be all the praise that
    outsiders gave its members. Then the members' reports about any one node, good and
    bad together, count 3E at most.

The method
    1. Start from the roots, and keep admitting anybody who has at least D of praise
       from those admitted. A user's *backing* is the largest D that admits them.
    2. Each report is paid from the praise that its witness got, and what cannot be
       paid is cut. The best backed voucher pays first, and equals share the cost. The
       *level* of a part is the backing of the voucher who paid for it.
    3. Take the users who praise somebody, without the roots. A *circle* is a connected
       part of them, where praise in either direction connects. A part belongs to the
       circle of the voucher who paid for it.
    4. The parts about one node that belong to one circle are a *pool*. For every D,
       its parts of level D or less count 2D at most. A root's own reports, and the
       parts that a root pays for, are in no pool.

The proof
    By step 2, the parts that outsiders pay for make E at most. Now take one circle,
    and let e be the praise that outsiders gave the group's members in it. Whoever
    praises one of those is a root or in the same circle, so the first of them to be
    admitted has only outsiders' praise, which is e at most. None of them is admitted
    earlier, so none has a backing above e. By step 4, the parts that they pay for
    count 2e at most. Circles do not overlap, so all their e add up to E at most, and
    the total is at most E + 2E.

Nothing here depends on how the reports were weighted before. Leaving some praise out
is safe too, since that only lowers E. With fewer roots, less praise and all users in
one circle, no part has a higher level or fewer rivals. So where such a bound cuts
nothing, the exact one cuts nothing either.
"""

from dataclasses import dataclass

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from .backing import find_backing
from .funds import Funds, Payers
from .matrices import Matrix
from .pools import find_circles, is_at_risk, share_with_room

#: A report that keeps more than this share has lost only to rounding.
_NEARLY_ALL = 1 - 1e-12
#: A batch may have this many parts for each report in the network...
_PARTS_PER_REPORT = 4
#: ...and this many more.
_SPARE_PARTS = 1_000_000


@dataclass(frozen=True)
class BoundCuts:
    """What the bound did to each report."""

    #: The share of the report that is left.
    share: Floats
    #: The highest level at which a pool cut the report; 0 if none did.
    level: Floats


class Bound:
    """The bound that follows from some `praise`, which has a row for each voucher.

    With `one_circle`, all users are in the same circle, which is stricter.
    """

    def __init__(self, praise: Matrix, is_root: Bools, *, one_circle: bool) -> None:
        self._is_root = is_root
        backing = find_backing(praise, is_root)
        if one_circle:
            circles = np.zeros(len(is_root), dtype=int)
        else:
            circles = find_circles(praise, is_root)
        self._payers = Payers(backing, circles)
        self._funds = Funds(praise, self._payers)

    def cut(self, reports: Edges, observer: int | None = None) -> BoundCuts:
        """Cut the reports. Those of the roots stay whole, as do the `observer`'s."""
        amounts = reports.p + reports.n
        is_bounded = (amounts > 0) & ~self._is_root.take(reports.source)
        if observer is not None:
            is_bounded &= reports.source != observer

        share = np.ones(len(reports))
        level = np.zeros(len(reports))
        for rows in self._batches(reports, np.flatnonzero(is_bounded)):
            cuts = self._cut_batch(
                reports.source[rows], reports.target[rows], amounts[rows]
            )
            share[rows] = cuts.share
            level[rows] = cuts.level

        is_whole = share > _NEARLY_ALL
        share[is_whole] = 1
        level[is_whole] = 0
        return BoundCuts(share, level)

    def _batches(self, reports: Edges, rows: Ints) -> list[Ints]:
        """Split these rows into batches, with all reports about a node in the same.

        A report can have a part for each payer of its witness. All parts at once could
        need far more memory than the network does.
        """
        subjects = reports.target[rows]
        most_parts = self._funds.payer_count.take(reports.source[rows])
        parts_up_to_node = np.bincount(subjects, most_parts).cumsum()
        batch_size = _PARTS_PER_REPORT * len(reports) + _SPARE_PARTS
        batch_of_node = (parts_up_to_node // batch_size).astype(int)
        batch_of_row = batch_of_node.take(subjects)
        batches = np.flatnonzero(np.bincount(batch_of_row))
        return [rows[batch_of_row == batch] for batch in batches]

    def _cut_batch(self, witnesses: Ints, subjects: Ints, amounts: Floats) -> BoundCuts:
        """Steps 2 and 4, for all the reports about some nodes."""
        count = len(amounts)
        payments = self._funds.pay(witnesses, amounts)
        at_risk = is_at_risk(
            subjects[payments.report],
            self._funds.tier_level[payments.tier],
            payments.amount,
        )
        safe_amounts = np.where(at_risk, 0, payments.amount)
        safe = np.bincount(payments.report, safe_amounts, count)
        level = np.zeros(count)
        if not at_risk.any():
            return BoundCuts(safe / amounts, level)

        parts = self._funds.split(payments, at_risk)
        del payments, safe_amounts  # the pools need the memory
        served = share_with_room(parts, subjects[parts.report], self._payers)
        from_pools = np.bincount(parts.report, parts.amount * served, count)

        is_cut = served < 1
        levels_of_cuts = self._payers.level[parts.payer[is_cut]]
        np.maximum.at(level, parts.report[is_cut], levels_of_cuts)
        return BoundCuts((safe + from_pools) / amounts, level)
