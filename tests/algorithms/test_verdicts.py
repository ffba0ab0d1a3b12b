"""Explanations, and the relay limit."""

import math
import random
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import RULES, evidence_of, graph, mutual, trust_networks

import nx_ebsl as ebsl

SOLVERS = {"referral": ebsl.ebsl_reputation, "functional": ebsl.ebsl_functional_trust}


@pytest.mark.filterwarnings("ignore:no edge is functional")
@given(
    trust_networks(),
    st.sampled_from([*RULES, lambda x: x.b**2]),
    st.sampled_from([None, 0.7]),
)
def test_contributions_add_up_to_the_verdict(G, g, relay_limit):
    direct = evidence_of(G)
    for trust, solve in SOLVERS.items():
        for target, verdict in solve(G, 0, g=g, relay_limit=relay_limit).items():
            parts = ebsl.ebsl_explain(
                G, 0, target, trust=trust, g=g, relay_limit=relay_limit
            )
            total = sum(x.p for x in parts), sum(x.n for x in parts)
            assert total == pytest.approx((verdict.p, verdict.n), rel=1e-12)
            assert all(
                a.p + a.n >= (b.p + b.n) * (1 - 1e-12) for a, b in pairwise(parts)
            )
            for x in parts:
                assert (x.reported_p, x.reported_n) == direct[x.witness, target, trust]


@given(trust_networks(6))
def test_the_path_is_the_strongest_chain(G):
    beliefs = {
        (u, v): p / (p + n + 2)
        for (u, v, kind), (p, n) in evidence_of(G).items()
        if kind == "referral" and p
    }
    H = nx.DiGraph(list(beliefs))
    H.add_nodes_from(G)

    def strength(path):
        return math.prod(beliefs[edge] for edge in pairwise(path))

    for x in ebsl.ebsl_explain(G, 0, 1, trust="referral", g="expectation"):
        if x.witness == 0:
            assert (x.path, x.weight) == ([0], 1)
        elif paths := list(nx.all_simple_paths(H, 0, x.witness)):
            assert x.path in paths
            assert strength(x.path) == pytest.approx(max(map(strength, paths)))
        else:
            assert x.path == []


def test_a_node_that_is_both_and_a_witness_with_no_weight():
    edges = [
        (0, 1, 6, 0),
        (1, 2, 8, 4, "functional"),
        (0, 2, 1, 0),
        (9, 2, 5, 0, "functional"),
    ]
    parts = ebsl.ebsl_explain(graph(edges), 0, 2)
    assert list(parts) == [ebsl.Contribution(1, 8, 4, 0.75, 6, 3, [0, 1])]
    assert (parts.unheard, parts.opinion) == ([9], ebsl.Opinion.from_evidence(6, 3))
    assert parts.to_pandas().weight.tolist() == [0.75]
    assert [
        x.witness for x in ebsl.ebsl_explain(graph(edges), 0, 2, trust="referral")
    ] == [0]


def test_who_was_not_heard_and_why():
    G = ebsl.market_network()
    G.add_edge("hal", "ivy", p=1)
    for name in ("ivy", "jo"):
        G.add_edge(name, "Quick Fix", p=1, kind="functional")
    parts = ebsl.ebsl_explain(G, "ada", "Quick Fix", g=lambda x: x.b * (x.b > 0.1))
    assert parts.why_unheard == {
        "gus": "the rule gives them no weight",
        "hal": "only bad reports arrive, most from dev",
        "ivy": "rated only by users who are not heard",
        "jo": "nobody rates them",
    }
    assert "hal 40.000 0.000 0.0000 0.000 0.000 not heard" in " ".join(
        str(parts).split()
    )
    ax = ebsl.draw_explanation(G, "ada", "Quick Fix")
    assert "hal" in [x.get_text() for x in ax.get_yticklabels()]


def test_what_remains_without_the_targets_own_word():
    G = graph([(0, 1, 2, 0), *mutual(1, 2, 50), (0, 3, 2, 0), (3, 1, 4, 2)])
    parts = ebsl.ebsl_explain(G, 0, 1)
    assert parts.opinion.p > 50 and parts.without_target == ebsl.Opinion.from_evidence(
        4, 1
    )
    assert "Without 1's own word: belief 0.571" in str(parts)
    assert "own word" not in str(ebsl.ebsl_explain(G, 0, 3))


def test_a_long_explanation_prints_short():
    G = graph([e for i in range(2, 52) for e in ((0, i, 2, 0), (i, 1, 4, 0))])
    lines = str(ebsl.ebsl_explain(G, 0, 1)).splitlines()
    assert lines[-2].split() == ["40", "more", "160.000", "0.000", "80.000", "0.000"]
    assert len(lines) == 14


def test_a_ring_amplifies_a_leak_unless_it_is_limited():
    G = graph([(0, 1, 1, 100), *mutual(1, 2, 1000)])
    # With b = 0.907: w = 907 / 909 for node 2, p = 1 + 1000 w, and p / (p + 102) = b.
    assert ebsl.ebsl_reputation(G, 0, 1).b == pytest.approx(0.907, abs=5e-4)
    assert ebsl.ebsl_reputation(G, 0, 1, relay_limit=0.5).p == pytest.approx(
        1 / (1 - 0.25)
    )


@pytest.mark.parametrize("seed", range(40))
def test_fake_accounts_pass_on_a_bounded_amount(seed):
    rng = random.Random(seed)
    limit, g = rng.choice([0.3, 0.85, 0.99]), rng.choice(RULES)
    fakes, claim = (
        range(10, 10 + rng.choice([1, 2, 10, 150])),
        rng.choice([1, 1e3, 1e12, 1e250]),
    )
    honest = [(0, 1, 20, 0)] + [
        (rng.randrange(6), rng.randrange(6), rng.randint(1, 30), rng.randint(0, 3))
        for _ in range(15)
    ]
    leaks = [
        (rng.randrange(2), rng.choice(fakes), rng.randint(1, 5), rng.randint(0, 50))
        for _ in range(3)
    ]
    lies = [(u, rng.choice(fakes), claim, 0) for u in fakes for _ in range(3)]
    lies += [
        (u, rng.randrange(1, 6), *rng.choice([(claim, 0), (0, claim)])) for u in fakes
    ]
    lies += [(u, "thing", claim, claim / 3, "functional") for u in fakes]
    G = graph(honest + leaks + lies, nx.MultiDiGraph)

    entering = passed_on = 0
    options = {"g": g, "relay_limit": limit}
    for target in [*set(G) & set(range(1, 6)), *fakes]:
        parts = ebsl.ebsl_explain(G, 0, target, **options)
        passed_on += sum(x.p + x.n for x in parts if x.witness in fakes)
    for target in {v for _, v, *_ in leaks}:
        entering += sum(
            x.p
            for x in ebsl.ebsl_explain(G, 0, target, **options)
            if x.witness not in fakes
        )
    bound = limit / (1 - limit) * entering * (1 + 1e-9)
    thing = ebsl.ebsl_functional_trust(G, 0, "thing", **options)
    assert 0 < passed_on <= bound
    assert 0 < thing.p + thing.n <= bound


def test_a_pair_is_no_key_of_a_matrix_unless_it_is_a_node():
    R = ebsl.ebsl_reputation(graph([((1, 2), 3, 6, 0)]))
    assert R[1, 2][3].p == 6
    with pytest.raises(KeyError, match=r"for a pair, write R\[3\]\[4\]"):
        R[3, 4]
