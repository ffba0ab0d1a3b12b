"""The page of a model that has a cutoff, or that `what_if` has made."""

from playwright.sync_api import expect

import nx_ebsl as ebsl
from nx_ebsl import Opinion
from nx_ebsl._cli.main import main

from .browsing import assert_shows, layer, panel, rows, search, switch

RATINGS = [("me", "ana", 6), ("me", "bob", 4), ("ana", "cat", 5), ("me", "dev", 2)]
RATINGS += [("cat", "dev", -30), ("dev", "eve", 5), ("zed", "dev", -9)]
LOG = ebsl.EvidenceLog(RATINGS)


def test_both_rules_have_the_cutoff_and_the_plain_sum_has_none(visit):
    page = visit(ebsl.explore(LOG, "me", target="dev", cutoff=2))
    assert page.locator("#rule option").all_inner_texts() == [
        "EBSL, cutoff 2",
        "The robust rule, cutoff 2",
        "The plain sum",
    ]
    for rule in ("ebsl", "robust"):
        switch(page, rule)
        assert_shows(page, Opinion.from_evidence(2, 0))
        assert "cutoff 2" in page.inner_text("#note")
        assert "within 1 step of praise" in page.inner_text("#about")
        why = ebsl.ebsl_explain(LOG, "me", "dev", cutoff=2, robust=rule == "robust")
        reasons = dict(row[0].splitlines() for row in rows(page, "unheard"))
        assert reasons == why.why_unheard
        assert reasons["cat"] != reasons["zed"]  # only cat is too far away

    switch(page, "ebsl", "ana")  # for whom cat is near
    assert_shows(page, Opinion.from_evidence(0, 30 * 5 / 7))
    switch(page, "sum")
    assert_shows(page, Opinion.from_evidence(2, 39))
    assert "utoff" not in page.inner_text("#about") + page.inner_text("#note")


def test_edited_ratings_are_told_and_what_is_removed_is_gone(visit, tmp_path):
    ebsl.write_evidence(LOG, tmp_path / "log.csv")
    (tmp_path / "more.csv").write_text("from,to,rating\nbob,dev,9\n")
    flags = ["--add-edges", tmp_path / "more.csv", "--remove-edges", "cat,dev"]
    flags += ["--remove-nodes", "zed", "--source", "me"]
    flags += ["--html", tmp_path / "page.html"]
    assert main([str(tmp_path / "log.csv"), *map(str, flags)]) == 0
    page = visit(None)
    expect(page.locator("#what-if")).to_contain_text("not the real verdicts")
    expect(page.locator("#what-if")).to_contain_text("Removed nodes: zed.")
    assert "6 nodes and 6 edges" in page.inner_text("#note")
    assert len(layer(page, "edges", "x0")) == 6
    search(page, "dev")
    assert_shows(page, Opinion.from_evidence(8, 0))
    assert "Not heard" not in panel(page)
    search(page, "cat")
    assert "Whom they rated" not in panel(page)


def test_real_ratings_have_no_such_line(market):
    expect(market.locator("#what-if")).to_be_hidden()
