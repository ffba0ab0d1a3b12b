"""Times in their usual spellings. They are read only once somebody asks for them.

A time is held as a float: whole microseconds since 1970 in UTC, which are exact, or
the plain number where a log counts rounds or blocks.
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
from .._common.types import Floats
from . import _cells as cells

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_MICROSECOND = timedelta(microseconds=1)
#: The microseconds of the years 1 and 9999, which are all that a `datetime` has.
_FIRST, _LAST = -62135596800e6, 253402300799e6
_MONTHS = (
    "january february march april may june july august september october november "
    "december"
)
#: Unix times before 1985, in microseconds, are more likely counters.
_EARLY = 4.7e14
_MIXED = "one log cannot have both dates and plain numbers as times"
HALF_LIFE = Term("half_life", "--half-life")
_SPELLING = re.compile(
    r"""(?:(?P<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*),?\ )?
    (?P<a>\d+|[a-z]+)(?:st|nd|rd|th)?(?P<mark>[-/.,\ ]+)
    (?P<b>\d+|[a-z]+)(?:st|nd|rd|th)?
    [-/.,\ ]+(?P<c>\d+)
    (?:(?:t|,?\ +)(?P<h>\d\d?):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?
    \ ?(?P<half>[ap]m)?
    \ ?(?P<zone>z|utc?|gmt|[ecmp][sd]t)?
    (?P<offset>(?P<sign>[-+])(?P<zh>[01]\d):?(?P<zm>[0-5]\d)?)?)?\ *""",
    re.VERBOSE,
)
_MAY_START_WITH_YEAR = re.compile(r"\d\d (0?[1-9]|1[0-2]) (0[1-9]|[12]\d|3[01])")
#: The zone names of RFC 5322, with their hours east of Greenwich.
_ZONES = {"z": 0, "ut": 0, "utc": 0, "gmt": 0, "edt": -4, "est": -5, "cdt": -5}
_ZONES |= {"cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
_UNITS = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "w": 604_800, "y": 365.25 * 86_400}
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


@dataclass(frozen=True)
class Times:
    """A column of raw cells, with what is needed to say where a bad one stands."""

    column: np.ndarray
    numbers: np.ndarray
    where: str
    form: str | None = None
    #: Whether the header says "date", so that 45322 is a spreadsheet's day.
    called_date: bool = False
    problem: str = ""

    @classmethod
    def of(cls, clock: Clock) -> "Times":
        rows = np.arange(len(clock.ticks), dtype=np.int32)
        return cls(clock.ticks, rows, "row", "ticks" if clock.dated else "counter")

    def __getitem__(self, where: Any) -> "Times":
        return replace(self, column=self.column[where], numbers=self.numbers[where])

    @cached_property
    def clock(self) -> Clock:
        if self.problem:
            raise ValueError(self.problem)
        if self.form == "ticks":
            return Clock(self.column, True)
        if self.column.dtype.kind == "M":
            ticks = self.column.astype("M8[us]").astype(np.int64).astype(float)
            return Clock(np.where(np.isnat(self.column), np.nan, ticks), True)
        if self.column.dtype.kind in "iuf" and "%" not in (self.form or ""):
            return self._checked(self._of_numbers(self.column.astype(float)))

        codes, found = cells.distinct(self.column)
        numbers = np.full(len(found), np.nan)
        if "%" not in (self.form or ""):
            numbers = cells.numbers(found, "," if "," in str(found[:1]) else ".")
        ticks, dated = self._of_numbers(numbers)
        spelled = [
            i
            for i in np.flatnonzero(np.isnan(numbers)).tolist()
            if not cells.is_missing(found[i])
        ]
        if spelled and not dated and not np.isnan(numbers).all():
            raise self._error(
                (codes == spelled[0]).argmax(), "stands among plain numbers"
            )
        day_first = self._day_first([found[i] for i in spelled])
        if spelled and "%" not in (self.form or ""):
            first = (codes == spelled[0]).argmax()
            self._check_year([found[i] for i in spelled], first, day_first)
        for i in spelled:
            try:
                ticks[i] = self._ticks(found[i], day_first)
            except (ValueError, OverflowError) as error:
                raise self._error((codes == i).argmax(), *error.args) from None
        return self._checked(Clock(ticks[codes], dated or bool(spelled)))

    @cached_property
    def sample(self) -> Clock:
        """A few of the times, which are quick to read."""
        step = len(self.column) // 100 + 1
        is_read = step == 1 or "clock" in vars(self)
        return self.clock if is_read else self[::step].clock

    def _doubt(self, row: Any, problem: str, *forms: str) -> Message:
        """`forms` are the patterns that would settle it."""
        message = f"the time {cells.at(self.column, row)!r} {problem}"
        if not self.where:
            return Message(message, "write it as in '2024-01-31'" if forms else "")
        file, _, unit = self.where.rpartition(", ")
        ways: list[Option] = [{"time_format": x} for x in forms] or ["time_format"]
        advice = "say how times are written with " + " or ".join(["{}"] * len(ways))
        return Message(
            message, advice, *ways, file=file, at=f"{unit} {self.numbers[row]}"
        )

    def _error(self, row: Any, problem: str, *forms: str) -> ValueError:
        return ValueError(self._doubt(row, problem, *forms))

    def _check_year(self, found: list[Any], row: Any, day_first: bool | None) -> None:
        """In dates such as 24-01-31, the year may come first or last."""
        dates = [_SPELLING.fullmatch(str(x).strip().lower()) for x in found[:1000]]
        parts = [x.group("a", "b", "c") for x in dates if x]
        if not parts or not all(
            _MAY_START_WITH_YEAR.fullmatch(" ".join(x)) for x in parts
        ):
            return
        x = next(filter(None, dates))
        first, _, last = np.ptp(np.array(parts).astype(int), axis=0)
        orders = ["ymd", "dmy", *["mdy"] * (day_first is None)]
        message = "could have its year first or last", *(_form(x, y) for y in orders)
        # The year is the part that varies less.
        if first < last or (
            day_first is None and x["mark"] != "." and x["a"] != x["b"]
        ):
            raise self._error(row, *message)
        if x["mark"] == "-" or (x["mark"] != "." and first <= 10):
            warn(
                self._doubt(
                    row, f"{message[0]}, and was read with it last", *message[1:]
                )
            )

    def on_clock(self, own: Clock | None) -> "Times":
        """The same, to join a log that has the times `own`. Numbers follow those."""
        if np.isnan(self.clock.ticks).all() or not own or own.dated == self.clock.dated:
            return self
        other = replace(self, form="s" if own.dated else "counter")
        if self.form or other.clock.dated != own.dated:
            raise ValueError(_MIXED)
        mine, theirs = np.nanmax(own.ticks), np.nanmin(other.clock.ticks)
        row = np.nanargmin(other.clock.ticks)
        if own.dated and theirs < _EARLY <= np.nanmin(own.ticks):
            raise self._error(row, "is a plain number, but this log has dates", "s")
        if not own.dated and theirs > 100 * mine:
            warn(self._doubt(row, "looks like a date, but this log counts", "counter"))
        return other

    def _checked(self, clock: Clock) -> Clock:
        ticks = clock.ticks
        bad = (ticks < _FIRST) | (ticks > _LAST) if clock.dated else np.isinf(ticks)
        if bad.any():
            raise self._error(bad.argmax(), "is out of range")
        return clock

    def _of_numbers(self, x: Floats) -> Clock:
        known = x[~np.isnan(x)]
        if self.form == "counter" or not len(known):
            return Clock(x.copy(), False)
        middle = float(np.median(known))
        if self.form == "spreadsheet" or (
            not self.form and self.called_date and 20_000 < middle < 80_000
        ):
            return Clock(np.rint((x - 25_569) * 86_400_000) * 1000, True)
        if self.form:
            return Clock(np.rint(x * (1e6 if self.form == "s" else 1e3)), True)
        if cells.is_compact_date(middle // 1) or cells.is_compact_date(known[0]):
            days, which = np.unique(x, return_inverse=True)
            with suppress(ValueError, OverflowError):
                ticks = [
                    _since(datetime.strptime(f"{d:.10g}", "%Y%m%d")) if d == d else d
                    for d in days.tolist()
                ]
                return Clock(np.array(ticks)[which], True)
        unit = cells.unix_unit(middle) or cells.unix_unit(float(known.max()))
        if unit is None:
            return Clock(x.copy(), False)
        # Seconds and milliseconds lie so far apart that each can be told by itself.
        units = np.full(len(x), unit, dtype=float)
        for other in (1, 1e3, 1e6, 1e9):
            units[(4.7e8 * other < x) & (x < 4.1e9 * other)] = other
        return Clock(np.rint(x * (1e6 / units)), True)

    def _day_first(self, found: list[Any]) -> bool | None:
        """What the dates that can be read in only one way say about the others."""
        orders = set()
        for cell in found:
            if isinstance(cell, str) and (
                start := re.match(r"\s*(\d\d?)[-/. ](\d\d?)[-/., ]", cell)
            ):
                first, second = int(start[1]), int(start[2])
                if max(first, second) > 12:
                    orders.add(first > 12)
        # Where they disagree, the first that does not fit gets the error.
        return min(orders) if orders else None

    def _ticks(self, cell: Any, day_first: bool | None) -> float:
        if isinstance(cell, np.datetime64):
            return float(cell.astype("M8[us]").astype(np.int64))
        if isinstance(cell, date):
            return _since(cell)
        text = str(cell).strip()
        if "%" in (self.form or ""):
            try:
                return _by_pattern(text, str(self.form))
            except (ValueError, LookupError):
                raise ValueError(f"does not fit {self.form!r}") from None
        with suppress(ValueError):
            moment = datetime.fromisoformat(text)  # which takes +01:99 for a zone
            if not (moment.tzinfo and text[-2:].isdigit() and text[-2] > "5"):
                return _since(moment)
        return _spelled(text.lower(), day_first)


def _since(moment: date) -> float:
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day)
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=timezone.utc)
    return float((moment - _EPOCH) // _MICROSECOND)


def _by_pattern(text: str, form: str) -> float:
    """`strptime` knows only the machine's own zone by name, and then ignores it."""
    hours = 0
    if "%Z" in form:
        names = re.findall(r"(?i)\b(?:[a-z]{1,3}t|utc)\b|(?<=\d)z$", text)
        zone = [x for x in names if x.lower() not in ("sat", "oct", "sept", "at")][-1]
        form, hours = (
            form.replace("%Z", zone),
            "%z" not in form and _ZONES[zone.lower()],
        )
    return _since(datetime.strptime(text, form)) - hours * 3600e6


