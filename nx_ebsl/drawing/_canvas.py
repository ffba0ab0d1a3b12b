"""What all pictures share: their axes, titles, text and legends."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Polygon
from matplotlib.text import Text

from .._common.types import Floats
from ..algebra.colors import colors_of
from ._looks import font_points
from ._options import PictureOptions
from ._style import POINTS_PER_INCH, USUAL_SIZE, Style

#: The corners of belief, disbelief and uncertainty in the opinion triangle.
CORNERS = np.array([(1, 0), (0, 0), (0.5, np.sqrt(3) / 2)])
#: Keywords for a legend that takes little room.
TIGHT_LEGEND = {
    "borderaxespad": 0,
    "borderpad": 0.1,
    "labelspacing": 0.3,
    "handlelength": 1.6,
    "handletextpad": 0.4,
    "columnspacing": 1,
}
#: The size of type, in points, down to which a small panel shrinks its text.
SMALLEST_SIZE = 8
#: The label of a title that was given as ``title=``. It may be empty, and still counts.
_GIVEN_TITLE = "_given title"


def start(
    ax: Axes | None, inches: tuple[float, float], picture: PictureOptions
) -> tuple[Axes, Style]:
    """The axes to draw on, and the style for them.

    They are `ax`; or else the current axes, if nothing is drawn there; or else those
    of a new figure of about these `inches`. If the caller gave a title, it is set here.
    """
    font = _font_of(picture)
    if ax is None:
        ax = _empty_axes(inches, font.get_size_in_points())
    style = Style.of(ax, font, bool(picture.parse_math))
    restyle_axis_text(ax, style, picture)
    if picture.title is not None:
        _set_given_title(ax, style, picture)
    return ax, style


def _set_given_title(ax: Axes, style: Style, picture: PictureOptions) -> None:
    """Set the caller's title, in lines that are no wider than the axes."""
    size = 1.1 * style.size
    width, _ = size_in_points(ax)
    text = style.wrap(picture.label_text(picture.title), size, width)
    # A default title that this one replaces may have stood inside the axes.
    look = style.text(text, fontsize=size, in_layout=True)
    ax.set_title(text, **look).set_label(_GIVEN_TITLE)


def _font_of(picture: PictureOptions) -> FontProperties:
    """The font that the caller chose. What was left open follows ``rcParams``."""
    family = picture.font_family
    if isinstance(family, Mapping):
        raise ValueError("font_family can be a dict only for the nodes of a network")
    if family:
        # matplotlib would read a lone string as a fontconfig pattern.
        family = np.atleast_1d(family).tolist()
    size = font_points("font_size", picture.font_size)
    return FontProperties(family=family, size=size)


def _empty_axes(inches: tuple[float, float], font_size: float) -> Axes:
    """The current axes if nothing is drawn there, and else those of a new figure."""
    from matplotlib import pyplot as plt

    if plt.get_fignums() and not plt.gca().has_data():
        return plt.gca()
    # The figure grows less than its text, so that the text looks larger.
    growth = max(font_size / USUAL_SIZE, 1) ** 0.6
    size = np.multiply(inches, growth)
    users_size = mpl.rcParams["figure.figsize"]
    if users_size != mpl.rcParamsDefault["figure.figsize"]:
        size = np.maximum(size, users_size)
    _, ax = plt.subplots(figsize=tuple(size), layout="compressed")
    return ax


def restyle_axis_text(ax: Axes, style: Style, picture: PictureOptions) -> None:
    """Give the caller's font to the ticks and labels, which follow ``rcParams``."""
    if not picture.font_size and not picture.font_family:
        return
    ax.tick_params(labelsize=style.size)
    ticks = [*ax.get_xticklabels(), *ax.get_yticklabels()]
    for text in [ax.xaxis.label, ax.yaxis.label, *ticks]:
        text.set(fontsize=style.size, fontfamily=list(style.family))


def size_in_points(ax: Axes) -> Floats:
    """The width and height of the axes, as they are now."""
    locator: Any = ax.get_axes_locator()  # an inset has one
    ax.apply_aspect(locator(ax, None) if locator else None)
    return np.array(ax.bbox.size) * POINTS_PER_INCH / ax.figure.dpi


