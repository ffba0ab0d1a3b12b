"""A text table: CSV and its kin, and the edge lists of SNAP and KONECT."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from ...evidence._table import cells, words
from ...evidence._table.table import Hints, Table
from .._source import Block, Source
from . import splitting
from .splitting import Line, lines_of
from .text_head import DELIMITERS, Head, filled, read_head

#: How many lines decide the delimiter and the header.
_SAMPLE = 200
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_UNDIRECTED = re.compile(r"%\s*sym\b|#\s*undirected graph\b", re.IGNORECASE)
_MAYBE_UNDIRECTED = re.compile(
    r"\b(undirected|symmetric|directed\W+(false|no))\b", re.IGNORECASE
)
_LIKE_A_NAME = re.compile(r"[#%]+[^#%\s]")


def read(source: Source, hints: Hints) -> Table:
    marks = "#%" if hints.comments is None else hints.comments
    blocks = _with_rows(source, marks)
    seen: list[Block] = []
    lines: list[Line] = []
    comments: list[Line] = []
    for block in blocks:
        seen.append(block)
        for number, line in lines_of(block):
            if number > hints.skip and line.strip():
                is_comment = line.lstrip(" \t").startswith(tuple(marks))
                (comments if is_comment else lines).append((number, line))
                del comments[_SAMPLE:-_SAMPLE]
            if len(lines) == _SAMPLE:
                break
        else:
            continue
        break

    head = read_head(source.name, lines, comments, hints)
    body = _Body(source.name, head, marks, hints)
    first = head.rows[0][0] if head.rows else lines[-1][0] + 1
    for number, comment in comments:
        if number < first:
            body.is_comment(number, comment)
    table = body.read(_from_line(first, chain(seen, blocks)))

    table.doubts += source.doubts
    table.notes += [
        source.encoding,
        f"{len(table):,} rows",
        f"split at {DELIMITERS.get(head.delimiter, repr(head.delimiter))}",
        *[f"{head.titles} title line{'s' * (head.titles > 1)} skipped"]
        * (head.titles > 0),
        "no header" if head.header is None else "a header",
    ]
    _heed_preamble(
        table, [text.strip() for number, text in comments if number < first], hints
    )
    return table


def _with_rows(source: Source, marks: str) -> Iterator[Block]:
    """The blocks, less those of nothing but blank lines and comments."""
    escaped = re.escape(marks).encode() if marks.isascii() else b""
    row = rb"[\r\n][ \t]*(?:[^ \t\r\n" + escaped + rb"]|[#%]+[^#%\s])"
    size = 0
    for number, data in source.blocks():
        if not size or (not data.isspace() and re.search(row, b"\n" + data)):
            source.keeps(size := size + len(data))
            yield number, data


def _from_line(first: int, blocks: Iterable[Block]) -> Iterator[Block]:
    for number, data in blocks:
        if number < first:
            ends = list(islice(re.finditer(rb"\r\n?|\n", data), first - number))
            number, data = (
                first,
                data[ends[-1].end() :] if len(ends) == first - number else b"",
            )
        if data:
            yield number, data


class _Body:
    """Gathers the cells of the rows below the header."""

    def __init__(self, name: str, head: Head, marks: str, hints: Hints) -> None:
        self.name, self.head, self.marks, self.hints = name, head, marks, hints
        self.first = head.rows[0][1] if head.rows else []
        widest = max((filled(row) for _, row in head.rows), default=0)
        self.width = len(head.header or self.first[: max(2, widest)])
        self.cut_short: dict[int, int] = {}
        #: A short row of totals, which is a fault unless it stays the last.
        self.totals: ValueError | None = None

    def read(self, blocks: Iterator[Block]) -> Table:
        head, width = self.head, self.width
        # Files that were joined repeat the header.
        again = head.header and f"\n{head.header[0]}".encode("utf-8", "surrogatepass")
        unwanted = [
            self.hints.columns is None
            and not self.hints.matrix
            and words.word(x) in ("comment", "comments", "note", "notes")
            for x in head.header or ()
        ]
        parts: list[list[cells.Column]] = [[] for _ in range(width)]
        numbers = [np.zeros(0, dtype=np.int32)]
        for number, data in blocks:
            columns = None
            if not (self.totals or (again and again in b"\n" + data)):
                columns = splitting.plain_columns(
                    data, head.delimiter, width, self.marks
                )
            if columns is None:
                lines, columns = self._carefully((number, data), blocks)
                numbers.append(np.array(lines, dtype=np.int32))
            else:
                numbers.append(
                    np.arange(number, number + len(columns[0]), dtype=np.int32)
                )
            for i, column in enumerate(columns):
                skipped = unwanted and unwanted[i] and column.dtype == object
                parts[i].append(np.zeros(len(column), "S1") if skipped else column)
        whole = []
        while parts:  # one at a time, to free its pieces
            whole.append(
                np.concatenate(cells.alike(parts.pop(0)) or [np.zeros(0, "S1")])
            )
        return Table(
            self.name,
            head.header,
            whole,
            np.concatenate(numbers),
            "line",
            head.delimiter,
            exact=head.ours,
            cut_short=self.cut_short,
        )

    def _carefully(
        self, block: Block, blocks: Iterator[Block]
    ) -> tuple[list[int], list[cells.Column]]:
        def more() -> Iterator[Line] | None:
            return next(map(lines_of, blocks), None)

        numbers, rows = [], []
        try:
            for number, row in splitting.rows_of(
                lines_of(block), self.head.delimiter, self.is_comment, more
            ):
                if self.totals:
                    raise self.totals
                if row != self.head.header:
                    numbers.append(number)
                    rows.append(
                        row if len(row) == self.width else self._fitted(number, row)
                    )
        except splitting.OpenQuoteError as error:
            raise ValueError(
                f"{self.name}, line {error}: a quote is opened and never properly "
                "closed"
            ) from None
        return numbers, [
            cells.of_text([row[i] for row in rows]) for i in range(self.width)
        ]

    def _fitted(self, number: int, row: list[str]) -> list[str]:
        """A row of another length than the others, where that leaves no doubt."""
        head, missing = self.head, self.width - len(row)
        if filled(row) <= self.width < len(row):
            return row[: self.width]
        fault = ValueError(
            f"{self.name}, line {number}: {row[:12]} has {len(row)} cells, and "
            f"{'the first row' if head.header is None else 'the header'} has "
            f"{self.width}. Fill in what is missing, quote a cell that holds the "
            "delimiter, or pass over a title with skip="
        )
        if (
            missing > 0
            and words.TOTAL.fullmatch(row[0].strip())
            and all(map(cells.is_number, row[1:]))
        ):
            self.totals = fault
            return [row[0], *[""] * missing, *row[1:]]
        # Without a header or with spaces, a short row may have its cells shifted.
        if not 0 < missing < 50 or head.header is None or head.delimiter == " ":
            raise fault
        self.cut_short.setdefault(len(row), number)
        return row + [""] * missing

    def is_comment(self, number: int, line: str) -> bool:
        """But refuse to drop a row in silence because a name starts with # or %."""
        text = line.lstrip(" \t")
        if not (text and text[0] in self.marks):
            return False
        if self.hints.comments is None and _LIKE_A_NAME.match(text):
            row = splitting.split(text, self.head.delimiter)
            pairs = zip(self.first[2:], row[2:], strict=False)
            if (
                len(row) == self.width
                and all(
                    cells.is_number(ours)
                    for theirs, ours in pairs
                    if cells.is_number(theirs)
                )
                and not words.is_header(row)
                and row[1:] != (self.head.header or [])[1:]
            ):
                raise ValueError(
                    f"{self.name}, line {number}: {text.strip()!r} may be a comment "
                    f"or a row; settle it with comments={text[0]!r} or comments=''"
                )
        return True


def _heed_preamble(table: Table, preamble: list[str], hints: Hints) -> None:
    """KONECT and SNAP say in a comment what kind of network follows."""
    if any(map(_UNDIRECTED.match, preamble)):
        table.both_ways = True
        if not hints.directed:
            table.notes.append("undirected, so each row counts both ways")
    elif hints.directed is None and (
        line := next(filter(_MAYBE_UNDIRECTED.search, preamble), None)
    ):
        table.doubt(
            f"each row was read one way, though a comment says {line[:60]!r}; settle "
            "that with directed=True or directed=False"
        )
    konect = next(filter(None, map(_KONECT.match, preamble)), None)
    if konect and konect[1] == "bip" and not hints.target_prefix:
        raise table.unclear(
            "the network is bipartite, so a source and a target with one id are two "
            "nodes; read it with kind='functional' and target_prefix='item '"
        )
    if konect and table.header is None and len(table.columns) == 4:
        table.roles = {"source": 0, "target": 1, "rating": 2, "time": 3}
