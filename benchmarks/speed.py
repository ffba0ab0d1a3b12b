"""Speed and memory, as ratios within one run: python benchmarks/speed.py [PART ...]"""

import io
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from timeit import timeit

import networkx as nx
import numpy as np
import pandas as pd
from common import bitcoin, data_file, numbered_ratings, race, run
from matplotlib.figure import Figure
from scipy import sparse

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
    beside_pagerank(bitcoin(), 1, rounds=41)


def heavy_tailed_ratings(tail: float) -> tuple[np.ndarray, int]:
    """A million made-up ratings. The k-th most active user has a share of k**-tail."""
    rng, users, rows = np.random.default_rng(1), 100_000, 1_000_000
    shares = np.arange(1, users + 1) ** -float(tail)
    ends = rng.permutation(users)[rng.choice(users, (rows, 2), p=shares / shares.sum())]
    ratings = rng.integers(1, 11, rows) * np.where(rng.random(rows) < 0.1, -1, 1)
    return np.c_[ends, ratings], users


def further_verdict() -> None:
    """On a log that has been asked before, beside igraph's personalised PageRank."""
    import igraph

    networks = {
        "wiki-RfA": partial(numbered_ratings, "wiki-rfa.csv"),
        "Bitcoin OTC": partial(numbered_ratings, "soc-sign-bitcoinotc.csv"),
    }
    for tail in (0.5, 0.8, 1):
        networks[f"made up, tail {tail}"] = partial(heavy_tailed_ratings, tail)
    for name, load in networks.items():
        ratings, users = load()
        log = ebsl.EvidenceLog(ratings)
        graph = igraph.Graph(users, ratings[:, :2], directed=True)
        raters = np.unique(ratings[ratings[:, 2] > 0, 0])
        found = []
        for source in np.random.default_rng(0).choice(raters, 15, False).tolist():
            steps = ebsl.ebsl_reputation(log, source).iterations
            ours, theirs = race(
                partial(ebsl.ebsl_reputation, log, source),
                partial(graph.personalized_pagerank, reset_vertices=source),
                rounds=5,
                summary=min,
            )
            found.append((ours * 1e3, theirs * 1e3, steps, ours / theirs))
        ours, theirs, steps, ratio = np.transpose(found)
        print(
            f"{name}: {np.median(ours):.1f} ms in {np.median(steps):.0f} steps, igraph "
            f"{np.median(theirs):.1f} ms; {np.median(ratio):.2f} of its time "
            f"({ratio.min():.2f} to {ratio.max():.2f})",
            flush=True,
        )


def importing() -> None:
    def start(modules: str) -> None:
        subprocess.run([sys.executable, "-c", f"import {modules}"], check=True)

    ours, floor = race(
        partial(start, "nx_ebsl"), partial(start, "networkx, scipy.sparse"), rounds=21
    )
    print(f"{ours:.2f} s, {ours / floor:.2f} times networkx and scipy.sparse")


def robust() -> None:
    """The robust rule, over the flow under the relay limit from which it starts."""
    logs = [ebsl.read_log(data_file("soc-sign-bitcoinotc.csv"))]
    with tempfile.TemporaryDirectory() as folder:
        for rows in (100_000, 1_000_000):
            generated_log(path := Path(folder) / "log", rows)
            logs.append(ebsl.read_log(path))
    for log in logs:
        table = log.to_pandas().query("p > 0")
        seeds = table.target.value_counts().index[:10].tolist()
        raters = table.source.drop_duplicates().sample(200, random_state=0).tolist()

        def solve(count: int, log: object = log, of: list = raters, **options) -> None:
            for _ in ebsl.all_pairs_ebsl_reputation(log, of[:count], **options):
                pass

        for count, rounds in ((1, 7), (200, 1)):
            ours = partial(solve, count, robust=True, seeds=seeds)
            flow = partial(solve, count, relay_limit=0.85, seeds=seeds)
            seconds, floor = race(ours, flow, rounds=rounds)
            print(
                f"{len(log):,} ratings, {count} observers: {seconds:.2f} s, "
                f"{seconds / floor:.1f} times the flow"
            )
        peak = peak_memory(partial(solve, 1, robust=True, seeds=seeds))
        print(f"  peak memory: {peak / len(log):.0f} bytes a rating")


