"""The last step of the robust rule, on which its promise rests. It only ever cuts.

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
from heapq import heappop, heappush

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from .matrices import Matrix, by_entry, only

#: A pool's parts of level D or less count this many times D at most.
POOL = 2


@dataclass(frozen=True)
class Kept:
    """What the bound leaves of each report."""

    share: Floats
    #: The highest level at which a pool cut the report; 0 if none did.
    level: Floats


class Bound:
    """The funds of every witness, from the `praise`: a row for each voucher."""

    def __init__(self, praise: Matrix, is_root: Bools, *, one_circle: bool) -> None:
        self._is_root, size = is_root, len(is_root)
        backing = _backing(praise, is_root)
        circle = np.zeros(size, int) if one_circle else _circles(praise, is_root)
        circle[is_root] = 0

        # Vouchers of one level and one circle act as one *payer*. Best backed first.
        rank = np.unique(-_rounded(backing), return_inverse=True)[1]
        keys, first, payer = np.unique(
            rank * np.int64(size) + circle, return_index=True, return_inverse=True
        )
        self._level, self._circle = backing[first], circle[first]
        ends = praise.indices, by_entry(praise, payer.astype(praise.indices.dtype))
        funds = Matrix((praise.data, ends), shape=(size, len(keys)))
        self._payers = np.diff(funds.indptr)

        # A witness's payers of one level are a *tier*, and split what it pays.
        rank, starts_tier = keys[funds.indices] // size, np.ones(funds.nnz + 1, bool)
        starts_tier[1:-1] = rank[1:] != rank[:-1]
        starts_tier[funds.indptr] = True
        (starts,) = np.nonzero(starts_tier)
        self._first_tier = np.searchsorted(starts, funds.indptr)
        self._funds = np.add.reduceat(funds.data, starts[:-1])
        self._tier_level = self._level[funds.indices[starts[:-1]]]
        shares = funds.data / np.repeat(self._funds, np.diff(starts))
        self._split = Matrix(
            (shares, funds.indices, starts), shape=(len(self._funds), len(keys))
        )

    def kept(self, reports: Edges, own: Bools | bool = False) -> Kept:
        """`own` marks the reports of an observer who is not among our roots."""
        amounts = np.where(own, 0, reports.p + reports.n)
        (bounded,) = np.nonzero((amounts > 0) & ~self._is_root.take(reports.source))
        witness, subject = reports.source[bounded], reports.target[bounded]
        share, level = np.ones(len(amounts)), np.zeros(len(amounts))
        # A report can have a part for each payer. Batches keep the memory in bounds.
        most = np.bincount(subject, self._payers.take(witness)).cumsum()
        batch = (most // (4 * len(amounts) + 1_000_000)).astype(int).take(subject)
        for number in np.flatnonzero(np.bincount(batch)):
            some = bounded[batch == number]
            share[some], level[some] = self._cut(
                reports.source[some], reports.target[some], amounts[some]
            )
        share[share > 1 - 1e-12] = 1  # what rounding alone took off
        return Kept(share, level * (share < 1))

    def _cut(
        self, witness: Ints, subject: Ints, amounts: Floats
    ) -> tuple[Floats, Floats]:
        """The fields of `Kept`, for all the reports about some nodes."""
        report, tier, paid = self._pay(witness, amounts)
        # A payment is safe if its level has room for all about its node that are not.
        about, height = subject[report], POOL * self._tier_level[tier]
        at_risk = height < np.bincount(about, paid)[about]
        at_risk = height < np.bincount(about, paid * at_risk)[about]
        safe = np.bincount(report, paid * ~at_risk, len(amounts))
        level = np.zeros(len(amounts))
        if not at_risk.any():
            return safe / amounts, level

        split = self._split[tier[at_risk]]
        report, payer = by_entry(split, report[at_risk]), split.indices
        parts = by_entry(split, paid[at_risk]) * split.data
        served = self._served(subject[report], payer, parts)
        np.maximum.at(level, report[served < 1], self._level[payer[served < 1]])
        kept = safe + np.bincount(report, parts * served, len(amounts))
        return kept / amounts, level

    def _pay(self, witness: Ints, owed: Floats) -> tuple[Ints, Ints, Floats]:
        """Step 2. For each payment: the report, the tier that pays, and the amount."""
        tier, end = self._first_tier[witness], self._first_tier[witness + 1]
        report: Ints = np.arange(len(owed))
        payments = [(report[:0], tier[:0], owed[:0])]
        while len(going := np.flatnonzero((owed > 0) & (tier < end))):
            report, owed = report[going], owed[going]
            tier, end = tier[going], end[going]
            paid = np.minimum(owed, self._funds[tier])
            payments.append((report, tier, paid))
            tier, owed = tier + 1, owed - paid
        report, tier, paid = map(np.concatenate, zip(*payments, strict=True))
        return report, tier, paid

    def _served(self, subject: Ints, payer: Ints, parts: Floats) -> Floats:
        """Step 4. The share of each part that its pool has room for."""
        by_circle = np.argsort(self._circle, kind="stable")
        count, place = len(by_circle), np.argsort(by_circle)
        keys, step = np.unique(
            subject.astype(np.int64) * count + place[payer], return_inverse=True
        )
        subject, payer = keys // count, by_circle[keys % count]
        is_last = np.ones(len(keys), bool)
        is_last[:-1] = (np.diff(subject) != 0) | (np.diff(self._circle[payer]) != 0)
        height = POOL * self._level[payer]
        room = height - np.where(is_last, 0, np.roll(height, -1))
        joining = np.bincount(step, parts).astype(float)
        return _drain(joining, room, is_last)[step]


def _drain(joining: Floats, room: Floats, is_last: Bools) -> Floats:
    """Share out each pool, whose steps go down from its highest level.

    At each step some parts join a queue. The step's `room` is taken from all that
    waits there, in proportion. What still waits after a pool's last step is cut.
    """
    taken, queue, lasts = [], 0.0, is_last.tolist()
    for amount, space, last in zip(joining.tolist(), room.tolist(), lasts, strict=True):
        queue += amount
        taken.append(space / queue if queue > space else 1.0)
        queue = 0.0 if last or queue <= space else queue - space
    served, later = [], 0.0
    for share, last in zip(reversed(taken), reversed(lasts), strict=True):
        served.append(later := share if last else share + (1 - share) * later)
    return np.array(served[::-1])


def _backing(praise: Matrix, is_root: Bools) -> Floats:
    """Step 1. Always admit those with the most praise, and keep the least so far."""
    level, received, admitted = np.inf, praise.T, 1.0 * is_root
    backing, levels = np.where(is_root, level, 0), {level}
    # Whole ratings have few levels, and so admit many users at once.
    for _ in range(256):
        got = (received @ admitted) * (1 - admitted)
        levels.add(level := min(level, got.max(initial=0)))
        if not level:
            return backing
        (joining,) = np.nonzero(got >= level)
        backing[joining], admitted[joining] = level, 1
        if len(levels) > 48:
            break
    return _one_by_one(praise, backing, level)


def _one_by_one(praise: Matrix, so_far: Floats, level: float) -> Floats:
    """The same with a heap, whose time does not depend on the number of levels."""
    starts, praised, amounts = praise.indptr.data, praise.indices.data, praise.data.data
    backing, got = so_far.tolist(), [0.0] * len(so_far)
    admitted, waiting = np.flatnonzero(so_far).tolist(), list[tuple[float, int]]()
    while admitted or waiting:
        if not admitted:
            most, user = heappop(waiting)
            if backing[user]:
                continue
            backing[user] = level = -most
            admitted.append(user)
        voucher = admitted.pop()
        for i in range(starts[voucher], starts[voucher + 1]):
            if not backing[user := praised[i]]:
                got[user] += amounts[i]
                if got[user] >= level:
                    backing[user] = level
                    admitted.append(user)
                else:
                    heappush(waiting, (-got[user], user))
    return np.array(backing)


def _circles(praise: Matrix, is_root: Bools) -> Ints:
    """Step 3. A number for each user's circle."""
    from scipy.sparse import csgraph

    in_circle = (np.diff(praise.indptr) > 0) & ~is_root
    links = only(praise, by_entry(praise, in_circle) & in_circle.take(praise.indices))
    # Given 64-bit indices, SciPy 1.11 returns nonsense and raises no error.
    ends = links.indices.astype(np.int32), links.indptr.astype(np.int32)
    links = Matrix((links.data, *ends), shape=links.shape)
    return csgraph.connected_components(links, directed=False)[1]


def _rounded(backing: Floats) -> Floats:
    """To 12 digits, so that levels tie whatever the order in which praise was added."""
    fraction, exponent = np.frexp(backing)
    return np.ldexp(np.rint(fraction * 2**40) / 2**40, exponent)
