"""The matrices of a network whose amounts have changed."""

import numpy as np
import pytest

import nx_ebsl as ebsl
from nx_ebsl.model._calls import snapshot_of


def assert_holds(witnesses, edges):
    amounts = np.zeros((2, witnesses.size, witnesses.size))
    for source, target, p, n in edges:
        amounts[:, target, source] = p, n
    reported = amounts.sum(axis=(0, 1))
    assert sorted(witnesses.nodes) == np.flatnonzero(reported).tolist()
    assert witnesses.reported == pytest.approx(reported[witnesses.nodes])
    assert witnesses.row[witnesses.nodes].tolist() == list(range(len(witnesses.nodes)))
    matrices = witnesses.about(np.arange(witnesses.size))
    for matrix, expected in zip(matrices, amounts, strict=True):
        assert np.array_equal(matrix.toarray(), expected[:, witnesses.nodes])
        assert matrix.data.all()


@pytest.mark.parametrize("seed", range(10))
def test_scaled_edges_give_their_own_matrices_and_leave_the_first_ones(seed):
    rng = np.random.default_rng(seed)
    G = ebsl.random_trust_network(12, referrals=30, propositions=3, seed=seed)
    first = snapshot_of(G).network
    kinds = first.referral, first.functional
    scaled = first.with_scaled(*(x.scaled(rng.integers(3, size=len(x))) for x in kinds))
    source, target, _, _ = next(iter(first.referral))
    for network in (
        scaled,
        scaled.silenced(rng.random(first.size) < 0.3),
        scaled.without_word_of(source),
        scaled.without_pair(source, target),
        first.without_user(source),
        first,
    ):
        assert_holds(network.referrers, network.referral)
        assert_holds(network.raters, network.functional)
