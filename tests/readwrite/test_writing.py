import enum
import io
import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import evidence_of, graph

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog, Opinion, TrustModel
from nx_ebsl._cli.main import main

awkward = st.sampled_from(
    [
        "7",
        "007",
        "",
        " a",
        "#a",
        "=1+1",
        'a"b',
        "a,b;c",
        "a\r\nb",
        "NA",
        "source",
        "target",
        "\ufeffa",
        "sep=;",
        *["shop|good|1x", "a;p;n", "to\tfrom", "x y 1", "Total", "a::b", "{}", "node"],
    ]
)
scalars = st.integers() | st.text(max_size=4) | awkward | st.floats(allow_nan=False)
names = scalars | st.tuples(scalars, st.tuples(scalars))
amounts = st.floats(0, 1e300)
kinds = st.sampled_from(["referral", "functional"])


def round_trip(G, **options):
    file = io.BytesIO()
    ebsl.write_evidence(G, file, **options)
    return ebsl.read_evidence(io.BytesIO(file.getvalue()))


@pytest.mark.parametrize(
    "names", [names, awkward, st.integers(), st.text("0123456789", min_size=1)]
)
@given(st.data())
def test_what_is_written_reads_back_the_same(names, data):
    edges = st.lists(st.tuples(names, names, amounts, amounts, kinds), max_size=6)
    G = graph(data.draw(edges), nx.MultiDiGraph)
    G.add_nodes_from(data.draw(st.lists(names, max_size=2)))
    H = round_trip(G)
    assert evidence_of(H) == evidence_of(G)
    assert {(type(x), x) for x in H} == {(type(x), x) for x in G}


FORMAT_1 = '''\
source,target,p,n,kind,source_type,target_type
7,7,0.1,0.0,referral,int,str
7,"[""film"", 7]",1e+18,2.0,functional,str,json
"""=alone""",,,,node,json,
'''


def test_format_1_stays_readable():
    """Users have stored such files. Never change this sample; add another."""
    G = graph([(7, "7", 0.1, 0), ("7", ("film", 7), 1e18, 2, "functional")])
    G.add_node("=alone")
    H = ebsl.read_evidence(io.StringIO(FORMAT_1))
    assert (list(H), evidence_of(H)) == (list(G), evidence_of(G))
    ebsl.write_evidence(G, file := io.StringIO())
    assert file.getvalue() == FORMAT_1


def test_an_enum_is_written_as_its_value():
    names = enum.Enum("C", {"A": "a"}, type=str), enum.IntEnum("D", {"B": 7})
    assert list(round_trip(graph([(names[0].A, names[1].B, 1, 0)]))) == ["a", 7]


def test_gzip_stores_the_files_own_name(tmp_path):
    ebsl.write_evidence(ebsl.loop_network(), path := tmp_path / "log.csv.gz")
    assert path.read_bytes()[10:18] == b"log.csv\0"


@pytest.mark.filterwarnings("ignore:the names? .* (look alike|may have lost digits)")
@given(
    st.lists(
        st.tuples(
            names,
            names,
            amounts,
            amounts,
            kinds,
            st.none() | st.integers(0, 2 * 10**15),
        ),
        min_size=1,
        max_size=5,
    ),
    st.booleans(),
)
def test_a_log_reads_back_with_its_rows_and_times(rows, dated):
    log = ebsl.EvidenceLog()
    log.add(0, 1, time="2024-01-31" if dated else 1)
    for *row, kind, time in rows:
        log.add(
            *row,
            kind=kind,
            time=np.datetime64(time, "us") if dated and time is not None else time,
        )
    ebsl.write_evidence(log, file := io.StringIO())
    assert (
        ebsl.read_log(io.StringIO(file.getvalue())).to_pandas().equals(log.to_pandas())
    )


FORMAT_2 = """\
source,target,p,n,kind,time
a,b,1.0,0.0,referral,2024-01-31T00:00:00.250000+00:00
a,b,0.0,2.0,referral,
"""


def test_format_2_stays_readable():
    """Users have stored such files. Never change this sample; add another."""
    log = ebsl.read_log(io.StringIO(FORMAT_2))
    assert log.to_pandas().time[0].timestamp() == 1706659200.25
    ebsl.write_evidence(log, file := io.StringIO())
    assert file.getvalue() == FORMAT_2
    ebsl.write_evidence(log.to_networkx(), file := io.StringIO())
    assert file.getvalue() == "source,target,p,n,kind\na,b,1.0,2.0,referral\n"


def test_undirected_graphs_and_other_attributes():
    H = round_trip(nx.Graph([(1, 2, {"weight": -3})]), evidence="weight")
    assert evidence_of(H) == {(1, 2, "referral"): (0, 3), (2, 1, "referral"): (0, 3)}


@pytest.mark.parametrize("name", ["log.csv", "log.csv.gz", "log.csv.bz2"])
def test_a_failure_leaves_the_old_file(tmp_path, name):
    G, path = ebsl.bridge_network(), tmp_path / name
    ebsl.write_evidence(G, path)
    with pytest.raises(ValueError, match="relabel_nodes"):
        ebsl.write_evidence(graph([(object(), 1, 1, 0)]), path)
    assert evidence_of(ebsl.read_evidence(path)) == evidence_of(G)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.filterwarnings("ignore::FutureWarning")  # NetworkX 3.4 on node-link keys
@pytest.mark.parametrize("ending", ["graphml", "gexf", "json"])
@pytest.mark.parametrize("both", [[], [("a", "b", 1, 7, "functional")]])
def test_networkx_formats_keep_the_evidence_and_the_command_opens_them(
    tmp_path, capsys, ending, both
):
    G = ebsl.from_ratings(
        [("a", "b", 6, 0, "referral"), ("b", "c", 1 / 3, 4, "functional"), *both]
    )
    path = tmp_path / f"graph.{ending}"
    if ending == "json":
        path.write_text(json.dumps(nx.node_link_data(G)))
        H = nx.node_link_graph(json.loads(path.read_text()))
    else:
        getattr(nx, f"write_{ending}")(G, path)
        H = getattr(nx, f"read_{ending}")(path)
    assert evidence_of(H) == evidence_of(G)
    assert main([str(path), "--source", "a", "--target", "c", "--format", "json"]) == 0
    (record,) = json.loads(capsys.readouterr().out)
    assert (record["p"], record["n"]) == (0.25, 3)


U = Opinion(0, 0, 1)


@pytest.mark.parametrize("count_once", [False, True])
@pytest.mark.parametrize("settings", [{"latest": True}, {"topic": "cars"}])
def test_an_export_keeps_the_roles_of_ratings_that_are_left_out(settings, count_once):
    log = EvidenceLog()
    log.add("a", "b", 1, topic="cars")
    # The shop is only a thing. The critic is a thing, and a user too.
    for target, kind in [
        ("shop", "functional"),
        ("critic", "functional"),
        ("critic", "referral"),
    ]:
        log.add("a", target, 3, kind=kind, topic="food")
        log.add("a", target, 0, kind=kind, topic="food")
    model = TrustModel(log, count_once=count_once, **settings)
    ebsl.write_evidence(model, file := io.StringIO())
    for same in (model.to_networkx(), ebsl.read_log(io.StringIO(file.getvalue()))):
        users = ebsl.ebsl_reputation(same, "a").to_dict("p")
        assert users == {"a": 0, "b": 1, "critic": 0}
        assert dict(ebsl.ebsl_functional_trust(same, "a")) == {"shop": U, "critic": U}
