"""Fit the rows of an explanation into a panel, and draw them. Lengths are in points.

From the top, the panel has the title, the verdict as a strip, the legend, the rows and
the footer. A row has its name on the left, its bars in the middle, and a note on the
right.
"""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from .._common.types import Floats
from ..algebra.colors import colors_of
from . import _canvas as canvas
from ._limits import EarlierLimits
from ._options import PictureOptions
from ._panel import Margins, leave_margins
from ._style import Style
from ._witness_rows import Chart, Row

#: The greatest shares of the panel's width: for the names, and for the notes.
_NAMES_SHARE = 0.3
_NOTES_SHARE = 0.3
#: The least share of the panel's height that the axes keep.
_LEAST_HEIGHT_SHARE = 0.3
#: In sizes of type: the heights of the verdict's strip and of the legend, the least
#: height of a row, the gap between rows, and the greatest thickness of a bar.
_STRIP_HEIGHT = 1.3
_LEGEND_HEIGHT = 1.7
_ROW_HEIGHT = 1.25
_ROW_GAP = 0.2
_THICKEST_BAR = 1.8
#: A bar of reported evidence is cut off at this share of the longest accepted bar.
#: Else what was ignored would be the first thing that one sees.
_LONGEST_REPORT = 0.6
#: For a new figure: its width in inches, and the characters on a line of a note.
_FIGURE_WIDTH = 8
_NOTE_LENGTH = 30


class _Line(NamedTuple):
    """A row, with its texts in the form that fits."""

    row: Row
    name: str
    note: str
    height: float


def draw_chart(chart: Chart, k: int, picture: PictureOptions, ax: Axes | None) -> Axes:
    """Draw up to `k` witnesses. A small panel gets fewer, and shorter texts."""
    ax, style = canvas.start(ax, _figure_size(chart, k), picture)
    earlier = EarlierLimits(ax)
    width, height = canvas.settled_size(ax)
    style = canvas.style_for_panel(style, picture, width / 36, height / 18)

    title = style.wrap(chart.title, style.size, width)
    canvas.default_title(ax, title, **style.text(title, fontsize=style.size))
    footer = style.wrap(chart.footer, style.small, width)
    above = canvas.title_height(ax, style)
    below = style.measure(footer, style.small)[1] + 1.4 * style.size + 10
    axes_height = max(height - above - below, _LEAST_HEIGHT_SHARE * height)
    rows_height = max(axes_height - _header_height(style), style.size)
    lines = _lines_that_fit(chart, k, style, width, rows_height)

    names_width, notes_width = _widths_of_texts(lines, style)
    # If the title and the footer are too tall for the panel, both reach out of it.
    share_per_point = (1 - axes_height / height) / (above + below)
    margins = Margins(
        left=names_width / width,
        right=notes_width / width,
        bottom=below * share_per_point,
        top=above * share_per_point,
    )
    # The unit of the y axis is a point, counted down from the top of the first row.
    middles, thickness = _places_of_rows(lines, style, rows_height)
    (zero_line,) = ax.plot([0, 0], [0, rows_height], color=style.ink, linewidth=0.8)
    leave_margins(ax, margins, zero_line)

    rows = [line.row for line in lines]
    _draw_bars(ax, style, rows, middles, thickness)
    ax.set_xlim(_range_of(rows))
    ax.set_ylim(rows_height, -_header_height(style))
    earlier.include()
    _number_cut_bars(ax, style, rows, middles)
    _write_lines(ax, style, lines, middles)
    _draw_verdict(ax, style, chart, margins)
    _add_legend(ax, style, margins)
    _set_amount_axis(ax, style, width - names_width - notes_width)

    middle = margins.across(0.5)
    ax.title.set_x(middle)
    look = style.text(footer, fontsize=style.small, parse_math=False)
    ax.set_xlabel(footer, x=middle, **look)
    return ax


# Fitting


def _figure_size(chart: Chart, k: int) -> tuple[float, float]:
    """The inches of a new figure, which is as tall as the rows and their notes need."""
    height = 2.4 + 0.15 * chart.footer.count("\n")
    for row in chart.rows(k):
        note_lines = len(row.note) // _NOTE_LENGTH + 1
        height += 0.18 + 0.14 * note_lines
    return _FIGURE_WIDTH, height


def _header_height(style: Style) -> float:
    """The room above the first row, for the verdict's strip and the legend."""
    return (_STRIP_HEIGHT + _LEGEND_HEIGHT) * style.size


