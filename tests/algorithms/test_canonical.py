"""The canonical form: which edges classic Subjective Logic keeps."""

import random
from functools import reduce
from itertools import pairwise, permutations

import networkx as nx
import pytest
import reference as ref
from hypothesis import given, reject
from hypothesis import strategies as st
from networks import chain, close, evidence_of, graph, mutual, trust_networks
from sample_ratings import random_digraph

import nx_ebsl as ebsl
from nx_ebsl.algorithms._series_parallel import SeriesParallel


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


@pytest.mark.parametrize("needs_search", [False, True])
@pytest.mark.parametrize(
    ("low", "high"), [(9, 10), ("10", "9"), ("Z", "a"), (10, "1"), ("z", (0,))]
)
def test_of_equal_paths_the_one_with_the_lower_name_comes_first(
    low, high, needs_search
):
    edges = [("s", high, 5, 0), (high, "t", 5, 0), ("s", low, 5, 0), (low, "t", 5, 0)]
    if needs_search:  # these two cannot be kept
        edges += mutual(low, high, 5)
    expression = ebsl.sl_pruning(graph(edges), "s", "t").expression
    assert expression == f"([s,{low}] ⊗ [{low},t]) ⊕ ([s,{high}] ⊗ [{high},t])"


@pytest.mark.parametrize("seed", range(10))
def test_an_ear_has_a_place_exactly_if_the_graph_stays_reducible(seed):
    rng = random.Random(seed)
    form = SeriesParallel(0, 1)
    form.add([0, 2, 3, 1], form.place(0, 1))
    for new in range(4, 10):
        edges = {(u, v, "referral"): (1, 0) for u, v in form.edges()}
        fitting = []
        for first, last in permutations(range(new), 2):
            if first == 1 or last == 0:
                continue
            ear = {(first, new, "referral"): (1, 0), (new, last, "referral"): (1, 0)}
            fits = reduce_to_one_edge(edges | ear, 0, 1) is not None
            place = form.place(first, last)
            assert (place is not None) == fits
            assert place == form.places_from(first).get(last)
            if fits:
                fitting.append(([first, new, last], place))
        form.add(*rng.choice(fitting))
