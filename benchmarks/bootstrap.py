"""How fast `ebsl_bootstrap` is, and what it finds: python benchmarks/bootstrap.py"""

import time
from functools import partial

import numpy as np
from common import data_file, race, run
from influence import large_models, solve_anew

import nx_ebsl as ebsl


def speed() -> None:
    for name, model in large_models().items():
        ebsl.ebsl_reputation(model, 1)
        solve = partial(solve_anew, model, 1)
        (before,) = race(solve, rounds=9)
        start = time.perf_counter()
        ebsl.ebsl_bootstrap(model, 1, seed=0)
        seconds = time.perf_counter() - start
        (after,) = race(solve, rounds=9)
        solves = seconds / np.mean([before, after])
        print(f"{name}: 200 resamples take {seconds:.1f} s, or {solves:.0f} solves")


def turned() -> None:
    """Verdicts that look sure by their credible interval, and still turn."""
    model = ebsl.TrustModel(ebsl.read_log(data_file("soc-sign-bitcoinotc.csv")))
    spreads = ebsl.ebsl_bootstrap(model, 1, seed=0)
    sure = []
    for node, opinion in ebsl.ebsl_reputation(model, 1).items():
        low, high = opinion.interval()
        if not low <= 0.5 <= high:
            sure.append(node)
    count = sum(spreads[node].turned > 0.05 for node in sure)
    print(f"{len(sure):,} of observer 1's credible intervals exclude 0.5")
    print(f"{count} of those verdicts turn in over 5% of the resamples")


if __name__ == "__main__":
    run({"speed": speed, "turned": turned})
