"""Parquet files, through pyarrow."""

import io
from typing import Any

import numpy as np

from ..._common.extras import require
from ...evidence import _cells as cells
from .. import words
from ..limits import ROW_COST, check_cost
from ..source import Source
from ..table import Table
from . import frames

#: About the bytes that a value costs in a column, besides its own.
_VALUE_COST = 16


def read(source: Source) -> Table:
    """The columns of a Parquet file. Those that are not read are left blank."""
    parquet = require("pyarrow.parquet", "tables", "Parquet")
    content = source.content()
    try:
        file = parquet.ParquetFile(io.BytesIO(content))
    except NotImplementedError as error:  # such as for the Int128 of polars
        raise source.table.error(
            f"it has a type that pyarrow cannot read ({error})",
            "load it with the library that wrote it, and pass the DataFrame",
        ) from None
    names = file.schema_arrow.names
    row_count = file.metadata.num_rows

    names_asked = source.table.options.names_asked
    wanted = [
        field.name for field in file.schema_arrow if _is_wanted(field, names_asked)
    ]
    chunks = _column_chunks(file.metadata, set(wanted))
    cost = ROW_COST * row_count
    for chunk in chunks:
        cost += 3 * chunk.total_uncompressed_size + _VALUE_COST * chunk.num_values
    check_cost(source.name, len(content), cost)

    # As a dictionary, a long text that many rows repeat is held only once.
    coded = _dictionary_paths(chunks) & set(wanted)
    data = parquet.ParquetFile(io.BytesIO(content), read_dictionary=coded).read(wanted)
    columns = {
        name: _column(source.table, data.select([name])) for name in data.column_names
    }
    blank = np.zeros(row_count, "S1")
    all_columns = [columns.get(name, blank) for name in names]
    header = frames.with_stored_index_named(names, all_columns)
    return source.table.holding(header, all_columns)


def _is_wanted(field: Any, names_asked: list[str]) -> bool:
    """Whether to read a column. Lists and structs can be large, and need a role."""
    is_nested = field.type.num_fields > 0
    has_role = words.role_of(field.name) in (*words.ENDS, *words.VALUES)
    return not is_nested or has_role or field.name in names_asked


def _column_chunks(metadata: Any, names: set[str]) -> list[Any]:
    """What the file says about each stored piece of the columns with these names."""
    chunks = []
    for group_number in range(metadata.num_row_groups):
        group = metadata.row_group(group_number)
        for column_number in range(group.num_columns):
            chunk = group.column(column_number)
            # The path of a field inside a struct or a list is like "outer.inner".
            outer_name = chunk.path_in_schema.split(".")[0]
            if chunk.path_in_schema in names or outer_name in names:
                chunks.append(chunk)
    return chunks


def _dictionary_paths(chunks: list[Any]) -> set[str]:
    """The columns that are stored as a dictionary, and that pyarrow can read as one."""
    stored = set()
    unreadable = set()
    for chunk in chunks:
        if chunk.has_dictionary_page:
            stored.add(chunk.path_in_schema)
        if "DELTA_BYTE_ARRAY" in chunk.encodings:
            unreadable.add(chunk.path_in_schema)
    return stored - unreadable


def _column(table: Table, data: Any) -> cells.Column:
    """The cells of an Arrow table that has one column."""
    is_dictionary = hasattr(data[0].type, "index_type")
    if not is_dictionary or len(data) == 0:
        return frames.read(table, data).columns[0]

    coded = data[0].combine_chunks()
    values = coded.dictionary.to_pylist()
    codes = coded.indices.fill_null(len(values)).to_numpy()
    if coded.null_count:
        values.append(None)
    return cells.of_values(values)[codes]
