"""The reader guesses no role, loses no row in silence, and says what it read."""

import io
import json
import pickle
import random
import re
import sqlite3
import time
import warnings

import networkx as nx
import pandas as pd
import pytest
from files import complaint, read, referrals, written
from networks import evidence_of

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main
from nx_ebsl._common.message import BLANK

RATERS = [
    "worker",
    "WorkerId",
    "user_id",
    "reviewerID",
    "voter",
    "follower",
    "who",
    "x",
]
RATED = ["task", "item_id", "ProductId", "question", "asin", "target", "whom", "k"]
RATINGS = ["rating", "Score", "label", "overall", "grade"]
OTHERS = {"Id": 0, "helpful": 20, "vote": 30, "age": 40, "order_id": 700}


def attempt(content, **options):
    """The edges or None, and what the reader said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = read(content, **options)
        except (ValueError, nx.NetworkXError) as error:
            return None, [error.args[0]]
    return found, [x.message.args[0] for x in caught]


@pytest.mark.parametrize("seed", range(5))
def test_following_the_advice_gives_the_true_edges(seed):
    rng = random.Random(seed)
    for _ in range(60):
        true = dict(
            zip(
                ["source", "target", "rating"],
                map(rng.choice, [RATERS, RATED, RATINGS]),
                strict=True,
            )
        )
        rows = [(f"u{i % 3}", f"t{i}", rng.choice([-2, 3, 12])) for i in range(7)]
        frame = pd.DataFrame([("u0", "t9", -1), *rows], columns=list(true.values()))
        expected = referrals(
            *((u, v, max(x, 0), max(-x, 0)) for u, v, x in frame.values)
        )
        for name in rng.sample(sorted(OTHERS), rng.randrange(3)):
            frame[name] = range(OTHERS[name], OTHERS[name] + 8)
        content = frame[rng.sample(list(frame), frame.shape[1])].to_csv(index=False)

        found, said = attempt(content)
        assert said or found == expected, content
        for message in said:
            way = message.options[0]
            assert "columns" in way, (content, message)
            filled = {
                k: true[k] if x is BLANK else x for k, x in way["columns"].items()
            }
            assert read(content, **way | {"columns": filled}) == expected, content


def test_a_question_shows_each_column_and_names_none():
    message = complaint(read, "task,worker,label,seconds\nt1,w1,1,30\nt2,w1,0,45")
    assert "'label' holds ['1', '0'], 'seconds' holds ['30', '45']" in message
    assert "{'source': 'worker', 'target': 'task', 'rating': ...}" in message


def test_no_advice_skips_the_rows_that_a_wrong_column_lacks():
    content = "reviewerID,asin,overall,vote\na,x,5,\nb,x,1,\nc,x,4,2"
    found, [message] = attempt(content)
    assert found is None
    assert "'rating': ..." in message
    assert "skip_missing" not in message
    assert any("67% of them" in x for x in attempt(content, skip_missing=True)[1])


WRITERS = [
    nx.write_gml,
    nx.write_gexf,
    nx.write_graphml,
    nx.write_edgelist,
    lambda G, file: file.write(
        pd.Series(nx.node_link_data(G)).to_json(double_precision=15).encode()
    ),
]
NAMES = [
    "type",
    "label",
    "id",
    "key",
    "start",
    "value",
    "sign",
    "name",
    "w",
    "directed",
]


@pytest.mark.parametrize("write", WRITERS)
def test_what_networkx_writes_reads_back_or_is_told(write):
    rng, silent = random.Random(1), 0
    for _ in range(40):
        G = rng.choice([nx.DiGraph, nx.Graph, nx.MultiDiGraph])()
        other = {rng.choice(NAMES): rng.choice(["friend", "mutual friend", "x"])}
        amounts = rng.choice([[0, 2, 3_000_000_000, 2**53], [1e-5, 0.1, 2.5e20]])
        for u, v in ("ab", "bc", "cd"):
            G.add_edge(u, v, p=rng.choice(amounts), n=rng.choice(amounts), **other)
        try:
            content = written(write, G)
        except nx.NetworkXError:  # it refuses some of the names itself
            continue
        one_way = write is nx.write_edgelist  # which does not say if it is directed
        rows = (G if one_way else G.to_directed()).edges(data=True)
        found, said = attempt(content)
        assert said or found == referrals(*((u, v, x["p"], x["n"]) for u, v, x in rows))
        silent += not said
    assert silent > 20


@pytest.mark.parametrize(
    "write",
    [
        *WRITERS,
        nx.write_pajek,
        nx.write_weighted_edgelist,
        nx.write_adjlist,
        nx.write_multiline_adjlist,
        lambda G, file: file.write(json.dumps(nx.adjacency_data(G)).encode()),
        lambda G, file: file.write(json.dumps(nx.cytoscape_data(G)).encode()),
    ],
)
def test_signed_weights_from_networkx_read_back_or_are_told(write):
    rng = random.Random(2)
    for _ in range(20):
        amounts = rng.choice([[-2, 12, 3_000_000_000], [1e-5, -0.1, 2.5e20]])
        rows = [(u, v, rng.choice(amounts)) for u, v in ("ab", "bc", "cd")]
        G, other = nx.DiGraph(), {rng.choice(NAMES): rng.choice(["friend", "x y"])}
        G.add_weighted_edges_from(rows, **other)
        found, said = attempt(written(write, G))
        expected = referrals(*((u, v, max(x, 0), max(-x, 0)) for u, v, x in rows))
        assert said or found == expected, other


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (
            "ann,bo,trust\nbo,cy,distrust\nann,cy,trust",
            {},
            [("ann", "bo", 1, 0), ("bo", "cy", 0, 1), ("ann", "cy", 1, 0)],
        ),
        ("a,b,distrust\nb,c,trust", {}, [("a", "b", 0, 1), ("b", "c", 1, 0)]),
        (
            "a,b,vote\nb,c,veto",
            {"values": {"vote": 1, "veto": -1}},
            [("a", "b", 1, 0), ("b", "c", 0, 1)],
        ),
        (
            "worker,t1,t2\nw1,1,0\nw2,0,",
            {"matrix": True, "values": {"1": 1, "0": -1}},
            [("w1", "t1", 1, 0), ("w1", "t2", 0, 1), ("w2", "t1", 0, 1)],
        ),
        (
            "worker,t1,t2\nw1,yes,no",
            {"matrix": True, "values": {"yes": 1, "no": -1}},
            [("w1", "t1", 1, 0), ("w1", "t2", 0, 1)],
        ),
        (
            "name,age,t1\nw1,31,-1",
            {"matrix": True, "skip_columns": "age"},
            [("w1", "t1", 0, 1)],
        ),
        ("task,worker,rating\nt,w,-1", {}, [("w", "t", 0, 1)]),
        (
            "Id,ProductId,UserId,Score,Text\n1,x,a,5,fine",
            {"scale": (1, 5)},
            [("a", "x", 1, 0)],
        ),
        ("user_id,item_id,rating,text\na,x,-1,meh", {}, [("a", "x", 0, 1)]),
        ("user_id,rater_id,rating\na,b,-1", {}, [("b", "a", 0, 1)]),
        ("rater,ratee,task,rating\na,b,t,-1", {}, [("a", "b", 0, 1)]),
        ("from,to,created_at,deleted_at\na,b,2024-01-01,", {}, [("a", "b", 1, 0)]),
        (
            "a,b,0.5,200",
            {"scale": (-1, 1), "columns": ["source", "target", "rating", "count"]},
            [("a", "b", 150, 50)],
        ),
        (
            "from,to,times\na,b,3",
            {"columns": {"source": 0, "target": 1, "count": "times"}},
            [("a", "b", 3, 0)],
        ),
    ],
)
def test_read_without_a_warning(content, options, expected):
    assert read(content, **options) == referrals(*expected)


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (
            "1,1,-1\n1,2,-1\n2,2,1",
            {"kind": "functional"},
            "2 of 3 rows count for nothing",
        ),
        ("a,a,12\n" * 11, {}, "11 of 11 rows count for nothing"),
        (pd.Series(nx.cytoscape_data(nx.path_graph(3))).to_json(), {}, "Cytoscape"),
        ('{"rows": [], "graph": {"edges": [1]}}', {}, "neither records"),
        ("r1,d1,701,1\nr2,d1,702,0", {}, "may hold ids"),
        (
            "from,to,created_at,deleted_at\na,b,2024-01-01,2024-02-01\nb,c,2024-01-01,",
            {},
            "'deleted_at', 1 rows",
        ),
        (
            "from,to,rating,is_active\na,b,-1,0\nb,c,1,1",
            {"columns": (0, 1, 2)},
            "'is_active', 1 rows",
        ),
        ('from,to\nann,"bo, cy"\nbo,cy\ncy,ann', {}, "lists several nodes"),
        (
            "version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 12",
            {},
            "Git LFS",
        ),
        ("who,whom,trust\na,b,distrust", {}, "may be a header"),
        (
            "w,a,b,z\nx,1,2,3\ny,2,2,4\nv,-1,3,2",
            {"matrix": True},
            "'z' looks like a total",
        ),
        (
            "a,b,1,-2",
            {"columns": {"source": 0, "target": 1, "count": 3}},
            "count '-2' is negative",
        ),
        ("a,b,2\na,c,4", {}, "scale=(..., ...)"),
        ("from,to,rating,count\na,b,-1,200", {}, "the role 'count'"),
    ],
)
def test_told(content, options, said):
    assert said in complaint(read, content, **options)


def test_words_in_memory_are_no_header():
    rows = [("a", "b", "trust"), ("b", "c", "distrust")]
    assert evidence_of(ebsl.from_ratings(rows)) == referrals(
        ("a", "b", 1, 0), ("b", "c", 0, 1)
    )


@pytest.mark.parametrize("factory", [None, sqlite3.Row])
def test_a_cursor_is_read_by_its_names(factory):
    database = sqlite3.connect(":memory:")
    database.row_factory = factory

    def cursor(*names):
        return database.execute("select 'a' as {}, 'b' as {}, -2 as {}".format(*names))

    G = ebsl.from_ratings(cursor("ratee", "rater", "rating"))
    assert evidence_of(G) == referrals(("b", "a", 0, 2))
    assert "'points'" in complaint(
        ebsl.from_ratings, cursor("rater", "ratee", "points")
    )
    assert not ebsl.from_ratings(
        database.execute("select 1 as ratee, 2 as rater where 0")
    )
    if factory is None:
        assert list(ebsl.from_ratings(cursor("x", "y", "z")).edges) == [("a", "b")]
    database.close()


@pytest.mark.parametrize(
    ("query", "evidence"),
    [
        ("select 'a' rater, 'b' ratee, -2 points, 1706659200 time", (0, 2)),
        ("select 'a' id, 'b' x, -2 y", (0, 2)),
        ("select 'a' u1, 'b' u2, 3 good_n, 1 bad_n, 'referral' kind", (3, 1)),
    ],
)
def test_a_cursor_whose_names_fit_the_usual_order_is_read_in_it(query, evidence):
    database = sqlite3.connect(":memory:")
    with pytest.warns(UserWarning, match="read by their order"):
        G = ebsl.from_ratings(database.execute(query))
    database.close()
    assert evidence_of(G) == referrals(("a", "b", *evidence))


@pytest.mark.parametrize("graph", [nx.DiGraph, nx.MultiDiGraph, nx.Graph])
def test_a_view_of_edges(graph):
    for data, evidence in [({}, (1, 0)), ({"p": 2, "n": 3}, (2, 3))]:
        G = graph([("a", "b", data)])
        expected = referrals(*((u, v, *evidence) for u, v in G.to_directed().edges()))
        assert evidence_of(ebsl.from_ratings(G.edges)) == expected


def first_time(text, **options):
    log = ebsl.EvidenceLog([{"from": "a", "to": "b", "time": text}], **options)
    return ebsl.TrustModel(log).now.isoformat()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Tue Mar 05 09:30:00 PST 2024", "2024-03-05T17:30:00"),
        ("Tue Mar  5 09:30:00 +0100 2024", "2024-03-05T08:30:00"),
        ("Tue, 05 Mar 2024 09:30:00 EDT", "2024-03-05T13:30:00"),
        ("20240131T100000Z", "2024-01-31T10:00:00"),
        ("06 17, 2018", "2018-06-17T00:00:00"),
    ],
)
def test_spellings_of_time(text, expected):
    assert first_time(text) == expected + "+00:00"


@pytest.mark.parametrize(
    "clock", ["10:00:99", "25:00 pm", "13:00 am", "10:00+01:99", "10:00 XYZ"]
)
def test_a_wrong_time_of_day(clock):
    assert clock in complaint(first_time, f"2024-01-31 {clock}")


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be set")
@pytest.mark.parametrize("zone", ["UTC0", "EST5EDT", "CET-1CEST"])
def test_a_zone_name_means_the_same_on_every_machine(zone, monkeypatch):
    form = {"time_format": "%Y-%m-%d %H:%M %Z"}
    try:
        monkeypatch.setenv("TZ", zone)
        time.tzset()
        assert first_time("2024-01-31 10:00 EST", **form) == "2024-01-31T15:00:00+00:00"
        assert "does not fit" in complaint(first_time, "2024-01-31 10:00 CET", **form)
    finally:
        monkeypatch.undo()
        time.tzset()


def test_the_time_that_is_named_has_no_rival():
    content = "rater,ratee,created_at,updated_at,closed_at\n"
    content += "a,b,2020-01-01,2021-01-01,2022-01-01"
    columns = {"source": 0, "target": 1, "time": "updated_at"}
    assert (
        ebsl.TrustModel(ebsl.read_log(io.StringIO(content), columns=columns)).now.year
        == 2021
    )


def test_the_summary_of_a_read(tmp_path, capsys):
    header = "from,to,rating,note\n"
    (path := tmp_path / "x.csv").write_text(f"{header}a,b,-1,\n{header}a,a,1,\na,c,,\n")
    with pytest.warns(UserWarning, match="1 of 3 rows"):
        log = ebsl.read_log(path, skip_missing=True)
    [summary] = pickle.loads(pickle.dumps(log)).notes
    assert summary.split("; ")[1:] == [
        "1 left out as a repeated header",
        "1 left out for missing evidence",
        "1 left out of all verdicts, as a node rates itself",
        "not used: 'note'",
    ]
    assert "3 rows, split at commas, a header, source = 'from'" in summary
    assert summary in str(log)
    main([str(path), "--skip-missing"])
    assert summary in capsys.readouterr().err
    assert "2 left out as cells of 0" in str(
        ebsl.read_log(io.StringIO(",a,b\na,0,2\nb,1,0"))
    )
    log.extend([("b", "c", -1)])
    assert len(log.latest().notes) == 2


@pytest.mark.parametrize(
    "name", ["\uff1d1", " =1", "a =1", "a\n=1", "a;=1", "a;\uff20b"]
)
def test_no_cell_can_start_a_formula(name, tmp_path, capsys):
    G = nx.DiGraph([("me", name, {"p": 2.0, "n": 0.0})])
    ebsl.write_evidence(G, path := tmp_path / "x.csv")
    assert evidence_of(ebsl.read_evidence(path)) == evidence_of(G)
    main([str(path), "--source", "me", "--format", "csv"])
    for text in (capsys.readouterr().out, path.read_text("utf-8")):
        assert len(text.splitlines()) > 1
        assert not re.search(r'[,; \n]"?[=\uff1d\uff20]', text)
