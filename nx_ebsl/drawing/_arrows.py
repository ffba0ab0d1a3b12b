"""The edges of a picture: lines, arrowheads and labels that stop at the nodes' rims."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, ScaledTranslation

from .._common.types import Bools, Floats, Ints
from ._geometry import Curves, arrowheads
from ._measure import Label, Measures
from ._style import HIGHLIGHT


class Arrows(Artist):
    """Draws nothing itself, but reshapes the edges just before they are drawn.

    Markers keep their size in points when a figure is resized or zoomed, so where an
    edge meets a rim is known only then.
    """

    zorder = 0

    def __init__(self, measures: Measures, ax: Axes) -> None:
        super().__init__()
        scene, edges, width = measures.scene, measures.scene.edges, measures.widths
        self._scene, self._ax, self._measures = scene, ax, measures
        self._label_at, self._shaped_for = np.full(len(edges), 0.5), b""
        self.set_in_layout(False)
        ax.add_artist(self)

        # Highlighted edges go on top, and under them those with the most evidence.
        order = np.lexsort(
            (edges.p + edges.n, ~scene.is_struck, measures.is_highlighted)
        )
        functional, colors = scene.links.functional[order], self._colors(1)
        self._single, self._double = order[~functional], order[functional]
        self._headed = order[scene.heads[order] != "-"]
        self._referral = self._lines("referral", self._single, colors, width)
        thin = np.maximum(0.65 * width, np.minimum(width, 0.6))
        rails = np.tile(self._double, 2)
        self._functional = self._lines("functional", rails, colors, thin)
        self._chosen = order[measures.is_highlighted[order]]
        self._bands = self._highlights(colors) if len(self._chosen) else []
        fills, is_open = self._colors(2)[self._headed], scene.heads == "->"
        outlines = _one_or_each((width * is_open)[self._headed])
        heads = PolyCollection([], fc=fills, ec=fills, lw=outlines, joinstyle="round")
        self._heads = self._added(heads, "arrowheads", 2)
        self._labels = {x.item: self._written(x) for x in measures.edge_labels}
        if scene.crossed_out:
            area, ink = (2 + 4.5 * measures.line) ** 2, [measures.style.ink]
            self._crosses = ax.scatter([], [], area, ink, marker="x", gid="dropped")
            self._crosses.set(linewidth=1.1 * measures.line, zorder=4)

    def _highlights(self, colors: Floats) -> list[Any]:
        """A band behind each highlighted edge. In a crowd, both lie over all else."""
        measures, chosen = self._measures, self._chosen
        wide = (1 + self._scene.links.functional) * measures.widths
        wide = wide[chosen] + 5 * measures.style.scale
        band = LineCollection([], colors=[HIGHLIGHT], linewidths=wide)
        if measures.detailed:
            return [self._added(band, "highlighted edges", 0.9)]
        # The outline sets the band off from the crowd in grey print.
        outline = withStroke(linewidth=wide.max() + 2, foreground=measures.style.ink)
        band.set_path_effects([outline])
        line = self._lines("highlighted lines", chosen, colors, measures.widths)
        line.set_zorder(3.4)
        return [self._added(band, "highlighted edges", 3.3), line]

    def _colors(self, strength: float) -> Floats:
        """The RGBA of each edge. The more edges are alike, the more transparent."""
        scene, struck = self._scene, self._scene.is_struck
        alike = np.where(struck, struck.sum(), (~struck).sum())
        alpha = np.minimum(strength * np.clip(45 / np.sqrt(alike), 0.15, 1), 1)
        if (chosen := self._measures.is_highlighted).any():
            alpha = np.where(chosen, 1, 0.65 * alpha)
        usual = np.column_stack([scene.edge_colors, alpha])
        colors = scene.look("edge_color", usual)
        colors[struck, :3] = 0.62
        if np.isscalar(scene.picture.alpha):
            colors[colors[:, 3] > 0, 3] = scene.picture.alpha
        return colors

    def _lines(self, gid: str, which: Ints, colors: Floats, widths: Floats) -> Any:
        styles = self._scene.look("style", np.full(len(widths), "solid"))[
            which
        ].tolist()
        for i in np.flatnonzero(self._scene.is_struck[which]):
            styles[i] = 0, (2.5, 2)
        look: Any = {"lw": _one_or_each(widths[which])}
        look["ls"] = _one_or_each(styles) or "solid"
        return self._added(LineCollection([], colors=colors[which], **look), gid, 1)

    def _added(self, collection: Any, gid: str, zorder: float) -> Any:
        collection.set(gid=gid, zorder=zorder, in_layout=False)
        return self._ax.add_collection(collection, autolim=False)

    def _written(self, label: Label) -> Text:
        style, (x, y) = self._measures.style, label.offset / 72
        self._label_at[label.item] = label.along
        shift = ScaledTranslation(x, y, self._ax.figure.dpi_scale_trans)
        look = style.text(label.text, fontsize=label.size, ha="center", va="center")
        look |= {"transform": self._ax.transData + shift, "in_layout": False}
        look["bbox"] = None if label.offset.any() else style.box()
        return self._ax.text(0, 0, label.text, zorder=2.5, gid="edge-label", **look)

    def draw(self, renderer: Any) -> None:
        self.follow_axes()

    def _bends(self, points: Floats) -> Floats:
        """Where two nodes leave no room between them, their edge goes round outside."""
        measures, edges, bend = self._measures, self._scene.edges, self._measures.bend
        rims, head = measures.rim[[edges.source, edges.target]], measures.head_lengths
        chord = np.hypot(*(points[edges.target] - points[edges.source]).T).clip(1e-3)
        is_hidden = measures.detailed & (chord < rims.sum(axis=0) + 1.5 * head)
        outside = (1.3 * rims.max(axis=0) + 1.5 * head) / chord
        return np.where(is_hidden, np.where(bend < 0, -outside, outside) + bend, bend)

    def follow_axes(self) -> None:
        scene, edges, measures = self._scene, self._scene.edges, self._measures
        to_points = self._ax.transData + Affine2D().scale(72 / self._ax.figure.dpi)
        points = to_points.transform(scene.xy)
        if not len(edges) or self._shaped_for == (shape := points.round(3).tobytes()):
            return
        self._shaped_for = shape

        def in_data(xy: Floats) -> Any:
            return to_points.inverted().transform(xy.reshape(-1, 2)).reshape(xy.shape)

        def rim_at(ends: Ints, margin: str) -> tuple[Floats, Bools]:
            radius = np.maximum(measures.rim[ends], scene.look(margin, 0))
            return radius, scene.is_square[ends]

        curves = Curves(points[edges.source], points[edges.target], self._bends(points))
        first = curves.leaves(*rim_at(edges.source, "min_source_margin"))
        at_target = rim_at(edges.target, "min_target_margin")
        last = tip = 1 - curves.reversed().leaves(*at_target)
        if len(self._headed):
            length, style = measures.head_lengths, scene.heads
            base = 1 - curves.reversed().leaves(*at_target, beyond=length)
            spread = length * np.where(scene.links.functional, 1, 0.75)
            heads = arrowheads(curves.at(base), curves.at(tip), spread, style == "->")
            self._heads.set_verts(in_data(heads[self._headed]))
            # A line reaches a little into a filled head, so that no gap shows.
            last = np.where(style == "-|>", base + 0.1 * (tip - base), tip)

        samples = 24 if len(edges) < 2000 else 5
        lines = curves.lines(first, last, samples)
        self._referral.set_segments(in_data(lines[self._single]))
        if len(self._double):
            shift = 0.6 * measures.widths + np.minimum(measures.widths, 0.5)
            rails = (curves.lines(first, last, samples, x) for x in (shift, -shift))
            both = np.concatenate([x[self._double] for x in rails])
            self._functional.set_segments(in_data(both))
        for band in self._bands:
            band.set_segments(in_data(curves.lines(first, tip, 24)[self._chosen]))
        # Labels sit on the visible part of an edge, which ends at its head.
        places = in_data(curves.at(first + self._label_at * (last - first)))
        if scene.crossed_out:
            self._crosses.set_offsets(places[scene.is_struck])
        for i, label in self._labels.items():
            label.set_position(places[i])


def _one_or_each(values: Any) -> list[Any]:
    """Only the first of equal values, since matplotlib is slow with a long list."""
    values = values if isinstance(values, list) else values.tolist()
    return values[:1] if values[1:] == values[:-1] else values
