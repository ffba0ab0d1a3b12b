"""Highlights, titles, keys and labels, as a lecturer needs them."""

import io
from itertools import combinations

import matplotlib as mpl
import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.colors import to_rgba
from networks import graph
from pictures import artists, one

import nx_ebsl as ebsl
from nx_ebsl import Opinion

MARKET, BRIDGE = ebsl.market_network(), ebsl.bridge_network()
POS = ebsl.trust_layout(MARKET)
LOG = ebsl.random_market_log(12, ratings=300, seed=1)
RING = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
OPINIONS = {"ada": Opinion(0.5, 0.2, 0.3), "Hill Motors": Opinion(0.1, 0.7, 0.2)}


def market(**options):
    return ebsl.draw_trust_network(MARKET, POS, **{"source": "ada"} | options)


def slide(panels=1):
    return plt.subplots(1, panels, figsize=(12.8, 7.2), layout="constrained")[1]


def key(ax):
    legend = ax.get_legend()
    texts = [x.get_text() for x in legend.get_texts()] if legend else []
    return dict(zip(texts, legend.legend_handles if legend else [], strict=True))


def highlights(ax):
    def nearest(xy):
        return min(POS, key=lambda node: np.hypot(*(POS[node] - xy)))

    rings, bands = artists(ax, "highlighted nodes"), artists(ax, "highlighted edges")
    lines = [line for x in bands for line in x.get_segments()]
    nodes = {nearest(xy) for x in rings for xy in x.get_offsets()}
    return nodes, {(nearest(x[0]), nearest(x[-1])) for x in lines}


@pytest.mark.parametrize(
    ("given", "nodes", "edges"),
    [
        (["ada", "cleo", "fay"], "ada cleo fay", {("ada", "cleo"), ("cleo", "fay")}),
        ({"ada", "cleo"}, "ada cleo", set()),
        ("gus", "gus", set()),
        (("fay", "cleo"), "cleo fay", {("fay", "cleo")}),
        ([("ada", "ben"), "hal"], "ada ben hal", {("ada", "ben")}),
        (
            [["ada", "ben"], ["dev", "gus"]],
            "ada ben dev gus",
            {("ada", "ben"), ("dev", "gus")},
        ),
        ([], "", set()),
    ],
)
def test_highlight(given, nodes, edges):
    ax = market(highlight=given)
    assert highlights(ax) == (set(nodes.split()), edges)
    assert ("highlighted" in key(ax)) == bool(nodes)


@pytest.mark.parametrize("source", ["ada", ebsl.COMMUNITY])
def test_the_path_of_an_explanation_is_highlighted(source):
    why = ebsl.ebsl_explain(MARKET, source, "Quick Fix", seeds=["ada"])
    path = next(x.path for x in why if x.witness == "fay")
    options = {"source": source, "target": "Quick Fix", "seeds": ["ada"]}
    ax = market(highlight=[*path, "Quick Fix"], **options)
    assert highlights(ax)[1] == {("ada", "cleo"), ("cleo", "fay"), ("fay", "Quick Fix")}


def test_an_explanation_and_its_parts_stand_for_their_paths():
    why = ebsl.ebsl_explain(MARKET, "ada", "Hill Motors")
    chain = {("ada", "cleo"), ("cleo", "fay")}
    assert highlights(market(highlight=why[0]))[1] == chain
    assert highlights(market(highlight=why))[1] == chain | {("fay", "Hill Motors")}


def test_a_highlighted_node_of_a_crowd_is_named_and_may_be_a_tuple():
    G = nx.grid_2d_graph(15, 15)
    ax = ebsl.draw_trust_network(G, evidence=1, highlight=[(9, 9), (9, 8)])
    assert {"(9, 9)", "(9, 8)"} <= {x.get_text() for x in artists(ax, "name")}
    assert len(one(ax, "highlighted edges").get_segments()) == 1


