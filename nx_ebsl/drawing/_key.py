"""The key under a network. It explains only what the picture has."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._common.types import Floats
from ..algebra.opinion import Opinion
from . import _canvas as canvas
from ._scene import Scene
from ._style import HIGHLIGHT, OBSERVER, Style

#: The text of each entry of a legend, and the keywords for its `Line2D`.
Entries = dict[str, dict[str, Any]]

#: The width and height of the triangle with its words, in points.
_TRIANGLE_SIZE = np.array([128.0, 50.0])
#: In sizes of type: the width of an entry's symbol and gaps, and the height of a row.
_SYMBOL_WIDTH = 3.1
_ROW_HEIGHT = 1.5
_DISTRUSTED = "distrusted"
_BLOCKED = "blocked"
_EXPECTATION = "by nodes: expectation"
#: The label of our legend, which tells it from one that the user has made.
_OUR_LEGEND = "_key"


class Key:
    """A legend, and beside it the triangle of the opinions' colours."""

    def __init__(self, scene: Scene, style: Style, width: float) -> None:
        self._style = style
        self._font_size = 0.8 * style.size
        self._edge_note = _edge_note(scene)
        self._entries = (
            _node_entries(scene, style) | _edge_entries(scene, style) | _notes(scene)
        )
        self._triangle_size = np.zeros(2)
        if _nodes_show_opinions(scene) or _edges_show_opinions(scene):
            self._triangle_size = _TRIANGLE_SIZE * style.scale
        triangle_width, triangle_height = self._triangle_size

        entry_widths = [
            style.width(text, self._font_size) + _SYMBOL_WIDTH * self._font_size
            for text in self._entries
        ]
        # The legend stands beside the triangle, unless above it takes less height.
        beside = _most_columns(entry_widths, width - triangle_width)
        above = max(_most_columns(entry_widths, width), 1)
        self._columns = above
        self._legend_bottom = float(triangle_height)
        if beside and (
            self._height_in(beside) <= triangle_height + self._height_in(above)
        ):
            self._columns = beside
            self._legend_bottom = 0.0

        legend_top = self._legend_bottom + self._height_in(self._columns)
        #: In points.
        self.height = max(triangle_height, legend_top) + 2

    def _height_in(self, columns: int) -> float:
        """The height of the legend, if it has so many columns."""
        rows = np.ceil(len(self._entries) / columns)
        return float(_ROW_HEIGHT * self._font_size * rows)

    def draw(
        self, ax: Axes, *, has_signs: bool, has_names: bool, has_edge_labels: bool
    ) -> None:
        """Draw the key. Only now is it known which signs and labels have found room."""
        room = canvas.size_in_points(ax)
        if self._triangle_size.any():
            self._draw_triangle(ax, room)
        entries = dict(self._entries)
        if not has_signs:
            entries.pop(_DISTRUSTED, None)
            entries.pop(_BLOCKED, None)
        if not has_edge_labels:
            entries.pop(self._edge_note, None)
        if not has_names:
            entries.pop(_EXPECTATION, None)
        if entries:
            self._draw_legend(ax, room, entries)

    def _draw_triangle(self, ax: Axes, room: Floats) -> None:
        """Draw the triangle in the lower right corner."""
        style = self._style
        width, height = self._triangle_size / room
        inset = ax.inset_axes((1 - width, 0, width, height), gid="key")
        canvas.shade_triangle(inset, style)
        inset.set(xlim=(-1.15, 1.9), ylim=(-0.05, 1.14), anchor="SE", in_layout=False)
        look = style.text(fontsize=self._font_size, color=style.faint)
        inset.text(1.06, 0, "belief", ha="left", **look)
        inset.text(-0.06, 0, "disbelief", ha="right", **look)
        inset.text(0.5, 0.92, "uncertain", ha="center", **look)

    def _draw_legend(self, ax: Axes, room: Floats, entries: Entries) -> None:
        """Draw the legend at the lower left."""
        style = self._style
        plain: Any = {"linestyle": "", "color": style.ink, "ms": 8 * style.scale}
        handles = [Line2D([], [], **(plain | look)) for look in entries.values()]
        # Axes have one legend, so the user's own must become an ordinary artist.
        earlier = ax.get_legend()
        if earlier is not None and earlier.get_label() != _OUR_LEGEND:
            ax.add_artist(earlier).set_clip_on(False)
        legend = canvas.legend(
            ax,
            style,
            handles,
            list(entries),
            loc="lower left",
            bbox_to_anchor=(0, self._legend_bottom / room[1]),
            fontsize=self._font_size,
            ncols=self._columns,
            **canvas.TIGHT_LEGEND,
        )
        legend.set(in_layout=False, label=_OUR_LEGEND)
        for text in legend.get_texts():
            text.set_color(style.faint)


