"""The way to the fixed point: plain steps, and where each speed-up comes in."""

from dataclasses import dataclass

import numpy as np

from .._common.types import Floats, Ints
from .equations import System
from .speedups.blocks import iterate
from .speedups.damping import settle_alone
from .speedups.hold import head_start
from .stopping import Limits

#: Below this many witnesses, a step is too cheap to be worth saving.
_LARGE = 500


@dataclass(frozen=True)
class Shortcuts:
    """None of these changes the answer. `benchmarks/speed.py` shows what each buys."""

    hold: bool = True
    jump: bool = True
    #: Steps between looks at the change, which cost about as much as a step.
    every: int = 4
    #: Observers are solved side by side up to this many weights, which fit the
    #: processor's cache.
    block: int = 320_000


SHORTCUTS = Shortcuts()


def settle(system: System, limits: Limits, shortcuts: Shortcuts) -> tuple[Floats, Ints]:
    """The weights at the fixed point, and the steps that each observer took."""
    is_large = len(system.sensitivity) >= _LARGE
    every = shortcuts.every if is_large else 1

    if is_large and shortcuts.hold:
        weights, steps, is_overdue = head_start(system, limits, every)
    else:
        weights = system.start()
        steps = np.zeros_like(system.observers)
        is_overdue = np.zeros(len(steps), dtype=bool)

    weights, further_steps, is_late = iterate(system, weights, limits, every)
    steps += further_steps

    # Those who crawl or oscillate start again, one at a time.
    is_unsettled = is_overdue | is_late | (steps > limits.max_iter)
    for column in np.flatnonzero(is_unsettled).tolist():
        found, taken = settle_alone(system, column, limits, shortcuts.jump)
        weights[:, [column]] = found
        steps[column] = taken
    return weights, steps
