"""The backtest: its splits, its candidates and its scores."""

import math
import pickle

import numpy as np
import pytest
from scipy import stats

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog


@pytest.fixture(scope="module")
def frame():
    return ebsl.random_market_log(40, ratings=1200, seed=2).to_pandas()


def test_scores_are_those_of_the_predictions(frame):
    frame = frame.drop_duplicates(["source", "target"])
    hidden = np.arange(len(frame)) % 4 == 0
    result = ebsl.backtest(EvidenceLog(frame), split=hidden, seeds=[0, 1])
    shown, rows = EvidenceLog(frame[~hidden]), frame[hidden]
    pairs = zip(rows.source, rows.target, strict=True)
    chances = np.array(
        [x for *_, x in ebsl.ebsl_sign_prediction(shown, pairs, seeds=[0, 1])]
    )
    good = (rows.p > 0).to_numpy()

    def auc(keep):
        up, down = chances[keep & good], chances[keep & ~good]
        return stats.mannwhitneyu(up, down).statistic / len(up) / len(down)

    groups = [(rows.source == x).to_numpy() for x in set(rows.source)]
    assert result["robust"]["auc"] == pytest.approx(auc(True), abs=1e-3)
    assert result["robust"]["auc_within"] == pytest.approx(
        np.mean([auc(x) for x in groups if len(set(good[x])) == 2]), abs=1e-3
    )
    assert result["robust"]["log_loss"] == pytest.approx(
        -np.log(np.where(good, chances, 1 - chances)).mean(), abs=1e-4
    )
    assert list(result.to_pandas().index) == ["sum", "count", "ebsl", "robust"]
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("split", ["time", "random"])
def test_with_shuffled_signs_every_candidate_guesses(split):
    frame = ebsl.random_market_log(150, ratings=4000, seed=3).to_pandas()
    frame[["p", "n"]] = np.random.default_rng(0).permutation(
        frame[["p", "n"]].to_numpy()
    )
    result = ebsl.backtest(EvidenceLog(frame), split=split)
    assert len(result) == (8 if split == "time" else 4)
    for x in result.values():
        assert abs(x["auc"] - 0.5) < 3 * x["spread"] < 0.06


def test_no_hidden_sign_reaches_a_prediction(frame):
    """The last window's signs are never shown, so turning them changes no chance."""
    turned = frame.copy()
    turned.iloc[-20:, 2:4] = frame.iloc[-20:, [3, 2]].to_numpy()
    first, second = (ebsl.backtest(EvidenceLog(x)) for x in (frame, turned))
    assert (first._good != second._good).sum() == 20
    assert all(np.array_equal(first._chances[x], second._chances[x]) for x in first)
    assert first["robust"]["log_loss"] < math.log(2)


def test_functional_ratings_own_candidates_sampling_and_progress(capsys):
    G = ebsl.random_trust_network(
        80, propositions=40, ratings=900, dishonest=0.3, seed=1
    )
    mine = {"sum": {"method": "sum"}, "$trusting$": {"g": "expectation"}}
    result = ebsl.backtest(G, mine, max_observers=150, progress=True, seed=4)
    assert "functional ratings" in str(result) and "a sample of 150" in str(result)
    assert "5/5" in capsys.readouterr().err
    assert min(x["auc"] for x in result.values()) > 0.7
    assert result == ebsl.backtest(EvidenceLog(G), mine, max_observers=150, seed=4)
    assert result != ebsl.backtest(G, mine, max_observers=150, seed=5)
    ax = ebsl.draw_calibration(result)
    for line in ax.lines[1:]:
        assert np.abs(line.get_xdata() - line.get_ydata()).mean() < 0.2


def test_seeds_are_raters_also_where_only_buyers_rate():
    rows = [(f"b{i}", s, x) for i in range(4) for s, x in (("good", 1), ("bad", -1))]
    result = ebsl.backtest(EvidenceLog(rows), "robust", split=[False] * 6 + [True] * 2)
    assert result["robust"]["coverage"] == result["robust"]["auc"] == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"split": "later"}, "split"),
        ({"split": [True]}, "each of 1,200 rows"),
        ({"candidates": ["best"]}, "'sum'"),
        ({"candidates": {"x": {"robustt": True}}}, "candidate 'x'"),
        (
            {"candidates": {"x": {"half_life": "9d"}}, "split": "random"},
            "split by time",
        ),
    ],
)
def test_errors(frame, options, message):
    with pytest.raises(ValueError, match=message):
        ebsl.backtest(EvidenceLog(frame), **options)


def test_ratings_of_one_sign(frame):
    with pytest.raises(ValueError, match="all of one sign"):
        ebsl.backtest(EvidenceLog(frame[frame.p > 0]))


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
