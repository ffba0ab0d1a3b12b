"""Blocks of observers, solved in order through joblib, in bounded memory."""

from collections.abc import Generator
from contextlib import closing
from typing import Any

from .._common.types import Ints
from .problem import Problem, Verdicts

#: The most blocks for each worker that are solved before the consumer asks for them.
_AHEAD = 4

Solved = Generator[tuple[Ints, Verdicts], None, None]


def solve_blocks(
    problem: Problem, observers: Ints, n_jobs: int | None, progress: bool
) -> Solved:
    """Each block of `observers` with its verdicts. Nothing runs until asked for."""
    size = problem.block_size
    blocks = [observers[i : i + size] for i in range(0, len(observers), size)]
    workers = 1
    if len(blocks) > 1:
        import joblib
        from joblib.parallel import get_active_backend

        # Settled now, because iteration may start outside the user's `parallel_config`.
        # joblib drops the n_jobs of that configuration when threads are preferred.
        n_jobs = n_jobs or get_active_backend()[1]
        with joblib.parallel_config() as config:
            prefer = "processes" if config["prefer"] == "processes" else "threads"
        parallel = joblib.Parallel(n_jobs, prefer=prefer, batch_size=1)
        workers = joblib.effective_n_jobs(n_jobs)
    if workers > 1:
        solved = _in_waves(problem, blocks, parallel, workers)
    else:
        solved = ((block, problem.solve(block, problem.limits())) for block in blocks)
    return _with_progress(solved, len(observers)) if progress else solved


def _in_waves(
    problem: Problem, blocks: list[Ints], parallel: Any, workers: int
) -> Solved:
    from joblib import delayed

    # A wave ends before any of it is yielded, so the consumer is free to use joblib.
    # Waves start small, for the consumer who wants only the first few rows.
    limits = problem.limits()
    start, length = 0, workers
    while wave := blocks[start : start + length]:
        try:
            results = parallel(delayed(problem.solve)(b, limits) for b in wave)
        except BaseException:  # an error or Ctrl-C
            limits.cancelled = True
            raise
        yield from zip(wave, results, strict=True)
        start, length = start + length, min(2 * length, _AHEAD * workers)


def _with_progress(solved: Solved, total: int) -> Solved:
    from tqdm import tqdm

    with closing(solved), tqdm(total=total, unit=" observers") as bar:
        for block, verdicts in solved:
            bar.update(len(block))
            yield block, verdicts
