"""TrustModel.what_if: the same model, with some ratings changed."""

import pickle

import networkx as nx
import pandas as pd
import pytest
from edited_rows import (
    LAST_TIME,
    USERS,
    WARNING,
    amount_of,
    assert_same_verdicts,
    emptied,
    log_of,
    quiet,
    random_case,
    random_row,
    safe_theta,
)

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, TrustModel


@pytest.fixture(params=[ebsl.EvidenceLog, ebsl.from_ratings])
def model(request):
    return TrustModel(request.param(WARNING))


@pytest.mark.parametrize(
    ("change", "evidence"),
    [
        ({}, (2, 19.5652)),
        ({"remove_edges": [("me", "ana")]}, (2, 0)),
        ({"remove_edges": [("ana", "cat")]}, (2, 0)),
        ({"remove_edges": [("cat", "dev")]}, (2, 0)),
        ({"remove_edges": [("me", "dev")]}, (0, 19.5652)),
        ({"remove_nodes": ["cat"]}, (2, 0)),
        ({"add_edges": [("bob", "dev", 9)]}, (8, 19.5652)),
        ({"remove_nodes": ["cat"], "add_edges": [("cat", "dev", -5)]}, (2, 0)),
        (
            {"remove_edges": [("me", "dev")], "add_edges": [("me", "dev", 1)]},
            (1, 19.5652),
        ),
    ],
)
def test_the_warning(model, change, evidence):
    x = ebsl.ebsl_reputation(model.what_if(**change), "me", "dev")
    assert (x.p, x.n) == pytest.approx(evidence, abs=5e-5)
    assert ebsl.ebsl_reputation(model, "me", "dev").n == pytest.approx(
        19.5652, abs=5e-5
    )


@pytest.mark.parametrize("seed", range(150))
def test_it_equals_a_fresh_model_of_rows_that_plain_loops_edited(seed):
    rng, rows, settings = random_case(seed)
    source = rng.choice([0, 0, COMMUNITY])
    now = settings.get("until", LAST_TIME)
    pairs = [row[:2] for row in rng.sample(rows, rng.randint(0, 3))]
    nodes = rng.sample([1, 2, 3, 4, "y"], rng.randint(0, 2))
    added = [random_row(rng, rng.randint(1, now)) for _ in range(rng.randint(0, 3))]
    added = [row for row in added if not {*row[:2]} & {*nodes}]
    undated = [(*row[:5], None, row[6]) for row in added[:1]]

    edited = [emptied(row) if row[:2] in pairs else row for row in rows]
    edited = [row for row in edited if not {*row[:2]} & {*nodes}]
    edited += [(*row[:5], now, row[6]) for row in undated] + added[1:]
    keepers = [(0, x, 0, 0, "referral", 1, None) for x in USERS[1:] if x not in nodes]
    edited = keepers + edited
    fresh = settings | {"until": now}
    fresh["blocked"] = [x for x in settings.get("blocked", []) if x not in nodes]
    seeds = {k: x for k, x in settings.get("seeds", {}).items() if k not in nodes}
    fresh.pop("seeds", None)
    fresh |= {"seeds": seeds} if seeds else {}

    with quiet():
        first = TrustModel(log_of(rows), **settings)
        before = ebsl.ebsl_reputation(first, source).to_dict()
        after = first.what_if(
            add_edges=log_of(undated + added[1:]),
            remove_edges=pairs,
            remove_nodes=nodes,
        )
        assert after.users == [x for x in first.users if x not in nodes]
        assert after.propositions == [x for x in first.propositions if x not in nodes]
        assert after.now == first.now
        assert ebsl.ebsl_reputation(first, source).to_dict() == before

        named = settings.get("seeds", {})
        trusted = {x for x in named if amount_of(named[x])[0]}
        if (
            source is COMMUNITY
            and trusted
            and not trusted - {*nodes, *fresh["blocked"]}
        ):
            row = ebsl.ebsl_reputation(after, source)
            assert all(row[x].u == 1 for x in row if x not in fresh["blocked"])
            return
        if settings.get("g") == "linear":
            with_gone = safe_theta(rows, settings, source)
            fresh["theta"] = max(with_gone, safe_theta(edited, fresh, source))
            if source is COMMUNITY and nodes and not trusted:
                return  # `safe_theta` shares the start among all seven users
        reopened = pickle.loads(pickle.dumps(after))
        for ask in (ebsl.ebsl_reputation, ebsl.ebsl_functional_trust):
            row = ask(after, source)
            expected = ask(log_of(edited), source, **fresh)
            assert_same_verdicts(row, expected, fresh["blocked"])
            assert ask(reopened, source) == row


def test_nothing_of_the_first_model_or_its_log_changes():
    log = ebsl.EvidenceLog(WARNING)
    model = TrustModel(log)
    after = model.what_if(add_edges=[("me", "new", 3)], remove_nodes=["zed"])
    assert len(log) == len(WARNING) and "new" not in log and "zed" in model.users
    log.add("me", "eve", 50)
    assert ebsl.ebsl_reputation(model, "me", "eve").p > 50
    assert ebsl.ebsl_reputation(after, "me", "eve").p < 1


