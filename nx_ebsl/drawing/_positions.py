"""Three ways to lay a network out: in columns, by stress, and by forces."""

import networkx as nx
import numpy as np
from scipy import sparse

from .._common.types import Bools, Floats, Ints
from ..evidence._edges import Edges

#: The most nodes that are laid out in columns, and by stress.
_MOST_IN_COLUMNS = 40
_MOST_BY_STRESS = 150
#: Columns suit a network that has at most this many more edges than nodes.
_MOST_EXTRA_EDGES = 15
_TALLEST_COLUMN = 8
#: Edges within a column are arcs, and more than a few are a tangle.
_MOST_ARCS = 4
#: For the layout by forces: its steps, and the cells along a side of its grid.
_STEPS = 150
_CELLS = 128


def default_positions(
    edges: Edges,
    is_last: Bools,
    source: int | None,
    directed: bool,
    in_columns: bool = False,
) -> Floats:
    """The ``(x, y)`` of each node, with the `source` on the left.

    In columns, the nodes that `is_last` marks stand on the right: the target, or the
    propositions. `in_columns` asks for columns, however they may look.
    """
    size = len(is_last)
    links = edges.matrix(size)
    neighbours = ((links + links.T) > 0).astype(float)
    is_sparse = neighbours.nnz / 2 <= min(2 * size, size + _MOST_EXTRA_EDGES)
    may_suit_columns = size < 3 or (directed and size <= _MOST_IN_COLUMNS and is_sparse)

    if in_columns or may_suit_columns:
        column = _columns(edges, is_last, source)
        if in_columns:  # those who lead nowhere else stand next to the target
            leads_elsewhere = links @ ~is_last > 0
            is_source = np.arange(size) == source
            column[~leads_elsewhere & ~is_last & ~is_source] = column.max() - 1
        if in_columns or _is_tidy(column, edges):
            return np.column_stack([column, _heights(column, neighbours)])

    xy = _by_stress(neighbours) if size <= _MOST_BY_STRESS else _by_forces(neighbours)
    return _turned(xy, first=0 if source is None else source)


def _turned(xy: Floats, first: int) -> Floats:
    """A layout with its long way across, and the node `first` at the lower left."""
    xy = xy - xy.mean(axis=0)
    _, shortest_axis_first = np.linalg.eigh(xy.T @ xy)
    xy = xy @ shortest_axis_first[:, ::-1]
    return xy * np.where(xy[first] > 0, -1, 1)


# In columns


def _columns(edges: Edges, is_last: Bools, source: int | None) -> Ints:
    """Each node's steps from the source, or else from the first root to reach it."""
    from scipy.sparse import csgraph

    size = len(is_last)
    # Ignore edges out of the target, or a rater would stand to its right.
    links = edges[~is_last[edges.source]].matrix(size)
    is_rated = links.sum(axis=0) > 0
    roots = np.argsort(is_rated, kind="stable").tolist()  # the unrated come first
    if source is not None:
        roots.insert(0, source)

    column = np.full(size, np.inf)
    for root in roots:
        if np.isinf(column[root]):
            steps = csgraph.dijkstra(links, indices=root, unweighted=True)
            column = np.where(np.isinf(column), steps, column)
    column[is_last] = 1 + column[~is_last].max(initial=0)
    return column.astype(np.intp)


def _is_tidy(column: Ints, edges: Edges) -> bool:
    """Whether no column is too tall, and few edges stay within a column."""
    tallest = np.bincount(column).max(initial=0)
    arc_count = np.count_nonzero(column[edges.source] == column[edges.target])
    return bool(tallest <= _TALLEST_COLUMN and arc_count <= _MOST_ARCS)


def _heights(column: Ints, neighbours: sparse.csr_array) -> Floats:
    """Order each column by the mean height of its neighbours, to save crossings."""
    height = np.zeros(len(column))
    if len(column) == 0:
        return height
    adjacency = neighbours.toarray()
    columns = np.unique(column).tolist()
    # Sweep right, left and right again. Each column follows those already passed.
    for direction in (1, -1, 1):
        for current in columns[::direction]:
            members = np.flatnonzero(column == current)
            is_passed = np.sign(current - column) == direction
            pull = np.where(is_passed, adjacency[members], 0)
            # Neighbours in the same column draw together, and ties stay as they are.
            weak_pull = 0.01 * adjacency[members]
            weak_pull[np.arange(len(members)), members] += 1e-6
            pull += weak_pull
            wanted_height = pull @ height / pull.sum(axis=1)
            top_down = members[np.argsort(-wanted_height, kind="stable")]
            height[top_down] = (len(members) - 1) / 2 - np.arange(len(members))
    return height


