"""Functions as candidates in a backtest."""

import json
import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog

COLUMNS = ["source", "target", "p", "n", "kind", "time", "topic"]


@pytest.fixture(scope="module")
def frame():
    return ebsl.random_market_log(30, ratings=500, seed=2).to_pandas()


def constant(value):
    return lambda shown, pairs: [value] * len(pairs)


def share_of_praise(shown, pairs):
    G = shown.to_networkx()
    p, n = dict(G.in_degree(weight="p")), dict(G.in_degree(weight="n"))
    return [(p.get(v, 0) + 1) / (p.get(v, 0) + n.get(v, 0) + 2) for _, v in pairs]


def pagerank(shown, pairs):
    ranks = nx.pagerank(shown.to_networkx(), weight="p")
    return [ranks.get(v, 0) for _, v in pairs]


def calls_of(data, **options):
    """The arguments of each call of a function."""
    calls = []

    def spy(shown, pairs):
        calls.append((shown, pairs))
        return [0] * len(pairs)

    ebsl.backtest(data, {"spy": spy}, **options)
    return calls


def log_of(rows):
    return EvidenceLog(pd.DataFrame(rows, columns=COLUMNS[: len(rows[0])]))


def test_the_scores_are_those_of_the_function(frame):
    hidden = np.arange(len(frame)) % 4 == 0
    result = ebsl.backtest(EvidenceLog(frame), {"f": share_of_praise}, split=hidden)
    rows = frame[hidden]
    pairs = list(zip(rows.source, rows.target, strict=True))
    chances = np.array(share_of_praise(EvidenceLog(frame[~hidden]), pairs))
    good = (rows.p > rows.n).to_numpy()
    wins = stats.mannwhitneyu(chances[good], chances[~good]).statistic
    scores = result["f"]
    assert scores["auc"] == pytest.approx(wins / good.sum() / (~good).sum())
    assert scores["auc_opinion"] == scores["auc"]
    loss = -np.log(np.where(good, chances, 1 - chances)).mean()
    assert scores["log_loss"] == pytest.approx(loss)
    assert math.isnan(scores["coverage"]) and math.isnan(scores["uncertainty"])
    assert "'f' are taken as chances" in str(result)


def test_each_window_shows_just_what_came_before(frame):
    calls = calls_of(EvidenceLog(frame))
    assert len(calls) == 20
    ends = [len(shown) for shown, _ in calls[1:]] + [len(frame)]
    for (shown, pairs), end in zip(calls, ends, strict=True):
        earlier = frame[: len(shown)]
        window = frame[len(shown) : end]
        assert shown.to_pandas().equals(earlier)
        assert list(shown.nodes) == list(EvidenceLog(earlier).nodes)
        assert ebsl.TrustModel(shown).now == earlier.time.max() < window.time.min()
        assert pairs == sorted(zip(window.source, window.target, strict=True))


SHOWN = [
    ("ann", "bo", 3, 0, "referral", 5, "cars"),
    ("bo", "cy", 0, 1, "referral", 6, None),
    ("cy", "inn", 1, 0, "functional", 7, None),
    ("ann", "bo", 0, 2, "referral", 8, "cars"),
]


@pytest.mark.parametrize("options", [{}, {"latest": True}, {"topic": "cars"}])
def test_the_shown_log_is_the_same_whatever_is_hidden(options):
    """The hidden rows bring new nodes, new roles, other times, topics and stars."""
    first = [("new", "cy", 1, 0, "referral", 1, None)]
    first += [("inn", "ann", 0, 0.5, "referral", 99, "cars")]
    first += [("bo", "inn", 0.75, 0.25, "referral", 50, "food")]
    second = [("cy", "ann", 0, 9, "referral", 7, None), SHOWN[0]]
    logs = []
    for before, after in ((first, []), ([], second)):
        split = [True] * len(before) + [False] * len(SHOWN) + [True] * len(after)
        log = log_of(before + SHOWN + after)
        ((shown, _),) = calls_of(log, split=split, **options)
        logs.append(shown)
        assert list(shown.nodes) == ["ann", "bo", "cy", "inn"] and shown.notes == []
        assert list(ebsl.ebsl_reputation(shown, "ann")) == ["ann", "bo", "cy"]
        assert ebsl.TrustModel(shown).now == 8
        expected = log_of(SHOWN).latest() if "latest" in options else log_of(SHOWN)
        assert shown.to_pandas().equals(expected.to_pandas())
    assert pickle.dumps(logs[0]) == pickle.dumps(logs[1])


