"""The edges of a picture: lines, arrowheads and labels that stop at the nodes' rims."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, ScaledTranslation

from .._common.types import Floats, Ints
from ._geometry import Curves, arrowheads, chord_lengths
from ._labels import Label
from ._measure import Measures
from ._style import HIGHLIGHT, POINTS_PER_INCH, Layer

#: The grey and the dashes of an edge that is struck out.
_STRUCK_GREY = 0.62
_STRUCK_DASHES = (0, (2.5, 2))
#: The opacity of an edge in the densest network.
_LEAST_OPACITY = 0.15
#: What is left of the other edges' opacity when some are highlighted.
_DIMMED = 0.65
#: The points on a curve. From `_MANY_EDGES` on, they are few, to save time.
_SAMPLES = 24
_FEW_SAMPLES = 5
_MANY_EDGES = 2000


class Arrows(Artist):
    """Draws nothing itself, but reshapes the edges just before they are drawn.

    Markers keep their size in points when a figure is resized or zoomed, so where an
    edge meets a rim is known only then.
    """

    # Below everything that it reshapes, so that its turn comes first.
    zorder = 0

    def __init__(self, measures: Measures, labels: list[Label], ax: Axes) -> None:
        super().__init__()
        scene = measures.scene
        self._scene = scene
        self._measures = measures
        self._ax = ax
        #: The nodes' places on the screen, when the edges were last shaped.
        self._shaped_for = b""
        self.set_in_layout(False)
        ax.add_artist(self)

        # Highlighted edges go on top, and under them those with the most evidence.
        evidence = scene.edges.p + scene.edges.n
        order = np.lexsort((evidence, ~scene.is_struck, measures.is_highlighted))
        is_functional = scene.links.functional[order]
        self._referral_edges = order[~is_functional]
        self._functional_edges = order[is_functional]
        self._headed_edges = order[scene.heads[order] != "-"]
        self._highlighted_edges = order[measures.is_highlighted[order]]

        colors = self._colors(strength=1)
        self._referral_lines = self._add_lines(
            "referral", self._referral_edges, colors, measures.widths
        )
        self._functional_lines = self._add_double_lines(colors)
        self._highlights = self._add_highlights(colors)
        self._heads = self._add_heads()

        self._label_along = np.full(len(scene.edges), 0.5)
        self._texts = {}
        for label in labels:
            self._label_along[label.item] = label.along
            self._texts[label.item] = self._add_text(label)
        if scene.crossed_out:
            self._crosses = self._add_crosses()

    # Making the artists. They have no shape yet.

    def _colors(self, strength: float) -> Floats:
        """The RGBA of each edge. The more edges are alike, the more transparent."""
        scene = self._scene
        is_struck = scene.is_struck
        is_highlighted = self._measures.is_highlighted
        alike_count = np.where(is_struck, is_struck.sum(), (~is_struck).sum())
        # Up to about 2,000 edges are opaque.
        opacity = np.clip(45 / np.sqrt(alike_count), _LEAST_OPACITY, 1)
        opacity = np.minimum(strength * opacity, 1)
        if is_highlighted.any():
            opacity = np.where(is_highlighted, 1, _DIMMED * opacity)

        colors = scene.look("edge_color", np.column_stack([scene.edge_colors, opacity]))
        colors[is_struck, :3] = _STRUCK_GREY
        if np.isscalar(scene.picture.alpha):
            is_visible = colors[:, 3] > 0
            colors[is_visible, 3] = scene.picture.alpha
        return colors

    def _add(self, collection: Any, gid: str, zorder: float) -> Any:
        """Add a collection that changes neither the limits nor the figure's layout."""
        collection.set(gid=gid, zorder=zorder, in_layout=False)
        return self._ax.add_collection(collection, autolim=False)

    def _add_lines(self, gid: str, edges: Ints, colors: Floats, widths: Floats) -> Any:
        """Add a line for each of these `edges`. The colours and widths are of all."""
        all_styles = self._scene.look("style", np.full(len(widths), "solid"))
        styles = all_styles[edges].tolist()
        for line in np.flatnonzero(self._scene.is_struck[edges]):
            styles[line] = _STRUCK_DASHES
        lines = LineCollection(
            [],
            colors=colors[edges],
            linewidths=_one_or_each(widths[edges].tolist()),
            linestyles=_one_or_each(styles) if styles else "solid",
        )
        scale = self._scene.color_scale("edge_color")
        if scale is not None:  # for a colour bar
            lines.set(cmap=scale.mappable.cmap, norm=scale.mappable.norm)
        return self._add(lines, gid, Layer.EDGES)

    def _add_double_lines(self, colors: Floats) -> Any:
        """Add two thinner lines for each functional edge."""
        widths = self._measures.widths
        thinner = np.maximum(0.65 * widths, np.minimum(widths, 0.6))
        each_twice = np.tile(self._functional_edges, 2)
        return self._add_lines("functional", each_twice, colors, thinner)

    def _add_highlights(self, colors: Floats) -> list[Any]:
        """Add a band behind each highlighted edge. In a crowd, both lie on top."""
        measures = self._measures
        edges = self._highlighted_edges
        if len(edges) == 0:
            return []
        line_count = np.where(self._scene.links.functional, 2, 1)
        widths = (line_count * measures.widths)[edges] + 5 * measures.style.scale
        band = LineCollection([], colors=[HIGHLIGHT], linewidths=widths)
        if measures.is_detailed:
            return [self._add(band, "highlighted edges", Layer.BANDS)]

        # The outline sets the band off from the crowd in grey print.
        outline = withStroke(linewidth=widths.max() + 2, foreground=measures.style.ink)
        band.set_path_effects([outline])
        lines = self._add_lines("highlighted lines", edges, colors, measures.widths)
        lines.set_zorder(Layer.LINES_OVER_CROWD)
        return [self._add(band, "highlighted edges", Layer.HIGHLIGHT_OVER_CROWD), lines]

    def _add_heads(self) -> Any:
        """Add the arrowheads. An open one is all outline, and a filled one has none."""
        edges = self._headed_edges
        colors = self._colors(strength=2)[edges]
        outlines = np.where(self._scene.heads == "->", self._measures.widths, 0)
        heads = PolyCollection(
            [],
            facecolor=colors,
            edgecolor=colors,
            linewidth=_one_or_each(outlines[edges].tolist()),
            joinstyle="round",
        )
        return self._add(heads, "arrowheads", Layer.HEADS)

    def _add_text(self, label: Label) -> Text:
        """Add the label of an edge. One that lies on its edge hides that part of it."""
        style = self._measures.style
        right, up = label.offset / POINTS_PER_INCH
        shift = ScaledTranslation(right, up, self._ax.figure.dpi_scale_trans)
        look = style.text(
            label.text,
            fontsize=label.size,
            ha="center",
            va="center",
            transform=self._ax.transData + shift,
            in_layout=False,
            bbox=None if label.offset.any() else style.box(),
            zorder=Layer.EDGE_LABELS,
        )
        return self._ax.text(0, 0, label.text, gid="edge-label", **look)

    def _add_crosses(self) -> Any:
        """Add the crosses of the edges that are struck out."""
        width = self._measures.usual_width
        area = (2 + 4.5 * width) ** 2
        ink = self._measures.style.ink
        crosses = self._ax.scatter([], [], area, [ink], marker="x", gid="dropped")
        crosses.set(linewidth=1.1 * width, zorder=Layer.SIGNS)
        return crosses

    # Shaping them. This is worked out in points, and handed over in data coordinates.

    def draw(self, renderer: Any) -> None:
        """matplotlib calls this before it draws the edges."""
        self.follow_axes()

    def follow_axes(self) -> None:
        """Shape the edges for the axes as they are now, unless that has been done."""
        scene = self._scene
        edges = scene.edges
        points = self._to_points().transform(scene.xy)
        places = points.round(3).tobytes()
        if len(edges) == 0 or places == self._shaped_for:
            return
        self._shaped_for = places

        curves = Curves(points[edges.source], points[edges.target], self._bends(points))
        source_rim = self._rims(edges.source, "min_source_margin")
        target_rim = self._rims(edges.target, "min_target_margin")
        start = curves.leaves(source_rim, scene.is_square[edges.source])
        tip = 1 - curves.reversed().leaves(target_rim, scene.is_square[edges.target])
        end = self._shape_heads(curves, target_rim, tip)
        self._shape_lines(curves, start, end)
        for highlight in self._highlights:
            lines = curves.lines(start, tip, _SAMPLES)[self._highlighted_edges]
            highlight.set_segments(self._in_data(lines))

        # Labels and crosses sit on the visible part of an edge, which ends at its head.
        spots = self._in_data(curves.at(start + self._label_along * (end - start)))
        if scene.crossed_out:
            self._crosses.set_offsets(spots[scene.is_struck])
        for edge, text in self._texts.items():
            text.set_position(spots[edge])

    def _to_points(self) -> Any:
        """The transform from data coordinates to points."""
        points_per_pixel = POINTS_PER_INCH / self._ax.figure.dpi
        return self._ax.transData + Affine2D().scale(points_per_pixel)

    def _in_data(self, points: Floats) -> Any:
        """An array of points, of any shape, in data coordinates."""
        to_data = self._to_points().inverted()
        return to_data.transform(points.reshape(-1, 2)).reshape(points.shape)

    def _rims(self, ends: Ints, margin_keyword: str) -> Floats:
        """How far from these ends the edges stop: at the rim, or at a wider margin."""
        margins = self._scene.look(margin_keyword, 0)
        return np.maximum(self._measures.rim[ends], margins)

    def _bends(self, points: Floats) -> Floats:
        """Where two nodes leave no room between them, their edge goes round outside."""
        measures = self._measures
        edges = self._scene.edges
        bend = measures.bend
        if not measures.is_detailed:
            return bend
        source_rim = measures.rim[edges.source]
        target_rim = measures.rim[edges.target]
        shortest_arrow = 1.5 * measures.head_lengths
        chord = chord_lengths(points[edges.source], points[edges.target])
        is_hidden = chord < source_rim + target_rim + shortest_arrow
        detour = (1.3 * np.maximum(source_rim, target_rim) + shortest_arrow) / chord
        detour = np.where(bend < 0, -detour, detour)
        return np.where(is_hidden, bend + detour, bend)

    def _shape_heads(self, curves: Curves, target_rim: Floats, tip: Floats) -> Floats:
        """Shape the arrowheads, and return where on its curve each line ends."""
        if len(self._headed_edges) == 0:
            return tip
        scene = self._scene
        lengths = self._measures.head_lengths
        is_square = scene.is_square[scene.edges.target]
        base = 1 - curves.reversed().leaves(target_rim, is_square, beyond=lengths)
        widths = lengths * np.where(scene.links.functional, 1, 0.75)
        styles = scene.heads
        corners = arrowheads(curves.at(base), curves.at(tip), widths, styles == "->")
        self._heads.set_verts(self._in_data(corners[self._headed_edges]))
        # A line reaches a little into a filled head, so that no gap shows.
        return np.where(styles == "-|>", base + 0.1 * (tip - base), tip)

    def _shape_lines(self, curves: Curves, start: Floats, end: Floats) -> None:
        """Shape the single lines and the double ones."""
        samples = _SAMPLES if len(self._scene.edges) < _MANY_EDGES else _FEW_SAMPLES
        lines = curves.lines(start, end, samples)[self._referral_edges]
        self._referral_lines.set_segments(self._in_data(lines))
        if len(self._functional_edges):
            widths = self._measures.widths
            shift = 0.6 * widths + np.minimum(widths, 0.5)
            left = curves.lines(start, end, samples, shift)[self._functional_edges]
            right = curves.lines(start, end, samples, -shift)[self._functional_edges]
            both = np.concatenate([left, right])
            self._functional_lines.set_segments(self._in_data(both))


def _one_or_each(values: list[Any]) -> list[Any]:
    """Only the first of equal values, since matplotlib is slow with a long list."""
    are_all_equal = values[1:] == values[:-1]
    return values[:1] if are_all_equal else values
