"""Networks on which a plain solver goes wrong, alone and inside a large network."""

import math
import pickle
from itertools import islice, permutations

import networkx as nx
import numpy as np
import pytest
from networks import OSCILLATOR, TWO_CAMPS, assert_row, chain, close, graph, mutual
from reference import Model

import nx_ebsl as ebsl
from nx_ebsl._solver import settling

CAMPS = {1: 0.95906, 2: 0.95910, 3: 0.00209, 4: 0.00022}
SLOW_RING = [(0, 1, 1e-6, 0), *mutual(1, 2, 2)]
CASES = {
    "two camps": (TWO_CAMPS, CAMPS),
    "oscillator": (OSCILLATOR, {1: 0.83071, 2: 0.16529, 3: 0.04731, 4: 0.24196}),
    "sleeping ring": ([*chain(60, 1), *mutual(60, 61, 1000)], {61: 0.998}),
    "ring asleep below any float": (
        [*chain(1200, 1), *mutual(1200, 1201, 1000)],
        {1201: 0.998},
    ),
    "unreachable ring": ([(0, 1, 5, 0), *mutual(2, 3, 1000)], {2: 0, 3: 0}),
    "slow ring": (SLOW_RING, {1: 0.0005, 2: 0.0005}),
    "deep chain": (chain(9999, 100), {9999: 0.98}),
}
#: Enough witnesses that settle at once for the solver to hold them.
CROWD = [e for i in range(1000) for e in ((0, f"x{i}", 3, 0), (f"x{i}", "y", 1, 0))]


@pytest.mark.parametrize("crowd", [[], CROWD], ids=["alone", "in a crowd"])
@pytest.mark.parametrize("case", CASES)
def test_hard_cases_with_default_arguments(case, crowd):
    edges, beliefs = CASES[case]
    row = ebsl.ebsl_reputation(graph(edges + crowd), 0)
    assert tuple(row[node].b for node in beliefs) == close(beliefs.values(), 5e-6)


def test_the_same_camp_wins_in_any_order_and_company():
    for order in permutations(range(5)):
        G = nx.empty_graph(order, nx.DiGraph)
        G.update(graph(TWO_CAMPS))
        assert tuple(ebsl.ebsl_reputation(G)[0][i].b for i in CAMPS) == close(
            CAMPS.values(), 5e-6
        )


@pytest.mark.parametrize("lead", [1e-8, -1e-8])
def test_a_near_tie_goes_as_the_plain_iteration_does(lead):
    G = graph([*TWO_CAMPS, (0, 3, 5 + lead, 0), *CROWD])
    assert_row(ebsl.ebsl_reputation(G, 0), Model(G).reputation(0), 1e-7)


def test_an_exact_tie_stays_one():
    row = ebsl.ebsl_reputation(graph([*TWO_CAMPS, (0, 3, 5, 0), *CROWD]), 0)
    assert (row[1], row[2]) == (row[3], row[4])


@pytest.mark.parametrize("leak", [1e-6, 1e-12, 1e-30])
def test_a_slow_ring_meets_its_closed_form(leak):
    """With w2 = w1 / (1 + w1), the equation for w1 is (4 + leak) w1² = leak."""
    row = ebsl.ebsl_reputation(graph([(0, 1, leak, 0), *mutual(1, 2, 2)]), 0)
    assert row[1].b == pytest.approx(math.sqrt(leak / (4 + leak)), rel=1e-6, abs=1e-14)


def test_a_slow_ring_under_the_linear_rule():
    """theta is 1e6 + 1, and p = 1 / (1 - (1e6 / theta)²)."""
    x = ebsl.ebsl_reputation(
        graph([(0, 1, 1, 0), *mutual(1, 2, 1e6)]), 0, 1, g="linear"
    )
    assert x.p == pytest.approx((1e6 + 1) ** 2 / (2e6 + 1), rel=1e-8)


def test_a_slow_ring_under_a_users_own_g():
    x = ebsl.ebsl_reputation(graph(SLOW_RING), 0, 1, g=lambda x: x.b)
    assert x.b == pytest.approx(math.sqrt(1e-6 / 4.000001), rel=1e-6)


