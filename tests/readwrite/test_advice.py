"""Every piece of advice that the reader gives is followed, and must work."""

import ast
import io
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from files import complaint, keywords, read, referrals, workbook
from networks import evidence_of

import nx_ebsl as ebsl
from nx_ebsl._cli.arguments import parse
from nx_ebsl._cli.flags import as_flags
from nx_ebsl._cli.loading import load
from nx_ebsl._cli.main import main
from nx_ebsl._common.message import BLANK

BOTH = [("a", "b", 12, 0), ("b", "a", 12, 0)]
MATRIX = [("a", "b", 2, 0), ("b", "a", 0, 1)]
A_LIKES_B_NOT_C = [("a", "b", 1, 0), ("a", "c", 0, 1)]
THINGS = {(1, "item 2", "functional"): (0, 4), (2, "item 1", "functional"): (12, 0)}


def naming(source, target, **more):
    return f"columns={ {'source': source, 'target': target, **more} }"


#: An input, advice that its warning or error must give, and what that advice reads.
ADVICE = [
    (
        "0,0.5,0.5\n0.2,0,0.8\n1,0,0",
        "matrix=True",
        [(0, 1, 0.5, 0), (0, 2, 0.5, 0), (1, 0, 0.2, 0), (1, 2, 0.8, 0), (2, 0, 1, 0)],
    ),
    ("0 1 0\n0 0 -1\n0 0 0", "matrix=True", [(0, 1, 1, 0), (1, 2, 0, 1)]),
    (
        "0 1 -5\n1 0 3\n1 2 0",
        "matrix=False",
        [(0, 1, 0, 5), (1, 0, 3, 0), (1, 2, 0, 0)],
    ),
    (",x,y,z\na,0,1,0\nb,-2,0,0", "matrix=True", [("a", "y", 1, 0), ("b", "x", 0, 2)]),
    ("a,b,100,900000000", "columns=(0, 1, 2, 3)", [("a", "b", 100, 9e8)]),
    (
        "a,b,100,900000000",
        "columns={'source': 0, 'target': 1, 'rating': 2, 'time': 3}",
        [("a", "b", 100, 0)],
    ),
    (
        "7 8 1 2009\n8 9 1 2010",
        "columns={'source': 0, 'target': 1, 'rating': 2, 'time': 3}",
        [(7, 8, 1, 0), (8, 9, 1, 0)],
    ),
    *(
        (
            f"a,b,12,{time}",
            "columns={'source': 0, 'target': 1, 'rating': 2, 'time': 3}",
            BOTH[:1],
        )
        for time in (202401, 45322, 20240131120000)
    ),
    (
        "A,B,C\n0,1,0\n0,0,-1\n0,0,0",
        "matrix=True",
        [("A", "B", 1, 0), ("B", "C", 0, 1)],
    ),
    *(
        (
            f"a,b,{time},12\nb,a,{time + 1},{rating}",
            "columns={'source': 0, 'target': 1, 'rating': 3, 'time': 2}",
            [BOTH[0], ("b", "a", max(rating, 0), max(-rating, 0))],
        )
        for time in (1706659200, 20240130, 2009)
        for rating in (12, -1)
    ),
    ("a,b,1706659200,5", "columns=(0, 1, 2, 3)", [("a", "b", 1706659200, 5)]),
    (
        "a,b,12,1706659200,1706659900",
        "columns={'source': 0, 'target': 1, 'rating': 2, 'time': 3}",
        BOTH[:1],
    ),
    *(
        (
            f"{time},1,2,12",
            "columns={'source': 1, 'target': 2, 'rating': 3, 'time': 0}",
            [(1, 2, 12, 0)],
        )
        for time in (1706659200, "2024-01-31")
    ),
    (
        "0,7,8,12\n1,8,9,1\n2,9,7,1\n3,7,9,1\n4,8,7,1",
        "columns={'source': 1, 'target': 2, 'rating': 3}",
        [(7, 8, 12, 0), (8, 9, 1, 0), (9, 7, 1, 0), (7, 9, 1, 0), (8, 7, 1, 0)],
    ),
    (
        "10 1 20\n20 -1 30",
        "columns={'source': 0, 'target': 2, 'rating': 1}",
        [(10, 20, 1, 0), (20, 30, 0, 1)],
    ),
    (
        "4 3 5\n1 2 12\n" + "4 3 -1\n" * 4,
        "skip=1",
        [(1, 2, 12, 0), (4, 3, 0, 4)],
    ),
    ("target,a,b\na,0,2\nb,-1,0", "matrix=True", MATRIX),
    (
        "user,seller,product,rating\na,b,lamp,12",
        "columns={'source': 'user', 'target': 'seller', 'rating': 'rating'}",
        BOTH[:1],
    ),
    (
        "from,to,weight,note\na,b,2,positive\nb,a,1,negative",
        "values={'positive': 1, 'negative': -1}",
        MATRIX,
    ),
    ("a,b,12,1\nb,a,12,2", naming(0, 1, rating=2), BOTH),
    ("a,b,12,0\nb,a,12,0", naming(0, 1, p=2, n=3), BOTH),
    ("a,b,12\nb,a,12\na,c,skipped", "missing=['skipped']", BOTH),
    ("a,c,skipped\na,b,12\nb,a,12", "missing=['skipped']", BOTH),
    ("a,b,5\na,c,1\na,d,0", "scale=(1, 5) and missing=[0]", A_LIKES_B_NOT_C),
    ("a,b,philia\na,c,neikos", "values={'philia': 1, 'neikos': -1}", A_LIKES_B_NOT_C),
    (
        "film,fan,p,n\nb,a,1,0\nc,a,0,1",
        naming("fan", "film", p="p", n="n"),
        A_LIKES_B_NOT_C,
    ),
    ("voucher,vouchee\na,b", "skip=1", [("a", "b", 1, 0)]),
    ("1 2 1289241911", "columns=(0, 1, 2)", [(1, 2, 1289241911, 0)]),
    (
        "left,right,rating\na,b,12",
        "columns={'rating': 'rating', 'source': 'left', 'target': 'right'}",
        BOTH[:1],
    ),
    (
        "from,to,rating,count\na,b,12,3",
        "columns={'source': 'from', 'target': 'to', 'rating': 'rating'}",
        BOTH[:1],
    ),
    (
        "from,to,grade\na,b,-3",
        "columns={'source': 'from', 'target': 'to', 'rating': 'grade'}",
        [("a", "b", 0, 3)],
    ),
    (
        "from,to,weight,tie\na,b,12,foe",
        "values={'foe': -1}",
        [("a", "b", 0, 12)],
    ),
    ("# an undirected network\na b 12", "directed=False", BOTH),
    ("from,to,city\na,b,Oslo", "skip_columns=['city']", [("a", "b", 1, 0)]),
    ("from,to,rating,revoked\na,b,12,yes", "skip_columns=['revoked']", BOTH[:1]),
    (
        "a,b,701,1\nb,a,702,0",
        "columns=(0, 1, 2, 3)",
        [("a", "b", 701, 1), ("b", "a", 702, 0)],
    ),
    ('from,to\na,"a, b"\nb,a', "nodetype=str", [("a", "a, b", 1, 0), ("b", "a", 1, 0)]),
    (
        "user,shop\nuser,x",
        "header=False",
        [("user", "shop", 1, 0), ("user", "x", 1, 0)],
    ),
    ("who,whom\n" + "a,b\n" * 12, "skip=1", BOTH[:1]),
    ("3 3 2\n1 2 -4\n2 3 5", "skip=1", [(1, 2, 0, 4), (2, 3, 5, 0)]),
    ("Sales,of,May\na,b,12", "skip=1", BOTH[:1]),
    ('a,b,"1,234"', "decimal=','", [("a", "b", 1.234, 0)]),
    ("a,b,12\n#c,d,1", "comments='#'", BOTH[:1]),
    ("a,b,12\n#c,d,1", "comments=''", [BOTH[0], ("#c", "d", 1, 0)]),
    ('a,b,"1,234"', "decimal='.'", [("a", "b", 1234, 0)]),
    ("# an undirected network\na b 12", "directed=True", BOTH[:1]),
    ("user,shop\nuser,x", "header=True", [("user", "x", 1, 0)]),
    ("0,1,2\n7,8,4\n8,9,-2", "skip=1", [(7, 8, 4, 0), (8, 9, 0, 2)]),
    ("3 5\n" + "1 2\n" * 5, "skip=1", [(1, 2, 5, 0)]),
    ("0,1\n7,8\n8,9", "skip=1", [(7, 8, 1, 0), (8, 9, 1, 0)]),
    ("0,1,2\n7,8,-4", "header=False", [(0, 1, 2, 0), (7, 8, 0, 4)]),
    (
        ",0,1,2\n0,7,8,4\n1,8,9,-2\n2,9,7,1",
        "columns=(1, 2, 3) and header=True",
        [(7, 8, 4, 0), (8, 9, 0, 2), (9, 7, 1, 0)],
    ),
    ("My ratings\n1,2,12", "skip=1", [(1, 2, 12, 0)]),
    ("a,b,title\nc,d,1e3\nb,a,-1", "skip=1", [("c", "d", 1000, 0), MATRIX[1]]),
    (
        "seq,who,whom,age,grade\n1,7,8,31,4\n2,8,9,45,-2\n3,7,9,31,1",
        naming("who", "whom", rating="grade") + " and header=True",
        [(7, 8, 4, 0), (8, 9, 0, 2), (7, 9, 1, 0)],
    ),
    (
        "from,to,price,delta\na,b,250,2\nb,a,990,-1",
        naming("from", "to", rating="delta"),
        MATRIX,
    ),
    ("from,to,price\na,b,250", naming("from", "to"), [("a", "b", 1, 0)]),
    (
        "batch,who,whom,rating\n9,a,b,2\n5,b,a,-1",
        "columns={'rating': 'rating', 'source': 'who', 'target': 'whom'}",
        MATRIX,
    ),
    ("a,b,2,fast|ok\nb,a,-1,slow|late", naming(0, 1, rating=2), MATRIX),
    ("from,to,score,weight\na,b,12,4", naming("from", "to", rating="score"), BOTH[:1]),
    ("from,to,weight,p\na,b,12,0.03", naming("from", "to", rating="weight"), BOTH[:1]),
    (
        "source,target,action\na,b,follow\na,c,mute",
        "values={'follow': 1, 'mute': -1}",
        A_LIKES_B_NOT_C,
    ),
    ("a,b,Likes\na,c,blocked", "values={'likes': 1, 'blocked': -1}", A_LIKES_B_NOT_C),
    (
        "from,to,rating\na,b,true\na,c,false",
        "values={'true': 1, 'false': -1}",
        A_LIKES_B_NOT_C,
    ),
    (
        "from,to,weight,ok\na,b,2,yes\nb,a,1,no",
        "values={'yes': 1, 'no': -1}",
        MATRIX,
    ),
    (
        '*Vertices 2\n1 a\n2 b\n*Arcs :1 "likes"\n1 2 2\n*Arcs :2 "dislikes"\n2 1',
        "values={'likes': 1, 'dislikes': -1}",
        MATRIX,
    ),
    ("a,b,1\na,c,5", "scale=(1, 5)", [("a", "b", 0, 1), ("a", "c", 1, 0)]),
    ("a,b,1\na,c,5", naming(0, 1, p=2), [("a", "b", 1, 0), ("a", "c", 5, 0)]),
    ("Ann,ann,12", "nodetype=str", [("Ann", "ann", 12, 0)]),
    ('[[1, 2, 12], ["1", 2, -1]]', "nodetype=str", [("1", "2", 12, 1)]),
    ("Zoë,b,12".encode("cp1252"), "encoding='cp1252'", [("Zoë", "b", 12, 0)]),
    (workbook([["a", "b", 12]], [["b", "a", 3]]), "sheet='Sheet1'", BOTH[:1]),
    (
        "Source,Target,Type,kind\na,b,Undirected,functional",
        "directed=True",
        {("a", "b", "functional"): (1, 0)},
    ),
    *(
        (content, "kind='functional' and target_prefix='item '", THINGS)
        for content in (
            "userId,movieId,rating\n1,2,-4\n2,1,12",
            "% bip signed\n1 2 -4\n2 1 12",
            "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 2 -4\n2 1 12",
        )
    ),
    ("a b {'weight': -5, 'p': 0.03}", "evidence='weight'", [("a", "b", 0, 5)]),
    ("a b {'weight': -5, 'n': 12}", "evidence=('p', 'n')", [("a", "b", 0, 12)]),
    (
        "1,2,12,1706659200\n1,3,2,1706659201\n1,4,1,5",
        naming(0, 1, rating=2, time=3),
        [(1, 2, 12, 0), (1, 3, 2, 0), (1, 4, 1, 0)],
    ),
]
each_advice = pytest.mark.parametrize(
    ("content", "advice", "expected"), ADVICE, ids=lambda x: repr(x)[:20]
)


