"""The key under a network. It explains only what the picture has."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..algebra.opinion import Opinion
from . import _canvas as canvas
from ._measure import Measures
from ._scene import Scene
from ._style import HIGHLIGHT, OBSERVER, Style


class Key:
    """A legend, and beside it the triangle of the opinions' colours."""

    def __init__(self, scene: Scene, style: Style, width: float) -> None:
        self._style, self._entries = style, _entries(scene, style)
        has_colors = _nodes_show_opinions(scene) or _edges_show_opinions(scene)
        self._triangle = np.array([128.0, 50.0]) * style.scale * has_colors
        self._size = size = 0.8 * style.size
        widths = [style.measure(text, size)[0] + 3.1 * size for text in self._entries]
        needed = {
            columns: sum(x.max() for x in np.array_split(widths, columns))
            for columns in range(1, len(widths) + 1)
        }
        beside, above = (
            max((columns for columns in needed if needed[columns] <= room), default=0)
            for room in (width - self._triangle[0], width)
        )
        # In narrow axes, the legend stands above the triangle.
        is_beside = 3 * beside >= len(widths)
        self._columns = max(beside if is_beside else above, 1)
        self._floor = 0 if is_beside else self._triangle[1]
        rows = np.ceil(len(widths) / self._columns)
        #: In points.
        self.height = max(self._triangle[1], self._floor + 1.5 * size * rows) + 2

    def draw(self, ax: Axes, measures: Measures) -> None:
        style, room = self._style, canvas.size_in_points(ax)
        if self._triangle.any():
            width, height = self._triangle / room
            key = ax.inset_axes((1 - width, 0, width, height), gid="key")
            canvas.shade_triangle(key, style)
            key.set(xlim=(-1.15, 1.9), ylim=(-0.05, 1.14), anchor="SE", in_layout=False)
            look = style.text(fontsize=self._size, color=style.faint)
            key.text(1.06, 0, "belief", ha="left", **look)
            key.text(-0.06, 0, "disbelief", ha="right", **look)
            key.text(0.5, 0.92, "uncertain", ha="center", **look)
        # Only the measures tell whether there was room for these.
        if not measures.has_signs:
            self._entries.pop("distrusted", None)
        if not measures.names:
            self._entries.pop("by nodes: expectation", None)
        if not self._entries:
            return
        plain: Any = {"linestyle": "", "color": style.ink, "ms": 8 * style.scale}
        handles = [Line2D([], [], **plain | x) for x in self._entries.values()]
        place = {"loc": "lower left", "bbox_to_anchor": (0, self._floor / room[1])}
        look = {"fontsize": self._size, "ncols": self._columns, **canvas.TIGHT_LEGEND}
        legend = canvas.legend(ax, style, handles, list(self._entries), **place, **look)
        legend.set_in_layout(False)
        for text in legend.get_texts():
            text.set_color(style.faint)


def _edges_show_opinions(scene: Scene) -> bool:
    return bool((~scene.is_struck & ~scene.is_given("edge_color")).any())


def _nodes_show_opinions(scene: Scene) -> bool:
    own = scene.picture.node_color
    if isinstance(own, Mapping) and any(isinstance(x, Opinion) for x in own.values()):
        return True
    others = scene.marked("observer") | scene.is_given("node_color")
    return scene.verdicts is not None and not others.all()


def _entries(scene: Scene, style: Style) -> dict[str, dict[str, Any]]:
    """The text of each entry, and the keywords for its `Line2D`."""
    entries: dict[str, dict[str, Any]] = {}
    ring = {"marker": "o", "markerfacecolor": "none"}
    if (observer := scene.marked("observer")).any():
        if not (observer & scene.is_given("node_color")).any():
            entries["observer"] = ring | {"markerfacecolor": OBSERVER}
        elif not (observer & scene.is_given("linewidths")).any():
            entries["observer"] = ring | {"markeredgewidth": 2.2 * style.scale}
    if scene.marked("seed").any():
        entries["seed"] = ring | {"color": OBSERVER, "markeredgewidth": 2.5}
    if scene.marked("target").any():
        entries["target"] = ring | {"markeredgewidth": 1.2 * style.scale}
    if scene.marked("highlight").any():
        entries["highlighted"] = {"marker": "o", "color": HIGHLIGHT}
    if scene.is_distrusted.any():
        entries["distrusted"] = {"marker": r"$\ominus$", "markeredgewidth": 0}
    if (functional := scene.links.functional).any():
        glyph = {"markeredgewidth": 0, "ms": 12 * style.scale}
        has_heads = (scene.heads != "-").any()
        if not functional.all():
            entries["referral"] = glyph | {"marker": "$→$" if has_heads else "$-$"}
        entries["functional"] = glyph | {"marker": "$⇒$" if has_heads else "$=$"}
    if scene.is_struck.any():
        marker = "x" if scene.crossed_out else "_"
        entries["dropped"] = {"marker": marker, "markeredgewidth": 2}
    if scene.edge_labels and not isinstance(kind := scene.picture.edge_labels, Mapping):
        numbers = "belief, disbelief, uncertainty" if kind == "opinion" else "p, n"
        entries[f"on edges: {numbers}"] = {}
    if scene.show_verdicts:
        entries["by nodes: expectation"] = {}
    by_nodes, by_edges = _nodes_show_opinions(scene), _edges_show_opinions(scene)
    if (
        by_nodes != by_edges
        and scene.is_given("edge_color" if by_nodes else "node_color").any()
    ):
        entries[f"triangle: {'nodes' if by_nodes else 'edges'} only"] = {}
    return entries
