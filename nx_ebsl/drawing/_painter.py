"""Paint a scene as a few matplotlib collections, however many edges it has."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from .._common import check
from .._common.types import Floats
from . import _canvas as canvas
from ._arrows import Arrows
from ._edge_labels import place_edge_labels
from ._key import Key
from ._labels import Label
from ._measure import Measures
from ._names import Names
from ._nodes import paint_nodes
from ._options import PictureOptions
from ._scene import Scene
from ._style import USUAL_SIZE, Style

#: Text that is larger than this, in points, shrinks if it crowds the nodes.
_LARGE_TEXT = 11
#: The inches of a new figure: for up to `_FEW_NODES` nodes, and for more.
_SMALL_FIGURE = (7, 5.5)
_LARGE_FIGURE = (9.5, 8)
_FEW_NODES = 15


def paint(scene: Scene, ax: Axes | None) -> Axes:
    """Draw the scene with its title and its key, and return the axes."""
    picture = scene.picture
    margins = _margins(picture)
    ax, style = canvas.start(ax, _figure_size(scene), picture.without_dicts())
    ax.axis("off" if picture.hide_ticks else "on")
    room = canvas.settled_size(ax)
    width, height = room

    # Title and key have strips of their own in the axes, where nothing clips them.
    # With large type in small axes, they must still leave room for the network.
    largest_size = max(min(height / 24, width / 34), USUAL_SIZE)
    strip_style = replace(style, size=min(style.size, largest_size))
    title_height = _write_title(ax, scene.title, strip_style, width)
    if not scene.nodes:
        return ax
    key = None
    key_height = 0.0
    if picture.key:
        explained = scene if scene.key_of is None else scene.key_of
        key = Key(explained, strip_style, width)
        key_height = key.height

    free_height = max(height - title_height - key_height, height / 3)
    network_room = np.array([width, free_height]) / (1 + 2 * margins)
    measures, names = _fit(scene, style, network_room)
    corner = network_room * margins + (0, min(key_height, height / 3))
    _set_limits(ax, measures, corner, room)

    Arrows(measures, place_edge_labels(measures, names), ax).follow_axes()
    paint_nodes(ax, measures, names)
    if key is not None:
        key.draw(ax, has_signs=measures.has_signs, has_names=bool(names))
    return ax


def _margins(picture: PictureOptions) -> Floats:
    """The free share of the axes beside the network, and above and below it."""
    if picture.margins is None:
        return np.zeros(2)
    given = np.ravel(picture.margins)
    if len(given) not in (1, 2):
        raise ValueError(f"margins must be a number or (x, y), got {picture.margins!r}")
    return np.resize([check.nonnegative("margins", margin) for margin in given], 2)


def _figure_size(scene: Scene) -> tuple[float, float]:
    """The inches of a new figure. For a layout in columns, they follow its shape."""
    if scene.nodes and scene.is_in_columns:
        columns, rows = np.ptp(scene.xy, axis=0)
        height = 1.8 + 1.4 * rows
        if scene.title:
            height += 0.5
        height = np.clip(height, 2.6, 7.5)
        width = np.clip(1.2 + 1.9 * columns, max(5, height), 10)
        return float(width), float(height)
    if len(scene.nodes) <= _FEW_NODES:
        return _SMALL_FIGURE
    return _LARGE_FIGURE


def _write_title(ax: Axes, text: str, style: Style, width: float) -> float:
    """Write the default title inside the axes, and return the height that it takes."""
    if not text:
        return 0
    size = style.size if style.width(text, style.size) <= width else style.small
    text = style.wrap(text, size, width)
    look = style.text(text, fontsize=size, y=1, pad=0, va="top", in_layout=False)
    is_written = canvas.default_title(ax, text, **look)
    if not is_written:
        return 0
    _, height = style.measure(text, size)
    return float(height) + 6 * style.scale


def _fit(scene: Scene, style: Style, room: Floats) -> tuple[Measures, list[Label]]:
    """Place the nodes and their names, in smaller text if they crowd each other."""
    while True:
        measures = Measures(scene, style, room)
        names = Names(measures)
        measures.make_room(names.below, names.above)
        if style.size <= _LARGE_TEXT or not measures.is_squeezed:
            return measures, names.labels
        style = replace(style, size=0.85 * style.size)


def _set_limits(ax: Axes, measures: Measures, corner: Floats, room: Floats) -> None:
    """Set the limits so that the network's room starts at `corner`, in points."""
    low = -(corner + measures.offset) / measures.scale
    high = low + room / measures.scale
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="auto")
