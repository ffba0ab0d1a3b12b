"""A cell means the same on every way in, and a typed one stays typed."""

import bz2
import io
import json
from datetime import date, datetime, time, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from files import complaint, read, referrals, workbook, written
from hypothesis import given, settings
from hypothesis import strategies as st
from networks import evidence_of

import nx_ebsl as ebsl

HEADER = ["source", "target", "rating"]


def files_of(rows):
    frame = pd.DataFrame(rows, columns=HEADER)
    G = nx.MultiDiGraph((u, v, {"weight": x}) for u, v, x in rows)
    quoted = frame.to_csv(index=False, quoting=2)
    return {
        "csv": quoted.encode(),
        "tsv": frame.to_csv(index=False, sep="\t", quoting=2).encode("utf-16"),
        "german": frame.to_csv(index=False, sep=";", decimal=",", quoting=1).encode(),
        "bzip2": bz2.compress(quoted.encode()),
        "xlsx": workbook([HEADER, *rows]),
        "parquet": written(frame.to_parquet),
        "json": json.dumps(rows).encode(),
        "lines": "\n".join(map(json.dumps, frame.to_dict("records"))).encode(),
        "node-link": json.dumps(
            {"nodes": [], "links": frame.to_dict("records")}
        ).encode(),
        "graphml": written(nx.write_graphml, G),
        "gexf": written(nx.write_gexf, G),
        "gml": written(nx.write_gml, G, stringizer=str),
        "ours": written(ebsl.write_evidence, G, evidence="weight"),
    }


def frames_of(rows):
    frame = pd.DataFrame(rows, columns=HEADER)
    columns = frame.to_dict("list")
    return [
        rows,
        frame,
        frame.astype(object),
        frame.astype({"source": "category"}),
        frame.set_index(["source", "target"]).rating,
        frame.to_dict("records"),
        frame.to_records(index=False),
        pl.DataFrame(columns),
        pa.table(columns),
    ]


awkward = ["007", "NA", "1e3", "a,b;c", 'say "hi"', "Łoś", "#1", "<&>", "Total", "1,5"]
names = st.sampled_from([*awkward, "x|y", "null", "true", "x" * 70, "2024-01-31", "é"])
numbers = st.sampled_from([1.125, -2.5, 1e-5, 1234.0, -1e15, 0.1, 3e20, -7.0])


@settings(max_examples=25)
@given(st.lists(st.tuples(names, names, numbers), min_size=1, max_size=6))
def test_one_table_gives_one_log_in_every_format(rows):
    rows = [("ann", "bo", -0.25), *rows]
    expected = sorted([u, v, max(x, 0), max(-x, 0)] for u, v, x in rows)
    logs = {x: ebsl.read_log(io.BytesIO(y)) for x, y in files_of(rows).items()}
    logs |= dict(enumerate(map(ebsl.EvidenceLog, frames_of(rows))))
    for name, log in logs.items():
        assert sorted(log.to_pandas().iloc[:, :4].values.tolist()) == expected, name


def test_a_number_in_a_workbook_is_not_read_as_text():
    content = workbook([HEADER, ["a", "b", 1.125], ["a", "c", "-2,5"]])
    assert read(content) == referrals(("a", "b", 1.125, 0), ("a", "c", 0, 2.5))


@pytest.mark.parametrize(
    "day", [date(2024, 1, 31), datetime(2024, 1, 31), "2024-01-31"]
)
@pytest.mark.parametrize("clock", [time(9, 30), timedelta(hours=9.5), "09:30"])
def test_a_date_and_a_clock_are_one_time(day, clock):
    rows = [[*HEADER, "date", "time"], ["a", "b", -1, day, clock]]
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    for log in (
        ebsl.read_log(io.BytesIO(workbook(rows))),
        ebsl.read_log(io.BytesIO(written(frame.to_parquet))),
        ebsl.EvidenceLog(frame),
        ebsl.EvidenceLog(rows),
    ):
        assert log.to_pandas().time[0] == pd.Timestamp("2024-01-31 09:30Z")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["a", "c", "=1+1"], "row 3: column 2 (from 0) holds a formula that was never"),
        (["=A2", "=B2", "=C2"], "row 3: column 0 (from 0) holds a formula"),
        (["#REF!", "c", 1], "row 3: column 0 (from 0) holds the error #REF!"),
    ],
)
def test_a_cell_without_a_plain_value(row, message):
    content = workbook([HEADER, ["a", "b", -1], row])
    assert message in complaint(read, content, skip_missing=True)