def test_a_random_split_shows_no_rating_of_a_hidden_pair(frame):
    totals = frame.groupby(["source", "target"])[["p", "n"]].sum()
    # Sorted by sign, so that the order of the rows or the nodes would tell.
    calls = calls_of(EvidenceLog(frame.sort_values("n")), split="random")
    assert len(calls) == 5
    for shown, pairs in calls:
        expected = totals.drop(pairs).reset_index()
        assert shown.to_pandas().drop(columns="kind").equals(expected)
        assert list(shown.nodes) == list(EvidenceLog(expected).nodes)
        assert pairs == sorted(pairs)


@pytest.mark.parametrize("as_data", [nx.Graph, nx.DiGraph, EvidenceLog])
def test_both_ways_of_an_undirected_rating_are_hidden(as_data):
    G = nx.gnm_random_graph(12, 40, seed=0)
    for u, v, edge in G.edges(data=True):
        edge.update(p=(u + v) % 2, n=1 - (u + v) % 2)
    for shown, pairs in calls_of(as_data(G)):
        hidden = {*pairs, *(pair[::-1] for pair in pairs)}
        assert set(shown.to_networkx().edges) == set(G.to_directed().edges) - hidden


def test_undirected_ratings_beside_directed_ones():
    log = EvidenceLog([("a", "b", 5), ("b", "c", -3)], directed=False)
    log.extend([("a", "d", 2), ("d", "a", 2), ("c", "d", -1)], directed=None)
    rows = log.to_pandas()
    all_pairs = set(zip(rows.source, rows.target, strict=True))
    marked = (rows.source + rows.target).isin(["ab", "cb", "ad"]).to_numpy()
    for split in ("random", marked):
        for shown, pairs in calls_of(log, split=split):
            hidden = {*pairs, *(pair[::-1] for pair in pairs if "d" not in pair)}
            assert set(shown.to_networkx().edges) == all_pairs - hidden


def test_the_numbers_of_undirected_ratings_do_not_count_the_hidden_ones():
    shown_rows = [("a", "b", 5), ("b", "c", -3)]
    stored = set()
    for count in (2, 3):
        rows = [("x", f"y{i}", (-1) ** i) for i in range(count)] + shown_rows
        log = EvidenceLog(rows, directed=False)
        split = log.to_pandas().source.isin(["x"]).to_numpy()
        ((shown, _),) = calls_of(log, split=split)
        stored.add(pickle.dumps(shown))
    assert len(stored) == 1


def test_a_blocked_node_says_nothing_and_ranks_last():
    rows = [("ann", "bo", 1, 0), ("sam", "bo", 0, 9), ("cy", "bo", 1, 0)]
    log = log_of([*rows, ("cy", "sam", 0, 1)])
    options = {"split": [False, False, True, True], "blocked": ["sam"]}
    ((shown, _),) = calls_of(log, **options)
    assert list(shown.nodes) == ["ann", "bo"]
    scores = ebsl.backtest(log, {"f": constant(0.9)}, **options)["f"]
    assert scores["auc"] == 1
    assert scores["log_loss"] == pytest.approx(-math.log(0.9) / 2, abs=1e-3)


def test_a_model_after_what_if_shows_its_own_ratings():
    rows = [("a", "b", 1, 0), ("sam", "b", 0, 9), ("c", "b", 2, 0), ("c", "a", 0, 1)]
    rows += [("a", "c", 0, 3), ("b", "c", 4, 0), ("b", "d", 1, 0)]
    model = ebsl.TrustModel(log_of(rows), blocked=["sam"])
    for shown, pairs in calls_of(model.what_if(remove_nodes=["sam"])):
        assert len(shown) + len(pairs) == 6 and "sam" not in shown


def test_nothing_is_shown_or_the_times_cannot_be_read():
    rows = [("a", "b", 1, 0, "referral", "soon"), ("a", "c", 0, 1, "referral", "x")]
    ((shown, pairs),) = calls_of(log_of(rows), split=[True, True])
    assert (len(shown), list(shown.nodes), len(pairs)) == (0, [], 2)


