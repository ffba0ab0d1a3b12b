"""Pictures follow matplotlib's settings and NetworkX's keywords."""

import io
from itertools import combinations

import matplotlib as mpl
import networkx as nx
import numpy as np
import pytest
from matplotlib import font_manager
from matplotlib import pyplot as plt
from matplotlib.colors import to_rgb, to_rgba
from networks import graph, mutual
from pictures import artists, one

import nx_ebsl as ebsl
from nx_ebsl._cli import question
from nx_ebsl._cli.main import main

MARKET, BRIDGE = ebsl.market_network(), ebsl.bridge_network()
LOG = ebsl.random_market_log(12, ratings=300, seed=1)
DRAW = {
    "network": lambda **kw: ebsl.draw_trust_network(MARKET, source="ada", **kw),
    "canonical": lambda **kw: ebsl.draw_canonical_form(BRIDGE, 1, "P", **kw),
    "explanation": lambda **kw: ebsl.draw_explanation(MARKET, "ada", "Quick Fix", **kw),
    "triangle": lambda **kw: ebsl.draw_opinion_triangle(
        ebsl.compare_methods(BRIDGE, 1, "P"), **kw
    ),
    "matrix": lambda **kw: ebsl.draw_evidence_matrix(BRIDGE, colorbar=False, **kw),
    "convergence": lambda **kw: ebsl.draw_convergence(BRIDGE, 1, **kw),
    "history": lambda **kw: ebsl.draw_history(LOG, 0, 3, times=5, **kw),
    "calibration": lambda **kw: ebsl.draw_calibration(
        ebsl.backtest(LOG, ["sum"]), **kw
    ),
}
GREY = [[0.2126, 0.7152, 0.0722]] * 3
# Linear RGB as seen without red, without green and without blue cones.
VISIONS = [
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]


def texts(ax):
    ax.figure.canvas.draw()
    hidden = set() if ax.axison else {*ax.xaxis.findobj(), *ax.yaxis.findobj()}
    for inset in ax.child_axes:
        hidden |= {*inset.xaxis.findobj(), *inset.yaxis.findobj()}
    found = ax.findobj(mpl.text.Text)
    return [x for x in found if x.get_text() and x.get_visible() and x not in hidden]


def names(ax):
    return [x.get_text() for x in artists(ax, "name")]


@pytest.mark.parametrize("name", DRAW)
def test_text_follows_the_font_settings(name):
    with mpl.rc_context({"font.size": 22, "font.family": "serif"}):
        found = texts(DRAW[name]())
    for each in (found, texts(DRAW[name](font_size=22, font_family="serif"))):
        each = [x for x in each if x.get_gid() != "distrusted"]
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
            if x.get_gid() != "name" or any(x.xyann)
        ]
    colors += [x.get_facecolors()[0] for x in artists(ax, "dropped")]
    if name == "triangle":  # its grid is in the paper's colour, on the shaded triangle
        colors = [x.get_color() for x in texts(ax)]
    assert min(max(to_rgb(x)) for x in colors) > 0.5


@pytest.mark.parametrize("vision", [GREY, *VISIONS])
def test_the_trusted_and_the_distrusted_garage_differ_to_every_eye(vision):
    oak, _, quick = one(DRAW["network"](), "propositions").get_facecolors()[:, :3]
    seen = np.clip(np.array([oak, quick]) ** 2.2 @ np.transpose(vision), 0, 1) ** (
        1 / 2.2
    )
    assert np.abs(seen[0] - seen[1]).max() > 0.22


def test_a_sign_and_a_number_say_it_without_colour():
    ax, pos = DRAW["network"](show_verdicts=True), ebsl.trust_layout(MARKET)
    assert [tuple(x.xy) for x in artists(ax, "distrusted")] == [
        tuple(pos[x]) for x in ("gus", "hal", "Quick Fix")
    ]
    assert "0.90" in names(ax)  # ben, with (18 + 1) / (18 + 1 + 2)


