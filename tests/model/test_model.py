"""What a model promises beyond its answers, and features that meet."""

import io
import json
import os
import pickle
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest
from networks import RULES, graph, mutual

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog, Opinion, TrustModel
from nx_ebsl._cli.main import main
from nx_ebsl._solver import settling
from nx_ebsl.model import _cache

U = Opinion(0, 0, 1)


def timed(rows, **options):
    columns = ["source", "target", "weight", "time"]
    return EvidenceLog(pd.DataFrame(rows, columns=columns), **options)


@pytest.fixture
def solves(monkeypatch):
    calls, settle = [], settling.settle
    monkeypatch.setattr(settling, "settle", lambda *x: calls.append(1) or settle(*x))
    return calls


@pytest.mark.parametrize("robust", [False, True])
def test_a_further_question_needs_no_new_solve(robust, solves):
    model = TrustModel(ebsl.market_network(), seeds=["ben"], robust=robust)
    ebsl.ebsl_reputation(model, "ada", "cleo")
    solves.clear()
    for target in model.users + model.propositions:
        ebsl.ebsl_explain(model, "ada", target).to_dict()
    ebsl.ebsl_functional_trust(model.replace(c=3).replace(c=2), "ada")
    ebsl.draw_trust_network(model, source="ada", target="gus")
    assert not solves


def test_the_memory_is_limited_and_all_pairs_pass_it_by(monkeypatch):
    monkeypatch.setattr(_cache, "LIMIT", 30_000)
    weighed = []
    G = ebsl.random_trust_network(20, seed=1)
    model = TrustModel(G, g=lambda x: weighed.append(x) or x.b)
    for source in range(20):
        ebsl.ebsl_reputation(model, source)
    ebsl.ebsl_reputation(model)
    weighed.clear()
    ebsl.ebsl_reputation(model, 18)
    assert not weighed
    ebsl.ebsl_reputation(model, 0)
    assert weighed


def test_a_keyword_wins_and_else_the_models_rule_holds():
    G = graph([("me", "a", 1, 0), *mutual("a", "b", 1000)])
    plain, robust = (
        ebsl.ebsl_reputation(G, COMMUNITY, seeds=["me"], robust=x)
        for x in (False, True)
    )
    model = TrustModel(G, seeds=["me"])
    assert ebsl.ebsl_community_reputation(model) == plain != robust
    assert ebsl.ebsl_community_reputation(model, robust=True) == robust
    assert (
        ebsl.ebsl_reputation(model.replace(robust=True), COMMUNITY, robust=False)
        == plain
    )
    assert ebsl.ebsl_community_reputation(model, ["b"])["me"] == U
    assert ebsl.ebsl_rings(model) == ebsl.ebsl_rings(G, ["me"]) != []
    linear = model.replace(g="linear", theta=1e4)
    assert ebsl.ebsl_reputation(linear, COMMUNITY, g="belief") == plain


def test_it_cannot_be_changed_reads_a_graph_once_and_follows_a_log():
    G, log, seeds = graph([(1, 2, 6, 0)]), EvidenceLog([(1, 2, 6, 0)]), {2: 1}
    of_graph, of_log = TrustModel(G, seeds=seeds), TrustModel(log)
    with pytest.raises(AttributeError, match="replace"):
        of_graph.robust = True
    with pytest.raises(TypeError, match="did you mean robust="):
        of_graph.replace(robsut=True)
    G[1][2]["p"] = seeds[2] = 50
    log.add(1, 2, 1)
    assert ebsl.ebsl_reputation(of_graph.replace(latest=True), 1, 2).p == 6 + 1
    assert ebsl.ebsl_reputation(of_log, 1, 2).p == 6 + 1


def test_it_pickles_without_what_it_remembers():
    log = ebsl.random_market_log(seed=1)
    model = TrustModel(log, seeds={0: 1, 3: -2}, blocked=[5], half_life=("9d", None))
    size, row = len(pickle.dumps(model)), ebsl.ebsl_reputation(model, 1)
    again = pickle.loads(stored := pickle.dumps(model))
    assert len(stored) == size and repr(again) == repr(model)
    assert ebsl.ebsl_reputation(again, 1) == row and set(row.notes) == {3, 5}
    why = ebsl.ebsl_explain(model, 1, 2)
    assert repr(pickle.loads(pickle.dumps(why))) == repr(why)


