import bz2
import gzip
import io
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from files import read, referrals
from networks import evidence_of

import nx_ebsl as ebsl

CLEAN = 'source,target,rating\nZoë,"Smith, J.",2.5\nNA,007,-1\nZoë,"Smith, J.",-4\n'
EXPECTED = referrals(("Zoë", "Smith, J.", 2.5, 4), ("NA", "007", 0, 1))
ROWS = CLEAN.partition("\n")[2]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        ROWS,
        *(
            CLEAN.encode(x)
            for x in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        gzip.compress(CLEAN.encode("utf-16"), mtime=0),
        bz2.compress(CLEAN.encode()),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n", 2).rstrip(),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace("\n", ",,\n") + "\x1a",
        CLEAN.replace("-", "−"),
        "Ratings for May, 2024\nExported by the shop\n\n" + CLEAN,
        "# source,target,rating\n" + ROWS + "# the end\n",
        CLEAN + "\ufeffsource,target,rating\n",
        *(
            f"{header}\n{ROWS}"
            for header in (
                "From,To,Score",
                "RATER,ratee,weight",
                "source_id,Target ID,trust_value",
                "buyer,seller,rating",
            )
        ),
        "sep=;\nsource;target;rating\nZoë;Smith, J.;2,5\nNA;007;-1\nZoë;Smith, J.;-4",
        "Zoë;Smith, J.;2,5\nNA;007;-1\nZoë;Smith, J.;-4",
        "Zoë\tSmith, J.\t+2.5\nNA\t007\t-1\nZoë\tSmith, J.\t-4",
        'Zoë  "Smith, J."  2.5\n NA 007 -1 \nZoë "Smith, J."\t-4',
        ',time,score,to,from\n0,9:00,2.5,"Smith, J.",Zoë\n'
        '1,9:01,-1,007,NA\n2,,-4,"Smith, J.",Zoë',
        "to, from, negative, positive, note\n"
        '"Smith, J.", Zoë, 4, 2.5,"two\n# lines"\n007, NA, 1, 0,',
    ],
    ids=lambda content: repr(content)[:40],
)
def test_one_table_saved_in_many_ways(content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1 2\n1 2\n-2 3", {}, [(1, 2, 2, 0), (-2, 3, 1, 0)]),
        ("1,007\n", {}, [("1", "007", 1, 0)]),
        ("1,007\n1,7", {"nodetype": int}, [(1, 7, 2, 0)]),
        ("1,2\n", {"nodetype": str}, [("1", "2", 1, 0)]),
        ("Ann Lee,Bo Ray\n", {}, [("Ann Lee", "Bo Ray", 1, 0)]),
        ("# Directed\n# FromNodeId\tToNodeId\n0\t1\n", {}, [(0, 1, 1, 0)]),
        ("% asym\n% 2 3 3\n1 2 +1\n2\t3 .8", {}, [(1, 2, 1, 0), (2, 3, 0.8, 0)]),
        ("1\t2 -1\n2\t3 .8", {}, [(1, 2, 0, 1), (2, 3, 0.8, 0)]),
        ("% sym unweighted\n1 2\n", {}, [(1, 2, 1, 0), (2, 1, 1, 0)]),
        ("1 2 -3 1289241911.7", {}, [(1, 2, 0, 3)]),
        ("1,2,3,1289241911000", {}, [(1, 2, 3, 0)]),
        ("1,2,3,2024-01-31", {}, [(1, 2, 3, 0)]),
        ("1 2 3 4", {"columns": (0, 1, 2, 3)}, [(1, 2, 3, 4)]),
        ("a b 0,5 1,25", {"columns": (0, 1, 2, 3)}, [("a", "b", 0.5, 1.25)]),
        ("a;b;1.234,5\na;c;1.000", {}, [("a", "b", 1234.5, 0), ("a", "c", 1000, 0)]),
        ('a,b,"1,234"', {"decimal": "."}, [("a", "b", 1234, 0)]),
        ("a,b,1.234", {}, [("a", "b", 1.234, 0)]),
        (
            "a,b,1\na,b,4\na,c,5",
            {"scale": (1, 5)},
            [("a", "b", 0.75, 1.25), ("a", "c", 1, 0)],
        ),
        (
            "seq who whom bytes at\n0 7 8 -900 5\n1 8 9 300 6",
            {"columns": (1, 2, 3)},
            [(7, 8, 0, 900), (8, 9, 300, 0)],
        ),
        ("x,y,z\n1,2,-3", {"columns": ("Y", "x", "z")}, [(2, 1, 0, 3)]),
        (
            "x,y,z\n1,2,3",
            {"columns": {"source": "x", "target": 1, "n": "z"}},
            [(1, 2, 0, 3)],
        ),
        ("9,1,2,-3", {"columns": (None, "target", "source", "rating")}, [(2, 1, 0, 3)]),
        ("who,whom\n1,2", {"columns": (0, 1), "header": True}, [(1, 2, 1, 0)]),
        ("from,to\n", {"header": False}, [("from", "to", 1, 0)]),
        ("My log\n1:2", {"skip": 1, "delimiter": ":"}, [(1, 2, 1, 0)]),
        ("#a,b,1", {"comments": ""}, [("#a", "b", 1, 0)]),
        ("#a,b,1\nc,d,1", {"comments": "#"}, [("c", "d", 1, 0)]),
        ("Аня,Юля".encode("cp1251"), {"encoding": "cp1251"}, [("Аня", "Юля", 1, 0)]),
        ("source,target,rating\n", {}, []),
    ],
)
def test_shapes_and_options(content, options, expected):
    assert read(content, **options) == referrals(*expected)


