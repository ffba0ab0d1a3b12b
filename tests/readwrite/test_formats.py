import datetime
import gzip
import io
import json
import lzma
import sys
import tracemalloc
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from files import read, referrals, workbook, written
from hypothesis import given, settings
from hypothesis import strategies as st
from networks import evidence_of

import nx_ebsl as ebsl
from nx_ebsl._reading import source
from nx_ebsl._reading.dialect import plain

SIGNED = [("a", "b", 4, 0), ("b", "c", 0, 1)]
NUMBERED = [(1, 2, 4, 0), (2, 3, 0, 1)]
RECORDS = [
    {"from": "a", "to": "b", "rating": 4},
    {"from": "b", "to": "c", "rating": -1},
]
GEXF = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://{}gexf.net/1.3" version="1.3"><graph defaultedgetype="directed">
<nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
<edge id="0" source="a" target="b"/>
<edge id="1" source="b" target="c" weight="-2" type="undirected"/>
</edges></graph></gexf>"""
GRAPHML = """<graphml><key id="n" for="edge" attr.name="n" attr.type="double">
<default>3</default></key><key id="p" for="edge" attr.name="p" attr.type="double"/>
<graph edgedefault="directed"><node id="a"/><node id="b"/>
<edge source="a" target="b"><data key="p">1</data></edge></graph></graphml>"""


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 4\n3 2 -6",
            [(1, 2, 4, 0), (2, 1, 4, 0), (2, 3, 0, 6), (3, 2, 0, 6)],
        ),
        (
            "%%MatrixMarket matrix coordinate pattern general\n% x\n2 2 1\n2 1",
            [(2, 1, 1, 0)],
        ),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n-3\n0\n0", [(2, 1, 0, 3)]),
        ("1 2 {'p': 10, 'n': 1}\n2 3 {'p': 8, 'n': 2}", [(1, 2, 10, 1), (2, 3, 8, 2)]),
        ("# x\na,b,{'weight': np.float64(4.0)}\r\nb,c,{'weight': -1}", SIGNED),
        ("1 2 {}\n1 2 {}", [(1, 2, 2, 0)]),
        ("1 2 {'weight': 5, 'sign': -1}", [(1, 2, 0, 5)]),
        ('{"from":"ann","to":"bob"}', [("ann", "bob", 1, 0)]),
        ("\n".join(map(json.dumps, RECORDS)), SIGNED),
        ("\r".join(map(json.dumps, RECORDS)), SIGNED),
        (json.dumps(RECORDS, indent=1).encode("utf-16"), SIGNED),
        (json.dumps({"ratings": RECORDS}), SIGNED),
        ("[[1, 2, 4], [2, 3, -1]]", NUMBERED),
        ("[1, 2, 4]\n[2, 3, -1]", NUMBERED),
        (pd.DataFrame(RECORDS).to_json(orient="split"), SIGNED),
        (
            '{"multigraph": false, "nodes": [{}, {}], "links": [{"source": 0, '
            '"target": 1, "value": 2}, {"source": 0, "target": 1, "value": -3}]}',
            [(0, 1, 2, 3)],
        ),
        ("*Vertices 3\n*Arcs\n1 2 4\n2 3 -1", NUMBERED),
        (
            '% x\n*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n3 d\n*Arcs\n1 2 c Red\n*Edges\n2 '
            "3 -1",
            [("a b", "c", 1, 0), ("c", "d", 0, 1), ("d", "c", 0, 1)],
        ),
        ("*Vertices 3\n*Arcslist\n1 2 3", [(1, 2, 1, 0), (1, 3, 1, 0)]),
        ("*Vertices 2\n*Matrix\n0 4\n0 0", NUMBERED[:1]),
        (
            'Creator "x"\ngraph\n[ directed 1 node [ id 1 ] node [ id 2 ]\nedge [ '
            "source 1 target 2 value 4 ] edge [ source 1 target 2 value -1 ] ]",
            [(1, 2, 4, 1)],
        ),
        *(
            (GEXF.format(x), [("a", "b", 1, 0), ("b", "c", 0, 2), ("c", "b", 0, 2)])
            for x in ("", "www.")
        ),
        (GRAPHML, [("a", "b", 1, 3)]),
        (
            (
                '<?xml version="1.0" encoding="ISO-8859-2"?>'
                + GRAPHML.replace('"a"', '"Łoś"')
            ).encode("iso-8859-2"),
            [("Łoś", "b", 1, 3)],
        ),
        (lzma.compress(GRAPHML.encode()), [("a", "b", 1, 3)]),
        (written(pd.DataFrame(RECORDS).to_parquet), SIGNED),
        (written(pd.DataFrame(RECORDS).set_index(["to", "from"]).to_parquet), SIGNED),
        (
            workbook(
                [
                    ["May"],
                    [],
                    ["From", "To", "Score", "Date"],
                    [1, 2, 4, datetime.date(2024, 1, 31)],
                    [2, 3, -1.0],
                ]
            ),
            NUMBERED,
        ),
    ],
    ids=lambda x: "".join(filter(str.isalnum, repr(x)[:20])),
)
def test_a_format_is_told_by_its_content(content, expected):
    assert read(content) == referrals(*expected)


@pytest.mark.parametrize("form", ["graphml", "gexf", "gml", "pajek", "edgelist"])
@pytest.mark.parametrize("cls", [nx.DiGraph, nx.Graph, nx.MultiDiGraph])
def test_what_networkx_writes(form, cls):
    G = cls([("a", "b", {"weight": 4}), ("b", "c", {"weight": -1})])
    back = (
        []
        if G.is_directed() or form == "edgelist"
        else [(v, u, *x) for u, v, *x in SIGNED]
    )
    assert read(written(getattr(nx, f"write_{form}"), G)) == referrals(*SIGNED, *back)


def test_a_graph_file_keeps_lone_nodes_and_takes_options():
    G = nx.DiGraph([(1, 2, {"good": 3, "bad": 1, "time": "2024-01-31"})])
    G.add_node(0)
    file = io.BytesIO(written(nx.write_graphml, G))
    log = ebsl.read_log(file, evidence=("bad", "good"), nodetype=int)
    assert list(log.to_networkx()) == [1, 2, 0]
    assert log.to_pandas().iloc[0].tolist()[2:] == [
        1,
        3,
        "referral",
        pd.Timestamp("2024-01-31", tz="UTC"),
    ]
    with pytest.raises(ValueError, match="evidence= has no meaning"):
        read("a,b,1", evidence="weight")


def test_sheets():
    content = workbook([[1, 2, 4]], [[2, 3, -1]])
    with pytest.warns(UserWarning, match="sheet='Sheet1'"):
        read(content)
    assert read(content, sheet="Sheet1") == referrals(NUMBERED[0])
    assert read(content, sheet=2) == referrals(NUMBERED[1])


def test_a_missing_extra_is_named(monkeypatch):
    content = workbook([[1, 2, 4]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match="'tables'"):
        read(content)


def zipped(name, content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


def bomb(start, line):
    return gzip.compress(start + line * (40_000_000 // len(line)))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "digraph {\n a -> b\n}", "DOT.*read_dot"),
        (lambda: "nodedef>name\na", "GDF"),
        (lambda: "DL n=3\ndata:", "UCINET"),
        (lambda: "<html><body>a, b", "HTML"),
        (
            lambda: written(nx.write_adjlist, nx.cycle_graph(3, nx.DiGraph)),
            "read_adjlist",
        ),
        (lambda: written(pd.DataFrame(RECORDS).to_feather), "read_feather"),
        (lambda: zipped("content.xml", ""), "save it as .xlsx"),
        (lambda: zipped("log.csv", "a,b"), "unpack"),
        (lambda: pd.DataFrame(RECORDS).to_json(), "orient='records'"),
        (lambda: "// May\n" + json.dumps(RECORDS), "cannot be read as JSON"),
        (lambda: "a b c {}", "line 1.*delimiter"),
        (lambda: GRAPHML[:-9], "cannot be read as GraphML"),
        (lambda: "*Vertices 2\n*Arcs\n1 3", "not among the 2"),
        (
            lambda: "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1",
            "Matrix Market",
        ),
        (lambda: "*Vertices 99999999999", "declares"),
        (
            lambda: "%%MatrixMarket matrix coordinate real general\n2 2 99999999999",
            "declares",
        ),
        (
            lambda: "%%MatrixMarket matrix array real general\n99999 99999\n1",
            "declares",
        ),
        (lambda: '<!DOCTYPE x [<!ENTITY a "a">]>' + GRAPHML, "entities"),
        (lambda: '{"a":' * 100_000, "nested too deeply"),
        (lambda: "graph [" + " a [" * 100_000, "nested too deeply"),
        (lambda: bomb(b"", b"a,b\n") * 2, "unpack it first"),
        (lambda: bomb(b"[", b"[1,2],") * 2, "unpack it first"),
        (lambda: zipped("xl/workbook.xml", b"<c/>" * 25_000_000), "unpack it first"),
        (
            lambda: written(pd.DataFrame({"a": np.ones(10**7, "i1")}).to_parquet),
            "unpack it first",
        ),
    ],
)
def test_what_we_cannot_or_will_not_read_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        read(make())


@pytest.mark.parametrize("line", [b"\n", b"# nothing\r\n"])
def test_memory_does_not_grow_with_skipped_lines(line):
    content = bomb(b"a,b,4\n", line) + gzip.compress(b"b,c,x")
    tracemalloc.start()
    with pytest.raises(
        ValueError, match=f"line {40_000_000 // len(line) + 2}: the rating"
    ):
        read(content)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 20_000_000


def outcome(content, **options):
    try:
        log = ebsl.read_log(io.BytesIO(content), **options)
    except (ValueError, UserWarning) as error:
        return str(error)
    return list(log.to_networkx()), log.to_pandas().to_csv()


usual = st.sampled_from(["1", "2", "-3", "17", "12345678901"])
odd = st.sampled_from(
    [
        "",
        " ",
        " 7",
        "7 ",
        "007",
        "#1",
        "%",
        "Zoë",
        "\xa0",
        "\ufeff1",
        '"1"',
        '"a\nb"',
        '"',
        "from",
        "2.5",
        "a b",
        "\t",
        "\x0c",
        ":",
        "x" * 70,
        "Total",
    ]
)
lines = st.lists(usual, min_size=3, max_size=3) | st.lists(
    usual | usual | odd, min_size=2, max_size=4
)


@settings(max_examples=300)
@given(
    st.lists(lines, min_size=1, max_size=6),
    st.sampled_from([",", " ", "\t", ";", "::"]),
    st.sampled_from(["\n", "\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from([[], [["from", "to", "rating"]]]),
    st.sampled_from([7, 30, 1 << 19]),
)
def test_the_fast_way_gives_what_the_careful_way_gives(
    rows, delimiter, end, header, chunk
):
    content = end.join(map(delimiter.join, [*header, ["5", "6", "-1"], *rows])).encode()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(source, "_CHUNK_SIZE", chunk)
        patch.setattr(source, "_head_of", lambda chunks: next(chunks))
        fast = outcome(content, delimiter=delimiter)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain, "plain_columns", lambda *_: None)
        assert fast == outcome(content, delimiter=delimiter)


def test_a_plain_file_takes_the_fast_way():
    columns = plain.plain_columns(b"1,a long name,\r\n22,b,-3", ",", 3, "#%")
    assert [x.tolist() for x in columns] == [
        [b"1", b"22"],
        [b"a long name", b"b"],
        [b"", b"-3"],
    ]


def test_a_long_file_with_many_names_and_a_late_fault():
    rows = [
        (f"user {i * i % 9973}", f"user {i % 40_009}", i % 21 - 10)
        for i in range(60_000)
    ]
    content = "".join(f"{u},{v},{x}\n" for u, v, x in rows)
    G = ebsl.read_evidence(io.StringIO(content))
    assert list(G) == list(dict.fromkeys(name for row in rows for name in row[:2]))
    expected = nx.MultiDiGraph(
        (u, v, {"p": max(x, 0), "n": max(-x, 0)}) for u, v, x in rows
    )
    assert evidence_of(G) == evidence_of(expected)
    with pytest.raises(ValueError, match="line 60001: the rating 'x'"):
        read(content + "a,b,x")


def test_progress(capsys):
    read("a,b")
    assert capsys.readouterr().err == ""
    read("a,b", progress=True)
    assert "reading" in capsys.readouterr().err
