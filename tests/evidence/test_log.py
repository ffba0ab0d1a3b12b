import copy
import io
import pickle
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timezone

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import amounts, evidence_of, graph

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog
from nx_ebsl.log._log import state_of

nodes = st.sampled_from([0, 1, 2, 3, "P", (1, 2)])
kinds = st.sampled_from(["referral", "referral", "functional"])
ratings = st.lists(
    st.tuples(nodes, nodes, amounts, amounts, kinds), min_size=1, max_size=14
)


def plain(result):
    if isinstance(result, nx.Graph):
        return type(result), list(result), list(result.edges(data=True))
    if isinstance(result, ebsl.OpinionMatrix | ebsl.OpinionMap):
        return list(result.items())
    if isinstance(result, ebsl.Pruning):
        return plain(result.graph), result.dropped, result.expression, result.opinion
    return repr(result)


CALLS = [
    lambda G, s, t: ebsl.ebsl_reputation(G),
    lambda G, s, t: ebsl.ebsl_functional_trust(G, s, robust=True),
    lambda G, s, t: ebsl.ebsl_reputation(G, s, t, evidence=("n", "p")),
    lambda G, s, t: ebsl.ebsl_reputation(G, COMMUNITY, seeds=[s]),
    lambda G, s, t: list(ebsl.all_pairs_ebsl_functional_trust(G, [s])),
    lambda G, s, t: next(ebsl.ebsl_iterations(G, s)),
    lambda G, s, t: ebsl.merge_nodes(G, {s: "group"}),
    lambda G, s, t: ebsl.trust_layout(G, source=s),
    lambda G, s, t: ebsl.flow_reputation(G),
    *[ebsl.ebsl_explain, ebsl.sl_pruning, ebsl.sl_trust, ebsl.compare_methods],
]


@pytest.mark.filterwarnings("ignore:no edge is functional")
@given(ratings, nodes, nodes)
def test_a_log_gives_what_its_graph_gives(rows, source, target):
    def outcome(call, G):
        try:
            return plain(call(G, source, target))
        except nx.NetworkXException as error:
            return type(error), str(error)

    log = EvidenceLog(rows, matrix=False)
    G = log.to_networkx()
    assert evidence_of(G) == evidence_of(graph(rows, nx.MultiDiGraph))
    for call in CALLS:
        assert outcome(call, log) == outcome(call, G)


@given(ratings, st.integers(0, 14))
def test_a_log_that_grew_equals_a_fresh_one(rows, cut):
    log = EvidenceLog()
    log.extend(rows[:cut])
    for *row, kind in rows[cut:]:
        ebsl.ebsl_reputation(log)
        log.add(*row, kind=kind)
    for same in (log, pickle.loads(pickle.dumps(log)), EvidenceLog(log)):
        assert len(same) == len(rows)
        assert plain(ebsl.ebsl_reputation(same)) == plain(
            ebsl.ebsl_reputation(EvidenceLog(rows))
        )


def test_pictures_take_a_log():
    log = EvidenceLog(ebsl.bridge_network())
    assert ebsl.draw_trust_network(log, source=1).has_data()
    assert ebsl.draw_evidence_matrix(log).images[0].get_array()[0, 1] == 400
    for draw in (ebsl.draw_canonical_form, ebsl.draw_explanation):
        assert "belief 0.095" in draw(log, 1, "P").get_title()


@pytest.mark.parametrize(
    "change",
    [
        lambda log: log.add("new", "b", -1),
        lambda log: log.add("new", "b", "1"),
        lambda log: log.add("new", None, 1),
        lambda log: log.add("new", [], 1),
        lambda log: log.add("new", "b", 1, kind="friend"),
        lambda log: log.add("new", "b", 1, time="soon"),
        lambda log: log.add("new", "b", 1e308),
        lambda log: log.extend([("new", "b", 1), ("new", "c", "x")]),
        lambda log: log.extend([{"from": "new", "to": "b", "time": "soon"}]),
    ],
)
def test_a_bad_row_changes_nothing(change):
    log = EvidenceLog([("a", "b", 1e308, 0)])
    with pytest.raises((ValueError, nx.NetworkXError)):
        change(log)
    assert (len(log), list(log.to_networkx())) == (1, ["a", "b"])