def _name_size(style: Style) -> float:
    """The size of type of a row's name."""
    return 0.9 * style.size


def _note_size(style: Style) -> float:
    """The size of type of a row's note."""
    return 0.8 * style.size


def _lines_that_fit(
    chart: Chart, k: int, style: Style, width: float, height: float
) -> list[_Line]:
    """The rows in full, if they fit. Else the reasons go first, and then witnesses."""
    lines = [_full_line(row, style, width) for row in chart.rows(k)]
    if sum(line.height for line in lines) <= height:
        return lines
    row_count = int(height / (_ROW_HEIGHT * style.size))
    k = min(k, max(row_count, 1))
    while k > 1 and len(chart.rows(k)) > row_count:
        k -= 1
    return [_short_line(row, style, width) for row in chart.rows(k)]


def _full_line(row: Row, style: Style, width: float) -> _Line:
    """A row with its reason. Its texts may take several lines."""
    name = _fitting_name(row, style, _NAMES_SHARE * width, most_lines=2)
    note = style.wrap(row.note, _note_size(style), _NOTES_SHARE * width)
    note = style.shorten(note, _note_size(style), _NOTES_SHARE * width)
    text_height = max(
        style.measure(name, _name_size(style))[1],
        style.measure(note, _note_size(style))[1],
    )
    height = max(text_height + _ROW_GAP * style.size, _ROW_HEIGHT * style.size)
    return _Line(row, name, note, height)


def _short_line(row: Row, style: Style, width: float) -> _Line:
    """A row on one line, without its reason."""
    name = _fitting_name(row, style, _NAMES_SHARE * width, most_lines=1)
    note = style.shorten(row.status, _note_size(style), _NOTES_SHARE * width)
    return _Line(row, name, note, _ROW_HEIGHT * style.size)


def _fitting_name(row: Row, style: Style, room: float, most_lines: int) -> str:
    """The fullest name of a row that fits; or else the start of its shortest one."""
    size = _name_size(style)
    for name in row.names:
        wrapped = style.wrap(name, size, room)
        if wrapped.count("\n") < most_lines and style.width(wrapped, size) <= room:
            return wrapped
    return style.shorten(row.names[-1].replace("\n", " "), size, room)


def _widths_of_texts(lines: list[_Line], style: Style) -> tuple[float, float]:
    """The room that the names and the notes need beside the axes."""
    names = "\n".join(line.name for line in lines)
    notes = "\n".join(line.note for line in lines)
    gap = 0.7 * style.size
    names_width = style.width(names, _name_size(style))
    notes_width = style.width(notes, _note_size(style))
    return names_width + gap, notes_width + gap


def _places_of_rows(
    lines: list[_Line], style: Style, room: float
) -> tuple[Floats, float]:
    """The middle of each row, when all fill the `room`; and the thickness of a bar."""
    if not lines:
        return np.zeros(0), 0
    heights = np.array([line.height for line in lines])
    heights *= room / heights.sum()
    thickness = min(0.72 * heights.min(), _THICKEST_BAR * style.size)
    return heights.cumsum() - heights / 2, thickness


def _range_of(rows: list[Row]) -> tuple[float, float]:
    """The limits of the axis. They hold each accepted bar, but not each report."""
    longest = {
        amount: max((row.total(amount) for row in rows), default=0)
        for amount in ("p", "n", "reported_p", "reported_n")
    }
    longest_accepted = max(longest["p"], longest["n"])
    left = longest["reported_n"]
    right = longest["reported_p"]
    if longest_accepted > 0:
        cut_at = _LONGEST_REPORT * longest_accepted
        # A report may always reach a little past the accepted bars on its own side.
        left = min(left, max(1.3 * longest["n"], cut_at))
        right = min(right, max(1.3 * longest["p"], cut_at))
    if left + right == 0:
        return -1, 1
    gap = 0.02 * (left + right)
    return -left - gap, right + gap


# Drawing


def _reported_look(style: Style, color: Any) -> dict[str, Any]:
    """A pale fill, and an outline that shows on any background."""
    opacity = 0.13 if style.has_light_paper else 0.3
    return {"facecolor": (*color, opacity), "edgecolor": style.faint, "linewidth": 0.4}


