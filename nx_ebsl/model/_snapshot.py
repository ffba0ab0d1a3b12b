"""A model at one moment. It runs the solver, and gives its answers their shapes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import ConvergenceError
from .._common.message import Message, Option, Term
from .._common.types import Ints, Node
from .._solver.iteration import NotConverged
from .._solver.parallel import Solved, solve_blocks
from .._solver.problem import Problem, Verdicts
from .._solver.witnesses import Witnesses
from ..algebra._arrays import OpinionArray
from ..evidence._attributes import graph_of
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..results import OpinionMap, OpinionMatrix
from ._data import Data
from ._memory import Memory
from ._observer import Observer
from ._seeding import Seeding
from ._settings import Settings

MAX_MEMORY = 4 * 2**30


class Snapshot:
    """A model at one moment, so that all answers of a call rest on the same evidence.

    A caller may give a `network`, such as a past one, in place of the one that the
    settings select. Its answers are then not remembered with those of the `data`.
    """

    def __init__(
        self, data: Data, settings: Settings, network: Network | None = None
    ) -> None:
        self.data, self.settings, self._own_network = data, settings, network
        self.memory = data.memory if network is None else Memory()
        #: The evidence that the settings select.
        self.network = network or data.network(settings)
        self.network.check_totals(settings.c)
        self._method = "flow_sl" if settings.classic else "ebsl"
        self._edges = len(self.network.referral) + len(self.network.functional)
        # Snapshots of the same data with equal settings get the same object here.
        self.shared = self.memory.recall(
            (data.token, settings.key()),
            "shared",
            lambda: _Shared(Seeding(data.whole, self.network, settings), self.network),
            self.size(node=400, edge=400 if settings.robust else 120),
        )
        self.seeding = self.shared.seeding
        #: The same edges, in which blocked nodes say nothing.
        self.unblocked = self.shared.unblocked

    def replace(self, **changes: Any) -> Snapshot:
        settings = self.settings.changed(**changes)
        if settings is self.settings:
            return self
        return Snapshot(self.data.read_as(settings), settings, self._own_network)

    def on(self, network: Network) -> Snapshot:
        return Snapshot(self.data, self.settings, network)

    def flow_sl(self) -> Snapshot:
        """Flow-SL in place of EBSL and its defences."""
        return self.replace(classic=True, relay_limit=None, robust=False)

    def size(self, node: int, edge: int = 0) -> int:
        """The size of something that takes so many bytes for each node and edge."""
        return node * self.network.size + edge * self._edges

    def observer(self, source: Node, functional: bool) -> Observer:
        return Observer(self, self.network.observer(source), functional)

    def answer(
        self,
        source: Node | None,
        target: Node | None,
        functional: bool,
        n_jobs: int | None = None,
        progress: bool = False,
        max_memory: float = MAX_MEMORY,
        count_raters: bool = False,
    ) -> Any:
        """An opinion, a row, a column or the matrix, by which ends are given."""
        network, n_jobs = self.network, _workers(n_jobs)
        check.limit("max_memory", max_memory)
        is_row = source is not None and target is None
        if check.flag("count_raters", count_raters) and not is_row:
            raise ValueError(
                "raters are counted for one observer's row: a source, and no target"
            )
        observer = None if source is None else self.observer(source, functional)
        subject = None if target is None else self.subject(target, functional)
        if observer and subject is not None:
            return observer.of(subject)
        if observer:
            return observer.row(count_raters)

        users, subjects = network.users, np.array([subject])
        if subject is None:
            self._check_memory(functional, max_memory)
            subjects = network.subjects(functional)
        p, n = np.empty((2, len(users), len(subjects)))
        steps, start = np.empty(len(users), dtype=np.intp), 0
        for block, x in self._solve(functional, users, subjects, n_jobs, progress):
            rows = slice(start, start := start + len(block))
            p[rows], n[rows], steps[rows] = x.p, x.n, x.steps
        opinions, index = OpinionArray(p, n, self.settings.c), network.index_of(False)
        if subject is not None:
            column = OpinionMap(index, opinions[:, 0], steps)
            column._own = -1 if functional else index.get(target, -1)  # noqa: SLF001
            return column
        matrix = OpinionMatrix(index, network.index_of(functional), opinions, steps)
        matrix._is_reputation = not functional  # noqa: SLF001
        return self._labelled(matrix, functional)

    def rows(
        self,
        sources: Iterable[Node] | None,
        functional: bool,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> Iterator[tuple[Node, OpinionMap]]:
        """Each observer with its row. Arguments are checked now, rows solved later."""
        network = self.network
        if sources is None:
            observers = network.users
        elif isinstance(sources, str) or not isinstance(sources, Iterable):
            raise ValueError(f"sources must be a list of nodes, such as [{sources!r}]")
        else:
            observers = np.array([network.observer(x) for x in sources], dtype=np.intp)
        subjects = network.subjects(functional)
        blocks = self._solve(functional, observers, subjects, n_jobs, progress)
        return (
            (node, self.row(node, functional, x.only(i)))
            for block, x in blocks
            for i, node in enumerate(network.names(block))
        )

    def pairs(
        self,
        observers: Ints,
        subjects: Ints,
        functional: bool,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> OpinionArray:
        """Each observer's opinion of the subject beside it, all given by position."""
        p, n = np.zeros((2, len(observers)))
        targets, column = np.unique(subjects, return_inverse=True)
        order = np.argsort(observers, kind="stable")
        sources = observers[order]
        blocks = self._solve(functional, np.unique(sources), targets, n_jobs, progress)
        for block, x in blocks:
            some = order[slice(*np.searchsorted(sources, [block[0], block[-1] + 1]))]
            at = np.searchsorted(block, observers[some]), column[some]
            p[some], n[some] = x.p[at], x.n[at]
        return OpinionArray(p, n, self.settings.c)

    def sums(self, functional: bool) -> OpinionArray:
        """For each node, the plain sum of the reports about it."""
        p, n = self.unblocked.edges(functional).received(self.network.size)
        self.seeding.block(p, n)
        return OpinionArray(p, n, self.settings.c)

    def plain_steps(self, source: Node, functional: bool) -> Iterator[OpinionMap]:
        observer = self.network.observer(source)
        problem = self.problem(functional, source is COMMUNITY)

        def generate() -> Iterator[OpinionMap]:
            with self.naming_failures():
                for x in problem.plain_steps(observer):
                    self.seeding.block(x.p, x.n, problem.subjects)
                    yield self.row(source, functional, x)

        return generate()

    def subject(self, target: Node, functional: bool) -> int:
        return self.network.subject(target, functional, self._method)

    def row(self, source: Node, functional: bool, x: Verdicts) -> OpinionMap:
        """One observer's verdicts, under the nodes' names."""
        index = self.network.index_of(functional)
        row = OpinionMap(index, OpinionArray(x.p[0], x.n[0], self.settings.c), x.steps)
        row._own = -1 if functional else index.get(source, -1)  # noqa: SLF001
        return self._labelled(row, functional)

    def _labelled(self, result: Any, functional: bool) -> Any:
        """Give a result its notes, and advice for a node of the other role."""
        result._notes = self.seeding.notes  # noqa: SLF001
        if len(self.network.index_of(functional)) < self.network.size:
            advice = (
                f"is no proposition; for its word, use {self._method}_reputation"
                if functional
                else f"is only a proposition; use {self._method}_functional_trust"
            )
            result._elsewhere = self.network.index, advice  # noqa: SLF001
        return result

    def witnesses(self, functional: bool) -> Witnesses:
        return _witnesses(self.unblocked, functional)

    def problem(self, functional: bool, community: bool) -> Problem:
        """The equations to solve, which are built once for each kind of trust.

        With no trusted seeds the community has its own, in which every user is a seed.
        """
        seeding, network, problems = self.seeding, self.unblocked, self.shared.problems
        community = community and not self.shared.has_seeds
        if (functional, community) not in problems:
            distrusted = seeding.distrusted()
            if community and seeding.none_left:
                network = network.silenced(np.ones(network.size, bool))
                distrusted = None
            other = problems.get((not functional, community))
            with self.naming_failures():
                problems[functional, community] = Problem(
                    _witnesses(network, False),
                    _witnesses(network, True) if functional else None,
                    network.subjects(functional),
                    seeding.start(community),
                    distrusted,
                    self.settings.for_solver(),
                    other.newcomer if other else None,
                )
        return problems[functional, community]

    def _solve(
        self,
        functional: bool,
        observers: Ints,
        subjects: Ints,
        n_jobs: int | None,
        progress: bool,
    ) -> Solved:
        """Many observers in blocks. Their answers are not remembered."""
        parts, n_jobs = [], _workers(n_jobs)
        # The community may have its own equations, so it never shares a block.
        is_community = observers == self.network.size
        for some in np.split(observers, np.flatnonzero(np.diff(is_community)) + 1):
            problem = self.problem(functional, self.network.size in some[:1])
            parts.append(solve_blocks(problem.about(subjects), some, n_jobs, progress))

        def generate() -> Solved:
            for blocks in parts:
                with self.naming_failures(), closing(blocks):
                    for block, verdicts in blocks:
                        self.seeding.block(verdicts.p, verdicts.n, subjects)
                        yield block, verdicts

        return generate()

    @contextmanager
    def naming_failures(self) -> Iterator[None]:
        """Turn the solver's failure into an error that names the observer."""
        try:
            yield
        except NotConverged as failure:
            observer, steps, oscillates = failure.args
            ways: dict[str, Option] = {}
            if not oscillates:
                ways["a larger {}"] = Term("max_iter or tol", "--max-iter or --tol")
            if not self.settings.classic and self.settings.g != "sqrt_belief":
                ways["{}, which has only one solution"] = {"g": "sqrt_belief"}
            said = (
                f"the opinions of observer {self.network.name(observer)!r} did not "
                f"converge in {steps} steps"
            ) + ", and oscillate even when damped" * bool(oscillates)
            advice = f"try {', or '.join(ways) or 'ebsl_reputation'}"
            raise ConvergenceError(Message(said, advice, *ways.values())) from None

    def _check_memory(self, functional: bool, limit: float) -> None:
        rows, columns = (len(self.network.subjects(x)) for x in (False, functional))
        if (size := 16 * rows * columns) > limit:
            name = "functional_trust" if functional else "reputation"
            advice = f"iterate over all_pairs_ebsl_{name}(G)"
            advice = "ask for one source at a time" if self.settings.classic else advice
            raise MemoryError(
                f"all {rows:,} × {columns:,} opinions would take {_bytes(size)}, and "
                f"max_memory is {_bytes(limit)}. Raise that (in bytes), or {advice}"
            )

    @cached_property
    def graph(self) -> tuple[Any, Any, str | None]:
        """The selected evidence as a graph, with its `evidence` and its `kind`."""
        network, settings = self.network, self.settings
        if settings.needs_rows or settings.count_once:
            return graph_of(network.nodes, *network.both_kinds()), None, "kind"
        return self.data.graph, settings.evidence, settings.kind


class _Shared:
    """What all observers have in common under one choice of settings."""

    def __init__(self, seeding: Seeding, network: Network) -> None:
        self.seeding, self.has_seeds = seeding, bool(seeding.p.any())
        is_blocked = seeding.is_blocked
        self.unblocked = network.silenced(is_blocked) if is_blocked.any() else network
        self.problems: dict[tuple[bool, bool], Problem] = {}
        #: The memory uses this as a key, since `self` as a key could never be freed.
        self.token = object()


def _witnesses(network: Network, functional: bool) -> Witnesses:
    if functional not in network.kept:
        network.kept[functional] = Witnesses(network.size, network.edges(functional))
    return network.kept[functional]


def _workers(n_jobs: Any) -> int | None:
    if not (n_jobs is None or (isinstance(n_jobs, Integral) and n_jobs)):
        raise ValueError(f"n_jobs must be a whole number, not 0, got {n_jobs!r}")
    return n_jobs and int(n_jobs)


def _bytes(size: float) -> str:
    return f"{size / 2**30:,.1f} GiB" if size >= 2**30 else f"{size:,.0f} bytes"
