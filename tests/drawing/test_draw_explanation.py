"""`draw_explanation`: a verdict, witness by witness."""

import pytest
from matplotlib import pyplot as plt
from networks import graph
from pictures import MARKET, one, with_gid

import nx_ebsl as ebsl


def test_the_explanation_has_bars_of_reported_and_accepted_evidence():
    ax = ebsl.draw_explanation(
        graph([(0, 1, 6, 0), (1, 2, 8, 4)]), 0, 2, relay_limit=0.5
    )
    assert [
        one(ax, gid).get_width() for gid in ("reported_p", "p", "reported_n", "n")
    ] == [8, 2, -4, -1]
    assert [x.get_text() for x in ax.get_yticklabels()] == ["0 → 1"]


def test_an_explanation_is_drawn_from_its_result():
    why = ebsl.ebsl_explain(graph([(0, 1, 6, 0), (1, 2, 8, 4)]), 0, 2)
    ax = ebsl.draw_explanation(why)
    # The belief in the witness is 6 / 8.
    assert [one(ax, x).get_width() for x in ("reported_p", "p", "n")] == [8, 6, -3]
    assert "as 0 sees it" in ax.get_title()
    for name in ("source", "robust"):
        with pytest.raises(ValueError, match=f"{name} has no meaning for"):
            ebsl.draw_explanation(why, **{name: True})
    with pytest.raises(TypeError, match="needs a source and a target, or a result"):
        ebsl.draw_explanation(MARKET, "ada")


def test_reported_bars_show_in_the_dark():
    with plt.style.context("dark_background"):
        ax = ebsl.draw_explanation(MARKET, "ada", "Quick Fix")
    assert all(min(x.get_edgecolor()) > 0.5 for x in with_gid(ax, "reported_p"))
