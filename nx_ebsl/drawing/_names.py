"""Which nodes get their name written, how large, and where. Lengths are in points."""

from itertools import compress

import numpy as np

from .._common import check
from .._common.types import Bools, Floats, Ints
from ._choice import notable
from ._labels import (
    SIDES,
    Label,
    Space,
    clear_of_each_other,
    folded,
    gaps_between,
    offsets_around,
    overlaps,
)
from ._measure import MOST_NAMES, Measures
from ._options import PictureOptions
from ._scene import Scene

#: In a crowd, this many notable nodes are named, and up to this many of each role.
_NAMES_IN_A_CROWD = 12
#: The characters on a line of a name, where there is least room and most.
_SHORTEST_LINE = 8
_LONGEST_LINE = 18
#: How wide and high a name inside a marker may be, in radii.
_ROOM_INSIDE = 1.75
#: How far the ring of a seed, a target or a highlighted node reaches.
_RING_WIDTH = 4
#: The free space around a marker or a name.
_PADDING = 2
#: What each further one of the `SIDES` costs, in square points of overlap.
_SIDE_COST = 8
#: What a place costs that is as near to another node as to the name's own.
_UNCLEAR_COST = 250
#: How bad it is if a name covers a marker. An edge counts 0.5, and other text 10.
_MARKER_WEIGHT = 6
#: A name may cover the rim of another marker, but not this share of its radius.
_MARKER_CORE = 0.5
#: For each alignment: on which side of the node's centre it puts the name.
_HORIZONTAL = {None: 0, "center": 0, "left": 1, "right": -1}
_VERTICAL = {
    None: 0,
    "center": 0,
    "center_baseline": 0,
    "bottom": 1,
    "baseline": 1,
    "top": -1,
}


