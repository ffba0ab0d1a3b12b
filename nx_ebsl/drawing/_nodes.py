"""The nodes of a picture: their markers, rings, minus signs and names."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._common.types import Bools, Floats
from ..algebra.colors import colors_of
from . import _canvas as canvas
from ._labels import Label
from ._measure import DOT_RADIUS, Measures
from ._scene import Scene
from ._style import HIGHLIGHT, OBSERVER, Layer, Style
from .colors import lightness

#: Our keywords for a node's name, and what matplotlib calls them.
_TEXT_KEYWORDS = {
    "font_color": "color",
    "font_weight": "weight",
    "font_family": "fontfamily",
    "alpha": "alpha",
}
#: On a marker that is less light than this, a name is white.
_DARK_FILL = 0.52


def paint_nodes(ax: Axes, measures: Measures, names: list[Label]) -> None:
    """Draw the nodes, and all that belongs to them."""
    markers = _Markers(ax, measures)
    markers.draw_nodes()
    markers.draw_rings()
    if measures.has_signs:
        _write_signs(ax, measures)
    for name in names:
        _write_name(ax, measures, name, markers.fills[name.item])


class _Markers:
    """The colours and outlines of the nodes' markers, and the means to draw them."""

    def __init__(self, ax: Axes, measures: Measures) -> None:
        self._ax = ax
        self._measures = measures
        self._shapes = measures.scene.shapes.tolist()
        self.fills = _fill_colors(measures)
        self._rim_colors = _rim_colors(measures, self.fills)
        self._rim_widths = _rim_widths(measures)

    def draw_nodes(self) -> None:
        """Draw the users, the propositions and the observer."""
        scene = self._measures.scene
        is_observer = scene.marked("observer")
        is_user = ~scene.is_proposition & ~is_observer
        self._scatter("users", is_user, label=scene.picture.label)
        self._scatter("propositions", scene.is_proposition & ~is_observer)
        self._scatter("observer", is_observer, zorder=Layer.OBSERVER)

    def draw_rings(self) -> None:
        """Draw a ring around each seed, the target and each highlighted node."""
        scene = self._measures.scene
        style = self._measures.style
        self._scatter(
            "seeds",
            scene.marked("seed"),
            wider_by=7,
            zorder=Layer.RINGS,
            facecolor=OBSERVER,
            linewidth=0,
        )
        is_detailed = self._measures.is_detailed
        self._scatter(
            "target",
            scene.marked("target"),
            wider_by=7,
            zorder=Layer.RINGS if is_detailed else Layer.LINES_OVER_CROWD,
            facecolor="none",
            edgecolor=style.ink,
            linewidth=1.6 * style.scale,
        )
        self._scatter(
            "highlighted nodes",
            scene.marked("highlight"),
            wider_by=5,
            zorder=Layer.HIGHLIGHT if is_detailed else Layer.HIGHLIGHT_OVER_CROWD,
            facecolor="none",
            edgecolor=HIGHLIGHT,
            linewidth=5 * style.scale,
        )

    def _scatter(
        self, gid: str, is_chosen: Bools, wider_by: float = 0, **look: Any
    ) -> None:
        """Draw the chosen nodes. matplotlib needs a collection for each shape."""
        measures = self._measures
        shapes = dict.fromkeys(self._shapes[node] for node in np.flatnonzero(is_chosen))
        for shape in shapes:
            is_drawn = is_chosen & [other == shape for other in self._shapes]
            widths = 2 * measures.half_width[is_drawn] + wider_by * measures.style.scale
            x, y = measures.scene.xy[is_drawn].T
            usual = {
                "facecolor": self.fills[is_drawn],
                "edgecolor": self._rim_colors[is_drawn],
                "linewidth": self._rim_widths[is_drawn],
                "zorder": Layer.NODES,
            }
            collection = self._ax.scatter(x, y, widths**2, marker=shape, gid=gid)
            collection.set(**(usual | look))
            if "facecolor" not in look:  # a ring has a colour of its own
                _attach_scale(collection, measures.scene, is_drawn)


def _attach_scale(markers: Any, scene: Scene, is_drawn: Bools) -> None:
    """If the colours come from numbers, let a colour bar of the `markers` show them."""
    scale = scene.color_scale("node_color")
    if scale is None:
        return
    markers.set(cmap=scale.mappable.cmap, norm=scale.mappable.norm)
    # With numbers, matplotlib colours all the markers anew, and with one opacity.
    alpha = scene.picture.alpha
    has_one_opacity = alpha is None or np.isscalar(alpha)
    if has_one_opacity and scene.is_given("node_color")[is_drawn].all():
        markers.set(array=np.ma.masked_invalid(scale.numbers[is_drawn]), alpha=alpha)


