"""Raters earn trust by their record."""

import pickle
import random

import networkx as nx
import pandas as pd
import pytest
import reference as ref
from marks import any_community_view
from networks import graph

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog
from nx_ebsl._solver import record as solver

VOTES = dict(
    zip("abcde", ["111000", "111000", "110000", "111111", "000111"], strict=True)
)
ROWS = [(r, i, 2 * int(x) - 1) for r in VOTES for i, x in enumerate(VOTES[r])]


def record_of(rows, **options):
    return ebsl.ebsl_track_record(ebsl.EvidenceLog(rows, kind="functional"), **options)


def test_five_raters_on_six_things():
    # The figures are those of `reference.track_record`.
    record = record_of(ROWS)
    assert record.raters.b == pytest.approx(
        [0.3959, 0.3959, 0.3318, 0.1264, 0], abs=5e-5
    )
    x = record.things[2]
    assert (x.p, x.n) == pytest.approx((0.9182, 0.3318), abs=5e-5)


@pytest.mark.parametrize("known", [None, {0: True, 1: False}])
@pytest.mark.parametrize("seed", range(4))
def test_stars_against_the_plain_twin(seed, known, monkeypatch):
    monkeypatch.setattr(solver, "_STRIDE", 7)
    rng = random.Random(seed)
    stars = {
        (f"r{r}", t): rng.choice([1, 2, 2, 4] if t % 2 else [2, 4, 5, 5])
        for r in range(5)
        for t in [0, 1, *rng.sample(range(2, 9), 4)]
    }
    rows = [(*ends, x) for ends, x in stars.items()]
    G = ebsl.from_ratings(rows, scale=(1, 5), kind="functional")
    record = ebsl.ebsl_track_record(G, known=known, c=3)
    expected = ref.track_record({k: (x - 1) / 4 for k, x in stars.items()}, known, c=3)
    for found, plain in zip((record.raters, record.things), expected, strict=True):
        for node, evidence in plain.items():
            assert (found[node].p, found[node].n) == pytest.approx(evidence, abs=1e-8)


def test_two_equal_camps_end_the_same_in_any_order_and_size_of_rating():
    rows = [(r, t, (-1) ** (t + (r > "c"))) for r in "abcdef" for t in range(9)]
    first = record_of(rows)
    for seed in range(3):
        random.Random(seed).shuffle(rows)
        record = record_of([(r, t, 7 * x) for r, t, x in rows])
        assert (record.raters, record.things) == (first.raters, first.things)


@pytest.mark.parametrize("each", [10, 150])
def test_known_answers_beat_three_times_as_many_liars(each):
    rng = random.Random(0)
    rows = [
        (f"r{r}", t, (1 if t % 2 else -1) * (-1 if r % 4 or rng.random() < 0.1 else 1))
        for r in range(12_000 // each)
        for t in rng.sample(range(300), each)
    ]

    def right(**options):
        things = record_of(rows, **options).things
        return (
            sum((things[t].expectation() > 0.5) == t % 2 for t in range(20, 300)) / 280
        )

    assert right() < 0.05 and right(known={t: bool(t % 2) for t in range(20)}) > 0.95


@any_community_view
def test_the_record_as_seeds_and_an_observers_own_referrals():
    G = ebsl.from_ratings(ROWS, kind="functional")
    record = ebsl.ebsl_track_record(G)
    things = ebsl.ebsl_functional_trust(G, ebsl.COMMUNITY, seeds=record.raters)
    assert things.to_numpy() == pytest.approx(record.things.to_numpy())
    G.add_edge("me", "e", p=1000)
    assert ebsl.ebsl_functional_trust(G, "me", 5, seeds=record.raters).p > 1.1


def test_why():
    record = pickle.loads(pickle.dumps(record_of(ROWS)))
    why = record.explain(2)
    assert (sum(x.p for x in why), sum(x.n for x in why)) == pytest.approx(
        (0.9182, 0.3318), abs=5e-5
    )
    assert why.why_unheard == {"e": "their ratings do not tell good things from bad"}
    liar = record.explain("e")
    assert liar.right_on_good + liar.right_on_bad < 1 and "Of 6 things" in str(liar)
    assert ((liar.to_pandas().others > 0.5) != liar.to_pandas().vote).all()
    assert str(record).splitlines()[-1].split() == [
        "raters",
        "5",
        "a,",
        "b,",
        "c",
        "e,",
        "d,",
        "c",
    ]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (
            lambda: ebsl.ebsl_track_record(graph([(1, 2, 1, 0)])),
            ValueError,
            'with kind="functional"$',
        ),
        (lambda: record_of(ROWS, known={9: True}), nx.NodeNotFound, "known thing 9"),
        (
            lambda: record_of(ROWS, known={"a": True}),
            ValueError,
            "'a' has no functional",
        ),
        (
            lambda: record_of(ROWS, known={0: "no"}),
            ValueError,
            "True or False, got 'no'",
        ),
        (
            lambda: record_of(ROWS, max_iter=2),
            nx.PowerIterationFailedConvergence,
            "2 steps",
        ),
        (lambda: record_of(ROWS).explain("zed"), ValueError, "no rater or thing"),
    ],
)
def test_faults(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_it_beats_a_vote_on_real_crowds(data):
    for name in ("rte", "product", "sentiment"):
        votes = pd.read_csv(data / f"crowd-{name}-votes.csv")
        truth = pd.read_csv(data / f"crowd-{name}-answers.csv", index_col=0).answer > 0
        ours = record_of(votes).things.to_pandas().expectation
        ranks = (
            x[truth.index].rank() for x in (ours, votes.groupby("item").rating.mean())
        )
        assert next(ranks)[truth].mean() > next(ranks)[truth].mean()


def timed(rows, **options):
    columns = ["source", "target", "weight", "time"]
    return EvidenceLog(pd.DataFrame(rows, columns=columns), **options)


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
