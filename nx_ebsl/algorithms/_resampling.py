"""The ratings of a snapshot one by one, and networks of ratings drawn from them."""

import numpy as np
from scipy import sparse

from .._common.errors import warn
from .._common.types import Bools, Floats, Ints
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..model._data import Data
from ..model._edited import EditedData
from ..model._snapshot import Snapshot

#: A log that does not say whether it is undirected is taken to be so, if each of its
#: referrals has an equal one in return, and there are at least this many such pairs.
_MANY_MUTUAL = 3
_BOTH_WAYS = "The two ways of an undirected rating were drawn together."


class Urn:
    """The ratings that count, from which to draw with replacement."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._network = snapshot.network
        rows, functional = _rows_of(snapshot)
        partner = _partners(snapshot, rows, functional)
        #: What a reader of the result should know about the drawing.
        self.notes = []
        rating_of_row = np.arange(len(rows))
        if partner is not None:
            self.notes.append(_BOTH_WAYS)
            first_rows = np.minimum(rating_of_row, partner)
            _, rating_of_row = np.unique(first_rows, return_inverse=True)
        #: The number of ratings.
        self.size = int(rating_of_row.max(initial=-1)) + 1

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


def _rows_of(snapshot: Snapshot) -> tuple[Edges, Bools]:
    """The chosen ratings after fading, but no self-loops; and which are functional."""
    data = snapshot.data
    _warn_of_sums(data)
    has_single_edges = not (data.is_log or data.graph.is_multigraph())
    if has_single_edges and not snapshot.settings.needs_rows:
        return data.whole.both_kinds()

    log = data.rows(snapshot.settings)
    rows = log.edges
    network = snapshot.network
    if log.nodes != network.nodes:  # as after `what_if` has removed a node
        # A node that the network lacks has no rows.
        places = [network.index.get(node, 0) for node in log.nodes]
        rows = rows.renumbered(np.array(places, dtype=np.intp))
    is_rating = rows.source != rows.target
    is_rating[: log.origin.unlisted] = False
    return rows[is_rating], log.functional[is_rating]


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


def _partners(snapshot: Snapshot, rows: Edges, functional: Bools) -> Ints | None:
    """For each row: the row that is its other way, or else itself.

    None if the ratings are directed.
    """
    data = snapshot.data
    if not data.is_log:
        if data.graph.is_directed():
            return None
        return _equal_in_return(rows, functional)
    if data.source.origin.read_with.get("directed") is False:
        return _equal_in_return(rows, functional)

    # A file or a graph can be undirected too, and a log of it does not remember that.
    referrals = rows[~functional]
    size = snapshot.network.size
    given = np.bincount(referrals.source, minlength=size)
    received = np.bincount(referrals.target, minlength=size)
    if len(referrals) < 2 * _MANY_MUTUAL or not np.array_equal(given, received):
        return None
    partner = _equal_in_return(rows, functional)
    is_single = partner == np.arange(len(rows))
    if is_single[~functional].any():
        return None
    return partner


def _equal_in_return(rows: Edges, functional: Bools) -> Ints:
    """Match each referral with one that goes the other way and has the same amounts."""
    referrals = np.flatnonzero(~functional)
    edges = rows[referrals]
    lower = np.minimum(edges.source, edges.target)
    higher = np.maximum(edges.source, edges.target)
    is_return = edges.source > edges.target
    order = np.lexsort((is_return, edges.n, edges.p, higher, lower))

    # Equal ratings are now in one group: first those of one way, and then the returns.
    starts_group = np.zeros(len(order), dtype=bool)
    starts_group[:1] = True
    for key in (lower, higher, edges.p, edges.n):
        starts_group[1:] |= np.diff(key[order]) != 0
    group = np.cumsum(starts_group) - 1
    is_return = is_return[order]
    one_way_count = np.bincount(group[~is_return], minlength=len(order))

    # The first return of a group goes with its first row, the second with its second.
    returns = np.flatnonzero(is_return)
    matches = returns - one_way_count[group[returns]]
    is_matched = ~is_return[matches]
    return_rows = referrals[order[returns[is_matched]]]
    first_rows = referrals[order[matches[is_matched]]]

    partner = np.arange(len(rows))
    partner[return_rows] = first_rows
    partner[first_rows] = return_rows
    return partner
