"""The page's picture: names, chains, panning and zooming."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

import nx_ebsl as ebsl

from .browsing import (
    assert_name_is_clear,
    follow,
    layer,
    on_screen,
    painted,
    ranges,
    switch,
)


def test_pan_and_zoom(market):
    page = market
    (left, right), _ = ranges(page)
    page.mouse.move(300, 600)
    page.mouse.wheel(0, -300)
    state = "Bokeh.documents[0].get_model_by_name('plot').x_range"
    page.wait_for_function(f"{state}.end - {state}.start < {0.9 * (right - left)}")
    page.click("#fit")
    page.mouse.move(300, 600)
    page.mouse.down()
    page.mouse.move(200, 600, steps=5)
    page.mouse.up()
    page.wait_for_function(f"{state}.start > {left + 0.05}")
    page.mouse.click(*on_screen(page, "fay"))
    expect(page.locator("#chosen")).to_have_text("fay")


def test_zooming_keeps_the_chosen_node_and_names_keep_apart(visit):
    G = ebsl.random_trust_network(300, referrals=900, seed=1)
    page = visit(ebsl.explore(G, 0, target=299))
    before = set(layer(page, "names", "text"))
    for _ in range(4):
        page.click("#zoom-in")
    painted(page)
    assert "299" in layer(page, "chosen names", "text")
    assert set(layer(page, "names", "text")) - before
    left, right, low, high = page.evaluate(
        "(x => [x.x_range.start, x.x_range.end, x.y_range.start, x.y_range.end])"
        "(Bokeh.documents[0].get_model_by_name('plot'))"
    )
    box = page.locator("#plot").bounding_box()
    places = [
        (x / (right - left) * box["width"], drop - y / (high - low) * box["height"])
        for name in ("names", "chosen names")
        for x, y, drop in zip(
            *(layer(page, name, z) for z in ("x", "y", "y_offset")), strict=True
        )
    ]
    for (x, y), (u, v) in combinations(places, 2):
        assert abs(x - u) > 6 or abs(y - v) > 15


def test_a_dark_theme(market):
    market.emulate_media(color_scheme="dark")
    expect(market.locator("body")).to_have_css("background-color", "rgb(23, 25, 28)")
    market.emulate_media(color_scheme="light")


@pytest.mark.parametrize("case", ["frame"], indirect=True)
def test_the_wheel_scrolls_a_notebook(case):
    case.page.mouse.move(300, 300)
    case.page.mouse.wheel(0, 200)
    case.page.wait_for_function("scrollY >= 200")


def test_two_fingers_zoom(case):
    (left, right), _ = ranges(case)
    fingers = case.page.context.new_cdp_session(case.page)
    for kind, gap in (("Start", 40), ("Move", 60), ("Move", 100), ("End", 0)):
        points = [{"x": 300 + x, "y": 300, "id": i} for i, x in enumerate((-gap, gap))]
        touch = {"type": f"touch{kind}", "touchPoints": points if gap else []}
        fingers.send("Input.dispatchTouchEvent", touch)
    state = "Bokeh.documents[0].get_model_by_name('plot').x_range"
    case.wait_for_function(f"{state}.end - {state}.start < {0.5 * (right - left)}")
    expect(case.locator("#chosen")).to_have_count(0)


def test_the_chosen_name_is_clear_and_its_chain_is_marked(case):
    def marked():
        ends = (layer(case, "chosen edges", x) for x in ("x0", "y0", "line_width"))
        names = (layer(case, "chosen names", x) for x in ("x", "y", "text"))
        name_at = {(x, y): text for x, y, text in zip(*names, strict=True)}
        return {name_at[x, y] for x, y, width in zip(*ends, strict=True) if width > 3}

    follow(case, "#cheat")
    assert_name_is_clear(case, "cheat")
    expect(case.locator("#way")).to_contain_text("seeds → u0 → u1 → José → cheat")
    assert marked() == {"u0", "u1", "José"}
    second = case.locator("#heard tbody button").nth(1)
    second.focus()
    assert marked() == {"u0", second.inner_text()}
    switch(case, "sum")
    case.click("#to-list")
    case.page.keyboard.press("Escape")
    expect(case.locator("#chosen")).to_have_count(0)
    assert layer(case, "chosen nodes", "x") == []
    assert max(layer(case, "nodes", "line_width")) < 1
