"""Where the nodes go."""

import networkx as nx

from .._common.options import Unpack
from .._common.types import Floats, Node
from ..evidence.community import COMMUNITY
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import OF_THE_RULE, RatingSettings
from ._positions import default_positions

__all__ = ["trust_layout"]


@takes_model(ignores=OF_THE_RULE)
def trust_layout(
    G: Ratings,
    *,
    source: Node | None = None,
    **settings: Unpack[RatingSettings],
) -> dict[Node, Floats]:
    """The default positions of `draw_trust_network`, which are the same in each run.

    A small, sparse, directed network stands in columns, so that trust flows from
    left to right, from `source` if that is given. Others are laid out by forces, in
    time nearly linear in the number of edges.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node, optional
        The observer, who is put first.

    Returns
    -------
    dict
        From node to ``(x, y)``.

    Other Parameters
    ----------------
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

    See Also
    --------
    draw_trust_network : A network, shaded by opinions.

    Examples
    --------
    >>> pos = ebsl.trust_layout(ebsl.bridge_network())
    >>> pos[1].tolist(), pos["P"].tolist()
    ([0.0, 0.0], [6.0, 0.0])
    """
    snapshot = snapshot_of(G, **settings)
    network = snapshot.network
    first = None
    if source is not None and source is not COMMUNITY:
        first = network.find(source, "source")
    ratings = snapshot.data.source
    directed = not isinstance(ratings, nx.Graph) or ratings.is_directed()
    edges, _ = network.both_kinds()
    xy = default_positions(edges, ~network.is_user, first, directed)
    return dict(zip(network.nodes, xy, strict=True))
