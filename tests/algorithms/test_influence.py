"""ebsl_influence: the ratings and the users on which a verdict hangs."""

import json
import pickle
from itertools import pairwise

import joblib
import networkx as nx
import pytest
import reference
from edited_rows import (
    LAST_TIME,
    USERS,
    WARNING,
    amount_of,
    emptied,
    log_of,
    quiet,
    random_case,
    safe_theta,
)
from networks import TWO_CAMPS, chain, graph, mutual

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, TrustModel

#: The one rating that leads into the ring has a derivative of next to 0.
RING = [
    ("me", "a", 1),
    ("a", "b", 1000),
    ("b", "a", 1000),
    ("b", "t", 10),
    ("me", "h", 5),
    ("h", "t", -2),
]


def removed(influence):
    return [item.removed for item in influence]


def assert_same(found, expected):
    assert (found.p, found.n) == pytest.approx(
        (expected.p, expected.n), rel=1e-7, abs=1e-9
    )


@pytest.mark.parametrize("read", [ebsl.EvidenceLog, ebsl.from_ratings])
@pytest.mark.parametrize("exhaustive", [None, True, False])
def test_the_warning(read, exhaustive):
    influence = ebsl.ebsl_influence(
        read(WARNING), "me", "dev", k=4, exhaustive=exhaustive
    )
    assert influence.opinion.expectation() == pytest.approx(0.1273, abs=5e-5)
    assert removed(influence) == [
        ("me", "ana"),
        ("ana", "cat"),
        ("cat", "dev"),
        ("me", "dev"),
    ]
    for _, opinion, change in influence[:3]:
        assert (opinion.p, opinion.n) == (2, 0)
        assert change == pytest.approx(0.75 - 0.1273, abs=5e-5)
    last = influence[3]
    assert (last.opinion.p, last.opinion.n) == pytest.approx((0, 19.5652), abs=5e-5)
    assert last.change == pytest.approx(0.0464 - 0.1273, abs=1e-4)
    assert (influence.complete, influence.tried) == (True, 7)


def test_the_users_of_the_warning():
    influence = ebsl.ebsl_influence(ebsl.EvidenceLog(WARNING), "me", "dev", by="node")
    assert removed(influence) == ["ana", "cat", "bob", "eve", "zed"]
    assert [item.opinion.n for item in influence[:2]] == [0, 0]
    assert [item.change for item in influence[2:]] == pytest.approx([0, 0, 0])


def test_under_a_cutoff_only_those_who_are_near_matter():
    influence = ebsl.ebsl_influence(ebsl.EvidenceLog(WARNING), "me", "dev", cutoff=2)
    assert influence.opinion.expectation() == 0.75
    assert influence[0].removed == ("me", "dev")
    assert [item.change for item in influence] == [-0.25] + [0] * 6


def test_the_way_into_a_ring_is_found_among_many_ratings_with_a_greater_derivative():
    influence = ebsl.ebsl_influence(ebsl.EvidenceLog(RING), "me", "t")
    assert influence.opinion.expectation() == pytest.approx(0.8189, abs=5e-5)
    assert influence[0].removed == ("me", "a")
    assert influence[0].opinion.expectation() == pytest.approx(0.2917, abs=5e-5)

    faint = [("me", i, 0.01) for i in range(200)] + [(i, "t", 0.01) for i in range(200)]
    log = ebsl.EvidenceLog(faint + RING)
    influence = ebsl.ebsl_influence(log, "me", "t", k=3)
    assert removed(influence) == [("me", "a"), ("a", "b"), ("b", "t")]
    assert not influence.complete and influence.tried <= 40
    assert f"tried {influence.tried} of 406 pairs" in str(influence)
    users = ebsl.ebsl_influence(log, "me", "t", k=2, by="node", exhaustive=False)
    assert removed(users) == ["a", "b"]


