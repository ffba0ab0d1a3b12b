"""Rings, known cheats, and help with seeds."""

import io
import pickle
import random
from itertools import permutations

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from networks import RULES, graph, trust_networks

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, Opinion
from nx_ebsl._cli.main import main

HONEST = [(u, v, 4, 0) for u, v in permutations(["a", "b", "c", "d"], 2)]
SHAPES = {
    "star": nx.star_graph(8).to_directed(),
    "triangle": nx.complete_graph(3, nx.DiGraph),
    "cycle": nx.cycle_graph(9, nx.DiGraph),
    "tree": nx.full_rary_tree(2, 9).to_directed(),
}


def with_ring(shape):
    return [*HONEST, ("d", 0, 1, 0), *((u, v, 10, 0) for u, v in shape.edges)]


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


DUPED = [("me", "cheat", 50, 0), ("cheat", "friend", 9, 0), ("cheat", "me", 0, 9)]
DUPED += [("cheat", "shop", 9, 0, "functional"), ("staff", "cheat", 50, 0)]


@pytest.mark.parametrize("amount", [-10, (0, 10), Opinion.from_evidence(0, 10)])
@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("g", RULES)
def test_whom_a_known_cheat_vouches_for_gains_nothing(amount, robust, g):
    G = graph(DUPED)
    options = {"seeds": {"staff": 1, "cheat": amount}, "robust": robust, "g": g}
    for source in ("me", COMMUNITY):
        row = ebsl.ebsl_reputation(G, source, **options)
        assert (row["cheat"].n, row["friend"].u) == (pytest.approx(10), 1)
        assert ebsl.ebsl_functional_trust(G, source, "shop", **options).u == 1
        why = ebsl.ebsl_explain(G, source, "friend", **options)
        assert why.why_unheard == {"cheat": "they are a known cheat"}
        parts = ebsl.ebsl_explain(G, source, "cheat", **options)
        assert tuple(parts.opinion) == pytest.approx(tuple(row["cheat"]))
    assert ebsl.ebsl_reputation(G, "cheat", "friend", **options).p == 9


@given(trust_networks(5))
def test_pairs_are_edges_from_the_observer(G):
    seeds = {0: (3, 1), 1: (1, 4)}
    H = nx.MultiDiGraph(G)
    H.add_edges_from(("new", x, {"p": p, "n": n}) for x, (p, n) in seeds.items())
    expected = ebsl.ebsl_reputation(H, "new", g="sqrt_belief")
    for x, found in ebsl.ebsl_reputation(
        G, COMMUNITY, seeds=seeds, g="sqrt_belief"
    ).items():
        assert tuple(found) == pytest.approx(tuple(expected[x]), abs=1e-7)


def test_a_row_as_the_seeds_is_evidence_that_can_be_overturned():
    record = ebsl.ebsl_reputation(graph([("staff", "cheat", 0, 8)]), "staff")
    x = ebsl.ebsl_reputation(graph(DUPED), "me", "friend", seeds=record)
    assert x.p == pytest.approx(9 * 50 / 60)


def test_with_only_known_cheats_everybody_else_is_a_seed():
    view = ebsl.ebsl_community_reputation(graph(DUPED), {"cheat": -1})
    assert (view["friend"].p, view["cheat"].n) == pytest.approx((1 / 3, 1))


@pytest.mark.parametrize(
    "amount", [(1, -1), (1, 2, 3), "1", Opinion(1, 0, 0), float("nan")]
)
def test_a_bad_amount(amount):
    with pytest.raises(ValueError, match=r"seeds\['me'\] must be a finite number"):
        ebsl.ebsl_community_reputation(graph(DUPED), {"me": amount})