@pytest.mark.parametrize("crowd", [[], CROWD], ids=["alone", "in a crowd"])
@pytest.mark.parametrize(
    "edges",
    [
        # Two slow rings race, and the first to wake silences the other.
        [
            (0, 1, 1e-9, 0),
            (0, 3, 1e-5, 0),
            *mutual(1, 2, 2.2),
            *mutual(3, 4, 2.1),
            *mutual(1, 3, 0, 50),
        ],
        # A ring wakes, tips the two camps for good, and is itself put to sleep again.
        [
            *TWO_CAMPS,
            *[(0, 5, 1e-12, 0), *mutual(5, 6, 2.6), (5, 1, 0, 1e5), (5, 2, 0, 1e5)],
            *[(0, 7, 1e-30, 0), *mutual(7, 8, 2.6), (7, 5, 0, 1e6)],
        ],
        # A slow ring with some distrust inside.
        [(0, 1, 1e-3, 0), *mutual(1, 2, 2, 0.5), (2, 3, 500, 0)],
    ],
    ids=["race", "pulse", "distrust"],
)
def test_shortcuts_do_not_change_the_outcome(edges, crowd):
    expected = Model(graph(edges)).reputation(0, max_steps=20_000)
    row = ebsl.ebsl_reputation(graph(edges + crowd), 0)
    assert_row({node: row[node] for node in expected}, expected)


@pytest.mark.parametrize(
    "options", [{}, {"g": "expectation"}, {"g": "sqrt_belief"}, {"relay_limit": 0.9}]
)
def test_a_large_network_agrees_with_the_reference_bit_for_bit_in_any_block(options):
    G = ebsl.random_trust_network(700, referrals=1800, dishonest=0.3, seed=3)
    G.update(graph([(5, "a", 0.01, 0), *mutual("a", "b", 2.3), ("b", 9, 1, 1)]))
    rows = dict(ebsl.all_pairs_ebsl_reputation(G, range(40), **options))
    assert_row(rows[5], Model(G, **options).reputation(5))
    for source in range(0, 40, 3):
        assert np.array_equal(
            rows[source].p, ebsl.ebsl_reputation(G, source, **options).p
        )


def test_flow_sl_on_a_large_network():
    G = ebsl.random_trust_network(700, referrals=1800, seed=3)
    assert_row(ebsl.flow_sl_reputation(G, 5), Model(G, "otimes").reputation(5))


def test_an_unconverged_answer_is_never_returned():
    G = graph([("me", 0, 9, 0), *chain(30, 100)])
    with pytest.raises(
        nx.PowerIterationFailedConvergence, match=r"observer 'me'.*max_iter"
    ):
        ebsl.ebsl_reputation(G, max_iter=10)
    with pytest.raises(nx.PowerIterationFailedConvergence, match="observer 0"):
        list(ebsl.ebsl_iterations(graph(OSCILLATOR), 0, max_iter=300))


def test_a_network_with_no_fixed_point():
    G = graph([(0, 1, 10, 0), (1, 2, 10, 0), (2, 1, 0, 100)])
    with pytest.raises(nx.PowerIterationFailedConvergence, match="even when damped"):
        ebsl.ebsl_reputation(G, 0, g=lambda x: 1.0 * (x.b > 0.5))


def test_an_oscillation_that_repeats_exactly_is_damped_to_a_fixed_point():
    G = graph(
        [*chain(2, 10), (0, 1, 1, 0), (2, 1, 0, 1000), (2, 3, 10, 0), (3, 2, 0, 1000)]
    )
    row, model = ebsl.ebsl_reputation(G, 0), Model(G)
    assert_row(row, model.step(0, {node: tuple(x) for node, x in row.items()}, model.A))


def test_plain_iterations_do_oscillate():
    beliefs = [
        row[1].b for row in islice(ebsl.ebsl_iterations(graph(OSCILLATOR), 0), 500, 550)
    ]
    assert np.ptp(beliefs) > 0.1


@pytest.mark.parametrize(
    "off", [{"hold": False}, {"jump": False}, {"every": 1}, {"block": 1}], ids=str
)
def test_each_shortcut_can_be_switched_off_and_changes_nothing(off, monkeypatch):
    G = graph([*TWO_CAMPS, (0, 5, 1e-4, 0), *mutual(5, 6, 2), *CROWD])
    monkeypatch.setattr(settling, "SHORTCUTS", settling.Shortcuts(**off))
    rows = dict(ebsl.all_pairs_ebsl_reputation(G, [1, 0]))
    assert_row(
        {i: rows[0][i] for i in range(7)},
        Model(G.subgraph(range(7))).reputation(0, 9000),
    )


def test_a_convergence_error_survives_pickling():
    with pytest.raises(nx.PowerIterationFailedConvergence) as caught:
        ebsl.ebsl_reputation(graph(chain(30, 100)), 0, max_iter=10)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_the_square_root_can_be_slow_and_the_error_says_only_that():
    camps = [(0, 1, 5, 0), (0, 3, 4, 0), *mutual(1, 2, 1e9), *mutual(3, 4, 1e9)]
    camps += [*mutual(1, 3, 0, 1e14), *mutual(2, 4, 0, 1e14)]
    with pytest.raises(nx.PowerIterationFailedConvergence) as caught:
        ebsl.ebsl_reputation(graph(camps), 0, g="sqrt_belief", max_iter=2000)
    assert str(caught.value).endswith("steps; try a larger max_iter or tol")
