"""Layer 3: every way from a file, a DataFrame or rows to arrays.

Data goes through four stages, once and in one direction:

source    a path or a stream, as bytes or text
dialect   text, as rows of cells
schema    cells, as a table and one frozen plan: which column holds what
convert   the table and the plan, as numbers, names and times

Each of the `formats` joins at the first stage that fits it, so a typed cell never
passes through text. All stages share `options`, `table`, `words` and `not_rated`.
Each stage is imported on first use, so that a program that reads nothing starts sooner.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._common.errors import warn
from ..evidence._ratings import NamedRows
from .options import ReadingOptions
from .source import opened
from .spelling import Spellings
from .table import Table

if TYPE_CHECKING:
    from .schema.plan import Plan


def plan_file(path: Any, options: ReadingOptions) -> Plan:
    """Read the cells of a file, a DataFrame or a matrix, and decide what they mean."""
    from .formats import files, memory
    from .schema.plan import decide

    if memory.is_table(path):
        return plan_rows(path, options)
    with opened(path, options) as source:
        return decide(files.read(source))


def plan_rows(rows: Any, options: ReadingOptions) -> Plan:
    """Take the cells of rows in memory, and decide what they mean."""
    from .formats import memory
    from .schema.plan import decide

    table = Table("the ratings", options, in_memory=True)
    table.refuse("delimiter header skip comments encoding sheet", "rows in memory")
    return decide(memory.read(table, rows))


def ratings_of(*plans: Plan, known: Spellings | None = None) -> NamedRows:
    """The ratings of some tables that share their names. Warns of what was guessed.

    `known` has the spellings of the names that are in a log already.
    """
    from .convert.ratings import convert

    if known is None:
        known = {}
    ratings = convert(plans, known)
    for plan in plans:
        for message in plan.table.warnings:
            warn(message)
    return ratings
