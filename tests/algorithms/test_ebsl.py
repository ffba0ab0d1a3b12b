import inspect
import random
import tracemalloc
from typing import get_args

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st
from marks import any_community_view
from networks import RULES, assert_row, close, evidence_of, graph, trust_networks
from reference import Model, NoLimit

import nx_ebsl as ebsl

U = ebsl.Opinion(0, 0, 1)


@pytest.mark.filterwarnings("ignore:no edge is functional")
@pytest.mark.parametrize("g", RULES)
@given(
    trust_networks(), st.sampled_from([2, 0.3, 11]), st.sampled_from([None, None, 0.85])
)
def test_agrees_with_the_reference(g, G, c, relay_limit):
    options = {"g": g, "c": c, "relay_limit": relay_limit}
    model = Model(G, **options)
    try:
        R = model.reputation(0)
    except NoLimit:
        reject()
    assert_row(ebsl.ebsl_reputation(G, 0, **options), R)
    assert_row(ebsl.ebsl_functional_trust(G, 0, **options), model.step(0, R, model.T))


def test_the_loop_under_the_linear_rule_has_a_closed_form():
    G = graph([(1, 2, 8, 2), (2, 3, 10, 1), (3, 2, 6, 3)])
    x = ebsl.ebsl_reputation(G, 1, 2, g="linear", theta=20)
    assert x.p == pytest.approx(8 / (1 - 10 * 6 / 20**2))
    assert x.n == pytest.approx(2 + 8 * 10 * 3 / (20**2 - 10 * 6))
    with pytest.raises(ValueError, match="theta=10 is too small"):
        ebsl.ebsl_reputation(G, 1, g="linear", theta=10)


def test_benefit_of_the_doubt_counts_strangers_and_the_observer_once():
    G = graph([("me", "x", 4, 0), ("stranger", "x", 0, 6), ("x", "me", 9, 0)])
    row = ebsl.ebsl_reputation(G, "me", g="expectation")
    assert (row["x"].p, row["x"].n, row["me"]) == (4, 3, U)


def test_huge_evidence_stays_accurate():
    G = graph([(0, 1, 3e18, 1e18), (1, 2, 8e18, 4)])
    x = ebsl.ebsl_reputation(G, 0, 2)
    assert (x.p, x.n) == pytest.approx((6e18, 3), rel=1e-14)


@pytest.mark.filterwarnings("ignore:no edge is functional")
@pytest.mark.parametrize(
    ("solve", "iterate"),
    [
        (ebsl.ebsl_reputation, ebsl.all_pairs_ebsl_reputation),
        (ebsl.ebsl_functional_trust, ebsl.all_pairs_ebsl_functional_trust),
    ],
)
@given(trust_networks(5), st.sampled_from(RULES))
def test_every_shape_gives_the_same_opinions(solve, iterate, G, g):
    matrix = solve(G, g=g)
    assert list(iterate(G, g=g)) == list(matrix.items())
    for source in matrix:
        assert solve(G, source, g=g) == matrix[source]
    for target in matrix[0]:
        assert solve(G, 0, target, g=g) == matrix[0][target]
        assert solve(G, target=target, g=g) == {s: matrix[s][target] for s in matrix}


@given(trust_networks(), st.sampled_from(RULES), st.integers(0, 99))
def test_order_and_labels_change_nothing(G, g, seed):
    edges = [(("n", u), ("n", v), data) for u, v, data in G.edges(data=True)]
    random.Random(seed).shuffle(edges)
    other = ebsl.ebsl_reputation(nx.MultiDiGraph(edges), ("n", 0), g=g)
    assert_row(
        ebsl.ebsl_reputation(G, 0, g=g), {name: x for (_, name), x in other.items()}
    )


@pytest.mark.filterwarnings("ignore:no edge is functional")
@given(trust_networks(), st.sampled_from(RULES))
def test_no_one_holds_more_evidence_than_the_network_has(G, g):
    direct = evidence_of(G)
    for kind, solve in (
        ("referral", ebsl.ebsl_reputation),
        ("functional", ebsl.ebsl_functional_trust),
    ):
        for row in solve(G, g=g).values():
            for target, x in row.items():
                reports = [
                    e
                    for (u, v, k), e in direct.items()
                    if (v, k) == (target, kind) and u != v
                ]
                p, n = np.sum([(0, 0), *reports], axis=0)
                assert x.p <= p + 1e-9 and x.n <= n + 1e-9


