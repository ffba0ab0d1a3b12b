"""What all pictures share: their axes, their text and the colour key."""

import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Polygon
from matplotlib.textpath import text_to_path

from .._common.types import Floats
from ..results._tables import printable
from ._style import Style
from .colors import _colors

INK, FAINT_INK = "#222222", "#666666"
#: For any text that holds a name, which must not be taken for mathtext or TeX.
AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}
#: The corners of belief, disbelief and uncertainty in the opinion triangle.
CORNERS = np.array([(1, 0), (0, 0), (0.5, np.sqrt(3) / 2)])


def get_axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """`ax`; else the current axes if nothing is drawn there; else a new figure."""
    if ax is not None:
        return ax
    from matplotlib import pyplot as plt

    if plt.get_fignums() and not plt.gca().has_data():
        return plt.gca()
    return plt.subplots(figsize=size, layout="compressed")[1]


def size_in_points(ax: Axes) -> Floats:
    figure: Any = ax.figure
    ax.apply_aspect()
    return np.array(ax.bbox.size) * 72 / figure.dpi


def settle_layout(ax: Axes) -> None:
    """Let a figure of one panel find its margins before we measure the axes."""
    figure: Any = ax.figure.figure  # the figure itself, also for a subfigure
    if len(figure.axes) == 1 and figure.get_layout_engine() is not None:
        figure.get_layout_engine().execute(figure)


def label_of(name: object, width: int = 18) -> str:
    text = printable(name)
    if len(text) <= width:
        return text
    return textwrap.fill(
        text, max(width, len(text) // 4 + 4), break_long_words=len(text) > 30
    )


def text_size(text: str, fontsize: float) -> Floats:
    font = FontProperties(size=fontsize)
    lines = text.split("\n")
    widths = (
        text_to_path.get_text_width_height_descent(x, font, False)[0] for x in lines
    )
    return np.array([1.05 * max(widths), 1.2 * fontsize * len(lines)])


def shade_triangle(ax: Axes, alpha: float = 1) -> None:
    """Fill the opinion triangle with the colour of each opinion."""
    top = CORNERS[2, 1]
    x, u = np.meshgrid(np.linspace(0, 1, 120), np.linspace(0, 1, 120))
    b = np.clip(x - u / 2, 0, 1 - u)
    outline = Polygon(CORNERS, fill=False, edgecolor=FAINT_INK, linewidth=0.7)
    ax.add_patch(outline)
    image = ax.imshow(
        np.clip(_colors(b, 1 - u - b, u), 0, 1),
        origin="lower",
        extent=(0, 1, 0, top),
        alpha=alpha,
        interpolation="bilinear",
        aspect="equal",
    )
    image.set_clip_path(outline)
    ax.set_axis_off()


KEY_SIZE = np.array([128.0, 50.0])


def add_key(ax: Axes) -> None:
    """A small opinion triangle, in the `KEY_SIZE` points at the bottom right."""
    width, height = KEY_SIZE / size_in_points(ax)
    key = ax.inset_axes((1 - width, 0, width, height), gid="key")
    key.set_in_layout(False)
    shade_triangle(key)
    key.set(xlim=(-1.15, 1.9), ylim=(-0.05, 1.14), anchor="SE")
    for text, x, y, ha in (
        ("belief", 1.06, 0, "left"),
        ("disbelief", -0.06, 0, "right"),
        ("uncertain", 0.5, 0.92, "center"),
    ):
        key.text(x, y, text, ha=ha, va="baseline", fontsize=8, color=FAINT_INK)


def legend(
    ax: Axes, style: Style, handles: list[Any], labels: list[str], **more: Any
) -> Any:
    # matplotlib would leave out a label that starts with an underscore.
    box = ax.legend(handles, ["-"] * len(handles), frameon=False, **more)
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
