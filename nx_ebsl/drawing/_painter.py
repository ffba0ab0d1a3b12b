"""Paint a scene as a few matplotlib collections, however many edges it has."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from .._common import check
from .._common.types import Floats
from . import _canvas as canvas
from ._arrows import Arrows
from ._edge_labels import place_edge_labels
from ._key import Key
from ._labels import Label
from ._limits import EarlierLimits
from ._measure import Frame, Measures
from ._names import Names
from ._nodes import paint_nodes
from ._options import PictureOptions
from ._scene import Scene
from ._style import USUAL_SIZE, Style

#: Text that the user chose shrinks down to this, in points, if it crowds the nodes.
_LARGE_TEXT = 11
#: The inches of a new figure: for up to `_FEW_NODES` nodes, and for more.
_SMALL_FIGURE = (7, 5.5)
_LARGE_FIGURE = (9.5, 8)
_FEW_NODES = 15


class _Placement(NamedTuple):
    """Where the nodes and the labels go."""

    measures: Measures
    names: list[Label]
    edge_labels: list[Label]
    #: Whether nodes are squeezed together, or some label had to go.
    is_cramped: bool


def start(scene: Scene, ax: Axes | None) -> tuple[Axes, Style]:
    """The axes for a scene, and the style for them."""
    return canvas.start(ax, _figure_size(scene), scene.picture.without_dicts())


def paint(scene: Scene, ax: Axes | None, earlier: EarlierLimits | None = None) -> Axes:
    """Draw the scene with its title and its key, and return the axes.

    The limits will include the `earlier` ones, which by default are the present ones.
    """
    picture = scene.picture
    margins = _margins(picture)
    ax, style = start(scene, ax)
    if earlier is None:
        earlier = EarlierLimits(ax)
    ax.axis("off" if picture.hide_ticks else "on")
    if not earlier.exist:
        ax.set_aspect("auto")
    room = canvas.settled_size(ax)
    width, height = room

    # Title and key have strips of their own in the axes, where nothing clips them.
    # With large type in small axes, they must still leave room for the network.
    for_height = max(height / 24, min(height / 14, USUAL_SIZE))
    strip_style = canvas.style_for_panel(style, picture, for_height, width / 34)
    if not picture.font_size and style.size <= USUAL_SIZE:
        style = strip_style  # in a small panel, the network's text shrinks too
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
    corner = network_room * margins + (0, min(key_height, height / 3))
    # On an axis that is flipped, the network is measured as its mirror image.
    directions = np.array(earlier.directions)
    layout = _fit(replace(scene, xy=scene.xy * directions), style, network_room)
    scale = layout.measures.scale * directions
    _set_limits(ax, Frame(scale, corner + layout.measures.offset), room)
    if earlier.exist:
        earlier.include()
        layout = _fit(scene, style, canvas.size_in_points(ax), _frame_of(ax))

    Arrows(layout.measures, layout.edge_labels, ax).follow_axes()
    paint_nodes(ax, layout.measures, layout.names)
    if key is not None:
        key.draw(
            ax,
            has_signs=layout.measures.has_signs,
            has_names=bool(layout.names),
            has_edge_labels=bool(layout.edge_labels),
        )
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


def _fit(
    scene: Scene, style: Style, room: Floats, fixed: Frame | None = None
) -> _Placement:
    """Place the nodes and the labels, in smaller text if they crowd each other."""
    least_size: float = canvas.SMALLEST_SIZE
    if scene.picture.font_size or style.size > _LARGE_TEXT:
        least_size = _LARGE_TEXT
    while True:
        layout = _lay_out(Measures(scene, style, room, fixed))
        if style.size <= least_size or not layout.is_cramped:
            return layout
        style = replace(style, size=max(0.85 * style.size, least_size))


def _lay_out(measures: Measures) -> _Placement:
    """Make room for the names, and keep the labels that can be read."""
    names = Names(measures)
    measures.make_room(names.below, names.above)
    legible = names.legible()
    if len(legible) < len(names.labels):
        # Making room has moved the nodes, so other sides of them may be free now.
        names = Names(measures)
        measures.make_room(names.below, names.above)
        legible = names.legible()
    edge_labels = place_edge_labels(measures, legible)

    lacks_names = len(legible) < len(names.labels) and not measures.is_crowded
    return _Placement(
        measures, legible, edge_labels, measures.is_squeezed or lacks_names
    )


def _set_limits(ax: Axes, frame: Frame, size: Floats) -> None:
    """Set the limits that give this `frame` to axes of this `size`, in points."""
    first = -frame.offset / frame.scale
    last = first + size / frame.scale
    ax.set(xlim=(first[0], last[0]), ylim=(first[1], last[1]))


def _frame_of(ax: Axes) -> Frame:
    """The frame that the limits of the axes give."""
    first, last = np.transpose([ax.get_xlim(), ax.get_ylim()])
    scale = canvas.size_in_points(ax) / (last - first)
    return Frame(scale, -first * scale)
