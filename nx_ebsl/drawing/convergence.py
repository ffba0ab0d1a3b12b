"""How fast the plain iteration settles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Discount, Floats, Node
from ..model._calls import Ratings
from ..model._snapshot import Snapshot
from ._options import FontOptions, draws_model, snapshot_and_picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_convergence"]

#: About this many markers fit on a line.
_MOST_MARKERS = 40


@draws_model(FontOptions, ignores=["max_iter"])
def draw_convergence(
    G: Ratings,
    source: Node,
    *,
    ax: Axes | None = None,
    g: Discount | str | Iterable[Discount | str] | Mapping[str, Discount | str] = (
        "belief",
        "sqrt_belief",
        "linear",
        "flow_sl",
    ),
    steps: int = 200,
    **options: Any,
) -> Axes:
    """Draw how much each plain step moves the observer's row, on a log axis.

    The change is the sum of ``|Δb| + |Δd| + |Δu|``. A line ends where the row has
    settled; a change of exactly 0 is drawn at the foot of the axis.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    g : rule, list of rules, or dict from label to rule
        A rule is any `g` of `ebsl_reputation`, or "flow_sl", to which `relay_limit`
        and `robust` do not apply. With a model, the default is the model's rule.
    steps : int, default 200
        The most steps to draw.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        Any setting of `TrustModel`; and ``title``, ``font_size``, ``font_family`` and
        ``parse_math``, as in `draw_trust_network`.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

    See Also
    --------
    ebsl_iterations : The row after each step.

    Examples
    --------
    >>> ax = ebsl.draw_convergence(ebsl.loop_network(), 1)
    """
    check.count("steps", steps, 1)
    # Each rule replaces this `g` in turn.
    snapshot, picture = snapshot_and_picture(
        G, **options, g="linear", max_iter=steps + 1
    )
    lines = [
        (picture.label_text(label), _changes(snapshot, rule, source, steps))
        for label, rule in _labelled_rules(g)
    ]
    from . import _canvas as canvas
    from ._limits import EarlierLimits

    ax, style = canvas.start(ax, (6.4, 4), picture)
    earlier = EarlierLimits(ax)
    handles = _draw_lines(ax, style, lines, snapshot.settings.tol)
    earlier.include()
    canvas.legend(ax, style, handles, [label for label, _ in lines])
    return ax


def _labelled_rules(g: Any) -> list[tuple[Any, Any]]:
    """Each rule, after its label: its key in a dict, or else its name."""
    if isinstance(g, Mapping):
        return list(g.items())
    is_one_rule = isinstance(g, str) or callable(g)
    rules = [g] if is_one_rule else g
    return [(getattr(rule, "__name__", str(rule)), rule) for rule in rules]


def _changes(snapshot: Snapshot, rule: Any, source: Node, steps: int) -> Floats:
    """How much each step after the first moves the observer's row, under a rule."""
    under_rule = snapshot.flow_sl() if rule == "flow_sl" else snapshot.replace(g=rule)
    rows = islice(under_rule.plain_steps(source, functional=False), steps)
    shares = (row.to_numpy() for row in rows)
    return np.array([np.abs(new - old).sum() for old, new in pairwise(shares)])


def _draw_lines(
    ax: Axes, style: Style, lines: list[tuple[str, Floats]], tol: float
) -> list[Any]:
    """Draw the changes of each rule, and return the lines for the legend."""
    from matplotlib.ticker import MaxNLocator

    # A log axis has no 0, so a height near its foot stands for it.
    height_of_zero = tol / 300
    ax.axhline(tol, color=style.faint, linewidth=0.8, linestyle=":", gid="tolerance")
    notes = {tol: "tolerance"}
    handles = []
    for (label, changes), look in zip(lines, style.lines(), strict=False):
        standstills = np.flatnonzero(changes == 0)
        if len(standstills):
            changes = changes[: standstills[0] + 1]
            notes[height_of_zero] = "exactly 0: nothing moves"
        step_numbers = np.arange(len(changes)) + 2  # the first change is by step 2
        heights = np.where(changes > 0, changes, height_of_zero)
        every = len(changes) // _MOST_MARKERS + 1
        handles += ax.plot(step_numbers, heights, label=label, markevery=every, **look)

    look = style.text(fontsize=style.small, color=style.faint, va="bottom", gid="note")
    for height, note in notes.items():
        ax.text(0.01, height, note, transform=ax.get_yaxis_transform(), **look)
    peak = max((changes.max(initial=tol) for _, changes in lines), default=tol)
    ax.set_ylim(tol / 1000, 30 * peak)
    ax.set(yscale="log", xlabel="step", ylabel="change in the observer's opinions")
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    return handles
