"""What a graph file says about an edge is read, or the user is told."""

import io
import json

import networkx as nx
import numpy as np
import pytest
from files import complaint, keywords, read, referrals, written
from networks import evidence_of
from scipy import sparse

import nx_ebsl as ebsl

WEIGHT = '<attributes class="edge"><attribute id="w" title="weight" type="float"/>'
MARKET = "%%MatrixMarket matrix "


def gexf(edges, head=""):
    return (
        '<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">'
        f'{head}<nodes><node id="a"/><node id="b"/></nodes><edges>{edges}</edges>'
        "</graph></gexf>"
    )


def graphml(body):
    return (
        '<graphml><key id="w" attr.name="weight" attr.type="int"><default>2</default>'
        f'</key><graph edgedefault="directed">{body}</graph></graphml>'
    )


def gml(*edges):
    nodes = 'node [ id 1 label "a" ] node [ id 2 label "b" ]'
    return f"graph [ directed 1 {nodes} {' '.join(f'edge [ {x} ]' for x in edges)} ]"


A_B, B_A = 'source="a" target="b"', 'source="b" target="a"'
MIXED = [("b", "a", 2, 9), ("a", "b", 2, 0)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        *(
            (
                gexf(f'<edge {B_A} weight="-9"/><edge {A_B} weight="2" type="{x}"/>'),
                MIXED,
            )
            for x in ("undirected", "mutual")
        ),
        (
            gexf(f'<edge id="0" {A_B} weight="3"/><edge id="0" {A_B} weight="-1"/>'),
            [("a", "b", 3, 1)],
        ),
        (
            gexf(
                f'<edge {A_B}><attvalues><attvalue for="w" value="-4"/>'
                "</attvalues></edge>",
                WEIGHT + "</attributes>",
            ),
            [("a", "b", 0, 4)],
        ),
        (
            graphml(
                f'<edge {B_A}><data key="w">-9</data></edge>'
                f'<edge {A_B} directed="false"/>'
            ),
            MIXED,
        ),
        (
            graphml(
                '<node id="group"><graph edgedefault="undirected"><node id="a"/>'
                f'<node id="b"/><edge {A_B}/></graph></node>'
                f'<edge {B_A}><data key="w">-9</data></edge>'
            ),
            MIXED,
        ),
        (gml("source 1 target 2 weight 1e-05"), [("a", "b", 1e-5, 0)]),
        (gml("source 1 target 2 weight -2E+3 # 1e5\n"), [("a", "b", 0, 2000)]),
        (
            gml("source 2 target 1 value -9", "source 1 target 2 value 2 directed 0"),
            MIXED,
        ),
        (gml("source 1 target 2 evidence 3 evidence 1"), [("a", "b", 3, 1)]),
        ("*Vertices 2\n1 a\n2 b\n*Arcs\n2 1 -9\n*Edges\n1 2 2 c Red p Dots", MIXED),
        ("*Vertices 3 1\n*Matrix\n4 -1", [(1, 2, 4, 0), (1, 3, 0, 1)]),
        ("*Vertices 2\n*Arcs\n1 2 5 sign -1", [(1, 2, 0, 5)]),
        ('*Vertices 2\n*Arcs :1 "likes"\n1 2 5', [(1, 2, 5, 0)]),
        (MARKET + "coordinate integer general\n2 2 1\n1 2 1.5", [(1, 2, 1.5, 0)]),
        (MARKET + "coordinate real general\n2 2 1\n1 2 -1.0D+02", [(1, 2, 0, 100)]),
        (MARKET + "array real skew-symmetric\n2 2\n3", [(2, 1, 3, 0), (1, 2, 0, 3)]),
        (MARKET + "array real symmetric\n2 2\n0\n3\n0", [(2, 1, 3, 0), (1, 2, 3, 0)]),
        ("A\t1\tB\nB\t-1\tC", [("A", "B", 1, 0), ("B", "C", 0, 1)]),
        ("a b {'weight': -5, 'p': 0, 'n': 5}", [("a", "b", 0, 5)]),
    ],
    ids=lambda x: repr(x)[-40:],
)
def test_read(content, expected):
    assert read(content) == referrals(*expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gexf(f'<edge {A_B} kind="friend"/><edge {A_B} kind="foe"/>'), "values="),
        (gexf(f'<edge {A_B} kind="enemy"/>'), "values={'enemy': -1}"),
        (gexf(f'<edge {A_B} start="1" end="5"/>'), "1 edges end or recur"),
        (gexf(f'<edge {A_B} timestamps="&lt;[1, 2]>"/>'), "1 edges end or recur"),
        (
            gexf(
                f'<edge {A_B} weight="3"><attvalues><attvalue for="w" value="-4"/>'
                "</attvalues></edge>",
                WEIGHT + "</attributes>",
            ),
            "'other weight' holds numbers",
        ),
        (
            graphml('<hyperedge><endpoint node="a"/></hyperedge>'),
            "hyperedges were left",
        ),
        (graphml('<node id="a"><locator href="x"/></node>'), "other files were left"),
        (graphml(f'<edge {A_B}><data key="x">1</data></edge>'), "'x' is not declared"),
        (gml("source 1 target 3"), "has an end that is no node's id"),
        (gml("source 1 target 2 weight 1,5"), "1,5"),
        (gml("source 1 target 2") + gml(), "more than one graph"),
        (gml("source 1 target 2")[:-1], "never closed"),
        ("*Vertices 2\n*Arcs\n1: 1 2\n2: 2 1", "values={'1': ..., '2': ...}"),
        ("*Vertices 2\n*Arcs\n1 2 1 [3-5]", "such as [3-5], were left out"),
        (MARKET + "coordinate real general\n2 2 1\n1 2 1,5", "1,5"),
        (MARKET + "coordinate pattern general\n2 2 1\n1 2 -5", "of 2 numbers each"),
        (MARKET + "coordinate real general\n2 2 1\n0 1 5", "not among its 2 × 2"),
        (MARKET + "coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5", "a pair both ways"),
        ("a b {'friend': -1}", "which is the rating"),
        ("a b {'b': 0.1, 'd': 0.7, 'u': 0.2}", "these are opinions"),
    ],
    ids=lambda x: x[-40:],
)
def test_told(content, message):
    assert message in complaint(read, content)


