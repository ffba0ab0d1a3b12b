"""The roles that a header names."""

from collections.abc import Callable
from typing import Any, TypeAlias

from ...evidence import _cells as cells
from ...evidence._cells import share
from .. import words
from ..table import NO_NETWORK, Roles, Table
from ..words import ENDS, VALUES, role_of, word
from .matrix import AS_MATRIX
from .side import side_roles, topic_role
from .unused import check_unused

#: For each role: all the columns that could have it.
_Claims: TypeAlias = dict[str, list[int]]

_WHO_RATES_WHOM = "the header does not say who rates whom"


def roles(table: Table, fixed: Roles) -> Roles:
    """The roles of the columns of a table with a header. Some are `fixed` already."""
    series = words.series_roles(table.header or [])
    found = {role: i for role, i in series.items() if i not in fixed.values()}
    found |= fixed
    found |= _named_roles(table, found)
    found |= side_roles(table, table.free(found), found)
    unknown = [i for i in table.free(found) if not _is_idle(table, i)]
    found = _with_both_ends(table, found, unknown)
    found |= topic_role(table, found)

    _check_evidence_roles(table, found)
    for i in table.free(found):
        if not words.is_void(table.title(i)):  # `plan` warns of those
            check_unused(table, i, found, is_idle=i not in unknown)
    return found


def _is_idle(table: Table, i: int) -> bool:
    """Whether a column is named as notes or row numbers are, is empty, or has dates."""
    if role_of(table.title(i)) in ("ignored", "time"):
        return True
    sample = table.sample(i)
    return not sample or share(sample, cells.is_date) == 1


def _check_evidence_roles(table: Table, found: Roles) -> None:
    """Refuse a p without an n, and either of them beside a rating."""
    present = [role for role in VALUES if role in found]
    if present not in ([], ["rating"], ["p", "n"]):
        titles = [table.title(found[role]) for role in present]
        message = f"evidence is a rating, or p and n, but there is {titles}"
        ends = {end: found[end] for end in ENDS}
        raise ValueError(table.ask(message, ends, "rating"))


def _named_roles(table: Table, fixed: Roles) -> Roles:
    """The ends and the values, by their names. Two columns for one role are refused."""
    claims = _end_claims(table, fixed)
    for role in ("p", "n", "source_type", "target_type"):
        claims[role] = _called(table, fixed, role)
    has_evidence = bool(claims["p"]) or "rating" in fixed or "p" in fixed
    claims |= _rating_claims(table, fixed, has_evidence)

    found = {role: columns[0] for role, columns in claims.items() if len(columns) == 1}
    for role, columns in claims.items():
        if len(columns) > 1:
            first = table.title(columns[0])
            second = table.title(columns[1])
            message = f"both {first!r} and {second!r} could be the {role}"
            raise ValueError(table.ask(message, fixed | found, role))
    return found


def _called(
    table: Table, fixed: Roles, role: str, meaning: Callable[[Any], Any] = role_of
) -> list[int]:
    """The free columns whose title has this `meaning`; none if the role is fixed."""
    if role in fixed:
        return []
    return [i for i in table.free(fixed) if meaning(table.title(i)) == role]


def _rating_claims(table: Table, fixed: Roles, has_evidence: bool) -> _Claims:
    """The columns that are named as ratings, parted into signs and amounts."""
    named = _called(table, fixed, "rating")
    if not named and not has_evidence:
        for i in _called(table, fixed, "sentiment", word):
            if share(table.rated_sample(i), cells.is_number) > 0.5:
                named.append(i)

    claims: _Claims = {"sign": [], "rating": []}
    for i in named:
        is_beside_an_amount = word(table.title(i)) == "sign" and len(named) > 1
        holds_signs = share(table.rated_sample(i), _is_sign_word) > 0.5
        if is_beside_an_amount or holds_signs:
            claims["sign"].append(i)
        else:
            claims["rating"].append(i)
    return claims


