"""What could change the meaning of a row is understood, or comes with advice."""

import ast
import io
import re
import shlex
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from files import read, referrals
from networks import evidence_of

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main
from nx_ebsl._cli.wording import in_flags

BOTH = [("a", "b", 12, 0), ("b", "a", 12, 0)]
MATRIX = [("a", "b", 2, 0), ("b", "a", 0, 1)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "Source,Target,Type,Weight\na,b,Undirected,12\nb,c,Directed,1",
            [*BOTH, ("b", "c", 1, 0)],
        ),
        ("Source,Target,Type,Id,Label,Weight\na,b,Mutual,0,,12", BOTH),
        ("from,to,weight,directed\na,b,12,false", BOTH),
        ("source,target,weight,type\na,b,40,negative", [("a", "b", 0, 40)]),
        (
            "source,target,sign,weight\na,b,-1,40\na,c,1,3",
            [("a", "b", 0, 40), ("a", "c", 3, 0)],
        ),
        ("source,target,weight,sign\na,b,-4,-", [("a", "b", 0, 4)]),
        ("source,target,type\na,b,-\na,c,+", [("a", "b", 0, 1), ("a", "c", 1, 0)]),
        ("from,to,vote\na,b,oppose\na,c,Support", [("a", "b", 0, 1), ("a", "c", 1, 0)]),
        (
            "source,target,weight,type\na,b,4,-1\na,c,3,1",
            [("a", "b", 0, 4), ("a", "c", 3, 0)],
        ),
        ("Source,Target,Weight\na,b,1\na,c,3", [("a", "b", 1, 0), ("a", "c", 3, 0)]),
        ("a,b,40,negative", [("a", "b", 0, 40)]),
        ("from,to,rating,remarks\na,b,12,-", BOTH[:1]),
        ("from,to,rating,order_id,created_at\na,b,12,77,2024-01-31", BOTH[:1]),
        ("seller,buyer,rating\ns,b,-5", [("b", "s", 0, 5)]),
        ("to_address,from_address,value\ns,b,-5", [("b", "s", 0, 5)]),
        ("node_a,node_b,weight\na,b,12", BOTH[:1]),
        ("i,j,v\na,b,5", [("a", "b", 5, 0)]),
        ("a,b,5,20240131\nb,c,-2,20240215", [("a", "b", 5, 0), ("b", "c", 0, 2)]),
        ("a,b,12,20240131", BOTH[:1]),
        ("a,b,12,31 Jan 2024", BOTH[:1]),
        ("% asym signed\n7 8 1 2009\n8 9 1 2010", [(7, 8, 1, 0), (8, 9, 1, 0)]),
        ("a,b,(2)\na,c,2-", [("a", "b", 0, 2), ("a", "c", 0, 2)]),
        ("a,b,12\nTotal,b,12", [BOTH[0], ("Total", "b", 12, 0)]),
        ("std::map,std::set,12", [("std::map", "std::set", 12, 0)]),
        (",a,b\na,0,2\nb,-1,", MATRIX),
        ("name;b;a\na;2;0\nb;0;-1", MATRIX),
        ('"a" "b"\n"a" 0 2\n"b" -1 0', MATRIX),
        (",1,2\n1,0,2\n2,-1,0", [(1, 2, 2, 0), (2, 1, 0, 1)]),
        ("1 2 3\n2 3 -4\n3 1 5", [(1, 2, 3, 0), (2, 3, 0, 4), (3, 1, 5, 0)]),
    ],
)
def test_understood_without_a_warning(content, expected):
    assert read(content) == referrals(*expected)


def test_movielens():
    assert read("7::21::5::978300000", scale=(1, 5)) == referrals((7, 21, 1, 0))


def complaint(call, *args, **options):
    """The first warning or error."""
    with (
        warnings.catch_warnings(),
        pytest.raises((UserWarning, ValueError, nx.NetworkXError)) as caught,
    ):
        warnings.simplefilter("error")
        call(*args, **options)
    return str(caught.value)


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
        "columns={'source': 'from', 'target': 'to', 'rating': 'weight', 'sign': 'tie'}",
        [("a", "b", 0, 12)],
    ),
    ("# an undirected network\na b 12", "directed=False", BOTH),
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
]


