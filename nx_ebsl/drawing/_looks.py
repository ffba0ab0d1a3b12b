"""NetworkX's keywords for nodes and edges, turned into one value for each of them.

A keyword holds one value for all, a list or a dict. It becomes an array, with NaN for
the nodes or edges that keep their usual look.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from numbers import Real
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.message import Message
from ..algebra.opinion import Opinion
from ._options import PictureOptions
from .colors import opinion_color

_AMOUNTS = "width", "arrowsize", "min_source_margin", "min_target_margin"
_FONTS = "font_size", "font_color", "font_family", "font_weight"
OF_EDGES = *_AMOUNTS, "edge_color", "style", "arrowstyle", "connectionstyle"
#: Lists of these need an entry for each node. NetworkX repeats other short lists.
_NOT_REPEATED = "node_size", "node_color", "node_shape", "colors"
OF_NODES = *_NOT_REPEATED[:3], *_FONTS, "linewidths", "edgecolors", "alpha"
#: The keywords that turn numbers into colours.
_SCALES = {
    "node_color": ("cmap", "vmin", "vmax"),
    "edge_color": ("edge_cmap", "edge_vmin", "edge_vmax"),
}


def looks_of(
    picture: PictureOptions,
    names: Sequence[str],
    order: Sequence[Any],
    look_up: Callable[[Mapping[Any, Any]], list[Any]],
) -> dict[str, Any]:
    """An array for each of the keywords `names` that was given.

    Lists follow the `order`. From a dict, `look_up` picks the values that are drawn.
    """
    looks = {}
    for name in names:
        given, scale = getattr(picture, name), _SCALES.get(name, ())
        # One size or family is the whole picture's, and "face" is no colour.
        is_shared = name in ("font_size", "font_family") or _is_face(name, given)
        is_shared = is_shared and not isinstance(given, Mapping)
        found = {} if given is None or is_shared else _by_item(name, given, order)
        if scale and found and all(map(_is_number, found.values())):
            found = _through_colormap(found, *(getattr(picture, x) for x in scale))
        elif unused := [x for x in scale if getattr(picture, x) is not None]:
            warn(Message(f"{unused[0]} has no effect, as {name} holds no numbers"))
        if found:
            looks[name] = _as_array(name, look_up(found))
    return looks


def _is_number(value: Any) -> bool:
    return isinstance(value, float | int | Real | np.bool_)


def _is_face(name: str, given: Any) -> bool:
    return name == "edgecolors" and isinstance(given, str) and given == "face"


def _is_one_value(name: str, given: Any, count: int) -> bool:
    from matplotlib.colors import is_color_like

    if isinstance(given, str | Opinion) or not np.iterable(given):
        return True
    if "color" in name and is_color_like(given):
        # As in NetworkX, a number for each item is a list, and no single RGB colour.
        is_list = name == "edge_color" or not isinstance(given, tuple)
        return not (name in _SCALES and is_list and len(list(given)) == count)
    is_tuple = isinstance(given, tuple) and given and isinstance(given[0], Real)
    return bool(is_tuple) and name in ("style", "node_shape")  # dashes, or a polygon


def _by_item(name: str, given: Any, items: Sequence[Any]) -> Mapping[Any, Any]:
    if isinstance(given, Mapping):
        return given
    values = [given] if _is_one_value(name, given, len(items)) else list(given)
    if name == "connectionstyle" and values:  # its list runs over parallel edges
        turns = {edge[:2]: cycle(values) for edge in items}
        return {edge: next(turns[edge[:2]]) for edge in items}
    repeats = 1 < len(values) < len(items) and name not in _NOT_REPEATED
    if not (len(values) in (1, len(items)) or repeats):
        raise ValueError(
            f"{name} has {len(values)} entries, and must have {len(items)}"
        )
    return dict(zip(items, cycle(values)))


def _through_colormap(
    numbers: Mapping[Any, Any], cmap: Any, vmin: Any, vmax: Any
) -> dict[Any, Any]:
    from matplotlib import cm, colors

    values = np.ma.masked_invalid(np.array(list(numbers.values()), dtype=float))
    found = cm.ScalarMappable(colors.Normalize(vmin, vmax), cmap).to_rgba(values)
    return dict(zip(numbers, map(tuple, found), strict=True))


def _as_array(name: str, values: list[Any]) -> Any:
    """Check the values, and return them as RGBA rows, numbers or objects."""
    if "color" in name:
        rows = [(np.nan,) * 4 if x is None else _color(name, x) for x in values]
        return np.reshape(rows, (-1, 4))
    numbers = dict.fromkeys((*_AMOUNTS, "node_size", "linewidths"), check.nonnegative)
    own = {"alpha": check.fraction, "font_size": font_points, "connectionstyle": _bend}
    if read := (numbers | own).get(name):
        return np.array([np.nan if x is None else read(name, x) for x in values])
    for x in values if name == "arrowstyle" else ():
        check.one_of(name, x, ("-|>", "->", "-", None))
    # matplotlib checks markers, line styles and fonts when it gets them.
    return np.fromiter((np.nan if x is None else x for x in values), object)


def _color(name: str, value: Any) -> Any:
    from matplotlib.colors import to_rgba

    try:
        return to_rgba(opinion_color(value) if isinstance(value, Opinion) else value)
    except (TypeError, ValueError):
        raise ValueError(f"{name} has {value!r}, which is no colour") from None


def font_points(name: str, size: Any) -> float:
    """A size such as 12 or "large", in points. None is matplotlib's default."""
    from matplotlib.font_manager import FontProperties

    size = size if isinstance(size, str | None) else check.positive(name, size)
    return FontProperties(size=size).get_size_in_points()


def _bend(name: str, value: Any) -> float:
    from matplotlib.patches import ConnectionStyle

    style = ConnectionStyle(value) if isinstance(value, str) else value
    if not isinstance(style, ConnectionStyle.Arc3):
        advice = "edges are arcs here, so use one like 'arc3,rad=0.2'"
        raise ValueError(f"{name} cannot be {value!r}; {advice}")
    return -style.rad / 2
