"""Edits by mouse, keyboard and finger, and the way back from them."""

import networkx as nx
import pytest

import nx_ebsl as ebsl

from .driving import (
    PHONE,
    assert_shows,
    drag,
    edge,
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


def test_typing_and_sliding_show_at_once(page):
    G = ebsl.bridge_network()
    page.fill("#edge-n", "")
    page.type("#edge-n", "123.5")
    G[7]["P"]["n"] = 123.5
    assert_shows(page, G, 1, "P")
    edge(page, 1, 2).click()
    page.press("#slide-p", "ArrowRight")
    G[1][2]["p"] = 500
    assert page.input_value("#edge-p") == "500"
    assert_shows(page, G, 1, "P")

    # All the keys of one number are one step.
    page.click("#undo")
    page.click("#undo")
    assert page.is_disabled("#undo")
    assert_shows(page, ebsl.bridge_network(), 1, "P")
    page.click("#redo")
    page.keyboard.press("Control+Shift+z")
    assert page.is_disabled("#redo")
    assert_shows(page, G, 1, "P")


def test_a_network_is_drawn_on_an_empty_sheet(page):
    page.select_option("#examples", label="An empty sheet")
    assert "Add two nodes" in page.inner_text("#remarks")
    page.click("#add-node")
    page.fill("#node-name", "me")
    page.click("#add-node")
    page.fill("#node-name", "Shop")
    assert "No path leads from me to Shop" in page.inner_text("#remarks")
    page.dblclick("#picture", position={"x": 400, "y": 80})
    assert names(page) == ["me", "Shop", "A"]

    drag(page, middle(page.locator(".grip")), middle(node(page, "Shop")))
    page.select_option("#edge-kind", "functional")
    page.fill("#edge-n", "7")
    page.click("#add-edge")
    page.mouse.click(*middle(node(page, "me")))
    page.mouse.click(*middle(node(page, "A")))
    G = graph_of([("me", "A", 5, 0), ("A", "Shop", 5, 7, "functional")])
    assert_shows(page, G, "me", "Shop")


def test_the_question_can_be_changed(page):
    page.select_option("#observer", label="3")
    page.mouse.click(*middle(node(page, "7")))
    page.click("#make-target")
    page.select_option("#g", "sqrt_belief")
    page.fill("#c", "0.5")
    assert_shows(page, ebsl.bridge_network(), 3, 7, "referral", g="sqrt_belief", c=0.5)


def test_a_drag_moves_a_node_and_is_one_step(page):
    x, y = middle(node(page, "3"))
    drag(page, (x, y), (x + 40, y - 60))
    assert middle(node(page, "3")) == pytest.approx((x + 40, y - 60), abs=1)
    page.keyboard.press("Control+z")
    assert middle(node(page, "3")) == pytest.approx((x, y))
    assert page.is_disabled("#undo")


def test_edges_are_moved_and_deleted_and_nodes_too(page):
    G = ebsl.bridge_network()
    edge(page, 4, 5).click()
    page.select_option("#edge-to", label="6")
    assert "There is a referral edge 4 → 6 already" in page.inner_text("#notice")
    assert page.input_value("#edge-to") == str(names(page).index("5"))
    page.select_option("#edge-to", label="7")
    G.add_edge(4, 7, **G[4][5])
    G.remove_edge(4, 5)
    assert_shows(page, G, 1, "P")
    page.click("#delete-edge")
    G.remove_edge(4, 7)
    page.mouse.click(*middle(node(page, "5")))
    page.click("#delete-node")
    G.remove_node(5)
    assert_shows(page, G, 1, "P")

    page.mouse.click(*middle(node(page, "1")))
    page.keyboard.press("Delete")
    assert "Choose an observer" in page.inner_text("#remarks")
    page.click("#undo")
    assert_shows(page, G, 1, "P")


def test_an_example_loses_no_edit(page):
    page.fill("#edge-p", "77")
    edited = shown(page)
    page.select_option("#examples", label="The paper's case C1")
    assert_shows(page, ebsl.bridge_network(), 1, "P")
    page.click("#undo")
    assert shown(page) == edited


def test_a_bad_number_is_told_and_changes_nothing(page):
    before = shown(page)
    for text in ["-1", "12x", "1,500", "1e99", "NaN", "0x10", " "]:
        page.locator("#edge-p").select_text()
        page.keyboard.type(text)
        assert "p must be a number from 0" in page.inner_text("#editor-problem"), text
        assert shown(page) == before
    page.keyboard.press("Tab")
    assert page.input_value("#edge-p") == "10"
    assert "Nothing was changed" in page.inner_text("#notice")
    assert page.is_disabled("#undo")
    page.fill("#c", "0")
    assert "c must be a number above 0" in page.inner_text("#question-problem")
    assert_shows(page, ebsl.bridge_network(), 1, "P")


def test_a_bad_name_is_told_and_changes_nothing(page):
    page.mouse.click(*middle(node(page, "2")))
    for text, problem in [("P", "Another node"), ("", "needs"), ("x" * 101, "at most")]:
        page.fill("#node-name", text)
        assert problem in page.inner_text("#editor-problem")
    page.mouse.click(*middle(node(page, "3")))
    assert names(page) == list("1234567P")
    assert page.input_value("#node-name") == "3"


def test_the_page_refuses_to_grow_past_its_limits(page):
    G = nx.gnm_random_graph(15, 40, seed=0, directed=True)
    G = graph_of((*pair, 3, 1) for pair in G.edges)
    follow(page, fragment_of(record_of(G, 0, 1)))
    for button in ("#add-node", "#add-edge"):
        page.click(button)
        assert "up to 15 nodes and 40 edges" in page.inner_text("#notice")
        assert "explore" in page.inner_text("#notice")
        page.click("#close-notice")
    assert_shows(page, G, 0, 1, "referral")


def test_keys_alone_are_enough(page):
    keys = page.keyboard
    page.focus("#round-on")
    keys.press("Tab")  # to the first edge, from 1 to 2
    keys.press("Enter")
    keys.type("7")
    keys.press("Escape")
    keys.press("Tab")  # to the edge from 2 to 3
    keys.press("Delete")
    page.press("#add-edge", "Enter")
    keys.press("Enter")  # node 1
    for key in ["Tab", "Tab", "Tab", "Enter"]:  # node 4
        keys.press(key)
    G = ebsl.bridge_network()
    G[1][2]["p"] = 7
    G.remove_edge(2, 3)
    G.add_edge(1, 4, p=5, n=0)
    assert_shows(page, G, 1, "P")

    page.focus(".node[data-index='2']")
    x, y = middle(node(page, "3"))
    keys.press("ArrowRight")
    keys.press("ArrowUp")
    moved_x, moved_y = middle(node(page, "3"))
    assert moved_x > x + 5 and moved_y < y - 5


def swipe(page, start, end):
    session = page.context.new_cdp_session(page)
    for step in range(6):
        x, y = (a + (b - a) * step / 5 for a, b in zip(start, end, strict=True))
        event = {"type": "touchMove" if step else "touchStart"}
        session.send(
            "Input.dispatchTouchEvent", event | {"touchPoints": [{"x": x, "y": y}]}
        )
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_finger_is_enough(visit):
    page = visit(**PHONE)
    x, y = middle(node(page, "6"))
    swipe(page, (x, y), (x + 30, y - 40))
    assert middle(node(page, "6")) == pytest.approx((x + 30, y - 40), abs=1)
    assert page.evaluate("scrollY") == 0

    page.touchscreen.tap(*middle(node(page, "1")))
    swipe(page, middle(page.locator(".grip")), middle(node(page, "P")))
    edge(page, 2, 3).tap()
    page.fill("#edge-p", "8")
    page.tap("#slide-n", position={"x": 2, "y": 15})
    page.type("#edge-p", "0")
    p = float(page.input_value("#edge-p"))
    G = ebsl.bridge_network()
    G.add_edge(1, "P", p=5, n=0, kind="functional")
    G.add_edge(2, 3, p=p, n=0)
    assert_shows(page, G, 1, "P")

    # Away from the nodes, a finger scrolls.
    page.locator("#edge-p").blur()
    before = record_in(page.url)["nodes"]
    swipe(page, (25, y + 60), (25, y - 100))
    page.wait_for_function("scrollY > 0")
    assert record_in(page.url)["nodes"] == before
