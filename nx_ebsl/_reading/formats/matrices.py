"""Sparse matrices: SciPy's, numbered from 0, and Matrix Market files, from 1."""

import io
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from ..source import Source, check_size
from ..table import Table

#: For each symmetry of Matrix Market: the factor from an entry to its mirror image.
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def of_sparse(table: Table, matrix: Any) -> Table:
    if matrix.ndim != 2 or matrix.dtype.kind == "c":
        raise table.error("a matrix of ratings has two axes, and real numbers")
    entries = sparse.coo_array(matrix, dtype=float, copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return _table(table, entries.shape, [entries.row, entries.col, entries.data], 0)


def _table(table: Table, shape: Any, columns: list[Any], first: int) -> Table:
    table.refuse("evidence columns", "a matrix")
    table = replace(table, unit="entry", exact=True).holding(None, columns)
    if shape[0] != shape[1] and not table.options.target_prefix:
        message = "the matrix is {} × {}, so its rows and columns are different things"
        raise table.error(
            message.format(*shape), "read it with {}", table.options.for_things
        )
    return table.as_entries(range(first, first + shape[0]))


def read(source: Source) -> Table:
    # SciPy's reader stops at the first odd character, so that 1,5 and 1D+2 are both 1.
    text = source.text(b"\n").strip()
    banner, *lines = text.splitlines()
    *_, form, field, symmetry = ["", *banner.lower().split()]
    if form not in ("coordinate", "array") or symmetry not in _MIRROR:
        raise ValueError(f"its first line, {banner[:60]!r}, names no known form")
    sizes, *lines = (x for x in lines if x.strip() and not x.lstrip().startswith("%"))
    rows, columns, *listed = map(int, sizes.split())
    count, mirror = listed[0] if listed else rows * columns, _MIRROR[symmetry]
    for what, size in {"rows": rows, "columns": columns, "entries": count // 2}.items():
        check_size(source.name, what, size, len(text))
    if field == "complex":
        raise ValueError("its entries are complex numbers, which are no ratings")
    width = 1 if form == "array" else 2 if field == "pattern" else 3
    body = io.StringIO("\n".join(lines).lower().replace("d", "e"))
    found = np.loadtxt(body, ndmin=2, comments="%") if lines else np.zeros((0, width))
    if form == "array":  # column by column, and if symmetric from the diagonal down
        j, i = np.indices((columns, rows)).reshape(2, -1) + 1
        keep = i - j >= {0: -columns, 1: 0, -1: 1}[mirror]
        i, j, count = i[keep], j[keep], int(keep.sum())
    if found.shape != (count, width):
        raise ValueError(f"it must have {count:,} entries of {width} numbers each")
    x = found[:, -1] if width != 2 else np.ones(count)
    if form == "array":
        i, j, x = i[x != 0], j[x != 0], x[x != 0]
    else:
        i, j = found[:, :2].T.astype(np.int64)
        inside = (i > 0) & (i <= rows) & (j > 0) & (j <= columns)
        if not (inside & (found[:, :2] % 1 == 0).all(axis=1)).all():
            raise ValueError(f"an entry is not among its {rows} × {columns} places")
    if mirror:
        if len(np.intersect1d((i * rows + j)[i > j], (j * rows + i)[i < j])):
            raise ValueError("it lists a pair both ways, though it is called symmetric")
        off = i != j
        i, j, x = np.r_[i, j[off]], np.r_[j, i[off]], np.r_[x, mirror * x[off]]
    return _table(source.table, (rows, columns), [i, j, x], 1)
