"""Verdicts over time."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._common import check
from .._common.types import Node
from ..algebra._arrays import OpinionArray
from ..algorithms.history import histories_of
from ..model._calls import Ratings, snapshot_of
from ..model._settings import Settings
from ..model._snapshot import Snapshot
from ..results.history import History
from ._options import (
    NameOptions,
    PictureOptions,
    draws_model,
    picture_of,
    refuse_with_result,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_history"]

_DEFAULT_TIMES = 50
#: About this many markers fit on a line.
_MOST_MARKERS = 12
#: In sizes of type. A narrower axis gets fewer ticks.
_WIDTH_FOR_NINE_DATES = 30


class _Course(NamedTuple):
    """All that is drawn of one history."""

    moments: list[Any]
    opinions: OpinionArray
    has_dates: bool
    #: Whose view it is, and by which rule. A history from an older release has none.
    view: str | None
    #: The target; or the caption, of a history that has no view.
    subject: Any
    #: Whether the target is blocked, so that its opinions are only a stand-in.
    is_blocked: bool


@draws_model(NameOptions)
def draw_history(
    log: Ratings | History | list[History],
    source: Node | None = None,
    targets: Any = None,
    *,
    ax: Axes | None = None,
    times: int | Iterable[Any] = _DEFAULT_TIMES,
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
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    **options
        Any setting of `TrustModel`; and ``title``, ``labels``, ``font_size``,
        ``font_family`` and ``parse_math``, as in `draw_trust_network`.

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
        # An option at its default was not given.
        options["times"] = None if times == _DEFAULT_TIMES else times
        options["latest"] = latest if latest else None
        refuse_with_result(
            results[0],
            half_life=half_life,
            source=source,
            targets=targets,
            trust=trust,
            **options,
        )
        all_series = [_series_of(history, picture) for history in results]
    elif source is None or targets is None:
        raise TypeError("draw_history() needs a source and targets, or a result")
    else:
        snapshot = snapshot_of(
            log, needs_rows=True, half_life=half_life, latest=latest, **options
        )
        nodes = _as_nodes(targets, snapshot)
        histories = histories_of(snapshot, source, nodes, times, trust)
        view = picture.whose_view(source, snapshot.settings)
        all_series = [
            _series_of(history, picture)._replace(view=view) for history in histories
        ]
    return _draw(all_series, level, picture, ax)


def _as_nodes(targets: Any, snapshot: Snapshot) -> list[Node]:
    """One target or several, as a list. A tuple is one if the network has it."""
    if isinstance(targets, str) or not isinstance(targets, Iterable):
        return [targets]
    if isinstance(targets, tuple) and targets in snapshot.data.whole.index:
        return [targets]
    nodes = list(targets)
    if not nodes:
        raise ValueError("targets is empty")
    return nodes


def _series_of(history: History, picture: PictureOptions) -> _Course:
    """Read a history. Publicly it is only a mapping, with no arrays and no question."""
    moments = history._moments()  # noqa: SLF001 - its times, as an axis needs them
    opinions = history._opinions  # noqa: SLF001 - as arrays, for the band
    has_dates = history._dated  # noqa: SLF001 - which kind of axis it needs
    question = history._question  # noqa: SLF001 - for the title and the legend
    blocked_at = history._is_blocked  # noqa: SLF001 - for the legend
    is_blocked = blocked_at is not None and bool(blocked_at.any())
    if question is None:  # an older release pickled it
        caption = history._caption  # noqa: SLF001 - all that names such a history
        return _Course(moments, opinions, has_dates, None, caption, is_blocked)
    source, target, rule = question
    view = picture.whose_view(source, Settings())
    if rule != Settings().rule_for(source):  # the default rule goes without saying
        view = f"As {picture.observer_name(source)} sees it. {rule}"
    return _Course(moments, opinions, has_dates, view, target, is_blocked)


def _draw(
    all_series: list[_Course], level: float, picture: PictureOptions, ax: Axes | None
) -> Axes:
    """Draw a line with its band for each history."""
    from . import _canvas as canvas
    from ._limits import EarlierLimits

    ax, style = canvas.start(ax, (7.5, 4), picture)
    earlier = EarlierLimits(ax)
    ax.axhline(0.5, color=style.faint, linewidth=0.6, linestyle=":")
    if len({series.has_dates for series in all_series}) > 1:
        raise ValueError("some of the histories have dates, and others plain numbers")
    lines = [
        _draw_line(ax, series, level, look)
        for series, look in zip(all_series, style.lines(), strict=False)
    ]
    _set_time_axis(ax, style, all_series)
    ax.set(ylim=(-0.02, 1.02), ylabel=f"expectation, with its {level:.0%} band")
    earlier.include()
    _add_title_and_legend(ax, style, picture, all_series, lines)
    return ax


def _draw_line(ax: Axes, series: _Course, level: float, look: dict[str, Any]) -> Any:
    """Draw one history from its first evidence on, and return its line."""
    moments = np.array(series.moments)
    order = np.argsort(moments)
    opinions = series.opinions[order]
    has_begun = np.logical_or.accumulate(opinions.p + opinions.n > 0)
    moments = moments[order][has_begun]
    opinions = opinions[has_begun]

    every = len(order) // _MOST_MARKERS + 1
    (line,) = ax.plot(
        moments, opinions.expectation(), gid="expectation", markevery=every, **look
    )
    if len(moments):
        low, high = opinions.interval(level)
        ax.fill_between(
            moments, low, high, gid="band", color=look["color"], alpha=0.18, linewidth=0
        )
    return line


def _set_time_axis(ax: Axes, style: Style, all_series: list[_Course]) -> None:
    """Let the axis span all the times, also those before any evidence."""
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    from . import _canvas as canvas

    if all_series[0].has_dates:
        width, _ = canvas.size_in_points(ax)
        if width < _WIDTH_FOR_NINE_DATES * style.size:
            locator = AutoDateLocator(minticks=2, maxticks=6)
        else:
            locator = AutoDateLocator(minticks=3, maxticks=9)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    else:
        ax.set_xlabel("time")
    moments = {moment for series in all_series for moment in series.moments}
    if len(moments) > 1:
        ax.set_xlim(min(moments), max(moments))


def _add_title_and_legend(
    ax: Axes,
    style: Style,
    picture: PictureOptions,
    all_series: list[_Course],
    lines: list[Any],
) -> None:
    """Say whose view it is: in the title if all lines share it, or else by each."""
    from . import _canvas as canvas

    views = {series.view for series in all_series}
    shared_view = views.pop() if len(views) == 1 else None
    title = "Trust over time"
    if shared_view is not None:
        title = shared_view

    names = []
    for series, line in zip(all_series, lines, strict=True):
        name = picture.name(series.subject)
        if shared_view is None and series.view is not None:
            name += f": {series.view}"
        if series.is_blocked:
            name += " (blocked)"
        elif np.size(line.get_xdata()) == 0:
            name += " (no evidence)"
        names.append(name)
    width, _ = canvas.size_in_points(ax)
    size = 1.1 * style.size
    title = style.wrap(title, size, width)
    canvas.default_title(ax, title, **style.text(title, fontsize=size))
    # An entry's line and the gaps around it take about four sizes of type.
    room = width - 4 * style.size
    canvas.legend(ax, style, lines, [style.wrap(x, style.size, room) for x in names])
