"""The Beta distributions behind opinions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._common import check
from .._common.options import Unpack
from .._common.types import Floats
from ..algebra.opinion import Opinion, require_opinions
from ._opinions import blocked_labels, labelled, name_of
from ._options import NameOptions, PictureOptions, drawing_options

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_beta"]

_MOST_OPINIONS = 20
_DASHES = ("-", "--", "-.", ":")
#: A density with more evidence than this is too narrow to draw as a curve.
_MOST_EVIDENCE = 1e10
#: A peak is cut off at this many times the lowest one, which would else look flat.
_TALLEST_PEAK = 12
#: Two decimals say too little of an interval that is narrower than this.
_NARROW_INTERVAL = 0.02


class _Density(NamedTuple):
    """A curve to draw. It has no points if all the mass lies on one rate."""

    rates: Floats
    heights: Floats
    #: The height that it needs in the picture.
    peak: float


@drawing_options(NameOptions)
def draw_beta(
    opinions: Opinion | Iterable[Opinion] | Mapping[Any, Any],
    *,
    ax: Axes | None = None,
    level: float = 0.95,
    **options: Unpack[NameOptions],
) -> Axes:
    """Draw the density of the true rate behind each opinion.

    It is that of ``Beta(p + c*a, n + c*(1 - a))``. Under the curves, a mark shows each
    expectation, and a bar its credible interval. An opinion that is certain of
    the rate is an upright line. A blocked node in a row gets no curve.

    Parameters
    ----------
    opinions : Opinion, list of them, or mapping from label to Opinion
        At most 20. A row's `ranked` list works too.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    level : float, default 0.95
        The level of the intervals.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    Other Parameters
    ----------------
    **options
        ``title``, ``labels``, ``font_size``, ``font_family`` and ``parse_math``, as in
        `draw_trust_network`. The keys of a dict are labels.

    Raises
    ------
    ValueError
        If there are no opinions, or too many to tell apart.

    See Also
    --------
    Opinion.interval : The figures behind a bar.

    Examples
    --------
    >>> ax = ebsl.draw_beta({"3 of 4": ebsl.Opinion.from_evidence(3, 1)})
    """
    check.proper_fraction("level", level)
    pairs = labelled(opinions)
    picture = PictureOptions(**options)
    require_opinions(*(opinion for _, opinion in pairs))
    if not 0 < len(pairs) <= _MOST_OPINIONS:
        raise ValueError(
            f"opinions has {len(pairs):,} entries, and must have 1 to "
            f"{_MOST_OPINIONS}; of a row, draw row.ranked(5)"
        )
    # Nobody gave the evidence that puts a blocked node last, so it gets no curve.
    blocked = blocked_labels(opinions)
    if blocked:
        pairs = [(label, opinion) for label, opinion in pairs if label not in blocked]

    from matplotlib.lines import Line2D

    from . import _canvas as canvas
    from ._limits import EarlierLimits

    ax, style = canvas.start(ax, (7, 4 + 0.15 * len(pairs)), picture)
    earlier = EarlierLimits(ax)
    densities = [_density(opinion) for _, opinion in pairs]
    top = _top_of(densities)
    # Under the curves, each opinion has a row for its interval.
    row_height = top / 16
    handles = []
    texts = []
    looks = zip(style.lines(), cycle(_DASHES))
    for row, (label, opinion) in enumerate(pairs):
        marked, dashes = next(looks)
        marked["linestyle"] = dashes
        plain: Any = marked | {"marker": ""}
        density = densities[row]
        mean = opinion.expectation()
        low, high = opinion.interval(level)
        depth = -(row + 1) * row_height

        if len(density.rates):
            ax.plot(density.rates, density.heights, gid="density", **plain)
        else:
            ax.plot([mean, mean], [0, top], gid="density", **plain)
        ax.plot([low, high], [depth, depth], gid="interval", **plain)
        handles += ax.plot(mean, depth, gid="expectation", clip_on=False, **marked)

        text = _figures(mean, low, high)
        if label is not None:
            text = f"{name_of(label, opinions, picture)}: {text}"
        texts.append(text)
    for label in blocked:
        handles.append(Line2D([], [], linestyle=""))
        texts.append(f"{name_of(label, opinions, picture)}: {blocked[label]}")

    bottom = -(len(pairs) + 0.8) * row_height
    _set_axes(ax, style, bottom, top, level)
    _add_legend(ax, style, handles, texts)
    earlier.include()
    return ax


def _figures(mean: float, low: float, high: float) -> str:
    """An expectation and its interval. A narrow interval gets a third decimal."""
    decimals = 3 if 0 < high - low < _NARROW_INTERVAL else 2
    return f"{mean:.{decimals}f} ({low:.{decimals}f} to {high:.{decimals}f})"


def _density(opinion: Opinion) -> _Density:
    """The density of the Beta distribution that belongs to an opinion."""
    from scipy import stats

    alpha = opinion.p + opinion.c * opinion.a
    beta = opinion.n + opinion.c * (1 - opinion.a)
    is_curve = min(alpha, beta) > 0 and alpha + beta < _MOST_EVIDENCE
    if not is_curve:
        return _Density(np.zeros(0), np.zeros(0), peak=0)

    # Closer together where the mass is, or a narrow peak would slip through.
    low, high = opinion.interval(0.99999)
    rates = np.union1d(np.linspace(0, 1, 400), np.linspace(low, high, 200))
    rates = rates.clip(1e-12, 1 - 1e-12)
    heights = stats.beta.pdf(rates, alpha, beta)

    if min(alpha, beta) < 1:
        # It is infinite at an end, so its height goes by the rest.
        is_inner = abs(rates - 0.5) < 0.48
        peak = heights[is_inner].max(initial=1)
    else:
        peak = heights.max()
    return _Density(rates, heights, float(peak))


def _top_of(densities: list[_Density]) -> float:
    """The height up to which the curves are shown."""
    peaks = [density.peak for density in densities if density.peak > 0]
    height = 1.5  # a flat density, which is 1, should not touch the top
    if peaks:
        tallest = min(max(peaks), _TALLEST_PEAK * min(peaks))
        height = max(height, tallest)
    return 1.1 * height


def _set_axes(ax: Axes, style: Style, bottom: float, top: float, level: float) -> None:
    """Set the limits and labels. The rows of intervals, below 0, get no ticks."""
    from . import _canvas as canvas

    ax.axhline(0, color=style.faint, linewidth=0.6)
    ax.set(xlim=(-0.01, 1.01), ylim=(bottom, top), ylabel="density")
    ax.set_yticks([tick for tick in ax.get_yticks() if 0 <= tick <= top])
    size = 0.9 * style.size
    width, _ = canvas.size_in_points(ax)
    caption = f"true rate; below, its expectation and {level:.0%} interval"
    ax.set_xlabel(style.wrap(caption, size, width), fontsize=size)


def _add_legend(ax: Axes, style: Style, handles: list[Any], texts: list[str]) -> None:
    """Add a legend above the curves, in type that is as large as fits.

    It stands inside the axes, so that it takes no room from other panels.
    """
    from . import _canvas as canvas

    width, height = canvas.settled_size(ax)
    # In sizes of type: the longest text, with its line and the gaps.
    entry_width = max(style.width(text, 1) for text in texts) + 4.5
    for size in style.small * 0.92 ** np.arange(7):
        columns = int(np.clip(width / (entry_width * size), 1, len(texts)))
        rows = np.ceil(len(texts) / columns)
        share_of_height = 1.55 * size * rows / height
        if entry_width * size <= width and share_of_height < 0.4:
            break

    bottom, top = ax.get_ylim()
    share_of_curves = 1 - min(share_of_height, 0.6)
    ax.set_ylim(bottom, bottom + (top - bottom) / share_of_curves)
    look = canvas.TIGHT_LEGEND | {"handlelength": 3, "fontsize": size, "ncols": columns}
    legend = canvas.legend(
        ax, style, handles, texts, loc="upper right", frameon=True, **look
    )
    legend.set_in_layout(False)
    legend.get_frame().set_linewidth(0)