def test_a_thing_stays_one_when_its_only_rater_goes():
    log = ebsl.EvidenceLog([("me", "ann", 4, 0), ("me", "bo", 1, 0)])
    log.add("ann", "shop", 3, kind="functional")
    log.add("bo", "inn", 3, kind="functional")
    after = TrustModel(log).what_if(remove_nodes=["ann"])
    twice = after.what_if(remove_nodes=["bo"])
    for model in (twice, pickle.loads(pickle.dumps(twice))):
        assert (model.users, model.propositions) == (["me"], ["shop", "inn"])
        assert ebsl.ebsl_functional_trust(model, "me", "shop").u == 1
        assert list(model.to_networkx()) == ["me", "shop", "inn"]
    with pytest.raises(nx.NodeNotFound, match="'ann' is not in the graph"):
        ebsl.ebsl_reputation(after, "me", "ann")


def test_ages_count_from_the_first_models_now():
    log = ebsl.EvidenceLog([("a", "b", 8, "2024-01-01"), ("c", "d", -1, "2024-01-11")])
    model = TrustModel(log, half_life="10d")
    after = model.what_if(remove_nodes=["d"], add_edges=[("a", "c", 6)])
    row = ebsl.ebsl_reputation(after, "a")
    assert (row["b"].p, row["c"].p, after.now) == (4, 6, model.now)
    later = model.what_if(add_edges=[("a", "c", 6, "2024-01-21")])
    assert ebsl.ebsl_reputation(later, "a", "b").p == 2
    assert ebsl.ebsl_history(after, "a", "b", times=["2024-01-11"])["2024-01-11"].p == 4


def test_theta_stays_unless_a_greater_one_is_needed():
    model = TrustModel(
        ebsl.from_ratings([("a", "b", 2, 0), ("b", "c", 4, 0), ("z", "y", 10, 0)])
    )
    gone = model.what_if(remove_nodes=["z"])
    assert ebsl.ebsl_reputation(gone, "a", "c", g="linear").p == pytest.approx(0.8)
    more = model.what_if(add_edges=[("z", "y", 10)])
    assert ebsl.ebsl_reputation(more, "a", "c", g="linear").p == pytest.approx(0.4)
    assert gone.theta is None


def test_added_ratings_take_the_options_and_warnings_of_extend():
    log = ebsl.EvidenceLog([("me", "shop", 5)], scale=(1, 5), kind="functional")
    model = TrustModel(log)
    after = model.what_if(
        add_edges=[("me", "shop", 2)], scale=(1, 5), kind="functional"
    )
    x = ebsl.ebsl_functional_trust(after, "me", "shop")
    assert (x.p, x.n) == (1.25, 0.75)
    with pytest.warns(UserWarning, match="not read as the log's first ones"):
        model.what_if(add_edges=[("me", "inn", 2)])


def test_a_referral_to_a_thing_warns():
    model = TrustModel(ebsl.market_network())
    with pytest.warns(
        UserWarning, match="referral to 'Quick Fix'.*kind=\"functional\""
    ):
        model.what_if(add_edges=[("ada", "Quick Fix", -5)])


def test_the_settings_of_a_graph_stay():
    G = nx.Graph()
    G.add_edge("a", "b", weight=6)
    G.add_edge("b", "c", weight=8)
    after = TrustModel(G, evidence="weight").what_if(remove_edges=[("b", "a")])
    assert after.evidence == "weight"
    assert ebsl.ebsl_reputation(after, "a", "c", cutoff=2).p == 6
    assert ebsl.ebsl_reputation(after, "b", "a").u == 1
    assert ebsl.sl_canonical_form(after, "a", "c").has_edge("b", "c")
    assert ebsl.draw_trust_network(after, source="a").has_data()
    with pytest.raises(ValueError, match="cannot be changed after what_if"):
        after.replace(evidence=1)


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"remove_nodes": ["nobody"]}, nx.NodeNotFound, "'nobody' is not in the graph"),
        ({"remove_nodes": "ana"}, ValueError, r"such as \['ana'\]"),
        ({"remove_nodes": pd.DataFrame({"ana": []})}, ValueError, "not a table"),
        ({"remove_edges": [("me", "nobody")]}, nx.NodeNotFound, "'nobody'"),
        ({"remove_edges": [("ana", "me")]}, nx.NetworkXError, "from 'ana' to 'me'"),
        ({"remove_edges": ("me", "ana")}, ValueError, "list of pairs"),
        ({"remove_edges": [("me", "ana", 6)]}, ValueError, "list of pairs"),
        ({"add_edges": [("me", "ana", float("inf"))]}, ValueError, "inf"),
        ({"scale": (1, 5)}, ValueError, "add_edges, which is not given"),
        ({"remove_node": ["ana"]}, TypeError, "did you mean remove_nodes="),
    ],
)
def test_a_bad_change_names_its_cause(model, change, error, cause):
    with pytest.raises(error, match=cause):
        model.what_if(**change)


def test_a_rating_after_until_is_an_error():
    log = ebsl.EvidenceLog([("a", "b", 8, "2024-01-01"), ("a", "c", -1, "2024-03-01")])
    model = TrustModel(log, until="2024-02-01")
    with pytest.raises(ValueError, match=r"2024-02-02.*would not count.*until="):
        model.what_if(add_edges=[("a", "b", 1, "2024-02-02")])
    assert (
        ebsl.ebsl_reputation(model.what_if(add_edges=[("a", "b", 1)]), "a", "b").p == 9
    )
