"""Find the table in a text file: its delimiter, its header and its rows."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from operator import itemgetter
from typing import Any

from .._common import check
from . import _columns
from ._cells import all_plain_integers, is_number
from ._columns import SAMPLE, VALUES, Columns, Roles, Unclear
from ._files import File, file_name, read_lines
from ._log import HEADER, Log, Meaning

#: In order of preference. The space stands for any run of spaces and tabs.
_DELIMITERS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    " ": "spaces",
}
#: How far down the header may be.
_TOP = 20
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_UNDIRECTED = re.compile(r"%\s*sym\b|#\s*undirected graph\b", re.IGNORECASE)
_BIPARTITE = re.compile(r"%\s*bip\b")
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "inf", "-", "?"}

_Numbered = tuple[int, list[str]]


@dataclass(frozen=True)
class Form:
    """The user's word on how a file is laid out. What is None is detected."""

    columns: Columns = None
    delimiter: str | None = None
    header: bool | None = None
    skip: int = 0
    comments: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        check.count("skip", self.skip)
        mark = self.delimiter
        if mark is not None and not (
            isinstance(mark, str) and len(mark) == 1 and mark not in '"\r\n'
        ):
            raise ValueError(f"delimiter must be one character, got {mark!r}")
        if not isinstance(self.header, bool | None):
            raise ValueError(f"header must be True, False or None, got {self.header!r}")


def read_log(file: File, form: Form, meaning: Meaning) -> Log:
    lines, encoding, doubts = read_lines(file, form.encoding)
    table = _Table(file_name(file), lines, form)
    try:
        log = table.read(meaning)
    except Unclear as error:
        raise ValueError(f"{table.name}: {error}") from None
    log.notes.insert(0, encoding)
    log.doubts += doubts
    return log


