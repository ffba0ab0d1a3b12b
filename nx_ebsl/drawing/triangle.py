"""Opinions as points in the triangle of belief, disbelief and uncertainty."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.options import Unpack
from .._common.types import Floats
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion, _require_opinions
from ..algorithms.compare import Comparison
from ._geometry import Space, around, folded
from ._options import NameOptions, PictureOptions, drawing_options
from .colors import lightness

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_opinion_triangle"]

_LIMITS = np.array([(-0.2, -0.14), (1.2, 0.96)])


@drawing_options(NameOptions)
def draw_opinion_triangle(
    opinions: Opinion | Iterable[Opinion] | Mapping[Any, Any],
    *,
    ax: Axes | None = None,
    max_labels: int = 12,
    show_base_rate: bool = False,
    **options: Unpack[NameOptions],
) -> Axes:
    """Draw opinions in the triangle of belief, disbelief and uncertainty.

    Parameters
    ----------
    opinions : Opinion, list of them, or mapping from label to Opinion
        A row of results, its `ranked` list and the result of `compare_methods` all
        work. The flow-based number, which has no uncertainty, is a mark on the base.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    max_labels : int, default 12
        Of more opinions than this, only the most certain are labelled.
    show_base_rate : bool, default False
        Draw a line from the top to each base rate on the base. Parallel to it, project
        each labelled opinion onto its expectation.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        ``labels``, ``font_size`` and ``font_family``, as in `draw_trust_network`.

    Raises
    ------
    TypeError
        If one of them is no `Opinion`.

    See Also
    --------
    draw_beta : Opinions as densities.

    Examples
    --------
    >>> methods = ebsl.compare_methods(ebsl.bridge_network(), 1, "P")
    >>> ax = ebsl.draw_opinion_triangle(methods)
    """
    check.count("max_labels", max_labels)
    pairs = _labelled(opinions)
    numbers = []
    if isinstance(opinions, Comparison):
        numbers = [(name, x) for name, x in pairs if isinstance(x, float)]
        pairs = [(name, x) for name, x in pairs if isinstance(x, Opinion)]
    _require_opinions(*(x for _, x in pairs))
    parts = np.array([tuple(x) for _, x in pairs]).reshape(-1, 3)
    picture = PictureOptions(**options)
    from . import _canvas as canvas

    ax, style = canvas.start(ax, (6.4, 5.1), picture)
    canvas.shade_triangle(
        ax, style, alpha=0.16 if lightness(style.paper) > 0.5 else 0.35
    )
    for share in (0.25, 0.5, 0.75):
        for corner in range(3):
            ends = share * canvas.CORNERS[corner] + (1 - share) * np.delete(
                canvas.CORNERS, corner, 0
            )
            ax.plot(*ends.T, color=style.paper, linewidth=0.9, zorder=0.5)
    names = ("belief", "disbelief", "uncertainty")
    corners = canvas.CORNERS + np.array([(0, -0.075), (0, -0.075), (0, 0.055)])
    for name, (x, y) in zip(names, corners, strict=True):
        ax.text(
            x,
            y,
            name,
            ha="center",
            va="center",
            **style.text(fontsize=1.1 * style.size, color=style.faint),
        )
    xy = parts @ canvas.CORNERS
    few = len(xy) <= 100
    ax.scatter(
        xy[:, 0],
        xy[:, 1],
        (70 if few else 12) * style.scale**1.5,
        colors_of(*parts.T),
        edgecolors=style.ink,
        linewidths=0.7 if few else 0.15,
        zorder=3,
        gid="opinions",
    )
    ax.set(xlim=_LIMITS[:, 0], ylim=_LIMITS[:, 1])

    certain_first = np.argsort(parts[:, 2], kind="stable")[:max_labels]
    labels = [(pairs[i][0], xy[i]) for i in certain_first if pairs[i][0] is not None]
    if show_base_rate:
        labels += _projections(ax, style, [pairs[i][1] for i in certain_first])
    for name, value in numbers:
        ax.plot(
            value,
            0,
            marker="|",
            markersize=11 * style.scale,
            markeredgewidth=2,
            color=style.ink,
        )
        labels.append((name, np.array([value, 0])))
    _write_labels(
        ax,
        style,
        [(picture.name(name), at) for name, at in labels],
        xy[:: len(xy) // 1000 + 1],
        corners,
    )
    return ax


def _projections(ax: Axes, style: Style, opinions: list[Opinion]) -> list[Any]:
    """Draw the base rates and the ways to the expectations, and give their labels."""
    from ._canvas import CORNERS

    labels, size = [], {"linewidth": 0.9 * style.scale, "markersize": 4 * style.scale}
    look: Any = size | {"markevery": [1], "zorder": 2}
    for a in dict.fromkeys(x.a for x in opinions):
        top = CORNERS[2]
        ax.plot(
            [top[0], a], [top[1], 0], "^--", color=style.faint, gid="base rate", **look
        )
        labels.append((f"a = {a:.2g}", np.array([a, 0])))
    for x in opinions:
        at, mean = np.array(tuple(x)) @ CORNERS, x.expectation()
        ax.plot(
            [at[0], mean], [at[1], 0], "o:", color=style.ink, gid="projection", **look
        )
        labels.append((f"E = {mean:.2f}", np.array([mean, 0])))
    return labels


def _labelled(opinions: Any) -> list[tuple[Any, Any]]:
    if isinstance(opinions, Opinion):
        return [(None, opinions)]
    if isinstance(opinions, Mapping):
        return list(opinions.items())
    return [x if isinstance(x, tuple) and len(x) == 2 else (None, x) for x in opinions]


def _write_labels(
    ax: Axes,
    style: Style,
    labels: list[tuple[Any, Floats]],
    markers: Floats,
    corners: Floats,
) -> None:
    from . import _canvas as canvas

    canvas.settle_layout(ax)
    scale = canvas.size_in_points(ax) / np.ptp(_LIMITS, axis=0)
    space = Space()
    grow = style.scale
    space.take(markers * scale, 5 * grow)
    space.take(corners * scale, grow * np.array([32, 7]))
    sides = np.linspace(canvas.CORNERS, np.roll(canvas.CORNERS, 1, axis=0), 60)
    space.take(sides * scale, 1.5, 0.4)
    # In a crowd, only a line can say which point a label belongs to.
    distances = np.repeat([7 if len(markers) <= 30 else 14, 20, 32, 48, 66, 86], 8)
    for name, xy in labels:
        text = folded(name)
        half = style.measure(text, 0.9 * style.size) / 2 + 1
        offsets = np.concatenate([around(half, grow * d) for d in distances[::8]])
        centres = xy * scale + offsets
        outside = np.maximum(
            _LIMITS[0] * scale - centres + half, centres + half - _LIMITS[1] * scale
        )
        best = space.claim(
            centres,
            half,
            0.2 * grow**2 * distances + 100 * np.maximum(outside, 0).sum(axis=1),
        )
        leader = {
            "arrowstyle": "-",
            "color": style.faint,
            "linewidth": 0.5,
            "shrinkA": 0,
            "shrinkB": 4,
        }
        if distances[best] > 7:
            space.take(xy * scale + np.linspace(0, 1, 12)[:, None] * offsets[best], 1.5)
        ax.annotate(
            text,
            tuple(xy),
            tuple(offsets[best]),
            textcoords="offset points",
            ha="center",
            va="center",
            arrowprops=leader if distances[best] > 7 else None,
            zorder=4,
            gid="name",
            **style.text(text, fontsize=0.9 * style.size),
        )
