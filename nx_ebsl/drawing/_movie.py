"""A matplotlib animation that needs no set-up, and the axes on which it plays."""

import sys
from pathlib import Path
from typing import Any

from matplotlib.animation import FuncAnimation
from matplotlib.axes import Axes

from ._ids import new_parts, number_ids
from ._limits import EarlierLimits
from ._painter import paint, start
from ._scene import Scene


class Stage:
    """Shows one frame at a time on some axes, and leaves all else on them alone."""

    def __init__(self, frames: list[Scene], ax: Axes | None) -> None:
        self._frames = frames
        self._ax, _ = start(frames[-1], ax)
        #: The figure itself, also for a subfigure.
        self.figure: Any = self._ax.figure.figure
        self._earlier = EarlierLimits(self._ax)
        #: The artists of the frame that is shown.
        self._parts: list[Any] = []

        # The last frame sets the limits for all, so that the nodes do not move.
        self._paint(frames[-1])
        self._limits = {"xlim": self._ax.get_xlim(), "ylim": self._ax.get_ylim()}

    def show(self, number: int) -> list[Any]:
        """Draw a frame in place of the last. matplotlib asks for a list in return."""
        on_axes = set(self._ax.get_children())
        for part in self._parts:
            if part in on_axes:  # a legend that the user makes replaces ours
                part.remove()
        self._paint(self._frames[number])
        self._ax.set(**self._limits)
        return []

    def _paint(self, frame: Scene) -> None:
        """Draw a frame, and note which artists are its own."""
        earlier_parts = set(self._ax.get_children())
        paint(frame, self._ax, self._earlier)
        self._parts = new_parts(self._ax, earlier_parts)
        number_ids(self._ax, self._parts)


class Movie(FuncAnimation):
    """An animation that plays in a notebook, and saves a GIF with no more set-up."""

    def __init__(self, figure: Any, *args: Any, **options: Any) -> None:
        super().__init__(figure, *args, **options)
        self._own_figure = figure

    def _repr_html_(self) -> str:
        """The player that a notebook shows."""
        page = self.to_jshtml(default_mode="once")
        pyplot = sys.modules.get("matplotlib.pyplot")
        if pyplot is not None:
            pyplot.close(self._own_figure)  # or a notebook would show a still one too
        return page

    def save(
        self, filename: Any, writer: Any = None, *args: Any, **options: Any
    ) -> None:
        """Save as matplotlib does, but use Pillow for a GIF unless told otherwise."""
        if writer is None and Path(filename).suffix.lower() == ".gif":
            writer = "pillow"  # which matplotlib itself depends on
        super().save(filename, writer, *args, **options)
