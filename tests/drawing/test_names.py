"""The names of the nodes of a network."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot as plt
from networks import graph
from pictures import MARKET, ODD, artists, column, names, overlapping, slide, with_gid
from scipy.spatial.distance import pdist

import nx_ebsl as ebsl


def test_long_names_are_legible_and_unclipped():
    ax = ebsl.draw_trust_network(graph([(ODD[3], name * 3, 1, 0) for name in ODD[:3]]))
    labels = artists(ax, "name")
    boxes = [label.get_window_extent() for label in labels]
    assert len(labels) == 4 and min(x.get_fontsize() for x in labels) >= 7
    assert all(
        ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max) for box in boxes
    )
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_long_names_in_a_crowd_do_not_overlap():
    pairs = nx.gnm_random_graph(25, 40, seed=1, directed=True).edges
    ax = ebsl.draw_trust_network(
        graph((f"customer no {u}", f"customer no {v}", 3, 1) for u, v in pairs)
    )
    boxes = [label.get_window_extent() for label in artists(ax, "name")]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_large_network_names_those_who_matter():
    G = ebsl.random_trust_network(300, seed=1)
    lead = {node: x.p - x.n for node, x in ebsl.ebsl_reputation(G, 0).items()}
    found = names(ebsl.draw_trust_network(G, source=0))
    assert {"0", str(max(lead, key=lead.get)), str(min(lead, key=lead.get))} <= set(
        found
    )
    assert len(found) <= 13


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


@pytest.mark.parametrize("size", [(12.8, 7.2), (9, 6)])
def test_large_type_on_a_slide_leaves_room_between_the_nodes(size):
    ax = plt.subplots(figsize=size)[1]
    ebsl.draw_trust_network(
        MARKET, source="ada", ax=ax, font_size=24, show_verdicts=True
    )
    (users,) = with_gid(ax, "users")
    points = ax.transData.transform(users.get_offsets()) * 72 / ax.figure.dpi
    assert pdist(points).min() > np.sqrt(users.get_sizes().max())


def all_labels(ax):
    return artists(ax, "name") + with_gid(ax, "edge-label")


@pytest.mark.parametrize(("panel", "size"), [(column, None), (slide, 20)])
def test_labels_do_not_overlap_on_the_way_to_a_trader(bitcoin, panel, size):
    ax = ebsl.draw_trust_network(
        bitcoin, source=1, target=905, ax=panel(), font_size=size
    )
    assert overlapping(all_labels(ax)) == [] and {"1", "905"} <= set(names(ax))


def test_labels_do_not_overlap_in_a_small_market():
    ax = ebsl.draw_trust_network(MARKET, source="ada", show_verdicts=True, ax=column())
    assert overlapping(all_labels(ax)) == []
    assert all(x.split()[0] in " ".join(names(ax)) for x in MARKET)


def test_the_least_important_names_go_unless_all_are_asked_for():
    G = graph([(f"customer {i}", "the shop", 1, 0) for i in range(50)])
    ends = {"source": "customer 7", "target": "the shop", "k": 50}
    ax = ebsl.draw_trust_network(G, ax=column(), **ends)
    shown = {" ".join(x.split()) for x in names(ax)}
    assert overlapping(all_labels(ax)) == [] and {"customer 7", "the shop"} <= shown
    ax = ebsl.draw_trust_network(G, ax=column(), with_labels=True, **ends)
    assert len(names(ax)) == 51
