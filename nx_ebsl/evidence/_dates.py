"""One date, from the text that spells it.

A date is given as its ticks: whole microseconds since 1970 in UTC, as a float.
"""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone
from typing import Any

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
MICROSECOND = timedelta(microseconds=1)
TICKS_PER_SECOND = 1e6

#: The zone names of RFC 5322, with their hours east of Greenwich.
ZONES = {
    "z": 0,
    "ut": 0,
    "utc": 0,
    "gmt": 0,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "cst": -6,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
}
_MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
#: A date in lower case. Its day, month and year may come in any order.
SPELLING = re.compile(
    r"""
    (?:(?P<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*),?\ )?
    (?P<first>\d+|[a-z]+)(?:st|nd|rd|th)?
    (?P<mark>[-/.,\ ]+)
    (?P<middle>\d+|[a-z]+)(?:st|nd|rd|th)?
    [-/.,\ ]+
    (?P<last>\d+)
    (?:                                     # the time of day
        (?:t|,?\ +)
        (?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?
        \ ?(?P<half>[ap]m)?
        \ ?(?P<zone>z|utc?|gmt|[ecmp][sd]t)?
        (?P<offset>
            (?P<sign>[-+])(?P<offset_hours>[01]\d):?(?P<offset_minutes>[0-5]\d)?
        )?
    )?
    \ *
    """,
    re.VERBOSE,
)
_TWO_SMALL_NUMBERS = re.compile(r"\s*(\d\d?)[-/. ](\d\d?)[-/., ]")


class UnreadableDate(ValueError):
    """What is wrong with a date, and the `strptime` patterns that would settle it."""

    def __init__(self, problem: str, *patterns: str) -> None:
        super().__init__(problem)
        self.patterns = patterns


def ticks_of(moment: date) -> float:
    """The ticks of a `datetime`, or of a date's midnight. With no zone it is UTC."""
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day)
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=timezone.utc)
    return float((moment - EPOCH) // MICROSECOND)


def is_day_first(cells: list[Any]) -> bool | None:
    """What the dates that can be read in only one way say about the others.

    It is None if no date shows whether the day or the month comes first.
    """
    verdicts = set()
    for cell in cells:
        start = _TWO_SMALL_NUMBERS.match(cell) if isinstance(cell, str) else None
        if start:
            first, second = map(int, start.groups())
            if max(first, second) > 12:
                verdicts.add(first > 12)
    if not verdicts:
        return None
    # Where they disagree, the first that does not fit gets the error.
    return all(verdicts)


def read(text: str, day_first: bool | None) -> float:
    """The ticks of a date in any of the usual spellings."""
    with suppress(ValueError):
        moment = datetime.fromisoformat(text)
        # It takes +01:99 for a zone.
        has_bad_offset = moment.tzinfo and text[-2:].isdigit() and text[-2] > "5"
        if not has_bad_offset:
            return ticks_of(moment)

    parts = SPELLING.fullmatch(_tidied(text.lower()))
    if parts is None:
        raise UnreadableDate("cannot be read")
    year, month, day = _year_month_day(parts, day_first)
    hour, minute, seconds = _time_of_day(parts)
    try:
        moment = datetime(_year(year), _month(month), int(day), hour, minute)
    except ValueError:
        raise UnreadableDate("is no date") from None
    seconds -= 60 * _minutes_east(parts)
    return ticks_of(moment) + round(seconds * TICKS_PER_SECOND)


def _tidied(text: str) -> str:
    """The text in a form that `SPELLING` knows."""
    # The year may follow the clock, as Unix's `date` prints it.
    text = re.sub(r"(\d) +(\d\d?:.*) (\d{4})$", r"\1 \3 \2", text)
    # ISO may lack its marks, as in 20240131t103000.
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)", r"\1-\2-\3t\4:\5", text)
    return re.sub(r"(t\d\d:\d\d)(\d\d)", r"\1:\2", text)


def _year_month_day(
    parts: re.Match[str], day_first: bool | None
) -> tuple[str, str, str]:
    """The three parts of a date, put in order."""
    first, middle, last = parts.group("first", "middle", "last")
    if len(first) == 4 and first.isdigit():
        return first, middle, last
    if first.isalpha():
        return last, first, middle
    if middle.isalpha():
        return last, middle, first

    # With dots, the day comes first.
    if day_first is None and parts["mark"] != "." and int(first) != int(middle):
        raise UnreadableDate(
            "could be day first or month first",
            pattern_for(parts, "dmy"),
            pattern_for(parts, "mdy"),
        )
    if day_first is False:
        return last, first, middle
    return last, middle, first


def _year(text: str) -> int:
    """A year of four digits, or of two."""
    if len(text) == 4:
        return int(text)
    return datetime.strptime(text, "%y").year


def _month(text: str) -> int:
    """A month, from its number or from three or more letters of its name."""
    if len(text) > 2:
        for number, name in enumerate(_MONTHS, start=1):
            if name.startswith(text):
                return number
    return int(text)


def _time_of_day(parts: re.Match[str]) -> tuple[int, int, float]:
    """The hour from 0 to 23, the minute and the seconds."""
    clock = parts.groupdict(default="0")
    hour = int(clock["hour"])
    seconds = float(clock["second"].replace(",", "."))
    last_hour = 12 if parts["half"] == "am" else 23
    if seconds >= 61 or hour > last_hour:  # 60 is a leap second
        raise UnreadableDate("is no time of day")
    if parts["half"] == "am":
        hour = hour % 12
    elif parts["half"] == "pm":
        hour = hour % 12 + 12
    return hour, int(clock["minute"]), seconds


def _minutes_east(parts: re.Match[str]) -> int:
    """How far the date's zone is ahead of UTC."""
    offset = parts.groupdict(default="0")
    minutes = 60 * int(offset["offset_hours"]) + int(offset["offset_minutes"])
    if parts["sign"] == "-":
        minutes = -minutes
    if parts["zone"]:
        minutes += 60 * ZONES[parts["zone"]]
    return minutes


def pattern_for(parts: re.Match[str], order: str) -> str:
    """The `strptime` pattern for a date, in an `order` such as "dmy"."""
    if len(parts["last"]) == 4:
        order = order.replace("y", "Y")
    texts = parts.groupdict(default="")
    codes = {
        "weekday": "%A" if len(texts["weekday"]) > 3 else "%a",
        "first": f"%{order[0]}",
        "middle": f"%{order[1]}",
        "last": f"%{order[2]}",
        "hour": "%I" if texts["half"] else "%H",
        "minute": "%M",
        "second": "%S",
        "half": "%p",
        "zone": "%Z",
        "offset": "%z",
    }
    if len(texts["second"]) > 2:
        decimal_mark = texts["second"][2]
        codes["second"] = f"%S{decimal_mark}%f"

    # Replace from the right, so that the other parts keep their places.
    pattern = parts.string.upper()
    for name, code in reversed(codes.items()):
        if texts[name]:
            pattern = pattern[: parts.start(name)] + code + pattern[parts.end(name) :]
    return pattern
