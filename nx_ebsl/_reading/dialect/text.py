"""A text table: CSV and its kin, and the edge lists of SNAP and KONECT."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from ...evidence import _cells as cells
from .. import words
from ..source import ROW_COST, Block, Source
from ..table import EITHER, SAMPLE, Grid, Table
from . import splitting
from .fitting import Fitter
from .splitting import DELIMITERS, Line, find_delimiter, lines_of, split, split_lines

_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_UNDIRECTED = re.compile(r"%\s*sym\b|#\s*undirected graph\b", re.IGNORECASE)
_MAYBE_UNDIRECTED = re.compile(r"(?i)\b(undirected|symmetric|directed\W+(false|no))\b")
_LIKE_A_NAME = re.compile(r"[#%]+[^#%\s]")


def read(source: Source) -> Grid:
    options = source.table.options
    marks = "#%" if options.comments is None else options.comments
    blocks = _with_rows(source, marks)
    seen: list[Block] = []
    lines: list[Line] = []
    comments: list[Line] = []
    while len(lines) < SAMPLE and (block := next(blocks, None)):
        seen.append(block)
        for number, line in lines_of(block):
            if number > options.skip and line.strip():
                is_comment = line.lstrip(" \t").startswith(tuple(marks))
                (comments if is_comment else lines).append((number, line))
                del comments[SAMPLE:-SAMPLE]
            if len(lines) == SAMPLE:
                break

    delimiter = options.delimiter
    if lines and (declared := _SEP_LINE.fullmatch(lines[0][1])):
        delimiter, lines = delimiter or declared[1], lines[1:]
    delimiter = delimiter or find_delimiter(lines, options.names_asked)
    top = list(split_lines(lines, delimiter))
    table = replace(source.table, unit="line", untyped=True, delimiter=delimiter)
    if not top:
        raise table.error("there are no rows")
    preamble = [(number, x.strip()) for number, x in comments if number < top[0][0]]
    _heed_preamble(table, [x for _, x in preamble], top[0][1])

    def fill(table: Table, first: int) -> None:
        body = _Body(Fitter(table, [x for x in top if x[0] >= first]), marks)
        for number, comment in comments:
            if number < first:
                body.is_comment(number, comment)
        body.read(_from_line(first, chain(seen, blocks)))
        mark = DELIMITERS.get(delimiter, repr(delimiter))
        table.notes[:0] = [source.encoding, f"split at {mark}"]

    above = [(i, split(x.lstrip(x[0]).strip(), delimiter)) for i, x in preamble]
    return Grid(table, top, fill, above)


def _with_rows(source: Source, marks: str) -> Iterator[Block]:
    """The blocks, less those of nothing but blank lines and comments."""
    escaped = re.escape(marks).encode() if marks.isascii() else b""
    row = rb"[\r\n][ \t]*(?:[^ \t\r\n" + escaped + rb"]|[#%]+[^#%\s])"
    waiting: deque[Block] = deque()
    cost = 0
    for number, data in source.blocks():
        if number == 1 or (not data.isspace() and re.search(row, b"\n" + data)):
            waiting.append((number, data))
            if source.packed is None:
                yield waiting.pop()
                continue
            # Unpacking is quick, so all of it comes before any parsing.
            lines = max(data.count(b"\n"), data.count(b"\r"))
            parted = max(map(data.count, b",;|\t"))
            cost += 2 * len(data) + ROW_COST * lines + 16 * parted
            source.keeps(cost)
    while waiting:
        yield waiting.popleft()


def _from_line(first: int, blocks: Iterable[Block]) -> Iterator[Block]:
    for number, data in blocks:
        if number < first:
            ends = list(islice(re.finditer(rb"\r\n?|\n", data), first - number))
            data = data[ends[-1].end() :] if len(ends) == first - number else b""
        if data:
            yield max(number, first), data


class _Body:
    """Gathers the cells of the rows below the header."""

    def __init__(self, fitter: Fitter, marks: str) -> None:
        self.fitter, self.marks = fitter, marks
        self.table, self.delimiter = fitter.table, fitter.table.delimiter or ""

    def read(self, blocks: Iterator[Block]) -> None:
        table, width, header = self.table, self.fitter.width, self.table.header
        # Files that were joined repeat the header.
        again = header and f"\n{header[0]}".encode("utf-8", "surrogatepass")
        parts: list[list[cells.Column]] = [[] for _ in range(width)]
        numbers = [table.numbers]
        for number, data in blocks:
            columns = None
            if not (self.fitter.totals or (again and again in b"\n" + data)):
                columns = splitting.plain_columns(
                    data, self.delimiter, width, self.marks
                )
            if columns is None:
                lines, rows = self.fitter.fit(self._by_csv((number, data), blocks))
                columns = [cells.of_text([x[i] for x in rows]) for i in range(width)]
            else:
                lines = np.arange(number, number + len(columns[0]), dtype=np.int32)
            numbers.append(lines)
            for part, column in zip(parts, columns, strict=True):
                part.append(column)
        table.numbers = np.concatenate(numbers)
        while parts:  # one at a time, to free its pieces
            pieces = cells.alike(parts.pop(0)) or [np.zeros(0, "S1")]
            table.columns.append(np.concatenate(pieces))

    def _by_csv(self, block: Block, blocks: Iterator[Block]) -> Iterator[splitting.Row]:
        def more() -> Iterator[Line] | None:
            return next(map(lines_of, blocks), None)

        lines = lines_of(block)
        try:
            yield from split_lines(lines, self.delimiter, self.is_comment, more)
        except splitting.OpenQuoteError as error:
            problem = "a quote is opened and never properly closed"
            raise self.table.error(problem, at=error) from None

    def is_comment(self, number: int, line: str) -> bool:
        """But refuse to drop a row in silence because a name starts with # or %."""
        text = line.lstrip(" \t")
        if not (text and text[0] in self.marks):
            return False
        if self.table.options.comments is None and _LIKE_A_NAME.match(text):
            row = split(text, self.delimiter)
            pairs = zip(self.fitter.first[2:], row[2:], strict=False)
            fits = all(cells.is_number(y) for x, y in pairs if cells.is_number(x))
            is_header = words.is_header(row) or row[1:] == (self.table.header or [])[1:]
            if len(row) == self.fitter.width and fits and not is_header:
                message = f"{text.strip()!r} may be a comment or a row"
                ways = {"comments": text[0]}, {"comments": ""}
                raise self.table.error(message, EITHER, *ways, at=number)
        return True


def _heed_preamble(table: Table, preamble: list[str], first: list[str]) -> None:
    """KONECT and SNAP say in a comment what kind of network follows."""
    options = table.options
    hint = next(filter(_MAYBE_UNDIRECTED.search, preamble), None)
    if any(map(_UNDIRECTED.match, preamble)):
        table.both_ways = True
    elif hint and options.directed is None:
        message = f"each row was read one way, though a comment says {hint[:60]!r}"
        ways = {"directed": True}, {"directed": False}
        table.doubt(message, EITHER, *ways)
    konect = next(filter(None, map(_KONECT.match, preamble)), None)
    if konect and konect[1] == "bip" and not options.target_prefix:
        message = "the network is bipartite, so source 1 and target 1 are two nodes"
        raise table.error(message, "keep them apart with {}", options.for_things)
    if konect and len(first) == 4 and cells.is_number(first[2]):
        table.roles = {"source": 0, "target": 1, "rating": 2, "time": 3}
