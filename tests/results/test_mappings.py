import pickle

import pytest
from networks import graph

import nx_ebsl as ebsl

U = ebsl.Opinion(0, 0, 1)


def test_results_as_arrays_and_frames():
    G = graph([(("a", 1), "b", 6, 0), ("b", "c", 8, 0)])
    R = ebsl.ebsl_reputation(G)
    assert R.to_numpy().shape == (3, 3, 3)
    assert R.to_numpy()[0].tolist() == [[0, 0, 1], [0.75, 0, 0.25], [0.75, 0, 0.25]]
    assert R["b"].to_pandas().loc["c"].to_dict() == {
        "b": 0.8,
        "d": 0,
        "u": 0.2,
        "p": 8,
        "n": 0,
        "expectation": 0.9,
    }
    frame = R.to_pandas()
    assert (frame.index[2], frame.p.iloc[2]) == ((("a", 1), "c"), 6)
    assert pickle.loads(pickle.dumps(R)) == R
    assert repr(R) == "<OpinionMatrix of 3 observers × 3 targets>"
    assert "z" not in R["b"] and R["b"].get("z") is None
    with pytest.raises(TypeError):
        R["b"]["c"] = U
    with pytest.raises(ValueError, match="read-only"):
        R["b"].p[0] = 1


def test_ranking():
    G = graph([("me", "new", 9, 0), ("me", "proven", 900, 100), ("me", "bad", 0, 3)])
    row = ebsl.ebsl_reputation(G, "me")
    assert [node for node, _ in row.ranked()] == ["new", "proven", "me", "bad"]
    assert row.ranked(1, a=1) == [("me", U)]
    assert [node for node, _ in row.ranked(2, by="lower_bound")] == ["proven", "new"]
    G.add_edge("me", "cheat", p=200, n=700)
    row = ebsl.ebsl_reputation(G, "me")
    assert [node for node, _ in row.ranked(2, worst=True)] == ["bad", "cheat"]
    assert row.ranked(1, by="upper_bound", worst=True)[0][0] == "cheat"
    with pytest.raises(ValueError, match="k must"):
        row.ranked(-1)
