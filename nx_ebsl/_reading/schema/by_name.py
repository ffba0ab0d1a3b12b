"""The roles that a header names, and doubts about the columns that get none."""

from typing import Any

from ..._common.doubt import Option
from ...evidence import _cells as cells
from ...evidence._advice import OPINION_NAMES
from ...evidence._cells import share
from .. import words
from ..table import Table
from ..words import ENDS, VALUES, role_of, word
from .likely import likely_roles, likely_values
from .matrix import AS_MATRIX
from .side import side_roles, topic_role


def roles(table: Table, fixed: dict[str, int]) -> dict[str, int]:
    names = table.header or []
    series = words.series_roles(names)
    found = {role: i for role, i in series.items() if i not in fixed.values()} | fixed
    found |= _named(table, found)
    rest = [i for i in range(len(names)) if i not in found.values()]
    found |= side_roles(table, rest, found)
    unknown = [
        i
        for i in rest
        if i not in found.values()
        and role_of(names[i]) not in ("ignored", "time")
        and (some := cells.sample(table.columns[i]))
        and share(some, cells.is_date) < 1
    ]
    _guess_ends(table, found, unknown)
    found |= topic_role(table, found)

    values = [role for role in VALUES if role in found]
    if values not in ([], ["rating"], ["p", "n"]):
        named = [names[found[role]] for role in values]
        main = ["rating"] if "rating" in found else values
        likely = table.naming({role: found[role] for role in (*ENDS, *main)})
        message = f"evidence is a rating, or p and n, but there is {named}"
        raise table.error(message, "say what to read, as in {}", likely)
    for i in rest:
        if i not in found.values():
            _doubt_unused(table, i, found, idle=i not in unknown)
    return found


def _named(table: Table, fixed: dict[str, int]) -> dict[str, int]:
    """The ends and the values, by their names."""
    names = {i: x for i, x in enumerate(table.header or ()) if i not in fixed.values()}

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
    if all(plain.values()):
        claims |= plain
    elif not all(map(claims.get, ENDS)) and all(parted.values()):
        claims |= parted  # such as from_address and to_address
    elif len(ends) == 2 > sum(map(len, plain.values())) and not all(
        map(claims.get, ENDS)
    ):
        claims |= {"source": [], "target": []}  # as user and buyer: either may rate
    found = {role: columns[0] for role, columns in claims.items() if columns}
    for role, columns in claims.items():
        if len(columns) > 1:
            first, second = (names[i] for i in columns[:2])
            message = f"both {first!r} and {second!r} could be the {role}"
            others = {k: i for k, i in (fixed | found).items() if k != role}
            ways = (
                table.naming(likely_roles(table, others | {role: i}), **{role: i})
                for i in columns[:2]
            )
            raise table.error(message, "say which with {} or {}", *ways)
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
        message = f"cannot tell source and target in the header {names[:12]}"
        advice, likely = "name them, as in {}", table.naming(likely_roles(table, found))
        entries = [x for column in table.columns[1:] for x in cells.sample(column)]
        if len(names) > 2 and share(entries, cells.is_number) == 1:
            ways = likely, {"matrix": True}, table.options.for_things
            raise table.error(message, f"{advice}; {AS_MATRIX}", *ways)
        raise table.error(message, advice, likely)
    found |= dict(zip(missing, others, strict=True))
    source, target = (names[found[role]] for role in ENDS)
    if word(source) == "user" or (missing[1:] and not words.in_order(source, target)):
        message = "the header does not say who rates whom"
        message += f", and {source!r} was taken to rate {target!r}"
        table.doubt(message, "confirm or change that, as in {}", table.naming(found))


