import math
from datetime import date, datetime, timedelta, timezone

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import amounts, close, evidence_of, graph

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog, Opinion

U = Opinion(0, 0, 1)
nodes = st.integers(0, 4)
kinds = st.sampled_from(["referral", "referral", "functional"])
timed_rows = st.lists(
    st.tuples(nodes, nodes, amounts, amounts, kinds, st.integers(1, 5)), max_size=12
)
DATED = [
    ("a", "b", 8, "2024-01-01"),
    ("a", "b", -4, "2024-01-11"),
    ("b", "c", 2, "2024-01-21"),
]


def log_of(rows):
    log = EvidenceLog()
    for *row, kind, time in rows:
        log.add(*row, kind=kind, time=time)
    return log


def graph_at(rows, now, half_life):
    def faded(x, time):
        return x * 0.5 ** ((now - time) / half_life) if half_life else x

    past = [
        (u, v, faded(p, t), faded(n, t), kind)
        for u, v, p, n, kind, t in rows
        if t <= now
    ]
    return graph(past, nx.MultiDiGraph)


@given(
    timed_rows,
    st.sampled_from([None, 2]),
    st.sampled_from([0, COMMUNITY]),
    st.sampled_from([{}, {"robust": True}, {"g": "linear"}]),
)
def test_a_snapshot_and_a_history_see_only_the_past(rows, half_life, source, options):
    rows = [*rows, (0, 1, 3, 1, "referral", 3)]
    log = log_of(rows)
    history = ebsl.ebsl_history(
        log, source, 1, times=range(7), half_life=half_life, trust="referral", **options
    )
    assert list(history) == list(range(7))
    for now, x in history.items():
        G, H = (
            graph_at(rows, now, half_life),
            log.at(now, half_life=half_life).to_networkx(),
        )
        assert list(H) == list(G)
        assert evidence_of(H) == {
            key: pytest.approx(e) for key, e in evidence_of(G).items()
        }
        try:
            expected = ebsl.ebsl_reputation(G, source, 1, **options)
        except (nx.NodeNotFound, nx.NetworkXError):  # an end is no user yet
            expected = U
        assert tuple(x) == close(expected, 1e-7)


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


def test_a_seed_counts_once_it_has_appeared():
    history = ebsl.ebsl_history(
        EvidenceLog(DATED), COMMUNITY, "c", times=3, seeds=["c"]
    )
    assert [x.p for x in history.values()] == [0, 0, 1]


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


def test_the_seller_who_turns_bad():
    log = ebsl.random_market_log(seed=1)
    assert log.to_pandas().equals(ebsl.random_market_log(seed=1).to_pandas())
    ax = ebsl.draw_history(
        log,
        COMMUNITY,
        [3, 1],
        times=["2024-03-01", "2024-12-31"],
        half_life="90d",
        robust=True,
        seeds=[0, 1, 2],
    )
    (before, after), steady = (
        x.get_ydata() for x in ax.lines if x.get_gid() == "expectation"
    )
    assert before > 0.8 > 0.3 > after and min(steady) > 0.8
    assert (
        len(ax.collections) == 2
        and ax.get_xlim()[0] == (date(2024, 3, 1) - date(1970, 1, 1)).days
    )


def test_trader_1383_falls(data):
    log = ebsl.read_log(data / "soc-sign-bitcoinotc.csv")
    line = ebsl.ebsl_history(log, 1, 1383).to_pandas().expectation
    assert (line.iloc[0], line.max(), line.iloc[-1]) == close((0.5, 0.98, 0.24), 0.01)