def settled_size(ax: Axes) -> Floats:
    """The size in points, after a figure of one panel has found its margins."""
    figure: Any = ax.figure.figure  # the figure itself, also for a subfigure
    if len(figure.axes) == 1 and figure.get_layout_engine() is not None:
        figure.get_layout_engine().execute(figure)
    return size_in_points(ax)


def style_for_panel(style: Style, picture: PictureOptions, *limits: float) -> Style:
    """The style, with its size of type cut to the least of some `limits`.

    The text stays legible, and a `font_size` of the usual size or less is never cut.
    """
    least = USUAL_SIZE if picture.font_size else SMALLEST_SIZE
    largest = max(min(limits), least)
    return replace(style, size=min(style.size, largest))


def title_height(ax: Axes, style: Style) -> float:
    """The room that the title takes above the axes, in points."""
    places: Any = ("left", "center", "right")
    line_count = max(len(ax.get_title(place).splitlines()) for place in places)
    if line_count == 0:
        return 0
    size = max(float(ax.title.get_fontsize()), style.size)
    return 1.22 * size * line_count + mpl.rcParams["axes.titlepad"]


def has_users_title(ax: Axes) -> bool:
    """Whether the user has chosen a title, on the axes or by ``title=``."""
    # Our titles carry their text as their label too, which tells them from the user's.
    labels = {part.get_label() for part in ax.get_children() if isinstance(part, Text)}
    if _GIVEN_TITLE in labels:
        return True
    places: Any = ("left", "center", "right")
    titles = [ax.get_title(place) for place in places]
    return any(title and title not in labels for title in titles)


def default_title(ax: Axes, text: str, **look: Any) -> bool:
    """Set the title, unless the user has chosen one. Return whether it was set."""
    if has_users_title(ax):
        return False
    ax.set_title(text, **look).set_label(text)
    return True


def write(ax: Axes, style: Style, text: str, xy: Any, offset: Any, **look: Any) -> None:
    """Centre some text at an `offset`, in points, from the place `xy`."""
    look = style.text(text, ha="center", va="center") | look
    ax.annotate(text, tuple(xy), tuple(offset), textcoords="offset points", **look)


def shade_triangle(ax: Axes, style: Style, alpha: float = 1) -> None:
    """Fill the opinion triangle with the colour of each opinion."""
    steps = np.linspace(0, 1, 120)
    across, uncertainty = np.meshgrid(steps, steps)
    belief = np.clip(across - uncertainty / 2, 0, 1 - uncertainty)
    disbelief = 1 - uncertainty - belief
    colors = np.clip(colors_of(belief, disbelief, uncertainty), 0, 1)

    # The image is a rectangle, which the outline cuts to shape.
    outline = Polygon(CORNERS, fill=False, edgecolor=style.faint, linewidth=0.7)
    ax.add_patch(outline)
    image = ax.imshow(
        colors,
        alpha=alpha,
        interpolation="bilinear",
        origin="lower",
        extent=(0, 1, 0, CORNERS[2, 1]),
        aspect=1,
    )
    image.set_clip_path(outline)
    ax.set_axis_off()


def legend(
    ax: Axes, style: Style, handles: list[Any], labels: list[str], **more: Any
) -> Any:
    """Add a legend. A chart that has one needs no lines at the top and right."""
    ax.spines[["top", "right"]].set_visible(False)
    more = {"fontsize": 0.95 * style.size, "frameon": False, **more}
    # The labels are set later, as matplotlib leaves out those that start with "_".
    box = ax.legend(handles, ["-"] * len(handles), **more)
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set(text=label, **style.text(label))
    return box


def save(path: Path, draw: Callable[..., Any], *args: Any, **options: Any) -> None:
    """Draw to a file, without a screen. For the command line."""
    mpl.use("agg")
    from matplotlib import pyplot as plt

    figure = draw(*args, **options).figure
    figure.savefig(path, dpi=150)
    plt.close(figure)
