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
from ._looks import looks_of
from ._options import NameOptions, PictureOptions, drawing_options
from .colors import lightness

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_opinion_triangle"]

_LIMITS = np.array([(-0.2, -0.16), (1.2, 0.96)])


@drawing_options(NameOptions)
def draw_opinion_triangle(
    opinions: Opinion | Iterable[Opinion] | Mapping[Any, Any],
    *,
    ax: Axes | None = None,
    max_labels: int = 12,
    show_base_rate: bool = False,
    show_scale: bool = True,
    colors: Any = None,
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
    show_scale : bool, default True
        Number the lines of equal belief, disbelief and uncertainty along the sides.
    colors : colour, list or dict by label, optional
        The points' colours. By default each has the colour of its opinion.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        ``labels``, ``font_size``, ``font_family``
        and ``parse_math``, as in `draw_trust_network`. The keys of a dict are labels.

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
    picture, fills = PictureOptions(**options, colors=colors), colors_of(*parts.T)
    keys = [x[0] for x in pairs] if isinstance(colors, Mapping) else range(len(pairs))
    for label in set(colors) - set(keys) if isinstance(colors, Mapping) else ():
        raise ValueError(f"colors has {label!r}, which is no label of the opinions")
    for own in looks_of(
        picture, ["colors"], keys, lambda x: list(map(x.get, keys))
    ).values():
        fills = np.where(np.isnan(own), np.insert(fills, 3, 1, axis=1), own)
    from . import _canvas as canvas

    ax, style = canvas.start(ax, (6.4, 5.2), picture)
    canvas.shade_triangle(ax, style, 0.16 if lightness(style.paper) > 0.5 else 0.35)
    xy, few = parts @ canvas.CORNERS, len(parts) <= 100
    area, rim = (70 if few else 12) * style.scale**1.5, 0.7 if few else 0.15
    dots = ax.scatter(xy[:, 0], xy[:, 1], area, zorder=3, gid="opinions")
    dots.set(facecolor=fills, edgecolor=style.ink, linewidth=rim)
    ax.set(xlim=_LIMITS[:, 0], ylim=_LIMITS[:, 1])

    certain_first = np.argsort(parts[:, 2], kind="stable")[:max_labels]
    labels = [(pairs[i][0], xy[i]) for i in certain_first if pairs[i][0] is not None]
    if show_base_rate:
        labels += _projections(ax, style, [pairs[i][1] for i in certain_first])
    for name, value in numbers:
        ax.plot(value, 0, "|", ms=11 * style.scale, markeredgewidth=2, color=style.ink)
        labels.append((name, np.array([value, 0])))
    labels = [(picture.name(x, isinstance(opinions, dict)), at) for x, at in labels]
    scale, space = canvas.settled_size(ax) / np.ptp(_LIMITS, axis=0), Space()
    _grid(ax, style, space, scale, check.flag("show_scale", show_scale))
    space.take(xy[:: len(xy) // 1000 + 1] * scale, 5 * style.scale)
    _write_labels(ax, style, space, scale, labels, len(xy) > 30)
    return ax


def _grid(ax: Axes, style: Style, space: Space, scale: Floats, numbered: bool) -> None:
    """Draw the lines of equal shares, and name the corners and the lines."""
    from ._canvas import CORNERS, write

    def note(text: str, xy: Floats, side: Any, size: float, gid: str) -> None:
        half = style.measure(text, size) / 2
        offset = np.multiply(side, half + 3 * style.scale)
        write(ax, style, text, xy, offset, fontsize=size, color=style.faint, gid=gid)
        space.take(xy * scale + offset, half, 10)

    space.take(np.linspace(CORNERS, np.roll(CORNERS, 1, axis=0), 60) * scale, 1.5, 0.4)
    # In a small panel, the corners' names leave room for one number on the base.
    size = 0.75 * style.size
    has_room = scale[0] > 4.6 * style.measure("b 0.25", size)[0]
    for i, name in enumerate(("belief", "disbelief", "uncertainty")):
        note(name, CORNERS[i], (0, 1.2 if i == 2 else -1.2), 1.1 * style.size, "corner")
        for share in (0.25, 0.5, 0.75):
            ends = share * CORNERS[i] + (1 - share) * np.roll(CORNERS, -i, axis=0)[1:]
            ax.plot(*ends.T, color=style.paper, linewidth=0.9, zorder=0.5)
            if numbered and (has_room or share == 0.5 or name != "belief"):
                side = ((0, -1), (-1, 0), (1, 0))[i]
                note(f"{name[0]} {share:g}", ends[0], side, size, "scale")


def _projections(ax: Axes, style: Style, opinions: list[Opinion]) -> list[Any]:
    """Draw the base rates and the ways to the expectations, and give their labels."""
    from ._canvas import CORNERS

    labels, size = [], {"linewidth": 0.9 * style.scale, "markersize": 4 * style.scale}
    look: Any = size | {"markevery": [1], "zorder": 2}
    for a in dict.fromkeys(x.a for x in opinions):
        way = np.array([CORNERS[2], (a, 0)])
        ax.plot(*way.T, "^--", color=style.faint, gid="base rate", **look)
        labels.append((f"a = {a:.2g}", way[1]))
    for x in opinions:
        way = np.array([tuple(x) @ CORNERS, (x.expectation(), 0)])
        ax.plot(*way.T, "o:", color=style.ink, gid="projection", **look)
        labels.append((f"E = {x.expectation():.2f}", way[1]))
    return labels


def _labelled(opinions: Any) -> list[tuple[Any, Any]]:
    if isinstance(opinions, Opinion):
        return [(None, opinions)]
    if isinstance(opinions, Mapping):
        return list(opinions.items())
    return [x if isinstance(x, tuple) and len(x) == 2 else (None, x) for x in opinions]


def _write_labels(
    ax: Axes, style: Style, space: Space, scale: Floats, labels: Any, crowded: bool
) -> None:
    """Put each label in the freest place near its point."""
    from ._canvas import write

    grow, size, (low, high) = style.scale, 0.9 * style.size, _LIMITS * scale
    leader = {"arrowstyle": "-", "color": style.faint, "lw": 0.5, "shrinkA": 0}
    # In a crowd, only a line can say which point a label belongs to.
    distances = np.repeat([14 if crowded else 7, 20, 32, 48, 66, 86], 8)
    for name, xy in labels:
        half = style.measure(text := folded(name), size) / 2 + 1
        offsets = np.concatenate([around(half, grow * d) for d in distances[::8]])
        centres = xy * scale + offsets
        outside = np.maximum(low - centres + half, centres + half - high).clip(0)
        cost = 0.2 * grow**2 * distances + 100 * outside.sum(axis=1)
        best = space.claim(centres, half, cost)
        look: dict[str, Any] = {"fontsize": size, "zorder": 4, "gid": "name"}
        if distances[best] > 7:
            space.take(xy * scale + np.linspace(0, 1, 12)[:, None] * offsets[best], 1.5)
            look["arrowprops"] = leader | {"shrinkB": 4}
        write(ax, style, text, xy, offsets[best], **look)
