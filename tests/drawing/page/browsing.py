"""What a visitor does on a page, and what they see there."""

import re

import pytest
from playwright.sync_api import expect


def search(page, name):
    """Open a node by its name, and clear the search box again."""
    page.locator("#search").fill(name)
    page.locator("#search").press("Enter")
    expect(page.locator("#chosen")).to_have_text(name)
    page.locator("#search").fill("")


def switch(page, rule, observer=None):
    """Choose a rule and perhaps an observer, and wait for their view."""
    if observer is not None:
        page.select_option("#observer", label=observer)
    page.select_option("#rule", rule)
    key = rule if rule == "sum" else f"{rule} {page.input_value('#observer')}"
    page.wait_for_selector(f"body[data-view='{key}']")


def follow(page, link, view="robust 0"):
    """Go to a link within the page, and wait for the view that it opens."""
    page.evaluate(
        """link => location.hash === link || new Promise(done => {
            addEventListener("hashchange", () => done(), { once: true });
            location.hash = link;
        })""",
        link,
    )
    page.wait_for_selector(f"body[data-view='{view}']")


def on_a_phone(page):
    """Make the window as narrow as a phone."""
    page.page.set_viewport_size({"width": 390, "height": 720})
    page.wait_for_function("innerWidth <= 390")
    page.evaluate("scrollTo(0, 0)")
    painted(page)
    page.click("#fit")
    painted(page)


def painted(page):
    """Waits for the names, which follow a move of the picture by one frame."""
    page.evaluate(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    )


def rows(page, table):
    """The text of each cell of a table, row by row."""
    return page.eval_on_selector_all(
        f"#{table} tbody tr",
        "rows => rows.map(row => [...row.cells].map(cell => cell.innerText))",
    )


def behind_button(page, table):
    """How many rows of a table wait behind its button."""
    more = page.locator(f"#{table} + .more:visible").all_inner_texts()
    return int(re.sub(r"\D", "", more[0])) if more else 0


def panel(page):
    """All text of the panel."""
    return page.inner_text("#panel")


def assert_shows(page, x):
    """The panel has the figures of the opinion `x`."""
    shares = dict(
        zip(
            ["b", "d", "u", "expectation", "low", "high"],
            [*x, x.expectation(), *x.interval()],
            strict=True,
        )
    )
    keys = [*shares, "p", "n"]
    texts = page.evaluate(
        "keys => keys.map(x => document.getElementById(`figure-${x}`).innerText)", keys
    )
    shown = dict(zip(keys, map(float, texts), strict=True))
    assert [shown.pop("p"), shown.pop("n")] == pytest.approx([x.p, x.n], abs=5.01e-4)
    assert shown == pytest.approx(shares, abs=5.01e-5)


def layer(page, name, column):
    """One column of a layer of the picture."""
    return page.evaluate(
        "([name, column]) => "
        "[...Bokeh.documents[0].get_model_by_name(name).data[column]]",
        [name, column],
    )


def ranges(page):
    """The part of the picture that is in view: (left, right), (low, high)."""
    return page.evaluate(
        """() => { const plot = Bokeh.documents[0].get_model_by_name("plot");
        return [plot.x_range, plot.y_range].map(x => [x.start, x.end]) }"""
    )


def on_screen(page, name):
    """Where the node of this name is in the window."""
    names = "names" if name in layer(page, "names", "text") else "chosen names"
    i = layer(page, names, "text").index(name)
    x, y = (layer(page, names, axis)[i] for axis in "xy")
    (left, right), (low, high) = ranges(page)
    box = page.locator("#plot").bounding_box()
    return (
        box["x"] + (x - left) / (right - left) * box["width"],
        box["y"] + (high - y) / (high - low) * box["height"],
    )


def pixels(page, name):
    """Where the items of a layer are, from the picture's top left corner."""
    (left, right), (low, high) = ranges(page)
    box = page.locator("#plot").bounding_box()
    return [
        (
            (x - left) / (right - left) * box["width"],
            (high - y) / (high - low) * box["height"],
        )
        for x, y in zip(layer(page, name, "x"), layer(page, name, "y"), strict=True)
    ]


def assert_name_is_clear(page, name):
    """No other name and no arrowhead lies on this name."""
    painted(page)
    texts = {}
    for names in ("names", "chosen names"):
        columns = (layer(page, names, x) for x in ("text", "y_offset"))
        for (x, y), text, drop in zip(pixels(page, names), *columns, strict=True):
            texts[text] = x, y + drop + 7, 3.3 * len(text)
    x, y, reach = texts.pop(name)
    heads = [(*place, 4) for place in pixels(page, "chosen heads")]
    assert heads and texts
    for u, v, other in [*texts.values(), *heads]:
        assert abs(x - u) > reach + other or abs(y - v) > 11
