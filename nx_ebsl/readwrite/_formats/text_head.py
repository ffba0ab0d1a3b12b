"""What the first lines of a text table say: its delimiter, and where its header is."""

import re
from dataclasses import dataclass

from ...evidence._table import cells, words
from ...evidence._table.layout import asked, labels_match, names_asked
from ...evidence._table.table import Hints
from ...evidence._table.words import VALUES
from ..writer import HEADERS
from .splitting import Line, Row, rows_of, split

#: In order of preference. The space stands for any run of spaces and tabs.
DELIMITERS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    "::": "double colons",
    ",": "commas",
    " ": "spaces",
}
#: How far down the header may be.
_TOP = 20
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


@dataclass(frozen=True)
class Head:
    delimiter: str
    header: list[str] | None
    #: The first rows of data, and the number of title rows above the header.
    rows: list[Row]
    titles: int = 0
    #: Whether it is a file of `write_evidence`.
    ours: bool = False


def read_head(name: str, lines: list[Line], comments: list[Line], hints: Hints) -> Head:
    """`lines` are the first that are neither blank nor among the `comments`."""
    delimiter = hints.delimiter
    if lines and (declared := _SEP_LINE.fullmatch(lines[0][1])):
        delimiter, lines = delimiter or declared[1], lines[1:]
    first = lines[0][1].rstrip("\r\n").split(",") if lines else []
    if first in HEADERS and delimiter in (None, ",") and hints.header is not False:
        return Head(",", first, list(rows_of(lines[1:], ",")), ours=True)

    names = names_asked(hints.columns)
    delimiter = delimiter or _delimiter(lines, names)
    rows = list(rows_of(lines, delimiter))
    if not rows:
        raise ValueError(f"{name}: there are no rows")
    if hints.header is False:
        return Head(delimiter, None, rows)
    if labels := _matrix_labels(rows, hints):
        return Head(delimiter, labels, rows[1:])
    for i, (_, row) in enumerate(rows[:_TOP]):
        # A title split at spaces may hold words like "from" and "to" as well.
        fits = delimiter != " " or i + 1 == len(rows) or len(row) == len(rows[i + 1][1])
        if fits and words.is_header(row, names):
            if any(_resembles(above, row) for _, above in rows[:i]):
                break
            return Head(delimiter, row, rows[i + 1 :], titles=i)
    if hints.header:
        return Head(delimiter, rows[0][1], rows[1:])
    for number, comment in reversed(comments):
        row = split(comment.strip().lstrip(comment.strip()[0]).strip(), delimiter)
        if (
            number < rows[0][0]
            and len(row) == len(rows[0][1])
            and words.is_header(row, names)
        ):
            return Head(delimiter, row, rows)
    if not _stands_out(rows, hints):
        return Head(delimiter, None, rows)
    if any(role in VALUES for role in asked(hints.columns)):
        return Head(delimiter, rows[0][1], rows[1:])
    if len(first := rows[0][1]) > 2 and (
        not first[0].strip() or len(rows) == len(first) + 1
    ):
        advice = "for a matrix, pass matrix=True; else name"
    else:
        advice = "name"
    raise ValueError(
        f"{name}, line {rows[0][0]}: {rows[0][1][:12]} is neither data nor a header "
        f"that we know; {advice} the columns with columns= and header=True, or pass "
        f"over a title with skip={rows[0][0]}"
    )


def _delimiter(lines: list[Line], names: list[str]) -> str:
    text = "".join(line for _, line in lines)
    samples = {
        mark: [row for _, row in rows_of(lines, mark)]
        for mark in DELIMITERS
        if mark != " " and mark in text
    }

    def has_header(rows: list[list[str]]) -> bool:
        return any(len(row) > 1 and words.is_header(row, names) for row in rows[:_TOP])

    def splits(mark: str) -> float:
        return sum(len(row) > 1 for row in samples[mark]) / max(len(samples[mark]), 1)

    def is_even(mark: str) -> bool:
        return len({len(row) for row in samples[mark][1:] or samples[mark]}) == 1

    for mark, rows in samples.items():
        if has_header(rows):
            return mark
    # Two colons also stand inside names, such as std::map and fe80::1.
    if "::" in samples and (
        not is_even("::")
        or any(re.search(r"[,;|\t ]", x) for row in samples["::"] for x in row[:2])
    ):
        del samples["::"]
    best = max(samples, key=splits, default=" ")
    if best == " " or splits(best) < 0.5:
        return " "
    # What splits every line may yet be a decimal comma, or one tab among spaces.
    spaced = [row for _, row in rows_of(lines, " ")]
    rows = spaced[1:] if has_header(spaced[:1]) else spaced
    if all(len(row) > 2 and cells.is_number(row[2]) for row in rows):
        if splits(best) < 1:
            return " "
        if any(re.search("[,;|]", row[0] + row[1]) for row in rows):
            return best
        ends = [cell.strip() for row in samples[best] for cell in row[:2]]
        narrow = any(len(row) < 3 for row in samples[best])
        if best == "," or narrow or any(re.fullmatch(r"\d+ +\d+", x) for x in ends):
            return " "
    return best


def _matrix_labels(rows: list[Row], hints: Hints) -> list[str] | None:
    """The header of a matrix with labels, with a cell for its corner."""
    (_, first), rest = rows[0], [row for _, row in rows[1:]]
    if hints.matrix is False or hints.columns is not None or not rest:
        return None
    header = ["", *first] if len(first) == len(rest[0]) - 1 else first  # as R writes
    header = header[: max(filled(header), 1)]
    if hints.matrix:
        return None if all(map(cells.is_number, header)) else header
    numeric = any(cells.is_number(x) for row in rest for x in row[1:])
    return (
        header if numeric and labels_match(header, [row[0] for row in rest]) else None
    )


def _stands_out(rows: list[Row], hints: Hints) -> bool:
    """Whether the first row, in no wording that we know, differs from the others."""
    (_, first), rest = rows[0], [row for _, row in rows[1:]]
    if any(map(cells.is_number, first)):
        return False
    values = list(range(2, len(first)))
    if hints.columns is not None:
        given = asked(hints.columns)
        values = [
            x for role, x in given.items() if role in VALUES and isinstance(x, int)
        ]
    odd = any(
        i < len(first)
        and not (cells.is_missing(first[i]) or words.said(first[i]) == "inf")
        and any(i < len(row) and cells.is_number(row[i]) for row in rest)
        for i in values
    )
    if {x.strip() for x in first[:2]} & {x.strip() for row in rest for x in row}:
        return False
    return odd or (
        not values
        and bool(cells.as_integers([x.strip() for row in rest for x in row[:2]]))
    )


def filled(row: list[str]) -> int:
    """The length of a row without its empty last cells."""
    return max((i + 1 for i, cell in enumerate(row) if cell.strip()), default=0)


def _resembles(row: list[str], header: list[str]) -> bool:
    """Whether a row above a would-be header is data rather than a title."""
    values = [i for i, x in enumerate(header) if words.role_of(x) in VALUES]
    return filled(row) == filled(header) and all(
        i < len(row) and cells.is_number(row[i]) for i in values
    )
