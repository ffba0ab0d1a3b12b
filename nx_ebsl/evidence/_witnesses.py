"""Edges of one kind as sparse matrices, which depend on no setting."""

from functools import cached_property

import numpy as np
from scipy import sparse

from .._common.types import Bools, Floats, Ints
from ._edges import Edges


def places_among(size: int, nodes: Ints) -> Ints:
    """For each of `size` nodes and then the community: its place in `nodes`, or -1."""
    rows = np.full(size + 1, -1, dtype=np.int32)  # which makes products faster
    rows[nodes] = np.arange(len(nodes))
    return rows


class Witnesses:
    """The `nodes` that report some evidence. Only their weights matter.

    They are in the order of how often they are praised. That keeps the weights that a
    step needs most in the processor's cache, and gives neighbouring rows the same
    length.

    The edges must be in the order of their sources, with no pair twice.
    """

    def __init__(self, size: int, edges: Edges) -> None:
        self.size = size
        self.edges = edges
        every_node = np.arange(size + 1, dtype=edges.source.dtype)
        #: Where the edges of each node begin.
        self.starts = np.searchsorted(edges.source, every_node)

        p = self._by_source(edges.p, edges.p > 0)
        n = self._by_source(edges.n, edges.n > 0)
        ones = np.ones(size)
        reported = p @ ones + n @ ones
        p = p.T.tocsr()
        n = n.T.tocsr()

        nodes = np.flatnonzero(reported)
        # NumPy sorts 16-bit numbers in linear time.
        praised = np.diff(p.indptr)[nodes].clip(max=2**15 - 1).astype(np.int16)
        self.nodes = nodes[np.argsort(-praised, kind="stable")]
        #: For each node and the community, its place among the witnesses, or -1.
        self.row = places_among(size, self.nodes)
        #: For each witness: all that they report, and on how many nodes.
        self.reported = reported[self.nodes]
        self.degree = np.diff(self.starts)[self.nodes]
        # A row for each node, and a column for each witness.
        self._p = self._by_witness(p)
        self._n = self._by_witness(n)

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
        columns = self.row.take(matrix.indices)
        shape = self.size, len(self.nodes)
        return sparse.csr_array((matrix.data, columns, matrix.indptr), shape=shape)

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

    @cached_property
    def _about_each_other(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        return self._p[self.nodes], self._n[self.nodes]

    def praise(self) -> sparse.csr_array:
        """The positive evidence, by subject and witness, both among all the nodes."""
        columns = self.nodes.astype(self._p.indices.dtype).take(self._p.indices)
        shape = self.size, self.size
        return sparse.csr_array((self._p.data, columns, self._p.indptr), shape=shape)

    @cached_property
    def praise_given(self) -> sparse.csr_array:
        """The same, with a row for each witness."""
        return self._by_source(self.edges.p, self.edges.p > 0)

    def received(self) -> Floats:
        """The positive evidence into each node."""
        return self._p @ np.ones(len(self.nodes))
