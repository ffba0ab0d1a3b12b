"""Where everything in a scene goes, in points. Nothing is painted here."""

import re
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from .._common import check
from .._common.types import Floats, Ints
from ._choice import notable
from ._geometry import Curves, Space, around, fan_out, fit, folded, steer_clear
from ._scene import Scene
from ._style import Style

#: Half the side of a square marker, over the radius of a round one.
_SQUARE = 0.92
#: Nodes with a smaller radius, in points, are dots without a rim.
DOT = 3
#: Up to this many edges, each is steered around nodes, and labels around them.
_DETAILED = 250
#: How many names fit at the usual size, and how many are chosen beyond that.
_MOST_NAMES, _CHOSEN_NAMES = 80, 12
_ALONG = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73])
#: For each alignment: on which side of the node's centre it puts the name.
_ACROSS = {None: 0, "center": 0, "left": 1, "right": -1}
_UP = {
    None: 0,
    "center": 0,
    "center_baseline": 0,
    "bottom": 1,
    "baseline": 1,
    "top": -1,
}


class Label(NamedTuple):
    #: The node or edge that it belongs to.
    item: int
    text: str
    size: float
    #: From the node's centre, or from the place `along` the edge.
    offset: Floats
    along: float = 0.5


class Measures:
    """The sizes and places of a scene that is to fill the `room`."""

    def __init__(self, scene: Scene, style: Style, room: Floats) -> None:
        self.scene, self.style, self.room = scene, style, room
        size, edges, grow = len(scene.nodes), scene.edges, style.scale
        self.detailed = len(edges) <= _DETAILED and size <= _DETAILED
        self.scale, self.offset = np.ones(2), np.zeros(2)
        self._frame(scene.xy, *np.full((2, size, 2), 16 * grow))

        self.spacing = float(min(self._usual_gap(), room[0]))
        share = 0.24 if scene.edge_labels else 0.3
        #: The radius of an ordinary node.
        self.unit = float(np.clip(share * self.spacing * grow**0.35, 1.6, 15 * grow))
        #: Whether the nodes are large enough to carry a minus sign.
        self.has_signs = self.unit > 1.5 * DOT
        ends = np.concatenate([edges.source, edges.target])
        self._degree = np.bincount(ends, minlength=size)
        self._crowded = size > _MOST_NAMES / max(grow, 1)
        shape = np.where(scene.is_square, _SQUARE, 1)
        areas = scene.look("node_size", (2 * shape * self._radii()) ** 2)
        #: Half the width of each marker, and the radius of a round one of its weight.
        self.half_width = np.sqrt(areas) / 2
        diamond = np.where(scene.shapes == "D", 1.35, 1)  # a square on its corner
        self.radius = diamond * self.half_width / shape
        line = np.clip(12 / np.sqrt(len(edges) + 1), 0.25, 1 + self.unit / 15 / grow)
        #: The width of an ordinary edge.
        self.line = float(line) * grow ** (0.8 * self.detailed)
        self.rim = diamond * self.half_width + min(self.line / 2, 1)
        self.is_highlighted = scene.look("highlight", np.zeros(len(edges))) > 0
        bold = max(1.4 * self.line, 2 * grow)
        self.widths = scene.look(
            "width", np.where(self.is_highlighted, bold, self.line)
        )
        head = np.maximum(2 + 3.8 * self.widths, self.rim[edges.target].clip(0, 15) / 2)
        own = 0.4 * scene.look("arrowsize", np.nan) + 2 * self.widths  # as in NetworkX
        head *= np.where(scene.links.functional, 1.15, 1)
        self.head_lengths = np.where(np.isnan(own), head, own)

        self.names, below, above = self._names()
        for _ in range(2 if self.detailed else 1):  # bends depend on the frame, too
            middles = (self.curves().at(0.5) - self.offset) / self.scale
            margin = np.full(middles.shape, 12 * grow if scene.edge_labels else 2.0)
            parts = (scene.xy, middles), (below, margin), (above, margin)
            self._frame(*map(np.concatenate, parts))
        self.bend = self.curves().bend
        self.edge_labels = self._edge_labels()

    @property
    def points(self) -> Floats:
        return self.scene.xy * self.scale + self.offset

    @property
    def squeezed(self) -> bool:
        """Whether the names' margins have pushed most nodes into each other."""
        verdict = 1.3 * self.style.size * self.scene.show_verdicts
        needed = max(0.6 * self.spacing, 2.2 * self.unit + verdict)
        return self.detailed and self._usual_gap() < needed

    def _usual_gap(self) -> float:
        """The median distance from a node to its nearest neighbour, in points."""
        return float(np.median(KDTree(self.points).query(self.points, k=2)[0][:, 1]))

    def _radii(self) -> Floats:
        scene = self.scene
        radius = np.full(len(scene.nodes), self.unit)
        if self._crowded and not scene.picture.with_labels:
            hubs = (self._degree / max(self._degree.mean(), 1)) ** 0.33
            radius *= np.clip(hubs, 0.8, np.clip(16 / self.unit, 1.2, 4))
        for marked in scene.marks.values():
            radius[marked] = np.maximum(radius[marked], 6 * self.style.scale)
        return radius

    def _frame(self, xy: Floats, below: Floats, above: Floats) -> None:
        """Scale so that each point, with its margins in points, is inside the room."""
        scale = np.array(list(map(fit, xy.T, below.T, above.T, self.room)))
        if self.scene.laid_out and np.ptp(self.scene.xy, axis=0).all():
            in_columns = not (self.scene.xy[:, 0] % 1).any()
            scale = np.minimum(scale, (3 if in_columns else 1.6) * scale.min())
        low, high = (xy * scale - below).min(axis=0), (xy * scale + above).max(axis=0)
        self.scale, self.offset = scale, (self.room - low - high) / 2

    def curves(self) -> Curves:
        points, edges = self.points, self.scene.edges
        gap = 26 * self.style.scale if self.scene.edge_labels else 4 + 7 * self.line
        bend, pair = fan_out(points, edges.source, edges.target, gap)
        if self.detailed and len(edges):
            room = 1.35 * self.unit + 3
            bend = steer_clear(points, edges.source, edges.target, bend, pair, room)
        bend = self.scene.look("connectionstyle", bend)
        return Curves(points[edges.source], points[edges.target], bend)

    def _named(self) -> Ints:
        scene, picture = self.scene, self.scene.picture
        if picture.with_labels is not None and not picture.with_labels:
            return np.zeros(0, dtype=int)
        if picture.labels is not None:
            return np.flatnonzero([node in picture.labels for node in scene.nodes])
        if picture.with_labels or not self._crowded:
            return np.arange(len(scene.nodes))
        marked = [np.flatnonzero(x)[:_CHOSEN_NAMES] for x in scene.marks.values()]
        others = notable(scene.verdicts, self._degree, _CHOSEN_NAMES)
        return np.array(list(dict.fromkeys(np.concatenate([*marked, others]))), int)

    def _name_texts(self, named: Ints) -> tuple[list[str], Floats, Floats]:
        """Each name, its size beside its node, and its size inside; 0 if none fits."""
        scene, style = self.scene, self.style
        texts = [scene.picture.name(scene.nodes[i]) for i in named]
        size, few = style.size, len(named) < len(scene.nodes) / 2
        least = 1.0
        if not (few or scene.picture.font_size):
            # Where neighbours stand close, names get smaller type and shorter lines.
            long = max(map(len, texts), default=0) * 0.6 * size > self.spacing
            size = min(max(0.72 * self.unit, 0.7 * size), style.small if long else size)
            least = min(0.93, 0.8 * style.size / size)
        width = 18 if few else int(np.clip(self.spacing / (0.7 * size), 8, 18))
        texts = [folded(text, width) for text in texts]
        sizes = scene.look("font_size", np.full(len(scene.nodes), size))[named]
        boxes = np.reshape(list(map(style.measure, texts, sizes)), (-1, 2))
        # Names go inside the markers if all of one kind fit, if need be a bit smaller.
        shrink = (1.75 * self.radius[named, None] / np.maximum(boxes, 1)).min(axis=1)
        for kind in (scene.is_proposition[named], ~scene.is_proposition[named]):
            shrink[kind] = shrink[kind].min(initial=1)
        return texts, sizes, sizes * shrink * (shrink >= least)

    def _names(self) -> tuple[list[Label], Floats, Floats]:
        """The names, and the margins that each node needs below and above."""
        scene, style, points, named = self.scene, self.style, self.points, self._named()
        ringed = (
            scene.marked("seed") | scene.marked("target") | scene.marked("highlight")
        )
        reach = self.radius + 4 * style.scale * ringed + 2
        below = np.column_stack([reach + 1 + 0.25 * self.unit] * 2)
        above, space, labels = below.copy(), Space(), []
        space.take(points[slice(None) if self.detailed else named], self.unit)
        if self.detailed:
            space.take(self.curves().at(np.linspace(0, 1, 25)[:, None]), 2, 0.5)
        placed, side = self.detailed or len(named) <= _MOST_NAMES, self._alignment()
        expectations = self._expectations()

        def add(i: int, text: str, size: float, offset: Floats) -> None:
            half = style.measure(text, size) / 2
            below[i] = np.maximum(below[i], half - offset + 2)
            above[i] = np.maximum(above[i], half + offset + 2)
            labels.append(Label(i, text, size, offset))

        for i, text, size, inside in zip(named, *self._name_texts(named), strict=True):
            outside = [] if np.isnan(expectations[i]) else [f"{expectations[i]:.2f}"]
            if side is not None:
                add(i, text, size, side * style.measure(text, size) / 2)
            elif inside:
                labels.append(Label(i, text, inside, np.zeros(2)))
            else:
                outside.insert(0, text)
            if outside:
                half = style.measure(text := "\n".join(outside), size) / 2
                places = around(half, reach[i])
                # Places beside a node cost more, as they make the picture wider.
                cost = 8 * style.scale**2 * np.arange(8)
                best = space.claim(points[i] + places, half, cost) if placed else 0
                add(i, text, size, places[best])
        return labels, below, above

    def _alignment(self) -> Floats | None:
        """The side of its node that the caller chose for each name, if any."""
        picture = self.scene.picture
        across = check.one_of(
            "horizontalalignment", picture.horizontalalignment, _ACROSS
        )
        up = check.one_of("verticalalignment", picture.verticalalignment, _UP)
        return np.array([_ACROSS[across], _UP[up]]) if across or up else None

    def _expectations(self) -> Floats:
        """The number to write beside each node, or NaN."""
        scene = self.scene
        if not scene.show_verdicts or scene.verdicts is None:
            return np.full(len(scene.nodes), np.nan)
        own = scene.expectations
        found = scene.verdicts.expectation() if own is None else own
        return np.where(scene.marked("observer"), np.nan, found)

    def _edge_labels(self) -> list[Label]:
        """The labels of the edges. Opinions take less room where they need to."""
        scene, style, texts = self.scene, self.style, self.scene.edge_labels
        if not texts:
            return []
        size, least = style.small, 0.6 * style.size
        if not scene.picture.font_size:
            size = float(np.clip(0.72 * self.unit - 1.5 * style.scale, least, size))
        forms = [(texts, size)]
        if scene.picture.edge_labels == "opinion" and self.detailed:
            # "b 0.60", "d 0.20" and "u 0.20" on three lines become ".60, .20, .20".
            short = [
                re.sub(r"[bdu] |0(?=\.)", "", x).replace("\n", ", ") for x in texts
            ]
            sizes = max(0.8 * size, least), max(0.67 * size, min(least, 9))
            forms += [(each, x) for x in sizes for each in (texts, short)]
        tried = []
        for each, size in forms:
            tried.append(self._along_edges(each, size))
            if tried[-1][1] < 0.4 * len(texts) * size**2:  # they cover little
                return tried[-1][0]
        return min(tried, key=lambda x: x[1])[0]

    def _along_edges(self, texts: list[str], size: float) -> tuple[list[Label], float]:
        """Each text upright at the freest place on its edge, and what they cover."""
        style, edges, points = self.style, self.scene.edges, self.points
        curves = Curves(points[edges.source], points[edges.target], self.bend)
        chord = np.hypot(*(curves.end - curves.start).T).clip(1e-3)
        visible = chord - self.rim[edges.source] - self.rim[edges.target]
        shaft = visible - self.head_lengths * (self.scene.heads == "-|>")
        centres = curves.at((self.rim[edges.source] + _ALONG[:, None] * shaft) / chord)
        headings = curves.heading(0.5)
        space, labels, struck = Space(), [], self.scene.is_struck
        space.take(points, self.rim[:, None] + 6 * style.scale)
        for x in self.names:
            space.take(points[x.item] + x.offset, style.measure(x.text, x.size) / 2)
        if self.detailed:
            space.take(curves.at(np.linspace(0, 1, 25)[:, None]), 2, 0.3)
        for i, text in enumerate(texts):
            if not text:
                continue
            half, offsets = style.measure(text, size) / 2 + 0.1 * size, np.zeros((1, 2))
            across, covered = headings[i, ::-1] * (-1, 1), 2 * half @ abs(headings[i])
            # Write beside an edge that has a cross, or that the label would hide.
            is_tall = "\n" in text and covered > 0.4 * visible[i]
            if struck[i] or is_tall or covered + 12 * style.scale > visible[i]:
                outer = np.sign(self.bend[i] or across[1] or 1) * across
                step = half @ abs(across) + (8 if struck[i] else 3) * style.scale
                step += 0.7 * self.unit * (covered > visible[i])
                offsets = np.array([outer, -outer]) * step
            places = (centres[:, i] + offsets[:, None]).reshape(-1, 2)
            cost = 200 * abs(_ALONG - 0.5) + 20 * np.arange(len(offsets))[:, None]
            best = space.claim(places, half, cost.ravel() * style.scale**2)
            side, at = divmod(best, len(_ALONG))
            labels.append(Label(i, text, size, offsets[side], _ALONG[at]))
        return labels, space.overlap
