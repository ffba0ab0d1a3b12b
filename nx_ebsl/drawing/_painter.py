"""Paint a measured scene as a few matplotlib collections, however many edges it has."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._common import check
from .._common.types import Bools, Floats
from ..algebra.colors import colors_of
from . import _canvas as canvas
from ._arrows import Arrows
from ._key import Key
from ._measure import DOT, Measures
from ._options import PictureOptions
from ._scene import Scene
from ._style import HIGHLIGHT, OBSERVER, Style
from .colors import lightness

#: Our keywords for a node's name, and what matplotlib calls them.
_TEXT = {"font_color": "color", "font_weight": "weight", "font_family": "fontfamily"}


def paint(scene: Scene, ax: Axes | None) -> Axes:
    picture = scene.picture
    # A dict gives the fonts of single nodes, and not of the whole picture.
    shared = {k: x for k, x in vars(picture).items() if not isinstance(x, Mapping)}
    margins = [0] if picture.margins is None else np.ravel(picture.margins)
    if len(margins) not in (1, 2):
        raise ValueError(f"margins must be a number or (x, y), got {picture.margins!r}")
    margins = np.resize([check.nonnegative("margins", x) for x in margins], 2)
    ax, style = canvas.start(ax, _figure_size(scene), PictureOptions(**shared))
    ax.axis("off" if picture.hide_ticks else "on")
    room = canvas.settled_size(ax)
    # Title and key have strips of their own in the axes, where nothing clips them.
    # With large type in small axes, they must still leave room for the network.
    most = max(min(room[1] / 24, room[0] / 34), 10)
    modest = replace(style, size=min(style.size, most))
    top = _title(ax, scene.title, modest, room[0]) if scene.title else 0
    if not scene.nodes:
        return ax
    key = Key(scene.key_of or scene, modest, room[0]) if picture.key else None
    bottom = key.height if key else 0
    free = np.array([room[0], max(room[1] - top - bottom, room[1] / 3)])
    measures = Measures(scene, style, inner := free / (1 + 2 * margins))
    while style.size > 11 and measures.squeezed:
        style = replace(style, size=0.85 * style.size)
        measures = Measures(scene, style, inner)
    corner = inner * margins + (0, min(bottom, room[1] / 3))
    low = -(corner + measures.offset) / measures.scale
    high = low + room / measures.scale
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="auto")

    Arrows(measures, ax).follow_axes()
    fills = _fills(scene, measures)
    _nodes(ax, measures, fills)
    _signs(ax, measures)
    _names(ax, measures, fills)
    if key:
        key.draw(ax, measures)
    return ax


def _figure_size(scene: Scene) -> tuple[float, float]:
    if scene.laid_out and len(scene.nodes) and not (scene.xy[:, 0] % 1).any():
        columns, rows = np.ptp(scene.xy, axis=0)
        height = np.clip(1.8 + 1.4 * rows + bool(scene.title) / 2, 2.6, 7.5)
        return float(np.clip(1.2 + 1.9 * columns, max(5, height), 10)), float(height)
    return (7, 5.5) if len(scene.nodes) <= 15 else (9.5, 8)


def _title(ax: Axes, text: str, style: Style, width: float) -> float:
    """Write the default title inside the axes, and return the height that it takes."""
    size = style.size if style.measure(text, style.size)[0] <= width else style.small
    text = style.wrap(text, size, width)
    look = style.text(text, fontsize=size, y=1, pad=0, va="top", in_layout=False)
    is_written = canvas.default_title(ax, text, **look)
    return is_written * (float(style.measure(text, size)[1]) + 6 * style.scale)


def _fills(scene: Scene, measures: Measures) -> Floats:
    style, fills = measures.style, np.ones((len(scene.nodes), 4))
    fills[:, :3] = style.paper if measures.unit > DOT else style.faint
    if scene.verdicts is not None:
        fills[:, :3] = colors_of(*scene.verdicts)
    if scene.expectations is not None:
        fills[np.isnan(scene.expectations)] = 0  # no verdict was given for these
    fills[scene.marked("observer")] = (*OBSERVER, 1)
    return _faded(scene, scene.look("node_color", fills))


def _faded(scene: Scene, colors: Floats) -> Floats:
    """RGBA colours with the caller's `alpha`. What is transparent stays so."""
    alpha = scene.look("alpha", colors[:, 3]) * (colors[:, 3] > 0)
    return np.column_stack([colors[:, :3], alpha])


