"""Which ratings a backtest hides, and what it shows for each of them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._common import check
from .._common.message import Message, Term
from .._common.types import Bools, Floats, Ints
from ..evidence import _times
from ..evidence._edges import FUNCTIONAL, REFERRAL
from ..evidence._ratings import Rows
from ..log._selection import Choice, Selection
from ..log._state import LogState
from ..model._snapshot import Snapshot

#: A split by time has this many folds at the most.
_WINDOWS = 20
#: A random split has this many.
_RANDOM_FOLDS = 5


@dataclass(frozen=True)
class Fold:
    """Rows of a log: those to predict, and those to predict them from."""

    #: The positions of the rows to predict.
    hidden: Ints
    #: For each row of the log: whether the prediction may use it.
    shown: Bools
    #: The time from which ages count, if the split is by time.
    now: float | None = None


@dataclass(frozen=True)
class Split:
    """The ratings that a backtest works on, and their folds."""

    log: LogState
    folds: list[Fold]
    #: How the folds were made, in words for the caption.
    description: str
    #: The place of each row in the user's log. None if the rows are pairs' totals.
    rows: Ints | None = None


def split_ratings(snapshot: Snapshot, split: Any, functional: bool, rng: Any) -> Split:
    """Split the ratings as the argument `split` of `backtest` asks."""
    if split is None:
        split = "time" if snapshot.data.log.is_timed else "random"
    if not isinstance(split, str):
        return _split_as_given(snapshot, split, functional)
    check.one_of("split, if no list,", split, ("time", "random"))
    if split == "time":
        return _split_by_time(snapshot, functional)
    return _split_at_random(snapshot, functional, rng)


def _split_at_random(snapshot: Snapshot, functional: bool, rng: Any) -> Split:
    """Predict each random fifth of the pairs from the rest."""
    whole = snapshot.data.log
    settings = snapshot.settings
    # A pair's rows are added up into one, or else one would give the others away.
    choice = Choice(topic=settings.topic, until=settings.until, latest=settings.latest)
    totals = Selection(whole, choice).network(renumber=False)
    log = _log_of(Rows(*totals.both_kinds()), whole)

    scored = np.flatnonzero(_is_scored(log, functional))
    fold_numbers = rng.permutation(len(scored)) % _RANDOM_FOLDS
    folds = []
    for number in range(_RANDOM_FOLDS):
        hidden = scored[fold_numbers == number]
        shown = np.ones(len(log), dtype=bool)
        shown[hidden] = False
        folds.append(Fold(hidden, shown))
    return Split(log, folds, "split at random")


def _split_by_time(snapshot: Snapshot, functional: bool) -> Split:
    """Predict the later half in windows, each from all that came strictly before."""
    log, selected = _single_ratings(snapshot, needs_times=True)
    is_scored = _is_scored(log, functional)
    snapshot.data.log.origin.warn_of_lost_past()

    ticks = log.clock.ticks
    starts = _window_starts(ticks[is_scored])
    # Each row's window, counted from 0. A row before the first has a lower number.
    window = np.searchsorted(starts, ticks, side="right") - 1
    folds = []
    for number, start in enumerate(starts):
        hidden = np.flatnonzero(is_scored & (window == number))
        folds.append(Fold(hidden, shown=window < number, now=start))
    return Split(log, folds, "forward in time", selected)


def _window_starts(ticks: Floats) -> Floats:
    """Return the times that cut the later half into windows of about equal counts."""
    times = np.sort(ticks)
    positions = np.linspace(len(times) // 2, len(times), _WINDOWS, endpoint=False)
    starts = np.unique(times[positions.astype(int)])

    # A window needs some earlier rating to predict from.
    earliest = times[0]
    starts = starts[starts > earliest]
    if len(starts) > 0:
        return starts
    # Nearly all ratings have the earliest time. The few others are the one window.
    later = times[times > earliest]
    if len(later) > 0:
        return later[:1]
    fault = "all ratings have the same time"
    raise ValueError(Message(fault, "pass {}", {"split": "random"}))


def _split_as_given(snapshot: Snapshot, split: Any, functional: bool) -> Split:
    """Predict the rows that the user has marked from all the others."""
    whole = snapshot.data.log
    needs_times = snapshot.settings.latest and whole.is_timed
    log, selected = _single_ratings(snapshot, needs_times)
    is_scored = _is_scored(log, functional)

    # A log may begin with rows that it does not list, so the user cannot mark them.
    unlisted_count = whole.origin.unlisted
    listed_count = len(whole) - unlisted_count
    is_marked = np.asarray(split)
    if is_marked.dtype != bool or is_marked.shape != (listed_count,):
        raise ValueError(
            "split must be 'time', 'random', or True or False for each of "
            f"{listed_count:,} rows"
        )
    is_marked = np.pad(is_marked, (unlisted_count, 0))[selected]
    fold = Fold(hidden=np.flatnonzero(is_marked & is_scored), shown=~is_marked)
    return Split(log, [fold], "split as given", selected)


def _single_ratings(snapshot: Snapshot, needs_times: bool) -> tuple[LogState, Ints]:
    """Return the rows that `topic` and `until` leave, and their places among all rows.

    `latest` is not applied here, since each fold has its own latest ratings.
    """
    whole = snapshot.data.log
    choice = Choice(topic=snapshot.settings.topic, until=snapshot.settings.until)
    selected = Selection(whole, choice).rows
    times = None
    if needs_times:
        times = _times_of(whole)
    rows = Rows(whole.edges, whole.functional, times)
    return _log_of(rows[selected], whole), selected


def _log_of(rows: Rows, whole: LogState) -> LogState:
    """Return a log of these rows, with all the nodes of the `whole` one."""
    return LogState(whole.nodes, [rows], whole.origin, whole.index)


def _times_of(log: LogState) -> _times.Times:
    """Return the time of every row, or raise an error that offers the random split."""
    try:
        return _times.Times.of(log.clock)
    except ValueError as error:
        (reason,) = error.args
        raise ValueError(_offering_random_split(reason)) from None


def _offering_random_split(reason: str) -> Message:
    """Add the random split to the advice of an error's message."""
    if not isinstance(reason, Message):
        reason = Message(reason)
    advice = "pass {}"
    if reason.advice:
        advice = f"{reason.advice}; or {advice}"
    options = [*reason.options, {"split": "random"}]
    return Message(reason.message, advice, *options, file=reason.file, at=reason.at)