@pytest.mark.parametrize("given", ["nobody", [("ada", "hal")], ["ada", "eli"], 7])
def test_what_is_not_drawn_cannot_be_highlighted(given):
    with pytest.raises(nx.NetworkXError, match="no node or edge of the picture"):
        market(highlight=given, target="Quick Fix")


def test_the_key_shows_the_observer_as_it_is_drawn():
    assert key(market())["observer"].get_markerfacecolor() == (1.0, 0.85, 0.3)
    assert key(market(node_color="red"))["observer"].get_markerfacecolor() == "none"
    assert (
        key(market(node_color={"ben": "r"}))["observer"].get_markerfacecolor() != "none"
    )
    assert "observer" not in key(market(node_color="red", linewidths=1))


def test_the_key_has_a_triangle_only_for_the_colours_of_opinions():
    assert not artists(market(node_color="red", edge_color="k"), "key")
    assert "triangle: edges only" in key(market(node_color="red"))
    assert "triangle: nodes only" in key(market(edge_color="k"))
    assert one(ax := market(), "key") and "triangle" not in " ".join(key(ax))


def test_the_key_leaves_out_what_is_not_drawn():
    ax = market(edgelist=[("fay", "Quick Fix")], with_labels=False, show_verdicts=True)
    assert set(key(ax)) == {"observer", "distrusted", "functional", "on edges: p, n"}
    G = graph([(0, i, 0, 9) for i in range(1, 200)])
    ax = plt.subplots(figsize=(3, 3))[1]
    ebsl.draw_trust_network(G, source=0, ax=ax)
    assert not artists(ax, "distrusted") and "distrusted" not in key(ax)


TITLED = {
    "network": market,
    "target": lambda **kw: market(target="Quick Fix", **kw),
    "canonical": lambda **kw: ebsl.draw_canonical_form(MARKET, "ada", "gus", **kw),
    "explanation": lambda **kw: ebsl.draw_explanation(MARKET, "ada", "gus", **kw),
    "history": lambda **kw: ebsl.draw_history(
        LOG, 0, 3, times=3, labels={0: "ada"}, **kw
    ),
    "ring": lambda **kw: ebsl.draw_ring(
        RING, ebsl.ebsl_rings(RING, ["me"])[0], seeds=["me"], **kw
    ),
}


@pytest.mark.parametrize("place", ["center", "left"])
@pytest.mark.parametrize("name", TITLED)
def test_the_users_title_stays(name, place):
    ax = plt.gca()
    ax.set_title("Mine", loc=place)
    TITLED[name](ax=ax)
    assert [x for x in map(ax.get_title, ("center", "left")) if x] == ["Mine"]


@pytest.mark.parametrize("name", TITLED)
def test_the_default_title_says_whose_view_it_is(name):
    title = TITLED[name]().get_title()
    robust = "EBSL by the robust rule, as the community sees it"
    assert (robust if name == "ring" else "EBSL, as ada sees it") in title
    assert "paper" not in title


def test_a_default_title_gives_way_to_the_next():
    assert "as ben sees it" in market(source="ben", ax=market()).get_title()


@pytest.mark.filterwarnings("ignore:Animation was deleted")
def test_an_animation_keeps_the_users_title(tmp_path):
    G, ax, seen = graph([(0, 1, 5, 0)]), plt.gca(), set()
    movie = ebsl.animate_trust_network(G, source=0, ax=ax)
    ax.set_title("Mine")

    def note(*_):
        seen.add((ax.get_title(), len(ax.get_children())))

    movie.save(tmp_path / "x.gif", dpi=20, progress_callback=note)
    assert [title for title, _ in seen] == ["Mine"]


def maths(ax):
    """The texts that matplotlib typesets."""
    ax.figure.canvas.draw()
    texts = (x for x in ax.findobj(mpl.text.Text) if x.get_parse_math())
    return [x.get_text() for x in texts if mpl.cbook.is_math_text(x.get_text())]


#: Bad maths, which would raise an error if it were typeset.
NAME, LABEL = r"$\frac$", r"$\omega^A_B + \omega^B_C + x$"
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


