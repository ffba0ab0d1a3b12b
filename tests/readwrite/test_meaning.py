"""What could change the meaning of a row is understood, or comes with advice."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from files import complaint, keywords, read, referrals
from networks import evidence_of

import nx_ebsl as ebsl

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
        ("from,to,weight,gender,city\na,b,12,F,Denver\nb,a,12,M,Los Angeles", BOTH),
        ("from,to,weight,comment\na,b,12,not bad\nb,a,12,good", BOTH),
        ("from,to,rating,verified\na,b,2,yes\nb,a,-1,no", MATRIX),
        ("user,item,artist,rating\na,b,c,12", BOTH[:1]),
        ("1706659200,1706659300,12", [(1706659200, 1706659300, 12, 0)]),
        (
            "".join(f"{i} {(i + 1) % 20} {i % 13}\n" for i in range(20)),
            [(i, (i + 1) % 20, i % 13, 0) for i in range(20)],
        ),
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


def test_a_round_amount_is_no_time():
    with pytest.warns(UserWarning, match="were read as p and n"):
        assert read("a,b,1000000000,5") == referrals(("a", "b", 1e9, 5))


def test_movielens():
    assert read("7::21::5::978300000", scale=(1, 5)) == referrals((7, 21, 1, 0))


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
        *(
            (f"from,to,weight,{name}\na,b,12,{good}\nb,c,9,{bad}", f"'{name}' may give")
            for name, good, bad in map(
                str.split,
                [
                    "trusted yes no",
                    "ok t f",
                    "status success failure",
                    "tie likes dislikes",
                    "link activates inhibits",
                    "mark 👍 👎",
                    "relation philia neikos",
                ],
            )
        ),
        ("buyer,seller,role,score\na,b,buyer,1\na,b,seller,-1", "'role' may give"),
        ("from,to,rating,bytes\na,b,-3,1500000000", "'bytes' holds numbers"),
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
    asked = complaint(ebsl.from_ratings, grouped.agg(["sum", "count"]))
    assert advice.replace("'sum'", "...") in asked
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


@pytest.mark.parametrize("column", ["rating", "sign", "kind", "time"])
def test_an_index_with_a_role_is_a_column(column):
    frame = pd.DataFrame(
        [("a", "b", 12, "-", "functional", 7)],
        columns=["source", "target", "rating", "sign", "kind", "time"],
    )
    found = ebsl.EvidenceLog(frame.set_index(column)).to_pandas()
    assert found.values.tolist() == [["a", "b", 0, 12, "functional", 7]]


@pytest.mark.parametrize("axes", [("source", "target"), ("target", "source")])
def test_a_pivot_goes_by_the_names_of_its_axes(axes):
    def pivot(frame):
        return frame.pivot_table("rating", *axes, aggfunc="sum")

    assert evidence_of(ebsl.from_ratings(pivot(FRAME))) == referrals(*MATRIX)
    oblong = pivot(pd.DataFrame({"source": 1, "target": [2, 3], "rating": [12, -4]}))
    assert "matrix=True" in complaint(ebsl.from_ratings, oblong)
    assert evidence_of(ebsl.from_ratings(oblong, matrix=True)) == referrals(
        (1, 2, 12, 0), (1, 3, 0, 4)
    )


def test_named_axes_alone_make_no_pivot():
    frame = pd.DataFrame({"u": [5], "v": [7]}).rename_axis(index="id", columns="field")
    assert evidence_of(ebsl.from_ratings(frame)) == referrals((5, 7, 1, 0))


def test_a_square_pivot_of_users_and_things_is_no_network_of_users():
    frame = pd.DataFrame({"user": [1, 2], "movie": [2, 1]})
    table = pd.crosstab(frame.user, frame.movie)
    advice = "kind='functional' and target_prefix='item '"
    assert advice in complaint(ebsl.from_ratings, table)
    assert evidence_of(ebsl.from_ratings(table, matrix=True, **keywords(advice))) == {
        (1, "item 2", "functional"): (1, 0),
        (2, "item 1", "functional"): (1, 0),
    }


@pytest.mark.parametrize("data", [True, "weight"])
@pytest.mark.parametrize("graph", [nx.Graph, nx.MultiGraph])
def test_the_edges_of_an_undirected_graph_count_both_ways(graph, data):
    G = graph([("a", "b", {"weight": 12})])
    assert evidence_of(ebsl.from_ratings(G.edges(data=data))) == referrals(*BOTH)
    one_way = nx.DiGraph([("a", "b", {"weight": 12})]).edges(data=data)
    assert evidence_of(ebsl.from_ratings(one_way)) == referrals(*BOTH[:1])


def test_undirected_edges_that_are_functional_count_one_way():
    rows = nx.Graph([("ann", "film", {"weight": 12})]).edges(data="weight")
    expected = {("ann", "film", "functional"): (12, 0)}
    with pytest.warns(UserWarning, match="directed=True"):
        assert evidence_of(ebsl.from_ratings(rows, kind="functional")) == expected
    G = ebsl.from_ratings(rows, kind="functional", directed=True)
    assert evidence_of(G) == expected


def test_the_items_of_a_counter_of_pairs():
    rows = {("a", "b"): 12}.items()
    assert "columns=(0, 1)" in complaint(ebsl.from_ratings, rows)
    assert list(ebsl.from_ratings(rows, columns=(0, 1)).edges) == [(("a", "b"), 12)]


def test_a_first_pair_of_words_that_may_be_names_is_a_rating():
    for rows in ([("customer", "shop"), ("x", "shop")], [("buyer", "seller")]):
        assert list(ebsl.from_ratings(rows).edges) == rows
    rows = [("seller", "buyer"), ("s", "b")]
    advice = "columns=('buyer', 'seller')"
    assert advice in complaint(ebsl.from_ratings, rows)
    assert list(ebsl.from_ratings(rows, **keywords(advice)).edges) == [("b", "s")]
    assert list(ebsl.from_ratings(rows, columns=(0, 1)).edges) == rows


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
