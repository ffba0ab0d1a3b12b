import copy
import io
import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from marks import any_community_view
from networks import amounts, evidence_of, graph

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog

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


@any_community_view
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


def test_writing_says_if_it_drops_the_times():
    log = EvidenceLog([("a", "b", -1, "2024-01-31")])
    with pytest.warns(UserWarning, match="its times are not written"):
        ebsl.write_evidence(log, io.StringIO(), evidence=("n", "p"))


def test_a_log_whose_total_overflows_is_refused_at_once():
    with pytest.raises(nx.NetworkXError, match=r"\('a', 'b'\): the total .* overflows"):
        EvidenceLog([("a", "b", 1e308, 0)] * 2)


@pytest.mark.parametrize(
    "options",
    [
        {"scale": (1, 5)},
        {"kind": "functional"},
        {"values": {"1": -1, "5": 1}},
        {"kind": "functional", "target_prefix": "film "},
        {"directed": False},
    ],
)
def test_extend_names_the_options_to_repeat(options):
    log, more = (
        pickle.loads(pickle.dumps(EvidenceLog([("a", "b", 5)], **options))),
        [("a", "d", 1)],
    )
    with pytest.warns(UserWarning, match=f"repeat .*{list(options)[-1]}="):
        log.extend(more)
    log.extend(more, **options)
    log.extend(more, **dict.fromkeys(options))
