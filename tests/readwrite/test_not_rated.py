"""The option `missing`, and scales that run downwards."""

import io
import json
import pickle
import random

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from files import complaint, read, referrals, workbook, written
from networks import evidence_of
from scipy import sparse

import nx_ebsl as ebsl

HEADER = ["rater", "ratee", "rating"]


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def of_bytes(content, **options):
    return ebsl.read_log(io.BytesIO(content), **options)


def extended(rows, **options):
    log = ebsl.EvidenceLog()
    log.extend(rows, **options)
    return log


def as_matrix(rows):
    frame = pd.DataFrame(rows).pivot(index=0, columns=1, values=2)
    return frame.rename_axis(index=None, columns=None)


def as_graphml(rows):
    G = nx.DiGraph((u, v, {"rating": str(rating)}) for u, v, rating in rows)
    return written(nx.write_graphml, G)


ROUTES = {
    "text": lambda rows, **x: of_bytes(as_csv(rows).encode(), **x),
    "header": lambda rows, **x: of_bytes(as_csv([HEADER, *rows]).encode(), **x),
    "JSON": lambda rows, **x: of_bytes(json.dumps(rows).encode(), **x),
    "sheet": lambda rows, **x: of_bytes(workbook(rows), **x),
    "GraphML": lambda rows, **x: of_bytes(as_graphml(rows), **x),
    "tuples": ebsl.EvidenceLog,
    "extend": extended,
    "pandas": lambda rows, **x: ebsl.read_log(pd.DataFrame(rows, columns=HEADER), **x),
    "polars": lambda rows, **x: ebsl.read_log(
        pl.read_csv(as_csv([HEADER, *rows]).encode()), **x
    ),
    "matrix": lambda rows, **x: ebsl.EvidenceLog(as_matrix(rows), matrix=True, **x),
    "matrix file": lambda rows, **x: of_bytes(
        as_matrix(rows).astype(object).to_csv().encode(), matrix=True, **x
    ),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("code", [0, 9, -99, "no answer"])
@pytest.mark.parametrize("scale", [(1, 5), (5, 1)])
def test_codes_are_left_out_and_counted_on_every_route(route, code, scale):
    rows = [
        ("a", "x", code),
        ("a", "y", 5),
        ("b", "x", 2),
        ("b", "y", code),
        ("c", "x", code),
    ]
    log = ROUTES[route](rows, scale=scale, missing=[code])
    expected = {
        (1, 5): referrals(("a", "y", 1, 0), ("b", "x", 0.25, 0.75)),
        (5, 1): referrals(("a", "y", 0, 1), ("b", "x", 0.75, 0.25)),
    }
    assert evidence_of(log.to_networkx()) == expected[scale]
    assert "3 left out as not rated" in log.notes[-1]


@pytest.mark.parametrize("seed", range(3))
def test_a_code_is_as_if_its_row_were_not_there(seed):
    rng = random.Random(seed)
    for _ in range(30):
        code = rng.choice([0, 99, -1, "skip", "-", 1706659200])
        ratings = [-3, 12, *rng.choices([-3, 12, code], k=5)]
        rows = [(f"u{i % 2}", f"t{i}", x) for i, x in enumerate(ratings)]
        rng.shuffle(rows)
        rated = [(u, v, max(x, 0), max(-x, 0)) for u, v, x in rows if x != code]
        assert read(as_csv(rows), missing=code) == referrals(*rated), rows


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("a,b,-2\na,c,9.0\na,d, 9", {"missing": 9}),
        ("a,b,-2\na,c,9.00", {"missing": "9"}),
        ("a,b,-2\na,c,9", {"missing": np.array([9.0])}),
        ("a,b,-2\na,c,9\na,d,No Answer", {"missing": {9, "no answer"}}),
        ("a;b;-2,0\na;c;9,000", {"missing": 9}),
        ("a,b,-2\na,c,\na,d,NA", {"missing": ["NA"]}),
        ("a,b,-2\na,c,", {"missing": [np.nan]}),
        ("a,b,-2", {"missing": []}),
        ("from,to,p,n\na,b,0,2\na,c,0,0", {"missing": 0}),
        ("from,to,p,n\na,b,0,2\na,c,-9,-9", {"missing": -9}),
        ("from,to,weight,sign\na,b,2,-1\na,c,5,9", {"missing": 9}),
        ("a,b,2,negative\na,c,5,unsure", {"missing": "unsure"}),
        ("a,b,no\na,c,pass", {"missing": "pass", "values": {"no": -2}}),
        (workbook([HEADER, ["a", "b", -2], ["a", "c", "#N/A"]]), {"missing": "#N/A"}),
    ],
)
def test_spellings_and_places_of_a_code(content, options):
    assert read(content, **options) == referrals(("a", "b", 0, 2))


