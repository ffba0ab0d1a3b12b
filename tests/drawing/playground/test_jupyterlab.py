"""The playground inside a real JupyterLab, which runs on the loopback address."""

import json
import os
import secrets
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest

import nx_ebsl as ebsl

from .driving import assert_shows, download, drag, middle, names, node, record_in

PATIENCE = 180  # seconds
#: With these, JupyterLab asks no other host for news, updates or extensions.
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


@pytest.fixture
def lab_address(tmp_path):
    """Starts JupyterLab, and gives the address of a notebook in it."""
    cell = nbformat.v4.new_code_cell("import nx_ebsl as ebsl\nebsl.playground()")
    kernel = {"name": "python3", "display_name": "Python 3"}
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / "lesson.ipynb")

    environment = dict(os.environ, PYTHONPATH=str(Path(ebsl.__file__).parents[1]))
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        environment[name] = str(tmp_path / "jupyter")
    environment["IPYTHONDIR"] = str(tmp_path / "ipython")
    token = secrets.token_hex()
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
        *("--ip=127.0.0.1", "--port=0", f"--IdentityProvider.token={token}"),
        "--expose-app-in-browser",
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
        *OFFLINE,
    ]
    log = tmp_path / "server.log"
    with log.open("w") as file:
        server = subprocess.Popen(
            command, cwd=tmp_path, env=environment, stdout=file, stderr=file
        )
    try:
        port = port_of(server, tmp_path / "jupyter", log)
        yield f"http://127.0.0.1:{port}/lab/tree/lesson.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


def port_of(server, runtime_folder, log):
    """Wait until the server runs, and return the port that it was given."""
    deadline = time.monotonic() + PATIENCE
    while "is running at" not in log.read_text("utf-8"):
        assert server.poll() is None and time.monotonic() < deadline, log.read_text()
        time.sleep(0.2)
    (description,) = runtime_folder.glob("jpserver-*.json")
    return json.loads(description.read_text("utf-8"))["port"]


def test_it_is_live_in_a_notebook(browser, lab_address, tmp_path):
    with browser.new_context(viewport={"width": 1500, "height": 1000}) as context:
        context.set_default_timeout(1000 * PATIENCE)
        tab = context.new_page()
        tab.goto(lab_address)
        tab.wait_for_function(
            """window.jupyterapp?.shell.currentWidget?.sessionContext
                 ?.session?.kernel?.status === "idle" """
        )
        tab.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        holder = tab.wait_for_selector("iframe[title='EBSL playground']")
        frame = holder.content_frame()
        frame.wait_for_selector(".node")
        G = ebsl.bridge_network()
        assert_shows(frame, G, 1, "P")

        frame.fill("#edge-n", "900")
        assert_shows(frame, ebsl.bridge_network("C2"), 1, "P")
        x, y = middle(node(frame, "3"))
        drag(tab, (x, y), (x + 20, y + 40))
        assert middle(node(frame, "3")) == pytest.approx((x + 20, y + 40), abs=1)

        # The keys go to the page, and not to the notebook.
        tab.mouse.click(*middle(node(frame, "4")))
        tab.keyboard.press("Delete")
        assert "4" not in names(frame)
        tab.keyboard.press("Control+z")
        assert_shows(frame, ebsl.bridge_network("C2"), 1, "P")
        assert tab.locator(".jp-Notebook .jp-CodeCell").count() == 1

        saved = ebsl.read_evidence(download(tab, frame, "csv", tmp_path))
        assert saved.edges[7, "P"]["n"] == 900
        frame.click("#open-share")
        frame.click("#as-link")
        assert record_in(frame.input_value("#shared"))["edges"][-1][3] == 900
        assert "no address" in frame.inner_text("#share-remark")
