import pickle

import networkx as nx
import numpy as np
import pytest
from networks import graph

import nx_ebsl as ebsl

U = ebsl.Opinion(0, 0, 1)


def test_results_as_arrays_and_frames():
    G = graph([(("a", 1), "b", 6, 0), ("b", "c", 8, 0)])
    R = ebsl.ebsl_reputation(G)
    assert R.to_numpy().shape == (3, 3, 3)
    assert R.to_numpy()[0].tolist() == [[0, 0, 1], [0.75, 0, 0.25], [0.75, 0, 0.25]]
    assert R["b"].to_pandas().loc["c"].to_dict() == {
        "b": 0.8,
        "d": 0,
        "u": 0.2,
        "p": 8,
        "n": 0,
        "expectation": 0.9,
    }
    frame = R.to_pandas()
    assert (frame.index[2], frame.p.iloc[2]) == ((("a", 1), "c"), 6)
    assert pickle.loads(pickle.dumps(R)) == R
    assert repr(R) == "<OpinionMatrix of 3 observers × 3 targets>"
    assert "z" not in R["b"] and R["b"].get("z") is None
    with pytest.raises(TypeError):
        R["b"]["c"] = U
    with pytest.raises(ValueError, match="read-only"):
        R["b"].p[0] = 1


def test_arrays_and_dicts(tmp_path):
    G = graph([("a", "b", 6, 2)])
    row, matrix = ebsl.ebsl_reputation(G, "a"), ebsl.ebsl_reputation(G)
    assert [x.tolist() for x in (row.b, row.d, row.u, row.expectation(1))] == [
        [0, 0.6],
        [0, 0.2],
        [1, 0.2],
        [1, 0.8],
    ]
    assert matrix.u.tolist() == [[1, 0.2], [1, 1]]
    nx.set_node_attributes(G, row.to_dict())
    for form in ("graphml", "gexf"):
        getattr(nx, f"write_{form}")(G, tmp_path / form)
        data = getattr(nx, f"read_{form}")(tmp_path / form).nodes["b"]
        assert (data["b"], data["n"], data["expectation"]) == (0.6, 2, 0.7)
    assert f"{row['b']:.2f}" == "Opinion(b=0.60, d=0.20, u=0.20)"
    assert f"{row['b']}" == repr(row["b"])


def test_a_slip_names_the_right_call():
    G = ebsl.loop_network()
    R = ebsl.ebsl_reputation(G)
    with pytest.raises(KeyError, match=r"R\[1\]\[3\]"):
        R[1, 3]
    for order in (sorted, max):
        with pytest.raises(TypeError, match="ranked"):
            order(R[1].values())
    with pytest.raises(nx.NodeNotFound, match="all_pairs_ebsl_reputation"):
        ebsl.ebsl_reputation(G, [1, 2])
    with pytest.raises(TypeError, match="source=1"):
        ebsl.draw_trust_network(G, 1)


def test_one_figure_for_networkx():
    G = graph([("a", "b", 6, 2), ("b", "c", 10, 0)])
    row = ebsl.ebsl_reputation(G, "a")
    expected = {"a": 0.5, "b": 0.7, "c": 0.875}
    nx.set_node_attributes(G, row.to_dict("expectation"), "trust")
    assert dict(G.nodes(data="trust")) == pytest.approx(expected)
    assert {type(x) for x in row.to_dict("expectation").values()} == {float}
    assert [row.to_dict(x)["b"] for x in "bdupn"] == [0.6, 0.2, 0.2, 6, 2]
    # With no damping, PageRank is its personalization.
    ranks = nx.pagerank(G, alpha=0, personalization=row.to_dict("expectation"))
    assert ranks == pytest.approx({x: y / 2.075 for x, y in expected.items()})
    with pytest.raises(ValueError, match="figure must be one of"):
        row.to_dict("belief")


@pytest.mark.parametrize(
    "nodes",
    [["me", ("a", 1), "b"], [(0, 0), (0, 1), (1, 1)], [1, (2,), frozenset("x")]],
)
def test_rows_take_any_nodes(nodes):
    G = graph([(nodes[0], nodes[1], 6, 0), (nodes[1], nodes[2], 0, 8)])
    row = ebsl.ebsl_reputation(G, nodes[0])
    assert row.to_dict("n") == dict(zip(nodes, [0, 0, 6], strict=True))
    assert list(row.to_pandas().index) == list(np.asarray(row)) == nodes
    assert [x for x, _ in row.ranked()] == [nodes[1], nodes[2], nodes[0]]
    assert [x.node for x in row.changes_from({})][2] == nodes[0]
    assert len(row.colors(G)) == 3 and row._repr_html_().count("<tr>") == 4
    why = ebsl.ebsl_explain(G, nodes[0], nodes[2])
    assert why.to_pandas().witness.tolist() == [nodes[1]]


def test_a_pair_is_no_key_of_a_matrix_unless_it_is_a_node():
    R = ebsl.ebsl_reputation(graph([((1, 2), 3, 6, 0)]))
    assert R[1, 2][3].p == 6
    with pytest.raises(KeyError, match=r"for a pair, write R\[3\]\[4\]"):
        R[3, 4]
