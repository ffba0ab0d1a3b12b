"""Opinions as points in the triangle of belief, disbelief and uncertainty."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.options import Unpack
from .._common.types import Floats
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion, require_opinions
from ..algorithms.compare import Comparison
from ._labels import SIDES, TEXT_WEIGHT, Space, folded, gaps_between, offsets_around
from ._looks import looks_by_key
from ._opinions import blocked_labels, labelled, name_of
from ._options import NameOptions, PictureOptions, drawing_options

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_opinion_triangle"]

#: The lower left and the upper right corner of the axes.
_LIMITS = np.array([(-0.2, -0.16), (1.2, 0.96)])
#: For each corner: its name, the side of it on which that stands, and the side of the
#: triangle's edge on which its shares are numbered.
_CORNER_TEXTS = (
    ("belief", (0, -1.2), (0, -1)),
    ("disbelief", (0, -1.2), (-1, 0)),
    ("uncertainty", (0, 1.2), (1, 0)),
)
#: More opinions than this get small dots.
_MOST_LARGE_DOTS = 100
#: More opinions than this are a crowd, in which each label needs a line to its dot.
_CROWD = 30
#: In points: how far from its dot a label stands if it has no line, and if it has one.
_ADJACENT = 7
_NEAREST_IN_CROWD = 14
_FURTHER = (20, 32, 48, 66, 86)
#: In points: a label needs no line if its dot is nearer than any other by this much.
_CLEARLY_NEARER = 9
#: In points: a label seems to belong to a dot that is nearer to it than this.
_BESIDE = 12
#: In square points of overlap: the cost of each point of distance, and of a place that
#: seems to belong to another dot.
_DISTANCE_COST = 1.5
_UNCLEAR_COST = 150
#: How bad it is to cover a dot. Other text counts 10.
_DOT_WEIGHT = 3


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
        Of more opinions than this, only the most certain are labelled. In a crowd of
        over 30, a label that finds no room is left out.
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
        ``title``, ``labels``, ``font_size``, ``font_family`` and ``parse_math``, as in
        `draw_trust_network`. The keys of a dict are labels.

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
    pairs = labelled(opinions)
    numbers = []
    if isinstance(opinions, Comparison):
        numbers = [pair for pair in pairs if isinstance(pair[1], float)]
        pairs = [pair for pair in pairs if isinstance(pair[1], Opinion)]
    labels = [label for label, _ in pairs]
    drawn = [opinion for _, opinion in pairs]
    require_opinions(*drawn)
    shares = np.reshape([tuple(opinion) for opinion in drawn], (-1, 3))
    picture = PictureOptions(**options, colors=colors)
    fills = _fills(picture, labels, shares)

    from . import _canvas as canvas
    from ._limits import EarlierLimits

    ax, style = canvas.start(ax, (6.4, 5.2), picture)
    earlier = EarlierLimits(ax)
    width, height = canvas.settled_size(ax)
    if not picture.font_size:
        style = canvas.style_for_panel(style, picture, width / 26, height / 21)
    canvas.shade_triangle(ax, style, alpha=0.16 if style.has_light_paper else 0.35)
    xy = shares @ canvas.CORNERS
    _draw_dots(ax, style, xy, fills)
    ax.set(xlim=_LIMITS[:, 0], ylim=_LIMITS[:, 1])
    earlier.include()

    # Gather what is to be written, each with its point.
    most_certain = np.argsort(shares[:, 2], kind="stable")[:max_labels]
    to_write = [(labels[i], xy[i]) for i in most_certain if labels[i] is not None]
    if show_base_rate:
        to_write += _draw_projections(ax, style, [drawn[i] for i in most_certain])
    for label, number in numbers:
        ax.plot(number, 0, "|", ms=11 * style.scale, markeredgewidth=2, color=style.ink)
        to_write.append((label, np.array([number, 0])))

    blocked = blocked_labels(opinions)
    writer = _Writer(ax, style)
    writer.draw_grid(is_numbered=check.flag("show_scale", show_scale))
    writer.avoid_dots(np.reshape([*xy, *(point for _, point in to_write)], (-1, 2)))
    for label, point in to_write:
        text = folded(name_of(label, opinions, picture))
        if blocked and label in blocked:  # other labels need not be hashable
            text += f"\n({blocked[label]})"
        writer.write_label(text, point, is_crowded=len(xy) > _CROWD)
    return ax


def _fills(picture: PictureOptions, labels: list[Any], shares: Floats) -> Floats:
    """The colour of each dot: the caller's, or else that of its opinion."""
    keys: list[Any] = list(range(len(labels)))
    if isinstance(picture.colors, Mapping):
        keys = labels
        unknown = set(picture.colors) - set(labels)
        if unknown:
            raise ValueError(
                f"colors has {unknown.pop()!r}, which is no label of the opinions"
            )
    usual = colors_of(*shares.T)
    given = looks_by_key(picture, ["colors"], keys, keys).get("colors")
    if given is None:
        return usual
    opaque = np.column_stack([usual, np.ones(len(usual))])
    return np.where(np.isnan(given), opaque, given)


