"""The page's address, and the browser's Back and Forward."""

import pytest
from playwright.sync_api import expect

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY

from .browsing import assert_shows, follow, search, switch
from .examples import SETTINGS, TOWN


def test_back_and_forward(case):
    follow(case, "#cheat")
    case.click("#heard tbody button:text-is('José')")
    switch(case, "sum")
    case.locator("#search").press_sequentially("m1")  # which is no step
    for step, name, rule, text in [
        (-1, "José", "robust", ""),
        (-1, "cheat", "robust", ""),
        (1, "José", "robust", ""),
        (1, "José", "sum", "m1"),
    ]:
        case.page.evaluate("step => history.go(step)", step)
        expect(case.locator("#chosen")).to_have_text(name)
        expect(case.locator("#rule")).to_have_value(rule)
        expect(case.locator("#search")).to_have_value(text)
    assert_shows(case, ebsl.Opinion.from_evidence(9, 0))
    assert case.page.url.endswith("frame.html") == (case.parent_frame is not None)


def test_a_link_holds_the_whole_view(case):
    switch(case, "ebsl", "u1")
    search(case, "José")
    case.select_option("#order", "worst")
    case.fill("#search", "é &=?#")
    link = case.evaluate("location.hash")
    follow(case, "#cheat")
    assert_shows(case, ebsl.ebsl_reputation(TOWN, COMMUNITY, "cheat", **SETTINGS))
    follow(case, link, "ebsl 1")
    if case.parent_frame is None:
        case.page.reload()
        case.wait_for_selector("body[data-view='ebsl 1']", timeout=60_000)
    assert_shows(case, ebsl.ebsl_reputation(TOWN, "u1", "José", seeds=["u0"]))
    assert [case.input_value(x) for x in ("#order", "#search")] == ["worst", "é &=?#"]


def test_a_link_to_what_is_not_there_names_it(case):
    for link, named in [
        ("#%3Cb%3Ezed%3C/b%3E", "node “<b>zed</b>”"),
        ("#100%", "node “100%”"),
        ("#?ring=7", "ring “7”"),
        ("#?observer=zed&rule=constructor", "observer “zed”"),
    ]:
        follow(case, "#cheat")
        expect(case.locator("#problem")).to_be_hidden()
        follow(case, link)
        expect(case.locator("#problem")).to_contain_text(named)
        expect(case.locator("#chosen")).to_have_count(0)
    expect(case.locator("#problem")).to_contain_text("rule “constructor”")


@pytest.mark.parametrize("way", ["Enter", "click"])
@pytest.mark.parametrize(("link", "text"), [("#cheat", ""), ("#cheat?search=ch", "ch")])
def test_a_search_for_the_next_node_leaves_the_step_before_alone(case, way, link, text):
    follow(case, link)
    case.fill("#search", "José")
    if way == "Enter":
        case.press("#search", "Enter")
    else:
        case.click("#table tbody button")
    expect(case.locator("#chosen")).to_have_text("José")
    for step, name, typed in [(-1, "cheat", text), (1, "José", "José")]:
        case.page.evaluate("step => history.go(step)", step)
        expect(case.locator("#chosen")).to_have_text(name)
        expect(case.locator("#search")).to_have_value(typed)


def test_back_from_a_row_shows_the_list_in_which_it_was_found(case):
    case.fill("#search", "m1")
    # By key, since the list has just moved, and a click in a frame may miss it.
    case.press("#table tbody button", "Enter")
    expect(case.locator("#chosen")).to_be_visible()
    case.page.evaluate("history.back()")
    expect(case.locator("#chosen")).to_have_count(0)
    expect(case.locator("#search")).to_have_value("m1")
