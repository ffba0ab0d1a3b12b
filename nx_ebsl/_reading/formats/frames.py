"""DataFrames: those of pandas with their index, and any other through narwhals."""

import re
import sys
from datetime import date
from numbers import Integral
from typing import Any

import numpy as np

from ...evidence import _cells as cells
from .. import words
from ..options import ReadingOptions
from ..table import Table

#: What Arrow and Parquet call an index of pandas that has no name.
_STORED_INDEX = re.compile(r"__index_level_\d+__")


def is_frame(data: Any) -> bool:
    """Whether the data is a DataFrame of any library, without importing one."""
    if _is_pandas(data):  # a Series is a table if its index holds the ends
        return data.ndim == 2 or data.index.nlevels > 1
    # A result of SQLAlchemy's has a method of this name.
    return hasattr(type(data), "columns") and not callable(type(data).columns)


def read(table: Table, frame: Any) -> Table:
    """The columns of a DataFrame, with their names as the header."""
    if _is_pandas(frame):
        return _of_pandas(table, frame)
    return _of_other_library(table, frame)


def with_stored_index_named(names: list[str], columns: list[cells.Column]) -> list[str]:
    """The names of columns, with a stored index of times named as in a DataFrame.

    Under the name that Arrow gives it, it would be passed over as row numbers.
    """
    renamed = list(names)
    for i, name in enumerate(names):
        is_index = _STORED_INDEX.fullmatch(str(name))
        if is_index and _holds_dates(columns[i]) and not _has_time(names):
            renamed[i] = "level_1"
    return renamed


def _is_pandas(data: Any) -> bool:
    """Whether the data is a DataFrame or a Series of pandas, or acts like one."""
    return hasattr(data, "iloc")


def _of_pandas(table: Table, frame: Any) -> Table:
    """The columns of a pandas DataFrame, and what its index adds to them."""
    if frame.ndim == 1:
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    index = frame.index
    names = list(frame.columns)
    columns = [_of_pandas_series(frame.iloc[:, i]) for i in range(len(names))]
    levels = [
        _of_pandas_series(index.get_level_values(i)) for i in range(index.nlevels)
    ]

    if _may_be_labelled_matrix(frame, table.options):
        corner = "" if index.name is None else index.name
        table.labelled = table.holding([corner, *names], [*levels, *columns])
        table.labelled.across = frame.columns.name

    level_names = [
        f"level_{number}" if name is None else name
        for number, name in enumerate(index.names, 1)
    ]
    if _index_holds_ends(level_names, names, table.options):
        return table.holding([*level_names, *names], [*levels, *columns])
    if not _are_named(names):
        return table.holding(None, columns)

    for name, level in zip(level_names, levels, strict=True):
        is_asked = name in table.options.names_asked
        is_wanted = is_asked or _adds_to(names, name) or _adds_times(names, level)
        if is_wanted and name not in names:
            names.append(name)
            columns.append(level)
    return table.holding(names, columns)


def _are_named(names: list[Any]) -> bool:
    """Whether columns have names, and not only numbers."""
    return any(isinstance(name, str) for name in names)


def _may_be_labelled_matrix(frame: Any, options: ReadingOptions) -> bool:
    """Whether the two axes of a DataFrame may be the labels of a matrix."""
    if frame.index.nlevels > 1:
        return False
    has_row_labels = not _only_counts(frame.index)
    has_column_labels = not _only_counts(frame.columns)
    if options.matrix:
        return has_row_labels or has_column_labels
    return has_row_labels and has_column_labels


def _only_counts(axis: Any) -> bool:
    """Whether an axis is the one that pandas makes up: 0, 1, 2 and so on."""
    return type(axis).__name__ == "RangeIndex" and axis.name is None


def _index_holds_ends(
    level_names: list[Any], names: list[Any], options: ReadingOptions
) -> bool:
    """Whether the index says who rates, or whom, and so comes before the columns."""
    roles = {words.role_of(name) for name in names}
    if roles.issuperset(words.ENDS):
        return False
    # The user's numbers count the columns without the index.
    if any(isinstance(column, Integral) for column in options.asked.values()):
        return False
    if len(level_names) > 1:
        return True
    return _are_named(names) and words.role_of(level_names[0]) in words.ENDS


def _adds_to(names: list[Any], level_name: Any) -> bool:
    """Whether an index of this name says something that the columns do not."""
    if words.word(level_name) in ("sign", "polarity", "type", "direction"):
        return True
    role = words.role_of(level_name)
    present = {words.role_of(name) for name in names if words.word(name) != "sign"}
    if role in words.VALUES:
        has_evidence = "rating" in present or {"p", "n"} <= present
        return not has_evidence
    return role in ("kind", "time") and role not in present


def _adds_times(names: list[Any], level: cells.Column) -> bool:
    """Whether a level of the index may hold the times of the ratings."""
    if level.dtype.kind == "M":
        return True
    return _holds_dates(level) and not _has_time(names)