def test_a_formula_in_an_unused_column_is_no_fault():
    content = workbook([[*HEADER, "note"], ["a", "b", -1, "=1+1"]])
    assert read(content) == referrals(("a", "b", 0, 1))


def test_a_cover_is_passed_over():
    cover = [["Ratings for May"], [], ["Author", "Ann"], ["Version", 3]]
    assert read(workbook(cover, [HEADER, ["a", "b", -1]])) == referrals(
        ("a", "b", 0, 1)
    )


@pytest.mark.parametrize("twins", [("Ann", "ann"), ("Zoë", "Zoe\u0308"), ("7", "7.0")])
def test_names_that_look_alike_on_every_way_in(twins):
    rows = [(twins[0], "x", -1.0), (twins[1], "x", 2.0)]
    for name, content in files_of(rows).items():
        assert name == "ours" or "look alike" in complaint(read, content)
    for frame in frames_of(rows):
        assert "look alike" in complaint(ebsl.EvidenceLog, frame)
    log = ebsl.EvidenceLog(rows[:1])
    graph = nx.DiGraph([(twins[1], "x", {"p": 1})])
    assert "look alike" in complaint(log.add, twins[1], "x", 1)
    assert "look alike" in complaint(log.extend, rows[1:])
    assert "look alike" in complaint(log.extend, graph)
    assert len(log) == 1


def test_a_twin_is_news_only_once():
    log = ebsl.EvidenceLog([("Ann", "ann", -1)], nodetype=str)
    log.add("ann", "Ann", 1)
    log.extend([("ann", "Ann", -1)])
    assert "look alike" in complaint(ebsl.EvidenceLog([(7, 8)]).add, "7", 8, 1)


LONG = [(1234567890123456789, 1, -1), (1234567890123456788, 1, 2)]


@pytest.mark.parametrize(
    "call",
    [
        lambda: ebsl.from_ratings(np.array(LONG, dtype=float)),
        lambda: ebsl.from_ratings(np.array([(2**24 + 1, 1, -1)], dtype="f4")),
        lambda: ebsl.from_ratings(pd.DataFrame(LONG, columns=HEADER, dtype=float)),
        lambda: ebsl.EvidenceLog().add(float(LONG[0][0]), 1, 1),
        lambda: read(workbook([HEADER, *LONG])),
        lambda: read(written(lambda x: np.savetxt(x, [(9e18 + 1024, 1, -1)]))),
        lambda: read("1.23457E+18,1,-1"),
        lambda: read("[[1.2345678901234568e18, 1, -1]]"),
    ],
)
def test_an_id_that_has_lost_digits(call):
    assert "may have lost digits" in complaint(call)


def test_long_integers_stay_apart():
    assert len(ebsl.from_ratings(np.array(LONG))) == len(ebsl.from_ratings(LONG)) == 3


@pytest.mark.parametrize("form", ["%.18e", "%f", "%.1f"])
def test_integers_that_were_written_as_floats(form):
    content = written(lambda x: np.savetxt(x, [(1, 20, -4), (0, 1, 3)], form))
    assert read(content) == referrals((1, 20, 0, 4), (0, 1, 3, 0))


@pytest.mark.parametrize("width", [3, 4, 6, 2000])
def test_an_array_with_an_edge_in_each_column(width):
    assert "transpose" in complaint(
        ebsl.from_ratings, np.arange(2 * width).reshape(2, -1)
    )


