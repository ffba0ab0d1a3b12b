"""`draw_canonical_form`: what classic Subjective Logic drops."""

import pytest
from pictures import names, one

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


def test_the_title_is_short():
    ax = ebsl.draw_canonical_form(ebsl.bridge_network(), 1, "P")
    # The edge from 4 to 5 has 500 of all 3,325. The verdicts are the paper's.
    assert ax.get_title().splitlines() == [
        "Trust of 1 in P: SL drops 15% of the evidence",
        "SL: belief 0.014, disbelief 0.123; EBSL: belief 0.095, disbelief 0.859",
    ]


def test_a_crowd_does_not_hide_the_target_or_the_kept_edges():
    G = ebsl.bridge_network()
    for node in range(100, 200):  # detours that lead back to where they start
        G.add_edges_from([(2, node), (node, 2)], p=1)
    ax = ebsl.draw_canonical_form(G, 1, "P")
    assert "P" in names(ax) and one(ax, "target")
    assert len(one(ax, "highlighted edges").get_segments()) == 8
