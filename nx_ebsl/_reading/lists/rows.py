"""A list of nodes, as rows of cells."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias
from unicodedata import normalize

from ..._common.errors import warn
from ..._common.types import Node
from ...evidence._cells import as_topic, is_number
from ..dialect.splitting import DELIMITERS, find_delimiter, lines_of, split
from ..options import ReadingOptions
from ..source import Source, opened
from ..table import SAMPLE, Grid, filled

#: Gives the node of a name, or None.
Find: TypeAlias = Callable[[str], Node | None]

#: A comment, Excel's line that names the delimiter, or a line with no cells.
_NO_ROW = re.compile(r'#+(\s|$)|"?sep=.|[\s,;]*$')
_START_OF_WORKBOOK = b"PK\x03\x04"


@dataclass(frozen=True)
class ListRow:
    """One line of a list, or one row of a sheet."""

    number: int
    cells: list[str]
    #: The whole line, and where it was split. A sheet's rows have neither.
    text: str = ""
    delimiter: str | None = None

    def cell(self, column: int | None) -> str:
        """The cell in a column; empty if the row is shorter, or there is no column."""
        if column is None or column >= len(self.cells):
            return ""
        return self.cells[column]


def find_as_saved(find: Find, name: str) -> Node | None:
    """The node of a name, which the program that saved the file may have respelled."""
    spellings = (
        name,
        name.removesuffix(".0"),  # pandas may write 7 as 7.0
        normalize("NFC", name),  # macOS may part a letter from its accent
        normalize("NFD", name),
    )
    for spelling in spellings:
        node = find(spelling)
        if node is not None:
            return node
    return None


def read_rows(path: str, find: Find) -> list[ListRow]:
    """The rows of a text file or a workbook that hold anything."""
    with opened(path, ReadingOptions(progress=False)) as source:
        if source.head.startswith(_START_OF_WORKBOOK):
            rows = _rows_of_workbook(source)
        else:
            rows = _rows_of_text(source, find)
    for message in source.table.warnings:
        warn(message)
    return _without_margins([row for row in rows if any(row.cells)])


def _rows_of_workbook(source: Source) -> list[ListRow]:
    """The rows of the first sheet that holds a table, as text."""
    from ..formats import files  # the formats are imported on first use

    grid = files.read(source)
    if not isinstance(grid, Grid):
        raise ValueError(f"{source.name} is no list; save it as a workbook or as CSV")
    sheet = grid.table
    grid.fill(sheet, 0)
    rows = []
    for i, number in enumerate(sheet.numbers):
        rows.append(ListRow(number, [as_topic(cell) for cell in sheet.row(i)]))
    return rows


def _rows_of_text(source: Source, find: Find) -> list[ListRow]:
    """The lines that are no comments, each split into cells."""
    lines = []
    for block in source.blocks():
        for number, line in lines_of(block):
            text = line.strip()
            if find(text) is not None or not _NO_ROW.match(text):
                lines.append((number, line.strip("\r\n ")))
    # A tab at the start is an empty cell in a table with tabs, and else only indents.
    if not any("\t" in line.strip() for _, line in lines):
        lines = [(number, line.strip()) for number, line in lines]
    usual = find_delimiter(lines[:SAMPLE], [])
    return [_split_line(number, line, usual, find) for number, line in lines]


def _split_line(number: int, line: str, usual: str, find: Find) -> ListRow:
    """Split a line at the `usual` delimiter, unless only another way shows a name."""
    text = line.strip()
    if find(line) is not None:
        return ListRow(number, [text], text)
    usual_row = _row(number, text, split(line, usual), usual)
    if any(find(cell) is not None for cell in usual_row.cells):
        return usual_row

    marks = (usual, *DELIMITERS, "=")
    ways = [_row(number, text, split(line, mark), mark) for mark in marks]
    # A name may hold the delimiter, so we also try only its last occurrence.
    ways += [_row(number, text, text.rsplit(mark, 1), mark) for mark in marks]
    has_delimiter = usual != " " and len(usual_row.cells) > 1
    for row in ways:
        # "Bob Rey,2" is not split at its space, even if Bob is a node.
        if row.delimiter == " " and has_delimiter and not is_number(row.cells[-1]):
            continue
        if find(row.cell(0)) is not None:
            return row
    for row in ways:
        if len(row.cells) > 1:
            return row
    return usual_row


def _row(number: int, text: str, cells: list[str], delimiter: str) -> ListRow:
    """A row of these cells, less the spaces around each."""
    return ListRow(number, [cell.strip() for cell in cells], text, delimiter)


def _without_margins(rows: list[ListRow]) -> list[ListRow]:
    """The rows, less the empty columns on the left and each row's empty last cells."""
    margin = 0
    while rows and not any(row.cell(margin) for row in rows):
        margin += 1
    return [replace(row, cells=row.cells[margin : filled(row.cells)]) for row in rows]
