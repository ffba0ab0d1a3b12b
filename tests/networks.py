"""Networks and comparisons that several test modules share."""

import networkx as nx
import pytest
from hypothesis import strategies as st

RULES = ["belief", "sqrt_belief", "expectation", "linear"]


def graph(edges, cls=nx.DiGraph):
    """A graph of (u, v, p, n) and (u, v, p, n, kind)."""
    G = cls()
    for u, v, *values in edges:
        G.add_edge(u, v, **dict(zip(("p", "n", "kind"), values, strict=False)))
    return G


def mutual(u, v, p, n=0):
    return [(u, v, p, n), (v, u, p, n)]


def chain(length, p):
    return [(i, i + 1, p, 0) for i in range(length)]


TWO_CAMPS = [
    *[(0, 1, 5, 0), (0, 3, 4, 0), *mutual(1, 2, 100), *mutual(3, 4, 100)],
    *[*mutual(1, 3, 0, 1000), *mutual(1, 4, 0, 1000), *mutual(2, 3, 0, 1000)],
]
OSCILLATOR = [
    *[(0, 2, 1, 0), (1, 3, 10, 0), (2, 3, 0, 1000), (2, 4, 1, 0), (3, 1, 0, 1000)],
    *[(3, 2, 1000, 0), (3, 4, 10, 0), (4, 1, 1000, 0), (4, 2, 0, 1000)],
]

amounts = st.sampled_from([0, 0, 0.5, 1, 3, 7, 10, 45, 300])


@st.composite
def trust_networks(draw, max_nodes=7):
    """Multigraphs with loops, self-loops, distrust and both kinds. 0 is a user."""
    size = draw(st.integers(2, max_nodes))
    node = st.integers(0, size - 1)
    kind = st.sampled_from(["referral", "referral", "referral", "functional"])
    edges = st.lists(
        st.tuples(node, node, amounts, amounts, kind), min_size=size, max_size=4 * size
    )
    return graph(
        [(0, 1, draw(amounts) + 1, draw(amounts)), *draw(edges)], nx.MultiDiGraph
    )


def close(x, tol=1e-9):
    """Equals the tuple of an opinion that is within `tol` of `x`."""
    return pytest.approx(tuple(x), abs=tol, rel=0)


def assert_row(row, expected, tol=1e-8):
    for node, x in row.items():
        assert tuple(x) == close(expected[node], tol), node


def evidence_of(G):
    """The total evidence by source, target and kind."""
    totals = {}
    for u, v, data in G.edges(data=True):
        key = u, v, data.get("kind", "referral")
        p, n = totals.get(key, (0, 0))
        totals[key] = p + data.get("p", 0), n + data.get("n", 0)
    return totals
