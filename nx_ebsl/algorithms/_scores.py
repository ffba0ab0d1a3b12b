"""How well chances predict signs, and how much of that is noise."""

from typing import Any

import numpy as np

from .._common.types import Bools, Floats, Ints

_RESAMPLES = 200


def auc(scores: Floats, good: Bools) -> float:
    """The chance that a good rating outscores a bad one."""
    return _auc_of_ranks(_ranks(scores), good, 1.0)


def _ranks(scores: Floats) -> Ints:
    # Rounded, so that rounding errors do not break a tie.
    return np.unique(scores.round(12), return_inverse=True)[1]


def _auc_of_ranks(ranks: Ints, good: Bools, weights: Any) -> float:
    up, down = np.bincount(ranks, weights * good), np.bincount(ranks, weights * ~good)
    pairs = up.sum() * down.sum()
    return float((up * (down.cumsum() - down / 2)).sum() / pairs) if pairs else np.nan


def auc_within(scores: Floats, good: Bools, groups: Ints) -> float:
    """The mean AUC of the groups that have both signs; NaN if none has."""
    order = np.argsort(groups, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)
    found = [auc(scores[x], good[x]) for x in parts if 0 < good[x].sum() < len(x)]
    return float(np.mean(found)) if found else np.nan


def log_loss(chances: Floats, good: Bools) -> float:
    of_what_happened = np.where(good, chances, 1 - chances)
    return float(-np.log(np.maximum(of_what_happened, 1e-15)).mean())


def resampled_auc(scores: Floats, good: Bools, raters: Ints, seed: int) -> Floats:
    """A row for each of the `scores`, over the same resamples of whole raters.

    One rater's ratings go together, since they are far from independent.
    """
    _, rater = np.unique(raters, return_inverse=True)
    counts = np.random.default_rng(seed).poisson(1, (_RESAMPLES, rater.max() + 1))
    ranks = map(_ranks, scores)
    aucs = np.array([[_auc_of_ranks(x, good, k[rater]) for k in counts] for x in ranks])
    return aucs[:, ~np.isnan(aucs[0])]
