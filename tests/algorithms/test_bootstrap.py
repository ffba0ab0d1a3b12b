"""ebsl_bootstrap: how verdicts vary when the ratings are drawn again."""

import json
import pickle
from collections import Counter

import joblib
import networkx as nx
import numpy as np
import pytest
from edited_rows import LAST_TIME, WARNING, log_of, quiet, random_case, safe_theta
from networks import graph, mutual

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, TrustModel

FRIENDS = [("a", "b", 6), ("b", "c", 4), ("c", "d", -3), ("a", "d", 2), ("a", "b", 6)]


def draws(size, n_resamples, seed):
    """How often each rating is drawn. A seed must give the same in later releases."""
    for stream in np.random.SeedSequence(seed).spawn(n_resamples):
        yield Counter(np.random.default_rng(stream).integers(size, size=size).tolist())


def chosen(rows, settings):
    """The rows that count, faded, and scaled down under count_once."""
    now = settings.get("until", LAST_TIME)
    rows = [row for row in rows if row[5] <= now]
    if "topic" in settings:
        rows = [row for row in rows if row[6] in (None, settings["topic"])]
    if settings.get("latest"):
        last = {}
        for i, row in sorted(enumerate(rows), key=lambda x: x[1][5]):
            last[row[0], row[1], row[4]] = i
        rows = [rows[i] for i in sorted(last.values()) if any(rows[i][2:4])]
    good, bad = np.broadcast_to(settings.get("half_life", np.inf), 2)
    rows = [
        (u, v, p * 0.5 ** ((now - time) / good), n * 0.5 ** ((now - time) / bad), kind)
        for u, v, p, n, kind, time, _ in rows
    ]
    totals = Counter()
    for u, v, p, n, kind in rows:
        if settings.get("count_once"):
            totals[u, v, kind] += p + n
    return [
        (u, v, p / max(totals[u, v, kind], 1), n / max(totals[u, v, kind], 1), kind)
        for u, v, p, n, kind in rows
    ]


def ranks(row, source, blocked):
    """For each node, the first and the last rank of those with whom it ties."""
    keys = {
        x: (x in blocked, x == source, 0 if x in blocked else -row[x].expectation())
        for x in row
    }
    return {
        x: (
            1 + sum(other < key for other in keys.values()),
            sum(other <= key for other in keys.values()),
        )
        for x, key in keys.items()
    }


@pytest.mark.parametrize("seed", range(36))
def test_it_equals_fresh_models_of_rows_that_a_plain_loop_drew(seed):
    rng, rows, settings = random_case(seed)
    if rng.random() < 0.25:
        settings["cutoff"] = rng.choice([2, 3])
    source = rng.choice([0, 0, COMMUNITY])
    trust = rng.choice(["referral", "functional"])
    ask = ebsl.ebsl_reputation if trust == "referral" else ebsl.ebsl_functional_trust
    choice = ("until", "topic", "latest", "half_life", "count_once")
    rule = {name: x for name, x in settings.items() if name not in choice}
    blocked = settings.get("blocked", [])
    ratings = chosen(rows, settings)

    with quiet():
        result = ebsl.ebsl_bootstrap(
            log_of(rows),
            source,
            n_resamples=9,
            confidence_level=0.5,
            seed=seed,
            trust=trust,
            **settings,
        )
        verdicts = ask(log_of(rows), source, **settings)
        resamples = []
        for counts in draws(len(ratings), 9, seed):
            drawn = rows[:10]  # which hold nothing, and give each node its roles
            drawn += [(*ratings[i], 1, None) for i in counts.elements()]
            if settings.get("g") == "linear":
                thetas = (
                    safe_theta(rows, settings, source),
                    safe_theta(drawn, rule | {"theta": None}, source),
                )
                rule["theta"] = max(thetas)
            resamples.append(ask(log_of(drawn), source, **rule))

    assert list(result) == list(verdicts)
    own = source if trust == "referral" else None
    all_ranks = [ranks(row, own, blocked) for row in resamples]
    for node, spread in result.items():
        expectation = verdicts[node].expectation()
        assert spread.expectation == pytest.approx(expectation)
        found = sorted(row[node].expectation() for row in resamples)
        if node not in blocked:
            assert spread[:2] == pytest.approx((found[2], found[6]), abs=1e-8)
        assert (
            spread.turned
            == sum((x - 0.5) * (expectation - 0.5) < -1e-14 for x in found) / 9
        )
        assert spread.rank_low == sorted(x[node][0] for x in all_ranks)[2]
        assert spread.rank_high == sorted(x[node][1] for x in all_ranks)[6]


