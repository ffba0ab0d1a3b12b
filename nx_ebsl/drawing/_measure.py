"""The sizes and places of a scene's nodes and edges, in points. Nothing is painted.

A length that is multiplied by `style.scale` is meant for text of 10 points, and grows
with the text.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from .._common.types import Floats
from ._geometry import Curves, fan_out, largest_scale, steer_clear
from ._scene import Scene
from ._style import Style

#: Nodes with a smaller radius are dots without a rim.
DOT_RADIUS = 3
#: The least and the greatest radius of an ordinary node.
_LEAST_RADIUS = 1.6
_GREATEST_RADIUS = 15
#: The least radius of a node that has a role, such as the observer.
_MARKED_RADIUS = 6
#: The radius of an ordinary node, as a share of the distance to its neighbour.
_RADIUS_SHARE = 0.3
_RADIUS_SHARE_WITH_EDGE_LABELS = 0.24
_RADIUS_SHARE_WHEN_CLOSE = 0.44
#: Half the side of a square marker, over the radius of a round one of its weight.
_SQUARE = 0.92
#: How much further a square reaches when it stands on its corner.
_DIAMOND = 1.35
#: The width of an edge in the densest network.
_THINNEST_LINE = 0.25
#: The margin of each node, until its name has been placed.
_FIRST_MARGIN = 16
#: How much more one axis of our own layout may be stretched than the other.
_MOST_STRETCH = 1.6
_MOST_STRETCH_OF_COLUMNS = 3
#: Markers keep their size while this share of the gap between them is left.
_SLIGHT_SQUEEZE = 0.85
#: How far an edge may go around other nodes, as a share of the room's shorter side.
_WIDEST_DETOUR = 0.25
#: Columns may always stand this far apart.
_COLUMN_GAP = 120
#: Up to this many nodes and edges, edges avoid nodes, and labels avoid edges.
_MOST_IN_DETAIL = 250
#: How many names fit at the usual size.
MOST_NAMES = 80


class Frame(NamedTuple):
    """A position times `scale`, plus `offset`, is a place in the room."""

    scale: Floats
    offset: Floats


class Measures:
    """The sizes and places of a scene that is to fill the `room`.

    The nodes' names depend on these, and then need room too. So the places are final
    only after `make_room`. If the axes' limits are settled, a `fixed` frame says where
    the nodes are, and nothing moves them.
    """

    def __init__(
        self, scene: Scene, style: Style, room: Floats, fixed: Frame | None = None
    ) -> None:
        self._fixed = fixed
        self.scene = scene
        self.style = style
        self.room = room
        node_count = len(scene.nodes)
        edges = scene.edges
        #: Whether there are so few nodes and edges that each is placed with care.
        self.is_detailed = max(node_count, len(edges)) <= _MOST_IN_DETAIL
        #: Whether there are too many nodes to name them all.
        self.is_crowded = node_count > MOST_NAMES / max(style.scale, 1)
        ends = np.concatenate([edges.source, edges.target])
        self.degree = np.bincount(ends, minlength=node_count)

        margins = np.full((node_count, 2), _FIRST_MARGIN * style.scale)
        #: A position times `scale`, plus `offset`, is a place in the room.
        self.scale, self.offset = self._frame(scene.xy, margins, margins)
        self._set_sizes()
        if self.is_detailed and len(edges) and fixed is None:
            # Edges that bend far out push the nodes together, which must then shrink.
            self.make_room(margins, margins)
            if self._usual_gap() < _SLIGHT_SQUEEZE * self.spacing:
                self._set_sizes()

    def _set_sizes(self) -> None:
        """Choose the sizes of markers, lines and arrowheads for the present frame."""
        scene = self.scene
        edges = scene.edges
        #: The usual distance between neighbours, before the names take their room.
        self.spacing = float(min(self._usual_gap(), self.room[0]))

        #: The radius of an ordinary node.
        self.usual_radius = self._usual_radius()
        shape = np.where(scene.is_square, _SQUARE, 1)
        diamond = np.where(scene.shapes == "D", _DIAMOND, 1)
        areas = scene.look("node_size", (2 * shape * self._default_radii()) ** 2)
        #: Half the width of each marker.
        self.half_width = np.sqrt(areas) / 2
        #: For each marker, the radius of a round one that looks as large.
        self.radius = diamond * self.half_width / shape

        #: The width of an ordinary edge.
        self.usual_width = self._usual_width()
        #: How far from each node's centre its edges stop.
        self.rim = diamond * self.half_width + min(self.usual_width / 2, 1)
        self.is_highlighted = scene.look("highlight", np.zeros(len(edges))) > 0
        self.widths = self._widths()
        self.head_lengths = self._head_lengths()
        #: The bend of each edge, which `make_room` sets.
        self.bend = np.zeros(len(edges))

    @property
    def points(self) -> Floats:
        """The place of each node in the room."""
        return self.scene.xy * self.scale + self.offset

    @property
    def has_signs(self) -> bool:
        """Whether the nodes are large enough to carry a minus sign."""
        return self.usual_radius > 1.5 * DOT_RADIUS

    @property
    def is_squeezed(self) -> bool:
        """Whether the names' margins have pushed most nodes into each other."""
        if not self.is_detailed:
            return False
        needed = 2.2 * self.usual_radius
        if self.scene.show_verdicts:
            needed += 1.3 * self.style.size  # a line of text
        return self._usual_gap() < max(0.6 * self.spacing, needed)

    def make_room(self, below: Floats, above: Floats) -> None:
        """Fit the scene into the room, with these margins around each node.

        `below` is to the left and downwards, and `above` to the right and upwards.
        """
        edge_margin = 12 * self.style.scale if self.scene.edge_labels else 2.0
        # A bent edge needs room too, and its bend depends on the frame in turn.
        rounds = 2 if self.is_detailed else 1
        for _ in range(rounds):
            middles = (self.curves().at(0.5) - self.offset) / self.scale
            margins = np.full(middles.shape, edge_margin)
            self.scale, self.offset = self._frame(
                np.concatenate([self.scene.xy, middles]),
                np.concatenate([below, margins]),
                np.concatenate([above, margins]),
            )
        self.bend = self.curves().bend

    def curves(self) -> Curves:
        """The edges, bent away from each other and from the nodes where they are."""
        points = self.points
        edges = self.scene.edges
        if self.scene.edge_labels:
            gap = 26 * self.style.scale
        else:
            gap = 4 + 7 * self.usual_width
        bend, pair = fan_out(points, edges.source, edges.target, gap)
        if self.is_detailed and len(edges):
            berth = 1.35 * self.usual_radius + 3
            reach = max(_WIDEST_DETOUR * self.room.min(), 3 * berth)
            bend = steer_clear(
                points, edges.source, edges.target, bend, pair, berth, reach
            )
        bend = self.scene.look("connectionstyle", bend)
        return Curves(points[edges.source], points[edges.target], bend)

    def _frame(self, xy: Floats, below: Floats, above: Floats) -> Frame:
        """The scale and offset that put each point, with its margins, in the room."""
        if self._fixed is not None:
            return self._fixed
        scene = self.scene
        scale = np.empty(2)
        for axis in (0, 1):
            scale[axis] = largest_scale(
                xy[:, axis], below[:, axis], above[:, axis], self.room[axis]
            )
        is_flat = not np.ptp(scene.xy, axis=0).all()
        if scene.laid_out and not is_flat:
            stretch = _MOST_STRETCH_OF_COLUMNS if scene.is_in_columns else _MOST_STRETCH
            greatest = np.full(2, stretch * scale.min())
            if scene.is_in_columns:  # however flat it is, names need room between them
                greatest[0] = max(greatest[0], _COLUMN_GAP * self.style.scale)
            scale = np.minimum(scale, greatest)
        low = (xy * scale - below).min(axis=0)
        high = (xy * scale + above).max(axis=0)
        return Frame(scale, (self.room - low - high) / 2)

    def _gaps(self) -> Floats:
        """The distance from each node to its nearest neighbour."""
        # The nearest point is the node itself, so the second is its neighbour.
        distances, _ = KDTree(self.points).query(self.points, k=2)
        return distances[:, 1]

    def _usual_gap(self) -> float:
        """The median distance from a node to its nearest neighbour."""
        return float(np.median(self._gaps()))

    def _usual_radius(self) -> float:
        """As large a radius as leaves room for the edges between the nodes."""
        share = _RADIUS_SHARE
        if self.scene.edge_labels:
            share = _RADIUS_SHARE_WITH_EDGE_LABELS
        # The gaps do not grow with the text, so the nodes can follow it only in part.
        radius = share * self.spacing * self.style.scale**0.35
        if self.is_detailed:  # nodes that stand closer than most must not touch either
            close_gap = np.quantile(self._gaps(), 0.25, method="lower")
            radius = min(radius, _RADIUS_SHARE_WHEN_CLOSE * close_gap)
        greatest = _GREATEST_RADIUS * self.style.scale
        return float(np.clip(radius, _LEAST_RADIUS, greatest))

    def _default_radii(self) -> Floats:
        """The radius of each node. Hubs in a crowd are larger, as are marked nodes."""
        scene = self.scene
        radius = np.full(len(scene.nodes), self.usual_radius)
        if self.is_crowded and not scene.picture.with_labels:
            growth = (self.degree / max(self.degree.mean(), 1)) ** 0.33
            most_growth = np.clip(16 / self.usual_radius, 1.2, 4)
            radius *= np.clip(growth, 0.8, most_growth)
        least = _MARKED_RADIUS * self.style.scale
        for is_marked in scene.marks.values():
            radius[is_marked] = np.maximum(radius[is_marked], least)
        return radius

    def _usual_width(self) -> float:
        """A width that is less where there are many edges, or the nodes are small."""
        scale = self.style.scale
        widest = 1 + self.usual_radius / _GREATEST_RADIUS / scale
        by_count = 12 / np.sqrt(len(self.scene.edges) + 1)
        width = float(np.clip(by_count, _THINNEST_LINE, widest))
        if self.is_detailed:
            width *= scale**0.8
        return width

    def _widths(self) -> Floats:
        """The width of each edge."""
        bold = max(1.4 * self.usual_width, 2 * self.style.scale)
        usual = np.where(self.is_highlighted, bold, self.usual_width)
        return self.scene.look("width", usual)

    def _head_lengths(self) -> Floats:
        """The length of each arrowhead, which suits its edge and its node."""
        scene = self.scene
        for_edge = 2 + 3.8 * self.widths
        for_node = self.rim[scene.edges.target].clip(0, _GREATEST_RADIUS) / 2
        usual = np.maximum(for_edge, for_node)
        usual *= np.where(scene.links.functional, 1.15, 1)
        # This is the length that NetworkX gives to an `arrowsize`.
        given = 0.4 * scene.look("arrowsize", np.nan) + 2 * self.widths
        return np.where(np.isnan(given), usual, given)
