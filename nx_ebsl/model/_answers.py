"""Give verdicts their shapes and their nodes' names: rows, columns and matrices."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._common.types import Ints, Node
from .._solver.problem import Verdicts
from .._solver.speedups.parallel import Solved
from ..algebra._arrays import OpinionArray
from ..results import OpinionMap, OpinionMatrix
from ._equations import Equations

#: Two floats, `p` and `n`.
_BYTES_PER_OPINION = 16


def method_name(equations: Equations) -> str:
    """How the names of the public functions for these equations begin."""
    return "flow_sl" if equations.settings.classic else "ebsl"


def row_of(
    equations: Equations,
    source: Node,
    functional: bool,
    verdicts: Verdicts,
    rater_counts: dict[str, Ints] | None = None,
) -> OpinionMap:
    """One observer's verdicts, under the nodes' names."""
    index = equations.network.index_of(functional)
    opinions = OpinionArray(verdicts.p[0], verdicts.n[0], equations.settings.c)
    return OpinionMap(
        index,
        opinions,
        verdicts.steps,
        own=None if functional else index.get(source),
        rater_counts=rater_counts,
        **_remarks(equations, functional),
    )


def rows_of(
    equations: Equations, functional: bool, blocks: Solved
) -> Iterator[tuple[Node, OpinionMap]]:
    """Each observer of the blocks, with their row."""
    for observers, verdicts in blocks:
        for row, source in enumerate(equations.network.names(observers)):
            yield source, row_of(equations, source, functional, verdicts.only(row))


def column_of(
    equations: Equations,
    subject: int,
    functional: bool,
    n_jobs: int | None,
    progress: bool,
) -> OpinionMap:
    """Every user's opinion of one subject."""
    network = equations.network
    subjects = np.array([subject])
    opinions, steps = _of_all_users(equations, subjects, functional, n_jobs, progress)
    index = network.index_of(functional=False)
    own = None if functional else index.get(network.nodes[subject])
    is_blocked = equations.has_seeding and bool(equations.seeding.is_blocked[subject])
    return OpinionMap(
        index, opinions[:, 0], steps, own=own, is_about_blocked=is_blocked
    )


def matrix_of(
    equations: Equations,
    functional: bool,
    n_jobs: int | None,
    progress: bool,
    max_memory: float,
) -> OpinionMatrix:
    """Every user's opinion of every subject."""
    network = equations.network
    _check_memory(equations, functional, max_memory)
    subjects = network.subjects(functional)
    opinions, steps = _of_all_users(equations, subjects, functional, n_jobs, progress)
    return OpinionMatrix(
        network.index_of(functional=False),
        network.index_of(functional),
        opinions,
        steps,
        is_reputation=not functional,
        **_remarks(equations, functional),
    )


def pairs_of(
    equations: Equations,
    observers: Ints,
    subjects: Ints,
    functional: bool,
    n_jobs: int | None,
    progress: bool,
) -> OpinionArray:
    """Each observer's opinion of the subject beside it, all given by position."""
    p = np.zeros(len(observers))
    n = np.zeros(len(observers))
    distinct_subjects, column_of_pair = np.unique(subjects, return_inverse=True)
    by_observer = np.argsort(observers, kind="stable")
    sorted_observers = observers[by_observer]
    blocks = equations.solve_many(
        np.unique(observers), distinct_subjects, functional, n_jobs, progress
    )
    for block, verdicts in blocks:
        first, end = np.searchsorted(sorted_observers, [block[0], block[-1] + 1])
        pairs = by_observer[first:end]
        rows = np.searchsorted(block, observers[pairs])
        p[pairs] = verdicts.p[rows, column_of_pair[pairs]]
        n[pairs] = verdicts.n[rows, column_of_pair[pairs]]
    return OpinionArray(p, n, equations.settings.c)


def _of_all_users(
    equations: Equations,
    subjects: Ints,
    functional: bool,
    n_jobs: int | None,
    progress: bool,
) -> tuple[OpinionArray, Ints]:
    """A row of opinions for each user, and the steps that each took."""
    users = equations.network.users
    p = np.empty((len(users), len(subjects)))
    n = np.empty_like(p)
    steps = np.empty(len(users), dtype=np.intp)
    blocks = equations.solve_many(users, subjects, functional, n_jobs, progress)
    first = 0
    for block, verdicts in blocks:
        rows = slice(first, first + len(block))
        p[rows] = verdicts.p
        n[rows] = verdicts.n
        steps[rows] = verdicts.steps
        first = rows.stop
    return OpinionArray(p, n, equations.settings.c), steps


def _remarks(equations: Equations, functional: bool) -> dict[str, Any]:
    """What a result says of marked nodes, and of nodes that have the other role."""
    network = equations.network
    remarks: dict[str, Any] = {}
    if equations.has_seeding:
        remarks["notes"] = equations.seeding.notes
        remarks["blocked"] = equations.seeding.blocked
    if len(network.index_of(functional)) < network.size:
        method = method_name(equations)
        if functional:
            advice = f"is no proposition; for its word, use {method}_reputation"
        else:
            advice = f"is only a proposition; use {method}_functional_trust"
        remarks["elsewhere"] = network.index, advice
    return remarks


def _check_memory(equations: Equations, functional: bool, limit: float) -> None:
    """Refuse a matrix that would take more than `limit` bytes."""
    rows = len(equations.network.users)
    columns = len(equations.network.subjects(functional))
    size = _BYTES_PER_OPINION * rows * columns
    if size <= limit:
        return
    if equations.settings.classic:
        advice = "ask for one source at a time"
    elif functional:
        advice = "iterate over all_pairs_ebsl_functional_trust(G)"
    else:
        advice = "iterate over all_pairs_ebsl_reputation(G)"
    raise MemoryError(
        f"all {rows:,} × {columns:,} opinions would take {in_bytes(size)}, and "
        f"max_memory is {in_bytes(limit)}. Raise that (in bytes), or {advice}"
    )


def in_bytes(size: float) -> str:
    """An amount of memory, for a message."""
    if size >= 2**30:
        return f"{size / 2**30:,.1f} GiB"
    return f"{size:,.0f} bytes"
