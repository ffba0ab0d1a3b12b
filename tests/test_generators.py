"""The networks that we generate."""

import networkx as nx
import numpy as np
import pytest
from networks import evidence_of

import nx_ebsl as ebsl


def test_random_network_is_seeded_and_heavy_tailed():
    G, twin, other = (ebsl.random_trust_network(2000, seed=seed) for seed in (1, 1, 2))
    assert evidence_of(G) == evidence_of(twin) != evidence_of(other)
    kinds = [kind for *_, kind in G.edges(data="kind")]
    assert (kinds.count("referral"), kinds.count("functional")) == (10_000, 1000)
    degrees = [degree for _, degree in G.degree]
    assert max(degrees) > 10 * np.median(degrees)


def test_random_network_at_the_extremes():
    assert [len(ebsl.random_trust_network(n, seed=0)) for n in (0, 1, 2)] == [0, 2, 3]
    G = ebsl.random_trust_network(
        30, referrals=870, propositions=0, seed=np.random.default_rng(0)
    )
    assert nx.density(G) == 1
    with pytest.raises(ValueError, match="possible pairs"):
        ebsl.random_trust_network(3, referrals=7)
