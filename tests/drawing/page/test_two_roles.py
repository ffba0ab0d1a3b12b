"""A node that is both a witness and a thing has two verdicts on the page."""

import networkx as nx
import pytest
from playwright.sync_api import expect

import nx_ebsl as ebsl
from nx_ebsl import Opinion

from .browsing import assert_shows, follow, on_screen, panel, rows, search, switch

# The shop gives good advice, and sells bad goods. The observer sells things too.
SHOPS = nx.MultiDiGraph()
SHOPS.add_edge("me", "ann", p=6)
SHOPS.add_edge("ann", "shop", p=8)
SHOPS.add_edge("ann", "shop", n=12, kind="functional")
SHOPS.add_edge("shop", "tea", p=4, kind="functional")
SHOPS.add_edge("ann", "me", p=4, kind="functional")
# Both witnesses have the weight 6 / 8.
WORD = Opinion.from_evidence(6, 0)
GOODS = Opinion.from_evidence(0, 9)


def test_the_weight_of_a_witness_can_be_traced(visit):
    page = visit(ebsl.explore(SHOPS, "me"))
    listed = {row[0]: float(row[1]) for row in rows(page, "table")}
    assert listed == pytest.approx(
        {
            "ann": 7 / 8,
            "shop\nas a witness": 7 / 8,
            "shop\nas a thing": 1 / 11,
            "me\nas a thing": 4 / 5,
            "tea": 4 / 5,
        },
        abs=5e-5,
    )
    page.mouse.move(*on_screen(page, "shop"))
    both = "shop: 0.0909 as a thing, 0.8750 as a witness"
    expect(page.locator("#tip")).to_have_text(both)

    search(page, "tea")
    assert rows(page, "heard")[0][3] == "0.7500"
    page.click("#heard tbody button")
    expect(page.locator("#chosen")).to_have_text("shop")
    assert_shows(page, WORD)
    assert [row[1:3] for row in rows(page, "heard")] == [["8.000", "0.000"]]
    assert page.evaluate("location.hash") == "#shop?trust=referral"
    expect(page.locator("tr[aria-current]")).to_contain_text("as a witness")

    page.click("#other-role button")
    assert_shows(page, GOODS)
    assert [row[1:3] for row in rows(page, "heard")] == [["0.000", "12.000"]]
    page.go_back()
    expect(page.locator("#figure-p")).to_have_text("6.000")
    switch(page, "sum")
    assert_shows(page, Opinion.from_evidence(8, 0))

    # Each rating that a node gave stands beside the verdict that it bears on.
    follow(page, "#ann", "ebsl 0")
    rated = {row[0]: row[1:] for row in rows(page, "rated")}
    assert rated["shop\nas a witness"] == ["8.000", "0.000", "0.8750"]
    assert rated["shop\nas a thing"] == ["0.000", "12.000", "0.0909"]
    follow(page, "#me?trust=referral", "ebsl 0")
    assert "no opinion of their own word" in panel(page)
    follow(page, "#tea?trust=referral", "ebsl 0")
    expect(page.locator("#problem")).to_contain_text("asks for referral trust")


def test_trust_chooses_the_verdict_that_opens_first(visit):
    page = visit(ebsl.explore(SHOPS, "me", target="shop", trust="referral"))
    assert_shows(page, WORD)
    page.click("#other-role button")
    page.reload()
    page.wait_for_selector("body[data-view]", timeout=60_000)
    assert_shows(page, GOODS)