def test_a_log_shares_nothing_with_its_source_its_results_or_its_copies():
    frame = pd.DataFrame({"from": [1], "to": [2], "p": [6.0], "n": [0.0], "time": [5]})
    log = EvidenceLog(frame)
    row, twin, table = ebsl.ebsl_reputation(log, 1), copy.copy(log), log.to_pandas()
    frame.iloc[0] = table.loc[0, "p"] = 9
    log.add(2, 3, 8, time=6)
    assert (list(row), len(twin)) == ([1, 2], 1)
    assert log.to_pandas().values.tolist() == [
        [1, 2, 6, 0, "referral", 5],
        [2, 3, 8, 0, "referral", 6],
    ]


def test_threads_see_whole_rows():
    log = EvidenceLog([(0, 1, 1, 1)])

    def work(i):
        log.extend([(0, 1, 1, 0), (i + 2, 0, 1, 0), (0, 1, 0, 1)])
        x = ebsl.ebsl_reputation(log, 0, 1)
        return x.p == x.n

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, range(250)))
    assert (len(log), ebsl.ebsl_reputation(log, 0, 1).p) == (751, 251)


def times_of(cells, header="time", **options):
    content = f"from;to;{header}\n" + "".join(f"a;b;{x}\n" for x in cells)
    return state_of(ebsl.read_log(io.StringIO(content), **options)).clock


def utc(*parts):
    return datetime(*parts, tzinfo=timezone.utc)


@pytest.mark.parametrize(
    "cell",
    [
        *["1706659200", "1706659200000", "1706659200.0", "20240131", "45322"],
        *["2024-01-31", "2024-01-31T00:00:00Z", "2024-01-31 01:30:00.000+01:30"],
        *["2024/1/31", "31.01.2024", "31.1.24", "1/31/2024", "31/01/2024 0:00"],
        *["1/31/2024 12:00 AM", "31 Jan 2024", "31-Jan-24", "January 31st, 2024"],
        *["Tue, 30 Jan 2024 19:00:00 -0500", "2024-01-31 00:00:00 UTC"],
    ],
)
def test_spellings_of_one_time(cell):
    ticks, dated = times_of([cell], "date")
    assert (ticks.tolist(), dated) == ([1706659200e6], True)


@pytest.mark.parametrize(
    "time",
    [
        date(2024, 1, 31),
        datetime(2024, 1, 31),
        pd.Timestamp("2024-01-31 01:00+01"),
        np.datetime64("2024-01-31"),
        "2024-01-31",
        1706659200,
    ],
)
def test_times_in_memory(time):
    added = EvidenceLog()
    added.add(1, 2, 1, time=time)
    row = {"from": 1, "to": 2, "time": time}
    logs = [
        added,
        EvidenceLog([row]),
        EvidenceLog(pd.DataFrame([row])),
        EvidenceLog(nx.Graph([(1, 2, {"p": 1, "time": time})])),
    ]
    if not isinstance(time, np.datetime64):
        logs.append(EvidenceLog(pl.DataFrame([row])))
    assert {x for log in logs for x in log.to_pandas().time} == {utc(2024, 1, 31)}


