"""`draw_trust_network` takes the keywords of `nx.draw_networkx`, with their meaning."""

import inspect

import matplotlib as mpl
import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.colors import to_rgba
from networks import graph
from pictures import MARKET, artists, names, one

import nx_ebsl as ebsl

# The evidence grows from edge to edge, so they are drawn in the order of `G.edges`.
G = graph([(i, i + 1, i + 1, 0) for i in range(5)])
POS = {i: (i, i % 2) for i in G}


def draw(G=G, **options):
    return ebsl.draw_trust_network(G, POS, ax=plt.subplots()[1], **options)


def by_networkx(**options):
    """The nodes, edges and names, as NetworkX draws them."""
    ax = plt.subplots()[1]
    nx.draw_networkx(G, POS, ax=ax, arrows=False, **options)
    ax.figure.canvas.draw()
    return *ax.collections, ax.texts


def same(ours, theirs, count):
    """Whether two lists agree, once each is repeated as matplotlib repeats it."""
    ours, theirs = (
        np.array([x[i % len(x)] for i in range(count)]) for x in (ours, theirs)
    )
    return np.allclose(ours, theirs)


def points(ax, xy):
    return ax.transData.transform(xy) * 72 / ax.figure.dpi


def test_every_keyword_of_networkx_is_taken():
    parts = "", "_nodes", "_edges", "_labels"
    functions = (getattr(nx, f"draw_networkx{x}") for x in parts)
    defaults = {
        name: x.default
        for function in functions
        for name, x in inspect.signature(function).parameters.items()
        if name not in ("G", "pos", "kwds")
    }
    assert set(defaults) <= set(inspect.signature(ebsl.draw_trust_network).parameters)
    ax = ebsl.draw_trust_network(G, **defaults)
    assert len(artists(ax, "name")) == 6


@pytest.mark.parametrize(
    "options",
    [
        {"node_color": range(6), "cmap": plt.cm.Blues, "vmin": -3, "vmax": 4},
        {"node_color": np.arange(6.0), "cmap": "magma", "alpha": 0.4},
        {"node_color": ["red"], "node_size": [50], "linewidths": [1, 2]},
        {"node_color": np.eye(6, 3), "edgecolors": list("rgbrgb"), "linewidths": 3},
        {"node_color": [(0, 1, 0, 0.5)], "edgecolors": "face"},
        {"node_size": np.arange(1, 7) * 90, "node_shape": "s"},
        {"node_color": np.arange(6) > 2},
        {"node_color": [1, None, 2, 3, np.nan, 5]},
        {"edge_color": "red", "width": [1, 2, 3, 4, 5]},
        {"edge_color": ["r", "b"], "width": (1, 4)},
        {"edge_color": (0.1, 0.2, 0.9), "alpha": 0.3},
        {"edge_color": (5, 1, 2, 4, 3), "edge_cmap": plt.cm.Reds, "edge_vmin": 0},
        {"edge_color": np.arange(5), "edge_vmax": 2},
    ],
)
def test_sizes_and_colours_are_those_of_networkx(options):
    nodes, edges, _ = by_networkx(**options)
    ax = draw(**options)
    for name, gid, theirs, getter in [
        ("node_color", "users", nodes, "get_facecolors"),
        ("node_size", "users", nodes, "get_sizes"),
        ("edgecolors", "users", nodes, "get_edgecolors"),
        ("linewidths", "users", nodes, "get_linewidths"),
        ("edge_color", "referral", edges, "get_colors"),
        ("width", "referral", edges, "get_linewidths"),
    ]:
        if name in options:
            found = (getattr(x, getter)() for x in (one(ax, gid), theirs))
            assert same(*found, 6 if gid == "users" else 5), name


@pytest.mark.parametrize("style", ["dashed", (0, (1, 3)), ["-", ":", "--", "-", ":"]])
def test_line_styles_are_those_of_networkx(style):
    ours = one(draw(style=style, width=2), "referral")
    assert (
        ours.get_linestyles() == by_networkx(style=style, width=2)[1].get_linestyles()
    )


def test_names_look_as_in_networkx():
    options = {"font_color": "red", "font_weight": "bold", "font_size": 9, "alpha": 0.5}
    options |= {"font_family": "serif", "bbox": {"fc": "yellow"}, "clip_on": True}
    ours, theirs = artists(draw(**options), "name")[0], by_networkx(**options)[2][0]
    assert to_rgba(ours.get_color()) == to_rgba(theirs.get_color())
    for x in ("fontweight", "fontsize", "alpha", "fontfamily", "clip_on"):
        assert plt.getp(ours, x) == plt.getp(theirs, x)
    assert ours.get_bbox_patch().get_fc() == theirs.get_bbox_patch().get_fc()


