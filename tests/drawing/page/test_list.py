"""The page's lists of verdicts and of rings, and their order."""

import networkx as nx
import pytest
from playwright.sync_api import expect

import nx_ebsl as ebsl

from .browsing import panel, rows, search, switch
from .examples import MARKET


def test_rings_a_title_and_sorted_columns(visit):
    G = MARKET.copy()
    G.add_edges_from(nx.complete_graph(["x", "y", "z"], nx.DiGraph).edges, p=10)
    page = visit(ebsl.explore(G, seeds=["ada"], robust=False, title="<b>Ours</b>"))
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


def test_it_says_if_there_are_no_rings(market, case):
    expect(market.locator("#no-rings")).to_be_visible()
    expect(market.locator("#no-rings")).to_contain_text("that praise themselves: 0")
    expect(case.locator("#no-rings")).to_be_hidden()


def test_known_cheats_are_marked_where_the_rule_knows_of_them(visit):
    page = visit(ebsl.explore(MARKET, "ada", seeds={"gus": -10}, blocked=["dev"]))
    for rule in ("ebsl", "robust"):
        switch(page, rule)
        listed = {row[0]: row[1] for row in rows(page, "table")}
        assert [x for x in listed if "cheat" in x] == ["gus\na known cheat"]
        assert listed["dev"] == "blocked"
    search(page, "gus")
    assert "a known cheat, whose word counts for nothing" in panel(page)
    switch(page, "sum")
    assert "cheat" not in page.inner_text("main")


@pytest.mark.parametrize("size", [(1200, 720), (390, 720)])
@pytest.mark.parametrize("change", ["nothing", "rule", "order", "node"])
def test_back_to_the_list_finds_the_row_that_was_opened(case, size, change):
    case.page.set_viewport_size({"width": size[0], "height": size[1]})
    if case.locator("#table tbody tr").count() < 81:
        case.click("#table + .more")
    row = case.locator("#table tbody button").nth(80)
    name = row.inner_text()
    row.click()
    expect(case.locator("#chosen")).to_have_text(name)
    if change == "rule":
        switch(case, "sum")
    elif change == "order":
        case.select_option("#order", "name-reversed")
    elif change == "node":
        case.click("#heard tbody button")
        expect(case.locator("#chosen")).to_have_text("u0")
    case.click("#to-list")
    expect(case.locator("#table :focus")).to_have_text(name)
    expect(case.locator("#table :focus")).to_be_in_viewport()


def test_back_to_the_list_finds_a_node_that_was_opened_by_its_name(case):
    case.click("#table tbody button")
    search(case, "cheat")  # which is last in the list
    case.click("#to-list")
    expect(case.locator("#table :focus")).to_have_text("cheat")
    expect(case.locator("#table :focus")).to_be_in_viewport()
