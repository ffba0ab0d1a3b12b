"""What a verdict would be without each of the ratings that matter most."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._common import check
from .._common.types import Floats, Node
from ..algebra.colors import colors_of
from ..algorithms.influence import ebsl_influence
from ..model._calls import Ratings
from ..results.influence import Influence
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

__all__ = ["draw_influence"]

#: The thickness of a bar, in rows.
_BAR_HEIGHT = 0.66
#: Text shrinks to fit, but not below this many points. A row needs so much more.
_SMALLEST_TEXT = 6
_ROW_PER_TEXT = 1.2
_LOWEST_ROW = _ROW_PER_TEXT * _SMALLEST_TEXT
#: Text shrinks to this share of its size before it is broken or cut.
_MOST_SHRINKING = 0.75
#: The space between the ends of a row and its text, as a share of the width.
_INDENT = 0.015
#: The greatest share of the picture's width that the names may take.
_ROOM_FOR_NAMES = 0.45
#: The axis spans at least this much, so that a trifle does not look large.
_LEAST_SPAN = 0.002


class _RemovalRow(NamedTuple):
    """One removal, as it is drawn."""

    #: The user, or the two ends of the pair.
    names: list[str]
    change: float

    @property
    def figure(self) -> str:
        """The change as text."""
        if round(self.change, 4) == 0:
            return "0"
        digits = 3 if abs(self.change) >= 0.001 else 4
        return f"{self.change:+.{digits}f}".replace("-", "−")


@draws_model(NameOptions)
def draw_influence(
    G: Ratings | Influence,
    source: Node | None = None,
    target: Node | None = None,
    *,
    ax: Axes | None = None,
    k: int = 10,
    by: str | None = None,
    exhaustive: bool | None = None,
    trust: str | None = None,
    **options: Any,
) -> Axes:
    """Draw how a verdict moves without each of the ratings that matter most.

    A line marks the expectation as it is. Each bar runs from there to the expectation
    without one pair's ratings, or without one user. A bar that crosses the dotted line
    at 0.5 turns the verdict.

    Parameters
    ----------
    G : Influence, NetworkX graph, EvidenceLog or TrustModel
        What `ebsl_influence` returned; or the network, followed by `source` and
        `target`.
    source : node, optional
        The observer, or `COMMUNITY`.
    target : node, optional
        The node to judge.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    k : int, default 10
        The most bars. If the axes have no room for all, they show the first ones, and
        say so.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    by, exhaustive, trust : optional
        As in `ebsl_influence`. By default pairs are removed.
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
    ebsl_influence : The ratings on which a verdict depends most.
    draw_explanation : What each witness reported.

    Examples
    --------
    >>> ax = ebsl.draw_influence(ebsl.market_network(), "ada", "Quick Fix")
    """
    picture = picture_of(options)
    check.count("k", k, 1)
    search: dict[str, Any] = {"exhaustive": exhaustive, "trust": trust, **options}
    if isinstance(G, Influence):
        refuse_with_result(G, source=source, target=target, by=by, **search)
        influence = G
    elif source is None or target is None:
        raise TypeError("draw_influence() needs a source and a target, or a result")
    else:
        if by is not None:
            search["by"] = by
        influence = ebsl_influence(G, source, target, k=k, **search)
    return _draw(influence[:k], picture, ax)


def _draw(influence: Influence, picture: PictureOptions, ax: Axes | None) -> Axes:
    """Draw the chart. All of its rows lie inside the axes, so they suit any grid."""
    from . import _canvas as canvas
    from ._limits import EarlierLimits

    rows = _rows_of(influence, picture)
    ax, style = canvas.start(ax, (6.4, 1.9 + 0.28 * max(len(rows), 1)), picture)
    earlier = EarlierLimits(ax)
    ax.set_yticks([])
    ax.spines[["top", "left", "right"]].set_visible(False)

    # The text around the axes decides how much room is left in them.
    width, _ = canvas.settled_size(ax)
    _add_title(ax, style, influence, picture, width)
    _add_footer(ax, style, influence, len(rows), width)
    width, height = _size_within_its_text(ax, style)
    while len(rows) > max(height // _LOWEST_ROW, 1):
        rows = rows[: max(int(height // _LOWEST_ROW), 1)]
        _add_footer(ax, style, influence, len(rows), width)
        width, height = _size_within_its_text(ax, style)
    ax.set_ylim(max(len(rows), 1) - 0.4, -0.6)

    row_height = height / max(len(rows), 1)
    largest = min(0.9 * style.size, row_height / _ROW_PER_TEXT)
    left, right = _write_rows(ax, style, rows, largest, width)
    verdict = influence.opinion.expectation()
    ends = verdict + np.array([0, *(row.change for row in rows)])
    _set_axis(ax, style, ends, left / width, right / width, width)
    _draw_bars(ax, style, rows, verdict)
    earlier.include()
    return ax


def _size_within_its_text(ax: Axes, style: Style) -> Floats:
    """The size of the axes in points, once the title and the footer have their room."""
    from . import _canvas as canvas

    figure: Any = ax.figure.figure  # the figure itself, also for a subfigure
    engine = figure.get_layout_engine()
    if engine is None:
        _shrink_for_text(ax, style)
    else:
        engine.execute(figure)
    return canvas.size_in_points(ax)


def _shrink_for_text(ax: Axes, style: Style) -> None:
    """Shrink the axes, if their text would leave the figure or meet a neighbour."""
    bottom_limit, top_limit = _free_height(ax)
    title = style.measure(ax.get_title(), float(ax.title.get_fontsize()))[1]
    footer = style.measure(ax.get_xlabel(), float(ax.xaxis.label.get_fontsize()))[1]
    figure_points = ax.figure.bbox.height * 72 / ax.figure.dpi
    above = (title + 0.8 * style.size) / figure_points
    below = (footer + 2.4 * style.size) / figure_points  # with the ticks

    box = ax.get_position()
    top = min(box.y1, top_limit - above)
    bottom = max(box.y0, bottom_limit + below)
    if box.height / 3 < top - bottom < box.height:
        ax.set_position((box.x0, bottom, box.width, top - bottom))
        ax.set_in_layout(True)  # so that a later `tight_layout` still moves them


def _free_height(ax: Axes) -> tuple[float, float]:
    """How far down and up the text of these axes may reach, as shares of the figure.

    In a grid, that is to the middle of the gap between two rows.
    """
    cell = ax.get_subplotspec()
    if cell is None:
        return 0, 1
    figure: Any = ax.figure
    bottoms, tops, _, _ = cell.get_gridspec().get_grid_positions(figure)
    borders = [1, *((bottoms[:-1] + tops[1:]) / 2), 0]
    return borders[cell.rowspan.stop], borders[cell.rowspan.start]


def _fitted(text: str, style: Style, size: float, width: float) -> tuple[str, float]:
    """Some text and its size: a little smaller if it is too wide, and then wrapped."""
    needed = style.width(text, size)
    if needed > width:
        size *= max(0.98 * width / needed, _MOST_SHRINKING)
    return style.wrap(text, size, width), size


def _rows_of(influence: Influence, picture: PictureOptions) -> list[_RemovalRow]:
    """A row for each removal. A blocked target has none, since no rating moves it."""
    if influence.is_blocked:
        return []
    rows = []
    for removed, _, change in influence:
        nodes = removed if influence.by == "edge" else [removed]
        names = [picture.name(node).replace("\n", " ") for node in nodes]
        rows.append(_RemovalRow(names, change))
    return rows


def _add_title(
    ax: Axes,
    style: Style,
    influence: Influence,
    picture: PictureOptions,
    width: float,
) -> None:
    """Set our title, in lines that fit the `width`, unless the user has chosen one."""
    from . import _canvas as canvas

    verdict = f"expectation {influence.opinion.expectation():.3f}"
    if influence.is_blocked:
        verdict = "blocked"
    question = f"Trust in {picture.name(influence.target)}: {verdict}"
    view = picture.whose_view(influence.source, influence.rule)
    text, size = _fitted(f"{question}\n{view}", style, style.size, width)
    canvas.default_title(ax, text, **style.text(text, fontsize=size))


def _add_footer(
    ax: Axes, style: Style, influence: Influence, shown: int, width: float
) -> None:
    """Say under the axis what it shows, and what the picture lacks."""
    if influence.is_blocked:
        text = "no rating moves the verdict on a blocked node"
    elif influence.total == 0:
        text = "there is nothing to remove"
    else:
        what = "rating" if influence.by == "edge" else "user"
        text = f"expectation without that {what}"
        if shown < len(influence):
            text += f"; first {shown} of {len(influence)}"
        if influence.tried < influence.total:
            text += f"; tried {influence.tried:,} of {influence.total:,}"
        if influence.unsettled:
            text += f"; {len(influence.unsettled):,} did not settle"
    text, size = _fitted(text, style, style.small, width)
    ax.set_xlabel(text, **style.text(text, fontsize=size))


def _write_rows(
    ax: Axes, style: Style, rows: list[_RemovalRow], largest: float, width: float
) -> tuple[float, float]:
    """Write the names on the left and the changes on the right. Return their widths."""
    if not rows:
        return 0, 0
    room = _ROOM_FOR_NAMES * width
    longest = max(style.width(" → ".join(row.names), largest) for row in rows)
    # Long names first make the text a little smaller, and only then are cut.
    shrunk = largest * float(np.clip(room / max(longest, 1), _MOST_SHRINKING, 1))
    size = max(shrunk, min(_SMALLEST_TEXT, style.size))

    names = [_shortened(row.names, style, size, room) for row in rows]
    place = {"transform": ax.get_yaxis_transform(), "va": "center", "fontsize": size}
    for i, (name, row) in enumerate(zip(names, rows, strict=True)):
        ax.text(_INDENT, i, name, gid="name", **style.text(name, **place))
        look = style.text(row.figure, ha="right", **place)
        ax.text(1 - _INDENT, i, row.figure, gid="change", **look)
    left = max(style.width(name, size) for name in names)
    right = max(style.width(row.figure, size) for row in rows)
    gap = 0.6 * size + _INDENT * width
    return left + gap, right + gap


def _shortened(names: list[str], style: Style, size: float, room: float) -> str:
    """A user or a pair as one line, in which long names are cut to fit the `room`."""
    length = max(map(len, names))
    text = " → ".join(names)
    may_be_maths = style.parse_math and "$" in text
    while length > 3 and not may_be_maths and style.width(text, size) > room:
        length = min(length - 1, int(0.9 * length))
        text = " → ".join(_cut(name, length) for name in names)
    return text


def _cut(name: str, length: int) -> str:
    """A name in at most `length` characters. Its end stays, as that often differs."""
    if len(name) <= length:
        return name
    tail = length // 3
    return f"{name[: length - tail - 1]}…{name[-tail:]}"


def _set_axis(
    ax: Axes, style: Style, ends: Floats, left: float, right: float, width: float
) -> None:
    """Fit the bars between the text, which takes the shares `left` and `right`."""
    from matplotlib.ticker import MaxNLocator

    low = ends.min()
    high = ends.max()
    if high - low < _LEAST_SPAN:
        low = max(low - _LEAST_SPAN / 2, 0)
        high = min(high + _LEAST_SPAN / 2, 1)
    if len(ends) == 1:
        low = 0
        high = 1
    share_for_bars = max(1 - left - right, 0.1)

    tick_size = float(ax.xaxis.get_major_ticks()[0].label1.get_fontsize())
    gaps = int(np.clip(share_for_bars * width / (4.5 * tick_size), 1, 8))
    locator = MaxNLocator(gaps, steps=[1, 2, 5, 10], min_n_ticks=2)
    ticks = np.round(locator.tick_values(low, high), 12)
    ticks = ticks[(ticks >= low) & (ticks <= high)]
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])

    whole = (high - low) / share_for_bars
    ax.set_xlim(low - left * whole, high + right * whole)
    ax.spines["bottom"].set_bounds(low, high)
    if low < 0.5 < high:
        ax.axvline(0.5, color=style.faint, linewidth=0.8, linestyle=":", gid="half")


def _draw_bars(ax: Axes, style: Style, rows: list[_RemovalRow], verdict: float) -> None:
    """Draw each change from the verdict, in the colour of the side that gains."""
    if not rows:
        return
    belief = colors_of(1, 0, 0)
    disbelief = colors_of(0, 1, 0)
    changes = [row.change for row in rows]
    colors = [belief if change > 0 else disbelief for change in changes]
    places = np.arange(len(rows))
    ax.barh(places, changes, _BAR_HEIGHT, left=verdict, color=colors, gid="bar")
    ax.axvline(verdict, color=style.ink, linewidth=1, gid="verdict")
    # Faint bands lead the eye from a name to its bar.
    for place in places[::2]:
        ax.axhspan(
            place - 0.5, place + 0.5, color=style.ink, alpha=0.05, lw=0, zorder=0
        )
