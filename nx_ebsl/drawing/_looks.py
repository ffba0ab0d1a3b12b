"""NetworkX's keywords for nodes and edges, turned into one value for each of them.

A keyword holds one value for all, a list or a dict. It becomes an array, with NaN for
the nodes or edges that keep their usual look.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.message import Message
from .._common.types import Floats
from ..algebra.opinion import Opinion
from ._options import PictureOptions
from .colors import opinion_color

_EDGE_LENGTHS = ("width", "arrowsize", "min_source_margin", "min_target_margin")
_MARKERS = ("node_size", "node_color", "node_shape")
_FONTS = ("font_size", "font_color", "font_family", "font_weight")
#: The keywords that can have a value for each edge, and for each node.
OF_EDGES = (*_EDGE_LENGTHS, "edge_color", "style", "arrowstyle", "connectionstyle")
OF_NODES = (*_MARKERS, *_FONTS, "linewidths", "edgecolors", "alpha")
_COLORS = ("node_color", "edge_color", "font_color", "edgecolors", "colors")
#: Lists of these need an entry for each node. NetworkX repeats other short lists.
_NOT_REPEATED = (*_MARKERS, "colors")
#: The keywords that turn numbers into colours.
_SCALES = {
    "node_color": ("cmap", "vmin", "vmax"),
    "edge_color": ("edge_cmap", "edge_vmin", "edge_vmax"),
}


class ColorScale(NamedTuple):
    """The numbers behind some colours, and what a colour bar needs to explain them."""

    #: For each node or edge that is drawn. It is NaN for one that has none.
    numbers: Floats
    #: A matplotlib ``ScalarMappable``, which has the colour map and its range.
    mappable: Any


def scale_key(name: str) -> str:
    """Where the looks have the `ColorScale` of "node_color" or "edge_color"."""
    return f"scale of {name}"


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
        by_item = _by_item(name, getattr(picture, name), order)
        if name in _SCALES and _holds_numbers(by_item):
            numbers = _numbers_of(by_item, getattr(picture, name))
            mappable = _mappable_for(picture, name, numbers)
            drawn_numbers = np.array(look_up(numbers), dtype=float)
            looks[scale_key(name)] = ColorScale(drawn_numbers, mappable)
            by_item = _through_colormap(numbers, mappable)
        elif name in _SCALES:
            _warn_of_unused_scale(picture, name)
        if by_item:
            looks[name] = _as_array(name, look_up(by_item))
    return looks


def looks_by_key(
    picture: PictureOptions,
    names: Sequence[str],
    order: Sequence[Any],
    drawn: Sequence[Any],
) -> dict[str, Any]:
    """`looks_of` for items that have one name each, as nodes do."""
    return looks_of(picture, names, order, lambda given: list(map(given.get, drawn)))


def is_set(values: Any) -> Any:
    """Where an array of looks has a value. `np.isnan` would refuse text and objects."""
    return values == values  # only NaN differs from itself


def _by_item(name: str, given: Any, items: Sequence[Any]) -> Mapping[Any, Any]:
    """A keyword's value as a dict by node or edge. It is empty if there is none."""
    if isinstance(given, Mapping):
        return given
    if given is None or _is_for_whole_picture(name, given):
        return {}
    values = [given] if _is_one_value(name, given, len(items)) else list(given)
    if name == "connectionstyle" and values:  # its list runs over parallel edges
        in_turn = {edge[:2]: cycle(values) for edge in items}
        return {edge: next(in_turn[edge[:2]]) for edge in items}

    is_complete = len(values) in (1, len(items))
    is_repeated = 1 < len(values) < len(items) and name not in _NOT_REPEATED
    if not is_complete and not is_repeated:
        raise ValueError(
            f"{name} has {len(values)} entries, and must have {len(items)}"
        )
    return dict(zip(items, cycle(values)))


def _is_for_whole_picture(name: str, given: Any) -> bool:
    """Whether a value that is no dict is one that single nodes do not hold."""
    if name == "edgecolors":
        return isinstance(given, str) and given == "face"
    return name in ("font_size", "font_family")


def _is_one_value(name: str, given: Any, item_count: int) -> bool:
    """Whether `given` is one value for all, and not a list of them."""
    from matplotlib.colors import is_color_like

    if isinstance(given, str | Opinion) or not np.iterable(given):
        return True
    if name in _COLORS and is_color_like(given):
        # As in NetworkX, a number for each item is a list, and no single RGB colour.
        is_list = name in _SCALES and len(list(given)) == item_count
        return not is_list
    if name in ("style", "node_shape") and isinstance(given, tuple):
        # A pattern of dashes starts with a number, and so does a polygon.
        return len(given) > 0 and isinstance(given[0], Real)
    return False


