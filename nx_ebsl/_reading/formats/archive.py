"""Zip archives: which are Excel workbooks, and which are SciPy's .npz."""

import io
from zipfile import ZipFile

from scipy import sparse

from ..limits import OBJECT_COST, ROW_COST, check_cost
from ..source import Source
from ..table import Grid, Table
from . import matrices, workbook
from .foreign import foreign_error

#: What shows in a workbook's XML that it has formulas.
_FORMULA_MARK = b"</f>"
#: What shows that their results are stale, and are to be calculated on opening.
_STALE_MARK = b'fullCalcOnLoad="1"'
_CHUNK_SIZE = 2**20


def read(source: Source) -> Grid | Table:
    """The workbook or the sparse matrix in a zip archive."""
    content = source.content()
    with ZipFile(io.BytesIO(content)) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
        members = list(sizes)
        cost = 2 * sum(sizes.values())
        check_cost(source.name, len(content), cost)

        if "format.npy" in members:
            return _read_sparse(source, content)
        if "xl/workbook.xml" not in members:
            raise _other_archive_error(source, members)
        marks = _scan_xml(source, archive, len(content), cost)
    return workbook.read(
        source.table,
        content,
        has_formulas=_FORMULA_MARK in marks,
        is_stale=_STALE_MARK in marks,
    )


def _read_sparse(source: Source, content: bytes) -> Table:
    """The matrix that `scipy.sparse.save_npz` wrote."""
    source.table.refuse("header skip comments sheet", "a matrix")
    matrix = sparse.load_npz(io.BytesIO(content))
    check_cost(source.name, len(content), ROW_COST * (matrix.nnz + matrix.shape[0]))
    return matrices.of_sparse(source.table, matrix)


def _other_archive_error(source: Source, members: list[str]) -> ValueError:
    """The error for an archive that we cannot read, which says what it is."""
    if "content.xml" in members or "xl/workbook.bin" in members:
        advice = "save it as .xlsx or CSV"
        return foreign_error(source, "a workbook (.ods or .xlsb)", advice)
    if any(member.endswith(".npy") for member in members):
        advice = "pass one of its arrays to from_ratings"
        return foreign_error(source, "NumPy's .npz", advice)
    return foreign_error(source, "a zip archive", "unpack it first")


def _scan_xml(
    source: Source, archive: ZipFile, packed_size: int, cost: int
) -> set[bytes]:
    """The marks of formulas that occur in a workbook's XML.

    Each tag adds to the `cost` in memory, so a workbook with too many is refused.
    """
    marks = set()
    for member in archive.namelist():
        if not member.endswith((".xml", ".rels")):
            continue
        with archive.open(member) as file:
            text = b""
            for chunk in iter(lambda: file.read(_CHUNK_SIZE), b""):
                # A mark may lie across two chunks.
                text = text[-len(_STALE_MARK) :] + chunk
                marks |= {mark for mark in (_FORMULA_MARK, _STALE_MARK) if mark in text}
                cost += OBJECT_COST * chunk.count(b"<")
                check_cost(source.name, packed_size, cost)
    return marks
