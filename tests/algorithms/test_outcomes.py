"""Stars and votes, as an observer sees them."""

import gc
import io
import json
import pickle
import warnings
import weakref

import networkx as nx
import numpy as np
import pytest
from pytest import approx

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, MultinomialOpinion, TrustModel
from nx_ebsl.model._tally import _CACHED

AS_STARS = {"scale": (1, 5), "kind": "functional", "outcomes": True}
FRIENDS = [("me", "ann", 6), ("me", "bo", 2), ("me", "troll", -6)]
REVIEWS = [
    ("ann", "split", 5),
    ("bo", "split", 1),
    ("troll", "split", 1),
    ("ann", "mild", 3),
    ("bo", "mild", 3),
]
SPLIT = {1: 0.5, 2: 0, 3: 0, 4: 0, 5: 0.75}


def market(reviews=REVIEWS, **options):
    log = ebsl.EvidenceLog(FRIENDS)
    log.extend(reviews, **AS_STARS | options)
    return log


def poll(*votes):
    log = ebsl.EvidenceLog(FRIENDS)
    for voter, vote in zip(("ann", "bo", "me"), votes, strict=False):
        log.add(voter, "lunch", 1, kind="functional", outcome=vote)
    return log


def names(ranking):
    return [node for node, _ in ranking]


def written_and_read(log):
    stream = io.StringIO()
    ebsl.write_evidence(log, stream)
    return ebsl.read_log(io.StringIO(stream.getvalue()))


@pytest.mark.parametrize(
    "route",
    [
        lambda log: log,
        TrustModel,
        written_and_read,
        ebsl.EvidenceLog.latest,
        ebsl.EvidenceLog.to_networkx,
        lambda log: pickle.loads(pickle.dumps(TrustModel(log).what_if())),
    ],
)
def test_a_split_and_a_mild_verdict(route):
    row = ebsl.ebsl_outcomes(route(market()), "me")
    assert list(row) == ["split", "mild"]
    assert row["split"].evidence == approx(SPLIT)
    assert row["mild"].evidence == approx({1: 0, 2: 0, 3: 1.25, 4: 0, 5: 0})
    assert ebsl.ebsl_outcomes(route(market()), "me", "split") == row["split"]
    table = row.to_pandas()[["u", "expectation_1", "expectation_5", "mean", "std"]]
    expected = [
        [0.6154, 0.2769, 0.3538, 3.1538, 1.657],
        [0.6154, 0.1231, 0.1231, 3, 1.1094],
    ]
    assert table.to_numpy() == approx(np.array(expected), abs=5e-5)


def random_log(rng, scale):
    """Twelve users and four things, with repeats, loops, times, topics and counts."""
    log = ebsl.EvidenceLog()
    for kind, targets in (("referral", range(12)), ("functional", "wxyz")):
        rows = [
            {
                "source": source % 12,
                "target": targets[int(rng.integers(len(targets)))],
                "rating": int(rng.choice([1, 2, 3, 4, 5, scale[1], scale[1]])),
                "count": float(rng.choice([0.3, 1, 8])),
                "time": int(rng.integers(100)) if source >= 12 else 0,
                "topic": ["", "cars", "food"][int(rng.integers(3))],
            }
            for source in range(70)
        ]
        columns = {name: name for name in rows[0]} | {"outcome": "rating"}
        log.extend(rows, columns=columns, scale=scale, kind=kind)
    return log


CHOICES = {
    "g": ["sqrt_belief", "expectation", "linear", lambda x: x.b**2],
    "c": [0.5, 5],
    "relay_limit": [0.3],
    "robust": [True],
    "blocked": [[3], [4, "w"]],
    "topic": ["cars"],
    "until": [40],
    "latest": [True],
    "half_life": [60],
    "count_once": [True],
    "cutoff": [1, 2, 3],
    "seeds": [[1, 2], {1: 9, 5: -4}],
}


def random_settings(rng):
    settings = {
        name: values[rng.integers(len(values))]
        for name, values in CHOICES.items()
        if rng.random() < 0.4
    }
    if settings.get("robust") or "relay_limit" in settings:
        settings.pop("g", None)
    return settings


