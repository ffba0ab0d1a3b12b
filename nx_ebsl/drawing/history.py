"""Verdicts over time."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Node
from ..algorithms.history import _histories
from ..model._model import Ratings, snapshot_of
from ..results.history import History
from ._geometry import folded
from ._options import (
    NameOptions,
    PictureOptions,
    draws_model,
    picture_of,
    refuse_with_result,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_history"]


@draws_model(NameOptions)
def draw_history(
    log: Ratings | History | list[History],
    source: Node | None = None,
    targets: Any = None,
    *,
    ax: Axes | None = None,
    times: int | Iterable[Any] = 50,
    half_life: Any = None,
    latest: bool = False,
    level: float = 0.95,
    trust: str | None = None,
    **options: Any,
) -> Axes:
    """Draw the expectation of each target over time, with its credible band.

    A line starts where the first evidence reaches the observer.

    Parameters
    ----------
    log : History, list of those, EvidenceLog, TrustModel or graph
        What `ebsl_history` returned; or ratings with times, and the ends after them.
    source : node, optional
        The observer, or `COMMUNITY`.
    targets : node or list of nodes, optional
        The nodes to judge. Each gets a line.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    times : int or list of times, default 50
        A number of even steps from the first row to the last, or the times.
    half_life : timedelta, text such as "90d", or a number, optional
        Let each rating fade to half in this time.
    latest : bool, default False
        Let a new rating replace the old one from its time on.
    level : float, default 0.95
        The level of the band.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    **options
        Any setting of `TrustModel`; and ``labels``, ``font_size``, ``font_family``
        and ``parse_math``, as in `draw_trust_network`.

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
    ebsl_history : A verdict over time.

    Examples
    --------
    >>> log = ebsl.random_market_log(seed=1)
    >>> ax = ebsl.draw_history(log, 0, [1, 3], half_life="90d")
    """
    picture = picture_of(options)
    check.proper_fraction("level", level)
    results = [log] if isinstance(log, History) else log
    if isinstance(results, list) and set(map(type, results)) == {History}:
        options |= {"times": None if times == 50 else times, "latest": latest or None}
        ends = {"source": source, "targets": targets, "trust": trust}
        refuse_with_result(results[0], half_life=half_life, **ends, **options)
        return _draw(results, level, picture, ax)
    if source is None or targets is None:
        raise TypeError("draw_history() needs a source and targets, or a result")
    model = snapshot_of(
        log, needs_rows=True, half_life=half_life, latest=latest, **options
    )
    # A tuple is one node if the network has it.
    is_node = isinstance(targets, tuple) and targets in model.data.whole.index
    many = isinstance(targets, Iterable) and not (isinstance(targets, str) or is_node)
    if not (targets := list(targets) if many else [targets]):
        raise ValueError("targets is empty")
    return _draw(_histories(model, source, targets, times, trust), level, picture, ax)


def _draw(
    histories: list[History], level: float, picture: PictureOptions, ax: Axes | None
) -> Axes:
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    from . import _canvas as canvas

    ax, style = canvas.start(ax, (7.5, 4), picture)
    ax.axhline(0.5, color=style.faint, linewidth=0.6, linestyle=":")
    if len({x._dated for x in histories}) > 1:  # noqa: SLF001
        raise ValueError("some of the histories have dates, and others plain numbers")
    lines = []
    for history, look in zip(histories, style.lines(), strict=False):
        moments = np.array(history._moments())  # noqa: SLF001
        x = history._opinions[order := np.argsort(moments)]  # noqa: SLF001
        known = np.logical_or.accumulate(x.p + x.n > 0)
        when, x = moments[order][known], x[known]
        every = len(order) // 12 + 1
        lines += ax.plot(
            when, x.expectation(), gid="expectation", markevery=every, **look
        )
        if len(when):
            band = {"color": look["color"], "alpha": 0.18, "linewidth": 0}
            ax.fill_between(when, *x.interval(level), gid="band", **band)
    if histories[0]._dated:  # noqa: SLF001
        ax.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3, maxticks=9))
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    else:
        ax.set_xlabel("time")
    if len(span := {time for x in histories for time in x._moments()}) > 1:  # noqa: SLF001
        ax.set_xlim(min(span), max(span))
    ax.set(ylim=(-0.02, 1.02), ylabel=f"expectation, with its {level:.0%} band")
    # Lines that share their observer and their rule need only their target's name.
    views = {x._question and x._question[::2] for x in histories}  # noqa: SLF001
    view = views.pop() if len(views) == 1 else None
    title = folded(picture.whose_view(*view), 60) if view else "Trust over time"
    names = [_name(x, picture, bool(view)) for x in histories]
    names = [
        name + " (no evidence)" * (not np.size(line.get_xdata()))
        for name, line in zip(names, lines, strict=True)
    ]
    canvas.default_title(ax, title, **style.text(title, fontsize=1.1 * style.size))
    canvas.legend(ax, style, lines, names)
    return ax


def _name(history: History, picture: PictureOptions, is_short: bool) -> str:
    if history._question is None:  # an older release pickled it  # noqa: SLF001
        return picture.name(history._caption)  # noqa: SLF001
    source, target, rule = history._question  # noqa: SLF001
    name = picture.name(target)
    return name if is_short else f"{name}: {picture.whose_view(source, rule)}"
