"""Sponsors, and no echo: a node gains nothing from the standing that it lent out.

A worked case
    Each arrow is praise, and the observer is "me". The attack: Sam and his puppet
    praise each other.

        me --1--> sam <--100--> puppet

    The relay limit lets each pass on 0.85 of what they get. So my 1 goes round and
    round, and Sam's standing grows to 1 / (1 - 0.85²) = 3.60. But all of the puppet's
    standing came by way of Sam: he is its *sponsor*, with the share 1. Its praise for
    him is all *echo*, and does not count. Sam keeps my 1.

    Now Ann praises the puppet too.

        me --1--> sam <--100--> puppet
        me --1--> ann ---100--> puppet

    Ann passes on 0.85. Sam passes on 0.85 · (1 + 0.85 · s), where s is the puppet's
    standing. Together they make s, so s = 6.13, of which Sam supplies 5.28. His share
    is 86%. So 86% of the puppet's praise for Sam is echo, and 14% counts.

The method
    A node's *standing* is the praise that reaches it under the relay limit. Standing
    spreads outwards in rounds (`rounds`). If only vouchers of earlier rounds count, one
    pass gives all the shares (`shares`). It also gives exactly 1 for an account through
    which all of a node's standing passes, however many loops lie behind that account.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from ...evidence._witnesses import Witnesses
from .matrices import Matrix, along_diagonal, values_at
from .rounds import RoundOrder, Supply, find_rounds
from .shares import find_shares

#: Observers are worked on together up to this many edges, which saves calls to SciPy.
_BATCH = 200_000


@dataclass(frozen=True)
class Sponsors:
    """The sponsors of every node, as one observer sees them.

    Each matrix has a row for each node and a column for each sponsor. It holds the
    share of the node's standing that came by way of that sponsor.
    """

    #: The round in which each node got its standing, or `NO_ROUND`.
    rounds: Ints
    #: The sponsors of earlier rounds, and the node itself with the share 1.
    upstream: Matrix
    #: Those, and the others, from whom standing came back through a loop.
    shares: Matrix

    def echo(self, reports: Edges) -> Floats:
        """For each report: the share that its subject has in its witness's standing."""
        return values_at(self.shares, reports.source, reports.target)


class SponsorSearch:
    """Finds the sponsors in one network, for any observers.

    `seeded` is the praise that each node has from the start. Only a node that
    `is_witness`, of either kind, needs sponsors.
    """

    def __init__(
        self,
        referrers: Witnesses,
        seeded: Floats,
        is_witness: Bools,
        relay_limit: float,
    ) -> None:
        self._referrers = referrers
        self._size = referrers.size
        self._praise = referrers.praise()
        self._seeded = seeded
        self._is_witness = is_witness
        self._relay_limit = relay_limit

    def sponsors(self, observers: Ints, flow: Floats) -> Iterator[Sponsors]:
        """The sponsors for each observer, who has a column in the `flow`."""
        work_per_observer = self._praise.nnz + self._size + 1
        batch_size = _BATCH // work_per_observer + 1
        for first in range(0, len(observers), batch_size):
            batch = slice(first, first + batch_size)
            yield from self._of_batch(observers[batch], flow[:, batch])

    def _of_batch(self, observers: Ints, flow: Floats) -> Iterator[Sponsors]:
        """Search one large network, in which each observer has a separate copy."""
        supply, may_join = self._copies_for(observers, flow)
        rounds = find_rounds(supply, may_join, self._relay_limit)
        order = RoundOrder(rounds, supply.praise.indices.dtype)
        upstream, shares = find_shares(supply, order)
        row_of_node = order.row_of_node
        del supply, order  # else they would take up memory during all later steps

        for copy_number in range(len(observers)):
            first_node = copy_number * self._size
            nodes = slice(first_node, first_node + self._size)
            rows = row_of_node[nodes]
            yield Sponsors(
                rounds[nodes],
                upstream=_one_copy(upstream, rows, first_node),
                shares=_one_copy(shares, rows, first_node),
            )

    def _copies_for(self, observers: Ints, flow: Floats) -> tuple[Supply, Bools]:
        """The copies of the network, and which of their nodes may get a round."""
        referrers = self._referrers
        count = len(observers)
        # These arrays have a row for each observer.
        direct = np.tile(self._seeded, (count, 1))
        may_join = np.tile(self._is_witness, (count, 1))
        weights = np.zeros((count, self._size))
        weights[:, referrers.nodes] = flow.T

        for row, observer in enumerate(observers.tolist()):
            is_community = observer == self._size
            if is_community:
                continue
            own_edges = slice(
                referrers.starts[observer], referrers.starts[observer + 1]
            )
            own = referrers.edges[own_edges]
            direct[row, own.target] += own.p
            # The observer's praise is direct, so the observer is nobody's sponsor.
            weights[row, observer] = 0
            may_join[row, observer] = False

        praise = along_diagonal(self._praise, count)
        return Supply(praise, weights.ravel(), direct.ravel()), may_join.ravel()


def _one_copy(shares: Matrix, rows: Ints, first_node: int) -> Matrix:
    """The `rows` of one copy of the network, with its nodes numbered from 0 again."""
    of_copy = shares[rows]
    columns = of_copy.indices - first_node
    shape = (len(rows), len(rows))
    return Matrix((of_copy.data, columns, of_copy.indptr), shape=shape)