def test_a_seed_whom_the_others_distrust():
    rows = [*HONEST, ("a", "bad", 0, 9), ("c", "bad", 0, 9)]
    rows += [(u, v, 99, 0) for i in range(9) for u, v in (("bad", i), (i, "bad"))]
    with pytest.warns(
        UserWarning, match="distrusts the seed 'bad', with 0 good"
    ) as caught:
        ebsl.ebsl_community_reputation(graph(rows), ["a", "b", "bad"])
    assert len(caught) == 1
    # One complaint among much praise is no distrust.
    ebsl.ebsl_community_reputation(
        graph([*HONEST, ("x", "a", 0, 1), ("b", "x", 1, 0)]), ["a", "b"]
    )


LIST = [("me", "good", 9, 0), ("me", "bad", 0, 9), ("me", "split", 9, 9)]
LIST += [("good", "new", 1, 0), ("bad", "new", 50, 0), ("good", "me", 5, 0)]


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


@pytest.mark.parametrize("robust", [False, True])
def test_how_many_raters_were_heard(robust):
    row = ebsl.ebsl_reputation(graph(LIST), "me", robust=robust, count_raters=True)
    counts = row.to_pandas()[["raters", "heard"]]
    assert (counts.loc["new"].tolist(), counts.loc["me"].tolist()) == ([2, 1], [1, 0])
    with pytest.raises(ValueError, match="one observer's row"):
        ebsl.ebsl_reputation(graph(LIST), count_raters=True)


def test_the_community_can_count_each_rating_once():
    once = [(u, v, p / (p + n), n / (p + n)) for u, v, p, n in LIST]
    view = ebsl.ebsl_community_reputation(graph(LIST), ["me"], count_once=True)
    assert view == ebsl.ebsl_community_reputation(graph(once), ["me"])


def test_a_backtests_seeds_do_not_depend_on_the_order_of_the_rows():
    # Thirty raters tie, and half of them rate the two things the other way round.
    rows = [("boss", i, 1, 0) for i in range(30)]
    rows += [
        (i, x, *((1, 0) if (i < 12) == (x == "x") else (0, 1)))
        for i in range(30)
        for x in "xy"
    ]
    hidden = [("judge", "x", 1, 0), ("judge", "y", 0, 1)]
    split = [False] * len(rows) + [True, True]
    scores = [
        ebsl.backtest(ebsl.EvidenceLog(x + hidden), "robust", split=split)["robust"]
        for x in (rows, rows[::-1])
    ]
    assert scores[0] == pytest.approx(scores[1])


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    ebsl.write_evidence(graph(with_ring(SHAPES["triangle"])), "log.csv")

    def run(line):
        assert main(["log.csv", *line.split()]) == 0
        return capsys.readouterr()

    return run


def test_the_command_lists_and_draws_rings(run, tmp_path):
    out, _ = run("--rings --seeds a,b --format csv --plot ring.svg")
    table = pd.read_csv(io.StringIO(out), dtype=str)
    assert table.groupby("role").node.agg(set).to_dict() == {
        "member": {"0", "1", "2"},
        "voucher": {"d"},
    }
    assert "A ring of 3 claims 60 among itself" in (tmp_path / "ring.svg").read_text()
    assert "praise themselves: 0" in run("--rings --seeds a,b --target b")[0]


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("a\r\nb\r\n", "a,b"),
        ("\ufeffname,amount\n# staff\na,2\n\n0;-10\nb 1:3", "a=2,0=-10,b=1:3"),
        ("a\nb\n0\t-10", "a=0.5,b=0.5,0=-10"),
    ],
)
def test_seeds_from_a_file(run, tmp_path, content, flags):
    (tmp_path / "seeds.txt").write_text(content, "utf-8")
    out, _ = run(f"--community --seeds {flags}")
    assert run("--community --seeds seeds.txt")[0] == out != ""


def test_the_command_offers_seeds_and_counts_raters(run):
    out, err = run("--community --count-raters --count-once --format csv")
    assert "a person must check them: --seeds 0,a,b,c,d,1,2" in err
    assert pd.read_csv(io.StringIO(out), index_col="target").raters["a"] == 3
