"""Whose evidence makes up a verdict."""

import math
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
