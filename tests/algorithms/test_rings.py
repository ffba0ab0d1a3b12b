"""Groups that praise themselves."""

import pickle
import random
from itertools import permutations

import networkx as nx
import pandas as pd
import pytest
from networks import graph, mutual
from sample_ratings import (
    HONEST,
    SHAPES,
    with_ring,
)

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_a_planted_ring_is_found_with_its_figures(shape):
    G = graph(with_ring(shape))
    (ring,) = ebsl.ebsl_rings(G, ["a", "b"])
    why = ebsl.ebsl_explain(G, COMMUNITY, 0, robust=True, seeds=["a", "b"])
    let_in = next(x.p for x in why if x.witness == "d")
    assert (set(ring.members), ring.inner) == (set(shape), 10 * len(shape.edges))
    assert ring.vouchers == pytest.approx({"d": let_in})
    assert (ring.outer, ring.score) == pytest.approx(
        (let_in, ring.inner / (let_in + 2) / len(shape) ** 0.5)
    )
    assert ebsl.ebsl_rings(G, ["a", "b"], min_score=ring.score * 1.01) == []


def test_rings_are_disjoint_and_best_first_in_any_order_of_the_rows():
    rows = with_ring(SHAPES["star"]) + [(u, v, 9, 0) for u, v in permutations("xyz", 2)]
    rows += [(u, v, 9, 0) for u, v in permutations("pqr", 2)]
    for seed in range(3):
        random.Random(seed).shuffle(rows)
        rings = ebsl.ebsl_rings(ebsl.EvidenceLog(rows), ["a", "b"])
        assert [set(x.members) for x in rings] == [set(range(9)), {*"pqr"}, {*"xyz"}]
    assert "nobody" in str(rings[1:]) and "a lead, and no proof" in str(rings[1:])
    assert pickle.loads(pickle.dumps(rings)) == rings
    assert rings.to_pandas().inner.tolist() == [160, 54, 54]


def test_when_the_members_first_appeared():
    rows = [(*row, time) for time, row in enumerate(with_ring(SHAPES["triangle"]))]
    frame = pd.DataFrame(rows, columns=["source", "target", "p", "n", "time"])
    G = nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.DiGraph)
    for data in (ebsl.EvidenceLog(frame), G):
        assert ebsl.ebsl_rings(data, ["a"])[0].first_seen == {0: 12, 1: 13, 2: 14}


def test_no_network_and_no_ring():
    assert ebsl.ebsl_rings(nx.DiGraph()) == ebsl.ebsl_rings(graph(HONEST), ["a"]) == []


def test_rings_on_bitcoin_otc_are_found_before_the_complaints(data):
    table = ebsl.read_log(data / "soc-sign-bitcoinotc.csv").to_pandas()
    sums, good = (table.p - table.n).groupby(table.target).sum(), table[table.p > 0]
    seeds = good.groupby("target").p.sum().nlargest(10).index.tolist()
    rings = ebsl.ebsl_rings(ebsl.EvidenceLog(good), seeds)[:10]
    assert (sums[[x for ring in rings for x in ring.members]] < 0).mean() >= 0.4


def test_a_ring_is_found_though_a_member_has_a_bad_seed():
    G = graph([("staff", "a", 9, 0), ("a", "x", 1, 0), *mutual("x", "y", 50)])
    (ring,) = ebsl.ebsl_rings(G, {"staff": 1, "x": (0.001, 100)})
    assert set(ring.members) == {"x", "y"}
