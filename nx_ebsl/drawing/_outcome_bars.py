"""Lay out and draw a chart of outcomes. Lengths are in points, unless they are shares.

The names of the outcomes, the amounts and the legend all stand inside the axes, so
that they take no room from other panels.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ..results.outcomes import names_of
from . import _canvas as canvas
from ._limits import EarlierLimits
from ._options import PictureOptions
from ._outcome_chart import OutcomeChart, Series
from ._style import Style

#: These differ from the colours of opinions, which would suggest a verdict.
_COLORS = ("#009e73", "#cc79a7", "#b8960c", "#56b4e9", "#7b5ea7", "#8c6d4f")
_HATCH = "//////"
#: The share of an outcome's row that its bars fill.
_FILLED = 0.8
#: The share of one opinion's place in that row that goes to its hatched bar.
_HATCHED = 0.27
#: The greatest shares of the width for the names, and for the amounts.
_NAMES_WIDTH = 0.32
_AMOUNTS_WIDTH = 0.27
#: Text is not made smaller than this.
_LEAST_SIZE = 5.5
#: The height of a line, in sizes of type.
_LINE = 1.2


class _Bars(NamedTuple):
    """The figures of one opinion, for each outcome that is shown."""

    belief: np.ndarray
    expectation: np.ndarray
    low: np.ndarray
    high: np.ndarray
    not_accepted: np.ndarray


def draw_chart(
    chart: OutcomeChart, level: float, picture: PictureOptions, ax: Axes | None
) -> Axes:
    """Draw the chart, on `ax` or on axes of a size that suits it."""
    bar_count = len(chart.outcomes) * len(chart.series)
    inches = (6.4, float(np.clip(1.9 + 0.26 * bar_count, 3.2, 8)))
    ax, style = canvas.start(ax, inches, picture)
    earlier = EarlierLimits(ax)
    all_bars = [_bars_of(series, chart, level) for series in chart.series]
    greatest = float(np.max(all_bars))

    _set_captions(ax, style, chart, level)
    _set_share_axis(ax, style, greatest)
    width, height = canvas.settled_size(ax)
    legend_height = _add_legend(ax, style, chart, width, height)
    row_height = max(height - legend_height, 0.3 * height) / len(chart.outcomes)
    # Each outcome has a row of height 1, from the top down.
    bottom = len(chart.outcomes) - 0.5
    ax.set_ylim(bottom, bottom - height / row_height)

    for number, bars in enumerate(all_bars):
        _draw_bars(ax, style, chart, number, bars, row_height)
    if len(chart.series) > 1:  # lines show which bars belong to one outcome
        between = np.arange(1, len(chart.outcomes)) - 0.5
        ax.hlines(between, 0, greatest, color=style.faint, linewidth=0.4, alpha=0.4)
    left = _write_names(ax, style, chart, picture, width, row_height)
    right = _write_amounts(ax, style, chart, width, row_height)
    share_per_point = greatest / (width - left - right)
    ax.set_xlim(-left * share_per_point, greatest + right * share_per_point)
    earlier.include()
    return ax


def _bars_of(series: Series, chart: OutcomeChart, level: float) -> _Bars:
    """Work out the figures of one opinion."""
    opinion = series.opinion
    expectation = opinion.expectation()
    rows = [
        (
            opinion.b[outcome],
            expectation[outcome],
            *opinion.interval(outcome, level),
            series.not_accepted(outcome),
        )
        for outcome in chart.outcomes
    ]
    return _Bars(*np.array(rows).T)


# Bars


def _pale(color: str, style: Style) -> Any:
    """A colour that has faded most of the way to the paper."""
    return tuple(0.35 * np.array(to_rgb(color)) + 0.65 * np.array(style.paper))


def _hatched(style: Style) -> dict[str, Any]:
    """The look of what was not accepted."""
    return {
        "facecolor": style.paper,
        "edgecolor": style.faint,
        "hatch": _HATCH,
        "linewidth": 0.4,
    }


def _tops(chart: OutcomeChart, number: int) -> tuple[np.ndarray, float]:
    """Where the place of one opinion begins in each row, and how high it is."""
    place = _FILLED / len(chart.series)
    return np.arange(len(chart.outcomes)) - _FILLED / 2 + number * place, place


def _draw_bars(
    ax: Axes,
    style: Style,
    chart: OutcomeChart,
    number: int,
    bars: _Bars,
    row_height: float,
) -> None:
    """Draw the bars and the intervals of one opinion."""
    tops, place = _tops(chart, number)
    thickness = 0.94 * place
    if chart.has_reports:
        thin = _HATCHED * thickness
        thickness -= thin
        is_shown = bars.not_accepted > 0
        ax.barh(
            tops[is_shown] + thickness + thin / 2,
            bars.not_accepted[is_shown],
            thin,
            **_hatched(style),
        )

    middles = tops + thickness / 2
    color = _COLORS[number]
    ax.barh(middles, bars.expectation, thickness, color=_pale(color, style), lw=0)
    ax.barh(middles, bars.belief, thickness, color=color, lw=0)
    line_width = min(style.scale, 0.25 * thickness * row_height)
    ax.hlines(middles, bars.low, bars.high, color=style.ink, linewidth=line_width)
    ends = np.concatenate([bars.low, bars.high])
    cap = min(0.25 * thickness, 3 * style.scale / row_height)
    both = np.tile(middles, 2)
    ax.vlines(ends, both - cap, both + cap, color=style.ink, linewidth=line_width)


# Text beside the bars


def _write_names(
    ax: Axes,
    style: Style,
    chart: OutcomeChart,
    picture: PictureOptions,
    width: float,
    row_height: float,
) -> float:
    """Write the outcomes to the left of their bars. Return the width that it takes."""
    # An outcome is no node, so the caller's labels are not for it.
    plain = picture.without_dicts()
    names = [plain.name(name) for name in names_of(chart.outcomes)]
    size = min(style.size, max(row_height / _LINE, _LEAST_SIZE))
    step = 1
    if chart.are_numbers and row_height < _LINE * 0.7 * style.size:
        size = style.small
        steps = (1, 2, 5, 10, 20, 50, 100, 200)
        step = next((x for x in steps if x * row_height > _LINE * size), steps[-1])

    room = _NAMES_WIDTH * width
    if any(style.width(name, size) > room for name in names):
        size = max(0.8 * size, min(size, _LEAST_SIZE))
    most_lines = max(int(row_height / (_LINE * size)), 1)
    gap = 0.5 * size
    widest = 0.0
    for row in range(0, len(names), step):
        text = _fitted(names[row], style, size, room, most_lines)
        canvas.write(ax, style, text, (0, row), (-gap, 0), fontsize=size, ha="right")
        widest = max(widest, style.width(text, size))
    return widest + gap


def _fitted(text: str, style: Style, size: float, room: float, most_lines: int) -> str:
    """The text in lines that fit the `room`. An ellipsis shows where it was cut."""
    if style.width(text, size) <= room:
        return text
    # No line has more letters than points, and to measure a long text is slow.
    lines = style.wrap(text[: int(room) * most_lines], size, room).split("\n")
    if len(lines) > most_lines:
        lines[most_lines - 1 :] = [" ".join(lines[most_lines - 1 :])]
    return "\n".join(_shortened(line, style, size, room) for line in lines)


def _shortened(line: str, style: Style, size: float, room: float) -> str:
    """One line that fits the `room`. It keeps both ends, which tell names apart."""
    shown = line
    length = len(line)
    while length > 2 and style.width(shown, size) > room:
        length = min(length - 1, int(0.9 * length))
        end = length // 3
        shown = line[: length - end].rstrip("\\") + "…" + _last(line, end)
    return shown


def _last(line: str, count: int) -> str:
    """The last characters of a line. A dollar sign keeps the backslash before it."""
    start = len(line) - count
    if line[start - 1 : start + 1] == r"\$":
        start -= 1
    return line[start:]


def _write_amounts(
    ax: Axes, style: Style, chart: OutcomeChart, width: float, row_height: float
) -> float:
    """Write how much was accepted, if there is room. Return the width that it takes."""
    gap = 0.6 * style.size
    size = min(style.small, _FILLED * row_height / len(chart.series) / 1.05)
    if not chart.has_reports or size < _LEAST_SIZE:
        return gap
    entries = [("accepted", -0.5)]
    for number, series in enumerate(chart.series):
        assert series.reported is not None
        tops, place = _tops(chart, number)
        for outcome, top in zip(chart.outcomes, tops, strict=True):
            if series.reported[outcome]:
                accepted = _amount(series.opinion.evidence[outcome])
                text = f"{accepted} of {_amount(series.reported[outcome])}"
                entries.append((text, top + place * (1 - _HATCHED) / 2))
    widest = max(style.width(text, size) for text, _ in entries)
    if len(entries) == 1 or widest > _AMOUNTS_WIDTH * width:
        return gap

    look = {"fontsize": size, "ha": "right", "xycoords": ax.get_yaxis_transform()}
    (heading, top), *amounts = entries
    canvas.write(ax, style, heading, (1, top), (0, 0), va="bottom", **look)
    for text, middle in amounts:
        canvas.write(ax, style, text, (1, middle), (0, 0), color=style.faint, **look)
    return widest + gap


def _amount(evidence: float) -> str:
    """An amount of evidence, with about three digits."""
    if 100 <= evidence < 1e7:
        return f"{evidence:,.0f}"
    if 0 < evidence < 0.01:
        return "<0.01"
    return f"{round(evidence, 2):.3g}"


# Around the bars


def _set_captions(ax: Axes, style: Style, chart: OutcomeChart, level: float) -> None:
    """Set the title, and the caption under the axis."""
    width, _ = canvas.size_in_points(ax)
    if chart.title:
        title = style.wrap(chart.title, style.size, width)
        canvas.default_title(ax, title, **style.text(title, fontsize=style.size))
    caption = f"expected share, with its {100 * level:g}% interval"
    if len(chart.outcomes) < chart.outcome_count:
        caption += f"; the likeliest {len(chart.outcomes)} of {chart.outcome_count:,}"
    size = 0.9 * style.size
    ax.set_xlabel(style.wrap(caption, size, width), fontsize=size)


def _set_share_axis(ax: Axes, style: Style, greatest: float) -> None:
    """Mark the shares from 0 to the `greatest`, and hide the other axis."""
    width, _ = canvas.size_in_points(ax)
    count = int(np.clip(width / (5 * style.size), 2, 6))
    locator = MaxNLocator(count, steps=[1, 2, 2.5, 5, 10])
    ticks = [tick for tick in locator.tick_values(0, greatest) if tick <= greatest]
    ax.set_xticks(ticks, [f"{100 * tick:.3g}%" for tick in ticks])
    ax.set_yticks([])
    ax.spines[["left", "top", "right"]].set_visible(False)
    ax.spines["bottom"].set_bounds(0, greatest)
    # Room to either side, as for the names, keeps the ticks inside the axes.
    ax.set_xlim(-0.1 * greatest, 1.1 * greatest)


def _add_legend(
    ax: Axes, style: Style, chart: OutcomeChart, width: float, height: float
) -> float:
    """Add a legend above the bars, in type as large as fits. Return its height."""
    handles: list[Any] = [Patch(color=color, lw=0) for color in _COLORS]
    handles = handles[: len(chart.series)]
    figures = [_summary(series, chart.are_numbers) for series in chart.series]
    keys = ["from the base rate"]
    pale = _pale(_COLORS[0] if len(chart.series) == 1 else "grey", style)
    handles.append(Patch(color=pale, lw=0))
    if chart.has_reports:
        keys.append("share of all reports, not accepted")
        handles.append(Patch(**_hatched(style)))

    for size in style.small * 0.92 ** np.arange(7):
        # In sizes of type, a patch and its gaps are this wide.
        patch_width = 3 * size
        texts = [
            _entry(series.name, summary, style, size, width - patch_width)
            for series, summary in zip(chart.series, figures, strict=True)
        ]
        texts += keys
        entry_width = max(style.width(text, size) for text in texts) + patch_width
        columns = int(np.clip(width / entry_width, 1, len(texts)))
        legend_height = 1.4 * size * math.ceil(len(texts) / columns)
        if entry_width <= width and legend_height < 0.3 * height:
            break

    look = canvas.TIGHT_LEGEND | {"fontsize": size, "ncols": columns}
    legend = canvas.legend(ax, style, handles, texts, loc="upper left", **look)
    legend.set_in_layout(False)
    # The line below it is for the heading of the amounts.
    return legend_height + (1.2 if chart.has_reports else 0.8) * style.small


def _summary(series: Series, are_numbers: bool) -> str:
    """The main figures of an opinion."""
    uncertainty = f"uncertainty {series.opinion.u:.2f}"
    if are_numbers:
        return f"mean {series.opinion.mean():.3g}, {uncertainty}"
    return uncertainty


def _entry(
    name: str | None, summary: str, style: Style, size: float, room: float
) -> str:
    """An opinion's line in the legend. A long name is cut, but the figures are not."""
    if name is None:
        return summary
    is_maths = style.parse_math and "$" in name.replace(r"\$", "")
    if not is_maths:
        room = max(room - style.width(f": {summary}", size), 6 * size)
        name = _fitted(name, style, size, room, most_lines=1)
    return f"{name}: {summary}"
