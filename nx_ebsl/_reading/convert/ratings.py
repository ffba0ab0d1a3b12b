"""Planned tables as ratings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._common.types import Bools, Node
from ...evidence._edges import FUNCTIONAL, Edges
from ...evidence._ratings import NamedRows, Rows
from .. import not_rated, words
from ..schema.plan import Plan
from .columns import Columns, amounts, missing
from .names import Names, Spellings

#: To lose more than this share of the rows suggests that a wrong column was read.
_LARGE_SHARE = 0.2


def convert(plans: Sequence[Plan], known: Spellings) -> NamedRows:
    parts = [Columns(_complete(_rated(plan))) for plan in plans]
    evidence = list(map(amounts, parts))
    names = Names(parts, known)
    chunks, start = [], 0
    for part, (p, n) in zip(parts, evidence, strict=True):
        source, target = map(np.ascontiguousarray, names.ends[start : start + len(p)].T)
        start += len(p)
        edges = Edges(source, target, p, n)
        rows = Rows(edges, part.functional, part.times(), part.topics())
        twice = part.both_ways()
        if twice.any() or not part.is_edge.all():
            rows = _mirrored(part, rows, twice)
        chunks.append(rows)
        _count_loops(part, (source == target) & part.is_edge)
    _doubt_things(plans[-1], names.nodes, chunks)
    return NamedRows(names.nodes, names.index, chunks)


def _rated(plan: Plan) -> Plan:
    """Less the rows that hold a code for "not rated"."""
    table = plan.table
    roles = plan.roles.keys() & {*words.VALUES, "word", "sign"}
    if not (table.options.missing and roles):
        return plan
    part = Columns(plan)
    coded = [not_rated.holds_code(part[role], table.options) for role in roles]
    if roles == {"p", "n"}:
        is_unrated = np.all(coded, axis=0) & part.is_edge
    else:
        is_unrated = np.any(coded, axis=0) & part.is_edge
    table.left_out["as not rated"] += int(is_unrated.sum())
    return replace(plan, table=table.keep(~is_unrated))


def _complete(plan: Plan) -> Plan:
    """Less the rows without evidence, if the user wants those left out."""
    table = plan.table
    if not (table.options.skip_missing and (lacks := missing(Columns(plan))).any()):
        return plan
    table.left_out["for missing evidence"] += int(lacks.sum())
    table.doubt(
        f"left out {lacks.sum():,} of {len(lacks):,} rows for missing evidence, the "
        f"first at {table.unit} {table.numbers[lacks.argmax()]}",
        f"that is {lacks.mean():.0%} of them, so check that the right column is read"
        * bool(lacks.mean() > _LARGE_SHARE),
    )
    return replace(plan, table=table.keep(~lacks))


def _count_loops(part: Columns, loops: Bools) -> None:
    """A log keeps the rows in which a node rates itself, but no verdict uses them."""
    table, count = part.table, int(loops.sum())
    table.left_out["of all verdicts, as a node rates itself"] += count
    message = f"{count:,} of {len(loops):,} rows count for nothing: a node rates itself"
    if count and table.options.kind == FUNCTIONAL:
        table.doubt(message, "keep them apart with {}", table.options.for_things)
    elif count > max(10, len(loops) / 2) and not table.exact:
        table.doubt(message, "check that the right columns are read")


def _mirrored(part: Columns, rows: Rows, twice: Bools) -> Rows:
    """The rows that are edges, each undirected one followed by its reverse."""
    for at in part.table.numbers[twice & rows.functional][:1]:
        advice = "to read each row one way, pass {}", {"directed": True}
        raise part.table.error("a functional edge needs a direction", *advice, at=at)
    twice = twice & (rows.edges.source != rows.edges.target)
    which = np.repeat(np.arange(len(twice)), part.is_edge * (1 + twice))
    rows = rows[which]
    back = np.flatnonzero(np.diff(which) == 0) + 1
    source, target = rows.edges.source, rows.edges.target
    source[back], target[back] = target[back], source[back]
    return rows


def _doubt_things(plan: Plan, nodes: list[Node], chunks: list[Rows]) -> None:
    """Users and things are often numbered alike."""
    options, name = plan.table.options, plan.table.title(plan.roles["target"])
    is_thing = words.word(name) in words.THINGS or words.party_of(name) == "target"
    by_name = options.kind is None and "kind" not in plan.roles and is_thing
    if options.target_prefix or not (by_name or options.kind == FUNCTIONAL):
        return
    is_user = np.zeros(len(nodes), dtype=bool)
    for rows in chunks:
        is_user[rows.edges.source] = True
        if not by_name:
            is_user[rows.edges.target[~rows.functional]] = True
    targets = chunks[-1].edges.target
    both = (nodes[i] for i in np.unique(targets[is_user[targets]]))
    clash = next((x for x in both if by_name or isinstance(x, int)), None)
    if clash is not None:
        message = f"{clash} is both a user and a rated thing, and was read as one node"
        plan.table.doubt(message, "keep them apart with {}", options.for_things)
