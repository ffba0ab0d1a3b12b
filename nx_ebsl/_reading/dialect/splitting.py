"""Lines into cells, by the `csv` module; and which delimiter parts the cells.

This is the careful way, which reads any text table. `plain.py` has a fast way for
the blocks that need no care, and says why that is not `np.loadtxt`.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from ...evidence import _cells as cells
from .. import words
from ..decoding import decode
from ..source import Block
from ..table import Row

#: The number of a line, and its text.
Line: TypeAlias = tuple[int, str]

#: In order of preference. The space stands for any run of spaces and tabs.
DELIMITERS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    "::": "double colons",
    ",": "commas",
    " ": "spaces",
}
#: What "::" is turned into, since a delimiter has to be one character.
UNIT_SEPARATOR = "\x1f"

_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
#: How far down the header may be.
_HEADER_ROWS = 20


class OpenQuoteError(ValueError):
    """A quote is opened on this `line`, and never properly closed."""

    def __init__(self, line: int) -> None:
        super().__init__(line)
        self.line = line


def lines_of(block: Block) -> Iterator[Line]:
    """The lines of a block, with their ends.

    Files that were joined keep their byte-order marks, so each line loses its own.
    """
    for number, line in enumerate(_LINE.finditer(block.data), block.first_line):
        yield number, decode(line[0])


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line. A blank line has none."""
    for _, row in split_lines([(0, line)], delimiter):
        return row
    return []


def split_lines(
    lines: Iterable[Line],
    delimiter: str,
    is_comment: Callable[[int, str], bool] | None = None,
    more_blocks: Iterator[Block] | None = None,
) -> Iterator[Row]:
    """The rows that are not empty, with their line numbers.

    A quoted cell may go on past the last of the `lines`, into the `more_blocks`. If
    those are given, a quote that is not properly closed raises `OpenQuoteError`.
    Without them the lines are only a sample, and it ends quietly at such a quote.
    """
    checks_quotes = more_blocks is not None
    mark = UNIT_SEPARATOR if delimiter == "::" else delimiter
    feed = _Feed(lines, delimiter, is_comment, more_blocks)
    try:
        for row in csv.reader(feed, delimiter=mark, skipinitialspace=True):
            if checks_quotes and len(feed.row_lines) > 1:
                _check_quotes(feed.row_lines, mark)
            feed.row_lines.clear()
            if mark == UNIT_SEPARATOR:
                row = [cell.replace(UNIT_SEPARATOR, "::") for cell in row]
            # The first cell nearly always decides, and is quicker to look at.
            if row and (row[0].strip() or "".join(row).strip()):
                yield feed.row_number, row
    except csv.Error:
        if checks_quotes:
            raise OpenQuoteError(feed.row_number) from None


def _check_quotes(lines: list[str], mark: str) -> None:
    """Raise `csv.Error` if a stray quote has made one row of these lines."""
    list(csv.reader(lines, delimiter=mark, skipinitialspace=True, strict=True))


class _Feed:
    """Hands lines to `csv.reader`, and remembers those of the row under way.

    Whoever takes a row from the reader clears `row_lines`.
    """

    def __init__(
        self,
        lines: Iterable[Line],
        delimiter: str,
        is_comment: Callable[[int, str], bool] | None,
        more_blocks: Iterator[Block] | None,
    ) -> None:
        self.row_lines: list[str] = []
        #: The number of the line on which the row under way starts.
        self.row_number = 0
        self._lines = lines
        self._delimiter = delimiter
        self._is_comment = is_comment
        self._more_blocks = more_blocks

    def __iter__(self) -> Iterator[str]:
        lines: Iterable[Line] | None = self._lines
        while lines is not None:
            for number, line in lines:
                if not self.row_lines:  # inside a quoted cell, nothing is a comment
                    self.row_number = number
                    if self._is_comment and self._is_comment(number, line):
                        continue
                if self._delimiter == " ":
                    line = line.replace("\t", " ").strip()
                elif self._delimiter == "::":
                    line = line.replace("::", UNIT_SEPARATOR)
                self.row_lines.append(line)
                yield line
            lines = self._lines_to_finish_row()

    def _lines_to_finish_row(self) -> Iterator[Line] | None:
        """The lines of the next block, if a row is still under way."""
        if not self.row_lines or self._more_blocks is None:
            return None
        block = next(self._more_blocks, None)
        if block is None:
            return None
        return lines_of(block)