def test_the_way_into_a_ring_is_found_behind_weightier_witnesses_with_long_chains():
    rows = [("me", "a", 1), ("a", "b", 1000), ("b", "a", 1000), ("b", "t", -9)]
    for ladder in range(8):  # each has two rails, so none of its edges is a bottleneck
        rungs = [["me"], *[[f"{x}{ladder}-{i}" for x in "lr"] for i in range(4)]]
        rungs.append([f"w{ladder}"])
        rows += [(u, v, 50) for a, b in pairwise(rungs) for u in a for v in b]
        rows.append((f"w{ladder}", "t", -30))
    rows += [("me", "t", 100)]
    log = ebsl.EvidenceLog(rows)
    every = ebsl.ebsl_influence(log, "me", "t", k=12, exhaustive=True)
    some = ebsl.ebsl_influence(log, "me", "t", k=12, exhaustive=False)
    assert ("me", "a") in removed(some) and some == every


def test_a_short_cut_is_found_though_the_strongest_chain_goes_another_way():
    rows = [("me", "a", 99), ("a", "w", 99), ("me", "w", 0.001), ("w", "t", -50)]
    rows += [("me", i, 1) for i in range(60)] + [(i, "t", 0.5) for i in range(60)]
    log = ebsl.EvidenceLog(rows)
    influence = ebsl.ebsl_influence(log, "me", "t", k=2, cutoff=2, exhaustive=False)
    assert removed(influence) == [("me", "w"), ("w", "t")]


def test_a_removal_can_let_the_other_camp_win():
    G = graph(TWO_CAMPS)
    influence = ebsl.ebsl_influence(G, 0, 2, k=20)
    assert len(influence) == G.number_of_edges()
    for pair, opinion, _ in influence:
        H = G.copy()
        H.remove_edge(*pair)
        expected = reference.Model(H).reputation(0)[2]
        assert tuple(opinion) == pytest.approx(expected, abs=1e-8)
    assert {x.removed: x.change for x in influence}[0, 1] < -0.9


def random_question(seed):
    rng, rows, settings = random_case(seed)
    if rng.random() < 0.25:
        settings["cutoff"] = rng.choice([1, 2, 3])
    source = rng.choice([0, 0, COMMUNITY])
    target, trust = rng.choice(
        [(3, None), (5, None), ("y", None), (6, None), (6, "referral"), (2, None)]
    )
    is_thing = target in ("y", 6) and trust is None
    ask = ebsl.ebsl_functional_trust if is_thing else ebsl.ebsl_reputation
    return rows, settings, source, target, trust, ask


def assert_greatest_first(influence, order_of_data):
    for first, second in pairwise(influence):
        lead = abs(first.change) - abs(second.change)
        assert lead > -2e-9
        if abs(lead) < 1e-14:
            assert order_of_data.index(first.removed) < order_of_data.index(
                second.removed
            )


@pytest.mark.parametrize("seed", range(24))
def test_each_pair_equals_what_if_and_rows_that_a_plain_loop_edited(seed):
    rows, settings, source, target, trust, ask = random_question(seed)
    pairs = list(dict.fromkeys(row[:2] for row in rows))
    with quiet():
        model = TrustModel(log_of(rows), **settings)
        verdict = ask(model, source, target)
        influence = ebsl.ebsl_influence(model, source, target, k=99, trust=trust)
        found = {item.removed: item for item in influence}
        fresh = dict(settings)
        if settings.get("g") == "linear":
            fresh["theta"] = safe_theta(rows, settings, source)
        for pair in pairs:
            edited = [emptied(row) if row[:2] == pair else row for row in rows]
            expected = ask(log_of(edited), source, target, **fresh)
            if pair not in found:  # it holds no evidence
                assert_same(verdict, expected)
                continue
            assert_same(found[pair].opinion, expected)
            after = model.what_if(remove_edges=[pair])
            assert_same(found[pair].opinion, ask(after, source, target))
            change = expected.expectation() - verdict.expectation()
            assert found[pair].change == pytest.approx(change, abs=1e-8)
        assert influence.complete and influence.tried == len(found)
        assert_greatest_first(influence, pairs)
        assert (
            ebsl.ebsl_influence(model, source, target, k=3, trust=trust)
            == influence[:3]
        )


