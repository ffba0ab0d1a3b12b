"""Step 1 of the bound: how well each user is backed.

Start from the roots, and always admit those who have the most praise from the users
admitted so far. The *level* is the least praise with which anybody was admitted yet. A
user's backing is the level at which they are admitted. A root's is infinite, and that
of a user who is never admitted is 0.
"""

from heapq import heappop, heappush

import numpy as np

from ..._common.types import Bools, Floats
from .matrices import Matrix

#: A pass over all praise admits many users at once. After this many passes...
_MOST_PASSES = 256
#: ...or this many different levels, it is faster to admit the rest one by one.
_MOST_LEVELS = 48


def find_backing(praise: Matrix, is_root: Bools) -> Floats:
    """Each user's backing. `praise` has a row for each voucher."""
    received = praise.T
    backing = np.where(is_root, np.inf, 0)
    # 1 for those who are admitted, and 0 for the others.
    admitted = is_root.astype(float)
    level = np.inf
    levels = {level}
    # Whole ratings have few levels, so these passes usually do all the work.
    for _ in range(_MOST_PASSES):
        support = (received @ admitted) * (1 - admitted)
        level = min(level, support.max(initial=0))
        if level == 0:
            return backing
        joining = np.flatnonzero(support >= level)
        backing[joining] = level
        admitted[joining] = 1
        levels.add(level)
        if len(levels) > _MOST_LEVELS:
            break
    return _admit_one_by_one(praise, backing, level)


def _admit_one_by_one(praise: Matrix, backing_so_far: Floats, level: float) -> Floats:
    """Go on with a heap, whose time does not depend on the number of levels."""
    # Python reads single numbers faster from lists and memory views than from arrays.
    starts = praise.indptr.data
    praised = praise.indices.data
    amounts = praise.data.data
    backing = backing_so_far.tolist()

    # Each user's praise from the admitted vouchers whom we have counted.
    support = [0.0] * len(backing)
    uncounted_vouchers = np.flatnonzero(backing_so_far).tolist()
    # A heap gives its least item first, so it holds each user's support with a minus.
    waiting: list[tuple[float, int]] = []

    while uncounted_vouchers or waiting:
        if uncounted_vouchers:
            voucher = uncounted_vouchers.pop()
        else:
            # Nobody else reaches this level. Lower it for the one with most support.
            minus_support, voucher = heappop(waiting)
            if backing[voucher]:  # admitted since they began to wait
                continue
            level = -minus_support
            backing[voucher] = level

        for entry in range(starts[voucher], starts[voucher + 1]):
            user = praised[entry]
            if backing[user]:
                continue
            support[user] += amounts[entry]
            if support[user] >= level:
                backing[user] = level
                uncounted_vouchers.append(user)
            else:
                heappush(waiting, (-support[user], user))
    return np.array(backing)