class Names:
    """The names of a scene's nodes, and the margins that they need."""

    def __init__(self, measures: Measures) -> None:
        self._measures = measures
        self._points = measures.points
        self._named = _named_nodes(measures)
        self._reach = _reach(measures)
        self._space = self._taken_space()

        self.labels: list[Label] = []
        margin = self._reach + 1 + 0.25 * measures.usual_radius
        #: What each node needs to its left and below it.
        self.below = np.column_stack([margin, margin])
        #: What each node needs to its right and above it.
        self.above = self.below.copy()
        self._place_all()

    def legible(self) -> list[Label]:
        """The labels, without the less important of any two that overlap.

        One that hides another node goes too. Names that the caller asked for all stay.
        """
        measures = self._measures
        picture = measures.scene.picture
        if picture.with_labels or picture.labels is not None or not self.labels:
            return self.labels
        rank = _rank_by_importance(measures)
        labels = [label for label in self.labels if not self._hides_a_node(label)]
        labels.sort(key=lambda label: rank[label.item])
        is_kept = clear_of_each_other(*boxes_of(labels, measures))
        kept = {id(label) for label in compress(labels, is_kept)}
        return [label for label in self.labels if id(label) in kept]

    def _hides_a_node(self, label: Label) -> bool:
        """Whether a name beside an ordinary node lies on the marker of another."""
        measures = self._measures
        has_role = any(marks[label.item] for marks in measures.scene.marks.values())
        if has_role or not label.offset.any():
            return False
        (centre,), (half_size,) = boxes_of([label], measures)
        is_other = np.arange(len(measures.radius)) != label.item
        if measures.is_crowded:  # there, every name lies on some marker
            is_other &= measures.scene.marked("observer") | measures.scene.marked(
                "target"
            )
        cores = _MARKER_CORE * measures.radius[is_other, None]
        return overlaps(centre, half_size, measures.points[is_other], cores)

    def _taken_space(self) -> Space:
        """What the names should not cover."""
        measures = self._measures
        space = Space()
        if measures.is_detailed:
            space.take(self._points, measures.usual_radius, _MARKER_WEIGHT)
            space.take(measures.curves().sample(25), half_size=2, weight=0.5)
        else:
            radii = measures.radius[self._named, None]
            space.take(self._points[self._named], radii, _MARKER_WEIGHT)
        return space

    def _place_all(self) -> None:
        """Put each name inside its marker or beside it, and each expectation beside."""
        measures = self._measures
        side = _chosen_side(measures.scene.picture)
        verdict_texts = _verdict_texts(measures.scene)
        texts, sizes, least_shrink = _texts_and_sizes(measures, self._named)
        shrinks = _shrinks_to_fit(measures, self._named, texts, sizes)

        for node, text, size, shrink in zip(
            self._named, texts, sizes, shrinks, strict=True
        ):
            lines_beside = []
            if side is not None:
                offset = side * measures.style.measure(text, size) / 2
                self._add_outside(Label(node, text, size, offset))
            elif shrink >= least_shrink:
                self.labels.append(Label(node, text, size * shrink, np.zeros(2)))
            else:
                lines_beside.append(text)

            if verdict_texts[node]:
                lines_beside.append(verdict_texts[node])
            if lines_beside:
                self._place_beside(node, "\n".join(lines_beside), size)

    def _place_beside(self, node: int, text: str, size: float) -> None:
        """Put some text on the freest side of a node; below it, in a crowd of names."""
        style = self._measures.style
        half_size = style.measure(text, size) / 2
        offsets = offsets_around(half_size, self._reach[node])
        best = 0
        if self._measures.is_detailed or len(self._named) <= MOST_NAMES:
            # Places left and right of a node cost more, as they widen the picture.
            cost = _SIDE_COST * style.scale**2 * np.arange(len(SIDES))
            centres = self._points[node] + offsets
            if self._measures.is_detailed:
                is_unclear = self._is_as_near_another(node, centres, half_size)
                cost[is_unclear] += _UNCLEAR_COST * style.scale**2
            best = self._space.claim(centres, half_size, cost)
        self._add_outside(Label(node, text, size, offsets[best]))

    def _is_as_near_another(
        self, node: int, centres: Floats, half_size: Floats
    ) -> Bools:
        """At which of these places a name could be taken for another node's."""
        gaps = gaps_between(centres, half_size, self._points) - self._reach
        gaps[:, node] = np.inf
        return gaps.min(axis=1) < _PADDING * self._measures.style.scale

    def _add_outside(self, label: Label) -> None:
        """Add a label, and widen its node's margins to hold it."""
        node = label.item
        half_size = self._measures.style.measure(label.text, label.size) / 2
        below = half_size - label.offset + _PADDING
        above = half_size + label.offset + _PADDING
        self.below[node] = np.maximum(self.below[node], below)
        self.above[node] = np.maximum(self.above[node], above)
        self.labels.append(label)


def boxes_of(names: list[Label], measures: Measures) -> tuple[Floats, Floats]:
    """The centre of each name in the room, and half its width and height."""
    points = measures.points
    centres = [points[name.item] + name.offset for name in names]
    sizes = [measures.style.measure(name.text, name.size) for name in names]
    return np.reshape(centres, (-1, 2)), np.reshape(sizes, (-1, 2)) / 2


def _rank_by_importance(measures: Measures) -> Ints:
    """Each node's place in line: those with a role first, and then the notable."""
    scene = measures.scene
    node_count = len(scene.nodes)
    rank = np.argsort(notable(scene.verdicts, measures.degree, node_count))
    for role in ("highlight", "seed", "target", "observer"):
        rank[scene.marked(role)] = rank.min() - 1
    return rank


def _named_nodes(measures: Measures) -> Ints:
    """The nodes that get a name: the caller's, or all, or those that matter most."""
    scene = measures.scene
    picture = scene.picture
    if picture.with_labels is not None and not picture.with_labels:
        return np.zeros(0, dtype=int)
    if picture.labels is not None:
        return np.flatnonzero([node in picture.labels for node in scene.nodes])
    if picture.with_labels or not measures.is_crowded:
        return np.arange(len(scene.nodes))

    chosen: list[int] = []
    for is_marked in scene.marks.values():
        chosen.extend(np.flatnonzero(is_marked)[:_NAMES_IN_A_CROWD])
    chosen.extend(notable(scene.verdicts, measures.degree, _NAMES_IN_A_CROWD))
    return np.array(list(dict.fromkeys(chosen)), dtype=int)


