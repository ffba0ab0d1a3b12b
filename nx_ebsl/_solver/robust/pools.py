"""Steps 3 and 4 of the bound: the circles, and how much each may say about one node.

Think of a pool as a staircase, with a *stair* for each level that has parts. The stair
of the level D has the height 2D, and its *room* is its height above the next stair
down. A part may use the room of its own stair and of all lower ones. So the parts of
level D or less count 2D at most.
"""

import numpy as np

from ..._common.types import Bools, Floats, Ints
from .funds import Parts, Payers
from .matrices import Matrix, by_entry, keep_entries, row_lengths

#: A pool's parts of level D or less count this many times D at most.
POOL = 2


def find_circles(praise: Matrix, is_root: Bools) -> Ints:
    """A number for each user's circle. `praise` has a row for each voucher."""
    from scipy.sparse import csgraph  # slow to import, and seldom needed

    is_in_circle = (row_lengths(praise) > 0) & ~is_root
    is_link = by_entry(praise, is_in_circle) & is_in_circle.take(praise.indices)
    links = keep_entries(praise, is_link)
    # Given 64-bit indices, SciPy 1.11 returns nonsense and raises no error.
    columns = links.indices.astype(np.int32)
    row_starts = links.indptr.astype(np.int32)
    links = Matrix((links.data, columns, row_starts), shape=links.shape)
    _, circles = csgraph.connected_components(links, directed=False)
    circles[is_root] = 0  # they are in no pool, so one number does for all
    return circles


def is_at_risk(subjects: Ints, levels: Floats, amounts: Floats) -> Bools:
    """For each payment: whether a pool might cut it. Most are safe, which saves work.

    A payment is safe if its height has room for all payments about its subject, even
    if they were in one pool. We ask that twice. The second time, the payments that are
    known to be safe no longer count, since they fit on top of all the others.
    """
    heights = POOL * levels
    rivals = np.bincount(subjects, amounts)
    is_crowded = heights < rivals[subjects]
    rivals = np.bincount(subjects, np.where(is_crowded, amounts, 0))
    return heights < rivals[subjects]


def share_with_room(parts: Parts, subjects: Ints, payers: Payers) -> Floats:
    """The share of each part that its pool has room for. Each has one of `subjects`."""
    stair_of_part, stair_subjects, stair_payers = _stairs(parts, subjects, payers)

    is_lowest = np.ones(len(stair_subjects), dtype=bool)
    next_has_other_subject = np.diff(stair_subjects) != 0
    next_has_other_circle = np.diff(payers.circle[stair_payers]) != 0
    is_lowest[:-1] = next_has_other_subject | next_has_other_circle

    heights = POOL * payers.level[stair_payers]
    heights_below = np.where(is_lowest, 0, np.roll(heights, -1))
    room = heights - heights_below
    joining = np.bincount(stair_of_part, parts.amount)

    served_here = _serve_queues(joining.tolist(), room.tolist(), is_lowest.tolist())
    served = _served_here_or_below(served_here, is_lowest.tolist())
    return np.array(served)[stair_of_part]


def _stairs(parts: Parts, subjects: Ints, payers: Payers) -> tuple[Ints, Ints, Ints]:
    """Each part's stair, and each stair's subject and payer.

    The stairs come pool by pool, and go down from the pool's highest level.
    """
    # The sort is stable, so within a circle the best backed payer stays first.
    payers_by_circle = np.argsort(payers.circle, kind="stable")
    place_of_payer = np.argsort(payers_by_circle)
    # One number for both, which sorts by the subject and then by the payer's place.
    keys = subjects.astype(np.int64) * len(payers) + place_of_payer[parts.payer]
    stair_keys, stair_of_part = np.unique(keys, return_inverse=True)
    stair_subjects, stair_places = np.divmod(stair_keys, len(payers))
    return stair_of_part, stair_subjects, payers_by_circle[stair_places]


def _serve_queues(
    joining: list[float], room: list[float], is_lowest: list[bool]
) -> list[float]:
    """For each stair: the share of the queue that gets room there.

    At each stair, its own parts join a queue. The stair's room goes to all that waits
    there, in proportion. What still waits after a pool's lowest stair is cut.
    """
    shares = []
    queue = 0.0
    for amount, space, ends_pool in zip(joining, room, is_lowest, strict=True):
        queue += amount
        if queue > space:
            shares.append(space / queue)
            queue -= space
        else:
            shares.append(1.0)
            queue = 0.0
        if ends_pool:
            queue = 0.0
    return shares


def _served_here_or_below(
    served_here: list[float], is_lowest: list[bool]
) -> list[float]:
    """For each stair: the share of its own parts that gets room there or lower down."""
    shares = []
    below = 0.0
    upwards = zip(reversed(served_here), reversed(is_lowest), strict=True)
    for here, ends_pool in upwards:
        if ends_pool:
            below = 0.0
        share = here + (1 - here) * below
        shares.append(share)
        below = share
    shares.reverse()
    return shares
