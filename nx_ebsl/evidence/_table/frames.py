"""The header and the columns of a DataFrame, its index included."""

import sys
from numbers import Integral
from typing import Any

import numpy as np

from . import cells, words
from .doubts import AS_MATRIX
from .layout import asked, names_asked
from .table import Hints


def is_frame(data: Any) -> bool:
    if hasattr(data, "iloc"):  # a Series is a table if its index holds the ends
        return data.ndim == 2 or data.index.nlevels > 1
    return hasattr(type(data), "columns")


def of_frame(data: Any, hints: Hints) -> tuple[list[Any] | None, list[cells.Column]]:
    return _of_pandas(data, hints) if hasattr(data, "iloc") else _of_other(data)


def _of_pandas(frame: Any, hints: Hints) -> tuple[list[Any] | None, list[cells.Column]]:
    if frame.ndim == 1:
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    is_matrix = frame.index.nlevels == 1 and _is_labelled_matrix(frame, hints)
    if is_matrix and _is_transposed(frame):
        frame = frame.T
    names, index = list(frame.columns), frame.index
    columns = [_of_series(frame.iloc[:, i]) for i in range(len(names))]
    levels = [_of_series(index.get_level_values(i)) for i in range(index.nlevels)]
    labels = [f"level_{i}" if x is None else x for i, x in enumerate(index.names, 1)]
    if is_matrix:
        return ["", *names], [*levels, *columns]
    named = any(isinstance(x, str) for x in names)
    has_ends = set(words.ENDS) <= set(map(words.role_of, names))
    by_position = any(isinstance(x, Integral) for x in asked(hints.columns).values())
    if not (has_ends or by_position) and (
        index.nlevels > 1 or (named and words.role_of(labels[0]) in words.ENDS)
    ):
        return [*labels, *names], [*levels, *columns]
    # Otherwise the index joins, at the end, only if it is asked for or has a role.
    for label, level in zip(labels, levels, strict=True):
        wanted = label in names_asked(hints.columns) or level.dtype.kind == "M"
        if named and label not in names and (wanted or _adds_to(names, label)):
            names, columns = [*names, label], [*columns, level]
    return (names if named else None), columns


def _adds_to(names: list[Any], label: Any) -> bool:
    """Whether an index of this name says something that the columns do not."""
    role = words.role_of(label)
    present = {words.role_of(x) for x in names if words.word(x) != "sign"}
    if words.word(label) in ("sign", "polarity", "type", "direction"):
        return True
    if role in words.VALUES:
        return not ("rating" in present or {"p", "n"} <= present)
    return role in ("kind", "time") and role not in present


def _is_transposed(frame: Any) -> bool:
    """Whether the names of a matrix's axes say that its columns rate its rows."""
    rows, columns = map(words.role_of, (frame.index.name, frame.columns.name))
    return rows != columns and (rows == "target" or columns == "source")


def _is_labelled_matrix(frame: Any, hints: Hints) -> bool:
    counted = [type(x).__name__ == "RangeIndex" for x in (frame.index, frame.columns)]
    if hints.matrix is not None:
        return hints.matrix and (not all(counted) or _is_transposed(frame))
    size = len(frame.columns)
    if hints.columns is not None:
        return False
    # `pivot` and `crosstab` name both axes, and their labels are no roles.
    axes = frame.index.name, frame.columns.name
    has_roles = words.is_series(list(frame.columns[:2])) or any(
        words.role_of(x) in (*words.ENDS, *words.VALUES) for x in frame.columns
    )
    is_pivot = None not in axes and not has_roles
    is_square = len(frame) == size and set(frame.index) == set(frame.columns)
    if is_pivot and is_square and words.THINGS.isdisjoint(map(words.word, axes)):
        return True
    if is_pivot:
        raise ValueError(
            f"the ratings: this is a table of {axes[0]!r} by {axes[1]!r}; {AS_MATRIX}"
        )
    if any(counted) or not is_square:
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
    return cells.of_array(values)


def _of_other(data: Any) -> tuple[list[Any] | None, list[cells.Column]]:
    import narwhals  # slow to import, and needed only here

    frame = narwhals.from_native(data)
    frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    columns = []
    for series in map(frame.get_column, frame.columns):
        if series.dtype.is_numeric() and not series.null_count():
            columns.append(cells.of_array(series.to_numpy()))
        elif series.dtype == narwhals.String and "pyarrow" in sys.modules:
            columns.append(_of_arrow(series.to_arrow()))
        elif series.dtype == narwhals.Datetime:
            zoned = getattr(series.dtype, "time_zone", None)
            utc = (
                series.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
                if zoned
                else series
            )
            columns.append(cells.of_array(utc.to_numpy()))
        else:
            columns.append(cells.of_values(series.to_list()))
    names = list(frame.columns)
    unnamed = names == [f"column_{i}" for i in range(len(names))]
    return None if unnamed else names, columns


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
