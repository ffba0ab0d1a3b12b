"""Keep the text around a chart inside the place that its axes were given.

Only a layout engine makes room for long labels, and most figures have none. So the
axes shrink within their own place, and the labels get the margins.
"""

from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox


class Margins(NamedTuple):
    """The free shares of a panel's width and height."""

    left: float
    right: float
    bottom: float
    top: float

    def across(self, share: float) -> float:
        """A share of the panel's width, as an ``x`` in the coordinates of the axes."""
        return (share - self.left) / (1 - self.left - self.right)


class InsideMargins:
    """An axes locator: matplotlib asks it where the axes go, each time it draws."""

    def __init__(self, ax: Axes, margins: Margins, chart: Artist) -> None:
        self._ax = ax
        self._margins = margins
        #: Any part of the chart. When it is gone, the axes have been cleared.
        self._chart = chart
        #: What placed the axes until now, as for an inset; or None.
        self.outer: Any = ax.get_axes_locator()
        if isinstance(self.outer, InsideMargins):
            self.outer = self.outer.outer

    def panel(self, ax: Axes, renderer: Any) -> Bbox:
        """The whole place of the axes."""
        if self.outer is None:
            return ax.get_position(original=True)
        return self.outer(ax, renderer)

    def __call__(self, ax: Any, renderer: Any) -> Bbox:
        panel = self.panel(ax, renderer)
        if self._chart not in ax.get_children():
            return panel
        margins = self._margins
        return Bbox.from_extents(
            panel.x0 + margins.left * panel.width,
            panel.y0 + margins.bottom * panel.height,
            panel.x1 - margins.right * panel.width,
            panel.y1 - margins.top * panel.height,
        )

    def get_subplotspec(self) -> Any:
        """The panel's place in its grid, which ``tight_layout`` asks a locator for."""
        return self._ax.get_subplotspec()


def leave_margins(ax: Axes, margins: Margins, chart: Artist) -> None:
    """Shrink the axes within their place, for as long as they show the `chart`."""
    locator = InsideMargins(ax, margins, chart)
    ax.set_axes_locator(locator)
    ax.apply_aspect(locator(ax, None))
