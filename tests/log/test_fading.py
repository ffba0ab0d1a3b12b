"""Times and half-lives: their spellings, and the errors about them."""

import math
from datetime import date, datetime, timedelta, timezone

import pytest
from networks import evidence_of
from sample_ratings import (
    DATED,
    log_of,
)

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog, Opinion


@pytest.mark.parametrize(
    "time",
    [
        "2024-01-11",
        date(2024, 1, 11),
        datetime(2024, 1, 11),
        1704931200,
        "2024-01-11T01:00+01:00",
    ],
)
@pytest.mark.parametrize("half_life", ["10d", "240 hours", timedelta(10)])
def test_spellings_of_a_time_and_a_half_life(time, half_life):
    log = EvidenceLog(DATED)
    assert evidence_of(log.at(time, half_life=half_life).to_networkx()) == {
        ("a", "b", "referral"): (4, 4)
    }
    history = ebsl.ebsl_history(log, "a", "b", times=3, half_life=half_life)
    assert history[time] == Opinion.from_evidence(4, 4)
    assert history.to_pandas().p.to_dict() == {
        datetime(2024, 1, day, tzinfo=timezone.utc): p
        for day, p in ((1, 8), (11, 4), (21, 2))
    }


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: EvidenceLog([(1, 2, 3)]).at(), "no times"),
        (lambda: ebsl.ebsl_history(ebsl.loop_network(), 1, 2), "no times"),
        (lambda: EvidenceLog(DATED).at("soon"), "'soon'"),
        (lambda: EvidenceLog(DATED).at(2024), "2024-01-01"),
        (lambda: EvidenceLog(DATED).at(math.nan), "time must"),
        *(
            (lambda x=x: EvidenceLog(DATED).at(half_life=x), "half_life must")
            for x in (90, "3m", "0d", "5ms", timedelta(-1))
        ),
        (
            lambda: log_of([(0, 1, 1, 0, "referral", 3)]).at(half_life="90d"),
            "plain number",
        ),
        (
            lambda: ebsl.ebsl_history(EvidenceLog(DATED), "a", "b", times="2024-01-01"),
            "a list",
        ),
        (
            lambda: ebsl.ebsl_history(EvidenceLog(DATED), "a", "b", times=0),
            "times must",
        ),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_evidence_keyword_never_drops_the_times_of_a_log():
    log = EvidenceLog(DATED)
    for call in (
        lambda: EvidenceLog(log, evidence=1),
        lambda: ebsl.ebsl_history(log, "a", "b", evidence=1),
        lambda: ebsl.backtest(log, evidence=1),
    ):
        with pytest.raises(ValueError, match=r"evidence= .* times; .*to_pandas"):
            call()
    with pytest.raises(ValueError, match=r"^kind= "):
        ebsl.ebsl_history(log, "a", "b", kind="type")
    assert EvidenceLog(log, evidence=None).to_pandas().equals(log.to_pandas())
    counted = EvidenceLog(log.to_pandas().assign(p=1, n=0))  # as the message advises
    history = ebsl.ebsl_history(counted, "a", "b", times=3)
    assert [x.p for x in history.values()] == [1, 2, 2]
