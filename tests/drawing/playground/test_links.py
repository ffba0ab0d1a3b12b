"""The address holds the whole state."""

import networkx as nx
import pytest

import nx_ebsl as ebsl

from .driving import (
    assert_shows,
    follow,
    fragment_of,
    graph_of,
    middle,
    names,
    node,
    record_in,
    record_of,
    shown,
)

#: Users keep their links. This one must open as it does now, in every later release.
LINK_OF_VERSION_1 = (
    "#v1.eyJ0aXRsZSI6IldlZWsgMyIsIm5vdGUiOiJXaHk_Pz8iLCJub2RlcyI6W1siMSIsMCw1MF0sWyJa"
    "b8OrIiw1MCwxMi41XSxbIjEwIiwxMDAsNTAsInRleHQiXV0sImVkZ2VzIjpbWzAsMSw4LDIsInJlZmVy"
    "cmFsIl0sWzEsMiwzLDAuNSwicmVmZXJyYWwiXSxbMSwyLDEsOSwiZnVuY3Rpb25hbCJdXSwib2JzZXJ2"
    "ZXIiOjAsInRhcmdldCI6MiwidHJ1c3QiOiJyZWZlcnJhbCIsImciOiJzcXJ0X2JlbGllZiIsImMiOjMs"
    "InJvdW5kIjoyLCJoaWRkZW4iOlsiY2FsY3VsYXRpb24iLCJkcm9wcGVkIl0sInNlbGVjdGVkIjpbImVk"
    "Z2UiLDFdfQ"
)
SMALL = record_of(graph_of([("a", "b", 3, 1)]), "a", "b")


def test_a_stored_link_of_version_1(visit):
    page = visit(fragment=LINK_OF_VERSION_1)
    G = graph_of(
        [(1, "Zoë", 8, 2), ("Zoë", "10", 3, 0.5), ("Zoë", "10", 1, 9, "functional")]
    )
    assert names(page) == ["1", "Zoë", "10"]
    assert_shows(page, G, 1, "10", "referral", g="sqrt_belief", c=3)
    assert page.inner_text("#title") == "Week 3"
    assert page.inner_text("#note") == "Why???"
    assert page.inner_text("#round-name") == "Round 2 of 2"
    assert page.input_value("#edge-n") == "0.5"
    assert page.is_checked("#hide-calculation") and not page.is_checked("#mark-dropped")
    # The page writes the same format as it reads.
    page.click("#open-share")
    assert record_in(page.input_value("#shared")) == record_in(LINK_OF_VERSION_1)


def test_a_link_and_a_reload_give_all_that_was_seen(visit):
    page = visit()
    page.select_option("#examples", label="A market")
    page.fill("#edge-p", "0.1234567890123")
    page.select_option("#g", "linear")
    page.check("#hide-calculation")
    page.mouse.click(*middle(node(page, "fay")))
    page.fill("#node-name", "Fäy 😀 & #1")
    page.keyboard.press("Enter")
    page.locator("#round").fill("4")
    page.click("#open-share")
    page.fill("#edit-title", "Exercise 2")
    link = page.input_value("#shared")
    page.click("#close-share")
    assert link == page.url

    def seen(page):
        picture = page.locator("#picture [aria-label]").all_text_contents()
        return shown(page), page.inner_text("body"), picture

    before = seen(page)
    assert seen(visit(fragment="#" + link.partition("#")[2])) == before
    page.reload()
    assert seen(page) == before


def test_a_link_can_be_undone(page):
    page.fill("#edge-p", "55")
    edited = shown(page)
    follow(page, fragment_of(SMALL))
    assert names(page) == ["a", "b"]
    page.click("#undo")
    assert shown(page) == edited


def too_large():
    G = graph_of((*pair, 1, 0) for pair in nx.path_graph(16).edges)
    return fragment_of(record_of(G, 0, 1))


BROKEN = [
    ("#chapter-2", "holds no network"),
    (fragment_of(SMALL)[:-9], "cut short"),
    ("#v1.%%%", "damaged"),
    (fragment_of(SMALL).replace("v1", "v2", 1), "another version"),
    (fragment_of(None), "its network"),
    (too_large(), "explore"),
    (fragment_of(SMALL | {"observer": 2}), "its observer"),
    (fragment_of(SMALL | {"g": "constructor"}), "its g"),
    (fragment_of(SMALL | {"c": 0}), "c must be"),
    (fragment_of(SMALL | {"title": 5}), "its title"),
    (fragment_of(SMALL | {"round": 0}), "its round"),
    (fragment_of(SMALL | {"hidden": "answers"}), "its hidden parts"),
    (fragment_of(SMALL | {"selected": ["edge", 1]}), "its selection"),
    (fragment_of(SMALL | {"nodes": [["a", 0, 0], ["a", 9, 9]]}), "Another node"),
    (fragment_of(SMALL | {"nodes": [["a", 0, 0], ["b", "9", 9]]}), "its positions"),
    (fragment_of(SMALL | {"edges": [[0, 1, -3, 0, "referral"]]}), "p must be"),
    (fragment_of(SMALL | {"edges": [[0, 1, 3, "0", "referral"]]}), "n must be"),
    (fragment_of(SMALL | {"edges": [[0, 0, 3, 0, "referral"]]}), "two different"),
    (fragment_of(SMALL | {"edges": [[0, 1, 3, 0, "other"]]}), "its edges"),
    (fragment_of(SMALL | {"edges": SMALL["edges"] * 2}), "already"),
]


def test_a_broken_link_is_told_and_loses_no_edit(page):
    page.fill("#edge-p", "55")
    page.keyboard.press("Enter")
    edited = shown(page)
    for fragment, cause in BROKEN:
        follow(page, fragment)
        assert cause in page.inner_text("#notice")
        assert shown(page) == edited | {"notice": True}


def test_a_page_opens_in_spite_of_a_broken_link(visit):
    page = visit(fragment=LINK_OF_VERSION_1[:50])
    assert "This link cannot be opened" in page.inner_text("#notice")
    assert_shows(page, ebsl.bridge_network(), 1, "P")


@pytest.mark.parametrize("route", ["link", "file"])
def test_names_stay_text(visit, route):
    first = "</script><b id=mine>$given"
    second = "<img src=x onerror=alert(1)><!--"
    G = graph_of([(first, "&amp;", 3, 1), ("&amp;", second, 2, 0)])
    if route == "link":
        record = record_of(G, first, second, title=second, note=first)
        page = visit(fragment=fragment_of(record))
    else:
        page = visit(ebsl.playground(G, title=second))
    assert page.inner_text("#title") == second
    assert first in page.inner_text("#working")
    for control in ["#work-classic", "#work-flow", "#open-share", "#as-csv"]:
        page.click(control)
        assert page.locator("img, #mine").count() == 0
    assert names(page)[1] == "&amp;"
    assert_shows(page, G, first, second, "referral")
