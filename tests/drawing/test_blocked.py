"""A picture says that a node is blocked, and shows no evidence that nobody gave."""

import networkx as nx
import pytest
from pictures import MARKET, artists, key, market, names, one, with_gid, words

import nx_ebsl as ebsl

BLOCKED = {"blocked": ["gus"]}
ROW = ebsl.ebsl_reputation(MARKET, "ada", **BLOCKED)


def test_an_explanation_has_bars_only_for_what_was_reported():
    why = ebsl.ebsl_explain(MARKET, "ada", "gus", **BLOCKED)
    ax = ebsl.draw_explanation(why)
    assert [x.get_width() for x in with_gid(ax, "reported_n")] == [-12, 0]
    assert [x.get_width() for x in with_gid(ax, "n")] == [0, 0]
    assert "Trust of ada in gus: blocked" in ax.get_title()
    assert "from the start" not in words(ax) and "disbelief" not in words(ax)


@pytest.mark.parametrize("options", [BLOCKED, {"verdicts": ROW}])
def test_a_network_has_a_sign_and_a_word(options):
    ax = market(show_verdicts=True, **options)
    assert tuple(one(ax, "blocked").xy) == tuple(ebsl.trust_layout(MARKET)["gus"])
    assert one(ax, "blocked").xy not in [x.xy for x in with_gid(ax, "distrusted")]
    assert "blocked" in key(ax) and "blocked" in names(ax) and "0.00" not in names(ax)


def test_a_blocked_target_has_no_figures_in_the_title():
    title = market(target="gus", **BLOCKED).get_title()
    assert "Trust of ada in gus: blocked" in title and "disbelief" not in title


def test_the_triangle_and_the_densities():
    assert "gus\n(blocked)" in names(ebsl.draw_opinion_triangle(ROW))
    ax = ebsl.draw_beta(ROW)
    assert "gus: blocked" in key(ax) and len(artists(ax, "density")) == len(ROW) - 1


def test_the_matrix_is_scaled_to_real_evidence():
    G = ebsl.from_ratings([("a", "b", -7), ("a", "gus", -1)])
    ax = ebsl.draw_evidence_matrix(ebsl.ebsl_reputation(G, **BLOCKED), amount="total")
    assert ax.images[0].norm.vmax == ax.images[0].get_array().max() == 7
    assert ax.get_xticklabels()[2].get_text() == "gus (blocked)" and one(ax, "blocked")


def test_a_history():
    G = MARKET.copy()
    nx.set_edge_attributes(G, 1, "time")
    ax = ebsl.draw_history(G, "ada", ["gus", "ben"], times=[1, 2], **BLOCKED)
    assert list(key(ax)) == ["gus (blocked)", "ben"]


def test_the_observers_of_a_blocked_node_are_not_called_blocked():
    column = ebsl.ebsl_reputation(MARKET, None, "gus", **BLOCKED)
    assert "ada: target blocked" in key(ebsl.draw_beta(column))
