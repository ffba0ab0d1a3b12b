"""How soon an edit shows in the playground, at its largest size.

    python benchmarks/playground.py

It needs playwright, and chromium on the path or a browser named in NX_EBSL_BROWSER.
An edit is timed from its event until the frame that shows it has been painted. The aim
is 100 ms. "CPU" is the time that the page's thread worked, which a busy machine does
not lengthen.
"""

import os
import random
import shutil
import tempfile
from itertools import permutations
from pathlib import Path
from statistics import median

import networkx as nx
from playwright.sync_api import sync_playwright

import nx_ebsl as ebsl

NODES = 15
EDGES = 40
EDITS = 20

#: Move the slider of the selected edge, and return the milliseconds until it shows.
SLIDE = """(stop) => new Promise((done) => {
  const slider = document.getElementById("slide-p");
  const start = performance.now();
  slider.value = stop;
  slider.dispatchEvent(new Event("input"));
  slider.dispatchEvent(new Event("change"));
  requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
})"""
OSCILLATOR = [
    (0, 2, 1, 0),
    (1, 3, 10, 0),
    (2, 3, 0, 1000),
    (2, 4, 1, 0),
    (3, 1, 0, 1000),
    (3, 2, 1000, 0),
    (3, 4, 10, 0),
    (4, 1, 1000, 0),
    (4, 2, 0, 1000),
]
SLOW_RING = [(0, 1, 1e-6, 0), (1, 2, 2, 0), (2, 1, 2, 0), (2, 3, 5, 0), (3, 4, 5, 0)]


def largest_network(core, amounts):
    """A core among nodes 0 to 4, and random edges that never lead back into it."""
    rng = random.Random(0)
    G = nx.empty_graph(NODES, nx.DiGraph)
    for tail, head, p, n in core:
        G.add_edge(tail, head, p=p, n=n)
    first_head = 5 if core else 1
    pairs = [pair for pair in permutations(range(NODES), 2) if pair[1] >= first_head]
    for tail, head in rng.sample(pairs, EDGES - len(core)):
        p, n = rng.choice(amounts)
        G.add_edge(tail, head, p=p, n=n)
    return G


def thread_seconds(session):
    """The time for which the page's thread has worked."""
    metrics = session.send("Performance.getMetrics")["metrics"]
    return next(each["value"] for each in metrics if each["name"] == "ThreadTime")


def time_edits(browser, path):
    """For each edit: the milliseconds until it shows, and those of the CPU."""
    page = browser.new_page(viewport={"width": 1920, "height": 1080})
    page.goto(path.as_uri())
    page.locator(".edge").last.press("Enter")
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable")
    waits = []
    work = []
    for stop in range(1, EDITS + 1):
        before = thread_seconds(session)
        waits.append(page.evaluate(SLIDE, stop))
        work.append(1000 * (thread_seconds(session) - before))
    page.close()
    return waits, work


def main():
    mixed = [(20, 1), (5, 0), (300, 40), (1, 9), (8, 8)]
    cases = {
        "loops and distrust": largest_network([], mixed),
        "all paths tie": largest_network([], [(4, 1)]),
        "an oscillator": largest_network(OSCILLATOR, mixed),
        "a slow ring": largest_network(SLOW_RING, mixed),
    }
    executable = os.environ.get("NX_EBSL_BROWSER") or shutil.which("chromium")
    print(f"{NODES} nodes, {EDGES} edges; ms for an edit, as median and worst")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable)
        path = Path(folder) / "playground.html"
        for name, G in cases.items():
            ebsl.playground(G, 0).save(path)
            waits, work = time_edits(browser, path)
            print(
                f"{name:20} shown {median(waits):4.0f} {max(waits):4.0f}   "
                f"CPU {median(work):4.0f} {max(work):4.0f}",
                flush=True,
            )
        print(f"The file has {path.stat().st_size / 1000:.0f} kB.")


if __name__ == "__main__":
    main()
