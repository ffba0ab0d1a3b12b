"""The setting cutoff: hear only the users who are near."""

import pickle

import networkx as nx
import pytest
from edited_rows import (
    USERS,
    WARNING,
    amount_of,
    assert_same_verdicts,
    emptied,
    log_of,
    quiet,
    random_case,
    safe_theta,
    start_of,
)
from networks import OSCILLATOR, chain, graph

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, TrustModel


def test_the_warning_is_not_heard():
    row = ebsl.ebsl_reputation(ebsl.from_ratings(WARNING), "me", cutoff=2)
    found = {x: (row[x].p, row[x].n) for x in ("dev", "cat", "eve")}
    assert found == {"dev": (2, 0), "cat": (3.75, 0), "eve": (2.5, 0)}


def test_a_cutoff_of_1_gives_the_observers_own_ratings():
    row = ebsl.ebsl_reputation(ebsl.from_ratings(WARNING), "me", cutoff=1)
    assert {x: y.p for x, y in row.items() if y.u < 1} == {"ana": 6, "bob": 4, "dev": 2}


def near(rows, settings, source, cutoff):
    """The users within `cutoff - 1` edges of praise, by plain loops."""
    with quiet():
        G = TrustModel(log_of(rows), **settings).to_networkx()
    seeds = {k: amount_of(x) for k, x in settings.get("seeds", {}).items()}
    cheats = {x for x, (p, n) in seeds.items() if n and not p} - {source}
    stops = cheats | set(settings.get("blocked", []))
    reached = {source}
    for _ in range(cutoff - 1):
        praised = {
            v
            for u, v, data in G.edges(data=True)
            if u in reached - stops and data["kind"] == "referral" and data["p"] > 0
        }
        reached |= praised | set(start_of(USERS, settings, source))
    return reached


@pytest.mark.parametrize("seed", range(150))
def test_it_equals_a_model_in_which_the_others_say_nothing(seed):
    rng, rows, settings = random_case(seed)
    source = rng.choice([0, 0, 3, 5, COMMUNITY])
    cutoff = rng.randint(1, 4)
    heard = near(rows, settings, source, cutoff)
    edited = [row if row[0] in heard else emptied(row) for row in rows]
    fresh = dict(settings)
    if settings.get("g") == "linear":
        fresh["theta"] = safe_theta(rows, settings, source)
    blocked = settings.get("blocked", ())
    with quiet():
        model = TrustModel(log_of(rows), cutoff=cutoff, **settings)
        for ask, ask_all, trust in (
            (ebsl.ebsl_reputation, ebsl.all_pairs_ebsl_reputation, "referral"),
            (
                ebsl.ebsl_functional_trust,
                ebsl.all_pairs_ebsl_functional_trust,
                "functional",
            ),
        ):
            row = ask(model, source)
            assert_same_verdicts(row, ask(log_of(edited), source, **fresh), blocked)
            assert dict(ask_all(model, [1, source, 2]))[source] == row

            why = ebsl.ebsl_explain(model, source, 6, trust=trust)
            totals = sum(x.p for x in why), sum(x.n for x in why)
            assert totals == pytest.approx((row[6].p, row[6].n), rel=1e-9, abs=1e-12)
            assert {x.witness for x in why} <= heard | {COMMUNITY}


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_all_pairs_and_a_column_give_each_observer_their_own_reach(n_jobs):
    G = graph(chain(70, 2))
    R = ebsl.ebsl_reputation(G, cutoff=2, n_jobs=n_jobs)
    for i in range(68):
        assert {j: x.p for j, x in R[i].items() if x.p} == {i + 1: 2, i + 2: 1}
    column = ebsl.ebsl_reputation(G, target=40, cutoff=2, n_jobs=n_jobs)
    assert {i: x.p for i, x in column.items() if x.p} == {38: 1, 39: 2}


def test_an_explanation_says_who_is_too_far_away():
    why = ebsl.ebsl_explain(ebsl.from_ratings(WARNING), "me", "dev", cutoff=2)
    assert why.why_unheard == {
        "cat": "they are too far away for the cutoff of 2",
        "zed": "nobody rates them",
    }
    assert "with cutoff 2" in repr(why)
    assert pickle.loads(pickle.dumps(why)).why_unheard == why.why_unheard


def test_pictures_and_steps_honour_it():
    G = ebsl.from_ratings(WARNING)
    *_, last = ebsl.ebsl_iterations(G, "me", cutoff=2)
    assert (last["dev"].p, last["dev"].n) == (2, 0)
    ax = ebsl.draw_trust_network(G, source="me", cutoff=2)
    assert "cutoff 2" in ax.get_title()


@pytest.mark.parametrize(
    "ask",
    [
        lambda G: ebsl.flow_sl_reputation(G, "me"),
        lambda G: ebsl.flow_reputation(G),
        lambda G: ebsl.sl_trust(G, "me", "dev"),
        lambda G: ebsl.compare_methods(G, "me", "dev"),
        lambda G: ebsl.draw_canonical_form(G, "me", "dev"),
        lambda G: ebsl.ebsl_track_record(G),
    ],
)
def test_other_methods_refuse_it_by_name(ask):
    with pytest.raises(ValueError, match="cannot use the setting cutoff"):
        ask(TrustModel(ebsl.from_ratings(WARNING), cutoff=2))


@pytest.mark.parametrize("cutoff", [0, -1, 1.5, True, "2"])
def test_a_bad_cutoff_is_refused(cutoff):
    with pytest.raises(ValueError, match="cutoff must be a whole number >= 1"):
        TrustModel(ebsl.from_ratings(WARNING), cutoff=cutoff)


def test_a_failure_names_the_observer():
    G = graph([("far", "away", 1, 0), *OSCILLATOR])
    with pytest.raises(nx.PowerIterationFailedConvergence, match="observer 0 did"):
        ebsl.ebsl_reputation(G, 0, cutoff=9, max_iter=20)
