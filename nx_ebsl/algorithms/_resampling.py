"""The ratings of a snapshot one by one, and networks of ratings drawn from them."""

import numpy as np
from scipy import sparse

from .._common.errors import warn
from .._common.types import Bools, Floats, Ints
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence._numbering import number_rows
from ..model._data import Data
from ..model._edited import EditedData
from ..model._snapshot import Snapshot

_BOTH_WAYS = "The two ways of an undirected rating were drawn together."


class Urn:
    """The ratings that count, from which to draw with replacement."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._network = snapshot.network
        rows, functional, numbers = _rows_of(snapshot)
        # Ratings are numbered by their first row, so that the same rows in a graph and
        # in a log get the same draws.
        rating_of_row, first_rows = number_rows(numbers)
        #: The number of ratings.
        self.size = len(first_rows)
        #: What a reader of the result should know about the drawing.
        self.notes = [_BOTH_WAYS] if self.size < len(rows) else []

        self._kinds = []
        for is_functional in (False, True):
            of_kind = functional == is_functional
            edges = self._network.edges(is_functional)
            self._kinds.append(
                _Totals(
                    edges, rows[of_kind], rating_of_row[of_kind], self._network.size
                )
            )

    def resample(self, seed: np.random.SeedSequence) -> Network:
        """The network of as many ratings as there are, each drawn at random."""
        drawn = np.random.default_rng(seed).integers(self.size, size=self.size)
        counts = np.bincount(drawn, minlength=self.size).astype(float)
        referral, functional = [totals.of(counts) for totals in self._kinds]
        return self._network.with_scaled(referral, functional)


class _Totals:
    """Adds up ratings of one kind, into the `edges` of a network of `size` nodes.

    `ratings` has the number of each row's rating.
    """

    def __init__(self, edges: Edges, rows: Edges, ratings: Ints, size: int) -> None:
        self._edges = edges
        pairs = edges.pairs(size)
        in_order = np.argsort(pairs, kind="stable")
        edge_of_row = in_order[_positions_in(pairs[in_order], rows.pairs(size))]
        self._p = _shares(edges.p, rows.p, edge_of_row, ratings)
        self._n = _shares(edges.n, rows.n, edge_of_row, ratings)

    def of(self, counts: Floats) -> Edges:
        """The edges, if each rating is there so many times."""
        # For a matrix of one row, SciPy gives a number in place of an array.
        p = np.atleast_1d(self._p @ counts[: self._p.shape[1]])
        n = np.atleast_1d(self._n @ counts[: self._n.shape[1]])
        return Edges(self._edges.source, self._edges.target, p, n)


def _positions_in(known: Ints, wanted: Ints) -> Ints:
    """Where each of the `wanted` is among the `known`, which are sorted."""
    # A search for values in their own order stays within the processor's cache.
    order = np.argsort(wanted)
    positions = np.empty(len(wanted), dtype=np.intp)
    positions[order] = np.searchsorted(known, wanted[order])
    return positions


def _shares(
    totals: Floats, amounts: Floats, edge_of_row: Ints, ratings: Ints
) -> sparse.coo_array:
    """What the rating of each column adds to the edge of each row.

    Under `count_once` an edge holds less than the sum of its ratings. Each of them is
    then scaled down now, so that one that is drawn twice counts twice.
    """
    rows = np.flatnonzero(amounts)
    rows = rows[np.argsort(edge_of_row[rows], kind="stable")]
    edges = edge_of_row[rows]
    sums = np.bincount(edges, amounts[rows], len(totals))
    added = amounts[rows] * (totals[edges] / sums[edges])
    shape = len(totals), int(ratings.max(initial=-1)) + 1
    return sparse.coo_array((added, (edges, ratings[rows])), shape=shape)


def _rows_of(snapshot: Snapshot) -> tuple[Edges, Bools, Ints]:
    """The chosen ratings after fading, but no self-loops.

    It also says which are functional, and gives each row a number that only the two
    ways of an undirected rating share.
    """
    data = snapshot.data
    _warn_of_sums(data)
    if not (data.is_log or snapshot.settings.needs_rows):
        G = data.graph
        if G.is_directed() and not G.is_multigraph():  # its totals are its ratings
            rows, functional = data.whole.both_kinds()
            return rows, functional, np.arange(len(rows))

    log = data.rows(snapshot.settings)
    rows = log.edges
    network = snapshot.network
    if log.nodes != network.nodes:  # as after `what_if` has removed a node
        # A node that the network lacks has no rows.
        places = [network.index.get(node, 0) for node in log.nodes]
        rows = rows.renumbered(np.array(places, dtype=np.intp))
    is_rating = rows.source != rows.target
    is_rating[: log.origin.unlisted] = False
    return rows[is_rating], log.functional[is_rating], log.rating_numbers()[is_rating]


def _warn_of_sums(data: Data) -> None:
    """Warn if what is drawn as one rating may be the sum of several."""
    advice = "pass the single ratings, as read_log or EvidenceLog holds them"
    is_edited_graph = isinstance(data, EditedData) and data.source.origin.is_graph
    if is_edited_graph or not data.is_log:
        warn(
            "each edge of a graph counts as one rating, which misleads where an edge "
            f"sums many; {advice}"
        )
    elif data.source.origin.summed:
        warn(
            "a graph has summed the repeated ratings of some pairs, and each sum "
            f"counts as one rating; {advice}"
        )