def _draw_dots(ax: Axes, style: Style, xy: Floats, fills: Floats) -> None:
    """Draw a dot for each opinion."""
    if len(xy) <= _MOST_LARGE_DOTS:
        area = 70
        rim = 0.7
    else:
        area = 12
        rim = 0.15
    x, y = xy.T
    dots = ax.scatter(x, y, area * style.scale**1.5, zorder=3, gid="opinions")
    dots.set(facecolor=fills, edgecolor=style.ink, linewidth=rim)


def _draw_projections(
    ax: Axes, style: Style, opinions: list[Opinion]
) -> list[tuple[str, Floats]]:
    """Draw the lines to the base rates and the expectations, and give their labels."""
    from ._canvas import CORNERS

    look: Any = {
        "linewidth": 0.9 * style.scale,
        "markersize": 4 * style.scale,
        "markevery": [1],  # only the end on the base has a marker
        "zorder": 2,
    }
    labels = []
    for base_rate in dict.fromkeys(opinion.a for opinion in opinions):
        foot = np.array([base_rate, 0])
        x, y = np.transpose([CORNERS[2], foot])
        ax.plot(x, y, "^--", color=style.faint, gid="base rate", **look)
        labels.append((f"a = {base_rate:.2g}", foot))
    for opinion in opinions:
        foot = np.array([opinion.expectation(), 0])
        x, y = np.transpose([tuple(opinion) @ CORNERS, foot])
        ax.plot(x, y, "o:", color=style.ink, gid="projection", **look)
        labels.append((f"E = {opinion.expectation():.2f}", foot))
    return labels


