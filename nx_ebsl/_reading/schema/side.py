"""The columns beside the ends and the ratings: kinds, signs, directions and times."""

from datetime import time, timedelta
from typing import Any

from ...evidence import _cells as cells
from ...evidence._cells import share
from ...evidence._edges import KINDS
from .. import words
from ..table import Table
from ..words import lookup_key, role_of, word

_TOPICS = ("topic", "topicid", "topicname")


def side_roles(
    table: Table, columns: list[int], found: dict[str, int]
) -> dict[str, int]:
    valued = not {*words.VALUES, "word"}.isdisjoint(found)
    has_sign = table.options.scale or found.keys() & {"p", "n", "sign", "word"}
    side: dict[str, int] = {}
    times = []
    for i in columns:
        name = "column" if table.header is None else table.header[i]
        some = cells.sample(table.columns[i])
        seen, role = set(map(lookup_key, some)), None
        has_kinds = share(some, lambda x: lookup_key(x) in KINDS) > 0.5
        if has_kinds or role_of(name) == "kind":
            role = "kind"
        elif role_of(name) == "ignored" or not some or words.is_void(name):
            continue
        elif _holds_directions(word(name), seen):
            role = "direction"
        elif not has_sign and _holds_signs(word(name), seen):
            role = "sign"
        elif _holds_times(name, some, valued):
            times.append(i)
        if role in side and role not in table.options.asked:
            both = f"columns {side[role]} and {i} (from 0) could both be the {role}"
            raise table.error(both, "name the right one in {}", "columns")
        if role is not None:
            side[role] = i
    return side | _time_roles(table, times)


def topic_role(table: Table, found: dict[str, int]) -> dict[str, int]:
    """A column called "topic", unless it is one that has another role."""
    free = [i for i in table.free(found) if word(table.title(i)) in _TOPICS]
    return {"topic": free[0]} if free else {}


def _holds_directions(name: str, seen: set[str]) -> bool:
    truth = words.TRUTH if name in ("directed", "undirected") else {}
    is_named = bool(truth) or name == "direction"
    return seen <= {*words.BOTH_WAYS, *truth} and (is_named or "both" not in seen)


def _holds_signs(name: str, seen: set[str]) -> bool:
    if name in ("type", "relation", "sentiment") and seen - {"1", "+1"} == {"-1"}:
        return True
    if name in ("sign", "polarity"):
        return all(words.sign_of(x) in (1, 0, -1) for x in seen)
    # A column of nothing but dashes is more likely an empty one.
    dashes = seen <= {"-", "–", "neutral"} and name != "type"
    return seen <= set(words.PLAIN_SIGNS) and not dashes


def _holds_times(name: Any, some: list[Any], valued: bool) -> bool:
    first, *_, last = 2 * (words.parts(name) or [""])
    if role_of(name) == "time" or share(some, cells.is_date) == 1:
        return True
    if last in words.TIMES:
        return share(some, lambda x: cells.is_time(x) or cells.is_compact_date(x)) > 0.5
    # Numbers under any other name might be the rating, if there is no other.
    if first in words.COUNTERS | words.PERIODS and share(some, cells.is_number) == 1:
        return valued
    is_other = last == "id" or last in words.AMOUNTS
    return valued and not is_other and share(some, cells.is_time) == 1


def _time_roles(table: Table, times: list[int]) -> dict[str, int]:
    """The time, a clock beside a date, and a rival that would make the time unclear."""

    def rank(i: int) -> int:
        x = cells.sample(table.columns[i])[0]
        if isinstance(x, time | timedelta) or ":" in str(x).strip()[:3]:
            return 2
        is_date = cells.is_time(x) or cells.is_compact_date(x)
        return 0 if is_date and not words.is_counter(table.title(i)) else 1

    ranks = {i: rank(i) for i in times}
    best = [i for i in times if ranks[i] == min(ranks.values())]
    found = dict(zip(("time", "rival time"), best, strict=False))
    clocks = [i for i in times if ranks[i] == 2 and i not in best]
    return found | dict(zip(["clock"], clocks, strict=False))
