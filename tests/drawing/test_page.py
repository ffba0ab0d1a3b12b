"""The page of `explore`, in a real browser."""

import io
import os
import re
import shutil
import sys
from contextlib import contextmanager
from itertools import combinations, permutations

import networkx as nx
import pytest
from matplotlib.image import imread
from networks import graph
from playwright.sync_api import expect, sync_playwright

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY
from nx_ebsl._cli.main import main

expect.set_options(timeout=30_000)

MARKET = ebsl.market_network()
ODD = [
    "</script>",
    "<b>bold</b>",
    '"it\'s"',
    "@x",
    "$$x$$",
    "<img src=x onerror=alert(1)>",
    "$style",
]


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("NX_EBSL_BROWSER") or shutil.which("chromium")
    if not path:
        pytest.skip("no browser: install chromium, or name one in NX_EBSL_BROWSER")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-gpu",
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@contextmanager
def visitor(browser, path, **options):
    """Opens pages. Afterwards there must be no error, and no request but for them."""
    context, faults = browser.new_context(offline=True, **options), []

    def visit(what, ready=True):
        if isinstance(what, str):
            path.write_text(what, "utf-8")
        elif what is not None:
            what.save(path)
        page = context.new_page()
        page.set_viewport_size({"width": 1200, "height": 720})
        for event in ("pageerror", "dialog"):
            page.on(event, lambda x: faults.append(x))
        page.on("console", lambda x: x.type == "error" and faults.append(x.text))
        page.on("request", lambda x: x.url == path.as_uri() or faults.append(x.url))
        page.goto(path.as_uri())
        if ready:
            page.wait_for_selector("body[data-view]", timeout=60_000)
        return page

    yield visit
    context.close()
    assert faults == []


@pytest.fixture
def visit(browser, tmp_path):
    with visitor(browser, tmp_path / "page.html") as visit:
        yield visit


@pytest.fixture(scope="module")
def opened_market(browser, tmp_path_factory):
    with visitor(browser, tmp_path_factory.mktemp("market") / "page.html") as visit:
        yield visit(ebsl.explore(MARKET, "ada"))


@pytest.fixture
def market(opened_market):
    """The market as ada sees it, as it is when it has just been opened."""
    opened_market.set_viewport_size({"width": 1200, "height": 720})
    follow(opened_market, "#?order=best", "ebsl 0")
    opened_market.click("#fit")
    painted(opened_market)
    return opened_market


def search(page, name):
    page.locator("#search").fill(name)
    page.locator("#search").press("Enter")
    expect(page.locator("#chosen")).to_have_text(name)
    page.locator("#search").fill("")


def switch(page, rule, observer=None):
    if observer is not None:
        page.select_option("#observer", label=observer)
    page.select_option("#rule", rule)
    key = rule if rule == "sum" else f"{rule} {page.input_value('#observer')}"
    page.wait_for_selector(f"body[data-view='{key}']")


def assert_shows(page, x):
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


def rows(page, table):
    return page.eval_on_selector_all(
        f"#{table} tbody tr",
        "rows => rows.map(row => [...row.cells].map(cell => cell.innerText))",
    )


def layer(page, name, column):
    return page.evaluate(
        "([name, column]) => "
        "[...Bokeh.documents[0].get_model_by_name(name).data[column]]",
        [name, column],
    )


def on_screen(page, name):
    names = "names" if name in layer(page, "names", "text") else "chosen names"
    i = layer(page, names, "text").index(name)
    x, y = (layer(page, names, axis)[i] for axis in "xy")
    (left, right), (low, high) = ranges(page)
    box = page.locator("#plot").bounding_box()
    return (
        box["x"] + (x - left) / (right - left) * box["width"],
        box["y"] + (high - y) / (high - low) * box["height"],
    )


def ranges(page):
    return page.evaluate(
        """() => { const plot = Bokeh.documents[0].get_model_by_name("plot");
        return [plot.x_range, plot.y_range].map(x => [x.start, x.end]) }"""
    )


