"""No fan: through one account, no more arrives on a node than is held in its favour.

The caps apply from the witness back to the observer. So a fan of puppets is cut down
by its owner's cap before it can crowd out others who share a sponsor with the owner.

Accounts that praise each other would raise each other's caps without end. So what comes
from an account's own round, or from a later one, raises its cap only by an allowance.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from ..stopping import TINY, relative_change
from .matrices import Matrix, by_entry, entries, only
from .sponsors import Sponsors

#: Steps in which the caps may rise. After those they only fall, so that whatever a
#: ring does, the search ends.
_RISING_STEPS = 300
#: A cap is watched if more than this share of it would be used.
_NEAR = 0.7


@dataclass(frozen=True)
class Cuts:
    #: For each report: the share that the caps let through...
    scale: Floats
    #: ...and the account whose cap was the last to cut it, or -1.
    by: Ints
    #: For each node: the positive referral evidence that the observer holds...
    held: Floats
    #: ...and its cap, which is less if loops bring more than their allowance.
    limit: Floats


class Caps:
    """The caps on some `reports`, whose amounts have their weights already.

    Each node's reports begin at its place in `starts`. Of a report's praise, only the
    share `fresh` is no echo. The `exempt` accounts have no cap.
    """

    def __init__(
        self,
        reports: Edges,
        starts: Ints,
        fresh: Floats,
        sponsors: Sponsors,
        exempt: Bools,
    ) -> None:
        self._reports, self._fresh, self._exempt = reports, fresh, exempt
        self._rounds, self._size = sponsors.rounds, len(exempt)
        upstream = sponsors.upstream
        self._upstream = only(upstream, ~exempt.take(upstream.indices))
        amounts = reports.p + reports.n
        said = Matrix((amounts, reports.target, starts), shape=upstream.shape)
        #: What would come by way of each account (row) about each node (column).
        #: Each entry has a cap.
        self._uncapped = uncapped = self._upstream.T.tocsr() @ said
        (used,) = np.nonzero(np.diff(uncapped.indptr))
        #: The most that would come by way of each account about any one node.
        self._most = np.zeros(self._size)
        self._most[used] = np.maximum.reduceat(uncapped.data, uncapped.indptr[used])

    def under(self, referrals: Cuts) -> Cuts:
        """The cuts of ratings of things, under the caps that the `referrals` gave."""
        accounts, subjects, _ = self._named(self._above(referrals.limit))
        scale, by = self._cuts(accounts, subjects, referrals.limit)
        return replace(referrals, scale=scale, by=by)

    def settle(self, seeded: Floats, allowance: Floats | float, tol: float) -> Cuts:
        """The cuts of referrals, on which the caps depend in turn."""
        reports, size = self._reports, self._size
        praise = reports.p * self._fresh
        in_loop = self._rounds.take(reports.source) >= self._rounds.take(reports.target)
        place = 2 * reports.target.astype(np.intp) + in_loop
        allowances = np.broadcast_to(allowance, size)

        def sums(amounts: Floats) -> Floats:
            """For each node: what comes from earlier rounds, and what from others."""
            totals: Any = np.bincount(place, amounts, 2 * size)
            return totals.reshape(size, 2)

        def limits(sums: Floats, nodes: Any = slice(None)) -> Floats:
            from_loops = np.minimum(sums[:, 1], allowances[nodes])
            return seeded[nodes] + sums[:, 0] + from_loops

        def from_below(watched: _Watched) -> Floats:
            rest, amounts = praise.copy(), praise[watched.rows]
            rest[watched.rows] = 0
            limit = limits(free := sums(rest))
            nodes, at = np.unique(reports.target[watched.rows], return_inverse=True)
            free, at = free[nodes], 2 * at + in_loop[watched.rows]
            for step in range(2 * _RISING_STEPS):
                passed = np.bincount(at, amounts * watched.scales(limit), free.size)
                old, new = limit[nodes], limits(free + passed.reshape(-1, 2), nodes)
                limit[nodes] = new if step < _RISING_STEPS else np.minimum(new, old)
                if relative_change(old, limit[nodes]).max(initial=0) <= tol:
                    break
            return limit

        # Few caps bind. Guess which, and watch more of them if that was too few.
        guess = limits(sums(praise))
        accounts, subjects, amounts = self._named(self._above(guess))
        excess = np.zeros(size)
        np.maximum.at(excess, subjects, amounts - guess[accounts])
        reported = seeded + np.bincount(reports.target, reports.p + reports.n, size)
        guess *= 1 - excess / (reported + TINY)
        caps = self._above(_NEAR * guess)
        while True:
            accounts, subjects, _ = self._named(caps)
            # Only the caps on the evidence about such an account can move a cap.
            some = np.bincount(accounts, minlength=size)[subjects] > 0
            limit = from_below(self._watch(accounts[some], subjects[some]))
            scale, by = self._cuts(accounts, subjects, limit)
            accepted = sums(praise * scale)
            if np.isin(self._above(limit := limits(accepted)), caps).all():
                return Cuts(scale, by, seeded + accepted[:, 0] + accepted[:, 1], limit)
            caps = np.union1d(caps, self._above(_NEAR * limit))

    def _above(self, limit: Floats) -> Ints:
        """The entries that pass their account's `limit`, in order."""
        starts, (accounts,) = self._uncapped.indptr, np.nonzero(self._most > limit)
        counts = starts[accounts + 1] - starts[accounts]
        some = np.repeat(starts[accounts + 1] - counts.cumsum(), counts)
        some += np.arange(len(some))
        return some[self._uncapped.data[some] > np.repeat(limit[accounts], counts)]

    def _named(self, marked: Ints) -> tuple[Ints, Ints, Floats]:
        """The account, subject and uncapped amount of each, the latest round first."""
        accounts = np.searchsorted(self._uncapped.indptr, marked, side="right") - 1
        subjects = self._uncapped.indices[marked]
        # What comes by way of a node about itself is echo, or bad news: it has no cap.
        (others,) = np.nonzero(accounts != subjects)
        order = others[np.argsort(-self._rounds[accounts[others]], kind="stable")]
        return accounts[order], subjects[order], self._uncapped.data[marked[order]]

    def _watch(self, accounts: Ints, subjects: Ints) -> "_Watched":
        """These caps, with the reports that count towards each."""
        if not len(accounts):
            return _Watched(accounts, accounts, np.zeros(0), [])
        counted = np.arange(1, len(accounts) + 1)  # from 1, since 0 is not stored
        numbers = Matrix((counted, (subjects, accounts)), self._uncapped.shape)
        is_account = np.bincount(accounts, minlength=self._size) > 0
        ways = only(self._upstream, is_account.take(self._upstream.indices))
        (rows,) = np.nonzero(
            (np.diff(numbers.indptr) > 0).take(self._reports.target)
            & (np.diff(ways.indptr) > 0).take(self._reports.source)
        )
        ways = ways[self._reports.source.take(rows)]
        report = by_entry(ways, np.arange(len(rows)))
        cap = entries(numbers, self._reports.target[rows][report], ways.indices) - 1
        (found,) = np.nonzero(cap >= 0)
        report, cap, share = report[found], cap[found], ways.data[found]
        counts = np.bincount(report, minlength=len(rows)) > 0
        rows, report = rows[counts], (np.cumsum(counts) - 1)[report]

        reports, fresh = self._reports[rows], self._fresh[rows]
        amounts = share * (reports.p * fresh + reports.n)[report]
        bounds = np.flatnonzero(np.diff(self._rounds[accounts], prepend=-1, append=-1))
        stages = []
        for low, high in pairwise(bounds.tolist()):
            (x,) = np.nonzero((low <= cap) & (cap < high))
            stage = _Stage(accounts[low:high], cap[x] - low, report[x], amounts[x])
            stages.append(stage)
        own = (reports.p + reports.n) * ~self._exempt[reports.source]
        return _Watched(rows, reports.source, own, stages)

    def _cuts(
        self, accounts: Ints, subjects: Ints, limit: Floats
    ) -> tuple[Floats, Ints]:
        scale, by = np.ones(len(self._reports)), np.full(len(self._reports), -1)
        watched = self._watch(accounts, subjects)
        some = by[watched.rows]
        scale[watched.rows] = watched.scales(limit, some)
        by[watched.rows] = some
        return scale, by