# By stress


def _by_stress(neighbours: sparse.csr_array) -> Floats:
    """Kamada and Kawai's layout, in which distances follow the lengths of paths."""
    from scipy.sparse import csgraph

    distances = csgraph.shortest_path(neighbours, unweighted=True)
    is_apart = np.isinf(distances)
    distances[is_apart] = distances[~is_apart].max() + 1
    size = len(distances)
    start = np.random.default_rng(0).normal(size=(size, 2))
    pos = nx.kamada_kawai_layout(
        nx.empty_graph(size),
        dist={
            node: dict(enumerate(row)) for node, row in enumerate(distances.tolist())
        },
        pos=dict(enumerate(start)),
    )
    return _pushed_apart(np.array(list(pos.values())))


def _pushed_apart(xy: Floats) -> Floats:
    """Make room for the markers, since hubs end up on top of each other."""
    wanted_gap = 1.45 / np.sqrt(len(xy))
    for _ in range(60):
        offset = xy[:, None] - xy
        gap = np.linalg.norm(offset, axis=2, keepdims=True) + 1e-12
        shortfall = np.maximum(wanted_gap - gap, 0)
        xy = xy + 0.3 * (offset / gap * shortfall).sum(axis=1)
    return xy


# By forces


def _by_forces(neighbours: sparse.csr_array) -> Floats:
    """Edges pull, and a grid of densities pushes, so a step costs O(edges)."""
    degree = neighbours.sum(axis=1)[:, None]
    xy = np.random.default_rng(0).normal(size=(len(degree), 2))
    for _ in range(30):  # a start in which neighbours are near each other
        xy = _fill_disc((xy + neighbours @ xy) / (1 + degree))

    kernels = _repulsion_kernels()
    # Hubs take more room, or their edges would all cross in one spot.
    mass = (1 + degree[:, 0]) / (1 + degree).sum()
    for step in range(_STEPS):
        to_neighbours = (neighbours @ xy - degree * xy) / (1 + degree)
        to_middle = -0.25 * xy
        step_size = 0.6 - 0.5 * step / _STEPS
        xy += step_size * (to_neighbours + to_middle + _repulsion(xy, mass, kernels))
    return xy


def _repulsion_kernels() -> list[Floats]:
    """The spectra of the push, along x and along y, that one cell gives the others."""
    from scipy import fft  # slow to import, and seldom needed

    # The grid is twice as wide as the layout, so that no push wraps around.
    cell_offsets = fft.fftfreq(2 * _CELLS, 1 / (2 * _CELLS))
    dx, dy = np.meshgrid(cell_offsets, cell_offsets, indexing="ij")
    softened_square = dx**2 + dy**2 + 0.5
    return [fft.rfft2(dx / softened_square), fft.rfft2(dy / softened_square)]


def _repulsion(xy: Floats, mass: Floats, kernels: list[Floats]) -> Floats:
    """The push of all nodes on each: their density, convolved with the `kernels`."""
    from scipy import fft, ndimage

    cell_size = np.ptp(xy) / (_CELLS - 1)
    on_grid = (xy - xy.min()) / cell_size
    rows, columns = np.rint(on_grid).astype(int).T
    density = np.zeros((2 * _CELLS, 2 * _CELLS))
    np.add.at(density, (rows, columns), mass)

    spectrum = fft.rfft2(density)
    pushes = []
    for kernel in kernels:
        field = fft.irfft2(spectrum * kernel)
        pushes.append(ndimage.map_coordinates(field, on_grid.T, order=1))
    return np.column_stack(pushes) / cell_size


def _fill_disc(xy: Floats) -> Floats:
    """Keep each point's direction and rank from the middle; even out the density."""
    xy = xy - np.median(xy, axis=0)
    radius = np.hypot(xy[:, 0], xy[:, 1]) + 1e-300
    rank = np.argsort(np.argsort(radius, kind="stable")) + 1
    even_radius = np.sqrt(rank / len(xy))
    return xy * (even_radius / radius)[:, None]
