"""How evidence is read from graphs."""

import copy
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from networks import graph

import nx_ebsl as ebsl
from nx_ebsl import Opinion


def direct(G, u="a", v="b", **options):
    x = ebsl.ebsl_reputation(G, u, v, **options)
    return x.p, x.n


def edge(**data):
    return nx.DiGraph([("a", "b", data)])


@pytest.mark.parametrize(
    ("data", "evidence", "expected"),
    [
        ({"p": 3, "n": 1}, None, (3, 1)),
        ({"p": 3}, None, (3, 0)),
        ({"n": np.float32(2), "evidence": (9, 9)}, None, (0, 2)),
        ({"p": 0}, None, (0, 0)),
        ({"p": Fraction(1, 2)}, None, (0.5, 0)),
        ({"evidence": (3, 1)}, None, (3, 1)),
        ({"good": 3, "bad": 1, "p": 9}, ("good", "bad"), (3, 1)),
        ({"w": [3, 1]}, "w", (3, 1)),
        ({"w": np.array([3, 1])}, "w", (3, 1)),
        ({"w": Opinion.from_evidence(3, 1)}, "w", (3, 1)),
        ({"w": -4}, "w", (0, 4)),
        ({"w": 4}, "w", (4, 0)),
        ({"w": 4}, lambda u, v, data: (data["w"], len(u + v)), (4, 2)),
    ],
)
def test_forms_of_evidence(data, evidence, expected):
    assert direct(edge(**data), evidence=evidence) == expected


@pytest.mark.parametrize(
    ("data", "evidence", "shown"),
    [
        ({"p": -1}, None, "-1"),
        ({"n": math.nan}, None, "nan"),
        ({"p": math.inf}, None, "inf"),
        ({"p": "3"}, None, "'3'"),
        ({"p": np.str_("3")}, None, "'3'"),
        ({"p": None}, None, "None"),
        ({"p": 1j}, None, "1j"),
        ({"p": 10**400}, None, "1000"),
        ({"p": 1e308, "n": 1e308}, None, "overflows"),
        ({"weight": 1}, None, "evidence='weight'"),
        ({"p": 1}, "w", "no evidence in 'w'"),
        ({"w": (1, -2)}, "w", "-2"),
        ({"w": (1, 2, 3)}, "w", r"\(1, 2, 3\)"),
        ({"w": "12"}, "w", "'12'"),
        ({"w": Opinion(1, 0, 0)}, "w", "dogmatic"),
        ({}, lambda u, v, data: None, "None"),
        ({"p": 1, "kind": "Functional"}, None, "'Functional'"),
        ({"p": 1, "kind": ["referral"]}, None, "'referral'"),
    ],
)
def test_a_bad_edge_is_named_with_its_value(data, evidence, shown):
    G = graph([("x", "a", 1, 0)]) if evidence is None else nx.DiGraph()
    G.add_edge("a", "b", **data)
    with pytest.raises(nx.NetworkXError, match=rf"\('a', 'b'\).*{shown}"):
        ebsl.ebsl_reputation(G, evidence=evidence)


def test_a_total_that_overflows():
    with pytest.raises(nx.NetworkXError, match="'c' overflows"):
        ebsl.ebsl_reputation(graph([("a", "c", 1e308, 0), ("b", "c", 1e308, 0)]))


@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_every_class_and_its_views(cls):
    G = graph(
        [("a", "b", 6, 0), ("b", "c", 8, 4), ("a", "z", 1, 1), ("a", "a", "x", 0)], cls
    )
    view = nx.subgraph_view(G, filter_edge=lambda *e: set(e[:2]) != {"b", "c"})
    assert direct(view) == (6, 0)
    assert direct(view, "a", "c") == (0, 0)
    assert direct(G.subgraph("ab"), "b", "a") == ((0, 0) if G.is_directed() else (6, 0))
    assert direct(G.subgraph("bc"), "b", "c") == (8, 4)
    if G.is_directed():
        assert direct(G, "a", "c") == (6, 3)
        assert direct(G.reverse(copy=False), "c", "b") == (8, 4)


def test_parallel_edges_add_up_kind_by_kind():
    G = graph(
        [("a", "b", 1, 2), ("a", "b", 3, 4), ("a", "b", 5, 6, "functional")],
        nx.MultiDiGraph,
    )
    assert direct(G) == (4, 6)
    assert ebsl.ebsl_functional_trust(G, "a", "b") == Opinion.from_evidence(5, 6)


