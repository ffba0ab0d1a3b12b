"""`draw_canonical_form`: what classic Subjective Logic drops."""

import pytest
from pictures import one

import nx_ebsl as ebsl


def test_the_canonical_form_strikes_out_what_is_dropped():
    G = ebsl.bridge_network()
    ax, pos = ebsl.draw_canonical_form(G, 1, "P"), ebsl.trust_layout(G)
    (cross,) = one(ax, "dropped").get_offsets()
    assert tuple(cross) == pytest.approx((pos[4] + pos[5]) / 2, abs=0.1)
    assert (
        sum(dashes is not None for _, dashes in one(ax, "referral").get_linestyles())
        == 1
    )
    assert "belief 0.014" in ax.get_title() and "belief 0.095" in ax.get_title()
