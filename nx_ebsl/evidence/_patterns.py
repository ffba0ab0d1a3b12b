"""One date, by the user's `strptime` pattern, with none of its fields ignored.

`strptime` reads some fields and then ignores them, with no error:

====================================  ===============================================
A zone's name                         We apply it.
A week, unless there is a weekday     We take the week's first day.
AM or PM beside %H; most weekdays;    We check that the field agrees with the date
a field that another one overrides    that was read, and refuse the date if not.
====================================  ===============================================
"""

import re
import time
from datetime import datetime
from functools import lru_cache

from ._dates import TICKS_PER_SECOND, ZONES, UnreadableDate, ticks_of

#: A field of a pattern, such as %Y. The field %% is a percent sign.
_FIELD = re.compile("%.")
#: Each way to number weeks, with a field and a text for the first day of such a week.
_WEEKS = {"%W": ("%w", "1"), "%U": ("%w", "0"), "%V": ("%u", "1")}
_WEEKDAY_NAMES = {"%a", "%A"}
_WEEKDAYS = {*_WEEKDAY_NAMES, "%w", "%u"}
_MONTHS = {"%m", "%b", "%B"}
_YEARS = {"%y", "%Y"}
_HOURS = {"%H", "%I"}
#: Fields that fix the day. %c and %x stand for whole dates.
_DAYS = {"%d", "%j", "%c", "%x"}


def read(text: str, pattern: str) -> float:
    """The ticks of a date that fits a pattern."""
    fields = _fields_of(pattern)
    says_half = "%p" in fields or " am" in pattern.lower()
    if "%I" in fields and not (says_half or "%H" in fields):
        raise UnreadableDate(
            f"could be AM or PM, since {pattern!r} has %I but no %p",
            _with_field(pattern, "%I", "%H"),
        )

    try:
        plain_pattern, hours_east = _without_zone_name(text, pattern)
        moment = _parsed(text, plain_pattern, fields)
    except (ValueError, LookupError, re.error):  # the last is for a repeated field
        raise UnreadableDate(f"does not fit {pattern!r}") from None

    for field in _may_be_ignored(fields):
        if not _agrees(moment, field, text, plain_pattern):
            raise _disagreement(moment, field, pattern)
    return ticks_of(moment) - hours_east * 3600 * TICKS_PER_SECOND


@lru_cache(maxsize=16)
def _fields_of(pattern: str) -> frozenset[str]:
    """The fields that a pattern has."""
    return frozenset(_FIELD.findall(pattern))


def _with_field(pattern: str, field: str, replacement: str) -> str:
    """The pattern with something else in the place of one field."""
    pieces = re.split("(%.)", pattern)
    return "".join(replacement if piece == field else piece for piece in pieces)


def _without_zone_name(text: str, pattern: str) -> tuple[str, int]:
    """The pattern with the text's own zone name for %Z, and that zone's hours east.

    `strptime` knows only the machine's own zone by name.
    """
    if "%Z" not in pattern:
        return pattern, 0
    words = re.findall(r"(?i)\b(?:[a-z]{1,3}t|utc)\b|(?<=\d)z$", text)
    names = [word for word in words if word.lower() not in ("sat", "oct", "sept", "at")]
    zone = names[-1]
    pattern = pattern.replace("%Z", zone)
    if "%z" in pattern:  # the offset says it all
        return pattern, 0
    return pattern, ZONES[zone.lower()]


def _parsed(text: str, pattern: str, fields: frozenset[str]) -> datetime:
    """What `strptime` reads. A week means its first day, as a month does."""
    weeks = fields.intersection(_WEEKS)
    if not weeks or fields & _DAYS or fields & _WEEKDAYS:
        return datetime.strptime(text, pattern)

    week = min(weeks)
    weekday_field, first_day = _WEEKS[week]
    moment = datetime.strptime(f"{text} {first_day}", f"{pattern} {weekday_field}")
    if week != "%V":
        # Week 0 holds the days before week 1, and starts only with its year.
        year = datetime.strptime(text, pattern).year
        if moment.year < year:
            moment = moment.replace(year=year, month=1, day=1)
    return moment


@lru_cache(maxsize=16)
def _may_be_ignored(fields: frozenset[str]) -> list[str]:
    """Those of a pattern's fields that `strptime` may have read, but not used."""
    suspects = set(_WEEKDAYS)
    if "%I" not in fields or "%H" in fields:
        suspects.add("%p")
    for alternatives in (_MONTHS, _YEARS, _HOURS):
        if len(fields & alternatives) > 1:
            suspects |= alternatives
    # A day of the year overrides a week, and both override a month and its day.
    if "%j" in fields or fields.intersection(_WEEKS):
        suspects |= {"%j", "%W", "%U", "%d", *_MONTHS}
    if "%V" in fields:  # `strptime` uses the weekday of an ISO week, and insists on it
        suspects -= _WEEKDAYS
    return sorted(suspects & fields)


def _agrees(moment: datetime, field: str, text: str, pattern: str) -> bool:
    """Whether the text has in one field what the date that was read would have."""
    expected = moment.strftime(field)
    if field in _WEEKDAY_NAMES:  # which is common, and needs no second reading
        return expected.lower() in text.lower()

    spellings = [expected]
    if expected.isdigit():
        spellings.append(str(int(expected)))
    return any(_fits(text, _with_field(pattern, field, each)) for each in spellings)


def _fits(text: str, pattern: str) -> bool:
    """Whether the text fits a pattern."""
    try:
        time.strptime(text, pattern)
    except ValueError:
        return False
    return True


def _disagreement(moment: datetime, field: str, pattern: str) -> UnreadableDate:
    """The error for a field that says something other than the rest of the date."""
    problem = (
        f"would be read as {moment:%Y-%m-%d %H:%M}, which ignores what it has for "
        f"{field} in {pattern!r}"
    )
    fields = _fields_of(pattern)
    if field == "%p" and "%H" in fields and "%I" not in fields:
        return UnreadableDate(problem, _with_field(pattern, "%H", "%I"))
    return UnreadableDate(problem)
