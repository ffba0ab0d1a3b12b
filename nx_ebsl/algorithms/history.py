"""How a verdict changed over time."""

from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Bools, Discount, Ints, Node, Seeds
from ..algebra._arrays import OpinionArray
from ..evidence import _times
from ..log._selection import Selection
from ..log._state import LogState
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._snapshot import Snapshot
from ..results.history import History

__all__ = ["ebsl_history"]


@takes_model()
def ebsl_history(
    log: Ratings,
    source: Node,
    target: Node,
    *,
    times: int | Iterable[Any] = 50,
    half_life: Any = None,
    latest: bool = False,
    trust: str | None = None,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **settings: Any,
) -> History:
    """The opinion of `source` about `target` at each of some times.

    Each opinion is computed with that time as ``until``, so later ratings do not affect
    it. If a node has not appeared yet, the opinion of it is fully uncertain, and it has
    no effect as a seed.

    Parameters
    ----------
    log : EvidenceLog, TrustModel, or a graph whose edges have a ``time``
        The ratings, with their times.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    times : int or list of times, default 50
        A list of times, or the number of evenly spaced times to use. Those run from the
        first rating to the last, or to ``until``.
    half_life : timedelta, text such as "90d", number or pair of those, optional
        Let each rating fade to half in this time, as in `TrustModel`.
    latest : bool, default False
        Let a new rating replace the old one from its time on, as in
        ``log.at(time).latest()``.

    Returns
    -------
    History
        It prints as a table, and has ``to_pandas()``.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    See Also
    --------
    draw_history : A history as a line.
    EvidenceLog.at : The log as it was at some time.

    Examples
    --------
    >>> rows = [("a", "b", 6, "2024-01-01"), ("a", "b", -8, "2024-03-01")]
    >>> history = ebsl.ebsl_history(ebsl.EvidenceLog(rows), "a", "b", times=2)
    >>> [x.b for x in history.values()], history["2024-03-01"].d
    ([0.75, 0.375], 0.5)
    """
    snapshot = snapshot_of(
        log,
        needs_rows=True,
        half_life=half_life,
        latest=latest,
        g=g,
        c=c,
        robust=robust,
        seeds=seeds,
        **settings,
    )
    (history,) = histories_of(snapshot, source, [target], times, trust)
    return history


def histories_of(
    snapshot: Snapshot,
    source: Node,
    targets: list[Node],
    times: Any,
    trust: str | None,
) -> list[History]:
    """Return a history for each target. All targets share the solve at each time."""
    log = snapshot.data.log
    settings = snapshot.settings
    ticks, dated = log.clock
    log.origin.warn_of_lost_past()

    # Nodes are looked up in the whole network, since they may appear only later.
    whole = snapshot.data.whole
    observer = whole.observer(source)
    kinds = [whole.asks_functional(target, trust) for target in targets]
    is_functional = np.array(kinds, dtype=bool)
    subjects = np.array(list(map(whole.subject, targets, kinds)))
    moments = _moments(times, log, settings.until)

    # These have a row for each target, and a column for each time.
    shape = len(targets), len(moments)
    p = np.zeros(shape)
    n = np.zeros(shape)
    is_blocked = np.zeros(shape, dtype=bool)
    for column, now in enumerate(moments):
        selection = Selection(log, settings, ticks <= now, now)
        past = snapshot.on(selection.network(renumber=False))
        opinions = _opinions_of(past, observer, subjects, is_functional)
        p[:, column] = opinions.p
        n[:, column] = opinions.n
        # Before a blocked node appears, it is unknown like any other.
        is_blocked[:, column] = past.seeding.is_blocked[subjects] & (opinions.n > 0)

    rule = settings.rule_for(source)
    return [
        History(
            f"Trust of {source} in {target}. {rule}",
            moments,
            dated,
            OpinionArray(p[row], n[row], settings.c),
            question=(source, target, rule),
            is_blocked=is_blocked[row],
        )
        for row, target in enumerate(targets)
    ]


def _opinions_of(
    past: Snapshot, observer: int, subjects: Ints, is_functional: Bools
) -> OpinionArray:
    """Return the observer's opinion of each subject, for its kind of trust.

    A subject that is not yet a user, or not yet a proposition, is fully uncertain.
    """
    network = past.network
    p = np.zeros(len(subjects))
    n = np.zeros(len(subjects))
    for functional in (False, True):
        has_role = network.is_proposition if functional else network.is_user
        is_asked = (is_functional == functional) & has_role[subjects]
        if is_asked.any():
            observers = np.full(is_asked.sum(), observer)
            opinions = past.pairs(observers, subjects[is_asked], functional)
            p[is_asked] = opinions.p
            n[is_asked] = opinions.n
    return OpinionArray(p, n, past.settings.c)


def _moments(times: Any, log: LogState, until: Any) -> dict[float, Any]:
    """Map the tick of each time that is asked for to the history's key for it."""
    _, dated = log.clock
    if len(log) == 0:
        raise ValueError("there are no ratings, so there is no history")
    if isinstance(times, Integral):
        steps = _even_steps(times, log, until)
        return {tick: _times.shown(tick, dated) for tick in steps}
    if isinstance(times, str) or not isinstance(times, Iterable):
        raise ValueError(
            f"times must be a number of steps, or a list such as [{times!r}]"
        )
    return {_times.moment("each of times", time, dated)[0]: time for time in times}


def _even_steps(count: Any, log: LogState, until: Any) -> list[float]:
    """Return `count` ticks, evenly spaced from the first row to the last or `until`."""
    ticks, dated = log.clock
    last = log.now
    if until is not None:
        last = _times.moment("until", until, dated)[0]
    first = min(ticks.min(), last)
    # They are laid out from the end, so that a single step is the last time.
    steps = np.linspace(last, first, check.count("times", count, 1))[::-1]
    if dated:
        steps = steps.round()  # a date has whole microseconds
    return steps.tolist()
