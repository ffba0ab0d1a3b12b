"""Ways to use the playground as a person does, and to read what it shows."""

import base64
import json
from pathlib import Path

import networkx as nx
import pytest

import nx_ebsl as ebsl

METHODS = ("ebsl", "classic", "flow")
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}

#: What the page shows: each method's figures, and the marks in the picture.
READ = """() => {
  const figures = {};
  for (const cell of document.querySelectorAll("#verdicts data")) {
    const [method, key] = cell.id.split("-");
    figures[method] = { ...figures[method], [key]: Number(cell.value) };
  }
  const dropped = [...document.querySelectorAll(".edge.dropped")];
  return {
    ...figures,
    dropped: dropped.map((mark) => Number(mark.dataset.index)),
    remarks: document.getElementById("remarks").textContent,
    notice: document.getElementById("notice").checkVisibility(),
  };
}"""
FOLLOW = """(fragment) => new Promise((done) => {
  addEventListener("hashchange", () => done(), { once: true });
  location.hash = fragment;
})"""


class Visitor:
    """Opens playgrounds with no network, and notes all that goes wrong in them."""

    def __init__(self, browser, default_file, folder):
        self.browser = browser
        self.default_file = default_file
        self.folder = folder
        self.contexts = []
        self.faults = []

    def open(self, made=None, fragment="", **options):
        """Open a `Page`, a file, or else the default playground."""
        path = self.default_file
        if isinstance(made, Path):
            path = made
        elif made is not None:
            path = self.folder / f"page{len(self.contexts)}.html"
            made.save(path)
        options.setdefault("viewport", {"width": 1280, "height": 760})
        self.contexts.append(self.browser.new_context(offline=True, **options))
        page = self.contexts[-1].new_page()
        page.on("pageerror", lambda error: self.faults.append(error))
        page.on("dialog", lambda dialog: self.faults.append(dialog))
        page.on("console", lambda message: self.check_message(message))
        page.on("request", lambda request: self.check_request(request, path))
        page.goto(path.as_uri() + fragment)
        return page

    def check_message(self, message):
        if message.type == "error":
            self.faults.append(message.text)

    def check_request(self, request, path):
        if request.url.split("#")[0] != path.as_uri():
            self.faults.append(request.url)

    def leave(self):
        for context in self.contexts:
            context.close()
        assert self.faults == []


def fragment_of(record):
    """The end of a link, made as the manual describes it."""
    code = base64.urlsafe_b64encode(json.dumps(record).encode()).decode()
    return "#v1." + code.rstrip("=")


def record_in(link):
    """The record in a link."""
    code = link.partition("#v1.")[2]
    return json.loads(base64.urlsafe_b64decode(code + "=="))


def record_of(G, source, target, **fields):
    """A graph as a record, with its nodes on a circle."""
    names = list(G)
    nodes = []
    for name, (x, y) in nx.circular_layout(G, scale=49, center=(50, 50)).items():
        mark = ["text"] if isinstance(name, str) else []
        nodes.append([str(name), round(x), round(y), *mark])
    edges = []
    for tail, head, data in G.edges(data=True):
        ends = [names.index(tail), names.index(head)]
        edges.append([*ends, data["p"], data["n"], data.get("kind", "referral")])
    ends = {"observer": names.index(source), "target": names.index(target)}
    return {"nodes": nodes, "edges": edges, **ends, **fields}


def graph_of(edges):
    """A graph of rows (source, target, p, n), with a kind as an optional fifth."""
    G = nx.MultiDiGraph()
    for source, target, p, n, *kind in edges:
        G.add_edge(source, target, p=p, n=n, kind=kind[0] if kind else "referral")
    return G


def follow(page, fragment):
    """Put another link into the address bar."""
    page.evaluate(FOLLOW, fragment)


def shown(page):
    return page.evaluate(READ)


def in_python(G, source, target, trust="functional", g="belief", c=2):
    """The three verdicts, as the library gives them."""
    ending = "functional_trust" if trust == "functional" else "reputation"
    return {
        "ebsl": getattr(ebsl, f"ebsl_{ending}")(G, source, target, g=g, c=c),
        "classic": ebsl.sl_trust(G, source, target, trust=trust, c=c),
        "flow": getattr(ebsl, f"flow_sl_{ending}")(G, source, target, c=c),
    }


def assert_same_opinion(figures, opinion, where=None):
    for key in "bdu":
        assert figures[key] == pytest.approx(getattr(opinion, key), abs=1e-6), where
    for key in "pn":
        expected = getattr(opinion, key)
        assert figures[key] == pytest.approx(expected, rel=1e-6, abs=1e-12), where
    assert figures["expectation"] == pytest.approx(opinion.expectation(), abs=1e-6)


def assert_shows(page, G, source, target, trust="functional", **settings):
    """The page shows the library's three verdicts on this graph."""
    figures = shown(page)
    for method, opinion in in_python(G, source, target, trust, **settings).items():
        assert_same_opinion(figures[method], opinion, method)


def names(page):
    return page.locator("#observer option:not([value=''])").all_text_contents()


def node(page, name):
    """The marker of a node."""
    return page.locator(f".node[data-index='{names(page).index(name)}'] .marker")


def edge(page, tail, head):
    """The label of an edge."""
    line = page.locator(f".edge[aria-label^='{tail} → {head},']").first
    return page.locator(f".label[data-index='{line.get_attribute('data-index')}']")


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def download(tab, page, form, folder):
    """Download one form of the network through the dialog, and return the file."""
    page.locator("#open-share").click()
    page.locator(f"#as-{form}").click()
    with tab.expect_download() as started:
        page.locator("#download").click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    page.locator("#close-share").click()
    return path
