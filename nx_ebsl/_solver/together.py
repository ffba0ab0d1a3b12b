"""Step a block of observers until each has settled.

These are the paper's synchronous steps, with one saving. On a real network nearly all
weights settle within twenty steps, and the next hundred move only a few rings. So once
few weights still move, those step on by themselves while the rest are held. That is
kept only if the held weights would have stayed put anyway.

Every decision is made column by column, so an observer's answer is the same, bit for
bit, whoever else is in the block.
"""

import numpy as np

from .._types import Bools, Floats, Ints
from .alone import settle_alone
from .equations import Block, Part, System
from .stopping import QUIET, UNDISTURBED, Limits, disturbed, relative_change

#: This many weights, and the arrays that go with them, fit the processor's cache.
TILE = 160_000
#: Steps after which an observer is handed to `settle_alone`.
_PATIENCE = 400
#: Below this many witnesses, savings cost more than they bring.
_LARGE = 500
#: Measuring the change costs about as much as a step, so large networks do it seldom.
_STEPS_PER_CHECK = 4
#: "Few" weights are at most this share of those that step...
_FEW = 0.12
#: ...and this many are not worth dividing further.
_HANDFUL = 120
#: A change above this says that evidence is still reaching new witnesses.
_ARRIVING = 0.5


def settle(block: Block, limits: Limits) -> tuple[Floats, Ints]:
    """The weights at the fixed point, and the steps that each observer took."""
    run = _Run(block, block.start(), limits)
    if len(run.weights) < _LARGE:
        run.advance(every=1)
    else:
        run.advance(quiet=QUIET)
        run.advance(quiet=QUIET * 1e-5)  # the rings lag again as the rest settles
        run.advance()
    for column in np.flatnonzero(~run.settled | (run.steps > limits.max_iter)).tolist():
        run.weights[:, [column]], run.steps[column] = settle_alone(
            block, column, limits
        )
    return run.weights, run.steps


class _Run:
    """The weights of a system, and how far each column has come."""

    def __init__(self, system: System, weights: Floats, limits: Limits) -> None:
        self.system = system
        self.weights = weights
        self.limits = limits
        self.steps = np.zeros(weights.shape[1], dtype=np.intp)
        self.settled, self.overdue = np.zeros((2, len(self.steps)), dtype=bool)
        self.few = np.full(len(self.steps), _FEW * len(weights))
        self.swept: list[Floats] = []
        self.depth = len(weights)
        if isinstance(system, Part):
            free = system.free.sum(axis=0)
            self.few = np.where(free > _HANDFUL, _FEW * free, -1)
            # The lowest and highest weights on the way, which the held must not feel.
            self.swept = [weights.copy(), weights.copy()]
            self.depth = 0

    def advance(
        self, quiet: float | None = None, every: int = _STEPS_PER_CHECK
    ) -> None:
        """Step until settled, overdue, or few weights change by more than `quiet`."""
        moving = np.zeros(self.weights.shape, dtype=bool)
        active = np.flatnonzero(~self.settled & ~self.overdue)
        width = max(TILE // max(len(moving), 1), 1)
        for first in range(0, len(active), width):
            self._step(active[first : first + width], moving, quiet, every)
        if moving.any():
            self._advance_part(moving, quiet)

    def _step(self, tile: Ints, moving: Bools, quiet: float | None, every: int) -> None:
        columns, system, weights = np.arange(len(self.steps)), self.system, self.weights
        going = np.isin(columns, tile)
        swept, steps = self.swept, 0
        while going.any():
            if not going.all():
                columns, system = columns[going], system.keep(going)
                weights, *swept = (x.compress(going, axis=1) for x in (weights, *swept))
            self.limits.check_cancelled()
            for _ in range(every):
                previous = weights
                weights = system.step(weights)
                _widen(swept, weights, weights)
            steps += every

            change = relative_change(previous, weights)
            settled = self.limits.settled(change, system.equations.influence)
            going = ~settled
            if quiet is not None:
                loud = change > quiet
                ready = going & (_count(loud) <= self.few[columns])
                if ready.any():
                    ready &= _count(change > _ARRIVING) == 0
                    moving[:, columns[ready]] = loud[:, ready]
                    going &= ~ready
            if steps >= min(_PATIENCE, self.limits.max_iter):
                deep = _count(change > _ARRIVING) > 0
                deep &= steps < min(_PATIENCE + self.depth, self.limits.max_iter)
                self.overdue[columns] = going & ~deep
                going &= deep

            if not going.all():
                stopped = columns[~going]
                for whole, now in zip(
                    (self.weights, *self.swept), (weights, *swept), strict=True
                ):
                    whole[:, stopped] = now[:, ~going]
                self.steps[stopped] += steps
                self.settled[columns] = settled

    def _advance_part(self, moving: Bools, quiet: float | None) -> None:
        part = self.system.part(self.weights, moving)
        held, free = self.weights[part.rows], moving[part.rows]
        inner = _Run(part, held * free, self.limits)
        inner.advance(quiet)
        self.overdue |= inner.overdue

        low, high = (np.where(free, x, held) for x in inner.swept)
        safe = _count(relative_change(low, high) > UNDISTURBED / 10) == 0
        if not safe.all() or self.swept:
            lows, highs = self.weights.copy(), self.weights.copy()
            lows[part.rows], highs[part.rows] = low, high
            safe |= _count(disturbed(self.system, lows, highs) & ~moving) == 0
            _widen(self.swept, lows, highs)
        self.weights[part.rows] = np.where(free & safe, inner.weights, held)


def _widen(swept: list[Floats], low: Floats, high: Floats) -> None:
    if swept:
        np.minimum(swept[0], low, out=swept[0])
        np.maximum(swept[1], high, out=swept[1])


def _count(flags: Bools) -> Ints:
    """The number of true entries in each column."""
    return flags.sum(axis=0, dtype=np.int32)
