"""The paper's synchronous iteration, and when it ends."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from .._common.types import Bools, Floats, Ints
from .equations import TINY

#: A relative change this small is rounding noise.
_NOISE = 1e-14
#: Steps after which an observer is taken to crawl or oscillate.
PATIENCE = 400


class NotConverged(Exception):
    """Raised with an observer's position, the steps taken, and if they oscillated."""


class Cancelled(Exception):
    """Ends a worker thread whose result nobody is waiting for."""


class Steppable(Protocol):
    @property
    def influence(self) -> Floats: ...
    def step(self, weights: Floats) -> Floats: ...
    def keep(self, columns: Any) -> "Steppable": ...


@dataclass
class Limits:
    tol: float
    max_iter: int
    cancelled: bool = False

    def check_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled

    def until_cancelled(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self.check_cancelled()
            yield item

    def settled(self, change: Floats, influence: Floats) -> Bools:
        """For each column: does this change move its opinions by less than `tol`?"""
        moved = np.einsum("i,ij->j", influence, change)
        settled = moved <= self.tol
        # On a large network, rounding alone can add up to more than `tol`.
        for column in np.flatnonzero(~settled & (moved <= _NOISE * influence.sum())):
            settled[column] = change[:, column].max() <= _NOISE
        return settled


def relative_change(old: Floats, new: Floats) -> Floats:
    """From 0 to 1. Relative, so that a tiny weight that still grows is seen."""
    change = new - old
    np.abs(change, out=change)
    scale = np.maximum(old, new)
    scale += TINY
    change /= scale
    return change


def iterate(
    system: Steppable,
    weights: Floats,
    limits: Limits,
    every: int = 1,
    enough: Callable[[Floats, Ints], Bools] | None = None,
) -> tuple[Floats, Ints, Bools]:
    """Step each column until it has settled, or its change says `enough`.

    Return the last weights, the steps taken, and which columns ran out of patience.
    Each column stops by itself, so its answer does not depend on the other columns.
    """
    last = np.empty_like(weights)
    going = np.arange(weights.shape[1])
    steps, overdue = np.zeros_like(going), np.zeros(len(going), dtype=bool)
    while len(going):
        limits.check_cancelled()
        for _ in range(every):
            previous, weights = weights, system.step(weights)
        steps[going] += every

        change = relative_change(previous, weights)
        done = limits.settled(change, system.influence)
        if enough is not None:
            done |= enough(change, going)
        if (taken := steps[going[0]]) >= min(PATIENCE, limits.max_iter):
            # Evidence needs a step for each edge of a chain.
            most = min(PATIENCE + len(change), limits.max_iter)
            deep = arriving(change) & (taken < most)
            overdue[going] = ~done & ~deep
            done |= ~deep
        if done.any():
            last[:, going[done]] = weights[:, done]
            going, weights = going[~done], weights.compress(~done, axis=1)
            system = system.keep(~done)
    return last, steps, overdue


def arriving(change: Floats) -> Bools:
    """For each column: is evidence still reaching new witnesses?"""
    return np.asarray((change > 0.5).any(axis=0))
