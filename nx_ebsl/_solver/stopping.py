"""When an iteration has settled, and when to give it up."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common.types import Bools, Floats

#: Added to what may be 0 before dividing by it.
TINY = float(np.finfo(float).tiny)
#: A relative change this small is rounding noise.
_NOISE = 1e-14
#: Steps after which an observer is taken to crawl or oscillate.
PATIENCE = 400


class NotConverged(Exception):
    """An observer's weights did not settle."""

    def __init__(self, observer: int, steps: int, oscillates: bool) -> None:
        super().__init__(observer, steps, oscillates)
        self.observer = observer
        self.steps = steps
        self.oscillates = oscillates


class Cancelled(Exception):
    """Ends a worker thread whose result nobody is waiting for."""


@dataclass
class Limits:
    """How exact an answer must be, and how long the search for it may take."""

    tol: float
    max_iter: int
    #: Another thread sets this to end the search.
    cancelled: bool = False

    def check_cancelled(self) -> None:
        """Raise `Cancelled` if nobody is waiting for the answer."""
        if self.cancelled:
            raise Cancelled

    def until_cancelled(self, items: Iterable[Any]) -> Iterator[Any]:
        """The items, with that check before each."""
        for item in items:
            self.check_cancelled()
            yield item

    def settled(self, change: Floats, sensitivity: Floats) -> Bools:
        """For each column: does this change move its opinions by less than `tol`?"""
        moved = np.einsum("i,ij->j", sensitivity, change)
        is_settled = moved <= self.tol
        # On a large network, rounding alone can add up to more than `tol`.
        may_be_noise = ~is_settled & (moved <= _NOISE * sensitivity.sum())
        for column in np.flatnonzero(may_be_noise):
            is_settled[column] = change[:, column].max() <= _NOISE
        return is_settled


def relative_change(old: Floats, new: Floats) -> Floats:
    """From 0 to 1. Relative, so that a tiny weight that still grows is seen."""
    change = new - old
    np.abs(change, out=change)
    scale = np.maximum(old, new)
    scale += TINY
    change /= scale
    return change


def is_arriving(change: Floats) -> Bools:
    """For each column: is evidence still reaching new witnesses?"""
    return np.asarray((change > 0.5).any(axis=0))
