"""`draw_convergence`: the change of each plain step."""

import pytest
from pictures import DRAW, artists
from reference import Model, distance

import nx_ebsl as ebsl


def test_convergence_shows_the_change_of_each_plain_step():
    G = ebsl.loop_network()
    ax = ebsl.draw_convergence(G, 1)
    assert ax.get_yscale() == "log"
    for line, g in zip(
        ax.lines[1:], ["belief", "sqrt_belief", "linear", "otimes"], strict=True
    ):
        rows = Model(G, g).rows(1)
        first, second = next(rows), next(rows)
        assert line.get_ydata()[0] == pytest.approx(
            sum(distance(first[j], second[j]) for j in G)
        )


def test_an_iteration_that_ends_exactly_goes_below_a_labelled_tolerance():
    ax = DRAW["convergence"]()
    assert all(line.get_ydata()[-1] < 1e-10 for line in ax.lines[1:])
    assert [x.get_text()[:9] for x in artists(ax, "note")] == ["tolerance", "exactly 0"]