def test_fonts_by_node():
    ax = draw(font_size={0: 20}, font_color={1: "g"}, font_family={2: "serif"})
    first, second, third, *_ = artists(ax, "name")
    assert (first.get_fontsize(), third.get_fontfamily()) == (20, ["serif"])
    assert to_rgba(second.get_color()) == to_rgba("g") and second.get_fontsize() <= 10


def test_aligned_names_touch_the_centre_with_that_corner():
    ax = draw(horizontalalignment="left", verticalalignment="top")
    box = artists(ax, "name")[0].get_window_extent()
    assert (box.x0, box.y1) == pytest.approx(ax.transData.transform(POS[0]), abs=3)


def test_shapes_for_all_and_by_node():
    triangle = by_networkx(node_shape="^")[0].get_paths()[0].vertices
    ours = one(draw(node_shape="^"), "users").get_paths()[0].vertices
    assert np.array_equal(ours, triangle)
    groups = artists(draw(node_shape=list("^o^ooo")), "users")
    assert [x.get_offsets()[:, 0].tolist() for x in groups] == [[0, 2], [1, 3, 4, 5]]


def test_lists_follow_the_edgelist():
    lines = one(draw(edgelist=[(3, 4), (0, 1)], edge_color=["r", "b"]), "referral")
    assert [round(x[0, 0]) for x in lines.get_segments()] == [0, 3]
    assert list(map(tuple, lines.get_colors())) == [to_rgba("b"), to_rgba("r")]
    assert not one(draw(edgelist=[]), "referral").get_segments()
    lines = one(draw(G.to_undirected(), edgelist=[(1, 0, {})], width=[7]), "referral")
    assert (len(lines.get_segments()), lines.get_linewidths()[0]) == (1, 7)


def test_parallel_edges_by_key_and_in_turn():
    M = graph([(0, 1, 1, 0), (0, 1, 2, 0)], nx.MultiDiGraph)
    assert one(draw(M, edgelist=[(0, 1, 1)]), "edge-label").get_text() == "2, 0"
    lines = one(draw(M, edgelist=M.edges(), width=[3, 5]), "referral")
    assert list(lines.get_linewidths()) == [3, 5]


def test_the_other_pictures_of_a_network_and_logs_take_them_too():
    bridge = ebsl.bridge_network()
    ax = ebsl.draw_canonical_form(
        bridge, 1, "P", edgelist=[(1, 2), (4, 5)], width=[2, 6]
    )
    assert list(one(ax, "referral").get_linewidths()) == [6, 2]  # the dropped one first
    log = ebsl.random_market_log(6, ratings=30, seed=1)
    lines = one(ebsl.draw_trust_network(log, edge_color="red"), "referral")
    assert {tuple(x) for x in lines.get_colors()} == {to_rgba("red")}


def test_arrowheads():
    def lengths(**options):
        heads = one(ax := draw(width=1, **options), "arrowheads").get_paths()
        corners = [points(ax, x.vertices) for x in heads]
        return [np.hypot(*(x[0] - (x[1] + x[3]) / 2)) for x in corners]

    assert lengths(arrows=False) == lengths(arrowstyle="-") == []
    small, large, *_ = lengths(arrowsize=[10, 40, 10, 10, 10])
    assert large - small == pytest.approx(0.4 * 30, abs=0.1)  # matplotlib's head_length
    tip, _, back, *_ = one(draw(arrowstyle="->"), "arrowheads").get_paths()[0].vertices
    assert tip == pytest.approx(back)


def test_arcs_bend_as_matplotlib_bends_them():
    ax = draw(connectionstyle="arc3,rad=0.3", arrows=False)
    line = points(ax, one(ax, "referral").get_segments()[0])
    ends = points(ax, [POS[0], POS[1]])
    start, control, end = (
        mpl.patches.ConnectionStyle("arc3,rad=0.3").connect(*ends).vertices
    )
    assert (line[11] + line[12]) / 2 == pytest.approx(
        (start + end + 2 * control) / 4, abs=1
    )


def test_margins_at_the_ends_of_edges_and_around_the_network():
    ax = draw(min_source_margin=30, min_target_margin=40, arrows=False)
    line = one(ax, "referral").get_segments()[0]
    gaps = points(ax, line[[0, -1]]) - points(ax, [POS[0], POS[1]])
    assert np.hypot(*gaps.T) == pytest.approx([30, 40], abs=0.1)
    left, right = draw(margins=0.5).get_xlim()
    assert left < -2.5 and right > 7.5