@dataclass(frozen=True)
class _Stage:
    """The caps of the accounts of one round."""

    #: For each cap, whose it is.
    accounts: Ints
    #: In step: a cap, a report, and how much of that report counts towards that cap.
    cap: Ints
    report: Ints
    amount: Floats


@dataclass(frozen=True)
class _Watched:
    """The reports in some `rows`, which count towards a cap that may bind."""

    rows: Ints
    witnesses: Ints
    #: How much of each counts towards its witness's own cap.
    own: Floats
    #: The latest round first.
    stages: list[_Stage]

    def scales(self, limit: Floats, by: Ints | None = None) -> Floats:
        """The share of each report that fits. Who cut it is written into `by`."""
        # A witness's own cap comes before the echo, which is a share of what is held.
        scale = _fitting(limit.take(self.witnesses), self.own)
        if by is not None:
            np.copyto(by, self.witnesses, where=scale < 1 - 1e-6)
        for stage in self.stages:
            before = scale.take(stage.report)
            room = limit.take(stage.accounts)
            arriving: Any = np.bincount(stage.cap, before * stage.amount, len(room))
            if (arriving <= room).all():
                continue
            after = before * _fitting(room, arriving).take(stage.cap)
            np.minimum.at(scale, stage.report, after)
            if by is not None:
                cut = (after == scale[stage.report]) & (after < before * (1 - 1e-6))
                by[stage.report[cut]] = stage.accounts[stage.cap[cut]]
        return scale


def _fitting(room: Floats, amount: Floats) -> Floats:
    """The share of each amount that fits into its room."""
    return np.divide(room, amount, out=np.ones(len(amount)), where=amount > room)
