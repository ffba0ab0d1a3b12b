"""A verdict, witness by witness."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._common import check
from .._common.types import Node
from ..model._calls import Ratings, snapshot_of
from ..model._explain import explain
from ..results.explanation import Explanation
from ._options import NameOptions, draws_model, picture_of, refuse_with_result
from ._witness_rows import Chart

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

    A strip at the top shows the verdict. Below it, the solid bars are the accepted
    evidence, and they add up to the verdict. Each of the `k` largest contributions has
    a bar, beside its chain of referrals, its weight and why it was cut. The others
    share a bar, and so do those who count for next to nothing.

    The pale bars are what was reported, also by those who were not heard. The axis is
    scaled to the accepted evidence, so a long pale bar is cut off and has its amount
    written on it. A panel that is too small leaves out the reasons, and then gives
    fewer witnesses a bar of their own.

    Parameters
    ----------
    G : Explanation, NetworkX graph, EvidenceLog or TrustModel
        What `ebsl_explain` returned; or the network, followed by `source` and `target`.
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
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    **options
        Any setting of `TrustModel`; and ``title``, ``labels``, ``font_size``,
        ``font_family`` and ``parse_math``, as in `draw_trust_network`.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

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
        view = picture.whose_view(explanation.source, explanation.rule)
    elif source is None or target is None:
        raise TypeError("draw_explanation() needs a source and a target, or a result")
    else:
        snapshot = snapshot_of(G, **options)
        explanation = explain(snapshot, source, target, trust)
        # A caution is among the explanation's notes, so the title needs none.
        view = picture.method_seen_by(source, snapshot.settings)
    k = check.count("k", k, 1)

    from ._witness_bars import draw_chart

    return draw_chart(Chart(explanation, picture, view), k, picture, ax)
