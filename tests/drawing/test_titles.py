"""The default titles of pictures, and the user's own."""

import pytest
from matplotlib import pyplot as plt
from pictures import LOG, MARKET, market

import nx_ebsl as ebsl

RING = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
TITLED = {
    "network": market,
    "target": lambda **kw: market(target="Quick Fix", **kw),
    "canonical": lambda **kw: ebsl.draw_canonical_form(MARKET, "ada", "gus", **kw),
    "explanation": lambda **kw: ebsl.draw_explanation(MARKET, "ada", "gus", **kw),
    "history": lambda **kw: ebsl.draw_history(
        LOG, 0, 3, times=3, labels={0: "ada"}, **kw
    ),
    "ring": lambda **kw: ebsl.draw_ring(
        RING, ebsl.ebsl_rings(RING, ["me"])[0], seeds=["me"], **kw
    ),
}


@pytest.mark.parametrize("place", ["center", "left"])
@pytest.mark.parametrize("name", TITLED)
def test_the_users_title_stays(name, place):
    ax = plt.gca()
    ax.set_title("Mine", loc=place)
    TITLED[name](ax=ax)
    assert [x for x in map(ax.get_title, ("center", "left")) if x] == ["Mine"]


@pytest.mark.parametrize("name", TITLED)
def test_the_default_title_says_whose_view_it_is(name):
    title = TITLED[name]().get_title()
    robust = "EBSL by the robust rule, as the community sees it"
    assert (robust if name == "ring" else "EBSL, as ada sees it") in title
    assert "paper" not in title


def test_a_default_title_gives_way_to_the_next():
    assert "as ben sees it" in market(source="ben", ax=market()).get_title()