@pytest.mark.parametrize("g", RULES)
def test_iterations_are_the_plain_steps(g):
    G = ebsl.loop_network()
    rows, model = list(ebsl.ebsl_iterations(G, 1, g=g)), Model(G, g)
    for row, expected in zip(rows, model.rows(1), strict=False):
        assert_row(row, expected, 1e-12)
    assert_row(rows[-1], model.reputation(1))
    assert [row.iterations for row in rows] == list(range(1, len(rows) + 1))


def test_graphs_without_edges():
    assert ebsl.ebsl_reputation(nx.DiGraph()).to_numpy().shape == (0, 0, 3)
    assert ebsl.ebsl_reputation(nx.empty_graph(2, nx.MultiDiGraph)) == {
        i: {0: U, 1: U} for i in (0, 1)
    }
    with pytest.warns(UserWarning, match="no edge is functional"):
        assert ebsl.ebsl_functional_trust(nx.empty_graph(1), 0) == {}


def test_one_observer_never_costs_a_square_array():
    G = graph([(0, i, 1, 0) for i in range(1, 20_000)])
    tracemalloc.start()
    row = ebsl.ebsl_reputation(G, 0)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1000 * len(G)
    assert len(repr(row)) < 200


def test_bitcoin_otc(bitcoin):
    row = ebsl.ebsl_reputation(bitcoin, 1)
    for node, expected in {
        2: (109.059144, 0.764530),
        35: (665.656668, 0),
        905: (350.986211, 95.805911),
        3744: (1.361682, 617.625206),
    }.items():
        assert (row[node].p, row[node].n) == close(expected, 1e-6)


def test_every_observer_of_real_data_converges(bitcoin, filmtrust):
    rows = ebsl.all_pairs_ebsl_reputation(bitcoin, n_jobs=2)
    sample = dict(row for i, row in enumerate(rows) if i % 490 == 0)
    assert len(sample) == 13
    for source, row in sample.items():
        assert np.array_equal(row.p, ebsl.ebsl_reputation(bitcoin, source).p)
        *_, plain = ebsl.ebsl_iterations(bitcoin, source)
        assert np.abs(row.to_numpy() - plain.to_numpy()).sum() < 1e-9
    assert np.isfinite(ebsl.ebsl_functional_trust(filmtrust).p).all()


@pytest.mark.parametrize("user", [2, 29, 509])
def test_filmtrust_agrees_with_the_reference(filmtrust, user):
    expected = Model(filmtrust).functional_trust(user)
    assert_row(ebsl.ebsl_functional_trust(filmtrust, user), expected)


@any_community_view
@pytest.mark.parametrize(
    "ask",
    [
        ebsl.ebsl_functional_trust,
        ebsl.all_pairs_ebsl_functional_trust,
        ebsl.flow_sl_functional_trust,
        lambda G: ebsl.ebsl_functional_trust(G, "a"),
        lambda G: ebsl.ebsl_functional_trust(ebsl.TrustModel(G), ebsl.COMMUNITY),
    ],
)
def test_functional_trust_with_no_functional_edge_says_so(ask):
    G = graph([("a", "b", 6, 2)])
    with pytest.warns(UserWarning, match="no edge is functional.*ebsl_reputation"):
        ask(G)
    with pytest.raises(nx.NetworkXError, match="no functional edge ends there"):
        ebsl.ebsl_functional_trust(G, "a", "b")


@pytest.mark.parametrize(
    "function",
    [
        ebsl.ebsl_reputation,
        ebsl.ebsl_functional_trust,
        ebsl.all_pairs_ebsl_reputation,
        ebsl.all_pairs_ebsl_functional_trust,
        ebsl.ebsl_iterations,
    ],
)
def test_an_editor_finds_the_common_options_in_the_source(function):
    written = inspect.signature(inspect.unwrap(function)).parameters
    assert {"g", "c", "robust", "seeds"} <= set(written)
    names, _ = get_args(written["g"].annotation)
    assert list(get_args(names)) == RULES
    assert "{options}" not in inspect.getsource(function)
