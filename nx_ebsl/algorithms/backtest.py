"""Does any of this work on my data? Hide ratings, and see who predicts them."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

import numpy as np
from networkx.utils import create_random_state

from .._common import check
from .._common.errors import warn
from .._common.message import Message, Term
from .._common.types import Bools, Seeds
from ..evidence import _times
from ..evidence._edges import FUNCTIONAL, KINDS
from ..evidence._ratings import Rows
from ..log._selection import Choice, Selection
from ..log._state import LogState
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._snapshot import Snapshot
from ..results.backtest import Backtest
from . import _scores, _splits
from ._candidates import checked_candidates, predict
from ._splits import Fold

__all__ = ["backtest"]

#: Observers times edges that the usual candidates get through in a minute or two.
_WORK = 70_000_000


@takes_model()
def backtest(
    log_or_G: Ratings,
    candidates: Mapping[str, Mapping[str, Any]] | Iterable[str] | None = None,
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

    Every candidate gets the allowance for leniency of `ebsl_sign_prediction`. Seeds,
    base rates and ages come from the shown ratings alone.

    Parameters
    ----------
    log_or_G : EvidenceLog, NetworkX graph or TrustModel
        The ratings.
    candidates : dict from name to options, or list of names, optional
        The options are those of `ebsl_reputation`, ``count_once``, ``half_life``,
        and ``method="sum"`` for the plain sum of a node's ratings. By default "sum",
        "count" (each rating once), "ebsl" (the paper's model) and "robust" (as in
        `ebsl_sign_prediction`); on a split by time, also each of those aged.
    split : {"time", "random"} or list of bool, optional
        Predict the later half in 20 windows, each from all earlier ratings; or each
        random fifth from the rest; or the rows that are marked. By default by time,
        if there are times.
    seeds : list of users, or dict from user to amount, optional
        For the robust candidates and the base rate. By default the ten raters with
        the greatest sum of shown ratings.
    seed : int or NumPy random generator, optional
        For all that is random. By default 0, so that runs agree.
    trust : {"referral", "functional"}, optional
        The ratings to predict. By default the kind of which there are more.
    half_life : timedelta, text such as "90d", number or pair of those, optional
        For the usual aged candidates. By default a tenth of the time that the
        earlier half spans.
    latest : bool, default False
        Let a new rating replace the old one. Each prediction is from the latest of
        the ratings that are shown.
    max_observers : int, optional
        Beyond this many observers, over all windows or fifths, take a sample. By
        default as many as take a minute or two.
    progress : bool, optional
        Show a progress bar. By default on a terminal.

    Returns
    -------
    Backtest
        It prints as a table, has ``to_pandas()``, and goes into `draw_calibration`.
        `help` on it explains the scores.

    Other Parameters
    ----------------
    n_jobs : int, optional
        Workers for joblib, as in `ebsl_reputation`.
    **settings
        Any other setting of `TrustModel`. ``topic``, ``until`` and ``blocked`` apply to
        all candidates. A rule of your own, such as ``g`` or ``robust``, is scored as
        one more candidate, "yours".

    Raises
    ------
    ValueError
        If the ratings are all of one sign.

    See Also
    --------
    ebsl_sign_prediction : The chance of a good rating.
    draw_calibration : A backtest's chances against what happened.

    Notes
    -----
    With times, the later half of the ratings is predicted in 20 windows, each from all
    that came strictly before. Without times, each random fifth of the pairs is
    predicted from the rest. A rating with ``p = n`` is shown but never scored. On a
    large log the observers are sampled, and the table says so.

    By default the candidates are ``sum`` (a node's ratings added up), ``count`` (the
    same, with each counted once), ``ebsl`` (the paper's model) and ``robust`` (as in
    `ebsl_sign_prediction`). Without `seeds`, the last takes the ten best rated raters;
    those who tie share a place. On a split by time, each also has an ``aged`` form.

    Examples
    --------
    >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), ["sum", "sum, aged"])
    >>> result["sum, aged"]["auc"] > result["sum"]["auc"] > 0.5
    True
    """
    from tqdm import tqdm

    settings |= {"seeds": seeds, "half_life": half_life, "latest": latest}
    model = snapshot_of(log_or_G, needs_rows=True, **settings)
    rng, network = create_random_state(0 if seed is None else seed), model.network
    functional = check.one_of("trust", trust, (*KINDS, None)) == FUNCTIONAL or (
        trust is None and len(network.functional) > len(network.referral)
    )
    log, folds, how = _split(model, split, functional, rng)
    if max_observers is None:
        edges = len(network.referral) + len(network.functional)
        max_observers = max(_WORK // max(edges, 15_000), 100)
    most = check.count("max_observers", max_observers, 1)
    folds, sample = _splits.sampled(folds, log.edges.source, most, rng)
    hidden = log.edges[np.concatenate([np.zeros(0, int), *(x.hidden for x in folds)])]
    good = hidden.p > hidden.n
    _require_both_signs(good, "hidden")

    span, dated = model.settings.half_life, None
    if folds[0].now is not None:
        ticks, dated = log.clock
        tenth = (folds[0].now - ticks.min()) / 10
        span = span or (timedelta(microseconds=tenth) if dated else tenth)
    elif span is not None:
        raise ValueError(Message("", "{} needs a split by time", _times.HALF_LIFE))
    chosen = checked_candidates(candidates, model.settings, span, dated)
    if span and any(x.settings.half_life == span for x in chosen.values()):
        unit, name = (86_400e6, " days") if dated else (1, "")
        spans = (f"{x / unit:.3g}" for x in _times.half_lives(span, bool(dated)))
        how += f"; aged ratings halve in {' and '.join(dict.fromkeys(spans))}{name}"
    elif half_life is not None:
        advice = "{} has no effect, since no candidate is aged"
        warn(Message("", advice, _times.HALF_LIFE))

    hide_bar = None if progress is None else not check.flag("progress", progress)
    found = [
        predict(model, log, fold, functional, chosen, n_jobs)
        for fold in tqdm(folds, "backtest", unit=" folds", disable=hide_bar)
    ]
    chances, expectations, u = np.concatenate(found, axis=2).swapaxes(0, 1)
    fold_of = np.repeat(np.arange(len(folds)), [len(x.hidden) for x in folds])
    groups = fold_of * len(log.nodes) + hidden.source  # one rater in one fold
    aucs = [_scores.auc(x, good) for x in chances]
    again = _scores.resampled_auc(chances, good, hidden.source, int(rng.choice(2**31)))
    scores = {
        name: {
            "auc": aucs[i],
            "spread": float(again[i].std()),
            "gap": max(aucs) - aucs[i],
            "gap_spread": float((again[i] - again[np.argmax(aucs)]).std()),
            "auc_within": _scores.auc_within(chances[i], good, groups),
            "auc_opinion": _scores.auc(expectations[i], good),
            "log_loss": _scores.log_loss(chances[i], good),
            "coverage": float((u[i] < 1).mean()),
            "uncertainty": float(u[i].mean()),
        }
        for i, name in enumerate(chosen)
    }
    what = f"{len(good):,} hidden {KINDS[functional]} ratings"
    caption = f"{what}, {good.mean():.0%} good{sample}; {how}"
    return Backtest(caption, scores, dict(zip(chosen, chances, strict=True)), good)


def _require_both_signs(good: Bools, which: str) -> None:
    if not len(good):
        raise ValueError(f"there are no {which} ratings with a sign to predict")
    if good.all() or not good.any():
        sign = "good" if good.all() else "bad"
        said = f"the {which} ratings are all of one sign ({sign}), so there is nothing"
        advice = "if they are stars, read them with {}"
        scale = Term("scale=(low, high)", "--scale LOW HIGH")
        raise ValueError(Message(f"{said} to tell apart", advice, scale))


def _split(
    model: Snapshot, split: Any, functional: bool, rng: Any
) -> tuple[LogState, list[Fold], str]:
    """The rows to work on, their folds, and words for those."""
    whole, settings = model.data.log, model.settings
    split = ("time" if whole.is_timed else "random") if split is None else split
    how = "given"
    if isinstance(split, str):
        how = check.one_of("split, if no list,", split, ("time", "random"))
    choice = Choice(settings.topic, settings.until, settings.latest and how == "random")
    selection = Selection(whole, choice)
    if how == "random":  # a pair's rows stay together, or one would give the other away
        rows = Rows(*selection.network(renumber=False).both_kinds())
    else:
        by_time = how == "time" or (settings.latest and whole.is_timed)
        times = _times_of(whole) if by_time else None
        rows = Rows(whole.edges, whole.functional, times)[selection.rows]
    log = LogState(whole.nodes, [rows], whole.origin, whole.index)
    edges = rows.edges
    scored = (rows.functional == functional) & (edges.p != edges.n)
    scored &= edges.source != edges.target
    _require_both_signs((edges.p > edges.n)[scored], KINDS[functional])
    if how == "random":
        return log, _splits.at_random(scored, rng), "split at random"
    if how == "time":
        whole.origin.doubt_past()
        return log, _splits.forward(log.clock.ticks, scored), "forward in time"
    marked, listed = np.asarray(split), len(whole) - whole.origin.unlisted
    if marked.dtype != bool or marked.shape != (listed,):
        raise ValueError(
            "split must be 'time', 'random', or True or False for each of "
            f"{listed:,} rows"
        )
    marked = np.pad(marked, (whole.origin.unlisted, 0))[selection.rows]
    return log, [Fold(np.flatnonzero(marked & scored), ~marked)], "split as given"


def _times_of(log: LogState) -> _times.Times:
    """The time of every row, or an error that offers the random split."""
    try:
        return _times.Times.of(log.clock)
    except ValueError as error:
        (why,) = error.args
        why = why if isinstance(why, Message) else Message(why)
        advice = "; or ".join(filter(None, [why.advice, "pass {}"]))
        ways = *why.options, {"split": "random"}
        doubt = Message(why.message, advice, *ways, file=why.file, at=why.at)
        raise ValueError(doubt) from None
