"""The page with no mouse, and on a narrow screen."""

from itertools import pairwise

import pytest
from networks import graph
from playwright.sync_api import expect

import nx_ebsl as ebsl

from .browsing import follow, layer, on_a_phone, on_screen, rows
from .conftest import visitor


def test_the_table_and_the_keyboard_on_a_narrow_screen(market):
    page = market
    page.set_viewport_size({"width": 360, "height": 720})
    assert [x[:2] for x in rows(page, "table")[:2]] == [
        ["ben", "0.9048"],
        ["cleo", "0.8947"],
    ]
    page.select_option("#order", "worst")
    page.focus("#search")
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#chosen")).to_have_text("Quick Fix")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.keyboard.press("Escape")
    expect(page.locator("#chosen")).to_have_count(0)
    page.fill("#search", "GAR")
    assert [x[0] for x in rows(page, "table")] == ["Oak Garage"]


def test_a_few_keys_reach_the_search_the_panel_and_the_list(case):
    press = case.page.keyboard.press
    case.click("#rings summary")
    press("/")
    case.page.keyboard.type("jose")
    found = case.locator("#table tbody button")
    expect(found).to_have_text("José")
    expect(found).to_be_in_viewport()
    for key in ("Enter", "Tab", "Enter"):
        press(key)
    expect(case.locator("#panel")).to_be_focused()
    for key in ("Tab", "Enter"):
        press(key)
    expect(found).to_be_focused()
    for key in ("/", "Escape"):
        press(key)
    expect(case.locator("#search")).to_have_value("")
    expect(case.locator("#chosen")).to_have_text("José")


def test_on_a_phone_the_answer_comes_into_view(case):
    on_a_phone(case)
    row = case.locator("#table tbody button").nth(45)
    row.scroll_into_view_if_needed()
    assert case.evaluate("scrollY") > 1500 and row.bounding_box()["height"] >= 44
    for way_back in ("#to-list", None):
        row.tap()
        expect(case.locator("#chosen")).to_have_text(row.inner_text())
        expect(case.locator("#figure-expectation")).to_be_in_viewport()
        expect(row).not_to_be_in_viewport()
        case.tap(way_back) if way_back else case.page.evaluate("history.back()")
        expect(row).to_be_in_viewport()
    case.fill("#search", "cheat")
    expect(case.locator("#table tbody button")).to_be_in_viewport()
    case.tap("#table tbody button")
    expect(case.locator("#chosen")).to_be_in_viewport()
    assert case.evaluate("document.documentElement.scrollWidth") <= 390
    follow(case, "#?ring=1")
    for part in ("#plot", "#chosen"):
        expect(case.locator(part)).to_be_in_viewport(ratio=0.99)


def test_on_a_phone_a_finger_chooses_a_name_and_scrolls_past_the_picture(case):
    on_a_phone(case)
    name, drop = (layer(case, "names", x)[0] for x in ("text", "y_offset"))
    x, y = on_screen(case, name)
    case.page.touchscreen.tap(x, y + drop + 8)
    expect(case.locator("#chosen")).to_have_text(name)
    expect(case.locator("#chosen")).to_be_in_viewport()
    start = case.evaluate("scrollY")
    finger = case.page.context.new_cdp_session(case.page)
    for kind, y in [("Start", 300), *(("Move", y) for y in range(280, 100, -20))]:
        touch = {"type": f"touch{kind}", "touchPoints": [{"x": 150, "y": y}]}
        finger.send("Input.dispatchTouchEvent", touch)
    case.wait_for_function("start => scrollY > start + 100", arg=start)
    finger.send("Input.dispatchTouchEvent", {"type": "touchCancel", "touchPoints": []})


PHONES = [(390, 720), (320, 600), (844, 390)]


@pytest.fixture(scope="module")
def shop(browser, tmp_path_factory):
    """A page with long names, large amounts, a ring, and reports that are cut."""
    edges = [("me", "Annemarie Oberhuber", 1, 0), ("me", "bo", 900, 0)]
    for i in range(4):
        edges += [("Annemarie Oberhuber", f"friend {i}", 1000, 0)]
        edges += [(f"friend {i}", "shop", 12345.5, 1000)]
        edges += [(f"friend {i}", f"friend {j}", 1000, 0) for j in range(4) if j != i]
    edges += [("stranger", "shop", 0, 1000), ("bo", "shop", 0.5, 0.5)]
    made = ebsl.explore(graph(edges), "me", robust=True, seeds=["me"])
    with visitor(browser, tmp_path_factory.mktemp("shop") / "page.html") as visit:
        yield visit(made)


@pytest.mark.parametrize(("width", "height"), PHONES)
def test_on_a_phone_the_parts_are_stacked_and_no_button_is_on_the_picture(
    shop, width, height
):
    shop.set_viewport_size({"width": width, "height": height})
    follow(shop, "#shop")
    parts = ("#plot", "#zoom", "#panel", "#verdicts")
    boxes = [shop.locator(part).bounding_box() for part in parts]
    for upper, lower in pairwise(boxes):
        assert upper["y"] + upper["height"] <= lower["y"] + 0.5
    plot, _, panel, _ = boxes
    assert plot["width"] == panel["width"] == width
    assert 250 <= plot["height"] < height

    # The scripts know of the layout too, and bring a new answer into view.
    shop.locator("#table tbody button", has_text="bo").last.click()
    expect(shop.locator("#figure-expectation")).to_be_in_viewport()


@pytest.mark.parametrize(("width", "height"), [*PHONES, (1200, 720)])
@pytest.mark.parametrize("link", ["#shop", "#?ring=1"])
def test_no_column_is_clipped_and_a_reason_has_the_whole_width(
    shop, width, height, link
):
    shop.set_viewport_size({"width": width, "height": height})
    follow(shop, link)
    shop.evaluate("document.getElementById('rings').open = true")
    clipped = shop.eval_on_selector_all(
        "html, section, td, th",
        """parts => parts
            .filter(part => part.scrollWidth > part.clientWidth + 1
                || part.getBoundingClientRect().right > innerWidth)
            .map(part => part.innerText)""",
    )
    assert clipped == []
    shares = shop.eval_on_selector_all(
        ":is(#heard, #unheard, #ring-table) .faint",
        "notes => notes.map(x => x.clientWidth / x.closest('table').clientWidth)",
    )
    assert len(shares) == (7 if link == "#shop" else 1)
    assert min(shares) > 0.99
