"""The methods that EBSL is compared with."""

import math
import random
from functools import reduce
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
import reference as ref
from hypothesis import given, reject
from hypothesis import strategies as st
from networks import (
    assert_row,
    chain,
    close,
    evidence_of,
    graph,
    mutual,
    trust_networks,
)

import nx_ebsl as ebsl
from nx_ebsl import Opinion

PAPER = {
    "flow_based": [0.4009, 0.3915, 0.5007],
    "flow_sl": [(0.06469, 0.58225), (0.00728, 0.65496), (2763.70289, 0)],
    "sl_canonical": [(0.03158, 0.28423), (0.00354, 0.31878), (1999.16016, 0)],
    "ebsl_belief": [(4.16527, 37.48744), (4.16527, 374.87442), (9998.0002, 0)],
    "ebsl_sqrt_belief": [(6.45443, 58.08990), (6.45443, 580.89903), (9999.0001, 0)],
    "ebsl_linear": [(0.00013, 0.00113), (0.00013, 0.01125), (781.25, 0)],
}


@pytest.mark.parametrize("case", range(3))
def test_all_cells_of_the_papers_comparison(case):
    G = ebsl.bridge_network(f"C{case + 1}")
    separately = [
        ebsl.flow_reputation(G, alpha=1)["P"],
        ebsl.flow_sl_functional_trust(G, 1, "P"),
        ebsl.sl_trust(G, 1, "P"),
        *(
            ebsl.ebsl_functional_trust(G, 1, "P", g=g)
            for g in ("belief", "sqrt_belief", "linear")
        ),
    ]
    result = ebsl.compare_methods(G, 1, "P")
    assert list(result.items()) == list(zip(PAPER, separately, strict=True))
    assert result["flow_based"] == pytest.approx(PAPER["flow_based"][case], abs=5e-5)
    for method in list(PAPER)[1:]:
        assert (result[method].p, result[method].n) == close(PAPER[method][case], 6e-6)


def test_a_method_that_cannot_answer_says_why():
    result = ebsl.compare_methods(ebsl.bridge_network(), 1, "P", theta=1)
    assert result["ebsl_linear"] is None
    assert "too small" in str(result).splitlines()[-1]
    frame = result.to_pandas()
    assert "too small" in frame.note["ebsl_linear"]
    x = ebsl.ebsl_functional_trust(ebsl.bridge_network(), 1, "P")
    assert frame.p["ebsl_belief"] == x.p  # the other methods still answer


def test_names_are_escaped_in_html():
    G = graph([("<b>", "<script>", 1, 0)])
    for result in (ebsl.compare_methods, ebsl.ebsl_explain):
        page = result(G, "<b>", "<script>")._repr_html_()
        assert "&lt;script&gt;" in page and "<script>" not in page and "<b>" not in page


def reduce_to_one_edge(edges, source, target):
    """The opinion that series and parallel reductions end with; None if stuck."""
    H = nx.DiGraph()

    def add(u, v, x):
        H.add_edge(u, v, x=ref.consensus(H[u][v]["x"], x) if H.has_edge(u, v) else x)

    for (u, v, _), e in edges.items():
        add(u, v, ref.opinion(*e))
    pending = list(H)
    while pending:
        node = pending.pop()
        if (
            node in H
            and node not in (source, target)
            and H.in_degree(node) == H.out_degree(node) == 1
        ):
            (u,), (v,) = H.pred[node], H.succ[node]
            x = ref.otimes(H[u][node]["x"], H[node][v]["x"])
            H.remove_node(node)
            add(u, v, x)
            pending += [u, v]
    return H[source][target]["x"] if list(H.edges) == [(source, target)] else None


