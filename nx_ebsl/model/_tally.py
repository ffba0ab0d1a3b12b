"""The ratings that count, added up by subject and outcome. No observer is in this.

An observer's evidence for each outcome is then one sparse product with their weights.
"""

from __future__ import annotations

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from .._common.lazy import lazy
from .._common.types import Floats, Ints, Node
from ..algebra._outcomes import Outcome, check_count, in_order
from ..evidence._edges import Edges, kind_name
from ..evidence._network import Network
from ..evidence._outcomes import Scale, numbered
from ..log._outcomes import with_attributes_as_outcomes
from ..log._selection import Selection
from ..log._state import LogState
from ._snapshot import Snapshot

#: For a network, its tally of each kind of rating. A network never changes, and the
#: entry goes with it. So a model or a log adds up its ratings only once.
_CACHED: WeakKeyDictionary[Network, dict[bool, Tally]] = WeakKeyDictionary()


class LeftOut(NamedTuple):
    """The ratings that hold evidence, but have no outcome."""

    #: How many they are, and how many hold evidence in all.
    without_outcome: int
    ratings: int
    #: The two ends of the first one, if there is any.
    first: tuple[Node, Node] | None


class Tally:
    """The evidence of one kind of rating, in a cell for each subject and outcome.

    There is a cell only where some rating falls. The cells go by subject.

    The `edges` are single ratings, whose ends are positions in the `network`. Each has
    its outcome at its place `columns` among the `outcomes`.
    """

    def __init__(
        self,
        network: Network,
        functional: bool,
        edges: Edges,
        columns: Ints,
        outcomes: tuple[Outcome, ...],
        scale: Scale | None,
        left_out: LeftOut,
    ) -> None:
        self.outcomes = outcomes
        self.scale = scale
        self.left_out = left_out
        self._size = network.size
        self._reports = network.edges(functional)

        width = max(len(outcomes), 1)
        keys = edges.target.astype(np.int64) * width + columns
        cells, cell_of_rating = np.unique(keys, return_inverse=True)
        #: For each cell: the position of its subject, and the place of its outcome.
        self.subjects = (cells // width).astype(np.int32)
        self.columns = (cells % width).astype(np.int32)
        #: Where the cells of each of the network's subjects begin, and the last ends.
        self.starts = np.searchsorted(
            self.subjects, np.append(network.subjects(functional), network.size)
        )
        #: The reported evidence, with a row for each cell and a column for each node.
        self.by_witness = sparse.csr_array(
            (edges.p + edges.n, (cell_of_rating, edges.source)),
            shape=(len(cells), network.size),
        )

    @lazy
    def by_report(self) -> sparse.csr_array:
        """The same, with a column for each of the network's edges of this kind."""
        matrix = self.by_witness
        subjects = np.repeat(self.subjects, np.diff(matrix.indptr))
        pairs = matrix.indices.astype(np.int64) * self._size + subjects
        report_pairs = self._reports.pairs(self._size)
        order = np.argsort(report_pairs, kind="stable")
        reports = order[np.searchsorted(report_pairs[order], pairs)]
        return sparse.csr_array(
            (matrix.data, reports.astype(matrix.indptr.dtype), matrix.indptr),
            shape=(matrix.shape[0], len(report_pairs)),
        )

    def reported(self) -> Floats:
        """The evidence in each cell, if every witness were believed in full."""
        return self.by_witness @ np.ones(self._size)


def tally_of(snapshot: Snapshot, functional: bool) -> Tally:
    """The tally of the ratings of one kind that the settings choose."""
    tallies = _CACHED.setdefault(snapshot.network, {})
    if functional not in tallies:
        tallies[functional] = _added_up(snapshot, functional)
    return tallies[functional]


def _added_up(snapshot: Snapshot, functional: bool) -> Tally:
    """Make the tally from the single ratings."""
    log = with_attributes_as_outcomes(snapshot.data.log)
    network = snapshot.network
    rows, edges = _chosen_rows(log, snapshot, functional)
    if snapshot.settings.count_once:
        edges = edges.each_pair_counted_once(network.size)

    codes = np.zeros(len(rows), dtype=np.intp)
    found: list[Any] = [None]
    if log.outcomes is not None:
        codes, found = numbered(log.outcomes[rows])
    check_count(len(found) - 1)
    outcomes = in_order(found[1:])
    place_of = {outcome: place for place, outcome in enumerate(outcomes)}
    column_of_code = np.array([place_of.get(outcome, 0) for outcome in found])

    scale = log.origin.scales.get(kind_name(functional))
    if outcomes and all(isinstance(outcome, str) for outcome in outcomes):
        scale = None  # it belongs to other ratings, such as those on another topic

    has_outcome = codes > 0
    return Tally(
        network,
        functional,
        edges[has_outcome],
        column_of_code[codes[has_outcome]],
        outcomes,
        scale,
        _left_out(network, edges, has_outcome),
    )


def _chosen_rows(
    log: LogState, snapshot: Snapshot, functional: bool
) -> tuple[Ints, Edges]:
    """The rows of one kind that count, and their faded evidence in the network."""
    rows = np.arange(len(log))
    edges = log.edges
    if snapshot.settings.needs_rows:
        # With rows to show, a selection does not repeat the network's warnings.
        selection = Selection(log, snapshot.settings, np.ones(len(log), dtype=bool))
        rows = selection.rows
        edges = selection.edges
    is_rating = (edges.source != edges.target) & (rows >= log.origin.unlisted)
    is_chosen = is_rating & (log.functional[rows] == functional)
    edges = edges[is_chosen]

    network = snapshot.network
    if network.nodes != log.nodes:
        # A node that has not appeared by `until` is in none of the chosen rows.
        places = [network.index.get(node, 0) for node in log.nodes]
        edges = edges.renumbered(np.array(places, dtype=np.int32))
    return rows[is_chosen], edges


def _left_out(network: Network, edges: Edges, has_outcome: np.ndarray) -> LeftOut:
    """Count the ratings that would add something, if they had an outcome."""
    has_evidence = (edges.p > 0) | (edges.n > 0)
    lacking = np.flatnonzero(has_evidence & ~has_outcome)
    first = None
    if len(lacking):
        row = lacking[0]
        first = network.nodes[edges.source[row]], network.nodes[edges.target[row]]
    return LeftOut(len(lacking), int(has_evidence.sum()), first)
