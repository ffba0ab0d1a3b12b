"""Blocks of observers, solved in order through joblib, in bounded memory."""

import warnings
from collections.abc import Generator

import joblib
import numpy as np
from joblib.parallel import get_active_backend
from tqdm import tqdm

from .._options import Options
from .._types import Ints
from .problem import Problem, Verdicts

#: The most blocks for each worker that are solved before the consumer asks for them.
_AHEAD = 4

Solved = Generator[tuple[Ints, Verdicts], None, None]


def solve_blocks(problem: Problem, observers: Ints, options: Options) -> Solved:
    """Each block of `observers` with its verdicts. Nothing runs until asked for."""
    size = problem.block_size
    blocks = [observers[i : i + size] for i in range(0, len(observers), size)]
    # Settled now, because iteration may start outside the user's `parallel_config`.
    # joblib drops the n_jobs of that configuration when threads are preferred.
    n_jobs = options.n_jobs or get_active_backend()[1]
    parallel = joblib.Parallel(
        n_jobs, prefer="threads", return_as="generator", batch_size=1
    )
    workers = joblib.effective_n_jobs(n_jobs) if len(blocks) > 1 else 1
    if len(blocks) > 1:
        # Once glibc has freed one large chunk, it keeps smaller ones for reuse. Without
        # this, every step's arrays go back to the system, at a tenth of the total time.
        np.empty(30_000_000, dtype=np.uint8)
    if workers > 1:
        solved = _in_waves(problem, blocks, parallel, workers)
    else:
        solved = ((block, problem.solve(block, problem.limits())) for block in blocks)
    return _with_progress(solved, len(observers)) if options.progress else solved


def _in_waves(
    problem: Problem, blocks: list[Ints], parallel: joblib.Parallel, workers: int
) -> Solved:
    # joblib's generator computes ahead without limit, so it gets a wave at a time.
    # Waves start small, for the consumer who wants only the first few rows.
    limits = problem.limits()
    start, length = 0, workers
    with parallel:
        while wave := blocks[start : start + length]:
            results = parallel(joblib.delayed(problem.solve)(b, limits) for b in wave)
            try:
                yield from zip(wave, results, strict=True)
            except BaseException:  # an error, Ctrl-C, or a consumer that has left
                limits.cancelled = True
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # joblib's, about unused results
                    results.close()
                raise
            start, length = start + length, min(2 * length, _AHEAD * workers)


def _with_progress(solved: Solved, total: int) -> Solved:
    try:
        with tqdm(total=total, unit=" observers") as bar:
            for block, verdicts in solved:
                bar.update(len(block))
                yield block, verdicts
    finally:
        solved.close()