def _is_sign_word(cell: Any) -> bool:
    """Whether a cell is a word such as "support" or "oppose"."""
    return words.lookup_key(cell) in words.SIGNS


def _end_claims(table: Table, fixed: Roles) -> _Claims:
    """The columns that are named as the source, and as the target."""
    claims = _claims_by_plainest_words(table, fixed)
    # Words such as worker and task count only if they leave no end open.
    with_parties = dict(claims)
    for end in ENDS:
        if not claims[end]:
            with_parties[end] = _called(table, fixed, end, words.party_of)
    if all(with_parties[end] or end in fixed for end in ENDS):
        return with_parties
    return claims


def _claims_by_plainest_words(table: Table, fixed: Roles) -> _Claims:
    """The claims to the ends, where `rater` goes before a weak word such as `buyer`."""
    named = {end: _called(table, fixed, end) for end in ENDS}
    plain = {
        end: [i for i in named[end] if word(table.title(i)) not in words.WEAK]
        for end in ENDS
    }
    if all(plain.values()):
        return plain
    if all(named.values()):
        return named

    # One end has no name of its own. It may have one such as `from_address`.
    by_parts = dict(plain)
    for end in ENDS:
        if not plain[end]:
            by_parts[end] = _called(table, fixed, end, words.end_of)[:1]
    if all(by_parts.values()):
        return by_parts

    named_count = len(named["source"]) + len(named["target"])
    plain_count = len(plain["source"]) + len(plain["target"])
    if named_count == 2 and plain_count < 2:  # as user and buyer: either may rate
        return {"source": [], "target": []}
    return named


def _with_both_ends(table: Table, found: Roles, unknown: list[int]) -> Roles:
    """The roles, with `unknown` columns for the ends that the header does not name."""
    found = dict(found)
    for i in unknown:
        end = words.end_of(table.title(i))
        if end is not None:
            found.setdefault(end, i)
    open_ends = [end for end in ENDS if end not in found]
    if not open_ends:
        return found

    candidates = [i for i in unknown if i not in found.values()]
    # In a table of totals, `stars_1` and `stars_2` are no pair of nodes.
    if len(candidates) > len(open_ends) and not words.names_totals(table.header or []):
        first, second = candidates[:2]
        if words.in_order(table.title(first), table.title(second)):
            candidates = [first, second]
    if len(candidates) != len(open_ends):
        raise _no_ends_error(table, found)
    found.update(zip(open_ends, candidates, strict=True))

    source = table.title(found["source"])
    target = table.title(found["target"])
    is_by_order_alone = len(open_ends) == 2 and not words.in_order(source, target)
    is_topic = "source" in open_ends and word(source) == "topic"
    if words.is_vague_end(source) or is_by_order_alone or is_topic:
        message = f"{_WHO_RATES_WHOM}, and {source!r} was taken to rate {target!r}"
        table.warnings.append(table.ask(message, found, *ENDS))
    elif "source" in open_ends and _may_be_totals(table, found):
        message = f"the header names no rater, and {source!r} was taken to be one"
        advice = "confirm that with {}; " + NO_NETWORK
        table.warn(message, advice, table.naming(found))
    return found


def _may_be_totals(table: Table, found: Roles) -> bool:
    """Whether there is one row for each thing, with its good and its bad ratings."""
    target = found["target"]
    if "p" not in found or word(table.title(target)) not in words.THINGS:
        return False
    _, things = cells.distinct(table.columns[target])
    return len(things) == len(table) > 1


def _no_ends_error(table: Table, found: Roles) -> ValueError:
    """Ask for the ends. A table of labelled rows of numbers may also be a matrix."""
    asked = table.ask(_WHO_RATES_WHOM, found)
    width = len(table.columns)
    entries = [cell for i in range(1, width) for cell in table.rated_sample(i)]
    if width <= 2 or share(entries, cells.is_number) < 1:
        return ValueError(asked)
    advice = f"{asked.advice}; {AS_MATRIX}"
    options = (*asked.options, {"matrix": True}, table.options.for_things)
    return table.error(asked.message, advice, *options)