def _fill_colors(measures: Measures) -> Floats:
    """The RGBA of each marker: the caller's, or else that of its verdict."""
    scene = measures.scene
    style = measures.style
    fills = np.ones((len(scene.nodes), 4))
    if scene.verdicts is not None:
        fills[:, :3] = colors_of(*scene.verdicts)
    elif measures.usual_radius > DOT_RADIUS:
        fills[:, :3] = style.paper
    else:
        fills[:, :3] = style.faint
    if scene.expectations is not None:
        fills[np.isnan(scene.expectations)] = 0  # no verdict was given for these
    fills[scene.marked("observer")] = (*OBSERVER, 1)
    return _faded(scene, scene.look("node_color", fills))


def _rim_colors(measures: Measures, fills: Floats) -> Floats:
    """The RGBA of each marker's outline. That of a dot is the paper's."""
    scene = measures.scene
    style = measures.style
    # Only "face" is given, and yet gives no node a colour.
    if scene.picture.edgecolors is not None and not scene.is_given("edgecolors").any():
        return fills
    has_rim = scene.marked("observer") | (measures.usual_radius > DOT_RADIUS)
    usual = np.where(has_rim[:, None], (*style.ink, 1), (*style.paper, 1))
    return _faded(scene, scene.look("edgecolors", usual))


def _rim_widths(measures: Measures) -> Floats:
    """The width of each marker's outline. The observer's is heavy."""
    scene = measures.scene
    heavy = min(2.2 * measures.style.scale, 1 + measures.usual_radius / 10)
    light = measures.usual_radius / 15 + 0.1
    return scene.look("linewidths", np.where(scene.marked("observer"), heavy, light))


def _faded(scene: Scene, colors: Floats) -> Floats:
    """RGBA colours with the caller's `alpha`. What is transparent stays so."""
    opacity = colors[:, 3]
    opacity = np.where(opacity > 0, scene.look("alpha", opacity), 0)
    return np.column_stack([colors[:, :3], opacity])


def _write_signs(ax: Axes, measures: Measures) -> None:
    """Write a sign on the rim: a minus for "distrusted", and a cross for "blocked"."""
    scene = measures.scene
    style = measures.style
    look = {
        "fontsize": min(0.62 * measures.usual_radius + 1, style.small),
        "weight": "bold",
        "bbox": style.box("circle,pad=0.02", ec=style.ink, lw=0.6 * style.scale),
        "va": "center_baseline",
        "zorder": Layer.SIGNS,
        "in_layout": False,
    }
    # It sits at the upper right, where the rim of a circle is nearer than a corner.
    reach = measures.half_width * np.where(scene.is_square, 1, 0.78)
    for gid, sign, has_sign in (
        ("distrusted", "\N{MINUS SIGN}", scene.is_distrusted),
        ("blocked", "\N{MULTIPLICATION SIGN}", scene.is_blocked),
    ):
        for node in np.flatnonzero(has_sign):
            offset = (reach[node], reach[node])
            canvas.write(ax, style, sign, scene.xy[node], offset, gid=gid, **look)


def _write_name(ax: Axes, measures: Measures, name: Label, fill: Floats) -> None:
    """Write a name beside its marker, or on the marker's `fill`."""
    scene = measures.scene
    style = measures.style
    look: dict[str, Any] = {
        "fontsize": name.size,
        "gid": "name",
        "zorder": Layer.NAMES,
        "in_layout": False,
    }
    if name.offset.any():
        # A box, and no outline: outlined letters become paths, which are snapped
        # to whole pixels, so that a small "l" can vanish.
        look["bbox"] = style.box(alpha=0.7)
    else:
        look["color"] = _ink_on(fill, style)
        look["va"] = "center" if "\n" in name.text else "center_baseline"

    for ours, theirs in _TEXT_KEYWORDS.items():
        given = scene.value(ours, name.item)
        if given is not None:
            look[theirs] = given
    if scene.picture.bbox is not None:
        look["bbox"] = scene.picture.bbox
    if scene.picture.clip_on is not None:
        look["clip_on"] = scene.picture.clip_on
    canvas.write(ax, style, name.text, scene.xy[name.item], name.offset, **look)


def _ink_on(fill: Floats, style: Style) -> str:
    """White or black, whichever is easier to read on this RGBA over the paper."""
    opacity = fill[3]
    seen = opacity * fill[:3] + (1 - opacity) * np.array(style.paper)
    return "white" if lightness(seen) < _DARK_FILL else "black"
