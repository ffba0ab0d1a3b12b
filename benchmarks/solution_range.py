"""How often the range of solutions closes on real networks, and what it costs."""

import time
from functools import partial
from statistics import median

import numpy as np
from common import data_file, run

import nx_ebsl as ebsl

OBSERVERS = 10


def measure(name: str) -> None:
    """Print the figures for random raters of one data set."""
    log = ebsl.read_log(data_file(name))
    model = ebsl.TrustModel(log)
    raters = log.to_pandas().source.unique()
    first, *observers = np.random.default_rng(0).choice(raters, OBSERVERS + 1, False)
    ebsl.ebsl_solution_range(model, first)  # which builds what all observers share

    closed_count = 0
    steps = []
    ratios = []
    for observer in observers:
        start = time.process_time()
        ebsl.ebsl_reputation(model, observer)
        solved = time.process_time()
        result = ebsl.ebsl_solution_range(model, observer)
        ratios.append((time.process_time() - solved) / (solved - start))
        steps.append(result.lowest.iterations)
        if not result.open_nodes:
            closed_count += 1
    print(
        f"closed for {closed_count} of {OBSERVERS} observers, in {median(steps):.0f} "
        f"steps (at most {max(steps)}) and the time of {median(ratios):.1f} solves"
    )


if __name__ == "__main__":
    run(
        {
            "bitcoin": partial(measure, "soc-sign-bitcoinotc.csv"),
            "wiki": partial(measure, "wiki-rfa.csv"),
        }
    )
