"""A ring of accounts that praise each other, and the outsiders who vouch for it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from .._common.types import Node
from ..evidence.community import COMMUNITY
from ..model._calls import Ratings
from ..results.rings import Ring
from ._options import NetworkOptions, draws_model
from ._trust_network import draw_trust_network

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MEMBERS = 60
_MOST_VOUCHERS = 8


@draws_model(NetworkOptions, ignores=["robust"])
def draw_ring(
    G: Ratings, ring: Ring, *, ax: Axes | None = None, **options: Any
) -> Axes:
    """Draw a ring and its main vouchers, in the community's robust view.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network in which the ring was found.
    ring : Ring
        One of those that `ebsl_rings` gave. Up to 60 members are drawn, and 8 vouchers.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        Any setting of `TrustModel`, and the options of `draw_trust_network` for how it
        looks.

    See Also
    --------
    ebsl_rings : Groups that praise themselves.

    Examples
    --------
    >>> G = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
    >>> ax = ebsl.draw_ring(G, ebsl.ebsl_rings(G, ["me"])[0], seeds=["me"])
    """
    if not isinstance(ring, Ring):
        raise TypeError(f"expected one Ring, got {type(ring).__name__}")
    pos = _positions(ring)
    ax = draw_trust_network(
        G, pos, source=COMMUNITY, nodelist=list(pos), ax=ax, robust=True, **options
    )
    from ._canvas import default_title

    title = f"{_description(ring)}\n{ax.get_title()}"
    default_title(ax, title, font=ax.title.get_fontproperties())
    return ax


def _positions(ring: Ring) -> dict[Node, Any]:
    """The members on a circle, and the vouchers in a column on its left."""
    # The negative scale turns the circle, so that its first member faces the column.
    pos = nx.circular_layout(ring.members[:_MOST_MEMBERS], scale=-1)
    vouchers = list(ring.vouchers)[:_MOST_VOUCHERS]
    # The column's two ends stay free, and a long one is stretched.
    heights = np.linspace(1, -1, len(vouchers) + 2)[1:-1]
    heights *= 1 + len(vouchers) / 20
    for voucher, height in zip(vouchers, heights, strict=True):
        pos[voucher] = (-2, height)
    return pos


def _description(ring: Ring) -> str:
    """The first two lines of the title."""
    hidden_count = len(ring.vouchers) - _MOST_VOUCHERS
    more = f", and there are {hidden_count} more" if hidden_count > 0 else ""
    return (
        f"A ring of {len(ring.members)} claims {ring.inner:.4g} among itself, and "
        f"{ring.outer:.3g} is accepted from outside.\n"
        f"Outsiders who praise it are on the left{more}. This is no proof of cheating."
    )
