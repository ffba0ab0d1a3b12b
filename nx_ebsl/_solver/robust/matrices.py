"""Small operations on sparse matrices, which SciPy lacks or does slowly."""

import numpy as np
from scipy.sparse import csr_array as Matrix

from ..._common.types import Bools, Floats, Ints


def row_lengths(matrix: Matrix) -> Ints:
    """The number of stored entries in each row."""
    return matrix.indptr[1:] - matrix.indptr[:-1]


def by_entry(matrix: Matrix, values: np.ndarray) -> np.ndarray:
    """For each stored entry, the value of its row."""
    return np.repeat(values, row_lengths(matrix))


def keep_entries(matrix: Matrix, is_wanted: Bools) -> Matrix:
    """A copy with only the stored entries that are marked."""
    wanted = matrix.copy()
    wanted.data *= is_wanted  # much faster than to assign zeros through the mask
    wanted.eliminate_zeros()
    return wanted


def divide_rows(matrix: Matrix, totals: Floats) -> Matrix:
    """Each row divided by its total."""
    shares = matrix.data / by_entry(matrix, totals)
    return Matrix((shares, matrix.indices, matrix.indptr), shape=matrix.shape)


def values_at(matrix: Matrix, rows: Ints, columns: Ints) -> np.ndarray:
    """The value at `rows[i], columns[i]`, for each i."""
    if len(rows) == 0:  # SciPy would return a sparse matrix
        return np.zeros(0, dtype=matrix.dtype)
    return np.ravel(matrix[rows, columns])


def along_diagonal(matrix: Matrix, count: int) -> Matrix:
    """That many copies of a square matrix, along the diagonal of a larger one."""
    if count == 1:
        return matrix
    size = matrix.shape[0]
    # These arrays have a row for each copy.
    copy_number = np.arange(count, dtype=matrix.indices.dtype)[:, None]
    columns = matrix.indices + size * copy_number
    row_ends = matrix.indptr[1:] + matrix.nnz * copy_number

    row_starts = np.insert(row_ends.ravel(), 0, 0)
    values = np.tile(matrix.data, count)
    shape = (size * count, size * count)
    return Matrix((values, columns.ravel(), row_starts), shape=shape)