def test_counters_and_a_clock_beside_a_date():
    ticks, dated = times_of([3, 45322])
    assert (ticks.tolist(), dated) == ([3, 45322], False)
    assert (
        times_of(["06:00;2024-01-31"], "time;date").ticks[0]
        == (1706659200 + 6 * 3600) * 1e6
    )
    assert (
        times_of(["2/1/2024", "13/1/2024"]).ticks[0]
        == utc(2024, 1, 2).timestamp() * 1e6
    )
    log = EvidenceLog([{"from": 1, "to": 2, "time": 3}])
    with pytest.raises(ValueError, match="plain numbers"):
        log.add(1, 2, 1, time="2024-01-31")


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1/2/2024"], "line 2.*time_format='%d/%m/%Y' or time_format='%m/%d/%Y'"),
        (["2024-01-31", "soon"], "line 3: the time 'soon'.*time_format="),
        (["13/1/2024", "1/13/2024"], "is no date"),
        (["2024-02-30"], "is no date"),
        (["5", "2024-01-31"], "line 3.*among plain numbers"),
        (["2024-01-31", ""], "1 of 2 ratings have no time"),
    ],
)
def test_a_bad_time_is_an_error_only_once_times_are_used(cells, message):
    log = ebsl.read_log(
        io.StringIO("from;to;time\n" + "".join(f"a;b;{x}\n" for x in cells))
    )
    if cells[-1]:
        log.add("a", "c", 1, time="2024-03-01")
    assert ebsl.ebsl_reputation(log, "a", "b").p == len(cells) <= len(log.to_pandas())
    with pytest.raises(ValueError, match=message):
        log.at()


def test_the_advice_on_times_works():
    assert (
        times_of(["1/2/2024"], time_format="%d/%m/%Y").ticks[0]
        == utc(2024, 2, 1).timestamp() * 1e6
    )
    assert (
        times_of([45322.5], time_format="spreadsheet").ticks[0]
        == utc(2024, 1, 31, 12).timestamp() * 1e6
    )
    with pytest.raises(ValueError, match=r"'created' and 'date'.*columns="):
        times_of(["2024-01-31;2024-02-01"], "created;date")
    columns = {"source": 0, "target": 1, "time": "date"}
    assert (
        times_of(["1999-01-31;2024-01-31"], "created;date", columns=columns).ticks[0]
        == 1706659200e6
    )


def test_many_single_rows_keep_their_order_and_times():
    log = EvidenceLog()
    for i in range(250):
        log.add(0, i, 1, time=i)
        ebsl.ebsl_reputation(log, 0)
    assert (
        log.to_pandas().time.tolist()
        == log.to_pandas().target.tolist()
        == list(range(250))
    )


@pytest.mark.parametrize("header", ["block", "block_number", "round", "step"])
@pytest.mark.parametrize("count", [20240131, 1706659200])
def test_a_count_is_no_date_however_it_looks(header, count):
    ticks, dated = times_of([f"-1;{count}"], f"rating;{header}")
    assert (ticks.tolist(), dated) == ([count], False)
    assert times_of([f"-1;{count}"], f"rating;{header}_time").dated


def test_counters_do_not_join_dates():
    log = EvidenceLog([("a", "b", -1, "2024-01-31")])
    rows = [{"from": "a", "to": "b", "time": 5}]
    for change in (lambda: log.add("a", "b", 1, time=5), lambda: log.extend(rows)):
        with pytest.raises(ValueError, match="5 is a plain number, but this log has"):
            change()
    log.extend(rows, time_format="s")
    assert log.to_pandas().time.tolist() == [utc(2024, 1, 31), utc(1970, 1, 1, 0, 0, 5)]
    with pytest.warns(UserWarning, match="looks like a date, but this log counts"):
        EvidenceLog(rows).extend([{"from": "a", "to": "b", "time": 1706659200}])


def test_writing_says_if_it_drops_the_times():
    log = EvidenceLog([("a", "b", -1, "2024-01-31")])
    with pytest.warns(UserWarning, match="its times are not written"):
        ebsl.write_evidence(log, io.StringIO(), evidence=("n", "p"))


def test_a_log_whose_total_overflows_is_refused_at_once():
    with pytest.raises(nx.NetworkXError, match=r"\('a', 'b'\): the total .* overflows"):
        EvidenceLog([("a", "b", 1e308, 0)] * 2)
