"""The rarer types of column and index in pandas, polars, Arrow and Parquet."""

import io
from datetime import date, datetime, timezone

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from files import complaint, read, referrals, written
from networks import evidence_of

import nx_ebsl as ebsl

COLUMNS = {"source": ["a"], "target": ["b"], "rating": [-2]}
EXPECTED = referrals(("a", "b", 0, 2))
MOMENT = datetime(2024, 1, 31, 9, 30, tzinfo=timezone.utc)
DAY = date(2024, 1, 31)


def polars_type(name):
    if not hasattr(pl, name):
        pytest.skip(f"this polars has no {name}")
    return getattr(pl, name)


def arrow_index(value, arrow_type):
    return pd.Index(pd.arrays.ArrowExtensionArray(pa.array([value], arrow_type)))


def logs_of(frame):
    """The log of a pandas DataFrame: directly, through Arrow, and through Parquet."""
    return [
        ebsl.EvidenceLog(frame),
        ebsl.EvidenceLog(pa.Table.from_pandas(frame)),
        ebsl.read_log(io.BytesIO(written(frame.to_parquet))),
    ]


@pytest.mark.parametrize("name", ["Int128", "UInt128"])
def test_integers_of_128_bits(name):
    columns = {"source": [2**100], "target": [2**100 + 1], "rating": [20], "id": [7]}
    frame = pl.DataFrame(columns, dict.fromkeys(columns, polars_type(name)))
    for data in (frame, frame.lazy()):
        G = ebsl.from_ratings(data)
        assert evidence_of(G) == referrals((2**100, 2**100 + 1, 20, 0))


def test_a_parquet_file_that_only_polars_can_read():
    frame = pl.DataFrame(COLUMNS, schema_overrides={"rating": polars_type("Int128")})
    content = written(frame.write_parquet)
    assert "the library that wrote it" in complaint(read, content)
    G = ebsl.from_ratings(pl.read_parquet(io.BytesIO(content)))
    assert evidence_of(G) == EXPECTED


@pytest.mark.parametrize(
    ("index", "expected"),
    [
        (arrow_index(MOMENT, pa.timestamp("us", "UTC")), "2024-01-31 09:30"),
        (arrow_index(MOMENT, pa.timestamp("ns", "Europe/Berlin")), "2024-01-31 09:30"),
        (arrow_index(MOMENT, pa.timestamp("ms")), "2024-01-31 09:30"),
        (arrow_index(DAY, pa.date32()), "2024-01-31"),
        (arrow_index(DAY, pa.date64()), "2024-01-31"),
        (pd.DatetimeIndex([MOMENT]).tz_convert("Asia/Tokyo"), "2024-01-31 09:30"),
        (pd.Index([MOMENT], dtype=object), "2024-01-31 09:30"),
        (pd.CategoricalIndex([MOMENT]), "2024-01-31 09:30"),
        (pd.Index([DAY]), "2024-01-31"),
    ],
    ids=lambda x: str(getattr(x, "dtype", "")),
)
def test_an_unnamed_index_of_times(index, expected):
    for log in logs_of(pd.DataFrame(COLUMNS, index=index)):
        assert evidence_of(log.to_networkx()) == EXPECTED
        assert log.to_pandas().time[0] == pd.Timestamp(expected, tz="UTC")


def test_a_period_counts_from_its_start():
    frame = pd.DataFrame(COLUMNS, index=pd.PeriodIndex(["2024-02"], freq="M"))
    assert ebsl.EvidenceLog(frame).to_pandas().time[0] == pd.Timestamp("2024-02-01T00Z")


def test_a_column_of_times_comes_before_an_index_of_days():
    frame = pd.DataFrame(COLUMNS | {"time": [MOMENT]}, index=[date(2020, 1, 1)])
    for log in logs_of(frame):
        assert log.to_pandas().time[0] == MOMENT


def test_a_date_beyond_pythons_in_an_unused_column():
    table = pa.table(COLUMNS | {"note": pa.array([2**31 - 1], pa.date32())})
    as_pandas = table.to_pandas(types_mapper=pd.ArrowDtype)
    for frame in (table, as_pandas, pl.from_arrow(table)):
        assert evidence_of(ebsl.from_ratings(frame)) == EXPECTED
    assert read(written(lambda file: pq.write_table(table, file))) == EXPECTED


@pytest.mark.skipif(not hasattr(pa, "string_view"), reason="pyarrow is too old")
def test_types_of_arrow_that_pandas_cannot_convert():
    odd = {
        "source": pa.array(["a"], pa.string_view()),
        "note": pa.array([(1, 2, 3)], pa.month_day_nano_interval()),
    }
    frame = pa.table(COLUMNS | odd).to_pandas(types_mapper=pd.ArrowDtype)
    assert evidence_of(ebsl.from_ratings(frame)) == EXPECTED
