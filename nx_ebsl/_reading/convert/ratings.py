"""Planned tables as ratings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._common.types import Bools, Ints, Node
from ...evidence._edges import FUNCTIONAL, Edges
from ...evidence._ratings import NamedRows, Rows, numbers_of_both_ways
from .. import words
from ..schema.plan import Plan
from ..spelling import Spellings
from .amounts import Amounts, amounts_of
from .columns import Columns
from .names import nodes_of
from .outcomes import outcomes_of
from .unrated import without_unrated

#: Up to this many rows in which a node rates itself are no sign of a wrong column.
_FEW_LOOPS = 10


def convert(plans: Sequence[Plan], known: Spellings) -> NamedRows:
    """The ratings of some tables that share their names, with a chunk for each."""
    parts = [Columns(without_unrated(plan)) for plan in plans]
    evidence = [amounts_of(part) for part in parts]
    nodes, positions, ends = nodes_of(parts, known)

    chunks = []
    start = 0
    for part, amounts in zip(parts, evidence, strict=True):
        stop = start + len(part.table)
        chunks.append(_rows_of(part, ends[start:stop], amounts))
        start = stop
    _warn_of_users_as_things(plans[-1], nodes, chunks)
    return NamedRows(nodes, positions, chunks)


def _rows_of(part: Columns, ends: Ints, amounts: Amounts) -> Rows:
    """The ratings of one table, each in one direction."""
    source = np.ascontiguousarray(ends[:, 0])
    target = np.ascontiguousarray(ends[:, 1])
    edges = Edges(source, target, amounts.p, amounts.n)
    outcomes = outcomes_of(part, amounts.stars)
    rows = Rows(edges, part.functional, part.times(), part.topics(), outcomes)
    both_ways = part.both_ways()
    if both_ways.any() or not part.is_edge.all():
        rows = _directed_edges(part, rows, both_ways)
    elif part.table.is_matrix and part.options.directed is False:
        # It is symmetric, and so lists each rating both ways already.
        rows = replace(rows, rating_numbers=numbers_of_both_ways(edges))
    _count_loops(part, (source == target) & part.is_edge)
    return rows


def _directed_edges(part: Columns, rows: Rows, both_ways: Bools) -> Rows:
    """The rows that are edges, each undirected one followed by its reverse."""
    lacks_direction = both_ways & rows.functional
    if lacks_direction.any():
        raise part.table.error(
            "a functional edge needs a direction",
            "to read each row one way, pass {}",
            {"directed": True},
            at=part.table.numbers[lacks_direction.argmax()],
        )
    is_loop = rows.edges.source == rows.edges.target
    copies = np.where(both_ways & ~is_loop, 2, 1)
    copies[~part.is_edge] = 0
    originals = np.repeat(np.arange(len(copies)), copies)
    rows = rows[originals]

    second_copies = np.flatnonzero(np.diff(originals) == 0) + 1
    edges = rows.edges
    edges.source[second_copies] = edges.target[second_copies - 1]
    edges.target[second_copies] = edges.source[second_copies - 1]
    if len(second_copies):
        rows = replace(rows, rating_numbers=originals.astype(np.int32))
    return rows


def _count_loops(part: Columns, is_loop: Bools) -> None:
    """A log keeps the rows in which a node rates itself, but no verdict uses them."""
    table = part.table
    count = int(is_loop.sum())
    table.left_out["of all verdicts, as a node rates itself"] += count
    message = f"{count:,} of {len(table):,} rows count for nothing: a node rates itself"
    if count and table.options.kind == FUNCTIONAL:
        table.warn(message, "keep them apart with {}", table.options.for_things)
    elif count > max(_FEW_LOOPS, len(table) / 2) and not table.exact:
        table.warn(message, "check that the right columns are read")


def _warn_of_users_as_things(plan: Plan, nodes: list[Node], chunks: list[Rows]) -> None:
    """Warn if user 7 and film 7 became one node: the two are often numbered alike."""
    options = plan.table.options
    title = plan.table.title(plan.roles["target"])
    names_a_thing = (
        words.word(title) in words.THINGS or words.party_of(title) == "target"
    )
    has_kinds = options.kind is not None or "kind" in plan.roles
    only_header_says_things = names_a_thing and not has_kinds
    rates_things = only_header_says_things or options.kind == FUNCTIONAL
    if options.target_prefix or not rates_things:
        return

    is_user = np.zeros(len(nodes), dtype=bool)
    for rows in chunks:
        is_user[rows.edges.source] = True
        if not only_header_says_things:
            is_user[rows.edges.target[~rows.functional]] = True
    things = chunks[-1].edges.target
    for i in np.unique(things[is_user[things]]):
        node = nodes[i]
        # Where the user gives the kind, a name that is a word may be both on purpose.
        if only_header_says_things or isinstance(node, int):
            message = (
                f"{node} is both a user and a rated thing, and was read as one node"
            )
            plan.table.warn(message, "keep them apart with {}", options.for_things)
            return
