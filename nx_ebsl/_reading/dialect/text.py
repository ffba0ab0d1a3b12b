"""A text table: CSV and its kin, and the edge lists of SNAP and KONECT."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

import numpy as np

from ...evidence import _cells as cells
from .. import words
from ..decoding import encode
from ..limits import ROW_COST
from ..source import Block, Source
from ..table import EITHER, SAMPLE, Grid, Row, Table
from . import plain
from .fitting import Fitter
from .splitting import (
    DELIMITERS,
    Line,
    OpenQuoteError,
    find_delimiter,
    lines_of,
    split,
    split_lines,
)

_USUAL_COMMENT_MARKS = "#%"
#: The first line by which Excel is told the delimiter.
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_UNDIRECTED = re.compile(r"%\s*sym\b|#\s*undirected graph\b", re.IGNORECASE)
_MAYBE_UNDIRECTED = re.compile(r"(?i)\b(undirected|symmetric|directed\W+(false|no))\b")
#: A comment mark with no space after it, as in the name #42.
_LIKE_A_NAME = re.compile(r"[#%]+[^#%\s]")
_LINE_END = re.compile(rb"\r\n?|\n")
#: About the bytes that a short cell costs in a column.
_CELL_COST = 16


@dataclass
class _Top:
    """The start of a file, which is read first to see how to read the rest."""

    #: The blocks that it was taken from.
    blocks: list[Block]
    #: The first lines that are neither blank nor comments.
    lines: list[Line]
    #: The comments above and among those lines.
    comments: list[Line]


def read(source: Source) -> Grid:
    """Read the first rows of a text table. The grid's `fill` reads the rest."""
    options = source.table.options
    comment_marks = options.comments
    if comment_marks is None:
        comment_marks = _USUAL_COMMENT_MARKS
    blocks = _blocks_with_rows(source, comment_marks)
    top = _take_top(blocks, options.skip, comment_marks)

    lines, declared = _without_sep_line(top.lines)
    delimiter = options.delimiter
    if delimiter is None:
        delimiter = declared
    if delimiter is None:
        delimiter = find_delimiter(lines, options.names_asked)

    table = replace(source.table, unit="line", untyped=True, delimiter=delimiter)
    rows = list(split_lines(lines, delimiter))
    if not rows:
        raise table.error("there are no rows")

    first_line, first_row = rows[0]
    preamble = []
    commented_rows = []  # one of these may be the header
    for number, comment in top.comments:
        if number < first_line:
            comment = comment.strip()
            preamble.append(comment)
            unmarked = comment.lstrip(comment[0]).strip()
            commented_rows.append((number, split(unmarked, delimiter)))
    _heed_direction(table, preamble)
    _heed_konect(table, preamble, first_row)

    fill = partial(
        _fill,
        source=source,
        blocks=chain(top.blocks, blocks),
        top_rows=rows,
        comments=top.comments,
        delimiter=delimiter,
        comment_marks=comment_marks,
    )
    return Grid(table, rows, fill, commented_rows)


def _blocks_with_rows(source: Source, comment_marks: str) -> Iterator[Block]:
    """The blocks, less those of nothing but blank lines and comments."""
    row_start = _row_start_pattern(comment_marks)
    blocks = (
        block
        for block in source.blocks()
        if block.first_line == 1 or _has_row(block, row_start)
    )
    if not source.is_packed:
        yield from blocks
        return

    # Unpacking is quick, so a file that is too large is refused before any parsing.
    unpacked: deque[Block] = deque()
    cost = 0
    for block in blocks:
        unpacked.append(block)
        cost += _cost_of(block.data)
        source.check_cost(cost)
    while unpacked:
        yield unpacked.popleft()  # so that each block is freed once it is parsed


