"""The rounds in which standing spreads outwards from an observer.

Round 0 has the nodes that the observer, or their start as a seed, supplies with a fair
part of their standing. Round 1 has those that get a fair part once round 0 is heard
too, and so on.
"""

from dataclasses import dataclass

import numpy as np

from ..._common.types import Bools, Floats, Ints
from .matrices import Matrix

#: Nodes beyond this round are not heard. At the usual limit, under 1e-7 of the flow
#: gets there, and a longer chain would need memory for the square of its length.
MAX_ROUNDS = 100
#: The round of a node that never joins, such as the observer. It is below all others.
NO_ROUND = -1
#: A node needs only this much of what is sure to come, which leaves room for errors.
_MARGIN = 0.9


@dataclass(frozen=True)
class Supply:
    """Where the standing of each node comes from."""

    #: A row for each subject, and a column for each voucher.
    praise: Matrix
    #: The weight of each voucher in the flow. The observer's is 0 here.
    weights: Floats
    #: The standing that needs no sponsor: the observer's praise, and a seed's amount.
    direct: Floats

    def standing(self, weights: Floats) -> Floats:
        """What reaches each node if the vouchers have these weights."""
        return self.direct + self.praise @ weights


def find_rounds(supply: Supply, may_join: Bools, relay_limit: float) -> Ints:
    """A node joins once those before it supply a fair part of its standing."""
    # Any group gets at least `1 - relay_limit` of its standing from outside. So until
    # all have joined, there is always one who can.
    needed = _MARGIN * (1 - relay_limit) * supply.standing(supply.weights)
    is_waiting = may_join & (needed > 0)

    rounds = np.full(len(needed), NO_ROUND, dtype=np.int8)
    weights_so_far = np.zeros(len(needed))
    supplied = supply.direct
    for this_round in range(MAX_ROUNDS):
        joining = np.flatnonzero(is_waiting & (supplied >= needed))
        if len(joining) == 0:
            break
        rounds[joining] = this_round
        is_waiting[joining] = False
        weights_so_far[joining] = supply.weights[joining]
        supplied = supply.standing(weights_so_far)
    return rounds


class RoundOrder:
    """The nodes sorted by round, so that each round is one slice of a matrix's rows.

    The nodes without a round come last.
    """

    def __init__(self, rounds: Ints, index_type: np.dtype) -> None:
        self.round_of_node = rounds
        # Read without a sign, NO_ROUND is the greatest number.
        self.node_of_row = np.argsort(rounds.view(np.uint8), kind="stable")
        self.round_of_row = rounds[self.node_of_row]
        self.row_of_node = np.empty(len(rounds), dtype=index_type)
        self.row_of_node[self.node_of_row] = np.arange(len(rounds))

        counts = np.bincount(rounds[rounds != NO_ROUND], minlength=1)
        #: For each round, the row after its last.
        self.ends: list[int] = counts.cumsum().tolist()