@pytest.mark.parametrize("settings", [{}, {"until": 8}, {"until": 8, "half_life": 5}])
def test_a_model_that_what_if_has_made(settings):
    first = [("gone", "c", 5, 0), ("gone", "b", 0, 1)]
    others = [("a", "b", 6, 0), ("b", "c", 4, 1), ("a", "c", 0, 3), ("c", "d", 2, 0)]
    rows = [(*row, "referral", time, None) for time, row in enumerate(first + others)]
    after = TrustModel(log_of(rows), **settings).what_if(remove_nodes=["gone"])
    found = ebsl.ebsl_bootstrap(after, "a", n_resamples=15, seed=0)
    expected = ebsl.ebsl_bootstrap(
        log_of(rows[2:]), "a", n_resamples=15, seed=0, **settings
    )
    assert set(found) == set(expected)
    for node, spread in found.items():
        assert spread == pytest.approx(expected[node])


def test_the_binomial_distribution_of_direct_ratings():
    from scipy import stats

    log = ebsl.EvidenceLog([("me", "ann", 1)] * 12 + [("me", "ann", -1)] * 8)
    ann = ebsl.ebsl_bootstrap(
        log, "me", n_resamples=1000, confidence_level=0.8, seed=1
    )["ann"]
    good = stats.binom(20, 0.6)
    assert (ann.low, ann.high) == pytest.approx((good.ppf([0.1, 0.9]) + 1) / 22)
    # With 10 good ratings the expectation is 0.5, which is not on the other side.
    assert ann.turned == pytest.approx(good.cdf(9), abs=0.03)
    assert (ann.rank_low, ann.rank_high, ann.expectation) == (1, 1, 13 / 22)


def test_on_bitcoin(data):
    model = TrustModel(ebsl.read_log(data / "soc-sign-bitcoinotc.csv"))
    row = ebsl.ebsl_reputation(model, 1)
    result = ebsl.ebsl_bootstrap(model, 1, seed=0)
    sure = [
        x
        for x, opinion in row.items()
        if np.prod(np.subtract(opinion.interval(), 0.5)) > 0
    ]
    assert len(sure) == 2205
    assert 160 <= sum(result[x].turned > 0.05 for x in sure) <= 200
    assert row[5206].interval() == pytest.approx((0.05, 0.49), abs=0.01)
    assert result[5206][:2] == pytest.approx((0.05, 0.83), abs=0.03)
    assert result[5206].turned == pytest.approx(1 / 3, abs=0.07)


@pytest.mark.parametrize("setting", ["count_once", "latest"])
def test_a_rating_that_is_drawn_twice_counts_twice(setting):
    log = ebsl.EvidenceLog([("me", "ann", 1), ("me", "bo", 1)])
    ann = ebsl.ebsl_bootstrap(log, "me", n_resamples=50, seed=0, **{setting: True})[
        "ann"
    ]
    assert (ann.low, ann.high) == (0.5, 0.75)


def test_a_ring_is_not_heard_once_the_way_into_it_is_not_drawn():
    log = ebsl.EvidenceLog([(0, 1, 1, 0), *mutual(1, 2, 1000) * 20])
    spread = ebsl.ebsl_bootstrap(log, 0, n_resamples=30, seed=0)[2]
    assert spread.low == 0.5 and spread.high > 0.99 and spread.turned == 0


