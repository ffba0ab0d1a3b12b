"""Turn a scene into a few matplotlib collections, however many edges it has."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from scipy.spatial import KDTree

from .._common.types import Floats
from . import _canvas as canvas
from ._arrows import SQUARE, Arrows
from ._canvas import AS_TYPED, FAINT_INK, INK
from ._geometry import Curves, Space, around, fan_out, fit, steer_clear
from ._scene import Scene

#: Up to this many edges, each is steered around nodes, and labels around them.
_DETAILED = 250
_OBSERVER = "#ffd84d"


def paint(scene: Scene, ax: Axes | None, key: bool) -> Axes:
    ax = canvas.get_axes(ax, _figure_size(scene))
    ax.set_axis_off()
    if scene.title:
        ax.set_title(scene.title, fontsize=10, color=INK, **AS_TYPED)
    if scene.nodes:
        canvas.settle_layout(ax)
        _Painter(scene, ax, key).paint()
    return ax


def _figure_size(scene: Scene) -> tuple[float, float]:
    if scene.laid_out and len(scene.nodes) and not (scene.xy[:, 0] % 1).any():
        columns, rows = np.ptp(scene.xy, axis=0)
        return float(np.clip(1.2 + 1.9 * columns, 5, 10)), float(
            np.clip(1.8 + 1.4 * rows + bool(scene.title) / 2, 2.6, 7.5)
        )
    return (7, 5) if len(scene.nodes) <= 15 else (9.5, 8)


class _Painter:
    def __init__(self, scene: Scene, ax: Axes, key: bool) -> None:
        self.scene, self.ax, self.key = scene, ax, key
        self.room = canvas.size_in_points(ax)
        # The key has a strip of its own along the bottom, and so covers no node.
        self.strip = min(canvas.KEY_SIZE[1] + 2, self.room[1] / 2) if key else 0
        self.room[1] -= self.strip
        size, edges = len(scene.nodes), scene.edges
        self.detailed = len(edges) <= _DETAILED and size <= _DETAILED
        self.scale, self.offset = np.ones(2), np.zeros(2)
        self._frame(scene.xy, np.full((size, 2), 16.0), np.full((size, 2), 16.0))

        spacing = KDTree(self.points).query(self.points, k=2)[0][:, 1]
        self.spacing = float(min(np.median(spacing), self.room[0]))
        self.unit = float(
            np.clip((0.24 if scene.edge_labels else 0.3) * self.spacing, 1.6, 15)
        )
        self.fontsize = float(np.clip(0.72 * self.unit, 7, 11))
        self.radius = np.full(size, self.unit)
        if not self.detailed and not scene.named:
            degree = np.bincount(
                np.concatenate([edges.source, edges.target]), minlength=size
            )
            self.radius *= np.clip((degree / max(degree.mean(), 1)) ** 0.33, 0.8, 4)
        if scene.observer is not None:
            self.radius[scene.observer] = max(self.radius[scene.observer], 6)
        self.width = float(
            np.clip(12 / np.sqrt(len(edges) + 1), 0.25, 1 + self.unit / 15)
        )
        self.space = Space()

    @property
    def points(self) -> Floats:
        return self.scene.xy * self.scale + self.offset

    def _frame(self, xy: Floats, below: Floats, above: Floats) -> None:
        """Set the limits so that each point, with its margins in points, is inside."""
        scale = np.array(
            [fit(xy[:, i], below[:, i], above[:, i], self.room[i]) for i in (0, 1)]
        )
        if self.scene.laid_out and np.ptp(self.scene.xy, axis=0).all():
            scale = np.minimum(scale, 1.6 * scale.min())
        low, high = (xy * scale - below).min(axis=0), (xy * scale + above).max(axis=0)
        self.scale, self.offset = scale, (self.room - low - high) / 2
        left, bottom = (np.array([0, -self.strip]) - self.offset) / scale
        right, top = (self.room - self.offset) / scale
        self.ax.set(xlim=(left, right), ylim=(bottom, top), aspect="auto")

    def _curves(self) -> Curves:
        points, edges = self.points, self.scene.edges
        gap = 26 if self.scene.edge_labels else 4 + 7 * self.width
        bend, pair = fan_out(points, edges.source, edges.target, gap)
        if self.detailed and len(edges):
            bend = steer_clear(
                points, edges.source, edges.target, bend, pair, 1.35 * self.unit + 3
            )
        return Curves(points[edges.source], points[edges.target], bend)

    def paint(self) -> None:
        scene = self.scene
        below, above = self._name_nodes()
        for _ in range(2 if self.detailed else 1):  # bends depend on the frame, too
            middles = (self._curves().at(0.5) - self.offset) / self.scale
            margin = np.full(middles.shape, 8.0 if scene.edge_labels else 2.0)
            self._frame(
                *map(
                    np.concatenate,
                    ((scene.xy, middles), (below, margin), (above, margin)),
                )
            )
        curves = self._curves()
        edges = Arrows(scene, self.ax, curves.bend, self.radius, self.width)
        edges.label(curves, self.space, self.points, min(self.fontsize - 1.5, 9))
        edges.follow_axes()
        self._mark_nodes()
        if self.key:
            canvas.add_key(self.ax)
            self._legend()

    def _fills(self) -> Floats:
        scene = self.scene
        plain = np.full((len(scene.nodes), 3), 1.0 if self.unit > 3 else 0.25)
        return plain if scene.node_colors is None else scene.node_colors

    def _mark_nodes(self) -> None:
        scene, fills = self.scene, self._fills()
        rim = INK if self.unit > 3 else "white"
        is_observer = np.arange(len(fills)) == scene.observer
        for gid, marker, which in (
            ("users", "o", ~scene.is_proposition & ~is_observer),
            ("propositions", "s", scene.is_proposition & ~is_observer),
            (
                "observer",
                "s" if scene.is_proposition[is_observer].any() else "o",
                is_observer,
            ),
        ):
            if which.any():
                style: dict[str, Any] = (
                    {
                        "color": _OBSERVER,
                        "edgecolors": INK,
                        "linewidths": min(2.2, 1 + self.unit / 10),
                    }
                    if gid == "observer"
                    else {
                        "c": fills[which],
                        "edgecolors": rim,
                        "linewidths": self.unit / 15 + 0.1,
                    }
                )
                diameter = 2 * self.radius[which] * (SQUARE if marker == "s" else 1)
                x, y = scene.xy[which].T
                self.ax.scatter(
                    x, y, diameter**2, marker=marker, zorder=3, gid=gid, **style
                )

        if scene.seeds is not None:
            x, y = scene.xy[scene.seeds].T
            diameter = 2 * self.radius[scene.seeds] + 7
            self.ax.scatter(x, y, diameter**2, _OBSERVER, zorder=2.9, gid="seeds")

    def _name_nodes(self) -> tuple[Floats, Floats]:
        """Write the names. Return the margins that each node needs below and above."""
        scene, points, fills = self.scene, self.points, self._fills()
        below = np.column_stack([self.radius + 3] * 2)
        above = below.copy()
        if not scene.named:
            return below, above
        # Where neighbours stand close, long names get shorter lines and smaller type.
        if (
            max(len(str(node)) for node in scene.nodes) * 0.6 * self.fontsize
            > self.spacing
        ):
            self.fontsize = min(self.fontsize, 8.5)
        width = int(np.clip(self.spacing / (0.7 * self.fontsize), 8, 18))
        texts = [canvas.label_of(node, width) for node in scene.nodes]
        sizes = np.array([canvas.text_size(text, self.fontsize) for text in texts])
        # Names go inside the markers if all of one shape fit, if need be a bit smaller.
        shrink = np.minimum(
            (1.75 * self.radius[:, None] / np.maximum(sizes, 1)).min(axis=1), 1
        )
        for shape in (scene.is_proposition, ~scene.is_proposition):
            shrink[shape] = shrink[shape].min(initial=1)
        if self.detailed:
            self.space.take(points, self.unit)
            self.space.take(self._curves().at(np.linspace(0, 1, 25)[:, None]), 2, 0.5)

        for i, text in enumerate(texts):
            style: dict[str, Any] = {
                "fontsize": self.fontsize * shrink[i],
                "color": INK,
            }
            offset = np.zeros(2)
            if style["fontsize"] >= 6.5:
                if fills[i] @ (0.3, 0.59, 0.11) < 0.55 and i != scene.observer:
                    style["color"] = "white"
            else:
                half = sizes[i] / 2
                places = around(half, self.radius[i] + 2)
                # Beside a node, a label costs the picture more width.
                choice = (
                    self.space.claim(points[i] + places, half, 8 * np.arange(8))
                    if self.detailed
                    else 0
                )
                offset = places[choice]
                below[i] = np.maximum(below[i], half - offset + 2)
                above[i] = np.maximum(above[i], half + offset + 2)
                style.update(
                    fontsize=self.fontsize,
                    path_effects=[withStroke(linewidth=3, foreground="white")],
                )
            self.ax.annotate(
                text,
                tuple(scene.xy[i]),
                (offset[0], offset[1]),
                textcoords="offset points",
                ha="center",
                va="center_baseline" if not offset.any() else "center",
                zorder=5,
                gid="name",
                **style,
                **AS_TYPED,
            ).set_in_layout(False)
        return below, above

    def _legend(self) -> None:
        scene = self.scene
        entries: dict[str, dict[str, Any]] = {}
        if scene.observer is not None:
            entries["observer"] = {"marker": "o", "markerfacecolor": _OBSERVER}
        if scene.seeds is not None:
            entries["seed"] = {
                "marker": "o",
                "markerfacecolor": "none",
                "markeredgecolor": _OBSERVER,
                "markeredgewidth": 2.5,
            }
        if scene.functional.any():
            entries["referral"] = {
                "marker": r"$\rightarrow$",
                "markeredgewidth": 0,
                "markersize": 12,
            }
            entries["functional"] = {
                "marker": r"$\Rightarrow$",
                "markeredgewidth": 0,
                "markersize": 12,
            }
        if scene.struck is not None and scene.struck.any():
            entries["dropped"] = {
                "marker": "x" if scene.crossed_out else "_",
                "markeredgewidth": 2,
            }
        if scene.edge_labels:
            entries[f"on edges: {scene.label_meaning}"] = {}
        if not entries or self.room[0] < canvas.KEY_SIZE[0] + (
            190 if len(entries) > 3 else 110
        ):
            return
        handles = [
            Line2D([], [], linestyle="", color=INK, **style)
            for style in entries.values()
        ]
        self.ax.legend(
            handles,
            list(entries),
            loc="lower left",
            frameon=False,
            fontsize=8,
            labelcolor=FAINT_INK,
            borderaxespad=0,
            borderpad=0.1,
            ncols=len(entries)
            if self.room[0] > canvas.KEY_SIZE[0] + 75 * len(entries) + 60
            else 1 + (len(entries) > 3),
            handletextpad=0.3,
            columnspacing=1,
            labelspacing=0.3,
        ).set_in_layout(False)
