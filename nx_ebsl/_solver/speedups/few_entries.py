"""A faster product with a matrix whose rows are mostly empty.

Most users get no negative evidence. A product in SciPy's CSR form visits each of their
empty rows, and one in COO form does not. That matters for a single observer.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

from scipy import sparse

from ..._common.types import Floats


class FewEntries:
    """Stands in for a sparse matrix, in products and when rows are selected."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        self.matrix = matrix

    @cached_property
    def _entries(self) -> sparse.coo_array:
        return self.matrix.tocoo(copy=False)

    def __matmul__(self, weights: Floats) -> Floats:
        if weights.shape[1] == 1:
            return self._entries @ weights
        return self.matrix @ weights

    def __getitem__(self, where: Any) -> FewEntries:
        return FewEntries(self.matrix[where])
