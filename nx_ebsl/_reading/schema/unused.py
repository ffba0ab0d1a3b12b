"""Doubts about the columns that have no role, but may change what a row means."""

from typing import Any

import numpy as np

from ...evidence import _cells as cells
from ...evidence._advice import OPINION_NAMES
from ...evidence._cells import share
from .. import words
from ..table import Table
from ..words import ENDS, word

_SKIP = "if it has no bearing, name it in {}"


def doubt_void(table: Table, i: int) -> None:
    """A column such as `deleted_at` says that some rows no longer hold."""
    is_live = words.LIVE_HEADER.fullmatch(word(name := table.title(i)))
    if is_live or words.is_void(name):
        codes, found = cells.distinct(table.columns[i])
        is_no = np.isin(list(map(words.lookup_key, found)), ["false", "f", "no", "0"])
        void = is_no if is_live else ~(is_no | list(map(cells.is_missing, found)))
        if count := void[codes].sum():
            message = f"by the column {name!r}, {count:,} rows may no longer hold"
            table.doubt(message, f"take those rows out; or {_SKIP}", "skip_columns")


def doubt_unused(table: Table, i: int, found: dict[str, int], idle: bool) -> None:
    """An `idle` column is named as notes or row numbers are, or holds dates."""
    name, some = table.title(i), cells.sample(table.columns[i])
    numeric = share(some, cells.is_number) > 0.5 and i != table.relation
    whole = some if idle or numeric else cells.distinct(table.columns[i])[1]
    seen = set(map(words.lookup_key, whole)) - {""}
    valued = not {*words.VALUES, "sign", "word"}.isdisjoint(found)
    end = words.role_of(name)
    is_id = words.parts(name)[-1:] == ["id"] or (end in ENDS and not table.exact)

    def doubt_words(
        what: str = "may give a sign or a direction, and is ignored",
    ) -> None:
        ways = [x for x in [table.asking_values(i)] if x and not table.options.values]
        advice = "say what its words stand for, as in {}; or " * len(ways) + _SKIP
        table.doubt(f"the column {name!r} {what}", advice, *ways, "skip_columns")

    all_good = len(seen) == 1 and words.is_praise(min(seen))
    if idle:
        is_sign = seen <= set(words.SIGNS) and seen & words.TELLING_CELLS
        if is_sign and _unsigned(table, found):
            doubt_words()
    elif i == table.relation:
        if len(whole) > 1 or not all_good:
            doubt_words("tells relations apart, but all were read alike")
    elif end in ENDS and _is_rival(name, chosen := table.title(found[end])):
        message = f"{chosen!r} was read as the {end}, and {name!r} is ignored"
        table.doubts.append(table.ask(message, found, end))
    elif not valued and numeric and not is_id and share(some, cells.is_time) < 1:
        raise _no_rating(table, found)
    elif not valued and not is_id and not all_good:
        doubt_words("is ignored, and each row counts as one positive observation")
    elif numeric and not is_id:
        message = f"the column {name!r} holds numbers, and is ignored"
        message += ", unless it gets the role 'count'" * ("count" in word(name))
        table.doubts.append(table.ask(message, found))
    elif not all_good and _may_turn(table, name, seen, found):
        doubt_words()


def _no_rating(table: Table, found: dict[str, int]) -> ValueError:
    header = set(map(word, table.header or ()))
    for b, d, u in filter(header.issuperset, OPINION_NAMES):
        advice = f"add the columns p = 2 * {b} / {u} and n = 2 * {d} / {u}"
        return table.error("these are opinions, and no ratings", advice)
    return ValueError(table.ask("the header does not say which is the rating", found))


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
