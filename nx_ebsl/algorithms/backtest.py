"""Does any of this work on my data? Hide ratings, and see who predicts them."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

import numpy as np
from networkx.utils import create_random_state

from .._common import check
from .._common.errors import warn
from .._common.message import Message
from .._common.types import Bools, Ints, Seeds
from ..evidence import _times
from ..evidence._edges import FUNCTIONAL, KINDS, REFERRAL
from ..evidence._network import Network
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._snapshot import Snapshot
from ..results.backtest import Backtest
from ._candidates import Candidate, FunctionCandidate, ScoreFunction, checked_candidates
from ._fold_prediction import Predictions, predict_fold
from ._function_prediction import FunctionScores
from ._scores import score_candidates
from ._splits import Fold, Split, require_both_signs, sample_observers, split_ratings

__all__ = ["backtest"]

#: Observers times edges that the usual candidates get through in a minute or two.
_WORK = 70_000_000
#: In that reckoning, a smaller network counts as one of this many edges.
_FEWEST_EDGES = 15_000
#: However large the network, the default sample has this many observers.
_FEWEST_OBSERVERS = 100
#: The ticks of dates are microseconds.
_TICKS_IN_A_DAY = 86_400e6


@takes_model()
def backtest(
    log_or_G: Ratings,
    candidates: Mapping[str, Mapping[str, Any] | ScoreFunction]
    | Iterable[str]
    | None = None,
    *,
    split: Any = None,
    seeds: Seeds = None,
    seed: int | np.random.RandomState | np.random.Generator | None = None,
    trust: str | None = None,
    half_life: Any = None,
    latest: bool = False,
    max_observers: int | None = None,
    progress: bool | None = None,
    n_jobs: int | None = None,
    **settings: Any,
) -> Backtest:
    """Hide ratings, and score how well each candidate predicts their signs.

    A candidate is a method of prediction, and a rating's sign says whether it is good
    or bad. The ratings that are not hidden are called shown. Seeds, base rates and ages
    are computed from the shown ratings only.

    Predictions are corrected for each rater's leniency (their tendency to give good
    ratings), as in `ebsl_sign_prediction`. A candidate that is a function gets no such
    correction.

    Parameters
    ----------
    log_or_G : EvidenceLog, NetworkX graph or TrustModel
        The ratings.
    candidates : dict from name to options or function, or list of names, optional
        A candidate takes the options of `ebsl_reputation`, and also ``count_once``,
        ``half_life`` and ``method="sum"`` (the plain sum of a node's ratings). The
        default candidates are "sum", "count" (each rating counts once), "ebsl" (the
        paper's model) and "robust" (as in `ebsl_sign_prediction`). With a split by
        time, each also has an aged version, in which old ratings fade. A function
        ``f(shown, pairs)`` returns a score for each pair; see the notes.
    split : {"time", "random"} or list of bool, optional
        Which ratings to hide. "time" predicts the later half of the ratings in 20
        windows, each from all earlier ratings. "random" makes five random folds, and
        predicts each from the other four. A list hides the rows that are marked True.
        The default is "time" if the ratings have times.
    seeds : list of users, or dict from user to amount, optional
        For the robust candidates and the base rate. By default the ten raters with
        the greatest sum of shown ratings.
    seed : int or NumPy random generator, optional
        The seed for all random choices. By default 0, so that results are reproducible.
    trust : {"referral", "functional"}, optional
        The ratings to predict. By default the more frequent kind.
    half_life : timedelta, text such as "90d", number or pair of those, optional
        The half-life of the default aged candidates. By default a tenth of the period
        that the earlier half of the ratings covers.
    latest : bool, default False
        Let a new rating replace the old one. Each prediction then uses the latest shown
        rating of each pair.
    max_observers : int, optional
        If all windows or folds together have more observers than this, use a sample of
        them. By default as many as can be solved in a minute or two.
    progress : bool, optional
        Show a progress bar. By default on a terminal.

    Returns
    -------
    Backtest
        It prints as a table, has ``to_pandas()``, and can be passed to
        `draw_calibration`. See `Backtest` for the meaning of the scores.

    Other Parameters
    ----------------
    n_jobs : int, optional
        The number of joblib workers, as in `ebsl_reputation`.
    **settings
        Any other setting of `TrustModel`. ``topic``, ``until`` and ``blocked`` apply to
        all candidates. A rule of your own, such as ``g`` or ``robust``, is scored as
        one more candidate, "yours".

    Raises
    ------
    ValueError
        If the ratings are all of one sign, or a function does not return one number
        for each pair.

    See Also
    --------
    ebsl_sign_prediction : The probability of a good rating.
    draw_calibration : Predicted probabilities against the real ratings.

    Notes
    -----
    With times, the later half of the ratings is predicted in 20 windows, each from all
    strictly earlier ratings. Without times, the pairs are split into five random folds,
    and each fold is predicted from the other four. A rating with ``p = n`` is shown but
    never scored. On a large log the observers are sampled, and the table says so.

    By default the candidates are ``sum`` (a node's ratings added up), ``count`` (the
    same, with each counted once), ``ebsl`` (the paper's model) and ``robust`` (as in
    `ebsl_sign_prediction`). Without `seeds`, ``robust`` uses the ten best-rated raters
    as seeds; raters who tie share a place. On a split by time, each also has an
    ``aged`` form.

    A function is called once for each window or fold. ``shown`` is a new `EvidenceLog`
    of the shown ratings, without those by blocked nodes. After a random split it has
    each pair's total, and no times. ``pairs`` has a ``(rater, rated)`` for each hidden
    rating, in the order of the names, and may name nodes that ``shown`` lacks. A higher
    score says that the rating is more likely good. The scores of all calls are ranked
    together, with blocked nodes last.

    All scores get an AUC, but only probabilities ("chances") get a log loss. Scores are
    treated as probabilities if three conditions hold. First, all are between 0 and 1.
    Second, their mean is at least half the share of good ratings. Third, in at least
    one call, the highest scores of the rated nodes add up to more than 1, which
    PageRank scores never do. The table says how the scores were treated. To decide that
    yourself, pass ``{"function": f, "chances": True}``, or False, in place of ``f``.

    Examples
    --------
    >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), ["sum", "sum, aged"])
    >>> result["sum, aged"]["auc"] > result["sum"]["auc"] > 0.5
    True

    A function that counts complaints:

    >>> def few_complaints(shown, pairs):
    ...     blame = dict(shown.to_networkx().in_degree(weight="n"))
    ...     return [-blame.get(rated, 0) for _, rated in pairs]
    >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), {"f": few_complaints})
    >>> result["f"]["auc"] > 0.5, result["f"]["log_loss"]
    (True, nan)
    """
    from tqdm import tqdm

    snapshot = snapshot_of(
        log_or_G,
        needs_rows=True,
        seeds=seeds,
        half_life=half_life,
        latest=latest,
        **settings,
    )
    if seed is None:
        seed = 0
    rng = create_random_state(seed)
    kind = _kind_to_predict(snapshot.network, trust)
    functional = kind == FUNCTIONAL

    # Choose the ratings to hide.
    plan = split_ratings(snapshot, split, functional, rng)
    log = plan.log
    if max_observers is None:
        max_observers = _affordable_observers(snapshot.network)
    max_observers = check.count("max_observers", max_observers, 1)
    folds, sample_note = sample_observers(
        plan.folds, log.edges.source, max_observers, rng
    )
    hidden = log.edges[_hidden_rows(folds)]
    is_good = hidden.p > hidden.n
    require_both_signs(is_good, "hidden")

    # Choose the methods to compare.
    aging, dated = _aging(plan, folds[0], snapshot.settings.half_life)
    chosen = checked_candidates(candidates, snapshot.settings, aging, dated)
    method_note = plan.description
    if _is_any_aged(chosen, aging):
        method_note += f"; aged ratings halve in {_half_life_text(aging, bool(dated))}"
    elif half_life is not None:
        advice = "{} has no effect, since no candidate is aged"
        warn(Message("", advice, _times.HALF_LIFE))

    # Predict each fold, and score all folds together.
    hide_bar = None  # tqdm then shows the bar only on a terminal
    if progress is not None:
        hide_bar = not check.flag("progress", progress)
    with tqdm(folds, "backtest", unit=" folds", disable=hide_bar) as folds_with_bar:
        predictions, notes = _predict(
            snapshot, plan, folds_with_bar, functional, chosen, is_good, n_jobs
        )
    groups = _rater_in_fold(folds, hidden.source, len(log.nodes))
    scores = score_candidates(
        predictions, is_good, hidden.source, groups, seed=int(rng.choice(2**31))
    )

    caption = (
        f"{len(is_good):,} hidden {kind} ratings, {is_good.mean():.0%} good"
        f"{sample_note}; {method_note}"
    )
    chances = {name: predicted.chances for name, predicted in predictions.items()}
    return Backtest(caption, scores, chances, is_good, notes)


def _predict(
    snapshot: Snapshot,
    plan: Split,
    folds: Iterable[Fold],
    functional: bool,
    candidates: dict[str, Candidate | FunctionCandidate],
    is_good: Bools,
    n_jobs: int | None,
) -> tuple[dict[str, Predictions], list[str]]:
    """Return each candidate's predictions for all folds, and notes on the functions."""
    rules = {}
    functions = {}
    for name, candidate in candidates.items():
        if isinstance(candidate, FunctionCandidate):
            functions[name] = candidate
        else:
            rules[name] = candidate
    function_scores = None
    if functions:
        function_scores = FunctionScores(snapshot, plan, functional, functions)

    by_fold = []
    for fold in folds:
        if function_scores is not None:
            function_scores.predict(fold)
        if rules:
            by_fold.append(
                predict_fold(snapshot, plan.log, fold, functional, rules, n_jobs)
            )

    predictions = {}
    for name in candidates:
        if function_scores is not None and name in functions:
            predictions[name] = function_scores.predictions(name, is_good)
        else:
            parts = [of_fold[name] for of_fold in by_fold]
            predictions[name] = Predictions.joined(parts)
    if function_scores is None:
        return predictions, []
    return predictions, function_scores.notes(predictions)