@pytest.mark.parametrize("seed", range(100, 150))
def test_each_user_equals_what_if_and_rows_that_a_plain_loop_edited(seed):
    rows, settings, source, target, trust, ask = random_question(seed)
    with quiet():
        model = TrustModel(log_of(rows), **settings)
        influence = ebsl.ebsl_influence(model, source, target, by="node", trust=trust)
        assert set(removed(influence)) == set(USERS) - {source, target}
        assert_greatest_first(influence, USERS)
        for user, opinion, _ in influence:
            assert_same(
                opinion, ask(model.what_if(remove_nodes=[user]), source, target)
            )

            seeds = {k: x for k, x in settings.get("seeds", {}).items() if k != user}
            was_trusted = amount_of(settings.get("seeds", {}).get(user, 0))[0] > 0
            is_any_trusted = any(amount_of(x)[0] for x in seeds.values())
            blocked = [x for x in settings.get("blocked", []) if x != user]
            if source is COMMUNITY and was_trusted and not is_any_trusted:
                assert opinion.u == 1 or target in blocked
                continue
            fresh = settings | {"seeds": seeds or None, "blocked": blocked}
            fresh.setdefault("until", LAST_TIME)
            left = [x for x in USERS if x != user]
            edited = [(0, x, 0, 0, "referral", 1, None) for x in left if x != 0]
            if user == 0:
                edited = [(left[-1], x, 0, 0, "referral", 1, None) for x in left[:-1]]
            things = [x for x in ("x", "y", 6) if x != user]
            edited += [(left[0], x, 0, 0, "functional", 1, "cars") for x in things]
            edited += [row for row in rows if user not in row[:2]]
            if settings.get("g") == "linear":
                if source is COMMUNITY:
                    continue  # its default theta moves with the share of each user
                fresh["theta"] = safe_theta(rows, settings, source)
            assert_same(opinion, ask(log_of(edited), source, target, **fresh))


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"g": "expectation", "blocked": [3]},
        {"g": lambda x: x.b**2, "seeds": [1, 2]},
        {"g": "linear"},
        {"relay_limit": 0.6},
        {"robust": True},
        {"robust": True, "seeds": [1, 2]},
        {"cutoff": 3},
    ],
    ids=lambda settings: " ".join(settings),
)
@pytest.mark.parametrize("by", ["edge", "node"])
def test_the_candidates_hold_what_matters_most(settings, by):
    G = ebsl.random_trust_network(32, referrals=64, propositions=2, ratings=12, seed=4)
    model = TrustModel(G, **settings)
    source = max(model.users, key=G.out_degree)
    target = max(model.propositions, key=G.in_degree)
    every = ebsl.ebsl_influence(model, source, target, k=3, by=by, exhaustive=True)
    some = ebsl.ebsl_influence(model, source, target, k=3, by=by, exhaustive=False)
    assert every.complete and not some.complete
    assert abs(every[0].change) > 1e-6
    assert some == every


@pytest.mark.parametrize("seed", range(200, 220))
def test_candidates_are_real_and_distinct_under_any_settings(seed):
    rows, settings, source, target, trust, _ = random_question(seed)
    question = {"source": source, "target": target, "trust": trust}
    with quiet():
        model = TrustModel(log_of(rows), **settings)
        for by in ("edge", "node"):
            some = ebsl.ebsl_influence(model, **question, by=by, k=2, exhaustive=False)
            every = ebsl.ebsl_influence(model, **question, by=by, k=2)
            assert some == every and some.tried <= some.total


def test_a_large_k_gets_enough_candidates():
    G = ebsl.random_trust_network(60, referrals=200, propositions=0, seed=1)
    influence = ebsl.ebsl_influence(G, 0, 1, k=45, exhaustive=False)
    assert len(set(removed(influence))) == 45 and influence.tried < influence.total


def test_a_long_chain_does_not_become_a_long_search():
    influence = ebsl.ebsl_influence(graph(chain(310, 100)), 0, 310, k=2)
    assert influence.tried <= 40
    assert removed(influence) == [(0, 1), (1, 2)]


def test_a_seed_who_rates_nobody_is_a_candidate_under_the_robust_rule():
    G = ebsl.random_trust_network(30, referrals=90, propositions=0, seed=2)
    G.add_node("quiet")
    model = TrustModel(G, robust=True, seeds=["quiet"])
    influence = ebsl.ebsl_influence(model, 5, 25, by="node", exhaustive=False)
    (item,) = [item for item in influence if item.removed == "quiet"]
    assert_same(item.opinion, ebsl.ebsl_reputation(G, 5, 25, robust=True))
    assert abs(item.change) > 0.01 and not influence.complete


