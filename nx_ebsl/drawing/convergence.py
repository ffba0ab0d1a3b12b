"""How fast the plain iteration settles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Discount, Node
from ..model._model import Ratings
from ._options import FontOptions, draws_model, model_and_picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_convergence"]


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
        Any setting of `TrustModel`; and ``font_size``, ``font_family`` and
        ``parse_math``, as in `draw_trust_network`.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.

    See Also
    --------
    ebsl_iterations : The row after each step.

    Examples
    --------
    >>> ax = ebsl.draw_convergence(ebsl.loop_network(), 1)
    """
    check.count("steps", steps, 1)
    linear, picture = model_and_picture(G, **options, g="linear", max_iter=steps + 1)
    tol = linear.settings.tol
    if isinstance(g, Mapping):
        rules = list(g.items())
    else:
        listed = [g] if isinstance(g, str) or callable(g) else g
        rules = [(getattr(rule, "__name__", str(rule)), rule) for rule in listed]
    lines = []
    for label, rule in rules:
        model = linear.flow_sl() if rule == "flow_sl" else linear.replace(g=rule)
        rows = islice(model.plain_steps(source, functional=False), steps)
        moves = [np.abs(b - a).sum() for a, b in pairwise(x.to_numpy() for x in rows)]
        lines.append((picture.label_text(label), np.array(moves)))
    from matplotlib.ticker import MaxNLocator

    from . import _canvas as canvas

    ax, style = canvas.start(ax, (6.4, 4), picture)
    foot = tol / 300
    ax.axhline(tol, color=style.faint, linewidth=0.8, linestyle=":", gid="tolerance")
    notes = {tol: "tolerance"}
    handles = []
    for (label, change), look in zip(lines, style.lines(), strict=False):
        if (still := np.flatnonzero(change == 0)).size:
            change, notes[foot] = change[: still[0] + 1], "exactly 0: nothing moves"
        at, every = np.arange(len(change)) + 2, len(change) // 40 + 1
        heights = np.where(change > 0, change, foot)
        handles += ax.plot(at, heights, label=label, markevery=every, **look)
    look = style.text(fontsize=style.small, color=style.faint, va="bottom", gid="note")
    for height, note in notes.items():
        ax.text(0.01, height, note, transform=ax.get_yaxis_transform(), **look)
    peak = max((change.max(initial=tol) for _, change in lines), default=tol)
    ax.set_ylim(tol / 1000, 30 * peak)
    ax.set(yscale="log", xlabel="step", ylabel="change in the observer's opinions")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    canvas.legend(ax, style, handles, [label for label, _ in lines])
    return ax