def _kind_to_predict(network: Network, trust: str | None) -> str:
    """Return the kind that the user asks for, or else the one with more ratings."""
    check.one_of("trust", trust, (*KINDS, None))
    if trust is not None:
        return trust
    if len(network.functional) > len(network.referral):
        return FUNCTIONAL
    return REFERRAL


def _affordable_observers(network: Network) -> int:
    """Return how many observers the usual candidates solve in a minute or two."""
    edge_count = len(network.referral) + len(network.functional)
    return max(_WORK // max(edge_count, _FEWEST_EDGES), _FEWEST_OBSERVERS)


def _hidden_rows(folds: list[Fold]) -> Ints:
    """Return the hidden rows of all folds, one fold after another."""
    if not folds:
        return np.zeros(0, dtype=int)
    return np.concatenate([fold.hidden for fold in folds])


def _rater_in_fold(folds: list[Fold], raters: Ints, node_count: int) -> Ints:
    """Give each hidden rating a number that stands for its rater and its fold."""
    fold_sizes = [len(fold.hidden) for fold in folds]
    fold_numbers = np.repeat(np.arange(len(folds)), fold_sizes)
    return fold_numbers * node_count + raters


def _aging(plan: Split, first_fold: Fold, half_life: Any) -> tuple[Any, bool | None]:
    """Return the half-life of the aged candidates, and whether the times are dates.

    Both are None unless the split is by time. The default half-life is a tenth of the
    time before the first fold.
    """
    if first_fold.now is None:
        if half_life is not None:
            raise ValueError(Message("", "{} needs a split by time", _times.HALF_LIFE))
        return None, None

    ticks, dated = plan.log.clock
    if half_life:
        return half_life, dated
    tenth = (first_fold.now - ticks.min()) / 10
    if dated:
        return timedelta(microseconds=tenth), dated
    return tenth, dated


def _is_any_aged(
    candidates: dict[str, Candidate | FunctionCandidate], half_life: Any
) -> bool:
    """Tell whether some candidate lets ratings fade with this half-life."""
    if not half_life:
        return False
    return any(
        isinstance(candidate, Candidate) and candidate.settings.half_life == half_life
        for candidate in candidates.values()
    )


def _half_life_text(half_life: Any, dated: bool) -> str:
    """Write a half-life for the caption, or both if good and bad ratings differ."""
    spans = list(_times.half_lives(half_life, dated))
    unit = ""
    if dated:
        spans = [span / _TICKS_IN_A_DAY for span in spans]
        unit = " days"
    of_good, of_bad = (f"{span:.3g}" for span in spans)
    if of_good == of_bad:
        return f"{of_good}{unit}"
    return f"{of_good} and {of_bad}{unit}"