def random_digraph(seed):
    rng = random.Random(seed)
    size = rng.randint(4, 8)
    pairs = nx.gnp_random_graph(size, rng.uniform(0.3, 0.7), seed, directed=True).edges
    return graph(
        [
            (0, 2, 1, 1),
            (2, 1, 1, 1),
            *((u, v, rng.uniform(0.1, 30), rng.uniform(0, 3)) for u, v in pairs),
        ]
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_form_is_what_adding_the_most_certain_paths_gives(seed):
    """The slow way: list all paths, and add the best that leave it reducible."""
    G = random_digraph(seed)
    edges = evidence_of(G)
    paths = [
        [(*e, "referral") for e in pairwise(x)] for x in nx.all_simple_paths(G, 0, 1)
    ]
    paths.sort(
        key=lambda path: reduce(ref.otimes, [ref.opinion(*edges[e]) for e in path])[2]
    )
    kept = {}
    for path in paths:
        wider = kept | {e: edges[e] for e in path}
        if reduce_to_one_edge(wider, 0, 1):
            kept = wider
    assert evidence_of(ebsl.sl_canonical_form(G, 0, 1)) == kept
    assert tuple(ebsl.sl_trust(G, 0, 1)) == close(reduce_to_one_edge(kept, 0, 1))


@given(trust_networks(9), st.integers(1, 8))
def test_the_form_of_any_multigraph_is_canonical(G, target):
    target = min(target, max(G))
    if target not in G:
        reject()
    pruning = ebsl.sl_pruning(G, 0, target)
    kept = evidence_of(pruning.graph)
    assert kept.items() <= evidence_of(G).items()
    expected = reduce_to_one_edge(kept, 0, target) if kept else ref.U
    assert tuple(pruning.opinion) == close(expected)
    is_proposition = any(
        k == "functional" and u != v for u, v, k in G.in_edges(target, data="kind")
    )
    for u, v, kind in kept:
        assert (kind == "functional") == (is_proposition and v == target)
        assert pruning.expression.count(f"[{u},{v}]") == 1


@pytest.mark.parametrize("seed", range(30))
def test_series_parallel_graphs_come_back_whole(seed):
    rng, pairs = random.Random(seed), [(0, 1)]
    for new in range(2, 40):
        u, v = old = rng.choice(pairs)
        if rng.random() < 0.5:
            pairs.remove(old)
        pairs += [(u, new), (new, v)]
    G = graph([(u, v, rng.choice([0, 1, 9]), rng.choice([0, 2])) for u, v in pairs])
    whole = evidence_of(G)
    assert evidence_of(ebsl.sl_canonical_form(G, 0, 1, max_search=1)) == whole
    # A loop that lies on no valid path changes nothing.
    G.update(graph(mutual(rng.randrange(2, 40), "aside", 50)))
    assert evidence_of(ebsl.sl_canonical_form(G, 0, 1)) == whole


def test_wide_and_deep_graphs():
    fan = graph([e for i in range(2, 3000) for e in ((0, i, 1, 0), (i, 1, 1, 0))])
    assert ebsl.sl_trust(fan, 0, 1).p == pytest.approx(2998 * 2 / 8)
    assert ebsl.sl_trust(graph(chain(3000, 1998)), 0, 3000).b == pytest.approx(
        0.999**3000
    )


def test_the_papers_networks():
    G = ebsl.bridge_network()
    G.graph["name"], G.nodes[3]["role"], G[1][2]["since"] = "bridge", "hub", 2020
    pruning = ebsl.sl_pruning(G, 1, "P")
    assert pruning.dropped == [(4, 5)]
    assert pruning.evidence_lost == pytest.approx(500 / 3325)
    assert (
        pruning.expression
        == "[1,2] ⊗ [2,3] ⊗ (([3,4] ⊗ [4,6]) ⊕ ([3,5] ⊗ [5,6])) ⊗ [6,7] ⊗ [7,P]"
    )
    H = pruning.graph
    assert (H.name, H.nodes[3], H[1][2]) == ("bridge", {"role": "hub"}, G[1][2])
    assert H[1][2] is not G[1][2]
    assert ebsl.sl_pruning(ebsl.loop_network(), 1, "P").dropped == [(3, 2)]


def test_ties_do_not_depend_on_how_the_graph_was_built():
    edges = [(u, v, 5, 0) for u, v in nx.complete_graph("abcdef", nx.DiGraph).edges]
    forms = set()
    for seed in range(5):
        random.Random(seed).shuffle(edges)
        forms.add(ebsl.sl_pruning(graph(edges), "a", "f").expression)
    assert len(forms) == 1


@pytest.mark.parametrize("method", ["canonical", "edge_splitting"])
def test_no_valid_path_gives_uncertainty(method):
    G = graph([(0, 1, 9, 0, "functional"), (1, 2, 9, 0, "functional")])
    assert tuple(ebsl.sl_trust(G, 0, 2, method=method)) == ref.U
    assert tuple(ebsl.sl_trust(G, 0, 0, method=method)) == ref.U


def test_a_search_that_is_cut_short_says_so():
    message = "^max_search=1 cut the search for paths short; raise it to keep more$"
    with pytest.warns(RuntimeWarning, match=message):
        pruning = ebsl.sl_pruning(ebsl.bridge_network(), 1, "P", max_search=1)
    assert not pruning.complete and len(pruning.dropped) == 3
    assert (
        "max_search"
        in ebsl.compare_methods(ebsl.bridge_network(), 1, "P", max_search=1).notes[
            "sl_canonical"
        ]
    )


def test_the_form_of_bitcoin_otc(bitcoin):
    pruning = ebsl.sl_pruning(bitcoin, 1, 905)
    assert pruning.complete
    assert tuple(pruning.opinion) == close(
        reduce_to_one_edge(evidence_of(pruning.graph), 1, 905)
    )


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


@pytest.mark.filterwarnings("ignore:no edge is functional")
@given(trust_networks(), st.sampled_from([2, 7]))
def test_flow_sl_agrees_with_the_reference(G, c):
    model = ref.Model(G, "otimes", c)
    assert_row(ebsl.flow_sl_reputation(G, 0, c=c), model.reputation(0))
    assert_row(ebsl.flow_sl_functional_trust(G, 0, c=c), model.functional_trust(0))


def test_flow_sl_with_huge_evidence():
    """Two edges of (e, 0) in a row keep e² / (2e + 2), although beliefs round to 1."""
    assert ebsl.flow_sl_reputation(graph(chain(2, 1e18)), 0, 2).p == pytest.approx(5e17)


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


each_method = pytest.mark.parametrize("method", ["canonical", "edge_splitting"])


def of_opinions(*edges):
    return nx.MultiDiGraph([(u, v, {"evidence": x}) for u, v, x in edges])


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


def test_the_canonical_form_keeps_the_paths_that_its_discounting_finds_certain():
    # A bridge, whose stranger "a" has no belief and an expectation of one half.
    edges = [("s", "a", 0, 0), ("s", "b", 1, 8), ("a", "b", 98, 0), ("b", "t", 98, 0)]
    G = graph([*edges, ("a", "t", 8, 0)])
    assert ("s", "b") not in ebsl.sl_pruning(G, "s", "t").dropped
    pruning = ebsl.sl_pruning(G, "s", "t", by="expectation")
    assert pruning.dropped == [("s", "b")]
    assert pruning.opinion.b == pytest.approx(
        0.5 * ref.consensus((0.8, 0, 0.2), (0.99 * 0.98, 0, 1 - 0.99 * 0.98))[0]
    )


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