def _doubt_unused(table: Table, i: int, found: dict[str, int], idle: bool) -> None:
    """An `idle` column is named as notes or row numbers are, or holds dates."""
    name, some = table.title(i), cells.sample(table.columns[i])
    numeric = share(some, cells.is_number) > 0.5 and i != table.relation
    whole = some if idle or numeric else cells.distinct(table.columns[i])[1]
    seen = set(map(words.lookup_key, whole)) - {""}
    valued = not {*words.VALUES, "sign", "word"}.isdisjoint(found)
    end, confirm = words.role_of(name), table.naming(found)
    is_id = words.parts(name)[-1:] == ["id"] or (end in ENDS and not table.exact)
    as_sign = seen <= set(words.SIGNS) and "p" not in found

    def doubt_words(message: str) -> None:
        advice, way = (
            "say what its words stand for, as in {}",
            likely_values(table.columns[i]),
        )
        if as_sign and i != table.relation:
            advice, way = "read it as the sign with {}", table.naming(found, sign=i)
        ways: list[Option] = [way] if way and table.options.values is None else []
        advices = [advice] * len(ways)
        # With no other rating, to confirm would be to call a bad word praise.
        if valued or not ways or -1 not in map(words.likely_value, seen):
            advices, ways = [*advices, "confirm that with {}"], [*ways, confirm]
        table.doubt(f"the column {name!r} {message}", ", or ".join(advices), *ways)

    may_turn = "may give a sign or a direction, and is ignored"
    all_good = len(seen) == 1 and words.likely_value(min(seen)) == 1
    all_good &= seen.isdisjoint(["t", *words.TRUTH])
    if idle:
        if as_sign and seen & words.TELLING_CELLS and _unsigned(table, found):
            doubt_words(may_turn)
    elif i == table.relation:
        if len(whole) > 1 or not all_good:
            doubt_words("tells relations apart, but all were read alike")
    elif end in ENDS and _is_rival(name, chosen := table.title(found[end])):
        message = f"{chosen!r} was read as the {end}, and {name!r} is ignored"
        other = table.naming(found, **{end: i})
        table.doubt(
            message, "confirm that with {}, or change it with {}", confirm, other
        )
    elif not valued and numeric and not is_id and share(some, cells.is_time) < 1:
        raise _no_rating(table, found, name)
    elif not valued and not is_id and not all_good:
        doubt_words("is ignored, and each row counts as one positive observation")
    elif numeric and not is_id:
        message = f"the column {name!r} holds numbers, and is ignored"
        table.doubt(message, "confirm that with {}", confirm)
    elif not all_good and _may_turn(table, name, seen, found):
        doubt_words(may_turn)


def _no_rating(table: Table, found: dict[str, int], name: Any) -> ValueError:
    header = set(map(word, table.header or ()))
    for b, d, u in filter(header.issuperset, OPINION_NAMES):
        advice = f"add the columns p = 2 * {b} / {u} and n = 2 * {d} / {u}"
        return table.error("these are opinions, and no ratings", advice)
    likely = likely_roles(table, found)
    name = table.title(likely["rating"]) if "rating" in likely else name
    message = f"the column {name!r} may or may not be a rating"
    ways = table.naming(likely), table.naming(found)
    return table.error(
        message, "read it with {}, or count each row once with {}", *ways
    )


def _is_rival(dropped: Any, chosen: Any) -> bool:
    """Whether the dropped name fits as well, as `seller` does beside `product`."""
    vague = word(chosen) in words.THINGS or word(chosen) == "user"
    return vague and word(dropped) not in words.THINGS


def _may_turn(table: Table, name: Any, seen: set[str], found: dict[str, int]) -> bool:
    """Whether a column that says these words may give a sign or a direction."""
    if table.options.scale and seen <= set(words.SIGNS):  # stars have their sign
        return False
    ends = {word(table.title(found[role])) for role in ENDS}
    tells = len(seen) < 20 and (
        seen & words.TELLING_CELLS or set(map(word, seen)) == ends
    )
    if tells or words.TELLING_HEADER.search(word(name)):
        return True
    is_verdict = (
        seen == {"t", "f"}
        or (len(seen) in (2, 3) and words.VERDICT_HEADER.search(word(name)))
        or (len(seen) < 6 and any(map(words.BAD_WORD.match, seen)))
    )
    return bool(is_verdict) and _unsigned(table, found)


def _unsigned(table: Table, found: dict[str, int]) -> bool:
    """Whether every row reads as good news."""
    if table.options.scale is not None or not {"sign", "word", "p"}.isdisjoint(found):
        return False
    ratings = table.columns[found["rating"]] if "rating" in found else table.numbers[:0]
    return not any(map(cells.is_negative, cells.distinct(ratings)[1]))
