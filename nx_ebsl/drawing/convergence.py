"""How fast the plain iteration settles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import cycle, islice, pairwise
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from .._common import check
from .._common.types import Discount, Node
from ..algorithms._options import (
    DefenceOptions,
    Options,
    Unpack,
    WeightOptions,
    shared_options,
)
from ..algorithms._recursion import Recursion
from ..evidence.log import EvidenceLog
from ..results._tables import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_convergence"]


class ConvergenceOptions(WeightOptions, DefenceOptions, total=False):
    tol: float


# Not the colours of opinions, which would suggest a verdict.
_STYLES = (
    ("#222222", "o"),
    ("#009e73", "s"),
    ("#cc79a7", "^"),
    ("#b8960c", "D"),
    ("#56b4e9", "v"),
)


@shared_options
def draw_convergence(
    G: nx.Graph | EvidenceLog,
    source: Node,
    *,
    ax: Axes | None = None,
    g: Discount | Iterable[Discount] | Mapping[str, Discount] = (
        "belief",
        "sqrt_belief",
        "linear",
        "flow_sl",
    ),
    steps: int = 200,
    **options: Unpack[ConvergenceOptions],
) -> Axes:
    """Draw how much each plain step moves the observer's row, on a log axis.

    The change is the sum of ``|Δb| + |Δd| + |Δu|``. A line ends where the row has
    settled; a change of exactly 0 has no place on the axis and is left out.

    Parameters
    ----------
    G : NetworkX graph or EvidenceLog
    source : node
    ax : matplotlib Axes, optional
    g : rule, list of rules, or dict from label to rule
        A rule is any `g` of `ebsl_reputation`, or "flow_sl", to which `relay_limit`
        and `robust` do not apply.
    steps : int, default 200
        The most steps to draw.

    Examples
    --------
    >>> ax = ebsl.draw_convergence(ebsl.loop_network(), 1)
    """
    check.count("steps", steps, 1)
    linear = Options(**options, g="linear", max_iter=steps + 1)
    tol = linear.tol
    if isinstance(g, Mapping):
        rules = list(g.items())
    else:
        listed = [g] if isinstance(g, str) or callable(g) else g
        rules = [(getattr(rule, "__name__", str(rule)), rule) for rule in listed]
    network = linear.network(G)
    lines = []
    for label, rule in rules:
        if rule == "flow_sl":
            model = linear.flow_sl()
        else:
            model = linear if rule == "linear" else replace(linear, g=rule, theta=None)
        rows = islice(Recursion(network, model, False).plain_steps(source), steps)
        change = np.array(
            [np.abs(b - a).sum() for a, b in pairwise(x.to_numpy() for x in rows)]
        )
        lines.append((printable(label), np.where(change > 0, change, np.nan)))
    from matplotlib.ticker import MaxNLocator

    from . import _canvas as canvas

    ax = canvas.get_axes(ax, (6.4, 4))
    ax.axhline(
        tol, color=canvas.FAINT_INK, linewidth=0.8, linestyle=":", gid="tolerance"
    )
    handles = []
    for (label, change), (color, marker) in zip(lines, cycle(_STYLES)):
        handles += ax.plot(
            np.arange(len(change)) + 2,
            change,
            label=label,
            color=color,
            marker=marker,
            markersize=3.5,
            linewidth=1.3,
            markevery=len(change) // 40 + 1,
        )
    peak = max((np.nanmax(change, initial=tol) for _, change in lines), default=tol)
    ax.set_ylim(tol / 1000, 30 * peak)
    ax.set(yscale="log", xlabel="step", ylabel="change in the observer's opinions")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.spines[["top", "right"]].set_visible(False)
    # matplotlib would leave out a label that starts with an underscore.
    legend = ax.legend(handles, ["-"] * len(handles), frameon=False)
    for text, (label, _) in zip(legend.get_texts(), lines, strict=True):
        text.set(text=label, **canvas.AS_TYPED)
    return ax
