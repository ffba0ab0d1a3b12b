"""Which ratings a backtest hides, and what it shows for each of them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._common.message import Message
from .._common.types import Bools, Floats, Ints

_WINDOWS, _FOLDS = 20, 5


@dataclass(frozen=True)
class Fold:
    """Rows of a log: those to predict, and those to predict them from."""

    hidden: Ints
    shown: Bools
    #: The time from which ages count, if the split is by time.
    now: float | None = None


def forward(ticks: Floats, scored: Bools) -> list[Fold]:
    """The later half in windows, each predicted from all that came strictly before."""
    times = np.sort(ticks[scored])
    places = np.linspace(len(times) // 2, len(times), _WINDOWS, endpoint=False)
    starts = np.unique(times[places.astype(int)])
    # A window needs some earlier rating to predict from.
    later = times[times > times[0]]
    starts = starts[starts > times[0]] if starts[-1] > times[0] else later[:1]
    if not len(starts):
        said = "all ratings have the same time"
        raise ValueError(Message(said, "pass {}", {"split": "random"}))
    window = np.searchsorted(starts, ticks, side="right") - 1
    return [
        Fold(np.flatnonzero(scored & (window == i)), window < i, start)
        for i, start in enumerate(starts)
    ]


def at_random(scored: Bools, rng: Any) -> list[Fold]:
    """Each fifth of the ratings, predicted from the rest."""
    fold = np.full(len(scored), -1)
    fold[scored] = rng.permutation(scored.sum()) % _FOLDS
    return [Fold(np.flatnonzero(fold == i), fold != i) for i in range(_FOLDS)]


def sampled(
    folds: list[Fold], sources: Ints, most: int, rng: Any
) -> tuple[list[Fold], str]:
    """Only the ratings of `most` observers, and words that say so."""
    raters = [sources[fold.hidden] for fold in folds]
    distinct = list(map(np.unique, raters))
    ends, words = np.cumsum(list(map(len, distinct))), ""
    if (total := int(ends[-1])) > most:
        chosen = np.split(rng.permutation(total) < most, ends[:-1])
        folds = [
            replace(fold, hidden=fold.hidden[np.isin(x, each[keep])])
            for fold, x, each, keep in zip(folds, raters, distinct, chosen, strict=True)
        ]
        words = f", from a sample of {most:,} of {total:,} observers"
    return [fold for fold in folds if len(fold.hidden)], words
