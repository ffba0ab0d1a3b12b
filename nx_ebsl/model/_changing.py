"""Ask one question many times, each time with some of the evidence changed."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import TypeVar

from .._common.errors import ConvergenceError
from .._common.message import Message
from .._common.types import Node
from .._solver.speedups.parallel import pool_of_workers
from ..algebra._arrays import OpinionArray
from ..evidence._network import Network
from ._snapshot import Snapshot

T = TypeVar("T")
R = TypeVar("R")
#: Workers get this many tasks each at a time. Their results wait in memory until all
#: of those are done.
_TASKS_PER_WORKER = 4


class RepeatedQuestion:
    """What one observer makes of some kinds of trust, to be asked on changed networks.

    `kinds` says of each kind whether it is functional.
    """

    def __init__(self, snapshot: Snapshot, source: Node, kinds: Sequence[bool]) -> None:
        # This copy has no part in a model's cache. So the changed solutions never get
        # into that cache, and the question can be sent to another process.
        self._snapshot = snapshot.changed_to(snapshot.network)
        self._source = source
        self._kinds = kinds

    def answers_on(self, network: Network) -> list[OpinionArray] | None:
        """The verdicts of each kind, or None if the equations do not settle.

        Each solve starts from the direct evidence, as any other does. To start from the
        unchanged solution would be faster, but wrong: a ring that has lost its only
        outside praise would go on believing in itself.
        """
        changed = self._snapshot.changed_to(network)
        try:
            return [verdicts_of(changed, self._source, kind) for kind in self._kinds]
        except ConvergenceError:
            return None
        except ValueError as error:
            if changed.settings.theta is None:
                raise
            said = (
                "the theta that was given suits the ratings as they are, but not once "
                f"some are left out or drawn twice ({error})"
            )
            raise ValueError(
                Message(said, "raise {}, or leave it out", "theta")
            ) from None


def verdicts_of(snapshot: Snapshot, source: Node, functional: bool) -> OpinionArray:
    """One observer's verdicts, in the order of `Network.subjects`."""
    verdicts = snapshot.solution(source, functional).verdicts
    return OpinionArray(verdicts.p[0], verdicts.n[0], snapshot.settings.c)


def results_of(
    task: Callable[[T], R],
    items: Sequence[T],
    n_jobs: int | None,
    progress: bool,
    unit: str,
) -> Generator[R, None, None]:
    """The result of the task for each item, in order. `unit` names them in the bar."""
    results = _in_order(task, items, n_jobs)
    if not progress:
        yield from results
        return

    from tqdm import tqdm

    with closing(results), tqdm(total=len(items), unit=f" {unit}") as bar:
        for result in results:
            bar.update()
            yield result


def _in_order(
    task: Callable[[T], R], items: Sequence[T], n_jobs: int | None
) -> Generator[R, None, None]:
    """Run the tasks in this thread, or else a few at a time in joblib's workers."""
    from joblib import delayed

    parallel, workers = pool_of_workers(n_jobs)
    if workers == 1:
        yield from map(task, items)
        return
    length = _TASKS_PER_WORKER * workers
    with parallel:
        for first in range(0, len(items), length):
            wave = items[first : first + length]
            yield from parallel(delayed(task)(item) for item in wave)
