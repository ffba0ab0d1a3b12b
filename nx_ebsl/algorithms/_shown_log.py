"""A fold's shown ratings, as a log that a user's function may have.

The split's own log will not do. Its nodes, their order and their roles, its row numbers
and its notes all come from the hidden ratings too. So we make a new log from the shown
rows alone.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from .._common.types import Bools, Ints
from ..evidence._edges import Edges
from ..evidence._numbering import number_rows
from ..evidence._ratings import Rows
from ..evidence._times import Times
from ..log._origin import Origin, look_like_stars
from ..log._selection import Choice, Selection
from ..log._state import LogState
from ..model._snapshot import Snapshot
from ._paths import order_by_name
from ._splits import Fold, Split


class ShownLogs:
    """Makes the log of each fold of a split."""

    def __init__(self, snapshot: Snapshot, split: Split, functional: bool) -> None:
        self._whole = snapshot.data.log
        self._split = split
        self._functional = functional
        self._latest = snapshot.settings.latest
        self._rows = _rows_in_full(snapshot.data.log, split)

        index = split.log.index
        #: For each node of the split's log: whether it is blocked.
        self.is_blocked = np.zeros(len(split.log.nodes), dtype=bool)
        self.is_blocked[[index[node] for node in snapshot.seeding.blocked]] = True

        #: So many rows at the start only keep their nodes' roles.
        self._unlisted_count = 0
        if split.rows is not None:
            unlisted = snapshot.data.log.origin.unlisted
            self._unlisted_count = int((split.rows < unlisted).sum())

    def of(self, fold: Fold) -> LogState:
        """Return the ratings that this fold shows, and nothing else."""
        is_shown = fold.shown & ~self.is_blocked[self._rows.edges.source]
        is_shown &= ~self._other_ways(fold.hidden)
        if self._is_symmetric:
            is_shown &= ~self._mirrors(fold.hidden)
        positions = np.flatnonzero(is_shown)
        if self._split.rows is None:
            # Totals are in the order of the nodes, which hidden ratings have set too.
            positions = positions[self.order_by_names(self._rows.edges[positions])]

        unlisted_count = int((positions < self._unlisted_count).sum())
        log = self._log_of(self._rows[positions], unlisted_count)
        if self._latest and self._split.rows is not None:
            return Selection(log, Choice(latest=True)).log(renumber=False)
        return log

    def _log_of(self, rows: Rows, unlisted_count: int) -> LogState:
        """Return the log that these rows would be, if no others had been read."""
        ends = np.column_stack([rows.edges.source, rows.edges.target]).ravel()
        numbers, first_places = number_rows(ends)
        all_nodes = self._split.log.nodes
        nodes = [all_nodes[node] for node in ends[first_places].tolist()]
        edges = replace(rows.edges, source=numbers[0::2], target=numbers[1::2])

        times = None
        if rows.times is not None and not rows.times.clock.is_blank:
            times = Times.of(rows.times.clock)  # which numbers the rows anew
        rating_numbers = None
        if rows.rating_numbers is not None:
            rating_numbers, _ = number_rows(rows.rating_numbers)
        rows = replace(rows, edges=edges, times=times, rating_numbers=rating_numbers)
        origin = Origin(
            unlisted=unlisted_count,
            has_stars=look_like_stars(edges),
            scales=dict(self._whole.origin.scales),  # which come from an option
        )
        return LogState(nodes, [rows], origin)

    def order_by_names(self, edges: Edges) -> Ints:
        """Return the order of these edges by their sources' and targets' names."""
        ranks = self._ranks_by_name
        return np.lexsort((ranks[edges.target], ranks[edges.source]))

    @cached_property
    def _ranks_by_name(self) -> Ints:
        """For each node, its place in the order of the names."""
        return np.argsort(order_by_name(self._split.log.nodes))

    def _other_ways(self, hidden: Ints) -> Bools:
        """Mark the rows that share an undirected rating with a hidden row."""
        rows = self._rows
        if self._split.rows is not None:
            numbers = self._rating_numbers[self._split.rows]
            return np.isin(numbers, numbers[hidden])

        # A total holds such a rating if any row of its pair does.
        size = len(self._whole.nodes)
        edges = rows.edges[hidden]
        turned = replace(edges, source=edges.target, target=edges.source).pairs(size)
        turned = turned[np.isin(turned, self._undirected_pairs)]
        is_of_kind = rows.functional == self._functional
        return np.isin(rows.edges.pairs(size), turned) & is_of_kind

    @cached_property
    def _rating_numbers(self) -> Ints:
        """A number for each row of the user's log, which only two ways share."""
        return self._whole.rating_numbers()

    @cached_property
    def _undirected_pairs(self) -> Ints:
        """The pairs that have an undirected rating of the predicted kind."""
        whole = self._whole
        numbers = self._rating_numbers
        is_undirected = np.bincount(numbers)[numbers] > 1
        is_of_kind = whole.functional == self._functional
        return whole.edges[is_undirected & is_of_kind].pairs(len(whole.nodes))

    @cached_property
    def _is_symmetric(self) -> bool:
        """Whether every rating of the predicted kind also stands the other way round.

        That shows undirected ratings in a file that lists both ways as two rows.
        """
        edges = self._rows.edges[self._rows.functional == self._functional]
        forth = edges[np.lexsort((edges.n, edges.p, edges.target, edges.source))]
        back = edges[np.lexsort((edges.n, edges.p, edges.source, edges.target))]
        return (
            np.array_equal(forth.source, back.target)
            and np.array_equal(forth.target, back.source)
            and np.array_equal(forth.p, back.p)
            and np.array_equal(forth.n, back.n)
        )

    def _mirrors(self, hidden: Ints) -> Bools:
        """Mark the rows that are hidden ratings the other way round."""
        rows = self._rows
        ticks = np.zeros(len(rows.edges))
        if rows.times is not None:
            ticks = np.nan_to_num(rows.times.clock.ticks)
        turned = {
            ((target, source, p, n), tick)
            for (source, target, p, n), tick in zip(
                rows.edges[hidden], ticks[hidden].tolist(), strict=True
            )
        }
        is_turned = [row in turned for row in zip(rows.edges, ticks, strict=True)]
        return np.array(is_turned) & (rows.functional == self._functional)


def _rows_in_full(whole: LogState, split: Split) -> Rows:
    """Return the rows of a split, with any times and topics that they have."""
    if split.rows is None:
        return split.log.joined()
    try:
        return whole.joined()[split.rows]
    except ValueError:  # a split as given works even if the times cannot be read
        return Rows(whole.edges, whole.functional, None, whole.topics)[split.rows]