def keywords(advice):
    call = ast.parse(f"f({advice.replace(' and ', ', ')})", mode="eval").body
    return {x.arg: eval(ast.unparse(x.value)) for x in call.keywords}


@pytest.mark.parametrize(("content", "advice", "expected"), ADVICE)
def test_advice_works(content, advice, expected):
    assert advice in complaint(read, content)
    assert read(content, **keywords(advice)) == referrals(*expected)


@pytest.mark.parametrize(("content", "advice", "expected"), ADVICE)
def test_advice_works_as_flags(content, advice, expected, tmp_path, capsys):
    (path := tmp_path / "log").write_text(content)
    main([str(path)])
    flags = in_flags(f" {advice}")
    assert flags in capsys.readouterr().err
    source, target, p, n = expected[0]
    assert (
        main(
            [
                str(path),
                *shlex.split(flags),
                "--source",
                str(source),
                "--target",
                str(target),
                "--format",
                "csv",
            ]
        )
        == 0
    )
    out, err = capsys.readouterr()
    found = pd.read_csv(io.StringIO(out))
    assert "warning" not in err and found.p[0] >= p and found.n[0] == n


@pytest.mark.parametrize(
    "content",
    [
        "userId,movieId,rating\n1,2,-4\n2,1,12",
        "% bip signed\n1 2 -4\n2 1 12",
        "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 2 -4\n2 1 12",
    ],
)
def test_users_and_things_with_the_same_numbers(content):
    advice = "kind='functional' and target_prefix='item '"
    assert advice in complaint(read, content)
    assert read(content, **keywords(advice)) == {
        (1, "item 2", "functional"): (0, 4),
        (2, "item 1", "functional"): (12, 0),
    }


def test_missing_ratings_can_be_left_out_and_are_counted():
    content = "a,b,12\na,c,n/a\na,d,"
    assert "skip_missing=True" in complaint(read, content)
    with pytest.warns(UserWarning, match="2 of 3 rows.*line 2"):
        assert read(content, skip_missing=True) == referrals(*BOTH[:1])
    assert "'x'" in complaint(read, "a,b,12\na,c,x", skip_missing=True)


@pytest.mark.parametrize(
    "totals", ["Total,,8", ",,8", "Sum,8", "TOTAL,all,8", "Total,,"]
)
def test_a_last_row_of_totals(totals):
    with pytest.warns(UserWarning, match="line 3 was left out"):
        assert read(f"1,2,12\n1,3,-4\n{totals}\n") == referrals(
            (1, 2, 12, 0), (1, 3, 0, 4)
        )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to,weight,sign\na,b,-4,+", "line 2: the sign '.' contradicts"),
        ("from,to,weight,direction\na,b,-4,incoming", "'direction' may give"),
        ("from,to,weight,is_negative\na,b,12,True", "'is_negative' may give"),
        (
            "from,to,weight,type\n"
            + "a,b,12,trade\n" * 999
            + "a,b,12,negative\n"
            + "a,b,12,trade\n" * 4,
            "'type' may give",
        ),
        ("user,rated_by,score\na,b,12", "could be the source"),
        ("user,other,score\na,b,12", "who rates whom"),
        ("user,buyer,score\na,b,12", "who rates whom"),
        ("buyer,seller,product,score\na,b,c,12", "could be the target"),
        ("source,target,p,n,kind\na,b,1,2", "line 2.*4 cells"),
        ("1,2,3\nSum,3\n1,2,3", "line 2.*2 cells"),
    ],
    ids=lambda x: x[:40],
)
def test_what_is_not_understood_is_said(content, message):
    assert re.search(message, complaint(read, content))


FRAME = pd.DataFrame(
    {"source": ["a", "a", "b"], "target": ["b", "b", "a"], "rating": [3, -1, -1]}
)


