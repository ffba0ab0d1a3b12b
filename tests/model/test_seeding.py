"""Seeds and known cheats."""

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from marks import any_community_view
from networks import RULES, graph, trust_networks
from sample_ratings import HONEST

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog, Opinion, TrustModel
from nx_ebsl._cli.main import main

DUPED = [("me", "cheat", 50, 0), ("cheat", "friend", 9, 0), ("cheat", "me", 0, 9)]
DUPED += [("cheat", "shop", 9, 0, "functional"), ("staff", "cheat", 50, 0)]


@any_community_view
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


@any_community_view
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


U = Opinion(0, 0, 1)


def timed(rows, **options):
    columns = ["source", "target", "weight", "time"]
    return EvidenceLog(pd.DataFrame(rows, columns=columns), **options)


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("g", RULES)
def test_a_block_is_final(g, robust):
    rows = [("me", "x", 1e9, 0), ("me", "foe", 0, 1e7), ("me", "a", 5, 0)]
    rows += [("a", "b", 5, 0), ("me", "shop", 1e9, 0, "functional")]
    said = [("x", "b", 1e12, 0), ("x", "cafe", 9, 0, "functional")]
    options = {"g": g, "robust": robust, "seeds": ["x", "a"], "blocked": ["x", "shop"]}
    model = TrustModel(graph(rows + said), **options)
    row = ebsl.ebsl_reputation(model, "me")
    assert row["b"] == ebsl.ebsl_reputation(graph(rows), "me", "b", **options)
    assert row["x"].expectation() < row["foe"].expectation() < 0.01
    for by in ("expectation", "lower_bound", "upper_bound"):
        assert row.ranked(by=by)[-1][0] == row.ranked(1, by=by, worst=True)[0][0] == "x"
    things = ebsl.ebsl_functional_trust(model, "me")
    assert things["cafe"] == U and things["shop"].expectation() < 0.01
    assert ebsl.ebsl_explain(model, "me", "b").why_unheard == {"x": "they are blocked"}
    assert "x is blocked" in str(ebsl.ebsl_explain(model, "me", "x"))


@any_community_view
@pytest.mark.parametrize("g", RULES)
def test_seeds_who_have_not_appeared(g):
    log = timed([("a", "b", 5, 1), ("cheat", "a", 5, 1), ("staff", "a", 5, 9)])
    seeds = {"staff": 1, "cheat": -5}
    model = TrustModel(log, seeds=seeds, blocked=["staff"], until=5, g=g)
    assert set(ebsl.ebsl_community_reputation(model).values()) == {U}
    assert "knows nothing" in " ".join(model.notes(COMMUNITY))
    before, after = ebsl.ebsl_history(
        log, COMMUNITY, "b", times=2, seeds=seeds, g=g
    ).values()
    assert before == U != after
    only_cheats = ebsl.ebsl_community_reputation(model, {"cheat": -5})
    assert only_cheats["a"].p == pytest.approx(1 / 2)
    with pytest.raises(nx.NodeNotFound, match="'staff' has not appeared"):
        ebsl.ebsl_reputation(model, "staff")
    for name in ("seeds", "blocked"):
        with pytest.raises(nx.NodeNotFound, match="'nobody' is not in the graph"):
            model.replace(**{name: ["nobody"]})


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = [
        (u, v, 50, 0)
        for u in ("a", "b", "c", "sam")
        for v in ("a", "b", "sam")
        if u != v
    ]
    ebsl.write_evidence(graph([*rows, ("a", "x", 1, 0, "functional")]), "log.csv")

    def run(line):
        assert main(["log.csv", *line.split()]) == 0
        return capsys.readouterr()

    return run


def test_a_known_cheat_is_marked_and_never_offered_as_a_seed(run):
    out, err = run("--community --seeds sam=-10")
    assert "check them: --seeds a,b\n" in err and "unless you use --blocked" in err
    assert [x.split()[1] for x in out.splitlines() if x.endswith("a known cheat")] == [
        "sam"
    ]
    assert "--blocked" in run("--community --seeds sam=-10 --target sam --explain").out
    row = ebsl.ebsl_community_reputation(ebsl.read_log("log.csv"), {"sam": -10})
    assert "blocked=" in row.notes["sam"] and "known cheat" in row._repr_html_()
