"""How large each account's cap is: the praise that the observer accepts about it.

That praise is itself cut by other caps, so the limits are found by iteration.
"""

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ..stopping import relative_change
from .cap_cutting import CapRoutes, ReportsUnderCaps

#: Steps in which the limits may rise. After those they only fall, so that whatever a
#: ring does, the search ends.
_RISING_STEPS = 300
_FALLING_STEPS = 300


class CapLimits:
    """The limits that follow from the referrals in `routes`.

    `seeded` is the praise that each node has from the start. Praise from a node's own
    round, or from a later one, comes *through a loop*. It raises the node's limit by
    its `allowance` at most.
    """

    def __init__(self, routes: CapRoutes, seeded: Floats, allowance: Floats) -> None:
        referrals = routes.reports
        self._seeded = seeded
        self._allowance = allowance
        #: For each referral: its subject, and its praise without the echo.
        self._subjects = referrals.target
        self._praise = referrals.p * (1 - routes.echo)

        witnesses_round = routes.rounds.take(referrals.source)
        self._is_in_loop = witnesses_round >= routes.rounds.take(referrals.target)
        self._tally = _PraiseTally(self._subjects, self._is_in_loop, len(seeded))

    def before_cuts(self) -> Floats:
        """The limits if no referral were cut."""
        totals = self._tally.add_up(self._praise)
        return _limits(totals, self._seeded, self._allowance)

    def after_cuts(self, scales: Floats) -> tuple[Floats, Floats]:
        """The limits and all praise held, if these shares of the referrals are left."""
        totals = self._tally.add_up(self._praise * scales)
        from_earlier, from_loops = totals
        held = self._seeded + from_earlier + from_loops
        return _limits(totals, self._seeded, self._allowance), held

    def settle(self, capped: ReportsUnderCaps, tol: float) -> Floats:
        """The limits that agree with the cuts that they make in the `capped` referrals.

        We start with those referrals cut to nothing, and let the limits rise. So a ring
        cannot hold up its own caps.
        """
        free_praise = self._praise.copy()
        free_praise[capped.rows] = 0
        free_totals = self._tally.add_up(free_praise)
        limits = _limits(free_totals, self._seeded, self._allowance)
        if len(capped.rows) == 0:
            return limits

        # Only the limits of these nodes can move, so the steps work on them alone.
        nodes, subjects = np.unique(self._subjects[capped.rows], return_inverse=True)
        tally = _PraiseTally(subjects, self._is_in_loop[capped.rows], len(nodes))
        praise = self._praise[capped.rows]
        free_totals = free_totals[:, nodes]
        seeded = self._seeded[nodes]
        allowance = self._allowance[nodes]

        for step in range(_RISING_STEPS + _FALLING_STEPS):
            passing_totals = tally.add_up(praise * capped.scales(limits))
            old = limits[nodes]
            new = _limits(free_totals + passing_totals, seeded, allowance)
            if step >= _RISING_STEPS:
                new = np.minimum(new, old)
            limits[nodes] = new
            if relative_change(old, new).max() <= tol:
                break
        return limits


class _PraiseTally:
    """Adds up some referrals' praise by subject, and keeps that from loops apart."""

    def __init__(self, subjects: Ints, is_in_loop: Bools, size: int) -> None:
        self._size = size
        # Each node has a second bin for loops, so one pass gives both totals.
        subjects = subjects.astype(np.intp)
        self._bins = np.where(is_in_loop, subjects + size, subjects)

    def add_up(self, praise: Floats) -> np.ndarray:
        """Two rows: what each node gets from earlier rounds, and through loops."""
        totals = np.bincount(self._bins, praise, 2 * self._size)
        return totals.reshape(2, self._size)


def _limits(totals: Floats, seeded: Floats, allowance: Floats) -> Floats:
    """Each node's limit, from the two rows of a tally."""
    from_earlier, from_loops = totals
    return seeded + from_earlier + np.minimum(from_loops, allowance)