@pytest.mark.parametrize(
    "content",
    [
        "source,target,rating,tags\na,b,-2,fast|good|cheap",
        "source,target,rating,tags\na,b,-2,from;to;rating",
        "SOURCE_SUBREDDIT\tTARGET_SUBREDDIT\tPOST_ID\tTIMESTAMP\tLINK_SENTIMENT\t"
        "PROPERTIES\n"
        + "a\tb\t1u4nrps\t2013-12-31 16:39:58\t-1\t345.0,298.0,0.75\n"
        * 2,
        ":START_ID(User),:END_ID(User),weight:float,:TYPE\na,b,-2,RATED",
        "~id,~from,~to,~label,weight:Double\ne1,a,b,rated,-2",
        "_start,_end,_type,rating\na,b,RATED,-2",
        "_key,_from,_to,_rev,score\n1,a,b,_x,-2",
        "source.name,target.name,r.weight\na,b,-2",
        "buyer,seller,from_city,to_city,rating\na,b,x,y,-2",
        "from,to,p,n\na,b,False,True\na,b,FALSE,true",
        workbook([["from", "to", "p", "n"], *[["a", "b", False, True]] * 2]),
        written(
            pd.DataFrame(
                {
                    "from": ["a"],
                    "to": "b",
                    "tags": [[1, 2]],
                    "x": [{"y": 1}],
                    "score": -2,
                }
            ).to_parquet
        ),
    ],
    ids=lambda x: repr(x)[:20],
)
def test_ordinary_files(content):
    assert read(content) == referrals(("a", "b", 0, 2))


def test_a_known_header_stays_known_with_more_columns():
    content = "i,j,v,date,strategy_id\n1,2,5,2024-01-31,11"
    assert read(content) == referrals((1, 2, 5, 0))


def test_files_that_pack_well_are_read():
    frame = pd.DataFrame({"from": ["a"] * 200_000, "to": "b", "note": "all fine " * 20})
    line = f"a,b,{frame.note[0]}\n".encode()
    packed = bz2.compress(b"from,to,note\n") + bz2.compress(line * 10_000) * 20
    for content in (packed, written(frame.to_parquet)):
        assert len(content) < 20_000
        assert read(content) == referrals(("a", "b", 200_000, 0))


WORDS = {"follow": 1, "Mute": -3, "mixed": (1, 2)}


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("from,to,action\na,b,follow\na,b,MUTE\na,b,mixed", {}, (2, 5)),
        ("a,b,follow\na,b,mute", {}, (1, 3)),
        ("a follow b\na mute b", {}, (1, 3)),
        ("from,to,rating\na,b,follow", {}, (1, 0)),
        ("from,to,weight,type\na,b,10,follow\na,b,2,mute", {}, (10, 6)),
        ("x,y,z\nmute,a,b", {"columns": ("y", "z", "x")}, (0, 3)),
        ("from,to,rating\na,b,1\na,b,2", {"values": {1: -1, 2.0: 4}}, (4, 1)),
        ("a,b,fair", {"values": {"fair": 2}, "scale": (1, 5)}, (0.25, 0.75)),
    ],
)
def test_values_for_words(content, options, expected):
    assert read(content, **{"values": WORDS} | options) == referrals(
        ("a", "b", *expected)
    )


@pytest.mark.parametrize(
    ("content", "values", "message"),
    [
        ("a,b,follow\na,c,ban", WORDS, "line 2: the word 'ban' is not among"),
        ("a,b,follow\na,c,", WORDS, "line 2: the word is empty"),
        ("a,b,5", WORDS, "no column holds any of the words"),
        ("a,b,x", {"x": 1, "X": 2}, "twice"),
        ("a,b,x", {"x": (1, -1)}, "must give 'x' a number"),
        ("a,b,x", ["x"], "must be a dict"),
    ],
)
def test_bad_values(content, values, message):
    assert message in complaint(read, content, values=values)


def test_values_in_memory():
    rows = [("a", "b", "follow"), ("a", "b", "mute")]
    assert evidence_of(ebsl.from_ratings(rows, values=WORDS)) == referrals(
        ("a", "b", 1, 3)
    )
