"""A verdict over time."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from marks import any_community_view
from networks import amounts, close, evidence_of, graph
from sample_ratings import DATED, log_of

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog, Opinion

U = Opinion(0, 0, 1)
nodes = st.integers(0, 4)
kinds = st.sampled_from(["referral", "referral", "functional"])
timed_rows = st.lists(
    st.tuples(nodes, nodes, amounts, amounts, kinds, st.integers(1, 5)), max_size=12
)


def graph_at(rows, now, half_life):
    def faded(x, time):
        return x * 0.5 ** ((now - time) / half_life) if half_life else x

    past = [
        (u, v, faded(p, t), faded(n, t), kind)
        for u, v, p, n, kind, t in rows
        if t <= now
    ]
    return graph(past, nx.MultiDiGraph)


@any_community_view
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


@any_community_view
def test_a_seed_counts_once_it_has_appeared():
    history = ebsl.ebsl_history(
        EvidenceLog(DATED), COMMUNITY, "c", times=3, seeds=["c"]
    )
    assert [x.p for x in history.values()] == [0, 0, 1]


def test_trader_1383_falls(data):
    log = ebsl.read_log(data / "soc-sign-bitcoinotc.csv")
    line = ebsl.ebsl_history(log, 1, 1383).to_pandas().expectation
    assert (line.iloc[0], line.max(), line.iloc[-1]) == close((0.5, 0.98, 0.24), 0.01)
