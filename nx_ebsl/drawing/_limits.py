"""The limits of axes that show something already. As in NetworkX, they only grow."""

from matplotlib.axes import Axes

#: The two ends of an axis. The first is the greater one if the axis is flipped.
Span = tuple[float, float]


class EarlierLimits:
    """What some axes showed before we drew on them. Make it before drawing."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self._scales = ax.get_xscale(), ax.get_yscale()
        #: The limits of each axis, or None if it was not in use.
        self.x: Span | None = None
        self.y: Span | None = None
        # A panel counts among its own siblings. One that is empty has no limits to
        # keep, unless the user has set them.
        siblings = ax.get_shared_x_axes().get_siblings(ax)
        if any(panel.has_data() for panel in siblings) or not ax.get_autoscalex_on():
            self.x = ax.get_xlim()
        siblings = ax.get_shared_y_axes().get_siblings(ax)
        if any(panel.has_data() for panel in siblings) or not ax.get_autoscaley_on():
            self.y = ax.get_ylim()

    @property
    def exist(self) -> bool:
        """Whether either axis was in use."""
        return self.x is not None or self.y is not None

    @property
    def directions(self) -> tuple[int, int]:
        """For x and for y: -1 if the axis was flipped, as by an image, and else 1."""
        return _direction(self.x), _direction(self.y)

    def include(self) -> None:
        """Widen the limits to hold the earlier ones too, in the earlier direction."""
        ax = self._ax
        x_scale, y_scale = self._scales
        # Limits on a linear scale may be impossible on a logarithmic one.
        if self.x is not None and ax.get_xscale() == x_scale:
            ax.set_xlim(_widened(self.x, ax.get_xlim()))
        if self.y is not None and ax.get_yscale() == y_scale:
            ax.set_ylim(_widened(self.y, ax.get_ylim()))


def _direction(span: Span | None) -> int:
    """-1 for limits that fall, and else 1."""
    if span is not None and span[0] > span[1]:
        return -1
    return 1


def _widened(span: Span, other: Span) -> Span:
    """The least span that holds both, in the direction of the first."""
    low = min(*span, *other)
    high = max(*span, *other)
    if _direction(span) < 0:
        return high, low
    return low, high
