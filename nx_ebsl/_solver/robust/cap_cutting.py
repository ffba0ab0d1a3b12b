"""Cut reports until they fit under some caps, whose limits are given."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from .cap_table import CapList
from .matrices import Matrix, by_entry, keep_entries, row_lengths, values_at
from .rounds import NO_ROUND

#: In place of the account whose cap cut a report, if none did.
NOBODY = -1
#: A cap that leaves this share of a report, or more, is not named as having cut it.
_NEARLY_ALL = 1 - 1e-6


@dataclass(frozen=True)
class _CapsOfRound:
    """The caps of the accounts of one round, which all apply at once."""

    #: For each cap, whose it is.
    accounts: Ints
    #: Parallel arrays: a cap, a report, and how much of the report counts towards it.
    cap: Ints
    report: Ints
    amount: Floats

    def cut(self, scales: Floats, limits: Floats, by: Ints | None = None) -> None:
        """Lower the `scales` of the reports, and write into `by` whose cap did so."""
        before = scales.take(self.report)
        room = limits.take(self.accounts)
        arriving = np.bincount(self.cap, before * self.amount, len(room))
        if (arriving <= room).all():
            return
        after = before * _share_that_fits(arriving, room).take(self.cap)
        # A report may count towards several caps. The tightest decides.
        np.minimum.at(scales, self.report, after)
        if by is not None:
            is_tightest = after == scales[self.report]
            has_cut = is_tightest & (after < before * _NEARLY_ALL)
            by[self.report[has_cut]] = self.accounts[self.cap[has_cut]]


@dataclass(frozen=True)
class ReportsUnderCaps:
    """The reports that count towards some caps, ready to be cut under any limits."""

    #: Their positions among all reports.
    rows: Ints
    witnesses: Ints
    #: How much of each counts towards its witness's own cap.
    own_amounts: Floats
    #: The latest round is first.
    caps_by_round: list[_CapsOfRound]

    def scales(self, limits: Floats) -> Floats:
        """The share of each report that fits."""
        scales = self._under_own_caps(limits)
        for caps in self.caps_by_round:
            caps.cut(scales, limits)
        return scales

    def scales_and_causes(self, limits: Floats) -> tuple[Floats, Ints]:
        """The same, and the account whose cap was the last to cut each, or `NOBODY`."""
        scales = self._under_own_caps(limits)
        by = np.where(scales < _NEARLY_ALL, self.witnesses, NOBODY)
        for caps in self.caps_by_round:
            caps.cut(scales, limits, by)
        return scales, by

    def _under_own_caps(self, limits: Floats) -> Floats:
        """The share of each report that fits under its witness's own cap.

        This cap comes before the echo is taken out, since that is a share of what the
        observer holds in the witness's favour.
        """
        return _share_that_fits(self.own_amounts, limits.take(self.witnesses))


@dataclass(frozen=True)
class CapRoutes:
    """All reports of one kind, and the accounts by way of which each comes."""

    reports: Edges
    #: For each report: the share of its praise that is echo.
    echo: Floats
    #: For each node: its upstream sponsors that have a cap, with their shares.
    upstream: Matrix
    rounds: Ints
    #: For each node: whether it has no cap.
    is_exempt: Bools

    def under(self, caps: CapList) -> ReportsUnderCaps:
        """The reports that count towards these caps."""
        if len(caps) == 0:
            none = np.zeros(0, dtype=np.intp)
            return ReportsUnderCaps(none, none, np.zeros(0), [])

        rows, report, cap, share = self._match(caps)
        reports = self.reports[rows]
        without_echo = reports.p * (1 - self.echo[rows]) + reports.n
        amount = share * without_echo[report]

        caps_by_round = []
        for start, end in _runs(self.rounds[caps.accounts]):
            pairs = np.flatnonzero((start <= cap) & (cap < end))
            accounts = caps.accounts[start:end]
            caps_by_round.append(
                _CapsOfRound(accounts, cap[pairs] - start, report[pairs], amount[pairs])
            )

        own_amounts = reports.p + reports.n
        own_amounts[self.is_exempt[reports.source]] = 0
        return ReportsUnderCaps(rows, reports.source, own_amounts, caps_by_round)

    def _match(self, caps: CapList) -> tuple[Ints, Ints, Ints, Floats]:
        """Pair each of the caps with each report that counts towards it.

        The first array has the rows of those reports. The others have, for each pair,
        the report's place in the first array, the cap's place in `caps`, and the share
        of the report that comes by way of the cap's account.
        """
        # We count the caps from 1 here, because a sparse matrix has 0 for "none".
        cap_from_one = Matrix(
            (np.arange(1, len(caps) + 1), (caps.subjects, caps.accounts)),
            shape=self.upstream.shape,
        )
        has_cap = np.zeros(len(self.rounds), dtype=bool)
        has_cap[caps.accounts] = True
        sponsors = keep_entries(self.upstream, has_cap.take(self.upstream.indices))

        # A report can count only if some cap has its subject, and some its sponsor.
        subject_matches = (row_lengths(cap_from_one) > 0).take(self.reports.target)
        sponsor_matches = (row_lengths(sponsors) > 0).take(self.reports.source)
        candidates = np.flatnonzero(subject_matches & sponsor_matches)

        # Look up each sponsor of each candidate, together with the report's subject.
        sponsors = sponsors[self.reports.source.take(candidates)]
        candidate = by_entry(sponsors, np.arange(len(candidates)))
        subjects = self.reports.target[candidates]
        cap = values_at(cap_from_one, subjects[candidate], sponsors.indices)
        found = np.flatnonzero(cap)
        candidate = candidate[found]
        cap = cap[found] - 1

        # Drop the candidates that met no cap, and number the others anew.
        is_matched = np.zeros(len(candidates), dtype=bool)
        is_matched[candidate] = True
        new_place = np.cumsum(is_matched) - 1
        return candidates[is_matched], new_place[candidate], cap, sponsors.data[found]


def _runs(rounds: Ints) -> list[tuple[int, int]]:
    """The start and the end of each run of equal rounds."""
    changes = np.diff(rounds, prepend=NO_ROUND, append=NO_ROUND)
    return list(pairwise(np.flatnonzero(changes).tolist()))


def _share_that_fits(amounts: np.ndarray, room: Floats) -> Floats:
    """The share of each amount that fits into its room."""
    shares = np.ones(len(amounts))
    return np.divide(room, amounts, out=shares, where=amounts > room)