def edges(expected):
    return expected if isinstance(expected, dict) else referrals(*expected)


def is_filled_in(given, message):
    """Whether some option of the advice is `given`, but for its placeholders."""

    def fits(x, advised):
        if isinstance(advised, dict):
            return isinstance(x, dict) and all(
                fits(x.get(k), y) for k, y in advised.items()
            )
        return advised is BLANK or x == advised

    return any(
        x in given if isinstance(x, str) else fits(given, x) for x in message.options
    )


@each_advice
def test_advice_works(content, advice, expected):
    assert is_filled_in(keywords(advice), complaint(read, content))
    assert read(content, **keywords(advice)) == edges(expected)


@each_advice
def test_advice_works_as_flags(content, advice, expected, tmp_path, capsys):
    path = tmp_path / "log"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    main([str(path)])
    said = capsys.readouterr().err
    assert all(as_flags(x) in said for x in complaint(read, content).options)
    flags = as_flags(keywords(advice))
    log, _ = load(parse([str(path), *shlex.split(flags)]))
    assert evidence_of(log.to_networkx()) == edges(expected)


#: Rows in memory, the options that they are given with, and the same as above.
IN_MEMORY = [
    (
        pd.DataFrame({"b": [2, 0], "a": [0, -1], "Total": [2, -1]}, index=["a", "b"]),
        {"matrix": True},
        "skip_columns=['Total']",
        MATRIX,
    ),
    (
        np.array([[0, 1, 1, 2], [1, 0, 2, 1]]),
        {},
        "columns=(0, 1, 2, 3)",
        [(0, 1, 1, 2), (1, 0, 2, 1)],
    ),
    ({("a", "b"): 12}.items(), {}, "columns=(0, 1)", [(("a", "b"), 12, 1, 0)]),
    (
        [("seller", "buyer"), ("b", "a")],
        {},
        "columns=('buyer', 'seller')",
        [("a", "b", 1, 0)],
    ),
    (
        pd.DataFrame({"from": ["b"], "to": ["a"], "x": [12]}),
        {"columns": ("target", "source", "rating")},
        "columns={'target': 0, 'source': 1, 'rating': 2}",
        BOTH[:1],
    ),
    (
        [("a", "b", 5), ("a", "c", 1), ("a", "d", 0)],
        {"scale": (1, 5)},
        "missing=[0]",
        A_LIKES_B_NOT_C,
    ),
    (
        pd.DataFrame({"b": [1, 0], "c": [-1, 0]}, index=["a", "d"]),
        {"matrix": True, "scale": (-1, 1)},
        "missing=[0]",
        A_LIKES_B_NOT_C,
    ),
    (
        [("a", "b", 4, 8)],
        {
            "columns": {"source": 0, "target": 1, "rating": 2, "count": 3},
            "scale": (1, 5),
            "outcomes": True,
        },
        naming(0, 1, rating=2, count=3, outcome=2),
        [("a", "b", 6, 2)],
    ),
    ([(1, 2, -4), (2, 1, 12)], {"target_prefix": "item "}, "kind='functional'", THINGS),
    (
        pd.DataFrame([(1, 2, -4), (2, 1, 12)])
        .pivot(index=0, columns=1, values=2)
        .rename_axis(index="user", columns="film"),
        {"kind": "functional", "target_prefix": "item "},
        "matrix=True",
        THINGS,
    ),
]


