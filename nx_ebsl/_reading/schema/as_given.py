"""The roles that the user gives: in `columns`, and by the words in `values`."""

from typing import Any, NamedTuple

from ...evidence import _cells as cells
from .. import words
from ..table import Roles, Table
from ..words import ENDS
from .side import side_roles, topic_role

#: The roles that the user may name.
_SIDE_ROLES = ("kind", "sign", "direction", "time", "topic", "count", "outcome")
_KNOWN = {*ENDS, *words.VALUES, *_SIDE_ROLES}


def roles(table: Table) -> Roles:
    """The roles in the option `columns`, and those of side columns that it leaves."""
    given = table.options.columns
    wanted: dict[str, Any] = _labelled_roles(table, given)
    if not wanted:
        wanted = table.options.asked
    _check_wanted(wanted, given)

    found = {
        role: table.position(column)
        for role, column in wanted.items()
        if column is not None
    }
    _check_one_role_each(table, found)
    found = with_word_role(table, found)
    if "outcome" not in wanted:
        found |= our_outcome_roles(table, found)

    # Naming the ends and the rating says nothing against a column of kinds or signs.
    side = side_roles(table, table.free(found), found) | topic_role(table, found)
    if "time" in wanted:
        side.pop("rival time", None)
    return {role: i for role, i in side.items() if role not in wanted} | found


def our_outcome_roles(table: Table, found: Roles) -> Roles:
    """The roles of the columns in which `write_evidence` keeps a log's outcomes."""
    titles = {"outcome": words.OUR_OUTCOME, **words.OUR_SCALE}
    free = {
        table.title(i): i for i in table.free(found) if isinstance(table.title(i), str)
    }
    return {role: free[title] for role, title in titles.items() if title in free}


def _check_wanted(wanted: dict[str, Any], given: Any) -> None:
    """Refuse roles that we do not know, or that do not make up a rating."""
    present = {role for role, column in wanted.items() if column is not None}
    has_ends = present >= set(ENDS)
    has_evidence_twice = "rating" in present and ("p" in present or "n" in present)
    if not has_ends or has_evidence_twice or not set(wanted) <= _KNOWN:
        raise ValueError(
            "columns must list source and target, then a rating or p and n; or map "
            f"some of {sorted(_KNOWN)} to columns. Got {given!r}"
        )


def _check_one_role_each(table: Table, found: Roles) -> None:
    """Refuse a column that has two roles, also if by its name and by its number."""
    role_at: dict[int, str] = {}
    for role, i in found.items():
        if role == "outcome" and i == found.get("rating"):
            continue  # stars are both
        if i in role_at:
            message = (
                f"the column {table.label(i)!r} cannot be both the {role_at[i]} and "
                f"the {role}"
            )
            given = {"columns": table.options.columns}
            raise table.error(message, "{} uses one column twice", given)
        role_at[i] = role


def _labelled_roles(table: Table, given: Any) -> Roles:
    """The roles in a list such as ``("target", "source", "rating")``.

    Such a list labels the columns from the left, unless the header has those names.
    For any other value of `columns`, the result is empty.
    """
    if not isinstance(given, list | tuple):
        return {}
    labels = [_as_label(entry) for entry in given]
    header = table.header or []
    if None in labels or all(entry and words.find(header, entry) for entry in given):
        return {}

    found: Roles = {}
    for i, label in enumerate(labels):
        if label in found:
            raise ValueError(
                f"columns gives one role to two columns: {given} has the {label} twice"
            )
        if label != "ignored":
            found[str(label)] = i
    for label, title in zip(labels, header, strict=False):
        if _contradicts(title, label):
            message = f"the column {title!r} is given as the {label}"
            raise table.error(message, "confirm that with {}", {"columns": found})
    return found


def _as_label(entry: Any) -> str | None:
    """The role that an entry of `columns` names, if it names one."""
    if entry is None:
        return "ignored"
    if not isinstance(entry, str):
        return None
    if entry in _KNOWN:
        return entry
    return words.role_of(entry)


def _contradicts(title: Any, label: str | None) -> bool:
    """Whether the header plainly gives a column another role than the user does."""
    if label == "ignored" or words.word(title) in words.WEAK:
        return False
    return words.role_of(title) not in (None, label)


class _Fit(NamedTuple):
    """How well a column fits the option `values`. Earlier fields count for more."""

    has_a_word: bool
    is_sign_or_relation: bool
    is_rating: bool
    is_not_named_as_end: bool
    share_of_words: float
    is_named_as_rating: bool


def with_word_role(table: Table, taken: Roles) -> Roles:
    """The roles, with that of the column whose words the user's `values` explain."""
    values = table.options.values
    if values is None or len(table) == 0:
        return dict(taken)

    fixed = {role: taken[role] for role in (*ENDS, "count") if role in taken}
    fits = {i: _fit(table, i, taken) for i in table.free(fixed)}
    best_fit = max(fits.values(), default=None)
    if best_fit is None or not best_fit.has_a_word:
        message = f"no column holds any of the words {list(values)[:12]}"
        raise table.error(message, "correct {}", "values")
    best = [i for i, fit in fits.items() if fit == best_fit]
    # Without a header, the first two columns are the ends, whatever they hold.
    if len(best) > 1 and (table.header or best[-2] > 1):
        message = f"columns {best} (from 0) could each hold the words"
        raise table.error(message, "name one as the rating in {}", "columns")

    chosen = best[-1]
    others = {role: i for role, i in taken.items() if i != chosen or role == "outcome"}
    return others | {"word": chosen}


def _fit(table: Table, i: int, taken: Roles) -> _Fit:
    """How well one column fits the option `values`."""
    values = table.options.values or {}
    listed = cells.share(table.sample(i), lambda cell: words.lookup_key(cell) in values)
    named_role = words.role_of(table.title(i))
    return _Fit(
        has_a_word=listed > 0,
        is_sign_or_relation=i in (taken.get("sign"), table.relation),
        is_rating=i == taken.get("rating"),
        is_not_named_as_end=named_role not in ENDS,
        share_of_words=listed,
        is_named_as_rating=named_role == "rating",
    )