def test_a_function_that_changes_its_arguments_affects_no_other(frame):
    buffer = np.zeros(len(frame))

    def vandal(shown, pairs):
        count = len(pairs)
        buffer[:count] = share_of_praise(shown, pairs)
        shown.extend([(u, v, -99) for u, v in [*pairs, ("new", "newer")]])
        pairs.clear()
        return buffer[:count]

    log = EvidenceLog(frame)
    others = {"f": share_of_praise, "sum": {"method": "sum"}}
    result = ebsl.backtest(log, {"vandal": vandal, **others}, split="random")
    alone = ebsl.backtest(log, others, split="random").to_pandas()
    table = result.to_pandas()
    assert table[1:].equals(alone) and table.auc["vandal"] == table.auc["f"]
    assert log.to_pandas().equals(frame)
    only_sum = ebsl.backtest(log, ["sum"], split="random")
    assert result["sum"]["spread"] == only_sum["sum"]["spread"]


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda _, pairs: [0] * (len(pairs) + 1), r"returned \d+ scores for \d+ pairs"),
        (lambda *_: [], "0 scores"),
        (lambda *_: None, "NoneType"),
        (lambda *_: np.array(0.5), "ndarray"),
        (lambda _, pairs: dict.fromkeys(range(len(pairs)), 0.5), "dict"),
        (lambda _, pairs: b"1" * len(pairs), "bytes"),
        (lambda _, pairs: np.ones((len(pairs), 2)), "2 dimensions"),
        (constant(math.nan), r"nan for the pair \(\d+, \d+\)"),
        (constant("0.5"), "'0.5' for the pair"),
        (lambda _, pairs: np.full(len(pairs), "0.5"), "'0.5'.* for the pair"),
        (constant(None), "None for the pair"),
        (constant(ebsl.Opinion(0, 0, 1)), "Opinion"),
        ({"function": constant(2), "chances": True}, "returned 2"),
        ({"function": constant(0), "chances": "yes"}, "True or False"),
        ({"function": constant(0), "g": "belief"}, "only 'chances'"),
        ({"function": 3}, "must have a function"),
    ],
)
def test_an_error_names_the_candidate(frame, function, message):
    with pytest.raises(ValueError, match=f"candidate 'mine'.*{message}"):
        ebsl.backtest(EvidenceLog(frame), {"mine": function}, split="random")


@pytest.mark.parametrize("candidates", [pagerank, ["sum", pagerank]])
def test_a_function_needs_a_name(frame, candidates):
    with pytest.raises(ValueError, match="needs a name"):
        ebsl.backtest(EvidenceLog(frame), candidates)


def test_only_the_order_of_the_scores_bears_on_the_auc(frame):
    def changed(change):
        return lambda *arguments: change(np.array(share_of_praise(*arguments)))

    candidates = {
        "chances": share_of_praise,
        "tiny": changed(lambda x: x * 2.0**-100),
        "huge": changed(lambda x: iter(x * 2.0**1000)),
        "negative": changed(lambda x: pd.Series(x * 4 - 4)),
    }
    table = ebsl.backtest(EvidenceLog(frame), candidates, split="random").to_pandas()
    assert table.auc.tolist() == pytest.approx([table.auc["chances"]] * 4, abs=1e-4)
    assert table.log_loss.isna().tolist() == [False, True, True, True]


def test_pagerank_is_no_chance_even_where_its_scores_are_large():
    rows = [("a", "b", 1, 0), ("b", "a", 1, 0), ("c", "a", 1, 0), ("c", "b", 0, 1)]
    split = [False, False, True, True]
    result = ebsl.backtest(log_of(rows), {"f": pagerank}, split=split)
    assert math.isnan(result["f"]["log_loss"])


def test_the_user_may_say_whether_scores_are_chances(frame):
    candidates = {
        "half": constant(0.5),
        "low": constant(0.1),
        "yes": {"function": constant(0.1), "chances": True},
        "no": {"function": constant(0.5), "chances": False},
    }
    hidden = np.arange(len(frame)) % 4 == 0
    result = ebsl.backtest(EvidenceLog(frame), candidates, split=hidden)
    good = (frame.p > frame.n)[hidden].mean()
    loss = -good * math.log(0.1) - (1 - good) * math.log(0.9)
    expected = [math.log(2), math.nan, loss, math.nan]
    assert result.to_pandas().log_loss.tolist() == pytest.approx(expected, nan_ok=True)
    assert "'low' do not look like chances" in str(result)
    assert "scores of 'yes'" not in str(result)


def test_a_score_that_is_no_chance_in_the_table_the_data_and_the_picture(frame):
    candidates = {"pagerank": pagerank, "sum": {"method": "sum"}}
    result = ebsl.backtest(EvidenceLog(frame), candidates, split="random")
    result = pickle.loads(pickle.dumps(result))
    assert str(result).splitlines()[2].split()[-2:] == ["-", "-"]
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert [x["log_loss"] is None for x in data["records"]] == [True, False]
    assert "'pagerank' do not look like chances" in data["notes"][-1]

    label = f"pagerank (AUC {result['pagerank']['auc']:.3f}; gives no chances)"
    for names, line_count in ((None, 1), ("pagerank", 0)):
        ax = ebsl.draw_calibration(result, names)
        assert [x.get_gid() for x in ax.lines].count("calibration") == line_count
        assert ax.get_legend().get_texts()[-1].get_text() == label
