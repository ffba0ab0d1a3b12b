"""No field of a time is ignored: not by a pattern, and not `fold`."""

import pickle
from datetime import datetime, timedelta, timezone, tzinfo

import networkx as nx
import pandas as pd
import pytest

import nx_ebsl as ebsl


def read(text, pattern):
    rows = [{"from": "a", "to": "b", "time": text}]
    log = ebsl.EvidenceLog(rows, time_format=pattern)
    return log.at().to_pandas().time[0].strftime("%Y-%m-%d %H:%M")


@pytest.mark.parametrize(
    ("text", "pattern", "expected"),
    [
        # 2024 began on a Monday, and 2023 on a Sunday.
        ("2024-W30", "%Y-W%W", "2024-07-22 00:00"),
        ("2024-W30", "%Y-W%U", "2024-07-28 00:00"),
        ("2023-W00", "%Y-W%W", "2023-01-01 00:00"),
        ("2025-W01", "%G-W%V", "2024-12-30 00:00"),
        ("2025-W01-3", "%G-W%V-%u", "2025-01-01 00:00"),
        ("2024-W30 Wed", "%Y-W%W %a", "2024-07-24 00:00"),
        ("2024-W30-3", "%Y-W%W-%w", "2024-07-24 00:00"),
        ("2024-7-24 W30", "%Y-%m-%d W%W", "2024-07-24 00:00"),
        ("2024-02-29 60", "%Y-%m-%d %j", "2024-02-29 00:00"),
        ("thursday 1/2/2024", "%A %d/%m/%Y", "2024-02-01 00:00"),
        ("2024-01-31 15:00 pm", "%Y-%m-%d %H:%M %p", "2024-01-31 15:00"),
        ("2024-01-31 03:00 PM", "%Y-%m-%d %I:%M %p", "2024-01-31 15:00"),
        ("2024 %W", "%Y %%W", "2024-01-01 00:00"),
    ],
)
def test_every_field_of_a_pattern_counts(text, pattern, expected):
    assert read(text, pattern) == expected


@pytest.mark.parametrize(
    ("text", "pattern", "message"),
    [
        ("2024-01-31 03:00 PM", "%Y-%m-%d %H:%M %p", "for %p .*='%Y-%m-%d %I:%M %p'"),
        ("2024-01-31 12:30", "%Y-%m-%d %I:%M", "has %I but no %p.*='%Y-%m-%d %H:%M'"),
        ("Thu 1/2/2024", "%a %m/%d/%Y", "ignores what it has for %a"),
        ("2024-07 Wed", "%Y-%m %a", "ignores what it has for %a"),
        ("2024-07 3", "%Y-%m %u", "ignores what it has for %u"),
        ("2024-07-24 W02", "%Y-%m-%d W%W", "ignores what it has for %W"),
        ("2024-07-24 001", "%Y-%m-%d %j", "ignores what it has for %d"),
        ("2023-366", "%Y-%j", "ignores what it has for %j"),
        ("2024-W00", "%Y-W%W", "ignores what it has for %W"),
        ("2024-03 Jul", "%Y-%m %b", "ignores what it has for %m"),
        ("2024-W30", "%Y-W%V", "does not fit"),
        ("2024-01-31 10:30", "%Y-%m-%d %H:%m", "does not fit"),
    ],
)
def test_a_field_that_would_be_ignored_is_an_error(text, pattern, message):
    with pytest.raises(ValueError, match=message):
        read(text, pattern)


class BerlinInAutumn(tzinfo):
    """Berlin from 02:00 to 03:00 on 27 October 2024, an hour that came twice."""

    def utcoffset(self, moment):
        return timedelta(hours=2 - moment.fold)

    def dst(self, moment):
        return timedelta(hours=1 - moment.fold)


FIRST = datetime(2024, 10, 27, 2, 30, tzinfo=BerlinInAutumn())
SECOND = FIRST.replace(fold=1)
IN_UTC = [datetime(2024, 10, 27, hour, 30, tzinfo=timezone.utc) for hour in (0, 1)]
ROWS = [{"from": "a", "to": "b", "p": 1, "n": 0, "time": x} for x in (FIRST, SECOND)]


def added():
    log = ebsl.EvidenceLog()
    for time in (FIRST, SECOND):
        log.add("a", "b", 1, time=time)
    return log


@pytest.mark.parametrize(
    "make",
    [
        added,
        lambda: ebsl.EvidenceLog(ROWS),
        lambda: ebsl.EvidenceLog(pd.DataFrame(ROWS, dtype=object)),
        lambda: ebsl.EvidenceLog(nx.MultiDiGraph(("a", "b", row) for row in ROWS)),
        lambda: pickle.loads(pickle.dumps(ebsl.EvidenceLog(ROWS), protocol=2)),
    ],
)
def test_the_hour_that_comes_twice(make):
    log = make()
    assert log.to_pandas().time.tolist() == IN_UTC
    assert [len(log.at(time)) for time in (FIRST, SECOND)] == [1, 2]
    history = ebsl.ebsl_history(log, "a", "b", times=[FIRST, SECOND])
    assert [history[time].p for time in (FIRST, SECOND)] == pytest.approx([1, 2])
