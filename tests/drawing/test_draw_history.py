"""`draw_history`: verdicts over time."""

from datetime import date

import networkx as nx
import numpy as np
import pytest
from pictures import key, one, with_gid

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY


def test_histories_are_drawn_from_their_results():
    G = nx.MultiDiGraph()
    G.add_edges_from([(0, 1, {"p": 2, "time": 1}), (0, 1, {"n": 4, "time": 2})])
    history = ebsl.ebsl_history(G, 0, 1, times=[1, 2])
    line = one(ebsl.draw_history(history), "expectation")
    assert line.get_xydata() == pytest.approx(np.array([(1, 3 / 4), (2, 3 / 8)]))
    robust = ebsl.ebsl_history(G, 0, 1, times=[1, 2], robust=True)
    plain, careful = key(ebsl.draw_history([history, robust]))
    assert "robust" in careful and "robust" not in plain and "paper" not in plain
    with pytest.raises(ValueError, match="times has no meaning for a History"):
        ebsl.draw_history(history, times=5)
    with pytest.raises(TypeError, match="needs a source and targets, or a result"):
        ebsl.draw_history(G, 0)


def test_the_seller_who_turns_bad():
    log = ebsl.random_market_log(seed=1)
    assert log.to_pandas().equals(ebsl.random_market_log(seed=1).to_pandas())
    ax = ebsl.draw_history(
        log,
        COMMUNITY,
        [3, 1],
        times=["2024-03-01", "2024-12-31"],
        half_life="90d",
        robust=True,
        seeds=[0, 1, 2],
    )
    (before, after), steady = (x.get_ydata() for x in with_gid(ax, "expectation"))
    assert before > 0.8 > 0.3 > after and min(steady) > 0.8
    assert (
        len(ax.collections) == 2
        and ax.get_xlim()[0] == (date(2024, 3, 1) - date(1970, 1, 1)).days
    )