def test_label_and_ticks():
    ax = draw(label="people", hide_ticks=False)
    assert ax.axison and ax.get_legend_handles_labels()[1] == ["people"]
    assert not draw().axison


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"arrowstyle": "fancy"}, r"arrowstyle must be one of '-\|>', '->', '-'"),
        ({"connectionstyle": "angle3"}, "use one like 'arc3,rad=0.2'"),
        ({"edge_color": "reed"}, "edge_color has 'reed', which is no colour"),
        ({"edge_color": list("rgbrgb")}, "edge_color has 6 entries, and must have 5"),
        ({"node_color": ["r", "g"]}, "node_color has 2 entries, and must have 6"),
        ({"edgelist": [(0, 5)]}, r"edgelist has \(0, 5\), which is no edge"),
        ({"edgelist": (0, 1)}, "edgelist has 0, which is no edge"),
        ({"margins": (1, 2, 3)}, "margins must be a number or"),
        ({"alpha": 2}, "alpha must be a number from 0 to 1"),
        ({"arrows": "yes"}, "arrows must be True or False"),
        ({"verticalalignment": "up"}, "verticalalignment must be one of"),
        ({"node_shape": "blob"}, "marker style 'blob'"),
    ],
)
def test_what_cannot_be_drawn_is_an_error(options, message):
    with pytest.raises((ValueError, nx.NetworkXError), match=message):
        draw(**options)


@pytest.mark.parametrize(
    "options", [{"cmap": "Reds"}, {"edge_vmin": 0}, {"arrowsize": 20, "arrows": False}]
)
def test_a_keyword_without_effect_warns(options):
    with pytest.warns(UserWarning, match=f"{next(iter(options))} has no effect"):
        draw(**options)


def test_a_styled_large_network_is_still_a_few_artists():
    big = ebsl.random_trust_network(300, seed=1)
    options = {"edge_color": range(len(big.edges)), "style": ":", "arrowsize": 5}
    ax = ebsl.draw_trust_network(big, **options)
    assert len(ax.collections) <= 5 and not ax.patches
    assert len(one(ax, "referral").get_linestyles()) == 1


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


@pytest.mark.parametrize("pos", [np.array([(0, 5), (3, 4)]), [(0, 5), (3, 4)]])
def test_positions_as_an_array_or_a_list(pos):
    pair = graph([(1, 0, 3, 0)])
    for ax in (
        ebsl.draw_trust_network(pair, pos, source=1),
        ebsl.draw_canonical_form(pair, 1, 0, pos),
    ):
        assert one(ax, "users").get_offsets().tolist() == [[0, 5]]
    with pytest.raises(nx.NetworkXError, match="node 2 has no position"):
        ebsl.draw_trust_network(G, pos)


@pytest.mark.parametrize("options", [{}, {"alpha": 0.5}, {"alpha": [0.5, 1]}])
def test_a_colour_bar_shows_the_numbers_of_all_nodes(options):
    ax = draw(node_color=[10, 20, 30, 40, 25, 25], cmap="Reds", source=0, **options)
    for gid in ("users", "observer"):
        bar = plt.colorbar(one(ax, gid))
        assert (bar.cmap.name, bar.vmin, bar.vmax) == ("Reds", 10, 40)
    darkest = one(ax, "users").get_facecolors()[2]
    assert tuple(darkest[:3]) == mpl.colormaps["Reds"](1.0)[:3]


def test_a_colour_bar_of_the_edges():
    ax = draw(edge_color=[2, 3, 4, 5, 6], edge_cmap="Blues", edge_vmin=0)
    bar = plt.colorbar(one(ax, "referral"))
    assert (bar.cmap.name, bar.vmin, bar.vmax) == ("Blues", 0, 6)


def test_nodes_without_a_number_in_a_dict_keep_their_colour():
    fills = one(draw(node_color={0: 1, 1: 2, 2: None}), "users").get_facecolors()
    assert tuple(fills[1]) == mpl.colormaps["viridis"](1.0) and (fills[2:] == 1).all()


@pytest.mark.parametrize("numbers", [(0.1, 0.2, 0.9), (0.1, 0.2, 0.3, 0.4)])
def test_a_tuple_with_a_number_for_each_node_is_no_single_colour(numbers):
    part = G.subgraph(range(len(numbers)))
    theirs = nx.draw_networkx_nodes(part, POS, node_color=numbers)
    theirs.figure.canvas.draw()
    ours = one(draw(part, node_color=numbers), "users")
    assert np.allclose(ours.get_facecolors(), theirs.get_facecolors())
    assert np.allclose(
        one(draw(node_color=numbers), "users").get_fc(), to_rgba(numbers)
    )


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("options", [{}, {"arrowstyle": "->"}])
def test_an_undirected_edge_points_as_it_is_listed(kind, options):
    def tips(edgelist):
        ax = draw(kind(G), edgelist=edgelist, arrows=True, **options)
        return [round(x.vertices[0, 0]) for x in one(ax, "arrowheads").get_paths()]

    assert tips([(1, 0), (2, 3)]) == [0, 3]
    assert sorted(tips([(1, 2), (2, 1)])) == [1, 2]
