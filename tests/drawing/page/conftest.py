"""The browser, and the pages that are open in it."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

import nx_ebsl as ebsl

from .browsing import follow, painted
from .examples import MARKET, SETTINGS, TOWN

expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("NX_EBSL_BROWSER") or shutil.which("chromium")
    if not path:
        pytest.skip("no browser: install chromium, or name one in NX_EBSL_BROWSER")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-gpu",
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@contextmanager
def visitor(browser, path, **options):
    """Opens pages. Afterwards there must be no error, and no request but for them."""
    context, faults = browser.new_context(offline=True, **options), []

    def visit(what, ready=True):
        if isinstance(what, str):
            path.write_text(what, "utf-8")
        elif what is not None:
            what.save(path)
        page = context.new_page()
        page.set_viewport_size({"width": 1200, "height": 720})
        for event in ("pageerror", "dialog"):
            page.on(event, lambda x: faults.append(x))
        page.on("console", lambda x: x.type == "error" and faults.append(x.text))
        page.on("request", lambda x: x.url == path.as_uri() or faults.append(x.url))
        page.goto(path.as_uri())
        if ready:
            page.wait_for_selector("body[data-view]", timeout=60_000)
        return page

    yield visit
    context.close()
    assert faults == []


@pytest.fixture
def visit(browser, tmp_path):
    with visitor(browser, tmp_path / "page.html") as visit:
        yield visit


@pytest.fixture(scope="package")
def opened_market(browser, tmp_path_factory):
    with visitor(browser, tmp_path_factory.mktemp("market") / "page.html") as visit:
        yield visit(ebsl.explore(MARKET, "ada"))


@pytest.fixture
def market(opened_market):
    """The market as ada sees it, as it is when it has just been opened."""
    opened_market.set_viewport_size({"width": 1200, "height": 720})
    follow(opened_market, "#?order=best", "ebsl 0")
    opened_market.click("#fit")
    painted(opened_market)
    return opened_market


@pytest.fixture(scope="package")
def opened(browser, tmp_path_factory):
    """For "file" and for "frame": the tab, and the frame in it that holds the page."""
    made = ebsl.explore(TOWN, sources=["u1"], **SETTINGS)
    notebook = f'<meta charset="utf-8">{made._repr_html_()}<p style="height:3000px">'
    folder = tmp_path_factory.mktemp("town")
    with (
        visitor(browser, folder / "file.html", has_touch=True) as file,
        visitor(browser, folder / "frame.html", has_touch=True) as frame,
    ):
        tabs = {"file": file(made), "frame": frame(notebook, ready=False)}
        tabs["frame"].frames[1].wait_for_selector("body[data-view]", timeout=60_000)
        yield {name: (tab, tab.frames[-1]) for name, tab in tabs.items()}


@pytest.fixture(params=["file", "frame"])
def case(request, opened):
    """The town's page, as it is when it has just been opened."""
    tab, page = opened[request.param]
    tab.set_viewport_size({"width": 1200, "height": 720})
    tab.evaluate("scrollTo(0, 0)")
    follow(page, "#?order=best")
    page.evaluate("document.getElementById('rings').open = false")
    page.click("#fit")
    return page
