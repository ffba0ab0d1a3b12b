"""Edges of one kind as sparse matrices. They depend on no option, and can be kept."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from .._common.types import Floats, Ints
from ..evidence._edges import Edges
from .equations import ClassicReports, Reports


def places_among(size: int, nodes: Ints) -> Ints:
    """For every node and for the newcomer `size`, its place among `nodes`, or -1."""
    rows = np.full(size + 1, -1, dtype=np.int32)  # which makes products faster
    rows[nodes] = np.arange(len(nodes))
    return rows


class Witnesses:
    """The `nodes` that report some evidence. Only their weights matter.

    They go by how often they are praised. That keeps the weights that a step needs
    most in the processor's cache, and gives neighbouring rows the same length.

    The edges must be in the order of their sources, with no pair twice.
    """

    def __init__(self, size: int, edges: Edges) -> None:
        self.size, self.edges = size, edges
        every_node = np.arange(size + 1, dtype=edges.source.dtype)
        #: Where the edges of each node begin.
        self.starts = np.searchsorted(edges.source, every_node)
        p, n = self._by_source(edges.p), self._by_source(edges.n)
        ones = np.ones(size)
        reported = p @ ones + n @ ones
        p, n = p.T.tocsr(), n.T.tocsr()
        (nodes,) = np.nonzero(reported)
        praised = np.diff(p.indptr)[nodes].clip(max=2**15 - 1).astype(np.int16)
        self.nodes = nodes[np.argsort(-praised, kind="stable")]
        self.row = places_among(size, self.nodes)
        #: For each witness: all that they report, and on how many nodes.
        self.reported = reported[self.nodes]
        self.degree = np.diff(self.starts)[self.nodes]
        self._p, self._n = self._by_witness(p), self._by_witness(n)

    def _by_source(self, amounts: Floats, stored: Any = None) -> sparse.csr_array:
        (kept,) = np.nonzero(amounts > 0 if stored is None else stored)
        starts = np.searchsorted(kept, self.starts)
        index = np.int32 if len(kept) < 2**31 else np.int64
        targets = self.edges.target.take(kept).astype(index, copy=False)
        parts = amounts.take(kept), targets, starts.astype(index)
        return sparse.csr_array(parts, shape=(self.size, self.size))

    def _by_witness(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """With a column for each witness, in place of one for each node."""
        parts = matrix.data, self.row.take(matrix.indices), matrix.indptr
        return sparse.csr_array(parts, shape=(self.size, len(self.nodes)))

    def praise(self) -> sparse.csr_array:
        """The positive evidence, by subject and witness, both among all the nodes."""
        columns = self.nodes.astype(self._p.indices.dtype).take(self._p.indices)
        shape = self.size, self.size
        return sparse.csr_array((self._p.data, columns, self._p.indptr), shape=shape)

    @cached_property
    def praise_given(self) -> sparse.csr_array:
        """The same, with a row for each witness."""
        return self._by_source(self.edges.p)

    @cached_property
    def _on_each_other(self) -> Reports:
        return Reports(self._p[self.nodes], self._n[self.nodes])

    def received(self) -> Floats:
        """The positive evidence into each node."""
        return self._p @ np.ones(len(self.nodes))

    def reports(self, subjects: Ints, classic_c: float | None) -> Reports:
        """What is reported on the `subjects`, for ⊠; or for ⊗, with its `c`."""
        if subjects is self.nodes and classic_c is None:
            return self._on_each_other
        p, n = self._p, self._n
        if classic_c is not None:
            amounts = self.edges.p, self.edges.n
            stored = (self.edges.p > 0) | (self.edges.n > 0)
            by_subject = (self._by_source(x, stored).T.tocsr() for x in amounts)
            p, n = map(self._by_witness, by_subject)
        if not np.array_equal(subjects, np.arange(self.size)):
            p, n = p[subjects], n[subjects]
        return Reports(p, n) if classic_c is None else ClassicReports(p, n, classic_c)
