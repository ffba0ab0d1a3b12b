"""The page's panel, which explains a node or a ring."""

import re

import pytest
from networks import graph
from playwright.sync_api import expect

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY

from .browsing import (
    assert_shows,
    behind_button,
    follow,
    layer,
    on_screen,
    painted,
    panel,
    pixels,
    rows,
    search,
    switch,
)
from .examples import MARKET, MEMBERS, SETTINGS, TOWN, VOUCHERS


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
    assert "me → S → 0; cut: " in rows(page, "negligible")[0][0]
    search(page, "S")
    assert "Not heard: 200, who claim 2000.000 good" in page.inner_text("#panel")
    why = ebsl.ebsl_explain(G, "me", "S", **options).why_unheard
    assert rows(page, "unheard")[0][0] == f"0\n{why[0]}"
    switch(page, "ebsl", "The community")
    assert page.inner_text("#note").startswith(
        "By the paper's rule, which fake accounts can sway; the menu also has the "
        "robust rule."
    )
    assert "robust=" not in page.inner_text("body")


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


def test_an_amount_in_a_reason_has_no_exponent(visit):
    G = graph([("me", "S", 1e-7, 0), ("S", "t", 1e12, 0), ("t", "x", 1e12, 0)])
    page = visit(ebsl.explore(G, "me", sources=[], target="x", robust=True))
    assert "; cut: " in panel(page)
    assert not re.search(r"\de[-+]\d", panel(page))
