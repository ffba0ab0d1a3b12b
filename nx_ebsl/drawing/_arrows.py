"""The edges of a picture: lines, arrowheads and labels that stop at the nodes' rims."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.text import Text

from .._common.types import Floats
from . import _canvas as canvas
from ._geometry import Curves, Space, arrowheads
from ._scene import Scene

#: Half the side of a square marker, over the radius of a round one.
SQUARE = 0.92


class Arrows(Artist):
    """Draws nothing itself, but reshapes the edges just before they are drawn.

    Markers keep their size in points when a figure is resized or zoomed, so where an
    edge meets a rim is known only then.
    """

    zorder = 0

    def __init__(
        self, scene: Scene, ax: Axes, bend: Floats, radius: Floats, width: float
    ) -> None:
        super().__init__()
        self._scene, self._ax, self._bend, self._width = scene, ax, bend, width
        self._rim = radius * np.where(scene.is_proposition, SQUARE, 1) + min(
            width / 2, 1
        )
        self._labels: list[Text] = []
        self._label_at = np.full(len(bend), 0.5)
        self._shaped_for = b""
        self.set_in_layout(False)
        ax.add_artist(self)

        edges = scene.edges
        self._struck = (
            np.zeros(len(edges), dtype=bool) if scene.struck is None else scene.struck
        )
        colors = np.where(self._struck[:, None], 0.62, scene.edge_colors)
        # The best attested edges go on top.
        self._order = order = np.lexsort((edges.p + edges.n, ~self._struck))
        self._single, self._double = (
            order[~scene.functional[order]],
            order[scene.functional[order]],
        )
        # The more edges there are of one sort, the more each lets the others through.
        alike = np.where(self._struck, self._struck.sum(), (~self._struck).sum())
        alpha = np.clip(45 / np.sqrt(alike), 0.15, 1)
        self._lines = []
        for gid, which, linewidth in (
            ("referral", self._single, width),
            (
                "functional",
                np.tile(self._double, 2),
                max(0.65 * width, min(width, 0.6)),
            ),
        ):
            dashed = self._struck[which]
            styles: Any = (
                [(0, (2.5, 2)) if x else "solid" for x in dashed]
                if dashed.any()
                else "solid"
            )
            self._lines.append(
                LineCollection(
                    [],
                    colors=np.column_stack([colors, alpha])[which],
                    linewidths=linewidth,
                    linestyles=styles,
                    zorder=1,
                    gid=gid,
                )
            )
        self._heads = PolyCollection(
            [],
            facecolors=np.column_stack([colors, np.minimum(2 * alpha, 1)])[order],
            linewidths=0,
            zorder=2,
            gid="arrowheads",
        )
        for collection in (*self._lines, self._heads):
            ax.add_collection(collection, autolim=False).set_in_layout(False)
        self._crosses = None
        if scene.crossed_out:
            self._crosses = ax.scatter(
                [],
                [],
                (2 + 4.5 * width) ** 2,
                canvas.INK,
                marker="x",
                linewidths=1.1 * width,
                zorder=4,
                gid="dropped",
            )

    def label(
        self, curves: Curves, space: Space, nodes: Floats, fontsize: float
    ) -> None:
        """Put each label on its own edge, at the freest of a few places."""
        if not self._scene.edge_labels:
            return
        places = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73])
        centres, headings = (
            curves.at(places[:, None]),
            np.abs(curves.heading(places[:, None])),
        )
        edges = self._scene.edges
        visible = np.hypot(*(curves.end - curves.start).T)
        visible -= self._rim[edges.source] + self._rim[edges.target]
        space.take(nodes, self._rim[:, None] + 8)
        for i, text in enumerate(self._scene.edge_labels):
            long, high = canvas.text_size(text, fontsize) / 2
            half = headings[:, i] * long + headings[:, i, ::-1] * high
            self._label_at[i] = places[
                space.claim(centres[:, i], half, 200 * abs(places - 0.5))
            ]
            # Write on the outer side of an edge that has a cross, or is too short.
            beside = self._struck[i] or 2 * long + 12 > visible[i]
            if beside:
                sags = (
                    centres[0, i, 1] < (curves.start[i, 1] + curves.end[i, 1]) / 2 - 1
                )
                text = f"\n\n{text}" if sags else f"{text}\n\n"
            label = self._ax.text(
                0,
                0,
                text,
                fontsize=fontsize,
                color=canvas.INK,
                ha="center",
                va="center",
                rotation_mode="anchor",
                linespacing=1.6 if self._struck[i] else 1.2,
                zorder=2.5,
                gid="edge-label",
                bbox=None
                if beside
                else {
                    "boxstyle": "round,pad=0.12",
                    "facecolor": "white",
                    "linewidth": 0,
                },
            )
            label.set_in_layout(False)
            self._labels.append(label)

    def draw(self, renderer: Any) -> None:
        self.follow_axes()

    def follow_axes(self) -> None:
        scene, edges, transform = self._scene, self._scene.edges, self._ax.transData
        per_point = self._ax.figure.dpi / 72
        points = transform.transform(scene.xy) / per_point
        if not len(edges) or self._shaped_for == (shape := points.round(3).tobytes()):
            return
        self._shaped_for = shape

        def in_data(xy: Floats) -> Any:
            return (
                transform.inverted()
                .transform(xy.reshape(-1, 2) * per_point)
                .reshape(xy.shape)
            )

        curves = Curves(points[edges.source], points[edges.target], self._bend)
        first = curves.leaves(
            self._rim[edges.source], scene.is_proposition[edges.source]
        )
        at_target = self._rim[edges.target], scene.is_proposition[edges.target]
        last = tip = 1 - curves.reversed().leaves(*at_target)
        if scene.directed:
            length = np.maximum(2 + 3.8 * self._width, 0.5 * at_target[0].clip(0, 15))
            length *= np.where(scene.functional, 1.15, 1)
            last = 1 - curves.reversed().leaves(*at_target, beyond=length)
            width = length * np.where(scene.functional, 1, 0.75)
            heads = arrowheads(curves.at(last), curves.at(tip), width)
            self._heads.set_verts(in_data(heads[self._order]))
            last = last + 0.1 * (tip - last)  # no gap between line and head

        samples = 24 if len(edges) < 2000 else 5
        self._lines[0].set_segments(
            in_data(curves.lines(first, last, samples)[self._single])
        )
        if len(self._double):
            shift = 0.6 * self._width + min(self._width, 0.5)
            rails = [
                curves.lines(first, last, samples, x)[self._double]
                for x in (shift, -shift)
            ]
            self._lines[1].set_segments(in_data(np.concatenate(rails)))
        # Labels sit on the visible part of an edge, which the head makes lopsided.
        t = first + self._label_at * (last - first)
        if self._crosses is not None:
            self._crosses.set_offsets(in_data(curves.at(t)[self._struck]))
        if self._labels:
            dx, dy = curves.heading(t).T
            upright = 90 - (90 - np.degrees(np.arctan2(dy, dx)).round(3)) % 180
            for label, xy, angle in zip(
                self._labels, in_data(curves.at(t)), upright, strict=True
            ):
                label.set(position=xy, rotation=angle)