@pytest.mark.parametrize("name", LABELLED)
def test_maths_is_for_the_callers_labels_and_only_on_request(name):
    assert any(LABEL in x for x in maths(LABELLED[name](parse_math=True)))
    assert not any("omega" in x for x in maths(LABELLED[name]()))


@pytest.mark.parametrize("size", [6, 6.5, 7, 7.5, 8])
def test_small_names_keep_every_letter(size):
    G = graph([("Hill", "b", 1, 0)])
    ax = ebsl.draw_trust_network(G, font_size=size, node_size=9, edge_labels=None)

    def ink(text):
        text.figure.canvas.draw()
        (x0, y0), (x1, y1) = text.get_window_extent().padded(1).get_points().astype(int)
        pixels = np.asarray(text.figure.canvas.buffer_rgba())[::-1, :, 0]
        return (255 - pixels[y0 : y1 + 1, x0 : x1 + 1]).sum()

    # Each "l" is about a sixth of the ink.
    plain = plt.figure().text(0.5, 0.5, "Hill", fontsize=size)
    assert ink(artists(ax, "name")[0]) == pytest.approx(ink(plain), rel=0.05)


@pytest.mark.parametrize(("G", "source"), [(BRIDGE, 1), (MARKET, "ada")])
def test_large_opinion_labels_leave_the_edges_in_sight(G, source):
    options = {"source": source, "edge_labels": "opinion", "font_size": 22}
    ax = ebsl.draw_trust_network(G, ax=slide(), **options)
    boxes = [x.get_window_extent() for x in artists(ax, "edge-label")]
    for line in (
        one(ax, "referral").get_segments() + one(ax, "functional").get_segments()
    ):
        hidden = [
            any(x.contains(*xy) for x in boxes) for xy in ax.transData.transform(line)
        ]
        assert np.mean(hidden) < 0.6
    assert not any(
        a.padded(-2).overlaps(b.padded(-2)) for a, b in combinations(boxes, 2)
    )


def test_the_legend_of_the_densities_takes_no_room_from_a_second_panel():
    left, right = slide(2)
    ebsl.draw_opinion_triangle(OPINIONS, ax=left, font_size=22)
    ebsl.draw_beta(OPINIONS, ax=right, font_size=22)
    right.figure.savefig(io.BytesIO())
    assert min(x.get_position().width for x in (left, right)) > 0.4
    box = right.get_legend().get_window_extent()
    assert all(right.bbox.padded(1).contains(*x) for x in (box.min, box.max))
    for line in artists(right, "density"):
        assert right.transData.transform(line.get_xydata())[:, 1].max() < box.y0


def test_the_triangles_scale_stands_at_the_shares_that_it_names():
    marks = artists(ebsl.draw_opinion_triangle([]), "scale")
    assert len(marks) == 9
    for mark in marks:
        (x, y), (part, share) = mark.xy, mark.get_text().split()
        u = y / np.sin(np.pi / 3)
        shares = {"b": x - u / 2, "d": 1 - x - u / 2, "u": u}
        assert shares[part] == pytest.approx(float(share))
    assert not artists(ebsl.draw_opinion_triangle([], show_scale=False), "scale")


def test_the_triangle_takes_the_callers_colours():
    own = (*ebsl.opinion_color(OPINIONS["ada"]), 1)
    for colors, expected in [
        ("red", ["red", "red"]),
        (["g", "k"], ["g", "k"]),
        ({"Hill Motors": "k"}, [own, "k"]),
    ]:
        dots = one(ebsl.draw_opinion_triangle(OPINIONS, colors=colors), "opinions")
        assert np.allclose(dots.get_facecolors(), list(map(to_rgba, expected)))
    with pytest.raises(ValueError, match="colors has 3 entries, and must have 2"):
        ebsl.draw_opinion_triangle(OPINIONS, colors=list("rgb"))
    with pytest.raises(ValueError, match="'Ada', which is no label"):
        ebsl.draw_opinion_triangle(OPINIONS, colors={"Ada": "r"})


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
