"""The outcomes of a log's rows, and the two ways of an undirected rating."""

import pickle
from collections import defaultdict

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_ebsl as ebsl
from nx_ebsl.log._log import state_of

AS_STARS = {"scale": (1, 5), "kind": "functional", "outcomes": True}


def outcomes(log):
    found = state_of(log).outcomes
    return None if found is None else found[state_of(log).origin.unlisted :].tolist()


def scales(log):
    return state_of(log).origin.scales


def stars():
    rows = [("ann", "cafe", 5, "2024-01-01"), ("bo", "cafe", 2, "2024-01-02")]
    return ebsl.EvidenceLog([*rows, ("ann", "cafe", 1, "2024-01-03")], **AS_STARS)


def test_add_keeps_numbers_and_texts_apart():
    log = ebsl.EvidenceLog([("me", "ann", 3)])
    given = [np.int64(1), "1", 2.5, np.str_("cat"), np.nan, " "]
    for outcome in given:
        log.add("ann", "x", 2, kind="functional", outcome=outcome)
    assert outcomes(log) == [None, 1, "1", 2.5, "cat", None, None]
    assert list(map(type, outcomes(log)[1:5])) == [int, str, float, str]
    assert log.to_pandas().outcome.tolist() == outcomes(log)


def test_an_outcome_with_no_amount_is_one_vote():
    log = ebsl.EvidenceLog()
    log.add("ann", "q", outcome="yes")
    log.add("ann", "q", 0, outcome="yes")
    log.add("ann", "q", n=2, outcome="no")
    log.add("ann", "q")
    assert log.to_pandas()[["p", "n"]].sum(axis=1).tolist() == [1, 0, 2, 0]


@pytest.mark.parametrize(
    "outcome", [[1], (1, 2), np.inf, b"x", 1j, np.ones(2), np.timedelta64(1, "ns")]
)
def test_a_bad_outcome_changes_nothing(outcome):
    log = stars()
    with pytest.raises(ValueError, match="finite number or a text"):
        log.add("new", "cafe", 1, outcome=outcome)
    assert len(log) == 3 and "new" not in log


def test_outcomes_follow_their_rows():
    log = stars()
    assert outcomes(log.at("2024-01-02", half_life="1d")) == [5, 2]
    assert outcomes(log.latest()) == [2, 1]
    longer = ebsl.EvidenceLog([("me", "ann", 3)])
    longer.extend(log)
    longer = pickle.loads(pickle.dumps(longer))
    assert outcomes(longer) == [None, 5, 2, 1]
    assert longer.to_pandas().outcome.sum() == 8
    assert log.to_pandas().outcome.dtype == int
    for made in (log.at(), log.latest(), longer):
        assert scales(made) == {"functional": (1, 5)}


def test_an_empty_batch_of_stars_adds_nothing():
    log = stars()
    log.extend([], **AS_STARS)
    assert outcomes(log) == [5, 2, 1]


def test_many_single_rows_keep_their_outcomes():
    log = ebsl.EvidenceLog([("me", "ann", 3)])
    given = [None if i % 3 else i % 7 for i in range(150)]
    for outcome in given:
        log.add("ann", "x", 1, outcome=outcome)
    assert outcomes(log) == [None, *given]


def test_more_than_a_thousand_outcomes_are_refused_and_change_nothing():
    columns = {"source": 0, "target": 1, "outcome": 2}
    log = ebsl.EvidenceLog([("a", "b", i) for i in range(1000)], columns=columns)
    log.add("a", "b", outcome=999)
    with pytest.raises(ValueError, match="1,001 different outcomes"):
        log.add("a", "new", outcome=1000)
    with pytest.raises(ValueError, match="1,001 different outcomes"):
        log.extend([("a", "new", "x")], columns=columns)
    assert len(log) == 1001 and "new" not in log
    with pytest.raises(ValueError, match="1,001 different outcomes"):
        ebsl.from_ratings([("a", "b", i) for i in range(1001)], columns=columns)


def test_one_kind_of_rating_has_one_scale():
    log = stars()
    with pytest.raises(ValueError, match="scale of 1 to 5, and others on one of 5 to"):
        log.extend([("cy", "cafe", 1)], **AS_STARS | {"scale": (5, 1)})
    assert len(log) == 3
    log.extend([("cy", "bo", 9)], scale=(0, 10), kind="referral", outcomes=True)
    assert scales(log) == {"functional": (1, 5), "referral": (0, 10)}


