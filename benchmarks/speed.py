"""Speed and memory, as ratios within one run: python benchmarks/speed.py [PART ...]"""

import io
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from common import bitcoin, race, run
from matplotlib.figure import Figure

import nx_ebsl as ebsl
from nx_ebsl._solver import settling


def plain_iteration(G: nx.DiGraph) -> np.ndarray:
    """The yardstick: the whole graph, 128 observers at a time, two products a step."""
    P, N = (nx.to_scipy_sparse_array(G, weight=x, dtype=float).T.tocsr() for x in "pn")
    evidence = np.empty((2, len(G), len(G)))
    for first in range(0, len(G), 128):
        observers = np.arange(first, min(first + 128, len(G)))
        own = observers, np.arange(len(observers))
        weights = np.zeros((len(G), len(observers)))
        weights[own] = 1
        change = np.inf
        while change >= 1e-10:
            p, n = P @ weights, N @ weights
            previous, weights = weights, p / (p + n + 2)
            weights[own] = 1
            change = np.abs(weights - previous).sum(axis=0).max()
        p[own] = n[own] = 0
        evidence[:, observers] = p.T, n.T
    return evidence


def peak_memory(job: Callable[[], object]) -> int:
    """Bytes allocated at the peak by Python, NumPy and SciPy, the graph aside."""
    tracemalloc.start()
    job()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def all_pairs() -> None:
    G, last = bitcoin(), {}
    plain, one, two = race(
        lambda: last.update(plain=plain_iteration(G)),
        lambda: ebsl.ebsl_reputation(G),
        lambda: last.update(ours=ebsl.ebsl_reputation(G, n_jobs=2)),
        rounds=3,
    )
    print(f"plain iteration {plain:.1f} s")
    print(f"one thread      {one:.1f} s, {plain / one:.1f} times faster")
    print(f"n_jobs=2        {two:.1f} s, {plain / two:.1f} times faster")
    error = 0.0
    for p, n, row in zip(*last["plain"], last["ours"].values(), strict=True):
        opinions = np.column_stack([p, n, np.full(len(p), 2)]) / (p + n + 2)[:, None]
        error = max(error, np.abs(opinions - row.to_numpy()).max())
    print(f"largest difference in b, d or u: {error:.1e}")


def shortcuts() -> None:
    """How many times longer the solver takes without each of its shortcuts."""
    G, usual = bitcoin(), settling.SHORTCUTS
    ring = ebsl.from_ratings([(0, 1, 1e-6, 0), (1, 2, 2, 0), (2, 1, 2, 0)])

    def solve(G: nx.DiGraph, sources: list[int], **off: int) -> None:
        settling.SHORTCUTS = settling.Shortcuts(**off)
        list(ebsl.all_pairs_ebsl_reputation(G, sources, n_jobs=2))
        settling.SHORTCUTS = usual

    for job, changes in (
        (partial(solve, G, list(G)[::6]), {"hold": False, "every": 1, "block": 1}),
        (partial(solve, ring, [0]), {"jump": False}),
    ):
        without = (partial(job, **{name: off}) for name, off in changes.items())
        ours, *others = race(job, *without, rounds=3)
        for name, seconds in zip(changes, others, strict=True):
            print(f"without {name}: {seconds / ours:.2f} times the time")


def memory() -> None:
    G = bitcoin()
    result = 16 * len(G) ** 2
    whole = peak_memory(lambda: ebsl.ebsl_reputation(G, n_jobs=2))
    rows = peak_memory(
        lambda: sum(1 for _ in ebsl.all_pairs_ebsl_reputation(G, n_jobs=2))
    )
    print(f"all pairs    {whole / 1e6:.0f} MB, {whole / result:.2f} times the result")
    print(f"the iterator {rows / 1e6:.0f} MB, {rows / result:.2f} times the result")


def beside_pagerank(G: nx.DiGraph, source: int, rounds: int) -> float:
    pagerank, ours = race(
        lambda: nx.pagerank(G, personalization={source: 1}),
        lambda: ebsl.ebsl_reputation(G, source),
        rounds=rounds,
    )
    print(
        f"{len(G):,} nodes, {G.number_of_edges():,} edges: "
        f"nx.pagerank {pagerank:.3f} s, ours {ours:.3f} s "
        f"in {ebsl.ebsl_reputation(G, source).iterations} steps, "
        f"{pagerank / ours:.1f} times faster"
    )
    return ours


