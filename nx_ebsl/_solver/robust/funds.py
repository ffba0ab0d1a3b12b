"""Step 2 of the bound: each report is paid from the praise that its witness got.

Vouchers of one level and one circle are alike to the bound, so they act as one *payer*.
A witness's payers of one level are a *tier*. The highest tier pays first, and its
payers split the cost by how much praise each gave.
"""

from dataclasses import dataclass

import numpy as np

from ..._common.types import Bools, Floats, Ints
from .matrices import Matrix, by_entry, row_lengths

#: Two backings are equal if they agree in this many bits, which is about 12 digits.
_BITS = 40


class Payers:
    """The users, grouped by their `backing` and `circle`. The best backed are first."""

    def __init__(self, backing: Floats, circle: Ints) -> None:
        _, rank = np.unique(-_rounded(backing), return_inverse=True)
        rank_then_circle = rank * np.int64(len(backing)) + circle
        _, first_member, payer = np.unique(
            rank_then_circle, return_index=True, return_inverse=True
        )
        #: For each user: the payer of which they are a member.
        self.of_user = payer
        #: For each payer: its level, the rank of that level, and its circle.
        self.level = backing[first_member]
        self.rank = rank[first_member]
        self.circle = circle[first_member]

    def __len__(self) -> int:
        return len(self.level)


@dataclass(frozen=True)
class Payments:
    """Parallel arrays: a report, a tier that pays for it, and how much."""

    report: Ints
    tier: Ints
    amount: Floats


@dataclass(frozen=True)
class Parts:
    """Parallel arrays: a report, a payer who pays for it, and how much."""

    report: Ints
    payer: Ints
    amount: Floats


class Funds:
    """The praise that each witness got, by tier. `praise` has a row for each voucher.

    Tiers are numbered through all witnesses, and each witness's highest tier is first.
    """

    def __init__(self, praise: Matrix, payers: Payers) -> None:
        # A row for each witness, and a column for each payer.
        payer = by_entry(praise, payers.of_user.astype(praise.indices.dtype))
        shape = (praise.shape[0], len(payers))
        funds = Matrix((praise.data, (praise.indices, payer)), shape=shape)
        #: For each witness: the number of their payers.
        self.payer_count = row_lengths(funds)

        bounds = _bounds_of_tiers(funds, payers)
        starts = bounds[:-1]
        #: For each witness: their first tier. The next witness's is after their last.
        self._first_tier = np.searchsorted(bounds, funds.indptr)
        #: For each tier: all its praise, and its level.
        self._tier_funds = np.add.reduceat(funds.data, starts)
        self.tier_level = payers.level[funds.indices[starts]]

        shares = funds.data / np.repeat(self._tier_funds, np.diff(bounds))
        #: A row for each tier, with the share of each payer.
        self._shares = Matrix(
            (shares, funds.indices, bounds), shape=(len(starts), len(payers))
        )

    def pay(self, witnesses: Ints, amounts: Floats) -> Payments:
        """Pay for some reports as far as the funds go. Each may use all of them."""
        # These have an entry for each report that is still being paid for.
        report: Ints = np.arange(len(amounts))
        owed = amounts
        tier = self._first_tier[witnesses]
        end_tier = self._first_tier[witnesses + 1]

        paid_reports = []
        paying_tiers = []
        paid_amounts = []
        while True:
            unpaid = np.flatnonzero((owed > 0) & (tier < end_tier))
            report = report[unpaid]
            owed = owed[unpaid]
            tier = tier[unpaid]
            end_tier = end_tier[unpaid]

            paid = np.minimum(owed, self._tier_funds[tier])
            paid_reports.append(report)
            paying_tiers.append(tier)
            paid_amounts.append(paid)
            if len(unpaid) == 0:
                break
            owed = owed - paid
            tier = tier + 1

        return Payments(
            np.concatenate(paid_reports),
            np.concatenate(paying_tiers),
            np.concatenate(paid_amounts),
        )

    def split(self, payments: Payments, is_wanted: Bools) -> Parts:
        """Split each of the marked payments among the payers of its tier."""
        shares = self._shares[payments.tier[is_wanted]]
        return Parts(
            report=by_entry(shares, payments.report[is_wanted]),
            payer=shares.indices,
            amount=by_entry(shares, payments.amount[is_wanted]) * shares.data,
        )


def _bounds_of_tiers(funds: Matrix, payers: Payers) -> Ints:
    """The stored entry at which each tier starts, and then the end of the last."""
    rank = payers.rank[funds.indices]
    is_bound = np.ones(funds.nnz + 1, dtype=bool)
    is_bound[1:-1] = rank[1:] != rank[:-1]  # another level
    is_bound[funds.indptr] = True  # another witness
    return np.flatnonzero(is_bound)


def _rounded(backing: Floats) -> Floats:
    """Round, so that levels tie whatever the order in which praise was added."""
    fraction, exponent = np.frexp(backing)
    fraction = np.rint(fraction * 2**_BITS) / 2**_BITS
    return np.ldexp(fraction, exponent)
