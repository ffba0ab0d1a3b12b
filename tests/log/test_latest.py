"""A new rating replaces the old one, and nobody sees the future."""

import pickle

import numpy as np
import pandas as pd
import pytest

import nx_ebsl as ebsl

COLUMNS = ["source", "target", "rating", "kind", "time"]


def random_rows(seed, size=120):
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "source": rng.integers(5, size=size),
            "target": rng.integers(5, size=size),
            "rating": rng.choice([-3, 0, 2, 9], size),
            "kind": rng.choice(["referral", "functional"], size, p=[0.8, 0.2]),
            "time": rng.integers(30, size=size),
        }
    )


def plain_latest(frame):
    ordered = frame.sort_values("time", kind="stable") if "time" in frame else frame
    last = ordered.drop_duplicates(["source", "target", "kind"], keep="last")
    return last[last.rating != 0].sort_index()


@pytest.mark.parametrize("columns", [COLUMNS, COLUMNS[:4]])
@pytest.mark.parametrize("seed", range(3))
def test_the_last_row_of_each_pair_stays(seed, columns):
    frame = random_rows(seed)[columns]
    log = ebsl.EvidenceLog(frame)
    expected = ebsl.EvidenceLog(plain_latest(frame)).to_pandas()
    pd.testing.assert_frame_equal(log.latest().to_pandas(), expected)
    assert len(log) == len(frame)


def test_a_withdrawn_rating_leaves_its_nodes():
    log = ebsl.EvidenceLog([("a", "b", -5), ("a", "b", 0)]).latest()
    assert (len(log), ebsl.ebsl_reputation(log, "a", "b").u) == (0, 1)
    assert len(ebsl.EvidenceLog().latest()) == 0


def test_a_history_has_the_latest_as_of_each_time():
    frame = random_rows(0)
    log, times = ebsl.EvidenceLog(frame), [8, 15, 29]
    history = ebsl.ebsl_history(log, 0, 1, times=times, latest=True, trust="referral")
    for now in times:
        then = ebsl.EvidenceLog(plain_latest(frame[frame.time <= now]))
        assert tuple(history[now]) == pytest.approx(
            tuple(ebsl.ebsl_reputation(then, 0, 1))
        )


def test_a_backtest_predicts_from_the_latest_that_was_shown():
    # Each trader turns round at time 1, and stays so. Only the latest rating tells.
    rows = [
        ("judge", trader, sign * amount, "referral", time)
        for trader, sign in zip("abcd", (1, -1, 1, -1), strict=True)
        for time, amount in ((0, -9), (1, 2), (2, 2))
    ]
    log = ebsl.EvidenceLog(pd.DataFrame(rows, columns=COLUMNS))
    hidden = log.to_pandas().time.to_numpy() == 2
    scores = (ebsl.backtest(log, "sum", split=hidden, latest=x) for x in (False, True))
    assert [x["sum"]["auc"] for x in scores] == [0, 1]


def test_the_past_of_a_latest_log_is_doubted():
    log = pickle.loads(pickle.dumps(ebsl.EvidenceLog(random_rows(0)).latest()))
    with pytest.warns(UserWarning, match="pass the whole log, with latest=True"):
        ebsl.ebsl_history(log, 0, 1, times=2)
    with pytest.warns(UserWarning, match=r"use log\.at\(time\)\.latest\(\)"):
        log.at(20)


def test_a_forward_backtest_does_not_see_what_replaces_a_rating():
    # Every rating is the opposite of the one before, so the past always misleads.
    rows = [
        ("judge", trader, sign * (-1) ** time * 2, "referral", time)
        for trader, sign in (("a", 1), ("b", -1))
        for time in range(8)
    ]
    log = ebsl.EvidenceLog(pd.DataFrame(rows, columns=COLUMNS))
    assert ebsl.backtest(log, "sum", latest=True)["sum"]["auc"] == 0
