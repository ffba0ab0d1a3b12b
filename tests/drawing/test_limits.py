"""Drawing on axes that show something already: their limits only grow."""

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot as plt
from networks import graph
from pictures import EVERY_PICTURE, artists, one, overlapping

import nx_ebsl as ebsl

G = graph([(0, 1, 5, 0), (1, 2, 5, 0)])
POS = np.array([(20.0, 20), (50, 70), (80, 30)])


def is_in_sight(ax, points):
    ax.figure.canvas.draw()
    return all(ax.bbox.contains(*x) for x in ax.transData.transform(points))


@pytest.mark.parametrize("stretch", [1, 3])
def test_an_image_keeps_its_direction_and_its_shape(stretch):
    ax = plt.gca()
    ax.imshow(np.eye(100))
    ebsl.draw_trust_network(G, POS * stretch, source=0, ax=ax)
    assert ax.yaxis_inverted() and not ax.xaxis_inverted() and ax.get_aspect() == 1
    assert is_in_sight(ax, [(-0.4, -0.4), (99.4, 99.4), *POS * stretch])
    key = one(ax, "key").get_tightbbox()
    assert not any(key.contains(*x) for x in ax.transData.transform(POS * stretch))


def test_a_second_panel_does_not_crop_the_first():
    _, (first, second) = plt.subplots(1, 2, sharex=True, sharey=True)
    ebsl.draw_trust_network(G, POS, ax=first)
    ebsl.draw_trust_network(G, POS / 2 + 60, ax=second)
    assert is_in_sight(first, POS) and is_in_sight(second, POS / 2 + 60)


def test_sizes_suit_the_limits_that_are_left():
    ax = plt.gca()
    ax.plot([0, 400], [0, 400])
    ebsl.draw_trust_network(
        nx.relabel_nodes(G, str), dict(zip("012", POS, strict=True)), ax=ax
    )
    users = one(ax, "users")
    points = ax.transData.transform(POS) * 72 / ax.figure.dpi
    assert np.sqrt(users.get_sizes().max()) < np.hypot(*(points[1] - points[2]))
    assert overlapping(artists(ax, "name")) == []


@pytest.mark.parametrize("name", EVERY_PICTURE)
def test_no_picture_narrows_the_limits(name):
    ax = plt.gca()
    ax.plot([-500, 1e5], [1e-20, 1e4])
    if name == "convergence":
        ax.set_yscale("log")
    EVERY_PICTURE[name](ax=ax)
    (left, right), (low, high) = sorted(ax.get_xlim()), sorted(ax.get_ylim())
    assert left <= -500 and right >= 1e5 and low <= 1e-20 and high >= 1e4
