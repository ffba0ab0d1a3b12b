"""The columns beside the ends and the ratings: kinds, signs, directions and times."""

from datetime import time, timedelta
from enum import IntEnum
from typing import Any

from ...evidence import _cells as cells
from ...evidence._cells import share
from ...evidence._edges import KINDS
from .. import not_rated, words
from ..table import Roles, Table
from ..words import lookup_key, role_of, word

_TOPIC_HEADERS = ("topic", "topicid", "topicname")


class _TimeForm(IntEnum):
    """The forms of a column of times, from the one that tells the most."""

    DATE = 0
    COUNTER = 1
    CLOCK = 2


def side_roles(table: Table, columns: list[int], found: Roles) -> Roles:
    """The roles of those of some `columns` that hold kinds, signs, directions or times.

    `found` has the roles that other columns have already.
    """
    side: Roles = {}
    times = []
    for i in columns:
        role = _side_role(table, i, found)
        if role == "time":
            times.append(i)
        elif role is not None:
            if role in side and role not in table.options.asked:
                both = f"columns {side[role]} and {i} (from 0) could both be the {role}"
                raise table.error(both, "name the right one in {}", "columns")
            side[role] = i
    return side | _time_roles(table, times)


def topic_role(table: Table, found: Roles) -> Roles:
    """A column called "topic", unless it is one that has another role."""
    for i in table.free(found):
        if word(table.title(i)) in _TOPIC_HEADERS:
            return {"topic": i}
    return {}


def _side_role(table: Table, i: int, found: Roles) -> str | None:
    """The role that the name and the cells of one column suggest, if any."""
    # An empty title would stand for the index that pandas writes.
    name = "column" if table.header is None else table.header[i]
    sample = table.sample(i)
    holds_kinds = share(sample, lambda cell: lookup_key(cell) in KINDS) > 0.5
    if holds_kinds or role_of(name) == "kind":
        return "kind"
    if role_of(name) == "ignored" or not sample or words.is_void(name):
        return None

    seen = set(map(lookup_key, sample))
    if _holds_directions(word(name), seen):
        return "direction"
    is_signed = table.options.scale or found.keys() & {"p", "n", "sign", "word"}
    rated = set(map(lookup_key, not_rated.without_codes(sample, table.options)))
    if rated and not is_signed and _holds_signs(word(name), rated):
        return "sign"
    has_evidence = bool(found.keys() & {*words.VALUES, "word"})
    if _holds_times(name, sample, has_evidence):
        return "time"
    return None


def _holds_directions(name: str, seen: set[str]) -> bool:
    """Whether a column of these words says which rows count both ways."""
    if name in ("directed", "undirected"):
        return seen <= {*words.BOTH_WAYS, *words.TRUTH}
    if name != "direction" and "both" in seen:  # it may mean anything elsewhere
        return False
    return seen <= set(words.BOTH_WAYS)


def _holds_signs(name: str, seen: set[str]) -> bool:
    """Whether a column of these words says which rows are good, and which bad."""
    is_plus_or_minus_one = "-1" in seen and seen <= {"1", "+1", "-1"}
    if name in ("type", "relation", "sentiment") and is_plus_or_minus_one:
        return True
    if name in ("sign", "polarity"):
        return all(words.sign_of(said) in (1, 0, -1) for said in seen)
    # A column of nothing but dashes is more likely an empty one.
    if seen <= {"-", "–", "neutral"} and name != "type":
        return False
    return seen <= set(words.PLAIN_SIGNS)


def _holds_times(name: Any, sample: list[Any], has_evidence: bool) -> bool:
    """Whether a column with this name and these cells holds dates or counters."""
    if role_of(name) == "time" or share(sample, cells.is_date) == 1:
        return True
    first, last = words.outer_parts(name)
    if last in words.TIMES:
        return share(sample, _is_point_in_time) > 0.5
    # Numbers under any other name might be the rating, if there is no other.
    if not has_evidence:
        return False
    names_a_count = first in words.COUNTERS or first in words.PERIODS
    if names_a_count and share(sample, cells.is_number) == 1:
        return True
    if last == "id" or last in words.AMOUNTS:
        return False
    return share(sample, cells.is_time) == 1


def _is_point_in_time(cell: Any) -> bool:
    """Whether a cell is a date in any spelling, or a Unix time."""
    return cells.is_time(cell) or cells.is_compact_date(cell)


def _time_roles(table: Table, times: list[int]) -> Roles:
    """The time, a clock beside a date, and a rival that would make the time unclear."""
    if not times:
        return {}
    forms = {i: _time_form(table, i) for i in times}
    best_form = min(forms.values())
    best = [i for i in times if forms[i] == best_form]
    clocks = [i for i in times if forms[i] == _TimeForm.CLOCK and i not in best]

    roles = {"time": best[0]}
    if len(best) > 1:
        roles["rival time"] = best[1]
    if clocks:
        roles["clock"] = clocks[0]
    return roles


def _time_form(table: Table, i: int) -> _TimeForm:
    """The form of a column of times, by its first cell."""
    cell = table.sample(i)[0]
    starts_with_hour = ":" in str(cell).strip()[:3]
    if isinstance(cell, time | timedelta) or starts_with_hour:
        return _TimeForm.CLOCK
    if _is_point_in_time(cell) and not words.is_counter(table.title(i)):
        return _TimeForm.DATE
    return _TimeForm.COUNTER
