"""The chance of a good rating."""

import pytest
from hypothesis import given, reject
from networks import evidence_of, graph, trust_networks
from reference import NoLimit, Robust, evidence
from scipy import special

import nx_ebsl as ebsl


@given(trust_networks(5))
def test_a_chance_follows_its_formula(G):
    edges = [
        (u, v, p / max(p + n, 1), n / max(p + n, 1))
        for (u, v, kind), (p, n) in evidence_of(G).items()
        if kind == "referral" and u != v
    ]
    twin = Robust(graph(edges), {0: 1})
    try:
        w, R = twin.weights(None, twin.A), twin.verdicts(1, twin.A)
    except NoLimit:
        reject()
    one = max(w[u] for u, _, p, n in edges if p + n)
    a = (sum(w[u] * p for u, _, p, _ in edges) + one) / (
        sum(w[u] * (p + n) for u, _, p, n in edges) + 2 * one
    )
    own = [(p, p + n) for u, _, p, n in edges if u == 1]
    lenient = (sum(p for p, _ in own) + 4 * a) / (sum(x for _, x in own) + 4)
    found = list(
        ebsl.ebsl_sign_prediction(G, [(1, v) for v in R], seeds=[0], trust="referral")
    )
    assert [v for _, v, _ in found] == list(R)
    for _, v, chance in found:
        p, n = evidence(R[v])
        logit = special.logit([(p + a) / (p + n + 1), lenient, a]) @ (1, 1, -1)
        assert chance == pytest.approx(special.expit(logit), abs=1e-5)


def test_pairs_come_back_in_order_and_are_checked_at_the_call():
    G = ebsl.market_network()
    pairs = [
        ("fay", "Quick Fix"),
        (ebsl.COMMUNITY, "gus"),
        ("ada", "ben"),
        ("fay", "Quick Fix"),
    ]
    together = list(ebsl.ebsl_sign_prediction(G, iter(pairs)))
    assert together == [next(ebsl.ebsl_sign_prediction(G, [pair])) for pair in pairs]
    assert list(ebsl.ebsl_sign_prediction(G, [])) == []
    with pytest.raises(ValueError, match="pairs"):
        ebsl.ebsl_sign_prediction(G, ("ada", "ben"))