def test_ties_are_in_the_order_of_the_data():
    rows = [
        ("x", "me", -1),
        ("t", "x", 1),
        ("b", "t", 4),
        ("me", "a", 3),
        ("a", "b", 2),
    ]
    influence = ebsl.ebsl_influence(ebsl.EvidenceLog(rows), "me", "t")
    assert removed(influence) == [row[:2] for row in rows[2:] + rows[:2]]
    G = graph(
        [("me", "z", 1, 0), ("y", "t", 1, 0), ("me", "t", 0, 1), ("me", "y", 0, 5)]
    )
    unmoved = [pair for pair in G.edges if pair != ("me", "t")]
    assert removed(ebsl.ebsl_influence(G, "me", "t"))[1:] == unmoved


def test_tiny_changes_are_no_ties():
    G = graph([("x", "y", 1, 0), (0, 1, 1e-6, 0), (1, 2, 1e-5, 0)])
    assert removed(ebsl.ebsl_influence(G, 0, 2)) == [(0, 1), (1, 2), ("x", "y")]


def test_an_undirected_edge_is_two_pairs():
    G = graph([(0, 1, 6, 0), (1, 2, 8, 0)], nx.Graph)
    influence = ebsl.ebsl_influence(G, 0, 2)
    assert removed(influence) == [(0, 1), (1, 2), (2, 1), (1, 0)]
    for pair, opinion, _ in influence:
        after = TrustModel(G).what_if(remove_edges=[pair])
        assert_same(opinion, ebsl.ebsl_reputation(after, 0, 2))


def test_a_pair_loses_its_ratings_of_both_kinds():
    edges = [
        (0, 1, 6, 0),
        (0, 1, 2, 0, "functional"),
        (1, 2, 2, 0),
        (2, 1, 0, 7, "functional"),
    ]
    first = ebsl.ebsl_influence(graph(edges, nx.MultiDiGraph), 0, 1, k=9)
    assert first.total == 3
    assert {item.removed: item.opinion.u for item in first}[0, 1] == 1


def test_it_takes_a_model_that_what_if_has_made():
    model = TrustModel(ebsl.EvidenceLog(WARNING), seeds=["zed", "bob"])
    after = model.what_if(remove_nodes=["zed"], add_edges=[("bob", "dev", 9)])
    influence = ebsl.ebsl_influence(after, "me", "dev")
    assert influence.total == 7
    for pair, opinion, _ in influence:
        assert_same(
            opinion,
            ebsl.ebsl_reputation(after.what_if(remove_edges=[pair]), "me", "dev"),
        )


def test_on_bitcoin(bitcoin):
    model = TrustModel(bitcoin)
    influence = ebsl.ebsl_influence(model, 1, 905, k=3)
    assert (influence.opinion.p, influence.opinion.n) == pytest.approx(
        (350.986211, 95.805911)
    )
    assert influence.tried <= 40 and influence.total == 35_592
    for pair, opinion, _ in influence:
        assert_same(
            opinion, ebsl.ebsl_reputation(model.what_if(remove_edges=[pair]), 1, 905)
        )


def test_a_removal_that_does_not_settle_is_told_and_the_rest_stay():
    G = graph([(0, 1, 1e-6, 0), *mutual(1, 2, 2), (0, 2, 50, 0), (2, 3, 1, 0)])
    with pytest.warns(UserWarning, match=r"after 1 of 5 removals.*\(0, 2\)") as told:
        influence = ebsl.ebsl_influence(G, 0, 3, g=lambda x: x.b, max_iter=100)
    assert len(told) == 1
    assert (influence.unsettled, influence.complete) == ([(0, 2)], False)
    assert len(influence) == 4
    assert "did not settle without: 0 → 2" in str(influence)


def test_a_theta_that_is_too_small_for_the_ratings_as_they_are():
    G = graph([(0, 1, 4, 0), (1, 2, 3, 0), (2, 3, 1, 0)])
    assert len(ebsl.ebsl_influence(G, 0, 3, g="linear", theta=4)) == 3
    with pytest.raises(ValueError, match=r"^theta=3 is too small"):
        ebsl.ebsl_influence(G, 0, 3, g="linear", theta=3)


