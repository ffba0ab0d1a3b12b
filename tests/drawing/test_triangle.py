"""`draw_opinion_triangle`: opinions as points."""

from itertools import combinations

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.colors import to_rgba
from pictures import OPINIONS, artists, box_of, column, one, overlapping, with_gid

import nx_ebsl as ebsl
from nx_ebsl import Opinion


def test_the_triangle():
    ax = ebsl.draw_opinion_triangle(
        {"b": Opinion(1, 0, 0), "mid": Opinion(0.25, 0.25, 0.5)}
    )
    assert np.allclose(
        one(ax, "opinions").get_offsets(), [(1, 0), (0.5, np.sqrt(3) / 4)]
    )
    result = ebsl.compare_methods(ebsl.bridge_network("C3"), 1, "P")
    labels = artists(ebsl.draw_opinion_triangle(result), "name")
    assert {x.get_text() for x in labels} == set(result)
    boxes = [mpl.text.Text.get_window_extent(x) for x in labels]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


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


def test_the_projection_is_parallel_to_the_base_rates_line():
    ax = ebsl.draw_opinion_triangle(Opinion(0.3, 0.2, 0.5, 0.2), show_base_rate=True)
    director, way = (
        with_gid(ax, x)[0].get_xydata() for x in ("base rate", "projection")
    )
    assert way[1] == pytest.approx((0.4, 0))
    assert np.diff(way, axis=0) == pytest.approx(0.5 * np.diff(director, axis=0))


@pytest.mark.parametrize("case", ["C1", "C2", "C3"])
@pytest.mark.parametrize("size", [(11, 8), (12.8, 7.2)])
def test_a_label_is_nearest_to_its_own_point_or_has_a_line(case, size):
    ax = plt.subplots(2, 2, figsize=size, layout="constrained")[1][0, 0]
    result = ebsl.compare_methods(ebsl.bridge_network(case), 1, "P")
    labels = artists(ebsl.draw_opinion_triangle(result, ax=ax, font_size=18), "name")
    points = ax.transData.transform([x.xy for x in labels])
    assert len(labels) == 6 and overlapping(labels) == []
    for own, label in enumerate(labels):
        box = box_of(label)
        gaps = np.hypot(*(points - points.clip(box.min, box.max)).T)
        assert gaps.argmin() == own or label.arrow_patch is not None, label.get_text()


def test_labels_in_a_crowd_do_not_overlap():
    crowd = {f"user {i}": Opinion.from_evidence(100 + i, i % 3) for i in range(60)}
    labels = artists(ebsl.draw_opinion_triangle(crowd, ax=column()), "name")
    assert labels[0].get_text() == "user 59" and overlapping(labels) == []


def test_a_point_that_stands_alone_needs_no_line():
    assert (
        one(ebsl.draw_opinion_triangle({"x": OPINIONS["ada"]}), "name").arrow_patch
        is None
    )
