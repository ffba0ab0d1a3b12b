"""A verdict, witness by witness."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._common import check
from .._common.types import Node
from ..algebra.colors import colors_of
from ..evidence.community import COMMUNITY
from ..model._calls import Ratings, snapshot_of
from ..model._explain import explain
from ..results._tables import printable, some_names, verdict
from ..results.explanation import Contribution, Explanation, _chain
from ._labels import folded
from ._options import (
    NameOptions,
    PictureOptions,
    draws_model,
    picture_of,
    refuse_with_result,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_explanation"]

#: The characters on a line: of a bar's name, of its note, and of a footnote.
_NAME_LENGTH = 36
_NOTE_LENGTH = 38
_FOOTNOTE_LENGTH = 70
#: The thickness of a bar, in rows.
_BAR_HEIGHT = 0.66


class _Bar(NamedTuple):
    """One row of the chart."""

    name: str
    #: Its weight and why it was cut, or why it was not heard.
    note: str
    reports: Sequence[Contribution]


class _Chart(NamedTuple):
    """All that is drawn of an explanation."""

    bars: list[_Bar]
    title: str
    footer: str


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
        Any setting of `TrustModel`; and ``title``, ``labels``, ``font_size``,
        ``font_family`` and ``parse_math``, as in `draw_trust_network`.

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
        explanation = explain(snapshot_of(G, **options), source, target, trust)
    check.count("k", k, 1)
    return _draw(_chart_of(explanation, picture, k), picture, ax)


def _chart_of(explanation: Explanation, picture: PictureOptions, k: int) -> _Chart:
    """Sort the witnesses into bars, and word the text around them."""
    # The picture must group and word things as the explanation's own table does. The
    # helpers for that are no part of the public result.
    counting, negligible = explanation._split()  # noqa: SLF001 - as in its table
    unheard = explanation._unheard  # noqa: SLF001 - as in its table
    reason_for = explanation._why  # noqa: SLF001 - as in its table
    footnotes = explanation._footnotes()  # noqa: SLF001 - as in its table

    bars = []
    for part in counting[:k]:
        note = _note(f"weight {part.weight:.3g}", reason_for([part]))
        bars.append(_Bar(_who(part, picture), note, [part]))
    # Those who were not heard get the bars that are left, and at least half as many.
    unheard_count = max(k - len(bars), k // 2, 1)
    if negligible:
        names = some_names(picture.name(part.witness) for part in negligible)
        note = _note("next to nothing", reason_for(negligible))
        bars.append(_Bar(f"{len(negligible)} faint: {names}", note, negligible))
    for part in unheard[:unheard_count]:
        note = _note("not heard", reason_for([part]))
        bars.append(_Bar(picture.name(part.witness), note, [part]))

    if bars:
        footer = ["← negative evidence · positive evidence →"]
        footer += _lines_on_the_rest(counting[k:], unheard[unheard_count:])
    else:
        footer = ["nobody reports on the target"]
    footer += [folded(printable(note), _FOOTNOTE_LENGTH) for note in footnotes]
    return _Chart(bars, _title(explanation, picture), "\n".join(footer))


def _note(status: str, reason: str) -> str:
    """The text on the right of a bar."""
    text = f"{status}: {reason}" if reason else status
    return folded(printable(text), _NOTE_LENGTH)


def _lines_on_the_rest(
    heard: Sequence[Contribution], unheard: Sequence[Contribution]
) -> list[str]:
    """Lines that sum up the witnesses who have no bar."""
    lines = []
    if heard:
        amounts = _amounts(_total(heard, "p"), _total(heard, "n"))
        lines.append(f"accepted from {len(heard)} more: {amounts}")
    if unheard:
        amounts = _amounts(_total(unheard, "reported_p"), _total(unheard, "reported_n"))
        lines.append(f"not heard from {len(unheard)} more: {amounts}")
    return lines


def _total(parts: Sequence[Contribution], amount: str) -> float:
    """The sum of one of the contributions' amounts, such as "reported_p"."""
    return sum(getattr(part, amount) for part in parts)


def _amounts(p: float, n: float) -> str:
    """Evidence in words, in the order of the axis."""
    return f"{n:.4g} negative, {p:.4g} positive"


def _title(explanation: Explanation, picture: PictureOptions) -> str:
    """The question, its answer, and whose view that is."""
    source = picture.name(explanation.source)
    target = picture.name(explanation.target)
    view = picture.whose_view(explanation.source, explanation.rule)
    return f"Trust of {source} in {target}\n{verdict(explanation.opinion)}\n{view}"


