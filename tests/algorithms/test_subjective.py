"""`sl_trust`: edge splitting, and what both of its methods make of the edges."""

from functools import reduce
from itertools import pairwise

import networkx as nx
import pytest
import reference as ref
from networks import close, graph
from sample_ratings import random_digraph

import nx_ebsl as ebsl
from nx_ebsl import Opinion

each_method = pytest.mark.parametrize("method", ["canonical", "edge_splitting"])


def of_opinions(*edges):
    return nx.MultiDiGraph([(u, v, {"evidence": x}) for u, v, x in edges])


@pytest.mark.parametrize("method", ["canonical", "edge_splitting"])
def test_no_valid_path_gives_uncertainty(method):
    G = graph([(0, 1, 9, 0, "functional"), (1, 2, 9, 0, "functional")])
    assert tuple(ebsl.sl_trust(G, 0, 2, method=method)) == ref.U
    assert tuple(ebsl.sl_trust(G, 0, 0, method=method)) == ref.U


@pytest.mark.parametrize("seed", range(15))
def test_edge_splitting_agrees_with_listing_the_paths(seed):
    G = random_digraph(seed)
    G.remove_edges_from([(u, v) for u, v in G.edges if u == 1 or (v != 1 and u > v)])
    paths = [list(pairwise(path)) for path in nx.all_simple_paths(G, 0, 1)]

    def share(edge):
        uses = sum(edge in path for path in paths)
        return ref.opinion(G.edges[edge]["p"] / uses, G.edges[edge]["n"] / uses)

    expected = reduce(
        ref.consensus, [reduce(ref.otimes, map(share, path)) for path in paths]
    )
    assert tuple(ebsl.sl_trust(G, 0, 1, method="edge_splitting")) == close(expected)


def test_edge_splitting_says_why_it_cannot():
    with pytest.raises(nx.HasACycle, match="loop through 2"):
        ebsl.sl_trust(ebsl.loop_network(), 1, "P", method="edge_splitting")
    G = graph([(u, v, 1, 0) for v in range(80) for u in range(v)])
    with pytest.raises(nx.NetworkXUnfeasible, match="max_paths=10000"):
        ebsl.sl_trust(G, 0, 79, method="edge_splitting")


@each_method
def test_an_opinion_on_an_edge_arrives_whole(method):
    x = Opinion(0.2, 0, 0.8, a=0.1, c=5)
    found = ebsl.sl_trust(of_opinions((1, 2, x)), 1, 2, method=method)
    assert (*found, found.expectation(), found.c) == pytest.approx((*x, 0.28, 5))


@each_method
def test_along_a_chain_the_expectations_multiply(method):
    G = of_opinions(
        (1, 2, Opinion(0.2, 0.4, 0.4, a=0.75)),
        (2, 3, Opinion(0.6, 0, 0.4)),
        (3, 4, Opinion(0.45, 0.35, 0.2, a=0.3)),
    )
    for by, weight in (("expectation", 0.5 * 0.8), ("belief", 0.2 * 0.6)):
        x = ebsl.sl_trust(G, 1, 4, method=method, by=by)
        assert (x.b, x.d, x.a) == pytest.approx((weight * 0.45, weight * 0.35, 0.3))
    plain = graph([(1, 2, 0, 0), (2, 3, 6, 2)])
    x = ebsl.sl_trust(plain, 1, 3, method=method, by="expectation")
    assert tuple(x) == close((0.3, 0.1, 0.6))
    with pytest.raises(ValueError, match="by must be one of"):
        ebsl.sl_trust(plain, 1, 2, method=method, by="expected")


@each_method
def test_edges_with_no_uncertainty(method):
    yes, mostly_no = Opinion(1, 0, 0), Opinion(0.2, 0.8, 0)
    G = of_opinions((1, 2, Opinion(0.5, 0, 0.5)), (2, 3, mostly_no))
    assert tuple(ebsl.sl_trust(G, 1, 3, method=method)) == close((0.1, 0.4, 0.5))
    G = of_opinions((1, 2, yes), (2, 3, mostly_no), (1, 3, yes), (1, 3, (5, 5)))
    assert tuple(ebsl.sl_trust(G, 1, 3, method=method)) == close((0.6, 0.4, 0))
    with pytest.raises(nx.NetworkXError, match="dogmatic"):
        ebsl.sl_trust(G, 1, 3, method=method, count_once=True)


def test_opinions_beside_plain_evidence():
    x = Opinion.from_evidence(3, 0, a=0.1)
    G = of_opinions((1, 2, x), (1, 2, (0, 1)))
    G.add_edge(1, 2, evidence=Opinion(0, 0.5, 0.5, a=0.9), kind="functional")
    found = ebsl.sl_trust(G, 1, 2, trust="referral")
    assert (found.p, found.n, found.a) == pytest.approx((3, 1, (3 * 0.1 + 0.5) / 4))
    assert ebsl.sl_trust(G, 1, 2, trust="functional").a == 0.9
    G = of_opinions((1, 2, Opinion(0.5, 0, 0.5, c=5)), (2, 3, (6, 2)))
    with pytest.warns(UserWarning, match="differ in c.*the result has c=2"):
        assert tuple(ebsl.sl_trust(G, 1, 3)) == close((0.3, 0.1, 0.6))
