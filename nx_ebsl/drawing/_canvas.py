"""What all pictures share: their axes, titles, text and legends."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Polygon

from .._common.types import Floats
from ..algebra.colors import colors_of
from ._looks import font_points
from ._options import PictureOptions
from ._style import Style

#: The corners of belief, disbelief and uncertainty in the opinion triangle.
CORNERS = np.array([(1, 0), (0, 0), (0.5, np.sqrt(3) / 2)])
TIGHT_LEGEND = {"borderaxespad": 0, "borderpad": 0.1, "labelspacing": 0.3}
TIGHT_LEGEND |= {"handlelength": 1.6, "handletextpad": 0.4, "columnspacing": 1}


def start(
    ax: Axes | None, size: tuple[float, float], picture: PictureOptions
) -> tuple[Axes, Style]:
    """`ax`; else the current axes if nothing is drawn there; else a new figure."""
    if isinstance(picture.font_family, Mapping):
        raise ValueError("font_family can be a dict only for the nodes of a network")
    family = picture.font_family and np.atleast_1d(picture.font_family).tolist()
    font = FontProperties(
        family=family, size=font_points("font_size", picture.font_size)
    )
    if ax is None:
        from matplotlib import pyplot as plt

        if plt.get_fignums() and not plt.gca().has_data():
            ax = plt.gca()
        else:
            # The figure grows less than its text, so that the text looks larger.
            inches = np.multiply(size, max(font.get_size_in_points() / 10, 1) ** 0.6)
            if mpl.rcParams["figure.figsize"] != mpl.rcParamsDefault["figure.figsize"]:
                inches = np.maximum(inches, mpl.rcParams["figure.figsize"])
            ax = plt.subplots(figsize=tuple(inches), layout="compressed")[1]
    style = Style.of(ax, font, bool(picture.parse_math))
    if picture.font_size or family:  # the axes' own text follows rcParams otherwise
        ax.tick_params(labelsize=style.size)
        ticks = *ax.get_xticklabels(), *ax.get_yticklabels()
        for text in (ax.xaxis.label, ax.yaxis.label, *ticks):
            text.set(fontsize=style.size, fontfamily=list(style.family))
    return ax, style


def size_in_points(ax: Axes) -> Floats:
    ax.apply_aspect()
    return np.array(ax.bbox.size) * 72 / ax.figure.dpi


def settled_size(ax: Axes) -> Floats:
    """The size in points, after a figure of one panel has found its margins."""
    figure: Any = ax.figure.figure  # the figure itself, also for a subfigure
    if len(figure.axes) == 1 and figure.get_layout_engine() is not None:
        figure.get_layout_engine().execute(figure)
    return size_in_points(ax)


def default_title(ax: Axes, text: str, **look: Any) -> bool:
    """Set the title, unless the user has set one. Return whether it was set."""
    # Our titles carry their text as their label too, which tells them from the user's.
    ours = {x.get_label() for x in ax.get_children() if x.get_gid() == "title"}
    places: Any = "left", "center", "right"
    if is_free := set(map(ax.get_title, places)) <= {"", *ours}:
        ax.set_title(text, gid="title", **look).set_label(text)
    return is_free


def write(ax: Axes, style: Style, text: str, xy: Any, offset: Any, **look: Any) -> None:
    """Centre some text at an `offset`, in points, from the place `xy`."""
    look = style.text(text, ha="center", va="center") | look
    ax.annotate(text, tuple(xy), tuple(offset), textcoords="offset points", **look)


def shade_triangle(ax: Axes, style: Style, alpha: float = 1) -> None:
    """Fill the opinion triangle with the colour of each opinion."""
    x, u = np.meshgrid(np.linspace(0, 1, 120), np.linspace(0, 1, 120))
    b = np.clip(x - u / 2, 0, 1 - u)
    outline = Polygon(CORNERS, fill=False, edgecolor=style.faint, linewidth=0.7)
    ax.add_patch(outline)
    colors = np.clip(colors_of(b, 1 - u - b, u), 0, 1)
    place: Any = {"origin": "lower", "extent": (0, 1, 0, CORNERS[2, 1]), "aspect": 1}
    image = ax.imshow(colors, alpha=alpha, interpolation="bilinear", **place)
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
