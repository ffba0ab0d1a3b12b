"""Opinions with more than two outcomes, as bars with intervals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx

from .._common import check
from .._common.types import Node
from ..algebra.multinomial import MultinomialOpinion
from ..algebra.opinion import Opinion
from ..log import EvidenceLog
from ..model import TrustModel
from ..model._calls import snapshot_of
from ..model._outcomes import OutcomeView
from ..results.outcomes import OutcomeMap, has_least_as_best
from ._opinions import labelled, name_of
from ._options import (
    NameOptions,
    PictureOptions,
    draws_model,
    picture_of,
    refuse_with_result,
)
from ._outcome_chart import OutcomeChart, Series, check_series_count

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_outcomes"]


@draws_model(NameOptions)
def draw_outcomes(
    G: Any,
    source: Node | None = None,
    target: Node | list[Node] | None = None,
    *,
    ax: Axes | None = None,
    level: float = 0.95,
    outcomes: Iterable[Any] | None = None,
    trust: str | None = None,
    **options: Any,
) -> Axes:
    """Draw the expected share of each outcome as a bar, with its credible interval.

    The solid part of a bar is belief, which rests on evidence. The pale part comes from
    the base rate, and shrinks as evidence grows. Given a network, a thin hatched bar
    shows what was reported but not accepted, as a share of all that was reported about
    that target. Where there is room, the amounts stand beside the bars.

    Parameters
    ----------
    G : MultinomialOpinion, several of them, NetworkX graph, EvidenceLog or TrustModel
        One opinion; or up to 6 with the same outcomes, as a list, a mapping from label
        to opinion, or a `ranked` list; or the network, with the observer after it.
    source : node, optional
        The observer, or `COMMUNITY`.
    target : node or list of nodes, optional
        The nodes to judge. By default all, if there are at most 6.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    level : float, default 0.95
        The level of the intervals.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    outcomes, trust : optional
        For a network: all possible outcomes, and the kind of trust. See
        `ebsl_outcomes`.
    **options
        Any setting of `TrustModel`; and ``title``, ``labels``, ``font_size``,
        ``font_family`` and ``parse_math``, as in `draw_trust_network`. ``labels``
        renames the nodes and the keys of a dict, but not the outcomes.

    Raises
    ------
    ValueError
        If there are no opinions or too many, or if their outcomes differ.

    See Also
    --------
    ebsl_outcomes : The opinions themselves.
    draw_beta : Opinions with two outcomes, as densities.

    Notes
    -----
    Of more than 25 outcomes that are not all numbers, only the 25 with the greatest
    expectation are drawn, and the picture says so.

    Examples
    --------
    >>> stars = ebsl.MultinomialOpinion.from_evidence({1: 4, 5: 6}, range(1, 6))
    >>> ax = ebsl.draw_outcomes(stars)
    """
    picture = picture_of(options)
    check.proper_fraction("level", level)
    if not isinstance(G, nx.Graph | EvidenceLog | TrustModel):
        question = {"source": source, "target": target, "trust": trust}
        refuse_with_result(G, outcomes=outcomes, **question, **options)
        chart = _chart_of_opinions(G, picture)
    elif source is None:
        raise TypeError("draw_outcomes() needs a source beside a network, or opinions")
    else:
        snapshot = snapshot_of(G, needs_rows=True, **options)
        view = OutcomeView(snapshot, source, _as_targets(target), outcomes, trust)
        whose_view = picture.whose_view(source, snapshot.settings)
        chart = _chart_of_view(view, whose_view, picture)

    from ._outcome_bars import draw_chart

    return draw_chart(chart, level, picture, ax)


def _as_targets(target: Any) -> list[Node] | None:
    """The nodes to judge, or None for all. A list cannot be the name of a node."""
    if target is None:
        return None
    if not isinstance(target, list):
        return [target]
    check_series_count(len(target))
    return target


def _chart_of_opinions(opinions: Any, picture: PictureOptions) -> OutcomeChart:
    """The chart of one opinion, or of several with their labels."""
    if isinstance(opinions, Mapping):
        check_series_count(len(opinions))
    pairs: list[tuple[Any, Any]] = [(None, opinions)]
    if isinstance(opinions, Iterable) and not isinstance(opinions, Opinion | str):
        pairs = labelled(opinions)

    series = []
    for label, opinion in pairs:
        if not isinstance(opinion, MultinomialOpinion):
            raise TypeError(
                f"expected a MultinomialOpinion or a network, got {opinion!r}; "
                "draw_beta draws an Opinion"
            )
        name = None if label is None else name_of(label, opinions, picture)
        series.append(Series(name, opinion))
    least_is_best = isinstance(opinions, OutcomeMap) and has_least_as_best(opinions)
    return OutcomeChart(series, "", least_is_best)


def _chart_of_view(
    view: OutcomeView, whose_view: str, picture: PictureOptions
) -> OutcomeChart:
    """The chart of what an observer accepts, beside what was reported."""
    accepted = view.accepted()
    check_series_count(len(accepted))
    reported = view.reported()
    series = [
        Series(picture.name(node), opinion, reported[node].evidence)
        for node, opinion in accepted.items()
    ]
    return OutcomeChart(series, whose_view, has_least_as_best(accepted))