def test_a_tables_own_names_and_index_are_its_header():
    grouped = FRAME.groupby(["source", "target"]).rating
    advice = "columns={'source': 'source', 'target': 'target', 'rating': 'sum'}"
    assert advice in complaint(ebsl.from_ratings, grouped.agg(["sum", "count"]))
    summed = grouped.sum()
    G = nx.DiGraph([("a", "b", {"weight": 2}), ("b", "a", {"weight": -1})])
    for H in (
        ebsl.from_ratings(grouped.agg(["sum", "count"]), **keywords(advice)),
        ebsl.from_ratings(summed),
        ebsl.from_ratings(summed.reset_index().set_index("source")),
        ebsl.from_ratings(summed.reset_index().iloc[:, ::-1].to_records(index=False)),
        ebsl.from_ratings(nx.to_pandas_adjacency(G)),
        ebsl.read_evidence(summed.reset_index()),
        ebsl.read_evidence(pl.DataFrame(summed.reset_index().to_dict("list"))),
        ebsl.from_ratings(pl.LazyFrame({"": ["a", "b"], "a": [0, -1], "b": [2, None]})),
    ):
        assert evidence_of(H) == referrals(*MATRIX)
    numbered = nx.to_pandas_adjacency(nx.convert_node_labels_to_integers(G))
    assert evidence_of(ebsl.from_ratings(numbered)) == referrals(
        (0, 1, 2, 0), (1, 0, 0, 1)
    )
    assert "matrix=True" in complaint(ebsl.from_ratings, np.full((3, 3), 0.5))


def test_a_square_table_in_memory_is_still_a_list_of_ratings():
    rows = [(0, 1, 5, 0), (1, 0, 3, 0), (1, 2, 0, 4), (2, 0, 1, 0)]
    assert evidence_of(G := ebsl.from_ratings(rows)) == referrals(*rows)
    assert evidence_of(ebsl.from_ratings(G.edges(data=True))) == referrals(*rows)
    frame = pd.DataFrame([(0, 1, 5), (1, 2, -3), (2, 0, 4)], columns=[0, 1, 2])
    assert ebsl.from_ratings(frame)[1][2]["n"] == 3
    assert "matrix=False" in complaint(ebsl.from_ratings, frame.iloc[[2, 0, 1]])


def test_a_first_tuple_whose_names_recur_is_a_rating():
    G = ebsl.from_ratings([("customer", "shop"), ("x", "shop")])
    assert list(G.edges) == [("customer", "shop"), ("x", "shop")]
    assert list(ebsl.from_ratings([("seller", "buyer"), ("s", "b")]).edges) == [
        ("b", "s")
    ]


@pytest.mark.parametrize("n", [2009, 20240131, 900_000_000])
def test_four_numbers_in_memory_are_p_and_n(n):
    assert evidence_of(ebsl.from_ratings([(1, 2, 100, n)])) == referrals((1, 2, 100, n))


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({}, (1, 0)),
        ({"weight": -5}, (0, 5)),
        ({"sign": -1, "weight": 5}, (0, 5)),
        ({"sign": "-", "weight": 5}, (0, 5)),
        ({"sign": -1}, (0, 1)),
        ({"time": 9, "rating": 2}, (2, 0)),
        ({"good": 1, "bad": 90}, (1, 90)),
    ],
)
def test_the_advice_for_an_edge_without_evidence_works(data, expected):
    G = nx.Graph([(0, 1, data)])
    advice = complaint(ebsl.ebsl_reputation, G).partition(", pass ")[2]
    x = ebsl.ebsl_reputation(G, 0, 1, **keywords(advice))
    assert (x.p, x.n) == expected


def test_a_name_that_matches_nothing():
    G = nx.DiGraph([(0, 1, {"good": 1, "bad": 90, "sign": -1})])
    assert "'bda'" in complaint(ebsl.ebsl_reputation, G, evidence=("good", "bda"))
    assert "'typ'" in complaint(ebsl.ebsl_reputation, G, evidence=1, kind="typ")
    assert "'sign' is ignored" in complaint(ebsl.ebsl_reputation, G, evidence="bad")


def test_a_graph_that_went_through_pandas():
    G = nx.DiGraph([(1, 2, {"p": 6}), (2, 3, {"p": 8, "n": 4, "kind": "functional"})])
    frame = nx.to_pandas_edgelist(G)

    def graph(frame):
        return nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.DiGraph)

    assert "fillna(0)" in complaint(ebsl.ebsl_reputation, graph(frame))
    assert "fillna(0)" in complaint(ebsl.from_ratings, frame)
    frame["n"] = frame.n.fillna(0)
    for H in (graph(frame), ebsl.from_ratings(frame)):
        assert ebsl.ebsl_functional_trust(H, 1, 3) == ebsl.Opinion.from_evidence(6, 3)
