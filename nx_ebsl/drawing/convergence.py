"""How fast the plain iteration settles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import cycle, islice, pairwise
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from .. import _validation as check
from .._network import Network
from .._options import Options
from .._tables import printable
from .._types import Discount, EvidenceSpec, Node
from ..algorithms._recursion import Recursion

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_convergence"]

# Not the colours of opinions, which would suggest a verdict.
_STYLES = (
    ("#222222", "o"),
    ("#009e73", "s"),
    ("#cc79a7", "^"),
    ("#b8960c", "D"),
    ("#56b4e9", "v"),
)


def draw_convergence(
    G: nx.Graph,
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
    c: float = 2,
    theta: float | None = None,
    relay_limit: float | None = None,
    evidence: EvidenceSpec = None,
    kind: str = "kind",
    tol: float = 1e-10,
) -> Axes:
    """Draw how much each plain step moves the observer's row, on a log axis.

    The change is the sum of ``|Δb| + |Δd| + |Δu|``. A line ends where the row has
    settled; a change of exactly 0 has no place on the axis and is left out.

    Parameters
    ----------
    G : NetworkX graph
    source : node
    ax : matplotlib Axes, optional
    g : rule, list of rules, or dict from label to rule
        A rule is any `g` of `ebsl_reputation`, or "flow_sl".
    steps : int, default 200
        The most steps to draw.
    c, theta, relay_limit, evidence, kind, tol
        As in `ebsl_reputation`. `relay_limit` does not apply to "flow_sl".

    Examples
    --------
    >>> ax = ebsl.draw_convergence(ebsl.loop_network(), 1)
    """
    check.count("steps", steps, 1)
    linear = Options("linear", c, theta, relay_limit, evidence, kind, tol, steps + 1)
    if isinstance(g, Mapping):
        rules = list(g.items())
    else:
        listed = [g] if isinstance(g, str) or callable(g) else g
        rules = [(getattr(rule, "__name__", str(rule)), rule) for rule in listed]
    network = Network(G, linear)
    lines = []
    for label, rule in rules:
        if rule == "flow_sl":
            options = replace(linear, classic=True, relay_limit=None)
        else:
            options = (
                linear if rule == "linear" else replace(linear, g=rule, theta=None)
            )
        rows = islice(Recursion(network, options, False).plain_steps(source), steps)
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
