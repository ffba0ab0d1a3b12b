"""How well chances predict signs, and how much of that is noise."""

from collections.abc import Mapping

import numpy as np

from .._common.types import Bools, Floats, Ints
from ._fold_prediction import Predictions

#: The standard error of an AUC is taken over this many resamples.
_RESAMPLES = 200
#: Scores are compared to this many decimals, so that rounding errors break no tie.
_DECIMALS = 12
#: A lower chance counts as this one, so that the log loss stays finite.
_LEAST_CHANCE = 1e-15


def score_candidates(
    predictions: Mapping[str, Predictions],
    is_good: Bools,
    raters: Ints,
    groups: Ints,
    seed: int,
) -> dict[str, dict[str, float]]:
    """Return the scores of each candidate, as `Backtest` describes them.

    The arrays have an entry for each hidden rating: its sign, its rater, and the group
    within which ``auc_within`` compares it.
    """
    all_scores = [predicted.scores for predicted in predictions.values()]
    aucs = [auc(scores, is_good) for scores in all_scores]
    resampled = resampled_aucs(all_scores, is_good, raters, seed)
    best = np.argmax(aucs)

    scores = {}
    for i, (name, predicted) in enumerate(predictions.items()):
        scores[name] = {
            "auc": aucs[i],
            "spread": float(resampled[i].std()),
            "gap": aucs[best] - aucs[i],
            "gap_spread": float((resampled[i] - resampled[best]).std()),
            "auc_within": auc_within(predicted.scores, is_good, groups),
            "auc_opinion": auc(predicted.expectations, is_good),
            "log_loss": log_loss(predicted.chances, is_good),
            "coverage": _coverage(predicted.uncertainties),
            "uncertainty": float(predicted.uncertainties.mean()),
        }
    return scores


def _coverage(uncertainties: Floats) -> float:
    """Return the share of opinions with any evidence; NaN if there are no opinions."""
    if np.isnan(uncertainties).any():
        return np.nan
    return float((uncertainties < 1).mean())


def auc(scores: Floats, is_good: Bools) -> float:
    """Return the chance that a good rating outscores a bad one. A tie counts half."""
    good_weights = is_good.astype(float)
    return _weighted_auc(_ranks(scores), good_weights, 1 - good_weights)


def _ranks(scores: Floats) -> Ints:
    """Number the scores from the lowest, which gets 0. Equal scores share a number."""
    _, ranks = np.unique(scores.round(_DECIMALS), return_inverse=True)
    return ranks


def _weighted_auc(ranks: Ints, good_weights: Floats, bad_weights: Floats) -> float:
    """Return the AUC, where each rating counts so many times as good and as bad.

    It is NaN if one of the signs does not occur.
    """
    good_at_rank = np.bincount(ranks, good_weights)
    bad_at_rank = np.bincount(ranks, bad_weights)
    pair_count = good_at_rank.sum() * bad_at_rank.sum()
    if pair_count == 0:
        return np.nan
    # A good rating beats the bad ones below its rank, and half of those at its rank.
    beaten_at_rank = bad_at_rank.cumsum() - bad_at_rank / 2
    return float((good_at_rank * beaten_at_rank).sum() / pair_count)


def auc_within(scores: Floats, is_good: Bools, groups: Ints) -> float:
    """Return the mean AUC of the groups that have both signs; NaN if none has."""
    order = np.argsort(groups, kind="stable")
    group_starts = np.flatnonzero(np.diff(groups[order])) + 1
    aucs = []
    for rows in np.split(order, group_starts):
        has_both_signs = 0 < is_good[rows].sum() < len(rows)
        if has_both_signs:
            aucs.append(auc(scores[rows], is_good[rows]))
    if not aucs:
        return np.nan
    return float(np.mean(aucs))


def log_loss(chances: Floats | None, is_good: Bools) -> float:
    """Return the mean of ``-log`` of the chance that was given to what happened.

    It is NaN if there are no chances.
    """
    if chances is None:
        return np.nan
    of_what_happened = np.where(is_good, chances, 1 - chances)
    return float(-np.log(np.maximum(of_what_happened, _LEAST_CHANCE)).mean())


def resampled_aucs(
    all_scores: list[Floats], is_good: Bools, raters: Ints, seed: int
) -> Floats:
    """Return a row of AUCs for each candidate's scores, all over the same resamples.

    A resample draws whole raters, since one rater's ratings are far from independent.
    Each rater is drawn a random number of times, once on average (a Poisson bootstrap).
    A resample that lacks one of the signs is left out.
    """
    distinct_raters, rater_numbers = np.unique(raters, return_inverse=True)
    rng = np.random.default_rng(seed)
    draws = rng.poisson(1, (_RESAMPLES, len(distinct_raters)))
    all_ranks = [_ranks(scores) for scores in all_scores]

    aucs = np.empty((len(all_scores), _RESAMPLES))
    for resample, draws_by_rater in enumerate(draws):
        weights = draws_by_rater[rater_numbers]
        good_weights = np.where(is_good, weights, 0.0)
        bad_weights = np.where(is_good, 0.0, weights)
        for candidate, ranks in enumerate(all_ranks):
            aucs[candidate, resample] = _weighted_auc(ranks, good_weights, bad_weights)
    has_both_signs = ~np.isnan(aucs[0])
    return aucs[:, has_both_signs]
