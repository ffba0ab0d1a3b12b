"""How large the labels of the edges are, and where they go. Lengths are in points."""

import re

import numpy as np

from .._common.types import Floats
from ._geometry import Curves, chord_lengths, left_of
from ._labels import TEXT_WEIGHT, Label, Space, overlaps
from ._measure import Measures
from ._names import boxes_of

#: The places along an edge that a label may take, the best first.
_ALONG = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73])
#: Costs in square points of overlap: of moving a label by its edge's whole length,
#: and of putting it on the inside of the edge's bend.
_OFF_CENTRE_COST = 200
_INNER_SIDE_COST = 20
#: The overlap that is let pass for each label, in squares of its size of type.
_SLIGHT_OVERLAP = 0.4
#: The length of an edge that must stay in sight, if its label is to lie on it.
_LEAST_IN_SIGHT = 12
#: A label may cover the rim of a marker, but not this share of its radius.
_MARKER_CORE = 0.7
#: The gap between an edge and a label beside it. A cross needs a wider one.
_GAP = 3
_GAP_FOR_CROSS = 8


def place_edge_labels(measures: Measures, names: list[Label]) -> list[Label]:
    """The labels of the edges. If nobody asked for them, only those that find room."""
    if not measures.scene.edge_labels:
        return []
    labels = _best_form(measures, names)
    if measures.scene.picture.edge_labels == "auto":
        return _legible(measures, names, labels)
    return labels


def _legible(
    measures: Measures, names: list[Label], labels: list[Label]
) -> list[Label]:
    """The labels that cover no node or name, nor the label of a weightier edge."""
    edges = measures.scene.edges
    evidence = edges.p + edges.n
    name_centres, name_half_sizes = boxes_of(names, measures)
    centres = np.concatenate([name_centres, measures.points])
    cores = np.repeat(_MARKER_CORE * measures.radius[:, None], 2, axis=1)
    half_sizes = np.concatenate([name_half_sizes, cores])
    spots, _ = _spots_on_shafts(measures)

    legible = []
    for label in sorted(labels, key=lambda label: -evidence[label.item]):
        step = _ALONG.tolist().index(label.along)
        centre = spots[step, label.item] + label.offset
        half_size = measures.style.measure(label.text, label.size) / 2
        if not overlaps(centre, half_size, centres, half_sizes):
            legible.append(label)
            centres = np.vstack([centres, centre])
            half_sizes = np.vstack([half_sizes, half_size])
    return sorted(legible, key=lambda label: label.item)


def _best_form(measures: Measures, names: list[Label]) -> list[Label]:
    """All the labels, in the first form that covers little, or else in the best."""
    attempts = []
    for texts, size in _forms(measures):
        labels, overlap = _place(measures, names, texts, size)
        if overlap < _SLIGHT_OVERLAP * len(texts) * size**2:
            return labels
        attempts.append((overlap, labels))
    _, labels = min(attempts, key=lambda attempt: attempt[0])
    return labels


def _forms(measures: Measures) -> list[tuple[list[str], float]]:
    """The texts and sizes to try, the best first. Only opinions have several."""
    scene = measures.scene
    style = measures.style
    texts = scene.edge_labels
    least = 0.6 * style.size
    size = style.small
    if not scene.picture.font_size:
        for_markers = 0.72 * measures.usual_radius - 1.5 * style.scale
        size = float(np.clip(for_markers, least, size))

    forms = [(texts, size)]
    if scene.picture.edge_labels == "opinion" and measures.is_detailed:
        short_texts = [_on_one_line(text) for text in texts]
        smaller = max(0.8 * size, least)
        smallest = max(0.67 * size, min(least, 9))
        for reduced in (smaller, smallest):
            forms.append((texts, reduced))
            forms.append((short_texts, reduced))
    return forms


def _on_one_line(text: str) -> str:
    """Turn the lines "b 0.60", "d 0.20" and "u 0.20" into ".60, .20, .20"."""
    numbers = re.sub(r"[bdu] |0(?=\.)", "", text)
    return numbers.replace("\n", ", ")


def _curves(measures: Measures) -> Curves:
    """The edges, as they will be drawn."""
    edges = measures.scene.edges
    points = measures.points
    return Curves(points[edges.source], points[edges.target], measures.bend)


def _spots_on_shafts(measures: Measures) -> tuple[Floats, Floats]:
    """The point at each of `_ALONG` on each edge; and each edge's visible length."""
    scene = measures.scene
    curves = _curves(measures)
    # A label goes on the shaft, which runs from the source's rim to the arrowhead.
    chord = chord_lengths(curves.start, curves.end)
    source_rim = measures.rim[scene.edges.source]
    visible = chord - source_rim - measures.rim[scene.edges.target]
    shaft = visible - np.where(scene.heads == "-|>", measures.head_lengths, 0)
    return curves.at((source_rim + _ALONG[:, None] * shaft) / chord), visible


def _place(
    measures: Measures, names: list[Label], texts: list[str], size: float
) -> tuple[list[Label], float]:
    """Each text upright at the freest place on its edge, and how much they cover."""
    scene = measures.scene
    style = measures.style
    curves = _curves(measures)
    space = _taken_space(measures, names, curves)
    centres, visible = _spots_on_shafts(measures)
    headings = curves.heading(0.5)
    is_struck = scene.is_struck

    labels = []
    for edge, text in enumerate(texts):
        if not text:
            continue
        half_size = style.measure(text, size) / 2 + 0.1 * size
        covered = 2 * half_size @ abs(headings[edge])
        is_tall = "\n" in text and covered > 0.4 * visible[edge]
        is_long = covered + _LEAST_IN_SIGHT * style.scale > visible[edge]

        # Write beside an edge that has a cross, or that the label would hide.
        offsets = np.zeros((1, 2))
        if is_struck[edge] or is_tall or is_long:
            outwards = _outer_side(headings[edge], measures.bend[edge])
            gap = _GAP_FOR_CROSS if is_struck[edge] else _GAP
            distance = half_size @ abs(outwards) + gap * style.scale
            if covered > visible[edge]:  # it must get past the nodes too
                distance += 0.7 * measures.usual_radius
            offsets = np.array([outwards, -outwards]) * distance

        places = (centres[:, edge] + offsets[:, None]).reshape(-1, 2)
        side_cost = _INNER_SIDE_COST * np.arange(len(offsets))
        cost = _OFF_CENTRE_COST * abs(_ALONG - 0.5) + side_cost[:, None]
        best = space.claim(places, half_size, cost.ravel() * style.scale**2)
        side, step = divmod(best, len(_ALONG))
        labels.append(Label(edge, text, size, offsets[side], _ALONG[step]))
    return labels, space.overlap


def _taken_space(measures: Measures, names: list[Label], curves: Curves) -> Space:
    """What the labels should not cover: the nodes, their names, and the edges."""
    style = measures.style
    points = measures.points
    space = Space()
    space.take(points, measures.rim[:, None] + 6 * style.scale)
    space.take(*boxes_of(names, measures), weight=TEXT_WEIGHT)
    if measures.is_detailed:
        space.take(curves.sample(25), half_size=2, weight=0.3)
    return space


def _outer_side(heading: Floats, bend: float) -> Floats:
    """The direction to the outside of an edge's bend. For a straight edge, it is up."""
    left = left_of(heading)
    if bend != 0:
        return np.sign(bend) * left
    if left[1] < 0:
        return -left
    return left