@pytest.mark.parametrize("settings", [{}, {"cutoff": 2}, {"blocked": ["me"]}])
def test_one_edge_of_each_kind(settings):
    log = ebsl.EvidenceLog([("me", "ann", 6, 0)])
    log.add("ann", "shop", 8, kind="functional")
    result = ebsl.ebsl_bootstrap(log, "ann", n_resamples=30, seed=0, **settings)
    assert result["shop"][:2] == (0.5, 17 / 18)


def test_self_loops_are_not_drawn():
    plain = ebsl.ebsl_bootstrap(ebsl.EvidenceLog(WARNING), "me", n_resamples=20, seed=0)
    log = ebsl.EvidenceLog([("me", "me", 5), *WARNING])
    assert ebsl.ebsl_bootstrap(log, "me", n_resamples=20, seed=0) == plain


def undirected_sources(tmp_path):
    G = nx.MultiGraph()
    for u, v, rating in FRIENDS:
        G.add_edge(u, v, p=max(rating, 0), n=max(-rating, 0))
    nx.write_graphml(G, tmp_path / "friends.graphml")
    return {
        "graph": G,
        "simple graph": nx.Graph(G),
        "log of a graph": ebsl.EvidenceLog(G),
        "file": ebsl.read_log(tmp_path / "friends.graphml"),
        "rows": ebsl.EvidenceLog(FRIENDS, directed=False),
        "what_if": TrustModel(ebsl.EvidenceLog(FRIENDS, directed=False)).what_if(
            remove_nodes=["c"]
        ),
    }


@pytest.mark.parametrize(
    "name", ["graph", "simple graph", "log of a graph", "file", "rows", "what_if"]
)
def test_the_two_ways_of_an_undirected_rating_are_drawn_together(name, tmp_path):
    ratings = undirected_sources(tmp_path)[name]
    seen = set()
    for seed in range(12):
        with quiet():  # with a cutoff of 1, each sees only their own ratings
            of_a, of_b = (
                ebsl.ebsl_bootstrap(ratings, x, n_resamples=1, seed=seed, cutoff=1)
                for x in "ab"
            )
        assert of_a["b"].low == of_b["a"].low
        seen.add(of_a["b"].low)
    assert len(seen) > 2
    assert "drawn together" in str(of_a)


def test_an_undirected_rating_counts_as_one():
    log = ebsl.EvidenceLog([("a", "b", 6)], directed=False)
    assert ebsl.ebsl_bootstrap(log, "a", n_resamples=20)["b"][:2] == (0.875, 0.875)
    log.extend([("a", "shop", 2)], kind="functional", directed=None)
    shop = ebsl.ebsl_bootstrap(log, "a", n_resamples=50, seed=0)["shop"]
    assert (shop.low, shop.high) == (0.5, 5 / 6)


def test_mutual_ratings_of_a_directed_log_are_drawn_apart():
    log = ebsl.EvidenceLog([("a", "b", 6), ("b", "a", 6)])
    result = ebsl.ebsl_bootstrap(log, "a", n_resamples=50, seed=0)
    assert result["b"][:2] == (0.5, 13 / 14)
    assert "drawn together" not in str(result)


def test_a_graph_gets_one_warning_and_the_answer_of_its_edges():
    G = ebsl.from_ratings(WARNING)
    log = ebsl.EvidenceLog([(u, v, x["p"], x["n"]) for u, v, x in G.edges(data=True)])
    expected = ebsl.ebsl_bootstrap(log, "me", n_resamples=20, seed=3)
    for ratings in (G, nx.MultiDiGraph(G), TrustModel(G), TrustModel(G).what_if()):
        with pytest.warns(
            UserWarning, match=r"each edge .* counts as one rating"
        ) as told:
            assert (
                ebsl.ebsl_bootstrap(ratings, "me", n_resamples=20, seed=3) == expected
            )
        assert len(told) == 1