def _nodes(ax: Axes, measures: Measures, fills: Floats) -> None:
    scene, style, unit = measures.scene, measures.style, measures.unit
    is_observer, shapes = scene.marked("observer"), scene.shapes.tolist()
    has_rim = is_observer | (unit > DOT)
    rims = np.where(has_rim[:, None], (*style.ink, 1), (*style.paper, 1))
    rims = _faded(scene, scene.look("edgecolors", rims))
    if scene.picture.edgecolors is not None and not scene.is_given("edgecolors").any():
        rims = fills  # it is "face"
    heavy = min(2.2 * style.scale, 1 + unit / 10)
    widths = scene.look("linewidths", np.where(is_observer, heavy, unit / 15 + 0.1))

    def scatter(gid: str, which: Bools, extra: float = 0, **look: Any) -> None:
        for shape in dict.fromkeys(shapes[i] for i in np.flatnonzero(which)):
            some = which & [x == shape for x in shapes]
            own = {"fc": fills[some], "ec": rims[some], "lw": widths[some], "zorder": 3}
            area = (2 * measures.half_width[some] + extra * style.scale) ** 2
            x, y = scene.xy[some].T
            ax.scatter(x, y, area, marker=shape, gid=gid).set(**own | look)

    scatter("users", ~scene.is_proposition & ~is_observer, label=scene.picture.label)
    scatter("propositions", scene.is_proposition & ~is_observer)
    scatter("observer", is_observer, zorder=3.1)
    scatter("seeds", scene.marked("seed"), 7, zorder=2.9, fc=OBSERVER, lw=0)
    ring = {"zorder": 2.9, "fc": "none", "ec": style.ink, "lw": 1.6 * style.scale}
    scatter("target", scene.marked("target"), 7, **ring)
    ring |= {"ec": HIGHLIGHT, "lw": 5 * style.scale}
    ring["zorder"] = 1.4 if measures.detailed else 3.3
    scatter("highlighted nodes", scene.marked("highlight"), 5, **ring)


def _signs(ax: Axes, measures: Measures) -> None:
    """A minus sign on the rim says "distrusted" to those who see no colours."""
    scene, style = measures.scene, measures.style
    size = min(0.62 * measures.unit + 1, style.small)
    box = style.box("circle,pad=0.02", ec=style.ink, lw=0.6 * style.scale)
    look = {"fontsize": size, "weight": "bold", "bbox": box, "va": "center_baseline"}
    look |= {"gid": "distrusted", "zorder": 4, "in_layout": False}
    reach = measures.half_width * np.where(scene.is_square, 1, 0.78)
    for i in np.flatnonzero(scene.is_distrusted & measures.has_signs):
        canvas.write(ax, style, "\N{MINUS SIGN}", scene.xy[i], reach[[i, i]], **look)


def _names(ax: Axes, measures: Measures, fills: Floats) -> None:
    scene, style = measures.scene, measures.style
    for i, text, size, offset, _ in measures.names:
        look: dict[str, Any] = {"fontsize": size, "gid": "name", "in_layout": False}
        if offset.any():
            # A box, and no outline: outlined letters become paths, which are snapped
            # to whole pixels, so that a small "l" can vanish.
            look["bbox"] = style.box(alpha=0.7)
        else:
            seen = fills[i, 3] * fills[i, :3] + (1 - fills[i, 3]) * np.array(
                style.paper
            )
            look["color"] = "white" if lightness(seen) < 0.52 else "black"
            look["va"] = "center" if "\n" in text else "center_baseline"
        for ours, theirs in (_TEXT | {"alpha": "alpha"}).items():
            if (own := scene.value(ours, i)) is not None:
                look[theirs] = own
        for name in ("bbox", "clip_on"):
            if (own := getattr(scene.picture, name)) is not None:
                look[name] = own
        canvas.write(ax, style, text, scene.xy[i], offset, zorder=5, **look)
