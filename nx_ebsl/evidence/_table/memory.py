"""Rows and DataFrames as tables. Their own field names and index are their header."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from . import cells, words
from .layout import asked, names_asked
from .table import Hints, Table


def as_table(data: Any, hints: Hints, name: str = "the ratings") -> Table:
    of_tuples = False
    if is_frame(data):
        header, columns = (
            _of_pandas(data, hints) if hasattr(data, "iloc") else _of_frame(data)
        )
    elif isinstance(data, np.ndarray) and data.dtype.names:
        header, columns = (
            list(data.dtype.names),
            [_column(data[x]) for x in data.dtype.names],
        )
    elif (
        isinstance(data, np.ndarray)
        and data.ndim == 2
        and data.dtype.kind in "iuf"
        and data.shape[1] > 1
    ):
        header, columns = None, list(map(_column, np.asarray(data).T))
    elif (
        isinstance(data, str | bytes | Mapping)
        or not isinstance(data, Iterable)
        or hasattr(data, "adj")
        or hasattr(data, "tocoo")
    ):
        raise TypeError(
            f"expected rows or a DataFrame, got a {type(data).__name__}; for a file, "
            "use read_evidence, and for a graph, EvidenceLog"
        )
    else:
        rows = data.tolist() if hasattr(data, "tolist") else list(data)
        header, columns = _of_rows(rows, hints, name)
        of_tuples = bool(rows) and isinstance(rows[0], tuple)
    size = len(columns[0]) if columns else 0
    if not size:
        empty = [np.zeros(0, dtype=int)] * 2
        return Table(name, None, empty, empty[0], roles={"source": 0, "target": 1})
    return Table(
        name, header, columns, np.arange(size, dtype=np.int32), of_tuples=of_tuples
    )


def is_frame(data: Any) -> bool:
    if hasattr(data, "iloc"):  # a Series is a table if its index holds the ends
        return data.ndim == 2 or data.index.nlevels > 1
    return hasattr(type(data), "columns")


def _column(values: Any) -> cells.Column:
    values = np.asarray(values)
    plain = values.dtype.kind in "biuM" or (
        values.dtype.kind == "f" and values.itemsize <= 8
    )
    return values if plain else _of_objects(values.tolist())


def _of_objects(values: list[Any]) -> cells.Column:
    """Text is held as bytes, which are faster to number than objects."""
    is_text = set(map(type, values)) == {str}
    return cells.of_text(values) if is_text else cells.of_objects(values)


def _of_arrow(texts: Any) -> cells.Column:
    """Arrow's strings, without a Python object for each."""
    texts = texts.combine_chunks() if hasattr(texts, "chunks") else texts
    texts = texts.cast("large_string")
    if len(texts) and not texts.null_count:
        _, offsets, data = texts.buffers()
        ends = np.frombuffer(offsets, np.int64, len(texts) + 1, 8 * texts.offset)
        text, lengths = bytes(data or b""), np.diff(ends)
        if lengths.max() <= cells.LONGEST and text.find(0, ends[0], ends[-1]) < 0:
            return cells.of_spans(text + bytes(cells.LONGEST), ends[:-1], lengths)
    return cells.of_objects(texts.to_pylist())


def _of_pandas(frame: Any, hints: Hints) -> tuple[list[Any] | None, list[cells.Column]]:
    if frame.ndim == 1:
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    names, index = list(frame.columns), frame.index
    columns = [_of_series(frame.iloc[:, i]) for i in range(len(names))]
    levels = [_of_series(index.get_level_values(i)) for i in range(index.nlevels)]
    labels = [f"level_{i}" if x is None else x for i, x in enumerate(index.names, 1)]
    if index.nlevels == 1 and _is_labelled_matrix(frame, hints):
        return ["", *names], [*levels, *columns]
    named = any(isinstance(x, str) for x in names)
    has_ends = {"source", "target"} <= set(map(words.role_of, names))
    by_position = any(isinstance(x, Integral) for x in asked(hints.columns).values())
    if not (has_ends or by_position) and (
        index.nlevels > 1
        or (named and words.role_of(labels[0]) in ("source", "target"))
    ):
        return [*labels, *names], [*levels, *columns]
    # Otherwise the index joins, at the end, only if it is asked for or holds the times.
    for label, level in zip(labels, levels, strict=True):
        if (
            named
            and label not in names
            and (label in names_asked(hints.columns) or level.dtype.kind == "M")
        ):
            names, columns = [*names, label], [*columns, level]
    return (names if named else None), columns