def _most_columns(entry_widths: list[float], room: float) -> int:
    """The most columns in which the entries fit the `room`; 0 if not even one does."""
    for count in range(len(entry_widths), 0, -1):
        columns = np.array_split(entry_widths, count)
        if sum(column.max() for column in columns) <= room:
            return count
    return 0


def _edges_show_opinions(scene: Scene) -> bool:
    """Whether any edge has the colour of its opinion."""
    return bool((~scene.is_struck & ~scene.is_given("edge_color")).any())


def _nodes_show_opinions(scene: Scene) -> bool:
    """Whether any node has the colour of an opinion."""
    given = scene.picture.node_color
    colors = given.values() if isinstance(given, Mapping) else ()
    if any(isinstance(color, Opinion) for color in colors):
        return True
    has_other_color = scene.marked("observer") | scene.is_given("node_color")
    return scene.verdicts is not None and not has_other_color.all()


def _node_entries(scene: Scene, style: Style) -> Entries:
    """The entries for the nodes that stand out."""
    entries: Entries = {}
    ring = {"marker": "o", "markerfacecolor": "none"}
    is_observer = scene.marked("observer")
    if is_observer.any():
        # If the caller chose its colour, its heavy rim may still tell it apart.
        if not (is_observer & scene.is_given("node_color")).any():
            entries["observer"] = ring | {"markerfacecolor": OBSERVER}
        elif not (is_observer & scene.is_given("linewidths")).any():
            entries["observer"] = ring | {"markeredgewidth": 2.2 * style.scale}
    if scene.marked("seed").any():
        entries["seed"] = ring | {"color": OBSERVER, "markeredgewidth": 2.5}
    if scene.marked("target").any():
        entries["target"] = ring | {"markeredgewidth": 1.2 * style.scale}
    if scene.marked("highlight").any():
        entries["highlighted"] = {"marker": "o", "color": HIGHLIGHT}
    if scene.is_distrusted.any():
        entries[_DISTRUSTED] = {"marker": r"$\ominus$", "markeredgewidth": 0}
    if scene.is_blocked.any():
        entries[_BLOCKED] = {"marker": r"$\otimes$", "markeredgewidth": 0}
    return entries


def _edge_entries(scene: Scene, style: Style) -> Entries:
    """The entries for the kinds of edges. Referral edges alone need none."""
    entries: Entries = {}
    is_functional = scene.links.functional
    if is_functional.any():
        glyph = {"markeredgewidth": 0, "ms": 12 * style.scale}
        has_heads = (scene.heads != "-").any()
        if not is_functional.all():
            entries["referral"] = glyph | {"marker": "$→$" if has_heads else "$-$"}
        entries["functional"] = glyph | {"marker": "$⇒$" if has_heads else "$=$"}
    if scene.is_struck.any():
        marker = "x" if scene.crossed_out else "_"
        entries["dropped"] = {"marker": marker, "markeredgewidth": 2}
        if scene.picture.highlight is None and scene.is_given("highlight").any():
            entries["kept"] = {"marker": "_", "markeredgewidth": 5, "color": HIGHLIGHT}
    return entries


def _edge_note(scene: Scene) -> str:
    """What the numbers on the edges mean."""
    if scene.picture.edge_labels == "opinion":
        return "on edges: belief, disbelief, uncertainty"
    return "on edges: p, n"


def _notes(scene: Scene) -> Entries:
    """The entries without a symbol, which say what the numbers and colours mean."""
    notes = []
    if scene.edge_labels and not isinstance(scene.picture.edge_labels, Mapping):
        notes.append(_edge_note(scene))
    if scene.show_verdicts:
        notes.append(_EXPECTATION)

    # The caller's own colours must not be read as opinions.
    on_nodes = _nodes_show_opinions(scene)
    on_edges = _edges_show_opinions(scene)
    if on_nodes and not on_edges and scene.is_given("edge_color").any():
        notes.append("triangle: nodes only")
    if on_edges and not on_nodes and scene.is_given("node_color").any():
        notes.append("triangle: edges only")
    return {note: {} for note in notes}