class _Score(NamedTuple):
    """How well a delimiter fits. Scores are compared field by field."""

    has_header: bool
    #: The share of the lines that it splits.
    split_share: float
    has_ratings: bool


def find_delimiter(lines: list[Line], names: list[str]) -> str:
    """The delimiter of some lines. `names` are the columns that the user asks for."""
    text = "".join(line for _, line in lines)
    rows_by_mark = {
        mark: _rows(lines, mark) for mark in DELIMITERS if mark != " " and mark in text
    }
    if _colons_are_in_names(rows_by_mark.get("::", []), names):
        del rows_by_mark["::"]
    if not rows_by_mark:
        return " "

    scores = {mark: _score(rows, names) for mark, rows in rows_by_mark.items()}
    best = max(scores, key=lambda mark: scores[mark])
    rows = rows_by_mark[best]
    if scores[best].has_header:
        return best
    if scores[best].split_share < 0.5:
        # Long titles may outnumber the rows of a short table.
        has_header = any(words.is_header(row) for row in rows[:_HEADER_ROWS])
        return best if has_header else " "

    spaced_rows = _rows(lines, " ")
    if spaced_rows and words.is_header(spaced_rows[0], names):
        spaced_rows = spaced_rows[1:]
    if _spaces_fit_better(spaced_rows, best, rows, scores[best]):
        return " "
    return best


def _rows(lines: list[Line], delimiter: str) -> list[list[str]]:
    """The cells of some lines, without the line numbers."""
    return [row for _, row in split_lines(lines, delimiter)]


def _score(rows: list[list[str]], names: list[str]) -> _Score:
    """How much these rows look like a table of ratings."""
    top = rows[:_HEADER_ROWS]
    return _Score(
        has_header=any(len(row) > 1 and words.names_ends(row, names) for row in top),
        split_share=cells.share(rows, lambda row: len(row) > 1),
        has_ratings=cells.share(rows, _is_rating) >= 0.5,
    )


def _is_rating(row: list[str]) -> bool:
    """Whether a row has a number after two ends that hold no other cells."""
    ends_hold_cells = any(end.count(",") > 1 for end in row[:2])
    return not ends_hold_cells and any(cells.is_number(cell) for cell in row[2:])


def _colons_are_in_names(rows: list[list[str]], names: list[str]) -> bool:
    """Whether rows were split at the colons of names such as std::map and fe80::1."""
    if not rows or _score(rows, names).has_header:
        return False
    widths = {len(row) for row in rows[1:]}  # the first row may be a title
    if len(widths) > 1:
        return True
    return any(re.search(r"[,;|\t ]", end) for row in rows for end in row[:2])


def _spaces_fit_better(
    spaced_rows: list[list[str]], mark: str, rows: list[list[str]], score: _Score
) -> bool:
    """Whether the `mark` is only a decimal comma, or one tab among spaces.

    The same lines are `rows` if split at the mark, and `spaced_rows` at spaces.
    """
    if not all(len(row) > 2 and cells.is_number(row[2]) for row in spaced_rows):
        return False
    names_hold_marks = any(re.search("[,;|]", row[0] + row[1]) for row in spaced_rows)
    if score.split_share == 1 and names_hold_marks:
        return False

    may_be_decimal = mark == ","
    lacks_rating = any(len(row) < 3 for row in rows)
    joins_two_ids = any(
        re.fullmatch(r" *\d+ +\d+ *", end) for row in rows for end in row[:2]
    )
    return may_be_decimal or lacks_rating or joins_two_ids
