"""Fonts, ink and maths in all pictures."""

import matplotlib as mpl
import networkx as nx
import pytest
from matplotlib import font_manager
from matplotlib import pyplot as plt
from matplotlib.colors import to_rgb
from networks import graph
from pictures import DRAW, OPINIONS, artists, one, role

import nx_ebsl as ebsl


def texts(ax):
    ax.figure.canvas.draw()
    hidden = set() if ax.axison else {*ax.xaxis.findobj(), *ax.yaxis.findobj()}
    for inset in ax.child_axes:
        hidden |= {*inset.xaxis.findobj(), *inset.yaxis.findobj()}
    found = ax.findobj(mpl.text.Text)
    return [x for x in found if x.get_text() and x.get_visible() and x not in hidden]


def maths(ax):
    """The texts that matplotlib typesets."""
    ax.figure.canvas.draw()
    texts = (x for x in ax.findobj(mpl.text.Text) if x.get_parse_math())
    return [x.get_text() for x in texts if mpl.cbook.is_math_text(x.get_text())]


#: Bad maths, which would raise an error if it were typeset.
NAME = r"$\frac$"
LABEL = r"$\omega^A_B + \omega^B_C + x$"
ODD = graph([("a", NAME, 3, 1), (NAME, "b", 3, 1)])
nx.set_edge_attributes(ODD, 1, "time")
LABELS = {"labels": {"a": LABEL}}
LABELLED = {
    "network": lambda **kw: ebsl.draw_trust_network(
        ODD, source="a", target=NAME, **LABELS, **kw
    ),
    "edges": lambda **kw: ebsl.draw_trust_network(
        ODD, edge_labels={("a", NAME): LABEL}, **kw
    ),
    "explanation": lambda **kw: ebsl.draw_explanation(ODD, "a", "b", **LABELS, **kw),
    "history": lambda **kw: ebsl.draw_history(ODD, "a", NAME, times=2, **LABELS, **kw),
    "matrix": lambda **kw: ebsl.draw_evidence_matrix(ODD, **LABELS, **kw),
    "row": lambda **kw: ebsl.draw_beta(ebsl.ebsl_reputation(ODD, "a"), **LABELS, **kw),
    "beta": lambda **kw: ebsl.draw_beta({LABEL: OPINIONS["ada"]}, **kw),
    "triangle": lambda **kw: ebsl.draw_opinion_triangle({LABEL: OPINIONS["ada"]}, **kw),
    "convergence": lambda **kw: ebsl.draw_convergence(
        ODD, "a", g={LABEL: "belief"}, **kw
    ),
}


@pytest.mark.parametrize("name", DRAW)
def test_text_follows_the_font_settings(name):
    with mpl.rc_context({"font.size": 22, "font.family": "serif"}):
        found = texts(DRAW[name]())
    for each in (found, texts(DRAW[name](font_size=22, font_family="serif"))):
        each = [x for x in each if role(x) != "distrusted"]
        assert min(x.get_fontsize() for x in each) >= 13
        assert {x.get_fontfamily()[0] for x in each} == {"serif"}


def test_nodes_and_arrows_grow_with_the_text():
    small, large = (DRAW["network"](font_size=x) for x in (10, 22))
    assert one(large, "users").get_sizes()[0] > 2 * one(small, "users").get_sizes()[0]
    assert (
        one(large, "referral").get_linewidths()[0]
        > 1.5 * one(small, "referral").get_linewidths()[0]
    )


@pytest.mark.parametrize("name", DRAW)
def test_nothing_is_black_on_black(name):
    with plt.style.context("dark_background"):
        ax = DRAW[name]()
        colors = [
            x.get_color()
            for x in (*texts(ax), *ax.lines)
            # A name in a marker, or a word on the verdict's strip, has its own ground.
            if role(x) != "share" and (role(x) != "name" or any(x.xyann))
        ]
    colors += [x.get_facecolors()[0] for x in artists(ax, "dropped")]
    if name == "triangle":  # its grid is in the paper's colour, on the shaded triangle
        colors = [x.get_color() for x in texts(ax)]
    assert min(max(to_rgb(x)) for x in colors) > 0.5


@pytest.mark.parametrize("bold_first", [True, False])
def test_a_name_takes_any_font_that_has_it(monkeypatch, bold_first):
    # Of matplotlib's own fonts, only STIX has this letter, and not in its bold faces.
    fonts = [
        x for x in font_manager.fontManager.ttflist if mpl.get_data_path() in x.fname
    ]
    fonts.sort(key=lambda x: "Bol" in x.fname, reverse=bold_first)
    monkeypatch.setattr(font_manager.fontManager, "ttflist", fonts)
    ax = ebsl.draw_trust_network(graph([("a", "\U0001d4b6", 1, 0)]))
    assert artists(ax, "name")[1].get_fontfamily() == ["sans-serif", "STIXGeneral"]
    with pytest.warns(UserWarning, match="Noto Sans CJK.*font_family="):
        ebsl.draw_trust_network(graph([("田中", "b", 1, 0)]))


@pytest.mark.parametrize("name", LABELLED)
def test_maths_is_for_the_callers_labels_and_only_on_request(name):
    assert any(LABEL in x for x in maths(LABELLED[name](parse_math=True)))
    assert not any("omega" in x for x in maths(LABELLED[name]()))