def test_a_weight_that_changes_over_time():
    values = '<attvalue for="w" value="3" start="1"/>'
    values += '<attvalue for="w" value="-4" start="2"/>'
    edge = f"<edge {A_B}><attvalues>{values}</attvalues></edge>"
    with pytest.warns(UserWarning, match=r"changes over time.*log\.latest\(\)"):
        log = ebsl.read_log(io.StringIO(gexf(edge, WEIGHT + "</attributes>")))
    assert evidence_of(log.latest().to_networkx()) == referrals(("a", "b", 0, 4))
    assert evidence_of(log.at(1).to_networkx()) == referrals(("a", "b", 3, 0))


@pytest.mark.parametrize(
    "content",
    [
        MARKET + "coordinate real symmetric\n2 2 1\n2 1 4",
        MARKET + "coordinate real general\n2 2 1\n2 1 4",
        ",1,2\n1,0,4\n2,4,0",
        "*Vertices 2\n*Edges\n1 2 4",
        "*Vertices 2\n*Matrix\n0 4\n4 0",
        gexf('<edge source="1" target="2" weight="4" type="mutual"/>'),
    ],
    ids=lambda x: x[-30:],
)
def test_what_counts_both_ways_already_is_not_doubled(content):
    content = content.replace('"a"', '"1"').replace('"b"', '"2"')
    found = read(content, directed=False, nodetype=int)
    assert found == referrals((1, 2, 4, 0), (2, 1, 4, 0))


def test_sif(tmp_path):
    (path := tmp_path / "cell.sif").write_text("A activates B C\nB inhibits C\nD")
    values = {"activates": 1, "inhibits": -1}
    asked = "values={'activates': ..., 'inhibits': ...}"
    assert asked in complaint(ebsl.read_log, path)
    G = ebsl.read_evidence(path, values=values)
    assert list(G) == list("ABCD")
    assert evidence_of(G) == referrals(
        ("A", "B", 1, 0), ("A", "C", 1, 0), ("B", "C", 0, 1)
    )


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "dok", "lil", "dia"])
@pytest.mark.parametrize("make", [sparse.coo_array, sparse.coo_matrix])
def test_a_sparse_matrix_is_numbered_from_0(form, make):
    matrix = make(np.array([[0, 4, 0], [-1, 0, 0], [0, 0, 0]])).asformat(form)
    file = io.BytesIO(written(lambda x: sparse.save_npz(x, matrix.tocsr())))
    for G in (
        ebsl.from_ratings(matrix),
        ebsl.read_evidence(matrix),
        ebsl.EvidenceLog(matrix).to_networkx(),
        ebsl.read_evidence(file),
    ):
        assert list(G) == [0, 1, 2]
        assert evidence_of(G) == referrals((0, 1, 4, 0), (1, 0, 0, 1))


@pytest.mark.parametrize(
    "more", [{"p": 0.03}, {"n": 12}, {"p": 0.03, "n": 12}, {"p": 9, "n": 1}]
)
def test_one_attribute_does_not_hide_another(more):
    G = nx.DiGraph([(1, 2, {"weight": -5, **more})])
    for doubt in (
        complaint(ebsl.ebsl_reputation, G, 1),
        complaint(ebsl.EvidenceLog, G),
        complaint(read, written(nx.write_graphml, G)),
    ):
        assert "'weight' is ignored" in doubt and "evidence='weight'" in doubt