def test_one_pair_with_both_kinds():
    expected = {(1, 2, "referral"): (4, 1), (1, 2, "functional"): (0, 2)}
    rows = "1,2,3,1,referral\n1,2,0,2,Functional\n1,2,1,0,referral"
    assert read("from,to,p,n,type\n" + rows) == expected
    with pytest.warns(UserWarning, match="were read as p and n"):
        assert read(rows) == expected


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,b,1\n\nb,c,x", {}, "line 3: the rating 'x'"),
        ("a,b,NA\nb,c,1", {}, "line 1: the rating 'NA'"),
        ("a,b,1\nb,c,1_0", {}, "line 2: the rating '1_0'"),
        ("a,b,1\nb,c,1e999", {}, "line 2: the rating '1e999'"),
        pytest.param("a,b,\n" * 300 + "a,b,-9", {}, "line 301", id="late column"),
        ("a,b,1\nb,c,", {}, "line 2: the rating is empty"),
        ("a,b,1\n,c,1", {}, "line 2: the source is empty"),
        ("1 2 3 1289241911\n1 2 1289241911", {}, "line 2.*has 3 cells"),
        ("source,target,rating\na,b,2,5", {}, "line 2.*has 4 cells"),
        ('a,b,1\n"b,c,1\nc,d,1', {}, "line 2: a quote"),
        ('a,b,1\n"b,c,1\n"c",d,1', {}, "line 2: a quote"),
        ("from,to,p,n\na,b,1,-1", {}, "line 2: the n '-1' is negative"),
        ("from,to,kind\na,b,friend", {}, "line 2: the kind 'friend'"),
        ("from,to,kind\na,b,referral", {"kind": "functional"}, "contradicts"),
        ("a,b,1e308\na,b,1e308", {}, "overflows"),
        ("a,b,6", {"scale": (1, 5)}, "line 1: the rating '6' is outside"),
        ("a,b", {"scale": (1, 5)}, "scale= needs"),
        ("a,b,3", {"scale": (5, 5)}, "scale must"),
        ("1,x", {"nodetype": int}, "line 1: the target 'x'"),
        ("1 2 -3 4", {}, "columns="),
        ("1 2 3 4 5", {}, "columns="),
        ("who,whom,much\n1,2,3", {}, "columns="),
        ("who,whom\n1,2", {}, "header="),
        ("from,to,grade\n1,2,3", {}, "'grade'.*columns="),
        *(
            pytest.param(
                "from,to,grade\n" + row * 300 + "1,2,-9", {}, "'grade'", id="late grade"
            )
            for row in ("1,2,\n", "1,2\n")
        ),
        ("from,to,score,weight\n1,2,3,4", {}, "'score' and 'weight'.*columns="),
        ("from,to,n\n1,2,3", {}, "columns="),
        ("from,to\n1,2", {"columns": ("from", "whom")}, "'whom'"),
        ("1,2", {"columns": (0, 1, 2)}, "column 2"),
        ('a,b,"1,234"', {}, "line 1.*decimal="),
        ("a;b;1.234", {}, "line 1.*decimal="),
        ("a;b;0,5\na;c;0.5", {}, "line 2"),
        ("a,b,1\n#c,d,1", {}, "line 2.*comments="),
        ("% bip unweighted\n1 1", {}, "target_prefix="),
        ("a\nb", {}, "delimiter="),
        ("", {}, "no rows"),
        ("Zoë,a\n".encode() + "Zoë,b\n".encode("cp1252"), {}, "line 2.*encoding="),
        (b"PK\x03\x04\x14\x00", {}, "workbook"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", {}, "workbook"),
        (bytes(range(256)), {}, "binary"),
        (gzip.compress(b"a,b\n" * 99, mtime=0)[:-9], {}, "damaged"),
        pytest.param("a,b\n" + "c" * 100_001, {}, "line 2.*100,000", id="long line"),
    ],
)
def test_a_fault_is_named(content, options, message):
    with pytest.raises((ValueError, nx.NetworkXError), match=message):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "options", "message", "expected"),
    [
        (
            "a,b,1\na,c,5",
            {},
            "look like stars",
            referrals(("a", "b", 1, 0), ("a", "c", 5, 0)),
        ),
        (CLEAN.encode("cp1252"), {}, "encoding=", EXPECTED),
        (
            "1,2.0\n2,3.0",
            {},
            "look alike",
            referrals(("1", "2.0", 1, 0), ("2", "3.0", 1, 0)),
        ),
        ("1 2 3 4", {}, "read as p and n", referrals((1, 2, 3, 4))),
        ("a b 0,5 1,25", {}, "read as p and n", referrals(("a", "b", 0.5, 1.25))),
        ("Ann,ann", {}, "look alike", referrals(("Ann", "ann", 1, 0))),
        ("1 2 1289241911", {}, "Unix time", referrals((1, 2, 1, 0))),
        (
            "from,to,verdict\n1,2,bad",
            {},
            "'verdict' is ignored",
            referrals((1, 2, 1, 0)),
        ),
        (
            "1 2\n2 3",
            {"kind": "functional"},
            "target_prefix=",
            {(1, 2, "functional"): (1, 0), (2, 3, "functional"): (1, 0)},
        ),
    ],
)
def test_a_guess_comes_with_a_warning(content, options, message, expected):
    with pytest.warns(UserWarning, match=message):
        assert read(content, **options) == expected


