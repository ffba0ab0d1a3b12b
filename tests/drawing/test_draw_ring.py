"""`draw_ring`: a ring, and the outsiders who praise it."""

import pytest
from networks import graph, mutual
from pictures import box_of, column, names, slide, with_gid

import nx_ebsl as ebsl

ROWS = [("me", "ann", 20, 0), ("ann", "a", 1, 0), *mutual("a", "b", 50)]


def draw(rows, **options):
    G = graph(rows)
    (ring,) = ebsl.ebsl_rings(G, ["me"])
    return ebsl.draw_ring(G, ring, seeds=["me"], **options)


def on_the_left(ax):
    return {x.get_text() for x in with_gid(ax, "name") if x.xy[0] == -2}


def test_an_outsider_who_is_not_heard_is_on_the_left_too():
    ax = draw([*ROWS, ("zed", "b", 9, 0), ("critic", "b", 0, 9)])
    assert on_the_left(ax) == {"ann", "zed"} and "critic" not in names(ax)
    assert "more" not in ax.get_title()


def test_the_title_counts_the_outsiders_who_are_left_out():
    ax = draw([*ROWS, *((f"z{i}", "b", 1 + i, 0) for i in range(10))])
    assert on_the_left(ax) == {"ann", *(f"z{i}" for i in range(3, 10))}
    assert "there are 3 more" in ax.get_title()


@pytest.mark.filterwarnings("ignore::nx_ebsl._common.errors.NarrowViewWarning")
def test_a_ring_that_nobody_praises():
    ax = draw([("me", "ann", 20, 0), *mutual("a", "b", 50)])
    assert "No outsider praises it" in ax.get_title() and not on_the_left(ax)


@pytest.mark.parametrize(("panel", "size"), [(column, 7), (slide, 18)])
def test_the_title_follows_the_font_size_and_fits(panel, size):
    ax = draw(ROWS, ax=panel(), font_size=size)
    ax.figure.canvas.draw()
    assert 0.85 * size <= ax.title.get_fontsize() <= size
    assert all(ax.bbox.padded(1).contains(*x) for x in box_of(ax.title).corners())
