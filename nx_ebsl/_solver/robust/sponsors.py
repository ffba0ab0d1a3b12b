"""By way of whom each node got its standing with an observer.

A node's standing is the positive evidence that reaches it under the relay limit. Its
sponsors are the nodes through which much of that evidence passed.

Standing spreads outwards in rounds. If only vouchers of earlier rounds count, one pass
gives all the shares. It also gives exactly 1 for an account through which all of a
node's standing passes, however many loops lie behind that account.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from ..._common.types import Bools, Floats, Ints
from .matrices import Matrix, by_entry, copies, entries, only, over

#: Smaller shares are dropped, which keeps the sponsors of a node few.
LEAST_SHARE = 0.07
#: Nodes beyond this round are not heard. At the usual limit, under 1e-7 of the flow
#: gets there, and a longer chain would need memory for the square of its length.
MAX_ROUNDS = 100
#: Observers are worked on together up to this many edges, which saves calls to SciPy.
_BATCH = 200_000
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Sponsors:
    """One observer's. Each matrix has a row for each node, with a column for each
    sponsor, and holds the share of the node's standing that came by way of them.
    """

    #: The round in which each node got its standing; -1 if it has none.
    rounds: Ints
    #: The sponsors of earlier rounds, and the node itself with the share 1.
    upstream: Matrix
    #: Those, and the others, from whom standing came back through a loop.
    shares: Matrix


def find_sponsors(
    praise: Matrix, weights: Floats, direct: Floats, limit: float
) -> Iterator[Sponsors]:
    """The sponsors for each observer, who has a row in `weights` and in `direct`.

    `praise` has a row for each subject and a column for each witness. The `weights` are
    those of the flow under the relay `limit`. `direct` is the standing that needs no
    sponsor: the observer's own evidence, and the seeds' amounts. It is negative for
    the nodes to leave out, such as the observer, whose weight must be 0 here.
    """
    size, batch = praise.shape[0], _BATCH // (praise.nnz + praise.shape[0] + 1) + 1
    for first in range(0, len(weights), batch):
        some = slice(first, first + batch)
        count = len(weights[some])
        # Each observer gets a copy of the network, and the copies never meet.
        rounds, place, *found = _in_one_network(
            copies(praise, count), weights[some].ravel(), direct[some].ravel(), limit
        )
        for i in range(count):
            own = slice(i * size, (i + 1) * size)
            upstream, shares = (
                Matrix((x.data, x.indices - i * size, x.indptr), shape=praise.shape)
                for x in (matrix[place[own]] for matrix in found)
            )
            yield Sponsors(rounds[own], upstream, shares)


def _in_one_network(
    praise: Matrix, weights: Floats, direct: Floats, limit: float
) -> tuple[Ints, Ints, Matrix, Matrix]:
    """The fields of `Sponsors`, with the row that each node has in the matrices."""
    rounds = _rounds(praise, weights, direct, limit)
    # Rows go by round, and the nodes without one come last.
    order = np.argsort(rounds.view(np.uint8), kind="stable")
    place = np.empty(len(order), dtype=praise.indices.dtype)
    place[order] = np.arange(len(order))
    round_of, direct = rounds[order], direct[order]
    ends = np.cumsum(np.bincount(rounds[rounds >= 0])).tolist()

    flow = praise[order]
    flow.data *= np.where(rounds >= 0, weights, 0).take(flow.indices)
    flow = Matrix((flow.data, place.take(flow.indices), flow.indptr), shape=flow.shape)
    subject_round = by_entry(flow, round_of)
    counts = (flow.data > 0) & (subject_round >= 0)
    is_earlier = round_of.take(flow.indices) < subject_round
    earlier, later = (only(flow, counts & x) for x in (is_earlier, ~is_earlier))
    from_earlier = direct + earlier @ np.ones(len(order))
    standing = from_earlier + later @ np.ones(len(order))

    def in_loops(x: Matrix) -> Matrix:
        not_earlier = rounds.take(x.indices) >= by_entry(x, round_of)
        return only(x, _is_large(x) & not_earlier & (x.indices != by_entry(x, order)))

    starts = np.arange(len(order) + 1, dtype=place.dtype)
    themselves = Matrix(
        (np.ones(len(order)), order.astype(place.dtype), starts), shape=flow.shape
    )
    upstream = _spread(over(earlier, from_earlier), themselves, ends)

    # A voucher's sponsor closes a loop only if it is no earlier than the one praised.
    first_praised = np.full(len(order), MAX_ROUNDS, dtype=np.int8)
    np.minimum.at(first_praised, later.indices, subject_round[counts & ~is_earlier])
    lowest = by_entry(upstream, first_praised)
    near = only(upstream, rounds.take(upstream.indices) >= lowest)
    back = over(later, standing)
    # Follow the standing back over one loop and over two, and then outwards again.
    once = in_loops(back @ near)
    twice = in_loops(once + back @ once)
    loops = in_loops(upstream @ twice[place])

    for x in (upstream, loops):
        x.data[x.data > 1 - _ROUNDING] = 1
    # What a node gets back from one who owes their standing to it was its own before.
    loops.data *= 1 - entries(upstream, place[loops.indices], by_entry(loops, order))
    return rounds, place, upstream, upstream + loops


def _rounds(praise: Matrix, weights: Floats, direct: Floats, limit: float) -> Ints:
    """A node joins once those before it supply a fair part of its standing."""
    # Any group gets at least `1 - limit` of its standing from outside, so until all
    # have joined, there is always one who can.
    needed = 0.9 * (1 - limit) * (direct + praise @ weights)
    waiting = (needed > 0) & (direct >= 0)
    rounds = np.full(len(direct), -1, dtype=np.int8)
    supplied = direct
    for now in range(MAX_ROUNDS):
        joining = waiting & (supplied >= needed)
        if not joining.any():
            break
        rounds[joining], waiting[joining] = now, False
        supplied = direct + praise @ (weights * (rounds >= 0))
    return rounds


def _spread(vouchers: Matrix, own: Matrix, ends: list[int]) -> Matrix:
    """Round by round, add to each node's `own` share a mix of its `vouchers`'."""
    shares = own[: ends[0] if ends else 0]
    for low, high in pairwise(ends):
        mixed = vouchers[low:high, :low] @ shares + own[low:high]
        shares = Matrix(sparse.vstack([shares, only(mixed, _is_large(mixed))]))
    shares.resize(own.shape)
    return shares


def _is_large(shares: Matrix) -> Bools:
    return shares.data >= LEAST_SHARE - _ROUNDING
