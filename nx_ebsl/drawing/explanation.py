"""A verdict, witness by witness."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Node
from ..algebra.colors import colors_of
from ..algorithms.explain import _explain
from ..evidence.community import COMMUNITY
from ..model._model import Ratings, snapshot_of
from ..results._tables import printable, some_names, verdict
from ..results.explanation import Contribution, Explanation, _chain
from ._geometry import folded
from ._options import (
    NameOptions,
    PictureOptions,
    draws_model,
    picture_of,
    refuse_with_result,
)
from .colors import lightness

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_explanation"]


@draws_model(NameOptions)
def draw_explanation(
    G: Ratings | Explanation,
    source: Node | None = None,
    target: Node | None = None,
    *,
    ax: Axes | None = None,
    k: int = 10,
    trust: str | None = None,
    **options: Any,
) -> Axes:
    """Draw what each witness reported about `target`, and how much was accepted.

    Each of the `k` largest contributions has a bar, beside its chain of referrals, its
    weight and why it was cut. Those who count for next to nothing share a bar. The
    largest of those who were not heard have one too, beside the reason. Lines below
    sum up the rest, and give the verdict without the target's own word.

    Parameters
    ----------
    G : Explanation, NetworkX graph, EvidenceLog or TrustModel
        What `ebsl_explain` returned; or the network, with both ends after it.
    source : node, optional
        The observer, or `COMMUNITY`.
    target : node, optional
        The node to judge.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    k : int, default 10
        The most witnesses that get a bar of their own.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    **options
        Any setting of `TrustModel`; and ``labels``, ``font_size``, ``font_family``
        and ``parse_math``, as in `draw_trust_network`.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not settle.

    See Also
    --------
    ebsl_explain : Whose evidence makes up a verdict.

    Examples
    --------
    >>> ax = ebsl.draw_explanation(ebsl.market_network(), "ada", "Quick Fix")
    """
    picture = picture_of(options)
    if isinstance(G, Explanation):
        refuse_with_result(G, source=source, target=target, trust=trust, **options)
        explanation = G
    elif source is None or target is None:
        raise TypeError("draw_explanation() needs a source and a target, or a result")
    else:
        explanation = _explain(snapshot_of(G, **options), source, target, trust)
    return _draw(explanation, picture, ax, k)


def _draw(
    explanation: Explanation, picture: PictureOptions, ax: Axes | None, k: int
) -> Axes:
    source, target = explanation.source, explanation.target
    counting, negligible = explanation._split()  # noqa: SLF001
    shown, rest = counting[: check.count("k", k, 1)], counting[k:]
    room = max(k // 2, k - len(shown), 1)
    unheard, silent = explanation._unheard[:room], explanation._unheard[room:]  # noqa: SLF001
    #: Each bar's name, its note, and the reports in it.
    bars = [(_who(x, picture), f"weight {x.weight:.3g}", [x]) for x in shown]
    if negligible:
        names = some_names(picture.name(x.witness) for x in negligible)
        bars += [(f"{len(negligible)} faint: {names}", "next to nothing", negligible)]
    bars += [(picture.name(x.witness), "not heard", [x]) for x in unheard]
    reasons = (filter(None, (note, explanation._why(x))) for _, note, x in bars)  # noqa: SLF001
    notes = [folded(printable(": ".join(x)), 38) for x in reasons]
    lines = max((note.count("\n") + 1 for note in notes), default=1)
    from matplotlib.patches import Patch

    from . import _canvas as canvas

    height = 2.6 + max(0.38, 0.16 * lines) * max(len(bars), 1)
    ax, style = canvas.start(ax, (8, height), picture)
    rows, pale = np.arange(len(bars)), 0.25 if lightness(style.paper) > 0.5 else 0.45
    # The outline shows on any background, also where a faint fill does not.
    outline: Any = {"edgecolor": style.faint, "linewidth": 0.7}
    for part, sign, shares in (("p", 1, (1, 0, 0)), ("n", -1, (0, 1, 0))):
        for name, alpha in ((f"reported_{part}", pale), (part, 1)):
            widths = [sign * sum(getattr(x, name) for x in bar[2]) for bar in bars]
            color = *colors_of(*shares), alpha
            ax.barh(rows, widths, 0.66, color=color, gid=name, **outline)
    ax.axvline(0, color=style.ink, linewidth=0.8)
    size = 0.9 * style.size
    labels = [folded(bar[0], round(36 / style.scale**0.5)) for bar in bars]
    ax.set_yticks(rows, labels, **style.text("".join(labels), fontsize=size))
    ax.tick_params(axis="y", length=0)
    beside = {
        "transform": ax.get_yaxis_transform(),
        "va": "center",
        "parse_math": False,
    }
    for row, note in enumerate(notes):
        look = style.text(note, fontsize=0.8 * style.size, color=style.faint, **beside)
        ax.text(1.01, row, note, **look)
    ax.spines["left"].set_visible(False)
    ax.xaxis.set_major_formatter(lambda x, _: f"{abs(x):g}")

    footer = "← negative evidence · positive evidence →"
    if rest:
        p, n = sum(x.p for x in rest), sum(x.n for x in rest)
        footer += f"\naccepted from {len(rest)} more: {_amounts(p, n)}"
    if silent:
        p, n = sum(x.reported_p for x in silent), sum(x.reported_n for x in silent)
        footer += f"\nnot heard from {len(silent)} more: {_amounts(p, n)}"
    notes = [folded(printable(note), 70) for note in explanation._footnotes()]  # noqa: SLF001
    footer = "\n".join([footer if bars else "nobody reports on the target", *notes])
    ax.set_xlabel(footer, **style.text(footer, fontsize=size, parse_math=False))
    title = f"Trust of {picture.name(source)} in {picture.name(target)}"
    title += f"\n{verdict(explanation.opinion)}\n"
    title += picture.whose_view(source, explanation.rule)
    look = style.text(title, fontsize=style.size)
    # The legend stands between the bars and the title, or else below the user's title.
    above = canvas.default_title(ax, title, pad=2 * style.size, **look)
    ax.set_ylim(max(len(bars), 1) - 0.4, -0.6 if above else -1 - 0.06 * len(bars))
    look = {"loc": "lower center" if above else "upper center", "borderaxespad": 0}
    look |= {"bbox_to_anchor": (0.5, 1), "ncols": 2, "fontsize": 0.8 * style.size}
    handles = [Patch(facecolor=(*style.faint, x), **outline) for x in (pale, 1)]
    canvas.legend(ax, style, handles, ["reported", "accepted"], **look)
    return ax


def _amounts(p: float, n: float) -> str:
    return f"{n:.4g} negative, {p:.4g} positive"


def _who(x: Contribution, picture: PictureOptions) -> str:
    name = picture.name(x.witness)
    if x.witness is COMMUNITY:
        return "as a seed" if x.p else "from the start"
    if len(x.path) == 1:
        return f"{name} (own evidence)"
    return _chain(list(map(picture.name, x.path))) or f"{name} (no chain)"
