"""The order in which a row ranks its nodes."""

import pytest
from networks import graph
from sample_ratings import LIST

import nx_ebsl as ebsl


def test_rankings_put_the_observer_last():
    G = graph(LIST)
    rows = ebsl.ebsl_reputation(G, "me"), ebsl.ebsl_reputation(G)["me"]
    for row in (*rows, dict(ebsl.all_pairs_ebsl_reputation(G))["me"]):
        for options, first in [
            ({}, "good"),
            ({"worst": True}, "bad"),
            ({"by": "uncertainty"}, "new"),
            ({"by": "uncertainty", "worst": True}, "split"),
            ({"by": "conflict"}, "split"),
        ]:
            names = [x for x, _ in row.ranked(**options)]
            assert (names[0], names[-1]) == (first, "me")


def test_ranking():
    G = graph([("me", "new", 9, 0), ("me", "proven", 900, 100), ("me", "bad", 0, 3)])
    row = ebsl.ebsl_reputation(G, "me")
    assert [node for node, _ in row.ranked()] == ["new", "proven", "bad", "me"]
    assert [node for node, _ in row.ranked(2, a=0)] == ["proven", "new"]
    assert [node for node, _ in row.ranked(2, by="lower_bound")] == ["proven", "new"]
    G.add_edge("me", "cheat", p=200, n=700)
    row = ebsl.ebsl_reputation(G, "me")
    assert [node for node, _ in row.ranked(2, worst=True)] == ["bad", "cheat"]
    assert row.ranked(1, by="upper_bound", worst=True)[0][0] == "cheat"
    with pytest.raises(ValueError, match="k must"):
        row.ranked(-1)


def test_ranked_opinions_have_the_base_rate_that_ranked_them():
    row = ebsl.ebsl_reputation(graph([("me", "a", 6, 3), ("me", "b", 1, 0)]), "me", c=3)
    (first, x), (second, y) = row.ranked(2, a=0.1)
    assert (first, second, x.a, x.c) == ("a", "b", 0.1, 3)
    assert (x.expectation(), y.expectation()) == pytest.approx((6.3 / 12, 1.3 / 4))