def test_threads_ask_while_the_log_grows():
    log = timed([("me", "a", 2, 0), ("a", "b", 2, 0)])
    model = TrustModel(log, half_life=(None, 5))

    def work(i):
        rows = [("me", "a", 1, i), ("a", "b", 1, i), (f"new {i}", "b", 1, i)]
        log.extend(timed(rows))
        row, why = (
            ebsl.ebsl_reputation(model, "me"),
            ebsl.ebsl_explain(model, "me", "b"),
        )
        x, (part,) = row["a"].p, why
        assert (len(row), row["b"].p) == (x + 1, pytest.approx(x * x / (x + 2)))
        x = part.reported_p
        assert (len(why.unheard), why.opinion.p) == (
            x - 2,
            pytest.approx(x * x / (x + 2)),
        )

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(150)))
    assert ebsl.ebsl_reputation(model, "me", "a").p == 152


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


def test_a_block_in_a_track_record():
    rows = [(r, t, 1 if t == "tea" else -1) for r in "abc" for t in ("tea", "mud")]
    log = EvidenceLog(rows, kind="functional")
    record = ebsl.ebsl_track_record(log, blocked=["c", "tea"])
    without = ebsl.ebsl_track_record(EvidenceLog(rows[:4], kind="functional"))
    assert record.things["mud"] == without.things["mud"]
    assert (
        max(record.raters["c"].expectation(), record.things["tea"].expectation()) < 0.01
    )
    assert sum(x.n for x in record.explain("tea")) == record.things["tea"].n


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


def test_what_changed():
    log = timed(
        [("me", "a", 2, 1), ("me", "b", 2, 1), ("me", "a", -6, 5), ("me", "c", 1, 5)]
    )
    model = TrustModel(log)
    before = ebsl.ebsl_reputation(model.replace(until=2), "me")
    changes = ebsl.ebsl_reputation(model, "me").changes_from(before)
    assert [(x.node, x.before.p, x.after.n) for x in changes[:2]] == [
        ("a", 2, 6),
        ("c", 0, 0),
    ]
    assert str(changes[:1]).splitlines()[-1].split()[:4] == [
        "a",
        "-0.4500",
        "0.7500",
        "0.3000",
    ]


def test_every_result_is_plain_data():
    G = nx.relabel_nodes(ebsl.bridge_network(), {4: ("user", 4)})
    why = ebsl.ebsl_explain(G, COMMUNITY, 6)
    rings = ebsl.ebsl_rings(
        timed([((1,), 2, 50, "2024-01-01"), (2, (1,), 50, "2024-01-02")])
    )
    record = ebsl.ebsl_track_record(G)
    results = why, why[0], why.opinion, rings, *rings, record, record.explain(7)
    for x in (
        *results,
        ebsl.sl_pruning(G, 1, "P"),
        ebsl.ebsl_reputation(ebsl.loop_network()),
    ):
        assert json.loads(json.dumps(x.to_dict())) and type(x).__name__ in ebsl.__all__


def test_a_withdrawal_keeps_the_clock_and_the_roles():
    log = timed([("a", "b", 8, 0), ("a", "c", 5, 0), ("a", "c", 0, 30)])
    log.add("a", "shop", 3, kind="functional", time=1)
    log.add("a", "shop", 0, kind="functional", time=2)
    last = pickle.loads(pickle.dumps(log.latest()))
    assert len(last) == len(last.to_pandas()) == 1
    for G in (last.at(half_life=10), TrustModel(log, latest=True, half_life=10)):
        ebsl.write_evidence(G, file := io.StringIO())
        read = ebsl.read_log(io.StringIO(file.getvalue()))
        for same in (G, G.to_networkx(), read, ebsl.merge_nodes(G, {})):
            assert ebsl.ebsl_reputation(same, "a").to_dict("p") == {
                "a": 0,
                "b": 1,
                "c": 0,
            }
            assert dict(ebsl.ebsl_functional_trust(same, "a")) == {"shop": U}


@pytest.mark.parametrize("count_once", [False, True])
@pytest.mark.parametrize("settings", [{"latest": True}, {"topic": "cars"}])
def test_an_export_keeps_the_roles_of_ratings_that_are_left_out(settings, count_once):
    log = EvidenceLog()
    log.add("a", "b", 1, topic="cars")
    # The shop is only a thing. The critic is a thing, and a user too.
    for target, kind in [
        ("shop", "functional"),
        ("critic", "functional"),
        ("critic", "referral"),
    ]:
        log.add("a", target, 3, kind=kind, topic="food")
        log.add("a", target, 0, kind=kind, topic="food")
    model = TrustModel(log, count_once=count_once, **settings)
    ebsl.write_evidence(model, file := io.StringIO())
    for same in (model.to_networkx(), ebsl.read_log(io.StringIO(file.getvalue()))):
        users = ebsl.ebsl_reputation(same, "a").to_dict("p")
        assert users == {"a": 0, "b": 1, "critic": 0}
        assert dict(ebsl.ebsl_functional_trust(same, "a")) == {"shop": U, "critic": U}


