"""`draw_beta`: opinions as densities."""

import io

import numpy as np
import pytest
from pictures import OPINIONS, artists, slide, with_gid

import nx_ebsl as ebsl
from nx_ebsl import Opinion


def test_a_density_with_its_expectation_and_interval():
    ax = ebsl.draw_beta({"$one$": Opinion.from_evidence(1, 0)}, level=0.5)
    rate, density = with_gid(ax, "density")[0].get_data()
    assert density == pytest.approx(2 * rate)  # Beta(2, 1), whose quantiles are roots
    assert with_gid(ax, "interval")[0].get_xdata() == pytest.approx(
        np.sqrt([0.25, 0.75])
    )
    assert ax.get_legend().get_texts()[0].get_text() == "$one$: 0.67 (0.50 to 0.87)"


def test_densities_at_the_extremes():
    odd = [Opinion(1, 0, 0), Opinion(0, 0, 1, 0), Opinion(0, 0, 1, 0.1)]
    ax = ebsl.draw_beta(
        [*odd, Opinion.from_evidence(1e6, 2e6), Opinion.from_evidence(1e18, 0)]
    )
    for line in with_gid(ax, "density"):
        assert np.isfinite(line.get_xydata()).all() and max(line.get_ydata()) > 1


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


def test_a_narrow_interval_gets_a_third_decimal():
    # Beta(499, 1) has the mean 499/500, and the quantiles q ** (1/499).
    ax = ebsl.draw_beta(ebsl.Opinion.from_evidence(498, 0))
    assert ax.get_legend().get_texts()[0].get_text() == "0.998 (0.993 to 1.000)"
