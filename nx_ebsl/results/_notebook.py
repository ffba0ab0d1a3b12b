"""Rows and matrices of opinions as HTML tables, with a small bar for each opinion."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from .._common.types import Node
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion
from ._tables import OPINION_HEADER, escaped, opinion_cells, printable, share, verdict

_ROWS, _COLUMNS = 20, 10


def row_table(row: Mapping[Node, Opinion], notes: Mapping[Node, str]) -> str:
    lines = [
        [
            _name(x),
            _bar(row[x], 90),
            *opinion_cells(row[x]),
            share(row[x].expectation()),
            *([escaped(notes.get(x, ""))] if notes else []),
        ]
        for x in islice(row, _ROWS)
    ]
    note = f"The first {_ROWS} of {len(row):,}; see .ranked() and .to_pandas()."
    header = "node", "", *OPINION_HEADER, "expectation", *["note"] * bool(notes)
    return _table(header, lines, note * (len(row) > _ROWS))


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
    return _table(["observer", *map(_name, shown)], lines, note)


def _name(node: Node) -> str:
    text = printable(node)
    return escaped(text if len(text) <= 60 else f"{text[:59]}…")


def _bar(x: Opinion, width: int) -> str:
    colors = (colors_of(*np.eye(3)) * 255).round().astype(int).tolist()
    parts = (
        f'<span style="flex:{part:.4f};background:rgb{tuple(color)}"></span>'
        for part, color in zip(x, colors, strict=True)
    )
    style = f"display:inline-flex;width:{width}px;height:0.9em"
    return (
        f'<span role="img" title="{verdict(x)}" style="{style}">{"".join(parts)}</span>'
    )


def _table(header: Iterable[str], lines: list[list[str]], note: str) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{x}</{tag}>' for x in cells)}</tr>"

    body = "".join(line("td", x) for x in lines)
    table = f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    return table + f"<p>{note}</p>" * bool(note)
