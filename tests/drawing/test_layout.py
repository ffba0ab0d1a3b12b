"""`trust_layout`: the default positions."""

from itertools import combinations

import numpy as np
import pytest
from networks import graph, mutual

import nx_ebsl as ebsl


@pytest.mark.parametrize("size", [60, 400])
def test_layouts_are_deterministic_and_keep_neighbours_close(size):
    G = ebsl.random_trust_network(size, referrals=2 * size, seed=1)
    pos, again = ebsl.trust_layout(G), ebsl.trust_layout(G)
    assert np.array_equal(list(pos.values()), list(again.values()))
    edges, pairs = (
        np.mean([np.hypot(*(pos[u] - pos[v])) for u, v in x])
        for x in (G.edges, combinations(G, 2))
    )
    assert edges < 0.6 * pairs


def test_neighbours_who_know_each_other_do_not_stand_in_one_column():
    edges = [e for i in range(1, 11) for e in mutual(0, i, 5)] + mutual(1, 4, 2)
    across = [x for node, (x, _) in ebsl.trust_layout(graph(edges)).items() if node]
    assert len(set(across)) > 5