def painted(page):
    """Waits for the names, which follow a move of the picture by one frame."""
    page.evaluate(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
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


def panel(page):
    return page.inner_text("#panel")


def behind_button(page, table):
    """How many rows of a table wait behind its button."""
    more = page.locator(f"#{table} + .more:visible").all_inner_texts()
    return int(re.sub(r"\D", "", more[0])) if more else 0


def test_a_click_shows_the_explanation(market):
    page = market
    page.mouse.move(*on_screen(page, "Quick Fix"))
    expect(page.locator("#tip")).to_have_text("Quick Fix: 0.2394")
    page.mouse.click(*on_screen(page, "Quick Fix"))
    why = ebsl.ebsl_explain(MARKET, "ada", "Quick Fix")
    assert_shows(page, why.opinion)
    for (who, *figures), x in zip(rows(page, "heard"), why, strict=True):
        assert who.splitlines() == [x.witness, " → ".join(x.path)]
        expected = [x.reported_p, x.reported_n, x.weight, x.p, x.n]
        assert list(map(float, figures)) == pytest.approx(expected, abs=5e-4)
    assert rows(page, "unheard") == [
        [f"hal\n{why.why_unheard['hal']}", "40.000", "0.000"]
    ]
    cited = {name for x in why for name in x.path}
    assert set(layer(page, "chosen names", "text")) == {*cited, "hal", "Quick Fix"}
    expect(page.locator("tr[aria-current]")).to_contain_text("Quick Fix")


def test_every_menu_gives_the_numbers_of_the_api(visit):
    seeds = {"ben": 0.5, "gus": 2}
    page = visit(ebsl.explore(MARKET, seeds=seeds, robust=True, c=3))
    assert page.input_value("#rule") == "robust"
    for name, source in (("The community", COMMUNITY), ("cleo", "cleo")):
        for rule in ("ebsl", "robust"):
            switch(page, rule, name)
            options = {"robust": rule == "robust", "seeds": seeds, "c": 3}
            for target in ("gus", "cleo", "Oak Garage"):
                search(page, target)
                assert_shows(
                    page, ebsl.ebsl_explain(MARKET, source, target, **options).opinion
                )
    switch(page, "sum")
    assert_shows(page, ebsl.Opinion.from_evidence(27, 3, c=3))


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


def test_names_stay_text(visit):
    page = visit(
        ebsl.explore(graph([(ODD[i - 1], x, 3, 1) for i, x in enumerate(ODD)]), ODD[0])
    )
    for name in ODD:
        search(page, name)
        page.mouse.move(*on_screen(page, name))
        expect(page.locator("#tip")).to_contain_text(name)
    assert {x[0] for x in rows(page, "table")} == set(ODD[1:])
    assert set(page.locator("#observer option").all_inner_texts()) == {
        *ODD,
        "The community",
    }
    assert page.locator("img, b:not([id])").count() == 0


def test_twice_in_a_notebook_with_a_picture_to_fall_back_on(visit):
    pages = [ebsl.explore(MARKET, source) for source in ("ada", "dev")]
    ada, dev = (imread(io.BytesIO(x._repr_png_())) for x in pages)
    assert ada.shape == (480, 720, 4) and (ada != dev).mean() > 0.01
    page = visit(
        '<meta charset="utf-8">' + "".join(x._repr_html_() for x in pages), ready=False
    )
    assert page.locator("img").count() == 2
    for frame, source in zip(page.frames[1:], ("ada", "dev"), strict=True):
        frame.frame_element().scroll_into_view_if_needed()
        frame.wait_for_selector("body[data-view]", timeout=60_000)
        search(frame, "gus")
        assert_shows(frame, ebsl.ebsl_reputation(MARKET, source, "gus"))


def test_a_large_network_keeps_what_matters_and_says_so(visit):
    G = ebsl.random_trust_network(300, propositions=0, seed=1)
    page = visit(ebsl.explore(G, 0, max_nodes=40))
    expect(page.locator("#note")).to_contain_text("keeps the 40 of 300 nodes")
    row = ebsl.ebsl_reputation(G, 0)
    best = max(row, key=lambda node: row[node].p - row[node].n)
    search(page, str(best))
    assert_shows(page, row[best])
    here = len(rows(page, "rated")) + behind_button(page, "rated")
    said = re.search(r"rated: (\d+).*?(\d+) (?:more )?\w+ not on", panel(page), re.S)
    assert list(map(int, said.groups())) == [len(G[best]), len(G[best]) - here]
    expect(page.locator("#panel")).to_contain_text("more reports are not on this page")


def test_the_command_on_bitcoin_otc(visit, data, bitcoin, tmp_path, capsys):
    path = tmp_path / "page.html"
    file = str(data / "soc-sign-bitcoinotc.csv")
    assert main([file, "--html", str(path), "--seeds", "1,7,35"]) == 0
    assert capsys.readouterr().out == "" and path.stat().st_size < 3_000_000
    page = visit(None)
    search(page, "3744")
    assert_shows(page, ebsl.ebsl_community_reputation(bitcoin, [1, 7, 35])[3744])
    assert_name_is_clear(page, "3744")


def test_a_command_that_fails_leaves_the_old_page(tmp_path, capsys):
    path = tmp_path / "page.html"
    path.write_text("old")
    assert main(["--example", "--html", str(path), "--target", "zed"]) == 1
    assert "'zed'" in capsys.readouterr().err
    assert [x.read_text() for x in tmp_path.iterdir()] == ["old"]


def test_mistakes_need_no_browser(monkeypatch):
    with pytest.raises(nx.NodeNotFound, match="'zed'"):
        ebsl.explore(MARKET, sources=["zed"])
    with pytest.raises(ValueError, match="no nodes"):
        ebsl.explore(nx.DiGraph())
    monkeypatch.setitem(sys.modules, "bokeh", None)
    with pytest.raises(ImportError, match="extra 'explore'"):
        ebsl.explore(MARKET)


def test_the_panel_says_why_a_report_was_cut_and_names_the_rule(visit):
    edges = [("me", "S", 1, 0), ("me", "ann", 4, 0), ("ann", "x", 3, 0)]
    for i in range(200):
        edges += [("S", i, 10, 0), (i, "S", 10, 0), (i, "x", 10, 0)]
    G, options = graph(edges), {"robust": True, "seeds": ["me"]}
    page = visit(ebsl.explore(G, "me", sources=[COMMUNITY], **options))
    search(page, "x")
    assert_shows(page, ebsl.ebsl_reputation(G, "me", "x", **options))
    assert [x[0].split()[0] for x in rows(page, "heard")] == ["ann"]
    assert "By the robust rule" in panel(page)
    assert "Next to nothing: 200, who claim 2000.000 good and 0.000 bad" in panel(page)
    assert "cut: it comes by way of S, in whose favour you hold only 1" in panel(page)
    search(page, "S")
    assert "Not heard: 200, who claim 2000.000 good" in page.inner_text("#panel")
    assert "its standing comes from the one it praises" in rows(page, "unheard")[0][0]
    switch(page, "ebsl", "The community")
    assert page.inner_text("#note").startswith(
        "By the paper's rule, which fake accounts can sway; the menu also has the "
        "robust rule."
    )
    assert "robust=" not in page.inner_text("body")


def test_it_says_what_it_rests_on_and_opens_on_a_node(visit, tmp_path):
    (path := tmp_path / "deals.csv").write_text(
        "from,to,rating,date\na,b c,9,2024-01-01\nb c,d,-1,2024-01-02\nd,a,2,2025-01-01"
    )
    flags = ["--until=2024-06-01", "--half-life=90d", "--seeds=a,d=-5", "--target=d"]
    assert main([str(path), *flags, "--html", str(tmp_path / "page.html")]) == 0
    page = visit(None)
    assert page.inner_text("#about") == (
        "Ratings from deals.csv, up to 2024-06-01, with a half-life of 90d. Seeds: a. "
        "Known cheats: d."
    )
    expect(page.locator("#chosen")).to_have_text("d")
    page.evaluate("location.hash = 'b%20c'")
    expect(page.locator("#chosen")).to_have_text("b c")
    page.reload()
    expect(page.locator("#chosen")).to_have_text("b c")
    assert [row[0] for row in rows(page, "rated")] == ["d"]


def test_rings_a_title_and_sorted_columns(visit):
    G = MARKET.copy()
    G.add_edges_from(nx.complete_graph(["x", "y", "z"], nx.DiGraph).edges, p=10)
    page = visit(ebsl.explore(G, seeds=["ada"], title="<b>Ours</b>"))
    assert page.title() == page.inner_text("h1") == "<b>Ours</b>"
    page.click("#rings summary")
    page.click("#ring-table tbody button")
    assert "3 accounts claim 60 among themselves" in page.inner_text("#panel")
    page.click("#members tbody button")
    expect(page.locator("#chosen")).to_have_text("x")
    for turn in (True, False):
        page.click("#table th:has-text('disbelief') button")
        column = [float(row[3]) for row in rows(page, "table")]
        assert column == sorted(column, reverse=turn) and column[0] != column[-1]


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


# Following a case. These tests share one page in a file, and one in a notebook's frame.

MEMBERS = [f"m{i}" for i in range(15)]
VOUCHERS = [f"u{i}" for i in range(2, 16)]
SETTINGS = {"seeds": ["u0"], "robust": True}


def town():
    """120 honest users, a cheat with 40 critics, and a ring that 14 users let in."""
    edges = [("u0", "u1", 9, 0), ("u1", "José", 9, 0), ("José", "cheat", 0, 30)]
    edges += [("u0", f"u{i}", 2 + i % 7, i % 3) for i in range(2, 120)]
    edges += [(f"u{i}", "cheat", 0, 1 + i % 4) for i in range(20, 59)]
    edges += [(u, v, 10, 0) for u, v in permutations(MEMBERS, 2)]
    edges += [(u, v, 0.1, 0) for u, v in zip(VOUCHERS, MEMBERS, strict=False)]
    return graph(edges)


TOWN = town()


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    """For "file" and for "frame": the tab, and the frame in it that holds the page."""
    made = ebsl.explore(TOWN, sources=["u1"], **SETTINGS)
    notebook = f'<meta charset="utf-8">{made._repr_html_()}<p style="height:3000px">'
    folder = tmp_path_factory.mktemp("town")
    with (
        visitor(browser, folder / "file.html", has_touch=True) as file,
        visitor(browser, folder / "frame.html", has_touch=True) as frame,
    ):
        tabs = {"file": file(made), "frame": frame(notebook, ready=False)}
        tabs["frame"].frames[1].wait_for_selector("body[data-view]", timeout=60_000)
        yield {name: (tab, tab.frames[-1]) for name, tab in tabs.items()}


@pytest.fixture(params=["file", "frame"])
def case(request, opened):
    """The town's page, as it is when it has just been opened."""
    tab, page = opened[request.param]
    tab.set_viewport_size({"width": 1200, "height": 720})
    tab.evaluate("scrollTo(0, 0)")
    follow(page, "#?order=best")
    page.evaluate("document.getElementById('rings').open = false")
    page.click("#fit")
    return page


def follow(page, link, view="robust 0"):
    page.evaluate(
        """link => location.hash === link || new Promise(done => {
            addEventListener("hashchange", () => done(), { once: true });
            location.hash = link;
        })""",
        link,
    )
    page.wait_for_selector(f"body[data-view='{view}']")


def on_a_phone(page):
    page.page.set_viewport_size({"width": 390, "height": 720})
    page.wait_for_function("innerWidth <= 390")
    page.evaluate("scrollTo(0, 0)")
    painted(page)
    page.click("#fit")
    painted(page)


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


def test_a_ring_has_a_picture_a_panel_and_a_link(case):
    case.click("#rings summary")
    case.click("#ring-table tbody button")
    expect(case.locator("#chosen")).to_have_text("Ring 1")
    assert case.evaluate("location.hash") == "#?ring=1"
    painted(case)
    assert set(layer(case, "chosen names", "text")) == {*MEMBERS, *VOUCHERS}
    assert len(layer(case, "chosen edges", "x0")) == 15 * 14 + 14
    box = case.locator("#plot").bounding_box()
    places = zip(*pixels(case, "chosen nodes"), strict=True)
    for along, size in zip(places, (box["width"], box["height"]), strict=True):
        assert 0 < min(along) < 0.15 * size and 0.85 * size < max(along) < size
    for table, names in (("members", MEMBERS), ("vouchers", VOUCHERS)):
        assert len(rows(case, table)) + behind_button(case, table) == len(names)
        case.click(f"#{table} + .more")
        assert {x[0] for x in rows(case, table)} == set(names)
    case.page.mouse.click(*on_screen(case, "m3"))
    expect(case.locator("#chosen")).to_have_text("m3")
    case.page.evaluate("history.back()")
    expect(case.locator("#chosen")).to_have_text("Ring 1")


def test_a_ring_that_is_cut_says_how_much_is_missing(visit):
    page = visit(ebsl.explore(TOWN, max_nodes=12, **SETTINGS))
    follow(page, "#?ring=1")
    members = len(rows(page, "members"))
    here = [members, len(rows(page, "vouchers")), members * (members - 1)]
    missing = re.findall(r"(\d+) (?:more )?are not on this page", panel(page))
    assert [int(x) + y for x, y in zip(missing, here, strict=True)] == [15, 14, 210]


def test_one_order_which_stays(case):
    for order in ("most-disbelief", "least-disbelief"):
        case.click("#table th:has-text('disbelief') button")
        assert case.input_value("#order") == order
    case.click("#table th:has-text('expectation') button")
    case.click("#table th:has-text('expectation') button")
    assert (
        case.input_value("#order") == "worst" and rows(case, "table")[0][0] == "cheat"
    )
    case.select_option("#order", "most-uncertainty")
    case.fill("#search", "u1")
    switch(case, "sum")
    column = [float(x[4]) for x in rows(case, "table")]
    assert len(column) == 31 and column == sorted(column, reverse=True)
    expect(case.locator("#table [aria-sort=descending]")).to_have_text("uncertainty")
    expect(case.locator("#exact button")).to_have_text("u1")
    case.press("#search", "Enter")
    expect(case.locator("#chosen")).to_have_text("u1")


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


def test_the_header_names_just_the_settings_in_use(visit):
    G = nx.MultiDiGraph()
    for time, (u, v) in enumerate(["ab", "bc", "cd", "da", "ae"]):
        G.add_edge(u, v, p=3, time=time, topic="cars")
    choice = {"topic": "cars", "until": 9, "latest": True, "half_life": 5}
    model = ebsl.TrustModel(
        G, seeds={"a": 1, "d": -1}, blocked=["e"], c=10, count_once=True, **choice
    )
    page = visit(ebsl.explore(model, sources=[]))
    ratings = (
        "Ratings on the topic cars, up to 9, only the latest of each pair, with a "
        "half-life of 5, each counted once."
    )
    rest = "Blocked: e. Uncertainty is one half when the evidence reaches c = 10."
    assert page.inner_text("#about") == f"{ratings} Seeds: a. Known cheats: d. {rest}"
    switch(page, "sum")
    assert page.inner_text("#about") == f"{ratings} {rest}"
    search(page, "e")
    assert "is blocked" in panel(page) and "seeds" not in panel(page)


def test_figures_have_no_exponents_and_nodes_that_read_alike_have_links(visit):
    edges = [(i, i + 1, 0.01, 0) for i in range(9)]
    G = graph([*edges, (0, "1", 3e12, 0), (0, "1e-9", 1, 0)])
    page = visit(ebsl.explore(G, 0, sources=[], target=9))
    assert page.inner_text("#figure-p") == "<0.001"
    assert not re.search(r"\de[-+]\d", panel(page))
    page.click("#table tbody button")
    assert page.inner_text("#figure-p") == "3,000,000,000,000"
    page.keyboard.press("Escape")
    page.reload()
    page.wait_for_selector("body[data-view]", timeout=60_000)
    expect(page.locator("#chosen")).to_have_count(0)
    page.go_back()
    expect(page.locator("#figure-p")).to_have_text("3,000,000,000,000")
    search(page, "1e-9")


def test_a_view_with_no_answer_says_so_and_back_leaves_it(visit):
    G = graph([*((i, (i + 1) % 9, 9, 0) for i in range(9)), (0, "end", 1, 0)])
    page = visit(ebsl.explore(G, "end", sources=[0], target=3, max_iter=2))
    switch(page, "ebsl", "0")
    expect(page.locator("#problem")).to_contain_text("reaches no steady answer")
    expect(page.locator("#chosen")).to_be_hidden()
    page.go_back()
    expect(page.locator("#chosen")).to_be_visible()
    expect(page.locator("#problem")).to_be_hidden()
