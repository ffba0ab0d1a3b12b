"""The network as Python, as CSV and as a page of its own."""

import json
import runpy
import shlex

import pytest

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main

from .driving import assert_same_opinion, download, graph_of, names, shown

AWKWARD = ["=1+1", 'say "hi", it\'s', "#1", "007", "back\\slash; =2", "😀", 2**60, -4]


def awkward_network():
    """Names that need care, both kinds on a pair, and a node without edges."""
    first, *others = AWKWARD
    rows = [(first, name, 1e18, 1 / 3) for name in others]
    rows += [(name, "-x y", 2, 1e-7, "functional") for name in others]
    G = graph_of([*rows, ("007", "-x y", 4, 1)])
    G.add_node("alone")
    return G, first, "-x y"


CASES = {
    "paper": (ebsl.bridge_network(), 1, "P"),
    "market": (ebsl.market_network(), "ada", "Quick Fix"),
    "numbers": (graph_of([(1, 2, 3, 1), (2, 10, 5, 0)]), 1, 10),
    "awkward": awkward_network(),
}


def contents(G):
    edges = {(u, v, d["p"], d["n"], d["kind"]) for u, v, d in G.edges(data=True)}
    return set(G), edges


@pytest.mark.parametrize("case", CASES)
def test_the_program_and_the_file_give_the_same(
    visit, case, tmp_path, monkeypatch, capsys
):
    G, source, target = CASES[case]
    page = visit(ebsl.playground(G, source, target, g="sqrt_belief", c=3))
    figures = shown(page)

    program = runpy.run_path(download(page, page, "python", tmp_path))
    assert contents(program["G"]) == contents(G)
    assert_same_opinion(figures["ebsl"], program["by_ebsl"])
    assert_same_opinion(figures["classic"], program["by_classic_sl"])
    assert_same_opinion(figures["flow"], program["by_flow_sl"])
    assert capsys.readouterr().out.count("Opinion(") == 3

    path = download(page, page, "csv", tmp_path)
    assert contents(ebsl.read_evidence(path)) == contents(G)
    assert not any(line.startswith("=") for line in path.read_text("utf-8").split("\n"))
    monkeypatch.chdir(tmp_path)
    command = shlex.split(page.text_content("#command"))
    assert main([*command[1:], "--format", "json"]) == 0
    out, err = capsys.readouterr()
    (row,) = json.loads(out)
    assert row["p"] == pytest.approx(figures["ebsl"]["p"])
    assert row["n"] == pytest.approx(figures["ebsl"]["n"])
    assert "warning" not in err


def test_the_downloaded_page_opens_on_the_edits(visit, tmp_path):
    page = visit()
    page.click("#add-node")
    page.fill("#node-name", "</script>ü")
    page.fill("#c", "5")
    page.check("#hide-calculation")
    copy = visit(download(page, page, "link", tmp_path))
    assert names(copy) == [*"1234567P", "</script>ü"]
    assert shown(copy) == shown(page)
    assert copy.is_checked("#hide-calculation")
    assert not copy.is_visible("#share")


def test_copy_puts_the_link_on_the_clipboard(visit):
    page = visit(permissions=["clipboard-read"])
    page.click("#open-share")
    page.click("#copy")
    assert page.inner_text("#share-status") == "Copied."
    assert page.evaluate("navigator.clipboard.readText()") == page.input_value(
        "#shared"
    )