def test_kinds():
    with pytest.raises(nx.NetworkXError, match="needs a direction"):
        ebsl.ebsl_reputation(graph([(1, 2, 1, 0, "functional")], nx.Graph))
    assert (
        ebsl.ebsl_functional_trust(
            edge(p=2, role="functional"), "a", "b", kind="role"
        ).p
        == 2
    )
    with pytest.raises(ValueError, match="names an edge attribute"):
        ebsl.ebsl_reputation(edge(p=1), kind="functional")


def test_users_and_propositions_are_in_graph_order():
    G = graph(
        [
            (3, "thing", 0, 0, "functional"),
            (3, "both", 1, 0, "functional"),
            ("both", (1, 2), 1, 0),
        ]
    )
    G.add_node("alone")
    F = ebsl.ebsl_functional_trust(G)
    assert list(F) == list(ebsl.ebsl_reputation(G, 3)) == [3, "both", (1, 2), "alone"]
    assert list(F[3]) == ["thing", "both"]


def test_the_input_is_not_changed_and_edits_show():
    G = ebsl.bridge_network()
    before = copy.deepcopy(G)
    ebsl.compare_methods(G, 1, "P")
    ebsl.ebsl_explain(G, 1, "P")
    assert nx.utils.graphs_equal(G, before)
    G[1][2]["p"] += 1
    assert direct(G, 1, 2) == (401, 300)


def test_wrong_nodes_are_explained():
    G = ebsl.bridge_network()
    with pytest.raises(nx.NodeNotFound, match=r"'1' is not in the graph, but 1 is"):
        ebsl.ebsl_reputation(G, "1")
    with pytest.raises(nx.NodeNotFound, match="target 99"):
        ebsl.ebsl_reputation(G, 1, 99)
    with pytest.raises(nx.NodeNotFound, match="99"):
        ebsl.all_pairs_ebsl_reputation(G, [1, 99])
    with pytest.raises(nx.NetworkXError, match="use ebsl_functional_trust"):
        ebsl.ebsl_reputation(G, 1, "P")
    with pytest.raises(nx.NetworkXError, match="use ebsl_reputation"):
        ebsl.ebsl_functional_trust(G, 1, 2)
    with pytest.raises(nx.NetworkXError, match="holds no opinions"):
        ebsl.ebsl_reputation(G, "P")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("g", "b"), ("g", 0.5), ("c", 0), ("c", math.nan), ("theta", 5), ("tol", 0)],
        *[("relay_limit", 1), ("relay_limit", 0), ("max_iter", 0), ("max_iter", 1.5)],
        *[("n_jobs", 0), ("evidence", ("p",)), ("kind", 3), ("max_memory", -1)],
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name}"):
        ebsl.ebsl_reputation(ebsl.loop_network(), **{name: value})


def test_kind_none_leaves_the_attribute_to_the_user():
    G = graph([("a", "b", 6, 0, "friend"), ("b", "c", 8, 0, "functional")])
    with pytest.raises(nx.NetworkXError, match=r"'friend'.*kind=None"):
        ebsl.ebsl_reputation(G)
    assert direct(G, "a", "c", kind=None) == (6, 0)
    assert direct(ebsl.TrustModel(G, kind=None), "a", "c") == (6, 0)
    assert ebsl.sl_trust(G, "a", "c", kind=None).b == pytest.approx(0.75 * 0.8)
    assert ebsl.sl_canonical_form(G, "a", "c", kind=None).edges == G.edges


@pytest.mark.parametrize(
    "use",
    [
        direct,
        ebsl.TrustModel,
        ebsl.EvidenceLog,
        ebsl.flow_reputation,
        lambda G: ebsl.merge_nodes(G, {}),
        lambda G: ebsl.compare_methods(G, "a", "b"),
        lambda G: ebsl.sl_trust(G, "a", "b", count_once=True),
    ],
)
@pytest.mark.parametrize(
    ("lost", "said"), [({"a": 0.1}, "base rate becomes 0.5"), ({"c": 5}, "pass c=5")]
)
def test_what_an_opinion_on_an_edge_loses_is_said_once(use, lost, said):
    G = edge(evidence=Opinion(0.2, 0, 0.8, **lost))
    with pytest.warns(UserWarning, match=rf"\('a', 'b'\).*{said}") as caught:
        use(G)
    assert len(caught) == 1


def test_an_opinion_keeps_the_c_of_the_model():
    x = Opinion.from_evidence(3, 1, c=5)
    model = ebsl.TrustModel(edge(evidence=x, time=1), c=5)
    assert ebsl.ebsl_reputation(model, "a", "b") == x
    assert ebsl.ebsl_reputation(model, "a", "b", until=2) == x
    with pytest.warns(UserWarning, match="its c becomes 2"):
        assert direct(model, c=2) == (3, 1)