def test_the_graph_element_of_gexf_has_only_attributes_of_the_schema(tmp_path):
    path = tmp_path / "x.gexf"
    assert main(["--example", "--source", "ada", "--output", str(path)]) == 0
    element = ElementTree.parse(path).find("{*}graph")
    assert element.attrib == {"defaultedgetype": "directed", "mode": "static"}
    assert "Oak Garage" in nx.read_gexf(path)


@pytest.mark.parametrize(
    "call",
    [
        lambda log: log.at(half_life="9d"),
        lambda log: log.at("2024-06-01"),
        lambda log: TrustModel(log.latest(), half_life="9d"),
        lambda log: ebsl.ebsl_history(log, 0, 1, times=2),
        lambda log: ebsl.backtest(log, "sum"),
    ],
)
def test_a_faded_log_is_doubted(call):
    log = ebsl.random_market_log(20, ratings=300, seed=1).at(half_life="90d")
    with pytest.warns(UserWarning, match="faded already"):
        call(EvidenceLog(pickle.loads(pickle.dumps(log))))


def test_a_faded_vote_counts_less_in_a_track_record():
    rows = [
        ("a", "x", 1, "2014-01-01"),
        ("b", "x", 1, "2014-01-01"),
        ("c", "x", -1, "2024-01-01"),
    ]
    record = ebsl.ebsl_track_record(timed(rows, kind="functional"), half_life="1y")
    x, weights = record.things["x"], record.raters
    assert (x.p, x.n) == pytest.approx(
        (2 * weights["a"].b / 1024, weights["c"].b), 1e-3
    )
    assert x.expectation() < 0.5


@pytest.mark.parametrize(
    "options",
    [
        {"scale": (1, 5)},
        {"kind": "functional"},
        {"values": {"1": -1, "5": 1}},
        {"kind": "functional", "target_prefix": "film "},
        {"directed": False},
    ],
)
def test_extend_names_the_options_to_repeat(options):
    log, more = (
        pickle.loads(pickle.dumps(EvidenceLog([("a", "b", 5)], **options))),
        [("a", "d", 1)],
    )
    with pytest.warns(UserWarning, match=f"repeat .*{list(options)[-1]}="):
        log.extend(more)
    log.extend(more, **options)
    log.extend(more, **dict.fromkeys(options))


def test_a_ring_is_found_though_a_member_has_a_bad_seed():
    G = graph([("staff", "a", 9, 0), ("a", "x", 1, 0), *mutual("x", "y", 50)])
    (ring,) = ebsl.ebsl_rings(G, {"staff": 1, "x": (0.001, 100)})
    assert set(ring.members) == {"x", "y"}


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


def test_each_use_of_the_track_record_names_its_method(run):
    alone, seeded = (
        run(f"--track-record --target x {x}").out for x in ("", "--community")
    )
    assert "track record alone" in alone and "track record as the seeds" in seeded
    assert "track record alone" in run("--track-record --format csv").err


@pytest.mark.skipif(os.name != "posix", reason="needs a shell and signals")
def test_closed_streams_and_a_request_to_stop(run, tmp_path):
    def shell(line):
        command = (
            f"'{sys.executable}' -m nx_ebsl log.csv --source a --format csv {line}"
        )
        return subprocess.run(command, shell=True, capture_output=True, text=True)

    assert shell("2>&-").stdout == (table := run("--source a --format csv").out)
    closed = shell(">&-")
    assert closed.returncode == 1 and "standard output is closed" in closed.stderr
    assert shell("--output out.csv >&- 2>&-").returncode == 0
    assert (tmp_path / "out.csv").read_text() == table

    ebsl.write_evidence(ebsl.random_trust_network(3000, seed=1), "big.csv")
    command = [sys.executable, "-m", "nx_ebsl", "big.csv", "--output", "out.csv"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        while not any(x.stat().st_size for x in tmp_path.glob(".*")):
            assert process.poll() is None
            time.sleep(0.05)
        process.terminate()
    assert process.returncode == 128 + signal.SIGTERM
    assert not list(tmp_path.glob(".*")) and (tmp_path / "out.csv").read_text() == table
