"""The roles that a header names."""

from typing import Any

from ...evidence import _cells as cells
from ...evidence._cells import share
from .. import words
from ..table import Table
from ..words import ENDS, VALUES, role_of, word
from .matrix import AS_MATRIX
from .side import side_roles, topic_role
from .unused import doubt_unused


def roles(table: Table, fixed: dict[str, int]) -> dict[str, int]:
    names = table.header or []
    series = words.series_roles(names)
    found = {role: i for role, i in series.items() if i not in fixed.values()} | fixed
    found |= _named(table, found)
    found |= side_roles(table, table.free(found), found)
    unknown = [
        i
        for i in table.free(found)
        if role_of(names[i]) not in ("ignored", "time")
        and (some := cells.sample(table.columns[i]))
        and share(some, cells.is_date) < 1
    ]
    _guess_ends(table, found, unknown)
    found |= topic_role(table, found)

    values = [role for role in VALUES if role in found]
    if values not in ([], ["rating"], ["p", "n"]):
        named = [names[found[role]] for role in values]
        message = f"evidence is a rating, or p and n, but there is {named}"
        raise ValueError(table.ask(message, {x: found[x] for x in ENDS}, "rating"))
    for i in table.free(found):
        if not words.is_void(names[i]):  # `plan` has a doubt about those
            doubt_unused(table, i, found, idle=i not in unknown)
    return found


def _named(table: Table, fixed: dict[str, int]) -> dict[str, int]:
    """The ends and the values, by their names."""
    names = {i: table.title(i) for i in table.free(fixed)}

    def called(role: str, meaning: Any = role_of) -> list[int]:
        return [i for i, x in names.items() if meaning(x) == role and role not in fixed]

    def holds(i: int, test: Any) -> bool:
        return share(cells.sample(table.columns[i]), test) > 0.5

    claims = {x: called(x) for x in (*ENDS, "p", "n", "source_type", "target_type")}
    # A rating's column may hold only signs, and a sign may stand beside an amount.
    ratings = called("rating")
    if not (ratings or claims["p"] or {"rating", "p"} & set(fixed)):
        ratings = [i for i in called("sentiment", word) if holds(i, cells.is_number)]
    signs = [
        i
        for i in ratings
        if (word(names[i]) == "sign" and len(ratings) > 1)
        or holds(i, lambda x: words.lookup_key(x) in words.SIGNS)
    ]
    claims |= {"sign": signs, "rating": [i for i in ratings if i not in signs]}

    plain = {
        x: [i for i in claims[x] if word(names[i]) not in words.WEAK] for x in ENDS
    }
    parted = {x: plain[x] or called(x, words.end_of)[:1] for x in ENDS}
    ends = claims["source"] + claims["target"]
    lacks_end = not all(map(claims.get, ENDS))
    if all(plain.values()):
        claims |= plain
    elif lacks_end and all(parted.values()):
        claims |= parted  # such as from_address and to_address
    elif lacks_end and len(ends) == 2 > sum(map(len, plain.values())):
        claims |= {"source": [], "target": []}  # as user and buyer: either may rate
    parties = {x: claims[x] or called(x, words.party_of) for x in ENDS}
    if all(parties[x] or x in fixed for x in ENDS):
        claims |= parties  # such as worker and task
    found = {role: columns[0] for role, columns in claims.items() if len(columns) == 1}
    for role, columns in claims.items():
        if len(columns) > 1:
            first, second = (names[i] for i in columns[:2])
            message = f"both {first!r} and {second!r} could be the {role}"
            raise ValueError(table.ask(message, fixed | found, role))
    return found


def _guess_ends(table: Table, found: dict[str, int], unknown: list[int]) -> None:
    names = table.header or []
    for i in unknown:
        if role := words.end_of(names[i]):
            found.setdefault(role, i)
    missing = [role for role in ENDS if role not in found]
    others = [i for i in unknown if i not in found.values()]
    if not missing:
        return
    if len(others) > len(missing) and words.in_order(*(names[i] for i in others[:2])):
        others = others[:2]
    if len(others) != len(missing):
        asked = table.ask("the header does not say who rates whom", found)
        entries = [x for column in table.columns[1:] for x in cells.sample(column)]
        if len(names) > 2 and share(entries, cells.is_number) == 1:
            ways = *asked.options, {"matrix": True}, table.options.for_things
            raise table.error(asked.message, f"{asked.advice}; {AS_MATRIX}", *ways)
        raise ValueError(asked)
    found |= dict(zip(missing, others, strict=True))
    source, target = (names[found[role]] for role in ENDS)
    is_vague = word(source) == "user" or word(source) in words.THINGS
    if is_vague or (missing[1:] and not words.in_order(source, target)):
        message = "the header does not say who rates whom"
        message += f", and {source!r} was taken to rate {target!r}"
        table.doubts.append(table.ask(message, found, *ENDS))
