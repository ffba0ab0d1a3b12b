"""The key under a network."""

import io
from itertools import combinations

from matplotlib import pyplot as plt
from networks import graph
from pictures import DRAW, artists, key, market, one

import nx_ebsl as ebsl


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


def test_a_narrow_panel_keeps_its_title_and_key():
    figure, (ax, _) = plt.subplots(1, 2)
    DRAW["canonical"](ax=ax)
    figure.savefig(io.BytesIO())
    boxes = [x.get_window_extent() for x in (ax.title, ax.get_legend(), one(ax, "key"))]
    assert all(
        ax.bbox.padded(1).contains(*corner) for x in boxes for corner in (x.min, x.max)
    )
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
