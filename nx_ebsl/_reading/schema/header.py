"""Which of the first rows is the header, if any."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...evidence import _cells as cells
from .. import not_rated, words
from ..options import ReadingOptions
from ..table import Grid, filled
from .matrix import labels_of

#: How far down the header may be.
_TOP = 20


class Heading(NamedTuple):
    """What stands above the data."""

    header: list[Any] | None
    #: How many of the first rows are no data. A header in a comment is not among them.
    row_count: int
    #: Whether it is the header that `write_evidence` writes.
    is_ours: bool = False


_NO_HEADING = Heading(None, 0)


def known_heading(grid: Grid) -> Heading:
    """A header that we can tell by its words, or that the user says is there."""
    table = grid.table
    options = table.options
    rows = [row for _, row in grid.top]
    if not table.untyped:
        return _heading_in_memory(rows, options)
    if options.header is False:
        return _NO_HEADING
    if rows[0] in words.OUR_HEADERS and table.delimiter == ",":
        return Heading(rows[0], 1, is_ours=True)
    labels = labels_of(rows, options)
    if labels:
        return Heading(labels, 1)
    i = _first_header_row(rows, options, table.delimiter)
    if i is not None:
        return Heading(rows[i], i + 1)
    if options.header:
        return Heading(rows[0], 1)
    for _, comment in reversed(grid.comments):
        fits = len(comment) == len(rows[0])
        if fits and words.is_header(comment, options.names_asked):
            return Heading(comment, 0)
    return _NO_HEADING


def _heading_in_memory(rows: list[list[Any]], options: ReadingOptions) -> Heading:
    """Rows in memory have no titles, so only their first can be a header."""
    first = rows[0]
    # Two words such as `buyer` and `shop` are as likely the names of two nodes.
    may_be_names = len(first) == 2 and any(
        words.word(cell) in words.WEAK or words.party_of(cell) for cell in first
    )
    if may_be_names and not options.names_asked:
        return _NO_HEADING
    if _is_header(first, rows, options):
        return Heading(first, 1)
    return _NO_HEADING


def _first_header_row(
    rows: list[list[Any]], options: ReadingOptions, delimiter: str | None
) -> int | None:
    """The first row in words that we know, if only titles stand above it."""
    for i, row in enumerate(rows[:_TOP]):
        # A title split at spaces may hold words like "from" and "to" as well.
        has_next = i + 1 < len(rows)
        if delimiter == " " and has_next and len(row) != len(rows[i + 1]):
            continue
        if _is_header(row, rows, options):
            if any(_is_data(above, row) for above in rows[:i]):
                return None
            return i
    return None


def _is_header(row: list[Any], rows: list[list[Any]], options: ReadingOptions) -> bool:
    """Whether one of some rows is a header in words that we know."""
    if words.names_ends(row, options.names_asked):
        return True
    if not words.is_header(row):
        return False
    return bool(options.header) or not _has_word_as_rating(row, rows, options)


def _has_word_as_rating(
    row: list[Any], rows: list[list[Any]], options: ReadingOptions
) -> bool:
    """A word such as "trust" names a column of numbers, but is a rating among words."""
    rating_words = _rating_words(options)
    for i, cell in enumerate(row):
        names_evidence = words.role_of(cell) in words.VALUES
        may_be_rating = names_evidence and words.lookup_key(cell) in rating_words
        if may_be_rating and not any(map(cells.is_number, _column(rows, i))):
            return True
    return False


def _rating_words(options: ReadingOptions) -> set[str]:
    """The words that may stand in a column of ratings."""
    codes = map(words.lookup_key, options.missing or ())
    return {*words.SIGNS, *(options.values or ()), *codes}


def _column(rows: list[list[Any]], i: int) -> list[Any]:
    """A cell from each of some rows that is long enough."""
    return [row[i] for row in rows if i < len(row)]


def _is_data(row: list[Any], header: list[Any]) -> bool:
    """Whether a row above a would-be header is data rather than a title."""
    for i, title in enumerate(header):
        names_evidence = words.role_of(title) in words.VALUES
        if names_evidence and not (i < len(row) and cells.is_number(row[i])):
            return False
    return filled(row) == filled(header)


def first_row_stands_out(grid: Grid) -> bool:
    """Whether the first row, in no wording that we know, differs from the others."""
    first, *rest = [row for _, row in grid.top]
    texts_below = {str(cell).strip() for row in rest for cell in row}
    has_known_name = any(str(cell).strip() in texts_below for cell in first[:2])
    if has_known_name or any(map(cells.is_number, first)):
        return False

    options = grid.table.options
    compared = _columns_to_compare(first, texts_below, options)
    for i in compared:
        if _is_word(first[i], options) and any(map(cells.is_number, _column(rest, i))):
            return True
    if compared:
        return False
    # With no evidence to go by, it stands out if all other names are integers.
    names_below = [str(cell).strip() for row in rest for cell in row[:2]]
    return bool(cells.as_integers(names_below))


def _is_word(cell: Any, options: ReadingOptions) -> bool:
    """Whether a text is none of those that may stand among numbers, as "n/a" may."""
    if cells.is_missing(cell) or not_rated.is_code(cell, options):
        return False
    return words.lookup_key(cell) != "inf"


def _columns_to_compare(
    first: list[Any], texts_below: set[str], options: ReadingOptions
) -> Sequence[int]:
    """The columns in which a word above numbers would show a header."""
    if options.columns is not None:
        asked = [options.asked.get(role) for role in (*words.VALUES, "outcome")]
        return [i for i in asked if isinstance(i, int) and i < len(first)]
    if len(first) <= 2:
        return []
    known_words = _rating_words(options) | set(map(words.lookup_key, texts_below))
    is_like_data = words.lookup_key(first[2]) in known_words or cells.is_date(first[2])
    if is_like_data:  # its first two cells may then be names among numbered nodes
        return range(2, len(first))
    return range(len(first))
