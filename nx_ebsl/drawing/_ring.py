"""A ring of accounts that praise each other, and the outsiders who vouch for it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from .._common.types import Node
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..model._calls import Ratings
from ..results.rings import Ring
from . import _parts, _verdicts
from ._links import links_of
from ._options import NetworkOptions, draws_model, snapshot_and_picture
from ._scene import compose

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MEMBERS = 60
_MOST_OUTSIDERS = 8
#: Of those places, this many are held for outsiders whose praise is not accepted.
_PLACES_FOR_UNHEARD = 2


@draws_model(NetworkOptions, ignores=["robust"])
def draw_ring(
    G: Ratings, ring: Ring, *, ax: Axes | None = None, **options: Any
) -> Axes:
    """Draw a ring and the outsiders who praise it, in the community's robust view.

    The outsiders stand on the left. First come the ring's vouchers, and then those
    whose praise is not accepted.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network in which the ring was found.
    ring : Ring
        One of those that `ebsl_rings` gave. Up to 60 members are drawn, and up to 8
        outsiders. The title counts the others.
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
    >>> rows = [("me", "c", 20), ("c", "a", 1), ("a", "b", 20), ("b", "a", 20)]
    >>> G = ebsl.from_ratings(rows)
    >>> ax = ebsl.draw_ring(G, ebsl.ebsl_rings(G, ["me"])[0], seeds=["me"])
    """
    if not isinstance(ring, Ring):
        raise TypeError(f"expected one Ring, got {type(ring).__name__}")
    snapshot, picture = snapshot_and_picture(G, robust=True, **options)
    network = snapshot.network
    members = ring.members[:_MOST_MEMBERS]
    unheard = _unheard_praisers(network, ring)
    outsiders = _chosen_outsiders(list(ring.vouchers), unheard)

    listed = [*members, *outsiders]
    shown = _parts.listed(network, listed)
    pos = _positions(members, outsiders)
    marks = _verdicts.marks_of(snapshot, COMMUNITY)
    links = links_of(snapshot, picture)
    c = snapshot.settings.c
    scene = compose(network, links, shown, pos, picture, marks, c, listed)

    description = _description(ring, len(outsiders), len(ring.vouchers) + len(unheard))
    scene = replace(
        scene,
        verdicts=_verdicts.verdicts(snapshot, COMMUNITY, "referral")[shown],
        blocked=snapshot.seeding.is_blocked[shown],
        title=f"{description}\n{picture.whose_view(COMMUNITY, snapshot.settings)}",
    )

    from ._painter import paint

    return paint(scene, ax)


def _unheard_praisers(network: Network, ring: Ring) -> list[Node]:
    """The outsiders who praise the ring and are no vouchers, by their praise."""
    members = [network.find(node, "the ring's member") for node in ring.members]
    vouchers = [network.find(node, "the ring's voucher") for node in ring.vouchers]
    edges = network.referral[np.isin(network.referral.target, members)]
    praise = np.bincount(edges.source, edges.p, network.size)
    praise[[*members, *vouchers]] = 0
    most_first = np.argsort(-praise, kind="stable")
    return network.names(most_first[: np.count_nonzero(praise)])


def _chosen_outsiders(vouchers: list[Node], unheard: list[Node]) -> list[Node]:
    """The outsiders to draw: the first of each kind."""
    voucher_count = _MOST_OUTSIDERS - min(len(unheard), _PLACES_FOR_UNHEARD)
    return [*vouchers[:voucher_count], *unheard][:_MOST_OUTSIDERS]


def _positions(members: list[Node], outsiders: list[Node]) -> dict[Node, Any]:
    """The members on a circle, and the outsiders in a column on its left."""
    # The negative scale turns the circle, so that its first member faces the column.
    pos = nx.circular_layout(members, scale=-1)
    # A short column leaves its two ends free, and a long one is taller than the circle.
    heights = np.linspace(1, -1, len(outsiders) + 2)[1:-1]
    heights *= 1 + len(outsiders) / 10
    for outsider, height in zip(outsiders, heights, strict=True):
        pos[outsider] = (-2, height)
    return pos


def _description(ring: Ring, drawn_count: int, outsider_count: int) -> str:
    """The first two lines of the title."""
    size = str(len(ring.members))
    if len(ring.members) > _MOST_MEMBERS:
        size += f" ({_MOST_MEMBERS} are drawn)"
    outsiders = "Outsiders who praise it are on the left"
    if outsider_count == 0:
        outsiders = "No outsider praises it"
    elif drawn_count < outsider_count:
        outsiders += f", and there are {outsider_count - drawn_count:,} more"
    return (
        f"A ring of {size} claims {ring.inner:.4g} among itself, and "
        f"{ring.outer:.3g} is accepted from outside.\n"
        f"{outsiders}. This is no proof of cheating."
    )