def _row_start_pattern(comment_marks: str) -> re.Pattern[bytes]:
    """A pattern for a line's end that is followed by what may be a row."""
    marks = b""
    if comment_marks.isascii():
        marks = re.escape(comment_marks).encode()
    no_comment = rb"[^ \t\r\n" + marks + rb"]"
    like_a_name = _LIKE_A_NAME.pattern.encode()
    return re.compile(rb"[\r\n][ \t]*(?:" + no_comment + b"|" + like_a_name + b")")


def _has_row(block: Block, row_start: re.Pattern[bytes]) -> bool:
    """Whether any line of a block may be a row."""
    if block.data.isspace():
        return False
    return row_start.search(b"\n" + block.data) is not None


def _cost_of(data: bytes) -> int:
    """About the bytes of memory that some lines will cost."""
    line_count = max(data.count(b"\n"), data.count(b"\r"))
    cell_count = max(data.count(delimiter) for delimiter in b",;|\t")
    return 2 * len(data) + ROW_COST * line_count + _CELL_COST * cell_count


def _take_top(blocks: Iterator[Block], skip: int, comment_marks: str) -> _Top:
    """Take blocks until they hold `SAMPLE` lines, not counting the first `skip`."""
    top = _Top(blocks=[], lines=[], comments=[])
    for block in blocks:
        top.blocks.append(block)
        for number, line in lines_of(block):
            if number <= skip or not line.strip():
                continue
            if line.lstrip(" \t").startswith(tuple(comment_marks)):
                top.comments.append((number, line))
                del top.comments[SAMPLE:-SAMPLE]  # the first and the last are enough
            else:
                top.lines.append((number, line))
            if len(top.lines) == SAMPLE:
                return top
    return top


def _without_sep_line(lines: list[Line]) -> tuple[list[Line], str | None]:
    """The lines less a first one such as ``sep=;``, and the delimiter that it names."""
    if lines:
        _, first = lines[0]
        declaration = _SEP_LINE.fullmatch(first)
        if declaration:
            return lines[1:], declaration[1]
    return lines, None


def _heed_direction(table: Table, preamble: list[str]) -> None:
    """Read each row both ways, if a comment of KONECT or SNAP says so."""
    if any(_UNDIRECTED.match(comment) for comment in preamble):
        table.both_ways = True
        return
    hints = [comment for comment in preamble if _MAYBE_UNDIRECTED.search(comment)]
    if hints and table.options.directed is None:
        message = f"each row was read one way, though a comment says {hints[0][:60]!r}"
        table.warn(message, EITHER, {"directed": True}, {"directed": False})


def _heed_konect(table: Table, preamble: list[str], first_row: list[str]) -> None:
    """Apply the rules of KONECT, if a comment names one of its kinds of network."""
    matches = (_KONECT.match(comment) for comment in preamble)
    kinds = [match[1] for match in matches if match]
    if not kinds:
        return
    if kinds[0] == "bip" and not table.options.target_prefix:
        message = "the network is bipartite, so source 1 and target 1 are two nodes"
        raise table.error(message, "keep them apart with {}", table.options.for_things)
    if len(first_row) == 4 and cells.is_number(first_row[2]):
        table.roles = {"source": 0, "target": 1, "rating": 2, "time": 3}


def _fill(
    table: Table,
    first_line: int,
    *,
    source: Source,
    blocks: Iterable[Block],
    top_rows: list[Row],
    comments: list[Line],
    delimiter: str,
    comment_marks: str,
) -> None:
    """Give a table, whose header is settled, its cells from `first_line` on."""
    body_rows = [(number, row) for number, row in top_rows if number >= first_line]
    body = _Body(Fitter(table, body_rows), delimiter, comment_marks)
    for number, comment in comments:
        if number < first_line:
            body.refuse_row_like_comment(number, comment)
    body.read(_from_line(first_line, blocks))

    delimiter_name = DELIMITERS.get(delimiter, repr(delimiter))
    table.notes[:0] = [source.encoding, f"split at {delimiter_name}"]


