"""Rows and matrices of opinions as HTML tables, with a small bar for each opinion."""

from collections.abc import Container, Mapping
from itertools import islice
from typing import Any

import numpy as np

from .._common.types import Node
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion
from . import _tables as tables

#: The most rows and columns of opinions that a table shows.
_ROWS = 20
_COLUMNS = 10
#: The widths of the bars, in pixels.
_ROW_BAR_WIDTH = 90
_MATRIX_BAR_WIDTH = 44
#: A name with more characters than this is cut.
_LONGEST_NAME = 60


def row_table(
    row: Mapping[Node, Opinion],
    notes: Mapping[Node, str],
    blocked: Container[Node] = (),
) -> str:
    """Show the first opinions of a row, each with its figures and any note.

    For the nodes in `blocked`, that word stands in place of the bad evidence.
    """
    header = ["node", "", *tables.OPINION_HEADER, "expectation"]
    if notes:
        header.append("note")

    lines = []
    for node, opinion in islice(row.items(), _ROWS):
        cells = [_name(node), _bar(opinion, _ROW_BAR_WIDTH)]
        cells += tables.opinion_cells(opinion, is_blocked=node in blocked)
        cells.append(tables.share(opinion.expectation()))
        if notes:
            cells.append(tables.escaped(notes.get(node, "")))
        lines.append(cells)

    table = tables.html_table(header, lines)
    if len(row) > _ROWS:
        table += (
            f"<p>The first {_ROWS} of {len(row):,}; see .ranked() and .to_pandas().</p>"
        )
    return table


def matrix_table(matrix: Mapping[Node, Any], targets: Mapping[Node, int]) -> str:
    """Show the first observers' opinions of the first targets, each as a bar."""
    shown_targets = list(islice(targets, _COLUMNS))
    header = ["observer", *map(_name, shown_targets)]

    lines = []
    for observer in islice(matrix, _ROWS):
        row = matrix[observer]
        bars = [_bar(row[target], _MATRIX_BAR_WIDTH) for target in shown_targets]
        lines.append([_name(observer), *bars])

    note = "Each bar shows belief, disbelief and uncertainty, from the left."
    if len(matrix) > _ROWS or len(targets) > _COLUMNS:
        note += (
            f" These are {len(lines)} of {len(matrix):,} observers, and "
            f"{len(shown_targets)} of {len(targets):,} targets."
        )
    return tables.html_table(header, lines) + f"<p>{note}</p>"


def _name(node: Node) -> str:
    """Return a node's name as HTML, cut short if it is long."""
    text = tables.printable(node)
    if len(text) > _LONGEST_NAME:
        text = text[: _LONGEST_NAME - 1] + "…"
    return tables.escaped(text)


def _bar(opinion: Opinion, width: int) -> str:
    """Draw an opinion as a bar of three parts: belief, disbelief and uncertainty."""
    # The colours of full belief, full disbelief and full uncertainty.
    pure_colors = colors_of(*np.eye(3))
    colors = (pure_colors * 255).round().astype(int).tolist()
    parts = "".join(
        f'<span style="flex:{part:.4f};background:rgb{tuple(color)}"></span>'
        for part, color in zip(opinion, colors, strict=True)
    )
    style = f"display:inline-flex;width:{width}px;height:0.9em"
    title = tables.verdict(opinion)
    return f'<span role="img" title="{title}" style="{style}">{parts}</span>'