def test_networkx_keywords():
    ax = ebsl.draw_trust_network(
        MARKET,
        nodelist=["cleo", "ada", "ben"],
        labels={"ada": "$A$"},
        edge_labels={("ada", "ben"): "friends"},
        node_size=[100, 900, 400],
        node_color=["red", "w", (0, 0, 1)],
        width=[3 if edge == ("ben", "cleo") else 1 for edge in MARKET.edges],
    )
    assert (names(ax), [x.get_text() for x in artists(ax, "edge-label")]) == (
        ["$A$"],
        ["friends"],
    )
    assert one(ax, "users").get_sizes().tolist() == [100, 900, 400]
    assert list(map(tuple, one(ax, "users").get_facecolors())) == list(
        map(to_rgba, "rwb")
    )
    assert list(one(ax, "referral").get_linewidths()) == [
        3,
        1,
        1,
    ]  # the least evidence first
    G = nx.Graph([(1, 2, {"p": 1})])
    ax = ebsl.draw_trust_network(
        G, edge_labels={(2, 1): 5}, node_color=[0, 9], node_size=64, width=4
    )
    assert (
        one(ax, "edge-label").get_text(),
        one(ax, "referral").get_linewidths()[0],
    ) == ("5", 4)
    assert tuple(one(ax, "users").get_facecolors()[1]) == mpl.colormaps["viridis"](1.0)
    with pytest.raises(ValueError, match="node_size has 3 entries"):
        ebsl.draw_trust_network(G, node_size=[1, 2, 3])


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


def test_a_target_with_its_raters_and_the_ways_to_them():
    ax = DRAW["network"](target="Quick Fix")
    assert set(names(ax)) == {"ada", "cleo", "dev", "fay", "gus", "hal", "Quick Fix"}
    assert (
        len(one(ax, "arrowheads").get_paths()) == 8 and "belief 0.161" in ax.get_title()
    )
    assert np.array_equal(
        one(ax, "target").get_offsets(), one(ax, "propositions").get_offsets()
    )
    ax = ebsl.draw_trust_network(MARKET, target="Quick Fix", k=1)
    assert names(ax) == ["gus", "Quick Fix"] and "1 of 3 raters" in ax.get_title()
    ax = ebsl.draw_trust_network(nx.path_graph(4), source=3, target=1, evidence=1)
    assert len(one(ax, "referral").get_segments()) == 3


def test_edge_labels_are_upright():
    assert {x.get_rotation() for x in artists(DRAW["network"](), "edge-label")} == {0}


def test_neighbours_who_know_each_other_do_not_stand_in_one_column():
    edges = [e for i in range(1, 11) for e in mutual(0, i, 5)] + mutual(1, 4, 2)
    across = [x for node, (x, _) in ebsl.trust_layout(graph(edges)).items() if node]
    assert len(set(across)) > 5


def test_a_large_network_names_those_who_matter():
    G = ebsl.random_trust_network(300, seed=1)
    lead = {node: x.p - x.n for node, x in ebsl.ebsl_reputation(G, 0).items()}
    found = names(ebsl.draw_trust_network(G, source=0))
    assert {"0", str(max(lead, key=lead.get)), str(min(lead, key=lead.get))} <= set(
        found
    )
    assert len(found) <= 13


def test_a_narrow_panel_keeps_its_title_and_key():
    figure, (ax, _) = plt.subplots(1, 2)
    DRAW["canonical"](ax=ax)
    figure.savefig(io.BytesIO())
    boxes = [x.get_window_extent() for x in (ax.title, ax.get_legend(), one(ax, "key"))]
    assert all(
        ax.bbox.padded(1).contains(*corner) for x in boxes for corner in (x.min, x.max)
    )
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_an_iteration_that_ends_exactly_goes_below_a_labelled_tolerance():
    ax = DRAW["convergence"]()
    assert all(line.get_ydata()[-1] < 1e-10 for line in ax.lines[1:])
    assert [x.get_text()[:9] for x in artists(ax, "note")] == ["tolerance", "exactly 0"]


def test_the_commands_picture_has_the_top_of_its_table(tmp_path, monkeypatch, capsys):
    drawn = []

    def draw(*args, **options):
        ax = ebsl.draw_trust_network(*args, **options)
        drawn.extend(word for name in names(ax) for word in name.split())
        return ax

    monkeypatch.setattr(question, "draw_trust_network", draw)
    ebsl.write_evidence(
        ebsl.random_trust_network(200, seed=1), path := tmp_path / "x.csv"
    )
    main(
        [str(path), "--source", "0", "--functional", "--plot", str(tmp_path / "x.png")]
    )
    best = [line.split()[1] for line in capsys.readouterr().out.splitlines()[1:9]]
    assert len(best) == 8 and set(best) <= set(drawn)
