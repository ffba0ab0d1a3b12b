"""Rows that hold no rating, which `missing` and `skip_missing` leave out."""

from dataclasses import replace

import numpy as np

from ..._common.types import Bools
from ...evidence import _cells as cells
from .. import not_rated
from ..schema.plan import Plan
from ..words import VALUES, lookup_key
from .columns import Columns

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
    """Less the rows that hold a code for "not rated"."""
    table = plan.table
    roles = plan.roles.keys() & {*VALUES, "word", "sign"}
    if not roles:
        return plan
    part = Columns(plan)
    coded = [not_rated.holds_code(part[role], table.options) for role in roles]
    if roles == {"p", "n"}:
        is_unrated = np.all(coded, axis=0) & part.is_edge
    else:
        is_unrated = np.any(coded, axis=0) & part.is_edge
    table.left_out["as not rated"] += int(is_unrated.sum())
    return replace(plan, table=table.keep(~is_unrated))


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
    return is_lacking & part.is_edge