def test_a_log_of_sums_gets_a_warning():
    log = ebsl.EvidenceLog(ebsl.from_ratings(FRIENDS))
    with pytest.warns(UserWarning, match="each sum counts as one rating"):
        ebsl.ebsl_bootstrap(log, "a", n_resamples=2)


def test_by_default_things_and_users_are_each_ranked_among_their_own():
    log = ebsl.EvidenceLog(ebsl.market_network())
    both, users, things = (
        ebsl.ebsl_bootstrap(log, "ada", n_resamples=20, seed=0, trust=trust)
        for trust in (None, "referral", "functional")
    )
    assert dict(both) == dict(users) | dict(things)
    assert len(things) == 3 and max(x.rank_high for x in things.values()) == 3
    assert both.to_pandas().trust["Quick Fix"] == "functional"


def test_the_same_seed_gives_the_same_for_any_workers(capsys):
    model = TrustModel(ebsl.random_market_log(12, ratings=200, seed=1), robust=True)
    alone = ebsl.ebsl_bootstrap(model, 0, n_resamples=11, seed=5)
    assert capsys.readouterr().err == ""
    assert (
        ebsl.ebsl_bootstrap(model, 0, n_resamples=11, seed=5, n_jobs=3, progress=True)
        == alone
    )
    assert "11/11" in capsys.readouterr().err
    with joblib.parallel_config(backend="loky", n_jobs=2):
        assert ebsl.ebsl_bootstrap(model, 0, n_resamples=11, seed=5) == alone
    assert ebsl.ebsl_bootstrap(model, 0, n_resamples=11, seed=6) != alone


@pytest.mark.parametrize("make", [np.random.RandomState, np.random.default_rng])
def test_a_seed_can_be_a_source_of_random_numbers(make):
    log = ebsl.EvidenceLog(WARNING)
    first, again, other = (
        ebsl.ebsl_bootstrap(log, "me", n_resamples=9, seed=make(x)) for x in (1, 1, 2)
    )
    assert first == again != other


def test_resamples_that_do_not_settle_are_counted_and_the_rest_stay():
    # The ring crawls if it is whole, and only the faint rating leads into it.
    rows = [(0, 1, 1e-6, 0), *mutual(1, 2, 2), (0, 2, 50, 0)]
    log = ebsl.EvidenceLog(rows)
    slow = sum(set(counts) == {0, 1, 2} for counts in draws(4, 80, seed=1))
    assert slow > 0
    with pytest.warns(
        UserWarning, match=f"^{slow} of 80 resamples did not settle"
    ) as told:
        result = ebsl.ebsl_bootstrap(
            log, 0, n_resamples=80, seed=1, g=lambda x: x.b, max_iter=100
        )
    assert len(told) == 1
    assert (result.unsettled, result.to_dict()["unsettled"]) == (slow, slow)
    assert f"from {80 - slow} resamples" in str(result)
    assert result[2].low == 0.5 and 0.98 < result[2].high < 1

    seed = next(x for x in range(999) if set(next(draws(4, 1, x))) == {0, 1, 2})
    with pytest.raises(nx.PowerIterationFailedConvergence, match="1 of 1 resample did"):
        ebsl.ebsl_bootstrap(
            log, 0, n_resamples=1, seed=seed, g=lambda x: x.b, max_iter=100
        )


def test_a_theta_that_is_too_small_only_for_a_resample():
    log = ebsl.EvidenceLog([(0, 1, 4, 0), (1, 2, 3, 0), (2, 3, 1, 0)])
    with pytest.raises(ValueError, match=r"drawn twice.*raise theta="):
        ebsl.ebsl_bootstrap(log, 0, seed=0, g="linear", theta=4)


