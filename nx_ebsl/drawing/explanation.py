"""A verdict, witness by witness."""

from __future__ import annotations

from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from .._common import check
from .._common.types import Node
from ..algorithms._options import PairOptions, Unpack
from ..algorithms.explain import _explain
from ..evidence.community import COMMUNITY
from ..evidence.log import EvidenceLog
from ..results._tables import printable, verdict
from ..results.explanation import Contribution, _chain
from ._geometry import folded
from ._looks import Looks, NameOptions, drawing_options
from .colors import _colors

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_explanation"]


class ExplanationOptions(PairOptions, NameOptions):
    pass


@drawing_options
def draw_explanation(
    G: nx.Graph | EvidenceLog,
    source: Node,
    target: Node,
    *,
    ax: Axes | None = None,
    k: int = 10,
    **options: Unpack[ExplanationOptions],
) -> Axes:
    """Draw what each witness reported about `target`, and how much was accepted.

    Each of the `k` largest contributions has a bar, beside its chain of referrals
    and its weight. So have the largest of those who were not heard, beside the reason.
    Lines below sum up the rest, and give the verdict without the target's own word.

    Examples
    --------
    >>> ax = ebsl.draw_explanation(ebsl.market_network(), "ada", "Quick Fix")
    """
    looks = Looks(**options)
    explanation = _explain(G, source, target, looks)
    shown, rest = explanation[: check.count("k", k, 1)], explanation[k:]
    room = max(k // 2, k - len(shown), 1)
    unheard, silent = explanation._unheard[:room], explanation._unheard[room:]
    shown += unheard
    from matplotlib.patches import Patch

    from . import _canvas as canvas

    ax, style = canvas.start(ax, (8, 2.4 + 0.38 * max(len(shown), 1)), looks)
    rows = np.arange(len(shown))
    for part, sign, color in (("p", 1, _colors(1, 0, 0)), ("n", -1, _colors(0, 1, 0))):
        for name, alpha in ((f"reported_{part}", 0.25), (part, 1)):
            widths = [sign * getattr(x, name) for x in shown]
            ax.barh(rows, widths, 0.66, color=tuple(color), alpha=alpha, gid=name)
    ax.axvline(0, color=style.ink, linewidth=0.8)
    size = 0.9 * style.size
    names = [folded(_who(x, looks), round(36 / style.scale**0.5)) for x in shown]
    ax.set_yticks(rows, names, **style.text("".join(names), fontsize=size))
    ax.set_ylim(max(len(shown), 1) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)
    for row, x in enumerate(shown):
        note = f"weight {x.weight:.3g}"
        if not x.weight:
            why = printable(explanation.why_unheard[x.witness])
            note = folded(f"not heard: {why}", 30)
        look = style.text(
            note, fontsize=size if x.weight else 0.8 * style.size, color=style.faint
        )
        ax.text(
            1.01, row, note, transform=ax.get_yaxis_transform(), va="center", **look
        )
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.xaxis.set_major_formatter(lambda x, _: f"{abs(x):g}")

    footer = "← negative evidence · positive evidence →"
    if rest:
        p, n = sum(x.p for x in rest), sum(x.n for x in rest)
        footer += (
            f"\naccepted from {len(rest)} more: {n:.4g} negative, {p:.4g} positive"
        )
    if silent:
        p, n = sum(x.reported_p for x in silent), sum(x.reported_n for x in silent)
        footer += (
            f"\nnot heard from {len(silent)} more: {n:.4g} negative, {p:.4g} positive"
        )
    notes = [folded(printable(note), 70) for note in explanation._footnotes()]
    footer = "\n".join([footer if shown else "nobody reports on the target", *notes])
    ax.set_xlabel(footer, **style.text(footer, fontsize=size))
    title = f"Trust of {looks.name(source)} in {looks.name(target)}"
    title += f"\n{verdict(explanation.opinion)}"
    ax.set_title(title, pad=2 * style.size, **style.text(title, fontsize=style.size))
    canvas.legend(
        ax,
        style,
        [Patch(color=style.faint, alpha=alpha, linewidth=0) for alpha in (0.25, 1)],
        ["reported", "accepted"],
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=2,
        fontsize=0.8 * style.size,
        borderaxespad=0,
    )
    return ax


def _who(x: Contribution, looks: Looks) -> str:
    name = looks.name(x.witness)
    if x.witness is COMMUNITY:
        return "as a seed"
    if not x.weight:
        return name
    if len(x.path) == 1:
        return f"{name} (own evidence)"
    return _chain(list(map(looks.name, x.path))) or f"{name} (no chain)"
