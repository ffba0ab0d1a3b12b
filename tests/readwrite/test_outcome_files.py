"""Outcomes in tables, in matrices, and in the files that we write."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import nx_ebsl as ebsl
from nx_ebsl.log._log import state_of

CLASSES = {"source": "who", "target": "what", "outcome": "says"}


def read(text, **options):
    return ebsl.read_log(io.StringIO(text), **options)


def written(G, **settings):
    stream = io.StringIO()
    ebsl.write_evidence(G, stream, **settings)
    return stream.getvalue()


def outcomes(log):
    """With their types, since 1 equals 1.0."""
    return repr(state_of(log).outcomes.tolist())


def votes(*cells, **options):
    rows = "".join(f"ann;q{i};{cell}\n" for i, cell in enumerate(cells))
    return read("who;what;says\n" + rows, columns=CLASSES, **options)


def test_stars_are_kept_beside_their_evidence():
    text = "user,item,stars\nann,cafe,5\nbo,cafe,3.5\ncy,cafe,1.0\ndi,cafe,0\n"
    for scale in ((1, 5), (5, 1)):
        options = {"scale": scale, "missing": [0], "kind": "functional"}
        log = read(text, outcomes=True, **options)
        assert outcomes(log) == "[5, 3.5, 1]"
        assert state_of(log).origin.scales == {"functional": scale}
        plain = read(text, **options).to_pandas()
        assert log.to_pandas().drop(columns="outcome").equals(plain)


def test_words_for_stars_give_the_stars():
    rows = [("ann", "cafe", "Poor"), ("bo", "cafe", "fine")]
    values = {"poor": -1, "so-so": 0, "fine": 1}
    log = ebsl.EvidenceLog(rows, values=values, scale=(-1, 1), outcomes=True)
    assert outcomes(log) == "[-1, 1]"
    columns = {"source": 0, "target": 1, "outcome": 2}
    log = ebsl.EvidenceLog(rows, values=values, columns=columns)
    assert outcomes(log) == "['Poor', 'fine']"
    assert log.to_pandas().n.tolist() == [1, 0]


def test_a_matrix_keeps_its_stars():
    options = {"scale": (5, 1), "missing": [9], "outcomes": True}
    text = ",x,y\nann,1,9\nbo,,4\n"
    frame = pd.read_csv(io.StringIO(text), index_col=0)
    for log in (
        read(text, matrix=True, **options),
        ebsl.EvidenceLog(frame, matrix=True, **options),
        ebsl.EvidenceLog(
            sparse.csr_array([[0, 1, 9], [0, 0, 4], [0, 0, 0]]), **options
        ),
    ):
        assert outcomes(log) == "[1, 4]"
        assert log.to_pandas().p.tolist() == [1, 0.25]


def test_both_ways_of_a_rating_have_its_outcome():
    log = read("a,b,4\nb,c,2\n", scale=(1, 5), outcomes=True, directed=False)
    assert outcomes(log) == "[4, 4, 2, 2]"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a,b,-4\n", {}),
        ("a,b\n", {}),
        ("source,target,p,n\na,b,1,2\n", {}),
        ("a,b,4,2\n", {"columns": {"source": 0, "target": 1, "rating": 2, "count": 3}}),
        ("u,v,avg_stars\na,b,4\n", {"columns": ["u", "v", "avg_stars"]}),
    ],
)
def test_outcomes_need_single_stars(text, options):
    if options:
        options = options | {"scale": (1, 5)}
    with pytest.raises(ValueError, match=r"scale=.*role 'outcome'"):
        read(text, outcomes=True, **options)


def test_counted_stars_can_be_confirmed():
    columns = {"source": 0, "target": 1, "rating": 2, "count": 3, "outcome": 2}
    log = read("a,b,4,20\na,b,1,2\n", columns=columns, scale=(1, 5))
    assert outcomes(log) == "[4, 1]"
    assert log.to_pandas().n.tolist() == [5, 2]
    assert state_of(log).origin.scales == {"referral": (1, 5)}
    assert "outcome = column 2, rating = column 2" in log.notes[0]


def test_stars_that_look_like_a_mean_get_a_warning():
    with pytest.warns(UserWarning, match="3.66667 looks like a mean"):
        ebsl.EvidenceLog([("a", "b", 11 / 3)], scale=(1, 5), outcomes=True)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["cat", " dog ", "", "None"], ["cat", "dog", None, "None"]),
        (["1", "-2", "2.0", "2.5", "n/a"], [1, -2, 2, 2.5, None]),
        (["1,5", "2"], [1.5, 2]),
        (["1", "cat"], ["1", "cat"]),
        (["007", "7"], ["007", "7"]),
        (["1,234", "2"], ["1,234", "2"]),
        (["+", "-"], ["+", "-"]),
    ],
)
def test_a_column_of_classes(cells, expected):
    log = votes(*cells)
    assert outcomes(log) == repr(expected)
    assert log.to_pandas().p.tolist() == [1] * len(cells)


def test_classes_in_memory_keep_their_types():
    frame = pd.DataFrame({"who": "a", "what": list("xyz"), "says": ["1", 1, None]})
    assert outcomes(ebsl.EvidenceLog(frame, columns=CLASSES)) == "['1', 1, None]"
    frame["says"] = np.array([0.1, 2, np.nan], dtype="f4")
    assert outcomes(ebsl.EvidenceLog(frame, columns=CLASSES)) == "[0.1, 2.0, None]"
    frame["says"] = [1, 2, None]
    assert outcomes(ebsl.EvidenceLog(frame, columns=CLASSES)) == "[1, 2, None]"
    frame["says"] = ["x", ("a", "b"), "y"]
    with pytest.raises(ValueError, match=r"row 1.*no finite number or text"):
        ebsl.EvidenceLog(frame, columns=CLASSES)


def test_a_vote_that_is_not_given_can_be_left_out():
    assert outcomes(votes("cat", "skip", missing=["skip"])) == "['cat']"
    with pytest.warns(UserWarning, match="left out 1 of 2"):
        assert len(votes("cat", "", skip_missing=True)) == 1
    text = "who,what,says,sure\na,q,cat,0.5\nb,q,skip,1\n"
    log = read(text, columns=CLASSES | {"p": "sure"}, missing=["skip"])
    assert outcomes(log) == "['cat', None]"


def test_a_column_called_outcome_is_not_read_unasked():
    text = "source,target,rating,outcome\na,b,-1,cat\nb,c,2,dog\n"
    assert "outcome" not in read(text).to_pandas()
    G = nx.DiGraph([("a", "b", {"p": 1, "outcome": "cat"})])
    for settings in ({}, {"latest": True}, {"count_once": True}):
        assert (
            written(G, **settings) == "source,target,p,n,kind\na,b,1.0,0.0,referral\n"
        )


numbers = st.one_of(st.integers(), st.floats(allow_nan=False, allow_infinity=False))
tricky = ["1", "true", '"x"', "=1+1", "NA", " x", "a\nb", "1e+16", "-", "a;b", "null"]
texts = st.one_of(st.sampled_from(tricky), st.text(min_size=1).filter(str.strip))


@given(st.lists(st.one_of(numbers, texts, st.booleans()), min_size=1, unique=True))
def test_outcomes_come_back_with_their_types(given):
    log = ebsl.EvidenceLog([("me", "ann", 2)])
    for outcome in given:
        log.add("ann", "x", kind="functional", outcome=outcome)
    assert outcomes(read(written(log))) == outcomes(log)


def test_the_scale_comes_back_also_from_a_graph_and_through_pandas():
    log = ebsl.EvidenceLog(nx.DiGraph({"me": {7: {"p": 2}}, "lone": {}}))
    log.extend([(7, "x", -2)], scale=(2, -2), kind="functional", outcomes=True)
    log.add(7, "y", kind="functional", outcome="=cmd()")
    text = written(log)
    assert "ebsl_outcome,ebsl_worst,ebsl_best" in text and ",=" not in text
    for again in (read(text), read(written(log.to_networkx()))):
        assert outcomes(again) == "[None, -2, '=cmd()']"
        assert state_of(again).origin.scales == {"functional": (2, -2)}
        assert written(again) == text
    stars = ebsl.EvidenceLog([("a", "b", 4)], scale=(1, 5), outcomes=True)
    again = ebsl.EvidenceLog(pd.read_csv(io.StringIO(written(stars))))
    assert written(again) == written(stars)


def test_a_file_with_two_scales_for_one_kind_is_refused():
    text = written(ebsl.EvidenceLog([("a", "b", 4)], scale=(1, 5), outcomes=True))
    with pytest.raises(ValueError, match=r"line 3.*second scale"):
        read(text + "a,c,1.0,0.0,referral,10,1.0,10.0\n")


def test_counted_once_the_outcomes_share_one_unit():
    rows = [("a", "b", 5), ("a", "b", 5), ("a", "b", 1), ("a", "b", 3), ("a", "c", 2)]
    log = ebsl.EvidenceLog(rows, scale=(1, 5), outcomes=True)
    table = read(written(log, count_once=True)).to_pandas()
    assert (table.p + table.n).tolist() == [0.25, 0.25, 0.25, 0.25, 1]
    assert table.outcome.tolist() == [5, 5, 1, 3, 2]