def one_observer() -> None:
    G = bitcoin()
    beside_pagerank(G, 1, rounds=41)
    solve = partial(ebsl.ebsl_reputation, G, 1)
    seeds = sorted(G, key=G.in_degree)[-10:]
    plain, robust, seeded = race(
        solve,
        partial(solve, robust=True),
        partial(solve, robust=True, seeds=seeds),
        rounds=41,
    )
    print(f"robust: {robust / plain:.2f} times that; with seeds, {seeded / plain:.2f}")


def scale() -> None:
    costs = []
    for size in (10_000, 100_000):
        G = ebsl.random_trust_network(size, referrals=10 * size, propositions=0, seed=1)
        seconds = beside_pagerank(G, 0, rounds=7)
        costs.append((seconds, peak_memory(partial(ebsl.ebsl_reputation, G, 0))))
        # The iterator reads the graph at once, and solves only when asked.
        rows = ebsl.all_pairs_ebsl_reputation(G, range(0, size, size // 100))
        (solving,) = race(partial(list, rows), rounds=1)
        print(f"  once the graph is read: {solving / 100:.4f} s an observer")
    time, space = np.divide(costs[1], costs[0])
    print(
        f"ten times the edges: {time:.1f} times the time, {space:.1f} times the memory"
    )
    ours, graph = np.divide([costs[1][1], peak_memory(G.copy)], G.number_of_edges())
    print(f"peak memory: {ours:.0f} bytes an edge, beside the graph's {graph:.0f}")


def drawing() -> None:
    G = bitcoin()
    pos = ebsl.trust_layout(G)

    def save(draw: Callable[..., object], *args: object) -> None:
        figure = Figure(figsize=(9.5, 8))
        draw(G, *args, ax=figure.add_subplot())
        figure.savefig(io.BytesIO(), format="png")

    (theirs,) = race(
        partial(save, partial(nx.draw_networkx, with_labels=False), pos), rounds=1
    )
    given, without = race(
        partial(save, ebsl.draw_trust_network, pos),
        partial(save, ebsl.draw_trust_network),
        rounds=3,
    )
    print(f"nx.draw_networkx {theirs:.1f} s")
    print(f"ours, given pos  {given:.1f} s, {theirs / given:.0f} times faster")
    print(f"ours, no pos     {without:.1f} s, {theirs / without:.0f} times faster")


def canonical_form() -> None:
    G = bitcoin()
    hubs = sorted(G, key=G.degree)[-10:]
    pairs = [
        *np.reshape(hubs, (-1, 2)).tolist(),
        *np.random.default_rng(1).choice(list(G), (25, 2)).tolist(),
    ]
    found: list[ebsl.Pruning] = []
    seconds = race(
        *(lambda x=x: found.append(ebsl.sl_pruning(G, *x)) for x in pairs), rounds=1
    )
    print(
        f"{len(pairs)} pairs: median {np.median(seconds):.1f} s, slowest "
        f"{max(seconds):.1f} s"
    )
    print(f"cut short: {sum(not x.complete for x in found)}")
    print(
        "median share of evidence lost: "
        f"{np.median([x.evidence_lost for x in found]):.2f}"
    )


def reading() -> None:
    rng, costs = np.random.default_rng(1), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        for rows in (100_000, 1_000_000):
            ends = rng.integers(rows // 10, size=(rows, 2))
            np.savetxt(
                path, np.column_stack([ends, rng.integers(-10, 11, rows)]), "%d", ","
            )
            ours, theirs = race(
                partial(ebsl.read_evidence, path),
                partial(
                    nx.read_weighted_edgelist,
                    path,
                    delimiter=",",
                    nodetype=int,
                    create_using=nx.DiGraph,
                ),
                rounds=3,
            )
            print(
                f"{rows:,} rows: {ours:.2f} s, {ours / theirs:.1f} times "
                "nx.read_weighted_edgelist"
            )
            costs.append((ours, peak_memory(partial(ebsl.read_evidence, path))))
    time, space = np.divide(costs[1], costs[0])
    print(
        f"ten times the rows: {time:.1f} times the time, {space:.1f} times the memory"
    )


if __name__ == "__main__":
    parts = (
        all_pairs,
        shortcuts,
        memory,
        one_observer,
        scale,
        drawing,
        canonical_form,
        reading,
    )
    run({part.__name__: part for part in parts})
