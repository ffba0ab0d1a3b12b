"""The browser, and the playgrounds that are open in it."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import nx_ebsl as ebsl

from .driving import Visitor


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


@pytest.fixture(scope="package")
def default_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("playground") / "playground.html"
    ebsl.playground().save(path)
    return path


@pytest.fixture
def visit(browser, default_file, tmp_path):
    """Opens pages. Afterwards there must be no error, and no request but for them."""
    visitor = Visitor(browser, default_file, tmp_path)
    yield visitor.open
    visitor.leave()


@pytest.fixture
def page(visit):
    """The playground as it opens on the paper's network."""
    return visit()
