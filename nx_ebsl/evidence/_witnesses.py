"""Edges of one kind as sparse matrices, which depend on no setting."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .._common.lazy import lazy
from .._common.types import Bools, Floats, Ints
from ._edges import Edges


def places_among(size: int, nodes: Ints) -> Ints:
    """For each of `size` nodes and then the community: its place in `nodes`, or -1."""
    rows = np.full(size + 1, -1, dtype=np.int32)  # which makes products faster
    rows[nodes] = np.arange(len(nodes))
    return rows


def _with_columns(
    matrix: sparse.csr_array, column: Ints, count: int
) -> sparse.csr_array:
    """A matrix of `count` columns, in which column `i` has moved to `column[i]`."""
    columns = column.take(matrix.indices)
    shape = matrix.shape[0], count
    return sparse.csr_array((matrix.data, columns, matrix.indptr), shape=shape)


def _with_amounts(matrix: sparse.csr_array, amounts: Floats) -> sparse.csr_array:
    """A matrix with other amounts in its stored entries. Zeros are not stored."""
    parts = amounts, matrix.indices.copy(), matrix.indptr.copy()
    changed = sparse.csr_array(parts, shape=matrix.shape)
    changed.eliminate_zeros()
    return changed


class _Matrices(NamedTuple):
    """What takes time to work out from the edges."""

    #: The witnesses, and for each the total of all that they report.
    nodes: Ints
    reported: Floats
    #: A row for each node, and a column for each witness.
    p: sparse.csr_array
    n: sparse.csr_array


class Witnesses:
    """The `nodes` that report some evidence. Only their weights matter.

    They are in the order of how often they are praised. That keeps the weights that a
    step needs most in the processor's cache, and gives neighbouring rows the same
    length.

    The edges must be in the order of their sources, with no pair twice. If they are the
    edges of other witnesses, each times some factor, pass those as `scaled_from`. That
    saves sorting them again.
    """

    def __init__(
        self, size: int, edges: Edges, scaled_from: Witnesses | None = None
    ) -> None:
        self.size = size
        self.edges = edges
        #: Where the edges of each node begin.
        self.starts: Ints
        if scaled_from is None:
            every_node = np.arange(size + 1, dtype=edges.source.dtype)
            self.starts = np.searchsorted(edges.source, every_node)
            matrices = self._sorted()
        else:
            self.starts = scaled_from.starts
            matrices = scaled_from.matrices_of(edges)
        self.nodes = matrices.nodes
        #: For each witness: all that they report.
        self.reported = matrices.reported
        self._p = matrices.p
        self._n = matrices.n
        #: For each node and the community, its place among the witnesses, or -1.
        self.row = places_among(size, self.nodes)
        #: For each witness: on how many nodes they report.
        self.degree = np.diff(self.starts)[self.nodes]

    def _sorted(self) -> _Matrices:
        """Sort the edges by their targets, and the witnesses by their praise."""
        edges = self.edges
        p = self._by_source(edges.p, edges.p > 0)
        n = self._by_source(edges.n, edges.n > 0)
        ones = np.ones(self.size)
        reported = p @ ones + n @ ones
        p = p.T.tocsr()
        n = n.T.tocsr()

        nodes = np.flatnonzero(reported)
        # NumPy sorts 16-bit numbers in linear time.
        praised = np.diff(p.indptr)[nodes].clip(max=2**15 - 1).astype(np.int16)
        nodes = nodes[np.argsort(-praised, kind="stable")]
        column = places_among(self.size, nodes)
        p = _with_columns(p, column, len(nodes))
        n = _with_columns(n, column, len(nodes))
        return _Matrices(nodes, reported[nodes], p, n)

    def matrices_of(self, scaled: Edges) -> _Matrices:
        """The matrices of these witnesses' edges, once each is scaled by a factor."""
        edges_in_p, edges_in_n = self._stored_edges
        p = _with_amounts(self._p, scaled.p.take(edges_in_p))
        n = _with_amounts(self._n, scaled.n.take(edges_in_n))
        ones = np.ones(self.size)
        reported = p.T @ ones + n.T @ ones
        if reported.all():
            return _Matrices(self.nodes, reported, p, n)

        # One who has nothing left to report is no witness.
        left = np.flatnonzero(reported)
        column = places_among(len(self.nodes), left)
        p = _with_columns(p, column, len(left))
        n = _with_columns(n, column, len(left))
        return _Matrices(self.nodes[left], reported[left], p, n)

    @lazy
    def _stored_edges(self) -> tuple[Ints, Ints]:
        """For each stored entry of `p`, and of `n`: the position of its edge."""
        positions: Any = np.arange(len(self.edges))
        in_p = self._by_source(positions, self.edges.p > 0).T.tocsr()
        in_n = self._by_source(positions, self.edges.n > 0).T.tocsr()
        return in_p.data, in_n.data

    def _by_source(self, amounts: Floats, is_stored: Bools) -> sparse.csr_array:
        """Some edges' amounts, as a matrix from source to target."""
        stored = np.flatnonzero(is_stored)
        index_type = np.int32 if len(stored) < 2**31 else np.int64
        starts = np.searchsorted(stored, self.starts).astype(index_type)
        targets = self.edges.target.take(stored).astype(index_type, copy=False)
        shape = self.size, self.size
        return sparse.csr_array((amounts.take(stored), targets, starts), shape=shape)

    def _by_witness(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """With a column for each witness, in place of one for each node."""
        return _with_columns(matrix, self.row, len(self.nodes))

    def about(
        self, subjects: Ints, *, same_entries: bool = False
    ) -> tuple[sparse.csr_array, sparse.csr_array]:
        """`p` and `n`, with a row for each subject and a column for each witness.

        With `same_entries`, each stores a 0 wherever the other has an amount.
        """
        if subjects is self.nodes and not same_entries:
            return self._about_each_other
        p = self._p
        n = self._n
        if same_entries:
            is_stored = (self.edges.p > 0) | (self.edges.n > 0)
            p = self._by_witness(self._by_source(self.edges.p, is_stored).T.tocsr())
            n = self._by_witness(self._by_source(self.edges.n, is_stored).T.tocsr())
        if np.array_equal(subjects, np.arange(self.size)):
            return p, n
        return p[subjects], n[subjects]

    @lazy
    def _about_each_other(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        return self._p[self.nodes], self._n[self.nodes]

    def praise(self) -> sparse.csr_array:
        """The positive evidence, by subject and witness, both among all the nodes."""
        columns = self.nodes.astype(self._p.indices.dtype).take(self._p.indices)
        shape = self.size, self.size
        return sparse.csr_array((self._p.data, columns, self._p.indptr), shape=shape)

    @lazy
    def praise_given(self) -> sparse.csr_array:
        """The same, with a row for each witness."""
        return self._by_source(self.edges.p, self.edges.p > 0)

    def received(self) -> Floats:
        """The positive evidence into each node."""
        return self._p @ np.ones(len(self.nodes))