def _is_scored(log: LogState, functional: bool) -> Bools:
    """Mark the rows that can be predicted, and check that they have both signs."""
    edges = log.edges
    is_of_kind = log.functional == functional
    has_sign = edges.p != edges.n
    is_loop = edges.source == edges.target
    is_scored = is_of_kind & has_sign & ~is_loop

    is_good = edges.p > edges.n
    require_both_signs(is_good[is_scored], FUNCTIONAL if functional else REFERRAL)
    return is_scored


def require_both_signs(is_good: Bools, which: str) -> None:
    """Raise an error unless there are good and bad ratings. `which` describes them."""
    if len(is_good) == 0:
        raise ValueError(f"there are no {which} ratings with a sign to predict")
    if is_good.all() or not is_good.any():
        sign = "good" if is_good.all() else "bad"
        fault = (
            f"the {which} ratings are all of one sign ({sign}), so there is nothing "
            "to tell apart"
        )
        scale = Term("scale=(low, high)", "--scale LOW HIGH")
        raise ValueError(Message(fault, "if they are stars, read them with {}", scale))


def sample_observers(
    folds: list[Fold], sources: Ints, max_observers: int, rng: Any
) -> tuple[list[Fold], str]:
    """Hide only the ratings of `max_observers` observers, and drop the empty folds.

    `sources` has the rater of each row. One who rates in several folds counts in each,
    since each needs its own solve. The text is for the caption, and is empty if no
    sample was needed.
    """
    observers_by_fold = [np.unique(sources[fold.hidden]) for fold in folds]
    counts = [len(observers) for observers in observers_by_fold]
    total = sum(counts)

    note = ""
    if total > max_observers:
        note = f", from a sample of {max_observers:,} of {total:,} observers"
        is_drawn = rng.permutation(total) < max_observers
        is_drawn_by_fold = np.split(is_drawn, np.cumsum(counts)[:-1])
        sampled = []
        for i, fold in enumerate(folds):
            drawn = observers_by_fold[i][is_drawn_by_fold[i]]
            is_by_drawn = np.isin(sources[fold.hidden], drawn)
            sampled.append(replace(fold, hidden=fold.hidden[is_by_drawn]))
        folds = sampled
    return [fold for fold in folds if len(fold.hidden) > 0], note