def test_an_endless_line_is_refused():
    class Endless:
        def read(self, size):
            return b"a" * size

    with pytest.raises(ValueError, match=r"line 1.*100,000"):
        ebsl.read_evidence(Endless())


def test_paths_open_files_and_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "log.csv"
    path.write_text(CLEAN, "utf-8-sig")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    with path.open(encoding="utf-8") as text:
        for file in (path, str(path), text, "-"):
            assert evidence_of(ebsl.read_evidence(file)) == EXPECTED
    path.write_text("a,b,1\nb,c,?")
    with pytest.raises(ValueError, match=r"log\.csv, line 2"):
        ebsl.read_evidence(path)


def test_filmtrust_keeps_film_7_apart_from_user_7(filmtrust):
    assert filmtrust[1050]["film 251"] == {
        "p": 2 / 3.5,
        "n": 1.5 / 3.5,
        "kind": "functional",
    }
    assert {7, "film 7"} <= set(filmtrust)
    total = sum(
        p + n
        for (*_, kind), (p, n) in evidence_of(filmtrust).items()
        if kind == "functional"
    )
    assert total == pytest.approx(35_497)


def test_from_ratings():
    rows = [(1, "007", 2.5), (1, "007", -1), ((2, 3), 1, 0)]
    expected = referrals((1, "007", 2.5, 1), ((2, 3), 1, 0, 0))
    frame = pd.DataFrame(rows, columns=["rater", "ratee", "score"])
    for table in (
        rows,
        iter(rows),
        frame,
        frame.iloc[:, ::-1].reset_index(),
        frame.to_dict("records"),
        frame.itertuples(),
        pd.DataFrame(rows),
    ):
        assert evidence_of(ebsl.from_ratings(table)) == expected
    assert evidence_of(ebsl.from_ratings(np.array([[1, 2, 3, 4]]))) == referrals(
        (1, 2, 3, 4)
    )
    assert len(ebsl.from_ratings([])) == 0


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(1, 2, 3), (1, 2)], "row 1"),
        ([(1, 2, 3), (1, None, 3)], "row 1: the target is empty"),
        ([(1, 2, None)], "row 0: the rating is empty"),
        ([(1, 2, 3, None)] * 300 + [(1, 2, 3, 50)], "row 0: the n is empty"),
        ([(1, 2, 3, None)] * 300 + [(1, 2, 3, "functional")], "row 0: the kind"),
        (
            [{"from": 1, "to": 2}] * 300 + [{"from": 1, "to": 2, "x": -9}],
            "which is the rating.*'x' holds",
        ),
        ([(1, [2], 3)], "row 0: the target"),
        (["ab"], "row 0"),
        (
            pd.DataFrame({"from": [1, 2], "to": [2, 3], "score": [1, np.nan]}),
            "row 1: the rating",
        ),
    ],
)
def test_from_ratings_names_the_bad_row(rows, message):
    with pytest.raises(ValueError, match=message):
        ebsl.from_ratings(rows)