@pytest.mark.parametrize(("rows", "given", "advice", "expected"), IN_MEMORY)
def test_advice_on_rows_in_memory_works(rows, given, advice, expected):
    assert advice in complaint(ebsl.from_ratings, rows, **given)
    G = ebsl.from_ratings(rows, **given | keywords(advice))
    assert evidence_of(G) == edges(expected)


TIMES = [
    ("time\na,b,24-01-31\na,b,24-02-15", "time_format='%y-%m-%d'", "2024-01-31"),
    (
        "time\na,b,24/01/31 10:30\na,b,24/02/15 9:00",
        "time_format='%y/%m/%d %H:%M'",
        "2024-01-31 10:30",
    ),
    ("time\na,b,31-01-24", "time_format='%d-%m-%y'", "2024-01-31"),
    ('time\na,b,"06 07, 2018"', "time_format='%m %d, %Y'", "2018-06-07"),
    (
        "time\na,b,1/2/2024 3:04:05.5 PST",
        "time_format='%m/%d/%Y %H:%M:%S.%f %Z'",
        "2024-01-02 11:04:05.5",
    ),
    (
        "time\na,b,1/2/2024 3:04 PM",
        "time_format='%m/%d/%Y %I:%M %p'",
        "2024-01-02 15:04",
    ),
    (
        "created,date\na,b,2020-01-01,2024-01-31",
        naming("from", "to", time="date"),
        "2024-01-31",
    ),
]


