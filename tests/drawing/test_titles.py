"""The default titles of pictures, and the user's own."""

import inspect

import pytest
from matplotlib import pyplot as plt
from pictures import EVERY_PICTURE, LOG, MARKET, market

import nx_ebsl as ebsl

TITLED = {
    "network": market,
    "target": lambda **kw: market(target="Quick Fix", **kw),
    "canonical": lambda **kw: ebsl.draw_canonical_form(MARKET, "ada", "gus", **kw),
    "explanation": lambda **kw: ebsl.draw_explanation(MARKET, "ada", "gus", **kw),
    "history": lambda **kw: ebsl.draw_history(
        LOG, 0, 3, times=3, labels={0: "ada"}, **kw
    ),
    "ring": EVERY_PICTURE["ring"],
}


@pytest.mark.parametrize("place", ["center", "left"])
@pytest.mark.parametrize("name", TITLED)
def test_the_users_title_stays(name, place):
    ax = plt.gca()
    ax.set_title("Mine", loc=place)
    TITLED[name](ax=ax)
    assert [x for x in map(ax.get_title, ("center", "left")) if x] == ["Mine"]


@pytest.mark.parametrize("name", [x for x in TITLED if x != "canonical"])
def test_the_default_title_says_whose_view_it_is(name):
    title = TITLED[name]().get_title()
    robust = "EBSL by the robust rule, as the community sees it"
    assert (robust if name == "ring" else "EBSL, as ada sees it") in title
    assert "paper" not in title


@pytest.mark.parametrize("name", [x for x in TITLED if x not in ("canonical", "ring")])
def test_the_default_title_names_the_settings_that_are_not_the_default(name):
    title = TITLED[name](robust=True, cutoff=2, g="sqrt_belief").get_title()
    title = " ".join(title.split())
    assert all(x in title for x in ("robust rule", "cutoff 2", "g = sqrt_belief"))


def test_an_explanations_rule_is_shown_as_it_is():
    why = ebsl.ebsl_explain(MARKET, "ada", "gus")
    why.rule = "By the paper's rule; x"
    assert why.rule in " ".join(ebsl.draw_explanation(why).get_title().split())


@pytest.mark.parametrize("name", EVERY_PICTURE)
@pytest.mark.parametrize("title", ["Costs $5 or $6", ""])
def test_a_title_that_is_given_replaces_any_other(name, title):
    ax = plt.gca()
    ax.set_title("Earlier")
    EVERY_PICTURE[name](ax=ax, title=title)
    assert ax.get_title() == title and not ax.title.get_parse_math()


def test_a_long_title_is_as_wide_as_its_panel_at_most():
    ax = plt.subplots(figsize=(3.4, 3))[1]
    title = "Who trusts whom in a small market of garages and their customers"
    market(ax=ax, title=title)
    assert ax.get_title().split() == title.split()
    assert ax.title.get_window_extent().width <= ax.bbox.width


def test_a_title_that_is_no_text_is_an_error():
    with pytest.raises(ValueError, match='"" for no title'):
        market(title=False)


def test_every_picture_has_the_option():
    for name in ebsl.__all__:
        if name.startswith(("draw_", "animate_")):
            parameters = inspect.signature(getattr(ebsl, name)).parameters
            assert parameters["title"].default is None, name


def test_a_default_title_gives_way_to_the_next():
    assert "as ben sees it" in market(source="ben", ax=market()).get_title()
