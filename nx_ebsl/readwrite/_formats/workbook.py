"""An Excel workbook, through openpyxl. A sheet reads as it would if saved as CSV."""

import csv
import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..._common.extras import require
from ...evidence._table.table import Hints, Table
from .._source import Source, refuse_bomb
from . import delimited


def read(source: Source, hints: Hints) -> Table:
    hints.refuse("evidence delimiter encoding", source.name, "a workbook")
    content = source.content()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {x.filename: x.file_size for x in archive.infolist()}
    except zipfile.BadZipFile:
        raise ValueError(
            f"{source.name} is a damaged workbook or zip archive"
        ) from None
    refuse_bomb(source.name, len(content), sum(members.values()))
    if "xl/workbook.xml" not in members:
        what, advice = "a zip archive", "unpack it first"
        if "content.xml" in members or "xl/workbook.bin" in members:
            what, advice = "a workbook (.ods or .xlsb)", "save it as .xlsx or CSV"
        raise ValueError(f"{source.name} is {what}, which we cannot read; {advice}")

    openpyxl = require("openpyxl", "tables", "A workbook")
    try:
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=True
        )
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        filled = [
            title
            for title, sheet in sheets.items()
            if any(map(any, _rows(sheet, source.name, len(content))))
        ]
        title = _chosen(list(sheets), filled, source.name, hints.sheet)
        text = io.StringIO()
        csv.writer(text).writerows(_rows(sheets[title], source.name, len(content)))
    except (MemoryError, Warning):
        raise
    except Exception as error:  # it fails in many ways of its own
        if source.name in str(error):
            raise
        raise ValueError(
            f"{source.name} cannot be read as a workbook: {error}"
        ) from None
    table = delimited.read(
        Source(source.name, iter([text.getvalue()])), replace(hints, delimiter=",")
    )
    table.notes[:3] = [f"the sheet {title!r}", table.notes[1]]
    if hints.sheet is None and len(filled) > 1:
        table.doubt(
            f"of the sheets {filled}, the first was read; choose with sheet={title!r}"
        )
    return table


def _chosen(
    titles: list[str], filled: list[str], name: str, sheet: str | int | None
) -> str:
    if sheet is None:
        return (filled or titles)[0]
    if sheet in titles:
        return str(sheet)
    if str(sheet).isdecimal() and int(sheet) < len(titles):
        return titles[int(sheet)]
    raise ValueError(f"{name}: sheet={sheet!r} is not among {titles}")


def _rows(sheet: Any, name: str, packed: int) -> Iterator[list[str]]:
    """The rows as text, filled up to the longest so far."""
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    width = size = 0
    for row in sheet.iter_rows(values_only=True):
        texts = ["" if x is None else str(x) for x in row]
        width = max(width, len(texts))
        # One far cell, or one long text that many cells share, is small when packed.
        size += 8 * width * any(texts) + len(row) + sum(map(len, texts)) + 8
        refuse_bomb(name, packed, size)
        yield texts + [""] * (width - len(texts)) if any(texts) else []