@pytest.mark.parametrize(("rest", "advice", "first"), TIMES)
def test_advice_on_times_works(rest, advice, first, tmp_path, capsys):
    (path := tmp_path / "log").write_text("from,to," + rest)
    assert advice in complaint(ebsl.read_log(path).at)
    main([str(path), "--until", "2030-01-01"])
    flags = as_flags(keywords(advice))
    assert flags in capsys.readouterr().err
    for log in (
        ebsl.read_log(path, **keywords(advice)),
        load(parse([str(path), *shlex.split(flags)]))[0],
    ):
        assert log.to_pandas().time[0] == pd.Timestamp(first, tz="UTC")


def test_missing_ratings_can_be_left_out_and_are_counted():
    content = "a,b,12\na,c,n/a\na,d,"
    assert "skip_missing=True" in complaint(read, content)
    with pytest.warns(UserWarning, match="2 of 3 rows.*line 2"):
        assert read(content, skip_missing=True) == referrals(*BOTH[:1])
    assert "'x'" in complaint(read, "a,b,12\na,c,x", skip_missing=True)


def test_no_advice_is_left_untried():
    """Each template in the reader that spells out a value occurs in a case above."""
    said = [complaint(read, content) for content, *_ in ADVICE]
    said += [complaint(ebsl.from_ratings, rows, **x) for rows, x, *_ in IN_MEMORY]
    said += [
        complaint(ebsl.read_log(io.StringIO("from,to," + x)).at) for x, *_ in TIMES
    ]
    said.append(complaint(read, "a,b,12\na,c,"))
    tried = " ".join(x.advice for x in said)
    # These only name an option, or are followed where their format is tested.
    elsewhere = (
        r"^\{\} |^(correct|leave out|add it to|to keep only the last, use) |"
        r"name (the delimiter|the encoding|the right one|one as)|skip a title|×|"
        r"\(\)\{\}$|confirm that in|pass the graph|to from_ratings"
    )
    untried = [
        node.value
        for path in Path(ebsl.__file__).parent.glob("_reading/**/*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and "{}" in str(node.value)
        if node.value not in tried and not re.search(elsewhere, node.value)
    ]
    assert untried == []


def test_a_word_that_we_do_not_know_is_left_for_the_user():
    content = "source,target,tie\na,b,philia\na,c,neikos"
    assert "values={'philia': ..., 'neikos': ...}" in complaint(read, content)
    assert "must give 'philia' a number" in complaint(
        read, content, values={"philia": ...}
    )


def test_no_advice_calls_a_bad_word_praise():
    message = complaint(read, "source,target,action\na,b,follow\na,c,mute")
    assert message.options == (
        {"values": {"follow": BLANK, "mute": BLANK}},
        "skip_columns",
    )
    assert "{'true': ..., 'false': ...}" in complaint(
        read, "from,to,blocked\na,b,true\na,c,false"
    )


def test_a_header_is_not_skipped_if_the_rest_would_be_misread():
    assert "skip" not in complaint(read, "who,whom,grade,zip\n1,2,-5,11\n2,1,3,12")


def test_the_second_file_has_its_own_flags(tmp_path, capsys):
    (first := tmp_path / "trust.csv").write_text("a,b,12")
    (second := tmp_path / "stars.csv").write_text("b,x,1\nb,y,5")
    command = [str(first), "--ratings", str(second)]
    main(command)
    assert "as in --ratings-scale 1 5, or" in capsys.readouterr().err
    log, _ = load(parse([*command, "--ratings-scale", "1", "5"]))
    assert evidence_of(log.to_networkx())["b", "x", "functional"] == (0, 1)
    second.write_text("Title\nb,x,-1")
    main(command)
    assert "--skip 1 (which applies to both files)" in capsys.readouterr().err


def test_users_text_is_never_taken_for_an_option(tmp_path, capsys):
    (path := tmp_path / "half_life {} scale=1.csv").write_text(
        "from,to,rating,half_life kind=x {0}\na,b,-1,7"
    )
    main([str(path)])
    said = f"{path}: the column 'half_life kind=x {{0}}' holds numbers, and is ignored"
    assert said in capsys.readouterr().err
