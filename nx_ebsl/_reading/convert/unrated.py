"""Rows that hold no rating, which `missing` and `skip_missing` leave out."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..._common.types import Bools
from ...evidence import _cells as cells
from .. import not_rated
from ..schema.plan import Plan
from ..words import VALUES, lookup_key
from .columns import Columns
from .numbers import SKIP_ADVICE

#: To lose more than this share of the rows suggests that a wrong column was read.
_LARGE_SHARE = 0.2


def without_unrated(plan: Plan) -> Plan:
    """The plan, less the rows that the user wants left out."""
    if plan.table.options.missing:
        plan = _without_codes(plan)
    if plan.table.options.skip_missing:
        plan = _without_empty(plan)
    return plan


def _without_codes(plan: Plan) -> Plan:
    """Less the rows whose evidence is a code for "not rated"."""
    table = plan.table
    if table.is_matrix or len(table) == 0:  # a matrix has lost such cells already
        return plan
    if table.options.evidence is not None:  # which has turned the codes into amounts
        advice = "{} cannot be applied after {}; name the rating in {}"
        raise table.error("", advice, "missing", "evidence", "columns")
    if not _has_ratings(plan.roles) and "outcome" not in plan.roles:
        raise table.error("", "{} needs a column of ratings", "missing")

    part = Columns(plan)
    is_unrated = np.zeros(len(table), dtype=bool)
    roles = ["rating", "word", "sign"]
    if not _has_ratings(plan.roles):
        roles.append("outcome")
    if "p" in plan.roles and "n" in plan.roles:
        is_unrated |= _has_coded_pair(part)
    else:
        roles += ["p", "n"]
    for role in plan.roles.keys() & roles:
        is_unrated |= not_rated.holds_code(part[role], table.options)
    is_unrated &= part.is_edge

    table.left_out[not_rated.REASON] += int(is_unrated.sum())
    return replace(plan, table=table.keep(~is_unrated))


def _has_ratings(roles: Collection[str]) -> bool:
    """Whether some column gives evidence. If none does, a row has only its outcome."""
    return any(role in roles for role in (*VALUES, "word", "sign"))


def _has_coded_pair(part: Columns) -> Bools:
    """Which rows have codes as p and n. A 0 beside an amount is an amount itself."""
    is_coded = {
        role: not_rated.holds_code(part[role], part.options) for role in ("p", "n")
    }
    is_unrated = is_coded["p"] & is_coded["n"]
    for role in ("p", "n"):
        is_zero = part.each(role, lambda cell: cells.number(cell) == 0)
        is_half_rated = is_coded[role] & ~is_zero & ~is_unrated & part.is_edge
        if part.options.skip_missing:
            is_unrated |= is_half_rated
        else:
            problem = "means 'not rated', but the row has other evidence"
            advice = (SKIP_ADVICE, {"skip_missing": True})
            part.require(~is_half_rated, role, problem, *advice)
    return is_unrated


def _without_empty(plan: Plan) -> Plan:
    """Less the rows whose evidence is empty or "n/a". It warns how many they are."""
    table = plan.table
    is_lacking = _lacks_evidence(Columns(plan))
    count = int(is_lacking.sum())
    if count == 0:
        return plan
    table.left_out["for missing evidence"] += count
    message = (
        f"left out {count:,} of {len(table):,} rows for missing evidence, the "
        f"first at {table.unit} {table.numbers[is_lacking.argmax()]}"
    )
    advice = ""
    share = count / len(table)
    if share > _LARGE_SHARE:
        advice = f"that is {share:.0%} of them, so check that the right column is read"
    table.warn(message, advice)
    return replace(plan, table=table.keep(~is_lacking))


def _lacks_evidence(part: Columns) -> Bools:
    """Which rows are edges, but lack their evidence."""
    listed = part.options.values or {}
    is_lacking = np.zeros(len(part.table), dtype=bool)
    for role in part.roles.keys() & {*VALUES, "word", "count"}:
        is_lacking |= part.each(
            role, lambda cell: cells.is_missing(cell) and lookup_key(cell) not in listed
        )
    if "outcome" in part.roles and not _has_ratings(part.roles):
        is_lacking |= part.each("outcome", cells.is_empty)
    return is_lacking & part.is_edge