def test_a_warning_about_the_data_is_given_once():
    log = ebsl.EvidenceLog(WARNING)
    log.add("me", "eve", 1, topic="cars")
    with pytest.warns(UserWarning) as told:
        ebsl.ebsl_influence(log, "me", "dev", topic="boats")
    assert len(told) == 1


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_workers_give_the_same(backend, capsys):
    model = TrustModel(ebsl.market_network(), robust=True)
    alone = ebsl.ebsl_influence(model, "ada", "Quick Fix")
    assert capsys.readouterr().err == ""
    with joblib.parallel_config(backend=backend):
        assert (
            ebsl.ebsl_influence(model, "ada", "Quick Fix", n_jobs=2, progress=True)
            == alone
        )
    assert "16/16" in capsys.readouterr().err


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_ctrl_c_leaves_the_model_whole(n_jobs):
    calls_left = [float("inf")]

    def belief(x):
        calls_left[0] -= 1
        if calls_left[0] == 0:
            raise KeyboardInterrupt
        return x.b

    model = TrustModel(ebsl.EvidenceLog(WARNING), g=belief)
    before = ebsl.ebsl_reputation(model, "me").to_dict()
    calls_left[0] = 12
    with pytest.raises(KeyboardInterrupt):
        ebsl.ebsl_influence(model, "me", "dev", n_jobs=n_jobs)
    assert ebsl.ebsl_reputation(model, "me").to_dict() == before
    assert ebsl.ebsl_influence(model, "me", "dev")[0].opinion.expectation() == 0.75


@pytest.mark.parametrize(
    ("wrong", "error", "words"),
    [
        ({"source": "you"}, nx.NodeNotFound, "source 'you'"),
        ({"target": "deb"}, nx.NodeNotFound, "target 'deb'"),
        ({"target": None}, nx.NodeNotFound, "target None"),
        ({"k": 0}, ValueError, "k must be a whole number >= 1"),
        ({"k": 2.5}, ValueError, "k must be"),
        ({"by": "user"}, ValueError, "by must be one of 'edge', 'node'"),
        ({"exhaustive": "yes"}, ValueError, "exhaustive must be True or False"),
        ({"trust": "functional"}, nx.NetworkXError, "no proposition"),
        ({"n_jobs": 0}, ValueError, "n_jobs must be"),
        ({"cutoff": 0}, ValueError, "cutoff must be"),
    ],
)
def test_bad_arguments(wrong, error, words):
    arguments = {"source": "me", "target": "dev"} | wrong
    with pytest.raises(error, match=words):
        ebsl.ebsl_influence(ebsl.EvidenceLog(WARNING), **arguments)


def test_the_result_as_a_table_and_as_data():
    influence = ebsl.ebsl_influence(ebsl.EvidenceLog(WARNING), "me", "dev")
    lines = str(influence).splitlines()
    assert " ".join(lines[2].split()) == "me → ana +0.6227 0.7500 2.000 0.000"
    assert lines[-1] == "Complete: tried 7 of 7 pairs."
    assert "5 more" in influence.to_string(2)
    assert "<td>me → ana</td>" in influence._repr_html_()

    data = json.loads(json.dumps(influence.to_dict()))
    assert (data["complete"], data["tried"], data["target"]) == (True, 7, "dev")
    assert data["records"][0]["removed"] == ["me", "ana"]
    assert influence.to_pandas().expectation[:3].tolist() == [0.75] * 3
    for other in (influence[:], pickle.loads(pickle.dumps(influence))):
        assert other == influence and str(other) == str(influence)
    assert len(influence[:2]) == 2 and len(influence) == 7


def test_nothing_to_remove():
    influence = ebsl.ebsl_influence(graph([(0, 1, 1, 0)]), 0, 1, by="node")
    assert influence == [] and influence.complete
    assert "tried 0 of 0" in str(influence)
    assert "change" in influence.to_pandas()


def test_the_table_says_blocked_in_place_of_made_up_evidence():
    log = ebsl.EvidenceLog(WARNING)
    text = str(ebsl.ebsl_influence(log, "me", "dev", blocked=["dev"]))
    assert "dev is blocked" in text and "0000.000" not in text
