"""Parquet, through pyarrow."""

import io

from ..._common.extras import require
from ...evidence._table.memory import as_table
from ...evidence._table.table import Hints, Table
from .._source import Source, refuse_bomb


def read(source: Source, hints: Hints) -> Table:
    hints.refuse(
        "evidence delimiter header skip comments encoding sheet", source.name, "Parquet"
    )
    arrow, parquet = (
        require(x, "tables", "Parquet") for x in ("pyarrow", "pyarrow.parquet")
    )
    content = source.content()
    try:
        shape = parquet.read_metadata(io.BytesIO(content))
        groups = map(shape.row_group, range(shape.num_row_groups))
        size = shape.num_rows * shape.num_columns * 8 + sum(
            x.total_byte_size for x in groups
        )
        refuse_bomb(source.name, len(content), size)
        # As dictionaries, a long text that many rows repeat is held only once.
        file = parquet.ParquetFile(
            io.BytesIO(content), read_dictionary=shape.schema.names
        )
        data = file.read()
    except (arrow.ArrowException, OSError) as error:
        raise ValueError(f"{source.name} cannot be read as Parquet: {error}") from None
    for column in data.columns:
        if arrow.types.is_dictionary(column.type):
            size += sum(
                len(x) * x.dictionary.nbytes // max(len(x.dictionary), 1)
                for x in column.chunks
            )
    refuse_bomb(source.name, len(content), size)
    table = as_table(data, hints, source.name)
    table.notes.append("Parquet")
    return table
