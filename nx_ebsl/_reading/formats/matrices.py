"""Sparse matrices: SciPy's, numbered from 0, and Matrix Market files, from 1."""

import io
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..._common.types import Floats, Ints
from ..limits import check_size
from ..source import Source
from ..table import Table

_SYMMETRIES = ("general", "symmetric", "hermitian", "skew-symmetric")


class _Entries(NamedTuple):
    """The entries of a matrix: the row, the column and the value of each."""

    rows: Ints
    columns: Ints
    values: Floats


def of_sparse(table: Table, matrix: Any) -> Table:
    """A table with a row for each entry of a SciPy matrix that is not 0."""
    if matrix.ndim != 2 or matrix.dtype.kind == "c":
        raise table.error("a matrix of ratings has two axes, and real numbers")
    copy = sparse.coo_array(matrix, dtype=float, copy=True)
    copy.sum_duplicates()
    copy.eliminate_zeros()
    entries = _Entries(copy.row, copy.col, copy.data)
    return _of_entries(table, copy.shape, entries, first_node=0)


def _of_entries(
    table: Table, shape: tuple[int, int], entries: _Entries, first_node: int
) -> Table:
    """A table of the entries, whose nodes are numbered from `first_node`."""
    table.refuse("evidence columns", "a matrix")
    table = replace(table, unit="entry", exact=True).holding(None, list(entries))
    height, width = shape
    if height != width and not table.options.target_prefix:
        raise table.error(
            f"the matrix is {height} × {width}, so its rows and columns are different "
            "things",
            "read it with {}",
            table.options.for_things,
        )
    return table.as_entries(range(first_node, first_node + height))


def read(source: Source) -> Table:
    """The entries of a Matrix Market file.

    SciPy's reader stops at the first odd character, so that 1,5 and 1D+2 are both 1.
    """
    text = source.text(marks=b"\n").strip()
    banner, *lines = text.splitlines()
    form, field, symmetry = _parse_banner(banner)
    sizes, *lines = (line for line in lines if _has_numbers(line))

    height, width, *declared_count = (int(size) for size in sizes.split())
    count = declared_count[0] if declared_count else height * width
    check_size(source.name, "rows", height, len(text))
    check_size(source.name, "columns", width, len(text))
    # A symmetric array lists only half of its entries.
    check_size(source.name, "entries", count // 2, len(text))
    if field == "complex":
        raise ValueError("its entries are complex numbers, which are no ratings")

    if form == "array":
        entries = _array_entries(lines, height, width, symmetry)
    else:
        entries = _coordinate_entries(lines, height, width, count, field)
    if symmetry != "general":
        entries = _mirrored(entries, height, symmetry)
    return _of_entries(source.table, (height, width), entries, first_node=1)


def _parse_banner(banner: str) -> tuple[str, str, str]:
    """The last three words of a first line, such as "coordinate real general"."""
    parts = banner.lower().split()
    if len(parts) >= 3:
        form, field, symmetry = parts[-3:]
        if form in ("coordinate", "array") and symmetry in _SYMMETRIES:
            return form, field, symmetry
    raise ValueError(f"its first line, {banner[:60]!r}, names no known form")


def _has_numbers(line: str) -> bool:
    """Whether a line is neither blank nor a comment."""
    text = line.lstrip()
    return text != "" and not text.startswith("%")


def _parse_numbers(lines: list[str], count: int, per_line: int) -> Floats:
    """The numbers in the lines, which must be `count` lines of `per_line` each."""
    if lines:
        text = "\n".join(lines).lower().replace("d", "e")  # Fortran writes 1D+2
        numbers = np.loadtxt(io.StringIO(text), ndmin=2, comments="%")
    else:
        numbers = np.zeros((0, per_line))
    if numbers.shape != (count, per_line):
        raise ValueError(f"it must have {count:,} entries of {per_line} numbers each")
    return numbers


def _array_entries(
    lines: list[str], height: int, width: int, symmetry: str
) -> _Entries:
    """The entries other than 0, from lines that list the values column by column."""
    columns, rows = np.indices((width, height)).reshape(2, -1) + 1
    if symmetry != "general":
        # Only the lower triangle is listed, and no diagonal that must be 0.
        is_listed = rows > columns if symmetry == "skew-symmetric" else rows >= columns
        rows = rows[is_listed]
        columns = columns[is_listed]

    values = _parse_numbers(lines, len(rows), per_line=1)[:, 0]
    is_rating = values != 0
    return _Entries(rows[is_rating], columns[is_rating], values[is_rating])


def _coordinate_entries(
    lines: list[str], height: int, width: int, count: int, field: str
) -> _Entries:
    """The entries, from lines of a row, a column and, unless a pattern, a value."""
    if field == "pattern":
        numbers = _parse_numbers(lines, count, per_line=2)
        values = np.ones(count)
    else:
        numbers = _parse_numbers(lines, count, per_line=3)
        values = numbers[:, 2]

    places = numbers[:, :2]
    rows, columns = places.T.astype(np.int64)
    is_inside = (rows > 0) & (rows <= height) & (columns > 0) & (columns <= width)
    if not is_inside.all() or (places % 1 != 0).any():
        raise ValueError(f"an entry is not among its {height} × {width} places")
    return _Entries(rows, columns, values)


def _mirrored(entries: _Entries, size: int, symmetry: str) -> _Entries:
    """The entries, and their mirror images across the diagonal."""
    rows, columns, values = entries
    # One number for each place, so that places are easy to compare.
    places_below = (rows * size + columns)[rows > columns]
    mirrors_of_above = (columns * size + rows)[rows < columns]
    if len(np.intersect1d(places_below, mirrors_of_above)):
        raise ValueError("it lists a pair both ways, though it is called symmetric")

    has_mirror = rows != columns
    sign = -1 if symmetry == "skew-symmetric" else 1
    return _Entries(
        np.concatenate([rows, columns[has_mirror]]),
        np.concatenate([columns, rows[has_mirror]]),
        np.concatenate([values, sign * values[has_mirror]]),
    )