def _holds_dates(column: cells.Column) -> bool:
    """Whether a column holds dates or times as such, and not as text or numbers."""
    if column.dtype != object:
        return column.dtype.kind == "M"
    return cells.share(cells.sample(column), lambda cell: isinstance(cell, date)) == 1


def _has_time(names: list[Any]) -> bool:
    """Whether any of these columns is named as a time."""
    return any(words.role_of(name) == "time" for name in names)


def _of_pandas_series(series: Any) -> cells.Column:
    """The cells of a pandas Series or Index. Times are in UTC."""
    dtype = series.dtype
    if getattr(dtype, "tz", None) is not None:
        return series.array.tz_convert(None).to_numpy()
    if str(dtype).startswith("period["):  # a day or a month counts from its start
        return series.array.to_timestamp().to_numpy()
    if str(dtype) in ("str", "string") and dtype.storage != "python":
        return _of_arrow_strings(series.array.__arrow_array__())
    if hasattr(dtype, "pyarrow_dtype"):
        return _of_arrow_backed(series)
    return _through_numpy(series)


def _of_arrow_backed(series: Any) -> cells.Column:
    """The cells of a pandas Series or Index that holds them in an array of Arrow's."""
    array = series.array.__arrow_array__()
    if getattr(array.type, "tz", None) is not None:
        return np.asarray(array)  # Arrow holds all times in UTC
    if str(array.type).startswith("date"):
        return _of_days(np.asarray(array))
    try:
        return _through_numpy(series)
    except NotImplementedError:  # pandas knows only some of Arrow's types
        return cells.of_values(array.to_pylist())


def _through_numpy(series: Any) -> cells.Column:
    """The cells of a pandas Series or Index, as pandas itself converts them."""
    if not isinstance(series.dtype, np.dtype) and series.isna().any():
        # Integers with gaps would turn into floats, and lose their last digits.
        return cells.of_array(series.to_numpy(dtype=object))
    return cells.of_array(series.to_numpy())


def _of_other_library(table: Table, data: Any) -> Table:
    """The columns of any DataFrame that narwhals knows, such as one of polars."""
    import narwhals  # slow to import, and needed only here

    frame = narwhals.from_native(data)
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    names = list(frame.columns)
    columns = [_of_narwhals_series(frame.get_column(name)) for name in names]

    made_up_by_polars = [f"column_{i}" for i in range(len(names))]
    if names == made_up_by_polars:
        return table.holding(None, columns)
    return table.holding(with_stored_index_named(names, columns), columns)


def _of_narwhals_series(series: Any) -> cells.Column:
    """The cells of a narwhals Series. Times are in UTC."""
    import narwhals

    if getattr(series.dtype, "time_zone", None):
        series = series.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
    # NumPy has no integers of 128 bits, and none that can be missing.
    is_too_wide = series.dtype in (narwhals.Int128, narwhals.UInt128)
    fits_numpy = series.dtype.is_numeric() and not is_too_wide
    if (fits_numpy and not series.null_count()) or series.dtype == narwhals.Datetime:
        return cells.of_array(series.to_numpy())
    if series.dtype == narwhals.Date:
        return _of_days(series.to_numpy())
    if series.dtype == narwhals.String and "pyarrow" in sys.modules:
        return _of_arrow_strings(series.to_arrow())
    return cells.of_values(series.to_list())


def _of_days(days: np.ndarray) -> cells.Column:
    """NumPy's dates as Python's, if they fit. A database's "infinity" does not."""
    days = days.astype("datetime64[D]")
    is_outside = (days < np.datetime64(date.min)) | (days > np.datetime64(date.max))
    if is_outside.any():
        return days
    return days.astype(object)


def _of_arrow_strings(texts: Any) -> cells.Column:
    """Arrow's strings, where possible without a Python object for each."""
    texts = texts.cast("large_string")
    if hasattr(texts, "chunks"):
        texts = texts.combine_chunks()
    if len(texts) == 0 or texts.null_count:
        return cells.of_objects(texts.to_pylist())

    # Arrow holds all strings in one buffer, and the bounds between them in another.
    _, bounds_buffer, text_buffer = texts.buffers()
    first = texts.offset
    bounds = np.frombuffer(bounds_buffer, np.int64, len(texts) + 1, offset=8 * first)
    lengths = np.diff(bounds)
    data = b"" if text_buffer is None else bytes(text_buffer)

    # An array of bytes ends each string at a zero byte.
    has_zero_byte = data.find(b"\0", bounds[0], bounds[-1]) >= 0
    if has_zero_byte or lengths.max() > cells.LONGEST:
        return cells.of_objects(texts.to_pylist())
    return cells.of_spans(data + bytes(cells.LONGEST), bounds[:-1], lengths)
