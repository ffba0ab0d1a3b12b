"""The page's lists of verdicts and of rings, and their order."""

import networkx as nx
from playwright.sync_api import expect

import nx_ebsl as ebsl

from .browsing import rows, switch
from .examples import MARKET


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