class _Writer:
    """Writes the text of a triangle, each piece clear of what is there already."""

    def __init__(self, ax: Axes, style: Style) -> None:
        from ._canvas import settled_size

        self._ax = ax
        self._style = style
        self._space = Space()
        #: The points in one unit of each axis.
        self._scale = settled_size(ax) / ax.viewLim.size
        #: The dots and marks that a label could be taken to name.
        self._dots = np.zeros((0, 2))
        #: Only the text that has been written.
        self._written = Space()

    def draw_grid(self, is_numbered: bool) -> None:
        """Draw the lines of equal shares, and name the corners and the lines."""
        from ._canvas import CORNERS

        style = self._style
        outline = np.linspace(CORNERS, np.roll(CORNERS, 1, axis=0), 60)
        self._space.take(outline * self._scale, half_size=1.5, weight=0.4)
        size = 0.75 * style.size
        # In a small panel, the corners' names leave room for one number on the base.
        is_base_short = self._scale[0] <= 4.6 * style.width("b 0.25", size)

        for index, (name, name_side, number_side) in enumerate(_CORNER_TEXTS):
            corner = CORNERS[index]
            other_corners = np.roll(CORNERS, -index, axis=0)[1:]
            self._write_note(name, corner, name_side, 1.1 * style.size, "corner")
            for share in (0.25, 0.5, 0.75):
                ends = share * corner + (1 - share) * other_corners
                x, y = ends.T
                self._ax.plot(x, y, color=style.paper, linewidth=0.9, zorder=0.5)
                lacks_room = is_base_short and name == "belief" and share != 0.5
                if is_numbered and not lacks_room:
                    text = f"{name[0]} {share:g}"
                    self._write_note(text, ends[0], number_side, size, "scale")

    def _write_note(
        self, text: str, xy: Floats, side: Any, size: float, gid: str
    ) -> None:
        """Write faint text on a fixed side of a point."""
        from ._canvas import write

        style = self._style
        half_size = style.measure(text, size) / 2
        offset = np.multiply(side, half_size + 3 * style.scale)
        write(
            self._ax, style, text, xy, offset, fontsize=size, color=style.faint, gid=gid
        )
        self._space.take(xy * self._scale + offset, half_size, TEXT_WEIGHT)
        self._written.take(xy * self._scale + offset, half_size)

    def avoid_dots(self, xy: Floats) -> None:
        """Keep later labels off the dots. Of very many, a thousand stand for all."""
        sample = xy[:: len(xy) // 1000 + 1]
        self._dots = np.unique(sample, axis=0) * self._scale
        self._space.take(
            self._dots, half_size=5 * self._style.scale, weight=_DOT_WEIGHT
        )

    def write_label(self, text: str, xy: Floats, is_crowded: bool) -> None:
        """Write a label near its point, with a line to it unless that is obvious."""
        from ._canvas import write

        style = self._style
        size = 0.9 * style.size
        point = xy * self._scale
        half_size = style.measure(text, size) / 2 + 1
        offset, needs_line = self._claim_place(point, half_size, is_crowded)
        centre = point + offset
        if is_crowded and self._written.covered_by(centre[None], half_size - 1).any():
            return  # the labels come in their order of importance
        self._written.take(centre, half_size - 1)

        look: dict[str, Any] = {"fontsize": size, "zorder": 4, "gid": "name"}
        if is_crowded:
            look["bbox"] = style.box(alpha=0.7)
        if needs_line:
            line = point + np.linspace(0, 1, 12)[:, None] * offset
            self._space.take(line, half_size=1.5, weight=TEXT_WEIGHT)
            look["arrowprops"] = {
                "arrowstyle": "-",
                "color": style.ink,
                "lw": 0.6 * style.scale,
                "shrinkA": 0,
                "shrinkB": 3 * style.scale,
            }
        write(self._ax, style, text, xy, offset, **look)

    def _claim_place(
        self, point: Floats, half_size: Floats, is_crowded: bool
    ) -> tuple[Floats, bool]:
        """The offset of the best place around a point, and if it needs a line."""
        growth = self._style.scale
        nearest = _NEAREST_IN_CROWD if is_crowded else _ADJACENT
        rings = (nearest, *_FURTHER)
        offsets = np.concatenate(
            [offsets_around(half_size, growth * ring) for ring in rings]
        )
        distances = np.repeat(rings, len(SIDES))
        centres = point + offsets

        # Distance costs a little, and reaching out of the axes costs a lot.
        low, high = np.sort(self._ax.viewLim.get_points() * self._scale, axis=0)
        overhang = np.maximum(low - centres + half_size, centres + half_size - high)
        cost = _DISTANCE_COST * growth**2 * distances
        cost += 100 * overhang.clip(min=0).sum(axis=1)

        # A label that stands by another dot reads as that dot's, even with a line.
        others = self._dots[(self._dots != point).any(axis=1)]
        to_other = gaps_between(centres, half_size, others).min(axis=1, initial=np.inf)
        is_unclear = to_other < growth * (distances + _CLEARLY_NEARER)
        is_adjacent = distances == _ADJACENT
        is_by_other = to_other < growth * _BESIDE
        cost[is_by_other | (is_adjacent & is_unclear)] += _UNCLEAR_COST * growth**2
        needs_line = is_unclear | ~is_adjacent
        cost[needs_line] += self._cost_of_lines(point, offsets[needs_line])

        best = self._space.claim(centres, half_size, cost)
        return offsets[best], bool(needs_line[best])

    def _cost_of_lines(self, point: Floats, offsets: Floats) -> Floats:
        """How much a line from the point to each of these places would cover."""
        steps = np.linspace(0.15, 0.85, 15)[:, None, None]
        samples = (point + steps * offsets).reshape(-1, 2)
        covered = self._space.covered_by(samples, np.full(2, self._style.scale))
        return covered.reshape(len(steps), -1).sum(axis=0)