class _Table:
    def __init__(self, name: str, lines: list[str], form: Form) -> None:
        self.name = name
        self.lines = lines
        # Lines that are no rows are blanked, so that the others keep their numbers.
        lines[: form.skip] = [""] * min(form.skip, len(lines))
        first = next((i for i, line in enumerate(lines) if line.strip()), None)
        if first is not None and (declared := _SEP_LINE.fullmatch(lines[first])):
            form = replace(form, delimiter=form.delimiter or declared[1])
            lines[first] = ""
        self.form = form
        self.marks = tuple("#%" if form.comments is None else form.comments)
        self.comments: dict[int, str] = {}
        self.delimiter = form.delimiter or self._detect_delimiter()

    def _rows(self, delimiter: str, strict: bool = True) -> Iterator[_Numbered]:
        """The rows that are neither empty nor comments, with their line numbers."""
        end = 0  # the last line of the last row; lines after it may be inside quotes

        def lines() -> Iterator[str]:
            for number, line in enumerate(self.lines, 1):
                if number == end + 1 and line.lstrip(" \t").startswith(self.marks):
                    self.comments[number] = line.strip()
                    line = ""
                yield line.replace("\t", " ").strip() if delimiter == " " else line

        reader = _reader(lines(), delimiter)
        try:
            for row in reader:
                start, end = end + 1, reader.line_num
                if start != end and strict:
                    self._check_quotes(start, end, delimiter)
                if row and (row[0].strip() or "".join(row).strip()):
                    yield start, row
        except csv.Error:
            if strict:
                raise self._open_quote(end + 1) from None

    def _check_quotes(self, start: int, end: int, delimiter: str) -> None:
        """A cell may span lines, but a stray quote must not swallow other rows."""
        try:
            list(
                csv.reader(
                    self.lines[start - 1 : end],
                    delimiter=delimiter,
                    skipinitialspace=True,
                    strict=True,
                )
            )
        except csv.Error:
            raise self._open_quote(start) from None

    def _open_quote(self, line: int) -> ValueError:
        return ValueError(
            f"{self.name}, line {line}: a quote is opened and never properly closed"
        )

    def _detect_delimiter(self) -> str:
        samples = {
            mark: [row for _, row in islice(self._rows(mark, strict=False), SAMPLE)]
            for mark in _DELIMITERS
        }
        self.comments.clear()
        spaced = samples.pop(" ")

        def has_header(rows: list[list[str]]) -> bool:
            return any(
                _columns.is_header(row, self.form.columns) for row in rows[:_TOP]
            )

        def splits(mark: str) -> float:
            return sum(len(row) > 1 for row in samples[mark]) / max(
                len(samples[mark]), 1
            )

        for mark, rows in samples.items():
            if has_header(rows):
                return mark
        best = max(samples, key=splits)
        if splits(best) < 0.5:
            return " "
        # What splits every line may yet be a decimal comma, or one tab among spaces.
        rows = spaced[1:] if has_header(spaced[:1]) else spaced
        if all(len(row) > 2 and is_number(row[2]) for row in rows):
            if splits(best) < 1:
                return " "
            if any(re.search("[,;|]", row[0] + row[1]) for row in rows):
                return best
            cells = [cell.strip() for row in samples[best] for cell in row[:2]]
            narrow = any(len(row) < 3 for row in samples[best])
            if (
                best == ","
                or narrow
                or any(re.fullmatch(r"\d+ +\d+", x) for x in cells)
            ):
                return " "
        return best

    def read(self, meaning: Meaning) -> Log:
        head = list(islice(self._rows(self.delimiter), SAMPLE))
        if not head:
            raise Unclear("there are no rows")
        header, titles, start = self._find_header(head)
        if header is None:  # `_collect` refuses a later row that is wider than these
            sample: list[Any] = [row for _, row in head[start:]]
        else:
            rows = islice(self._rows(self.delimiter), start, None)
            body = (row for _, row in rows if row != header)
            sample = _columns.sample_of(body, len(header))
        doubts: list[str] = []
        roles = _columns.find_roles(header, sample, self.form.columns, doubts)
        width = len(header or sample[0][: max(2, *map(_filled, sample))])
        if max(roles.values()) >= width:
            raise Unclear(
                f"columns= asks for column {max(roles.values())}, but they run from 0 "
                f"to {width - 1}"
            )

        numbers, cells = self._collect(start, header, width, roles)
        self._check_comments(width, roles)
        log = Log(self.name, cells, numbers, "line", meaning, from_text=True)
        log.suspect_points = self.delimiter == ";"
        log.doubts = [f"{self.name}: {doubt}" for doubt in doubts]
        log.notes = [
            f"{len(numbers):,} rows",
            f"split at {_DELIMITERS.get(self.delimiter, repr(self.delimiter))}",
        ]
        if titles:
            log.notes.append(f"{titles} title line{'s' * (titles > 1)} skipped")
        log.notes.append("no header" if header is None else "a header")
        log.notes += [
            f"{role} = "
            + (f"column {i}" if header is None else repr(header[i].strip()))
            for role, i in sorted(roles.items(), key=itemgetter(1))
        ]
        log.exact_names = header is not None and header[:5] == HEADER[:5]
        self._heed_preamble(log, head[0][0])
        return log

    def _find_header(self, head: list[_Numbered]) -> tuple[list[str] | None, int, int]:
        """The header, the number of title rows above it, and the first row of data."""
        form, (line, first) = self.form, head[0]
        if form.header is False:
            return None, 0, 0
        for i, (_, row) in enumerate(head[:_TOP]):
            if self._is_header(row, head[i + 1 :]):
                if any(_resembles(above, row) for _, above in head[:i]):
                    break
                return row, i, i + 1
        if form.header:
            return first, 0, 1
        for number, comment in reversed(self.comments.items()):
            if number < line:
                row = self._split(comment.lstrip("".join(self.marks)).strip())
                if len(row) == len(first) and _columns.is_header(row, form.columns):
                    return row, 0, 0

        # No wording that we know. Is the first row of another nature than the rest?
        rest = [row for _, row in head[1:]]
        values = list(range(2, len(first)))
        if form.columns is not None:
            roles = _columns.given_roles(None, form.columns)
            values = [roles[role] for role in VALUES if role in roles]
        odd = [
            i
            for i in values
            if i < len(first)
            and first[i].strip().lower() not in _MISSING
            and any(i < len(row) and is_number(row[i]) for row in rest)
        ]
        recurs = {x.strip() for x in first[:2]} & {
            x.strip() for row in rest for x in row
        }
        numbered = rest and all_plain_integers(
            x.strip() for row in rest for x in row[:2]
        )
        if (
            any(map(is_number, first))
            or recurs
            or not (odd or (numbered and not values))
        ):
            return None, 0, 0
        if form.columns is not None and odd:
            return first, 0, 1
        raise ValueError(
            f"{self.name}, line {line}: {first} is neither data nor a header that we "
            "know; name the columns with columns= and header=, or pass over a title "
            "with skip="
        )

    def _is_header(self, row: list[str], below: list[_Numbered]) -> bool:
        if not _columns.is_header(row, self.form.columns):
            return False
        # A title split at spaces may hold words like "from" and "to" as well.
        return self.delimiter != " " or not below or len(row) == len(below[0][1])

    def _split(self, line: str) -> list[str]:
        line = line.replace("\t", " ") if self.delimiter == " " else line
        return next(_reader([line], self.delimiter), [])

    def _collect(
        self, start: int, header: list[str] | None, width: int, roles: Roles
    ) -> tuple[list[int], dict[str, list[str]]]:
        pick = itemgetter(*roles.values())
        # Without a header or with spaces, a short row may have its cells shifted.
        least = (
            width
            if header is None or self.delimiter == " "
            else max(roles.values()) + 1
        )
        numbers: list[int] = []
        cells: list[str] = []
        for number, row in islice(self._rows(self.delimiter), start, None):
            if len(row) != width and not (least <= len(row) and _filled(row) <= width):
                raise ValueError(
                    f"{self.name}, line {number}: {row} has {len(row)} cells, and "
                    f"{'the first row' if header is None else 'the header'} has "
                    f"{width}. Fill in what is missing, quote a cell that holds the "
                    "delimiter, or pass over a title with skip="
                )
            if row != header:  # files that were joined repeat it
                numbers.append(number)
                cells += pick(row)
        return numbers, {role: cells[i :: len(roles)] for i, role in enumerate(roles)}

    def _check_comments(self, width: int, roles: Roles) -> None:
        """Refuse to drop a row in silence because its first name starts with # or %."""
        values = [roles[role] for role in VALUES if role in roles]
        for number, comment in (
            self.comments.items() if self.form.comments is None else ()
        ):
            row = self._split(comment)
            is_name = re.match(r"[#%]+[^#%\s]", comment) and len(row) == width
            if (
                is_name
                and all(is_number(row[i]) for i in values)
                and not _columns.is_header(row, self.form.columns)
            ):
                raise ValueError(
                    f"{self.name}, line {number}: {comment!r} may be a comment or a "
                    f"row; settle it with comments={comment[0]!r} or comments=''"
                )

    def _heed_preamble(self, log: Log, first_row: int) -> None:
        """KONECT and SNAP say in a comment if a network is undirected or bipartite."""
        preamble = [
            text for number, text in self.comments.items() if number < first_row
        ]
        if any(map(_UNDIRECTED.match, preamble)):
            log.both_ways = True
            log.notes.append("undirected, so each row counts both ways")
        if any(map(_BIPARTITE.match, preamble)) and not log.meaning.target_prefix:
            raise Unclear(
                "the network is bipartite, so a source and a target with one id are "
                "two nodes; read it with kind='functional' and a target_prefix="
            )


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _filled(row: list[str]) -> int:
    """The length of a row without its empty last cells."""
    return max((i + 1 for i, cell in enumerate(row) if cell.strip()), default=0)


def _resembles(row: list[str], header: list[str]) -> bool:
    """Whether a row above a would-be header is data rather than a title."""
    values = [i for i, x in enumerate(header) if _columns.role_of(x) in VALUES]
    return _filled(row) == _filled(header) and all(is_number(row[i]) for i in values)
