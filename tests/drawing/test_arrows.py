"""The edges of a network, and their labels."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from networks import chain, graph, mutual
from pictures import BRIDGE, DRAW, MARKET, artists, one, slide, with_gid

import nx_ebsl as ebsl


def lines_on_screen(ax):
    return [
        ax.transData.transform(x)
        for gid in ("referral", "functional")
        for x in one(ax, gid).get_segments()
    ]


def gap(point, line):
    """From a point to a polyline, near enough."""
    return np.hypot(
        *(np.linspace(line[:-1], line[1:], 20).reshape(-1, 2) - point).T
    ).min()


@pytest.mark.parametrize("size", [None, (6, 6), (14, 3)])
def test_arrowheads_stop_at_the_rim_also_after_resizing(size):
    ax = ebsl.draw_trust_network(graph(mutual(0, 1, 5)), {0: (0, 0), 1: (300, 1)})
    if size:
        ax.figure.set_size_inches(size)
    users = one(ax, "users")
    radius = np.sqrt(users.get_sizes()[0]) / 2
    for head in one(ax, "arrowheads").get_paths():
        offsets = ax.transData.transform(users.get_offsets()) - ax.transData.transform(
            head.vertices[0]
        )
        assert radius <= np.hypot(*offsets.T).min() * 72 / ax.figure.dpi < radius + 1.5


@pytest.mark.parametrize(
    ("G", "pos"),
    [
        (ebsl.bridge_network(), None),
        (ebsl.market_network(), None),
        (graph([*chain(2, 1), (0, 2, 1, 0)]), {i: (i, 0) for i in range(3)}),
    ],
)
def test_no_edge_runs_through_a_node_and_the_key_covers_none(G, pos):
    ax = ebsl.draw_trust_network(G, pos)
    radius = np.sqrt(one(ax, "users").get_sizes()[0]) / 2 * ax.figure.dpi / 72
    key = one(ax, "key").get_tightbbox()
    for xy in ax.transData.transform(list((pos or ebsl.trust_layout(G)).values())):
        assert min(gap(xy, line) for line in lines_on_screen(ax)) > 0.9 * radius
        assert not key.padded(radius).contains(*xy)


def test_edges_between_one_pair_curve_apart_with_their_own_labels():
    edges = [(0, 1, 1, 0), (0, 1, 20, 0), (1, 0, 0, 300), (0, 1, 4, 4, "functional")]
    ax = ebsl.draw_trust_network(graph(edges, nx.MultiDiGraph))
    lines, labels = (
        lines_on_screen(ax),
        {x.get_text(): x for x in artists(ax, "edge-label")},
    )
    for line, text in zip(
        lines, ["1, 0", "20, 0", "0, 300", "4, 4", "4, 4"], strict=True
    ):
        assert gap(ax.transData.transform(labels[text].get_position()), line) < 4
    boxes = [label.get_window_extent() for label in labels.values()]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_edge_labels_and_undirected_graphs():
    G = graph([(0, 1, 6, 2)], nx.Graph)
    for style, texts in [
        ("auto", ["6, 2"]),
        ("opinion", ["b 0.60\nd 0.20\nu 0.20"]),
        (None, []),
    ]:
        ax = ebsl.draw_trust_network(G, edge_labels=style)
        assert [x.get_text() for x in artists(ax, "edge-label")] == texts
    assert not one(ax, "arrowheads").get_paths()
    ax = ebsl.draw_trust_network(nx.karate_club_graph(), evidence="weight")
    assert (len(one(ax, "referral").get_segments()), artists(ax, "edge-label")) == (
        78,
        [],
    )


def test_edge_labels_are_upright():
    assert {x.get_rotation() for x in artists(DRAW["network"](), "edge-label")} == {0}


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


@pytest.mark.parametrize(
    "options", [{"font_size": 24}, {"font_size": 48}, {"node_size": 9000}]
)
def test_no_edge_vanishes(options):
    ax = ebsl.draw_trust_network(MARKET, source="ada", **options)
    ax.figure.canvas.draw()
    for line in with_gid(ax, "referral")[0].get_segments():
        assert np.hypot(*np.diff(ax.transData.transform(line), axis=0).T).sum() > 2
    for head in with_gid(ax, "arrowheads")[0].get_paths():
        assert np.ptp(ax.transData.transform(head.vertices), axis=0).max() > 4


def test_an_edges_label_names_its_numbers_and_hides_no_doubt():
    ax = ebsl.draw_trust_network(
        nx.DiGraph([(1, 2, {"p": 998})]), edge_labels="opinion"
    )
    assert with_gid(ax, "edge-label")[0].get_text() == "b >0.99\nd 0\nu 0.002"