def _is_labelled_matrix(frame: Any, hints: Hints) -> bool:
    counted = [type(x).__name__ == "RangeIndex" for x in (frame.index, frame.columns)]
    if hints.matrix is not None:
        return hints.matrix and not all(counted)
    size = len(frame.columns)
    if (
        hints.columns is not None
        or any(counted)
        or len(frame) != size
        or set(frame.index) != set(frame.columns)
    ):
        return False
    if (
        size <= 5
        and set(frame.columns) == set(range(size))
        and frame.to_numpy().diagonal().any()
    ):
        raise ValueError(
            "the ratings: this may be a matrix or a list of ratings; say which, with "
            "matrix=True or matrix=False"
        )
    return True


def _of_series(series: Any) -> cells.Column:
    if getattr(series.dtype, "tz", None) is not None:
        return series.array.tz_convert(None).to_numpy()  # in UTC
    if str(series.dtype) in ("str", "string") and series.dtype.storage != "python":
        return _of_arrow(series.array.__arrow_array__())
    # Integers with gaps would turn into floats, and lose their last digits.
    plain = isinstance(series.dtype, np.dtype) or not series.isna().any()
    values = series.to_numpy() if plain else series.to_numpy(dtype=object)
    return _column(values)


def _of_frame(data: Any) -> tuple[list[Any] | None, list[cells.Column]]:
    import narwhals  # slow to import, and needed only here

    frame = narwhals.from_native(data)
    frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    columns = []
    for series in map(frame.get_column, frame.columns):
        if series.dtype.is_numeric() and not series.null_count():
            columns.append(_column(series.to_numpy()))
        elif series.dtype == narwhals.String and "pyarrow" in sys.modules:
            columns.append(_of_arrow(series.to_arrow()))
        elif series.dtype == narwhals.Datetime:
            zoned = getattr(series.dtype, "time_zone", None)
            utc = (
                series.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
                if zoned
                else series
            )
            columns.append(_column(utc.to_numpy()))
        else:
            columns.append(_of_objects(series.to_list()))
    names = list(frame.columns)
    unnamed = names == [f"column_{i}" for i in range(len(names))]
    return None if unnamed else names, columns


def _of_rows(
    rows: list[Any], hints: Hints, name: str
) -> tuple[list[Any] | None, list[cells.Column]]:
    if rows and all(
        isinstance(x, tuple) and len(x) == 3 and isinstance(x[2], Mapping) for x in rows
    ):
        rows = [
            {**data, "source": u, "target": v} for u, v, data in rows
        ]  # as G.edges gives
    if rows and all(hasattr(row, "keys") for row in rows):
        return of_records(
            [x if isinstance(x, Mapping) else dict(x) for x in rows], name
        )
    header: Sequence[Any] | None = getattr(rows[0], "_fields", None) if rows else None
    for i, row in enumerate(rows):
        if not isinstance(row, tuple | list) or len(row) < 2:
            raise ValueError(
                f"{name}, row {i}: {row!r} is no tuple of two or more cells"
            )
        if len(row) != len(rows[0]):
            raise ValueError(
                f"{name}, row {i}: {row!r} has {len(row)} cells, not {len(rows[0])}"
            )
    if header is None and rows and _starts_with_header(rows, hints):
        header, *rows = rows
    columns = [
        cells.of_objects([row[i] for row in rows])
        for i in range(len(rows[0]) if rows else 0)
    ]
    return (None if header is None else list(header)), columns


def _starts_with_header(rows: list[Any], hints: Hints) -> bool:
    if not words.is_header(rows[0], names_asked(hints.columns)):
        return False
    # A word such as `shop` that comes again further down is a node's name.
    weak = {x for x in rows[0] if isinstance(x, str) and words.word(x) in words.WEAK}
    return len(rows[0]) > 2 or not any(
        isinstance(x, str) and x in weak for row in rows[1:] for x in row
    )


def of_records(
    records: Sequence[Mapping[Any, Any]], name: str
) -> tuple[list[Any], list[cells.Column]]:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > 20 * sum(map(len, records)) + 10_000_000:
        raise ValueError(
            f"{name}: the records have {len(keys):,} different fields, and are no table"
        )
    return keys, [cells.of_objects([x.get(key) for x in records]) for key in keys]