def test_too_much_memory_is_refused_before_anything_is_solved():
    def never(x):
        raise AssertionError

    log = ebsl.EvidenceLog(WARNING)
    with pytest.raises(
        MemoryError, match=r"200 resamples of 7 verdicts .* 22,400 bytes"
    ):
        ebsl.ebsl_bootstrap(log, "me", max_memory=22_399, g=never)
    with pytest.raises(MemoryError, match=r"max_memory is 4\.0 GiB"):
        ebsl.ebsl_bootstrap(log, "me", n_resamples=10**12, g=never)


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_ctrl_c_leaves_the_model_whole(n_jobs):
    calls_left = [float("inf")]

    def belief(x):
        calls_left[0] -= 1
        if calls_left[0] == 0:
            raise KeyboardInterrupt
        return x.b

    model = TrustModel(ebsl.EvidenceLog(WARNING), g=belief)
    row = ebsl.ebsl_reputation(model, "me").to_dict()
    before = ebsl.ebsl_bootstrap(model, "me", n_resamples=20, seed=0)
    calls_left[0] = 25
    with pytest.raises(KeyboardInterrupt):
        ebsl.ebsl_bootstrap(model, "me", n_jobs=n_jobs)
    assert ebsl.ebsl_reputation(model, "me").to_dict() == row
    assert ebsl.ebsl_bootstrap(model, "me", n_resamples=20, seed=0) == before


@pytest.mark.parametrize(
    ("wrong", "error", "words"),
    [
        ({"source": "you"}, nx.NodeNotFound, "source 'you'"),
        ({"n_resamples": 0}, ValueError, "n_resamples must be a whole number >= 1"),
        ({"confidence_level": 95}, ValueError, "confidence_level must be above 0"),
        ({"seed": -1}, ValueError, "seed, if not a RandomState"),
        ({"seed": ["me"]}, ValueError, "seed, if not a RandomState"),
        ({"trust": "things"}, ValueError, "trust must be one of"),
        ({"n_jobs": 1.5}, ValueError, "n_jobs must be"),
        ({"max_memory": 0}, ValueError, "max_memory must be"),
    ],
)
def test_bad_arguments(wrong, error, words):
    with pytest.raises(error, match=words):
        ebsl.ebsl_bootstrap(ebsl.EvidenceLog(WARNING), **{"source": "me"} | wrong)


def test_no_ratings_and_no_things():
    with quiet():
        result = ebsl.ebsl_bootstrap(nx.empty_graph(2, nx.DiGraph), 0, n_resamples=2)
    assert result[1] == (0.5, 0.5, 1, 1, 0, 0.5)
    with pytest.warns(UserWarning, match="no edge is functional"):
        result = ebsl.ebsl_bootstrap(
            ebsl.EvidenceLog(WARNING), "me", trust="functional", n_resamples=2
        )
    assert len(result) == 0 and "turned" in str(result)


def test_evidence_that_overflows_only_in_a_resample_is_refused():
    with quiet(), pytest.raises(nx.NetworkXError, match="overflows"):
        ebsl.ebsl_bootstrap(graph([(0, 1, 1e308, 0), (1, 2, 1, 0)]), 0, seed=0)


def test_the_result_as_a_table_and_as_data():
    log = ebsl.EvidenceLog(WARNING)
    result = ebsl.ebsl_bootstrap(log, "me", n_resamples=40, seed=0, blocked=["eve"])
    lines = str(result).splitlines()
    assert lines[0].endswith("95% intervals from 40 resamples")
    assert lines[2].split()[:2] == ["dev", "0.1273"]
    assert ["eve", "blocked", "7", "0.0%"] in [line.split() for line in lines]
    assert "5 more" in result.to_string(2)
    assert "<td>dev</td>" in result._repr_html_()

    records = json.loads(json.dumps(result.to_dict()))["records"]
    assert records[0] == {"node": "me", **result["me"]._asdict(), "trust": "referral"}
    assert result["me"] == (0.5, 0.5, 6, 6, 0, 0.5)
    assert result.to_pandas().turned["dev"] == result["dev"].turned > 0
    reopened = pickle.loads(pickle.dumps(result))
    assert reopened == result and str(reopened) == str(result)
