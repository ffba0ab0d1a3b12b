"""What the benchmarks share: the public data sets, and timing."""

import gc
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import networkx as nx
import numpy as np

import nx_ebsl as ebsl


def data_file(name: str) -> Path:
    if "NX_EBSL_DATA" not in os.environ:
        sys.exit("Set NX_EBSL_DATA to the folder of data sets; see docs/benchmarks.md.")
    return Path(os.environ["NX_EBSL_DATA"]) / name


def bitcoin() -> nx.DiGraph:
    return ebsl.read_evidence(data_file("soc-sign-bitcoinotc.csv"))


def numbered_ratings(name: str) -> tuple[np.ndarray, int]:
    """Rows of (rater, ratee, rating), with users numbered from 0, and their count."""
    ratings = np.loadtxt(data_file(name), int, delimiter=",", usecols=(0, 1, 2))
    users, ends = np.unique(ratings[:, :2], return_inverse=True)
    ratings[:, :2] = ends.reshape(-1, 2)
    return ratings, len(users)


def report(results: dict[tuple[str, str], list[float]]) -> None:
    for (method, case), values in results.items():
        print(
            f"{method:36}{case:22}{np.mean(values):.3f}   ({min(values):.3f} to "
            f"{max(values):.3f})",
            flush=True,
        )


def race(
    *jobs: Callable[[], object],
    rounds: int,
    summary: Callable[[list[float]], float] = median,
) -> list[float]:
    """The seconds of each job. They take turns, so that noise hits all alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, seconds in zip(jobs, times, strict=True):
            gc.collect()
            start = time.perf_counter()
            job()
            seconds.append(time.perf_counter() - start)
    return list(map(summary, times))


def run(parts: dict[str, Callable[[], None]]) -> None:
    """Run the parts that the command line names, or all of them."""
    for name in sys.argv[1:] or parts:
        if name not in parts:
            sys.exit(f"The parts are: {', '.join(parts)}")
        print(f"\n== {name}", flush=True)
        parts[name]()