def _holds_numbers(by_item: Mapping[Any, Any]) -> bool:
    """Whether the values are numbers for a colour map. Some may be missing."""
    values = [value for value in by_item.values() if value is not None]
    return len(values) > 0 and all(map(_is_number, values))


def _numbers_of(by_item: Mapping[Any, Any], given: Any) -> dict[Any, Any]:
    """The number of each item that gets its colour from the colour map.

    None in a list is a missing number, as in NetworkX. None in a dict is like no entry.
    """
    if isinstance(given, Mapping):
        return {item: value for item, value in by_item.items() if value is not None}
    return {item: np.nan if value is None else value for item, value in by_item.items()}


def _warn_of_unused_scale(picture: PictureOptions, name: str) -> None:
    """For colours that are no numbers: warn of a keyword that would map numbers."""
    for keyword in _SCALES[name]:
        if getattr(picture, keyword) is not None:
            warn(Message(f"{keyword} has no effect, as {name} holds no numbers"))
            return


def _is_number(value: Any) -> bool:
    """Whether it is a number. `float` and `int` come first, as `Real` is slow."""
    return isinstance(value, float | int | Real | np.bool_)


def _masked(numbers: Mapping[Any, Any]) -> Any:
    """The numbers as an array, in which those that are not finite are masked."""
    return np.ma.masked_invalid(np.array(list(numbers.values()), dtype=float))


def _mappable_for(
    picture: PictureOptions, name: str, numbers: Mapping[Any, Any]
) -> Any:
    """The caller's colour map. By default its range is that of the `numbers`."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    cmap, vmin, vmax = (getattr(picture, keyword) for keyword in _SCALES[name])
    norm = Normalize(vmin, vmax)
    norm.autoscale_None(_masked(numbers).compressed())
    return ScalarMappable(norm, cmap)


def _through_colormap(numbers: Mapping[Any, Any], mappable: Any) -> dict[Any, Any]:
    """The RGBA for each of the `numbers`."""
    colors = mappable.to_rgba(_masked(numbers))
    return dict(zip(numbers, map(tuple, colors), strict=True))


def _as_array(name: str, values: list[Any]) -> Any:
    """Check the values, and return them as RGBA rows, numbers or objects."""
    if name in _COLORS:
        no_color = (np.nan, np.nan, np.nan, np.nan)
        rows = [no_color if value is None else _color(name, value) for value in values]
        return np.reshape(rows, (-1, 4))

    read = _number_reader(name)
    if read is not None:
        numbers = [np.nan if value is None else read(name, value) for value in values]
        return np.array(numbers)

    # matplotlib checks markers, line styles and fonts when it gets them.
    if name == "arrowstyle":
        for value in values:
            check.one_of(name, value, ("-|>", "->", "-", None))
    return np.fromiter((np.nan if value is None else value for value in values), object)


def _number_reader(name: str) -> Callable[[str, Any], float] | None:
    """What checks a value of this keyword and makes it a number, if it is one."""
    if name in (*_EDGE_LENGTHS, "node_size", "linewidths"):
        return check.nonnegative
    if name == "alpha":
        return check.fraction
    if name == "font_size":
        return font_points
    if name == "connectionstyle":
        return _bend
    return None


def _color(name: str, value: Any) -> Any:
    """The RGBA of a colour or of an opinion."""
    from matplotlib.colors import to_rgba

    try:
        return to_rgba(opinion_color(value) if isinstance(value, Opinion) else value)
    except (TypeError, ValueError):
        raise ValueError(f"{name} has {value!r}, which is no colour") from None


def font_points(name: str, size: Any) -> float:
    """A size such as 12 or "large", in points. None is matplotlib's default."""
    from matplotlib.font_manager import FontProperties

    if not isinstance(size, str | None):
        size = check.positive(name, size)
    return FontProperties(size=size).get_size_in_points()


def _bend(name: str, value: Any) -> float:
    """The bend of a curve that looks like a style such as "arc3,rad=0.2"."""
    from matplotlib.patches import ConnectionStyle

    style = ConnectionStyle(value) if isinstance(value, str) else value
    if not isinstance(style, ConnectionStyle.Arc3):
        advice = "edges are arcs here, so use one like 'arc3,rad=0.2'"
        raise ValueError(f"{name} cannot be {value!r}; {advice}")
    # `rad` places the control point to the right, and the curve goes half as far.
    return -style.rad / 2
