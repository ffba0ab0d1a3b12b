"""How a verdict changed over time."""

from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Discount, Node, Seeds
from ..algebra._arrays import OpinionArray
from ..evidence import _times
from ..log._selection import Selection
from ..log._state import LogState
from ..model._model import Ratings, snapshot_of, takes_model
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

    Each is what a model with that time as its ``until`` gives, and sees no later row.
    A node that has not appeared yet is fully uncertain, and as a seed counts nothing.

    Parameters
    ----------
    log : EvidenceLog, TrustModel, or a graph whose edges have a ``time``
        The ratings, with their times.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    times : int or list of times, default 50
        A number of even steps from the first row to the last or to ``until``, or the
        times.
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
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    g, c, robust, seeds : optional
        The discounting rule, the evidence at which uncertainty is one half, the defence
        against fake accounts, and the users whom everybody trusts. See `TrustModel`.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not settle.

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
    settings |= {"half_life": half_life, "latest": latest}
    settings |= {"g": g, "c": c, "robust": robust, "seeds": seeds}
    model = snapshot_of(log, needs_rows=True, **settings)
    return _histories(model, source, [target], times, trust)[0]


def _histories(
    model: Snapshot, source: Node, targets: list[Node], times: Any, trust: str | None
) -> list[History]:
    log, whole, settings = model.data.log, model.data.whole, model.settings
    ticks, dated = log.clock
    log.origin.doubt_past()
    observer = whole.observer(source)
    kinds = np.array([whole.asks_functional(x, trust) for x in targets], dtype=bool)
    subjects = np.array([whole.subject(*x) for x in zip(targets, kinds, strict=True)])
    moments = _moments(times, log, settings.until)

    p, n = np.zeros((2, len(targets), len(moments)))
    for i, now in enumerate(moments):
        network = Selection(log, settings, ticks <= now, now).network(renumber=False)
        then = model.on(network)
        for functional in set(kinds.tolist()):
            has_role = network.is_proposition if functional else network.is_user
            asked = (kinds == functional) & has_role[subjects]
            if asked.any():
                observers = np.full(asked.sum(), observer)
                x = then.pairs(observers, subjects[asked], functional)
                p[asked, i], n[asked, i] = x.p, x.n
    histories, rule = [], settings.rule_for(source)
    for i, target in enumerate(targets):
        caption = f"Trust of {source} in {target}. {rule}"
        history = History(caption, moments, dated, OpinionArray(p[i], n[i], settings.c))
        history._question = source, target, rule  # noqa: SLF001
        histories.append(history)
    return histories


def _moments(times: Any, log: LogState, until: Any) -> dict[float, Any]:
    """Each time as a tick, and as the user gave or gets it."""
    ticks, dated = log.clock
    if not len(log):
        raise ValueError("there are no ratings, so there is no history")
    if isinstance(times, Integral):
        last = log.now if until is None else _times.moment("until", until, dated)[0]
        count = check.count("times", times, 1)
        steps = np.linspace(last, min(ticks.min(), last), count)[::-1]
        steps = steps.round() if dated else steps
        return {x: _times.shown(x, dated) for x in steps.tolist()}
    if isinstance(times, str) or not isinstance(times, Iterable):
        raise ValueError(
            f"times must be a number of steps, or a list such as [{times!r}]"
        )
    return {_times.moment("each of times", x, dated)[0]: x for x in times}
