"""A matplotlib animation that needs no set-up."""

import sys
from pathlib import Path
from typing import Any

from matplotlib.animation import FuncAnimation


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
