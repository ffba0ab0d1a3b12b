"""A blocked node on the page. No text has the made-up evidence that ranks it last."""

from playwright.sync_api import expect

import nx_ebsl as ebsl

from .browsing import assert_shows, on_screen, painted, panel, rows, search, switch
from .examples import MARKET

# A user and a thing. ada rates the one, and fay the other.
BLOCKED = ["dev", "Quick Fix"]


def test_every_view_says_blocked_in_place_of_the_figures(visit):
    page = visit(ebsl.explore(MARKET, "ada", sources=["dev"], blocked=BLOCKED))
    # In one of these views, the blocked user is the observer.
    for rule, observer in [("ebsl", "dev"), ("robust", "ada"), ("sum", None)]:
        switch(page, rule, observer)
        for name in BLOCKED:
            search(page, name)
            expect(page.locator("#answer")).to_contain_text("Verdict: blocked")
            assert "Accepted evidence" not in panel(page)
            assert "Expectation" not in panel(page)
            # This is also the text that is hidden, or is only for screen readers.
            made_up = ebsl.ebsl_explain(MARKET, "ada", name, blocked=BLOCKED).opinion.n
            assert f"{made_up:.3f}" not in page.inner_html("main")

            painted(page)
            page.mouse.move(*on_screen(page, name))
            expect(page.locator("#tip")).to_have_text(f"{name}: blocked")


def test_the_tables_say_blocked_and_the_others_keep_their_figures(visit):
    page = visit(ebsl.explore(MARKET, "ada", sources=[], blocked=BLOCKED))
    page.select_option("#order", "most-disbelief")
    listed = rows(page, "table")
    assert {row[0] for row in listed[:2]} == set(BLOCKED)
    assert [row[1:] for row in listed[:2]] == [["blocked"] * 4] * 2
    assert all("blocked" not in row for row in listed[2:])

    search(page, "fay")
    assert_shows(page, ebsl.ebsl_reputation(MARKET, "ada", "fay", blocked=BLOCKED))
    assert ["Quick Fix", "1.000", "19.000", "blocked"] in rows(page, "rated")

    # What was really reported about it is still there.
    search(page, "Quick Fix")
    reported = {row[0].split()[0]: row[1:] for row in rows(page, "unheard")}
    assert reported["fay"] == ["1.000", "19.000"]