def test_the_advice_for_an_opinion_on_an_edge_keeps_it():
    G = nx.DiGraph([(1, 2, {"b": 0.1, "d": 0.7, "u": 0.2})])
    advice = complaint(ebsl.ebsl_reputation, G).partition(", pass ")[2]
    x = ebsl.ebsl_reputation(G, 1, 2, **keywords(advice))
    assert tuple(x) == pytest.approx((0.1, 0.7, 0.2))


@pytest.mark.parametrize(
    "call", [ebsl.ebsl_reputation, ebsl.EvidenceLog, ebsl.from_ratings, ebsl.read_log]
)
def test_a_graph_of_a_networkx_backend(call):
    class Foreign:
        __networkx_backend__ = "cugraph"

    with pytest.raises(TypeError, match="backend 'cugraph'; convert it"):
        call(Foreign())


def test_two_good_relations_are_told_apart_too():
    content = gexf(f'<edge {A_B} kind="friend"/><edge {A_B}/>')
    assert "values={'friend': 1, '': ...}" in complaint(read, content)


def node_link(G):
    links = [{"source": u, "target": v, **data} for u, v, data in G.edges(data=True)]
    return json.dumps({"directed": G.is_directed(), "nodes": list(G), "links": links})


@pytest.mark.parametrize("cls", [nx.DiGraph, nx.MultiDiGraph, nx.Graph])
@pytest.mark.parametrize("evidence", [{"weight": -2}, {"n": 2}])
@pytest.mark.parametrize(
    "attribute",
    [
        {"directed": 0},
        {"directed": 1},
        {"directed": False},
        {"directed": "no"},
        {"undirected": True},
        {"direction": "both"},
        {"Type": "Undirected"},
        {"Type": "Directed"},
    ],
    ids=str,
)
def test_an_attribute_does_not_change_the_direction(cls, evidence, attribute):
    G = cls([("a", "b", evidence | attribute)])
    expected = referrals(("a", "b", 0, 2))
    if not G.is_directed():
        expected |= referrals(("b", "a", 0, 2))

    writers = [nx.write_gml, nx.write_graphml, nx.write_gexf]
    if G.is_directed():
        writers.append(nx.write_edgelist)
    is_text = all(isinstance(value, str) for value in attribute.values())
    if is_text and "weight" in evidence:  # Pajek's writer takes nothing else
        writers.append(nx.write_pajek)
    for write in writers:
        assert read(written(write, G)) == expected, write
    assert read(node_link(G)) == expected
    if "weight" in evidence:
        assert evidence_of(ebsl.from_ratings(G.edges)) == expected
        assert evidence_of(ebsl.from_ratings(G.edges(data=True))) == expected


def test_an_attribute_gives_the_direction_if_it_is_asked_for():
    G = nx.DiGraph([("a", "b", {"weight": -2, "directed": 0})])
    columns = {"source": 0, "target": 1, "rating": "weight", "direction": "directed"}
    for write in (nx.write_gml, nx.write_graphml, nx.write_gexf):
        content = written(write, G)
        assert "not used: 'directed'" in ebsl.read_log(io.BytesIO(content)).notes[0]
        both_ways = referrals(("a", "b", 0, 2), ("b", "a", 0, 2))
        assert read(content, columns=columns) == both_ways


def test_an_attribute_gives_the_direction_where_the_file_does_not():
    link = {"source": "a", "target": "b", "weight": 2, "directed": False}
    content = json.dumps({"nodes": ["a", "b"], "links": [link]})
    assert read(content) == referrals(("a", "b", 2, 0), ("b", "a", 2, 0))


def test_a_mixed_graph_in_gml_that_names_its_creator():
    content = """graph [ Creator "Gephi"
        node [ id 0 label "a" ] node [ id 1 label "b" ]
        edge [ source 1 target 0 value -9 directed 1 ]
        edge [ source 0 target 1 value 2 directed 0 ] ]"""
    assert read(content) == referrals(*MIXED)


@pytest.mark.parametrize("write", [nx.write_gexf, nx.write_graphml])
@pytest.mark.parametrize(
    ("first", "second"), [(3, 2.5), (3, 1e-7), (True, 2.5), (True, 3), (3, True)]
)
def test_values_of_another_type_than_the_first(write, first, second):
    G = nx.DiGraph()
    G.add_edge("a", "b", p=first, note=1)
    G.add_edge("b", "c", p=second, note="late")
    expected = referrals(("a", "b", first, 0), ("b", "c", second, 0))
    assert read(written(write, G)) == expected


def test_a_value_that_is_not_of_its_declared_type():
    edge = f'<edge {A_B}><data key="w">{{}}</data></edge>'
    assert read(graphml(edge.format("-2.5"))) == referrals(("a", "b", 0, 2.5))
    assert "'many' is not a finite number" in complaint(
        read, graphml(edge.format("many"))
    )
