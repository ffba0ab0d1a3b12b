"""Making the page: from Python, in a notebook and from the command."""

import io
import re
import sys
import warnings

import networkx as nx
import pytest
from matplotlib.image import imread
from networks import graph
from playwright.sync_api import expect

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main
from nx_ebsl._common.errors import NarrowViewWarning

from .browsing import (
    assert_name_is_clear,
    assert_shows,
    behind_button,
    on_screen,
    panel,
    rows,
    search,
)
from .examples import MARKET

ODD = [
    "</script>",
    "<b>bold</b>",
    '"it\'s"',
    "@x",
    "$$x$$",
    "<img src=x onerror=alert(1)>",
    "$style",
]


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
    with pytest.raises(ValueError, match="seeds_from= describes the seeds"):
        ebsl.explore(MARKET, seeds_from="the staff")
    monkeypatch.setitem(sys.modules, "bokeh", None)
    with pytest.raises(ImportError, match="extra 'explore'"):
        ebsl.explore(MARKET)


@pytest.mark.parametrize(("robust", "count"), [(True, 1), (False, 0)])
def test_a_narrow_view_is_told_only_for_the_rule_that_the_page_opens_on(robust, count):
    # The robust rule does not hear b, who starts with as much bad evidence as good.
    log = ebsl.EvidenceLog([("a", "x", 1), ("b", "y", 1), ("b", "z", 1)])
    log.extend([("a", "tea", 1), ("b", "jam", 1), ("b", "mud", 1)], kind="functional")
    options = {"seeds": {"a": (1, 0), "b": (1, 1)}, "robust": robust}
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        ebsl.explore(log, **options)
        ebsl.explore(log, "a", **options)  # which has the community on its menu
    assert [x.category for x in given] == [NarrowViewWarning] * count
