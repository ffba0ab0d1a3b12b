"""Matrix Market. The nodes are numbered from 1, as in the file."""

import inspect
import io

import numpy as np
from scipy import sparse

from ...evidence._table.table import Hints, Table
from .._source import Source
from . import graph


def read(source: Source, hints: Hints) -> Table:
    from scipy import io as formats  # slow to import, and seldom needed

    hints.refuse("evidence columns", source.name, "a matrix")
    content = (
        "%%" + "\n".join(source.text().strip().lstrip("%").splitlines()) + "\n"
    ).encode()
    rows, columns, entries, _, field, _ = formats.mminfo(io.BytesIO(content))
    for what, declared in (("rows", rows), ("columns", columns), ("entries", entries)):
        graph.check_size(source, what, int(declared), len(content))
    if field == "complex":
        raise ValueError("its entries are complex numbers, which are no ratings")
    if rows != columns and not hints.target_prefix:
        raise ValueError(
            f"{source.name}: the matrix is {rows} × {columns}, so its rows and "
            "columns are different things; read it with kind='functional' and "
            "target_prefix='item '"
        )
    new = "spmatrix" in inspect.signature(formats.mmread).parameters
    matrix = sparse.coo_array(
        formats.mmread(io.BytesIO(content), **{"spmatrix": False} if new else {})
    )
    found = [matrix.row + 1, matrix.col + 1, matrix.data.astype(float)]
    header, nodes = ["source", "target", "weight"], range(1, rows + 1)
    return Table(
        source.name,
        header,
        found,
        np.arange(matrix.nnz),
        "entry",
        exact=True,
        nodes=nodes,
    )
