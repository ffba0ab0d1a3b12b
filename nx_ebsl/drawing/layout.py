"""Where the nodes go."""

import networkx as nx
import numpy as np
from scipy import sparse

from .._common.options import Unpack
from .._common.types import Bools, Floats, Ints, Node
from ..evidence._edges import Edges
from ..evidence.community import COMMUNITY
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._settings import OF_THE_RULE, RatingSettings

__all__ = ["trust_layout"]

_MOST_IN_COLUMNS, _MOST_BY_STRESS = 40, 150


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
        Those of `TrustModel` that choose the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.

    See Also
    --------
    draw_trust_network : A network, shaded by opinions.

    Examples
    --------
    >>> pos = ebsl.trust_layout(ebsl.bridge_network())
    >>> pos[1].tolist(), pos["P"].tolist()
    ([0.0, 0.0], [6.0, 0.0])
    """
    model = snapshot_of(G, **settings)
    network, G = model.network, model.data.source
    is_node = source is not None and source is not COMMUNITY
    start = network.find(source, "source") if is_node else None
    directed = not isinstance(G, nx.Graph) or G.is_directed()
    xy = _positions(network.both_kinds()[0], ~network.is_user, start, directed)
    return dict(zip(network.nodes, xy, strict=True))


def _positions(
    edges: Edges,
    is_thing: Bools,
    source: int | None,
    directed: bool,
    in_columns: bool = False,
) -> Floats:
    size = len(is_thing)
    links = edges.matrix(size)
    both = ((links + links.T) > 0).astype(float)
    is_sparse = both.nnz / 2 <= min(2 * size, size + 15)
    if size < 3 or in_columns or (directed and size <= _MOST_IN_COLUMNS and is_sparse):
        # Ignore edges out of the target, or a rater would stand to its right.
        column = _columns(edges[~is_thing[edges.source]].matrix(size), is_thing, source)
        if in_columns:  # those who lead nowhere else stand next to the target
            onward = links @ ~is_thing
            column[(onward == 0) & ~is_thing & (column > 0)] = column.max() - 1
        # Edges within a column are arcs, and more than a few are a tangle.
        within = (column[edges.source] == column[edges.target]).sum()
        if in_columns or (np.bincount(column).max(initial=0) <= 8 and within <= 4):
            return np.column_stack([column, _heights(column, both)])
    xy = _by_stress(both) if size <= _MOST_BY_STRESS else _by_forces(both)
    xy -= xy.mean(axis=0)
    xy = xy @ np.linalg.eigh(xy.T @ xy)[1][:, ::-1]  # the long way across
    return xy * np.where(xy[source or 0] > 0, -1, 1)


def _columns(links: sparse.csr_array, is_thing: Bools, source: int | None) -> Ints:
    """Steps from the source, or else from the first root; propositions come last."""
    from scipy.sparse import csgraph

    size = len(is_thing)
    column = np.full(size, np.inf)
    roots = np.argsort(links.sum(axis=0) > 0, kind="stable").tolist()
    for root in roots if source is None else [source, *roots]:
        if np.isinf(column[root]):
            steps = csgraph.dijkstra(links, indices=root, unweighted=True)
            column = np.where(np.isinf(column), steps, column)
    column[is_thing] = 1 + column[~is_thing].max(initial=0)
    return column.astype(np.intp)


def _heights(column: Ints, both: sparse.csr_array) -> Floats:
    """Order each column by the mean height of its neighbours, to save crossings."""
    height = np.zeros(len(column))
    forward = np.unique(column).tolist()
    near = both.toarray() if len(column) else np.zeros((0, 0))
    for side, order in ((-1, forward), (1, forward[::-1]), (-1, forward)):
        for x in order:
            members = np.flatnonzero(column == x)
            pull = near[members] * (np.sign(column - x) == side)
            # Neighbours in the same column draw together, and ties stay as they are.
            pull += 0.01 * near[members] + 1e-6 * (
                members[:, None] == np.arange(len(column))
            )
            wish = pull @ height / pull.sum(axis=1)
            members = members[np.argsort(-wish, kind="stable")]
            height[members] = (len(members) - 1) / 2 - np.arange(len(members))
    return height


def _by_stress(both: sparse.csr_array) -> Floats:
    from scipy.sparse import csgraph

    distance = csgraph.shortest_path(both, unweighted=True)
    apart = np.isinf(distance)
    distance[apart] = distance[~apart].max() + 1
    start = np.random.default_rng(0).normal(size=(len(distance), 2))
    lengths = {i: dict(enumerate(row)) for i, row in enumerate(distance.tolist())}
    pos = nx.kamada_kawai_layout(
        nx.empty_graph(len(distance)), lengths, dict(enumerate(start))
    )
    xy = np.array(list(pos.values()))

    # Hubs end up on top of each other; make room for the markers.
    room = 1.45 / np.sqrt(len(xy))
    for _ in range(60):
        offset = xy[:, None] - xy
        gap = np.linalg.norm(offset, axis=2, keepdims=True) + 1e-12
        xy += 0.3 * (offset / gap * np.maximum(room - gap, 0)).sum(axis=1)
    return xy


def _by_forces(both: sparse.csr_array, steps: int = 150, cells: int = 128) -> Floats:
    """Edges pull, and a grid of densities pushes, so a step costs O(edges)."""
    from scipy import fft, ndimage  # slow to import, and seldom needed

    size = both.shape[0]
    degree = both.sum(axis=1)[:, None]
    xy = np.random.default_rng(0).normal(size=(size, 2))
    for _ in range(30):  # a start in which neighbours are near each other
        xy = (xy + both @ xy) / (1 + degree)
        xy = _fill_disc(xy)
    dx, dy = np.meshgrid(*[fft.fftfreq(2 * cells, 1 / (2 * cells))] * 2, indexing="ij")
    kernels = [fft.rfft2(x / (dx**2 + dy**2 + 0.5)) for x in (dx, dy)]
    # Hubs take more room, or their edges would all cross in one spot.
    mass = (1 + degree[:, 0]) / (1 + degree).sum()
    for step in range(steps):
        cell = np.ptp(xy) / (cells - 1)
        at = (xy - xy.min()) / cell
        density = np.zeros((2 * cells, 2 * cells))
        np.add.at(density, tuple(np.rint(at).astype(int).T), mass)
        spectrum = fft.rfft2(density)
        push = [
            ndimage.map_coordinates(fft.irfft2(spectrum * k), at.T, order=1)
            for k in kernels
        ]
        pull = (both @ xy - degree * xy) / (1 + degree) - 0.25 * xy
        xy += (0.6 - 0.5 * step / steps) * (pull + np.column_stack(push) / cell)
    return xy


def _fill_disc(xy: Floats) -> Floats:
    """Keep each point's direction and rank from the middle; even out the density."""
    xy = xy - np.median(xy, axis=0)
    radius = np.hypot(*xy.T) + 1e-300
    even = np.sqrt((np.argsort(np.argsort(radius, kind="stable")) + 1) / len(xy))
    return xy * (even / radius)[:, None]
