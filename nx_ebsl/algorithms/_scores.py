"""How well chances predict signs, and how much of that is noise."""

import numpy as np

from .._common.types import Bools, Floats, Ints

_RESAMPLES = 200


def auc(scores: Floats, good: Bools, weights: Ints | None = None) -> Floats:
    """The chance that a good rating outscores a bad one, for each row of `weights`."""
    # Rounded, so that what ties on paper ties here.
    _, rank = np.unique(scores.round(12), return_inverse=True)
    found = []
    for row in np.ones((1, len(good))) if weights is None else weights:
        up, down = np.bincount(rank, row * good), np.bincount(rank, row * ~good)
        pairs = up.sum() * down.sum()
        found.append(
            (up * (down.cumsum() - down / 2)).sum() / pairs if pairs else np.nan
        )
    return np.array(found)


def auc_within(scores: Floats, good: Bools, groups: Ints) -> float:
    """The mean AUC of the groups that have both signs; NaN if none has."""
    order = np.argsort(groups, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)
    found = [auc(scores[x], good[x])[0] for x in parts if 0 < good[x].sum() < len(x)]
    return float(np.mean(found)) if found else np.nan


def log_loss(chances: Floats, good: Bools) -> float:
    return float(
        -np.log(np.maximum(np.where(good, chances, 1 - chances), 1e-15)).mean()
    )


def resampled_auc(scores: list[Floats], good: Bools, raters: Ints, seed: int) -> Floats:
    """A row for each of the `scores`, over the same resamples of whole raters.

    One rater's ratings go together, since they are far from independent.
    """
    _, rater = np.unique(raters, return_inverse=True)
    counts = np.random.default_rng(seed).poisson(1, (_RESAMPLES, rater.max() + 1))
    found = np.array(
        [
            [auc(x, good, part[:, rater]) for part in np.array_split(counts, 10)]
            for x in scores
        ]
    )
    found = found.reshape(len(scores), -1)
    return found[:, ~np.isnan(found[0])]
