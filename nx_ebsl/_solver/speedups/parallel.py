"""Blocks of observers, solved in order through joblib, in bounded memory."""

from collections.abc import Generator
from contextlib import closing
from typing import Any, Protocol

from ..._common.types import Ints
from ..problem import Verdicts
from ..stopping import Limits

#: The most blocks for each worker that are solved before the consumer asks for them.
_AHEAD = 4

#: Each block of observers, with their verdicts.
Solved = Generator[tuple[Ints, Verdicts], None, None]


class Solvable(Protocol):
    """What the workers need of a problem."""

    @property
    def block_size(self) -> int: ...
    def limits(self) -> Limits: ...
    def solve(self, observers: Ints, limits: Limits) -> Verdicts: ...


def solve_blocks(
    problem: Solvable, observers: Ints, n_jobs: int | None, progress: bool
) -> Solved:
    """Each block of `observers` with its verdicts. Nothing runs until asked for."""
    size = problem.block_size
    blocks = [observers[i : i + size] for i in range(0, len(observers), size)]
    solved = _one_by_one(problem, blocks)
    if len(blocks) > 1:
        # Chosen now, because iteration may start outside the user's `parallel_config`.
        parallel, workers = pool_of_workers(n_jobs)
        if workers > 1:
            solved = _in_waves(problem, blocks, parallel, workers)
    if progress:
        return _with_progress(solved, len(observers))
    return solved


def pool_of_workers(n_jobs: int | None) -> tuple[Any, int]:
    """A `joblib.Parallel` and its number of workers. They are threads by default."""
    import joblib
    from joblib.parallel import get_active_backend

    if n_jobs is None:
        # joblib drops the n_jobs of a `parallel_config` when threads are preferred.
        _, n_jobs = get_active_backend()
    prefer = "threads"
    with joblib.parallel_config() as config:
        if config["prefer"] == "processes":
            prefer = "processes"
    parallel = joblib.Parallel(n_jobs, prefer=prefer, batch_size=1)
    return parallel, joblib.effective_n_jobs(n_jobs)


def _one_by_one(problem: Solvable, blocks: list[Ints]) -> Solved:
    """Solve the blocks in this thread."""
    for block in blocks:
        yield block, problem.solve(block, problem.limits())


def _in_waves(
    problem: Solvable, blocks: list[Ints], parallel: Any, workers: int
) -> Solved:
    """Solve a few blocks at a time, side by side.

    A wave ends before any of it is yielded, so the consumer is free to use joblib.
    Waves start small, for the consumer who wants only the first few rows.
    """
    from joblib import delayed

    limits = problem.limits()
    start = 0
    length = workers
    while start < len(blocks):
        wave = blocks[start : start + length]
        try:
            results = parallel(delayed(problem.solve)(block, limits) for block in wave)
        except BaseException:  # an error or Ctrl-C
            limits.cancelled = True
            raise
        yield from zip(wave, results, strict=True)
        start += length
        length = min(2 * length, _AHEAD * workers)


def _with_progress(solved: Solved, total: int) -> Solved:
    """The same blocks, with a progress bar."""
    from tqdm import tqdm

    with closing(solved), tqdm(total=total, unit=" observers") as bar:
        for block, verdicts in solved:
            bar.update(len(block))
            yield block, verdicts
