"""Zip archives: Excel workbooks, through openpyxl, and SciPy's .npz."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, repeat
from typing import Any

from scipy import sparse

from ..._common.extras import require
from ...evidence import _cells as cells
from .. import words
from ..dialect.fitting import Fitter
from ..options import ReadingOptions
from ..source import OBJECT_COST, ROW_COST, Source, check_cost
from ..table import SAMPLE, Grid, Row, Table, filled
from . import matrices

#: What shows in the XML that there are formulas, and that their results are stale.
_MARKS = _FORMULA, _STALE = b"</f>", b'fullCalcOnLoad="1"'
_NOT_CALCULATED = "a formula that was never calculated; open the file and save it"


def read(source: Source) -> Grid | Table:
    name, content = source.name, source.content()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sizes = {x.filename: x.file_size for x in archive.infolist()}
        check_cost(name, len(content), cost := 2 * sum(sizes.values()))
        if "format.npy" in sizes:
            source.table.refuse("header skip comments sheet", "a matrix")
            matrix = sparse.load_npz(io.BytesIO(content))
            check_cost(name, len(content), ROW_COST * (matrix.nnz + matrix.shape[0]))
            return matrices.of_sparse(source.table, matrix)
        if "xl/workbook.xml" not in sizes:
            what, advice = "a zip archive", "unpack it first"
            if "content.xml" in sizes or "xl/workbook.bin" in sizes:
                what, advice = "a workbook (.ods or .xlsb)", "save it as .xlsx or CSV"
            elif any(x.endswith(".npy") for x in sizes):
                what, advice = "NumPy's .npz", "pass one of its arrays to from_ratings"
            raise ValueError(f"{name} is {what}, which we cannot read; {advice}")
        seen = set()
        for member in (x for x in sizes if x.endswith((".xml", ".rels"))):
            with archive.open(member) as file:
                text = b""
                while chunk := file.read(1 << 20):
                    text = text[-20:] + chunk
                    seen |= {x for x in _MARKS if x in text}
                    cost += OBJECT_COST * chunk.count(b"<")
                    check_cost(name, len(content), cost)
    return _workbook(source.table, content, seen)


def _workbook(table: Table, content: bytes, seen: set[bytes]) -> Grid:
    """`seen` has those of the `_MARKS` that occur in the archive."""
    options = table.options
    openpyxl = require("openpyxl", "tables", "A workbook")

    def rows(title: str, table: Table) -> Iterator[Row]:
        found = (x[title] for x in books)
        return (
            x for x in _rows(table, len(content), seen, *found) if x[0] > options.skip
        )

    # The second one has the formulas, where the first has their results.
    books = [
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=x)
        for x in (True, False)[: 1 + (_FORMULA in seen)]
    ]
    titles = [sheet.title for sheet in books[0].worksheets]
    table.untyped = True
    title = _named(table, titles, options.sheet)
    if title is None:
        tops = {
            x: [y for _, y in islice(rows(x, replace(table, unreadable={})), SAMPLE)]
            for x in titles
        }
        tables = [x for x in titles if _is_table(tops[x], options)]
        title, *others = tables or [x for x in titles if tops[x]] or titles
        if others:
            message = f"of the sheets {[title, *others]}, the first was read"
            table.doubt(message, "choose one, as with {}", {"sheet": title})

    body: list[Row] = []
    comments: list[Row] = []
    for number, row in rows(title, table):
        (comments if _is_comment(row, options) else body).append((number, row))
    if not body:
        raise table.error("there are no rows")
    width = max(len(row) for _, row in body[:SAMPLE])
    top = [(number, row + [None] * (width - len(row))) for number, row in body[:SAMPLE]]

    def fill(table: Table, first: int) -> None:
        if header := table.header:
            table.header = ["" if x is None else x for x in header[: filled(header)]]
        fitter = Fitter(table, [x for x in top if x[0] >= first])
        table.numbers, found = fitter.fit(x for x in body if x[0] >= first)
        check_cost(table.name, len(content), 24 * len(found) * fitter.width)
        table.columns = [
            cells.of_values([x[i] for x in found]) for i in range(fitter.width)
        ]
        table.notes[:0] = [f"the sheet {title!r}"]

    return Grid(table, top, fill, [x for x in comments if x[0] < top[0][0]])


def _named(table: Table, titles: list[str], sheet: str | int | None) -> str | None:
    if sheet is None or sheet in titles:
        return sheet  # type: ignore[return-value]
    if str(sheet).isdecimal() and int(sheet) < len(titles):
        return titles[int(sheet)]
    raise table.error(f"the sheet {sheet!r} is not among {titles}")


def _is_table(top: list[list[Any]], options: ReadingOptions) -> bool:
    """Whether a sheet is more than a cover, which has words beside their labels."""
    rows = [row for row in top if len(row) > 1]
    names = [str(x) for row in rows for x in row[:2] if x is not None]
    return (
        any(words.is_header(row, options.names_asked) for row in rows)
        or cells.share(rows, lambda x: x[0] and any(map(cells.is_number, x[2:]))) >= 0.5
        or cells.share(names, cells.is_number) > 0.5
        or len(rows) > 20
        or len(set(names)) < len(names) * 0.9
    )


def _is_comment(row: list[Any], options: ReadingOptions) -> bool:
    text = row[0].lstrip() if isinstance(row[0], str) else ""
    if options.comments is not None:
        return text.startswith(tuple(options.comments))
    return text.startswith(("# ", "% ")) or (
        text.startswith(("#", "%")) and not row[1:]
    )


def _rows(
    table: Table, packed: int, seen: set[bytes], sheet: Any, formulas: Any = None
) -> Iterator[Row]:
    for x in filter(None, (sheet, formulas)):
        x.reset_dimensions()  # the size that a sheet declares is often wrong
    written = formulas.iter_rows() if formulas else repeat(())
    cost = 0
    for number, (row, raw) in enumerate(
        zip(sheet.iter_rows(), written, strict=False), 1
    ):
        # A sheet with one distant cell compresses well, but expands to a huge grid.
        check_cost(table.name, packed, cost := cost + 200 + 16 * len(row))
        values = [x.value for x in row]
        for i, cell in enumerate(row):
            if cell.data_type == "e":
                table.unreadable[number, i] = f"the error {cell.value}"
            elif raw and raw[i].data_type == "f" and cell.data_type != "str":
                # Some programs store 0, and ask that all be calculated on opening.
                stale = cell.value == 0 and _STALE in seen
                if cell.value is None or stale:
                    table.unreadable[number, i], values[i] = _NOT_CALCULATED, "=…"
        if size := filled(values):
            yield number, values[:size]
