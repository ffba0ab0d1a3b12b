"""Lists of nodes that we know already, such as seeds. Their rows may be uneven."""

import re
from collections.abc import Callable

from ..evidence._cells import as_topic
from .dialect.splitting import DELIMITERS, find_delimiter, lines_of, split
from .formats import files
from .source import Source
from .table import SAMPLE, Grid, Row

_NO_ROW = re.compile(r'#+(\s|$)|"?sep=.|[\s,;]*$')


def rows_of(source: Source, is_name: Callable[[str], bool]) -> list[Row]:
    """Each line is split at the usual delimiter, unless only another shows a name."""
    if source.head.startswith(b"PK") and isinstance(grid := files.read(source), Grid):
        grid.fill(sheet := grid.table, 0)
        return [
            (x, [*map(as_topic, sheet.row(i))]) for i, x in enumerate(sheet.numbers)
        ]
    lines = [(i, x.strip()) for block in source.blocks() for i, x in lines_of(block)]
    lines = [(i, x) for i, x in lines if is_name(x) or not _NO_ROW.match(x)]
    marks = find_delimiter(lines[:SAMPLE], []), *DELIMITERS, "="

    def cells_of(line: str) -> list[str]:
        ways = [[line], *(split(line, x) for x in marks)]
        ways += (line.rsplit(x, 1) for x in marks)  # a name may hold the delimiter
        ways = [[cell.strip() for cell in x] for x in ways]
        named = [x for x in ways if any(map(is_name, x if x is ways[1] else x[:1]))]
        row = (named or [x for x in ways if x[1:]] or ways[1:])[0]
        source.table.delimiter = "=" if row[1:] and "=" in line else marks[0]
        return row

    return [(i, cells_of(x)) for i, x in lines]
