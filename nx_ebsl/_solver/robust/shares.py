"""The share of each node's standing that came by way of each sponsor.

A node's sponsors are those of its vouchers, mixed by how much each voucher supplies.
First we follow only vouchers of earlier rounds. These give the *upstream* sponsors, in
one pass. Then we add what the other vouchers bring back through loops.

Every matrix here has a row for each node, in the order of the rounds. A matrix of
vouchers has its columns in that order too. A matrix of sponsors has its columns in the
nodes' own order.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from ..._common.types import Bools
from .matrices import Matrix, by_entry, divide_rows, keep_entries, values_at
from .rounds import MAX_ROUNDS, NO_ROUND, RoundOrder, Supply

#: Smaller shares are dropped, which keeps the sponsors of a node few.
_LEAST_SHARE = 0.07
#: Shares that differ by less than this are equal but for rounding.
_ROUNDING = 1e-9


def find_shares(supply: Supply, order: RoundOrder) -> tuple[Matrix, Matrix]:
    """The shares of the upstream sponsors, and those of all sponsors."""
    earlier, later = _arriving_praise(supply, order)
    ones = np.ones(len(supply.direct))
    standing_from_earlier = supply.direct[order.node_of_row] + earlier @ ones
    upstream = _upstream_sponsors(divide_rows(earlier, standing_from_earlier), order)
    if later.nnz == 0:  # there is no loop
        _round_up_to_one(upstream)
        return upstream, upstream

    standing = standing_from_earlier + later @ ones
    in_loops = _sponsors_in_loops(divide_rows(later, standing), upstream, order)
    _round_up_to_one(upstream)
    _round_up_to_one(in_loops)

    # What a node gets back from one who owes their standing to it was its own before.
    nodes = by_entry(in_loops, order.node_of_row)
    sponsors_rows = order.row_of_node[in_loops.indices]
    owed_to_node = values_at(upstream, sponsors_rows, nodes)
    in_loops.data *= 1 - owed_to_node
    return upstream, upstream + in_loops


def _arriving_praise(supply: Supply, order: RoundOrder) -> tuple[Matrix, Matrix]:
    """What each node gets from vouchers of earlier rounds, and from the others.

    We call all those others *later*, though some are of the node's own round.
    """
    weights = np.where(order.round_of_node == NO_ROUND, 0, supply.weights)
    praise = supply.praise[order.node_of_row]
    praise.data *= weights.take(praise.indices)
    vouchers = order.row_of_node.take(praise.indices)
    arriving = Matrix((praise.data, vouchers, praise.indptr), shape=praise.shape)

    subjects_round = by_entry(arriving, order.round_of_row)
    counts = (arriving.data > 0) & (subjects_round != NO_ROUND)
    is_earlier = order.round_of_row.take(vouchers) < subjects_round
    earlier = keep_entries(arriving, counts & is_earlier)
    later = keep_entries(arriving, counts & ~is_earlier)
    return earlier, later


def _upstream_sponsors(vouchers: Matrix, order: RoundOrder) -> Matrix:
    """Round by round, give each node a mix of its earlier `vouchers`' sponsors."""
    themselves = _themselves(order)
    sponsors = themselves[: order.ends[0]]
    for start, end in pairwise(order.ends):
        mixed = vouchers[start:end, :start] @ sponsors + themselves[start:end]
        of_this_round = keep_entries(mixed, _is_large(mixed))
        sponsors = Matrix(sparse.vstack([sponsors, of_this_round]))
    sponsors.resize(themselves.shape)  # empty rows for the nodes without a round
    return sponsors


def _themselves(order: RoundOrder) -> Matrix:
    """Each node as its own sponsor, with the share 1."""
    size = len(order.node_of_row)
    index_type = order.row_of_node.dtype
    columns = order.node_of_row.astype(index_type)
    row_starts = np.arange(size + 1, dtype=index_type)
    return Matrix((np.ones(size), columns, row_starts), shape=(size, size))


def _sponsors_in_loops(
    later_vouchers: Matrix, upstream: Matrix, order: RoundOrder
) -> Matrix:
    """Each node's sponsors of its own round or of a later one.

    Their praise has to go against the order of the rounds. We follow it over two such
    steps at most, and from there outwards again.
    """
    candidates = _may_close_a_loop(later_vouchers, upstream, order)
    in_one_step = _only_in_loops(later_vouchers @ candidates, order)
    in_two_steps = later_vouchers @ in_one_step
    in_one_or_two = _only_in_loops(in_one_step + in_two_steps, order)
    # A node inherits the loops of its upstream sponsors, among whom it is itself.
    inherited = upstream @ in_one_or_two[order.row_of_node]
    return _only_in_loops(inherited, order)


def _may_close_a_loop(
    later_vouchers: Matrix, upstream: Matrix, order: RoundOrder
) -> Matrix:
    """Each voucher's sponsors who are no earlier than some node that it praises.

    The others would be dropped anyway. To drop them first saves time and memory.
    """
    round_of_praised = by_entry(later_vouchers, order.round_of_row)
    earliest_praised = np.full(upstream.shape[0], MAX_ROUNDS, dtype=np.int8)
    np.minimum.at(earliest_praised, later_vouchers.indices, round_of_praised)

    sponsors_round = order.round_of_node.take(upstream.indices)
    is_late_enough = sponsors_round >= by_entry(upstream, earliest_praised)
    return keep_entries(upstream, is_late_enough)


def _only_in_loops(sponsors: Matrix, order: RoundOrder) -> Matrix:
    """The large shares of sponsors who are not earlier than the node, nor the node."""
    sponsors_round = order.round_of_node.take(sponsors.indices)
    is_earlier = sponsors_round < by_entry(sponsors, order.round_of_row)
    is_itself = sponsors.indices == by_entry(sponsors, order.node_of_row)
    return keep_entries(sponsors, _is_large(sponsors) & ~is_earlier & ~is_itself)


def _is_large(shares: Matrix) -> Bools:
    """For each stored share: whether it is worth following."""
    return shares.data >= _LEAST_SHARE - _ROUNDING


def _round_up_to_one(shares: Matrix) -> None:
    """Make a whole share exactly 1, so that nothing is left of a whole echo."""
    shares.data[shares.data > 1 - _ROUNDING] = 1
