"""Columns of times, single times and half-lives.

A time is held as a float, which we call its ticks: whole microseconds since 1970 in
UTC, which are exact, or the plain number where a log counts rounds or blocks. A column
is read only once somebody asks for its times.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta, timezone
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._common.errors import warn
from .._common.message import Message, Option, Term
from .._common.types import Floats, Ints
from . import _cells as cells
from . import _dates as dates
from . import _patterns as patterns
from ._dates import TICKS_PER_SECOND

HALF_LIFE = Term("half_life", "--half-life")

#: The ticks of the years 1 and 9999, which are all that a `datetime` has.
_FIRST_TICK = -62135596800e6
_LAST_TICK = 253402300799e6
#: Unix times before 1985 are more likely counters.
_EARLY_TICK = cells.UNIX_FIRST * TICKS_PER_SECOND
#: Spreadsheets count days. These are their 1 January 1970, and about 1954 and 2119.
_SPREADSHEET_EPOCH = 25_569
_SPREADSHEET_FIRST = 20_000
_SPREADSHEET_LAST = 80_000
#: How many times make a sample, and how many dates show where the year stands.
_SAMPLE = 100
_YEAR_SAMPLE = 1000
_MAY_START_WITH_YEAR = re.compile(r"\d\d (0?[1-9]|1[0-2]) (0[1-9]|[12]\d|3[01])")
_MIXED = "one log cannot have both dates and plain numbers as times"

#: A span of time such as "90d" or "1.5 years".
_SPAN = re.compile(r"\s*(?P<amount>\d+\.?\d*|\.\d+)\s*(?P<unit>[a-z]+)\s*")
_SECONDS_IN = {
    "s": 1,
    "min": 60,
    "h": 3600,
    "d": 86_400,
    "w": 604_800,
    "y": 365.25 * 86_400,
}
_UNIT_WORDS = {
    "sec": "s",
    "second": "s",
    "minute": "min",
    "hour": "h",
    "day": "d",
    "week": "w",
    "year": "y",
}


class Clock(NamedTuple):
    """Times as floats, with NaN for a missing one."""

    ticks: Floats
    #: Whether they are dates, and no plain counters.
    dated: bool

    @property
    def is_blank(self) -> bool:
        """Whether every time is missing, so that `dated` says nothing."""
        return bool(np.isnan(self.ticks).all())


@dataclass(frozen=True)
class Times:
    """A column of raw cells, with what is needed to say where a bad one stands."""

    column: np.ndarray
    #: The line or row number of each cell.
    numbers: np.ndarray
    #: What those numbers count, as in "ratings.csv, line". Empty for a single time.
    where: str
    #: The user's `time_format`, or "ticks" for dates that have been read already.
    form: str | None = None
    #: Whether the header says "date", so that 45322 is a spreadsheet's day.
    called_date: bool = False
    #: Why the times cannot be used, if the reader knows that already.
    problem: str = ""

    @classmethod
    def of(cls, clock: Clock) -> "Times":
        """Times that have been read already."""
        rows = np.arange(len(clock.ticks), dtype=np.int32)
        return cls(clock.ticks, rows, "row", "ticks" if clock.dated else "counter")

    @classmethod
    def of_one(cls, value: Any) -> "Times":
        """A single time that the user gives as an argument."""
        return cls(cells.of_objects([value]), np.zeros(1), "")

    def __getitem__(self, where: Any) -> "Times":
        """The times that a mask, a slice or an array of positions picks."""
        return replace(self, column=self.column[where], numbers=self.numbers[where])

    @cached_property
    def clock(self) -> Clock:
        """The times, read. One that cannot be read is an error that gives its place."""
        if self.problem:
            raise ValueError(self.problem)
        if self.form == "ticks":
            return Clock(self.column, True)
        if self.column.dtype.kind == "M":
            ticks = self.column.astype("M8[us]").astype(np.int64).astype(float)
            return Clock(np.where(np.isnat(self.column), np.nan, ticks), True)

        if self.column.dtype.kind in "iuf" and self._pattern is None:
            clock = self._read_numbers(self.column.astype(float))
        else:
            clock = self._read_cells()
        self._check_range(clock)
        return clock

    @cached_property
    def sample(self) -> Clock:
        """A few of the times, which are quick to read."""
        step = len(self.column) // _SAMPLE + 1
        is_read = "clock" in vars(self)  # where `cached_property` puts it
        if step == 1 or is_read:
            return self.clock
        return self[::step].clock

    def on_clock(self, own: Clock | None) -> "Times":
        """The same, to join a log that has the times `own`. Numbers follow those."""
        if self.clock.is_blank or own is None or own.dated == self.clock.dated:
            return self
        converted = replace(self, form="s" if own.dated else "counter")
        if self.form or converted.clock.dated != own.dated:
            raise ValueError(_MIXED)

        row = np.nanargmin(converted.clock.ticks)
        earliest = converted.clock.ticks[row]
        if own.dated and earliest < _EARLY_TICK <= np.nanmin(own.ticks):
            raise self._error(row, "is a plain number, but this log has dates", "s")
        if not own.dated and earliest > 100 * np.nanmax(own.ticks):
            problem = "looks like a date, but this log counts"
            warn(self._message(row, problem, "counter"))
        return converted

    @property
    def _pattern(self) -> str | None:
        """The user's `strptime` pattern, if they gave one."""
        if self.form is not None and "%" in self.form:
            return self.form
        return None

    def _read_numbers(self, numbers: Floats) -> Clock:
        """Times that are numbers: counters, Unix time, or days in some spelling."""
        known = numbers[~np.isnan(numbers)]
        if self.form == "counter" or not len(known):
            return Clock(numbers.copy(), False)
        if self.form == "spreadsheet":
            return _of_spreadsheet_days(numbers)
        if self.form:
            ticks_per_unit = 1e6 if self.form == "s" else 1e3
            return Clock(np.rint(numbers * ticks_per_unit), True)

        median = float(np.median(known))
        if self.called_date and _SPREADSHEET_FIRST < median < _SPREADSHEET_LAST:
            return _of_spreadsheet_days(numbers)
        if cells.is_compact_date(median // 1) or cells.is_compact_date(known[0]):
            with suppress(ValueError, OverflowError):
                return _of_compact_dates(numbers)
        for typical in (median, float(known.max())):
            unit = cells.unix_unit(typical)
            if unit is not None:
                return _of_unix_times(numbers, unit)
        return Clock(numbers.copy(), False)

    def _read_cells(self) -> Clock:
        """Times that are text or objects. Each distinct cell is read once."""
        codes, found = cells.distinct(with_fixed_offsets(self.column))
        if self._pattern is None:
            decimal = "," if "," in str(found[:1]) else "."
            numbers = cells.numbers(found, decimal)
        else:
            numbers = np.full(len(found), np.nan)
        ticks, dated = self._read_numbers(numbers)

        no_numbers = np.flatnonzero(np.isnan(numbers)).tolist()
        spelled = [code for code in no_numbers if not cells.is_missing(found[code])]
        if not spelled:
            return Clock(ticks[codes], dated)

        first_row = _first_row(codes, spelled[0])
        if not dated and len(no_numbers) < len(found):
            raise self._error(first_row, "stands among plain numbers")
        spelled_cells = [found[code] for code in spelled]
        day_first = dates.is_day_first(spelled_cells)
        if self._pattern is None:
            self._check_year(spelled_cells, first_row, day_first)
        for code in spelled:
            try:
                ticks[code] = self._read_date(found[code], day_first)
            except dates.UnreadableDate as error:
                row = _first_row(codes, code)
                raise self._error(row, str(error), *error.patterns) from None
            except (ValueError, OverflowError) as error:
                raise self._error(_first_row(codes, code), str(error)) from None
        return Clock(ticks[codes], True)

    def _read_date(self, cell: Any, day_first: bool | None) -> float:
        """The ticks of a cell that is no number."""
        if isinstance(cell, np.datetime64):
            return float(cell.astype("M8[us]").astype(np.int64))
        if isinstance(cell, date):
            return dates.ticks_of(cell)
        text = str(cell).strip()
        pattern = self._pattern
        if pattern is None:
            return dates.read(text, day_first)
        return patterns.read(text, pattern)

    def _check_year(self, found: list[Any], row: Any, day_first: bool | None) -> None:
        """Tell the user if the year may come first, as in 24-01-31.

        We read it last. That is an error if the dates speak against it, and a warning
        if they say little.
        """
        texts = (str(cell).strip().lower() for cell in found[:_YEAR_SAMPLE])
        matches = [match for match in map(dates.SPELLING.fullmatch, texts) if match]
        parts = [match.group("first", "middle", "last") for match in matches]
        if not parts:
            return
        if not all(_MAY_START_WITH_YEAR.fullmatch(" ".join(each)) for each in parts):
            return

        example = matches[0]
        orders = ["ymd", "dmy"]
        if day_first is None:
            orders.append("mdy")
        forms = [dates.pattern_for(example, order) for order in orders]
        problem = "could have its year first or last"

        # The year is the part that varies less. With dots, it is usually last.
        first_spread, _, last_spread = np.ptp(np.array(parts).astype(int), axis=0)
        has_dots = example["mark"] == "."
        day_is_unclear = (
            day_first is None and not has_dots and example["first"] != example["middle"]
        )
        if first_spread < last_spread or day_is_unclear:
            raise self._error(row, problem, *forms)
        if example["mark"] == "-" or (not has_dots and first_spread <= 10):
            warn(self._message(row, f"{problem}, and was read with it last", *forms))

    def _check_range(self, clock: Clock) -> None:
        """Refuse a date that no `datetime` can hold, and an infinite counter."""
        if clock.dated:
            is_bad = (clock.ticks < _FIRST_TICK) | (clock.ticks > _LAST_TICK)
        else:
            is_bad = np.isinf(clock.ticks)
        if is_bad.any():
            raise self._error(is_bad.argmax(), "is out of range")

    def _message(self, row: Any, problem: str, *forms: str) -> Message:
        """Say what is wrong with a time. The `forms` would each settle it."""
        said = f"the time {cells.at(self.column, row)!r} {problem}"
        if not self.where:  # a single time, for which there is no `time_format`
            return Message(said, "write it as in '2024-01-31'" if forms else "")

        options: list[Option] = [{"time_format": form} for form in forms]
        if not options:
            options = ["time_format"]
        advice = "say how times are written with " + " or ".join("{}" for _ in options)
        file, _, unit = self.where.rpartition(", ")
        place = f"{unit} {self.numbers[row]}"
        return Message(said, advice, *options, file=file, at=place)

    def _error(self, row: Any, problem: str, *forms: str) -> ValueError:
        """The same as an error."""
        return ValueError(self._message(row, problem, *forms))


def with_fixed_offsets(column: np.ndarray) -> np.ndarray:
    """The column, in which no `datetime` depends on its `fold`.

    When clocks go back, an hour comes twice, and `fold=1` marks the second. Python
    takes the two for equal, and so a dict would keep only one. With its offset from UTC
    in the place of its zone, the second is a value of its own.
    """
    if column.dtype != object:
        return column
    if not any(issubclass(kind, datetime) for kind in set(map(type, column))):
        return column
    fixed = column.copy()
    for row, cell in enumerate(column):
        # pandas' NaT is a `datetime` that has no fold.
        if isinstance(cell, datetime) and getattr(cell, "fold", 0) == 1:
            offset = cell.utcoffset()
            if offset is not None:
                fixed[row] = cell.astimezone(timezone(offset))
    return fixed


def _first_row(codes: Ints, code: int) -> int:
    """The first row that holds one of the distinct cells."""
    return int((codes == code).argmax())


def _of_spreadsheet_days(days: Floats) -> Clock:
    """Days as spreadsheets count them, rounded to the millisecond."""
    milliseconds = np.rint((days - _SPREADSHEET_EPOCH) * 86_400_000)
    return Clock(milliseconds * 1000, True)


def _of_compact_dates(numbers: Floats) -> Clock:
    """Dates such as 20240131. Any other number is a ValueError."""
    days, day_of_row = np.unique(numbers, return_inverse=True)
    ticks = np.full(len(days), np.nan)
    for i in np.flatnonzero(~np.isnan(days)).tolist():
        ticks[i] = dates.ticks_of(datetime.strptime(f"{days[i]:.10g}", "%Y%m%d"))
    return Clock(ticks[day_of_row], True)


def _of_unix_times(numbers: Floats, usual_unit: float) -> Clock:
    """Unix times, of which most have `usual_unit` ticks in a second."""
    # Seconds and milliseconds lie so far apart that each can be told by itself.
    units = np.full(len(numbers), usual_unit, dtype=float)
    for unit in cells.UNIX_UNITS:
        fits = (cells.UNIX_FIRST * unit < numbers) & (numbers < cells.UNIX_LAST * unit)
        units[fits] = unit
    return Clock(np.rint(numbers * (TICKS_PER_SECOND / units)), True)


def joined(clocks: list[Clock]) -> Clock:
    """The times of all the clocks, which must agree on whether they are dates."""
    are_dated = {clock.dated for clock in clocks if not clock.is_blank}
    if len(are_dated) > 1:
        raise ValueError(_MIXED)
    return Clock(np.concatenate([clock.ticks for clock in clocks]), any(are_dated))


def moment(name: str, value: Any, dated: bool | None) -> tuple[float, bool]:
    """The ticks of the user's argument `name`, and whether it is a date.

    It must fit a clock that is `dated` or is not. With None, either will do.
    """
    counts = dated is False
    # pandas' NaT is a `datetime` that is not equal to itself.
    if isinstance(value, datetime) and value == value and not counts:
        return dates.ticks_of(value), True

    if counts and cells.is_number(value):
        tick = cells.number(value)
        is_date = False
    else:
        ticks, is_date = Times.of_one(value).clock
        tick = float(ticks[0])
    if not np.isfinite(tick) or isinstance(value, bool):
        raise ValueError(f"{name} must be a date or a number, got {value!r}")

    if dated and not is_date:
        looks_like_a_year = 1000 <= tick < 3000
        if looks_like_a_year:
            raise ValueError(
                f"{name}={value!r} would be seconds since 1970; write a date, such as "
                f"'{tick:.0f}-01-01'"
            )
        return float(np.rint(tick * TICKS_PER_SECOND)), True
    if is_date and counts:
        said = f"{name} is the date {value!r}, but this log's times are plain numbers"
        advice = "give one, or say that they are dates with {} when the log is read"
        raise ValueError(Message(said, advice, "time_format"))
    return tick, is_date


def shown(tick: float, dated: bool) -> Any:
    """A time as users get it: a `datetime` in UTC, or a number."""
    if dated:
        return dates.EPOCH + int(tick) * dates.MICROSECOND
    return int(tick) if tick % 1 == 0 else float(tick)


def half_lives(value: Any, dated: bool) -> tuple[float, float]:
    """The user's half-life of good evidence and that of bad, in ticks."""
    if isinstance(value, tuple) and len(value) == 2:
        good, bad = value
        return half_life_of(good, dated), half_life_of(bad, dated)
    both = half_life_of(value, dated)
    return both, both


def half_life_of(value: Any, dated: bool) -> float:
    """One half-life, in the ticks of such a clock. With None, nothing fades."""
    if value is None:
        return np.inf
    if dated:
        ticks = _ticks_in_span(value)
        units = ", ".join(_SECONDS_IN)
        need = f"a timedelta, or a number with one of the units {units} such as '90d'"
    else:
        is_span = isinstance(value, timedelta | np.timedelta64)
        ticks = np.nan if is_span else cells.number(value)
        need = "a plain number, as this log's times are"

    if not 0 < ticks < np.inf:
        # Braces in advice would be taken for the places of options.
        got = repr(value).replace("{", "{{").replace("}", "}}")
        advice = f"{{}} must be {need}, and above 0, got {got}"
        raise ValueError(Message("", advice, HALF_LIFE))
    return ticks


def _ticks_in_span(value: Any) -> float:
    """The length of a `timedelta`, or of text such as "90d". NaN for anything else."""
    if isinstance(value, np.timedelta64):
        return float(value / np.timedelta64(1, "us"))
    if isinstance(value, timedelta):
        return value / dates.MICROSECOND
    span = _SPAN.fullmatch(str(value).lower())
    if span is None:
        return np.nan
    unit = _UNIT_WORDS.get(span["unit"].removesuffix("s"), span["unit"])
    return float(span["amount"]) * _SECONDS_IN.get(unit, np.nan) * TICKS_PER_SECOND