def _from_line(first_line: int, blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks, less all lines above `first_line`."""
    for block in blocks:
        surplus = first_line - block.first_line
        if surplus <= 0:
            yield block
            continue
        line_ends = list(islice(_LINE_END.finditer(block.data), surplus))
        if len(line_ends) == surplus:
            rest = block.data[line_ends[-1].end() :]
            if rest:
                yield Block(first_line, rest)


class _Body:
    """Gathers the cells of the rows below the header."""

    def __init__(self, fitter: Fitter, delimiter: str, comment_marks: str) -> None:
        self._fitter = fitter
        self._table = fitter.table
        self._delimiter = delimiter
        self._comment_marks = comment_marks

    def read(self, blocks: Iterator[Block]) -> None:
        """Give the table the columns and the line numbers of all these blocks."""
        pieces_by_column: list[list[cells.Column]] = [
            [] for _ in range(self._fitter.width)
        ]
        line_numbers = [self._table.numbers]
        for block in blocks:
            columns = self._split_fast(block)
            if columns is None:
                numbers, columns = self._split_carefully(block, blocks)
            else:
                end = block.first_line + len(columns[0])
                numbers = np.arange(block.first_line, end, dtype=np.int32)
            line_numbers.append(numbers)
            for pieces, column in zip(pieces_by_column, columns, strict=True):
                pieces.append(column)

        self._table.numbers = np.concatenate(line_numbers)
        while pieces_by_column:  # one column at a time, to free its pieces
            self._table.columns.append(_joined(pieces_by_column.pop(0)))

    def _split_fast(self, block: Block) -> list[cells.Column] | None:
        """The columns of a plain block. None if it needs the careful way."""
        if self._fitter.error_after_totals is not None:
            return None
        header = self._table.header
        # Files that were joined repeat the header.
        if header and encode(f"\n{header[0]}") in b"\n" + block.data:
            return None
        return plain.plain_columns(
            block.data, self._delimiter, self._fitter.width, self._comment_marks
        )

    def _split_carefully(
        self, block: Block, more_blocks: Iterator[Block]
    ) -> tuple[np.ndarray, list[cells.Column]]:
        """The line numbers and the columns of any block, a row at a time."""
        lines = lines_of(block)
        rows = split_lines(lines, self._delimiter, self._is_comment, more_blocks)
        try:
            numbers, fitted = self._fitter.fit(rows)
        except OpenQuoteError as error:
            problem = "a quote is opened and never properly closed"
            raise self._table.error(problem, at=error.line) from None
        columns = [
            cells.of_text([row[i] for row in fitted]) for i in range(self._fitter.width)
        ]
        return numbers, columns

    def _is_comment(self, number: int, line: str) -> bool:
        """Whether a line is a comment. It is an error if it may also be a row."""
        text = line.lstrip(" \t")
        if not text or text[0] not in self._comment_marks:
            return False
        self.refuse_row_like_comment(number, text)
        return True

    def refuse_row_like_comment(self, number: int, comment: str) -> None:
        """Refuse to drop a row in silence because a name starts with # or %."""
        text = comment.lstrip(" \t")
        if self._table.options.comments is not None or not _LIKE_A_NAME.match(text):
            return
        if self._could_be_data(split(text, self._delimiter)):
            message = f"{text.strip()!r} may be a comment or a row"
            as_comment = {"comments": text[0]}
            as_row = {"comments": ""}
            raise self._table.error(message, EITHER, as_comment, as_row, at=number)

    def _could_be_data(self, row: list[str]) -> bool:
        """Whether a row is no header, and has numbers where the first row has them."""
        if len(row) != self._fitter.width:
            return False
        header = self._table.header or []
        if words.is_header(row) or row[1:] == header[1:]:
            return False
        for usual, cell in zip(self._fitter.first_row[2:], row[2:], strict=False):
            if cells.is_number(usual) and not cells.is_number(cell):
                return False
        return True


def _joined(pieces: list[cells.Column]) -> cells.Column:
    """The pieces of a column, as one array."""
    if not pieces:
        return np.zeros(0, "S1")
    return np.concatenate(cells.alike(pieces))