def test_names_times_and_counts_are_no_codes():
    content = "from,to,rating,round,k\n9,9,9,1,1\n9,0,-2,9,9"
    columns = {"source": 0, "target": 1, "rating": 2, "count": 4}
    assert read(content, missing=9, columns=columns) == referrals((9, 0, 0, 18))


def test_a_code_matches_at_the_precision_of_its_column():
    rows = np.array([[1, 2, -9.9], [1, 3, -2]], dtype=np.float32)
    assert evidence_of(ebsl.from_ratings(rows, missing=-9.9)) == referrals((1, 3, 0, 2))


def test_the_times_and_directions_stay_with_their_rows():
    content = "from,to,rating,type,date\na,b,9,directed,2020-01-01\n"
    content += "b,c,-2,undirected,2024-01-01"
    found = ebsl.read_log(io.StringIO(content), missing=9).to_pandas()
    assert found[["source", "target"]].values.tolist() == [["b", "c"], ["c", "b"]]
    assert list(found.time.dt.year) == [2024, 2024]


def test_nothing_but_codes():
    log = ebsl.read_log(io.StringIO("a,b,0\na,c,0"), missing=0, scale=(1, 5))
    assert len(log) == 0
    assert "2 left out as not rated" in log.notes[0]


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_a_code_does_not_spoil_the_symmetry_of_a_matrix(form):
    matrix = form([[0, -2, 9], [-2, 0, 0], [0, 0, 0]])
    log = ebsl.EvidenceLog(matrix, matrix=True, directed=False, missing=9)
    assert evidence_of(log.to_networkx()) == referrals((0, 1, 0, 2), (1, 0, 0, 2))
    assert "1 left out as not rated" in log.notes[0]


def test_a_code_in_the_first_row_of_a_bare_matrix_is_no_label():
    found = read("x,-2\n3,x", matrix=True, missing="x")
    assert found == referrals((0, 1, 0, 2), (1, 0, 3, 0))


def test_a_zero_on_the_scale_of_a_matrix_is_a_rating_once_the_codes_are_known():
    content = "who,x,y,z\na,0,4,9"
    options = {"matrix": True, "scale": (0, 4)}
    expected = referrals(("a", "x", 0, 1), ("a", "y", 1, 0))
    assert read(content, missing=9, **options) == expected
    assert read(content, missing=[0, 9], **options) == referrals(("a", "y", 1, 0))


def test_a_dash_in_a_matrix_is_a_rating_if_it_has_a_value():
    found = read("who,x,y,z\na,+,-,", matrix=True, values={"+": 1, "-": -1})
    assert found == referrals(("a", "x", 1, 0), ("a", "y", 0, 1))


def test_half_a_pair_is_left_out_only_on_request():
    content = "from,to,p,n\na,b,0,2\na,c,9,3"
    assert "line 3: the p '9' means 'not rated'" in complaint(read, content, missing=9)
    assert read(content, missing=9, skip_missing=True) == referrals(("a", "b", 0, 2))


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        ("a,b,0\na,c,5", {"scale": (1, 5)}, "missing=[0]"),
        ("a,b,6", {"scale": (5, 1)}, "outside the scale 5 to 1"),
        ("a,b,9\na,c,8", {"scale": (1, 5), "missing": 9}, "missing=[9, 8]"),
        ("who,x,y\na,9,2", {"scale": (1, 5), "matrix": True}, "missing=[9]"),
        ("r1,b1,9\nr1,b2,0\nr2,b1,7", {}, "missing=[0]"),
        ("a,b,yes\na,c,pass", {"values": {"yes": 1}}, "missing="),
        ("a,b", {"missing": 0}, "missing= needs a column of ratings"),
        ("a,b,1", {"missing": [[0]]}, "missing must be"),
        ("a,b,1", {"missing": {"rating": 0}}, "missing must be"),
        ("a,b,1", {"missing": 1, "values": {"1": 1}}, "both missing and values"),
        ("a b {'w': -9}", {"missing": -9, "evidence": "w"}, "after evidence="),
    ],
)
def test_told(content, options, said):
    assert said in complaint(read, content, **options)


def test_a_graph_has_no_codes():
    G = nx.DiGraph([("a", "b", {"p": 9})])
    assert "missing= has no meaning" in complaint(ebsl.EvidenceLog, G, missing=9)


def test_a_log_remembers_its_codes():
    log = pickle.loads(pickle.dumps(ebsl.EvidenceLog([("a", "b", -2)], missing=9)))
    assert "missing=[9]" in complaint(log.extend, [("a", "c", 9)])
    log.extend([("a", "c", 9), ("a", "d", 12)], missing=9)
    assert evidence_of(log.to_networkx()) == referrals(
        ("a", "b", 0, 2), ("a", "d", 12, 0)
    )


def test_words_on_a_scale_that_runs_downwards():
    values = {"a": 1, "b": 2, "e": 5}
    found = read("from,to,grade\nx,y,B", values=values, scale=(5, 1))
    assert found == referrals(("x", "y", 0.75, 0.25))