def _form(x: re.Match[str], order: str) -> str:
    """The pattern for a time whose day, month and year are in this order."""
    order = order.replace("y", "Y") if len(x["c"]) == 4 else order
    codes = {part: f"%{code}" for part, code in zip("abc", order, strict=True)}
    codes |= {"weekday": "%A" if len(x["weekday"] or "") > 3 else "%a", "half": "%p"}
    codes |= {"h": "%I" if x["half"] else "%H", "m": "%M", "zone": "%Z", "offset": "%z"}
    codes["s"] = f"%S{x['s'][2]}%f" if len(x["s"] or "") > 2 else "%S"
    form = x.string.upper()
    for part in sorted(filter(x.group, codes), key=x.start, reverse=True):
        form = form[: x.start(part)] + codes[part] + form[x.end(part) :]
    return form


def _spelled(text: str, day_first: bool | None) -> float:
    # The year may follow the clock, as Unix's `date` prints it; and ISO may lack marks.
    text = re.sub(r"(\d) +(\d\d?:.*) (\d{4})$", r"\1 \3 \2", text)
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)", r"\1-\2-\3t\4:\5", text)
    x = _SPELLING.fullmatch(re.sub(r"(t\d\d:\d\d)(\d\d)", r"\1:\2", text))
    if x is None:
        raise ValueError("cannot be read")
    a, b, c = x["a"], x["b"], x["c"]
    if len(a) == 4 and a.isdigit():
        year, month, day = a, b, c
    elif a.isalpha() or b.isalpha():
        month, day, year = (a, b, c) if a.isalpha() else (b, a, c)
    else:
        if day_first is None and x["mark"] != "." and int(a) != int(b):
            forms = _form(x, "dmy"), _form(x, "mdy")
            raise ValueError("could be day first or month first", *forms)
        month, day, year = (a, b, c) if day_first is False else (b, a, c)
    months = [
        i
        for i, name in enumerate(_MONTHS.split(), 1)
        if len(month) > 2 and name.startswith(month)
    ]
    hour, seconds = int(x["h"] or 0), float((x["s"] or "0").replace(",", "."))
    if seconds >= 61 or hour > (12 if x["half"] == "am" else 23):  # 60 is a leap second
        raise ValueError("is no time of day")
    hour = hour % 12 + 12 * (x["half"] == "pm") if x["half"] else hour
    try:
        whole = int(year) if len(year) == 4 else datetime.strptime(year, "%y").year
        moment = datetime(
            whole, months[0] if months else int(month), int(day), hour, int(x["m"] or 0)
        )
    except ValueError:
        raise ValueError("is no date") from None
    offset = 60 * int(x["zh"] or 0) + int(x["zm"] or 0)
    minutes = 60 * _ZONES[x["zone"] or "z"] + (-offset if x["sign"] == "-" else offset)
    return _since(moment) + round((seconds - 60 * minutes) * 1e6)