def robust_growth() -> None:
    """Ten times the edges, where no two amounts are equal."""

    def faded(rows: int) -> ebsl.EvidenceLog:
        rng = np.random.default_rng(1)
        ends = rng.integers(rows // 10, size=(2, rows))
        amounts = 10 * 0.5 ** (10 * rng.random(rows))
        return ebsl.EvidenceLog(
            pd.DataFrame({"from": ends[0], "to": ends[1], "rating": amounts})
        )

    def chain(rows: int) -> ebsl.EvidenceLog:
        return ebsl.EvidenceLog([(i, i + 1, 100 - i / rows) for i in range(rows)])

    for make, rows in ((faded, 100_000), (chain, 1000)):
        jobs = [
            partial(ebsl.ebsl_reputation, make(x), 0, robust=True)
            for x in (rows, 10 * rows)
        ]
        (small, large), (low, high) = race(*jobs, rounds=3), map(peak_memory, jobs)
        print(
            f"{make.__name__}: {large:.2f} s, {large / small:.1f} times the time and "
            f"{high / low:.1f} times the memory"
        )


def model() -> None:
    """What a `TrustModel` saves, and the memory that it takes for it."""
    G = bitcoin()
    users = [x for x in G if G.out_degree(x) > 2]
    for name, settings in (
        ("default", {}),
        ("robust", {"robust": True, "seeds": [1, 7]}),
    ):
        for ask in (ebsl.ebsl_reputation, ebsl.ebsl_explain):
            seconds = []
            for source in users[:30]:
                ours = ebsl.TrustModel(G, **settings)
                (first,) = race(partial(ask, ours, source, 35), rounds=1)
                targets = users[::100]
                again = map(partial(ask, ours, source), targets)
                further = timeit(again.__next__, number=len(targets)) / len(targets)
                seconds.append((first, further))
            first, further = np.median(seconds, axis=0)
            print(
                f"{name}, {ask.__name__}: {first * 1e3:.1f} ms, then "
                f"{further * 1e3:.3f} ms, {first / further:.0f} times faster"
            )
    ours, new, again = ebsl.TrustModel(G), iter(users), iter(users)
    seconds, pagerank = race(
        lambda: ebsl.ebsl_reputation(ours, next(new)),
        lambda: nx.pagerank(G, personalization={next(again): 1}),
        rounds=101,
    )
    print(
        f"a new observer: {seconds * 1e3:.1f} ms, {seconds / pagerank:.2f} of pagerank"
    )
    for ask, target in ((ebsl.ebsl_reputation, None), (ebsl.ebsl_explain, 35)):
        ours = ebsl.TrustModel(G)
        peak = peak_memory(
            lambda: all(ask(ours, x, target) is not None for x in list(G)[:5000])  # noqa: B023
        )
        print(f"5,000 observers of {ask.__name__}: {peak / 2**20:.0f} MiB")


def history() -> None:
    log = ebsl.read_log(data_file("soc-sign-bitcoinotc.csv"))

    def fifty(G: object) -> list:
        return [ebsl.ebsl_reputation(G, 1, 1383) for _ in range(50)]

    ours, *singles = race(
        partial(ebsl.ebsl_history, log, 1, 1383),
        partial(fifty, log),
        partial(fifty, log.to_networkx()),
        rounds=5,
    )
    print(
        f"50 points: {ours:.2f} s; of 50 solves on the log, on its graph:",
        *(f"{ours / x:.2f}" for x in singles),
    )
    (seconds,) = race(partial(ebsl.backtest, log), rounds=1)
    print(f"backtest: {seconds:.0f} s")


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


def page() -> None:
    log = ebsl.read_log(data_file("soc-sign-bitcoinotc.csv"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "page.html"
        (seconds,) = race(
            lambda: ebsl.explore(log, seeds=[1, 7, 35], robust=True).save(path),
            rounds=1,
        )
        print(f"{seconds:.1f} s, {path.stat().st_size / 1e6:.1f} MB")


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


def generated_log(path: Path, rows: int, prefix: str = "") -> None:
    """Ten ratings a user, from -10 to 10 and mostly good; ratees have a heavy tail."""
    rng, users = np.random.default_rng(1), rows // 10
    ratees = rng.permutation(users)[(users * rng.random(rows) ** 2).astype(int)]
    ratings = rng.integers(1, 11, rows) * np.where(rng.random(rows) < 0.1, -1, 1)
    table = pd.DataFrame(
        {"a": rng.integers(users, size=rows), "b": ratees, "c": ratings}
    )
    if prefix:
        table[["a", "b"]] = prefix + table[["a", "b"]].astype(str)
    table.to_csv(path, header=False, index=False)


def from_file(path: Path, source: object) -> object:
    return ebsl.ebsl_reputation(ebsl.read_log(path), source)


def file_to_verdict(path: Path, nodetype: type, rounds: int) -> None:
    import igraph
    from sknetwork.ranking import PageRank

    read = partial(pd.read_csv, path, names=["source", "target", "rating"])
    frame, log = read(), ebsl.read_log(path)
    source = nodetype(frame.source[frame.rating > 0].mode()[0])

    # PageRank takes no negative weights, so the others count each rating once.
    def networkx() -> None:
        G = nx.read_weighted_edgelist(
            path, delimiter=",", nodetype=nodetype, create_using=nx.DiGraph
        )
        nx.pagerank(G, personalization={source: 1}, weight=None)

    def numbered() -> tuple[np.ndarray, int, int]:
        ends, names = pd.factorize(read()[["source", "target"]].to_numpy().ravel())
        return ends.reshape(-1, 2), len(names), int((names == source).argmax())

    def with_igraph() -> None:
        ends, size, start = numbered()
        igraph.Graph(size, ends, directed=True).personalized_pagerank(
            reset_vertices=start
        )

    def with_scikit_network(**limits: float) -> None:
        ends, size, start = numbered()
        links = sparse.csr_matrix((np.ones(len(ends)), ends.T), shape=(size, size))
        PageRank(**limits).fit_predict(links, weights={start: 1})

    def one_more() -> None:
        log.add(source, frame.target[0], 1)
        ebsl.ebsl_reputation(log, source)

    jobs = {
        "NetworkX": networkx,
        "pandas and igraph": with_igraph,
        # By default it stops after ten steps. 1e-10 is our default tolerance.
        "scikit-network, ten steps": with_scikit_network,
        "scikit-network, to 1e-10": partial(
            with_scikit_network, n_iter=10_000, tol=1e-10
        ),
        "ours, from a DataFrame": lambda: ebsl.ebsl_reputation(
            ebsl.EvidenceLog(frame), source
        ),
        "ours, through a graph": lambda: ebsl.ebsl_reputation(
            ebsl.read_evidence(path), source
        ),
    }
    ours, *others = race(
        partial(from_file, path, source), *jobs.values(), rounds=rounds
    )
    print(f"{path.name}, {len(log):,} rows: {ours:.3f} s")
    for name, seconds in zip(jobs, others, strict=True):
        print(f"  {name:28}{seconds:7.3f} s, {seconds / ours:.2f} times ours")
    added, whole = race(
        one_more,
        partial(ebsl.ebsl_reputation, log.to_networkx(), source),
        rounds=rounds,
    )
    print(
        f"  one add and a verdict: {added:.3f} s, {added / whole:.2f} of a graph's call"
    )


def reading() -> None:
    file_to_verdict(data_file("wiki-rfa.csv"), int, rounds=7)
    with tempfile.TemporaryDirectory() as folder:
        for name, prefix, nodetype in (("integers", "", int), ("text", "user_", str)):
            generated_log(path := Path(folder) / name, 1_000_000, prefix)
            file_to_verdict(path, nodetype, rounds=3)


def ten_million_rows() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (Path(folder) / name for name in ("small", "large"))
        generated_log(small, 1_000_000)
        generated_log(large, 10_000_000)
        one, ten = race(*(partial(from_file, x, 0) for x in (small, large)), rounds=3)
        print(f"{one:.2f} s and {ten:.1f} s: {ten / one:.1f} times the time")
        log = ebsl.read_log(large)
        first, again = race(*[partial(ebsl.ebsl_reputation, log, 0)] * 2, rounds=1)
        print(f"of which the verdict {first:.1f} s; a further one {again:.1f} s")
        # The high-water mark of a fresh process, on Linux.
        code = "import sys, nx_ebsl as e; e.ebsl_reputation(e.read_log(sys.argv[1]), 0)"
        code += "; print(*[x for x in open('/proc/self/status') if 'VmHWM' in x])"
        subprocess.run([sys.executable, "-c", code, large], check=True)


if __name__ == "__main__":
    solver = all_pairs, shortcuts, memory, one_observer, robust, scale, canonical_form
    logs = reading, further_verdict, ten_million_rows
    run(
        {
            x.__name__: x
            for x in (
                *solver,
                robust_growth,
                model,
                history,
                drawing,
                page,
                *logs,
                importing,
            )
        }
    )
