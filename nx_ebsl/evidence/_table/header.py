"""The roles of the columns of a table with a header."""

from typing import Any

from . import cells, words
from .cells import share
from .doubts import AS_MATRIX, SETTLE, advice, doubt_dropped, doubt_header
from .table import Hints, Table
from .words import ENDS, VALUES, role_of, word

_FROM_TO = {
    "from": "source",
    "source": "source",
    "src": "source",
    "by": "source",
} | dict.fromkeys(["to", "target", "dst"], "target")


def roles(table: Table, hints: Hints) -> dict[str, int]:
    names = table.header or []
    if words.is_series(names):
        return dict(zip((*ENDS, "rating"), range(len(names)), strict=False))
    found = _named(table, names)
    rest = [i for i in range(len(names)) if i not in found.values()]
    found |= side_roles(table, rest, found, hints)
    unknown = [
        i
        for i in rest
        if i not in found.values()
        and role_of(names[i]) not in ("ignored", "time")
        and (some := cells.sample(table.columns[i]))
        and share(some, cells.is_date) < 1
    ]
    _find_ends(table, found, unknown, hints)

    values = [role for role in VALUES if role in found]
    if values not in ([], ["rating"], ["p", "n"]):
        named = [names[found[role]] for role in values]
        raise table.unclear(
            f"evidence is a rating, or p and n, but there is {named}; {SETTLE}"
        )
    for i in rest:
        if i not in found.values():
            doubt_dropped(table, i, found, hints, idle=i not in unknown)
    if hints.header is None and table.delimiter and not values:
        doubt_header(table)
    return found


def _named(table: Table, names: list[Any]) -> dict[str, int]:
    """The ends and the values, by their names."""
    claims: dict[str, list[int]] = {}
    for i, name in enumerate(names):
        if (role := role_of(name)) in (*ENDS, *VALUES, "source_type", "target_type"):
            claims.setdefault(str(role), []).append(i)
    # A rating's column may hold only signs, and a sign may stand beside an amount.
    ratings = claims.pop("rating", [])
    signs = [
        i
        for i in ratings
        if (word(names[i]) == "sign" and len(ratings) > 1)
        or share(cells.sample(table.columns[i]), lambda x: words.said(x) in words.SIGNS)
        > 0.5
    ]
    claims |= {"sign": signs, "rating": [i for i in ratings if i not in signs]}
    plain = {
        x: [i for i in claims.get(x, []) if word(names[i]) not in words.WEAK]
        for x in ENDS
    }
    ends = [i for x in ENDS for i in claims.get(x, [])]
    if all(plain.values()):
        claims |= plain
    elif len(ends) == 2 > sum(map(len, plain.values())) and not all(
        map(claims.get, ENDS)
    ):
        claims |= {"source": [], "target": []}  # as user and buyer: either may rate
    for role, columns in claims.items():
        if len(columns) > 1:
            first, second = (names[i] for i in columns[:2])
            raise table.unclear(
                f"both {first!r} and {second!r} could be the {role}; {SETTLE}"
            )
    return {role: columns[0] for role, columns in claims.items() if columns}


def side_roles(
    table: Table, columns: list[int], found: dict[str, int], hints: Hints
) -> dict[str, int]:
    """Which of the `columns` hold kinds, signs, directions and times."""
    valued = any(role in found for role in VALUES)
    signed = hints.scale is None and not {"p", "n", "sign"} & set(found)
    side: dict[str, int] = {}
    times = []
    for i in columns:
        name = "column" if table.header is None else table.header[i]
        some = cells.sample(table.columns[i])
        said = set(map(words.said, some))
        role = None
        if role_of(name) == "kind" or share(some, words.kind_of) > 0.5:
            role = "kind"
        elif role_of(name) == "ignored" or not some:
            continue
        elif said <= set(words.BOTH_WAYS) - {"both"} or (
            word(name) in ("directed", "undirected", "direction")
            and said
            <= {*words.BOTH_WAYS, *(words.TRUTH if word(name) != "direction" else ())}
        ):
            role = "direction"
        elif signed and _holds_signs(name, said):
            role = "sign"
        elif _holds_times(name, some, valued, headed=table.header is not None):
            times.append(i)
        if role in side:
            raise table.unclear(
                f"columns {side[role]} and {i} (from 0) could both be the {role}; "
                f"{SETTLE}"
            )
        if role is not None:
            side[role] = i
    return side | _time_roles(table, times)


