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
        if self._is_undirected:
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
        origin = Origin(unlisted=unlisted_count, has_stars=look_like_stars(edges))
        return LogState(nodes, [replace(rows, edges=edges, times=times)], origin)

    def order_by_names(self, edges: Edges) -> Ints:
        """Return the order of these edges by their sources' and targets' names."""
        ranks = self._ranks_by_name
        return np.lexsort((ranks[edges.target], ranks[edges.source]))

    @cached_property
    def _ranks_by_name(self) -> Ints:
        """For each node, its place in the order of the names."""
        return np.argsort(order_by_name(self._split.log.nodes))

    @cached_property
    def _is_undirected(self) -> bool:
        """Whether every rating of the predicted kind also stands the other way round.

        A log does not know if it was read as undirected, so we look at its rows.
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