@pytest.mark.parametrize("seed", range(80))
def test_the_stars_add_up_to_the_good_or_bad_verdict(seed):
    rng = np.random.default_rng(seed)
    worst, best = [(1, 5), (5, 1)][seed % 2]
    settings = random_settings(rng)
    model = TrustModel(random_log(rng, (worst, best)), **{"robust": False} | settings)
    if seed % 3 == 0:
        model = model.what_if(
            remove_nodes=[11],
            add_edges=[(0, "x", 2), (1, "new", 4)],
            **AS_STARS | {"scale": (worst, best)},
        )
    verdicts = {"functional": ebsl.ebsl_functional_trust}
    if not settings.get("robust"):  # whose echo step cuts praise, but not blame
        verdicts["referral"] = ebsl.ebsl_reputation
    marked = {*settings.get("seeds", ()), *settings.get("blocked", ())}

    for source in [0, 7, COMMUNITY] if "seeds" in settings else [0, 7]:
        for trust, verdict in verdicts.items():
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "the community's view has no")
                warnings.filterwarnings("ignore", ".*distrust")
                expected = verdict(model, source)
                row = ebsl.ebsl_outcomes(model, source, trust=trust)
            assert list(row) == list(expected)
            for node in set(row) - marked:
                evidence = row[node].evidence.items()
                p = sum(r * (k - worst) / (best - worst) for k, r in evidence)
                n = sum(r * (best - k) / (best - worst) for k, r in evidence)
                assert (p, n) == approx((expected[node].p, expected[node].n), abs=1e-7)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_graphs_attribute_is_read_here(kind):
    G = kind([("me", "bo", {"p": 2}), ("me", "ann", {"p": 6})])
    G.add_edge("ann", "q2", p=1, kind="functional", outcome="tea")
    G.add_edge("ann", "q1", p=1, n=1, kind="functional", outcome="tea")
    G.add_edge("bo", "q1", p=1, kind="functional", outcome="milk")
    longer = ebsl.EvidenceLog(G)
    for _ in range(110):  # so that the log joins its chunks
        longer.add("ann", "q2", kind="functional", outcome="milk")
    for ratings in (G, ebsl.EvidenceLog(G), TrustModel(G).what_if(), longer):
        found = ebsl.ebsl_outcomes(ratings, "me", "q1")
        assert found.evidence == {"milk": 0.5, "tea": 1.5}
    robust = ebsl.ebsl_outcomes(G, "me", robust=True)
    for node, verdict in ebsl.ebsl_functional_trust(G, "me", robust=True).items():
        assert robust[node].u == approx(verdict.u)
    G.add_edge("bo", "q2", p=1, kind="functional", outcome=["tea"])
    with pytest.raises(nx.NetworkXError, match=r"\('bo', 'q2'\).*list"):
        ebsl.ebsl_outcomes(G, "me")


def test_what_if_changes_only_the_new_model():
    model = TrustModel(market())
    after = model.what_if(remove_edges=[("bo", "split")], remove_nodes=["mild"])
    assert ebsl.ebsl_outcomes(after, "me", "split").evidence == SPLIT | {1: 0}
    assert ebsl.ebsl_outcomes(model, "me", "split").evidence == SPLIT


def test_a_model_follows_its_log_and_lets_go_of_the_old_tally():
    log = market()
    model = TrustModel(log)
    gc.collect()
    before = set(map(id, _CACHED))
    ebsl.ebsl_outcomes(model, "me")
    (network,) = (weakref.ref(x) for x in _CACHED if id(x) not in before)
    log.add("me", "split", kind="functional", outcome=2)
    assert ebsl.ebsl_outcomes(model, "me", "split").evidence == SPLIT | {2: 1}
    gc.collect()
    assert network() is None


def test_the_default_outcomes():
    def default(log, **settings):
        return ebsl.ebsl_outcomes(log, "me", **settings).outcomes

    assert default(market([("ann", "x", 3.5)])) == (1, 2, 3, 3.5, 4, 5)
    assert default(market(scale=(0.5, 5))) == (1, 3, 5)
    assert default(poll("tea", 7, "milk")) == (7, "milk", "tea")
    log = poll("tea", "milk", "rum")
    log.add("me", "lunch", kind="functional", outcome="tea")
    log.add("me", "ann", outcome="of another kind")
    assert default(log, latest=True) == default(log.latest()) == ("milk", "tea")


def test_a_poll_gets_no_stars_from_another_topic():
    review = {"source": "ann", "target": "cafe", "rating": 4, "topic": "food"}
    log = market([review])
    for voter, vote in (("ann", "yes"), ("bo", "no")):
        log.add(voter, "plan", kind="functional", topic="poll", outcome=vote)
    assert ebsl.ebsl_outcomes(log, "me", topic="poll").outcomes == ("no", "yes")
    assert ebsl.ebsl_outcomes(log, "me", topic="food").outcomes == (1, 2, 3, 4, 5)


def test_listed_outcomes_must_cover_the_ratings_of_the_target():
    log = poll("tea", "milk")
    log.add("ann", "dinner", kind="functional", outcome="rum")
    found = ebsl.ebsl_outcomes(log, "me", "lunch", outcomes=["tea", "water", "milk"])
    assert list(found.evidence.items()) == [("tea", 0.75), ("water", 0), ("milk", 0.5)]
    with pytest.raises(ValueError, match="lacks 'rum'"):
        ebsl.ebsl_outcomes(log, "me", outcomes=["tea", "milk"])
    with pytest.raises(ValueError, match="must list"):
        ebsl.ebsl_outcomes(log, "me", outcomes=True)


def test_before_the_first_review_nothing_is_known():
    log = ebsl.EvidenceLog([("me", "ann", 6, "2024-01-01")])
    log.extend([("ann", "x", 4, "2024-02-01")], **AS_STARS)
    with_ratings = ebsl.ebsl_outcomes(log, "me", until="2024-03-01")
    assert with_ratings["x"].evidence[4] == 0.75
    row = ebsl.ebsl_outcomes(log, "me", until="2024-01-15")
    assert row.ranked() == [] and row.to_pandas().empty and "node" in str(row)