def _who(part: Contribution, picture: PictureOptions) -> str:
    """The name of a witness's bar: the chain of referrals that leads to the witness."""
    if part.witness is COMMUNITY:
        return "as a seed" if part.p else "from the start"
    name = picture.name(part.witness)
    if len(part.path) == 1:
        return f"{name} (own evidence)"
    chain = _chain([picture.name(node) for node in part.path])
    if not chain:
        return f"{name} (no chain)"
    return chain


def _draw(chart: _Chart, picture: PictureOptions, ax: Axes | None) -> Axes:
    """Draw the chart. A new figure is as tall as the bars and their notes need."""
    from . import _canvas as canvas

    note_lines = max((bar.note.count("\n") + 1 for bar in chart.bars), default=1)
    row_inches = max(0.38, 0.16 * note_lines)
    height = 2.6 + row_inches * max(len(chart.bars), 1)
    ax, style = canvas.start(ax, (8, height), picture)

    _draw_bars(ax, style, chart.bars)
    _label_bars(ax, style, chart.bars)
    look = style.text(chart.footer, fontsize=0.9 * style.size, parse_math=False)
    ax.set_xlabel(chart.footer, **look)
    _add_title_and_legend(ax, style, chart)
    return ax


def _reported_opacity(style: Style) -> float:
    """The opacity of a bar of reported evidence. That of accepted evidence is 1."""
    return 0.25 if style.has_light_paper else 0.45


def _outline(style: Style) -> dict[str, Any]:
    """A bar's outline, which shows on any background, also where its fill does not."""
    return {"edgecolor": style.faint, "linewidth": 0.7}


def _draw_bars(ax: Axes, style: Style, bars: list[_Bar]) -> None:
    """Draw positive evidence to the right, and negative evidence to the left."""
    belief = colors_of(1, 0, 0)
    disbelief = colors_of(0, 1, 0)
    pale = _reported_opacity(style)
    rows = np.arange(len(bars))
    for amount, direction, color in (
        ("reported_p", 1, (*belief, pale)),
        ("p", 1, (*belief, 1)),
        ("reported_n", -1, (*disbelief, pale)),
        ("n", -1, (*disbelief, 1)),
    ):
        widths = [direction * _total(bar.reports, amount) for bar in bars]
        ax.barh(rows, widths, _BAR_HEIGHT, color=color, gid=amount, **_outline(style))
    ax.axvline(0, color=style.ink, linewidth=0.8)
    ax.spines["left"].set_visible(False)
    ax.xaxis.set_major_formatter(lambda amount, _: f"{abs(amount):g}")


def _label_bars(ax: Axes, style: Style, bars: list[_Bar]) -> None:
    """Write each bar's name on the left, and its note on the right."""
    line_length = round(_NAME_LENGTH / style.scale**0.5)
    names = [folded(bar.name, line_length) for bar in bars]
    look = style.text("".join(names), fontsize=0.9 * style.size)
    ax.set_yticks(np.arange(len(bars)), names, **look)
    ax.tick_params(axis="y", length=0)
    for row, bar in enumerate(bars):
        look = style.text(
            bar.note,
            fontsize=0.8 * style.size,
            color=style.faint,
            transform=ax.get_yaxis_transform(),
            va="center",
            parse_math=False,
        )
        ax.text(1.01, row, bar.note, **look)


def _add_title_and_legend(ax: Axes, style: Style, chart: _Chart) -> None:
    """Put the legend between the bars and our title, or else below the user's title."""
    from matplotlib.patches import Patch

    from . import _canvas as canvas

    look = style.text(chart.title, fontsize=style.size)
    has_our_title = canvas.default_title(ax, chart.title, pad=2 * style.size, **look)
    if has_our_title:
        anchor = "lower center"
        top = -0.6
    else:
        anchor = "upper center"
        top = -1 - 0.06 * len(chart.bars)  # which leaves room inside the axes
    ax.set_ylim(max(len(chart.bars), 1) - 0.4, top)

    reported = Patch(
        facecolor=(*style.faint, _reported_opacity(style)), **_outline(style)
    )
    accepted = Patch(facecolor=(*style.faint, 1), **_outline(style))
    canvas.legend(
        ax,
        style,
        [reported, accepted],
        ["reported", "accepted"],
        loc=anchor,
        bbox_to_anchor=(0.5, 1),
        borderaxespad=0,
        ncols=2,
        fontsize=0.8 * style.size,
    )
