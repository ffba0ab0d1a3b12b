"""A user's g means in the solver what it means on an Opinion."""

import math
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, reject
from networks import assert_row, graph, trust_networks
from reference import Model, NoLimit
from scipy import stats

import nx_ebsl as ebsl


@pytest.mark.parametrize(
    ("g", "plain"),
    [
        (lambda x: x.b**2, lambda x: x[0] ** 2),
        (lambda x: math.sqrt(x.b), "sqrt_belief"),
        (
            lambda x: x.b if x.b > 1.01 * x.d else 0,
            lambda x: x[0] * (x[0] > 1.01 * x[1]),
        ),
        (lambda x: 0.25, lambda x: 0.25),
        (lambda x: x.expectation(0.2), lambda x: x[0] + 0.2 * x[2]),
        (lambda x: np.mean([x.b, 1 - x.d]), lambda x: (x[0] + 1 - x[1]) / 2),
        (lambda x: x.b * np.max(1 - x.u), lambda x: x[0] * (1 - x[2])),
    ],
)
@given(trust_networks(5))
def test_a_users_own_g(g, plain, G):
    try:
        expected = Model(G, plain).reputation(0, max_steps=300)
    except NoLimit:
        reject()
    assert_row(ebsl.ebsl_reputation(G, 0, g=g), expected)


@pytest.mark.parametrize(
    "g",
    [
        lambda x: 2 * x.b,
        lambda x: x.b - x.u,
        lambda x: math.nan,
        lambda x: None,
        lambda x: x.b / x.d if x.d else 7,
    ],
)
def test_g_must_stay_in_range(g):
    with pytest.raises(ValueError, match=r"in \[0, 1\], but gave"):
        ebsl.ebsl_reputation(ebsl.bridge_network(), 1, g=g)


def guarded(x):
    try:
        return min(1, x.p / x.n / 100)
    except Exception:
        return 0.25


def aliased(x):
    p = x.p
    p += 1
    return x.p / p


TRICKY = [
    lambda x: ((x.b > 0.5) + (x.b > 0.9)) / 2,
    lambda x: x.b / (1 + ((x.p > 20.5) + (x.p > 21.5) == 2) * (x.p < 30)),
    lambda x: ((x.b > 0.5) - (x.b > 0.9)) / 2,
    lambda x: x.b * (1 / 10 ** (30 * (x.n > 3))),
    lambda x: 1.0 * (x.expectation(0.3) >= 0.58),
    lambda x: 0.5 if x == ebsl.Opinion.from_evidence(17, 0) else x.b,
    lambda x: {ebsl.Opinion.from_evidence(17, 0): 0.5}.get(x, x.b),
    lambda x: x.b if isinstance(x, ebsl.Opinion) else x.u,
    lambda x: np.where(x.p == 17, x.b / np.max(x.b), x.b),
    lambda x: x.b / np.asarray(x.b + x.u).max(),
    lambda x: np.clip(x.b - x.d, 0, 1),
    lambda x: round(x.b, 1),
    lambda x: (2 * x).b,
    lambda x: max(x),
    lambda x: x.interval()[0],
    lambda x: stats.beta.ppf(0.05, x.p + 1, x.n + 1),
    guarded,
    aliased,
]


@pytest.mark.parametrize("g", TRICKY)
def test_each_witness_gets_the_weight_that_g_gives_its_opinion(g):
    held = [(p, n) for p in range(1, 40) for n in (0, 1, 5)]
    G = graph([("me", x, *x) for x in held] + [(x, str(x), 1, 0) for x in held])
    row = ebsl.ebsl_reputation(G, "me", g=g)
    expected = [float(g(ebsl.Opinion.from_evidence(*x))) for x in held]
    assert [row[str(x)].p for x in held] == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_rule_that_was_written_for_arrays_alone():
    def g(x):
        weights = x.b.copy()
        weights[x.d > 0.2] = 0
        return weights

    G = graph([(0, 1, 6, 0), (0, 2, 6, 4), (1, 3, 8, 0), (2, 3, 0, 8)])
    assert ebsl.ebsl_reputation(G, 0, 3, g=g) == ebsl.Opinion.from_evidence(6, 0)


def test_plain_arithmetic_is_not_done_one_by_one():
    calls = []
    G = graph([e for i in range(2, 400) for e in ((0, i, i, 1), (i, 1, 1, 0))])
    ebsl.ebsl_reputation(
        G, 0, g=lambda x: calls.append(1) or np.sqrt(x.b) * (x.d < 0.5)
    )
    assert len(calls) < 50


def test_threads_leave_the_warning_filters_alone():
    def solve(_):
        return ebsl.ebsl_reputation(
            ebsl.loop_network(), 1, g=lambda x: stats.beta.ppf(0.05, x.p + 1, x.n + 1)
        )

    with warnings.catch_warnings():
        warnings.resetwarnings()
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(solve, range(8)))
        assert warnings.filters == []
