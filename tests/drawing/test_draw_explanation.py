"""`draw_explanation`: a verdict, witness by witness."""

import numpy as np
import pytest
from matplotlib import pyplot as plt
from networks import graph
from pictures import MARKET, ODD, artists, box_of, column, one, overlapping, with_gid

import nx_ebsl as ebsl

#: Each of 30 witnesses has belief 1/2, so 30 * 2 of praise is accepted, and 5 of blame.
#: The observer does not hear the troll, whose blame is the largest report by far.
CROWD = graph(
    [("me", i, 2, 0) for i in range(31)]
    + [(i, "shop", 4, 0) for i in range(30)]
    + [(30, "shop", 0, 10), ("troll", "shop", 0, 500)]
)


def widths(ax, gid):
    return np.array([x.get_width() for x in with_gid(ax, gid)])


def longest_in_sight(ax, gid):
    return abs(widths(ax, gid).clip(*ax.get_xlim())).max()


def texts_of(ax):
    ax.figure.canvas.draw()
    low, high = ax.get_xlim()
    ticks = [x for x in ax.get_xticklabels() if low <= x.get_position()[0] <= high]
    labels = [ax.title, ax.xaxis.label, *ticks, *ax.get_yticklabels()]
    return [*labels, *ax.texts, *ax.get_legend().get_texts()]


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


@pytest.mark.parametrize("k", [1, 10, 30, 100])
def test_the_bars_add_up_to_the_verdict_and_to_all_reports(k):
    ax = ebsl.draw_explanation(
        CROWD, "me", "shop", k=k, ax=column() if k > 30 else None
    )
    sums = [widths(ax, x).sum() for x in ("p", "n", "reported_p", "reported_n")]
    assert sums == pytest.approx([60, -5, 120, -510])


def test_a_glance_gives_the_side_of_the_verdict():
    ax = ebsl.draw_explanation(CROWD, "me", "shop")
    assert "the 21 others" in [x.get_text() for x in ax.get_yticklabels()]
    assert longest_in_sight(ax, "p") == pytest.approx(21 * 2)
    assert longest_in_sight(ax, "reported_n") < 0.7 * 21 * 2
    assert "← 500" in [x.get_text() for x in with_gid(ax, "cut-off")]
    strip = [np.ptp(x.get_paths()[0].vertices[:, 0]) for x in with_gid(ax, "verdict")]
    assert np.divide(strip, sum(strip)) == pytest.approx(np.array([5, 2, 60]) / 67)


def test_a_trusted_trader_looks_trusted(bitcoin):
    ax = ebsl.draw_explanation(bitcoin, 1, 905)
    sums = widths(ax, "p").sum(), widths(ax, "n").sum()
    assert sums == pytest.approx((350.986211, -95.805911))
    assert longest_in_sight(ax, "p") > 1.5 * longest_in_sight(ax, "reported_n")


@pytest.mark.parametrize("layout", [None, "constrained", "tight"])
@pytest.mark.parametrize(("size", "grid"), [((3.4, 3.2), 1), ((9, 7), 2)])
def test_the_text_stays_in_its_panel_and_apart(layout, size, grid):
    G = graph([("me", ODD[3], 9, 0), (ODD[3], "shop", 30, 0)])
    G.add_edges_from(CROWD.edges(data=True))
    figure, panels = plt.subplots(
        grid, grid, figsize=size, layout=layout, squeeze=False
    )
    for ax in panels[0]:
        ebsl.draw_explanation(G, "me", "shop", ax=ax, robust=True)
    texts = texts_of(panels[0, -1])
    panel = panels[0, -1].get_position(original=True).transformed(figure.transFigure)
    for text in texts:
        corners = box_of(text).corners()
        assert all(panel.padded(2).contains(*x) for x in corners), text.get_text()
    assert overlapping(texts) == []
    assert min(x.get_fontsize() for x in texts) >= 6


def test_cleared_axes_get_their_whole_place_back():
    ax = column(None)
    before = ax.get_position().bounds
    ebsl.draw_explanation(MARKET, "ada", "Quick Fix", ax=ax)
    ax.clear()
    assert artists(ax, "p") == [] and ax.get_position().bounds == pytest.approx(before)


def test_an_inset_holds_all_of_its_text():
    outer = plt.subplots(figsize=(8, 8))[1]
    ax = outer.inset_axes((0.5, 0.5, 0.5, 0.5))
    texts = texts_of(ebsl.draw_explanation(MARKET, "ada", "Quick Fix", ax=ax))
    corners = np.concatenate([box_of(x).corners() for x in texts])
    shares = outer.transAxes.inverted().transform(corners)
    assert shares.min() > 0.49 and shares.max() < 1.01
