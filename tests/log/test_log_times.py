"""The times of a log, in each way that they may be given."""

import io
from datetime import date, datetime, timezone

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog
from nx_ebsl.log._log import state_of


def times_of(cells, header="time", **options):
    content = f"from;to;{header}\n" + "".join(f"a;b;{x}\n" for x in cells)
    return state_of(ebsl.read_log(io.StringIO(content), **options)).clock


def utc(*parts):
    return datetime(*parts, tzinfo=timezone.utc)


@pytest.mark.parametrize(
    "cell",
    [
        *["1706659200", "1706659200000", "1706659200.0", "20240131", "45322"],
        *["2024-01-31", "2024-01-31T00:00:00Z", "2024-01-31 01:30:00.000+01:30"],
        *["2024/1/31", "31.01.2024", "31.1.24", "1/31/2024", "31/01/2024 0:00"],
        *["1/31/2024 12:00 AM", "31 Jan 2024", "31-Jan-24", "January 31st, 2024"],
        *["Tue, 30 Jan 2024 19:00:00 -0500", "2024-01-31 00:00:00 UTC"],
    ],
)
def test_spellings_of_one_time(cell):
    ticks, dated = times_of([cell], "date")
    assert (ticks.tolist(), dated) == ([1706659200e6], True)


@pytest.mark.parametrize(
    "time",
    [
        date(2024, 1, 31),
        datetime(2024, 1, 31),
        pd.Timestamp("2024-01-31 01:00+01"),
        np.datetime64("2024-01-31"),
        "2024-01-31",
        1706659200,
    ],
)
def test_times_in_memory(time):
    added = EvidenceLog()
    added.add(1, 2, 1, time=time)
    row = {"from": 1, "to": 2, "time": time}
    logs = [
        added,
        EvidenceLog([row]),
        EvidenceLog(pd.DataFrame([row])),
        EvidenceLog(nx.Graph([(1, 2, {"p": 1, "time": time})])),
    ]
    if not isinstance(time, np.datetime64):
        logs.append(EvidenceLog(pl.DataFrame([row])))
    assert {x for log in logs for x in log.to_pandas().time} == {utc(2024, 1, 31)}


def test_counters_and_a_clock_beside_a_date():
    ticks, dated = times_of([3, 45322])
    assert (ticks.tolist(), dated) == ([3, 45322], False)
    assert (
        times_of(["06:00;2024-01-31"], "time;date").ticks[0]
        == (1706659200 + 6 * 3600) * 1e6
    )
    assert (
        times_of(["2/1/2024", "13/1/2024"]).ticks[0]
        == utc(2024, 1, 2).timestamp() * 1e6
    )
    log = EvidenceLog([{"from": 1, "to": 2, "time": 3}])
    with pytest.raises(ValueError, match="plain numbers"):
        log.add(1, 2, 1, time="2024-01-31")


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1/2/2024"], "line 2.*time_format='%d/%m/%Y' or time_format='%m/%d/%Y'"),
        (["2024-01-31", "soon"], "line 3: the time 'soon'.*time_format="),
        (["13/1/2024", "1/13/2024"], "is no date"),
        (["2024-02-30"], "is no date"),
        (["5", "2024-01-31"], "line 3.*among plain numbers"),
        (["2024-01-31", ""], "1 of 2 ratings have no time"),
    ],
)
def test_a_bad_time_is_an_error_only_once_times_are_used(cells, message):
    log = ebsl.read_log(
        io.StringIO("from;to;time\n" + "".join(f"a;b;{x}\n" for x in cells))
    )
    if cells[-1]:
        log.add("a", "c", 1, time="2024-03-01")
    assert ebsl.ebsl_reputation(log, "a", "b").p == len(cells) <= len(log.to_pandas())
    with pytest.raises(ValueError, match=message):
        log.at()


def test_the_advice_on_times_works():
    assert (
        times_of(["1/2/2024"], time_format="%d/%m/%Y").ticks[0]
        == utc(2024, 2, 1).timestamp() * 1e6
    )
    assert (
        times_of([45322.5], time_format="spreadsheet").ticks[0]
        == utc(2024, 1, 31, 12).timestamp() * 1e6
    )
    with pytest.raises(ValueError, match=r"'created' and 'date'.*columns="):
        times_of(["2024-01-31;2024-02-01"], "created;date")
    columns = {"source": 0, "target": 1, "time": "date"}
    assert (
        times_of(["1999-01-31;2024-01-31"], "created;date", columns=columns).ticks[0]
        == 1706659200e6
    )


@pytest.mark.parametrize("header", ["block", "block_number", "round", "step"])
@pytest.mark.parametrize("count", [20240131, 1706659200])
def test_a_count_is_no_date_however_it_looks(header, count):
    ticks, dated = times_of([f"-1;{count}"], f"rating;{header}")
    assert (ticks.tolist(), dated) == ([count], False)
    assert times_of([f"-1;{count}"], f"rating;{header}_time").dated


def test_counters_do_not_join_dates():
    log = EvidenceLog([("a", "b", -1, "2024-01-31")])
    rows = [{"from": "a", "to": "b", "time": 5}]
    for change in (lambda: log.add("a", "b", 1, time=5), lambda: log.extend(rows)):
        with pytest.raises(ValueError, match="5 is a plain number, but this log has"):
            change()
    log.extend(rows, time_format="s")
    assert log.to_pandas().time.tolist() == [utc(2024, 1, 31), utc(1970, 1, 1, 0, 0, 5)]
    with pytest.warns(UserWarning, match="looks like a date, but this log counts"):
        EvidenceLog(rows).extend([{"from": "a", "to": "b", "time": 1706659200}])
