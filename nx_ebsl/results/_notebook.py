"""Rows and matrices of opinions as HTML tables, with a small bar for each opinion."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from .._common.types import Node
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion
from . import _tables as tables

_ROWS, _COLUMNS = 20, 10


def row_table(row: Mapping[Node, Opinion], notes: Mapping[Node, str]) -> str:
    lines = []
    for node, x in islice(row.items(), _ROWS):
        figures = *tables.opinion_cells(x), tables.share(x.expectation())
        note = [tables.escaped(notes.get(node, ""))] if notes else []
        lines.append([_name(node), _bar(x, 90), *figures, *note])
    header = "node", "", *tables.OPINION_HEADER, "expectation", *["note"] * bool(notes)
    more = f"<p>The first {_ROWS} of {len(row):,}; see .ranked() and .to_pandas().</p>"
    return tables.html_table(header, lines) + more * (len(row) > _ROWS)


def matrix_table(matrix: Mapping[Node, Any], targets: Mapping[Node, int]) -> str:
    shown = list(islice(targets, _COLUMNS))
    lines = [
        [_name(x), *(_bar(matrix[x][target], 44) for target in shown)]
        for x in islice(matrix, _ROWS)
    ]
    note = "Each bar shows belief, disbelief and uncertainty, from the left."
    if len(matrix) > _ROWS or len(targets) > _COLUMNS:
        note += (
            f" These are {len(lines)} of {len(matrix):,} observers, and {len(shown)} "
            f"of {len(targets):,} targets."
        )
    return tables.html_table(["observer", *map(_name, shown)], lines) + f"<p>{note}</p>"


def _name(node: Node) -> str:
    text = tables.printable(node)
    return tables.escaped(text if len(text) <= 60 else f"{text[:59]}…")


def _bar(x: Opinion, width: int) -> str:
    colors = (colors_of(*np.eye(3)) * 255).round().astype(int).tolist()
    parts = (
        f'<span style="flex:{part:.4f};background:rgb{tuple(color)}"></span>'
        for part, color in zip(x, colors, strict=True)
    )
    style = f"display:inline-flex;width:{width}px;height:0.9em"
    title = tables.verdict(x)
    return f'<span role="img" title="{title}" style="{style}">{"".join(parts)}</span>'
