"""Which caps may bind. There is a cap for each account and subject, but few do."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from .matrices import Matrix, row_lengths


@dataclass(frozen=True)
class CapList:
    """Some caps as parallel arrays. Those of the accounts of later rounds are first."""

    accounts: Ints
    subjects: Ints
    #: What would come by way of the account about the subject, if nothing were cut.
    uncapped: Floats

    def __len__(self) -> int:
        return len(self.accounts)

    def where(self, is_wanted: Bools) -> CapList:
        """The caps that are marked."""
        return CapList(
            self.accounts[is_wanted], self.subjects[is_wanted], self.uncapped[is_wanted]
        )


class CapTable:
    """What would come by way of each account about each subject, if nothing were cut.

    Each stored entry of the table has a cap. A cap's *number* is its entry's position.

    The reports of each node begin at its place in `starts`. `upstream` has each node's
    sponsors, and `rounds` each node's round.
    """

    def __init__(
        self, reports: Edges, starts: Ints, upstream: Matrix, rounds: Ints
    ) -> None:
        self._rounds = rounds
        amounts = reports.p + reports.n
        reported = Matrix((amounts, reports.target, starts), shape=upstream.shape)
        #: A row for each account, and a column for each subject.
        self._table = upstream.T.tocsr() @ reported

        accounts = np.flatnonzero(row_lengths(self._table))
        row_starts = self._table.indptr[accounts]
        #: The greatest entry in each row.
        self._most = np.zeros(len(rounds))
        self._most[accounts] = np.maximum.reduceat(self._table.data, row_starts)

    def above(self, limits: Floats) -> Ints:
        """The numbers of the caps whose entry passes its account's limit, in order."""
        accounts = np.flatnonzero(self._most > limits)
        starts = self._table.indptr[accounts]
        counts = self._table.indptr[accounts + 1] - starts
        numbers = _joined_ranges(starts, counts)
        is_above = self._table.data[numbers] > np.repeat(limits[accounts], counts)
        return numbers[is_above]

    def caps(self, numbers: Ints) -> CapList:
        """The caps that have these numbers."""
        accounts = np.searchsorted(self._table.indptr, numbers, side="right") - 1
        subjects = self._table.indices[numbers]
        # What comes by way of a node about itself is echo, or bad news: it has no cap.
        about_others = np.flatnonzero(accounts != subjects)
        rounds = self._rounds[accounts[about_others]]
        order = about_others[np.argsort(-rounds, kind="stable")]
        uncapped = self._table.data[numbers[order]]
        return CapList(accounts[order], subjects[order], uncapped)


def _joined_ranges(starts: Ints, counts: Ints) -> Ints:
    """`range(start, start + count)` for each start and count, one after another."""
    places_in_result = counts.cumsum() - counts
    numbers = np.repeat(starts - places_in_result, counts)
    numbers += np.arange(len(numbers))
    return numbers