def _draw_bars(
    ax: Axes, style: Style, rows: list[Row], middles: Floats, thickness: float
) -> None:
    """Draw positive evidence to the right, and negative evidence to the left."""
    sides = (("p", 1, colors_of(1, 0, 0)), ("n", -1, colors_of(0, 1, 0)))
    for amount, direction, color in sides:
        reported = f"reported_{amount}"
        widths = [direction * row.total(reported) for row in rows]
        look = _reported_look(style, color)
        ax.barh(middles, widths, thickness, gid=reported, **look)
        widths = [direction * row.total(amount) for row in rows]
        ax.barh(middles, widths, thickness, gid=amount, color=color, linewidth=0)


def _number_cut_bars(ax: Axes, style: Style, rows: list[Row], middles: Floats) -> None:
    """Where a report runs past the end of the axis, write how large it is."""
    left, right = ax.get_xlim()
    look = style.text(
        fontsize=0.75 * style.size,
        va="center_baseline",
        bbox=style.box(alpha=0.7),
        transform=ax.get_yaxis_transform(),
        gid="cut-off",
    )
    for row, middle in zip(rows, middles, strict=True):
        negative = row.total("reported_n")
        positive = row.total("reported_p")
        if -negative < left:
            ax.text(0, middle, f"← {negative:.4g}", ha="left", **look)
        if positive > right:
            ax.text(1, middle, f"{positive:.4g} →", ha="right", **look)


def _write_lines(ax: Axes, style: Style, lines: list[_Line], middles: Floats) -> None:
    """Write each row's name on the left, and its note on the right."""
    names = [line.name for line in lines]
    look = style.text("".join(names), fontsize=_name_size(style), va="center")
    ax.set_yticks(middles, names, **look)
    ax.tick_params(axis="y", length=0, pad=0.4 * style.size)
    ax.spines["left"].set_visible(False)
    ax.grid(False, axis="y")
    for line, middle in zip(lines, middles, strict=True):
        canvas.write(
            ax,
            style,
            line.note,
            (1, middle),
            (0.5 * style.size, 0),
            xycoords=("axes fraction", "data"),
            fontsize=_note_size(style),
            color=style.faint,
            ha="left",
            parse_math=False,
            gid="note",
        )


def _draw_verdict(ax: Axes, style: Style, chart: Chart, margins: Margins) -> None:
    """Draw the verdict's three shares as a strip, as wide as most of the panel."""
    opinion = chart.opinion
    parts = [
        ("disbelief", opinion.d, colors_of(0, 1, 0), "black"),
        ("uncertainty", opinion.u, colors_of(0, 0, 1), "black"),
        ("belief", opinion.b, colors_of(1, 0, 0), "white"),
    ]
    if chart.is_blocked:
        parts = [("blocked", 1, colors_of(0, 1, 0), "black")]

    start = margins.across(0.04)
    length = margins.across(0.96) - start
    length_in_points = length * canvas.size_in_points(ax)[0]
    top = -_header_height(style)
    height = _STRIP_HEIGHT * style.size
    placing: Any = {"transform": ax.get_yaxis_transform(), "clip_on": False}
    for name, share, color, ink in parts:
        span = (start, share * length)
        strip = ax.broken_barh([span], (top, height), facecolor=color, **placing)
        strip.set(gid="verdict", linewidth=0, in_layout=False)
        if style.width(name, style.small) < share * length_in_points:
            look = style.text(fontsize=style.small, color=ink, va="center_baseline")
            middle = start + share * length / 2
            look |= placing
            ax.text(middle, top + height / 2, name, ha="center", gid="share", **look)
        start += share * length


def _add_legend(ax: Axes, style: Style, margins: Margins) -> None:
    """Add the legend, just above the first row."""
    handles = [
        Patch(facecolor=style.faint, linewidth=0),
        Patch(**_reported_look(style, style.faint)),
    ]
    canvas.legend(
        ax,
        style,
        handles,
        ["accepted", "reported"],
        loc="center",
        bbox_to_anchor=(margins.across(0.5), -_LEGEND_HEIGHT * style.size / 2),
        bbox_transform=ax.get_yaxis_transform(),
        ncols=2,
        fontsize=_note_size(style),
        **canvas.TIGHT_LEGEND,
    )


def _set_amount_axis(ax: Axes, style: Style, width: float) -> None:
    """Give the axis as many ticks as fit. Amounts have no sign, on either side."""
    tick_count = int(np.clip(width / (4.5 * style.size), 2, 7))
    ax.xaxis.set_major_locator(MaxNLocator(tick_count, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(_without_sign)
    ax.tick_params(axis="x", labelsize=_name_size(style))


def _without_sign(amount: float, _position: float) -> str:
    """The label of a tick."""
    return f"{abs(amount):g}"