def moment(name: str, value: Any, dated: bool | None) -> tuple[float, bool]:
    """One time of the user's, on a clock that is `dated` or not. None: on either."""
    if isinstance(value, datetime) and value == value and dated is not False:
        return _since(value), True
    is_number = cells.is_number(value)
    ticks, is_date = (
        Times(cells.of_objects([value]), np.zeros(1), "").clock
        if not (is_number and dated is False)
        else Clock(np.array([cells.number(value)]), False)
    )
    if not np.isfinite(ticks[0]) or isinstance(value, bool):
        raise ValueError(f"{name} must be a date or a number, got {value!r}")
    if dated and not is_date:
        if 1000 <= ticks[0] < 3000:
            raise ValueError(
                f"{name}={value!r} would be seconds since 1970; write a date, such as "
                f"'{ticks[0]:.0f}-01-01'"
            )
        return float(np.rint(ticks[0] * 1e6)), True
    if is_date and dated is False:
        message = (
            f"{name} is the date {value!r}, but this log's times are plain numbers"
        )
        advice = "give one, or say that they are dates with {} when the log is read"
        raise ValueError(Message(message, advice, "time_format"))
    return float(ticks[0]), is_date


def half_life_of(value: Any, dated: bool) -> float:
    """The user's half-life, in the ticks of such a clock."""

    def error(need: str) -> ValueError:
        got = repr(value).replace("{", "{{").replace("}", "}}")
        return ValueError(Message("", f"{{}} must be {need}, got {got}", HALF_LIFE))

    if not dated:
        is_span = isinstance(value, timedelta | np.timedelta64)
        if is_span or not 0 < cells.number(value) < np.inf:
            raise error("a plain number, as this log's times are, and above 0")
        return cells.number(value)
    ticks = np.nan
    if isinstance(value, np.timedelta64):
        ticks = float(value / np.timedelta64(1, "us"))
    elif isinstance(value, timedelta):
        ticks = value / _MICROSECOND
    elif x := re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*([a-z]+)\s*", str(value).lower()):
        ticks = (
            float(x[1])
            * _UNITS.get(_UNIT_WORDS.get(x[2].removesuffix("s"), x[2]), np.nan)
            * 1e6
        )
    if not 0 < ticks < np.inf:
        units = f"one of the units {', '.join(_UNITS)} such as '90d'"
        raise error(f"a timedelta, or a number with {units}, and above 0")
    return ticks


def half_lives(value: Any, dated: bool) -> tuple[float, float]:
    """Those of good evidence and of bad. In a pair, None is one that never fades."""
    is_pair = isinstance(value, tuple) and len(value) == 2
    good, bad = (
        np.inf if x is None else half_life_of(x, dated)
        for x in (value if is_pair else (value, value))
    )
    return good, bad


def joined(clocks: list[Clock]) -> Clock:
    kinds = {x.dated for x in clocks if not np.isnan(x.ticks).all()}
    if len(kinds) > 1:
        raise ValueError(_MIXED)
    return Clock(np.concatenate([x.ticks for x in clocks]), True in kinds)


def shown(tick: float, dated: bool) -> Any:
    """A time as users get it: a `datetime` in UTC, or a number."""
    if dated:
        return _EPOCH + int(tick) * _MICROSECOND
    return int(tick) if tick % 1 == 0 else float(tick)