def _holds_signs(name: Any, said: set[str]) -> bool:
    if word(name) in ("type", "relation", "sentiment") and said - {"1", "+1"} == {"-1"}:
        return True
    if word(name) in ("sign", "polarity"):
        return all(words.sign_of(x) in (1, 0, -1) for x in said)
    # A column of nothing but dashes is more likely an empty one.
    dashes = said <= {"-", "–", "neutral"} and word(name) != "type"
    return said <= set(words.PLAIN_SIGNS) and not dashes


def _holds_times(name: Any, some: list[Any], valued: bool, headed: bool) -> bool:
    parts = words.parts(name) or [""]
    if role_of(name) == "time" or share(some, cells.is_date) == 1:
        return True
    # Numbers under any other name might be the rating, if there is no other.
    if headed and parts[-1] in ("time", "date", "timestamp", "at"):
        return share(some, lambda x: cells.is_time(x) or cells.is_compact_date(x)) > 0.5
    is_counter = parts[0] in words.COUNTERS and share(some, cells.is_number) == 1
    is_other = parts[-1] == "id" or parts[-1] in words.AMOUNTS
    return valued and (is_counter or (not is_other and share(some, cells.is_time) == 1))


def _time_roles(table: Table, times: list[int]) -> dict[str, int]:
    """The time, a clock beside a date, and a rival that would make the time unclear."""

    def rank(i: int) -> int:
        first = cells.sample(table.columns[i])[0]
        if isinstance(first, str) and ":" in first.strip()[:3]:
            return 2
        return 0 if cells.is_time(first) or cells.is_compact_date(first) else 1

    ranks = {i: rank(i) for i in times}
    best = [i for i in times if ranks[i] == min(ranks.values())]
    found = dict(zip(("time", "rival time"), best, strict=False))
    clocks = [i for i in times if ranks[i] == 2 and i not in best]
    return found | dict(zip(["clock"], clocks, strict=False))


def _find_ends(
    table: Table, found: dict[str, int], unknown: list[int], hints: Hints
) -> None:
    names = table.header or []
    for i in unknown:  # such as from_address and to_address
        parts = words.parts(names[i]) or [""]
        if role := _FROM_TO.get(parts[0]) or _FROM_TO.get(parts[-1]):
            found.setdefault(role, i)
    missing = [role for role in ENDS if role not in found]
    others = [i for i in unknown if i not in found.values()]
    if (
        missing
        and len(others) > len(missing)
        and words.in_order(*(names[i] for i in others[:2]))
    ):
        others = others[:2]
    if missing and len(others) != len(missing):
        entries = [x for column in table.columns[1:] for x in cells.sample(column)]
        numeric = len(names) > 2 and share(entries, cells.is_number) == 1
        raise table.unclear(
            f"cannot tell source and target in the header {names[:12]}; {SETTLE}"
            + (f", or {AS_MATRIX}" if numeric else "")
        )
    found |= dict(zip(missing, others, strict=False))
    source, target = (names[found[role]] for role in ENDS)
    if (len(missing) == 2 and not words.in_order(source, target)) or (
        len(missing) == 1 and word(source) == "user"
    ):
        table.doubt(
            f"the header does not say who rates whom, and {source!r} was taken to rate "
            f"{target!r}; confirm or change that, as in {advice(names, found)}"
        )