def _reach(measures: Measures) -> Floats:
    """How far from each node's centre a name beside it can start."""
    scene = measures.scene
    has_ring = scene.marked("seed") | scene.marked("target") | scene.marked("highlight")
    ring = np.where(has_ring, _RING_WIDTH * measures.style.scale, 0)
    return measures.radius + ring + _PADDING


def _texts_and_sizes(
    measures: Measures, named: Ints
) -> tuple[list[str], Floats, float]:
    """The folded names, their sizes, and the least factor by which they may shrink."""
    scene = measures.scene
    style = measures.style
    texts = [scene.picture.name(scene.nodes[node]) for node in named]
    size = style.size
    least_shrink = 1.0
    line_length = _LONGEST_LINE

    # If most nodes are named, the names stand close: they get smaller type, unless
    # the caller chose it, and shorter lines.
    if len(named) >= len(scene.nodes) / 2:
        if not scene.picture.font_size:
            size = _size_among_neighbours(measures, texts)
            least_shrink = min(0.93, 0.8 * style.size / size)
        letters_between_nodes = measures.spacing / (0.7 * size)
        line_length = int(np.clip(letters_between_nodes, _SHORTEST_LINE, _LONGEST_LINE))

    texts = [folded(text, line_length) for text in texts]
    sizes = scene.look("font_size", np.full(len(scene.nodes), size))
    return texts, sizes[named], least_shrink


def _size_among_neighbours(measures: Measures, texts: list[str]) -> float:
    """A size of type that suits the markers, and is small if a name is long."""
    style = measures.style
    widest = max(map(len, texts), default=0) * 0.6 * style.size
    greatest = style.small if widest > measures.spacing else style.size
    for_markers = max(0.72 * measures.usual_radius, 0.7 * style.size)
    return min(for_markers, greatest)


def _shrinks_to_fit(
    measures: Measures, named: Ints, texts: list[str], sizes: Floats
) -> Floats:
    """The factor, at most 1, by which each name must shrink to fit in its marker.

    All users share one factor, and all propositions another, so that they look alike.
    """
    boxes = np.reshape(list(map(measures.style.measure, texts, sizes)), (-1, 2))
    room = _ROOM_INSIDE * measures.radius[named, None]
    shrinks = (room / np.maximum(boxes, 1)).min(axis=1)
    is_proposition = measures.scene.is_proposition[named]
    for is_of_kind in (is_proposition, ~is_proposition):
        shrinks[is_of_kind] = shrinks[is_of_kind].min(initial=1)
    return shrinks


def _chosen_side(picture: PictureOptions) -> Floats | None:
    """The side of its node that the caller chose for each name, if any."""
    horizontal = picture.horizontalalignment
    vertical = picture.verticalalignment
    check.one_of("horizontalalignment", horizontal, _HORIZONTAL)
    check.one_of("verticalalignment", vertical, _VERTICAL)
    if horizontal is None and vertical is None:
        return None
    return np.array([_HORIZONTAL[horizontal], _VERTICAL[vertical]])


def _verdict_texts(scene: Scene) -> list[str]:
    """What to write beside each node: its expectation, "blocked", or nothing."""
    texts = [""] * len(scene.nodes)
    if not scene.show_verdicts or scene.verdicts is None:
        return texts
    expectations = scene.expectations
    if expectations is None:
        expectations = scene.verdicts.expectation()
    for node in np.flatnonzero(~np.isnan(expectations) & ~scene.marked("observer")):
        texts[node] = f"{expectations[node]:.2f}"
    for node in np.flatnonzero(scene.is_blocked):
        texts[node] = "blocked"
    return texts