def test_ratings_with_no_outcome_are_counted():
    log = poll("tea", None, "milk")
    log.add("troll", "lunch", 0, kind="functional")
    with pytest.warns(UserWarning, match="left out 1 of 3 functional.*'bo' to 'lunch'"):
        found = ebsl.ebsl_outcomes(log, "me", "lunch")
    assert found.evidence == {"milk": 1, "tea": 0.75}


def test_with_no_outcomes_the_error_says_how_to_get_them():
    how = "scale= and outcomes=True.*role 'outcome'"
    with pytest.raises(ValueError, match=f"no functional rating.*{how}"):
        ebsl.ebsl_outcomes(market(outcomes=None), "me", outcomes=range(1, 6))
    with pytest.raises(ValueError, match=f"no referral.*trust='functional'.*{how}"):
        ebsl.ebsl_outcomes(market(), "me", "ann")
    with pytest.raises(ValueError, match=how):
        ebsl.ebsl_outcomes(nx.empty_graph(2), 0)


@pytest.mark.parametrize(
    "twins",
    [("Cat", "cat"), (1, "1"), (4.5, "4.5"), ("a b", "a  b "), ("é", "e\u0301")],
)
def test_outcomes_that_look_alike_get_a_warning(twins):
    with pytest.warns(UserWarning, match="look alike"):
        row = ebsl.ebsl_outcomes(poll(*twins), "me")
    assert row.to_pandas().filter(like="evidence").shape == (1, 2)
    ebsl.ebsl_outcomes(poll(*twins), "me", outcomes=twins)


def test_a_lone_outcome_and_stars_off_the_scale_get_a_warning():
    with pytest.warns(UserWarning, match="taken for the only one"):
        ebsl.ebsl_outcomes(poll("tea", "tea"), "me")
    log = market()
    log.add("ann", "mild", kind="functional", outcome=55)
    with pytest.warns(UserWarning, match="outside the scale from 1 to 5: 55"):
        ebsl.ebsl_outcomes(log, "me")


def test_more_than_a_thousand_outcomes_are_refused():
    G = nx.DiGraph((0, i, {"p": 1, "outcome": i}) for i in range(1, 1002))
    with pytest.raises(ValueError, match="1,001 different outcomes"):
        ebsl.ebsl_outcomes(G, 0)
    with pytest.raises(ValueError, match="at most 1,000"):
        ebsl.ebsl_outcomes(market(scale=(0, 1e30)), "me")
    with pytest.raises(ValueError, match="at most 1,000"):
        ebsl.ebsl_outcomes(market(), "me", outcomes=range(2000))


def test_a_ranking_goes_by_the_mean_and_follows_the_scale():
    reviews = [("me", "new", 5)] * 2 + [("me", "proven", 4)] * 30 + [("me", "bad", 1)]
    row = ebsl.ebsl_outcomes(market(reviews), "me")
    assert names(row.ranked()) == ["new", "proven", "bad"]
    assert names(row.ranked(1, worst=True)) == ["bad"]
    assert names(row.ranked(1, by="lower_bound")) == ["proven"]
    assert names(row.ranked(1, by="upper_bound", worst=True)) == ["bad"]
    assert names(row.ranked(by="uncertainty")) == ["bad", "new", "proven"]
    assert names(row.ranked(outcome=1, by="lower_bound")) == ["bad", "new", "proven"]
    grades = ebsl.ebsl_outcomes(market(reviews, scale=(5, 1)), "me")
    assert names(grades.ranked()) == ["bad", "proven", "new"]


def test_texts_are_ranked_by_one_outcome():
    log = poll("tea", "milk")
    log.add("ann", "dinner", kind="functional", outcome="milk")
    row = ebsl.ebsl_outcomes(log, "me")
    assert names(row.ranked(outcome="milk")) == ["dinner", "lunch"]
    with pytest.raises(ValueError, match="outcome="):
        row.ranked()
    with pytest.raises(ValueError, match="do not include 'rum'"):
        row.ranked(outcome="rum")


def test_a_blocked_node_has_no_evidence_and_ranks_last():
    log = market([*REVIEWS, ("ann", "poor", 1)])
    row = ebsl.ebsl_outcomes(log, "me", blocked=["split"])
    assert row["split"] == MultinomialOpinion.from_evidence({}, range(1, 6))
    assert names(row.ranked()) == ["mild", "poor", "split"]
    assert "split blocked" in " ".join(str(row).split())


def test_the_result_prints_and_pickles_and_its_outcomes_stay_text():
    row = ebsl.ebsl_outcomes(poll("<b>$x$", "=1\n\x1b", "u"), "me")
    assert "<b>" not in row._repr_html_() and "\x1b" not in str(row)
    stored = json.loads(json.dumps(row.to_dict()))
    assert stored["outcomes"] == ["<b>$x$", "=1\n\x1b", "u"]
    assert stored["records"][0]["evidence"] == [0.75, 0.5, 1]
    assert row.to_pandas().evidence_u.tolist() == [1]
    assert pickle.loads(pickle.dumps(row)) == row
    assert b"scipy" not in pickle.dumps(row)