def test_further_stars_that_would_lose_their_outcomes_get_a_warning():
    log = stars()
    with pytest.warns(UserWarning, match="repeat outcomes=True"):
        log.extend([("cy", "cafe", 1)], scale=(1, 5), kind="functional")
    log.extend([("cy", "cafe", 1)], **AS_STARS | {"outcomes": None})
    log.extend([("cy", "bo", 4)], scale=None, kind="referral")
    assert outcomes(log) == [5, 2, 1, None, None, None]


def test_a_graph_of_a_log_has_an_edge_for_each_outcome():
    log = stars()
    log.add("ann", "cafe", 1, kind="functional", outcome=5)
    G = log.to_networkx()
    edges = [(x["outcome"], x["p"], x["n"]) for x in G["ann"]["cafe"].values()]
    assert edges == [(5, 2, 0), (1, 0, 1)]
    again = ebsl.EvidenceLog(nx.parse_graphml("".join(nx.generate_graphml(G))))
    assert sorted(outcomes(again)) == [1, 2, 5]
    assert scales(again) == scales(log)


def test_latest_warns_of_a_graph_that_has_lost_the_order_of_outcomes():
    rows = [("bo", "cafe", 5), ("ann", "cafe", 1), ("ann", "cafe", 5)]
    G = ebsl.from_ratings(rows, **AS_STARS)
    with pytest.warns(UserWarning, match="lost the order"):
        ebsl.ebsl_functional_trust(G, "ann", latest=True)


def test_a_graphs_attribute_is_no_column_unless_it_is_asked_for():
    G = nx.DiGraph([("a", "b", {"p": 1, "outcome": "won"}), ("a", "c", {"p": 1})])
    assert "outcome" not in ebsl.EvidenceLog(G).to_pandas()
    assert outcomes(ebsl.EvidenceLog(G, outcomes=True)) == ["won", None]
    G.edges["a", "c"]["outcome"] = lambda: "no outcome, and no pickle takes it"
    log = pickle.loads(pickle.dumps(ebsl.EvidenceLog(G)))
    assert log.to_networkx().edges["a", "b"] == {"p": 1, "n": 0, "kind": "referral"}
    with pytest.raises(nx.NetworkXError, match=r"\('a', 'c'\).*function"):
        ebsl.EvidenceLog(G, outcomes=True)
    with pytest.raises(ValueError, match="no edge has it"):
        ebsl.EvidenceLog(ebsl.market_network(), outcomes=True)


def ratings(log):
    """The rows of each rating, as text."""
    state = state_of(log)
    rows = defaultdict(list)
    for number, edge in zip(state.rating_numbers(), state.edges, strict=True):
        source, target, p, _ = edge
        rows[number].append(f"{state.nodes[source]}{state.nodes[target]}{p:g}")
    return sorted(" ".join(sorted(ways)) for ways in rows.values())


def test_only_the_two_ways_of_a_rating_share_a_number():
    rows = [("a", "b", 11), ("b", "a", 12), ("c", "c", 13), ("b", "c", 14)]
    both = ["ab11 ba11", "ab12 ba12", "bc14 cb14", "cc13"]
    G = nx.MultiGraph([(u, v, {"p": p}) for u, v, p in rows])
    for log in (ebsl.EvidenceLog(rows, directed=False), ebsl.EvidenceLog(G)):
        assert ratings(log) == both
        log.extend(log)
        assert ratings(pickle.loads(pickle.dumps(log))) == sorted(2 * both)
        log.add("a", "b", 15)
        assert ratings(log.latest()) == ["ab15", "ba12", "bc14 cb14", "cc13"]
    assert ratings(ebsl.EvidenceLog(rows)) == ["ab11", "ba12", "bc14", "cc13"]


def test_the_two_ways_stay_together_in_the_past_and_in_a_symmetric_matrix():
    rows = [("a", "b", 11, "2024-01-02"), ("b", "c", 12, "2024-01-01")]
    log = ebsl.EvidenceLog(rows, directed=False)
    assert ratings(log.at("2024-01-01")) == ["bc12 cb12"]
    cells = [[0, 11, 12], [11, 0, 0], [12, 0, 0]]
    matrix = pd.DataFrame(cells, list("abc"), list("abc"))
    log = ebsl.EvidenceLog(matrix, matrix=True, directed=False)
    assert ratings(log) == ["ab11 ba11", "ac12 ca12"]
