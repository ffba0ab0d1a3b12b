"""Flow-based reputation."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import graph, trust_networks

import nx_ebsl as ebsl


@given(
    trust_networks(),
    st.sampled_from([0, 0.5, 0.85]),
    st.sampled_from([None, {0: 1, 1: 0.2}]),
)
def test_flow_reputation_agrees_with_a_dense_twin(G, alpha, start):
    nodes = list(G)
    p, n = (nx.to_numpy_array(G, weight=x) for x in "pn")
    A = np.divide(p, p + n, out=np.full(p.shape, 0.5), where=p + n > 0)
    np.fill_diagonal(A, 0)
    r = s = np.array([0.5 if start is None else start.get(x, 0) for x in nodes])
    for _ in range(2000):
        r = (1 - alpha) * s + alpha * (r / r.sum()) @ A
    result = ebsl.flow_reputation(G, alpha=alpha, start=start)
    assert result == pytest.approx(dict(zip(nodes, r, strict=True)), abs=1e-8)


def test_flow_reputation_where_whole_steps_oscillate_and_at_scale():
    """For two nodes, r is the Perron vector of A, with the eigenvalue as its sum."""
    r = ebsl.flow_reputation(graph([(0, 1, 5, 0)]), alpha=1)
    assert (r[0] + r[1], r[1] / r[0]) == pytest.approx((math.sqrt(0.5), math.sqrt(2)))
    assert ebsl.flow_reputation(nx.empty_graph(200_000), alpha=1)[0] == pytest.approx(
        0.5 - 2.5e-6
    )
    assert ebsl.flow_reputation(nx.DiGraph()) == {}
