"""Small operations on sparse matrices, which SciPy lacks or does slowly."""

import numpy as np
from scipy.sparse import csr_array as Matrix

from ..._common.types import Bools, Floats, Ints


def only(matrix: Matrix, keep: Bools) -> Matrix:
    """The stored entries that are marked."""
    kept = matrix.copy()
    kept.data *= keep
    kept.eliminate_zeros()
    return kept


def by_entry(matrix: Matrix, values: np.ndarray) -> np.ndarray:
    """For each stored entry, the value of its row."""
    return np.repeat(values, np.diff(matrix.indptr))


def over(matrix: Matrix, totals: Floats) -> Matrix:
    """Each row divided by its total."""
    shares = matrix.data / by_entry(matrix, totals)
    return Matrix((shares, matrix.indices, matrix.indptr), shape=matrix.shape)


def entries(matrix: Matrix, rows: Ints, columns: Ints) -> np.ndarray:
    """The value at each row and the column beside it."""
    return np.ravel(matrix[rows, columns]) if len(rows) else matrix.data[:0]


def copies(matrix: Matrix, count: int) -> Matrix:
    """That many copies of a square matrix, along a diagonal."""
    size, copy = matrix.shape[0], np.arange(count, dtype=matrix.indices.dtype)[:, None]
    columns, ends = matrix.indices + size * copy, matrix.indptr[1:] + matrix.nnz * copy
    return Matrix(
        (np.tile(matrix.data, count), columns.ravel(), np.insert(ends, 0, 0)),
        shape=(size * count, size * count),
    )
